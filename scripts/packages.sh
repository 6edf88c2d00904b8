# Sourced by the other scripts, from the project's root.

BUILD_PACKAGES="gcc libc6-dev make cmake pkg-config librandom123-dev libxxhash-dev libjansson-dev
    libtommath-dev ocl-icd-opencl-dev pocl-opencl-icd libopenmpi-dev openmpi-bin gnuplot-nox
    fonts-dejavu-core zlib1g-dev liblzma-dev libbz2-dev"

# Installs whichever of these Debian packages are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "No apt-get here, so assuming the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# build FOLDER TARGET [CMAKE_OPTION...]
build() {
    local folder=$1 target=$2
    shift 2
    cmake -S . -B "$folder" --log-level=WARNING "$@" >/dev/null
    cmake --build "$folder" --target "$target" --parallel "$(nproc)" >/dev/null
}

# Makes build-venv with the packages of a requirements file.
use_python() {
    install_packages python3 python3-venv
    [ -x build-venv/bin/pip ] || /usr/bin/python3 -m venv build-venv
    build-venv/bin/pip install --quiet --no-compile --disable-pip-version-check --requirement "$1"
}

# The last release, built from history into build-release/installed. Tests and benchmarks compare
# with it.
RELEASE=8cd249e
build_release() {
    [ ! -x build-release/installed/bin/commasim ] || return 0
    mkdir -p build-release/source
    git archive $RELEASE | tar -x -C build-release/source
    cmake -S build-release/source -B build-release --log-level=WARNING -DCOMMASIM_TESTS=OFF \
        -DCOMMASIM_MPI=OFF -DCMAKE_INSTALL_LIBDIR=lib >/dev/null
    cmake --build build-release --parallel "$(nproc)" >/dev/null
    cmake --install build-release --prefix "$PWD/build-release/installed" >/dev/null
}

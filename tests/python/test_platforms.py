"""Other processors, and OpenCL drivers that are absent, broken or strict."""

import platform
from pathlib import Path

import pytest
from support import FIXTURES, PLAIN, ROOT, failure, invoke, output, shell, table

LINE = "run --problem onemax,twomax --n 40 --trials 3 --seed 1 --format csv"
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 build")


@on_x86
def test_a_processor_without_avx2_gets_the_scalar_kernels():
    old = {"program": PLAIN, "under": ["qemu-x86_64", "-cpu", "Nehalem"]}
    assert output(LINE, **old) == output(LINE)
    assert output(f"{LINE} --engine level", **old) == output(f"{LINE} --engine level")
    assert "lacks those instructions" in failure(f"{LINE} --backend avx2", status=1, **old)


@on_x86
def test_the_portable_path_compiles_for_aarch64():
    sources = [*ROOT.glob("host/**/*.c"), ROOT / "kernels/scalar.c"]
    includes = [f"-I{ROOT / name}" for name in ("include", "host", "kernels")]
    flags = ["-D_GNU_SOURCE", "-fopenmp", "-Wall", "-Werror", "-idirafter", "/usr/include"]
    shell("aarch64-linux-gnu-gcc", "-c", *flags, *includes, *sources)
    elf_machine = Path("scalar.o").read_bytes()[18]
    assert elf_machine == 183


@pytest.mark.parametrize(
    "options",
    [
        "--problem onemax,cliff:2 --n 70 --max-generations 4",
        "--n 33 --eval full --c 5 --algorithm comma --lambda 40 --max-generations 2",
        "--n 300 --algorithm comma --lambda 2200 --max-generations 2",
    ],
)
def test_the_kernels_pass_oclgrind(options):
    line = f"run {options} --trials 2 --seed 1 --format csv"
    checks = ["oclgrind", "--data-races", "--check-api", "--log", "faults"]
    assert "Oclgrind" in output("devices", program=PLAIN, under=checks)
    assert output(f"{line} --backend opencl", program=PLAIN, under=checks) == output(line)
    assert Path("faults").read_text() == ""


def test_without_a_driver_only_opencl_fails(tmp_path):
    bare = {"env": {"OCL_ICD_VENDORS": str(tmp_path)}}
    assert output(LINE, **bare) == output(LINE)
    message = failure(f"{LINE} --backend opencl", status=1, **bare)
    assert message.count("\n") == 1 and "no OpenCL driver" in message
    assert table("devices", **bare).iloc[-1].state == "unavailable"


def test_a_problem_without_a_kernel_says_so():
    done = invoke("run --problem ridge --n 10 --backend opencl", program=PLAIN)
    assert done.returncode == 0 and "ridge has no OpenCL kernel" in done.stderr


@pytest.fixture
def failing(tmp_path):
    shell("cc", "-D_GNU_SOURCE", "-shared", "-fPIC", FIXTURES / "failing_opencl.c", "-o", "shim.so")
    preload = {"LD_PRELOAD": str(tmp_path / "shim.so")}
    return lambda call, after: {
        "program": PLAIN,
        "env": preload | {"FAILING_CALL": call, "FAILING_AFTER": str(after)},
    }


def test_cpu_back_ends_never_start_opencl(failing):
    for backend in ("auto", "scalar"):
        assert output(f"{LINE} --backend {backend}", **failing("start", 0)) == output(LINE)
    assert invoke(f"{LINE} --backend opencl", **failing("start", 0)).returncode < 0


@pytest.mark.parametrize(
    ("call", "after"),
    [
        ("clBuildProgram", 0),
        ("clEnqueueWriteBuffer", 9),
        ("clEnqueueNDRangeKernel", 30),
        ("clEnqueueReadBuffer", 70),
        ("corrupt", 5),
    ],
)
def test_a_failed_call_is_an_error_and_never_a_wrong_row(failing, call, after):
    done = invoke(f"{LINE} --backend opencl", **failing(call, after))
    assert done.returncode == 1
    assert ("disagree" if call == "corrupt" else call) in done.stderr
    assert output(LINE).startswith(done.stdout)

"""What worked with the release, built from history, still does."""

import ast
import shutil
import sys
from pathlib import Path

import pytest
from support import PLAIN, RELEASE, ROOT, invoke, output, results, shell

OLD = RELEASE.parents[2]
STUDY = "run --problem onemax,linear:w --n 4 --s 1,10/3 --seed 5 --trials 9 --levels"


@pytest.fixture(autouse=True)
def _files(_in_scratch_folder):
    Path("w").write_text("1.5\n-2\n4\n8\n")
    Path("f.cnf").write_text("p cnf 4 4\n1 -2 0\n2 3 0\n-1 4 0\n-4 -3 2 0\n")


@pytest.mark.parametrize(
    "line",
    [
        "run --problem onemax,zeromax,twomax,jump:2^1,cliff:3,ridge,leadingones,linear,binval,"
        "dynamic-binval --n 9,70 --algorithm sa-comma,sa-plus,comma,plus --c 1,5/2",
        "run --problem linear:w,maxsat:f.cnf --s 1:2:1/3 --F 1.1,2",
        "run --n 31 --engine level --lambda-max auto --s 0.5,3 --start 4 --target 29.5",
        "run --n 500 --lambda 2.5 --lambda-arithmetic double --s 2 --max-generations 0.3n",
        "run --n 1e4 --c 8,30 --first-trial 2^40 --shard 1/2",
        "exact --n 20 --problem onemax,jump:2 --s 1,2 --lambda-max 30",
        "exact --n 12 --show levels",
        "exact --n 12 --within 10,40",
        "drift --n 100 --ones 50:90:20 --lambda 1,2.5",
        "threshold --show drift --s 3",
    ],
)
def test_commands_give_the_same_values_in_the_same_columns(line):
    line += " --seed 7 --trials 4 --max-evaluations 3000" * line.startswith("run")
    expect_same_columns(line)


def expect_same_columns(line):
    old, new = (output(f"{line} --format csv", program=each) for each in (RELEASE, PLAIN))
    for was, now in zip(old.splitlines(), new.splitlines(), strict=True):
        assert now == was or (now.startswith(f"{was},") and not line.startswith("run"))


def test_its_studies_open_resume_grow_and_merge():
    output(f"{STUDY} --out old", program=RELEASE)
    for show in ("cells", "distribution"):
        expect_same_columns(f"summary old --show {show}")
    whole = results("old")
    rows = Path("old/trials.csv")
    rows.write_bytes(rows.read_bytes()[:2000])
    output(f"{STUDY} --out old")
    assert results("old") == whole

    for shard in (0, 1):
        output(f"{STUDY} --shard {shard}/2 --out part{shard}", program=RELEASE)
    output("merge --out merged part0 part1")
    assert results("merged") == whole

    grown = f"{STUDY} --s 10/3,n/2,1 --max-generations none"
    assert "holds 36 of the 54" in invoke(f"{grown} --out old").stderr
    output(f"{grown} --out new")
    assert results("old") == results("new")
    assert "upgrade commasim" in invoke("summary new", program=RELEASE).stderr


def test_its_programs_and_plug_ins_run_unchanged():
    header, examples = f"-I{OLD}/installed/include", OLD / "source/examples"
    shell(
        "cc", header, examples / "main_job.c", f"-L{OLD}/installed/lib", "-lcommasim", "-o", "job"
    )
    old, new = ({"LD_LIBRARY_PATH": str(path)} for path in (OLD / "installed/lib", ROOT / "build"))
    assert shell("./job", env=new) == shell("./job", env=old)
    shell("cc", header, "-shared", "-fPIC", examples / "plugin.c", "-o", "mine.so")
    expect_same_columns("run --problem plugin:mine.so --n 50 --seed 1 --trials 3")


def test_its_python_calls_give_the_same_values():
    code = """import commasim as c
calls = [c.run(n=[20, 30], s=[1, "10/3", 0.5], seed=1, trials=3, max_generations=None, out=OUT),
         c.run(lambda x: x.sum(), n=9, optimum=9, seed=1, trials=2), c.load(OUT), c.summary(OUT),
         c.exact(n=10, within=[5]), c.drift(n=50, ones=30), c.threshold(show="drift", s=3)]
print([{name: str(column.tolist()) for name, column in call.items()} for call in calls])"""
    found = {}
    for name, library in ("old", OLD / "installed/lib"), ("mixed", ROOT / "build"), ("new", None):
        if library:
            shutil.copytree(OLD / "source/python/commasim", f"{name}/commasim")
            shutil.copy(library / "libcommasim.so", f"{name}/commasim")
        Path(name).mkdir(exist_ok=True)
        printed = shell(sys.executable, "-c", code.replace("OUT", "'study'"), cwd=name)
        found[name] = ast.literal_eval(printed)
    for name in ("mixed", "new"):
        for old, new in zip(found["old"], found[name], strict=True):
            assert list(new.items())[: len(old)] == list(old.items())

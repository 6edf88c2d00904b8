"""Fitness functions, their files, and plug-ins."""

import itertools
import random
from pathlib import Path

import ioh
import literal
import numpy as np
import pytest
from scipy import stats
from support import PLAIN, ROOT, SANITIZED, UNLIKELY, failure, output, shell, table

CNF = "p cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 4 0\n"


def evaluate(problem, points):
    lines = "".join("".join(map(str, point)) + "\n" for point in points)
    printed = shell(SANITIZED.parent / "tests/evaluate_points", problem, input=lines)
    return [float(value) for value in printed.split()]


def random_points(n):
    rng = np.random.default_rng(n)
    return [[0] * n, [1] * n] + [
        (rng.random(n) < share).astype(int).tolist() for share in rng.random(200) ** 0.2
    ]


@pytest.mark.parametrize("n", [2, 31, 32, 100])
@pytest.mark.parametrize("name", ["OneMax", "LeadingOnes", "Linear"])
def test_values_agree_with_ioh(name, n):
    theirs, points = ioh.get_problem(name, 1, n, ioh.ProblemClass.PBO), random_points(n)
    assert evaluate(name.lower(), points) == [theirs(point) for point in points]


@pytest.mark.parametrize(
    "problem", ["zeromax", "twomax", "jump:1", "jump:4", "jump:9", "cliff:1", "cliff:4", "cliff:9"]
)
def test_landscapes_follow_their_definitions(problem):
    points = [[1] * ones + [0] * (9 - ones) for ones in range(10)]
    assert evaluate(problem, points) == list(map(literal.by_ones(problem, 9), range(10)))


def test_ridge_follows_its_definition():
    points = [[k >> i & 1 for i in range(6)] for k in range(64)]
    assert evaluate("ridge", points) == [
        6 + sum(x) if x == sorted(x)[::-1] else 6 - sum(x) for x in points
    ]


def write_instances(n):
    chance = random.Random(n)
    clauses = [
        [chance.choice([-1, 1]) * chance.randint(1, n) for _ in range(chance.randint(1, 4))]
        for _ in range(4 * n)
    ]
    weights = [round(chance.uniform(-3, 9), 2) for _ in range(n)]
    Path("f.cnf").write_text(
        f"p cnf {n} {4 * n}\n" + "".join(" ".join(map(str, [*c, "0\n"])) for c in clauses)
    )
    Path("w.txt").write_text("\n".join(map(str, weights)))
    return clauses, weights


def test_files_give_the_functions_they_describe():
    (clauses, weights), points = write_instances(40), random_points(40)
    assert evaluate("linear:w.txt", points) == pytest.approx(np.array(points) @ weights)
    assert evaluate("maxsat:f.cnf", points) == [
        sum(any(x[abs(v) - 1] == (v > 0) for v in clause) for clause in clauses) for x in points
    ]


@pytest.mark.parametrize("n", [6, 32, 70])
def test_flips_alone_give_what_a_full_evaluation_does(n):
    write_instances(n)
    line = (
        "run --problem maxsat:f.cnf,linear:w.txt,linear,leadingones,ridge,binval,dynamic-binval "
        f"--n {n} "
        "--algorithm sa-comma,plus --c 1,3 --max-evaluations 2000 --trials 3 --seed 1 --format csv"
    )
    assert output(f"{line} --eval delta") == output(f"{line} --eval full")


def fitness_maker(problem, n, chance):
    powers = [2**place for place in range(n)]

    def weighted(weights):
        return lambda string: sum(itertools.compress(weights, string))

    return {
        "binval": lambda: weighted(powers),
        "dynamic-binval": lambda: weighted(chance.sample(powers, n)),
        "linear": lambda: weighted(range(1, n + 1)),
        "leadingones": lambda: lambda string: [*string, False].index(False),
    }[problem]


@pytest.mark.parametrize(
    ("problem", "n"), [("binval", 12), ("dynamic-binval", 12), ("linear", 12), ("leadingones", 8)]
)
def test_runs_match_a_literal_simulator(problem, n):
    chance = random.Random(1)
    theirs = np.array(
        [literal.trial(fitness_maker(problem, n, chance), n, 2, chance) for _ in range(1000)]
    )
    ours = table(f"run --problem {problem} --n {n} --s 2 --trials 20000 --seed 1", program=PLAIN)
    assert stats.ks_2samp(ours.generations, theirs[:, 0], method="asymp").pvalue > UNLIKELY
    assert stats.ks_2samp(ours.evaluations, theirs[:, 1], method="asymp").pvalue > UNLIKELY


def test_binval_compares_past_a_doubles_range():
    rows = table(
        "run --problem binval,dynamic-binval --n 3000 --algorithm plus --trials 2 --seed 1"
    )
    assert (rows.status == "solved").all() and (rows.final_fitness == 3000).all()
    assert (rows.deepest_fall > 0).all() and (rows.fallbacks == 0).all()


def rows_for(kind, content):
    Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
    return output(f"run --problem {kind}:file --seed 1 --trials 5 --format csv")


@pytest.mark.parametrize(
    "content",
    [
        "c made by hand\nc\n" + CNF.replace("\n2", "\nc between\n\n2"),
        "p cnf 4 3\n1\n-2 0 2 3\n-4\n0 -1 4 0",
        CNF.replace("\n", "\r\n"),
        CNF.replace(" ", " \t "),
        CNF + "%\n0\n\n",
        CNF + "0\n",
        CNF[:-3],
        CNF.encode("utf-8-sig"),
        CNF.encode("utf-16"),
        b"c caf\xe9\n" + CNF.encode(),
    ],
)
def test_cnf_is_read_as_it_is_found(content):
    assert rows_for("maxsat", content) == rows_for("maxsat", CNF)


@pytest.mark.parametrize(
    "content",
    [
        "1.5 2 -3",
        "1.5,2,-3\r\n",
        "1,5;2;-3",
        "weight\n1.5\n\n2 # two\n-3\n",
        "1.5\n2\n-3".encode("utf-16"),
    ],
)
def test_weights_are_read_as_they_are_saved(content):
    assert rows_for("linear", content) == rows_for("linear", "1.5\n2\n-3\n")


@pytest.mark.parametrize(
    ("kind", "content", "words"),
    [
        ("maxsat", "1 2 0\n", "line 1: expected the header"),
        ("maxsat", CNF.replace("3 -4", "3 x"), 'line 3: "x" is not a literal'),
        ("maxsat", CNF.replace("-4", "-5"), "line 3: literal -5"),
        ("maxsat", CNF + "1 0\n", "line 5: more clauses"),
        ("maxsat", CNF.replace("4 3\n", "4 4\n"), "line 4: the file ends after 3 clauses"),
        ("maxsat", "p cnf 99999999999 1\n", "line 1: the limits are"),
        ("maxsat", "p wcnf 4 1\n1.5 2 0\n", 'line 2: "1.5" is not h or a whole weight'),
        ("linear", "1\nnan\n", 'line 2: "nan" is not a finite number'),
        ("linear", "#DIV/0!\n1\n2\n", 'line 1: "#DIV/0!" is not'),
        ("linear", "about 3\n1\n2\n", 'line 1: "about 3" is not'),
        ("linear", "1,5\n2,5\n", "line 2: several lines"),
        ("linear", "1e60\n1\n", "too small beside the others"),
    ],
)
def test_a_broken_file_is_named(kind, content, words):
    Path("file").write_text(content)
    assert words in failure(f"run --problem {kind}:file")


def test_an_unsatisfiable_formula_ends_at_a_target_or_a_budget():
    Path("f.cnf").write_text("p cnf 2 3\n1 0\n-1 0\n2 0\n")
    line = "run --problem maxsat:f.cnf --trials 5 --seed 1"
    assert set(table(f"{line} --target 2").status) == {"solved"}
    assert set(table(f"{line} --max-evaluations 100").status) == {"evaluation-limit"}
    assert set(table(line).max_evaluations) == {20_000}


def test_a_plug_in_gives_the_built_ins_rows():
    shell(
        "cc", "-shared", "-fPIC", f"-I{ROOT}/include", ROOT / "examples/plugin.c", "-o", "mine.so"
    )
    line = "run --n 70 --seed 1 --trials 20 --format csv"
    theirs = output(f"{line} --problem plugin:mine.so --out study")
    assert theirs.replace("plugin:mine.so", "onemax") == output(line)
    assert "add --problem plugin:mine.so" in failure("export study --out ioh")
    output("export study --out again --problem plugin:mine.so")
    assert "absent.so" in failure(f"{line} --problem plugin:absent.so")

"""Means along any column, exact curves, fits, and pooled targets."""

from pathlib import Path

import numpy as np
import pytest
from figure_files import curves, texts
from support import PLAIN, failure, output, table


@pytest.mark.parametrize(
    ("sweep", "x", "values"),
    [
        ("--F 1.2,1.5,2", "F", [1.2, 1.5, 2]),
        ("--algorithm plus --c 1/2,1,2", "c", [0.5, 1, 2]),
        ("--algorithm plus --lambda 1,2,4", "lambda", [1, 2, 4]),
        ("--algorithm plus --let k=1,2,3 --c k/2", "k", [1, 2, 3]),
        ("--algorithm plus --problem jump:1,jump:2 --max-generations none", "K", [1, 2]),
    ],
)
def test_means_are_those_of_the_summary(sweep, x, values):
    output(f"run --n 16 {sweep} --trials 40 --seed 1 --out study")
    output(f"plot study --kind means --x {x} --out means.svg")
    summary, (drawn,) = table("summary study"), curves("means.dat")
    columns = ["mean_evaluations", "mean_evaluations_low", "mean_evaluations_high"]
    assert list(drawn[:, 0]) == values
    assert drawn[:, 1:] == pytest.approx(summary[columns].to_numpy())
    assert ("1.4" in texts("means.svg")) == (x in "Fc")  # no tick between whole numbers


def test_a_lower_bound_is_marked_and_a_fitness_can_be_drawn():
    rows = table("run --n 60 --s 1,9 --trials 20 --seed 1 --max-generations 10n --out study")
    output("plot study --kind means --x s --out means.svg")
    assert list(curves("means.dat")[1][:, 0]) == [9] and "lower bound" in str(texts("means.svg"))
    output("plot study --kind means --x s --measure best-fitness")
    assert curves("means.dat")[0][:, 1] == pytest.approx(rows.groupby("s").best_fitness.mean())


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("", "--x"),
        ("--x algorithm", "no cell has a number"),
        ("--x nothing", "no cell has a number"),
        ("--x n --per fitness", "--per fitness: expected"),
        ("--x n --per n-20", "above 0"),
        ("--x n --legend 'a;b;c'", "--legend"),
    ],
)
def test_a_bad_request_names_its_option(more, words):
    output("run --n 20 --trials 3 --out study")
    assert words in failure(f"plot study --kind means {more}")


def test_a_unit_may_be_a_formula():
    rows = table("run --n 20,40 --trials 9 --out study")
    output("plot study --kind scaling --per 'n*ln(n)^2' --law none --out a.svg")
    means = rows.groupby("n").evaluations.mean()
    assert curves("a.dat")[0][:, 1] == pytest.approx(means / means.index / np.log(means.index) ** 2)
    assert "mean evaluations / (n*ln(n)^2)" in texts("a.svg")


def test_a_fit_is_drawn_only_where_it_fits():
    line = "run --n 15:120:x2 --trials 100 --seed 1 --engine level --max-generations none"
    output(f"{line} --out onemax", program=PLAIN)
    output(f"{line} --problem jump:2 --algorithm plus --out jump", program=PLAIN)
    for study, has_fit in ("onemax", True), ("jump", False), ("jump --law n-log-n", True):
        output(f"plot {study} --kind scaling --out a.svg")
        assert ("n ln n" in str(texts("a.svg"))) == has_fit
    assert "ln" in table("summary onemax --show fit").law[0]


def test_exact_values_are_drawn_alone_or_over_a_study():
    model = "--n 10,20,40 --s 1,2"
    output(f"run {model} --trials 9 --out study")
    Path("exact.csv").write_text(output(f"exact {model} --format csv"))
    expected = table(f"exact {model}").query("s == 2").mean_evaluations
    for inputs, count in ("exact.csv", 2), ("study exact.csv", 4), ("study --with-exact", 4):
        output(f"plot {inputs} --kind scaling --law none")
        drawn = curves("scaling.dat")
        assert len(drawn) == count and drawn[-1][:, 1] == pytest.approx(expected)
    output("plot exact.csv --kind threshold --per none --measure evaluations")
    assert [curve[1, 1] for curve in curves("threshold.dat")] == pytest.approx(list(expected))


def test_pooled_targets_match_the_traces():
    line = "run --n 12 --problem onemax,leadingones --trials 5 --seed 1 --max-evaluations 60"
    rows = table(f"{line} --out study")
    output("plot study --kind ecdf --threads 3")
    budgets, shares = curves("ecdf.dat")[0].T
    expected = 0
    for problem, own in rows.groupby("problem"):
        traces = []
        for trial in own.trial:
            only = f"--only problem={problem} --trial {trial}"
            output(f"plot study --kind trace --measure evaluations {only} --out t.svg")
            traces.append(curves("t.dat")[0])
        targets = np.linspace(min(t[0, 1] for t in traces), own.best_fitness.max(), 51)
        for trace in traces:
            best = [trace[trace[:, 0] + 1 <= budget + 1e-9, 1].max() for budget in budgets]
            expected += (np.array(best)[:, None] >= targets - 1e-9).mean(1) / len(rows)
    assert shares == pytest.approx(expected)


def test_a_parameter_along_y_does_not_split_the_curve():
    Path("best.csv").write_text(
        output("exact --n 9 --algorithm comma --optimise lambda --show levels")
    )
    output("plot best.csv --kind curve --x fitness --y lambda")
    assert [len(curve) for curve in curves("curve.dat")] == [9]

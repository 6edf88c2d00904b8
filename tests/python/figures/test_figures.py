"""Figures, and the files beside them."""

import re
import shutil
from pathlib import Path

import commasim
import numpy as np
import pandas as pd
import pytest
from figure_files import curves, texts
from support import PLAIN, failure, invoke, output, shell, snapshot, table

STUDY = "run --n 20,40 --s 1,3 --seed 1 --trials 30 --levels --out study"


@pytest.mark.parametrize(
    ("kind", "label"),
    [
        ("distribution", "share of trials"),
        ("box", "quartiles"),
        ("scaling", "n ln n"),
        ("threshold", "success rate"),
        ("fixed-target", "ERT"),
        ("lambda", "mean λ"),
        ("time-per-level", "share of all"),
        ("trace --only n=40", "generations of trial 0"),
        ("trace --measure evaluations", "evaluations of trial 0"),
        ("tail", "still running"),
        ("fixed-budget", "mean best fitness"),
        ("scaling --per n-log-n", " n log₂ n "),
        ("scaling --law power", " n^1."),
    ],
)
def test_each_kind_is_drawn(kind, label):
    output(STUDY)
    output(f"plot study --kind {kind} --out figures/one.svg")
    assert any(label in text for text in texts("figures/one.svg"))
    drawn = Path("figures/one.svg").read_bytes()
    Path("figures/one.svg").unlink()
    shell("gnuplot", "one.gp", cwd="figures")
    assert Path("figures/one.svg").read_bytes() == drawn


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_name_chooses_the_format(name, magic):
    output(STUDY)
    output(f"plot study --out {name}")
    assert Path(name).read_bytes().startswith(magic)


def test_figures_show_the_studys_numbers():
    rows = table(STUDY).query("n == 40 and s == 3")
    only = "--only n=40,s=3"
    output(f"plot study --kind box {only}")
    assert curves("box.dat")[0][0, 1:] == pytest.approx(
        np.quantile(rows.evaluations, [0.5, 0.05, 0.25, 0.75, 0.95])
    )
    output(f"plot study --kind fixed-target {only}")
    assert curves("fixed-target.dat")[0][-1] == pytest.approx([40, rows.evaluations.mean()])
    output(f"plot study --kind trace --trial 7 {only}")
    fitness, lambdas = curves("trace.dat")
    traced = rows.set_index("trial").loc[7]
    assert list(fitness[-1]) == [traced.generations, 40]
    assert np.floor(lambdas[:-1, 1] + 0.5).sum() == traced.evaluations
    assert (np.maximum.accumulate(fitness[:, 1]) - fitness[:, 1]).max() == traced.deepest_fall
    assert (np.diff(fitness[:, 1]) < 0).sum() == traced.fallbacks


def test_the_exact_distribution_lies_on_the_simulated_one():
    output("run --n 30 --engine level --trials 1e5 --seed 1 --out study", program=PLAIN)
    output("plot study --with-exact")
    simulated, exact = curves("distribution.dat")
    assert simulated[1:] == pytest.approx(exact, abs=2.5 / np.sqrt(1e5))


def test_a_tail_lies_on_the_exact_one():
    output("run --n 30 --engine level --trials 1e5 --seed 1 --out study", program=PLAIN)
    output("plot study --kind tail --with-exact")
    simulated, exact = curves("tail.dat")
    counts, expected = 1e5 * simulated[1:-1, 1], 1e5 * exact[:-1, 1]
    assert (abs(counts - expected) < 4.5 * np.sqrt(expected) + 3).all() and counts.min() < 3


def test_a_sweep_gets_panels_and_a_colour_bar():
    output("run --n 30,60 --s 1:8:0.5 --engine level --trials 9 --max-generations 30n --out study")
    output("plot study --out sweep.svg")
    shown = texts("sweep.svg")
    assert {"n = 30", "n = 60", "s", "the rest were censored"} <= set(shown)
    assert not any("s = " in text for text in shown)


@pytest.mark.parametrize("kind", ["distribution", "box", "scaling", "threshold", "fixed-budget"])
def test_axes_fit_the_data_in_one_notation(kind):
    rows = commasim.run(n=[30, 70, 150], s=[1, 6], seed=1, trials=9, engine="level")
    for axes in commasim.plot(rows, kind=kind).axes[:-1]:
        for axis, data in (
            (axes.xaxis, axes.dataLim.intervalx),
            (axes.yaxis, axes.dataLim.intervaly),
        ):
            view, labels = axis.get_view_interval(), [t.get_text() for t in axis.get_ticklabels()]
            assert view[0] < data[0] and data[1] < view[1]
            view, data = (axis.get_transform().transform(ends) for ends in (view, data))
            assert np.ptp(view) < 1.3 * np.ptp(data)
            assert len(labels) >= 2 and not any("e" in label for label in labels)
            assert len({label[-1].isascii() for label in labels if label != "0"}) == 1


def test_a_title_gives_a_limit_that_follows_n():
    output("run --n 20,40 --lambda-max auto --trials 5 --out study")
    output("plot study --kind scaling --out a.svg")
    assert any("lambda_max = 82 to 164" in text for text in texts("a.svg"))


def test_a_figure_has_a_columns_width():
    output(STUDY)
    output("plot study --width 3.3in --out a.pdf")
    assert re.search(r"MediaBox \[ 0 0 23[78]", Path("a.pdf").read_text("latin-1"))
    assert "--width 3: expected a length" in failure("plot study --width 3")


def test_a_curve_keeps_values_past_a_double():
    Path("exact.csv").write_text(
        output("exact --n 100,2000 --algorithm comma --lambda 1 --format csv")
    )
    output("plot exact.csv --kind curve --x n --y mean_generations")
    assert curves("curve.dat")[0][:, 1] == pytest.approx(
        np.log10(2) * np.array([100, 2000]), abs=0.3
    )


@pytest.mark.parametrize(
    "text",
    [
        'it\'s "so" here',
        "`touch ran`",
        "$(touch ran)",
        '";system("touch ran");"',
        "@x_1^2 \\n #",
        "|touch ran",
        "<touch ran",
    ],
)
def test_paths_and_labels_stay_text(text):
    rows = table(STUDY).query("n == 20 and s == 1")
    pd.concat([rows, rows.assign(problem=f"f {text}")]).to_csv("saved.csv")
    output("plot saved.csv --title", text, "--out", f"{text}/{text}.svg")
    shown = texts(f"{text}/{text}.svg")
    assert text in shown and f"f {text}" in shown
    assert not list(Path().rglob("ran"))


def test_without_gnuplot_the_data_and_script_are_written(tmp_path):
    output(STUDY)
    done = invoke("plot study", env={"PATH": str(tmp_path)})
    assert done.returncode == 0 and "gnuplot was not found" in done.stderr
    assert sorted(path.name for path in Path().glob("distribution.*")) == [
        "distribution.dat",
        "distribution.gp",
    ]


def test_a_figure_of_levels_asks_for_records():
    output("run --n 20 --out study")
    assert "with --levels" in failure("plot study --kind lambda")


def test_the_paper_has_six_figures():
    output("paper --out paper --trials 2 --image svg --lambda-arithmetic double", program=PLAIN)
    assert [len(curves(f"paper/figure{i}.dat")) for i in range(1, 7)] == [2, 3, 3, 11, 11, 11]
    bound = curves("paper/figure1.dat")[0]
    peak = bound[bound[:, 1].argmax()]
    assert peak[0] == 1.5 and peak[1] <= -0.0008
    assert all(
        "lambda_arithmetic = double" in " ".join(texts(f"paper/figure{i}.svg")) for i in range(3, 7)
    )


@pytest.mark.parametrize("name", ["fig#1.png", "a$5.pdf", "b;77/c'0.svg"])
def test_a_figure_arrives_under_its_own_name(name):
    output("run --n 9 --out study")
    Path("a%.pdf").write_text("unrelated")
    before = snapshot(".")
    output("plot study --out", name)
    made = {Path(name).with_suffix(ending) for ending in (Path(name).suffix, ".dat", ".gp")}
    assert {path for path, data in snapshot(".").items() if before.get(path) != data} == made
    Path(name).unlink()
    shell("gnuplot", Path(name).with_suffix(".gp").name, cwd=Path(name).parent)
    assert set(snapshot(".")) == made | set(before)


def test_half_a_figure_is_a_failure_and_the_older_one_stays():
    output("run --n 9 --trials 5 --out study")
    Path("figure.png").write_text("older")
    limited = ["prlimit", "--fsize=5000"]
    assert "cannot write figure.png" in failure(
        "plot study --out figure.png", status=1, under=limited
    )
    Path("gnuplot").write_text(f'#!/bin/sh\n{shutil.which("gnuplot")} "$@" | /usr/bin/head -c 900')
    Path("gnuplot").chmod(0o755)
    assert "did not finish" in failure(
        "plot study --out figure.png", status=1, env={"PATH": str(Path.cwd())}
    )
    assert Path("figure.png").read_text() == "older"

"""Names, strokes, styles and fonts."""

import re
from pathlib import Path

import commasim
import matplotlib.pyplot as plt
import numpy as np
import pytest
from figure_files import texts
from matplotlib.backends.backend_pdf import PdfPages
from support import output

PROBLEMS = "onemax,zeromax,twomax,jump:1,jump:2,cliff:2,ridge,leadingones,linear,binval"


@pytest.fixture
def rows():
    return commasim.run(n=20, s=[1, 2], trials=9, seed=1)


def test_legends_and_axes_can_be_renamed():
    output("run --n 20 --s 1,2,3 --trials 5 --out study")
    output("plot study --legend 'a, $b$;;`c`' --x-label time --y-label '\"share\"' --out a.svg")
    assert {"a, $b$", "s = 2", "`c`", "time", '"share"'} <= set(texts("a.svg"))
    figure = commasim.plot("study", legend=["one", None, "$three$"], x_label="time")
    assert {"one", "s = 2", "$three$", "time"} <= {t.get_text() for t in figure.axes[-1].texts}


@pytest.mark.parametrize("kind", ["distribution", "scaling"])
def test_ten_curves_differ_without_colour(kind):
    sizes = "8" if kind == "distribution" else "8,9"
    output(f"run --n {sizes} --problem {PROBLEMS} --trials 5 --max-generations none --out study")
    output(f"plot study --kind {kind}")
    strokes = re.findall(r'data index.*"#\w+"(.*?)(?:, \\)?$', Path(f"{kind}.gp").read_text(), re.M)
    assert len(set(strokes)) == len(strokes) == 10
    lines = commasim.plot("study", kind=kind, ax=plt.Figure().subplots()).axes[0].get_legend()
    looks = {
        (
            str(line._unscaled_dash_pattern),
            line.get_lw(),
            line.get_marker(),
            line.get_mfc() == "none",
        )
        for line in lines.get_lines()
    }
    assert len(looks) == 10


def test_a_dark_style_gives_light_text_on_a_dark_page(rows):
    with plt.style.context("dark_background"):
        commasim.plot(rows, out="dark.png")
    brightness = plt.imread("dark.png")[..., :3].mean(2)
    title = brightness[: len(brightness) // 15]
    assert np.median(brightness) == 0 and title.max() > 0.9


def test_a_figure_goes_into_given_axes(rows):
    figure = plt.Figure()
    left, right = figure.subplots(1, 2)
    assert commasim.plot(rows, ax=right) is figure
    assert not left.lines and len(right.lines) == 2 and right.get_xlabel() == "evaluations"
    with pytest.raises(commasim.BadInput, match="one for each"):
        commasim.plot(rows, ax=[left, right])


def test_no_pdf_has_type_3_fonts(rows):
    figure, plain = commasim.plot(rows, out="alone.pdf"), plt.Figure()
    plain.text(0, 0, "matplotlib's own")
    for name, own in ("pages.pdf", figure), ("plain.pdf", plain):
        with PdfPages(name) as pages:
            pages.savefig(own)
    with_type_3 = [path.name for path in Path().glob("*.pdf") if b"/Type3" in path.read_bytes()]
    assert with_type_3 == ["plain.pdf"]

"""Draws the library's laid-out figure with matplotlib. Nothing about a plot is decided here."""

import io
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

_MARKS = "osDvosD"  # the last three are open
_DASHES = ("-", "--", "-.")


class InlineFigure(Figure):
    """A notebook shows it whether or not pyplot is in use."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=216)
        return image.getvalue(), {"width": round(108 * self.get_figwidth())}

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        """Journals refuse matplotlib's default kind of font."""
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*arguments, **keywords)


def _draw_curve(axes: Axes, curve: dict[str, Any], box_width: float) -> None:
    x, y, *more = np.array(curve["points"], dtype=float).T
    style, colour = curve["style"], curve["colour"]
    look: dict[str, Any] = {"color": colour, "linewidth": 1.2, "label": curve["name"] or None}
    look["linestyle"] = _DASHES[curve["dash"]]
    if style in ("marked", "intervals"):
        look |= {"marker": _MARKS[curve["mark"]], "markersize": 3.5}
        look["markerfacecolor"] = colour if curve["mark"] < 4 else "none"
    if style in ("bounds", "ends"):
        look |= {"linestyle": "", "markerfacecolor": "none"}
        look |= {"marker": "^", "markersize": 7} if style == "bounds" else {"marker": "x"}
    if style == "band":
        axes.fill_between(x, more[0], more[1], color=colour, alpha=0.2, linewidth=0)
    elif style == "boxes":
        low, first, third, high = more
        axes.vlines([*x, *x], [*low, *third], [*first, *high], colour, linewidth=1)
        axes.hlines(
            [*low, *high],
            [*(x - box_width / 4)] * 2,
            [*(x + box_width / 4)] * 2,
            colour,
            linewidth=1,
        )
        axes.bar(
            x,
            third - first,
            box_width,
            first,
            color=f"{colour}8c",
            edgecolor=colour,
            label=look["label"],
        )
        axes.hlines(y, x - box_width / 2, x + box_width / 2, "black", linewidth=1.2)
    else:
        axes.plot(x, y, drawstyle="steps-post" if style == "steps" else "default", **look)
    if style == "intervals":
        axes.vlines(x, more[0], more[1], colour, linewidth=1.2)
        axes.plot([*x, *x], [*more[0], *more[1]], "_", color=colour, markersize=4)


def _draw_panel(axes: Axes, panel: dict[str, Any], layout: dict[str, Any]) -> None:
    x, y = panel["x"], panel["y"]
    axes.set(xscale="log" if x["log"] else "linear", yscale="log" if y["log"] else "linear")
    for curve in panel["curves"]:
        _draw_curve(axes, curve, layout["box_width"])
    for axis, own in (axes.xaxis, x), (axes.yaxis, y):
        axis.set_ticks([at for at, _ in own["ticks"]], [label for _, label in own["ticks"]])
    if y["zero_line"]:
        axes.axhline(0, color="black", linewidth=0.5)
    axes.set(xlim=x["range"], ylim=y["range"], axisbelow=True)
    axes.minorticks_off()
    axes.tick_params(length=0, labelsize=layout["type_size"])
    axes.grid(color="#dddddd", linewidth=0.4)


def _draw_ornament(page: Axes, ornament: dict[str, Any], size: float) -> None:
    left, bottom, right, top = ornament["frame"]
    kind = ornament["kind"]
    if kind == "swatch":
        page.add_patch(
            Rectangle((left, bottom), right - left, top - bottom, color=ornament["colour"])
        )
        return
    page.text(
        left,
        bottom,
        ornament["text"],
        size=size,
        ha="left" if kind == "left" else "center",
        va="center",
        rotation=90 * (kind == "upright"),
        parse_math=False,
        usetex=False,
    )


def draw(layout: dict[str, Any]) -> Figure:
    width, height = layout["size"]
    figure = InlineFigure(figsize=(width / 72, height / 72), dpi=216, facecolor="white")
    for panel in layout["panels"]:
        left, bottom, right, top = np.array(panel["frame"]) / [width, height, width, height]
        _draw_panel(figure.add_axes((left, bottom, right - left, top - bottom)), panel, layout)
    page = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height), navigate=False)
    page.set_axis_off()
    for sample in layout["legend"]:
        _draw_curve(page, sample, 0)
    for ornament in layout["ornaments"]:
        _draw_ornament(page, ornament, layout["type_size"])
    return figure

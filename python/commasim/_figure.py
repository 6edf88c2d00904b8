"""Draws the library's laid-out figure with matplotlib. Nothing about a plot is decided here."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any

import matplotlib
import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text

from ._errors import BadInput

_MARKS = "osDvosDv+*"  # all but the first four are open
_PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}


class InlineFigure(Figure):
    """A notebook shows it whether or not pyplot is in use."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=216)
        return image.getvalue(), {"width": round(108 * self.get_figwidth())}

    @contextlib.contextmanager
    def _text_as_outlines(self) -> Iterator[None]:
        texts = [(text, text.get_path_effects()) for text in self.findobj(Text)]
        for text, effects in texts:
            text.set_path_effects(effects or [patheffects.Normal()])
        try:
            yield
        finally:
            for text, effects in texts:
                text.set_path_effects(effects)

    def savefig(self, fname: Any, **keywords: Any) -> None:
        """Journals refuse matplotlib's default kind of font, Type 3.

        PdfPages embeds its fonts only when it closes, by the settings of that moment. Unless those
        suit, it gets outlines, which need no font.
        """
        is_page = isinstance(fname, PdfPages)
        if is_page and matplotlib.rcParams["pdf.fonttype"] != 42:
            with self._text_as_outlines():
                super().savefig(fname, **keywords)
            return
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(fname, **keywords)


def _is_styled(setting: Any) -> bool:
    return bool(matplotlib.rcParams[setting] != matplotlib.rcParamsDefault[setting])


def _colour(given: str) -> Any:
    """Black stands for the colour of text, and the palette for a style's own."""
    if given == "#000000":
        return matplotlib.rcParams["text.color"]
    cycle = matplotlib.rcParams["axes.prop_cycle"].by_key().get("color")
    if given in _PALETTE and cycle and _is_styled("axes.prop_cycle"):
        return cycle[_PALETTE.index(given) % len(cycle)]
    return given


def _draw_curve(axes: Axes, curve: dict[str, Any], box_width: float) -> None:
    x, y, *more = np.array(curve["points"], dtype=float).T
    style, colour = curve["style"], _colour(curve["colour"])
    look: dict[str, Any] = {
        "color": colour,
        "linewidth": curve["width"],
        "label": curve["name"] or None,
    }
    scale = curve["width"] if matplotlib.rcParams["lines.scale_dashes"] else 1
    dashes = [length / scale for length in curve["dash_lengths"] if length]
    look["linestyle"] = (0, dashes) if dashes else "-"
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
            color=to_rgba(colour, 0.55),
            edgecolor=colour,
            label=look["label"],
        )
        axes.hlines(y, x - box_width / 2, x + box_width / 2, _colour("#000000"), linewidth=1.2)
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
        axes.axhline(0, color=_colour("#000000"), linewidth=0.5)
    axes.set(xlim=x["range"], ylim=y["range"], axisbelow=True)
    axes.minorticks_off()
    if _is_styled("axes.facecolor") or _is_styled("grid.color"):
        axes.grid(alpha=0.35 if _is_styled("text.color") else None, linewidth=0.4)
    else:
        axes.grid(color="#dddddd", linewidth=0.4)


def _draw_ornament(page: Axes, ornament: dict[str, Any], size: float) -> None:
    left, bottom, right, top = ornament["frame"]
    kind = ornament["kind"]
    if kind == "swatch":
        page.add_patch(
            Rectangle((left, bottom), right - left, top - bottom, color=_colour(ornament["colour"]))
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
        **_PLAIN,
    )


def draw(layout: dict[str, Any]) -> Figure:
    width, height = layout["size"]
    figure = InlineFigure(figsize=(width / 72, height / 72), dpi=216)
    figure.set_layout_engine("none")
    for panel in layout["panels"]:
        left, bottom, right, top = np.array(panel["frame"]) / [width, height, width, height]
        axes = figure.add_axes((left, bottom, right - left, top - bottom))
        _draw_panel(axes, panel, layout)
        axes.tick_params(length=0, labelsize=layout["type_size"])
    page = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height), navigate=False)
    page.set_axis_off()
    for sample in layout["legend"]:
        _draw_curve(page, sample, 0)
    for ornament in layout["ornaments"]:
        _draw_ornament(page, ornament, layout["type_size"])
    return figure


def draw_into(given: Any, layout: dict[str, Any]) -> Any:
    """Into the user's axes, whose settings give the type and the places. Returns their figure."""
    every: list[Axes] = list(np.ravel(np.array(given, dtype=object)))
    panels = layout["panels"]
    if len(every) != len(panels) or not all(isinstance(axes, Axes) for axes in every):
        raise BadInput(f"ax: expected matplotlib axes, one for each of {len(panels)} panels")
    entries: dict[str, Any] = {}
    for axes, panel in zip(every, panels, strict=True):
        _draw_panel(axes, panel, layout)
        first_title = layout["title"] if axes is every[0] else ""
        axes.set_title(panel["title"] or first_title, **_PLAIN)
        axes.set_xlabel(layout["x_label"], **_PLAIN)
        axes.set_ylabel(panel["y_label"] or layout["y_label"], **_PLAIN)
        handles, names = axes.get_legend_handles_labels()
        entries = entries | dict(zip(names, handles, strict=True))
    for value, colour in layout["bar"]:
        entries[f"{layout['bar_label']} = {value}"] = Line2D([], [], color=colour)
    if entries:
        for text in every[0].legend(entries.values(), entries.keys()).get_texts():
            text.set(**_PLAIN)
    return every[0].figure

"""The style that all figures share: their size, colours, panels and labels."""

import math
from collections.abc import Sequence
from typing import Any, cast

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from hepnb.modelling.model import Model
from hepnb.views.typesetting import math_name

# These colours of Okabe and Ito can be told apart by colour-blind readers.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
DASHES: list[Any] = ["-", (0, (5, 1.5)), (0, (4, 1.2, 1, 1.2)), (0, (1.2, 1.2)), (0, (8, 2)), "-."]
FAINT = "#A9AFB6"
# Every figure is this many inches wide, which fills the text column of a page.
FIGURE_WIDTH = 7.6
# At this many dots to the inch, small labels stay sharp and a stored notebook stays small.
DPI = 150
# A meaning or a unit in a label is cut after this many letters, so that it fits the axis.
LONGEST_LABEL = 60
# About this many letters of a title fit in an inch. A longer title would run into the next panel.
LETTERS_PER_INCH = 14

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # Otherwise Matplotlib measures every tick label to place a title.
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}


class _Canvas(FigureCanvasAgg):
    """A canvas that shares its parser of formulas, so that a repeated label is parsed only once."""

    parser = RendererAgg(1, 1, DPI).mathtext_parser

    def get_renderer(self) -> RendererAgg:
        renderer = super().get_renderer()
        renderer.mathtext_parser = self.parser
        return renderer


def panels(
    rows: int = 1, columns: int = 1, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """Make an empty figure in hepnb's style, as `pyplot.subplots` would.

    Parameters
    ----------
    rows, columns : int
        The grid of axes.
    height : float
        In inches. The width is that of the page.
    **options
        Passed to `matplotlib.figure.Figure.subplots`, such as ``sharey=True``.

    Returns
    -------
    figure : matplotlib.figure.Figure
    axes : matplotlib.axes.Axes, or an array of them

    Examples
    --------
    >>> from hepnb.notebook import plot
    >>> figure, (left, right) = plot.panels(1, 2, sharey=True)
    >>> curves = left.plot([0, 1], [0, 1])
    """
    mpl.rcParams.update(STYLE)
    figure = Figure((FIGURE_WIDTH, height), dpi=DPI, layout="constrained", facecolor="white")
    _Canvas(figure)
    return figure, figure.subplots(rows, columns, **options)


def titled_panels(titles: Sequence[str], xlabel: str) -> tuple[Figure, list[Axes]]:
    """Make a grid with a panel for each title, and room for a legend on top.

    The margins are set in inches, which is as good here as a layout engine, and much quicker.
    """
    columns = 2 if len(titles) == 4 else min(3, len(titles))
    rows = math.ceil(len(titles) / columns)
    width, height = FIGURE_WIDTH, 0.8 + 1.9 * rows
    figure, grid = panels(rows, columns, squeeze=False)
    figure.set_size_inches(width, height)
    figure.set_layout_engine(None)

    left, right, bottom, top, between_rows = 0.58, 0.2, 0.45, 0.5, 0.55
    panel_width = (width - right) / columns - left
    panel_height = (height - bottom - top + between_rows) / rows - between_rows
    figure.subplots_adjust(
        left=left / width,
        right=1 - right / width,
        bottom=bottom / height,
        top=1 - top / height,
        wspace=left / panel_width,
        hspace=between_rows / panel_height,
    )
    axes = list(grid.flat)
    for panel in axes[len(titles) :]:
        panel.remove()
    del axes[len(titles) :]
    for title, panel in zip(titles, axes, strict=True):
        panel.set_title(_fitted_title(title, panel_width + right))
    for panel in axes[-columns:]:
        panel.set_xlabel(xlabel)
    return figure, axes


def _fitted_title(title: str, inches: float) -> str:
    """Cut a title short where it would run into the next panel. Its symbol stays whole."""
    symbol, comma, words = title.partition(", ")
    room = max(round(LETTERS_PER_INCH * inches) - 3, 4)
    return symbol + comma + _shortened(words, room)


def _shortened(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1].rstrip("\\ ") + "…"


def figure_of(axes: Axes) -> Figure:
    return cast(Figure, axes.get_figure(root=True))


def use_plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis with plain numbers. Its limits must be set first."""
    low, high = axis.get_view_interval()
    if high < 100 * low:  # There are too few powers of ten to mark only those.
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())


def plain_label(text: str) -> str:
    """Put a user's text on one line, and keep Matplotlib from reading it as mathematics."""
    return " ".join(text.split()).replace("$", r"\$")


def axis_label(model: Model, symbol: object) -> str:
    """Write a symbol with its meaning and its unit."""
    name, label = str(symbol), model.label(str(symbol))
    text = math_name(name)
    if label.meaning:
        text += f", {plain_label(_shortened(label.meaning, LONGEST_LABEL))}"
    elif name == "t":
        text += ", time"
    if label.unit:
        text += f" ({plain_label(_shortened(label.unit, LONGEST_LABEL))})"
    return text

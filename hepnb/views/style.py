"""One look for every figure, and a figure as picture, file and checkable text."""

import io
import math
from collections.abc import Iterator, Sequence
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import LogLocator, NullLocator

from hepnb.modelling.model import Model
from hepnb.modelling.names import tex_name

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]  # Okabe and Ito
DASHES: list[Any] = ["-", (0, (5, 1.5)), (0, (4, 1.2, 1, 1.2)), (0, (1.2, 1.2)), (0, (8, 2)), "-."]
FAINT = "#A9AFB6"
WIDTH = 7.6  # inches
DPI = 150
LONGEST_WORDS = 60  # letters of a meaning or a unit in a label
LETTERS_PER_INCH = 14  # of a title
OFF_A_TIE = 1 + 1e-9  # so that noise in the last digit cannot decide how 0.125 is rounded

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # or Matplotlib measures every tick label to place a title
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}


def panels(
    rows: int = 1, columns: int = 1, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """Make an empty figure in the house style, as `pyplot.subplots` would.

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
    figure = Figure((WIDTH, height), dpi=DPI, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, **options)


def titled_panels(titles: Sequence[str], xlabel: str) -> tuple[Figure, list[Axes]]:
    """A grid with a panel for each title, and room for a legend on top.

    The margins are set in inches, which is as good here as a layout engine, and much quicker.
    """
    columns = 2 if len(titles) == 4 else min(3, len(titles))
    rows = math.ceil(len(titles) / columns)
    width, height = WIDTH, 0.8 + 1.9 * rows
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
        panel.set_title(_fitted(title, panel_width + right))
    for panel in axes[-columns:]:
        panel.set_xlabel(xlabel)
    return figure, axes


def _fitted(title: str, inches: float) -> str:
    """A title cut short where it would run into the next panel. Its symbol stays whole."""
    symbol, comma, words = title.partition(", ")
    room = max(round(LETTERS_PER_INCH * inches) - 3, 4)
    return symbol + comma + _shortened(words, room)


def _shortened(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1].rstrip("\\ ") + "…"


def figure_of(axes: Axes) -> Figure:
    return cast(Figure, axes.get_figure(root=True))


def use_log_scale(axis: Axis) -> None:
    """Make an axis logarithmic, with plain numbers at its ticks. Set its limits first."""
    cast(Axes, axis.axes).set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
    low, high = axis.get_view_interval()
    if high < 100 * low:  # too few powers of ten to mark only those
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())


def literal(text: str) -> str:
    """Someone's text, made safe to stand in a figure: on one line, and never mathematics."""
    return " ".join(text.split()).replace("$", r"\$")


def math_name(name: object) -> str:
    """A symbol's name as Matplotlib's mathematics."""
    return f"${tex_name(str(name))}$"


def axis_label(model: Model, symbol: object) -> str:
    """Symbol, meaning and unit."""
    name, label = str(symbol), model.label(str(symbol))
    text = math_name(name)
    if label.meaning:
        text += f", {literal(_shortened(label.meaning, LONGEST_WORDS))}"
    elif name == "t":
        text += ", time"
    if label.unit:
        text += f" ({literal(_shortened(label.unit, LONGEST_WORDS))})"
    return text


def lay_out(figure: Figure) -> None:
    """Fix the layout now, so that each later drawing need not work it out again."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def encode(figure: Figure, kind: str) -> bytes:
    """PNG or PDF, with no date or version inside, so that the bytes repeat."""
    lay_out(figure)
    metadata = {
        "png": {"Software": None},
        "pdf": dict.fromkeys(["CreationDate", "Creator", "Producer"]),
    }
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=DPI, metadata=metadata[kind])
    return data.getvalue()


def describe(figure: Figure) -> str:
    """The data in a figure, as text. nbval ignores pictures, so this is what it compares."""
    lines = [f"text: {text.get_text()}" for text in figure.texts]
    for axes in figure.axes:
        titles = (axes.get_title("left"), axes.get_ylabel(), axes.get_xlabel())
        lines.append("axes: " + " | ".join(filter(None, titles)))
        for kind, columns in _data(axes):
            lines.append(f"  {kind}: " + "; ".join(map(_outline, columns)))
        lines += [f"  text: {text.get_text()}" for text in axes.texts if text.get_text()]
    return "\n".join(lines)


def _data(axes: Axes) -> Iterator[tuple[str, Any]]:
    for line in axes.lines:
        if hasattr(line, "get_data_3d"):
            yield "line", line.get_data_3d()
        else:
            yield "line", np.transpose(line.get_xydata())
    for shapes in axes.collections:
        if isinstance(shapes, ContourSet):
            yield "contours", [[_area(path.vertices) for path in shapes.get_paths()]]
        elif isinstance(shapes, PathCollection):
            yield "points", np.transpose(shapes.get_offsets())
        elif paths := shapes.get_paths():
            yield "band", np.vstack([path.vertices for path in paths]).T
    if bars := [patch.get_bbox().extents for patch in axes.patches if isinstance(patch, Rectangle)]:
        yield "bars", np.transpose(bars)


def _area(vertices: Any) -> float:
    return float(np.ptp(vertices, axis=0).prod()) if len(vertices) else 0.0


def _outline(column: Any) -> str:
    """First, last, least, greatest and two means, to five digits of the greatest size."""
    y = np.asarray(column, dtype=float)
    y = y[np.isfinite(y)]
    if not y.any():
        return "0"
    late = np.average(y, weights=np.arange(1, len(y) + 1))
    decimals = 4 - int(np.floor(np.log10(np.abs(y).max() * OFF_A_TIE)))
    numbers = np.array([y[0], y[-1], y.min(), y.max(), y.mean(), late]) * OFF_A_TIE
    return " ".join(f"{number:.6g}" for number in numbers.round(decimals) + 0.0)

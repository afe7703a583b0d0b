"""One look for every figure, and a figure as picture, file and checkable text."""

import io
from collections.abc import Iterator
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hepnb.modelling.model import Model
from hepnb.modelling.names import tex_name

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]  # Okabe and Ito
DASHES: list[Any] = ["-", (0, (5, 1.5)), (0, (4, 1.2, 1, 1.2)), (0, (1.2, 1.2)), (0, (8, 2)), "-."]
FAINT = "#A9AFB6"
WIDTH = 7.6  # inches
DPI = 150

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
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
    """A figure in the house style and its axes, as `pyplot.subplots` gives them."""
    mpl.rcParams.update(STYLE)
    figure = Figure((WIDTH, height), dpi=DPI, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, **options)


def figure_of(axes: Axes) -> Figure:
    return cast(Figure, axes.get_figure(root=True))


def literal(text: str) -> str:
    """Someone's text, made safe to stand in a figure."""
    return text.replace("\\", "⧵").replace("$", r"\$")


def axis_label(model: Model, symbol: object) -> str:
    """Symbol, meaning and unit."""
    name, label = str(symbol), model.label(str(symbol))
    meaning = label.meaning or "time" * (name == "t")
    words = f", {meaning}" * bool(meaning) + f" ({label.unit})" * bool(label.unit)
    return f"${tex_name(name)}${literal(words)}"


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
    lines = []
    for axes in figure.axes:
        titles = (axes.get_title("left"), axes.get_ylabel(), axes.get_xlabel())
        lines.append("axes: " + " | ".join(filter(None, titles)))
        for kind, columns in _data(axes):
            lines.append(f"  {kind}: " + "; ".join(map(_outline, columns)))
        lines += [f"  text: {text.get_text()}" for text in axes.texts if text.get_text()]
    return "\n".join(lines)


def _data(axes: Axes) -> Iterator[tuple[str, Any]]:
    for line in axes.lines:
        yield "line", line.get_data_3d() if hasattr(line, "get_data_3d") else line.get_xydata().T  # type: ignore[union-attr]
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
    decimals = 4 - int(np.floor(np.log10(np.abs(y).max() * (1 + 1e-9))))
    numbers = np.array([y[0], y[-1], y.min(), y.max(), y.mean(), late]) * (1 + 1e-9)  # off any tie
    return " ".join(f"{number:.6g}" for number in numbers.round(decimals) + 0.0)

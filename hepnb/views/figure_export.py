"""Write a figure as a file, or as a text that can be compared."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hepnb.views.figure_style import (
    DPI,
)

# A number is multiplied by this before it is rounded for comparison. Otherwise an error in the last
# digit could decide whether 0.125 is rounded up or down.
TIE_BREAKER = 1 + 1e-9


def encode(figure: Figure, kind: str) -> bytes:
    """Write a PNG or a PDF with no date or version inside, so that its bytes repeat."""
    # The layout is fixed now, so that each later drawing need not work it out again.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    metadata = {
        "png": {"Software": None},
        "pdf": dict.fromkeys(["CreationDate", "Creator", "Producer"]),
    }
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=DPI, metadata=metadata[kind])
    return data.getvalue()


def describe(figure: Figure) -> str:
    """Summarise a figure's data as text. nbval ignores pictures, so this is what it compares."""
    lines = [f"text: {text.get_text()}" for text in figure.texts]
    for axes in figure.axes:
        titles = (axes.get_title("left"), axes.get_ylabel(), axes.get_xlabel())
        lines.append("axes: " + " | ".join(filter(None, titles)))
        for kind, columns in _data(axes):
            lines.append(f"  {kind}: " + "; ".join(map(_summary, columns)))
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


def _summary(column: Any) -> str:
    """Give the first, last, least and greatest value, and two means.

    The second mean weights the later values more, so it changes if a curve shifts. All are rounded
    at the fifth digit of the largest value.
    """
    y = np.asarray(column, dtype=float)
    y = y[np.isfinite(y)]
    if not y.any():
        return "0"
    weighted_mean = np.average(y, weights=np.arange(1, len(y) + 1))
    decimals = 4 - int(np.floor(np.log10(np.abs(y).max() * TIE_BREAKER)))
    numbers = np.array([y[0], y[-1], y.min(), y.max(), y.mean(), weighted_mean]) * TIE_BREAKER
    return " ".join(f"{number:.6g}" for number in numbers.round(decimals) + 0.0)

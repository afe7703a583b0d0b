"""The explorer's three pictures. Each keeps its figure and repaints only what moved.

They may be drawn while a cell draws on another thread. So none has mathematics in its text:
Matplotlib has one parser for that, which two threads cannot share.
"""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from PIL import Image

from hepnb.views.explorer.answer import Answerer, Course
from hepnb.views.explorer.question import largest
from hepnb.views.style import COLOURS, DASHES, FAINT, axis_label, panels, titled_panels

SIZE, DPI = (5.1, 3.3), 100  # what is left beside the sliders on a screen of 1280 by 720
MOST_PANELS = 6
SIZE_DECADES, TIME_DECADES = 4, 5  # on a logarithmic axis
LEAST_FILL = 0.4  # of an axis; while curves fill more, it stays still under the reader's hand


class Picture:
    """Layers are cached from the bottom up: titles, then x axes, then y axes, then curves."""

    def __init__(self, figure: Figure, answerer: Answerer) -> None:
        self.figure, self.answerer = figure, answerer
        self.layers: list[tuple[object, Any]] = []
        figure.set_dpi(DPI)
        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 4, 5, 10]))
                axis.set_major_formatter(FuncFormatter(_tick))

    def update(self, courses: Sequence[Course]) -> None:
        """Show the unchanged run, the pinned ones and, last, the reader's own."""
        raise NotImplementedError

    def add_legend(self) -> None:
        handles = self.figure.axes[0].get_legend_handles_labels()[0]
        self.figure.legend(
            handles=handles,
            loc="upper right",
            ncols=5,
            fontsize=8,
            columnspacing=1,
            handletextpad=0.5,
            borderaxespad=0,
            labelspacing=0,
        )

    def png(self) -> bytes:
        canvas: Any = self.figure.canvas
        axes = self.figure.axes
        curves: list[Artist] = []
        for panel in axes:
            curves += panel.lines
        x_axes: list[Artist] = [panel.xaxis for panel in axes]
        y_axes: list[Artist] = [panel.yaxis for panel in axes]
        if not self.layers:
            self._draw_without([*curves, *x_axes, *y_axes])
        # A layer is kept while its key, and that of each layer below it, is the same.
        stack: list[tuple[object, list[Artist]]] = [
            (None, []),
            ([panel.get_xlim() for panel in axes], x_axes),
            ([panel.get_ylim() for panel in axes], y_axes),
        ]
        keep = 0
        while keep < len(self.layers) and self.layers[keep][0] == stack[keep][0]:
            keep += 1
        del self.layers[keep:]
        canvas.restore_region(self.layers[-1][1])
        for key, artists in stack[keep:]:
            for artist in artists:
                self.figure.draw_artist(artist)
            self.layers.append((key, canvas.copy_from_bbox(self.figure.bbox)))
        for curve in curves:
            self.figure.draw_artist(curve)
        data = io.BytesIO()
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        picture.save(data, "png", compress_level=1)
        return data.getvalue()

    def _draw_without(self, moving: list[Artist]) -> None:
        canvas: Any = self.figure.canvas
        for artist in moving:
            artist.set_visible(False)
        canvas.draw()
        for artist in moving:
            artist.set_visible(True)
        self.layers = [(None, canvas.copy_from_bbox(self.figure.bbox))]


def _tick(value: float, _: object) -> str:
    """At most six letters, which is what the margins leave room for."""
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{value:.6g}"
    digits, power = f"{value:.2e}".split("e")
    return f"{float(digits):g}e{int(power)}"


def _fit(limits: tuple[float, float] | None, data: Sequence[Any]) -> tuple[float, float]:
    """Limits from 0, with room to grow. The old ones are kept while the data fill them fairly."""
    values = np.concatenate([np.ravel(part) for part in data])
    values = values[np.isfinite(values)]
    low, high = float(values.min(initial=0)), float(values.max(initial=0))
    extent = high - low or 1.0
    if limits:
        holds_them = limits[0] <= low and high <= limits[1]
        if holds_them and extent > LEAST_FILL * (limits[1] - limits[0]):
            return limits
    return low - 0.04 * extent, low + 1.3 * extent


def _curves(axes: Axes, pins: int) -> list[Line2D]:
    """An empty curve for each course, in the order of `update`."""
    lines = axes.plot([], [], "-", color=FAINT, linewidth=3, label="unchanged")
    for number in range(1, pins + 1):
        style = {"color": COLOURS[number], "linestyle": DASHES[number], "linewidth": 1.3}
        lines += axes.plot([], [], label=f"pin {number}", **style)
    return lines + axes.plot([], [], "-", color=COLOURS[0], label="changed")


def _one_panel(xlabel: str, ylabel: str) -> tuple[Figure, Axes]:
    figure, axes = panels()
    figure.set_layout_engine(None)
    figure.set_size_inches(SIZE)
    figure.subplots_adjust(left=0.16, right=0.96, bottom=0.16, top=0.87)
    axes.set(xlabel=xlabel, ylabel=ylabel)
    return figure, axes


class TimeCourse(Picture):
    """A panel for each state. Of too many, the largest are drawn, after the total of all."""

    def __init__(
        self,
        answerer: Answerer,
        pins: int = 0,
        *,
        every_state: bool = False,
        log_time: bool = False,
        log_size: bool = False,
        size: tuple[float, float] = SIZE,
    ) -> None:
        question, model = answerer.question, answerer.question.scenario.model
        peaks = {state.name: answerer.unchanged.run[state].max() for state in model.states}
        infected = tuple(map(str, question.incidence.infected))  # those of one population
        drawn, whole = question.states, infected or tuple(peaks)
        if every_state:
            drawn, whole = largest(tuple(peaks), peaks, MOST_PANELS), tuple(peaks)
        titles = [axis_label(model, name, tex=False) for name in drawn]
        groups: list[tuple[str, ...]] = [(name,) for name in drawn]
        if len(drawn) < len(whole):
            kind = "infected" if whole == infected else "states"
            titles.insert(0, f"all {len(whole)} {kind}")
            groups.insert(0, whole)
        self.rows = []
        for group in groups:
            self.rows.append([list(peaks).index(name) for name in group])

        figure, axes = titled_panels(titles, axis_label(model, "t", tex=False), size)
        self.marks = [panel.axvline(0, color="black", linestyle=":", lw=0.8) for panel in axes]
        self.lines = [_curves(panel, pins) for panel in axes]
        self.limits: list[Any] = [None] * len(axes)
        self.log_size = log_size
        super().__init__(figure, answerer)
        self.add_legend()
        for panel in axes:
            panel.title.set_fontsize(9)
            panel.set_xlim(0, question.horizon)
            if log_time:
                panel.set(xlim=(question.horizon / 10**TIME_DECADES, question.horizon))
                panel.set_xscale("log")
                _plain_log_ticks(panel.xaxis, 4 if len(axes) > 1 else 7)
            if log_size:
                panel.set(ylim=(0.1, 1), yscale="log")
                _plain_log_ticks(panel.yaxis, 4 if len(axes) > 3 else 7)

    def update(self, courses: Sequence[Course]) -> None:
        for index, panel in enumerate(self.figure.axes):
            sizes = [course.run.y[self.rows[index]].sum(axis=0) for course in courses]
            for line, course, size in zip(self.lines[index], courses, sizes, strict=True):
                line.set_data(course.run.t, size)
            self.marks[index].set_xdata([courses[-1].change.at] * 2)
            if self.log_size:
                top = math.ceil(math.log10(max(*map(np.max, sizes), 1e-30)) + 0.05)
                limits = (10.0 ** (top - SIZE_DECADES), 10.0**top)
            else:
                limits = _fit(self.limits[index], sizes)
            if limits != self.limits[index]:
                self.limits[index] = panel.set_ylim(limits)


def _plain_log_ticks(axis: Any, most: int) -> None:
    axis.set_major_locator(LogLocator(numticks=most))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_tick))


class PhasePlane(Picture):
    """One state against another, with the equilibria that the changed values have."""

    def __init__(self, answerer: Answerer, pins: int, x: str, y: str) -> None:
        model = answerer.question.scenario.model
        figure, self.axes = _one_panel(*(axis_label(model, name, tex=False) for name in (x, y)))
        self.states = model.symbols(f"{x} {y}")
        self.lines = _curves(self.axes, pins)
        self.start = self.axes.plot([], [], "s", color=COLOURS[0], label="start")[0]
        self.points = {
            True: self.axes.plot([], [], "ko", label="stable", clip_on=False)[0],
            False: self.axes.plot([], [], "ko", mfc="white", label="not stable", clip_on=False)[0],
        }
        self.limits: list[Any] = [None, None]
        super().__init__(figure, answerer)
        self.add_legend()

    def update(self, courses: Sequence[Course]) -> None:
        x, y = self.states
        for line, course in zip(self.lines, courses, strict=True):
            line.set_data(course.run[x], course.run[y])
        self.start.set_data(courses[-1].run[x][:1], courses[-1].run[y][:1])
        equilibria = self.answerer.continuation.at(courses[-1].lasting).equilibria
        for stable, marks in self.points.items():
            points = [found.point for found in equilibria if found.stable == stable]
            marks.set_data([p.get(x, np.nan) for p in points], [p.get(y, np.nan) for p in points])
        self.limits = [
            self.axes.set_xlim(_fit(self.limits[0], [n.get_xdata() for n in self.axes.lines])),
            self.axes.set_ylim(_fit(self.limits[1], [n.get_ydata() for n in self.axes.lines])),
        ]


class Bifurcation(Picture):
    """A state at each equilibrium, along one slider's range."""

    def __init__(self, answerer: Answerer, parameter: str, state: str) -> None:
        model = answerer.question.scenario.model
        ylabel = f"{axis_label(model, state, tex=False)}, at equilibrium"
        figure, self.axes = _one_panel(axis_label(model, parameter, tex=False), ylabel)
        self.slider = next(s for s in answerer.question.sliders if s.name == parameter)
        (self.state,) = model.symbols(state)
        self.others: dict[str, float] | None = None  # the values for which the dots stand
        self.points = {
            True: self.axes.plot([], [], "o", color=COLOURS[0], ms=3.5, label="stable")[0],
            False: self.axes.plot([], [], "x", color=COLOURS[1], ms=3.5, label="not stable")[0],
        }
        self.here = self.axes.axvline(0, color="black", linestyle=":", lw=1, label="your value")
        self.axes.set_xlim(self.slider.low, self.slider.high)
        super().__init__(figure, answerer)
        self.add_legend()

    def update(self, courses: Sequence[Course]) -> None:
        scenario, slider, continuation = (
            courses[-1].lasting,
            self.slider,
            self.answerer.continuation,
        )
        others = scenario.values
        self.here.set_xdata([others.pop(slider.name)] * 2)
        if others == self.others:
            return
        grid = np.linspace(slider.low, slider.high, 61 if continuation.is_quick else 21)[1:]
        dots: dict[bool, list[tuple[float, float]]] = {True: [], False: []}
        for value, now in zip(grid, continuation.along(scenario, slider.name, grid), strict=True):
            for found in now.equilibria:
                dots[found.stable].append((value, found.point.get(self.state, np.nan)))
        for stable, marks in self.points.items():
            marks.set_data(np.reshape(dots[stable], (-1, 2)).T)
        self.axes.set_ylim(_fit(None, [marks.get_ydata() for marks in self.points.values()]))
        self.others = others

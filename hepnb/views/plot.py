"""The figures that several notebooks draw. Each function returns a Matplotlib figure."""

from collections.abc import Mapping, Sequence

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hepnb.dynamics.simulation import Run
from hepnb.modelling.errors import InputError
from hepnb.views.diagram import diagram
from hepnb.views.figure_style import (
    FAINT,
    axis_label,
    figure_of,
    panels,
    plain_label,
    titled_panels,
    use_plain_log_ticks,
)
from hepnb.views.sensitivity_plots import elasticities, threshold_map, uncertainty

__all__ = [
    "courses",
    "diagram",
    "elasticities",
    "levers",
    "panels",
    "threshold_map",
    "together",
    "uncertainty",
]

levers = elasticities  # Released notebooks call it by this name.

# A logarithmic axis of sizes spans at most this many powers of ten. Otherwise a state that dies out
# would flatten all the other curves.
MOST_DECADES = 6


def courses(
    runs: Mapping[str, Run],
    states: Sequence[object] | None = None,
    *,
    limit: Mapping[sp.Symbol, sp.Expr] | None = None,
    behind: Run | None = None,
    linear_below: float | None = None,
    log_time: bool = False,
    log_size: bool = False,
) -> Figure:
    """Draw a panel for each state, with a curve for each run.

    Parameters
    ----------
    runs : mapping of str to Run
        The runs of one model, by their label in the legend. A label may hold TeX between
        dollar signs.
    states : sequence of str or Symbol, optional
        The states to draw. All of them by default.
    limit : mapping of Symbol to number, optional
        An equilibrium, drawn as a dotted line in each panel.
    behind : Run, optional
        A run to compare with, drawn faintly.
    linear_below : float, optional
        Make the axis of sizes logarithmic above this size and linear below it, so that zero and
        negative sizes still show.
    log_time : bool
        Make the time axis logarithmic, to show a fast first drop. It starts at the first time
        after 0, so simulate at times such as ``numpy.geomspace(0.001, 100, 400)``.
    log_size : bool
        Make the axis of sizes logarithmic, to show a small endemic level. It spans at most six
        powers of ten.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hepnb, numpy
    >>> from hepnb.notebook import plot
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> run = hepnb.simulate(scenario, numpy.geomspace(0.001, 100, 400))
    >>> figure = plot.courses({"Table 4.4": run}, ["S", "I"], log_time=True)
    >>> [panel.get_xscale() for panel in figure.axes]
    ['log', 'log']
    """
    if not isinstance(runs, Mapping) or not runs:
        raise InputError("plot.courses needs runs by their labels, such as {'as now': run}.")
    model = next(iter(runs.values())).scenario.model
    symbols = model.symbols(" ".join(map(str, states))) if states else model.states
    titles = [axis_label(model, state) for state in symbols]
    figure, axes = titled_panels(titles, axis_label(model, "t"))
    for state, panel in zip(symbols, axes, strict=True):
        if behind:
            name = plain_label(f"{behind.scenario.name}, unchanged")
            panel.plot(behind.t, behind[state], color=FAINT, linestyle="-", linewidth=3, label=name)
        for label, run in runs.items():
            panel.plot(run.t, run[state], label=label)
        _scale(panel, log_time, log_size)
        if limit:
            level = float(limit[state])
            panel.axhline(level, color="black", linestyle=":", linewidth=1, label="equilibrium")
        if linear_below:
            panel.set_yscale("symlog", linthresh=linear_below, linscale=0.6)
            panel.yaxis.set_major_formatter("{x:g}")
            panel.set_ylim(-0.2 * linear_below, 1.5 * panel.get_ylim()[1])
    lines = list(axes[0].lines)
    figure.legend(lines, [str(line.get_label()) for line in lines], loc="upper center", ncols=4)
    return figure


def together(
    run: Run,
    axes: Axes | None = None,
    *,
    ylabel: str = "size of the compartment",
    log_time: bool = False,
    log_size: bool = False,
) -> Figure:
    """Draw every state of one run on the same axes.

    Parameters
    ----------
    run : Run
        What `hepnb.simulate` gave.
    axes : matplotlib.axes.Axes, optional
        Axes from `panels` to draw on. These get no legend, so that several can share one.
    ylabel : str
        What the states measure, such as "share of the population".
    log_time, log_size : bool
        Make an axis logarithmic, as in `courses`.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import plot
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> figure = plot.together(hepnb.simulate(scenario), log_size=True)
    >>> len(figure.axes[0].lines)
    3
    """
    target, model = axes or panels()[1], run.scenario.model
    for state in model.states:
        target.plot(run.t, run[state], label=axis_label(model, state))
    target.set(xlabel=axis_label(model, "t"), ylabel=ylabel, xlim=run.t[[0, -1]])
    _scale(target, log_time, log_size)
    figure = figure_of(target)
    if axes is None:
        figure.legend(loc="outside upper center", ncols=4)
    return figure


def _scale(panel: Axes, log_time: bool, log_size: bool) -> None:
    """Make axes logarithmic, over the part of the curves that such an axis can show."""
    times, sizes = np.vstack([line.get_xydata() for line in panel.lines]).T
    if log_time:
        panel.set_xlim(times[times > 0].min(), times.max())
        panel.set_xscale("log")
        use_plain_log_ticks(panel.xaxis)
    if log_size and sizes.max() > 0:
        least = max(sizes[sizes > 0].min(), sizes.max() / 10**MOST_DECADES)
        panel.set_ylim(least / 1.5, 1.5 * sizes.max())
        panel.set_yscale("log")
        use_plain_log_ticks(panel.yaxis)

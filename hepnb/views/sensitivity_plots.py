"""Figures of what the parameters do: to R₀, and to a time course."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hepnb.analysis import sensitivity
from hepnb.analysis.long_run import long_run_of
from hepnb.dynamics.simulation import integrate
from hepnb.dynamics.sobol_indices import Uncertainty
from hepnb.modelling.errors import InputError, SolveError, one_of
from hepnb.modelling.names import plain_name
from hepnb.modelling.scenario import Scenario
from hepnb.views.figure_style import COLOURS, axis_label, figure_of, panels, use_plain_log_ticks
from hepnb.views.typesetting import math_name

# A smaller elasticity gets no bar, since its label would be 0.000.
LEAST_ELASTICITY = 5e-4
# The map of R₀ is blue below 1 and orange above, and its shade changes each time R₀ doubles.
R0_LEVELS = [0, 0.25, 0.5, 1, 2, 4, 8, 16]
R0_SHADES = ["#6baed6", "#9ecae1", "#deebf7", "#feedde", "#fdd0a2", "#fdae6b", "#f18a47", "#d95f1e"]
# More rows of Sobol indices than this would not be legible beside the time course.
MOST_SOBOL_ROWS = 16


def elasticities(scenario: Scenario, axes: Axes | None = None, most: int = 10) -> Figure:
    """Draw the largest elasticities of R₀ as bars.

    An elasticity is the per cent change in R₀ for one per cent more of a parameter. Those that
    round to 0.000 are left out. ``plot.levers`` is an older name for this function.

    Parameters
    ----------
    scenario : Scenario
        The values at which the elasticities are taken.
    axes : matplotlib.axes.Axes, optional
        Axes from `panels` to draw on. The bars are then named by their symbols alone.
    most : int
        The greatest number of bars.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    SolveError
        If the scenario has no R₀.

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import plot
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> len(plot.elasticities(scenario, most=3).axes[0].patches)
    3
    """
    long_run = long_run_of(scenario)
    if not long_run.r0:
        raise SolveError(long_run.warnings[0])
    found = sensitivity.elasticities(long_run.r0)
    names = [name for name, size in found.items() if abs(size) >= LEAST_ELASTICITY]
    names = sorted(names, key=lambda name: -abs(found[name]))[:most]
    sizes = [found[name] for name in names]
    if axes is None:
        labels = [axis_label(scenario.model, name) for name in names]
        axes = panels(height=0.7 + 0.24 * len(names))[1]
    else:
        labels = [math_name(name) for name in names]
    colours = [COLOURS[1] if size > 0 else COLOURS[0] for size in sizes]
    bars = axes.barh(labels, sizes, color=colours)
    axes.bar_label(bars, [f"{size:+.3f}".replace("-", "−") for size in sizes], padding=3, size=8)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.25, y=0.03)
    axes.invert_yaxis()
    axes.set_xlabel("elasticity of $R_0$")
    return figure_of(axes)


def threshold_map(scenario: Scenario, x: str, y: str) -> Figure:
    """Draw R₀ over the ranges of two parameters, with the line R₀ = 1.

    Parameters
    ----------
    scenario : Scenario
        It gives the other parameters, and is marked by a dot.
    x, y : str
        The parameters across and up. Their ranges are those under `symbols` in the model file,
        or else from 0 to four times their value.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import plot
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> plot.threshold_map(scenario, "omega", "beta").axes[0].get_xlabel()
    '$\\\\omega$, recovery rate (1/month)'
    """
    parameter = one_of(list(scenario.values), "parameter")
    x, y = (parameter(scenario.model.symbols(str(name))[0].name) for name in (x, y))
    if x == y:
        raise InputError("plot.threshold_map needs two different parameters.")
    xs, ys = np.meshgrid(np.linspace(*scenario.span(x), 81), np.linspace(*scenario.span(y), 81))
    r0 = long_run_of(scenario).r0_at({x: xs, y: ys})
    figure, axes = panels(height=3.5)
    filled = axes.contourf(xs, ys, r0, R0_LEVELS, colors=R0_SHADES, extend="max")
    figure.colorbar(filled, label="$R_0$", format="%g")
    if np.nanmin(r0) < 1 < np.nanmax(r0):
        axes.contour(xs, ys, r0, [1], colors="black", linewidths=1.8)
        axes.plot([], [], "k-", label="$R_0 = 1$")
    here = scenario.values[x], scenario.values[y]
    axes.plot(*here, "ko", markerfacecolor="white", clip_on=False, label="this scenario")
    axes.set(xlabel=axis_label(scenario.model, x), ylabel=axis_label(scenario.model, y))
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def uncertainty(varied: Uncertainty, logarithmic: bool = False) -> Figure:
    """Draw bands on one state's time course, and the Sobol indices of its final value.

    Each index has its 95% interval. Every varied parameter has a row, up to sixteen. A line under
    the panel accounts for any more, and for those that were not varied. The title names each
    parameter that was varied over a narrower range than the others.

    Parameters
    ----------
    varied : Uncertainty
        What `vary_inputs` gave.
    logarithmic : bool
        Make the axis of sizes logarithmic.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import plot, vary_inputs
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> figure = plot.uncertainty(vary_inputs(scenario, "I", samples=16))
    >>> len(figure.axes[1].get_yticks()) == len(scenario.values)
    True
    """
    rows = min(len(varied.total), MOST_SOBOL_ROWS)
    height = max(3.2, 1.2 + 0.2 * rows)
    figure, (left, right) = panels(1, 2, height=height, width_ratios=[3, 2])
    _draw_bands(left, varied)
    if logarithmic:
        left.set_yscale("log")
        use_plain_log_ticks(left.yaxis)
    _draw_indices(right, varied)
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper left", ncols=3)
    figure.legend(
        *right.get_legend_handles_labels(), loc="outside upper right", ncols=2, columnspacing=0.8
    )
    return figure


def _draw_bands(axes: Axes, varied: Uncertainty) -> None:
    runs, model = varied.runs, varied.runs.scenario.model
    for share, alpha in ((90, 0.18), (50, 0.35)):
        low, high = np.percentile(runs[varied.state], [50 - share / 2, 50 + share / 2], axis=0)
        colour = (COLOURS[0], alpha)
        axes.fill_between(runs.t, low, high, color=colour, lw=0, label=f"{share}% of runs")
    axes.plot(runs.t, integrate(runs.scenario, runs.t)[varied.state], "k-", label="unchanged")
    axes.set(xlabel=axis_label(model, "t"), ylabel=axis_label(model, varied.state))

    lines, narrowed = [f"Every parameter within ±{varied.spread:.0%}"], []
    for name, (low, high) in varied.ranges.items():
        if not np.isclose((high - low) / abs(runs.scenario.values[name]), 2 * varied.spread):
            narrowed.append(f"{plain_name(name)} from {low:.3g} to {high:.3g}")
    if narrowed:
        lines.append(textwrap.fill(f"with {', '.join(narrowed)}", 50))
    axes.set_title("\n".join(lines))


def _draw_indices(axes: Axes, varied: Uncertainty) -> None:
    """Draw the Sobol indices to two decimals, which is all that a sample supports."""
    ranked = sorted(varied.total, key=lambda name: -round(varied.total[name], 2))
    names, rest = ranked[:MOST_SOBOL_ROWS], ranked[MOST_SOBOL_ROWS:]
    kinds = [
        ("in all", varied.total, varied.total_interval, "o"),
        ("alone", varied.first_order, varied.first_order_interval, "s"),
    ]
    for number, (label, indices, intervals, marker) in enumerate(kinds):
        rows, colour = np.arange(len(names)) - 0.17 + 0.34 * number, COLOURS[number]
        lows, highs = np.round([intervals[name] for name in names], 2).T
        axes.hlines(rows, lows, highs, color=colour, linewidth=1.2)
        sizes = np.round([indices[name] for name in names], 2)
        axes.plot(sizes, rows, marker, color=colour, markersize=3.5, label=label)
    axes.axvline(0, color="black", linestyle="-", linewidth=0.5, zorder=0)
    axes.set_yticks(range(len(names)), [math_name(name) for name in names], size=10)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.set_title(f"What decides the final {math_name(varied.state)}")

    lines = ["Sobol index, with its 95% interval"]
    if rest:
        largest = max(varied.total[name] for name in rest)
        lines.append(f"{len(rest)} more, each at most {largest:.2f} in all")
    fixed = [plain_name(name) for name in varied.held]
    if fixed:
        lines.append(textwrap.fill(f"Held at 0: {', '.join(fixed)}", 40))
    axes.set_xlabel("\n".join(lines))

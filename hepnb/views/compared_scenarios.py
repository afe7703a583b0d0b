"""Several scenarios side by side, as a figure and a table."""

import textwrap
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hepnb.analysis.incidence import incidence_of
from hepnb.analysis.outcomes import Outcome, outcome_of
from hepnb.dynamics.simulation import SimulationWarning, read_times
from hepnb.modelling.errors import InputError, SolveError, quote
from hepnb.modelling.scenario import Scenario
from hepnb.views.infection_counts import PEOPLE, is_in_shares, what_is_counted
from hepnb.views.markdown import literal, paragraphs, say, table
from hepnb.views.typesetting import math_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each curve has this many points, so that the jump that a campaign makes is drawn as a jump.
POINTS_PER_CURVE = 2001
# The table has rows for at most this many states. A larger model shows its largest infected ones.
MOST_STATES_IN_TABLE = 12
CAPTION = (
    "The infected states, and the total of new infections up to each time. These are a model's "
    "numbers, not a forecast."
)


class Outcomes(Mapping[str, Outcome]):
    """What `compare` returns: each scenario's outcome, by its label.

    It displays as a figure and a table in Jupyter, and prints as a table. For a model in shares,
    both give the infections per 100,000 people. The mapping keeps the model's own unit.

    Examples
    --------
    >>> import hepnb
    >>> base = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> list(hepnb.compare({"as now": base})["as now"])
    ['infections', 'averted', 'r0', 'r0_before', 'peak', 'final', 'infections_by']
    """

    def __init__(self, outcomes: dict[str, Outcome]) -> None:
        self._outcomes, self._first = outcomes, next(iter(outcomes.values()))
        scenarios = [outcome.run.scenario for outcome in outcomes.values()]
        self._in_shares = all(is_in_shares(each, incidence_of(each.model)) for each in scenarios)
        self._scale, self._unit = (PEOPLE, f", per {PEOPLE:,}") if self._in_shares else (1, "")

    def __getitem__(self, label: str) -> Outcome:
        return self._outcomes[label]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    def figure(self) -> "Figure":
        """Draw the infected, and the new infections so far, with a curve for each scenario.

        Returns
        -------
        matplotlib.figure.Figure
            The figure that Jupyter shows.

        Examples
        --------
        >>> import hepnb
        >>> base = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
        >>> len(hepnb.compare({"as now": base}).figure().axes)
        2
        """
        # A script that only prints need not wait for Matplotlib.
        from hepnb.views.figure_style import axis_label, panels, plain_label

        first = self._first.run.scenario
        figure, (left, right) = panels(1, 2)
        for label, outcome in self.items():
            run = outcome.run
            left.plot(run.t, sum(run[name] for name in _infected(run.scenario)))
            right.plot(
                run.t,
                self._scale * np.array(outcome.cumulative),
                label=plain_label(str(label)),
            )
        names = _infected(first)
        title = " + ".join(names)
        if incidence_of(first.model).infected:
            title = f"Infected: {title}" if len(names) < 7 else "Infected"
        left.set_title(plain_label(title))
        right.set_title(f"New infections so far{self._unit}")
        for axes in (left, right):
            axes.set(xlabel=axis_label(first.model, "t"), xlim=(0, first.t_end))
            axes.set_ylim(bottom=min(0, axes.dataLim.y0))
        labels = [line.get_label() for line in right.lines]
        figure.legend(right.lines, labels, loc="outside upper center", ncols=min(len(self), 3))
        return figure

    def _what_is_counted(self) -> list[str]:
        """Say what was counted, and what is in doubt. Scenarios of one model say it once."""
        texts = []
        for outcome in self.values():
            model = outcome.run.scenario.model
            incidence = incidence_of(model)
            texts += [what_is_counted(model, incidence, self._in_shares), *incidence.doubts]
        return list(dict.fromkeys(texts))

    def _rows(self, as_markdown: bool = False) -> list[list[str]]:
        """Make the table, with a column for each scenario. Markdown shows only infected states."""
        escape, typeset = (literal, math_name) if as_markdown else (str, str)
        outcomes, first = list(self.values()), self._first
        rows = [[f"Up to t = {first.run.t[-1]:g}", *[escape(str(label)) for label in self]]]
        rows.append([f"new infections{self._unit}", *[self._count(o.infections) for o in outcomes]])
        for route in dict.fromkeys(route for o in outcomes for route in o.infections_by):
            counts = [self._count(o.infections_by.get(route, 0)) for o in outcomes]
            rows.append([f"of these, {escape(route)}", *counts])
        rows.append(["averted", "–", *map(self._averted, outcomes[1:])])
        rows.append(["R₀ at the start", *[_number(o.r0_before) for o in outcomes]])
        rows.append(["R₀ at the end", *[_number(o.r0) for o in outcomes]])
        names = list(first.peak)
        if as_markdown or len(names) > MOST_STATES_IN_TABLE:
            names = _infected(first.run.scenario)
        if len(names) > MOST_STATES_IN_TABLE:
            names.sort(key=lambda name: -first.peak[name])
        for key in ("peak", "final"):
            for name in names[:MOST_STATES_IN_TABLE]:
                sizes = [_number(o[key].get(name)) for o in outcomes]
                rows.append([f"{key} {typeset(name)}", *sizes])
        return rows

    def _count(self, infections: float | None) -> str:
        return _number(infections and self._scale * infections)

    def _averted(self, outcome: Outcome) -> str:
        """Write the share and the number, to no more digits than the solver has computed."""
        if not self._first.infections or outcome.averted is None:
            return self._count(outcome.averted)
        share = round(outcome.averted / self._first.infections, 8)
        return f"{share:.1%} ({self._count(outcome.averted)})" if share else "0"

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = []
        for head, *cells in rows:
            padded = [cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True)]
            lines.append("   ".join([head.ljust(widths[0]), *padded]))
        notes = [textwrap.fill(text, 80) for text in self._what_is_counted()]
        return "\n".join([*lines, "", *notes])

    def _ipython_display_(self, **_: Any) -> None:
        from hepnb.views.notebook_output import publish

        publish(self.figure(), CAPTION)
        header, *rows = self._rows(as_markdown=True)
        text = paragraphs(table(header, rows), *map(literal, self._what_is_counted()))
        say(text, {"text/plain": repr(self)})


def compare(scenarios: Mapping[str, Scenario]) -> Outcomes:
    """Run several scenarios, and count the infections that each averts beside the first.

    Parameters
    ----------
    scenarios : mapping
        Scenarios by label, all with the same ``t_end``. The first is the baseline.

    Returns
    -------
    Outcomes
        A mapping from each label to that scenario's outcome, which displays as a figure and a
        table. An outcome has these keys.

        ``"infections"``
            The people who become infected from 0 to ``t_end``, in the population of the first
            infected state. People whom an intervention moves do not count.
        ``"infections_by"``
            The same by route, such as "by contact" and "at birth". ``incidence`` in the model file
            sets the routes. Without it, a `SimulationWarning` names any term that is in doubt.
        ``"averted"``
            The first scenario's infections less these.
        ``"r0"``, ``"r0_before"``
            R₀ at the values in force at the end, and at the start. None where it is undefined.
        ``"peak"``, ``"final"``
            Each state's largest size and its last, by name.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.load_model("notebooks/models/asriyah2024.yaml")
    >>> base = hepnb.load_scenario(model).replace(initial="endemic", t_end=120)
    >>> faster = base.replace(interventions=[{"at": 12, "values": {"omega": "2*omega"}}])
    >>> outcomes = hepnb.compare({"as now": base, "faster recovery": faster})
    >>> outcomes["faster recovery"]["averted"] > 0
    True
    """
    if not isinstance(scenarios, Mapping) or not scenarios:
        raise InputError('compare: give scenarios by label, as in {"as now": base, "new": other}.')
    outcomes: dict[str, Outcome] = {}
    for label, scenario in scenarios.items():
        if not isinstance(scenario, Scenario):
            raise InputError(
                f"compare: {quote(label)} is no scenario. Make one with load_scenario."
            )
        first = next(iter(outcomes.values()), None)
        try:
            outcomes[label] = _outcome_beside(scenario, first)
        except (InputError, SolveError) as error:
            raise type(error)(f"compare, {quote(label)}: {error}") from None
        for sentence in outcomes[label].run.warnings:
            warnings.warn(f"In {quote(label)}, {sentence}", SimulationWarning, stacklevel=2)
    for model in dict.fromkeys(scenario.model for scenario in scenarios.values()):
        for doubt in incidence_of(model).doubts:
            warnings.warn(doubt, SimulationWarning, stacklevel=2)
    return Outcomes(outcomes)


def _outcome_beside(scenario: Scenario, first: Outcome | None) -> Outcome:
    stop = read_times(scenario, None)[-1]
    if first is not None and stop != first.run.t[-1]:
        raise InputError(
            f"it ends at t = {stop:g} and the first scenario at {first.run.t[-1]:g}, so their "
            "counts cannot be compared. Give both the same t_end."
        )
    outcome = outcome_of(scenario, times=np.linspace(0, stop, POINTS_PER_CURVE))
    if outcome.infections is None:
        raise InputError(
            "the equations show no new infections to count. Give the model 'infected', or "
            "their rate under 'incidence'."
        )
    return replace(outcome, baseline=first)


def _infected(scenario: Scenario) -> list[str]:
    """List the infected states of the counted population. Two populations are never added."""
    model = scenario.model
    return [state.name for state in incidence_of(model).infected or model.states[:1]]


def _number(value: float | None) -> str:
    if value is None:
        return "undefined"
    if 1e4 <= abs(value) < 1e12:
        # In Indonesian a comma marks the decimals, so a space separates the thousands.
        return f"{value:,.0f}".replace(",", "\N{NO-BREAK SPACE}")
    return f"{value:.4g}"

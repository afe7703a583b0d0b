"""Which parameters a reader is offered first, and over what range. Plain data, no widgets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import critical_value, elasticities
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, SolveError, one_of
from hepnb.modelling.names import plain_name
from hepnb.modelling.scenario import Scenario
from hepnb.modelling.shares import find_shares
from hepnb.views.infection_counts import SHARE

FIRST = 4  # sliders that fit beside the picture on a laptop's screen
MOST_MARKED = 30  # parameters; with more, finding R₀ = 1 for every one delays the opening
FURTHEST_THRESHOLD = 25  # times the value; a slider stretched further is too coarse to use

# No policy sets births or deaths, however strongly R₀ depends on them.
BACKGROUND = re.compile(
    r"birth rate|births|death|mortal|recruit|population|lahir|mati|^(mu|Lambda|N)(_\w+)?$", re.I
)
POLICY = re.compile(r"vaccin|vaksin|immuni[sz]|imunis|treat|obat|isolat|isolas|quarant", re.I)


@dataclass(frozen=True)
class Slider:
    """One parameter, as a reader meets it."""

    name: str
    symbol: str  # the name as it is printed: γ₂
    words: str  # its meaning; empty if the model gives none
    unit: str
    low: float
    high: float
    is_share: bool  # then it cannot pass 1
    value: float  # the scenario's own
    critical: float | None  # where R₀ = 1 if this alone changes, should that lie in the range
    first: bool  # the others are folded away


def sliders_for(scenario: Scenario, chosen: Sequence[str] | str | None) -> tuple[Slider, ...]:
    """A slider for every parameter. The chosen ones come first, or else those that matter most."""
    names = list(scenario.values)
    first = _by_importance(scenario)[:FIRST] if chosen is None else _read_names(chosen, names)
    ordered = first + [name for name in names if name not in first]
    shares = find_shares(scenario)
    return tuple(_slider(scenario, name, name in first, name in shares) for name in ordered)


def _read_names(chosen: Sequence[str] | str, known: list[str]) -> list[str]:
    if isinstance(chosen, str):
        chosen = chosen.replace(",", " ").split()
    try:
        names = [one_of(known, "parameter")(read_name(str(name))) for name in chosen]
    except InputError as error:
        raise InputError(f"sliders: {error}") from None
    except TypeError:
        raise InputError("sliders: give a list of parameter names, such as ['beta'].") from None
    return list(dict.fromkeys(names))


def _by_importance(scenario: Scenario) -> list[str]:
    """Policies, then the rest, then births and deaths; within each, by the pull on R₀."""
    r0 = long_run_of(scenario).r0
    pull = elasticities(r0) if r0 else {}

    def rank(name: str) -> tuple[bool, bool, float]:
        words = scenario.model.label(name).meaning or name
        strength = round(abs(pull.get(name, 0.0)), 5)  # so that ties keep the file's order
        return bool(BACKGROUND.search(words)), not POLICY.search(words), -strength

    return sorted(scenario.values, key=rank)


def _slider(scenario: Scenario, name: str, first: bool, is_share: bool) -> Slider:
    label, value = scenario.model.label(name), scenario.values[name]
    low, high = scenario.span(name)
    may_stretch = label.range is None
    if SHARE.search(label.meaning) and not label.unit and 0 <= value <= 1:
        is_share = may_stretch or high <= 1
    if may_stretch and is_share:
        high, may_stretch = 1.0, False

    critical = None
    if first or (may_stretch and len(scenario.values) <= MOST_MARKED):
        critical = critical_for(scenario, name)
    if critical and may_stretch and 0.8 * high < critical <= FURTHEST_THRESHOLD * value:
        high = float(f"{1.3 * critical:.2g}")
    if critical and may_stretch and value == 0:  # there is no other hint of its scale
        high = float(f"{2 * critical:.2g}")
    if critical is not None and not low <= critical <= high:
        critical = None

    symbol = plain_name(name)
    return Slider(
        name, symbol, label.meaning, label.unit, low, high, is_share, value, critical, first
    )


def critical_for(scenario: Scenario, name: str) -> float | None:
    """The value at which R₀ = 1, if there is one."""
    try:
        return critical_value(scenario, name, anywhere=scenario.model.label(name).range is None)
    except SolveError:  # there is no R₀
        return None

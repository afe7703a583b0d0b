"""Choose which parameters the explorer offers first, and the range of each slider."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import critical_value, elasticities
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, SolveError, one_of
from hepnb.modelling.names import plain_name
from hepnb.modelling.proportion_parameters import find_shares
from hepnb.modelling.scenario import Scenario
from hepnb.views.infection_counts import SHARE

# This many sliders are shown at first. More would not fit beside the picture on a laptop's screen.
FIRST_SLIDERS = 4

# In a model with more parameters, only the first sliders are extended to reach R₀ = 1. Finding that
# value for every parameter would delay the explorer's opening.
MOST_EXTENDED_SLIDERS = 30

# A slider is extended to at most this many times its value. A longer one is too coarse to use.
LONGEST_EXTENSION = 25

# No policy sets births or deaths, however strongly R₀ depends on them, so these come last.
DEMOGRAPHY = re.compile(
    r"birth rate|births|death|mortal|recruit|population|lahir|mati|^(mu|Lambda|N)(_\w+)?$", re.I
)
POLICY = re.compile(r"vaccin|vaksin|immuni[sz]|imunis|treat|obat|isolat|isolas|quarant", re.I)


@dataclass(frozen=True)
class Slider:
    """One parameter, with what its slider shows."""

    name: str
    symbol: str  # the name as it is printed: γ₂
    words: str  # its meaning; empty if the model gives none
    unit: str
    low: float
    high: float
    is_share: bool  # whether it is a share, which cannot pass 1
    value: float  # the scenario's own
    critical: float | None  # where R₀ = 1 if this alone changes, should that lie in the range
    first: bool  # whether it is shown at first; the others are in a collapsed section


def sliders_for(scenario: Scenario, chosen: Sequence[str] | str | None) -> tuple[Slider, ...]:
    """A slider for every parameter. The chosen ones come first, or else those that matter most."""
    names = list(scenario.values)
    first = (
        _by_importance(scenario)[:FIRST_SLIDERS] if chosen is None else _read_names(chosen, names)
    )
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
    """Policies, then the rest, then births and deaths; within each, by the elasticity of R₀."""
    r0 = long_run_of(scenario).r0
    elasticity = elasticities(r0) if r0 else {}

    def rank(name: str) -> tuple[bool, bool, float]:
        words = scenario.model.label(name).meaning or name
        strength = round(abs(elasticity.get(name, 0.0)), 5)  # Ties keep the file's order.
        return bool(DEMOGRAPHY.search(words)), not POLICY.search(words), -strength

    return sorted(scenario.values, key=rank)


def _slider(scenario: Scenario, name: str, first: bool, is_share: bool) -> Slider:
    label, value = scenario.model.label(name), scenario.values[name]
    low, high = scenario.span(name)
    may_extend = label.range is None
    if SHARE.search(label.meaning) and not label.unit and 0 <= value <= 1:
        is_share = may_extend or high <= 1
    if may_extend and is_share:
        high, may_extend = 1.0, False

    critical = None
    if first or (may_extend and len(scenario.values) <= MOST_EXTENDED_SLIDERS):
        critical = critical_for(scenario, name)
    # The slider is extended so that the mark of R₀ = 1 lies well inside it.
    if critical and may_extend and 0.8 * high < critical <= LONGEST_EXTENSION * value:
        high = float(f"{1.3 * critical:.2g}")
    if critical and may_extend and value == 0:  # There is no other hint of its scale.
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
    except SolveError:  # There is no R₀.
        return None

"""The explorer's answer in plain words. All of it is text, to be escaped where it is shown."""

import numpy as np

from hepnb.modelling.names import plain_name
from hepnb.views.counting import what_is_counted
from hepnb.views.explorer import timing
from hepnb.views.explorer.answer import OUT, Change, Course
from hepnb.views.explorer.question import Question
from hepnb.views.style import LONGEST_WORDS

NOISE = 1e-7  # of a total: a smaller difference is the solver's, and no effect
MOST_NAMED = 2  # changed values that a sentence can name and stay a sentence


def sentence(question: Question, unchanged: Course, changed: Course) -> tuple[str, str]:
    """The answer in two parts: the change, and then its effect."""
    until = moment(question, question.horizon)
    if not changed.change:
        facts = []
        if unchanged.r0 is not None:
            facts.append(f"R₀ is {unchanged.r0:.4g}")
        if unchanged.infections is not None:
            facts.append(f"there are {amount(unchanged.infections)} new infections by {until}")
        return "With nothing changed,", ", and ".join(facts or ["the two runs are the same"]) + "."
    cause = f"With {describe(question, changed.change, in_words=True)},"
    return cause, f"{r0_phrase(unchanged, changed)}, and {effect(question, unchanged, changed)}."


def describe(question: Question, change: Change, in_words: bool = False) -> str:
    """Such as "γ at 0.2 instead of 0.1 from month 12"."""
    parts = []
    if len(change.values) > MOST_NAMED:
        parts.append(f"{len(change.values)} values changed")
    else:
        for name, text in change.values.items():
            old, label = question.scenario.values[name], plain_name(name)
            words = question.scenario.model.label(name).meaning
            if in_words and 0 < len(words) <= LONGEST_WORDS:
                label += f" ({words})"
            parts.append(f"{label} at {text} instead of {old:.6g}")
    if campaign := change.campaign:
        source = plain_name(campaign.source)
        fate = "taken out" if campaign.target == OUT else f"moved to {plain_name(campaign.target)}"
        period = duration(question, campaign.every)
        parts.append(f"{campaign.percent:g}% of {source} {fate} every {period}")
    when = moment(question, change.at) if change.at else "the start"
    return f"{' and '.join(parts)} from {when}"


def brief(question: Question, unchanged: Course, changed: Course) -> str:
    """The answer in a line, for a pinned run."""
    facts = []
    if changed.r0 is not None:
        facts.append(f"R₀ = {changed.r0:.4g}")
    if unchanged.infections is not None and changed.infections is not None:
        averted = unchanged.infections - changed.infections
        facts.append(f"{amount(abs(averted))} {'averted' if averted >= 0 else 'added'}")
    return "; ".join([describe(question, changed.change), *facts])


def r0_phrase(unchanged: Course, changed: Course) -> str:
    before, after = ("undefined" if c.r0 is None else f"{c.r0:.4g}" for c in (unchanged, changed))
    if before == after == "undefined":
        return "R₀ is undefined"
    phrase = f"R₀ stays at {before}" if before == after else f"R₀ goes from {before} to {after}"
    return f"{phrase} (it does not count a campaign)" if changed.change.campaign else phrase


def effect(question: Question, unchanged: Course, changed: Course) -> str:
    """Infections averted, or where they cannot be counted, how far the curves part."""
    until = moment(question, question.horizon)
    if unchanged.infections is None or changed.infections is None:
        return widest_gap(question, unchanged, changed)
    total, averted = unchanged.infections, unchanged.infections - changed.infections
    if total == averted == 0:
        return f"neither run has new infections by {until}"
    if abs(averted) <= NOISE * abs(total):
        return f"none of {amount(total)} new infections is averted by {until}"
    share = f" ({percent(abs(averted) / total)})" if total > 0 else ""
    if averted > 0:
        return f"{amount(averted)} of {amount(total)} new infections{share} are averted by {until}"
    return f"{amount(-averted)} new infections{share} are added to {amount(total)} by {until}"


def counted(question: Question, unchanged: Course, changed: Course) -> str:
    """What the count includes, and how much of it comes by each route if there are several."""
    sentences = [what_is_counted(question.scenario.model, question.incidence)]
    if len(changed.infections_by) > 1:
        for route, after in changed.infections_by.items():
            before = amount(unchanged.infections_by[route])
            instead = f" instead of {before}" if changed.change else ""
            sentences.append(f"Infections {route}: {amount(after)}{instead}.")
    return " ".join(sentences)


def widest_gap(question: Question, unchanged: Course, changed: Course) -> str:
    """When and in which drawn state the runs differ most, for that state's size."""
    old = np.array([unchanged.run[name] for name in question.states])
    new = np.array([changed.run[name] for name in question.states])
    sizes = np.maximum(abs(old), abs(new)).max(axis=1, keepdims=True)
    gaps = abs(new - old) / np.where(sizes > 0, sizes, 1)
    if gaps.max() <= NOISE:
        return "no curve moves"
    row, column = divmod(int(gaps.argmax()), gaps.shape[1])
    when = moment(question, float(f"{changed.run.t[column]:.3g}"))
    return (
        f"the widest gap is at {when}, where {plain_name(question.states[row])} is "
        f"{amount(new[row, column])} instead of {amount(old[row, column])}"
    )


def amount(number: float) -> str:
    """Three digits, without an exponent for any number of people."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if 1000 <= abs(rounded) < 1e12 else f"{rounded:.3g}"


def percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def time_word(question: Question) -> str:
    """What stands before a time: "month", or "t =" where the unit is not a known one."""
    return timing.calendar_unit(question.scenario.model) or "t ="


def moment(question: Question, time: float) -> str:
    return f"{time_word(question)} {time:g}"


def duration(question: Question, time: float) -> str:
    if time == timing.year_of(question.scenario.model):
        return "year"
    unit = timing.calendar_unit(question.scenario.model)
    if time == 1:
        return unit or "unit of time"
    return f"{time:g} {unit}s" if unit else f"{time:g} units of time"

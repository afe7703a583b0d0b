"""Look in the tables for why printed numbers do not follow: rounding, a misprint or an omission."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hepnb.audit import misprints, rounding
from hepnb.audit.case import Case
from hepnb.audit.comparison import Judgement
from hepnb.audit.omitted_terms import omitted_from_number
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.results_from_table import Explanation, Trials, as_equalities, label_in_words
from hepnb.modelling.errors import InputError
from hepnb.modelling.number import Number


@dataclass(frozen=True)
class Misprint:
    """A value in a table that was meant to be another. The base table has the empty `case`."""

    case: str
    parameter: str
    printed: str
    suggested: float


@dataclass(frozen=True)
class Findings:
    """The verdict on each printed result by its id, the misprints, and why each is believed."""

    judgements: dict[str, Judgement]
    misprints: list[Misprint]
    reasons: list[str]


def judge_all(cases: list[Case]) -> Findings:
    """A typo must fit every case that uses its value. Failing that, each table is tried alone."""
    findings = Findings({}, [], [])
    for case in cases:
        for result in case.results:
            findings.judgements[case.id_of(result)] = case.judgement(result)

    complete = [case for case in cases if not case.missing]
    _explain(complete, findings)
    for case in complete:
        if case.own_values and len(complete) > 1:
            _explain([case], findings, only_own_values=True)
    return findings


def _labels(case: Case) -> dict[str, str]:
    """A name for each value that is the same in all cases that share it, such as beta or low.beta.

    Cases share a value of the base table, unless they give one themselves.
    """
    labels = {}
    for name in case.scenario.values:
        labels[name] = f"{case.name}.{name}" if name in case.own_values else name
    return labels


def _numbers(case: Case) -> Iterator[tuple[str, PrintedResult]]:
    """The results that depend on the table, with their ids.

    Formulas do not, nor unverifiable results, nor numbers that something else accounts for.
    """
    for result in case.results:
        found = case.judgement(result)
        is_known_error = found.is_inherited or (found.verdict == "differs" and found.interpretation)
        is_accounted_for = found.is_variant or is_known_error or found.verdict == "unverifiable"
        if not (result.is_formula or result.is_general or is_accounted_for):
            yield case.id_of(result), result


def _explain(cases: list[Case], findings: Findings, only_own_values: bool = False) -> None:
    """Change the verdicts that an explanation accounts for, and add notes to the others."""
    judgements = findings.judgements
    verdicts = set()
    for case in cases:
        verdicts |= {judgements[name].verdict for name, _ in _numbers(case)}
    if "differs" not in verdicts:
        return
    table, predictions, ids, omitted = {}, [], [], []
    for case in cases:
        labels = _labels(case)
        for name, label in labels.items():
            table[label] = case.scenario.table[name]
            if only_own_values and label == name:  # A value without digits has no typos.
                table[label] = replace(table[label], digits=None)
        for name, result in _numbers(case):
            found = case.judgement(result)
            for prediction in result.predictions(case):
                printed, term = prediction.printed, ""
                if found.verdict == "differs":
                    term = omitted_from_number(printed, prediction.formula, case.scenario)
                elif found.interpretation and isinstance(result.printed, Number):
                    printed = found.interpretation.printed  # Its final zeros may be rounding.
                predictions.append(replace(prediction, printed=printed, labels=labels))
                ids.append(name)
                omitted.append(term)
    if not table or not predictions:
        return

    trials = Trials(table, predictions)
    unexplained = trials.wrong & ~np.array(omitted, bool)
    if unexplained.any():
        for explanation in filter(None, _explanations(trials)):
            explains_more = (trials.support(explanation.values).explained & unexplained).any()
            if explains_more and _apply(explanation, cases, table, findings):
                break
    if not only_own_values:
        for index in np.flatnonzero(trials.wrong).tolist():
            _add_notes(findings, ids[index], omitted[index], trials, index)


def _explanations(trials: Trials) -> Iterator[Explanation | None]:
    """Explanations in the order in which they are preferred. A later one is sought only if needed.

    Rounding of long values comes before a misprint, unless no further result confirms it.
    """
    yield rounding.as_fractions(trials)
    of_long_values = rounding.within_last_digits(trials, rounding.MANY_DIGITS)
    if of_long_values and of_long_values.is_confirmed:
        yield of_long_values
    diagnosis = misprints.search(trials)
    if values := diagnosis.corrections:
        reason = "" if diagnosis.is_rounding else diagnosis.reason
        yield Explanation(values, as_equalities(values), why_a_misprint=reason)
    of_short_values = rounding.within_last_digits(trials, rounding.FEW_DIGITS)
    if of_short_values and of_short_values.is_confirmed:
        yield of_short_values
    yield of_long_values


def _apply(
    explanation: Explanation, cases: list[Case], table: dict[str, Number], findings: Findings
) -> bool:
    """Change the verdicts, if the explanation corrects some result and spoils none.

    The searches use approximations, so everything is derived again at the changed values.
    """
    judgements, values, words = findings.judgements, explanation.values, explanation.words
    explained, still_wrong = {}, {}
    for case in cases:
        own = {name: values[label] for name, label in _labels(case).items() if label in values}
        try:
            changed = replace(case, scenario=case.scenario.with_numbers(own)) if own else case
        except InputError:  # These values make an initial state negative.
            return False
        for name, result in _numbers(case):
            before, after = judgements[name], changed.judgement(result)
            if before.verdict == "reproduced" != after.verdict:
                return False
            if before.verdict == "differs" and after.verdict == "reproduced":
                explained[name] = after.computed
            is_moved = after.computed not in (None, before.computed)
            if before.verdict == after.verdict == "differs" and is_moved:
                still_wrong[name] = after.computed

    names = " and ".join(map(label_in_words, values))
    for name, computed in explained.items():
        found = replace(judgements[name], verdict="corrected")
        if explanation.why_a_misprint:
            note, cause = f"With {words}, the result is {computed}.", f"a misprint in {names}"
        elif explanation.is_confirmed:
            note = f"With {words}, which the table may have rounded, the result is {computed}."
            cause = f"rounding of {names} in the table"
        else:
            note = f"It follows from values that the table may have rounded: {words}."
            cause = "the table gives too few digits"
            found = replace(found, verdict="unverifiable", evidence="none")
        judgements[name] = replace(found, note=note, cause=cause)
    if explained and explanation.why_a_misprint:
        findings.reasons.append(explanation.why_a_misprint)
        for label, value in values.items():
            owner, _, parameter = label.rpartition(".")
            findings.misprints.append(Misprint(owner, parameter, table[label].text, value))
        for name, computed in still_wrong.items():
            note = (
                f"With {words}, the result is {computed}, which also differs from the printed "
                "number."
            )
            judgements[name] = replace(judgements[name], note=note)
    return bool(explained)


def _add_notes(findings: Findings, name: str, omitted: str, trials: Trials, index: int) -> None:
    """Say what else is known of a number that does not follow from the table as it is printed."""
    found, notes = findings.judgements[name], []
    if found.verdict == "differs" and omitted:
        found = replace(found, cause=omitted)
        notes.append(f"The printed number is what follows if {omitted}.")
    if not findings.misprints:
        notes.append(_rounding_note(trials, index, found.verdict))
    if found.verdict == "differs" and not any(notes):
        diagnosis = misprints.search(trials)
        if diagnosis.possible and trials.support(diagnosis.possible).explained[index]:
            notes.append(diagnosis.reason)
    for note in notes:
        found = found.with_note(note)
    findings.judgements[name] = found


def _rounding_note(trials: Trials, index: int, verdict: str) -> str:
    """The range that the table's last digits allow, if rounding could give the printed number."""
    allowed = rounding.allowed_range(trials, index)
    if allowed is None:
        return ""
    if verdict == "differs":  # The other results may show that the table was used as printed.
        fit = rounding.within_last_digits(trials, rounding.FEW_DIGITS)
        if not fit or not trials.support(fit.values).explained[index]:
            return ""
    low, high = allowed
    note = (
        "The values in the table may be rounded, so the result could be any number from "
        f"{low:.7g} to {high:.7g}."
    )
    if verdict == "corrected":
        return note
    return f"{note} So rounding could be the cause, but no other result confirms that."

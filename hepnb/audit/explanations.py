"""Give every printed result its claim, and look in the tables for why some do not follow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from hepnb.audit import misprints, rounding
from hepnb.audit.case import Case, PrintedResult
from hepnb.audit.claims import Claim
from hepnb.audit.comparison import Judgement, agrees
from hepnb.audit.omitted_terms import omissions
from hepnb.audit.predictions import Columns, Prediction, Trials, as_equalities
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError
from hepnb.modelling.number import Number

CHANCE = 0.1  # A left-out term is named only if a wrong number would fit one less often than this.


@dataclass(frozen=True)
class Misprint:
    case: str  # empty for the model's own table
    parameter: str
    printed: str
    suggested: float


@dataclass(frozen=True)
class Explanation:
    """Changes to the tables, under the names that `_label` gives their values."""

    values: dict[str, float]
    words: str
    is_rounding: bool
    reason: str = ""  # why a misprint is believed
    is_confirmed: bool = True  # If not, the results are unverifiable rather than corrected.


@dataclass
class Verdicts:
    claims: dict[str, Claim]  # by id
    misprints: list[Misprint] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def judge(cases: list[Case]) -> Verdicts:
    """A typo must fit every case that uses its value. Failing that, each table is tried alone."""
    verdicts = Verdicts({})
    for case in cases:
        for result in case.results:
            verdicts.claims[case.id_of(result)] = _claim(case, result, case.judgement(result))

    numeric = [case for case in cases if not case.missing]
    _explain(numeric, verdicts)
    for case in numeric if len(numeric) > 1 else []:
        if case.own_values:
            _explain([case], verdicts, only=case.own_values)
    return verdicts


def _claim(case: Case, result: PrintedResult, judgement: Judgement) -> Claim:
    name = case.id_of(result)
    cause = ""
    if judgement.verdict != "reproduced":
        cause = judgement.cause or case.cause_of(result)
    return Claim(
        id=name,
        where=f"printed.cases.{name}" if case.name else f"printed.{name}",
        statement=result.statement,
        printed=result.text,
        computed=judgement.computed,
        verdict=judgement.verdict,
        evidence=judgement.evidence,
        note=judgement.note,
        cause=cause,
    )


def _label(case: Case, parameter: str) -> str:
    """Cases share a value of the model's own table, unless they give one themselves."""
    return f"{case.name}.{parameter}" if parameter in case.own_values else parameter


def _depends_on_table(case: Case, result: PrintedResult) -> bool:
    """Not a formula, an unverifiable result, or a number that something else accounts for."""
    judgement = case.judgement(result)
    is_accounted_for = judgement.is_variant or (
        judgement.verdict == "differs" and judgement.interpretation
    )
    return not (result.is_formula or is_accounted_for or judgement.verdict == "unverifiable")


def _explain(cases: list[Case], verdicts: Verdicts, only: frozenset[str] | None = None) -> None:
    """Change the claims that an explanation accounts for, and add what is known of the others."""
    numbers = []
    for case in cases:
        numbers += [(case, result) for result in case.results if _depends_on_table(case, result)]
    if all(verdicts.claims[case.id_of(result)].verdict != "differs" for case, result in numbers):
        return
    predictions, owners, omitted = [], [], []
    for case, result in numbers:
        for prediction in result.predictions(case):
            predictions.append(_relabelled(case, result, prediction))
            owners.append(case.id_of(result))
            is_wrong = case.judgement(result).verdict == "differs"
            omitted.append(_left_out_term(case, prediction) if is_wrong else "")
    table = _joint_table(cases, only)
    if not table or not predictions:
        return
    trials = Trials(table, predictions)

    diagnoses: list[misprints.Diagnosis] = []
    is_open = trials.wrong & ~np.array(omitted, bool)
    for explanation in _explanations(trials, diagnoses) if is_open.any() else []:
        explains_more = (trials.support(explanation.values).explained & is_open).any()
        if explains_more and _apply(explanation, cases, verdicts):
            break

    for i in np.flatnonzero(trials.wrong).tolist() if only is None else []:
        claim, notes = verdicts.claims[owners[i]], []
        if claim.verdict == "differs" and omitted[i]:
            claim = replace(claim, cause=omitted[i])
            notes.append(f"The printed number is what follows if {omitted[i]}.")
        if not verdicts.misprints:
            notes.append(_rounding_note(trials, i, claim.verdict))
        for diagnosis in diagnoses if claim.verdict == "differs" and not any(notes) else []:
            if diagnosis.possible and trials.support(diagnosis.possible).explained[i]:
                notes.append(diagnosis.reason)
        new = [note for note in notes if note not in claim.note]
        verdicts.claims[claim.id] = replace(claim, note=" ".join([claim.note, *new]).strip())


def _left_out_term(case: Case, prediction: Prediction) -> str:
    """Words for a term without which the printed number follows, or nothing."""
    printed, scenario = prediction.printed, case.scenario
    tried = [] if prediction.formula is None else list(omissions(prediction.formula))
    if not tried:
        return ""
    formulas = [prediction.formula, *(each.formula for each in tried)]
    whole, *values = evaluate(scenario.model, formulas, scenario.values)
    if len(tried) * printed.step > CHANCE * 2 * abs(whole - float(printed)):
        return ""
    fitting = [each for each, value in zip(tried, values, strict=True) if agrees(printed, value)]
    return fitting[0].words if fitting else ""


def _rounding_note(trials: Trials, index: int, verdict: str) -> str:
    """The range that the table's last digits allow, if rounding could give the printed number."""
    allowed = rounding.allowed_range(trials, index)
    if allowed is None:
        return ""
    if verdict == "differs":  # the other results may show that the table was used as printed
        fit = rounding.within_last_digits(trials, rounding.SHORT)
        if not fit or not trials.support(fit.values).explained[index]:
            return ""
    note = (
        f"The last digits of the table allow any number from {allowed[0]:.7g} to {allowed[1]:.7g}."
    )
    if verdict == "corrected":
        return note
    return f"{note} So rounding could be the cause, but no other result confirms that."


def _joint_table(cases: list[Case], only: frozenset[str] | None) -> dict[str, Number]:
    """Every value by its label. One outside `only` loses its digits, and so has no typos."""
    table = {}
    for case in cases:
        for name in case.scenario.values:
            number = case.scenario.table[name]
            if only is not None and name not in only:
                number = replace(number, digits=None)
            table[_label(case, name)] = number
    return table


def _relabelled(case: Case, result: PrintedResult, prediction: Prediction) -> Prediction:
    """In the labels of the joint table, and with the digits by which it was judged."""

    def own_columns(columns: Columns) -> Columns:
        return {name: columns[_label(case, name)] for name in case.scenario.values}

    interpretation = case.judgement(result).interpretation
    if interpretation and isinstance(interpretation.printed, Number):
        prediction = replace(prediction, printed=interpretation.printed)
    return replace(prediction, at=lambda columns: prediction.at(own_columns(columns)))


def _explanations(trials: Trials, diagnoses: list[misprints.Diagnosis]) -> Iterator[Explanation]:
    """From the most innocent and best confirmed to the least. The search for typos is recorded."""
    if found := rounding.as_fractions(trials):
        yield Explanation(found.values, found.words, True)
    long = rounding.within_last_digits(trials, rounding.LONG)
    if long and long.is_confirmed:
        yield Explanation(long.values, long.words, True)
    diagnoses.append(diagnosis := misprints.search(trials))
    if fixes := diagnosis.corrections:
        yield Explanation(fixes, as_equalities(fixes), diagnosis.is_rounding, diagnosis.reason)
    short = rounding.within_last_digits(trials, rounding.SHORT)
    if short and short.is_confirmed:
        yield Explanation(short.values, short.words, True)
    if long:
        yield Explanation(long.values, long.words, True, is_confirmed=False)


def _apply(explanation: Explanation, cases: list[Case], verdicts: Verdicts) -> bool:
    """The searches take short cuts, so derive everything again before any claim changes."""
    explained, strays = {}, {}
    for case in cases:
        try:
            after = _changed(case, explanation.values)
        except InputError:  # these values make an initial state negative
            return False
        for result in case.results:
            if not _depends_on_table(case, result):
                continue
            was, now = verdicts.claims[case.id_of(result)].verdict, after.judgement(result)
            if was == "differs" and now.verdict == "reproduced":
                explained[case.id_of(result)] = now.computed
            elif was == now.verdict == "differs" and now.computed is not None:
                strays[case.id_of(result)] = now.computed
            elif was == "reproduced" and now.verdict != "reproduced":
                return False

    names = " and ".join(explanation.values)
    for name, computed in explained.items():
        claim = replace(verdicts.claims[name], verdict="corrected")
        if not explanation.is_confirmed:
            note = f"It follows from values that the table may have rounded: {explanation.words}."
            cause = "the table gives too few digits"
            claim = replace(claim, verdict="unverifiable", evidence="none")
        elif explanation.is_rounding:
            note = f"With {explanation.words}, which the table may have rounded, it is {computed}."
            cause = f"rounding of {names} in the table"
        else:
            note, cause = f"With {explanation.words} it is {computed}.", f"a misprint in {names}"
        verdicts.claims[name] = replace(claim, note=note, cause=cause)
    if explained and not explanation.is_rounding:
        verdicts.misprints += _misprints(explanation.values, cases)
        verdicts.remarks.append(explanation.reason)
        for name, computed in strays.items():
            if computed != verdicts.claims[name].computed:
                note = f"With {explanation.words} it is {computed}, which does not fit either."
                verdicts.claims[name] = replace(verdicts.claims[name], note=note)
    return bool(explained)


def _changed(case: Case, values: Mapping[str, float]) -> Case:
    own = {}
    for name in case.scenario.values:
        if _label(case, name) in values:
            own[name] = values[_label(case, name)]
    return replace(case, scenario=case.scenario.with_numbers(own)) if own else case


def _misprints(values: Mapping[str, float], cases: list[Case]) -> list[Misprint]:
    found = {}
    for case in cases:
        for name, number in case.scenario.table.items():
            label = _label(case, name)
            if label in values:
                owner = "" if label == name else case.name
                found[label] = Misprint(owner, name, number.text, values[label])
    return [found[label] for label in values]

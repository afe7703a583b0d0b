"""Find the parameters that are shares, such as a vaccine's efficacy, and so cannot pass 1."""

import sympy as sp

from hepnb.modelling.scenario import Scenario


def find_shares(scenario: Scenario) -> set[str]:
    """The parameters p that appear as 1 − p in an equation, the start or an intervention.

    It may be written through definitions, or multiplied out as in beta*I - p*beta*I. A parameter
    is no share if its value, or the range that the model file declares for it, goes outside 0 to 1.
    The scenario need not have values.
    """
    model = scenario.model
    formulas = [*model.rates.values(), *scenario.start.values()]
    for step in scenario.interventions:
        formulas += [*step.values.values(), *step.states.values()]

    candidates = set()
    for total in sp.Tuple(*formulas).atoms(sp.Add):
        terms = set(_terms(total))
        for term in terms:
            for factor in set(term.args).intersection(model.parameters):
                # The term with p must be the negative one: the r in r*x - x is seldom a share.
                if term.could_extract_minus_sign() and -term / factor in terms:
                    candidates.add(factor)

    shares = set()
    for parameter in candidates:
        numbers = [scenario.exact.get(parameter, 0), *(model.label(parameter).range or ())]
        if all(0 <= number <= 1 for number in numbers):
            shares.add(parameter.name)
    return shares


def _terms(formula: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum. A product of several brackets stays whole, since it could be huge."""
    terms = []
    for term in sp.Add.make_args(formula):
        brackets = [factor for factor in sp.Mul.make_args(term) if factor.is_Add]
        if len(brackets) == 1:
            terms += [term / brackets[0] * inner for inner in _terms(brackets[0])]
        else:
            terms.append(term)
    return terms

"""A model's rates, made ready for the solver."""

from functools import lru_cache

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import CompiledFormulas, formulas_of
from hepnb.dynamics.switches import Switches
from hepnb.dynamics.troughs import keeping_digits
from hepnb.modelling.model import Model


class Equations:
    """The rates of the states, followed by those of any tallies: integrals that feed nothing."""

    def __init__(self, model: Model, tallies: tuple[sp.Expr, ...]) -> None:
        written, tallies = tuple(model.rates.values()), tuple(map(model.spell_out, tallies))
        self.model, self.switches = model, Switches(model, (*written, *tallies))
        self.variables = (*model.states, *[sp.Dummy() for _ in tallies])
        rates = tuple(keeping_digits(self.switches.held(rate)) for rate in (*written, *tallies))
        self.rates = formulas_of(model, written)  # which the analysis may have compiled already
        if rates != written:
            self.rates = CompiledFormulas(rates, self.variables, self.switches.parameters)
        feeding = _feeding_states(model)
        self.feeds = np.array([[variable in feeding] for variable in self.variables])


equations_of = lru_cache(maxsize=16)(Equations)


def _feeding_states(model: Model) -> set[sp.Symbol]:
    """The states that make something grow. The depth of a trough matters for these alone."""
    symbols_in = lru_cache(maxsize=None)(lambda factor: factor.free_symbols)
    found = set()
    for state, rate in model.rates.items():
        for term in sp.Add.make_args(rate):
            used = set()
            for factor in sp.Mul.make_args(term):
                if not (factor.is_Pow and factor.exp.is_negative):
                    used |= symbols_in(factor)
            is_own_loss = term.as_coeff_Mul()[0].is_negative
            found |= used - {state} if is_own_loss else used
    return found

"""One model has one R₀ and one rate of new infections, however its equations are written."""

import random

import numpy as np
import pytest
import sympy as sp
from pytest import approx

import hepnb
from hepnb.analysis.incidence import incidence_of
from hepnb.analysis.long_run import LongRun
from hepnb.modelling.formulas import write_formula

S, R, V, N = sp.symbols("S R V N")
FORMS = {
    "as built": lambda rate, states: rate,
    "expanded": lambda rate, states: sp.expand(rate),
    "merged": lambda rate, states: sp.collect(sp.expand(rate), states),
    "one fraction": lambda rate, states: sp.factor_terms(sp.together(rate)),
    "one fraction, expanded": lambda rate, states: (
        sp.expand(sp.numer(sp.together(rate))) / sp.denom(sp.together(rate))
    ),
}


class RandomModel:
    """Stages of infection with births and waning, and by chance each of some usual extras."""

    def __init__(self, draw):
        self.draw, self.values = draw, {"N": 1000}
        self.stages = sp.symbols(f"I:{draw.randint(1, 3)}", seq=True)
        first, last = self.stages[0], self.stages[-1]
        mu, waning = self.rate("mu"), self.rate("w")
        vaccination, leak, to_last, vertical, saturation = (
            self.rate(name) if draw.random() < 0.4 else 0 for name in ["phi", "s", "p", "q", "a"]
        )
        infectious = [self.rate(f"b{k}") if k == 0 or draw.random() < 0.6 else 0 for k in range(3)]
        onward = [self.rate(f"g{k}") for k in range(len(self.stages))]
        contacts = sum(b * stage for b, stage in zip(infectious, self.stages, strict=False))
        force = contacts / N / (1 + saturation * last / N)
        self.new, self.born_infected = force * (S + leak * V), vertical * mu * last

        rates = {S: mu * N - force * S - (mu + vaccination) * S + waning * R - vertical * mu * last}
        for k, stage in enumerate(self.stages):
            inflow = onward[k - 1] * self.stages[k - 1] if k else self.new - to_last * self.new
            rates[stage] = inflow - (onward[k] + mu) * stage
        rates[last] += to_last * self.new
        rates[first] += vertical * mu * last
        rates[R] = onward[-1] * last - (waning + mu) * R
        rates[V] = vaccination * S - leak * force * V - mu * V
        self.rates = rates

        # The closed form: where cases enter, how long they stay in each stage, how they infect.
        number = np.vectorize(lambda x: float(sp.sympify(x).subs(self.values)))
        size = len(self.stages)
        leaving = np.diag(number(onward) + number(mu)) - np.diag(number(onward)[:-1], -1)
        leaving[0, -1] -= number(vertical * mu)
        entry = number(1 - to_last) * np.eye(size)[0] + number(to_last) * np.eye(size)[-1]
        unprotected = number((mu + leak * vaccination) / (mu + vaccination))
        self.r0 = unprotected * number(infectious[:size]) @ np.linalg.solve(leaving, entry)

    def rate(self, name):
        self.values[name] = self.draw.randint(5, 95) / 100
        return sp.Symbol(name)

    def written(self, susceptible, whole, form):
        """The scenario, its true rate of new infections, and the whole population."""
        rates, definitions, total = dict(self.rates), {}, 1 if whole == "shares" else 1000
        swap = {N: 1} if whole == "shares" else {}
        if susceptible != "state":
            dropped = self.draw.choice([S, S, V]) if "phi" in self.values else S
            del rates[dropped]
            swap[dropped] = (N - sum(rates)).xreplace(swap)
        elif whole == "sum":
            swap[N] = sum(rates)
        named = {x: f for x, f in swap.items() if f != 1 and susceptible != "substituted"}
        definitions = {x.name: write_formula(formula) for x, formula in named.items()}
        inline = {x: formula for x, formula in swap.items() if x not in named}
        rates = {x: FORMS[form](rate.xreplace(inline), list(rates)) for x, rate in rates.items()}
        used = sp.Tuple(*rates.values(), *named.values()).free_symbols - set(named)
        model = hepnb.read_model(
            {
                "equations": {x.name: write_formula(rate) for x, rate in rates.items()},
                "definitions": definitions,
                "infected": [stage.name for stage in self.stages],
                "values": {k: v for k, v in self.values.items() if sp.Symbol(k) in used},
                "initial": {x.name: total if x == S else 0 for x in rates},
            }
        )
        return hepnb.load_scenario(model), self.new.xreplace(swap), total


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_random_models_in_random_spellings(seed):
    draw = random.Random(seed)
    model = RandomModel(draw)
    for susceptible in ("state", "definition", "substituted"):
        whole, form = draw.choice(["parameter", "shares", "sum"]), draw.choice(list(FORMS))
        scenario, new, total = model.written(susceptible, whole, form)
        r0, spelling = LongRun(scenario).r0, (susceptible, whole, form)
        assert r0 and r0.value == approx(model.r0) and not r0.ambiguous, spelling
        state = {x: total * draw.uniform(0.02, 0.15) for x in scenario.model.states}
        routes = incidence_of(scenario.model).routes
        assert set(routes) <= {"by contact", "at birth"}, spelling
        for route, rate in (("by contact", new), ("at birth", model.born_infected)):
            difference = sp.sympify(routes.get(route, 0) - rate)
            assert float(scenario.at(difference).subs(state)) == approx(0, abs=1e-9), spelling

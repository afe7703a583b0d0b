"""Exact tools: identities, sign proofs, Hurwitz determinants, elimination and its time limit."""

import numpy as np
import pytest
import sympy as sp
from conftest import SIR, published
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from hepnb import SolveError
from hepnb.analysis.algebra import tidy
from hepnb.analysis.deadline import within
from hepnb.analysis.elimination import solve
from hepnb.analysis.flows import find_flows
from hepnb.analysis.outlook import Outlook
from hepnb.analysis.signs import vanishes
from hepnb.analysis.tracking import Tracker
from hepnb.notebook import critical_value, hurwitz, positive, vary_inputs

a, b, x, y = sp.symbols("a b x y")
small = st.integers(-4, 4)


def test_identities():
    assert vanishes((a**2 - b**2) / (a - b) - a - b)
    assert not vanishes((a + b) ** 2 - a**2 - b**2)
    with pytest.raises(SolveError):
        vanishes(a / 3 - 0.333 * a)


def test_mixed_signs_prove_nothing_either_way():
    assert positive(1 / a - 1 / (a + b))
    assert not positive(1 / (a + b) - 1 / a) and not positive(a - a)
    with pytest.raises(SolveError):
        positive(a**2 - a + 1)


@given(st.lists(st.integers(-3, 30), min_size=1, max_size=5))
def test_hurwitz_agrees_with_the_roots(coefficients):
    largest = np.roots([1, *coefficients]).real.max()
    assume(abs(largest) > 1e-4)
    assert all(d > 0 for d in hurwitz(list(map(sp.Integer, coefficients)))) == (largest < 0)


@given(small, small, small, small)
def test_elimination_finds_planted_solutions_and_no_others(p, q, r, s):
    equations = [sp.expand((x + y - p) * (x + y - q)), sp.expand((x - y - r) * (x - y - s))]
    planted = {(sp.S(u + v) / 2, sp.S(u - v) / 2) for u in (p, q) for v in (r, s)}
    assert {(found[x], found[y]) for found in solve(equations, [x, y])} == planted


def test_elimination_where_no_equation_is_linear():
    """A circle meets an ellipse four times. The difference of their equations is xy = 1."""
    found = solve([x**2 + y**2 - 4, x**2 + x * y + y**2 - 5], [x, y])
    assert sorted(float(s[x]) for s in found) == approx(sorted(np.roots([1, 0, -4, 0, 1])))
    with pytest.raises(SolveError):
        solve([x**2 + y**2 - 4, x**2 - y**3], [x, y])


@given(small, small, small)
def test_tidy_keeps_the_value(p, q, r):
    formula = (a + p * b) / (a + b) + q * (a + b) * x / (r * x + a) - 1
    assert sp.cancel(tidy(formula) - formula) == 0


def test_work_that_never_ends_is_stopped():
    def forever():
        while True:
            pass

    assert within(0.1, forever) is None and within(5, lambda: 7) == 7


def test_flows_add_up_to_the_equations():
    scenario = published("muniroh2022")
    flows = find_flows(scenario, scenario.model.equations)
    for state, rate in scenario.model.equations.items():
        assert (
            sp.expand(
                sum(f.rate * ((f.target == state) - (f.source == state)) for f in flows) - rate
            )
            == 0
        )
    inner = {f"{f.source}>{f.target}" for f in flows if f.source and f.target}
    assert inner == {"S>E", "E>I", "I>C", "I>R", "C>L_C", "C>R", "L_C>R"}


@pytest.mark.parametrize(
    "values", [{"beta": 0.03}, {"beta": 0.4, "q": 0.9}, {"b": 5}, {"mu": 0}, {"eta": 0}]
)
def test_reused_formulas_agree_with_a_fresh_analysis(values):
    base = published("muniroh2022")
    changed = base.replace(values=values)
    quick, fresh = Tracker(base).at(changed), Outlook(changed)
    assert quick.r0 == (fresh.r0 and approx(fresh.r0.value))
    assert [(e.kind, e.stable, e.point) for e in quick.equilibria] == [
        (e.kind, e.stable, approx(e.point)) for e in fresh.equilibria
    ]


def test_a_conserved_total_follows_the_initial_state():
    base = published("your_model")
    assert (
        Tracker(base).at(base.replace(initial={"S": 1990})).equilibria[0].point[sp.Symbol("S")]
        == 2000
    )


def test_the_value_at_which_r0_is_one(load):
    assert critical_value(load(SIR), "beta") == approx(0.15 * 0.01 / 10)
    assert critical_value(published("muniroh2022"), "mu1") is None


def test_sobol_indices_of_a_sum(load):
    """For a + 2b with equal spreads, the shares of the variance are 1/5 and 4/5."""
    varied = vary_inputs(
        load("equations: {y: a + 2*b}\nvalues: {a: 1, b: 1}\ninitial: {y: 0}\nt_end: 1"), "y"
    )
    assert varied.total == approx({"a": 0.2, "b": 0.8}, abs=0.02)
    assert varied.runs.final["y"].mean() == approx(3, abs=0.01)

"""Flows, reused formulas and critical values."""

import math

import numpy as np
import pytest
import sympy as sp
from conftest import SIR, published
from pytest import approx
from small_models import scenario

from hepnb.analysis.flows import find_flows
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.reused_equilibria import Continuation
from hepnb.analysis.sensitivity import critical_value_in, elasticities
from hepnb.notebook import critical_value


def test_flows_add_up_to_the_equations():
    paper = published("muniroh2022")
    flows = find_flows(paper, paper.model.equations)
    for state, rate in paper.model.equations.items():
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
    quick, fresh = Continuation(base).at(changed), LongRun(changed)
    if fresh.r0:
        assert LongRun(base).r0.at(values) == approx(fresh.r0.value)
    assert [(e.kind, e.stable, e.point) for e in quick.equilibria] == [
        (e.kind, e.stable, approx(e.point)) for e in fresh.equilibria
    ]


def test_a_conserved_total_follows_the_initial_state(load):
    base = load(SIR.replace("S: Lambda -", "S: mu*(S + I + R) -").replace("  Lambda: 10\n", ""))
    assert (
        Continuation(base).at(base.replace(initial={"S": 1990})).equilibria[0].point[sp.Symbol("S")]
        == 2000
    )


def test_the_value_at_which_r0_is_one(load):
    assert critical_value(load(SIR), "beta") == approx(0.15 * 0.01 / 10)
    assert critical_value(published("muniroh2022"), "mu1") is None


def test_a_critical_value_beyond_the_range_and_at_other_values(load):
    base = load(SIR.replace("0.0003", "0.00001"))
    assert critical_value(base, "beta") is None
    assert critical_value(base, "beta", anywhere=True) == approx(0.00015)
    assert critical_value(base, "beta", others={"Lambda": 50}) == approx(0.00003)


def test_other_values_with_no_closed_form():
    """Births with an exponential have no formula for S. They balance at S = K log(a/m)."""
    equations = "S: a*S*exp(-S/K) - b*S*I - m*S; I: b*S*I - g*I"
    base = scenario(equations, "I", "a: 0.1, K: 100, m: 0.02, b: 0.001, g: 0.1")
    assert critical_value(base, "K") == approx(100 / math.log(5))
    assert elasticities(LongRun(base).r0)["a"] == approx(1 / math.log(5))
    changed, continuation = base.replace(values={"a": 0.2}), Continuation(base)
    assert LongRun(base).r0.at({"a": 0.2}) == approx(math.log(10))
    *_, point = (list(e.point.values()) for e in continuation.at(changed).equilibria)
    assert point == approx([100, (0.2 / math.e - 0.02) / 0.001])
    fading = base.replace(values={"b": 0.0001})
    below = Continuation(fading).at(changed).equilibria  # across the threshold, from below
    assert [e.kind for e in below if e.stable] == ["endemic"]


def test_a_loss_that_branches_into_shares_feeds_both(load):
    scenario = load(
        "equations: {S: -f*S, A: p*f*S - g*A, I: (1 - p)*f*S - g*I}\n"
        "definitions: {f: b*(A + I)}\nvalues: {p: 0.4, b: 1, g: 0.5}"
    )
    flows = find_flows(scenario, scenario.model.equations)
    assert {f"{f.source}>{f.target}" for f in flows} == {"S>A", "S>I", "A>None", "I>None"}


@pytest.mark.parametrize(
    ("births", "susceptible"), [("m*K", 100), ("5*m*S*exp(-S/K)", 100 * math.log(5))]
)
def test_r0_on_a_grid_of_values_with_and_without_a_formula(births, susceptible):
    equations = f"S: {births} - b*S*I - m*S; I: b*S*I - g*I"
    r0 = LongRun(scenario(equations, "I", "K: 100, m: 0.02, b: 0.001, g: 0.1")).r0
    assert (r0.formula is None) == ("exp" in births)
    b, g = np.array([[0.001], [0.002]]), np.array([0.1, 0.5, -1])
    found = r0.at({"b": b, "g": g, "K": 110})
    assert found[:, :2] == approx(1.1 * susceptible * b / g[:2])
    assert np.isnan(found[:, 2]).all()  # With g < 0 the infected grow without new infections.


def test_a_critical_value_at_another_disease_free_point():
    """The prey has the size m/a beside its predator, and the size K without it."""
    equations = "S: S*(1 - S/K) - a*S*Y - b*S*I; I: b*S*I - g*I; Y: a*S*Y - m*Y"
    base = scenario(equations, "I", "K: 10, a: 0.5, m: 1, b: 0.2, g: 1")
    usual = LongRun(base)
    without_predator = LongRun(base, usual.disease_free.moved_to({sp.Symbol("S"): 10.0}))
    assert critical_value_in(usual, "b") == approx(1 / 2)
    assert critical_value_in(without_predator, "b") == approx(1 / 10)


def test_elasticities_where_two_strains_have_the_same_r0():
    """R₀ follows b only upwards, so the central difference is half of the one-sided one."""
    equations = "S: L - (b*I + c*J + m)*S; I: b*S*I - g*I; J: c*S*J - g*J"
    r0 = LongRun(scenario(equations, "I, J", "L: 1, m: 0.1, b: 0.2, c: 0.2, g: 1")).r0
    assert elasticities(r0) == approx({"L": 1, "m": -1, "b": 0.5, "c": 0.5, "g": -1}, abs=1e-6)


def test_formulas_that_divide_by_zero_at_special_values_are_not_reused():
    """The formula for the endemic point is a quadratic's root, whose leading term has a - c."""
    equations = "I: 3*I*(1 - I) - I + (a - c)*I^3"
    base = scenario(equations, "I", "a: 1, c: 2")
    *_, found = Continuation(base).at(base.replace(values={"a": 2})).equilibria
    assert found.kind == "endemic" and list(found.point.values()) == approx([2 / 3])

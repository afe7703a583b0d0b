"""Sobol indices."""

import numpy as np
import pytest
from conftest import SIR
from pytest import approx
from scipy.integrate import solve_ivp

from hepnb import InputError
from hepnb.notebook import plot, vary_inputs


def test_sobol_indices_of_a_sum(load):
    """For a + 2b with equal spreads, the shares of the variance are 1/5 and 4/5."""
    varied = vary_inputs(
        load("equations: {y: a + 2*b}\nvalues: {a: 1, b: 1}\ninitial: {y: 0}\nt_end: 1"), "y"
    )
    assert varied.total == approx({"a": 0.2, "b": 0.8}, abs=0.02)
    assert varied.runs.final["y"].mean() == approx(3, abs=0.01)


def test_the_intervals_hold_the_true_indices_and_repeat(load):
    text = "equations: {y: a*b + c}\nvalues: {a: 1, b: 1, c: 0}\ninitial: {y: 0}\nt_end: 1"
    varied, again = (vary_inputs(load(text), "y", spread=1, samples=1024) for _ in range(2))
    for intervals, true in ((varied.first_order_interval, 3 / 7), (varied.total_interval, 4 / 7)):
        low, high = intervals["a"]
        assert low < true < high < low + 0.2
    assert varied.total_interval == again.total_interval and varied.held == ("c",)


def test_an_outcome_that_never_varies_depends_on_nothing(load):
    text = "equations: {y: a*(1 - y)}\nvalues: {a: 1}\ninitial: {y: 0}\nt_end: 100"
    assert vary_inputs(load(text), "y", samples=16).total == {"a": 0}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("I", 0.2, 100), "power of two"), (("i",), "Did you mean 'I'"), (("I", 0), "spread")],
)
def test_bad_arguments(load, arguments, cause):
    with pytest.raises(InputError, match=cause):
        vary_inputs(load(SIR), *arguments)


@pytest.mark.parametrize("population", [1e6, 270e6, 8e9])
def test_the_indices_do_not_depend_on_the_size_of_the_population(load, population):
    """While few are infected, S loses 10 β (exp(60 (β − γ)) − 1)/(β − γ) people by t = 60."""
    scenario = load(f"""
        equations: {{S: -beta*S*I/{population}, I: beta*S*I/{population} - gamma*I}}
        values: {{beta: 0.15, gamma: 0.1}}
        initial: {{S: {population}, I: 10}}
        t_end: 60
    """)
    beta, gamma = np.meshgrid(np.linspace(0.1201, 0.18, 600), np.linspace(0.08, 0.12, 600))
    lost = beta * np.expm1(60 * (beta - gamma)) / (beta - gamma)
    true = {"beta": lost.var(1).mean() / lost.var(), "gamma": lost.var(0).mean() / lost.var()}
    assert vary_inputs(scenario, "S", samples=1024).total == approx(true, abs=0.02)


def test_a_small_variation_on_top_of_a_large_move_is_seen(load):
    text = "equations: {y: 1e7 + a + 2*b - y}\nvalues: {a: 1, b: 1}\ninitial: {y: 0}\nt_end: 50"
    assert vary_inputs(load(text), "y").total == approx({"a": 0.2, "b": 0.8}, abs=0.02)


def test_a_share_stays_below_one_and_the_result_and_the_figure_say_so(load):
    """The variances of e and c are in the ratio of their squared widths, 0.24² to 0.38²."""
    text = "equations: {y: 1 - e + c}\nvalues: {e: 0.95, c: 0.95}\ninitial: {y: 0}\nt_end: 1"
    varied = vary_inputs(load(text), "y")
    assert varied.ranges == {"e": approx((0.76, 1)), "c": approx((0.76, 1.14))}
    assert varied.total["e"] == approx(0.24**2 / (0.24**2 + 0.38**2), abs=0.02)
    assert plot.uncertainty(varied).axes[0].get_title("left").endswith("\nwith e from 0.76 to 1")

    varied = vary_inputs(load(text + "\nsymbols: {e: {range: [0.9, 2]}}"), "y", samples=16)
    assert varied.ranges["e"] == approx((0.9, 1.14))


def test_the_efficacy_of_a_vaccine(load):
    """The true indices, 0.50 for e and 0.33 for beta, come from Gaussian quadrature."""
    scenario = load("""
        equations:
          S: -beta*S*I - v*S
          V: v*S - (1 - e)*beta*V*I
          I: beta*S*I + (1 - e)*beta*V*I - gamma*I
          R: gamma*I
        values: {beta: 0.3, v: 0.01, e: 0.95, gamma: 0.1}
        initial: {S: 0.49, V: 0.5, I: 0.01, R: 0}
        t_end: 300
    """)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    axes = (0.3 + 0.06 * nodes, 0.01 + 0.002 * nodes, 0.88 + 0.12 * nodes, 0.1 + 0.02 * nodes)
    beta, v, e, gamma = (grid.ravel() for grid in np.meshgrid(*axes, indexing="ij"))

    def rates(t, y):
        S, V, I = y.reshape(3, -1)
        cases, breakthroughs = beta * S * I, (1 - e) * beta * V * I
        return np.ravel([-cases - v * S, v * S - breakthroughs, cases + breakthroughs - gamma * I])

    start = np.repeat([0.49, 0.5, 0.01], len(beta))
    end = solve_ivp(rates, (0, 300), start, t_eval=[300], rtol=1e-7, atol=1e-10).y
    R = 1 - end.reshape(3, 8, 8, 8, 8).sum(axis=0)
    weight = np.einsum("i,j,k,l", weights, weights, weights, weights)

    def variance_along(axis):
        mean = np.average(R, axis, weight, keepdims=True)
        return np.average((R - mean) ** 2, weights=weight)

    total = vary_inputs(scenario, "R", samples=1024).total
    for name, axis in (("beta", 0), ("e", 2)):
        assert total[name] == approx(variance_along(axis) / variance_along(None), abs=0.01)

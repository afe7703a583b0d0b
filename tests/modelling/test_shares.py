"""Which parameters are shares."""

import pytest

from hepnb.modelling.proportion_parameters import find_shares


@pytest.mark.parametrize(
    ("rate", "shares"),
    [
        ("(1 - p)*b*x", "p"),
        ("-(1 - p)*b*x", "p"),
        ("b*x - p*b*x", "p"),
        ("2*(1 - p)*x", "p"),
        ("x*(b - b*p)/(1 + x)", "p"),
        ("b*(x + y) - p*b*y", "p"),
        ("rest*b*x", "p"),
        ("(1 - p - q)*b", "p q"),
        ("(1 - p)*(1 - q)*(b + x)", "p q"),
        ("b*x*(1 - x/K)", ""),
        ("b - p*x", ""),
        ("(1 + p)*b*x", ""),
        ("b*x - 2*p*b*x", ""),
        ("b*(r*(1 - x) - 1)*x", ""),
    ],
)
def test_a_share_is_found_however_it_is_written(load, rate, shares):
    scenario = load(f"equations:\n  x: {rate}\n  y: 0\ndefinitions: {{rest: x - u*x, u: p}}")
    assert find_shares(scenario) == set(shares.split())


def test_shares_of_the_start_and_of_a_campaign(load):
    scenario = load("""
        equations: {S: -k*S, V: 0}
        values: {k: 0.1, N: 100, p: 0.2, cover: 0.9}
        initial: {S: N - V, V: p*N}
        interventions: [{at: 1, states: {S: S - cover*S, V: V + cover*S}}]
    """)
    assert find_shares(scenario) == {"p", "cover"}


@pytest.mark.parametrize("line", ["values: {p: 3}", "symbols: {p: {range: [0, 2]}}"])
def test_a_value_or_a_range_above_one_shows_that_it_is_no_share(load, line):
    assert not find_shares(load(f"equations: {{x: (1 - p)*x}}\n{line}"))

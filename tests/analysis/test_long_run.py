"""Equilibria, warnings that must be real, and the endemic start."""

import pytest
from pytest import approx
from small_models import analysed, endemic, scenario

from hepnb import InputError
from hepnb.analysis.negative_states import negative_drift

# Chitnis, Hyman and Cushing (2008), doi:10.1007/s11538-008-9299-0, with low transmission
MALARIA = (
    "e: B*Nv*bh*y*(1 - e - i - r) - (nh + ph + L/Nh)*e + d*i*e;"
    "i: nh*e - (g + d + ph + L/Nh)*i + d*i^2; r: g*i - (rho + ph + L/Nh)*r + d*i*r;"
    "Nh: L + ph*Nh - (m1 + m2*Nh)*Nh - d*i*Nh;"
    "x: B*Nh*(bv*i + br*r)*(1 - x - y) - (nv + pv)*x; y: nv*x - pv*y; Nv: pv*Nv - (u1 + u2*Nv)*Nv",
    "e, i, r, x, y",
    "L: 0.041, ph: 5.5e-5, pv: 0.13, sv: 0.33, sh: 4.3, bh: 0.022, bv: 0.24, br: 0.024, nh: 0.1,"
    "nv: 0.083, g: 0.0035, d: 1.8e-5, rho: 2.7e-3, m1: 8.8e-6, m2: 2e-7, u1: 0.033, u2: 4e-5",
    "definitions: {B: sv*sh/(sv*Nv + sh*Nh)}",
)
SIRS = (
    "S: w*R - b*S*I/N; I: b*S*I/N - g*I; R: g*I - w*R; K: b*S*I/N",
    "I",
    "b: 0.3, g: 0.1, w: 0.1",
)
SUM = "definitions: {N: S + I + R}\n"


def test_shares_have_one_endemic_point_and_stay_positive():
    long_run = analysed(*MALARIA)
    (found,) = endemic(long_run)
    assert list(found.point.values())[3] == approx(578.27, abs=0.005) and found.stable
    assert negative_drift(long_run) == []


def test_strains_that_share_a_remainder_stay_positive():
    equations = "e: 4*i*s - e; i: e - i/4; f: 3*j*s - f; j: f - j/4"
    long_run = analysed(equations, "e, i, f, j", "", "definitions: {s: 1 - e - i - f - j}")
    assert negative_drift(long_run) == []


def test_a_search_finds_no_endemic_point_on_the_threshold():
    equations = "S: m - b*S*I*exp(-I) - m*S; E: b*S*I*exp(-I) - E; I: E - b*I"
    assert endemic(analysed(equations, "E, I", "b: 0.25, m: 0.02")) == []


def test_no_equilibrium_has_a_negative_remainder():
    """The equation also vanishes at i = 3, where the susceptible share would be -2."""
    long_run = analysed("i: b*i*(1 - i) - (g + d)*i + d*i^2 + c*i^3", "i", "b: 4, g: 1, d: 0, c: 1")
    assert [list(found.point.values()) for found in endemic(long_run)] == [[approx(1)]]


def test_an_unstable_point_below_the_threshold_is_no_backward_bifurcation():
    equations = "T: d*(1 - T) - T*V; I: T*V - I - 3*N*I; V: 2*I/(1 + N) - V; N: N*(1 - N)"
    long_run = analysed(equations, "I, V", "d: 0.1")
    assert long_run.r0.value == approx(0.25) and len(endemic(long_run)) == 1
    assert not any("not enough" in warning for warning in long_run.warnings)


def test_the_endemic_point_of_standard_incidence_has_a_formula():
    equations = (
        "S: L - f*S - (v + m)*S; E: f*S - (k + m)*E; A: (1 - p)*k*E - (h + m)*A;"
        "I: p*k*E - (g + m + d)*I; R: v*S + h*A + g*I - m*R"
    )
    values = "L: 10, b: 0.9, m: 0.01, k: 0.2, g: 0.1, d: 0.02, v: 0.001, p: 0.4, h: 0.1, a: 0.5"
    rest = "definitions: {N: S + E + A + I + R, f: b*(I + a*A)/N}"
    long_run = analysed(equations, "E, A, I", values, rest)
    (branch,) = long_run.endemic_formulas
    elsewhere = long_run.scenario.replace(values={"b": 1.1, "d": 0.05})
    point = {state: elsewhere.at(formula) for state, formula in branch.items()}
    assert {elsewhere.at(rate).subs(point) for rate in elsewhere.model.rates.values()} == {0}


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (("S: m*N - S*I/N - m*S; I: S*I/N - I", "I", "m: 0.1, N: 0"), "divide by N, which is 0"),
        (("S: -S*I/(S + I); I: S*I/(S + I) - I", "I", "", "initial: {S: 0, I: 0}"), "by I + S"),
        (("S: m - S*I - m*S; I: S*I - I/2 - if(I > 0, m, 0)", "I", "m: 0.01"), "no derivative"),
    ],
)
def test_the_cause_of_an_undefined_r0_is_named(model, said):
    long_run = analysed(*model)
    assert long_run.r0 is None and said in long_run.warnings[0]


@pytest.mark.parametrize("start", [SUM + "initial: {S: 290, I: 10, R: 0, K: 7}", ""])
def test_the_endemic_start_of_a_closed_population(start):
    equations, infected, values = SIRS
    base = scenario(equations, infected, values if start else values + ", N: 300", start)
    for b in (0.3, 0.5):  # the second is found by the formulas of the first
        susceptible = 300 * 0.1 / b
        others = (300 - susceptible) / 2
        expected = {"S": susceptible, "I": others, "R": others, "K": 7 if start else 0}
        assert base.replace(values={"b": b}, initial="endemic").initial == approx(expected)


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (("I: I*(1 - I) - 2*I", "I"), "0.5 is below 1"),
        (("I: 2*cos(t)*I*(1 - I) - I", "I"), "t in the equations"),
        (("I: 2*I*(1 - I) - I", ""), "Add 'infected'"),
        (("S: S*(1 - S/10) - S*I/(1 + S); I: S*I/(1 + S) - I/2", "I"), "unstable"),
        (("x: 3*x*(1 - x - y) - x - 9*x*y; y: 2*y*(1 - x - y) - y - 9*x*y", "x, y"), "2 stable"),
        (("S: -3*S*I; I: 3*S*I - I", "I", "", "initial: {S: 1, I: 0}"), "the outbreak ends"),
        ((*SIRS, SUM), "size is not given"),
    ],
)
def test_an_endemic_start_says_why_there_is_none(model, said):
    with pytest.raises(InputError, match=said):
        assert scenario(*model).replace(initial="endemic").initial

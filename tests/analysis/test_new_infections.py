"""What counts as new infection, and the other readings of R₀, against closed forms."""

import pytest
import sympy as sp
from pytest import approx
from small_models import analysed

from hepnb.files.formula_text import read_formula

# name: (equations, infected, values, the rest of the file), R₀
MODELS = {
    "two classes from one remainder": (
        (
            "A: p*b*S*(A + I)/N - g*A; I: (1 - p)*b*S*(A + I)/N - g*I",
            "A, I",
            "p: 0.4, b: 0.5, g: 0.25, N: 1000",
            "definitions: {S: N - A - I}",
        ),
        "b/g",
    ),
    "rates typed as numbers": (("i: 0.5*i*(1 - i - r) - 0.25*i; r: 0.24*i - 0.01*r", "i"), "2"),
    "time scaled away": (("i: k*i*(1 - i - r) - i; r: i - e*r", "i", "k: 2, e: 0.1"), "k"),
    "periods": (("i: i*(1 - i)/Tc - i/Tr", "i", "Tc: 2, Tr: 4"), "Tr/Tc"),
    "a whole that is a state": (
        (
            "I: b*(N - I - R)*I - (g + m + d)*I; R: g*I - m*R; N: L - m*N - d*I",
            "I",
            "b: 0.001, g: 0.2, m: 0.02, d: 0.03, L: 10",
        ),
        "b*L/m/(g + m + d)",
    ),
    "a whole with a part immune": (
        ("i: b*(1 - v - i)*i - g*i", "i", "b: 0.5, g: 0.2, v: 0.2"),
        "b*(1 - v)/g",
    ),
    "two groups in counts": (
        (
            "x: b*(x + y)*(M - x) - g*x; y: b*(x + y)*(N - y) - g*y",
            "x, y",
            "b: 0.001, g: 0.1, M: 100, N: 200",
        ),
        "b*(M + N)/g",
    ),
    "shares, with deaths from the disease": (
        (
            "i: b*i*(1 - i - r) - (g + d + m)*i + d*i^2; r: g*i - m*r + d*i*r",
            "i",
            "b: 0.5, g: 0.2, d: 0.1, m: 0.02",
        ),
        "b/(g + d + m)",
    ),
    "vaccinated with a rate of their own": (
        (
            "I: (b*S + c*V)*I - g*I; V: f*S - c*V*I - m*V",
            "I",
            "b: 0.5, c: 0.05, g: 0.1, m: 0.02, f: 0.04",
            "definitions: {S: 1 - I - V}",
        ),
        "(b*m + c*f)/((f + m)*g)",
    ),
    "the vaccinated as the remainder": (
        (
            "S: m - b*S*I - (f + m)*S; I: b*S*I + s*b*(1 - S - I - R)*I - (g + m)*I; R: g*I - m*R",
            "I",
            "b: 0.5, s: 0.1, g: 0.1, m: 0.02, f: 0.04",
        ),
        "b*(m + s*f)/((f + m)*(g + m))",
    ),
    "reinfection of the latent": (
        (
            "E: b*I*(1 - E - I) - p*b*E*I - (m + k)*E; I: p*b*E*I + k*E - g*I",
            "E, I",
            "b: 9, p: 0.4, m: 0.02, k: 0.005, g: 1",
        ),
        "b*k/((m + k)*g)",
    ),
    "deaths that grow with the population": (
        (
            "S: a*N - b*S*I/N - D*S; I: b*S*I/N - (D + g)*I; R: g*I - D*R",
            "I",
            "a: 0.1, d: 0.02, K: 100, b: 0.5, g: 0.2",
            "definitions: {N: S + I + R, D: d + (a - d)*N/K}",
        ),
        "b/(a + g)",
    ),
    "bacteria that grow logistically": (
        (
            "S: m - b*S*B - m*S; I: b*S*B - g*I; B: r*B*(1 - B/K) + e*I - d*B",
            "I, B",
            "m: 0.01, b: 0.5, g: 0.2, r: 0.1, K: 9, e: 1, d: 0.3",
        ),
        "b*e/(g*(d - r))",
    ),
    "infected cells that divide": (
        (
            "T: m - m*T - b*T*V; I: b*T*V + r*I*(1 - (T + I)/K) - a*I; V: p*I - c*V",
            "I, V",
            "m: 0.1, b: 1, r: 0.1, K: 2, a: 0.3, p: 3, c: 2",
        ),
        "b*p/(c*(a - r*(1 - 1/K)))",
    ),
    "shedding that a healthy state holds back": (
        (
            "T: d*(1 - T) - b*T*V; I: b*T*V - a*I - m*N*I; V: p*I/(1 + s*N) - c*V; N: N*(1 - N)",
            "I, V",
            "d: 0.1, b: 1, a: 1, m: 3, p: 2, s: 1, c: 1",
        ),
        "b*p/(c*(a + m)*(1 + s))",
    ),
    "virions absorbed, under treatment": (
        (
            "T: m - m*T - (1 - u)*b*T*V; I: (1 - u)*b*T*V - a*I; V: p*I - c*V - (1 - u)*b*T*V",
            "I, V",
            "m: 0.1, b: 1, a: 0.3, p: 3, c: 2, u: 0.2",
        ),
        "(1 - u)*b*p/(a*(c + (1 - u)*b))",
    ),
    "incidence that is a difference": (
        (
            "S: m - b*S*(1 - exp(-a*I)) - m*S; I: b*S - b*S*exp(-a*I) - g*I",
            "I",
            "b: 0.25, a: 2, g: 0.25, m: 0.02",
        ),
        "a*b/g",
    ),
    "treatment that is capped": (
        (
            "S: m - b*S*I - m*S; I: b*S*I - g*I - if(I < c, r*I, r*c)",
            "I",
            "b: 0.5, g: 0.15, r: 0.1, m: 0.02, c: 0.01",
        ),
        "b/(g + r)",
    ),
    "closed, with N and no initial state": (
        ("S: -b*S*I/N; I: b*S*I/N - g*I; R: g*I", "I", "b: 0.3, g: 0.1, N: 1000"),
        "b/g",
    ),
    "closed, with a sum and no initial state": (
        ("S: -b*S*I/(S + I + R); I: b*S*I/(S + I + R) - g*I; R: g*I", "I", "b: 0.3, g: 0.1"),
        "b/g",
    ),
    "closed and reduced, after the outbreak began": (
        (
            "I: b*(N - I - R)*I/N - g*I; R: g*I",
            "I",
            "b: 0.3, g: 0.1, N: 1000",
            "initial: {I: 50, R: 50}",
        ),
        "b/g",
    ),
    "shares beside a growing total": (
        ("i: b*i*(1 - i) - g*i; N: (a - m)*N", "i", "b: 0.5, g: 0.2, a: 0.02, m: 0.01"),
        "b/g",
    ),
}
VECTOR = ("x: a*y*(1 - x) - r*x; y: c*x*(1 - y) - g*y", "x, y", "a: 0.3, c: 0.2, r: 0.05, g: 0.1")


def readings(r0):
    return [reading.value for reading in r0.conventions]


@pytest.mark.parametrize("name", MODELS)
def test_r0_is_the_closed_form(name):
    model, closed_form = MODELS[name]
    long_run, expected = analysed(*model), read_formula(closed_form)
    assert long_run.r0.value == approx(float(long_run.scenario.at(expected)))
    assert sp.cancel(long_run.r0.formula - expected) == 0 and not long_run.r0.ambiguous
    assert not any("assumption" in warning for warning in long_run.warnings)


def test_a_cycle_may_count_as_one_generation():
    (square,) = analysed(*VECTOR).r0.conventions
    assert "square" in square.name and square.value == approx(12)
    assert square.formula == read_formula("a*c/(r*g)")


def test_strains_and_classes_have_no_such_convention():
    strains = ("x: b*x*(1 - x - y) - x; y: b*y*(1 - x - y) - y", "x, y", "b: 2")
    assert readings(analysed(*strains).r0) == []
    assert readings(analysed(*MODELS["two classes from one remainder"][0]).r0) == []


def test_direct_and_vector_transmission_may_be_added():
    direct = VECTOR[0].replace("a*y*", "(a*y + d*x)*"), VECTOR[1], VECTOR[2] + ", d: 0.1"
    assert readings(analysed(*direct).r0) == [approx(2 + 12)]


def test_births_of_infected_may_count_as_new():
    equations = "S: m - p*m*I - b*S*I - m*S; I: (b*S + p*m - g - m)*I"
    r0 = analysed(equations, "I", "m: 0.02, p: 0.5, b: 0.4, g: 0.1").r0
    assert r0.value == approx(0.4 / 0.11) and readings(r0) == [approx(0.41 / 0.12)]
    assert "3.416667" in r0.warnings[0] and not r0.ambiguous


def test_the_initial_susceptibles_may_stand_for_a_closed_population():
    start = "initial: {S: 900, I: 50, R: 50}"
    closed = "S: -b*S*I/(S + I + R); I: b*S*I/(S + I + R) - g*I; R: g*I"
    assert readings(analysed(closed, "I", "b: 0.3, g: 0.1", start).r0) == [approx(2.7)]
    reduced = MODELS["closed and reduced, after the outbreak began"][0]
    assert readings(analysed(*reduced).r0) == [approx(2.7)]
    refilled = closed.replace("S: -", "S: w*R - ") + " - w*R"
    assert readings(analysed(refilled, "I", "b: 0.3, g: 0.1, w: 0.1", start).r0) == []


def test_a_growing_population_has_the_r0_of_its_shares():
    equations = "S: a*N - b*S*I/N - m*S; I: b*S*I/N - (g + d + m)*I; R: g*I - m*R"
    values = "b: 0.5, g: 0.2, d: 0.1, a: 0.02, m: 0.01"
    long_run = analysed(equations, "I", values, "definitions: {N: S + I + R}")
    assert long_run.r0.value == approx(0.5 / 0.32) and readings(long_run.r0) == [approx(0.5 / 0.31)]
    assert long_run.r0.ambiguous and long_run.equilibria == []


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (("i: b*i*(1 - i) - (g + d)*i + d*i^2", "i", "b: 0.5, g: 0.2, d: 0.1"), "gives R₀ = 2,"),
        (("S: -b*S*I; I: b*S*I - g*I", "I", "b: 0.3, g: 0.1"), "S = 1"),
        (("x: a*y - x; y: c*x - y", "x, y", "a: 2, c: 3"), "by contact alone"),
        (("S: m - S*I - m*S; I: S*I - I + r*(1 - S - I)", "I", "m: 0.1, r: 0.1"), "S alone"),
    ],
)
def test_a_guess_is_called_ambiguous(model, said):
    r0 = analysed(*model).r0
    assert r0.ambiguous and said in r0.warnings[0]

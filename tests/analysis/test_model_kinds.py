"""`check` on the kinds of model that people write, each against its closed form."""

import math

import numpy as np
import pytest
import sympy as sp
from conftest import SIR, published
from pytest import approx

import hepnb
from hepnb.audit.check import check
from hepnb.files.formula_text import read_formula

# name: equations, the rest of the file, and R₀ as the textbooks give it
KINDS = {
    "closed SIR, mass action": (
        "{S: -beta*S*I, I: beta*S*I - gamma*I, R: gamma*I}",
        "infected: [I]\nvalues: {beta: 0.0003, gamma: 0.1}\ninitial: {S: 990, I: 10, R: 0}",
        "1000*beta/gamma",
    ),
    "closed SIR, N a parameter": (
        "{S: -beta*S*I/N, I: beta*S*I/N - gamma*I, R: gamma*I}",
        "infected: [I]\nvalues: {beta: 0.3, gamma: 0.1, N: 1000}\ninitial: {S: 990, I: 10, R: 0}",
        "beta/gamma",
    ),
    "closed SIRD with a tally of cases": (
        "{S: -beta*S*I/N, K: beta*S*I/N, I: beta*S*I/N - (gamma + d)*I, R: gamma*I, D: d*I}",
        "definitions: {N: S + I + R}\ninfected: [I]\nvalues: {beta: 0.3, gamma: 0.1, d: 0.02}\n"
        "initial: {S: 990, K: 10, I: 10, R: 0, D: 0}",
        "beta/(gamma + d)",
    ),
    "SEIR, N a sum": (
        "{S: mu*N - beta*S*I/N - mu*S, E: beta*S*I/N - (sigma + mu)*E, I: sigma*E - g*I,"
        " R: gamma*I - mu*R}",
        "definitions: {N: S + E + I + R, g: gamma + mu}\ninfected: [E, I]\n"
        "values: {beta: 0.5, sigma: 1/5, gamma: 0.1, mu: 4e-5}\n"
        "initial: {S: 990, E: 0, I: 10, R: 0}",
        "beta*sigma/((sigma + mu)*(gamma + mu))",
    ),
    "births equal to deaths under two names": (
        "{S: b*N - beta*S*I/N - mu*S, I: beta*S*I/N - (gamma + mu)*I, R: gamma*I - mu*R}",
        "definitions: {N: S + I + R}\ninfected: [I]\n"
        "values: {beta: 0.5, gamma: 0.1, mu: 0.01, b: 0.01}\ninitial: {S: 990, I: 10, R: 0}",
        "beta/(gamma + mu)",
    ),
    "SIS in one equation": (
        "{I: beta*(N - I)*I/N - gamma*I}",
        "infected: [I]\nvalues: {beta: 0.3, gamma: 0.1, N: 500}\ninitial: {I: 1}",
        "beta/gamma",
    ),
    "SIS multiplied out": (
        "{I: beta*I - beta*I^2 - gamma*I}",
        "infected: [I]\nvalues: {beta: 0.3, gamma: 0.1}\ninitial: {I: 0.01}",
        "beta/gamma",
    ),
    "SIS with its net rate in brackets": (
        "{I: (beta - gamma)*I - beta*I^2/N}",
        "infected: [I]\nvalues: {beta: 0.3, gamma: 0.1, N: 500}",
        "beta/gamma",
    ),
    "closed SEIR whose latent period equals its size": (
        "{S: -b*S*I, E: b*S*I - E/De, I: E/De - I/Di, R: I/Di}",
        "infected: [E, I]\nvalues: {b: 0.5, De: 1, Di: 5}\ninitial: {S: 0.99, E: 0, I: 0.01, R: 0}",
        "b*Di",
    ),
    "closed groups of equal size": (
        "{S1: -b*S1*I2/N2, I1: b*S1*I2/N2 - g*I1, S2: -c*S2*I1/N1, I2: c*S2*I1/N1 - g*I2}",
        "infected: [I1, I2]\nvalues: {b: 0.5, c: 0.3, g: 0.1, N1: 100, N2: 100}\n"
        "initial: {S1: 99, I1: 1, S2: 100, I2: 0}",
        "sqrt(b*c)/g",
    ),
    "a latent stage not listed as infected": (
        "{S: L - b*S*I - mu*S, E: b*S*I - (s + mu)*E, I: s*E - (g + mu)*I}",
        "infected: [I]\nvalues: {L: 10, b: 0.0005, mu: 0.01, s: 0.2, g: 0.1}",
        "b*L*s/(mu*(s + mu)*(g + mu))",
    ),
    "cholera, with a reservoir not listed as infected": (
        "{S: n*(H - S) - a*S*B/(K + B), I: a*S*B/(K + B) - r*I, B: B*(nb - mb) + e*I}",
        "infected: [I]\nvalues: {n: 1e-4, H: 1e4, a: 1, K: 1e6, r: 0.2, nb: 0.1, mb: 0.43, e: 10}",
        "a*e*H/(K*r*(mb - nb))",
    ),
    "a power of the susceptible": (
        "{S: L - b*S^q*I - mu*S, I: b*S^q*I - (g + mu)*I}",
        "infected: [I]\nvalues: {L: 10, b: 0.0005, mu: 0.01, g: 0.1, q: 1.1}",
        "b*(L/mu)^q/(g + mu)",
    ),
    "staged progression": (
        "{S: L - (b1*A + b2*B + b3*C)*S/N - mu*S, A: (b1*A + b2*B + b3*C)*S/N - (v1 + mu)*A,"
        " B: v1*A - (v2 + mu)*B, C: v2*B - (v3 + mu)*C}",
        "definitions: {N: S + A + B + C}\ninfected: [A, B, C]\n"
        "values: {L: 10, mu: 0.02, b1: 0.5, b2: 0.1, b3: 0.3, v1: 2, v2: 0.1, v3: 0.5}",
        "(b1 + b2*v1/(v2 + mu) + b3*v1*v2/((v2 + mu)*(v3 + mu)))/(v1 + mu)",
    ),
    "treatment failure": (
        "{S: L - beta*S*I/N - d*S, E: beta*S*I/N + b2*T*I/N - (d + v + r1)*E + p*r2*I,"
        " I: v*E - (d + r2)*I, T: r1*E + (1 - p)*r2*I - b2*T*I/N - d*T}",
        "definitions: {N: S + E + I + T}\ninfected: [E, I]\n"
        "values: {L: 10, beta: 13, b2: 3, d: 0.02, v: 0.3, r1: 1, r2: 2, p: 0.4}",
        "beta*v/((d + v + r1)*(d + r2) - v*p*r2)",
    ),
    "relapse": (
        "{S: L - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I + r*R, R: gamma*I - (r + mu)*R}",
        "infected: [I, R]\nvalues: {L: 1, beta: 0.002, mu: 0.02, gamma: 0.3, r: 0.1}",
        "beta*L/mu*(r + mu)/((gamma + mu)*(r + mu) - gamma*r)",
    ),
    "relapse from a state not listed as infected": (
        "{S: L - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I + r*R, R: gamma*I - (r + mu)*R}",
        "infected: [I]\nvalues: {L: 1, beta: 0.002, mu: 0.02, gamma: 0.3, r: 0.1}",
        "beta*L/mu*(r + mu)/((gamma + mu)*(r + mu) - gamma*r)",
    ),
    "fast and slow progression, with control": (
        "{S: L - (1 - u)*beta*S*I - mu*S, E: (1 - p)*(1 - u)*beta*S*I - (k + mu)*E,"
        " I: p*(1 - u)*beta*S*I + k*E - (d + mu)*I}",
        "infected: [E, I]\nvalues: {L: 1, beta: 0.04, mu: 0.02, k: 0.01, d: 0.3, p: 0.1, u: 0.2}",
        "(1 - u)*beta*L/mu*(p + (1 - p)*k/(k + mu))/(d + mu)",
    ),
    "vertical transmission": (
        "{S: b - p*b*I - beta*S*I - b*S, I: (beta*S + p*b - gamma - b)*I, R: gamma*I - b*R}",
        "infected: [I]\nvalues: {b: 0.02, p: 0.3, beta: 0.4, gamma: 0.1}",
        "beta/(gamma + b - p*b)",
    ),
    "vertical transmission, counted as new": (
        "{S: b - p*b*I - beta*S*I - b*S, I: (beta*S + p*b - gamma - b)*I, R: gamma*I - b*R}",
        "infected: [I]\nnew_infections: {I: beta*S*I + p*b*I}\n"
        "values: {b: 0.02, p: 0.3, beta: 0.4, gamma: 0.1}",
        "(beta + p*b)/(gamma + b)",
    ),
    "saturated incidence and treatment": (
        "{S: L - beta*S*I/(1 + a*I) - mu*S, I: beta*S*I/(1 + a*I) - mu*I - r*I/(1 + k*I),"
        " R: r*I/(1 + k*I) - mu*R}",
        "infected: [I]\nvalues: {L: 2, beta: 0.01, a: 0.1, mu: 0.02, r: 0.3, k: 0.05}",
        "beta*L/(mu*(mu + r))",
    ),
    "incidence with an exponential": (
        "{S: L - beta*S*I*exp(-m*I) - mu*S, I: beta*S*I*exp(-m*I) - (gamma + mu)*I}",
        "infected: [I]\nvalues: {L: 2, beta: 0.01, m: 0.1, mu: 0.02, gamma: 0.3}",
        "beta*L/(mu*(gamma + mu))",
    ),
    "logistic growth": (
        "{S: r*S*(1 - S/K) - beta*S*I, I: beta*S*I - d*I}",
        "infected: [I]\nvalues: {r: 0.1, K: 100, beta: 0.01, d: 0.3}\ninitial: {S: 50, I: 1}",
        "beta*K/d",
    ),
    "Ross–Macdonald": (
        "{x: m*a*b*y*(1 - x) - r*x, y: a*c*x*(1 - y) - g*y}",
        "infected: [x, y]\nvalues: {m: 2, a: 0.3, b: 0.5, c: 0.5, r: 0.01, g: 0.1}",
        "sqrt(m*a^2*b*c/(r*g))",
    ),
    "vector and host": (
        "{S: L - b1*S*W/N - mu*S, I: b1*S*W/N - (gamma + mu)*I, R: gamma*I - mu*R,"
        " U: A - b2*U*I/N - m*U, E: b2*U*I/N - (k + m)*E, W: k*E - m*W}",
        "definitions: {N: S + I + R}\ninfected: [I, E, W]\n"
        "values: {L: 1, mu: 0.001, gamma: 0.14, b1: 0.4, b2: 0.3, A: 400, m: 0.1, k: 0.1}",
        "sqrt(b1*b2*k*(A/m)/(L/mu)/((gamma + mu)*(k + m)*m))",
    ),
    "vector and host, with direct transmission too": (
        "{x: (a*y + d*x)*(1 - x) - r*x, y: c*x*(1 - y) - g*y}",
        "infected: [x, y]\nvalues: {a: 0.3, d: 0.05, c: 0.15, r: 0.1, g: 0.2}",
        "(d/r + sqrt((d/r)^2 + 4*a*c/(r*g)))/2",
    ),
    "two strains": (
        "{S: L - b1*S*I1 - b2*S*I2 - mu*S, I1: b1*S*I1 - (g1 + mu)*I1, I2: b2*S*I2 - (g2 + mu)*I2}",
        "infected: [I1, I2]\nvalues: {L: 1, mu: 0.01, b1: 0.002, b2: 0.005, g1: 0.1, g2: 0.2}",
        "max(b1*L/(mu*(g1 + mu)), b2*L/(mu*(g2 + mu)))",
    ),
    "within a host": (
        "{T: s - d*T - beta*T*V, I: beta*T*V - delta*I, V: n*delta*I - c*V}",
        "infected: [I, V]\nvalues: {s: 1e4, d: 0.01, beta: 2.4e-8, delta: 1, n: 3000, c: 23}",
        "beta*s*n/(d*c)",
    ),
    "within a host, with virions absorbed": (
        "{T: s - d*T - beta*T*V, I: beta*T*V - delta*I, V: p*I - c*V - beta*T*V}",
        "infected: [I, V]\nvalues: {s: 1e4, d: 0.01, beta: 2.4e-8, delta: 1, p: 3000, c: 23}",
        "beta*s/d*p/(delta*(c + beta*s/d))",
    ),
    "within a host, with cells that divide": (
        "{T: s + r*T*(1 - (T + I)/K) - d*T - beta*T*V, I: beta*T*V - delta*I, V: p*I - c*V}",
        "infected: [I, V]\n"
        "values: {s: 10, r: 0.03, K: 1500, d: 0.02, beta: 2.4e-5, delta: 0.24, p: 120, c: 2.4}",
        "beta*p/(delta*c)*K/(2*r)*(r - d + sqrt((r - d)^2 + 4*r*s/K))",
    ),
}


def report(load, equations, rest):
    scenario = load(f"equations: {equations}\n{rest}\n")
    return scenario, check(scenario).as_json()


def endemic(result):
    return [found for found in result["equilibria"] if found["kind"] == "endemic"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_r0_and_equilibria(load, kind):
    equations, rest, closed_form = KINDS[kind]
    scenario, result = report(load, equations, rest)
    expected, formula = read_formula(closed_form), read_formula(result["r0"]["formula"])
    assert result["r0"]["value"] == approx(float(scenario.at(expected)), rel=1e-9)
    elsewhere = {p: v * sp.Rational(20 + n, 23) for n, (p, v) in enumerate(scenario.exact.items())}
    assert float(formula.subs(elsewhere)) == approx(float(expected.subs(elsewhere)))
    for p in scenario.model.parameters:
        elasticity = float(scenario.at(p * expected.diff(p) / expected))
        assert result["elasticities"][p.name] == approx(elasticity, abs=1e-6)

    free = result["equilibria"][0]
    assert free["kind"] == "disease_free" and free["stable"] == (result["r0"]["value"] < 1)
    assert bool(endemic(result)) == ("closed" not in kind)
    for found in endemic(result):  # a simulation, which uses no algebra, stays or returns there
        state = found["state"]
        assert min(state.values()) >= 0
        still = hepnb.simulate(scenario.replace(initial=state), [1.0])
        assert still.y[:, 0] == approx(list(state.values()), rel=1e-6)


def test_a_closed_population_is_wholly_susceptible_without_disease(load):
    _, result = report(load, *KINDS["closed SIR, mass action"][:2])
    assert [found["state"] for found in result["equilibria"]] == [{"S": 1000, "I": 0, "R": 0}]


def test_a_conserved_total_does_not_make_the_endemic_point_unstable(load):
    _, result = report(load, *KINDS["SEIR, N a sum"][:2])
    (found,) = endemic(result)
    assert found["stable"] and sum(found["state"].values()) == approx(1000)
    assert found["state"]["S"] == approx(1000 / result["r0"]["value"])


@pytest.mark.parametrize(
    ("kind", "entered"),
    [("staged progression", ["A"]), ("treatment failure", ["E"]), ("relapse", ["I"])],
)
def test_progression_is_never_new_infection(load, kind, entered):
    new = report(load, *KINDS[kind][:2])[1]["r0"]["new_infections"]
    assert list(new) == entered
    assert not {"v1", "v", "r2", "r"} & set(map(str, read_formula(new[entered[0]]).free_symbols))


def test_each_strain_has_its_equilibrium_and_the_fitter_one_wins(load):
    found = endemic(report(load, *KINDS["two strains"][:2])[1])
    assert sorted((e["state"]["I2"] > 0, e["stable"]) for e in found) == [
        (False, False),
        (True, True),
    ]


COINFECTION = (
    "{S: L - (l1 + l2 + mu)*S, A: l1*S - l2*A - (mu + a1)*A, B: l2*S - l1*B - (mu + a2)*B,"
    " J: l2*A + l1*B - (mu + a3)*J}",
    "definitions: {N: S + A + B + J, l1: b1*(A + J)/N, l2: b2*(B + J)/N}\ninfected: [A, B, J]\n"
    "values: {L: 10, mu: 0.01, a1: 0.1, a2: 0.05, b1: 0.3, b2: 0.2, a3: 0.15}\n"
    "initial: {S: 990, A: 5, B: 5, J: 0}",
)


def test_coinfection_has_a_point_with_both_diseases(load):
    scenario, result = report(load, *COINFECTION)
    (stable,) = (list(found["state"].values()) for found in endemic(result) if found["stable"])
    assert stable == approx(hepnb.simulate(scenario, [1e4]).y[:, 0]) and result["warnings"] == []


def test_a_line_of_equilibria_is_reported(load):
    equations, rest, _ = KINDS["two strains"]
    twins = rest.replace("0.005", "0.002").replace("0.2}", "0.1}")
    assert any("whole line" in warning for warning in report(load, equations, twins)[1]["warnings"])


@pytest.mark.parametrize(("power", "r0"), [(1, approx(2)), (2, 0), (0.9, None)])
def test_a_power_of_the_infected(load, power, r0):
    text = SIR.replace("S*I", "S*I^p/(1 + I^p)").replace("values:", f"values:\n  p: {power}")
    result = check(load(text)).as_json()["r0"]
    assert (result and result["value"]) == r0


def test_backward_bifurcation(load):
    """Kribs-Zaleta and Velasco-Hernández (2000) reduce the endemic points to a quadratic in I."""
    values = {"beta": 5, "c": 1, "mu": 0.01, "phi": 0.6, "theta": 0.02, "s": 0.1}
    beta, c, mu, phi, theta, s = values.values()
    _, result = report(
        load,
        "{S: mu - beta*S*I - (mu + phi)*S + c*I + theta*V, I: beta*(S + s*V)*I - (mu + c)*I,"
        " V: phi*S - s*beta*V*I - (mu + theta)*V}",
        f"infected: [I]\nvalues: {values}",
    )
    r0 = beta / (mu + c) * (mu + theta + s * phi) / (mu + theta + phi)
    middle = s * (mu + c - beta) + mu + theta + s * phi
    roots = np.roots([s * beta, middle, (mu + c) * (mu + theta + phi) * (1 - r0) / beta])
    assert result["r0"]["value"] == approx(r0) and r0 < 1
    found = sorted((e["state"]["I"], e["stable"]) for e in endemic(result))
    assert found == [(approx(min(roots)), False), (approx(max(roots)), True)]
    assert any("R₀ < 1 is not enough" in warning for warning in result["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("groups", [3, 10])
def test_age_groups(load, groups):
    contact = np.random.default_rng(1).uniform(0.01, 0.9 / groups * 2, (groups, groups)).round(3)
    equations, values = {}, {"gamma": 0.2, "mu": 0.01}
    for i in range(groups):
        force = " + ".join(f"c{i}_{j}*I{j}/(S{j} + I{j} + R{j})" for j in range(groups))
        equations[f"S{i}"] = f"L{i} - ({force})*S{i} - mu*S{i}"
        equations[f"I{i}"] = f"({force})*S{i} - (gamma + mu)*I{i}"
        equations[f"R{i}"] = f"gamma*I{i} - mu*R{i}"
        values |= {f"L{i}": i + 1} | {f"c{i}_{j}": float(contact[i, j]) for j in range(groups)}
    infected = [f"I{i}" for i in range(groups)]
    scenario, result = report(load, equations, f"infected: {infected}\nvalues: {values}")

    assert result["r0"]["value"] == approx(max(abs(np.linalg.eigvals(contact))) / 0.21)
    assert result["r0"]["formula"] is None
    assert any("given as a number" in warning for warning in result["warnings"])
    assert sum(e for name, e in result["elasticities"].items() if name[0] == "c") == approx(
        1, abs=1e-4
    )
    (found,) = endemic(result)
    settled = hepnb.simulate(scenario.replace(initial=dict.fromkeys(equations, 50)), [1e4])
    assert list(found["state"].values()) == approx(settled.y[:, 0], rel=1e-6) and found["stable"]


def test_a_search_says_that_it_may_be_incomplete(load):
    _, result = report(load, *KINDS["incidence with an exponential"][:2])
    assert any("may be incomplete" in warning for warning in result["warnings"])


def test_equations_with_time_simulate_and_say_why_there_is_no_r0(load):
    scenario = load(SIR.replace("beta*S*I", "beta*(1 + 0.2*cos(2*pi*t/365))*S*I"))
    found = check(scenario)
    assert found.run.t[-1] == 100 and found.as_json()["r0"] is None
    assert any("contain t" in warning for warning in found.warnings)


def test_a_model_without_a_disease_free_state_carries_on():
    result = check(published("side2015")).as_json()
    assert result["r0"] is None and result["elasticities"] == {}
    assert "even when nobody is infected" in result["warnings"][0]


def test_r0_is_undefined_where_births_alone_sustain_the_infection():
    result = check(published("muniroh2022").replace(values={"b": 5})).as_json()
    assert result["r0"] is None and "M-matrix" in result["warnings"][0]


def test_a_split_that_breaks_the_method_is_reported(load):
    scenario = load(SIR.replace("0.0003", "0.00001") + "new_infections: {I: -0.05*I}")
    assert "F has a negative entry" in check(scenario).warnings[0]


def test_a_state_that_can_go_negative_is_reported(load):
    assert "S can become negative" in check(published("muniroh2022")).warnings[0]
    assert check(load(SIR)).warnings == []


def test_muniroh_by_the_general_machinery():
    result = check(published("muniroh2022", "corrected")).as_json()
    state = endemic(result)[0]["state"]
    assert math.isclose(result["r0"]["value"], 2.3625, abs_tol=5e-5)
    assert list(state.values())[:5] == approx([1.3968, 0.3353, 0.6333, 0.1627, 0.1092], abs=5e-5)

"""What is counted as a new infection, against rates written out by an epidemiologist's rules."""

import numpy as np
import pytest
import sympy as sp
from conftest import published
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp
from small_models import scenario

import hepnb
from hepnb.analysis.incidence import incidence_of
from hepnb.files.converting import convert_model
from hepnb.files.formula_text import read_formula

CONTACT, WATER, SPILLOVER, BIRTH = "by contact", "from the environment", "by spillover", "at birth"

# name: equations, infected states, the rate of each route, and words of the one doubt if any
MODELS = {
    "seasons": (
        "S: m - b*(1 + cos(t)/2)*S*I - m*S; I: b*(1 + cos(t)/2)*S*I - g*I",
        "I",
        {CONTACT: "b*(1 + cos(t)/2)*S*I"},
    ),
    "a switch": (
        "S: -if(t < 9, b*S*I, S*I); I: if(t < 9, b*S*I, S*I) - I/4",
        "I",
        {CONTACT: "if(t < 9, b*S*I, S*I)"},
    ),
    "contact that falls with prevalence": (
        "S: -(b - I/(1 + I)/9)*S*I; I: (b - I/(1 + I)/9)*S*I - I/4",
        "I",
        {CONTACT: "(b - I/(1 + I)/9)*S*I"},
    ),
    "contact that saturates, and spillover": (
        "S: -b*S*(1 - exp(-a*I)) - z*S; I: b*S*(1 - exp(-a*I)) + z*S - g*I",
        "I",
        {CONTACT: "b*S*(1 - exp(-a*I))", SPILLOVER: "z*S"},
    ),
    "spillover where the cured are susceptible": (
        "S: g*I - (b*I + z)*S; I: (b*I + z)*S - g*I",
        "I",
        {CONTACT: "b*S*I", SPILLOVER: "z*S"},
    ),
    "spillover alone": ("S: w*R - z*S; I: z*S - g*I; R: g*I - w*R", "I", {SPILLOVER: "z*S"}),
    "spillover to a remainder": (
        "I: (b*I + z)*(N - I - R) - g*I; R: g*I",
        "I",
        {CONTACT: "b*I*(N - I - R)", SPILLOVER: "z*(N - I - R)"},
    ),
    "spillover to the vaccinated too, and relapse": (
        "S: w*R - (b*I + z + v)*S; V: v*S - e*(b*I + z)*V; I: (b*I + z)*(S + e*V) + r*R - g*I;"
        "R: g*I - (r + w)*R",
        "I",
        {CONTACT: "b*I*(S + e*V)", SPILLOVER: "z*(S + e*V)"},
    ),
    "relapse after treatment, with vaccination": (
        "S: L - b*S*I - (v + m)*S; I: b*S*I + r*R - g*I; T: g*I - k*T; R: k*T + v*S - r*R",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "relapse and reinfection": (
        "S: L - b*S*I - m*S; I: b*S*I + c*R*I + r*R - g*I; R: g*I - c*R*I - r*R",
        "I",
        {CONTACT: "b*S*I + c*R*I"},
        "relapse",
    ),
    "an unlisted latent stage, and infected arrivals": (
        "S: (1 - p)*L - b*S*I - m*S; E: b*S*I - k*E; F: k*E - k*F; I: p*L + k*F - g*I",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "arrivals in proportion to the population": (
        "S: (1 - p)*a*(S + I + R) - b*S*I - m*S; I: p*a*(S + I + R) + b*S*I - g*I; R: g*I - m*R",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "migration in and out of every state": (
        "S: a*S - b*S*I - m*S; I: a*I + b*S*I - g*I; R: a*R + g*I - m*R",
        "I",
        {CONTACT: "b*S*I"},
        "migration",
    ),
    "births to two stages, with births equal to deaths": (
        "S: m - b*S*I - p*m*E - q*m*I - m*S; E: b*S*I + p*m*E + q*m*I - (k + m)*E;"
        "I: k*E - (g + m)*I",
        "E, I",
        {CONTACT: "b*S*I", BIRTH: "p*m*E + q*m*I"},
    ),
    "births of which a vaccine saves some": (
        "S: m - (1 - v)*p*m*I - b*S*I - m*S; I: b*S*I + (1 - v)*p*m*I - (g + m)*I",
        "I",
        {CONTACT: "b*S*I", BIRTH: "(1 - v)*p*m*I"},
    ),
    "births with two shares": (
        "S: m*(S + R) + q*m*I - b*S*I - m*S; I: b*S*I + p*m*I - (g + m)*I; R: g*I - m*R",
        "I",
        {CONTACT: "b*S*I", BIRTH: "p*m*I"},
    ),
    "births that nothing marks as such": (
        "S: L - b*S*I - m*S; I: b*S*I + a*I - I/4",
        "I",
        {CONTACT: "b*S*I", BIRTH: "a*I"},
        "I*a",
    ),
    "recovery that fails for some": (
        "S: L + (1 - u)*g*I - b*S*I - m*S; I: b*S*I - (1 - u)*g*I - m*I",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "treatment that fails": (
        "S: L - b*S*I - m*S; E: b*S*I + c*T*I + p*r*I - k*E; I: k*E - r*I;"
        "T: (1 - p)*r*I - c*T*I - m*T",
        "E, I",
        {CONTACT: "b*S*I + c*T*I"},
    ),
    "deaths that grow with the population": (
        "S: a*(S + I) - b*S*I - (d + (a - d)*(S + I)/K)*S; I: b*S*I - (d + (a - d)*(S + I)/K)*I",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "a loss that branches by shares with a common factor": (
        "S: -b*S*I; I: b*S*I - (g*g*p + h*(1 - g*p)*(1 - h*p))*I; H: g*g*p*I - k*H",
        "I, H",
        {CONTACT: "b*S*I"},
    ),
    "a running total of reported cases": (
        "S: -b*S*I; K: p*b*S*I; I: b*S*I - g*I",
        "I",
        {CONTACT: "b*S*I"},
    ),
    "water and contact, with bacteria that grow": (
        "S: -b*S*I - a*S*B; I: b*S*I + a*S*B - g*I; B: e*I + r*B*(1 - B/K) - d*B",
        "I, B",
        {CONTACT: "b*S*I", WATER: "a*S*B"},
    ),
    "unlisted water and a remainder": (
        "I: a*B*(1 - I) - g*I; B: e*I - d*B",
        "I",
        {WATER: "a*B*(1 - I)"},
    ),
    "water listed first": (
        "B: e*I - d*B; S: -a*S*B; I: a*S*B - g*I",
        "B, I",
        {WATER: "a*S*B"},
        "first infected state",
    ),
    "mosquitoes listed first, with infected eggs": (
        "S: -a*S*W; I: a*S*W - g*I; U: m*(M - p*W) - a*U*I - m*U; W: a*U*I + p*m*W - m*W",
        "W, I",
        {CONTACT: "a*U*I", BIRTH: "p*m*W"},
    ),
    "hosts and vectors typed as numbers": (
        "x: 0.1*y*(1 - x) - 0.2*x; y: 0.1*x*(1 - y) - 0.3*y",
        "x, y",
        {CONTACT: "0.1*y*(1 - x)"},
    ),
    "children who grow up": (
        "S: L - b*S*(I + J) - a*S; I: b*S*(I + J) - (a + g)*I; U: a*S - c*U*(I + J) - m*U;"
        "J: a*I + c*U*(I + J) - g*J",
        "I, J",
        {CONTACT: "(b*S + c*U)*(I + J)"},
    ),
    "reinfection of the latent": (
        "S: -b*S*I; E: b*S*I - p*b*E*I - k*E; I: p*b*E*I + k*E - g*I",
        "E, I",
        {CONTACT: "b*S*I"},
        "infected already",
    ),
    "contact that takes nobody from the vaccinated": (
        "S: -b*S*I - v*S; V: v*S; I: b*S*I + c*V*I - g*I",
        "I",
        {CONTACT: "b*S*I"},
        "do not count it",
    ),
    "no susceptible state": ("I: r*I - g*I", "I", {"by an assumed route": "r*I"}, "no susceptible"),
}


def model_of(equations, infected, rest=""):
    lines = "".join(f"  {equation.strip()}\n" for equation in equations.split(";"))
    return hepnb.read_model(f"equations:\n{lines}infected: [{infected}]\n{rest}")


@pytest.mark.parametrize("multiplied_out", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_the_routes_are_those_that_an_epidemiologist_counts(name, multiplied_out):
    equations, infected, routes, *doubts = MODELS[name]
    model = model_of(equations, infected)
    if multiplied_out and "if(" not in equations and "numbers" not in name:
        expanded = [f"{state}: {sp.expand(rate)}" for state, rate in model.rates.items()]
        model = model_of(";".join(expanded), infected)
    found = incidence_of(model)
    assert list(found.routes) == list(routes)
    for route, rate in routes.items():
        assert sp.simplify(found.routes[route] - read_formula(rate)) == 0, route
    assert len(found.doubts) == len(doubts)
    for doubt, words in zip(found.doubts, doubts, strict=True):
        assert words in doubt and "'incidence'" in doubt


def counts(base, **values):
    outcomes = hepnb.compare({"as now": base, "changed": base.replace(values)})
    return outcomes["as now"]["infections"], outcomes["changed"]["averted"]


HOST_AND_VECTOR = (
    "Sh: -a*b*Sh*Iv/Nh; Ih: a*b*Sh*Iv/Nh - g*Ih; Sv: m*Nv - a*c*Sv*Ih/Nh - m*Sv;"
    "Iv: a*c*Sv*Ih/Nh - m*Iv",
    "Ih, Iv",
    "a: 0.3, b: 0.5, c: 0.5, g: 0.1, m: 0.1, Nh: 1000, Nv: 10000",
    "initial: {Sh: 999, Ih: 1, Sv: 10000, Iv: 0}\nt_end: 300",
)
AT_BIRTH = (
    "S: b*(S + R) + (1 - p)*b*I - beta*S*I - mu*S; I: beta*S*I + p*b*I - (gamma + mu)*I;"
    "R: gamma*I - mu*R",
    "I",
    "b: 0.02, p: 0.9, beta: 0.00001, gamma: 0.001, mu: 0.02",
    "initial: {S: 900, I: 100, R: 0}\nt_end: 50",
)
RELAPSE = (
    "S: mu*(1 - p) - beta*S*I - mu*S; I: mu*p + beta*S*I + w*R - (gamma + mu)*I;"
    "R: gamma*I - (w + mu)*R",
    "I",
    "beta: 0.3, w: 0.02, gamma: 0.1, mu: 0.001, p: 0",
    "initial: {S: 0.99, I: 0.01, R: 0}\nt_end: 300",
)
SHEDDING = (
    "S: mu*N - a*B/(K + B)*S - mu*S; I: a*B/(K + B)*S - (r + mu)*I; B: e*I - d*B",
    "I, B",
    "mu: 0.0001, N: 10000, a: 1, K: 1000000, r: 0.2, e: 10, d: 0.33",
    "initial: {S: 9999, I: 1, B: 0}\nt_end: 300\nnew_infections: {I: a*B/(K + B)*S, B: e*I}",
)
FROM_ANIMALS = (
    "S: -(beta*I + z)*S; I: (beta*I + z)*S - gamma*I; R: gamma*I",
    "I",
    "z: 0.001, beta: 0.00005, gamma: 0.1",
    "initial: {S: 1000, I: 0, R: 0}\nt_end: 300\nnew_infections: {I: beta*S*I}",
)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("model", "change", "infections", "averted"),
    [
        (HOST_AND_VECTOR, {"a": 0.1}, 999.0, 119.6),
        (AT_BIRTH, {"p": 0}, 155.81, 121.06),
        (RELAPSE, {"w": 0.01}, 1.2427, 0.01888),
        (SHEDDING, {"a": 0.8}, 5867.7, 3417.9),
        (FROM_ANIMALS, {"z": 0.0001}, 386.6, 331.5),
    ],
)
def test_counts_that_were_worked_out_independently(model, change, infections, averted):
    assert counts(scenario(*model), **change) == approx((infections, averted), rel=4e-4)


def test_quarantine_is_counted_only_where_the_file_says_who_is_infected():
    equations = (
        "S: -(beta*c + c*q*(1 - beta))*S*I + l*Sq; E: beta*c*(1 - q)*S*I - k*E; I: k*E - g*I;"
        "Sq: (1 - beta)*c*q*S*I - l*Sq; Eq: beta*c*q*S*I - d*Eq; H: d*Eq - g*H; R: g*I + g*H"
    )
    values = "beta: 0.05, c: 10, q: 0.3, l: 0.07, k: 0.2, g: 0.1, d: 0.2"
    rest = "initial: {S: 0.99, E: 0, I: 0.01, Sq: 0, Eq: 0, H: 0, R: 0}\nt_end: 400\n"
    right = approx((0.7362, 0.1499), rel=4e-4)
    with pytest.warns(hepnb.SimulationWarning, match="Sq and Eq.*'incidence'"):
        counts(scenario(equations, "E, I", values, rest), q=0.5)
    with pytest.warns(hepnb.SimulationWarning, match="to Sq,"):
        assert counts(scenario(equations, "E, I, Eq, H", values, rest), q=0.5) == right
    settled = scenario(equations, "E, I", values, rest + "incidence: beta*c*S*I")
    assert counts(settled, q=0.5) == right and not incidence_of(settled.model).doubts


def test_ending_infection_at_birth_averts_infections_in_the_two_papers():
    muniroh = published("muniroh2022", "corrected").replace(initial="endemic", t_end=50)
    asriyah = published("asriyah2024").replace(initial="endemic", t_end=120)
    for base, name, averted in [(muniroh, "eta", 0.0548), (asriyah, "ay", 2.4033)]:
        ended = base.replace(interventions=[{"at": 0, "values": {name: 0}}])
        outcome = hepnb.compare({"as now": base, "ended": ended})["ended"]
        assert outcome["averted"] == approx(averted, abs=1e-4)
        assert outcome["infections_by"]["at birth"] == 0


@given(st.floats(0.1, 1), st.floats(0.01, 1), st.floats(1e-6, 0.01), st.floats(1e-4, 0.1))
def test_each_route_agrees_with_another_solver(b, p, z, r):
    def rates(_, y):
        S, I, R = y[:3]
        new = [b * S * I, z * S, p * 0.02 * I]
        return [0.02 - sum(new) - 0.02 * S, sum(new) + r * R - 0.12 * I, 0.1 * I - r * R, *new]

    base = EVERY_ROUTE.replace({"b": b, "p": p, "z": z, "r": r})
    expected = solve_ivp(rates, (0, 40), [0.9, 0.1, 0, 0, 0, 0], rtol=1e-10, atol=1e-12).y[3:, -1]
    outcome = hepnb.compare({"run": base})["run"]
    assert list(outcome["infections_by"].values()) == approx(expected, abs=1e-7)
    assert outcome["infections"] == approx(np.sum(expected), abs=1e-7)


EVERY_ROUTE = scenario(
    "S: m*(1 - p*I) - (b*I + z + m)*S; I: (b*I + z)*S + p*m*I + r*R - (g + m)*I; R: g*I - r*R",
    "I",
    "m: 0.02, g: 0.1, b: 0.5, p: 0.5, z: 0.01, r: 0.01",
    "initial: {S: 0.9, I: 0.1, R: 0}\nt_end: 40",
)


def test_the_table_says_what_was_counted_and_for_whom():
    labelled = (*HOST_AND_VECTOR[:3], HOST_AND_VECTOR[3] + "\nsymbols: {Ih: {unit: people}}")
    outcomes = hepnb.compare({"as now": scenario(*labelled)})
    text = " ".join(str(outcomes).split())
    assert "of these, by contact 999" in text and "Iv·Sh·a·b/Nh" in text
    assert "population of Sh and Ih" in text and "Ih (people)" in text
    assert outcomes.figure().axes[0].get_title("left") == "Infected: Ih"


@pytest.mark.parametrize("ending", [".yaml", ".xml"])
def test_the_routes_of_a_file_are_binding_and_survive_conversion(ending, tmp_path):
    given = "\nincidence: {of people: a*b*Sh*Iv/Nh, reported: share*a*b*Sh*Iv/Nh}"
    equations, _, values, rest = HOST_AND_VECTOR
    model = scenario(equations, "", values + ", share: 0.5", rest + given).model
    convert_model(model, None, tmp_path / f"copy{ending}")
    for each in (model, hepnb.load_model(tmp_path / f"copy{ending}")):
        outcome = hepnb.compare({"run": hepnb.load_scenario(each)})["run"]
        assert outcome["infections_by"] == approx({"of people": 999, "reported": 499.5}, rel=1e-5)


def test_a_bad_route_is_refused_with_its_place():
    with pytest.raises(hepnb.InputError, match=r"line 4 \(incidence.at birth\).*'x'"):
        model_of("I: r*I", "I", "incidence: {at birth: x*I}")

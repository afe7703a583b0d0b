"""Each kind of printed result: a right one is reproduced, and a planted wrong one is flagged."""

import cmath

import checking
import pytest
from checking import claims
from hypothesis import given, settings
from hypothesis import strategies as st

import hepnb
from hepnb import InputError

SIR = """\
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
  R: gamma*I - mu*R
infected: [I]
"""
VALUES = "values: {Lambda: 10, beta: 0.0003, gamma: 0.1, mu: 0.01}\n"
WHOLE_PAPER = """\
printed:
  r0: 2.7273
  eigenvalues:
    endemic: [-0.01, -0.0136 - 0.0414j, -0.0136 + 0.0414i]
    disease_free: [-mu, beta*Lambda/mu - gamma - mu, -mu]
  stable: {disease_free: tidak, endemic: yes}
  elasticities: {beta: 1.0000, gamma: -gamma/(gamma + mu), mu: -1.0909}
  critical: {beta: 0.00011, gamma: beta*Lambda/mu - mu}
  cases:
    table-2: {values: {beta: 0.0001}, r0: 0.9091, stable: {disease_free: Ya}}
"""
VECTOR = """\
equations: {x: m*a*b*y*(1 - x) - r*x, y: a*c*x*(1 - y) - g*y}
infected: [x, y]
values: {m: 2, a: 0.25, b: 0.5, c: 0.5, r: 0.05, g: 0.1}
"""
TWO_HOSTS = """\
equations:
  Sh: a - (b1*Ir/(Sr + Ir) + b2*Ih/(Sh + Ih))*Sh - m*Sh
  Ih: (b1*Ir/(Sr + Ir) + b2*Ih/(Sh + Ih))*Sh - (m + d)*Ih
  Sr: c - f*Sr - n*Sr
  Ir: f*Sr - (n + e)*Ir
definitions: {f: b3*Ir/(Sr + Ir)}
infected: [Ih, Ir]
values: {a: 10, c: 2, b1: 0.1, b2: 0.9, b3: 0.05, m: 0.1, n: 0.1, d: 0.2, e: 0.3}
"""


def flagged(text):
    return checking.flagged(checking.check(text))


def test_a_whole_paper_that_is_right():
    assert flagged(SIR + VALUES + WHOLE_PAPER) == {}
    assert len(claims(SIR + VALUES + WHOLE_PAPER)) == 16


@pytest.mark.parametrize(
    ("old", "new", "wrong"),
    [
        ("- 0.0414j", "- 0.0514j", "eigenvalues.endemic.2"),
        ("- 0.0414j", "+ 0.0414j", "eigenvalues.endemic.3"),
        ("[-0.01,", "[0.01,", "eigenvalues.endemic.1"),
        ("0.0414i]", "0.0414i, -0.5]", "eigenvalues.endemic.4"),
        ("- gamma - mu, -mu", "- gamma, -mu", "eigenvalues.disease_free.2"),
        ("beta*Lambda/mu - gamma - mu", "-mu", "eigenvalues.disease_free.3"),
        ("endemic: yes", "endemic: unstable", "stable.endemic"),
        ("tidak", "stabil asimtotik lokal", "stable.disease_free"),
        ("-1.0909", "-1", "elasticities.mu"),
        ("-gamma/(gamma + mu)", "-mu/(gamma + mu)", "elasticities.gamma"),
        ("0.00011", "0.00013", "critical.beta"),
        ("beta*Lambda/mu - mu}", "beta*Lambda/mu}", "critical.gamma"),
        ("0.9091", "0.7512", "table-2.r0"),
        ("Ya", "no", "table-2.stable.disease_free"),
    ],
)
def test_exactly_the_planted_result_is_flagged(old, new, wrong):
    assert old in WHOLE_PAPER
    assert flagged(SIR + VALUES + WHOLE_PAPER.replace(old, new)) == {wrong: "differs"}


@settings(max_examples=10)
@given(st.integers(2, 9), st.integers(1, 9), st.integers(1, 9))
def test_results_from_the_closed_forms_of_sir_are_reproduced(r0, gamma, mu):
    gamma, mu = gamma / 10, mu / 100
    beta = round(r0 * (gamma + mu), 2)
    gap = cmath.sqrt((mu * r0) ** 2 - 4 * mu * (gamma + mu) * (r0 - 1))
    roots = [f"{z.real:.5f}{z.imag:+.5f}j" for z in ((gap - mu * r0) / 2, (-gap - mu * r0) / 2)]
    text = f"""{SIR}values: {{Lambda: {mu}, beta: {beta}, gamma: {gamma}, mu: {mu}}}
printed:
  eigenvalues: {{endemic: [{", ".join(roots)}]}}
  elasticities: {{gamma: {-gamma / (gamma + mu):.9f}}}
  critical: {{gamma: {beta - mu:.4f}}}
"""
    assert flagged(text) == {}


@pytest.mark.parametrize(
    "pair",
    [
        "-0.0136 ± 0.0414i",
        "−0.0136+0.0414 j, -0.0136 - i0.0414",
        "(-0.0136+0.0414j), -1.36e-2 - 4.14e-2*I",
        "'-0,0136 + 0,0414i', 0.0414i - 0.0136",
        "-1.36×10^-2 + 4.14×10^-2 i, -0.0136 - 0.0414·i",
    ],
)
def test_spellings_of_a_complex_pair(pair):
    found = claims(SIR + VALUES + f"printed:\n  eigenvalues:\n    endemic: [{pair}]")
    twice_the_same = "0.0414i - 0.0136" in pair
    verdicts = [claim.verdict for claim in found.values()]
    assert verdicts == ["reproduced", "differs" if twice_the_same else "reproduced"]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("stable: {endemic: maybe}", "neither yes nor no"),
        ("stable: {endemik: yes}", "Did you mean 'endemic'"),
        ("stable: yes", "pairs"),
        ("eigenvalues: {endemic: []}", "empty"),
        ("eigenvalues: {endemic: [1 + 2i + 3i]}", "one complex number"),
        ("eigenvalues: {endemic: [-0,0136, -1,5]}", "comma"),
        ("elasticities: {bta: 1}", "Did you mean 'beta'"),
        ("critical: {beta: gama}", "Did you mean 'gamma'"),
        ("cases: {two: {valus: {beta: 1}}}", "Did you mean 'values'"),
        ("cases: {two: {cases: {}}}", "unknown key"),
        ("cases: {r0: {r0: 1}}", "cannot name a case"),
        ("endemic: {S: 2*S/2}", "its own formula"),
        ("r0_formula: 2*R0", "its own formula"),
    ],
)
def test_bad_input_names_the_line_and_the_cause(entry, cause):
    with pytest.raises(InputError, match=f"line 8.*{cause}"):
        claims(SIR + VALUES + f"printed:\n  {entry}")


@pytest.mark.parametrize("beta", ["0.0003", "0.00003"])
@pytest.mark.parametrize("incidence", ["S*I", "S*I*exp(-I/50)"])
def test_a_formula_is_judged_on_either_side_of_the_threshold(beta, incidence):
    model = SIR.replace("S*I", incidence) + VALUES.replace("0.0003", beta)
    assert flagged(model + "printed: {endemic: {R: gamma*I_star/mu}}") == {}
    assert flagged(model + "printed: {endemic: {R: 2*gamma*I/mu}}") == {"endemic.R": "differs"}


def test_zero_against_zero_proves_nothing():
    """At these values the rodents are free of infection, and only the humans have it."""
    right = "printed:\n  endemic: {Ir: f*c/((n + e)*(n + f)), Sr: c/(n + f)}"
    assert flagged(TWO_HOSTS + right) == {}
    assert flagged(TWO_HOSTS + right.replace("Ir: f", "Ir: 7*f")) == {"endemic.Ir": "differs"}


def test_an_endemic_point_with_a_negative_state_may_be_printed_as_such():
    below = SIR + VALUES.replace("0.0003", "0.0001")
    found = claims(below + "printed: {endemic: {S: 1100, I: -9.0909}, stable: {endemic: no}}")
    assert {claim.verdict for claim in found.values()} == {"reproduced"}
    assert "negative" in found["endemic.I"].note
    assert flagged(below + "printed: {stable: {endemic: yes}}") == {"stable.endemic": "differs"}


def test_the_square_is_a_convention_and_is_named():
    printed = (
        "printed: {r0_formula: m*a^2*b*c/(r*g), r0: 6.25, elasticities: {a: 2, g: -1}, "
        "critical: {m: 0.32}}"
    )
    found = claims(VECTOR + printed)
    assert {claim.verdict for claim in found.values()} == {"reproduced"}
    assert all("square" in found[name].note for name in ("r0", "r0_formula", "elasticities.a"))


def test_an_elasticity_must_follow_the_r0_that_the_paper_uses():
    printed = "printed: {r0: 2.50, elasticities: {a: 1, m: 1}}"
    assert flagged(VECTOR + printed) == {"elasticities.m": "differs"}
    printed = "printed: {elasticities: {a: 1, g: -0.5, m: 1}}"
    assert flagged(VECTOR + printed) == {"elasticities.m": "differs"}


def test_the_square_is_no_convention_without_a_vector():
    printed = "printed: {r0: 7.438, r0_formula: (beta*Lambda/(mu*(gamma + mu)))^2}"
    assert flagged(SIR + VALUES + printed) == {"r0": "differs", "r0_formula": "differs"}


def test_infected_births_may_count_as_new_infections():
    model = SIR.replace("- (gamma", "+ v*I - (gamma") + VALUES.replace("}", ", v: 0.02}")
    found = claims(model + "printed: {r0: 2.9091, r0_formula: (beta*S0 + v)/(gamma + mu)}")
    assert all(c.verdict == "reproduced" and "convention" in c.note for c in found.values())


@pytest.mark.parametrize("start", ["{S: 990, I: 10, R: 0}", "{S: S0, I: 10, R: 0}"])
def test_the_initial_susceptibles_in_a_closed_population(start):
    found = claims(
        "equations: {S: -beta*S*I, I: beta*S*I - gamma*I, R: gamma*I}\ninfected: [I]\n"
        f"values: {{beta: 0.0005, gamma: 0.25{', S0: 990' if 'S0' in start else ''}}}\n"
        f"initial: {start}\nprinted: {{r0: 1.98, r0_formula: beta*S0/gamma}}"
    )
    assert all(c.verdict == "reproduced" and "convention" in c.note for c in found.values())


def test_n_may_stand_for_the_population_that_it_equals():
    model = SIR.replace("beta*S*I", "beta*S*I/N") + VALUES.replace("}", ", N: 1000}")
    assert flagged(model + "printed: {r0_formula: beta/(gamma + mu)}") == {}
    other = model.replace("N: 1000", "N: 900")
    assert flagged(other + "printed: {r0_formula: beta/(gamma + mu)}") == {"r0_formula": "differs"}


def test_what_follows_from_a_wrong_formula_shares_its_cause():
    printed = "printed: {r0: 3.0000, r0_formula: beta*Lambda/(mu*gamma), elasticities: {gamma: -1}}"
    found = claims(SIR + VALUES + printed).values()
    assert {claim.verdict for claim in found} == {"differs"}
    assert len({claim.cause for claim in found}) == 1


def test_a_threshold_for_vaccination_in_terms_of_r0():
    model = SIR.replace("S: Lambda", "S: (1 - p)*Lambda") + VALUES.replace("}", ", p: 0.2}")
    assert flagged(model + "printed: {critical: {p: 1 - 1/R0}}") == {}
    assert flagged(model + "printed: {critical: {p: 1/R0}}") == {"critical.p": "differs"}


def test_elasticities_and_critical_values_with_no_closed_form_for_r0():
    """Three groups that mix by a full matrix. R₀ is b/g times its largest eigenvalue, 4."""
    model = """\
equations:
  x: b*(2*x + y + z)*(1 - x) - g*x
  y: b*(x + 2*y + z)*(1 - y) - g*y
  z: b*(x + y + 2*z)*(1 - z) - g*z
infected: [x, y, z]
values: {b: 0.3, g: 0.5}
printed: {r0_formula: 4*b/g, elasticities: {b: 1.000000, g: -b/b}, critical: {b: 0.1250, g: 4*b}}
"""
    assert flagged(model) == {}
    wrong = model.replace("4*b/g", "8*b").replace("0.1250", "0.1350")
    assert flagged(wrong) == {"r0_formula": "differs", "critical.b": "differs"}


def test_formulas_need_no_values_and_numbers_name_all_that_are_missing():
    printed = (
        "printed:\n  r0_formula: beta*Lambda/(mu*(gamma + mu))\n"
        "  disease_free: {S: Lambda/mu, I: 0}\n  endemic: {S: gamma/beta}\n"
    )
    report = hepnb.check(hepnb.load_scenario(hepnb.read_model(SIR + printed)))
    assert [c.verdict for c in report.claims] == ["reproduced"] * 3 + ["differs"]
    assert report.as_json()["r0"]["value"] is None and report.as_json()["equilibria"] == []
    number = claims(SIR + printed + "  r0: 2.7")["r0"]
    assert number.verdict == "unverifiable" and "Lambda, beta, mu and gamma" in number.note

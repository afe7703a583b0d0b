"""Which point, which R₀ and which digits a paper means, where the model offers several."""

import checking
import pytest
from checking import claims

import hepnb

SIR = """\
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
  R: gamma*I - mu*R
infected: [I]
"""
VALUES = "values: {Lambda: 10, beta: 0.0003, gamma: 0.1, mu: 0.01}\n"
VECTOR = """\
equations: {x: m*a*b*y*(1 - x) - r*x, y: a*c*x*(1 - y) - g*y}
infected: [x, y]
values: {m: 2, a: 0.25, b: 0.5, c: 0.5, r: 0.05, g: 0.1}
"""
STRAINS = """\
equations:
  S: L - b1*S*x - b2*S*y - m*S
  x: b1*S*x - (g1 + m)*x
  y: b2*S*y - (g2 + m)*y
infected: [x, y]
values: {L: 10, b1: 0.0003, b2: 0.0005, g1: 0.1, g2: 0.12, m: 0.01}
printed:
"""
BISTABLE = """\
equations: {x: b*x*(1 - x)*(1 + k*x) - x}
infected: [x]
values: {b: 0.9, k: 4}
printed:
"""
VACCINE = SIR.replace("S: Lambda", "S: (1 - p)*Lambda") + VALUES.replace("}", ", p: 0.3}")


def flagged(text):
    return checking.flagged(checking.check(text))


@pytest.mark.parametrize(
    "printed",
    [
        "endemic: {S: 366.67, x: 57.576, y: 0}\n  stable: {endemic: no}",
        "endemic: {S: (g1 + m)/b1}\n  stable: {endemic: no}",
        "endemic: {y: 0, x: L/(g1 + m) - m/b1}",
        "endemic: {S: (g2 + m)/b2}\n  stable: {endemic: yes}",
        "eigenvalues: {endemic: [b2*(g1 + m)/b1 - g2 - m]}",
        "eigenvalues: {endemic: [b1*(g2 + m)/b2 - g1 - m]}",
        "eigenvalues: {endemic: [0.05333]}",
        "elasticities: {b1: 1, g1: -0.909, g2: -g2/(g2 + m)}",
        "critical: {b2: 0.00013, b1: (g1 + m)*m/L}",
    ],
)
def test_results_of_either_strain(printed):
    assert flagged(f"{STRAINS}  {printed}") == {}


def test_formulas_of_two_points_are_not_one_point():
    found = claims(STRAINS + "  endemic: {S: (g1 + m)/b1, y: L/(g2 + m) - m/b2, x: (L/S - m)/b1}")
    assert [claim.verdict for claim in found.values()] == ["reproduced", "differs", "reproduced"]
    assert "the other formulas hold at another" in found["endemic.y"].note


def test_one_strain_is_not_r0_and_the_note_says_what_it_is():
    for claim in claims(STRAINS + "  r0: 2.727\n  r0_formula: b2*L/(m*(g2 + m))").values():
        assert claim.verdict == "differs" and "one strain" in claim.note
    assert flagged(STRAINS + "  elasticities: {g1: -0.5}") == {"elasticities.g1": "differs"}


def test_stability_of_one_of_two_points_needs_to_say_which():
    assert flagged(BISTABLE + "  stable: {endemic: no}") == {"stable.endemic": "unverifiable"}
    # The points are the roots of 3.6x² - 2.7x + 0.1.
    assert flagged(BISTABLE + "  stable: {endemic: no}\n  endemic: {x: 0.0391}") == {}
    upper = "  stable: {endemic: no}\n  endemic: {x: 0.711}"
    assert flagged(BISTABLE + upper) == {"stable.endemic": "differs"}


def test_global_stability_is_never_passed_on_a_local_test():
    printed = "  stable: {disease_free: globally asymptotically stable}"
    assert flagged(BISTABLE + printed) == {"stable.disease_free": "differs"}
    (claim,) = claims(BISTABLE.replace("k: 4", "k: 0.5") + printed).values()
    assert claim.verdict == "unverifiable" and "does not follow" not in claim.cause


def test_a_threshold_decides_no_stability():
    at_one = SIR + VALUES.replace("0.0003", "0.00011") + "printed: {stable: {disease_free: yes}}"
    assert flagged(at_one) == {"stable.disease_free": "unverifiable"}


def test_one_convention_holds_for_all_the_tables_of_a_paper():
    printed = "printed: {r0: 6.25, cases: {low: {values: {m: 1}, elasticities: {a: 2, m: 0.5}}}}"
    assert flagged(VECTOR + printed) == {"low.elasticities.m": "differs"}


def test_a_convention_with_no_closed_form_is_followed_to_other_values():
    """Three groups, with infected births as new infections: R₀ = (4b + v)/g."""
    model = """\
equations:
  x: b*(2*x + y + z)*(1 - x) + v*x - g*x
  y: b*(x + 2*y + z)*(1 - y) + v*y - g*y
  z: b*(x + y + 2*z)*(1 - z) + v*z - g*z
infected: [x, y, z]
values: {b: 0.3, g: 0.5, v: 0.1}
printed: {r0: 2.60, r0_formula: (4*b + v)/g, elasticities: {b: 0.923, v: 0.0769, g: 1}}
"""
    assert flagged(model) == {"elasticities.g": "differs"}
    by_chance = model.replace("(4*b + v)/g", "13*v/g").replace("g: 1}", "g: -1}")
    assert flagged(by_chance) == {"r0_formula": "differs"}


def test_a_case_shares_the_cause_of_the_wrong_formula_that_it_follows():
    case = "cases: {low: {values: {beta: 0.0002}, r0: 2.000}}"
    found = claims(SIR + VALUES + f"printed: {{r0_formula: beta*Lambda/(mu*gamma), {case}}}")
    assert found["low.r0"].verdict == "differs"
    assert found["low.r0"].cause == found["r0_formula"].cause


def test_r0_without_vaccination_belongs_to_a_case_without_it():
    formula = "r0_formula: beta*Lambda/(mu*(gamma + mu))"
    (claim,) = claims(VACCINE + f"printed: {{{formula}}}").values()
    assert claim.verdict == "differs" and "p = 0" in claim.note
    assert flagged(VACCINE + f"printed: {{cases: {{none: {{values: {{p: 0}}, {formula}}}}}}}") == {}


def test_a_formula_that_holds_only_at_the_table_says_so():
    (claim,) = claims(SIR + VALUES + "printed: {r0_formula: 1000*beta/(gamma + mu)}").values()
    assert claim.verdict == "differs" and "The two formulas agree" in claim.note


@pytest.mark.parametrize(("size", "is_right"), [(370, True), (360, False), (400, False)])
def test_final_zeros_may_be_rounding(size, is_right):
    assert (flagged(SIR + VALUES + f"printed: {{endemic: {{S: {size}}}}}") == {}) == is_right


@pytest.mark.parametrize(
    "printed",
    [
        "r0: ≈ 2.73 > 1",
        "endemic: [366.67, 57.576, 575.76]",
        "eigenvalues:\n    endemic: -0.01, -0.0136 + 0.0414i, -0.0136 - 0.0414i",
        "eigenvalues:\n    endemic: -0,01; -0,0136 + 0,0414i",
        "eigenvalues:\n    endemic: {λ1: -0.01, λ2: -0.0136 ± 0.0414i}",
        "eigenvalues:\n    endemic: [λ1 = -0.01, λ2 = -0.0136 + 0.0414i]",
        "stable:\n    endemic: Ya, stabil\n    disease_free: No (a saddle)",
    ],
)
def test_ordinary_spellings(printed):
    assert flagged(f"{SIR}{VALUES}printed:\n  {printed}") == {}


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("endemic: [366.67, 57.576]", "2 sizes for 3 states"),
        ("stable: {endemic: 'yes, unstable'}", "neither yes nor no"),
        ("stable: {endemic: tidak labil}", "neither yes nor no"),
    ],
)
def test_doubtful_spellings_are_refused(printed, cause):
    with pytest.raises(hepnb.InputError, match=f"line 8.*{cause}"):
        claims(f"{SIR}{VALUES}printed:\n  {printed}")


def test_elasticities_that_hold_for_all_values_need_none():
    found = flagged(SIR + "printed: {elasticities: {beta: 1, Lambda: -1, gamma: -1}}")
    assert found == {"elasticities.Lambda": "differs", "elasticities.gamma": "unverifiable"}


def test_no_typo_is_found_by_taking_the_disease_free_point_for_the_endemic_one():
    model = SIR.replace("S*I", "S*I*exp(-I/50)") + VALUES
    text = model + "printed: {endemic: {S: 1000.000, I: 0.000}}"
    report = hepnb.check(hepnb.load_scenario(hepnb.read_model(text)))
    assert not report.misprints and not any("typo" in claim.note for claim in report.claims)

"""A printed point is judged where it stands, and one paper has one R₀."""

import checking
import pytest
from pytest import approx

import hepnb
from hepnb.analysis.steady_states import SteadyStates, SteadyStateSystem

PREDATOR = """\
equations:
  S: r*S*(1 - (S + I)/K) - beta*S*I - a*S*Y
  I: beta*S*I - c*I - b*I*Y
  Y: k*(a*S + b*I)*Y - d*Y
infected: [I]
values: {r: 1.2, K: 100, beta: 0.035, a: 0.02, b: 0.03, c: 0.25, k: 0.4, d: 0.48}
"""
CLOSED = """\
equations: {S: -beta*S*I, I: beta*S*I - g*I, R: g*I}
infected: [I]
values: {beta: 0.5, g: 0.2}
"""
START = "initial: {S: 0.99, I: 0.01, R: 0}\n"
SIR = """\
equations: {S: A - b*S*I - (m + v)*S, I: b*S*I - (g + m)*I, R: g*I + v*S - m*R}
infected: [I]
"""
TABLE = "values: {A: 10, b: 0.001, m: 0.02, g: 0.1, v: 0.05}\n"
TWINS = """\
equations: {S: m - b*S*(x + y) - m*S, x: b*S*x - g*x, y: b*S*y - g*y}
infected: [x, y]
values: {m: 0.1, b: 2, g: 0.5}
"""
SEIR = """\
equations: {S: mu - beta*S*I - mu*S, E: beta*S*I - (sigma + mu)*E, I: sigma*E - (gamma + mu)*I}
infected: [E, I]
values: {beta: 0.3, sigma: 0.2, gamma: 0.1, mu: 0.02}
"""
VECTOR = """\
equations: {I: bs*(1 - I)*V - g*I, V: bm*(1 - V)*I - c*V}
infected: [I, V]
values: {bs: 0.375, bm: 0.24, g: 0.1472, c: 0.125}
"""
TWO_DISEASES = """\
equations:
  S: L - (a*A + b*B)*S/N - m*S
  A: a*A*S/N - b*B*A/N - (m + g)*A
  B: b*B*S/N - a*A*B/N - (m + h)*B
  C: (a + b)*A*B/N - (m + k)*C
  H: h*B - m*H
definitions: {N: S + A + B + C + H}
infected: [A, B, C, H]
values: {L: 10, a: 0.6, b: 0.15, m: 0.02, g: 0.18, h: 0.08, k: 0.3}
"""


def check(model, printed=""):
    return checking.check(f"{model}printed: {{{printed}}}")


def claims(model, printed):
    return {claim.id: claim for claim in check(model, printed).claims}


def flagged(model, printed):
    return checking.flagged(check(model, printed))


@pytest.mark.parametrize(
    "printed",
    [
        "disease_free: [K, 0, 0], r0_formula: beta*K/c",
        "disease_free: [100, 0, 0], r0: 14.00, elasticities: {K: 1}, stable: {disease_free: no}",
        "disease_free: {S: K}, eigenvalues: {disease_free: [-r, c*(R0 - 1), k*a*K - d]}",
        "disease_free: [60, 0, 24], r0: 2.1649",
        "disease_free: [0, 0, 0], eigenvalues: {disease_free: [r, -c, -d]}, r0: 2.1649",
        "r0_formula: beta*K/c, r0: 14.00",
    ],
)
def test_each_of_several_disease_free_points_has_its_own_results(printed):
    assert flagged(PREDATOR, printed) == {}


def test_results_of_two_points_are_not_mixed():
    found = claims(PREDATOR, "disease_free: [K, 0, 0], r0: 2.1649")
    assert found["r0"].verdict == "differs" and "another disease-free point" in found["r0"].note
    assert flagged(PREDATOR, "disease_free: [2*K, 0, 0]") == {"disease_free.S": "differs"}


@pytest.mark.parametrize("start", [START, ""])
def test_any_point_on_a_line_of_equilibria(start):
    point = "disease_free: {S: 0.3, I: 0, R: 0.7}, "
    rest = "stable: {disease_free: yes}, eigenvalues: {disease_free: [-0.05, 0]}, r0: 0.75"
    assert flagged(CLOSED + start, point + rest) == {}
    assert flagged(CLOSED + start, point + "r0_formula: beta/g") == {}
    assert flagged(CLOSED + start, "disease_free: [g/beta, 0, 1 - g/beta]") == {}
    unstable = point.replace("0.3", "0.6").replace("0.7", "0.4") + "stable: {disease_free: yes}"
    assert flagged(CLOSED + start, unstable) == {"stable.disease_free": "differs"}


def test_a_point_on_the_line_must_have_the_total_of_the_initial_state():
    assert "differs" in flagged(CLOSED + START, "disease_free: [0.3, 0, 0.9]").values()


def test_a_line_of_endemic_points():
    """Here S = g/b, and x + y = m/g - m/b = 0.15."""
    assert flagged(TWINS, "endemic: [0.25, 0.0377, 0.1123]") == {}
    assert flagged(TWINS, "endemic: [g/b, (m/g - m/b)/3, 2*(m/g - m/b)/3]") == {}
    assert "differs" in flagged(TWINS, "endemic: [0.25, 0.0377, 0.1523]").values()


@pytest.mark.parametrize(
    "point", ["[120.00, 13.333, 366.67]", "[(g + m)/b, (m + v)*(R0 - 1)/b, (g*I + v*S)/m]"]
)
def test_a_right_point_needs_no_list_of_ours(point, monkeypatch):
    found = SteadyStateSystem.points.func

    def without_endemic(system):
        return found(system) if len(system.rates) < 3 else SteadyStates([], complete=False)

    monkeypatch.setattr(SteadyStateSystem, "points", property(without_endemic))
    monkeypatch.setattr(SteadyStateSystem, "formulas_for", lambda system, point: None)
    if "R0" in point:
        point = point.replace("R0", "(b*A/((m + v)*(g + m)))")
    assert flagged(SIR + TABLE, f"endemic: {point}, stable: {{endemic: yes}}") == {}


def test_a_guessed_remainder_discards_no_true_point():
    model = (
        "equations: {x: b*(x + y)*(N1 - x)/(N1 + N2) - g*x, y: b*(x + y)*(N2 - y)/(N1 + N2) - h*y}"
        "\ninfected: [x, y]\nvalues: {b: 0.9, g: 0.2, h: 0.3, N1: 700, N2: 300}\n"
    )
    printed = "r0: 4.05, endemic: {x: 539.49, y: 207.43}, stable: {endemic: yes}"
    assert flagged(model, printed) == {}
    assert check(model).as_json()["equilibria"][1]["state"]["x"] == approx(539.49, abs=0.01)


def test_a_case_that_sets_a_parameter_to_zero():
    printed = (
        "cases: {none: {values: {v: 0}, r0_formula: b*A/(m*(g + m)), disease_free: {S: A/m}, "
        "endemic: {I: m*(R0 - 1)/b}, eigenvalues: {disease_free: [-m, -m, b*A/m - g - m]}, "
        "elasticities: {m: -1 - m/(g + m)}, critical: {b: m*(g + m)/A}}}"
    )
    assert flagged(SIR + TABLE, printed) == {}
    wrong = printed.replace("[-m, -m,", "[-m, -g,")
    assert flagged(SIR + TABLE, wrong) == {"none.eigenvalues.disease_free.2": "differs"}
    saturated = (
        "equations: {S: m - b*S*I/(1 + q*R) - m*S, I: b*S*I/(1 + q*R) + k*R*I - (m + g)*I, "
        "R: g*I - k*R*I - m*R}\ninfected: [I]\nvalues: {m: 0.02, b: 0.5, g: 0.1, k: 0.2, q: 0.8}\n"
    )
    assert flagged(saturated, "cases: {plain: {values: {q: 0}, endemic: {S: m/(b*I + m)}}}") == {}


def test_a_case_that_sets_its_values_by_an_intervention():
    report = check(
        SIR + TABLE, "cases: {a: {interventions: [{at: 0, values: {b: 0.0001}}], r0: 0.11905}}"
    )
    assert report.claims[0].verdict == "reproduced" and not report.misprints


def test_a_definition_has_a_size_at_a_point():
    model = SIR + TABLE + "definitions: {N: S + I + R, force: b*I}\n"
    assert flagged(model, "endemic: {N: 500, force: 0.013333}, disease_free: {N: A/m}") == {}
    assert flagged(model, "endemic: {N*: 510}") == {"endemic.N": "differs"}


def test_elasticities_where_the_disease_free_point_ends_a_line():
    model = (
        "equations: {X: r*X*(1 - X/K) - X*(a*S + c*W), S: S*(a*X - m) - b*S*I, "
        "I: b*S*I - d*I - g*I*W, W: W*(c*X - n) + g*I*W}\ninfected: [I]\n"
        "values: {r: 0.5, K: 100, a: 0.01, c: 0.01, m: 0.1, n: 0.1, b: 0.01, d: 0.2, g: 0.2}\n"
    )
    found = check(model).elasticities
    assert [found[name] for name in "rKam"] == approx([1, 1 / 9, -8 / 9, -1 / 9], abs=1e-6)


def test_a_second_equilibrium_refutes_global_stability():
    model = (
        "equations: {X: 28 - F*X - X, Y: F*X - 3*Y - 10*Y/(1 + Y), Z: Y - 2*Z - 2.5*Z/(1 + Z), "
        "W: 10*Y/(1 + Y) + 2.5*Z/(1 + Z) - W}\ndefinitions: {F: b*Y + (Z + W)/1000}\n"
        "infected: [Y, Z, W]\nvalues: {b: 0.39425}\n"
    )
    (claim,) = check(model, "stable: {disease_free: globally asymptotically stable}").claims
    assert claim.verdict == "differs" and "X = 20, Y = 1, Z = 0.25, W = 5.5" in claim.note
    globally = "stable: {endemic: globally asymptotically stable}"
    assert flagged(SIR + TABLE, globally) == {"stable.endemic": "unverifiable"}


def test_a_total_that_is_a_state_is_never_below_its_parts():
    model = (
        "equations: {M: b*(N - S) - (delta + d)*M, S: b*S + delta*M - beta*S*I/N - d*S, "
        "I: beta*S*I/N - d*I, N: (b - d)*N}\ninfected: [I]\n"
        "values: {beta: 0.5, delta: 0.1, d: 0.01, b: 0.02}\n"
        "initial: {M: 0, S: 990, I: 10, N: 1000}\n"
    )
    assert not any("negative" in warning for warning in check(model).warnings)
    assert any("M can be" in w for w in check(model.replace("(N - S)", "(N - 2*S)")).warnings)


def test_a_loss_that_branches_offers_no_other_r0():
    model = (
        "equations: {S: -beta*S*I, H: g1*t1*I - k*H, "
        "I: beta*S*I - (g1*t1 + g2*(1 - t1)*d1 + g3*(1 - t1)*(1 - d1))*I}\n"
        "definitions: {d1: d*g3/(d*g3 + (1 - d)*g2), "
        "t1: th*(g3*(1 - d1) + g2*d1)/(th*(g3*(1 - d1) + g2*d1) + (1 - th)*g1)}\ninfected: [I, H]\n"
        "values: {beta: 2, g1: 1.4, g2: 0.73, g3: 0.7, d: 0.81, th: 0.8, k: 1.5}\n"
        "initial: {S: 0.99, I: 0.01, H: 0}\n"
    )
    report = check(model, "r0: 1.1903")
    assert (report.claims[0].verdict, report.claims[0].computed) == ("differs", 1.695264)
    assert not any("inflow" in warning for warning in report.warnings)


def test_the_number_must_follow_the_convention_of_the_formula():
    found = claims(VECTOR, "r0_formula: sqrt(bs*bm/(c*g)), r0: 4.8913")
    assert found["r0_formula"].verdict == "reproduced"
    assert found["r0"].verdict == "differs" and "the square of" in found["r0"].note
    assert flagged(VECTOR, "r0_formula: bs*bm/(c*g), r0: 2.2116") == {"r0": "differs"}


def test_the_files_own_split_is_binding():
    printed = "r0: 1.5076, r0_formula: sqrt(beta*sigma/((sigma + mu)*(gamma + mu)))"
    for claim in claims(SEIR + "new_infections: {E: beta*S*I}\n", printed).values():
        assert claim.verdict == "differs" and "square root" in claim.note
    for claim in claims(SEIR, printed).values():
        assert claim.verdict == "reproduced" and "not a count of cases" in claim.note


def test_a_truncation_may_lose_only_a_few_per_cent():
    model = "equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}\ninfected: [I]\n"
    model += "values: {beta: 0.495, gamma: 0.24, mu: 0.01}\n"
    printed = "r0: 1, endemic: {I: 0.01}, cases: {low: {values: {beta: 0.15}, r0: 1}}"
    assert flagged(model, printed) == dict.fromkeys(["r0", "endemic.I", "low.r0"], "differs")
    (claim,) = check(model, "r0: 1.9").claims
    assert claim.verdict == "reproduced" and "cut off" in claim.note


def test_each_disease_has_its_own_number():
    printed = "r0: 3.000, r0_of: {A: 3.000, B: b/(m + h), H: 1.50}"
    assert flagged(TWO_DISEASES, printed) == {}
    wrong = flagged(TWO_DISEASES, "r0_of: {A: 1.500, B: a/(m + g), C: 3}")
    assert wrong == {"r0_of.A": "differs", "r0_of.B": "differs", "r0_of.C": "unverifiable"}
    assert flagged(VECTOR, "r0_of: {I: 4.8913, V: 2.2116}") == {}
    with pytest.raises(hepnb.InputError, match="r0_of.S.*not under 'infected'"):
        check(TWO_DISEASES, "r0_of: {S: 1}")


def test_with_no_table_the_formulas_are_judged_and_the_rest_is_unverifiable():
    printed = "r0_formula: b*A/((m + v)*(g + m)), r0: 1.2, stable: {disease_free: yes}"
    assert flagged(SIR, printed) == dict.fromkeys(["r0", "stable.disease_free"], "unverifiable")
    assert check(SIR).as_json()["r0"]["formula"]


@pytest.mark.parametrize(
    ("equations", "values", "r0", "cause"),
    [
        (
            "S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + d + mu)*I",
            "beta: 0.613, gamma: 0.143, d: 0.027, mu: 0.014",
            3.9045,
            "d is left out",
        ),
        (
            "S: b - d*S - k*S*I/(1 + alpha*I^2) + gamma*R, I: k*S*I/(1 + alpha*I^2) - (d + mu)*I, "
            "R: mu*I - (d + gamma)*R",
            "b: 1.0, d: 0.2, k: 0.2, alpha: 4.0, gamma: 0.3, mu: 0.15",
            6.6667,
            "d is left out of d + mu",
        ),
        (
            "S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I",
            "beta: 0.2, gamma: 0.06, mu: 0.01",
            3.1429,
            "R₀ does not follow",
        ),
    ],
)
def test_a_single_result_differs_and_names_no_misprint(equations, values, r0, cause):
    report = check(
        f"equations: {{{equations}}}\ninfected: [I]\nvalues: {{{values}}}\n", f"r0: {r0}"
    )
    (claim,) = report.claims
    assert (claim.verdict, claim.cause) == ("differs", cause)
    assert "misprint" not in str(report) and "rounding" not in str(report)


def test_a_misprint_that_moves_the_point_is_not_denied():
    report = check(PREDATOR.replace("k: 0.4", "k: 0.04"), "r0: 2.1649")
    assert report.claims[0].verdict == "differs" and "None of" not in str(report)


def test_one_other_wrong_result_does_not_hide_a_misprint():
    model = SIR + "values: {A: 10, b: 0.0003, g: 0.01, m: 0.01, v: 0}\n"
    report = check(model, "r0: 2.727273, endemic: {S: 366.6669, I: 57.57576, R: 575.7576}")
    assert [c.verdict for c in report.claims] == ["corrected", "differs", "corrected", "corrected"]
    assert report.corrections == {"g": 0.1}


def test_a_closed_population_with_two_susceptible_states_is_counted_once():
    model = (
        "equations: {S: -b*S*I/N - v*S + w*R, I: b*(S + R)*I/N - g*I, "
        "R: g*I - b*R*I/N + v*S - w*R}\ninfected: [I]\n"
    )
    assert flagged(model, "r0_formula: b/g") == {}
    assert flagged(model, "r0_formula: 2*b/g") == {"r0_formula": "differs"}
    in_shares = check(model + "definitions: {N: S + I + R}\nvalues: {b: 1, g: 0.2, v: 0.1, w: 1}\n")
    assert in_shares.as_json()["r0"]["value"] == approx(5)
    assert not any("depends on the size" in warning for warning in in_shares.warnings)


def test_births_that_are_written_as_a_smaller_loss_may_count_as_new_infections():
    model = "equations: {h: a*v*(1 - h) - g*h, v: b*h*(1 - v) - (1 - p)*m*v}\ninfected: [h, v]\n"
    model += "values: {a: 0.5, b: 0.4, g: 0.2, m: 0.1, p: 0.1}\n"
    assert flagged(model, "r0: 3.2127, r0_formula: p/2 + sqrt(a*b/(g*m) + p^2/4)") == {}


def test_a_point_that_needs_a_parameter_above_1_is_judged_with_no_table():
    model = "equations: {x: s - d*x - a*x*v, y: a*x*v - y, v: b*y - a*x*v - e*v}\n"
    model += "infected: [y, v]\n"
    assert flagged(model, "endemic: {x: e/(a*(b - 1))}") == {}
    assert flagged(model, "endemic: {x: e/(a*b)}") == {"endemic.x": "differs"}


def test_printed_formulas_may_be_typed_as_the_latex_equations_are():
    model = "equations:\n  x: \\Lambda - b x y - m x\n  y: b x y - g y\ninfected: [y]\n"
    printed = "endemic: {x: g / b, y: \\Lambda/g - m \\bar x / b}, r0_of: {y: R_0^1 = b x_0 / g}"
    assert flagged(model, printed.replace("x / b", "x / g")) == {}
    assert flagged(model, printed) == {"endemic.y": "differs"}
    with pytest.raises(hepnb.InputError, match="Give the rate itself"):
        check(model + "values: {1/m: 70}\n")


def test_a_partial_point_is_not_judged_at_one_that_lacks_its_states():
    """With z present, its own equation gives y = n/m. The point with z = 0 is easier to find."""
    model = (
        "equations: {x: r*x*(1 - x - y) - a*x*v, y: a*x*v - c*y*z - y, "
        "v: b*y - a*x*v - d*v*z - e*v, z: m*y*z - n*z}\ninfected: [y, v]\n"
    )
    printed = "endemic: {y: n/m, x: 1 - n/m - a*v/r, z: ((b - 1)*y - e*v)/(c*y + d*v)}"
    assert "differs" not in flagged(model, printed).values()

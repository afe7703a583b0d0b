"""Matrices and theorems under `printed`. Each counterexample is checked here without hepnb."""

import re
from fractions import Fraction

import numpy as np
import pytest
import yaml
from checking import check, claims, flagged
from conftest import ROOT

import hepnb
from hepnb.audit import theorem
from hepnb.audit.general_model import GeneralModel

SEIR = """\
equations:
  S: Lambda - beta*S*I - mu*S
  E: beta*S*I - k1*E
  I: sigma*E - k2*I
definitions: {k1: sigma + mu, k2: gamma + mu, N: S + E + I}
infected: [E, I]
printed:
"""
VOLTERRA = "S - S^* * log(S) + E - E^* * log(E) + k1/sigma*(I - I^* * log(I))"
REINFECTION = """\
equations:
  S: mu - beta*S*I - mu*S
  I: beta*S*I + phi*R*I - (gamma + mu)*I
  R: gamma*I - phi*R*I - mu*R
infected: [I]
printed:
  bifurcation: forward
"""


def seir(*entries):
    return SEIR + "".join(f"  {entry}\n" for entry in entries)


def numbers_in(note):
    pairs = re.findall(r"(\w+) = ([0-9][0-9./]*(?:e-?\d+)?)(?<!\.)", note)
    return {name: float(Fraction(text)) for name, text in pairs}


def lyapunov(point, function, condition):
    return f"lyapunov: {{{point}: {{function: {function}, if: {condition}}}}}"


@pytest.mark.slow
def test_every_true_result_of_a_model_with_six_states_is_proved():
    report = check((ROOT / "benchmarks" / "theorems.yaml").read_text(encoding="utf-8"))
    assert flagged(report) == {} and {claim.evidence for claim in report.claims} == {"exact"}
    assert len(report.claims) == 12 and "Routh–Hurwitz" in str(report)


@pytest.mark.parametrize(
    "entry",
    [
        r"F: \begin{pmatrix} 0 & \frac{\beta\Lambda}{\mu} \\ 0 & 0 \end{pmatrix}",
        r"V: $V = \left[\begin{array}{cc} k_1 & 0 \\ -\sigma & k_2 \\ \end{array}\right]$",
        "F: [[0,beta*S],[0,0]]",
        "V: -k1, 0; sigma, -k2",
        "characteristic: {disease_free: -(z + mu)*((z + k1)*(z + k2) - beta*sigma*S0) = 0}",
        r"characteristic: {disease_free: \lambda + \mu}",
        r"stable: {endemic: stabil jika $\mathcal{R}_0 > 1$}",
        "exists: {endemic: beta*sigma*Lambda > k1*k2*mu}",
        "invariant: 0 < N ≤ Lambda/mu and S <= Lambda/mu",
        "bifurcation: Bifurkasi maju",
        lyapunov("endemic", f"L = {VOLTERRA}", "R0 > 1"),
    ],
)
def test_a_true_result_is_reproduced_in_any_spelling(entry):
    (claim,) = check(seir(entry)).claims
    assert (claim.verdict, claim.evidence) == ("reproduced", "exact")


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("F: [[0, beta], [0, 0]]", "entry (1, 2)"),
        ("V: [[k1, 0], [sigma, k2]]", "entry (2, 1)"),
        ("characteristic: {disease_free: [k1 + k2, k1*k2]}", "coefficient a2"),
        ("characteristic: {endemic: (x + mu*R0)*(x + k1 + k2)}", "no factor of degree 2"),
        ("exists: {endemic: R0 > 0.99}", "condition R₀ > 1"),
        ("stable: {disease_free: R0 < 1.01}", "condition R₀ < 1"),
        ("stable: {endemic: R0 < 1}", "is negative"),
        ("invariant: N <= Lambda/(mu + gamma)", "leaves through the boundary"),
        ("bifurcation: backward", "is forward"),
        (lyapunov("disease_free", "sigma*E + k1*I", "R0 < 1"), "no region is given"),
        (lyapunov("endemic", f"-({VOLTERRA})", "R0 > 1"), "may still be true"),
        (lyapunov("disease_free", "-(E + I)^2", "R0 < 1"), "may still be true"),
    ],
)
def test_a_planted_error_differs(entry, words):
    report = check(seir(entry))
    (claim,) = report.claims
    assert claim.verdict == "differs" and words in claim.note
    assert claim.note in str(report) and report._repr_markdown_()


@pytest.mark.parametrize(
    "entry",
    [
        "exists: {endemic: R0 > 0.99}",
        "exists: {endemic: R0 >= 1}",
        "stable: {disease_free: R0 < 1.01}",
        "stable: {disease_free: R0 <= 1}",
        "invariant: N <= Lambda/(mu + gamma)",
        "bifurcation: backward",
        lyapunov("disease_free", "sigma*E + k1*I", "R0 < 1"),
        lyapunov("endemic", VOLTERRA.replace("k1/sigma*", ""), "R0 > 1"),
        lyapunov("endemic", f"-({VOLTERRA})", "R0 > 1"),
    ],
)
def test_a_false_theorem_gets_no_proof_even_if_the_search_misses(entry, monkeypatch):
    monkeypatch.setattr(theorem, "search", lambda *_: (1, None))
    assert [claim.verdict for claim in check(seir(entry)).claims] == ["unverifiable"]


def test_positive_sizes_that_do_not_solve_the_equations_prove_no_existence(monkeypatch):
    true_branches = GeneralModel.branches.func

    def doubled(general):
        return [{x: 2 * size for x, size in point.items()} for point in true_branches(general)]

    monkeypatch.setattr(GeneralModel, "branches", property(doubled))
    (claim,) = check(seir("exists: {endemic: R0 > 1}")).claims
    assert claim.verdict == "unverifiable"


def test_a_counterexample_to_stability_has_an_unstable_point():
    text = seir("stable: {endemic: R0 > 1}").replace(
        "Lambda - beta*S*I - mu*S", "r*S*(1 - S) - beta*S*I"
    )
    r, beta, sigma, gamma, mu = map(
        numbers_in(claims(text)["stable.endemic"].note).get, ["r", "beta", "sigma", "gamma", "mu"]
    )
    S = (sigma + mu) * (gamma + mu) / (beta * sigma)
    force = r * (1 - S)
    matrix = [[-r * S, 0, -beta * S], [force, -sigma - mu, beta * S], [0, sigma, -gamma - mu]]
    assert S < 1 and np.linalg.eigvals(matrix).real.max() > 0


def test_a_wrong_lyapunov_function_rises_at_the_state_in_its_note():
    entry = lyapunov("endemic", VOLTERRA.replace("k1/sigma*", ""), "R0 > 1")
    v = numbers_in(claims(seir(entry))["lyapunov.endemic"].note)
    k1, k2, S, E, I = v["sigma"] + v["mu"], v["gamma"] + v["mu"], v["S"], v["E"], v["I"]
    S1 = k1 * k2 / (v["beta"] * v["sigma"])
    E1 = (v["Lambda"] - v["mu"] * S1) / k1
    new = v["beta"] * S * I
    rates = [v["Lambda"] - new - v["mu"] * S, new - k1 * E, v["sigma"] * E - k2 * I]
    assert E1 > 0 and np.dot([1 - S1 / S, 1 - E1 / E, 1 - v["sigma"] * E1 / k2 / I], rates) > 0


def test_a_missing_condition_is_named_and_then_saves_the_theorem():
    note = claims(REINFECTION)["bifurcation"].note
    v = numbers_in(note)
    assert v["phi"] * v["gamma"] > (v["gamma"] + v["mu"]) ** 2
    assert "(gamma + mu)^2 > gamma*phi" in note
    saved = claims(REINFECTION + "  assume: [phi*gamma < (gamma + mu)^2]\n")["bifurcation"]
    assert saved.verdict == "reproduced" and ", given gamma*phi < (gamma + mu)^2" in saved.statement


@pytest.mark.parametrize("order", ["SEI", "EIS", "IES"])
def test_a_bifurcation_in_a_closed_population_does_not_depend_on_the_order_of_the_states(order):
    rates = {
        "S": "mu*(E + I) - beta*S*I + g*I",
        "E": "beta*S*I - (s + mu)*E - p*E*I",
        "I": "s*E + p*E*I - (g + mu)*I",
    }
    text = "equations:\n" + "".join(f"  {state}: {rates[state]}\n" for state in order)
    text += "infected: [E, I]\ninitial: {S: 0.9, E: 0, I: 0.1}\nprinted: {bifurcation: forward}\n"
    claim = claims(text)["bifurcation"]
    v = numbers_in(claim.note)
    assert claim.verdict == "differs"
    assert v["mu"] * v["p"] > (v["mu"] + v["s"]) * (v["g"] + v["mu"] + v["s"])


def test_ranges_and_the_zeros_of_a_case_restrict_a_theorem():
    ranges = "symbols: {phi: {range: [0, 1]}, gamma: {range: [1, 2]}}\n"
    assert claims(ranges + REINFECTION)["bifurcation"].verdict != "differs"
    found = claims(REINFECTION + "  cases: {immune: {values: {phi: 0}, bifurcation: forward}}\n")
    assert found["immune.bifurcation"].verdict == "reproduced"


def test_results_that_only_inherit_an_error_share_its_cause():
    found = claims(
        seir(
            "jacobian: {general: [[-beta*I - mu, 0, -beta*S], [beta*I, -k1, 0], [0, sigma, -k2]]}",
            "characteristic: {disease_free: (x + k1)*(x + k2)}",
            "eigenvalues: {disease_free: [-k1]}",
            "F: [[0, beta*S0], [0, 0]]",
            "V: [[sigma, 0], [-sigma, k2]]",
            "r0: beta*S0/k2",
        )
    )
    inheriting = ["jacobian.general", "characteristic.disease_free", "eigenvalues.disease_free.1"]
    assert {found[name].cause for name in inheriting} == {"the Jacobian does not follow"}
    assert found["r0"].cause == found["V"].cause != "" == found["F"].cause


def test_a_model_with_only_infected_states_and_a_function_that_is_one_state():
    text = """
    equations: {I: beta*(1 - I)*I - gamma*I}
    infected: [I]
    printed:
      invariant: I <= 1
      stable: {disease_free: R0 < 1, endemic: R0 > 1}
      lyapunov: {disease_free: {function: I, if: R0 <= 1}}
    """
    assert flagged(check(text)) == {}


def test_a_disease_free_point_with_a_square_root():
    text = """
    equations: {T: s - d*T + r*T*(1 - T/K) - k*V*T, I: k*V*T - m*I, V: N*m*I - c*V}
    infected: [I, V]
    printed: {stable: {disease_free: R0 < 1}}
    """
    assert flagged(check(text)) == {}
    assert flagged(check(text.replace("R0 < 1", "R0 < 2"))) == {"stable.disease_free": "differs"}


def test_shares_that_stand_in_one_bracket_add_up_to_less_than_one():
    text = seir("invariant: S, E, I >= 0, N <= Lambda/mu")
    assert flagged(check(text.replace("S: Lambda", "S: (1 - p - q)*Lambda"))) == {}


def test_a_function_is_not_confirmed_on_a_region_without_the_point_or_without_the_infected():
    small = "invariant: S <= k1*k2/(beta*sigma)"
    for entries in (
        [small, lyapunov("disease_free", "sigma*E + k1*I", "R0 > 1")],
        [lyapunov("disease_free", "(S - S0)^2", "R0 > 1")],
    ):
        assert claims(seir(*entries))["lyapunov.disease_free"].verdict == "unverifiable"


def test_a_difference_is_boxed():
    assert r"\boxed" in check(seir("V: [[sigma, 0], [-sigma, k2]]"))._repr_markdown_()


def test_a_matrix_of_numbers_is_for_the_table():
    table = "values: {Lambda: 1, beta: 0.3, mu: 0.7, sigma: 0.2, gamma: 0.1}\n"
    assert claims(table + seir("F: [[0, 0.4286], [0, 0]]"))["F"].verdict == "reproduced"
    assert claims(table + seir("F: [[0, 0.4296], [0, 0]]"))["F"].verdict == "unverifiable"


def test_samples_are_never_a_proof(monkeypatch):
    monkeypatch.setattr(theorem, "PROOF_ALLOWANCE", 0)
    (claim,) = check(seir("stable: {endemic: R0 > 1}")).claims
    assert (
        claim.verdict == "unverifiable" and "work limit" in claim.note and "samples" in claim.note
    )


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("F: [[0, beta], [0]]", "a row and a column for each of E and I"),
        ("jacobian: {general: [[1, 2], [3, 4]]}", "is 2 × 2"),
        ("characteristic: {endemic: x^2 + a*x}", "It has a and x"),
        ("characteristic: {endemic: x^4 + mu}", "the degree is 4"),
        ("characteristic: {endemic: {a0: 1, a1: mu}}", "with no a0"),
        ("exists: {endemic: R0}", "not read as a condition"),
        ("stable: {endemic: R0 > 1 or mu < 1}", "not read as a condition"),
        ("stable: {endemic: R0 > 2 and R0 < 1}", "no positive values"),
        ("stable: {endemic: S > 1}", "about the parameters"),
        ("stable: {disease_free: unstable if R0 > 1}", "locally stable"),
        ("invariant: mu < 1", "no state is bounded"),
        ("bifurcation: sideways", "unknown direction"),
        ("lyapunov: {endemic: {function: mu}}", "must depend on the states"),
        ("assume: [mu < 0]", "no positive values"),
    ],
)
def test_bad_input_gets_a_message_with_its_line(entry, words):
    with pytest.raises(hepnb.InputError, match=f"line 8.*{re.escape(words)}"):
        check(seir(entry, "V: [[k1, 0], [-sigma, k2]]"))


def test_a_case_may_still_have_the_name_of_a_new_key():
    assert "V.r0" in claims(seir("cases: {V: {r0: beta*sigma*S0/(k1*k2)}}"))


def paper(name, **printed):
    """The claims for a bundled model with these printed results, which may quote its transcript."""
    folder = ROOT / "notebooks" / "models"
    model = (folder / f"{name}.yaml").read_text(encoding="utf-8").split("\nscenario:")[0]
    return claims(f"{model}\n{yaml.safe_dump({'printed': printed}, width=1000)}")


def quoted(name, key):
    path = ROOT / "notebooks" / "models" / "printed" / f"{name}.yaml"
    return yaml.safe_load(path.read_text(encoding="utf-8"))["claims"][key]["formula"]


def differing(found):
    assert "unverifiable" not in [claim.verdict for claim in found.values()]
    return [name for name, claim in found.items() if claim.verdict == "differs"]


TRUE = {"exists": {"endemic": "R0 > 1"}, "stable": {"disease_free": "R0 < 1", "endemic": "R0 > 1"}}


def test_it_finds_ristiawans_polynomial_and_accuses_none_of_the_theorems():
    name = "ristiawan2023"
    polynomial = {"disease_free": quoted(name, "eq. (6)")}
    found = paper(name, F=quoted(name, "F"), V=quoted(name, "V"), characteristic=polynomial, **TRUE)
    assert differing(found) == ["characteristic.disease_free"]
    note = found["characteristic.disease_free"].note
    assert "a2, the derived value minus the printed value is -beta*sigma." in note


def test_it_finds_the_pontianak_jacobian_and_accuses_none_of_the_theorems():
    rows = np.array([row.split(", ") for row in quoted("pontianak_sirc", "eq. (11)").split("; ")])
    order = [0, 1, 3, 2]  # The paper has R before C.
    found = paper("pontianak_sirc", jacobian={"general": rows[order][:, order].tolist()}, **TRUE)
    assert differing(found) == ["jacobian.general"]
    note = found["jacobian.general"].note
    assert "entry (1, 1), the derived value minus the printed value is -C*zeta/N." in note


def test_asriyahs_theorems_are_proved_where_r0_is_defined():
    found = paper("asriyah2024", **TRUE)
    assert differing(found) == [] and found["stable.endemic"].statement.endswith("given m > 0")


@pytest.mark.slow
def test_it_finds_the_condition_of_munirohs_region_and_that_the_second_function_fails():
    name, total = "muniroh2022", "S + E + I + C + L_C"
    A2, A3, A4 = quoted(name, "weights").split(", ")
    second = f"({total} - S^* - E^* - I^* - C^* - L_C^*)^2/2"
    found = paper(
        name,
        F=quoted(name, "F"),
        V=quoted(name, "V"),
        jacobian={"disease_free": quoted(name, "eq. (5)")},
        characteristic={"disease_free": [quoted(name, f"a{n}") for n in range(1, 5)]},
        invariant=f"{total} <= b*omega/mu",
        exists=TRUE["exists"],
        stable={"disease_free": "R0 < 1"},
        lyapunov={
            "disease_free": {"function": f"E + {A2}*I + {A3}*C + {A4}*L_C", "if": "R0 < 1"},
            "endemic": {"function": second, "if": "R0 > 1"},
        },
    )
    assert differing(found) == ["invariant", "lyapunov.endemic"]
    assert "condition mu ≥ b*eta*omega" in found["invariant"].note

"""Rules that keep a verdict from resting on nothing, each on the smallest input that needs it."""

import pytest
from checking import check

import hepnb
from hepnb.audit.claims import claim_id
from hepnb.audit.printed_against_derived import sampled
from hepnb.audit.read_yes_or_no import read_stability
from hepnb.audit.results_from_table import Prediction, Trials
from hepnb.files.numbers import read_number

SIS = "equations: {S: L - b*S*I - m*S, I: b*S*I - (g + m)*I}\ninfected: [I]\n"


def verdicts(text):
    return [claim.verdict for claim in check(text).claims]


def test_a_sample_of_zero_against_zero_is_no_test():
    assert sampled(0.0, [(0, 0), (1, 1), (1, 2)]).tests == [True, False]


def test_labels_that_differ_by_a_greek_letter_keep_their_own_ids():
    first = claim_id("Table 1", "β", [])
    assert claim_id("Table 1", "γ", [first]) not in ("", first)


@pytest.mark.parametrize("words", ["tidak stabil", "not stable", "tidak stabil (saddle)"])
def test_a_negation_turns_stable_round(words):
    assert read_stability(words) is False


def test_a_result_that_is_a_function_of_another_explains_no_more_digits():
    table = {"b": read_number("0.2")}
    model = hepnb.read_model("equations: {x: b*x*(1 - x) - x}")
    r0 = Prediction(read_number("2.0000"), model, None, lambda values: values["b"])
    size = Prediction(read_number("0.5000"), model, None, lambda values: 1 / values["b"])
    alone = Trials(table, [r0]).support({"b": 2}).digits
    assert Trials(table, [r0, size]).support({"b": 2}).digits == pytest.approx(alone)


def test_a_typo_is_not_offered_if_it_spoils_a_printed_stability():
    table = "values: {L: 20/2, b: 0.00003, g: 0.13, m: 0.01}\n"
    numbers = "printed:\n  r0: 2.14286\n  eigenvalues: {disease_free: [0.160000]}\n"
    assert check(SIS + table + numbers).corrections == {"b": 0.0003}
    assert not check(SIS + table + numbers + "  stable: {disease_free: yes}").corrections


def test_a_zero_in_a_case_does_not_make_any_formula_right():
    model = "equations: {S: L - b*S*I - (m + v)*S, I: b*S*I - m*I, V: v*S - m*V}\ninfected: [I]\n"
    table = "values: {L: 10, b: 0.0003, m: 0.01, v: 0.1}\n"
    printed = "printed: {cases: {none: {values: {v: 0}, disease_free: {V: 7*v*L}}}}"
    assert verdicts(model + table + printed) == ["differs"]


def test_a_case_from_a_scenario_file_keeps_its_values_apart(tmp_path):
    path, low = tmp_path / "notebooks/models/sis.yaml", tmp_path / "parameters/sis/low.yaml"
    path.parent.mkdir(parents=True)
    low.parent.mkdir(parents=True)
    low.write_text("values: {b: 0.002}")
    path.write_text(
        SIS + "values: {L: 10, b: 0.0003, g: 0.13, m: 0.01}\n"
        "printed: {r0: 2.14286, cases: {low: {scenario: low, r0: 1.4285714,\n"
        "  endemic: {S: 700.00}}}}"
    )
    report = hepnb.check(hepnb.load_scenario(hepnb.load_model(path)))
    assert [claim.verdict for claim in report.claims] == ["reproduced", "corrected", "corrected"]
    assert [(typo.case, typo.suggested) for typo in report.misprints] == [("low", 0.0002)]


def test_an_ambiguous_r0_accuses_nobody():
    model = "equations: {i: b*i*(1 - i) - g*i - d*i*(1 - i)}\ninfected: [i]\n"
    printed = "values: {b: 0.9, g: 0.1, d: 0.2}\nprinted: {r0: 4.4444, elasticities: {g: -0.123}}"
    assert verdicts(model + printed) == ["unverifiable", "unverifiable"]


def test_a_critical_value_with_no_closed_form():
    """R₀ = 2*exp(-k) is 1 at k = log(2), and it does not depend on c at all."""
    model = "equations: {x: b*exp(-k)*x*(1 - c*x) - x}\ninfected: [x]\nvalues: {b: 2, k: 0.1, c: 1}"
    for printed, verdict in [
        ("k: 0.693147181", "reproduced"),
        ("k: log(b)", "reproduced"),
        ("k: 0.7931", "differs"),
        ("k: log(2*b)", "differs"),
        ("c: 0.5", "differs"),
    ]:
        assert verdicts(f"{model}\nprinted: {{critical: {{{printed}}}}}") == [verdict]


def test_final_zeros_are_not_called_a_truncation():
    (claim,) = check(
        SIS + "values: {L: 131.993, m: 0.01}\nprinted: {disease_free: {S: 13200}}"
    ).claims
    assert claim.verdict == "reproduced"
    assert claim.note == "We take the zeros at the end of this number as rounding."


def test_only_a_partial_point_that_a_numerical_search_missed_is_not_called_wrong():
    model = "equations: {S: 1 - S, I: 2*S*I*exp(I) - I}\ninfected: [I]\nprinted: "
    assert verdicts(model + "{endemic: {I: 3.5}}") == ["unverifiable"]
    assert verdicts(model + "{endemic: {S: 1, I: 3.5}}") == ["differs", "differs"]


def test_as_many_eigenvalues_match_as_can():
    """-0.30 is nearer to -0.294, but it is -0.309 cut short."""
    model = "equations: {S: 1 - 0.309*S, I: -0.294*I}\ninfected: [I]\n"
    assert verdicts(model + "printed: {eigenvalues: {disease_free: [-0.30]}}") == ["reproduced"]

"""Why numbers do not follow: rounding in a table, or one typo that all its cases share."""

import re

import pytest

import hepnb

SEIR = """\
equations:
  S: Lambda - beta*S*I - mu*S
  E: beta*S*I - (sigma + mu)*E
  I: sigma*E - (gamma + mu)*I
infected: [E, I]
"""
TABLE = {"Lambda": 10, "beta": 0.0003, "mu": 0.01, "sigma": 0.2, "gamma": 0.1}


def results(**changes):
    """R₀, S* and E* by their closed forms, to six digits."""
    Lambda, beta, mu, sigma, gamma = (TABLE | changes).values()
    r0 = beta * Lambda * sigma / (mu * (sigma + mu) * (gamma + mu))
    S, E = Lambda / mu / r0, Lambda * (1 - 1 / r0) / (sigma + mu)
    return {"r0": f"{r0:#.6g}", "endemic": {"S": f"{S:#.6g}", "E": f"{E:#.6g}"}}


def check(table, printed):
    text = f"{SEIR}values: {TABLE | table}\nprinted: {printed}"
    return hepnb.check(hepnb.load_scenario(hepnb.read_model(text)))


def verdicts(report):
    return [claim.verdict for claim in report.claims]


@pytest.mark.parametrize(
    ("table", "meant", "words"),
    [
        ({"sigma": "0.1429", "gamma": "0.0714"}, {"sigma": 1 / 7, "gamma": 1 / 14}, "gamma = 1/14"),
        ({"sigma": "0.14", "gamma": "0.07"}, {"sigma": 1 / 7, "gamma": 1 / 14}, "sigma = 1/7"),
        ({"mu": "3.9e-5"}, {"mu": 1 / (70 * 365)}, "1/(70*365)"),
        ({"gamma": "0.0333"}, {"gamma": 0.03333}, "gamma = 0.03333"),
        ({"sigma": "0.271", "gamma": "0.137"}, {"sigma": 0.27138, "gamma": 0.13672}, "0.1367"),
        ({"gamma": "0.136"}, {"gamma": 0.13681}, "gamma = 0.1368"),
        ({"gamma": "0.16"}, {"gamma": 0.15723}, "gamma = 0.1572"),
    ],
)
def test_rounding_is_corrected_and_never_called_a_misprint(table, meant, words):
    report = check(table, results(**meant))
    wrong = [claim for claim in report.claims if claim.verdict != "reproduced"]
    assert wrong and {claim.verdict for claim in wrong} == {"corrected"}
    assert all("rounding" in c.cause and words in c.note for c in wrong)
    assert "misprint" not in str(report) and report.as_json()["corrections"] == []


def test_values_with_few_digits_do_not_excuse_a_wrong_result():
    printed = results(gamma=0.16)
    printed["endemic"]["E"] = results(gamma=0.163)["endemic"]["E"]
    assert verdicts(check({"gamma": "0.16"}, printed)) == ["reproduced", "reproduced", "differs"]
    assert "rounding" not in check({"gamma": "0.16"}, printed).claims[2].note


@pytest.mark.parametrize(
    ("table", "meant", "verdict", "allowed"),
    [
        ("0.16", 0.163, "differs", (0.165, 0.155)),
        ("0.16", 0.168, "differs", None),
        ("0.163", 0.1634, "unverifiable", (0.1635, 0.1625)),
    ],
)
def test_a_lone_result_gets_the_range_that_the_last_digits_allow(table, meant, verdict, allowed):
    (claim,) = check({"gamma": table}, {"r0": results(gamma=meant)["r0"][:6]}).claims
    ends = re.search(r"from (\S+) to (\S+)\. ", claim.note)
    assert claim.verdict == verdict and bool(ends) == bool(allowed)
    for end, gamma in zip(ends.groups() if ends else (), allowed or (), strict=True):
        assert float(end) == pytest.approx(float(results(gamma=gamma)["r0"]), rel=1e-5)


def test_a_lone_result_confirms_a_fraction_that_the_digits_of_its_value_show():
    printed = {"r0": results(gamma=1 / 7)["r0"]}
    assert verdicts(check({"gamma": "0.1429"}, printed)) == ["corrected"]
    assert verdicts(check({"gamma": "0.14"}, printed)) == ["corrected"]
    assert verdicts(check({"gamma": "0.07"}, {"r0": results(gamma=1 / 14)["r0"]})) == ["differs"]


def test_the_same_result_at_another_value_of_a_factor_is_no_further_evidence():
    low = {"values": {"beta": 0.0002}, "r0": results(gamma=0.14, beta=0.0002)["r0"]}
    report = check({"gamma": 0.41}, {"r0": results(gamma=0.14)["r0"], "cases": {"low": low}})
    assert verdicts(report) == ["differs"] * 2 and not report.misprints
    assert "One possibility" in report.claims[0].note


def test_a_term_left_out_of_every_result_is_not_called_a_misprint():
    """Without mu in gamma + mu, all three results are those of gamma = 0.12."""
    report = check({"gamma": 0.13}, results(gamma=0.12))
    assert verdicts(report) == ["differs"] * 3 and not report.misprints
    assert report.claims[0].cause == "mu is left out of gamma + mu"


def test_a_wrong_result_among_rounded_ones_still_differs():
    printed = results(gamma=1 / 14)
    printed["endemic"]["E"] = "52.1234"
    assert verdicts(check({"gamma": "0.0714"}, printed)) == ["corrected", "corrected", "differs"]


def two_tables(first, second):
    return results(**first) | {"cases": {"low": {"values": {"beta": 0.0002}} | results(**second)}}


def test_one_typo_explains_every_case_that_uses_it():
    report = check({"gamma": 0.41}, two_tables({"gamma": 0.14}, {"gamma": 0.14, "beta": 0.0002}))
    assert set(verdicts(report)) == {"corrected"} and len({c.cause for c in report.claims}) == 1
    assert report.corrections == {"gamma": 0.14}


def test_a_typo_that_would_spoil_another_case_is_not_offered():
    report = check({"gamma": 0.12}, two_tables({"gamma": 0.21}, {"gamma": 0.12, "beta": 0.0002}))
    assert verdicts(report) == ["differs"] * 3 + ["reproduced"] * 3 and not report.misprints


def test_a_typo_in_one_case_is_found_beside_a_wrong_result_in_another():
    printed = two_tables({}, {"beta": 0.002}) | {"r0": "3.14159"}
    report = check({}, printed)
    assert verdicts(report) == ["differs", "reproduced", "reproduced"] + ["corrected"] * 3
    assert report.as_json()["corrections"] == [
        {"case": "low", "parameter": "beta", "printed": "0.0002", "suggested": 0.002}
    ]


@pytest.mark.parametrize(
    "printed",
    [
        {"eigenvalues": {"disease_free": ["0.066779", "-0.426779"]}},
        {"elasticities": {"gamma": "-0.933333"}, "critical": {"beta": "0.000157500"}},
    ],
)
def test_the_new_kinds_feed_the_search(printed):
    """With gamma = 0.14 the eigenvalues solve (λ + 0.21)(λ + 0.15) = 0.06."""
    report = check({"gamma": 0.41}, printed | {"stable": {"disease_free": "no"}})
    assert report.corrections == {"gamma": 0.14} and set(verdicts(report)) == {"corrected"}


def test_a_table_of_two_digit_values_is_rounding_where_its_results_confirm_it():
    meant = {"beta": 0.0006327, "mu": 0.01338, "sigma": 0.2738, "gamma": 0.1173}
    printed = results(**meant) | {"elasticities": {"gamma": f"{-0.1173 / 0.13068:.5f}"}}
    printed["critical"] = {"Lambda": f"{10 / float(printed['r0']):.4f}"}
    report = check({name: f"{value:.2g}" for name, value in meant.items()}, printed)
    assert set(verdicts(report)) == {"corrected"} and not report.misprints


def test_a_table_with_no_digits_to_lose_excuses_nothing():
    model = "equations: {x: b*x*(1 - x) - x}\ninfected: [x]\nvalues: {b: 2}\n"
    report = hepnb.check(
        hepnb.load_scenario(hepnb.read_model(model + "printed: {endemic: {x: 0.4}}"))
    )
    assert verdicts(report) == ["differs"] and report.claims[0].note == ""

"""`hepnb check`, from a model file to its report."""

import json

import pytest
from conftest import SIR, command

from hepnb.audit.check import check

# R₀ = 0.3/0.15 = 2 is too round to test digits with, so these use gamma = 0.13.
PRINTED = SIR.replace("0.14", "0.13") + (
    "printed:\n  r0: 2.1429\n  r0_formula: beta*Lambda/(mu*(gamma + mu))\n"
    "  disease_free: {S: Lambda/mu, I: 0}\n  endemic: {S: 466.67, I: 38.095, R: gamma*I/mu}\n"
)


def verdicts(report):
    return {claim.id: claim.verdict for claim in report.claims}


def test_a_correct_paper_is_reproduced(load):
    assert set(verdicts(check(load(PRINTED))).values()) == {"reproduced"}


@pytest.mark.parametrize(
    ("old", "new", "wrong"),
    [
        ("2.1429", "2.14290", "r0"),
        ("(mu*(gamma + mu))", "(mu*gamma)", "r0_formula"),
        ("beta*Lambda/(mu*(gamma + mu))", "1000*beta/(gamma + mu)", "r0_formula"),
        ("gamma*I/mu}", "I/mu}", "endemic.R"),
        ("466.67", "500", "endemic.S"),
    ],
)
def test_one_wrong_entry_differs(load, old, new, wrong):
    found = verdicts(check(load(PRINTED.replace(old, new))))
    assert {key: verdict for key, verdict in found.items() if verdict != "reproduced"} == {
        wrong: "differs"
    }


def test_formulas_may_use_r0_roots_and_maxima(load):
    assert verdicts(check(load(SIR + "printed: {endemic: {S: Lambda/(mu*R0)}}"))) == {
        "endemic.S": "reproduced"
    }
    strains = (
        "equations: {S: 1 - a*S*x - b*S*y - S, x: a*S*x - x, y: b*S*y - y}\ninfected: [x, y]\n"
        "values: {a: 2, b: 3}\nprinted:\n  r0_formula: "
    )
    assert verdicts(check(load(strains + "max(b, a)"))) == {"r0_formula": "reproduced"}
    assert verdicts(check(load(strains + "b"))) == {"r0_formula": "differs"}
    vector = (
        "equations: {x: a*y*(1 - x) - r*x, y: a*x*(1 - y) - g*y}\ninfected: [x, y]\n"
        "values: {a: 2, r: 1, g: 1}\nprinted: {r0_formula: a/sqrt(r*g)}"
    )
    assert verdicts(check(load(vector))) == {"r0_formula": "reproduced"}


def test_an_r0_that_cannot_be_computed_is_unverifiable(load):
    report = check(load(SIR.replace("S: Lambda", "S: Lambda*S") + "printed: {r0: 2.00000}"))
    assert verdicts(report) == {"r0": "unverifiable"} and not report.corrections


def test_a_misprint_is_found_without_closed_forms(load):
    text = SIR.replace("S*I", "S*I*exp(-I/50)")
    point = check(load(text)).as_json()["equilibria"][1]["state"]
    printed = ", ".join(f"{name}: {size:.4f}" for name, size in point.items())
    report = check(load(text.replace("0.14", "0.41") + f"printed: {{endemic: {{{printed}}}}}"))
    assert report.corrections == {"gamma": 0.14}


def test_an_endemic_point_that_does_not_exist_differs(load):
    report = check(load(SIR.replace("0.0003", "0.00003") + "printed: {endemic: {I: 3.7}}"))
    assert (
        report.claims[0].verdict == "differs" and "no such endemic point" in report.claims[0].note
    )


@pytest.mark.slow
def test_the_command_gives_the_documented_json_and_a_misprint(write):
    result = command("check", write(PRINTED.replace("mu: 0.01", "mu: 0.001")), "--json")
    data = json.loads(result.stdout)
    assert result.returncode == 1
    assert list(data) == ["r0", "equilibria", "elasticities", "warnings", "claims", "corrections"]
    assert list(data["r0"]) == ["value", "formula", "new_infections"]
    assert list(data["equilibria"][0]) == ["kind", "state", "eigenvalues", "stable"]
    assert list(data["claims"][0]) == [
        "id",
        "where",
        "statement",
        "printed",
        "computed",
        "verdict",
        "evidence",
        "note",
        "cause",
    ]
    assert data["corrections"] == [{"parameter": "mu", "printed": "0.001", "suggested": 0.01}]
    assert data["claims"][0]["verdict"] == "corrected"


@pytest.mark.slow
def test_the_command_reports_in_words_and_takes_options(write):
    path = write(
        "name: '[bold]mine[/]'\n" + PRINTED.replace("infected: [I]\n", "").replace("0.13", "0.5")
    )
    result = command("check", path, "--infected", "I", "--set", "γ=0,13")
    assert result.returncode == 0
    assert all(
        text in result.stdout for text in ("[bold]mine[/]", "R₀ = 2.142857", "into I: I*S*beta")
    )


@pytest.mark.slow
def test_bad_input_is_one_line_and_exit_2(write):
    result = command("check", write(SIR), "--set", "bta=1")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == "--set (bta): unknown parameter 'bta'. Did you mean 'beta'?\n"

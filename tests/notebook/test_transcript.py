"""A paper's printed results, read from its transcript."""

import pytest
from conftest import SIR

from hepnb import InputError
from hepnb.notebook import Paper, positive

TRANSCRIPT = """\
claims:
  eq. (4): {statement: $R_0$, formula: beta*Lambda/(mu*gamma), cause: a lost term, conclusion: no}
  sign: {formula: mu - gamma, corrected: mu + gamma, id: kept}
  Table 2: {numbers: {$a$: 1.50, $b$: 2.50}, correction: $c = 1$}
  Table 3: {results: {$R_0$: low.r0}}
  Theorem 1: {found: It does., conclusion: ya}
  Table 4: {says: a lost table, missing: Our copy lacks it.}
  typo: {formula: gama}
  Table 5: {results: {$R_0$: high.r0}, cause: our own words}
  Theorem 2: {statement: It is stable, given: $g > 0$, found: It is.}
  eq. (5): {statement: $x$, given: a fixed $N$, formula: mu}
  Table 6: {numbers: {$a$: 1.5}, given: a fixed $N$}
figures:
  one: A caption.
"""


@pytest.fixture
def paper(tmp_path, monkeypatch):
    models = tmp_path / "notebooks" / "models"
    (models / "printed").mkdir(parents=True)
    cases = "printed: {cases: {low: {values: {beta: 0.0001}, r0: 0.6667}, high: {r0: 7.777}}}"
    (models / "sir.yaml").write_text(SIR + cases)
    (models / "printed" / "sir.yaml").write_text(TRANSCRIPT)
    monkeypatch.chdir(tmp_path)
    return Paper("sir")


def test_each_kind_of_entry_gets_its_verdict(paper, capsys):
    paper.printed("eq. (4)", paper.read("beta*Lambda/(mu*(gamma + mu))"))
    paper.printed("sign", paper.read("mu + gamma"))
    paper.printed("Table 2", [1.5, 9], corrected=[1.5, 2.5])
    paper.printed("Table 3")
    paper.printed("Theorem 1", [True])
    paper.printed("Table 4")
    paper.scoreboard()
    assert [(claim.id, claim.verdict) for claim in paper.claims] == [
        ("eq-4-r0", "differs"),
        ("kept", "corrected"),
        ("table-2-a", "reproduced"),
        ("table-2-b", "corrected"),
        ("table-3-r0", "reproduced"),
        ("theorem-1-theorem-1", "reproduced"),
        ("table-4-table-4", "unverifiable"),
    ]
    assert paper.claims[0].cause == "a lost term"
    assert "conclusion stands." in capsys.readouterr().out


def test_a_condition_ends_the_statement_and_leaves_the_id_alone(paper, capsys):
    g = paper.let("g", paper.read("gamma - mu"))
    paper.printed("Theorem 2", positive(g))
    paper.printed("eq. (5)", paper.read("mu"))
    assert [(claim.id, claim.statement) for claim in paper.claims] == [
        ("theorem-2-it-is-stable", "It is stable, given $g > 0$"),
        ("eq-5-x", "$x$, given a fixed $N$"),
    ]
    shown = capsys.readouterr().out
    assert "given $g > 0$" in shown and "x &=" in shown and "⚠" not in shown


def test_a_cause_in_the_transcript_replaces_the_checkers(paper):
    paper.printed("Table 5")
    assert [(c.verdict, c.cause) for c in paper.claims] == [("differs", "our own words")]


def test_printed_values_can_be_quoted_without_typing_them_again(paper):
    assert paper.quoted("Table 2") == {"$a$": "1.50", "$b$": "2.50"}
    assert paper.quoted("Table 3") == {"$R_0$": "0.6667"}
    assert paper.quoted("sign") == paper.read("mu - gamma")


@pytest.mark.parametrize(
    ("key", "derived", "message"),
    [
        ("eq (4)", 1, r"Did you mean 'eq\. \(4\)'"),
        ("typo", 1, "sir.yaml, line 8.*Did you mean 'gamma'"),
        ("Theorem 1", None, "needs what was derived"),
        ("Table 6", [1.5], "sir.yaml, line 12.*no statement to hold a condition"),
    ],
)
def test_a_mistake_is_named(paper, key, derived, message):
    with pytest.raises(InputError, match=message):
        paper.printed(key, derived)


def test_a_sampled_check_can_fail(paper):
    gamma, mu = paper.model.symbols("gamma mu")
    assert (paper.sample(gamma - mu, gamma > 2 * mu) > 0).all()
    assert not (paper.sample(gamma - mu, 2 * gamma > mu) > 0).all()

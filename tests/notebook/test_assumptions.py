"""A verdict that rests on `positive` says what the proof assumed."""

import pytest
import sympy as sp
from conftest import ROOT
from hypothesis import given
from hypothesis import strategies as st

from hepnb.notebook import Paper, positive

m, mu, beta, ay, S = sp.symbols("m mu beta ay S")  # the model defines m = mu + sigma + omega - ay


@pytest.fixture
def paper(monkeypatch):
    monkeypatch.chdir(ROOT)
    return Paper("asriyah2024")


def judged(paper, statement, holds, **options):
    paper.statement("§1", statement, holds, "", **options)
    return paper.claims[-1]


def test_an_unstated_assumption_becomes_a_condition_with_a_warning(paper, capsys):
    claim = judged(paper, "It is positive", positive(m / beta), conclusion=True)
    assert (claim.id, claim.verdict) == ("1-it-is-positive", "reproduced")
    assert claim.statement == "It is positive, given $m > 0$" and "⚠" in claim.note
    assert "It is positive, given $m > 0$" in capsys.readouterr().out
    paper.scoreboard()
    shown = capsys.readouterr().out
    assert "stands, under the conditions below" in shown and "It is positive, given" in shown


@pytest.mark.parametrize("condition", ["$m > 0$", "$m>0$", "$q < 1$ (so ${m} > 0$)"])
def test_a_stated_assumption_needs_no_warning(paper, condition):
    claim = judged(paper, f"It holds, given {condition}", positive(m * S / beta))
    assert claim.statement == f"It holds, given {condition}"
    assert claim.note == "Our proof assumes positive values of $m$, the parameters and the states."


def test_a_condition_in_words_needs_its_formula_below_the_verdict(paper):
    statement, note = "It holds, given that cases end", "In symbols, $m > 0$."
    assert judged(paper, statement, positive(m), note=note).statement == statement
    assert "⚠" in judged(paper, "It is so, given that cases end", positive(m)).note
    assert "⚠" in judged(paper, "It is always so", positive(m), note=note).note


@pytest.mark.parametrize(
    ("statement", "shown"),
    [
        ("$m > 0$", "$m > 0$, given $m > 0$"),
        ("It holds, given $1 - m > 0$", "It holds, given $1 - m > 0$ and $m > 0$"),
        ("It holds, given $m > 0.5 - x$", "It holds, given $m > 0.5 - x$ and $m > 0$"),
    ],
)
def test_only_the_condition_itself_counts_as_stated(paper, statement, shown):
    assert judged(paper, statement, positive(m)).statement == shown


@pytest.mark.parametrize(
    ("meaning", "is_known"),
    [
        (mu + beta * S, True),
        (m + ay, True),
        (mu - beta, False),
        (-mu, False),
        (beta / m, False),
        (mu + sp.Symbol("lambda"), False),  # an eigenvalue may be negative
        (sp.log(mu), False),
        ((mu + beta + ay + S) ** 200 - mu, False),  # too long to multiply out
    ],
)
def test_a_name_from_let_is_positive_only_if_its_meaning_is(paper, meaning, is_known):
    claim = judged(paper, "It holds", positive(paper.let("x", meaning) + mu))
    assert claim.statement == ("It holds" if is_known else "It holds, given $x > 0$")


def test_a_correction_and_a_remark_show_their_assumptions_too(paper, capsys):
    claim = judged(paper, "It holds", False, corrected=[True, positive(m)])
    assert (claim.verdict, claim.statement) == ("corrected", "It holds, given $m > 0$")
    capsys.readouterr()
    paper.confirm("It holds.", positive(m))
    assert "⚠ The proof needs $m > 0$" in capsys.readouterr().out


def test_a_cell_that_is_run_again_keeps_one_claim(paper):
    for _ in range(2):
        judged(paper, "It holds", positive(m))
    assert [claim.id for claim in paper.claims] == ["1-it-holds"]


@given(st.tuples(*[st.integers(-3, 3)] * 3))
def test_a_sum_needs_a_condition_exactly_when_it_can_fail_to_be_positive(coefficients):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        paper = Paper("asriyah2024")
    x = paper.let("x", sp.Matrix(coefficients).dot([mu, beta, ay]))
    can_fail = min(coefficients) < 0 or max(coefficients) == 0
    assert ("given $x > 0$" in judged(paper, "It holds", positive(x)).statement) == can_fail

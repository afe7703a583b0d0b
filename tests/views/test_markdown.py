"""Verdicts, findings and names as Markdown."""

import pytest

import hepnb
from hepnb.views.claim_tables import results_table
from hepnb.views.findings import findings
from hepnb.views.markdown import compact_table, literal, with_symbols

MODEL = "equations: {S: a - rho*S - β̃_v*S*R - mu0*S, R: rho*S - rate*R}"


def record(name, verdict, **more):
    plain = {"note": "", "printed": "1", "computed": 2.0, "decisive": False}
    return {"id": name, "where": name, "statement": name, "verdict": verdict, **plain, **more}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("The elasticity of R₀ to rho.", r"The elasticity of $R_0$ to $\rho$."),
        ("a misprint in a", "a misprint in $a$"),
        ("beta_tilde_v*S, μ₀", r"$\tilde{\beta}_{v}$·$S$, $\mu_{0}$"),
        ("the rate of rhombus", "the rate of rhombus"),
        ("<b>$S$</b>", "&lt;b&gt;＄$S$＄&lt;/b&gt;"),
    ],
)
def test_names_are_typeset_and_the_rest_stays_text(text, shown):
    assert with_symbols(text, hepnb.read_model(MODEL)) == shown


def test_links_and_tags_stay_text():
    assert not set("[]:") & set(literal("[x](http://y)"))
    assert "<img" not in findings([record("a", "differs", cause="<img src=x>")])


def test_a_sentence_that_rows_share_is_said_once_and_marked_in_each():
    rows = [record(name, "corrected", note=f"This is rounding. It is {name}.") for name in "xy"]
    shown = results_table("T", [*rows, record("z", "reproduced")])
    assert shown.count("This is rounding.") == 1 and "It is x." in shown and "It is y." in shown
    assert ["<sup>1</sup>" in row for row in shown.splitlines()[2:5]] == [True, True, False]


def test_findings_are_one_for_each_cause_with_the_decisive_first_and_then_the_most_serious():
    shown = findings(
        [
            record("a", "corrected", cause="typo"),
            record("b", "corrected", cause="typo"),
            record("c", "differs", cause="method"),
            record("d", "corrected", cause="table", decisive=True),
            record("e", "reproduced"),
        ]
    )
    assert "3 findings" in shown and "2 claims" in shown
    assert shown.index(" table ") < shown.index(" method ") < shown.index(" typo ")


@pytest.mark.parametrize(
    ("verdicts", "words"),
    [
        (["reproduced", "corrected"], "conclusion stands."),
        (["corrected", "differs"], "stands in part"),
        (["differs"], "The paper's conclusion does not follow"),
        (["differs", "unverifiable"], "the rest cannot be verified"),
        (["reproduced", "unverifiable"], "as far as"),
        (["unverifiable"], "conclusion cannot be verified"),
    ],
)
def test_whether_the_conclusion_stands(verdicts, words):
    assert words in findings([record(verdict, verdict, conclusion=True) for verdict in verdicts])


def test_many_small_typos_are_folded_but_never_one_that_is_decisive():
    records = [record(f"typo{k}", "corrected") for k in range(6)]
    records += [record("serious", "differs"), record("big", "corrected", decisive=True)]
    shown, _, folded = findings(records).partition("<details>")
    assert "serious" in shown and "big" in shown and "typo" not in shown
    assert "6 small typos" in folded


def test_a_table_leaves_out_the_columns_that_are_empty_in_every_row():
    shown = compact_table(["a", "b", "c"], [["1", "", ""], ["2", "", "3"]])
    assert shown.splitlines() == ["| a | c |", "| :-- | :-- |", "| 1 |  |", "| 2 | 3 |"]
    assert compact_table(["a"], []) == ""

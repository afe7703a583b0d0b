"""Which differences are only in presentation, and how the others are shown."""

import pytest
from nbformat import v4

from hepnb.notebook.project import CLAIMS_MIME_TYPE, EXPLORER_MIME_TYPE
from hepnb.workflow.notebook_normalisation import PRESENTATION_VERSION
from hepnb.workflow.output_changes import changed_claims, describe_changes

ANCHOR = '<span id="eq-1"></span>'
CLAIM = {
    "id": "eq-1",
    "statement": "R0",
    "printed": "a/b",
    "computed": "a/b",
    "verdict": "reproduced",
    "evidence": "exact",
}


def said(markdown, **more):
    return v4.new_output("display_data", {"text/markdown": markdown, **more})


def figure(summary, **more):
    return v4.new_output("display_data", {"image/png": "", "text/plain": summary, **more})


def printed(text):
    return v4.new_output("stream", text=text)


def scoreboard(**changes):
    return said(f"{len(changes)} findings", **{CLAIMS_MIME_TYPE: [CLAIM | changes]})


def notebook(outputs, **stamp):
    cell = v4.new_code_cell("work()", outputs=outputs)
    return v4.new_notebook(cells=[cell], metadata={"hepnb": stamp})


def only_presentation_differs(old, new):
    return describe_changes("mine", notebook(old), notebook(new), [0])[1]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ([said("It is 1000.0, a&#95;b")], [said("| a_b | 1000 | 3 |")]),
        ([said(r"$\left(a + b\right)$ is stable")], [said("Stable? $(a+b)$ is stable.")]),
        ([said(f"{ANCHOR}$a^2$ differs 0.5")], [said(rf"{ANCHOR}0.5 differs $\boxed{{a}} a$")]),
        ([figure("line: 1 2")], [figure("line: 1 2\nband: 0 3")]),
        (
            [figure("line: 1"), said("Still 1")],
            [figure("line: 7", **{EXPLORER_MIME_TYPE: {}}), said("")],
        ),
        ([scoreboard()], [scoreboard(cause="", computed="c")]),
    ],
)
def test_a_new_presentation(old, new):
    assert only_presentation_differs(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ([said("It is 0.5")], [said("It is -0.5")]),
        ([said("From 1 to 2")], [said("From 2 to 1")]),
        ([said("$a + b$")], [said("$a + b + c$")]),
        ([said("It is stable")], [said("It is not stable")]),
        ([said(f"{ANCHOR} computed 3e-05")], [said(f"{ANCHOR} computed 4e-05")]),
        ([said(f"{ANCHOR} corrected")], [said(rf"{ANCHOR} differs $\text{{corrected}}$")]),
        ([printed("True")], [printed("False")]),
        ([figure("line: 1 2")], [figure("line: 1 2.001")]),
        (
            [said("5"), figure(""), said("")],
            [said("6"), figure("", **{EXPLORER_MIME_TYPE: {}}), said("")],
        ),
        ([scoreboard()], [scoreboard(verdict="differs")]),
        ([scoreboard()], [scoreboard(printed="a*b")]),
        ([scoreboard()], [scoreboard(id="eq-2")]),
        ([scoreboard(verdict="differs")], [scoreboard(verdict="differs", computed="b")]),
    ],
)
def test_a_new_result(old, new):
    assert not only_presentation_differs(old, new)


def test_under_the_current_presentation_even_a_word_is_a_change():
    old, new = (
        notebook([said(word)], look=PRESENTATION_VERSION) for word in ("It rises", "It falls")
    )
    report, is_presentation = describe_changes("mine", old, new, [0])
    assert not is_presentation and report.endswith("    stored: It rises\n    now:    It falls")


def test_a_long_line_is_cut_to_where_it_differs():
    old, new = (notebook([printed(f"{'x' * 300} {n} {'y' * 300}")]) for n in (41, 42))
    lines = describe_changes("mine", old, new, [0])[0].splitlines()
    assert "x 41 y" in lines[1] and "x 42 y" in lines[2] and max(map(len, lines)) < 105


def test_a_changed_verdict_is_named():
    old, new = notebook([scoreboard()]), notebook([scoreboard(verdict="differs")])
    assert changed_claims(old, new) == ["eq-1: reproduced → differs"]

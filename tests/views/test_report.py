"""The report reads like the paper, and what it writes is still right."""

import re

import pytest
import sympy as sp
from conftest import published
from hypothesis import given, settings
from hypothesis import strategies as st

import hepnb
from hepnb.analysis.long_run import long_run_of
from hepnb.files.formula_text import read_formula
from hepnb.views.markdown import typed_number
from hepnb.views.paper_notation import R0_SYMBOL, ShortForms
from hepnb.views.typesetting import plain_formula, without_leading_minus

SIR = """\
equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
infected: [I]
values: {beta: 0.5, gamma: 0.24, mu: 0.01}
"""
VECTOR = """\
equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - g*y}
infected: [x, y]
values: {a: 1, c: 1, r: 0.1, g: 0.1}
"""


def check(text):
    return hepnb.check(hepnb.load_scenario(hepnb.read_model(text)))


def test_the_verdicts_come_first_and_stability_has_the_same_words_on_both_sides():
    report = check(SIR + "printed: {stable: {disease_free: stabil asimtotik, endemic: ya}}")
    text, typeset = str(report), report._repr_markdown_()
    assert text.index("differs") < text.index("Basic reproduction number")
    assert typeset.index("| stable | unstable |") < typeset.index("Basic reproduction number")
    assert "printed stable\n      computed unstable" in text
    first = report.as_json()["claims"][0]
    assert (first["printed"], first["computed"]) == ("stabil asimtotik", "no")


def test_an_endemic_size_is_in_terms_of_r0_but_not_in_the_json():
    report = check(SIR + "printed: {endemic: {I: mu*(R0 + 1)/beta}}")
    assert str(report).count("mu*(R0 - 1)/beta") == 2  # in the verdict, and at the point
    assert r"\frac{\mu \left(R_{0} -1\right)}{\beta}" in report._repr_markdown_()
    assert "R0" not in report.as_json()["claims"][0]["computed"]


def test_a_vector_has_the_square_unless_the_paper_calls_that_r0():
    assert "(R0**2 - 1)" in str(check(VECTOR + "printed: {endemic: {x: a/r}}")).split("Basic")[0]
    other = check(VECTOR + "printed: {r0_formula: a*c/(r*g), endemic: {x: a/r}}")
    assert "R0**2" not in str(other).split("Basic")[0]


@pytest.mark.parametrize(("meaning", "is_used"), [("beta/(gamma + mu)", True), ("beta/mu", False)])
def test_a_definition_named_r0_is_used_only_for_what_it_means(meaning, is_used):
    text = str(check(SIR + f"definitions: {{R0: {meaning}}}"))
    assert ("mu*(R0 - 1)/beta" in text) == is_used and "= R0\n" not in text


@pytest.mark.parametrize("paper", ["asriyah2024", "muniroh2022", "ristiawan2023"])
def test_the_short_formulas_give_the_numbers(paper):
    long_run = long_run_of(published(paper, "endemic"))
    forms, at = ShortForms(long_run), long_run.scenario.at
    point = long_run.equilibria[-1].point
    for state, formula in long_run.system.formulas_for(point).items():
        size = at(forms.in_r0(formula).subs(R0_SYMBOL, long_run.r0.value))
        assert float(size) == pytest.approx(point[state])
    assert float(at(forms.written_out(forms.r0_formula))) == pytest.approx(long_run.r0.value)


def test_the_papers_abbreviations_are_kept():
    report = check("""
        equations: {S: m - b*S*I - m*S, I: b*S*I - (g*t1 + h*(1 - t1)*d1)*I}
        definitions: {d1: d*g/(d*g + (1 - d)*h), t1: th*d1/(th*d1 + (1 - th)*g)}
        infected: [I]
        values: {b: 2, g: 1.4, h: 0.7, d: 0.8, th: 0.8, m: 0.1}
        printed: {r0_formula: b/(g*t1)}
    """)
    assert "V = [d1*h*(1 - t1) + g*t1]" in str(report)
    assert "computed b/(d1*h*(1 - t1) + g*t1)" in str(report)
    assert "th" not in "".join(re.findall(r"\$\$.*?\$\$", report._repr_markdown_(), re.DOTALL))
    assert "t1" not in report.as_json()["r0"]["formula"]


def test_long_disease_free_sizes_get_names():
    long_run = long_run_of(published("your_model"))
    forms = ShortForms(long_run)
    assert "sqrt" not in str(forms.matrices) and "S_h⁰" in str(forms.r0_formula)
    value = long_run.scenario.at(forms.written_out(forms.r0_formula))
    assert float(value) == pytest.approx(long_run.r0.value)


BRACKETS = ["(a - b)", "(c - a - b)", "(q - 1)", "(1 - p)", "(-a - c)", "(R0 - 1)", "(a + c)", "b"]


@settings(max_examples=100)
@given(st.sets(st.sampled_from(BRACKETS), min_size=2), st.sampled_from(["1", "(b - c)", "c"]))
def test_a_minus_never_stands_before_a_bracket_that_could_take_it(above, below):
    formula = -sp.Mul(*map(read_formula, sorted(above))) / read_formula(below)
    turned = without_leading_minus(formula)
    assert sp.cancel(turned - formula) == 0
    if above & {"(a - b)", "(c - a - b)", "(R0 - 1)"} or below == "(b - c)":
        assert not plain_formula(turned).startswith("-") and "(-" not in plain_formula(turned)


def test_a_number_in_latex_is_shown_as_a_fraction():
    text = SIR.replace("0.24", r"'\frac{6}{25}'") + r"printed: {r0: '\frac{4}{2}'}"
    report, scenario = check(text), hepnb.load_scenario(hepnb.read_model(text))
    assert "printed 4/2" in str(report) and r"| $\frac{4}{2}$ |" in report._repr_markdown_()
    assert " 6/25" in str(scenario) and r"$\frac{6}{25}$" in scenario._repr_markdown_()
    assert "$" not in typed_number(r"$\href{x}{1}$")


def test_the_number_of_one_strain_has_a_title():
    report = check("""
        equations: {S: m - (a*A + b*B)*S - m*S, A: a*A*S - g*A, B: b*B*S - h*B}
        infected: [A, B]
        printed: {r0_of: {B: b/h}}
    """)
    assert "**Reproduction number of one disease or strain**" in report._repr_markdown_()

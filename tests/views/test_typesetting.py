"""Formulas as a paper sets them, and boxes round the terms in which two differ."""

import pytest
import sympy as sp
from conftest import SIR
from hypothesis import given
from hypothesis import strategies as st

import hepnb
from hepnb.files.formula_text import read_formula
from hepnb.views.boxed_differences import box_differences, one_above_the_other
from hepnb.views.typesetting import Boxed, Typesetter, without_leading_minus

TYPESET = Typesetter(hepnb.read_model(SIR))


def unopened(formula):
    return [formula]


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("-I*S*beta + Lambda", r"\Lambda - \beta S I"),
        ("I*(gamma - 1)", r"- \left(1 - \gamma\right) I"),
        ("-3*beta/(2*mu)", r"- \frac{3 \beta}{2 \mu}"),
    ],
)
def test_rates_come_first_and_losses_last(formula, tex):
    assert TYPESET.doprint(read_formula(formula)) == tex


def test_a_long_sum_is_broken_and_loses_no_term():
    terms = sp.symbols("x10:50")
    shown = TYPESET.aligned({"y": sum(terms)})
    assert r"\quad" in shown and shown.count("x_") == len(terms)


def boxes(one, other):
    pair = box_differences(read_formula(one), read_formula(other), unopened)
    return [sorted(str(box.args[0]) for box in side.atoms(Boxed)) for side in pair]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("a*b/(c + d)", "a*b/(c + e)", [["d"], ["e"]]),
        ("a + b - c", "a + b", [["-c"], []]),
        ("a*b/c", "b/c", [["a"], []]),
        ("x - a*b", "x + a*b", [["-a*b"], ["a*b"]]),
        ("(a + b)*(c + d)", "a*c + a*d + b*c", [["b*d"], []]),
        ("(a + b)^2", "a^2 + 2*a*b + b^2", [[], []]),
    ],
)
def test_only_what_differs_is_boxed(one, other, expected):
    assert boxes(one, other) == expected


TERMS = st.lists(st.sampled_from(["a", "-b", "a*b", "2*c/a", "c*(a + b)", "-c^2"]), min_size=1)


@given(TERMS, TERMS)
def test_boxes_never_change_a_formula(one, other):
    formulas = [read_formula(" + ".join(terms[:4])) for terms in (one, other)]
    pair = box_differences(*formulas, unopened)
    for boxed, formula in zip(pair, formulas, strict=True):
        assert sp.cancel(boxed.replace(Boxed, sp.Id) - formula) == 0


def test_a_box_under_a_root_stays_under_it():
    sides = read_formula("sqrt(a*b)"), read_formula("sqrt(a*c)")
    assert tuple(side.replace(Boxed, sp.Id) for side in box_differences(*sides, unopened)) == sides


def test_in_long_formulas_the_shared_terms_are_counted():
    shared = sum(x**2 for x in sp.symbols("x10:50"))
    one, other = shared + sp.Symbol("a"), shared + sp.Symbol("b")
    shown = one_above_the_other(TYPESET, one, other, unopened)
    assert "40 shared terms" in shown and "x_" not in shown


def test_a_positive_size_is_set_without_a_leading_minus():
    size = read_formula("-mu*(gamma - beta)/beta")
    turned = without_leading_minus(size)
    assert sp.cancel(turned - size) == 0 and TYPESET.doprint(turned).startswith(r"\frac")

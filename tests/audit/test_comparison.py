"""The rules by which two numbers, or two formulas, agree."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from hepnb.audit.comparison import Interpretation, agrees, compare_sides
from hepnb.files.formula_text import read_formula
from hepnb.files.numbers import read_number


@pytest.mark.parametrize(
    ("printed", "computed", "follows"),
    [
        ("0.3353", 0.335373, True),
        ("0.3353", 0.33526, True),
        ("0.3353", 0.33524, False),
        ("0.3353", 0.3354, False),
        ("-0.0972", -0.09729, True),
        ("-0.0972", -0.09714, False),
        ("4.9970", 4.9974, False),
        ("4.997", 4.9974, True),
        ("0.99", 0.9999999999999999, False),
        ("1/3", 0.3333, False),
        ("0", 0.0, True),
        ("0", 0.2, False),
        ("1", np.nan, False),
    ],
)
def test_a_number_follows_if_it_rounds_or_truncates(printed, computed, follows):
    assert agrees(read_number(printed), computed) == follows


@given(st.floats(-1e4, 1e4), st.integers(1, 6))
def test_a_rounded_number_follows_and_one_two_steps_off_does_not(value, places):
    printed = read_number(f"{value:.{places}f}")
    assert agrees(printed, value) and not agrees(printed, value + 2.1 * 10.0**-places)


@pytest.mark.parametrize(
    ("printed", "derived", "verdict", "evidence"),
    [
        ("(a^2 - b^2)/(a - b)", "a + b", "reproduced", "exact"),
        ("a + b", "a - b", "differs", "exact"),
        ("-sqrt(a^2 + 2*a*b + b^2)", "-a - b", "reproduced", "numeric"),
        ("-sqrt(a^2 + a*b + b^2)", "-a - b", "differs", "numeric"),
        ("sqrt(1 - 2*a + a^2)", "1 - a", "reproduced", "numeric"),
        ("max(a, b)", "b", "differs", "numeric"),
        ("7*max(0, a - 100)", "max(0, a - 100)", "unverifiable", "none"),
    ],
)
def test_formulas(printed, derived, verdict, evidence):
    near = {sp.Symbol("a"): 0.4, sp.Symbol("b"): 0.9}
    judgement = compare_sides(read_formula(printed), read_formula(derived), near=near)
    assert (judgement.verdict, judgement.evidence) == (verdict, evidence)


def test_the_first_other_reading_that_matches_gives_the_verdict():
    four = read_number("4.00")
    interpretations = [
        Interpretation("reproduced", four, 3),
        Interpretation("corrected", four, 4, "corrected", "a typo"),
    ]
    judgement = compare_sides(four, 2, interpretations)
    assert (judgement.verdict, judgement.computed, judgement.cause) == ("corrected", 2, "a typo")
    assert compare_sides(four, 4, interpretations).verdict == "reproduced"

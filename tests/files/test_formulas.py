"""The readers of formulas and numbers."""

from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from hepnb import InputError
from hepnb.files.formula_text import read_formula
from hepnb.files.numbers import read_number
from hepnb.modelling.formulas import write_formula

POINT = {"S": 3, "E": 5, "I": 7, "N": 11, "lambda": 13, "beta": 17, "gamma": 19, "no": 23}

# A formula is drawn together with its value in Python's own fractions, as the independent answer.
leaves = st.sampled_from(list(POINT.items())).map(
    lambda pair: (pair[0], Fraction(pair[1]))
) | st.integers(1, 999).map(lambda n: (f"{n // 100}.{n % 100:02}", Fraction(n, 100)))


def combine(children):
    def binary(parts):
        (a, x), sign, (b, y) = parts
        if sign == "/" and y:
            return f"({a})/({b})", x / y
        return {"+": (f"{a} + {b}", x + y), "-": (f"{a} - ({b})", x - y)}.get(
            sign, (f"({a})*({b})", x * y)
        )

    return (
        st.tuples(children, st.sampled_from("+-*/"), children).map(binary)
        | children.map(lambda part: (f"-({part[0]})", -part[1]))
        | children.map(lambda part: (f"({part[0]})^2", part[1] ** 2))
    )


formulas = st.recursive(leaves, combine, max_leaves=8)


@given(formulas)
def test_a_formula_has_the_value_that_arithmetic_gives(drawn):
    text, value = drawn
    point = {sp.Symbol(name): sp.Integer(number) for name, number in POINT.items()}
    assert read_formula(text).xreplace(point) == sp.Rational(value)


@given(formulas)
def test_typographic_signs_greek_letters_and_decimal_commas_change_nothing(drawn):
    text = drawn[0]
    for plain, fancy in {
        "-": "−",
        "*": "·",
        "^2": "²",
        "beta": "β",
        "lambda": "λ",
        ".": ",",
    }.items():
        text = text.replace(plain, fancy)
    assert read_formula(text) == read_formula(drawn[0])


@given(formulas)
def test_what_is_written_reads_back(drawn):
    formula = read_formula(drawn[0])
    assert sp.expand(read_formula(write_formula(formula)) - formula).equals(0)


@given(st.text("SIβe019.,+-*/^()[ _'\"x²−·\\{}$<=", max_size=14) | st.text(max_size=8))
def test_any_text_gives_a_result_or_one_line(text):
    for reader in (read_formula, read_number):
        try:
            assert reader(text) is not None
        except InputError as error:
            assert "\n" not in str(error)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("8/4/2", 1),
        ("2^-1*4", 2),
        ("1 - 2 - 3", -4),
        ("max(0,5)", 5),
        ("2*-3", -6),
    ],
)
def test_precedence(text, value):
    assert read_formula(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "9e-05",
        "9E-5",
        "0,00009",
        "9×10^-5",
        "9 x 10^-5",
        "9·10⁻⁵",
        "9*10^(-5)",
        "9/100000",
        "0.009%",
        "9,0e-5",
    ],
)
def test_spellings_of_a_number(text):
    assert read_number(text).value == Fraction(9, 100_000)


@pytest.mark.parametrize(
    "text", ["1,000,000", "1.000.000", "1 000 000", "1_000_000", "1.000.000,0"]
)
def test_groups_of_thousands_that_can_mean_one_thing(text):
    assert read_number(text).value == 1_000_000


@pytest.mark.parametrize(
    ("text", "step"), [("4.9970", 1e-4), ("1000", 1), ("1,20×10^-3", 1e-5), ("1/3", 0)]
)
def test_precision_is_read_from_the_text(text, step):
    assert read_number(text).step == pytest.approx(step)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,000*S", "ambiguous"),
        ("max(S, 0,5)", "ambiguous"),
        ("2S", "2*S"),
        ("beta S", "beta*S"),
        ("beta(S + I)", "beta*(…)"),
        ("sqr(S)", "sqrt"),
        ("(S + I", "ends too soon"),
        ("S/0", "division by zero"),
        ("NaN", "finite"),
        ("(t < 40)*b", "if(t < 40, a, b)"),
        ("if(t, a, b)", "where a condition belongs"),
        ("if(t = 1, a, b)", "=="),
        ("if(t < 1, 0,5, 1)", "decimal points"),
        ("if(1/0 < t, a, b)", "no real value"),
        ("1½", "unexpected"),
        ("9^9^9^9", "too large"),
        ("((10^100)^100)^100", "parts"),
        ("exp(exp(exp(99)))", "too large"),
        ("1e999999999", "out of range"),
        ("(" * 500 + "S" + ")" * 500, "nests"),
        ("S+" * 6000 + "S", "characters"),
    ],
    ids=lambda value: value[:16],
)
def test_refusals(text, cause):
    with pytest.raises(InputError) as error:
        read_formula(text)
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("text", "in_python"),
    [
        ("if(t<2,5,7)", lambda t: 5 if t < 2 else 7),
        ("heaviside(t - 2)", lambda t: int(t >= 2)),
        ("if(1 < t ≤ 3, t, 0)", lambda t: t if 1 < t <= 3 else 0),
        ("if(t == 0 or t > 1 and t != 3, 1, 0)", lambda t: int(t == 0 or (t > 1 and t != 3))),
        ("if((t == 0 or t > 1) and t >= 3, 1, 0)", lambda t: int(t >= 3)),
        ("if(if(t < 2, t, -t) > 0, 1, if(t > 3, 2, 3))", lambda t: {1: 1, 4: 2}.get(t, 3)),
    ],
)
def test_switches_have_their_values_and_read_back(text, in_python):
    formula = read_formula(text)
    for version in (formula, read_formula(write_formula(formula))):
        assert [version.subs("t", t) for t in range(5)] == [in_python(t) for t in range(5)]


def test_the_words_of_conditions_may_still_be_names():
    formula = read_formula("if(and < or and if > 0, and*or, if(t))")
    assert formula.subs(zip(sp.symbols("and or if"), (2, 3, 5), strict=True)) == 6


def test_code_is_never_run(tmp_path):
    marker = tmp_path / "marker"
    with pytest.raises(InputError):
        read_formula(f"__import__('pathlib').Path({str(marker)!r}).touch()")
    assert not marker.exists()

"""Read a value that may be arithmetic, such as 1/(70*365), and tell a difference from a range."""

import re
from fractions import Fraction

import sympy as sp

from hepnb.files.formula_text import FUNCTIONS, PI, read_formula
from hepnb.files.latex import from_latex
from hepnb.files.numerals import MAX_POWER_OF_TEN, read_numeral, repair_pasted
from hepnb.files.symbol_names import read_name
from hepnb.files.typography import tidy
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.names import NAME
from hepnb.modelling.number import Number

# The two ends of a range are of similar size. If the first number is at least this many times the
# second, as in 1000 - 10, the text is a difference. It would otherwise be refused or warned of.
DIFFERENCE_RATIO = 10

_DIGITS = r"[0-9.,]+(?:[eE][+-]?[0-9]+)?"
_POWER_OF_TEN = r"10\s*\^\s*(?:[({][+-]?[0-9]+[)}]|[+-]?[0-9]+)"
_FRACTION = rf"{_DIGITS}\s*/\s*{_DIGITS}|\({_DIGITS}/{_DIGITS}\)"
_OPERAND = rf"(?:{_POWER_OF_TEN}|{_FRACTION}|{_DIGITS}(?:\s*[*×·]\s*{_POWER_OF_TEN})?)"
_RANGE_OR_DIFFERENCE = re.compile(
    rf"(?:^|[(\[])\s*(-?{_OPERAND})\s*%?\s*-+\s*({_OPERAND})\s*%?\s*(?:$|[)\]])"
)
_PERCENT_CHANGE = re.compile(rf"(?P<name>{NAME})?\s*(?P<sign>[+-])\s*(?P<size>{_DIGITS}\s*%)")
_WITH_SPREAD = re.compile(r"[0-9%]\s*(?:±|\+/?-|~|\.\.|to\b|[(\[]\s*-?[0-9])|^[<>~≈]")


def read_number(text: str) -> Number:
    """Read one number, or arithmetic on numbers such as 1/(70*365) or 2*pi/365."""
    if number := read_numeral(text):
        return number
    plain = tidy(from_latex(text))
    if plain.lower().lstrip("+-.") in ("nan", "inf", "infinity"):
        raise InputError(f"{quote(text)} is not a finite number. Give a number such as 0.14.")
    if _WITH_SPREAD.search(plain):
        raise InputError(
            f"{quote(text)} looks like a range, or a value with its error or source. "
            "Give one value. For a product write *."
        )
    plain = repair_pasted(plain)
    if names_in(plain) - {"pi"}:
        raise InputError(
            f"{quote(text)} is not a number. Write one such as 0.14, 9e-5 or 1/(70*365), with no "
            "unit. A formula with names belongs under definitions."
        )
    _refuse_range(text, plain)
    formula = read_formula(text).xreplace({PI: sp.pi})
    largest = sp.Integer(10) ** MAX_POWER_OF_TEN
    is_real_number = formula.is_number and formula.is_real
    if not is_real_number or not (formula == 0 or 1 / largest < abs(formula) < largest):
        raise InputError(f"{quote(text)} is out of range. Give a real number below 1e300.")
    value = formula if formula.is_Rational else float(formula)
    return Number(text.strip(), Fraction(str(value)), None)


def refuse_percent_change(node: Node, name: str, takes_formula: bool = False) -> None:
    """Refuse -30% or beta - 30% as the new value of `name`, and say how to write the change."""
    if "%" not in node.read(str):
        return
    if match := _PERCENT_CHANGE.fullmatch(tidy(node.read(from_latex))):
        share = float(node.read(lambda _: read_number(match["sign"] + match["size"])))
        product = f"{1 + share:.12g}*{match['name'] or name}"
        change = product if takes_formula else f"the value of {product}"
        raise node.error(
            f"{quote(node.value)} is ambiguous. For a change by that percentage, write {change}. "
            f"For the number itself, write {share:.12g}."
        )


def read_printed_number(node: Node) -> Number | None:
    """An entry under `printed`, or None if it is a formula with names."""
    return node.read(read_number) if node.read(is_number) else None


def is_number(text: str) -> bool:
    """Whether the text is meant as a number: it has no names in it."""
    try:
        plain = tidy(from_latex(text))
    except InputError:  # The LaTeX may yet be read with the model's names.
        return False
    is_range_in_words = re.fullmatch(rf"{_OPERAND}\s*to\s*{_OPERAND}", plain)
    return bool(read_numeral(text) or is_range_in_words or not names_in(plain))


def names_in(plain: str) -> set[str]:
    """The names in a formula's plain text, which need not be well formed."""
    without_powers = re.sub(r"(?<=[0-9.])[eE](?=[+-]?[0-9])|(?<=[0-9 ])[xX](?=\s*10)", " ", plain)
    names = set()
    for name, bracket in re.findall(rf"({NAME})\s*([(\[{{]?)", without_powers):
        if not (bracket and name.lower() in FUNCTIONS):
            names.add(read_name(name))
    return names


def may_be_range(text: str) -> bool:
    """Whether a text that was read as a number has a difference that a range would look like."""
    return any(not _is_plain_difference(ends) for ends in _RANGE_OR_DIFFERENCE.finditer(tidy(text)))


def _refuse_range(text: str, plain: str) -> None:
    """Refuse two numbers with a dash between them, unless they were typed as a difference."""
    for ends in _RANGE_OR_DIFFERENCE.finditer(plain):
        if re.search(r"\S[–—‒]\S|--", text):  # Typesetters keep this dash for ranges.
            is_difference = False
        elif _is_plain_difference(ends):
            is_difference = True
        else:
            first, second = map(read_formula, ends.groups())
            are_reciprocals = all(end.startswith(("1/", "(1/")) for end in ends.groups())
            are_rates_of_a_range = are_reciprocals and second * DIFFERENCE_RATIO > first
            is_difference = " - " in text and second <= first and not are_rates_of_a_range
        if not is_difference:
            raise InputError(
                f"{quote(text)} looks like a range. Give one value from it. "
                "For a difference, give the result."
            )


def _is_plain_difference(ends: re.Match[str]) -> bool:
    """No range looks like the complement 1 - 0.3, or like 1000 - 10."""
    first, second = map(read_formula, ends.groups())
    is_complement = first == 1 and second < 1
    return bool(is_complement or (second.is_Integer and second * DIFFERENCE_RATIO <= first))

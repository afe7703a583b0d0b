"""Read the text of a formula into SymPy, by this grammar. The text is never evaluated as code.

    condition   = conjunction ("or" conjunction)*
    conjunction = comparison ("and" comparison)*
    comparison  = sum (("<" | "<=" | ">" | ">=" | "==" | "!=") sum)*
    sum         = product (("+" | "-") product)*
    product     = power (("*" | "/") power)*
    power       = ("+" | "-") power | atom ["^" power]
    atom        = number | name | function "(" condition ("," condition)* ")" | "(" condition ")"

`if`, `and` and `or` are words only where a name could not stand, so a parameter may have them.
"""

import re
from collections.abc import Callable, Collection, Mapping

import sympy as sp

from hepnb.files.declared_notation import MAX_CHARACTERS, NO_SHORTHAND, Shorthand
from hepnb.files.latex import is_latex
from hepnb.files.numerals import read_decimal, repair_pasted
from hepnb.files.symbol_names import read_name
from hepnb.files.typography import CLOSING_BRACKET
from hepnb.modelling.errors import InputError, quote, suggest
from hepnb.modelling.formulas import MAX_EXPONENT
from hepnb.modelling.names import NAME
from hepnb.modelling.nested_functions import Abs, Max, Min, for_condition

# At most this many brackets, signs and powers may stand inside one another. The parser recurses for
# each, and a deeper formula would overflow the stack.
MAX_DEPTH = 40
# A formula may have at most this many names and numbers, with definitions and powers written out.
# Exact arithmetic on a larger one would seem to hang.
MAX_SIZE = 50_000
# A long number counts as one part for every three digits, which take this many bits. Without this,
# ((10^100)^100)^100 would count as a small formula.
BITS_IN_A_PART = 10

# The name pi is read like any other. `pi_constant.py` decides where it means 3.14159….
PI = sp.Symbol("pi")
FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    "exp": sp.exp,
    "log": sp.log,
    "ln": sp.log,
    "sqrt": sp.sqrt,
    "sin": sp.sin,
    "cos": sp.cos,
    "tan": sp.tan,
    "tanh": sp.tanh,
    "abs": Abs,
    "min": Min,
    "max": Max,
    "heaviside": lambda x: sp.Piecewise((1, for_condition(x) >= 0), (0, True)),
    "if": lambda condition, then, otherwise: sp.Piecewise((then, condition), (otherwise, True)),
}
_WITH_SEVERAL_ARGUMENTS = ("min", "max", "if")
_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "==": sp.Eq, "!=": sp.Ne}

_TOKEN = (
    r"\s*(?:(?P<number>(?:[0-9]+(?:[%s][0-9]+|\.)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|\*\*|[<>=!]=|\S)"
)
_TOKEN_WITH_DECIMAL_COMMA = re.compile(_TOKEN % ".,")
_TOKEN_AMONG_ARGUMENTS = re.compile(_TOKEN % ".")


def read_formula(
    text: str,
    known: Collection[str] = (),
    varying: Collection[str] = (),
    shorthand: Shorthand = NO_SHORTHAND,
) -> sp.Expr:
    """The formula with exact numbers. Every name, even E, I or lambda, is a plain symbol.

    The `known` names matter only to LaTeX, where SI may be a name or a product. So do the
    `varying` names, which may be written as functions of time.
    """
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"the formula has over {MAX_CHARACTERS} characters. Move parts to definitions."
        )
    deepest = 2 * MAX_DEPTH if is_latex(text) else MAX_DEPTH  # A fraction becomes two brackets.
    try:
        formula = _FormulaParser(
            repair_pasted(shorthand.plain(text, known, varying)), deepest
        ).whole()
    except InputError:
        raise
    except (ValueError, TypeError):  # SymPy will not compare what is not a real number.
        formula = sp.nan
    if formula.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I):
        raise InputError(f"{quote(text)} has no real value. Look for a division by zero.")
    size_and_depth(formula, {})
    return formula


def size_and_depth(
    formula: sp.Basic, of_definitions: Mapping[sp.Symbol, tuple[float, int]]
) -> tuple[float, int]:
    """The number of parts in a formula, and how many operations stand inside one another.

    Both are counted as if definitions were written out, and x^3 has the parts of x*x*x. A formula
    with too many parts is refused.
    """
    if formula.is_Rational:
        size, depth = 1 + max(abs(formula.p), formula.q).bit_length() / BITS_IN_A_PART, 0
    elif not formula.args:
        return of_definitions.get(formula, (1, 0))
    else:
        measures = [size_and_depth(part, of_definitions) for part in formula.args]
        sizes, depths = zip(*measures, strict=True)
        size, depth = sum(sizes), 1 + max(depths)
        if formula.is_Pow and formula.exp.is_Rational:
            size = sizes[0] * max(1, float(abs(formula.exp)))
    if size > MAX_SIZE:
        raise InputError(f"written out, the formula has over {MAX_SIZE} parts. Simplify it.")
    return size, depth


class _FormulaParser:
    """One method for each rule of the grammar. `token` is the next piece of the text."""

    def __init__(self, text: str, deepest: int) -> None:
        self.text, self.deepest = text, deepest
        self.end = 0
        self.depth = 0
        # The list has one pattern for each open bracket.
        self.patterns = [_TOKEN_WITH_DECIMAL_COMMA]
        self.token = self.previous = ""
        self.kind: str | None = None  # It is "number", "name", or None for a sign.
        self.take()

    def take(self) -> str:
        """Move on by one token, and return the one that was passed."""
        self.previous = self.token
        match = self.patterns[-1].match(self.text, self.end)
        if match:
            self.token, self.kind, self.end = match[0].strip(), match.lastgroup, match.end()
        else:
            self.token, self.kind = "", None
        return self.previous

    def unexpected(self) -> InputError:
        """The error for a token that cannot stand where it does."""
        token, text = quote(self.token), quote(self.text)
        if not self.token:
            return InputError(f"{text} ends too soon. Complete the term or bracket.")
        if self.kind or self.token in CLOSING_BRACKET:
            product = quote(f"{self.previous}*{self.token}")
            return InputError(
                f"a sign is missing before {token} in {text}. For a product write {product}."
            )
        if self.token == "=":
            advice = "Give only the right-hand side. Inside if(…), compare with ==."
        elif self.token in ("&", "|"):
            advice = "Join conditions with 'and' or 'or'. For an absolute value write abs(…)."
        else:
            advice = "Use + - * / ^ and ( )."
        return InputError(f"unexpected {token} in {text}. {advice}")

    def quantity(self, part: sp.Basic) -> sp.Expr:
        """The part, which must be no condition."""
        if not isinstance(part, sp.Expr):
            raise InputError(
                f"{quote(self.text)} has a comparison where a number belongs. "
                "Write it as if(t < 40, a, b)."
            )
        return part

    def boolean(self, part: sp.Basic) -> sp.Basic:
        """The part, which must be a condition."""
        if isinstance(part, sp.Expr):
            raise InputError(
                f"{quote(self.text)} has a number where a condition belongs. "
                "Compare it, as in if(t < 40, a, b)."
            )
        return part

    def whole(self) -> sp.Expr:
        formula = self.quantity(self.condition())
        if self.token:
            raise self.unexpected()
        return formula

    def condition(self) -> sp.Basic:
        value = self.conjunction()
        while self.token.lower() == "or":
            self.take()
            value = sp.Or(self.boolean(value), self.boolean(self.conjunction()))
        return value

    def conjunction(self) -> sp.Basic:
        value = self.comparison()
        while self.token.lower() == "and":
            self.take()
            value = sp.And(self.boolean(value), self.boolean(self.comparison()))
        return value

    def comparison(self) -> sp.Basic:
        left = self.sum()
        comparisons = []
        while self.token in _COMPARISONS:
            compare = _COMPARISONS[self.take()]
            right = self.sum()
            comparisons.append(compare(*[for_condition(self.quantity(x)) for x in (left, right)]))
            left = right
        return sp.And(*comparisons) if comparisons else left

    def sum(self) -> sp.Basic:
        terms = [self.product()]
        while self.token in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else sp.Add(*map(self.quantity, terms))

    def product(self) -> sp.Basic:
        factors = []
        if self.token in ("+", "-") and self.take() == "-":
            factors.append(sp.S.NegativeOne)
        factors.append(self.power())
        while self.token in ("*", "/"):
            sign = self.take()
            factor = self.quantity(self.power())
            factors.append(factor if sign == "*" else 1 / factor)
        if len(factors) == 1:
            return factors[0]
        # The factors are multiplied all at once, so that -(a + b)*x keeps its bracket.
        return sp.Mul(*map(self.quantity, factors))

    def power(self) -> sp.Basic:
        self.depth += 1
        if self.depth > self.deepest:
            raise InputError(f"the formula nests over {MAX_DEPTH} deep. Move parts to definitions.")
        if self.token in ("+", "-"):
            sign = self.take()
            value = self.quantity(self.power())
            if sign == "-":
                value = -value
        else:
            value = self.atom()
            if self.token in ("^", "**"):
                self.take()
                value = self.raised(self.quantity(value), self.quantity(self.power()))
        self.depth -= 1
        return value

    def raised(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        # SymPy multiplies the exponents of (y^90)^100.
        for term in (*sp.Add.make_args(exponent), base.as_base_exp()[1] * exponent):
            if _is_large(term) or _is_large(term.as_coeff_Mul()[0]):
                raise InputError(
                    f"an exponent in {quote(self.text)} is too large. "
                    f"Keep it within ±{MAX_EXPONENT}."
                )
        # This refuses a huge power before SymPy computes it.
        size_and_depth(sp.Pow(base, exponent, evaluate=False), {})
        return base**exponent

    def atom(self) -> sp.Basic:
        if self.kind == "number":
            return sp.Rational(*read_decimal(self.take()).as_integer_ratio())
        if self.token in CLOSING_BRACKET:
            return self.bracket(several=False)[0]
        if self.kind != "name":
            raise self.unexpected()
        name = read_name(self.take())
        if name.lower() == "nan" or name in ("inf", "Infinity"):
            raise InputError(f"{name} is not a finite number. Give a number such as 0.14.")
        if self.token not in CLOSING_BRACKET:
            return sp.Symbol(name)
        is_of_time = self.token == "(" and re.match(r"\s*t\s*\)", self.text[self.end :])
        if name.lower() in FUNCTIONS and not (is_of_time and name.lower() == "if"):
            return self.call(name.lower())
        if not is_of_time:
            raise InputError(
                f"{quote(name)} is not a function. For a product write {name}*(…). "
                f"For a function: {suggest(name, FUNCTIONS)}"
            )
        self.bracket(several=False)  # S(t) is S.
        return sp.Symbol(name)

    def call(self, function: str) -> sp.Expr:
        start = self.end
        arguments = self.bracket(several=function in _WITH_SEVERAL_ARGUMENTS)
        if function == "if":
            if len(arguments) != 3:
                raise InputError(
                    f"in {quote(self.text)}, 'if' needs three parts, as in if(t < 40, a, b). "
                    "Inside it, use decimal points."
                )
            return FUNCTIONS["if"](self.boolean(arguments[0]), *map(self.quantity, arguments[1:]))
        if len(arguments) > 2 and re.search(r"\d,\d", self.text[start : self.end]):
            raise InputError(
                f"the commas in {quote(self.text)} are ambiguous. "
                "Inside min and max, use decimal points."
            )
        arguments = [self.quantity(argument) for argument in arguments]
        if function == "exp" and _is_large(arguments[0]):
            raise InputError(f"an exponent in {quote(self.text)} is too large. Scale it down.")
        return FUNCTIONS[function](*arguments)

    def bracket(self, several: bool) -> list[sp.Basic]:
        """What stands in a bracket. Among several arguments a comma is never a decimal mark."""
        self.patterns.append(_TOKEN_AMONG_ARGUMENTS if several else _TOKEN_WITH_DECIMAL_COMMA)
        closing = CLOSING_BRACKET[self.take()]
        parts = [self.condition()]
        while several and self.token == ",":
            self.take()
            parts.append(self.condition())
        if self.token != closing:
            raise self.unexpected()
        self.patterns.pop()
        self.take()
        return parts


def _is_large(exponent: sp.Expr) -> bool:
    return bool(exponent.is_number and exponent.is_real and abs(exponent) > MAX_EXPONENT)

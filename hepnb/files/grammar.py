"""The grammar of formulas, and the functions that they may call.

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
from collections.abc import Callable, Mapping

import sympy as sp

from hepnb.files.numerals import read_decimal
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, quote, suggest
from hepnb.modelling.formulas import MAX_EXPONENT
from hepnb.modelling.names import NAME
from hepnb.modelling.nested_functions import Abs, Max, Min, for_condition

# Limits far above any published model, which keep exact arithmetic from running away.
MAX_DEPTH = 40  # brackets, signs and powers inside one another
MAX_SIZE = 50_000  # names and numbers in a formula, with definitions and powers written out
BITS_IN_A_PART = 10  # a long number counts as one part for every three digits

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
_CLOSING = {"(": ")", "[": "]", "{": "}"}

_TOKEN = (
    r"\s*(?:(?P<number>(?:[0-9]+(?:[%s][0-9]+|\.)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|\*\*|[<>=!]=|\S)"
)
_TOKEN_WITH_DECIMAL_COMMA = re.compile(_TOKEN % ".,")
_TOKEN_AMONG_ARGUMENTS = re.compile(_TOKEN % ".")


def parse(text: str, deepest: int = MAX_DEPTH) -> sp.Expr:
    """The formula that plain text spells."""
    parser = _Parser(text, deepest)
    formula = parser.quantity(parser.condition())
    if parser.token:
        raise parser.unexpected()
    return formula


def written_size(formula: sp.Basic, sizes: Mapping[sp.Symbol, float]) -> float:
    """How long the formula is when written out, given the sizes of the definitions in it."""
    if formula.is_Rational:
        total = 1 + max(abs(formula.p), formula.q).bit_length() / BITS_IN_A_PART
    elif not formula.args:
        total = sizes.get(formula, 1)
    elif formula.is_Pow and formula.exp.is_Rational:
        total = written_size(formula.base, sizes) * max(1, float(abs(formula.exp)))
    else:
        total = sum(written_size(part, sizes) for part in formula.args)
    if total > MAX_SIZE:
        raise InputError(f"written out, the formula has over {MAX_SIZE} parts. Simplify it.")
    return total


class _Parser:
    """One method for each rule of the grammar. `token` is the next piece of the text."""

    def __init__(self, text: str, deepest: int) -> None:
        self.text, self.deepest = text, deepest
        self.end = 0
        self.depth = 0
        self.patterns = [_TOKEN_WITH_DECIMAL_COMMA]  # one for each open bracket
        self.token = self.previous = ""
        self.kind: str | None = None  # "number", "name", or None for a sign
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
        token, text = quote(self.token), quote(self.text)
        if not self.token:
            return InputError(f"{text} ends too soon. Complete the term or bracket.")
        if self.kind or self.token in _CLOSING:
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

    def truth(self, part: sp.Basic) -> sp.Basic:
        """The part, which must be a condition."""
        if isinstance(part, sp.Expr):
            raise InputError(
                f"{quote(self.text)} has a number where a condition belongs. "
                "Compare it, as in if(t < 40, a, b)."
            )
        return part

    def condition(self) -> sp.Basic:
        value = self.conjunction()
        while self.token.lower() == "or":
            self.take()
            value = sp.Or(self.truth(value), self.truth(self.conjunction()))
        return value

    def conjunction(self) -> sp.Basic:
        value = self.comparison()
        while self.token.lower() == "and":
            self.take()
            value = sp.And(self.truth(value), self.truth(self.comparison()))
        return value

    def comparison(self) -> sp.Basic:
        left = self.sum()
        links = []
        while self.token in _COMPARISONS:
            compare = _COMPARISONS[self.take()]
            right = self.sum()
            links.append(compare(*[for_condition(self.quantity(x)) for x in (left, right)]))
            left = right
        return sp.And(*links) if links else left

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
        # Multiplied all at once, so that -(a + b)*x keeps its bracket.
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
        written_size(sp.Pow(base, exponent, evaluate=False), {})
        return base**exponent

    def atom(self) -> sp.Basic:
        if self.kind == "number":
            return sp.Rational(*read_decimal(self.take()).as_integer_ratio())
        if self.token in _CLOSING:
            return self.bracket(several=False)[0]
        if self.kind != "name":
            raise self.unexpected()
        name = read_name(self.take())
        if name.lower() == "nan" or name in ("inf", "Infinity"):
            raise InputError(f"{name} is not a finite number. Give a number such as 0.14.")
        if self.token not in _CLOSING:
            return sp.Symbol(name)
        is_of_time = self.token == "(" and re.match(r"\s*t\s*\)", self.text[self.end :])
        if name.lower() in FUNCTIONS and not (is_of_time and name.lower() == "if"):
            return self.call(name.lower())
        if not is_of_time:
            raise InputError(
                f"{quote(name)} is not a function. For a product write {name}*(…). "
                f"For a function: {suggest(name, FUNCTIONS)}"
            )
        self.bracket(several=False)  # S(t) is S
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
            return FUNCTIONS["if"](self.truth(arguments[0]), *map(self.quantity, arguments[1:]))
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
        closing = _CLOSING[self.take()]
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

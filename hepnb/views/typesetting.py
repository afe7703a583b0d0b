"""Typeset formulas as a paper would: parameters first, states last, and negative terms last."""

import re
from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from hepnb.files.latex import from_latex, is_latex
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model
from hepnb.modelling.names import tex_name

# About this many characters fit on a line of display mathematics. A longer sum is broken.
LINE_WIDTH = 60
# A line is not broken after this many characters or fewer, since that would gain no room.
SHORTEST_LINE = 4
# The gap between two columns of a matrix is as wide as this many characters.
COLUMN_GAP = 2
# This is the variable of a characteristic polynomial, whose terms are sorted by its powers.
LAMBDA = sp.Symbol("lambda")
# The symbols in a product stand in this order.
PARAMETER, CONSTANT, STATE, VARIABLE = range(4)
# A number in LaTeX has only these commands and signs, so it is safe to typeset as it was typed.
LATEX_NUMBER = re.compile(
    r"(?:[-+−×·*/^.,(){}$ \deEi]|\\(?:[dt]?frac|times|cdot|left|right|sqrt|pi|pm|[%,;!]))+"
)


class Boxed(sp.Function):
    """A part of a formula that is set in a box."""


class Typesetter(LatexPrinter):
    """Writes TeX. Parameters keep the order that they have under `symbols` in the model file."""

    def __init__(self, model: Model) -> None:
        super().__init__({"order": "none"})
        self.model = model
        self.names: dict[sp.Symbol, str] = {}  # A notebook may choose the TeX of a symbol.
        self.variables: set[sp.Symbol] = set()  # These symbols are placed like states.

    def aligned(self, equations: Mapping[str, Any]) -> str:
        """Display one equation on each line. A left side is TeX, and may be empty."""
        if not equations:
            return ""
        if list(equations) == [""]:
            lines = self._lines(equations[""], LINE_WIDTH)
            if len(lines) == 1:
                return f"$$\n{lines[0]}\n$$"
        room = LINE_WIDTH - max(_width(left.replace(r"\text", "")) for left in equations)
        rows = []
        for left, right in equations.items():
            start = f"{left} &= " if left else "&"
            rows.append(start + r" \\ &\quad ".join(self._lines(right, room)))
        return "$$\n\\begin{aligned}\n" + " \\\\[3pt]\n".join(rows) + "\n\\end{aligned}\n$$"

    def system(self, rates: Mapping[sp.Symbol, sp.Expr]) -> str:
        """Display a differential equation for each state."""
        equations = {}
        for state, rate in rates.items():
            equations[rf"\frac{{d{self.doprint(state)}}}{{dt}}"] = rate
        return self.aligned(equations)

    def numbers(self, name: str, matrix: sp.Matrix) -> str:
        """Display a matrix of numbers, in small type if it is too wide."""
        text = self.aligned({name: matrix})
        if self.width(matrix) <= LINE_WIDTH:
            return text
        text = text.replace(r"\begin{pmatrix}", r"\left(\begin{smallmatrix}")
        return text.replace(r"\end{pmatrix}", r"\end{smallmatrix}\right)")

    def width(self, formula: Any) -> float:
        """Estimate the width of a formula or a matrix, in characters."""
        if not isinstance(formula, sp.MatrixBase):
            return _width(self.doprint(formula))
        columns = [formula.col(place) for place in range(formula.cols)]
        return sum(max(map(self.width, column)) + COLUMN_GAP for column in columns)

    def _lines(self, formula: Any, room: float) -> list[str]:
        """Typeset a formula, and break a long sum between its terms."""
        if not isinstance(formula, sp.Add):
            return [self.doprint(formula)]
        lines = [""]
        for text in self._signed_terms(formula):
            if _width(lines[-1]) > SHORTEST_LINE and _width(lines[-1] + text) > room:
                lines.append("")
            lines[-1] += f" {text}"
        return lines

    def _rank(self, symbol: sp.Symbol) -> tuple[int, int, str]:
        """Give a key that sorts symbols by their kind, and then by their order in the model."""
        states, parameters = self.model.states, self.model.parameters
        if symbol in parameters:
            return PARAMETER, parameters.index(symbol), ""
        if symbol == LAMBDA:
            return VARIABLE, 0, ""
        varies = symbol not in states and self.model.spell_out(symbol).has(*states)
        if varies or symbol in self.variables:
            return STATE, -1, symbol.name
        for place, state in enumerate(states):
            if symbol.name in (state.name, f"{state}_star", f"{state}0", f"{state}⁰"):
                return STATE, place, symbol.name
        return CONSTANT, 0, symbol.name

    def _factor_key(self, factor: sp.Expr) -> tuple[Any, ...]:
        """Give a key that sorts the factors of a product: numbers, parameters, brackets, states."""
        if factor.is_number:
            return (-1,)
        rank = max(map(self._rank, factor.free_symbols))
        base = factor.as_base_exp()[0]
        if isinstance(base, Boxed):
            base = base.args[0]
        if isinstance(base, AppliedUndef):
            return VARIABLE + 1, rank, str(factor)
        if base.is_Symbol:
            return rank[0], rank
        return (CONSTANT + STATE) / 2, rank, str(factor)  # Brackets stand before the states.

    def _term_key(self, term: sp.Expr) -> tuple[Any, ...]:
        """Give a key that sorts the terms of a sum: high powers of λ first, then positive terms."""
        if term.has(Boxed):
            term = term.replace(Boxed, sp.Id)
        power = term.as_coeff_exponent(LAMBDA)[1] if term.has(LAMBDA) else 0
        ranks = sorted(map(self._rank, term.free_symbols), reverse=True)
        return not _is_placeholder(term), -power, term.could_extract_minus_sign(), ranks, str(term)

    def _should_change_sign(self, bracket: sp.Expr) -> bool:
        """A paper writes -(a + b) for (-a - b), and -(1 - q) for (q - 1)."""
        all_negative = all(term.could_extract_minus_sign() for term in bracket.args)
        return all_negative or bracket + 1 in self.model.parameters

    def _print_Mul(self, expr: sp.Expr) -> str:
        number, rest = expr.as_coeff_Mul()
        above, below = [], []
        for factor in sorted(sp.Mul.make_args(rest), key=self._factor_key):
            if factor.is_Add and self._should_change_sign(factor):
                number, factor = -number, -factor
            if factor.is_Pow and factor.exp.is_negative:
                below.append(1 / factor)
            else:
                above.append(factor)
        numerator, denominator = abs(number).as_numer_denom()
        if numerator != 1:
            above.insert(0, numerator)
        if denominator != 1:
            below.insert(0, denominator)

        if below:
            text = rf"\frac{{{self._side_of_fraction(above)}}}{{{self._side_of_fraction(below)}}}"
        else:
            text = self._product(above)
        return f"- {text}" if number < 0 else text

    def _side_of_fraction(self, factors: list[sp.Expr]) -> str:
        """Typeset a numerator or a denominator, where a single sum needs no brackets."""
        return self._print(factors[0]) if len(factors) == 1 else self._product(factors)

    def _product(self, factors: list[sp.Expr]) -> str:
        texts = []
        for factor in factors:
            text = self._print(factor)
            is_sum = factor.is_Add or (isinstance(factor, Boxed) and factor.args[0].is_Add)
            texts.append(rf"\left({text}\right)" if is_sum else text)
        has_word = any(text.startswith(r"\mathit") for text in texts)
        return (r" \, " if has_word else " ").join(texts) or "1"

    def _print_Add(self, expr: sp.Expr, order: object = None) -> str:
        return " ".join(self._signed_terms(expr))

    def _signed_terms(self, expr: sp.Expr) -> list[str]:
        terms = [(self._print(term), term) for term in sorted(expr.args, key=self._term_key)]
        if not expr.has(LAMBDA):
            terms.sort(key=lambda pair: _is_negative(pair[0]))
        signed = [terms[0][0]]
        for text, term in terms[1:]:
            if not isinstance(term, Boxed):
                signed.append(text if _is_negative(text) else f"+ {text}")
            elif _is_negative(text):
                signed.append(rf"\; {text}")
            else:  # The sign may be what differs, so it stands inside the box.
                signed.append(rf"\; \boxed{{+ {self._print(term.args[0])}}}")
        return signed

    def _print_Boxed(self, boxed: Boxed, exp: str | None = None) -> str:
        text = rf"\boxed{{{self._print(boxed.args[0])}}}"
        return f"{text}^{{{exp}}}" if exp else text

    def _print_Function(self, call: sp.Function, exp: str | None = None) -> str:
        if not isinstance(call, AppliedUndef):
            return super()._print_Function(call, exp)
        arguments = ", ".join(map(self._print, call.args))
        text = rf"{tex_name(call.name)}\!\left({arguments}\right)"
        return f"{text}^{{{exp}}}" if exp else text

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        if _is_placeholder(symbol):
            return rf"\text{{{symbol.name}}}"
        if symbol.name.endswith("⁰"):
            return tex_name(symbol.name[:-1].removesuffix("_star")) + "^{0}"
        return self.names.get(symbol) or tex_name(symbol.name)

    def _print_tuple(self, items: tuple[Any, ...]) -> str:
        return r"\left(" + r",\; ".join(map(self._print, items)) + r"\right)"

    def _print_MatrixBase(self, matrix: sp.Matrix) -> str:
        if matrix.rows == 1:
            return self._print_tuple(tuple(matrix))
        rows = [" & ".join(map(self._print, row)) for row in matrix.tolist()]
        return r"\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}"


class _PlainPrinter(sp.StrPrinter):
    """Writes plain text, with the positive terms of a sum before the negative ones."""

    def _as_ordered_terms(self, expr: sp.Expr, order: object = None) -> list[sp.Expr]:
        return sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())

    def _print_Piecewise(self, choice: sp.Piecewise) -> str:
        return write_formula(choice)

    def _print_Float(self, number: sp.Float) -> str:
        return f"{float(number):.7g}"


def math_name(name: object) -> str:
    """Typeset a symbol's name between dollar signs, for Markdown or for Matplotlib."""
    return f"${tex_name(str(name))}$"


def plain_formula(formula: sp.Expr) -> str:
    """Write a formula for a terminal."""
    return _PlainPrinter().doprint(formula)


def plain_number(text: str) -> str:
    r"""Write a typed number for a terminal, where \frac{1}{7} is 1/7."""
    if not is_latex(text) or not LATEX_NUMBER.fullmatch(text):
        return text
    plain = from_latex(text)
    return plain[1:-1] if re.fullmatch(r"\([^()]*\)", plain) else plain


def without_disease(state: sp.Symbol) -> sp.Symbol:
    """Name a state's size at the disease-free point. No name in a model looks like this one."""
    return sp.Symbol(f"{state}⁰")


def without_leading_minus(formula: sp.Expr) -> sp.Expr:
    """Choose the signs of brackets as a paper would: a(c - b) for -a(b - c), and 1 - q."""
    if not formula.is_Mul:
        return formula
    number, rest = formula.as_coeff_Mul()
    factors, differences = list(sp.Mul.make_args(rest)), []
    for place, factor in enumerate(factors):
        base, power = factor.as_base_exp()
        if not (base.is_Add and power.is_odd):
            continue
        is_negative = [term.could_extract_minus_sign() for term in base.args]
        if all(is_negative) or _is_share(base + 1):
            number, factors[place] = -number, (-base) ** power
        elif any(is_negative) and not _is_share(1 - base):
            differences.append(place)
    if number < 0 and differences:
        place = min(differences, key=lambda place: factors[place].has(sp.Symbol("R0")))
        base, power = factors[place].as_base_exp()
        number, factors[place] = -number, (-base) ** power
    if number != 1 and len(factors) == 1:
        return formula  # SymPy would multiply the bracket out.
    return sp.Mul(number, *factors)


def _is_share(formula: sp.Expr) -> bool:
    """Could this be the q of 1 - q? R₀ is the one name that papers subtract 1 from."""
    return bool(formula.is_Symbol and formula.name != "R0")


def _is_placeholder(term: sp.Expr) -> bool:
    """Is this a text such as "(12 shared terms)"? No name in a model has a space."""
    return bool(term.is_Symbol and " " in term.name)


def _is_negative(tex: str) -> bool:
    return tex.startswith(("-", r"\boxed{-"))


def _width(tex: str) -> float:
    """Estimate the width of TeX in characters. A sign counts three, and a subscript a half."""
    bare = re.sub(r"\\left|\\right|\\frac|[_^]\{[^}]*\}|[{} ]", "", tex)
    characters = len(re.sub(r"\\[a-zA-Z]+", "x", bare))
    return characters + 2 * len(re.findall("[+-]", bare)) + tex.count("_") / 2

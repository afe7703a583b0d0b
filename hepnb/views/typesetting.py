"""Formulas as a paper would set them: rates first, states last, gains before losses."""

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

LINE = 60  # glyphs that fit a line of display mathematics
SHORTEST_LINE = 4  # glyphs; a break after so few gains no room
COLUMN_GAP = 2  # glyphs between two columns of a matrix
LAMBDA = sp.Symbol("lambda")  # the variable of a characteristic polynomial
PARAMETER, CONSTANT, STATE, VARIABLE = range(4)  # the order of the symbols in a product
# A number in LaTeX has only these commands and signs, so it is safe to typeset as it was typed.
LATEX_NUMBER = re.compile(
    r"(?:[-+−×·*/^.,(){}$ \deEi]|\\(?:[dt]?frac|times|cdot|left|right|sqrt|pi|pm|[%,;!]))+"
)


class Boxed(sp.Function):
    """A part of a formula that is set in a box."""


class Typesetter(LatexPrinter):
    """Parameters keep the order of the model file's `symbols`."""

    def __init__(self, model: Model, names: Mapping[sp.Symbol, str] | None = None) -> None:
        super().__init__({"order": "none", "mat_delim": "(", "mat_str": "matrix"})
        self.model = model
        self.names = {} if names is None else names
        self.variables: set[sp.Symbol] = set()  # further symbols to set like states

    def aligned(self, equations: Mapping[str, Any]) -> str:
        """Display mathematics with one equation a line; a left side is TeX, and may be empty."""
        if not equations:
            return ""
        if list(equations) == [""] and len(lines := self._lines(equations[""], LINE)) == 1:
            return f"$$\n{lines[0]}\n$$"
        room = LINE - max(_width(left.replace(r"\text", "")) for left in equations)
        rows = []
        for left, right in equations.items():
            start = f"{left} &= " if left else "&"
            rows.append(start + r" \\ &\quad ".join(self._lines(right, room)))
        return "$$\n\\begin{aligned}\n" + " \\\\[3pt]\n".join(rows) + "\n\\end{aligned}\n$$"

    def system(self, rates: Mapping[sp.Symbol, sp.Expr]) -> str:
        """Display mathematics with a differential equation for each state."""
        equations = {}
        for state, rate in rates.items():
            equations[rf"\frac{{d{self.doprint(state)}}}{{dt}}"] = rate
        return self.aligned(equations)

    def numbers(self, name: str, matrix: sp.Matrix) -> str:
        """Display mathematics with a matrix of numbers, in small type if it is too wide."""
        text = self.aligned({name: matrix})
        if self.width(matrix) <= LINE:
            return text
        text = text.replace(r"\begin{pmatrix}", r"\left(\begin{smallmatrix}")
        return text.replace(r"\end{pmatrix}", r"\end{smallmatrix}\right)")

    def width(self, formula: Any) -> float:
        """About how many glyphs wide a formula or a matrix is. `LINE` of them fit the page."""
        if not isinstance(formula, sp.MatrixBase):
            return _width(self.doprint(formula))
        columns = [formula.col(place) for place in range(formula.cols)]
        return sum(max(map(self.width, column)) + COLUMN_GAP for column in columns)

    def _lines(self, formula: Any, room: float) -> list[str]:
        """The formula, with a long sum broken between its terms."""
        if not isinstance(formula, sp.Add):
            return [self.doprint(formula)]
        lines = [""]
        for text in self._signed_terms(formula):
            if _width(lines[-1]) > SHORTEST_LINE and _width(lines[-1] + text) > room:
                lines.append("")
            lines[-1] += f" {text}"
        return lines

    def _rank(self, symbol: sp.Symbol) -> tuple[int, int, str]:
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
        return (CONSTANT + STATE) / 2, rank, str(factor)  # brackets stand before the states

    def _term_key(self, term: sp.Expr) -> tuple[Any, ...]:
        term = term.replace(Boxed, sp.Id) if term.has(Boxed) else term
        power = term.as_coeff_exponent(LAMBDA)[1]
        ranks = sorted(map(self._rank, term.free_symbols), reverse=True)
        return not _is_words(term), -power, term.could_extract_minus_sign(), ranks, str(term)

    def _reads_backwards(self, bracket: sp.Expr) -> bool:
        """A paper writes -(a + b) for (-a - b), and -(1 - q) for (q - 1)."""
        losses = all(term.could_extract_minus_sign() for term in bracket.args)
        return losses or bracket + 1 in self.model.parameters

    def _print_Mul(self, expr: sp.Expr) -> str:
        number, rest = expr.as_coeff_Mul()
        above, below = [], []
        for factor in sorted(sp.Mul.make_args(rest), key=self._factor_key):
            if factor.is_Add and self._reads_backwards(factor):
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
            text = rf"\frac{{{self._over_or_under(above)}}}{{{self._over_or_under(below)}}}"
        else:
            text = self._product(above)
        return f"- {text}" if number < 0 else text

    def _over_or_under(self, factors: list[sp.Expr]) -> str:
        """One side of a fraction, where a single sum needs no brackets."""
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
            else:  # the sign may be what differs, so it stands inside the box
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
        if _is_words(symbol):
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
    """Text for a reader, with the gains of a sum before its losses."""

    def _as_ordered_terms(self, expr: sp.Expr, order: object = None) -> list[sp.Expr]:
        return sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())

    def _print_Piecewise(self, choice: sp.Piecewise) -> str:
        return write_formula(choice)

    def _print_Float(self, number: sp.Float) -> str:
        return f"{float(number):.7g}"


def plain_formula(formula: sp.Expr) -> str:
    """A formula for a terminal."""
    return _PlainPrinter().doprint(formula)


def plain_number(text: str) -> str:
    r"""A typed number for a terminal, where \frac{1}{7} is 1/7."""
    if not is_latex(text) or not LATEX_NUMBER.fullmatch(text):
        return text
    plain = from_latex(text)
    return plain[1:-1] if re.fullmatch(r"\([^()]*\)", plain) else plain


def without_disease(state: sp.Symbol) -> sp.Symbol:
    """The name of a state's size at the disease-free point. No name in a model looks like it."""
    return sp.Symbol(f"{state}⁰")


def without_leading_minus(formula: sp.Expr) -> sp.Expr:
    """A product with brackets as a paper has them: a(c - b), not -a(b - c), and 1 - q for q - 1."""
    if not formula.is_Mul:
        return formula
    number, rest = formula.as_coeff_Mul()
    factors, differences = list(sp.Mul.make_args(rest)), []
    for place, factor in enumerate(factors):
        base, power = factor.as_base_exp()
        if not (base.is_Add and power.is_odd):
            continue
        losses = [term.could_extract_minus_sign() for term in base.args]
        if all(losses) or _is_share(base + 1):
            number, factors[place] = -number, (-base) ** power
        elif any(losses) and not _is_share(1 - base):
            differences.append(place)
    if number < 0 and differences:
        place = min(differences, key=lambda place: factors[place].has(sp.Symbol("R0")))
        base, power = factors[place].as_base_exp()
        number, factors[place] = -number, (-base) ** power
    if number != 1 and len(factors) == 1:
        return formula  # SymPy would multiply the bracket out
    return sp.Mul(number, *factors)


def _is_share(formula: sp.Expr) -> bool:
    """Could this be the q of 1 - q? R₀ is the one name that papers subtract 1 from."""
    return bool(formula.is_Symbol and formula.name != "R0")


def _is_words(term: sp.Expr) -> bool:
    """A placeholder such as "(12 shared terms)". No name in a model has a space."""
    return bool(term.is_Symbol and " " in term.name)


def _is_negative(tex: str) -> bool:
    return tex.startswith(("-", r"\boxed{-"))


def _width(tex: str) -> float:
    """About how many glyphs wide this is. A sign counts three, and a subscript a half."""
    bare = re.sub(r"\\left|\\right|\\frac|[_^]\{[^}]*\}|[{} ]", "", tex)
    glyphs = len(re.sub(r"\\[a-zA-Z]+", "x", bare))
    return glyphs + 2 * len(re.findall("[+-]", bare)) + tex.count("_") / 2

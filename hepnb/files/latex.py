"""Turn LaTeX, as it is copied from a paper's source, into the plain spelling of a formula.

As in TeX, factors may stand side by side, and each letter is a name of its own. A run of letters
stays one name if the model has it, or if the formula writes its products with *.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass

from hepnb.files.typography import CLOSING_BRACKET, tidy
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.names import GREEK, NAME, spell_greek, spelled_as_in

# At most this many groups may stand inside one another. That is twice what the grammar allows, and
# a much deeper formula would overflow the stack.
MAX_GROUP_DEPTH = 80

_LETTERS = {name: name for name in GREEK} | {"ell": "l", "Re": "R"}
_LETTERS |= {f"var{name}": name for name in ("epsilon", "phi", "theta", "rho", "sigma", "pi")}
_SIGNS = {"cdot": "·", "times": "×", "ast": "*", "star": "*", "div": "/", "pm": "±", "sim": "~"}
_SIGNS |= {"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!="}
_SIGNS |= {"lt": "<", "gt": ">", "approx": "≈"}
_FUNCTIONS = ("exp", "log", "ln", "sqrt", "sin", "cos", "tan", "tanh", "min", "max")
_PLAIN_FUNCTIONS = (*_FUNCTIONS, "abs", "heaviside", "if")
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac")
_FONTS = (
    *("mathrm", "mathit", "mathbf", "mathsf", "mathcal", "mathscr", "mathbb", "mathfrak"),
    *("text", "textrm", "textit", "operatorname", "boldsymbol", "bm", "mbox"),
)
_ACCENTS = {"bar": "bar", "overline": "bar", "hat": "hat", "widehat": "hat"}
_ACCENTS |= {"tilde": "tilde", "widetilde": "tilde"}
_BRACKETS = {
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\lbrace": "(",
    r"\rbrace": ")",
    r"\{": "(",
    r"\}": ")",
}
COMMANDS = (*_LETTERS, *_SIGNS, *_FUNCTIONS, *_FRACTIONS, *_FONTS, *_ACCENTS)

_EQUATION_NUMBER = r"\\q?quad\s*\([0-9][0-9.]*[a-z]?\)(?=[\s\\$]*$)"
_LAYOUT = re.compile(
    rf"{_EQUATION_NUMBER}|\\text\{{[ ,.;]*\}}|"
    r"\\(?:begin|end)\{(?:align|eqnarray|equation|gather|split)\w*\*?\}|"
    r"\\\\(?:\[\d\w*\])?|\\[,;:! ()\[\]]|\\$|[$&~]|\\(?:label|tag|hspace)\{[^{}]*\}"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|textstyle|nonumber|notag)(?![A-Za-z])"
)
_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def is_latex(text: str) -> bool:
    """Whether the text has anything that only LaTeX has."""
    return bool(re.search(r"[\\$]|_\{|\}_|\{,\}|\^\{?\*", text))


def from_latex(
    text: str,
    known: Collection[str] = (),
    varying: Collection[str] = (),
    calls: Collection[str] = (),
) -> str:
    """Plain text for a formula in LaTeX. Any other text loses only a comma or full stop at its end.

    The `known` names stay whole. The `varying` ones may be written as functions of time, and a
    bracket after one of the `calls` holds its arguments.
    """
    if re.search("[\a\b\f\v]|\t(?:au|heta|imes)|\r(?:ho|ight)", text):
        raise InputError(
            f"{quote(text)} has lost a backslash to Python. Write LaTeX in a raw string: r'…'."
        )
    if not is_latex(text):
        return re.sub(r"(?<=\S) ?[,;]$|(?<=[^0-9.])\.$", "", text)
    has_stars = re.search(r"[\w)\]}]\s*\*", re.sub(r"\^\{?\*+\}?", "", text))
    return _LatexTranslator(text, known, varying, calls, keeps_words=bool(has_stars)).whole()


def name_from_latex(text: str) -> str:
    r"""The plain spelling of one name, such as \beta_{1}."""
    return _LatexTranslator(text).whole() if is_latex(text) else text


def without_layout(text: str) -> str:
    r"""The text without $, spacing, \left, \right and the marks of an aligned system."""
    text = re.sub(r"\\left\s*\||\\lvert", " abs(", text)
    text = re.sub(r"\\right\s*\||\\rvert", ")", text)
    for command, bracket in _BRACKETS.items():
        text = text.replace(command, bracket)
    return " ".join(_LAYOUT.sub(" ", text).split())


@dataclass
class _LatexTranslator:
    """Translates one text from left to right. `rest` is the part that is still to come."""

    text: str
    known: Collection[str] = ()
    varying: Collection[str] = ()
    calls: Collection[str] = ()
    keeps_words: bool = True  # If it is false, SI is S times I unless SI is a known name.
    depth: int = 0

    def __post_init__(self) -> None:
        plain = without_layout(tidy(self.text)).rstrip(",.; ").replace(r"\%", "%")
        # This removes the braces of 0{,}5 and 0{\cdot}5.
        plain = re.sub(r"\{\s*(,|\\cdot|\\times)\s*\}", r"\1", plain)
        self.rest = re.sub(r"\{\s*\\(?:rm|it|bf|cal)\b\s*([^{}]*)\}", r"{\\mathrm{\1}}", plain)

    def error(self, cause: str) -> InputError:
        return InputError(f"in {quote(self.text)}, {cause}")

    def take(self, pattern: str) -> str:
        """Pass over the pattern, if it comes next, and return what it matched."""
        match = re.match(pattern, self.rest)
        taken = match[0] if match else ""
        self.rest = self.rest[len(taken) :]
        return taken

    def whole(self) -> str:
        plain = self.sequence()
        if self.rest:
            raise self.error(f"{quote(self.rest[0])} closes no bracket. Remove it.")
        return plain

    def sequence(self) -> str:
        """Signs and factors up to a closing bracket, with * between neighbouring factors."""
        plain, last_sign, after_factor = "", "", False
        while self.rest and self.rest[0] not in CLOSING_BRACKET.values():
            if space := self.take(r"\s+"):
                plain += space[0]
            elif sign := self.sign():
                plain, last_sign, after_factor = plain + sign, sign, False
            elif after_factor and re.match(_NUMBER, self.rest):
                # 1 000 is a numeral, and the grammar refuses S 2.
                plain = f"{plain.rstrip()} {self.factor()}"
            elif after_factor:
                if last_sign == "/":
                    raise self.error(r"it is unclear how much stands under the /. Use \frac{}{}.")
                plain = f"{plain.rstrip()}*{self.factor()}"
            else:
                plain, after_factor = plain + self.factor(), True
        return plain.strip()

    def sign(self) -> str:
        command = re.match(r"\\([A-Za-z]+)", self.rest)
        if command and command[1] in _SIGNS:
            self.take(r"\\[A-Za-z]+")
            return _SIGNS[command[1]]
        if word := re.match(r"(?:and|or)\b", self.rest):
            return "" if word[0] in self.known else self.take(word[0])
        return self.take(r"[^\w\\.({\[]|\.(?![0-9])")

    def factor(self) -> str:
        """An atom with its subscript, star and exponent."""
        base = self.atom()
        subscript = star = exponent = ""
        while mark := self.take(r"\s*[_^]\s*").strip():
            if mark == "_":
                subscript += f"_{self.subscript(base)}"
            elif stars := self.take(r"\*|\\ast|\\star|\{(?:\s*(?:\*|\\ast|\\star))+\s*\}"):
                star = "_star" * len(re.findall(r"[*\\]", stars))
            elif re.fullmatch(NAME, base) and self.take(r"0(?![0-9.])|\{0\}"):
                star = "_0"  # S^0 marks the disease-free point.
            else:
                exponent += "^" + self.take("[+-]?") + self.argument(r"[0-9]+(?:\.[0-9]+)?")
        if not re.fullmatch(NAME, base):
            if subscript or star:
                raise self.error(f"{quote(base)} is no name, so it can have no subscript or star.")
            return base + exponent
        name = spelled_as_in(self.known, base + subscript + star)
        # S^{**} is S at a second endemic point, unless the model has a state of that name.
        if self.known and name not in self.known:
            name = re.sub("(_star)+$", "_star", name)
        if name in self.calls and not exponent and self.rest.lstrip().startswith("("):
            self.take(r"\s*")
            return name + self.bracket()
        if name == "e" and exponent and name not in self.known:
            return f"exp({exponent[1:]})"
        self.skip_time_argument(name)
        return name + exponent

    def skip_time_argument(self, name: str) -> None:
        r"""S(t) is S, and \mu(1 - p) is a product. Refuse a bracket that is neither."""
        if self.take(r"\s*\(\s*t\s*\)"):
            return
        if name in self.varying and re.match(r"\s*\(\s*t\s*[+-]", self.rest):
            raise self.error(f"{name}(t − …) is a delay, and hepnb solves no delay equations.")
        single = r"\s*(?:\\?[^\W\d]\w*(?:\{\w+\})?|[0-9]+)\s*"
        if re.match(rf"\s*\({single}(?:,{single})*\)", self.rest):
            raise self.error(
                f"{name}(…) may be a function or a product. For a product write {name}*(…); "
                "give a function under definitions, with its arguments."
            )

    def atom(self) -> str:
        if number := self.take(_NUMBER):
            if re.match(r"\s*\\[dt]?frac\s*\{?\d+\}?\{?\d+\}?(?![\w\\ ])", self.rest):
                raise self.error(
                    f"{number} and a fraction may be a sum or a product. Write + or *."
                )
            return number
        if self.rest[:1] in CLOSING_BRACKET:
            return self.bracket()
        if command := self.take(r"\\[A-Za-z]*"):
            return self.command(command[1:])
        if re.match(r"[^\W\d]", self.rest):
            return self.word()
        raise self.error("a part is missing. Complete each fraction, root and power.")

    def bracket(self) -> str:
        self.depth += 1
        if self.depth > MAX_GROUP_DEPTH:
            raise self.error("the brackets nest too deep. Move parts to definitions.")
        opening = self.take(".")
        inner = self.sequence()
        if not self.take(re.escape(CLOSING_BRACKET[opening])):
            raise self.error(f"a {quote(opening)} is not closed. Add {CLOSING_BRACKET[opening]}.")
        self.depth -= 1
        needs_none = re.fullmatch(rf"{NAME}|{_NUMBER}|\([^()]*\)", inner)
        return inner if opening == "{" and needs_none else f"({inner})"

    def argument(self, digits: str = "[0-9]") -> str:
        """What TeX hands to a command: a group, or else one digit or letter."""
        self.take(r"\s*")
        return self.take(digits) or spell_greek(self.take(r"[^\W\d_]")) or self.atom()

    def subscript(self, base: str) -> str:
        if self.take(r"\{"):
            inner = self.take(r"(?:[^{}]|\{[^{}]*\})*")
            self.take(r"\}")
        else:
            word = re.match(r"\w*", self.rest)
            whole = spell_greek(f"{base}_{word[0] if word else ''}")
            is_one_name = self.keeps_words or whole in self.known
            inner = self.take(r"\w+") if is_one_name else ""
            inner = inner or self.take(r"[0-9]+|[^\W_]|\\[A-Za-z]+(?:\{\w*\})?")
        inner = re.sub(rf"\\(?:{'|'.join(_FONTS)})\b|[{{}}\s]", "", inner)
        inner = re.sub(r"\\(?=(?:min|max|inf|sup)\b)", "", inner)
        inner = re.sub(r"\\([A-Za-z]+)", lambda m: _LETTERS.get(m[1], m[0]), inner)
        if not re.fullmatch(r"[\w,]+", inner):
            raise self.error(f"the subscript of {base} is not read. Use letters and digits.")
        return spell_greek(inner.replace(",", "_"))

    def command(self, name: str) -> str:
        if name in _LETTERS:
            return _LETTERS[name] + self.take("[0-9]*")
        if name in _FRACTIONS:
            return f"({self.argument()}/{self.argument()})"
        if name in _FUNCTIONS:
            return self.call(name)
        if name in _ACCENTS:
            letter, _, subscript = self.argument().partition("_")
            return "_".join(filter(None, [letter, _ACCENTS[name], subscript]))
        if name in _FONTS:
            word = self.take(rf"\s*\{{\s*{NAME}\s*\}}").strip("{} ")
            if word in _PLAIN_FUNCTIONS:
                return self.call(word)
            return spell_greek(word) or self.argument()
        if name == "begin":
            raise self.error(r"\begin is not read. Write cases as if(t < 40, a, b).")
        advice = "Write the formula with + - * / ^ and ( )."
        for letter in GREEK:
            if name.startswith(letter):
                advice = f"Put a space after \\{letter}."
        raise self.error(f"the LaTeX command \\{name} is not read. {advice}")

    def call(self, function: str) -> str:
        self.take(r"\s*")
        if function == "sqrt":
            degree = self.bracket() if self.rest.startswith("[") else "2"
            return f"({self.argument()}^(1/{degree}))"
        if self.rest[:1] in ("^", "_"):
            raise self.error(f"{function} has a power or a base. Write {function}(x)^2, say.")
        if self.rest[:1] in CLOSING_BRACKET:
            inner = self.bracket()
            return function + inner if inner.startswith("(") else f"{function}({inner})"
        inner = self.factor()
        if re.match(r"\s*(?:[^\s+,)\]}-])", self.rest):
            raise self.error(f"it is unclear how far {function} reaches. Write {function}(…).")
        return f"{function}({inner})"

    def word(self) -> str:
        """A name: the whole run of letters, or its first letter, which leaves the others."""
        run = self.take(r"[^\W_]+") or self.take(r"\w+")
        spelled = spell_greek(run)
        if spelled.lower() in _PLAIN_FUNCTIONS and re.match(r"\s*[({\[]", self.rest):
            return self.call(spelled.lower())
        if self.keeps_words or self.is_known(spelled):
            return spelled
        letters_are_known = all(letter in self.known for letter in run)
        if run.rstrip("0123456789") in GREEK and not letters_are_known:
            return run
        self.rest = run + self.rest
        return spell_greek(self.take(r"\w[0-9]*"))

    def is_known(self, word: str) -> bool:
        """Whether the model has this word, or with a subscript next, a name that starts so."""
        if self.rest.startswith("_"):
            return any(name.startswith(f"{word}_") for name in self.known)
        return spelled_as_in(self.known, word) in self.known

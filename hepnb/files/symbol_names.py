"""Read the name of a symbol in any of its spellings: β and \\beta are both beta."""

import re
import unicodedata

from hepnb.files.latex import name_from_latex, without_layout
from hepnb.files.typography import tidy
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.names import NAME, spell_greek

# A name may have at most this many characters. The search for names that were run together into it
# would be slow for a much longer one.
MAX_NAME_LENGTH = 100
AT_TIME_ZERO = r"\s*\(\s*0\s*\)"  # This is the (0) of S(0).
ARGUMENTS_IN_KEY = re.compile(r"\((.*)\)$")  # This is the (S, I) of a key f(S, I).
_DOT_ABOVE = "\u0307"
_UPRIGHT_D = r"\\(?:mathrm|text|textrm|operatorname)\{(dt?)\}|\{\\rm (d)\}|\\partial|∂"
_DERIVATIVES = (
    r"\\[dt]?frac\s*\{\s*d\s*\}\s*\{\s*d\s*t\s*\}(.+)",
    r"\\[dt]?frac\s*\{\s*d(.+)\}\s*\{\s*d\s*t\s*\}",
    r"d\s*/\s*dt(.+)",
    r"d(.+)/\s*d\s*t",
    r"\\dot(?![A-Za-z])(.+)",
    r"(.+?)(?:'|\^\\prime|\^\{\\prime\s*\}|\^\{'\})(_.+)?",
)
_SUBSCRIPT = r"(?:_(?:\{[^{}]*\}|\w))?"
# This matches a D with an order and then a state, or a dt with an order that is not 2 or more.
_FRACTIONAL = re.compile(
    rf"(?<!_)D\}}?{_SUBSCRIPT}\^(?:\{{[^{{}}]*\}}|\\[a-z]+(?![a-z])|[α-ω]|\w+ ){_SUBSCRIPT}"
    r" ?(?:[^\W_]|[\\(\[])|d ?t\^(?!\{?[2-9])"
)


def read_name(text: str) -> str:
    """The name as hepnb spells it. T* is T_star, and H^T is H_T."""
    plain = re.sub(r"(?<=[\w}])\*\*?$", r"^{\g<0>}", tidy(text))
    name = re.sub(r"(?<=\w)\^\{?([^\W\d]\w*)\}?$", r"_\1", name_from_latex(plain))
    if name.startswith("1/"):
        raise InputError(f"{quote(text)} is not a name. Give the rate itself, as in 'mu: 1/70'.")
    if not re.fullmatch(NAME, name) or len(name) > MAX_NAME_LENGTH:
        raise InputError(f"{quote(text)} is not a name. Use a letter, then letters, digits or _.")
    return spell_greek(name)


def read_defined_name(key: str) -> str:
    """N(t) and N(S, I) name N. S(0) names S, which `values` then refuses as a state."""
    return read_name(ARGUMENTS_IN_KEY.sub("", without_layout(key)) if "(" in key else key)


def read_derivative(key: str) -> str:
    r"""S, dS/dt, dS(t)/dt, S', Ṡ, \dot{S} and \frac{dS}{dt} all name the state S."""
    plain = re.sub(r"\s*\(\s*t\s*\)", "", without_layout(tidy(key)))
    if _FRACTIONAL.search(plain):
        raise InputError(
            f"{quote(key)} is a fractional derivative, such as Caputo's, and hepnb solves none. "
            "Write dS/dt, which gives the same equilibria and R₀."
        )
    decomposed = unicodedata.normalize("NFD", plain)
    if decomposed[1:2] == _DOT_ABOVE:
        return read_name(decomposed.replace(_DOT_ABOVE, "", 1))
    plain = re.sub(_UPRIGHT_D, lambda upright: upright[1] or "d", plain)
    for pattern in _DERIVATIVES:
        if match := re.fullmatch(pattern, plain):
            state = "".join(match.groups(default="")).strip()
            return read_name(re.sub(r"^\{(\w+)\}(?=\^|$)|^\((.+)\)$", r"\1\2", state))
    return read_name(plain)

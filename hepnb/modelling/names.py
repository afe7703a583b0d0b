"""One spelling for each name (β and \\beta are beta), and the ways to print it."""

import re
import unicodedata

from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.latex import name_from_latex, without_layout
from hepnb.modelling.letters import ACCENTS, GREEK, NAME, spell_greek, tidy

MAX_NAME = 100  # characters

_PARTS = re.compile(rf"({'|'.join(GREEK)})([A-Za-z]?\d*)|(.+?)(\d*)")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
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
# A D with an order and then a state, or a dt with an order that is not 2 or more.
_SUBSCRIPT = r"(?:_(?:\{[^{}]*\}|\w))?"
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
    if not re.fullmatch(NAME, name) or len(name) > MAX_NAME:
        raise InputError(f"{quote(text)} is not a name. Use a letter, then letters, digits or _.")
    return spell_greek(name)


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


def as_product(name: str, known: set[str]) -> list[str] | None:
    """Known names that run together into `name`, as beta, S and I do into betaSI."""
    factors_up_to: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for start in sorted(factors_up_to):
            factor = name[start:end]
            if factor in known and factor != name:
                factors_up_to[end] = [*factors_up_to[start], factor]
                break
    return factors_up_to.get(len(name))


def tex_name(name: str) -> str:
    """TeX for a name: mu0 is \\mu_{0}, L_C is L_{C}, and S_star is S^{*}."""
    stem = re.sub("(?<=.)(_star)+$", "", name)
    bare, accent = _without_accent(stem)
    head, lower = _head_and_subscript(bare)
    tex = rf"\{accent}{{{_tex_word(head)}}}" if accent else _tex_word(head)
    if lower:
        tex += f"_{{{_tex_word(lower)}}}"
    if stem != name:
        tex += f"^{{{'*' * name[len(stem) :].count('_')}}}"
    return tex


def plain_name(name: str) -> str:
    """A name for places without TeX: mu0 is μ₀."""
    bare, accent = _without_accent(name)
    head, lower = _head_and_subscript(bare)
    letter = GREEK.get(head, head) + ACCENTS.get(accent, "")
    if lower.isdigit():
        return letter + lower.translate(_LOWERED)
    return f"{letter}_{lower}" if lower else letter


def _without_accent(name: str) -> tuple[str, str]:
    """beta_tilde_v is beta_v with a tilde."""
    parts = name.split("_")
    if len(parts) > 1 and parts[0] and parts[1] in ACCENTS:
        return "_".join([parts[0], *parts[2:]]), parts[1]
    return name, ""


def _head_and_subscript(name: str) -> tuple[str, str]:
    head, *tails = name.split("_")
    parts = _PARTS.fullmatch(head)
    if not parts or "" in tails:  # _R and R_ have no subscript, and must not look like R
        return name, ""
    subscripts = [parts[2] or parts[4], *tails]
    return parts[1] or parts[3], ",".join(filter(None, subscripts))


def _tex_word(word: str) -> str:
    if word in GREEK:
        return "\\" + word
    if re.fullmatch(r"\d*[^\W_]", word):  # v, 12 or 1v
        return word
    return r"\mathit{" + word.replace("_", r"\_") + "}"

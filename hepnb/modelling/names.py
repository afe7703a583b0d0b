"""The plain spelling of each name, such as beta for β, and the ways to print it."""

import re
from collections.abc import Collection

_SUBSCRIPT_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
GREEK = dict(
    zip(
        [
            *["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota"],
            *["kappa", "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi"],
            *["chi", "psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma"],
            *["Phi", "Psi", "Omega"],
        ],
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
ACCENTS = {"tilde": "\u0303", "bar": "\u0304", "hat": "\u0302"}  # Each is a combining mark.
NAME = r"[^\W\d]\w*"
_PARTS = re.compile(rf"({'|'.join(GREEK)})([A-Za-z]?\d*)|(.+?)(\d*)")
_GREEK_SPELLED = str.maketrans({letter: name for name, letter in GREEK.items()})
# It matches only inside a name, so that t_ is never taken for t.
_SUBSCRIPT_MARK = re.compile("(?<=[^_])_(?=[^_])")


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
        return letter + lower.translate(_SUBSCRIPT_DIGITS)
    return f"{letter}_{lower}" if lower else letter


def _without_accent(name: str) -> tuple[str, str]:
    """beta_tilde_v is beta_v with a tilde."""
    parts = name.split("_")
    if len(parts) > 1 and parts[0] and parts[1] in ACCENTS:
        return "_".join([parts[0], *parts[2:]]), parts[1]
    return name, ""


def _head_and_subscript(name: str) -> tuple[str, str]:
    """The letter or word of a name, and its subscript: beta1_v gives beta and 1,v."""
    head, *tails = name.split("_")
    parts = _PARTS.fullmatch(head)
    if not parts or "" in tails:  # _R and R_ have no subscript, and must not look like R.
        return name, ""
    subscripts = [parts[2] or parts[4], *tails]
    return parts[1] or parts[3], ",".join(filter(None, subscripts))


def _tex_word(word: str) -> str:
    if word in GREEK:
        return "\\" + word
    if re.fullmatch(r"\d*[^\W_]", word):  # A word such as v, 12 or 1v needs no font.
        return word
    return r"\mathit{" + word.replace("_", r"\_") + "}"


def spell_greek(name: str) -> str:
    """β1 becomes beta1."""
    return name.translate(_GREEK_SPELLED)


def spelled_as_in(known: Collection[str], name: str) -> str:
    """β₁ is beta1 or beta_1, whichever is known. Any other name is returned as it is."""
    if name in known:
        return name
    joined = _SUBSCRIPT_MARK.sub("", name)
    alike = [other for other in known if _SUBSCRIPT_MARK.sub("", other) == joined]
    return alike[0] if len(alike) == 1 else name


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name, with as many underscores after it as make it differ from all that are taken."""
    while name in taken:
        name += "_"
    return name

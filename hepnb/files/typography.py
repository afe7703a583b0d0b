"""Typographic signs, curly quotes and brackets in a text that was pasted from a paper."""

import re
import unicodedata

from hepnb.modelling.names import ACCENTS

CLOSING_BRACKET = {"(": ")", "[": "]", "{": "}"}
# This matches an equals sign, or :=, that is no part of a comparison such as <= or ==.
EQUALS = r"(?<![<>=!]):?=(?!=)"
CURLY_QUOTES = "“”„‘"  # The sign ’ is left out, since it may be the prime of S’.

_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‒‐‑", "-"),
        **dict.fromkeys("⋅∙•", "·"),
        **dict.fromkeys("÷∕", "/"),
        **dict.fromkeys("′’", "'"),
        **dict.fromkeys("≤⩽", "<="),
        **dict.fromkeys("≥⩾", ">="),
        "≠": "!=",
        "∗": "*",
        **dict.fromkeys("\u200b\u2060\ufeff\xad", ""),  # These are invisible.
    }
)


def tidy(text: str) -> str:
    """Plain signs for typographic ones: − becomes -, x² becomes x^2, μ₀ becomes μ0.

    × and · stay, because they show where a pasted number may have been garbled.
    """
    text = _SUPERSCRIPT.sub(lambda power: f"^{power[0]} ", unquoted(text))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()
    for word, mark in ACCENTS.items():  # β̃vh becomes β_tilde_vh, as its LaTeX does.
        text = re.sub(rf"{mark}(?=[^\W_])", f"{mark}_", text).replace(mark, f"_{word}")
    return text


def unquoted(text: str) -> str:
    """The text without the curly quotes that a word processor put around it."""
    match = re.fullmatch(rf"\s*[{CURLY_QUOTES}]([^{CURLY_QUOTES}]*)[“”’]\s*", text)
    return match[1] if match else text


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """The pieces between the matches of a pattern that stand in no bracket."""
    pieces, start, depth = [], 0, 0
    for match in re.finditer(rf"(?P<cut>{separator})|\\[,;()\[\]]|[(\[{{}}\])]", text):
        if match["cut"] and depth == 0:
            pieces.append(text[start : match.start()])
            start = match.end()
        elif match[0] in "([{":
            depth += 1
        elif match[0] in ")]}":
            depth -= 1
            if depth < 0:  # This happens inside (a, b)*(c, d), which is no list.
                return [text]
    return [*pieces, text[start:]]

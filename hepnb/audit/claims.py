"""A claim: one printed number, formula or statement, with its verdict."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from hepnb.modelling.names import GREEK

# Each verdict has its own sign and word, so colour is never the only cue.
BADGES = {
    "reproduced": ("✓", "#1b6e4f"),
    "corrected": ("✎", "#8a5a00"),
    "differs": ("✗", "#b3261e"),
    "unverifiable": ("?", "#5b6470"),
}
VERDICTS = tuple(BADGES)
GIVEN = ", given "  # In a statement, this separates what is claimed from its conditions.


@dataclass(frozen=True)
class Claim:
    """One printed number, formula or statement, with its verdict.

    Attributes
    ----------
    id : str
        A name that no other claim of the paper has.
    where, statement, printed : str
        The place in the paper, what is claimed, and the text that is printed. If the verdict
        needs conditions, the statement ends with them, after ", given".
    computed : float, str or None
        The value or formula that follows. For a statement in words, what its tests show.
    verdict : str
        ``reproduced``, ``corrected``, ``differs`` or ``unverifiable``.
    evidence : str
        ``exact``, ``numeric`` or ``none``.
    note : str
        What else a reader should know, such as a correction, a convention, or what a proof
        assumed.
    cause : str
        A phrase that claims share when one error explains them all. Empty if reproduced.
    """

    id: str
    where: str
    statement: str
    printed: str
    computed: float | str | None
    verdict: str
    evidence: str
    note: str
    cause: str = ""


def claim_id(where: str, statement: str, taken: Collection[str]) -> str:
    """An id for links, in small Latin letters and digits.

    Other letters are dropped. If the id is then taken, Greek letters are spelled out, and after
    that a number is added.
    """
    text = unicodedata.normalize("NFKC", f"{where} {statement}")
    plain = _slug(text)
    if plain and plain not in taken:
        return plain
    for name, letter in GREEK.items():
        text = text.replace(letter, f" {name} ")
    spelled = candidate = _slug(text) or "claim"
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{spelled}--{number}"  # No other id has a double dash.
    return candidate


def _slug(text: str) -> str:
    text = re.sub(r"\\(mathcal|mathit|le|ge|,)\b", "", text).replace("*", "star")
    text = text.replace("<", " below ").replace(">", " above ").replace("'", " prime ")
    return "-".join(re.findall("[a-z0-9]+", text.lower().replace("_", "")))

"""Read yes and no as people type them, in English or Indonesian."""

import re

from hepnb.modelling.errors import InputError, quote

_YES = {"yes", "y", "true", "ya", "iya", "benar", "betul", "✓", "✔"}
_NO = {"no", "n", "false", "tidak", "tak", "tdk", "bukan", "salah", "✗", "✘"}
_STABLE = {"stable", "stabil", "las", "gas", "sink"}
_UNSTABLE = {"unstable", "takstabil", "instabil", "labil", "saddle", "sadel", "pelana", "source"}
_NOT = {"not", "non", "tidak", "tak", "tdk"}
# These words go with "stable" and do not change the answer.
_QUALIFIERS = {
    *("locally", "local", "asymptotically", "asymptotic", "a", "point", "node", "focus", "spiral"),
    *("lokal", "asimtotik", "asimtotis", "asimptotik", "asimptotis", "secara", "titik", "simpul"),
    *("globally", "global", "asimtot", "asimptot", "asymptotis", "and", "dan", "is", "bersifat"),
}


def read_yes_or_no(text: str) -> bool:
    """Read yes, no, true, false, ya or tidak, in either case."""
    word = text.strip().rstrip(".").lower()
    if word not in _YES | _NO:
        raise InputError(f"{quote(text)} is neither yes nor no. Write yes or no, or ya or tidak.")
    return word in _YES


def read_stability(text: str) -> bool:
    """Read yes or no, "locally asymptotically stable", "tidak stabil", or "no (a saddle)"."""
    answers = set()
    for phrase in re.split("[,;(]", text):
        if words := _words(phrase) - _QUALIFIERS:
            answers.add(_answer(words))
    if answers in ({True}, {False}):
        return True in answers
    return read_yes_or_no(text)


def says_global(text: str) -> bool:
    """Does a statement of stability say that it is global?"""
    return not _words(text).isdisjoint({"globally", "global", "gas"})


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", text.lower().replace("l.a.s", "las")))


def _answer(words: set[str]) -> bool | None:
    if words <= _STABLE | _YES:
        return True
    if words <= _UNSTABLE or words <= _NO:
        return False
    if words & _NOT and words & _STABLE and words <= _NOT | _STABLE | _UNSTABLE:
        return False
    return None

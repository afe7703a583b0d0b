"""The two ways in which hepnb fails, and the wording that their messages share."""

import difflib
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

# A message is one line, so it shows only so much.
SHOWN = 60  # characters of someone's text
LISTED = 20  # options to choose from
ALIKE = 0.65  # the least likeness of a misspelling: gama is like gamma, and not like Lambda
# What a problem may rest on, besides the sections: that no such entry had to be removed.
ALL_STATES = "every equation"
ALL_NAMES = "every equation, definition and value"


class InputError(ValueError):
    """A file, option or argument cannot be used.

    The message has one line for each problem: the place, the cause and the remedy.

    Examples
    --------
    >>> import hepnb
    >>> try:
    ...     hepnb.read_model("equations: {I: -gamma*I/0}")
    ... except hepnb.InputError as error:
    ...     print(error)
    model, line 1 (equations.I): '-gamma*I/0' has no real value. Look for a division by zero.
    """

    # These serve problems.py, which looks for the other problems of the same file.
    place: Any = None  # the entry at fault
    unknown_name = ""  # the name that the model lacks, if that is the cause
    rests_on: Sequence[str] = ()  # the parts of the file that must be sound for this to be so
    parts: Sequence["InputError"] = ()  # the problems, if there are several


class SolveError(RuntimeError):
    """A computation has no result that can be trusted.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model("{equations: {x: x^2}, initial: {x: 1}, t_end: 2}")
    >>> try:
    ...     hepnb.simulate(hepnb.load_scenario(model))
    ... except hepnb.SolveError:
    ...     print("no solution up to t = 2")
    no solution up to t = 2
    """


def together(problems: Sequence[InputError]) -> InputError:
    """One error with a line for each problem."""
    error = InputError("\n".join(dict.fromkeys(map(str, problems))))
    error.parts = problems
    return error


def quote(text: object) -> str:
    """Someone's text, short and on one line, for use inside a message."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text)[: SHOWN + 1])
    return f"'{shown[:SHOWN]}…'" if len(shown) > SHOWN else f"'{shown}'"


def nearest(word: str, options: Iterable[str]) -> str | None:
    """The option of which the word looks like a misspelling, if there is one."""
    options = list(options)
    near = [option for option in options if option.lower() == word.lower()]
    near += difflib.get_close_matches(word[:SHOWN], options, n=1, cutoff=ALIKE)
    return near[0] if near else None


def suggest(word: str, options: Iterable[str]) -> str:
    """A sentence that offers the nearest option, or else lists them."""
    options = list(options)
    if meant := nearest(word, options):
        return f"Did you mean '{meant}'?"
    if not options:
        return "There is none to choose from."
    ending = ", …" if len(options) > LISTED else "."
    return f"Choose from {', '.join(options[:LISTED])}{ending}"


def listed(names: Iterable[object]) -> str:
    """Such as "S, E and I". Of very many names, only the first ones."""
    *first, last = map(str, names)
    if len(first) >= LISTED:
        return f"{', '.join(first[:LISTED])} and others"
    return f"{', '.join(first)} and {last}" if first else last


def one_of(options: Collection[str], what: str = "key") -> Callable[[str], str]:
    """A reader that accepts only the options."""

    def check(text: str) -> str:
        if text not in options:
            error = InputError(f"unknown {what} {quote(text)}. {suggest(text, options)}")
            if what in ("name", "parameter", "symbol"):
                error.unknown_name = text
            raise error
        return text

    return check

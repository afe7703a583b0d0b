"""The two ways in which hepnb fails, and the wording that their messages share."""

import difflib
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

# A message quotes at most this many characters of the text that a user typed. A long formula would
# otherwise hide the cause.
MAX_QUOTED = 60
# A message lists at most this many names. A model of 200 states would otherwise fill the screen.
MAX_LISTED = 20
# A word counts as a misspelling of a name only if difflib finds them at least this similar. With
# difflib's own 0.6, gama would be taken for Lambda as well as for gamma.
MIN_SIMILARITY = 0.65
# A problem may depend on a section of the file, or on one of these two groups of entries. It is not
# reported once `files/list_all_errors.py` has had to remove an entry of that group.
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

    # These attributes serve `files/list_all_errors.py`, which looks for the other errors of a file.
    place: Any = None  # This is the entry that has the problem.
    unknown_name = ""  # This is the name that the model lacks, if that is the cause.
    # The problem may only follow from an error in one of these parts of the file.
    depends_on: Sequence[str] = ()
    parts: Sequence["InputError"] = ()  # These are the problems, if there are several.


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


def combined_error(problems: Sequence[InputError]) -> InputError:
    """One error with a line for each problem."""
    error = InputError("\n".join(dict.fromkeys(map(str, problems))))
    error.parts = problems
    return error


def quote(text: object) -> str:
    """A user's text in quotes, short and on one line, for use inside a message."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text)[: MAX_QUOTED + 1])
    return f"'{shown[:MAX_QUOTED]}…'" if len(shown) > MAX_QUOTED else f"'{shown}'"


def nearest(word: str, options: Iterable[str]) -> str | None:
    """The option of which the word looks like a misspelling, if there is one."""
    options = list(options)
    near = [option for option in options if option.lower() == word.lower()]
    near += difflib.get_close_matches(word[:MAX_QUOTED], options, n=1, cutoff=MIN_SIMILARITY)
    return near[0] if near else None


def suggest(word: str, options: Iterable[str]) -> str:
    """A sentence that offers the nearest option, or else lists them."""
    options = list(options)
    if meant := nearest(word, options):
        return f"Did you mean '{meant}'?"
    if not options:
        return "There is none to choose from."
    ending = ", …" if len(options) > MAX_LISTED else "."
    return f"Choose from {', '.join(options[:MAX_LISTED])}{ending}"


def listed(names: Iterable[object]) -> str:
    """The names as a phrase, such as "S, E and I". A very long list is cut short."""
    *first, last = map(str, names)
    if len(first) >= MAX_LISTED:
        return f"{', '.join(first[:MAX_LISTED])} and others"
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

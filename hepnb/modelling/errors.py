"""The two ways in which hepnb fails, and the wording that their messages share."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A file, option or argument cannot be used. The message is one line: place, cause, remedy."""


class SolveError(RuntimeError):
    """A computation has no result that can be trusted."""


def quote(text: object) -> str:
    """Someone's text, short and on one line, for use inside a message."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text)[:61])
    return f"'{shown[:60]}…'" if len(shown) > 60 else f"'{shown}'"


def suggest(word: str, options: Iterable[str]) -> str:
    """A sentence that offers the nearest option, or else lists them."""
    options = list(options)
    near = [o for o in options if o.lower() == word.lower()]
    near = near or difflib.get_close_matches(word[:100], options, n=1)
    if near:
        return f"Did you mean '{near[0]}'?"
    if not options:
        return "There is none to choose from."
    return f"Choose from {', '.join(options[:20])}{', …' if len(options) > 20 else '.'}"

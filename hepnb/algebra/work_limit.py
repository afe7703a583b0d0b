"""Give up on algebra that is too much work, at the same point on every machine.

No clock is read. Each costly step declares its size with `spend`, in a unit that stands for
about a microsecond on an ordinary machine. Work that declares nothing is not limited.
"""

import math
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")


class _LimitReached(BaseException):
    """This is no `Exception`, so that an `except Exception` in SymPy or here cannot catch it."""


_units_left = ContextVar("units_left", default=math.inf)


def with_limit(allowance: float, work: Callable[[], T]) -> T | None:
    """The result of `work`, or None if it needs more than about `allowance` seconds' worth.

    A limit inside another has an allowance of its own. So it makes no difference to the outer one
    whether the inner result was cached.
    """
    token = _units_left.set(1e6 * allowance)
    try:
        return work()
    except _LimitReached:
        return None
    finally:
        _units_left.reset(token)


def spend(units: float) -> None:
    """Declare work that is about to be done. Past the limit in force, it never starts."""
    left = _units_left.get() - units
    if left < 0:
        raise _LimitReached
    _units_left.set(left)

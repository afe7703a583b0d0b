"""A number that remembers the digits with which it was written."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

from hepnb.modelling.errors import InputError


@dataclass(frozen=True)
class Number:
    """An exact value. `digits` is how it was written, or None for a formula such as 1/70."""

    text: str
    value: Fraction
    digits: Decimal | None

    @classmethod
    def of(cls, value: Any) -> "Number":
        """The number for an exact fraction, or for a float with the digits that Python prints."""
        if isinstance(value, Rational) and value.denominator != 1:
            return cls(str(value), Fraction(str(value)), None)
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number.")
        text = str(value) if isinstance(value, Rational) else repr(float(value))
        return cls(text, Fraction(text), Decimal(text))

    @property
    def step(self) -> float:
        """The unit of the last written digit: 0.0001 for 4.9970."""
        return 0.0 if self.digits is None else 10.0 ** int(self.digits.as_tuple().exponent)

    def __float__(self) -> float:
        return float(self.value)

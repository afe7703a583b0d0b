"""The base class of the kinds of printed result, which are in `kinds/`."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar

import sympy as sp

from hepnb.audit.case import Case
from hepnb.audit.comparison import Judgement
from hepnb.audit.results_from_table import Prediction


@dataclass(frozen=True, eq=False)
class PrintedResult:
    """One entry under `printed`. A new kind of result needs only a subclass with `judge`.

    Attributes
    ----------
    key : str
        Its place under `printed`, such as endemic.S.
    subject : str
        What it is, such as "S at the endemic point".
    text, printed
        The entry as it was typed, and as it was read: a Number, a ComplexNumber, a bool or a
        formula.
    symbol : sympy.Expr, optional
        The state or parameter that it is about, or the formula of a definition such as N.
    kind : str, optional
        ``disease_free`` or ``endemic``, if it is about an equilibrium.
    """

    key: str
    subject: str
    text: str
    printed: Any
    symbol: Any = None
    kind: str = ""

    # If the table lacks values, these numbers are judged as formulas, which hold for all values.
    exact_numbers: ClassVar[Any] = ()
    # This is true for a matrix or a theorem, which is about all values and not about one table.
    is_general: ClassVar[bool] = False

    @property
    def is_formula(self) -> bool:
        return isinstance(self.printed, sp.Expr)

    @property
    def statement(self) -> str:
        """The subject, as the heading of a claim."""
        if self.is_formula:
            return f"The formula for {self.subject}"
        return re.sub("^the ", "The ", self.subject)

    @property
    def needs_values(self) -> bool:
        """False for a formula, and for a number that is judged as one, such as I = 0."""
        return not (self.is_formula or self.is_general or self.text in self.exact_numbers)

    @property
    def is_one_of_several(self) -> bool:
        """Could it be meant for another point or eigenvalue than the one that is nearest?"""
        return self.kind == "endemic"

    def judge(self, case: Case) -> Judgement:
        """The verdict, which usually comes from `compare_in_case`."""
        raise NotImplementedError

    def explains(self, case: Case, later: "PrintedResult") -> bool:
        """Is this result wrong, and does the later one follow from it?"""
        return False

    def predictions(self, case: Case) -> list[Prediction]:
        """Each number in this result as a function of the values, for the search for misprints.

        It is never called for a formula.
        """
        return []

    def misfit(self, case: Case, values: dict[str, float], point: dict[sp.Symbol, float]) -> float:
        """How far this is from describing that equilibrium, from 0 to 1.

        Of several equilibria, the paper is taken to mean the one with the least total misfit.
        """
        return 0.0

    def follows(self, case: Case, r0: Any) -> bool:
        """Does this hold for that definition of R₀, a `Quantity`?

        The paper is taken to use the definition that most results follow.
        """
        return True

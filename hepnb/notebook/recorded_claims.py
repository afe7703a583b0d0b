"""The claims that a notebook has recorded so far. No claim can overwrite a different one."""

from dataclasses import asdict, replace
from typing import Any

from IPython import get_ipython

from hepnb.audit.claims import GIVEN, Claim, claim_id
from hepnb.views.findings import default_cause
from hepnb.views.markdown import Record


class RecordedClaims:
    """Holds each claim and its record by their id, in the order of their first appearance."""

    def __init__(self) -> None:
        self.claims: dict[str, Claim] = {}
        self.records: dict[str, Record] = {}
        # The transcript may choose the id for a place and a statement.
        self.chosen_ids: dict[tuple[str, str], str] = {}
        self._cells: dict[str, tuple[str | None, int | None]] = {}

    def add_condition(self, where: str, statement: str, condition: str) -> str:
        """Put the condition at the end of the statement. The claim keeps the id that it had."""
        if not condition:
            return statement
        longer = statement + (" and " if GIVEN in statement else GIVEN) + condition
        chosen = self.chosen_ids.get((where, statement))
        self.chosen_ids[where, longer] = chosen or claim_id(where, statement, self.claims)
        return longer

    def add(
        self,
        claim: Claim,
        detail: str,
        decisive: bool = False,
        conclusion: bool = False,
        **markdown_fields: Any,
    ) -> Record:
        """Give the claim its id and its cause, keep it, and return its record."""
        cause = ""
        if claim.verdict != "reproduced":
            cause = claim.cause or default_cause(claim.where, claim.statement)
        name = self._id_for(claim)
        self.claims[name] = claim = replace(claim, id=name, cause=cause)
        added = {"detail": detail, "decisive": decisive, "conclusion": conclusion}
        self.records[name] = asdict(claim) | added | markdown_fields
        self._cells[name] = _running_cell()
        return self.records[name]

    def _id_for(self, claim: Claim) -> str:
        """Give the id that the claim already has if its cell is run again, or else a new one."""
        cell, execution = _running_cell()
        for name, old in self.claims.items():
            if (old.where, old.statement) != (claim.where, claim.statement):
                continue
            old_cell, old_execution = self._cells[name]
            if cell and old_cell == cell and old_execution != execution:
                return name
            same_sides = (old.printed, old.computed) == (claim.printed, claim.computed)
            if same_sides and old.verdict == claim.verdict:
                return name
        chosen = self.chosen_ids.get((claim.where, claim.statement))
        if chosen and chosen not in self.claims:
            return chosen
        return claim_id(claim.where, claim.statement, self.claims)


def _running_cell() -> tuple[str | None, int | None]:
    """Give the id that JupyterLab has for the running cell, and the number of this execution."""
    shell = get_ipython()
    if shell is None or not hasattr(shell, "get_parent"):
        return None, None
    return shell.get_parent().get("metadata", {}).get("cellId"), shell.execution_count

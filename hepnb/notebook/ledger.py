"""The claims that a notebook has recorded so far. None can overwrite another."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

from IPython import get_ipython

from hepnb.audit.claims import GIVEN, Claim, claim_id
from hepnb.views import markdown


@dataclass(frozen=True)
class _Entry:
    claim: Claim
    extras: dict[str, Any]  # for display: the evidence in Markdown, and the claim's weight
    cell: str | None  # the id of the cell that recorded it
    execution: int | None  # which run of that cell


class Ledger:
    """Claims by id, in the order of their first appearance."""

    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = {}
        self.chosen_ids: dict[tuple[str, str], str] = {}  # by place and statement

    @property
    def claims(self) -> list[Claim]:
        return [entry.claim for entry in self._entries.values()]

    @property
    def records(self) -> list[dict[str, Any]]:
        """Each claim with its extras, as the notebook stores it for the site."""
        return [asdict(entry.claim) | entry.extras for entry in self._entries.values()]

    def as_json(self) -> str:
        return json.dumps(list(map(asdict, self.claims)), indent=1, ensure_ascii=False) + "\n"

    def add_condition(self, where: str, statement: str, condition: str) -> str:
        """The statement with the condition at its end. Its claim keeps the id that it had."""
        if not condition:
            return statement
        longer = statement + (" and " if GIVEN in statement else GIVEN) + condition
        chosen = self.chosen_ids.get((where, statement))
        self.chosen_ids[where, longer] = chosen or claim_id(where, statement, self._entries)
        return longer

    def record(
        self,
        claim: Claim,
        detail: str,
        decisive: bool = False,
        conclusion: bool = False,
        **shown_as: Any,
    ) -> dict[str, Any]:
        """Give the claim its id and keep it. `shown_as` holds Markdown for any of its keys."""
        cause = ""
        if claim.verdict != "reproduced":
            cause = claim.cause or markdown.default_cause(claim.where, claim.statement)
        cell, execution = _running_cell()
        name = self._earlier_run_of(claim, cell, execution)
        chosen = self.chosen_ids.get((claim.where, claim.statement))
        if name is None and chosen and chosen not in self._entries:
            name = chosen
        name = name or claim_id(claim.where, claim.statement, self._entries)
        claim = replace(claim, id=name, cause=cause)
        extras = {"detail": detail, "decisive": decisive, "conclusion": conclusion, **shown_as}
        self._entries[name] = _Entry(claim, extras, cell, execution)
        return asdict(claim) | extras

    def _earlier_run_of(self, claim: Claim, cell: str | None, execution: int | None) -> str | None:
        """The id that this very claim has, if its cell is being run again."""
        for name, entry in self._entries.items():
            old = entry.claim
            if (old.where, old.statement) != (claim.where, claim.statement):
                continue
            if cell is not None and entry.cell == cell and entry.execution != execution:
                return name
            if (old.printed, old.computed, old.verdict) == (
                claim.printed,
                claim.computed,
                claim.verdict,
            ):
                return name
        return None


def _running_cell() -> tuple[str | None, int | None]:
    """The id that JupyterLab gives the running cell, and the count of this run."""
    shell = get_ipython()
    if shell is None or not hasattr(shell, "get_parent"):
        return None, None
    return shell.get_parent().get("metadata", {}).get("cellId"), shell.execution_count

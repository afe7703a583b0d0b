"""Everything that can be said of a scenario, and a verdict on each entry under `printed`."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from hepnb.analysis.compiled import evaluate
from hepnb.analysis.deadline import within
from hepnb.analysis.equilibria import Equilibrium
from hepnb.analysis.outlook import Outlook, outlook_of
from hepnb.analysis.positivity import negative_drift
from hepnb.analysis.sensitivity import elasticities
from hepnb.analysis.simulation import Run, integrate
from hepnb.audit import misprints
from hepnb.audit.claims import Claim, agrees, decide, rounded, same_formula
from hepnb.audit.printed import R0, Printed, read_printed
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.expressions import write_formula
from hepnb.modelling.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Report:
    outlook: Outlook
    run: Run | None
    failed: bool  # did the simulation fail?
    warnings: list[str]
    claims: list[Claim]
    corrections: dict[str, float]

    @cached_property
    def elasticities(self) -> dict[str, float]:
        return elasticities(self.outlook.r0) if self.outlook.r0 else {}

    def as_json(self) -> dict[str, Any]:
        r0, table = self.outlook.r0, self.outlook.scenario.table
        return {
            "r0": r0 and {
                "value": r0.value,
                "formula": None if r0.formula is None else write_formula(r0.formula),
                "new_infections": {x.name: write_formula(f) for x, f in r0.new_infections.items()},
            },
            "equilibria": [
                {
                    "kind": e.kind,
                    "state": {state.name: size for state, size in e.point.items()},
                    "eigenvalues": [[z.real, z.imag] for z in e.eigenvalues],
                    "stable": e.stable,
                }
                for e in self.outlook.equilibria
            ],
            "elasticities": self.elasticities,
            "warnings": self.warnings,
            "claims": [asdict(claim) for claim in self.claims],
            "corrections": [
                {"parameter": name, "printed": table[name].text, "suggested": value}
                for name, value in self.corrections.items()
            ],
        }  # fmt: skip


def check(scenario: Scenario, *, judge: bool = True) -> Report:
    """Analyse and simulate. With `judge`, also test what the model file says was printed."""
    printed = read_printed(scenario.model) if judge else []
    outlook = outlook_of(scenario)
    warnings = outlook.warnings + negative_drift(outlook)
    if outlook.r0 and outlook.r0.formula is None:
        warnings.append("No short closed form for R₀ came in time, so it is given as a number.")
    if scenario.interventions:
        warnings.append("R₀ and the equilibria are for the values before any intervention.")
    run, failed = None, False
    if scenario.start and scenario.t_end:
        try:
            run = integrate(scenario)
            warnings += run.warnings
        except SolveError as error:
            warnings, failed = [*warnings, f"The simulation failed. {error}"], True

    judged = _Judge(outlook, printed)
    claims, corrections = [judged.claim(entry) for entry in printed], {}
    numbers = [i for i, entry in enumerate(printed) if entry.number]
    if any(claims[i].verdict == "differs" for i in numbers):
        diagnosis = judged.find_misprint()
        warnings.append(diagnosis.reason)
        if diagnosis.corrections:
            after = _Judge(Outlook(scenario.replace(values=diagnosis.corrections)), printed)
            again = {i: after.claim(printed[i]) for i in numbers}
            if all(claim.verdict == "reproduced" for claim in again.values()):
                corrections = diagnosis.corrections
                fix = " and ".join(f"{name} = {value:.12g}" for name, value in corrections.items())
                for i in (i for i in numbers if claims[i].verdict == "differs"):
                    note = f"With {fix} it is {again[i].computed}."
                    claims[i] = replace(claims[i], verdict=decide(False, True), note=note)
    return Report(outlook, run, failed, warnings, claims, corrections)


class _Judge:
    """The derived counterpart of each printed entry, as a number and as a formula."""

    def __init__(self, outlook: Outlook, printed: list[Printed]) -> None:
        self.outlook, self.scenario, self.printed = outlook, outlook.scenario, printed

    def nearest(self, kind: str) -> Equilibrium | None:
        """Of several equilibria, the one that the printed entries are closest to."""

        def distance(found: Equilibrium) -> float:
            pairs = [
                (self.value_of(entry, found), found.point.get(entry.state, math.nan))
                for entry in self.printed
                if entry.kind == kind
            ]
            return float(np.nansum([abs(a - b) / (abs(a) + abs(b) or 1) for a, b in pairs]))

        return min(
            (e for e in self.outlook.equilibria if e.kind == kind), key=distance, default=None
        )

    def value_of(self, entry: Printed, found: Equilibrium) -> float:
        r0 = sp.Float(self.outlook.r0.value) if self.outlook.r0 else sp.nan
        model = self.scenario.model
        state = [found.point.get(x, math.nan) for x in model.states]
        formula = entry.formula.xreplace({R0: r0})
        return float(evaluate(model, [formula], self.scenario.values, state)[0])

    def state_formulas(self, kind: str) -> dict[sp.Symbol, sp.Expr] | None:
        outlook = self.outlook
        if kind != "endemic":
            return outlook.disease_free.formulas if outlook.disease_free else None
        if (found := self.nearest(kind)) and outlook.system:
            return outlook.system.formulas_for(found.point)
        branches = outlook.endemic_formulas or []
        return branches[0] if len(branches) == 1 else None

    def derived_formula(self, entry: Printed) -> sp.Expr | None:
        if entry.kind == "r0":
            return self.outlook.r0.formula if self.outlook.r0 else None
        return (self.state_formulas(entry.kind) or {}).get(entry.state)

    def derived_value(self, entry: Printed) -> float:
        if entry.kind == "r0":
            return self.outlook.r0.value if self.outlook.r0 else math.nan
        found = self.nearest(entry.kind)
        return found.point.get(entry.state, math.nan) if found else math.nan

    def claim(self, entry: Printed) -> Claim:
        def made(computed: Any, verdict: str, evidence: str, note: str = "") -> Claim:
            where = f"printed.{entry.key}"
            return Claim(
                entry.key, where, entry.statement, entry.text, computed, verdict, evidence, note
            )

        value, formula = self.derived_value(entry), None
        if not entry.number and (derived := self.derived_formula(entry)) is not None:
            r0 = self.outlook.r0 and self.outlook.r0.formula
            known = (self.state_formulas(entry.kind) or {}) | ({} if r0 is None else {R0: r0})
            formula = entry.formula.xreplace(known)
            if not formula.has(R0, *self.scenario.model.states):
                holds, evidence = same_formula(formula, derived, self.scenario.exact)
                return made(write_formula(derived), decide(holds), evidence)
        if math.isnan(value):
            model = self.scenario.model
            if model.depends_on_time or not model.infected:
                return made(None, "unverifiable", "none", self.outlook.warnings[0])
            missing = "R₀" if entry.kind == "r0" else f"such {entry.kind.replace('_', '-')} point"
            return made(None, decide(False), "numeric", f"At these values there is no {missing}.")
        if entry.number:
            return made(
                rounded(value, entry.number), decide(agrees(entry.number, value)), "numeric"
            )
        found = self.nearest("disease_free" if entry.kind == "r0" else entry.kind)
        stated = self.value_of(entry, found) if found else math.nan
        note = f"With no closed form to compare, the formula was tested here only: {stated:.7g}."
        return made(
            float(f"{value:.7g}"),
            decide(math.isclose(stated, value, rel_tol=1e-7)),
            "numeric",
            note,
        )

    def find_misprint(self) -> misprints.Diagnosis:
        entries = [entry for entry in self.printed if entry.number]
        numbers = [entry.number for entry in entries if entry.number]
        formulas = [self.derived_formula(entry) for entry in entries]
        model, table = self.scenario.model, self.scenario.table
        if None not in formulas:
            return misprints.search(
                table, numbers, lambda values: evaluate(model, formulas, values)
            )

        def afresh(columns: Mapping[str, Any]) -> np.ndarray:
            rows = []
            for values in zip(*columns.values(), strict=True):
                try:
                    other = self.scenario.replace(values=dict(zip(columns, values, strict=True)))
                    judge = _Judge(Outlook(other), self.printed)
                    rows.append([judge.derived_value(entry) for entry in entries])
                except InputError:
                    rows.append([math.nan] * len(entries))
            return np.array(rows).T

        return within(6, lambda: misprints.search(table, numbers, afresh, pairs=False)) or (
            misprints.Diagnosis("With no closed forms, the search for a misprint ran out of time.")
        )

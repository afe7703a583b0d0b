"""Make the report of `hepnb check`: the analysis of a scenario, and a claim for each result."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from hepnb.algebra.sign_proofs import Step
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.negative_states import negative_drift
from hepnb.analysis.sensitivity import elasticities
from hepnb.audit.claims import GIVEN, Claim
from hepnb.audit.explain_differences import Misprint, judge_all
from hepnb.audit.read_printed import read_cases
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.scenario import Scenario, missing_values_error
from hepnb.upward_calls import Displayable


@dataclass(frozen=True, eq=False, repr=False)
class Report(Displayable):
    """What `check` finds. It displays typeset in Jupyter, and prints as plain text.

    Attributes
    ----------
    claims : list of Claim
        A verdict on each printed result.
    warnings : list of str
        What was assumed, and what went wrong.
    """

    long_run: LongRun
    run: Run | None
    failed: bool  # This is true if the simulation failed.
    warnings: list[str]
    has_numbers: bool = True  # If this is false, `long_run` is at seeded values.
    claims: list[Claim] = field(default_factory=list)
    misprints: list[Misprint] = field(default_factory=list)
    case_of: dict[str, str] = field(default_factory=dict)  # This has each claim's case, by its id.
    formulas: dict[str, Any] = field(default_factory=dict)  # This has each printed formula, by id.
    # This has the steps of each proof, and the entries of each matrix, by id.
    steps: dict[str, Sequence[Step]] = field(default_factory=dict)

    @cached_property
    def elasticities(self) -> dict[str, float]:
        """The per cent change in R₀ for one per cent more of each parameter."""
        if self.long_run.r0 and self.has_numbers:
            return elasticities(self.long_run.r0)
        return {}

    @property
    def corrections(self) -> dict[str, float]:
        """The value meant for each misprinted parameter of the model's own table."""
        return {each.parameter: each.suggested for each in self.misprints if not each.case}

    def key_of(self, claim: Claim) -> str:
        """The key under `printed` that a claim comes from, such as eigenvalues."""
        case = self.case_of[claim.id]
        return (claim.id.removeprefix(f"{case}.") if case else claim.id).partition(".")[0]

    def as_json(self) -> dict[str, Any]:
        """The report as plain data: what ``hepnb check --json`` prints.

        Returns
        -------
        dict
            With the keys ``r0``, ``equilibria``, ``elasticities``, ``warnings``, ``claims`` and
            ``corrections``.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.load_model("notebooks/models/muniroh2022.yaml")
        >>> round(hepnb.check(hepnb.load_scenario(model)).as_json()["r0"]["value"], 4)
        2.3889
        """
        corrections = []
        for misprint in self.misprints:
            entry = asdict(misprint)
            if not misprint.case:
                del entry["case"]
            corrections.append(entry)
        return {
            "r0": self._r0_as_json(),
            "equilibria": self._equilibria_as_json(),
            "elasticities": self.elasticities,
            "warnings": self.warnings,
            "claims": [asdict(claim) for claim in self.claims],
            "corrections": corrections,
        }

    def _r0_as_json(self) -> dict[str, Any] | None:
        r0 = self.long_run.r0
        if r0 is None:
            return None
        return {
            "value": r0.value if self.has_numbers else None,
            "formula": None if r0.formula is None else write_formula(r0.formula),
            "new_infections": {x.name: write_formula(f) for x, f in r0.new_infections.items()},
        }

    def _equilibria_as_json(self) -> list[dict[str, Any]]:
        listed = []
        for found in self.long_run.equilibria if self.has_numbers else []:
            listed.append(
                {
                    "kind": found.kind,
                    "state": {state.name: size for state, size in found.point.items()},
                    "eigenvalues": [[root.real, root.imag] for root in found.eigenvalues],
                    "stable": found.stable,
                }
            )
        return listed


def check(scenario: Scenario, progress: Callable[[str], None] | None = None) -> Report:
    """Find R₀, the equilibria and their stability, and judge the model's printed results.

    Parameters
    ----------
    scenario : Scenario
        The model with its values. Printed formulas can be judged with no values at all.
    progress : callable, optional
        Called with the name of each stage as it begins.

    Returns
    -------
    Report
        It displays typeset, and ``report.as_json()`` is what ``hepnb check --json`` prints.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model('''
    ... equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
    ... infected: [I]
    ... values: {beta: 0.5, gamma: 0.24, mu: 0.01}
    ... printed: {r0: 2.00, r0_formula: beta/gamma}
    ... ''')
    >>> [claim.verdict for claim in hepnb.check(hepnb.load_scenario(model)).claims]
    ['reproduced', 'differs']
    """
    if not isinstance(scenario, Scenario):
        raise InputError("check needs a scenario. Make one with hepnb.load_scenario(model).")
    begin = progress or (lambda stage: None)
    begin("Reading the printed results")
    cases = read_cases(scenario)
    if scenario.table and not any(case.results for case in cases):
        return analyse(scenario, begin)

    if scenario.missing:
        long_run, missing = long_run_of(cases[0].scenario), ", ".join(scenario.missing)
        warning = (
            f"The file gives no value for {missing}, so R₀ and the equilibria are given as "
            "formulas."
        )
        warnings = [*scenario.warnings, warning]
        report = Report(long_run, None, False, warnings, has_numbers=False)
    else:
        report = analyse(scenario, begin)
    for case in cases:
        for result in case.results:
            if result.is_general:  # Each of these may take a second or two.
                begin(f"Checking {result.subject}")
                case.judgement(result)
    begin("Judging the printed results")
    findings = judge_all(cases)
    report.misprints.extend(findings.misprints)
    report.warnings.extend(findings.reasons)
    for case in cases:
        for result in case.results:
            name = case.id_of(result)
            found = findings.judgements[name]
            claim = Claim(
                name,
                f"printed.cases.{name}" if case.name else f"printed.{name}",
                result.statement + (GIVEN + found.given if found.given else ""),
                result.text,
                found.computed,
                found.verdict,
                found.evidence,
                found.note,
                found.cause,
            )
            report.claims.append(claim)
            report.case_of[name] = case.name
            if result.is_formula:
                report.formulas[name] = result.printed
            if result.is_general:
                report.steps[name] = found.steps
    return report


def analyse(scenario: Scenario, begin: Callable[[str], None] = lambda stage: None) -> Report:
    """The report on a scenario alone, with no printed results."""
    if scenario.missing:
        raise missing_values_error(scenario.model, scenario.missing)
    begin("Finding R₀ and the equilibria")
    long_run = long_run_of(scenario)
    begin("Looking for states that can go negative")
    warnings = [*scenario.warnings, *long_run.warnings, *negative_drift(long_run)]
    begin("Finding a formula for R₀")
    if long_run.r0 and long_run.r0.formula is None:
        warnings.append("R₀ has no short formula, so it is given as a number.")
    if scenario.interventions:
        warnings.append("R₀ and the equilibria are for the values before any intervention.")

    run, failed = None, False
    if (scenario.start or scenario.starts_endemic) and scenario.t_end:
        begin("Simulating")
        try:
            run = integrate(scenario)
            warnings += run.warnings
        except SolveError as error:
            warnings.append(f"The simulation failed. {error}")
            failed = True
    return Report(long_run, run, failed, warnings)

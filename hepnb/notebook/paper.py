"""`Paper`, which gives a notebook its model, scenarios, transcript, figures and explorer."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any

import sympy as sp
from matplotlib.figure import Figure

from hepnb.audit import misprints
from hepnb.audit.check import Report, check
from hepnb.audit.claims import Claim
from hepnb.audit.read_printed import KINDS
from hepnb.audit.results_from_table import Prediction, Trials
from hepnb.dynamics.simulation import Run
from hepnb.files.loading import load_changed, load_model
from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.numbers import read_number
from hepnb.files.scenario_files import find_scenario
from hepnb.files.text_files import write_file
from hepnb.files.yaml_tree import wrap
from hepnb.modelling.errors import InputError, one_of, quote
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.paper_claims import Claiming, converges
from hepnb.notebook.papermill_parameters import refuse_unknown_parameters
from hepnb.notebook.project import CLAIMS_MIME_TYPE, Project, claims_in, output_path
from hepnb.notebook.show_explorer import show_explorer
from hepnb.notebook.transcript import Transcript, TranscriptEntry
from hepnb.notebook.warning_display import show_warnings_as_text
from hepnb.notebook.worked_steps import Derivation
from hepnb.notebook.your_scenario import run_your_scenario
from hepnb.views.claim_tables import claims_markdown
from hepnb.views.findings import scoreboard
from hepnb.views.markdown import paragraphs, say
from hepnb.views.notebook_output import publish, say_needs_values, say_warnings
from hepnb.views.verdicts import VerdictDisplay


class Paper(Claiming):
    """A paper of this project, with its model, its printed results and their verdicts.

    Parameters
    ----------
    name : str
        The model is in ``notebooks/models/NAME.yaml``. Outside a project, the papers that come
        with hepnb are used.
    variant : str, optional
        Opens a second reading of the model, ``notebooks/models/variants/NAME_VARIANT.yaml``.

    Attributes
    ----------
    model : Model
        The paper's equations.

    Examples
    --------
    >>> from hepnb.notebook import Paper
    >>> Paper("asriyah2024").model.states
    (S, I, R)
    """

    def __init__(self, name: str, variant: str = "") -> None:
        self.name, self._project = name, Project.find_or_bundled()
        file = f"variants/{name}_{variant}" if variant else name
        path = self._project.model(file)
        if not path.exists():
            raise InputError(
                f"{self._project.root}: there is no notebooks/models/{file}.yaml here. Check the "
                "name, or copy the folders notebooks/models and parameters from its project."
            )
        super().__init__(load_model(path))
        # Once a derivation is started, this lists the scenarios that it has drawn.
        self._drawn: list[Scenario] | None = None
        if not variant:
            refuse_unknown_parameters(self.model)
        show_warnings_as_text()

    def scenario(
        self,
        name: str | None = None,
        values: Mapping[str, Any] | None = None,
        initial: Mapping[str, Any] | str | None = None,
        t_end: float | None = None,
        interventions: Sequence[Mapping[str, Any]] | None = None,
    ) -> Scenario:
        """Load one of the paper's scenarios, with any changes.

        Parameters
        ----------
        name : str, optional
            A file in ``parameters/PAPER/``. Without it, the model's own scenario.
        values, initial, t_end, interventions : optional
            Changes, as for `Scenario.replace`.

        Returns
        -------
        Scenario

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").scenario("endemic", values={"beta": 0.1}).values["beta"]
        0.1
        """
        return self._load(name, (values, initial, t_end, interventions), allow_missing=False)

    def _load(
        self, name: str | None, changes: Sequence[Any] = (), allow_missing: bool = True
    ) -> Scenario:
        """Load a scenario. `changes` are the arguments of `scenario` after its first."""
        saved = self._project.parameters(self.model.path.stem)
        path = None if name is None else find_scenario(self.model, str(name), saved)
        if path is None and not any(changes) and not self._own_scenario.missing:
            return self._own_scenario  # With the same object, its analysis is done only once.
        sections = dict(zip(SCENARIO_KEYS[1:], changes, strict=False))
        return load_changed(self.model, path, wrap(sections, "parameters"), allow_missing)

    @cached_property
    def _transcript(self) -> Transcript:
        return Transcript(self._project.model(f"printed/{self.name}"))

    def printed(
        self,
        key: str,
        derived: Any = None,
        *,
        corrected: Any = None,
        found: str = "",
        note: str = "",
        example: Scenario | None = None,
    ) -> None:
        """Compare an entry of the transcript with what was derived, and show the verdict.

        The transcript is ``notebooks/models/printed/NAME.yaml``.

        Parameters
        ----------
        key : str
            The entry's key under ``claims``.
        derived : optional
            A formula, a list of numbers, or a statement's tests, as the entry needs. For a
            statement that runs converge, the pair of arguments `runs` and `point` of `ends_at`.
        corrected : optional
            The formula, the numbers or the tests after the correction that the entry describes.
        found : str, optional
            What a statement's tests show, in place of the entry's own sentence.
        note : str, optional
            A sentence under the verdict, in place of the entry's own.
        example : Scenario, optional
            As for `formula`.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.printed("no such key")
        Traceback (most recent call last):
        hepnb.modelling.errors.InputError: ...there is no 'no such key' under claims...
        """
        entry = self._transcript.entry(key)
        where, statement, note = entry.where, entry.statement, note or entry["note"]
        found = found or entry["found"]
        self._recorded.chosen_ids[where, statement] = entry.chosen_id
        statement = self._recorded.add_condition(where, statement, entry.given)
        options: dict[str, Any] = {"cause": entry["cause"], **entry.flags}
        if entry.kind == "missing":
            says = f"${self.tex(self.quoted(key))}$" if entry.has("formula") else entry["says"]
            missing = " ".join(filter(None, [entry["missing"], found, note]))
            self.unverifiable(where, statement, says, missing, **options)
        elif entry.kind == "results":
            self._show_results(entry, note)
        elif derived is None:
            raise InputError(f"{quote(key)} needs what was derived, as the second argument.")
        elif entry.kind == "formula":
            self.quoted(key)  # This reports a typing error with its line in the transcript.
            options["corrected"] = entry["corrected"] if corrected is None else corrected
            options |= {"note": note, "example": example, "show": True}
            self.formula(where, statement, entry["formula"], derived, **options)
        elif entry.kind == "numbers":
            options |= {"corrected": corrected, "correction": entry["correction"]}
            self.numbers(where, self.quoted(key), derived, note=note, **options)
        else:
            if isinstance(derived, tuple) and isinstance(derived[-1], Mapping):
                derived, found = converges(*derived)
            options["corrected"] = False if corrected is None else corrected
            self.statement(where, statement, derived, found, note=note, **options)

    def quoted(self, key: str) -> Any:
        """Fetch what an entry of the transcript prints, so that it is typed only once.

        Parameters
        ----------
        key : str
            The entry's key under ``claims``.

        Returns
        -------
        formula, dict or str
            A formula or matrix; for a table, a dict from each label to its printed text; or else
            the text under ``says``.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").quoted("no such key")
        Traceback (most recent call last):
        hepnb.modelling.errors.InputError: ...there is no 'no such key' under claims...
        """
        entry = self._transcript.entry(key)
        if entry.has("formula"):
            return entry.fields["formula"].read(lambda text: self.read(" ".join(text.split())))
        if entry.has("numbers"):
            nodes = entry.fields["numbers"].entries()
            return {label: node.read(read_number).text for label, node in nodes.items()}
        if entry.has("results"):
            return {label: claim.printed for label, claim in self._results(entry).items()}
        return entry["says"]

    @cached_property
    def _report(self) -> Report:
        """The verdicts on the model file's `printed`."""
        return check(self._own_scenario)

    @cached_property
    def _own_scenario(self) -> Scenario:
        return load_changed(self.model, None, wrap({}, "parameters"), allow_missing=True)

    def _results(self, entry: TranscriptEntry) -> dict[str, Claim]:
        claims = {claim.id: claim for claim in self._report.claims}
        nodes = entry.fields["results"].entries()
        return {label: claims[node.read(one_of(claims, "result"))] for label, node in nodes.items()}

    def _show_results(self, entry: TranscriptEntry, note: str) -> None:
        """Show a table of claims from `hepnb check`, under the paper's own labels."""
        verdicts, records = VerdictDisplay(self._report), []
        for label, claim in self._results(entry).items():
            fields = verdicts.markdown_fields(claim)
            kept = {
                key: fields[key]
                for key in ("detail", "note", "shown", "has_steps")
                if key in fields
            }
            cause = entry["cause"] or claim.cause
            claim = replace(claim, where=entry.where, statement=label, cause=cause)
            records.append(self._recorded.add(claim, **entry.flags, **kept))
        say(paragraphs(claims_markdown(records), note))

    def verdicts(self, *kinds: str) -> None:
        """Show and record the verdicts on some keys under the model file's ``printed``.

        Parameters
        ----------
        *kinds : str
            Keys such as ``"r0"`` or ``"eigenvalues"``. Each is shown for every case.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("your_model").verdicts("r0")
        {'text/markdown': '...Printed | Computed...'}
        """
        report, wanted = self._report, [one_of(KINDS, "kind")(kind) for kind in kinds]
        claims = [claim for claim in report.claims if report.key_of(claim) in wanted]
        self._show_claims(report, claims)

    def _show_claims(self, report: Report, claims: Sequence[Claim]) -> None:
        verdicts = VerdictDisplay(report)
        records = [self._recorded.add(claim, **verdicts.markdown_fields(claim)) for claim in claims]
        if records:
            say(claims_markdown(records))

    def check(self, scenario: Scenario | None = None) -> dict[str, float]:
        """Judge the model file's ``printed`` as ``hepnb check`` does, and record the claims.

        Parameters
        ----------
        scenario : Scenario, optional
            The values to judge by. Without it, the model's own.

        Returns
        -------
        dict
            The corrected value of each parameter in which a misprint was found.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("your_model")
        >>> corrections = paper.check(paper.scenario(values={"gamma_h": "0.0053"}))
        {'text/markdown': ...
        >>> corrections
        {'gamma_h': 0.0035}
        """
        report = check(scenario) if scenario else self._report
        self._show_claims(report, report.claims)
        _say_warnings(report)
        return report.corrections

    def show_warnings(self) -> None:
        """Show the warnings of ``hepnb check``: what was assumed, and any misprint found.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("muniroh2022").show_warnings()
        {'text/markdown': '⚠ ...'}
        """
        _say_warnings(self._report)

    def derivation(self) -> Derivation:
        """Start the worked derivation that a notebook from ``hepnb new`` goes through.

        Returns
        -------
        Derivation

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().infected
        [I]
        """
        self._drawn = []
        return Derivation(self, self._own_scenario, self._drawn)

    def find_misprint(
        self, scenario: Scenario, printed: Sequence[str], formulas: Sequence[sp.Expr]
    ) -> misprints.Diagnosis:
        """Search a table for the typos under which formulas give the printed numbers.

        A correction is offered only if it explains more independent results than it changes values.

        Parameters
        ----------
        scenario : Scenario
            The table as printed.
        printed : list of str
            The printed results, with every digit.
        formulas : list of formulas
            What each result is, in the parameters.

        Returns
        -------
        Diagnosis
            Its `corrections` are by parameter, and its `reason` is a sentence.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> table = paper.scenario("endemic", values={"beta": "0.58"})
        >>> formulas = [paper.read("m/beta"), paper.read("(alpha + ax)/m - mu/beta")]
        >>> paper.find_misprint(table, ["0.09411764706", "0.9176470588"], formulas).corrections
        {'beta': 0.85}
        """
        predictions = []
        for digits, formula in zip(printed, formulas, strict=True):
            predictions.append(Prediction(read_number(digits), self.model, self.spell_out(formula)))
        return misprints.search(Trials(scenario.table, predictions))

    def figure(self, name: str, figure: Figure, caption: str | None = None) -> None:
        """Show a figure over its caption. ``hepnb reproduce`` keeps it as PNG and PDF.

        Parameters
        ----------
        name : str
            The name of its files, such as ``figure-2``.
        figure : matplotlib.figure.Figure
            One from `plot`, or your own on `plot.panels`.
        caption : str, optional
            Plain text, which serves as alt text too. Without it, the transcript's for `name`.

        Examples
        --------
        >>> from hepnb.notebook import Paper, plot
        >>> paper = Paper("asriyah2024")
        >>> paper.figure("flows", plot.diagram(paper.scenario()), "The flows.")
        {'image/png': ...
        """
        if caption is None:
            caption = self._transcript.caption(name)
        publish(figure, caption, output_path(f"figures/{name}"))

    def scoreboard(self) -> None:
        """Show whether the conclusion stands, the findings by cause, and every claim so far.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").scoreboard()
        {'text/markdown': 'No claim was checked...
        """
        records = list(self._recorded.records.values())
        say(scoreboard(records), {CLAIMS_MIME_TYPE: records})
        if path := output_path("claims.json"):
            claims = list(map(asdict, self.claims))
            write_file(path, json.dumps(claims, indent=1, ensure_ascii=False) + "\n")

    def your_scenario(
        self,
        scenario: str | None,
        values: Mapping[str, Any],
        initial: Mapping[str, Any] | str,
        t_end: float | None,
        interventions: Sequence[Mapping[str, Any]],
    ) -> Run | None:
        """Run the notebook's five parameters, and show that beside the run they start from.

        Parameters
        ----------
        scenario : str or None
            The scenario to start from.
        values, initial, t_end, interventions
            Changes, as for `Scenario.replace`.

        Returns
        -------
        Run
            It is None if the paper lacks values, and a sentence then says which.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> run = Paper("asriyah2024").your_scenario("endemic", {"beta": 0.05}, {}, None, [])
        {'image/png': ...
        """
        mine = self._load(scenario, (values, initial, t_end, interventions))
        if mine.missing:
            say_needs_values("Your scenario", mine)
            return None
        return run_your_scenario(self._load(scenario), mine, self._drawn)

    def explore(
        self, scenario: Scenario | str | None = None, sliders: Sequence[str] | None = None
    ) -> None:
        """Show the explorer. Where no kernel runs, a still picture is shown instead.

        Parameters
        ----------
        scenario : Scenario or str, optional
            The scenario to open with, or its name. Without it, the model's own.
        sliders : list of str, optional
            The parameters to put first.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").explore(sliders=["omega", "beta"])
        {'image/png': ...
        """
        if not isinstance(scenario, Scenario):
            scenario = self._load(scenario)
        if scenario.missing:
            say_needs_values("The explorer", scenario)
            return
        project, name = self._project, self.model.path.stem
        files = list(project.scenarios(name).values())
        show_explorer(scenario, sliders, files, project.parameters(name), project.root / "exports")


def _say_warnings(report: Report) -> None:
    say_warnings(report.warnings, VerdictDisplay(report).with_symbols)


def stored_claims(name: str) -> list[dict[str, Any]]:
    """Read the claims that a notebook's stored outputs hold, without running it.

    Parameters
    ----------
    name : str
        A notebook of this project.

    Returns
    -------
    list of dict
        The keys of each `Claim`, and also ``detail``, ``decisive`` and ``conclusion``.

    Examples
    --------
    >>> from hepnb.notebook import stored_claims
    >>> sorted({claim["verdict"] for claim in stored_claims("asriyah2024")})
    ['corrected', 'differs', 'reproduced', 'unverifiable']
    """
    project = Project.find_or_bundled()
    return claims_in(json.loads(project.stored(project.known(name)).read_bytes()))

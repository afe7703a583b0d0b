"""Describe a model as data for the scripts in static/what-if, which know no model themselves."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import sympy as sp

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.reused_equilibria import Continuation
from hepnb.files.loading import load_scenario
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.names import plain_name
from hepnb.views.explorer import timing
from hepnb.views.explorer.javascript import equations_as_code, may_be_stepped_over, may_regrow
from hepnb.views.explorer.question import Question, question_for
from hepnb.views.explorer.sliders import Slider
from hepnb.views.infection_counts import what_is_counted

# An initial state is stored with this many digits. That is far more than a page shows, and leaves
# out most of the rounding error, which differs between machines.
STORED_DIGITS = 12

STATIC = Path(__file__).with_name("static")
STYLES = ["uplot/uPlot.min.css", "what-if/what-if.css"]
SCRIPT_STEMS = ["words", "read-and-format-numbers", "arithmetic", "matrices", "solver", "runs"]
SCRIPT_STEMS += ["long-run", "parsed-form", "browser-or-kernel", "sentences", "views", "picture"]
SCRIPT_STEMS += ["controls", "files", "link", "explorer"]
SCRIPTS = ["uplot/uPlot.iife.min.js", *(f"what-if/{name}.js" for name in SCRIPT_STEMS)]


class Page:
    """The questions in an explorer's menu: the first one, and one for each other scenario file.

    `data` is stored in the notebook. Its `codes` are JavaScript expressions, in which no name or
    other text from the model occurs. Its `questions` are only ever shown as text.
    """

    def __init__(self, first: Question, files: Sequence[Path] = ()) -> None:
        self.scenarios = {first.scenario.name: first.scenario}
        self.continuation = Continuation(first.scenario)
        self.codes: list[str] = []
        self.stems = [path.stem for path in files]
        self.data: dict[str, Any] = {"codes": self.codes, "questions": [self._describe(first)]}
        shared = self.data["questions"][0]
        sliders = [slider.name for slider in first.sliders if slider.first]
        for path in files:
            if path.stem in self.scenarios:
                continue
            other: dict[str, Any]
            try:
                scenario = self.scenarios[path.stem] = load_scenario(first.scenario.model, path)
                other = self._describe(question_for(scenario, sliders)) | {"example": {}}
            except (InputError, SolveError) as error:  # It is shown when the scenario is chosen.
                other = {"title": path.stem, "problem": str(error).replace(str(path), path.name)}
            # What a question shares with the first is stored once.
            own = {key: part for key, part in other.items() if part != shared.get(key)}
            self.data["questions"].append(own | {"name": path.stem})

    def _describe(self, question: Question) -> dict[str, Any]:
        """An object of the type `Question` in runs.js."""
        scenario, model = question.scenario, question.scenario.model
        starts = [question]
        if question.from_endemic and scenario.start and not scenario.starts_endemic:
            starts.append(question_for(scenario, [], own_start=True))
        code = equations_as_code(
            scenario, question.incidence, self.continuation.formulas_for(scenario)
        )
        if code not in self.codes:
            self.codes.append(code)
        return {
            "name": scenario.name,
            "title": scenario.title or scenario.name,
            "code": self.codes.index(code),
            "values": list(scenario.values.items()),  # a notebook would sort a mapping by name
            "sliders": list(map(_slider, question.sliders)),
            "example": question.example,
            "states": [_state(question, state) for state in model.states],
            "starts": list(map(_start, starts)),
            "file": scenario.as_parameters(),
            "hasFile": scenario.name in self.stems,
            "routes": list(question.incidence.routes),
            "counted": what_is_counted(model, question.incidence, question.in_shares),
            "inShares": question.in_shares,
            "timeUnit": timing.calendar_unit(model),
            "timeLabel": model.label("t").unit,
            "year": timing.year_of(model),
            "whyNoR0": "" if model.depends_on_time else long_run_of(scenario).why_no_r0,
            "mayBeSteppedOver": may_be_stepped_over(model),
        }


def _slider(slider: Slider) -> dict[str, Any]:
    """An object of the type `Slider` in runs.js. It leaves out what each scenario has anew."""
    return {key: part for key, part in vars(slider).items() if key not in ("value", "critical")}


def _state(question: Question, state: sp.Symbol) -> dict[str, Any]:
    """An object of the type `State` in runs.js."""
    model = question.scenario.model
    return {
        "name": state.name,
        "symbol": plain_name(state.name),
        "words": model.label(state.name).meaning,
        "infected": state.name in question.infected,
        "counted": state in question.incidence.infected,
        "followed": may_regrow(model, state, question.infected),
    }


def _start(question: Question) -> dict[str, Any]:
    """An object of the type `Start` in runs.js."""
    return {
        "fromEndemic": question.from_endemic,
        "state": [
            float(f"{size:.{STORED_DIGITS}g}") for size in question.baseline.initial.values()
        ],
        "changeAt": question.change_at,
        "horizon": question.horizon,
        "logTime": question.log_time,
        "notes": list(question.notes),
    }


def script(data: Mapping[str, Any], place: str, kernel: str = "null") -> str:
    """The call that shows an explorer. `place` and `kernel` are JavaScript expressions."""
    # With every < escaped, no text of the user's can end a script or open a comment in it.
    questions = json.dumps(data["questions"]).replace("<", r"\u003c")
    return f"showWhatIf({place}, [{', '.join(data['codes'])}], {questions}, {kernel});"

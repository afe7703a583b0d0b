"""Host the explorer's scripts in Jupyter, and compute or save what a browser cannot."""

import base64
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import anywidget

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.outcomes import outcome_of
from hepnb.analysis.reused_equilibria import Continuation
from hepnb.files.numbers import read_number
from hepnb.files.text_files import write_file
from hepnb.modelling.errors import InputError, SolveError, quote
from hepnb.modelling.scenario import Scenario
from hepnb.views.explorer.data_for_scripts import SCRIPTS, STATIC, STYLES, Page, script
from hepnb.views.explorer.sliders import critical_for


class Explorer(anywidget.AnyWidget):
    """Each message from the browser names one of the four methods below, with its arguments."""

    def __init__(self, shown: Page, saves: Path, exports: Path) -> None:
        call = script(shown.data, "el", "model")
        self._esm = f"{_joined(SCRIPTS)}\nexport default {{render({{el, model}}) {{{call}}}}};"
        self._css = _joined(STYLES)
        super().__init__()
        self.scenarios, self.saves, self.exports = shown.scenarios, saves, exports
        self.on_msg(self._answer)

    def _answer(self, _: object, request: str, buffers: object) -> None:
        reply: dict[str, Any] = {"problem": "The kernel could not answer."}
        try:
            method, *arguments = json.loads(request)
            if method in ("number", "run", "equilibria", "save"):
                reply = getattr(self, method)(*arguments)
        except (InputError, SolveError) as error:
            reply = {"problem": str(error)}
        finally:  # Reply also after an interruption, or the browser would wait for ever.
            self.send({"request": request, "reply": reply})

    def number(self, text: str) -> dict[str, Any]:
        """What a file would read the text of a box as, such as ln(2)/5."""
        return {"number": float(read_number(text))}

    def run(
        self, name: str, sections: dict[str, Any], times: list[float], marked: list[str]
    ) -> dict[str, Any]:
        """An object of the type `Outcome` in runs.js, with the value at which R₀ = 1 for some."""
        given = self.scenarios[name]
        outcome = outcome_of(given.replace(**sections), times)
        run, values = outcome.run, outcome.run.final_values
        fixed = _with_fixed_values(run.scenario, values)
        return {
            "courses": run.y.tolist(),
            "counts": [counts.tolist() for counts in outcome.cumulative_by.values()],
            "values": list(values.values()),
            "r0": outcome.r0,
            "whyNoR0": long_run_of(fixed).why_no_r0 if outcome.r0 is None else "",
            "thresholds": {each: critical_for(fixed, each) for each in marked},
            "warnings": list(run.warnings),
        }

    def equilibria(
        self, name: str, sections: dict[str, Any], cases: list[list[float]]
    ) -> dict[str, Any]:
        """A list of the type `Equilibrium` in long-run.js for each list of values."""
        scenario = self.scenarios[name].replace(**sections)
        continuation, lists = Continuation(self.scenarios[name]), []
        for values in cases:
            fixed = _with_fixed_values(scenario, dict(zip(scenario.values, values, strict=True)))
            points = []
            for found in continuation.at(fixed).equilibria:
                state = [found.point.get(symbol) for symbol in scenario.model.states]
                points.append({"state": state, "stable": bool(found.stable)})
            lists.append(points)
        return {"lists": lists}

    def save(self, name: str, suffix: str, address: str) -> dict[str, Any]:
        """Write the content of a data URL under a name that the reader typed. Never overwrite."""
        if not re.fullmatch(r"\w[\w-]{0,80}\.(yaml|png|csv)", name + suffix):
            raise InputError(f"{quote(name)} is no file name. Use letters, digits and _.")
        path = (self.saves if suffix == ".yaml" else self.exports) / (name + suffix)
        if suffix == ".yaml" and name in self.scenarios and not path.exists():
            raise InputError(f"{quote(name)} would hide the scenario of that name. Choose another.")
        write_file(path, base64.b64decode(address.partition(",")[2]), overwrite=False)
        return {"path": str(path)}


def _with_fixed_values(scenario: Scenario, values: dict[str, float]) -> Scenario:
    """The scenario with these values and no interventions. Its start still fixes any totals."""
    return scenario.replace(values, scenario.initial, None, [])


def _joined(paths: Iterable[str]) -> str:
    return "\n".join((STATIC / path).read_text(encoding="utf-8") for path in paths)

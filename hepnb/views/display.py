"""How models, scenarios, runs and reports show themselves: typeset in Jupyter, or as plain text."""

from typing import Any

import numpy as np
import sympy as sp

from hepnb.audit.check import Report
from hepnb.dynamics.simulation import Run
from hepnb.dynamics.sweeps import Sweep
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.interventions import Intervention
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario
from hepnb.views.report import title_of, write_report
from hepnb.views.text_or_markdown import MOST_ROWS, MarkdownWriter, TextWriter, Writer


def as_markdown(thing: Any) -> str:
    """Write an object as Markdown. Its model gives the order of the symbols in formulas."""
    owner: Any = thing.long_run if isinstance(thing, Report) else thing
    scenario = getattr(owner, "scenario", owner)
    writer = MarkdownWriter(thing if isinstance(thing, Model) else scenario.model)
    _write(writer, thing)
    return writer.text


def as_text(thing: Any) -> str:
    writer = TextWriter()
    _write(writer, thing)
    return writer.text.plain


def _write(writer: Writer, thing: Report | Model | Scenario | Run | Sweep) -> None:
    if isinstance(thing, Report):
        write_report(writer, thing)
    elif isinstance(thing, Model):
        _model(writer, thing)
    elif isinstance(thing, Scenario):
        _scenario(writer, thing)
    elif isinstance(thing, Run):
        _run(writer, thing)
    else:
        _sweep(writer, thing)


def _model(writer: Writer, model: Model) -> None:
    writer.heading(title_of(model))
    writer.system(dict(list(model.equations.items())[:MOST_ROWS]))
    writer.equations({name.name: f for name, f in list(model.definitions.items())[:MOST_ROWS]})
    if len(model.states) > MOST_ROWS:
        writer.say(f"Only the first {MOST_ROWS} equations are shown.")
    if model.infected:
        writer.say(f"Infected: {', '.join(map(str, model.infected))}.")


def _scenario(writer: Writer, scenario: Scenario) -> None:
    model = scenario.model
    title = model.name if scenario.name == model.path.stem else f"{scenario.name}: {model.name}"
    writer.heading(f"Scenario: {title}")
    rows = []
    for symbol in model.parameters:
        label = model.label(symbol)
        meaning = ", ".join(filter(None, [label.meaning, label.unit]))
        rows.append([symbol, scenario.table.get(symbol.name, "missing"), meaning])
    if rows:
        writer.table(["Parameter", "Value", "Meaning"], rows)

    if scenario.starts_endemic:
        writer.say("It starts at the stable endemic point.")
    elif scenario.start:
        sizes = [[sp.Symbol(name), _with_decimals(size)] for name, size in scenario.start.items()]
        writer.table(["State", "At t = 0"], sizes)
    for step in scenario.interventions[:MOST_ROWS]:
        writer.say(_intervention(step))
    if scenario.t_end:
        writer.say(f"It ends at t = {scenario.t_end:g} {model.label('t').unit}".strip() + ".")


def _intervention(step: Intervention) -> str:
    when = f"At t = {step.at:g}"
    if step.every:
        when += f", and every {step.every:g} after"
    formulas = step.values | step.states
    changes = [f"{name} becomes {_with_decimals(formulas[name])}" for name in formulas]
    return f"{when}: {', '.join(changes)}."


def _with_decimals(formula: Any) -> str:
    """Write a formula with decimals, as people type them, in place of SymPy's fractions."""
    if formula.is_number:
        return f"{float(formula):.7g}"
    decimals = {n: n.evalf(12) for n in formula.atoms(sp.Rational) if not n.is_Integer}
    return write_formula(formula.xreplace(decimals))


def _run(writer: Writer, run: Run) -> None:
    times = f"{len(run.t)} times from {run.t[0]:g} to {run.t[-1]:g}"
    writer.heading(f"Run of {run.scenario.name}, at {times}")
    rows = []
    for state, course in zip(run.scenario.model.states, run.y, strict=True):
        numbers = [course[0], course.max(), run.t[course.argmax()], course[-1]]
        rows.append([state, *(f"{number:.6g}" for number in numbers)])
    writer.table(["State", "First", "Largest", "at t", "Last"], rows)
    for warning in run.warnings:
        writer.say(f"⚠ {warning}")


def _sweep(writer: Writer, runs: Sweep) -> None:
    writer.heading(f"Sweep of {runs.scenario.name}: {len(runs.failed)} runs to t = {runs.t[-1]:g}")
    if not runs.failed.all():
        rows = []
        for name, ends in runs.final.items():
            spread = np.percentile(ends[~runs.failed], [0, 50, 100])
            rows.append([sp.Symbol(name), *(f"{size:.6g}" for size in spread)])
        writer.table(["State", "Smallest at the end", "Median", "Largest"], rows)
    if runs.failed.any():
        writer.say(f"⚠ {runs.failed.sum()} runs failed. See .errors.")

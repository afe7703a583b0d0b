"""The report of `hepnb check`: what it shows and leaves out, in a terminal and in Jupyter alike."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.equilibria import Equilibrium
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.next_generation import Reproduction
from hepnb.audit.check import Report
from hepnb.audit.comparison import SAME_VALUE
from hepnb.modelling.errors import listed
from hepnb.modelling.model import Model
from hepnb.views.paper_notation import LONGEST_READABLE, ShortForms
from hepnb.views.text_or_markdown import MOST_ROWS, Writer

# With more infected states than this, F and V do not fit a page.
MOST_INFECTED = 8
# With more states than this, no formula for an endemic point is readable, so none is sought.
MOST_WITH_FORMULAS = 12


def write_report(writer: Writer, report: Report) -> None:
    """Write the verdicts first, since they are what was asked for, and then the calculations."""
    forms = ShortForms(report.long_run)
    writer.heading(title_of(forms.model))
    if report.claims:
        writer.verdicts(report)
    for misprint in report.misprints:
        place = f" in {misprint.case}" if misprint.case else ""
        writer.say(
            "Suggested misprint: ",
            sp.Symbol(misprint.parameter),
            f"{place} is printed as {misprint.printed}, but may be {misprint.suggested:.12g}.",
        )
    if report.long_run.r0:
        _reproduction_number(writer, forms, report.long_run.r0, report.has_numbers)
    if report.has_numbers:
        _equilibria(writer, forms, report.long_run)
    else:
        _equilibria_as_formulas(writer, forms, report.long_run)
    if report.elasticities:
        writer.heading("Elasticities of R₀ (its % change when a parameter grows by 1%)")
        strongest = sorted(report.elasticities.items(), key=lambda pair: -abs(pair[1]))
        rows = [[sp.Symbol(name), f"{size:+.4f}"] for name, size in strongest]
        writer.table(["Parameter", "Elasticity"], rows)
    if run := report.run:
        writer.heading("Simulation")
        ends = [f"{state} = {run[state][-1]:.6g}" for state in forms.model.states]
        writer.say(f"At t = {run.t[-1]:g}: {_first_few(ends)}")
    if report.warnings:
        writer.heading("Warnings")
    for warning in report.warnings:
        writer.say(f"⚠ {warning}")


def title_of(model: Model) -> str:
    states, parameters = len(model.states), len(model.parameters)
    return f"{model.name}: {_counted(states, 'state')}, {_counted(parameters, 'parameter')}"


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _reproduction_number(
    writer: Writer, forms: ShortForms, r0: Reproduction, has_numbers: bool
) -> None:
    writer.heading("Basic reproduction number")
    sides = [sp.Float(r0.value, 7)] if has_numbers else []
    if forms.r0_formula is not None and sp.count_ops(forms.r0_formula) <= LONGEST_READABLE:
        sides.append(forms.r0_formula)
    elif forms.r0_formula is not None:
        writer.say("Its formula is too long to show. The JSON form of this report has it.")
    writer.equations(dict(zip(["R₀", ""], sides, strict=False)))

    matrices = None
    if len(r0.infected) <= MOST_INFECTED:
        writer.say(origin_of_split(r0))
        for state, rate in r0.new_infections.items():
            writer.say("  into ", state, ": ", forms.abbreviated(rate))
        matrices = forms.matrices
        if matrices is None and has_numbers:
            matrices = [sp.Matrix(matrix).n(6) for matrix in r0.numeric_f_and_v]
    if matrices:
        writer.say(f"The rows and columns are in the order {', '.join(map(str, r0.infected))}.")
        writer.equations(dict(zip("FV", matrices, strict=True)))
    shown = sp.Tuple(*sides, *(matrices or []))
    for name in filter(shown.has, forms.named_sizes):
        writer.say(name, " is the size of that state at the disease-free point.")


def origin_of_split(r0: Reproduction) -> str:
    if r0.scenario.model.new_infections:
        return "New infections (from the file):"
    return "New infections (inferred from the equations; every other term is a transition):"


def _equilibria(writer: Writer, forms: ShortForms, long_run: LongRun) -> None:
    for found in long_run.equilibria:
        writer.heading(f"Equilibrium: {kind_and_stability(found)}")
        formulas = formulas_at(long_run, found)
        write_point(writer, forms, found.kind, formulas, [found])
        writer.say(f"Eigenvalues: {eigenvalues_of(found)}")
        if found.kind == "endemic" and not formulas:
            writer.say("This point has no short formula, so only its numbers are shown.")
    if not long_run.equilibria:
        writer.heading("Equilibria")
        writer.say("None was found.")


def _equilibria_as_formulas(writer: Writer, forms: ShortForms, long_run: LongRun) -> None:
    free = long_run.disease_free
    if free and free.formulas:
        writer.heading("Equilibrium: disease-free")
        write_point(writer, forms, "disease_free", free.formulas)
    if len(forms.model.states) <= MOST_WITH_FORMULAS:
        for formulas in long_run.endemic_formulas or []:
            writer.heading("Equilibrium: endemic, where no state is negative")
            write_point(writer, forms, "endemic", formulas)


def write_point(
    writer: Writer,
    forms: ShortForms,
    kind: str,
    formulas: Solution,
    points: Sequence[Equilibrium] = (),
) -> None:
    """Write each state's size at these equilibria, if any, and its formula at the first one."""
    rows, too_long = [], []
    for state in points[0].point if points else formulas:
        formula, shown = formulas.get(state, sp.S.Zero), ""
        if formula.free_symbols or not points:
            shown = forms.in_r0(formula) if kind == "endemic" else forms.result(formula)
            if sp.count_ops(shown) > LONGEST_READABLE:
                shown = ""
                too_long.append(state)
        sizes: list[Any] = [f"{found.point[state]:.7g}" for found in points] or [""]
        rows.append([state, sizes[0], shown, *sizes[1:]])
    writer.table(["State", "Size", "Formula", *["At another point" for _ in points[1:]]], rows)
    if too_long:
        writer.say(f"For {listed(too_long)}, the formula is too long to show.")


def formulas_at(long_run: LongRun, found: Equilibrium) -> Solution:
    """Give the closed form of an equilibrium. It is empty if there is none."""
    free, system = long_run.disease_free, long_run.system
    if free and found.point == free.point:
        return free.formulas or {}
    if system and found.kind != "unclassified" and len(found.point) <= MOST_WITH_FORMULAS:
        return system.formulas_for(found.point) or {}
    return {}


def kind_and_stability(found: Equilibrium) -> str:
    """Describe an equilibrium in words such as "disease-free, unstable"."""
    return f"{found.kind.replace('_', '-')}, {stability_of(found)}"


def stability_of(found: Equilibrium) -> str:
    """A point is called unstable only if an eigenvalue shows it."""
    if found.stable:
        return "stable"
    roots = found.eigenvalues
    if roots and roots[0].real > SAME_VALUE * max(map(abs, roots)):
        return "unstable"
    return "stability not decided"


def eigenvalues_of(found: Equilibrium) -> str:
    """List the eigenvalues with the largest real parts, and each complex pair only once."""
    texts = []
    for root in found.eigenvalues:
        if root.imag > 0:
            texts.append(f"{root.real:.6g} ± {root.imag:.6g}i")
        elif root.imag == 0:
            texts.append(f"{root.real:.6g}")
    return _first_few(texts) or "none; the equations have no derivative here"


def _first_few(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= MOST_ROWS else [*texts[:MOST_ROWS], "…"])

"""Formulas that nest deeply and long chains of states: right results from bounded work."""

import json
import math
import shutil
import subprocess

import numpy as np
import pytest
import sympy as sp
from conftest import command
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.stats import poisson

import hepnb
from hepnb import simulate, sweep
from hepnb.dynamics.compiled_formulas import CompiledFormulas
from hepnb.files.formula_text import read_formula
from hepnb.modelling.formulas import write_formula
from hepnb.views.explorer.data_for_scripts import Page
from hepnb.views.explorer.question import question_for

DEPTH = 20
TIGHT = {"method": "DOP853", "rtol": 1e-12, "atol": 1e-15}


def epidemic(definitions):
    return f"""
    equations: {{S: -b*S*I, I: b*S*I - g*I}}
    definitions: {definitions}
    infected: [I]
    values: {{g: 0.1}}
    initial: {{S: 0.99, I: 0.01}}
    t_end: 100
    """


def measures(name, step, count=DEPTH):
    """Definitions in which each measure cuts contact by a tenth, and the same in plain Python."""
    cuts = {f"m{k}": f"if({name} > {step * k:g}, 0.9, 1)" for k in range(1, count + 1)}

    def contact(t, I):
        total = 0.9 ** sum({"t": t, "I": I}[name] > step * k for k in range(1, count + 1))
        return 0.5 * total if total > 0.6 else 0.3

    return cuts | {"total": "*".join(cuts), "b": "if(total > 0.6, 0.5*total, 0.3)"}, contact


def nested(*levels):
    """Each level in turn is wrapped around the last, in a formula and in plain Python."""
    text = "(I + 0.2)"
    for k in range(DEPTH):
        text = levels[k % len(levels)][0].format(x=text, k=k + 2)

    def contact(t, I):
        x = I + 0.2
        for k in range(DEPTH):
            x = levels[k % len(levels)][1](x, k + 2, I)
        return x

    return {"b": text}, contact


CASES = {
    "eight ifs in time": measures("t", 10, 8),
    "ifs in time": measures("t", 4),
    "ifs in a state": measures("I", 0.012),
    "ifs in a row": nested(
        ("if({x} > 0.3, 0.5 + I/{k}, 0.25)", lambda x, k, I: 0.5 + I / k if x > 0.3 else 0.25)
    ),
    "abs": nested(("abs(0.5 - {x})", lambda x, k, I: abs(0.5 - x))),
    "min and max": nested(
        ("min(1 - I/{k}, 1 - {x})", lambda x, k, I: min(1 - I / k, 1 - x)),
        ("max(I/{k}, 1 - {x})", lambda x, k, I: max(I / k, 1 - x)),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_a_nested_formula_is_solved_and_does_not_swell(load, case):
    definitions, contact = CASES[case]
    scenario = load(epidemic(definitions))
    assert all(len(write_formula(rate)) < 2000 for rate in scenario.model.rates.values())

    def rates(t, y):
        infections = contact(t, y[1]) * y[0] * y[1]
        return [-infections, infections - 0.1 * y[1]]

    S = solve_ivp(rates, (0, 100), [0.99, 0.01], max_step=1, **TIGHT).y[0, -1]
    assert simulate(scenario)["S"][-1] == approx(S, rel=1e-7)
    assert sweep(scenario, {"g": [0.1] * 4}).final["S"] == approx([S] * 4, abs=1e-6)
    assert hepnb.compare({"as now": scenario})["as now"]["infections"] == approx(0.99 - S)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_a_nested_formula_returns_from_text_and_from_sbml(load, write, case):
    pytest.importorskip("libsbml")
    from hepnb.files.sbml.writer import write_sbml

    scenario = load(epidemic(CASES[case][0]))
    back = hepnb.load_model(write(write_sbml(scenario, {}), "model.xml"))
    assert all(read_formula(write_formula(rate)) == rate for rate in scenario.model.rates.values())
    run = simulate(scenario)
    assert simulate(hepnb.load_scenario(back), run.t).y == approx(run.y)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("node"), reason="no Node.js on PATH")
@pytest.mark.parametrize("case", CASES)
def test_a_nested_formula_has_the_same_value_in_javascript(load, case):
    definitions, contact = CASES[case]
    code = Page(question_for(load(epidemic(definitions)), [])).codes[0]
    points = [[1, 0.001], [13, 0.04], [90, 0.45]]
    script = f"console.log({points}.map(([t, I]) => -({code}).rates(t, [1, I], [0.1])[0] / I))"
    printed = subprocess.run(["node"], input=script, capture_output=True, text=True, check=True)
    assert json.loads(printed.stdout) == approx([contact(*point) for point in points])


@pytest.mark.slow
def test_check_finds_r0_through_many_ifs_inside_a_condition(write):
    """With g = 0.1 three measures are in force, so R₀ is 0.5*0.9^3/0.1 in a population of 1."""
    text = epidemic(measures("g", 0.03)[0]) + "printed: {r0: 3.645}"
    result = command("check", write(text))
    assert result.returncode == 0 and "reproduced" in result.stdout


def test_nested_absolute_values_give_the_closed_form(load):
    """The rate is a triangular wave, which equals y - 1 from y = 1 to y = 1.5."""
    rate = "abs(0.5 - " * 10 + "y" + ")" * 10
    scenario = load(f"equations: {{y: {rate}}}\ninitial: {{y: 1}}")
    assert simulate(scenario, [1])["y"] == approx([1])
    assert simulate(scenario.replace(initial={"y": 1.1}), [1])["y"] == approx([1 + math.e / 10])


def test_the_derivative_of_an_absolute_value_is_real():
    x = sp.Symbol("x")
    slope = read_formula("abs(1 - abs(x - 3))").diff(x)
    assert [slope.subs(x, at) for at in (1, 2.5, 3.5, 5)] == [-1, 1, -1, 1]


def chain(count, **others):
    """Stages that each last 10/count on average, of which only the first has anyone in it."""
    rates = {f"I{k}": f"k*(I{k - 1} - I{k})" for k in range(2, count + 1)}
    rates = {"I1": "-k*I1"} | rates | others
    start = dict.fromkeys(rates, 0) | {"I1": 1}
    return f"equations: {rates}\nvalues: {{k: {count / 10}}}\ninitial: {start}\nt_end: 100"


@pytest.mark.parametrize("count", [100, 200])
def test_a_long_chain_follows_the_poisson_distribution_with_bounded_work(load, monkeypatch, count):
    calls, for_run = [], CompiledFormulas.for_run
    monkeypatch.setattr(
        CompiledFormulas, "for_run", lambda *given: calls.append(1) or for_run(*given)
    )
    run = simulate(load(chain(count)))
    assert run.y == approx(poisson.pmf(np.arange(count)[:, None], run.t * count / 10), abs=1e-10)
    assert len(calls) < 200 * count and not run.warnings


def test_a_sweep_of_a_long_chain_follows_the_poisson_distribution(load):
    k = np.linspace(2, 4, 5)
    runs = sweep(load(chain(30)), {"k": k})
    assert runs["I30"] == approx(poisson.pmf(29, np.outer(k, runs.t)), abs=1e-7)


def test_a_long_chain_keeps_its_logarithms_where_a_tiny_size_grows_again(load):
    """By the Laplace transform, y tends to exp(g*t)*k^19/(k + g)^20, with k = 2 and g = 200."""
    run = simulate(load(chain(20, y="I20 + 200*y")), [0.5])
    assert run["y"] == approx([math.exp(100) * 2**19 / 202**20], rel=1e-3)

"""What is a failure and what is not, and how a failure is told."""

import re
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import odeint

from hepnb import SolveError, simulate, sweep
from hepnb.dynamics import integrators

POWER = """
equations: {S: -b*S^p*I^q, I: b*S^p*I^q - g*I, R: g*I}
values: {b: 0.002, g: 0.002, p: 0.9, q: 0.8}
initial: {S: 199, I: 1, R: 0}
t_end: 800
"""
LOCKDOWN = """
equations: {S: -b*S*I/N, I: b*S*I/N - g*I, R: g*I}
definitions: {N: S + I + R, b: b1 + (b0 - b1)/(1 + exp(k*(t - t0)))}
values: {b0: 0.4, b1: 0.05, g: 0.1, k: 5, t0: 40}
initial: {S: 4e6, I: 1, R: 0}
t_end: 365
"""


def one_state(load, rate):
    return load(f"equations: {{y: {rate}}}\ndefinitions: {{N: y - 1}}\ninitial: {{y: 1}}\nt_end: 2")


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        ("y^2 - 0.0000001", "y grows without bound near t = 1"),
        ("1000*y", "y grows without bound near t = 0.70"),
        ("2 + y/N", "at t = 0: the denominator 'N' is 0"),
        ("-1/y", "at t = 0.5: the denominator 'y' reaches 0"),
        ("1/(t - 1)", "at t = 1: the denominator 't - 1' reaches 0"),
        ("1/t", "at t = 0: the denominator 't'"),
        ("-1 - sqrt(y)", "at t = 0.613706: 'sqrt(y)' is undefined"),
        ("log(1 - t)", "at t = 1: 'log(1 - t)' is undefined"),
        ("1 + exp(y)", "by the term 'exp(y)'"),
    ],
)
def test_a_failure_names_the_term_and_the_time(load, rate, message):
    with pytest.raises(SolveError, match=re.escape(message)):
        simulate(one_state(load, rate))


def test_rk4_names_the_term_too(load):
    with pytest.raises(SolveError, match="the denominator 'N' is 0"):
        simulate(one_state(load, "y/N"), rk4_step=0.1)


@pytest.mark.parametrize(
    ("text", "state", "end"), [(POWER, "I", 43.6727), (LOCKDOWN, "S", 3.6637e6)]
)
def test_an_emptied_state_or_an_overflow_inside_a_formula_is_no_failure(load, text, state, end):
    """The final sizes were computed without hepnb."""
    scenario = load(text)
    run = simulate(scenario)
    assert run[state][-1] == approx(end, rel=2e-6) and not run.warnings
    assert sweep(scenario, {"R": [0] * 4}).final[state] == approx([end] * 4, rel=2e-6)


def test_a_branch_that_is_not_taken_need_have_no_value(load):
    text = 'equations: {x: 0, y: "if(x > 0, 1/x, 1)", z: "if(x > 0, 2/x, 2)"}'
    assert simulate(load(text + "\ninitial: {x: 0, y: 0, z: 0}"), [3])["z"] == approx([6])


def test_a_failure_in_one_thread_spoils_no_other(load):
    def outcome(scenario):
        try:
            return simulate(scenario)["y"][-1]
        except SolveError:
            return np.nan

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(outcome, [one_state(load, "y^2"), one_state(load, "-y")] * 10))
    assert found == approx([np.nan, np.exp(-2)] * 10, nan_ok=True)


def test_a_stiff_model_at_rest_follows_a_gentle_change(load):
    text = """
    equations: {T: 1e7 - d*T - T*V/1e9, Y: T*V/1e9 - Y/20, V: 1e5*(Y - V)}
    values: {d: 0.015}
    initial: {T: 5e7, Y: 1.9e8, V: 1.9e8}
    """
    runs = sweep(load(text), {"d": [0.01, 0.0101, 0.015, 0.03]}, [2000])
    assert runs.final["V"] == approx(20 * (1e7 - 5e7 * np.array([0.01, 0.0101, 0.015, 0.03])))
    assert simulate(load(text), [2000])["V"] == approx([1.85e8])


def test_two_threads_never_run_lsoda_at_once(load, monkeypatch):
    """Before SciPy 1.17 that raises an error, or silently changes the results."""
    running, most = [], []

    def counted(*arguments, **options):
        running.append(1)
        time.sleep(1e-3)  # lets the other thread run
        most.append(len(running))
        try:
            return odeint(*arguments, **options)
        finally:
            running.pop()

    monkeypatch.setattr(integrators, "odeint", counted)
    scenario = one_state(load, '"if(y < 2, 1, 0.5)*y"')
    with ThreadPoolExecutor(2) as pool:
        found = [run["y"][-1] for run in pool.map(simulate, [scenario] * 4)]
    assert found == approx([np.sqrt(2) * np.e] * 4) and max(most) == 1

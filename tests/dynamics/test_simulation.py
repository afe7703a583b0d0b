"""Single runs and sweeps, against closed forms and another solver."""

import numpy as np
import pytest
import scipy
from conftest import SIR, published
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

import hepnb
from hepnb import InputError, SimulationWarning, simulate, sweep
from hepnb.dynamics import integrators

LOGISTIC = "equations: {y: r*y*(1 - y)}\nvalues: {r: 1}\ninitial: {y: 0.01}\nt_end: 10"
BLOW_UP = "equations: {y: k*y^2}\nvalues: {k: 1}\ninitial: {y: 1}\nt_end: 2"
ROBERTSON = """
equations: {a: -0.04*a + 1e4*b*c, b: 0.04*a - 1e4*b*c - k*b^2, c: k*b^2}
values: {k: 3e7}
initial: {a: 1, b: 0, c: 0}
"""


def logistic(exponent):
    return 1 / (1 + 99 * np.exp(-exponent))


def test_times_need_not_start_at_zero(load):
    assert simulate(load(LOGISTIC), [3, 7])["y"] == approx(logistic(np.array([3, 7])), rel=1e-8)


def test_rk4_has_order_four(load):
    errors = [
        abs(simulate(load(LOGISTIC), [5], rk4_step=h)["y"][0] - logistic(5)) for h in (0.1, 0.05)
    ]
    assert np.log2(errors[0] / errors[1]) == approx(4, abs=0.1)


@pytest.mark.parametrize("at", [0, 0.3, 2.5, 4, 10, 99])
def test_an_intervention_takes_effect_at_its_time(load, at):
    scenario = load(LOGISTIC).replace(interventions=[{"at": at, "values": {"r": -0.5}}])
    t = np.linspace(0, 10, 101)
    expected = logistic(np.minimum(t, at) - 0.5 * np.maximum(t - at, 0))
    assert simulate(scenario, t)["y"] == approx(expected, rel=1e-7)
    assert sweep(scenario, {"r": [1, 2]}, t)["y"][0] == approx(expected, rel=1e-6)


def test_a_negative_state_is_reported_and_not_clipped():
    with pytest.warns(SimulationWarning, match="S goes negative"):
        run = simulate(published("muniroh2022", "endemic_n3"), np.linspace(0, 20, 401))
    assert run["S"].min() == approx(-0.0061, abs=5e-5)


@settings(max_examples=4)
@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(0.01, 1)), min_size=1, max_size=5))
def test_a_sweep_agrees_with_another_solver(pairs):
    base, t = published("asriyah2024"), np.linspace(0, 50, 26)
    runs = sweep(base, dict(zip(("beta", "omega"), np.transpose(pairs), strict=True)), t)
    for k, (beta, omega) in enumerate(pairs):

        def rates(_, y, beta=beta, omega=omega):
            new = beta * y[0] * y[1]
            return [
                0.08 - new - 0.07 * y[0],
                new - (0.07 + omega) * y[1],
                omega * y[1] - 0.07 * y[2],
            ]

        true = solve_ivp(rates, (0, 50), [70, 5, 4], "LSODA", t, rtol=1e-12, atol=1e-14).y
        ours = np.array([runs[state][k] for state in "SIR"])
        assert (abs(ours - true).max(1) < 1e-6 * true.max(1)).all()


def test_stiff_runs_stay_right_beside_mild_ones(load):
    ks, t = [1, 3e7, 1e3], np.geomspace(1e-3, 1e3, 7)
    runs = sweep(load(ROBERTSON), {"k": ks}, t)
    for row, k in zip(runs["b"], ks, strict=True):

        def rates(_, y, k=k):
            back = 1e4 * y[1] * y[2] - 0.04 * y[0]
            return [back, -back - k * y[1] ** 2, k * y[1] ** 2]

        true = solve_ivp(rates, (0, 1e3), [1, 0, 0], "Radau", t, rtol=1e-9, atol=1e-15).y[1]
        assert abs(row - true).max() < 1e-6 * true.max()


@pytest.mark.parametrize("is_new_scipy", [False, True])
def test_one_hard_run_is_not_hidden_by_thousands_of_easy_ones(load, monkeypatch, is_new_scipy):
    """The first state is the same in all runs, so the hard run is not among those solved again."""
    if is_new_scipy:  # in which our use of its private parts would accept every step
        monkeypatch.setattr(scipy, "__version__", "1.99.0")
        monkeypatch.setattr(integrators._LargestErrorDOP853, "_estimate_error_norm", lambda *_: 0)
    text = "equations: {x: 1, y: r*y*(1 - y)}\nvalues: {r: 1}\ninitial: {x: 0, y: 0.01}\nt_end: 10"
    r = np.zeros(3400)
    r[3000] = 1
    runs = sweep(load(text), {"r": r})
    assert runs["y"][3000] == approx(logistic(runs.t), abs=1e-6)


def test_a_failed_run_is_marked_and_spoils_no_other(load):
    k = np.array([0.1, 5, 0.2, np.nan, -1])
    with pytest.warns(SimulationWarning, match="2 of 5 runs failed"):
        runs = sweep(load(BLOW_UP), {"k": k})
    assert runs.failed.tolist() == [False, True, False, True, False] and set(runs.errors) == {1, 3}
    assert np.isnan(runs["y"][runs.failed]).all()
    assert runs.final["y"][~runs.failed] == approx(1 / (1 - 2 * k[~runs.failed]), rel=1e-6)


def test_a_summary_keeps_peak_and_final_state(load, capsys):
    changes = {"beta": np.linspace(1e-4, 1e-3, 2100), "I": np.linspace(1, 9, 2100)}
    whole, brief = (
        sweep(load(SIR), changes, [0, 10, 40], summary=s, progress=s) for s in (False, True)
    )
    assert whole["I"].shape == (2100, 3) and (whole["I"][:, 0] == changes["I"]).all()
    assert (brief.peak["I"] == whole["I"].max(1)).all() and (
        brief.final["R"] == whole["R"][:, -1]
    ).all()
    assert "2100/2100" in capsys.readouterr().err
    with pytest.raises(InputError, match="summary"):
        brief["I"]


def test_no_timings_are_written_outside_a_terminal(load, capsys, monkeypatch):
    monkeypatch.setattr("hepnb.dynamics.sweeps.BAR_DELAY", 0)
    sweep(load(LOGISTIC), {"r": [1, 2]})
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: sweep(s, {"beta": [1, 2], "mu": [1]}), "one length"),
        (lambda s: sweep(s, {"bta": [1]}), "Did you mean 'beta'"),
        (lambda s: sweep(s, {"I": [-1]}), "negative"),
        (lambda s: sweep(s, {"beta": [1], "β": [2]}), "twice"),
        (lambda s: simulate(s, [2, 1]), "rise"),
        (lambda s: simulate(s, ["a"]), "numbers"),
        (lambda s: simulate(s)["i"], "Did you mean 'I'"),
        (lambda s: s.replace(values={"S": 1}), "under initial"),
    ],
)
def test_bad_arguments(load, call, cause):
    with pytest.raises(hepnb.InputError, match=cause):
        call(load(SIR))

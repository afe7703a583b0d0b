"""Long horizons, and waves that return from far below the smallest float."""

import numpy as np
import pytest
from conftest import published
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from hepnb import SimulationWarning, simulate, sweep

CLOSED = {
    "SIR": "{S: -b*S*I/N, I: b*S*I/N - g*I, R: g*I}\ndefinitions: {N: S + I + R}\n"
    "initial: {S: 1, I: 1, R: 0}",
    "SEIR": "{S: -b*S*I/N, E: b*S*I/N - E/3, I: E/3 - g*I, R: g*I}\n"
    "definitions: {N: S + E + I + R}\ninitial: {S: 1, E: 0, I: 1, R: 0}",
}
PATCHES = """
equations:
  S1: -b*S1*I1/N
  I1: b*S1*I1/N - g*I1
  S2: m*N - b*S2*I2/N - m*S2
  I2: b*S2*I2/N - (g + m)*I2 + k*I1
values: {b: 0.55, g: 0.1, m: 1/24000, N: 1000, k: 0.001}
initial: {S1: 999, I1: 1, S2: 1000, I2: 0}
t_end: 12000
"""
WAVES = """
equations: {S: m - F - m*S, I: F - (1 + m)*I + M}
definitions: {F: "%s", M: "%s"}
values: {b: 3, m: 1e-5}
initial: {S: 0.999, I: 0.001}
t_end: 80000
"""


def in_logarithms(contact, log_import, times):
    """S of WAVES, from the same system written in log I. `contact` is F/(b*S*I)."""

    def rates(t, y):
        S, I = y[0], np.exp(min(y[1], 1))
        force = 3 * S * contact(max(I, 1e-100))
        imported = np.exp(min(log_import(t) - y[1], 10))
        return [1e-5 * (1 - S) - force * I, force - 1 - 1e-5 + imported]

    options = {"rtol": 1e-12, "atol": 1e-12, "max_step": 500}
    return solve_ivp(rates, times[[0, -1]], [0.999, np.log(0.001)], "DOP853", times, **options).y


@pytest.mark.parametrize("horizon", [3650, 1e9])
@pytest.mark.parametrize("kind", CLOSED)
def test_the_final_size_equation_holds_at_any_horizon(load, kind, horizon):
    base = load(f"equations: {CLOSED[kind]}\nvalues: {{b: 1, g: 1}}\nt_end: {horizon}")
    random = np.random.default_rng(0)
    g, r0 = random.uniform(0.1, 2, 10), random.uniform(1.5, 15, 10)
    size, share = 10 ** random.uniform(0, 9, 10), 10 ** random.uniform(-9, -1, 10)
    true = []
    for k in range(10):
        left = brentq(lambda s, k=k: np.log(s / (1 - share[k])) + r0[k] * (1 - s), 1e-9, 1 / r0[k])
        true.append(left * size[k])
        start = {"S": size[k] * (1 - share[k]), "I": size[k] * share[k]}
        run = simulate(base.replace({"b": r0[k] * g[k], "g": g[k]}, start))
        assert run["S"][-1] == approx(true[k], rel=1e-5) and not run.warnings
    changes = {"b": r0 * g, "g": g, "S": size * (1 - share), "I": size * share}
    assert sweep(base, changes, [horizon]).final["S"] == approx(true, rel=1e-5)


@pytest.mark.parametrize(
    ("formula", "contact"),
    [
        ("b*S*I", lambda I: 1),
        ("b*S*(1 - exp(-I))", lambda I: -np.expm1(-I) / I),
        ("b*S*log(1 + I)", lambda I: np.log1p(I) / I),
        ("b*S*min(I, 0.1)", lambda I: min(1, 0.1 / I)),
        ("b*S*(I + I^2)*(1 - I)", lambda I: (1 + I) * (1 - I)),
    ],
)
def test_a_wave_returns_on_time_from_below_any_float(load, formula, contact):
    run = simulate(load(WAVES % (formula, 0)))
    S, log_I = in_logarithms(contact, lambda t: -np.inf, run.t)
    assert log_I.min() < -5000 and np.diff(S[1:]).min() < -0.1
    assert run["S"] == approx(S, rel=1e-6)


def test_an_import_that_fades_below_any_float_still_sets_the_depth(load):
    run = simulate(load(WAVES % ("b*S*I", "exp(-t/20)/1000")).replace(t_end=50000))
    options = {"rtol": 1e-11, "atol": 1e-11, "t_eval": run.t}

    def rates(t, y):
        imported = np.exp(min(-t / 20 - y[1], 50)) / 1000
        return [1e-5 * (1 - y[0]) - 3 * y[0] * np.exp(y[1]), 3 * y[0] - 1 - 1e-5 + imported]

    true = solve_ivp(rates, (0, 50000), [0.999, np.log(0.001)], "LSODA", max_step=20, **options).y
    assert true[1].min() < -1000 and np.diff(true[0, 1:]).min() < -0.1
    assert run["S"] == approx(true[0], rel=1e-5)


def test_a_rising_import_that_is_written_with_tanh_is_followed(load):
    forms = ["(1 + tanh(t - 9000))/1e6", "2e-6/(1 + exp(2*(9000 - t)))"]
    first, second = (simulate(load(WAVES % ("b*S*I", form)), [20000]) for form in forms)
    assert first.y == approx(second.y, rel=1e-7) and not first.warnings


def test_a_patch_that_starts_empty_has_its_second_wave(load):
    """The figures were computed without hepnb."""
    run = simulate(load(PATCHES), np.arange(12001))
    assert run["I2"][1000:].argmax() + 1000 == approx(9837, abs=1)
    assert run["S2"][-1] == approx(161.635, abs=5e-4)
    runs = sweep(load(PATCHES), {"k": [0, 0.001, 0, 0.002, 0.001]}, [12000])
    assert runs.final["S2"][[0, 1, 4]] == approx([1000, run["S2"][-1], run["S2"][-1]], rel=1e-6)


@pytest.mark.parametrize("plan", [{"values": {"k": 1}}, {"states": {"y": "x/3"}}])
def test_a_state_below_any_float_can_seed_another(load, plan):
    """x is exp(-1000) at the change, so y is exp(t - 1500)/3 soon after."""
    text = "equations: {x: -2*x, y: k*x + y}\nvalues: {k: 0}\ninitial: {x: 1, y: 0}"
    scenario = load(text).replace(interventions=[{"at": 500, **plan}])
    assert simulate(scenario, [1500])["y"] == approx([1 / 3], rel=1e-5)


def test_no_epidemic_starts_without_a_case():
    free = published("muniroh2022").replace(initial={"E": 0, "I": 0, "C": 0, "L_C": 0}, t_end=1e6)
    assert not simulate(free)["I"].any()
    assert not sweep(free, {"beta": [0.2, 0.3, 0.4, 0.5]})["I"].any()


def test_a_sweep_tightens_its_steps_where_errors_add_up(load):
    base = load(WAVES % ("b*S*I/5", "0.9*I")).replace({"m": 4e-5}, t_end=30000)
    runs = sweep(base, {"b": [3, 3.1, 3.2, 3.3, 3.4]})
    true = simulate(base.replace({"b": 3.1}))["I"]
    assert abs(runs["I"][1] - true).max() < 1e-6 * true.max()


def test_a_tiny_size_that_cannot_be_followed_gives_a_warning(load):
    """I fills in the middle of a segment, so it has no logarithm."""
    text = 'equations: {c: 1, I: "max(0, c*(3 - c) - 1) - I", R: I}\ninitial: {c: 0, I: 0, R: 0}'
    with pytest.warns(SimulationWarning, match="I becomes too small to follow"):
        simulate(load(text), [5, 100])

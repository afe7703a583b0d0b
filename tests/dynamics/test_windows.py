"""Windows and pulses in a state, against the areas under them."""

import math
from functools import partial

import numpy as np
import pytest
from conftest import PAPERS, published
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hepnb
from hepnb import SimulationWarning, simulate, sweep
from hepnb.dynamics import solver
from hepnb.dynamics.right_hand_side import equations_of
from hepnb.dynamics.simulation import integrate_with_integrals
from hepnb.files.model_names import read_model_formula

ROOT_PI = math.sqrt(math.pi)
SEASON = math.acos(0.999)  # half the angle over which a sine is above 0.999
SHAPES = {  # of u, each with the area under it
    "exp(-u^2)": ROOT_PI,
    "u^2*exp(-u^2)": ROOT_PI / 2,
    "if(abs(u) < 1, 1, 0)": 2,
    "if(u^2 < 1, 1, 0)": 2,
    "if(u > 0 and u < 1, 1, 0)": 1,
    "heaviside(u)*heaviside(1 - u)": 1,
    "max(0, 1 - abs(u))": 1,
    "max(0, u)*max(0, 1 - u)": 1 / 6,
    "1/(1 + u^40)": math.pi / 20 / math.sin(math.pi / 40),
    "(tanh(9*(u + 1)) - tanh(9*(u - 1)))/2": 2,
}
COURSES = {"1": 0, "-2": 740, "x/40": 1, "-x/20": 1000, "x*(1 - x/500)/10": 0.01}


def scenario_of(x_rate, start, a_rate):
    text = f"""
    equations: {{x: "{x_rate}", a: "k*({a_rate})"}}
    values: {{k: 1}}
    initial: {{x: {start}, a: 0}}
    t_end: 365
    """
    return hepnb.load_scenario(hepnb.read_model(text))


@pytest.mark.parametrize(
    ("x_rate", "start", "a_rate", "area"),
    [
        ("1", 0, "exp(-(x - 200)^2)", ROOT_PI),
        ("1", 0, "if(abs(x - 55) < 5, 1, 0)", 10),
        ("0", 1, "if(x*sin(2*pi*t/365) > 0.999, 1, 0)", 365 * SEASON / math.pi),
        ("0", 200, "exp(-(t - x)^2)", ROOT_PI),
        ("1", 0, "exp(-100*(x - 364)^2)", ROOT_PI / 10),  # within the last step
        ("1", 0, "exp(-(x - 100)^2) + exp(-(x - 300)^2)", 2 * ROOT_PI),
        ("1", 0, "1/(1 + (100*(x - 200))^2)", (math.atan(20000) + math.atan(16500)) / 100),
        ("1", 0, "if(sin(x/10) > 0.999, 1, 0)", 120 * SEASON),
        ("1", 0, "if(if(x > 100, 1, 0) + if(x < 101, 1, 0) > 1.5, 1, 0)", 1),
        ("x", 1, "if(abs(x - 55) < 5, 1, 0)", math.log(60 / 50)),
        ("-x", 1e30, "if(abs(x - 55) < 5, 1, 0)", math.log(60 / 50)),
        ("200 - t", 0, "if(x > 19998, 1, 0)", 4),  # x peaks at 20000
        ("200 - t", 0, "max(0, x - 19998)", 16 / 3),
        ("200 - t", 0, "if(x > 20000.01, 1, 0)", 0),
    ],
)
@pytest.mark.filterwarnings("error")
def test_no_window_in_a_state_is_stepped_over(x_rate, start, a_rate, area):
    scenario, k = scenario_of(x_rate, start, a_rate), np.arange(1, 5)
    assert simulate(scenario)["a"][-1] == approx(area, rel=1e-6)
    assert sweep(scenario, {"k": k}).final["a"] == approx(k * area, rel=1e-6)


@settings(max_examples=30)
@given(
    st.sampled_from(list(SHAPES)),
    st.sampled_from(list(COURSES)),
    st.floats(60, 320),
    st.floats(-3, 0.5),
)
def test_a_pulse_of_any_shape_place_and_width_is_found(shape, course, centre, log_width):
    """Weighted by the speed of x, its integral over time is its area over x."""
    width = 10**log_width
    pulse = shape.replace("u", f"((x - {centre})/{width})")
    run = simulate(scenario_of(course, COURSES[course], f"abs({course})*{pulse}"), [365])
    assert run["a"][0] == approx(width * SHAPES[shape], rel=1e-6) and not run.warnings


def test_each_run_of_a_sweep_meets_its_own_pulse(load):
    text = (
        'equations: {x: 1, a: "exp(-((x - c)/w)^2)"}\nvalues: {c: 1, w: 1}\ninitial: {x: 0, a: 0}'
    )
    c, w = np.linspace(50, 300, 14), np.geomspace(1e-3, 5, 14)
    assert sweep(load(text), {"c": c, "w": w}, [365]).final["a"] == approx(w * ROOT_PI, rel=1e-6)


def test_a_window_that_only_an_integrand_has_is_found():
    scenario = scenario_of("1", 0, "0")
    texts = ["if(abs(x - 55) < 5, 1, 0)", "exp(-(t - 200)^2)"]
    integrals = integrate_with_integrals(
        scenario, tuple(map(partial(read_model_formula, scenario.model), texts))
    )[1]
    assert integrals[:, -1] == approx([10, ROOT_PI])


def test_compare_counts_the_infections_of_a_brief_exposure(load):
    text = """
    equations: {x: 1, S: -F, I: F}
    definitions: {F: S*exp(-(x - 200)^2)}
    infected: [I]
    new_infections: {I: F}
    initial: {x: 0, S: 1, I: 0}
    t_end: 365
    """
    outcome = hepnb.compare({"exposed": load(text)})["exposed"]
    assert [outcome["infections"], outcome["peak"]["I"]] == approx([1 - math.exp(-ROOT_PI)] * 2)


def test_windows_that_are_too_many_to_check_are_warned_of(monkeypatch):
    monkeypatch.setattr(solver, "MOST_REPEATS", 5)
    scenario = scenario_of("1", 0, "if(sin(x) > 0.999, 1, 0)")
    with pytest.warns(SimulationWarning, match="may have been missed"):
        simulate(scenario)
    with pytest.warns(SimulationWarning, match="may have been missed"):
        sweep(scenario, {"k": [1, 2]})


@pytest.mark.parametrize("paper", PAPERS)
def test_the_papers_have_no_steps_to_check(paper):
    assert not equations_of(published(paper).model, ()).switches.in_states.formulas


@pytest.mark.parametrize(
    "force", ["I/(S + I)", "I*exp(-20*I)", "min(I, 0.05)", "I*(1 - tanh(50*(I - 0.05))/4)"]
)
def test_an_ordinary_epidemic_is_solved_once(load, monkeypatch, force):
    monkeypatch.setattr(solver, "MOST_REPEATS", 1)  # so that any repeat gives a warning
    text = f"""
    equations: {{S: (1 - S)/1000 - F, I: F - I/10}}
    definitions: {{F: "0.4*S*{force}"}}
    initial: {{S: 0.999, I: 0.001}}
    """
    assert not simulate(load(text), [3650]).warnings

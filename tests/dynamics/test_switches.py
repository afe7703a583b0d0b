"""Pulses and switches, against the areas under them."""

import math

import numpy as np
import pytest
from pytest import approx

from hepnb import SolveError, simulate, sweep

CAMPAIGN = """
equations: {S: -a*v*S, V: a*v*S}
definitions: {v: "%s"}
values: {a: 0.7%s}
initial: {S: 1000, V: 0}
t_end: 18250
"""
ROOT_PI = math.sqrt(math.pi)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pulse", "area"),
    [
        ("max(0, 1 - abs(t - 333.3)/0.5)", 0.5),
        ("exp(-((t - 9000.3)/0.001)^2)", 0.001 * ROOT_PI),
        ("(t - 9000)^2*exp(-(t - 9000)^2)", ROOT_PI / 2),
        ("(tanh(50*(t - 7000)) - tanh(50*(t - 7001)))/2", 1),
        ("exp(80*(t - 70))/(1 + exp(80*(t - 70)))/(1 + exp(80*(t - 71)))", 1),
        ("1/(1 + ((t - 5000)/0.5)^40)", math.pi / 40 / math.sin(math.pi / 40)),
        ("t^100/(3000^100 + t^100)/1e4", 1.825 - 0.003 * math.pi / math.sin(math.pi / 100)),
        ("t^8*exp(-t)/40320", 1),
        ("if(t >= 9000 and t < 9000.5, 1, 0)", 0.5),
        ("if(t < 1 or t > 18249, 1, 0)", 2),
        ("if(t^2 - 200*t + 9999.99 < 0, 1, 0)", 0.2),
        ("heaviside(t - 100)*heaviside(101 - t)", 1),
        (
            "if(cos(2*pi*(t - 100)/365) > 0.99999 and t < 3650, 0.1, 0)",
            365 * math.acos(0.99999) / math.pi,
        ),
        ("sin(pi*t/3650)^100/1000", 18.25 * math.comb(100, 50) / 2**100),
    ],
)
def test_no_pulse_is_stepped_over_in_fifty_years(load, pulse, area):
    scenario, a = load(CAMPAIGN % (pulse, "")), np.linspace(0.4, 0.7, 4)
    run = simulate(scenario)
    assert run["S"][-1] == approx(1000 * math.exp(-0.7 * area), rel=1e-7)
    assert simulate(scenario, [18250])["S"][0] == approx(run["S"][-1], rel=1e-12)
    assert sweep(scenario, {"a": a}, [18250]).final["S"] == approx(1000 * np.exp(-a * area), 1e-6)


def test_each_run_of_a_sweep_switches_at_its_own_time(load):
    scenario = load(CAMPAIGN % ("if(t > c and t < c + w, 1, 0)", ", c: 1, w: 1"))
    c, w = np.array([9, 9000, 9, 9, 9, 18249.75]), np.array([0.5, 0.1, 0.5, 0.5, 0.5, 1])
    runs = sweep(scenario, {"c": c, "w": w}, [100, 18250])
    open_for = np.clip(runs.t - c[:, None], 0, w[:, None])
    assert runs["S"] == approx(1000 * np.exp(-0.7 * open_for), rel=1e-6)


def test_an_intervention_can_move_a_switch(load):
    scenario = load(CAMPAIGN % ("if(t > c and t < c + 0.5, 1, 0)", ", c: 10"))
    again = scenario.replace(interventions=[{"at": 50, "values": {"c": "10*S"}}])
    assert simulate(again)["S"][-1] == approx(1000 * math.exp(-0.7), rel=1e-8)
    runs = sweep(again, {"a": [1, 2, 3, 4]})
    assert runs.final["S"] == approx(1000 * np.exp(-np.arange(1, 5)), rel=1e-6)


def test_seasons_take_as_many_steps_as_they_need_between_two_outputs(load):
    scenario = load("equations: {y: y*cos(2*pi*t)}\ninitial: {y: 1}")
    assert simulate(scenario, [1000.25])["y"] == approx([math.exp(1 / 2 / math.pi)], rel=1e-6)


@pytest.mark.parametrize(
    ("pulse", "cause"),
    [
        ("1 + sin(1000000*t)", "repeats over 50,000 times"),
        ("1e10*exp(-((t - 9000.3)/1e-10)^2)", "t = 9000.3"),
    ],
)
def test_what_cannot_be_resolved_is_refused(load, pulse, cause):
    with pytest.raises(SolveError, match=cause):
        simulate(load(CAMPAIGN % (pulse, "")))


@pytest.mark.parametrize(
    ("equations", "end", "y"),
    [
        ('x: 1, y: "if(x > 9000 and x < 9000.5, a, 0)"', 18250, 1.5),
        ('x: 0, y: "if(y < 10, a, 0.5)*y"', 5, 10 * math.exp((5 - math.log(10)) / 2)),
        ('x: "-if(x > 0, a, 0)", y: "if(x > 0, a, 0)"', 50, 2),
        ('x: -x, y: "if(x >= 1/2, a, 0) + if(x < 1/2, 0, 1)"', 9, 1 + 2 * math.log(2)),
    ],
)
def test_a_switch_on_a_state_is_located(load, equations, end, y):
    scenario = load(f"equations: {{{equations}}}\nvalues: {{a: 1}}\ninitial: {{x: 1, y: 1}}")
    assert simulate(scenario, np.linspace(0, end, 7))["y"][-1] == approx(y, rel=1e-6)
    assert sweep(scenario, {"a": [1] * 4}, [end]).final["y"] == approx([y] * 4, rel=1e-6)


@pytest.mark.parametrize(
    ("rates", "condition", "end", "duration"),
    [
        ("x: z - 2, z: 2 - x", "x + z > 4", 10 * math.pi, 5 * math.pi),
        ("x: x/1e10, z: 0", "x > 2", 1e10, 1e10 * (1 - math.log(2))),
        ("x: 1e6*(z - x), z: -z", "x > 0.5", 3, math.log(2) - math.log1p(-1e-6)),
        ("x: -x, z: 0", "x > 1e-50", 200, 50 * math.log(10)),
        ("x: 2 - x, z: 0", "x > 2", 900, 0),
    ],
)
def test_the_time_beyond_a_threshold_has_nine_digits(load, rates, condition, end, duration):
    text = f'equations: {{{rates}, y: "if({condition}, 1, 0)"}}\ninitial: {{x: 1, z: 1, y: 0}}'
    assert simulate(load(text), [end])["y"] == approx([duration], rel=1e-9)


def test_a_switch_that_chatters_is_refused_by_name(load):
    with pytest.raises(SolveError, match="t = 2.30259 the switch 'y < 10' flips"):
        simulate(load('equations: {y: "if(y < 10, 1, -1)*y"}\ninitial: {y: 1}\nt_end: 5'))

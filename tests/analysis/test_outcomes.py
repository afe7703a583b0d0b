"""`compare`, against the closed forms of a closed SIR epidemic."""

import math

import pytest
from conftest import SIR
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from pytest import approx

import hepnb
from hepnb import InputError, compare

CLOSED = """
equations: {S: -b*S*I/1000, I: b*S*I/1000 - g*I, R: g*I}
infected: [I]
values: {b: 2, g: 0.5}
initial: {S: 999, I: 1, R: 0}
t_end: 36500
"""


def test_infections_peak_and_r0_of_a_closed_epidemic(load):
    base = load(CLOSED)
    plan = [{"at": 0, "values": {"g": "2*g"}, "states": {"S": "S - 100", "R": 100}}]
    now, other = compare({"now": base, "other": base.replace(interventions=plan)}).values()
    assert now["infections"] == approx(999 - now["final"]["S"]) and now["averted"] == 0
    assert other["infections"] == approx(899 - other["final"]["S"])
    assert other["averted"] == approx(now["infections"] - other["infections"])
    assert now["peak"]["I"] == approx(1000 - 250 * (1 + math.log(999 / 250)), rel=1e-6)
    assert [now["r0"], other["r0_before"], other["r0"]] == approx([4, 4, 2])


def test_a_peak_that_a_campaign_cuts_off_is_found(load):
    plan = [{"at": 10 / 3, "states": {"I": 0, "R": 0}}]
    outcome = compare({"cut": load(CLOSED).replace(interventions=plan)})["cut"]
    until = compare({"cut": load(CLOSED).replace(t_end=10 / 3)})["cut"]
    assert outcome["peak"]["R"] == approx(until["final"]["R"], rel=1e-8)


def test_r0_follows_a_switch_but_not_a_season(load):
    def outcome(b):
        return compare({"x": load(CLOSED.replace("b*S", "B*S") + f'definitions: {{B: "{b}"}}')})[
            "x"
        ]

    lockdown = outcome("if(t < 3, b, b/8)")
    assert [lockdown["r0_before"], lockdown["r0"]] == approx([4, 0.5])
    assert outcome("if(sin(t/5000) > 0, b, b/8)")["r0"] is None


def test_it_prints_a_table_and_displays_a_figure(load):
    base = load(SIR).replace(initial="endemic")
    none = base.replace(interventions=[{"at": 25, "values": {"beta": 0}}])
    outcomes = compare({"as now": base, "a|$b": none})
    assert "75.0% (375)" in str(outcomes)  # 5 infections a day at the endemic point
    InteractiveShell.instance()
    with capture_output() as shown:
        outcomes._ipython_display_()
    InteractiveShell.clear_instance()
    figure, _, table = (output.data for output in shown.outputs)
    assert "image/png" in figure and "0 500 0 500" in figure["text/plain"]
    assert "375" in table["text/markdown"] and "a|$b" not in table["text/markdown"]


def test_what_cannot_be_compared_is_refused(load):
    base = load(CLOSED)
    decay = load("equations: {y: -y}\ninitial: {y: 1}\nt_end: 1")
    for scenarios, cause in [
        ([base], "by label"),
        ({"a": base.model}, "'a' is no scenario"),
        ({"a": base, "b": base.replace(t_end=5)}, "'b': it ends at t = 5"),
        ({"a": decay}, "no new infections"),
    ]:
        with pytest.raises(InputError, match=cause):
            compare(scenarios)


def test_a_model_in_shares_shows_infections_per_100000_and_keeps_its_own_unit_in_the_mapping():
    text = "{equations: {S: -z*S, I: z*S}, infected: [I], values: {z: 0.1}, t_end: 10}"
    scenario = hepnb.load_scenario(hepnb.read_model(text))
    shares = hepnb.compare({"a": scenario.replace(initial={"S": 1, "I": 0})})
    assert shares["a"]["infections"] == pytest.approx(0.632121)  # 1 - exp(-1)
    assert "new infections, per 100,000 63 212" in " ".join(str(shares).split())
    assert shares.figure().axes[1].lines[0].get_ydata()[-1] == pytest.approx(63212.1)
    assert "100,000" not in str(hepnb.compare({"a": scenario.replace(initial={"S": 50, "I": 0})}))

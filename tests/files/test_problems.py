"""All the problems of a file come in one error, and none that only follows from another."""

import re

import pytest
from conftest import command
from hypothesis import given, settings
from hypothesis import strategies as st

import hepnb
from hepnb import InputError

MODEL = """\
equations:
  S: Lambda - beta*S*I/N - mu*S
  E: beta*S*I/N - (sigma + mu)*E
  I: sigma*E - g*I
definitions:
  N: S + E + I
  g: gamma + mu
infected: [E, I]
new_infections: {E: beta*S*I/N}
symbols:
  beta: {range: [0, 0.5]}
  sigma: {unit: 1/day}
values:
  Lambda: 10
  beta: 0.3
  sigma: 0.2
  gamma: 0.1
  mu: 0.01
  N0: 1000
initial:
  S: N0 - 10
  E: 0
  I: 10
t_end: 100
interventions:
  - {at: 5, values: {sigma: 2*sigma}}
printed:
  r0_formula: beta*sigma/(g*(sigma + mu))
  disease_free: (Lambda/mu, 0, 0)
  endemic:
    S: N^*/R0
    I: sigma*E/g
  stable: {endemic: yes}
  cases:
    low:
      values: {gamma: 0.5}
      r0: 0.56
"""
# For each line, faults that have nothing to do with those of other lines.
IN_THE_MODEL = {
    2: ["  S: Lambda - beta*S*I/N - mu*S)", r"  S: \Lambda - \frac{\beta SI}{N - \mu S"],
    3: ["  E: beta*S*I/N - (sigma + mu)E"],
    6: ["  N: S + E + I +"],
    7: ["  g: gamma mu"],
    8: ["infected: [e, I]"],
    11: ["  beta: {range: [low, 0.5]}", "  beta: {units: 1}"],
    12: ["  zeta: {unit: 1/day}"],
    14: ["  Lambda: 1,000"],
    15: ["  beta: 0.3 per day", "  beta: 0.1–0.3", "  beta:"],
    19: ["  N0: many"],
    22: ["  e: 0", "  E: -1"],
    24: ["t_end: 0", "t_ned: 100"],
    26: ["  - {at: -5, values: {sigma: 1}}", "  - {at: 5, values: {sigma: 0,4}}"],
}
IN_PRINTED = {
    28: ["  r0_formula: beta*kappa", "  r0_formla: beta"],
    29: ["  disease_free: (Lambda/, 0, 0)", "  disease_free: (1, 0)"],
    31: ["    X: 5"],
    32: ["    I: kappa*E/g"],
    33: ["  stable: {endemic: perhaps}", "  stable: {endmic: yes}"],
    36: ["      values: {gamma: fast}", "      values: {kappa: 0.5}"],
    37: ["      r0: 0.5 ± 0.1"],
}


def problems(faults):
    lines = MODEL.split("\n")
    for number, line in faults.items():
        lines[number - 1] = line
    with pytest.raises(InputError) as error:
        hepnb.check(hepnb.load_scenario(hepnb.read_model("\n".join(lines))))
    # The names to choose from may lack some that only a faulty entry has.
    return [line.partition(" Choose from")[0] for line in str(error.value).split("\n")]


def line_numbers(messages):
    return [int(re.match(r"model, line (\d+)", message)[1]) for message in messages]


def some_of(faults):
    choices = {number: st.sampled_from(lines) for number, lines in faults.items()}
    return st.fixed_dictionaries({}, optional=choices).filter(bool)


def test_one_fault_gives_one_line():
    for number, lines in (IN_THE_MODEL | IN_PRINTED).items():
        for line in lines:
            assert line_numbers(problems({number: line})) == [number], line


@pytest.mark.slow
@settings(max_examples=30)
@given(some_of(IN_THE_MODEL | IN_PRINTED))
def test_several_faults_give_the_lines_that_each_gives_alone(faults):
    alone = [problems({number: faults[number]})[0] for number in sorted(faults)]
    assert problems(faults) == alone


@pytest.mark.parametrize(
    "faults",
    [
        {3: "  2E: beta*S*I/N - (sigma + mu)*E"},
        {1: "equatons:"},
        {5: "definitons:"},
        {13: "valeus:"},
        {6: "  2N: S + E + I"},
        {17: "  gama: 0.1"},
        {17: "  gam ma: 0.1"},
        {7: "  g: 2*g"},
        {2: "  S: Lambda - βSI/N - mu*S", 3: "  E: βSI/N - (sigma + mu)*E"},
    ],
    ids=str,
)
def test_what_only_follows_from_a_fault_is_not_reported(faults):
    assert len(problems(faults)) == 1


def test_each_product_and_each_misspelt_value_is_named():
    messages = problems({2: "  S: Lambda - βSI/N - μS", 17: "  gama: 0.1"})
    assert line_numbers(messages) == [2, 2, 17]


def test_a_missing_value_and_a_duplicate_are_named_beside_other_faults():
    text = "equations:\n  x: (a\n  y: a*b\nvalues:\n  b: 1\n  b: 2\ninitial: {x: 1}"
    with pytest.raises(InputError) as error:
        hepnb.read_model(text.replace("{x: 1}", "{x: 1, y: 1}"))
    assert line_numbers(str(error.value).split("\n")) == [2, 3, 6]


@pytest.mark.slow
def test_the_command_lists_the_problems_of_a_scenario_file(write):
    numbers = write("values:\n  beta: x y\n  kappa: 1\nt_end: -1", "numbers.yaml")
    done = command("check", write(MODEL), "--scenario", numbers)
    assert done.returncode == 2
    assert re.findall(r"numbers.yaml, line (\d)", done.stderr) == ["2", "3", "4"]

"""Values that are computed from the start, in YAML and in SBML's initial assignments."""

import math

import libsbml
import pytest
from pytest import approx

import hepnb
from hepnb import InputError
from hepnb.files.converting import convert_model
from hepnb.files.loading import load_changed, read_settings
from hepnb.views.explorer.question import question_for


def sbml_text(rates, values, assignments, event=None):
    """A rate rule for each state. The event sets some parameters at t = 5."""
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()

    def set_math(element, text):
        assert element.setMath(libsbml.parseL3Formula(text)) == 0
        return element

    for name in {**rates, **values, **assignments}:
        parameter = model.createParameter()
        parameter.setId(name)
        parameter.setName(f"about {name}")
        parameter.setConstant(False)
        if name in values:
            parameter.setValue(values[name])
    for name, text in rates.items():
        set_math(model.createRateRule(), text).setVariable(name)
    for name, text in assignments.items():
        set_math(model.createInitialAssignment(), text).setSymbol(name)
    if event:
        made = model.createEvent()
        made.setUseValuesFromTriggerTime(True)
        trigger = set_math(made.createTrigger(), "time >= 5")
        trigger.setInitialValue(True)
        trigger.setPersistent(True)
        for name, text in event.items():
            set_math(made.createEventAssignment(), text).setVariable(name)
    return libsbml.writeSBMLToString(document)


@pytest.fixture(params=[[], ["a.yaml"], ["a.xml"], ["a.yaml", "b.xml", "c.yaml"]], ids=str)
def imported(request, write, tmp_path):
    """The model of an SBML text, as it is read and after each chain of conversions."""

    def read(*parts):
        model = hepnb.load_model(write(sbml_text(*parts), "given.xml"))
        for name in request.param:
            convert_model(model, None, tmp_path / name)
            model = hepnb.load_model(tmp_path / name)
        return model

    return read


def final(scenario, state, time):
    return hepnb.simulate(scenario, [time])[state][-1]


def with_settings(model, *settings):
    return load_changed(model, None, read_settings(model, list(settings)))


OUTBREAK = (
    {"S": "-beta*S*I/N", "I": "beta*S*I/N - g*I"},
    {"S": 990, "I": 10, "beta": 0.3, "g": 0.1},
    {"N": "S + I"},
)
INFLOW = ({"A": "k"}, {"A": 0, "k0": 1}, {"k": "k0"}, {"k": "0"})  # A(10) is 5 k


def test_a_total_follows_the_initial_state(imported):
    model = imported(*OUTBREAK)
    scenario = hepnb.load_scenario(model)
    assert scenario.values["N"] == 1000
    for larger in (scenario.replace(initial={"S": 9990}), with_settings(model, "S=9990")):
        assert larger.values["N"] == 10000
        assert final(larger, "I", 30) == approx(2056.57, abs=0.01)
    assert scenario.replace({"N": 500}).replace(initial={"S": 9990}).values["N"] == 500


def test_a_parameter_that_an_event_changes_can_be_set_or_follow_its_source(imported):
    model = imported(*INFLOW)
    scenario = hepnb.load_scenario(model)
    assert final(scenario, "A", 10) == approx(5)
    for name in ("k", "k0"):
        for changed in (scenario.replace({name: 3}), with_settings(model, f"{name}=3")):
            assert changed.values["k"] == 3 and final(changed, "A", 10) == approx(15)
            replayed = scenario.replace(**changed.as_parameters())
            assert final(replayed, "A", 10) == approx(15)
    assert final(scenario.replace({"k": 3}).replace({"k0": 7}), "A", 10) == approx(15)


def test_a_sweep_sets_a_computed_value_or_computes_it_for_each_run(imported):
    runs = hepnb.sweep(hepnb.load_scenario(imported(*OUTBREAK)), {"S": [990, 9990]}, [30])
    assert runs.final["I"][1] == approx(2056.57, abs=0.01)


@pytest.mark.parametrize("name", ["k", "k0"])
def test_a_sweep_over_a_parameter_that_an_event_changes(imported, name):
    runs = hepnb.sweep(hepnb.load_scenario(imported(*INFLOW)), {name: [1, 2, 3]}, [10])
    assert runs.final["A"] == approx([5, 10, 15])


def test_a_chain_of_assignments_follows_its_first_link(imported):
    assignments = {"third": "1/3", "B": "6*third", "N": "A + B", "half": "N/2", "C": "sqrt(half)"}
    rates = {"A": "half", "B": "0", "C": "0"}
    scenario = hepnb.load_scenario(imported(rates, {"A": 4}, assignments))
    assert final(scenario, "A", 1) == approx(7)
    changed = scenario.replace({"third": 1})
    assert final(changed, "A", 1) == approx(9) and changed.initial["C"] == approx(math.sqrt(5))


def test_ids_that_differ_by_an_underscore_are_different_names(imported):
    values = {"S0": 5, "S_0": 7, "mu0": 1, "mu_0": 2, "d1": 100, "d_1": 1000}
    parts = ({"S": "mu0 + 10*mu_0 + S_0"}, values, {"S": "S0"}, {"S": "S + d1 + 2*d_1"})
    scenario = hepnb.load_scenario(imported(*parts))
    assert final(scenario, "S", 1) == approx(33) and final(scenario, "S", 6) == approx(2273)
    assert final(scenario.replace({"S0": 6}), "S", 1) == approx(34)
    assert final(scenario.replace({"S_0": 9}), "S", 1) == approx(35)


OPEN = """
equations: {S: 10 - beta*S*I/N - 0.01*S, I: beta*S*I/N - 0.1*I}
infected: [I]
values: {beta: 0.5, N: S(0) + I(0)}
initial: {S: 990, I: 10}
"""


def test_the_analysis_and_an_endemic_start_use_the_computed_value(load):
    larger = load(OPEN).replace(initial={"S": 1990})
    assert hepnb.check(larger).as_json()["r0"]["value"] == approx(2.5)
    seeded = larger.replace(initial="endemic").replace(initial={"I": 1})
    assert seeded.values["N"] == 2000 and seeded.initial == approx({"S": 400, "I": 1})


def test_the_explorer_starts_at_rest(load):
    run = hepnb.simulate(question_for(load(OPEN)).baseline)
    assert run["S"] == approx(200)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("S: 990", "S: N - I", "circular"),
        ("S(0) + I(0)", "1/(I(0) - 10)", "N has no value at this start"),
        ("S(0) + I(0)", "S(0) + J(0)", "line 4.*unknown name 'J'"),
        ("initial: {S: 990, I: 10}", "", "'N' has no value"),
    ],
)
def test_a_value_that_cannot_be_computed_is_refused(load, old, new, cause):
    with pytest.raises(InputError, match=cause):
        load(OPEN.replace(old, new))


def test_two_spellings_of_one_name_are_still_a_duplicate(load):
    with pytest.raises(InputError, match="given twice"):
        load("equations: {y: -k_1*y}\nvalues: {k_1: 1, k1: 2}")

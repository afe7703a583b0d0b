"""Values, initial states and interventions, from files and from Python."""

import pytest
import sympy as sp
from conftest import SIR, published

import hepnb
from hepnb import InputError
from hepnb.files.loading import load_changed, read_settings
from hepnb.files.scenario_files import scenario_folder
from hepnb.files.scenario_sections import changed_by
from hepnb.files.yaml_tree import wrap, write_yaml
from hepnb.modelling.file_entry import Node

NO_VALUES = SIR.partition("values:")[0]


def test_a_scenario_starts_from_the_one_that_it_names():
    scenario = published("muniroh2022", "disease_free_n3")
    assert (scenario.values["beta"], scenario.values["b"], scenario.initial["S"]) == (0.05, 0.6, 98)


def test_sections_may_name_the_scenario_that_they_start_from():
    sections = wrap({"scenario": "disease_free_n3", "values": {"b": 0.7}, "r0": 1}, "case")
    changed = changed_by(published("muniroh2022"), sections.entries())
    assert (changed.values["beta"], changed.values["b"]) == (0.05, 0.7)


def test_a_variant_keeps_its_scenarios_with_the_others(tmp_path):
    path = tmp_path / "notebooks" / "models" / "variants" / "other.yaml"
    path.parent.mkdir(parents=True)
    path.write_text(SIR)
    assert scenario_folder(hepnb.load_model(path)) == tmp_path.resolve() / "parameters" / "other"


def test_scenario_files_and_settings_are_read_like_model_files(write):
    model = published("muniroh2022").model
    path = write("values:\r\n  β = 0,3\r\n  μ₀: 5×10^-2\r\n".encode("utf-16"), "mine.yaml")
    by_file = hepnb.load_scenario(model, path)
    settings = read_settings(model, ["β=0,3", r"\mu_{0} = 1/20", "I(0)=2", "t_end=7"])
    by_settings = load_changed(model, None, settings)
    assert by_file.values == by_settings.values and by_file.values["mu0"] == 0.05
    assert (by_settings.initial["I"], by_settings.t_end) == (2, 7)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (["beta"], "NAME=VALUE"),
        (["beta=1", "beta=2"], "twice"),
        (["beta=1", "β=2"], "twice"),
        (["initial=endemic", "I=1"], "Keep one"),
        (["area=1"], "unknown parameter"),
    ],
)
def test_bad_settings(load, settings, cause):
    model = load(SIR).model
    with pytest.raises(InputError, match=f"--set.*{cause}"):
        load_changed(model, None, read_settings(model, settings))


def test_scenarios_that_start_from_each_other_or_from_nothing(write):
    model = published("muniroh2022").model
    write("scenario: b", "a.yaml")
    with pytest.raises(InputError, match="start from each other"):
        hepnb.load_scenario(model, write("scenario: a", "b.yaml"))
    with pytest.raises(InputError, match="Did you mean 'endemic'"):
        hepnb.load_scenario(model, write("scenario: endemik", "c.yaml"))


def test_a_written_scenario_reads_back_exactly(write):
    plan = [
        {"at": 5, "every": "1/12", "values": {"beta": "1/70"}, "states": {"S": "if(I>1, S, 0)"}}
    ]
    one = published("muniroh2022").replace({"mu": "1/3", "b": 9e-5}, {"S": "100 - I"}, 12.5, plan)
    other = hepnb.load_scenario(one.model, write(write_yaml(one.as_parameters()), "saved.yaml"))
    assert (other.exact, other.tied, other.t_end) == (one.exact, one.tied, 12.5)
    assert other.interventions == one.interventions


def test_an_unused_value_gets_a_warning_with_a_suggestion(load):
    scenario = load(SIR.replace("values:", "values:\n  gamma2: 1\n  S0: 5\n  area: 2"))
    first, second, third = scenario.warnings
    assert "line 7" in first and "Did you mean 'gamma'" in first
    assert "under initial" in second and "remove" in third
    assert scenario.values == load(SIR).values


def test_a_misspelt_change_is_refused_though_the_name_has_a_value(load):
    with pytest.raises(InputError, match="Did you mean 'beta'"):
        load(SIR).replace({"bta": 1})


def test_a_value_that_only_an_intervention_uses_is_a_parameter(load):
    plan = [{"at": 1, "states": {"S": "(1 - cover)*S"}}]
    scenario = load(SIR).replace({"cover": 0.3}, interventions=plan)
    assert scenario.replace({"cover": 0.5}).values["cover"] == 0.5 and not scenario.warnings


def test_a_value_that_only_a_printed_formula_uses_is_a_parameter(load):
    scenario = load(SIR.replace("values:", "values:\n  K: 1000") + "printed: {r0: beta*K/gamma}")
    assert scenario.values["K"] == 1000 and not scenario.warnings


def test_a_start_takes_a_definition_at_time_zero(load):
    scenario = load(SIR.replace("S: 990", "S: size") + "definitions: {size: 900*exp(t)}")
    assert scenario.initial["S"] == 900


def test_missing_values_are_named_all_at_once(load):
    scenario = load(NO_VALUES)
    assert scenario.missing == ["Lambda", "beta", "mu", "gamma"]
    with pytest.raises(InputError, match="'Lambda', 'beta', 'mu', 'gamma' have no values"):
        hepnb.simulate(scenario.replace(initial={"S": "Lambda", "I": 1, "R": 0}, t_end=1))
    partial = hepnb.read_model(NO_VALUES + "values: {mu: 1, beta: 1}")
    with pytest.raises(InputError, match="'Lambda', 'gamma' have no values"):
        hepnb.load_scenario(partial)
    allowed = load_changed(partial, None, Node(None, ""), allow_missing=True)
    assert allowed.missing == ["Lambda", "gamma"]


def test_a_start_written_in_other_states_follows_them(load):
    scenario = load(SIR.replace("S: 990", "S: Lambda/mu - I - R"))
    assert scenario.replace(initial={"I": 25}).initial == {"S": 975, "I": 25, "R": 0}
    assert scenario.replace(initial={"S": 3}).replace(initial={"I": 25}).initial["S"] == 3
    with pytest.raises(InputError, match="S starts at -1"):
        scenario.replace(initial={"I": 1001})


def test_an_endemic_start_follows_the_values(load):
    scenario = load(SIR).replace(initial="endemic", interventions=[{"at": 0, "values": {"mu": 9}}])
    assert scenario.initial["S"] == pytest.approx(0.15 / 0.0003)
    assert scenario.replace({"beta": 0.0006}).initial["S"] == pytest.approx(0.15 / 0.0006)
    assert scenario.replace(initial={"I": 1}).initial == pytest.approx(scenario.initial | {"I": 1})
    assert not scenario.replace(initial={"S": 1, "I": 1, "R": 1}).starts_endemic
    with pytest.raises(InputError, match=r"\(initial\).*no stable endemic point"):
        hepnb.simulate(scenario.replace({"beta": 1e-5}))


def test_an_endemic_start_replays_with_its_conserved_total():
    model = hepnb.read_model("{equations: {S: I - S*I/4, I: S*I/4 - I}, infected: [I]}")
    empty = hepnb.load_scenario(model)
    one = empty.replace(initial={"S": 9, "I": 1}).replace(initial="endemic")
    assert empty.replace(**one.as_parameters()).initial == pytest.approx({"S": 4, "I": 6})


def test_the_schedule_is_exact_and_in_the_order_of_the_file(load):
    plan = [{"at": 0.3, "values": {"mu": 1}}, {"at": 0.1, "every": 0.1, "values": {"mu": 2}}]
    schedule = load(SIR).replace(interventions=plan).schedule(0.3)
    found = [(at, step.values["mu"]) for at, step in schedule]
    assert found == [(0.1, 2), (0.2, 2), (0.3, 1), (0.3, 2)]


def test_formulas_in_an_intervention_have_their_definitions_written_out(load):
    plan = "definitions: {N: S + I + R}\ninterventions: [{at: 1, states: {I: max(N/100, t)}}]"
    (step,) = load(SIR + plan).interventions
    assert step.states["I"].free_symbols == set(sp.symbols("S I R t"))


def test_repeats_have_a_limit_above_a_century_of_days(load):
    scenario = load(SIR + "interventions: [{at: 0, every: 1, states: {I: I}}]")
    assert len(scenario.schedule(36_525)) == 36_526
    with pytest.raises(InputError, match="line 13.*limit"):
        scenario.schedule(1e12)
    with pytest.raises(InputError, match="limit"):
        scenario.replace(t_end=1e12)


def test_an_empty_plan_removes_the_interventions_but_none_keeps_them(load):
    scenario = load(SIR + "interventions: [{at: 1, values: {mu: 1}}]")
    assert scenario.replace(t_end=5).interventions
    assert not scenario.replace(interventions=[]).interventions


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("at: 1, values: {beta: 2*bta}", "Did you mean 'beta'"),
        ("at: 1, values: {S: 1}", "Put it under states"),
        ("at: 1, states: {beta: 1}", "Put it under values"),
        ("at: 1, states: {s: 1}", "Did you mean 'S'"),
        ("at: 1, states: {S: -1}", "negative"),
        ("at: -1, states: {S: 1}", "0 or later"),
        ("at: 1, every: 0, states: {S: 1}", "positive"),
        ("at: 1, every: , states: {S: 1}", "missing"),
        ("states: {S: 1}", "missing"),
        ("at: 1", "changes nothing"),
    ],
)
def test_bad_interventions(load, entry, cause):
    with pytest.raises(InputError, match=f"model.yaml, line 13.*{cause}"):
        load(f"{SIR}interventions: [{{{entry}}}]")

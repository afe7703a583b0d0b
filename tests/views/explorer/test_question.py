"""The question posed for models of many kinds: where it starts, its times, and its sliders."""

import numpy as np
import pytest
from conftest import PAPERS, SIR, published

import hepnb
from hepnb.views.explorer import timing
from hepnb.views.explorer.question import question_for
from hepnb.views.explorer.still_picture import Opening
from hepnb.views.figure_export import describe

CLOSED = """
equations: {S: -beta*S*I, I: beta*S*I - gamma*I, R: gamma*I}
infected: [I]
values: {beta: 0.0003, gamma: 0.1}
initial: {S: 999, I: 1, R: 0}
"""


def test_the_baseline_rests_at_the_endemic_point_of_the_closed_form(load):
    question = question_for(load(SIR))
    run = hepnb.simulate(question.baseline)
    assert question.from_endemic and run.t[-1] == question.horizon
    assert run["S"] == pytest.approx(0.15 / 0.0003, rel=1e-7)
    assert run["I"] == pytest.approx(10 / 0.15 - 0.01 / 0.0003, rel=1e-7)


@pytest.mark.parametrize("speed", [1e-3, 1, 1e4])
def test_the_horizon_follows_the_time_scale_of_the_model(load, speed):
    """In SIS, a disturbance decays at the rate β − γ."""
    sis = f"""
    equations: {{I: beta*(1 - I)*I - gamma*I}}
    infected: [I]
    values: {{beta: {3 * speed}, gamma: {speed}}}
    """
    question = question_for(load(sis))
    assert 4 <= 2 * speed * question.horizon <= 8
    assert 0.05 < question.change_at / question.horizon < 0.2


def test_a_slow_state_that_the_infected_hardly_depend_on_does_not_stretch_the_horizon(load):
    slow = load(SIR.replace("gamma*I - mu*R", "gamma*I - mu*R/1000"))
    assert question_for(slow).horizon == question_for(load(SIR)).horizon


def test_in_months_the_change_comes_next_year():
    question = question_for(published("asriyah2024"))
    assert question.change_at == 12 and question.horizon % 12 == 0


@pytest.mark.parametrize("paper", [*PAPERS[:-1], "variants/side2015_mass_action"])
def test_the_opening_change_is_at_most_a_doubling_and_lowers_r0(paper):
    opening = Opening(question_for(published(paper)))
    ((name, value),) = opening.question.example.items()
    assert 0.5 <= value / published(paper).values[name] <= 2
    assert opening.changed.r0 < opening.unchanged.r0


def test_the_given_start_gets_a_logarithmic_axis_only_for_a_fast_drop():
    assert question_for(published("asriyah2024"), own_start=True).log_time
    assert not question_for(published("pontianak_sirc"), own_start=True).log_time


@pytest.mark.parametrize("horizon", ["", "t_end: 150", "t_end: 3650"])
def test_without_an_endemic_point_the_change_comes_before_the_peak(load, horizon):
    question = question_for(load(CLOSED + horizon))
    run = hepnb.simulate(question.baseline, np.linspace(0, question.horizon, 2000))
    assert not question.from_endemic and run["S"][0] == 999
    assert question.change_at < 0.7 * run.t[run["I"].argmax()]
    assert run["I"][-1] < 0.02 * run["I"].max()
    assert any("horizon" in note for note in question.notes) == (not horizon)


def test_endless_cycles_get_a_horizon_of_a_few_of_them(load):
    prey = "{equations: {x: x - x*y/2, y: x*y/2 - y}, initial: {x: 1, y: 1}}"
    assert 2 < question_for(load(prey)).horizon / (2 * np.pi) < 20


def test_a_missing_start_is_assumed_and_said_or_else_refused(load):
    fading = SIR.replace("0.0003", "0.0001").replace("initial: {S: 990, I: 10, R: 0}", "")
    question = question_for(load(fading))
    assert question.baseline.initial == {"S": 1000, "I": 1, "R": 0}
    assert "assume" in question.notes[0]
    with pytest.raises(hepnb.InputError, match="initial"):
        question_for(load("equations: {x: -k*x}\nvalues: {k: 1}"))


def test_a_scenario_with_interventions_keeps_its_start_and_its_plan(load):
    scenario = load(SIR + "interventions: [{at: 20, values: {beta: beta/2}}]")
    question = question_for(scenario)
    assert hepnb.simulate(question.baseline).y == pytest.approx(hepnb.simulate(scenario).y)


def test_sliders_mark_the_threshold_and_put_births_and_deaths_last(load):
    sliders = question_for(load(SIR)).sliders
    assert [slider.name for slider in sliders[:2]] == ["beta", "gamma"]
    assert sliders[0].critical == pytest.approx(0.15 / 1000)
    assert sliders[1].critical == pytest.approx(0.3 - 0.01)


def test_a_range_of_ours_stops_at_one_for_a_share_and_reaches_the_threshold(load):
    text = SIR.replace("S: Lambda -", "S: (1 - p)*Lambda -").replace("0.0003", "0.003\n  p: 0.5")
    sliders = {slider.name: slider for slider in question_for(load(text)).sliders}
    assert sliders["p"].high == 1 and sliders["p"].critical == pytest.approx(0.95)
    assert sliders["gamma"].high > sliders["gamma"].critical == pytest.approx(1.49)


def test_chosen_sliders_come_first_and_a_misspelt_one_is_named(load):
    sliders = question_for(load(SIR), ["μ", "gamma"]).sliders
    assert [slider.name for slider in sliders if slider.first] == ["mu", "gamma"]
    with pytest.raises(hepnb.InputError, match="sliders.*gamma"):
        question_for(load(SIR), ["gama"])


def test_round_times_are_never_shorter_and_at_most_half_longer():
    for time in 10 ** np.random.default_rng(0).uniform(-6, 6, 200):
        assert time <= timing.round_up(time) <= 1.5 * time


def test_a_policy_comes_before_a_parameter_with_a_larger_elasticity(load):
    assert question_for(load(SIR + "symbols: {gamma: treatment rate}")).sliders[0].name == "gamma"


def test_an_assumed_start_infects_even_if_the_first_infected_state_is_a_dead_end(load):
    text = """
    equations: {S: 1 - beta*S*I - S, H: beta*I - H, I: beta*S*I - 2*I}
    infected: [H, I]
    values: {beta: 1}
    """
    assert question_for(load(text)).baseline.initial["I"] > 0


def test_an_example_that_gives_no_run_is_dropped(load):
    """Doubled, k brings the blow-up forward from t = 1 to t = 0.5."""
    text = "{equations: {x: k*x^2}, values: {k: 1}, initial: {x: 1}, t_end: 0.9}"
    opening = Opening(question_for(load(text)))
    assert opening.changed is opening.unchanged and not opening.question.example


def test_in_days_the_horizon_leaves_room_for_a_change_next_year():
    question = question_for(published("ristiawan2023"))
    assert (question.change_at, question.horizon) == (365, 3 * 365)


@pytest.mark.parametrize(
    ("more", "in_shares"),
    [
        ("initial: {S: 0.99, I: 0.01}", True),
        ("initial: {S: 99, I: 1}", False),
        ("initial: {S: 0.99, I: 0.01}\nsymbols: {I: {unit: million people}}", False),
        ("initial: {S: 0.7, I: 0.01}\nsymbols: {I: infected fraction}", True),
    ],
)
def test_a_model_in_shares_is_known_by_its_total_or_its_words(load, more, in_shares):
    model = "equations: {S: -b*S*I, I: b*S*I - I}\ninfected: [I]\nvalues: {b: 2}\n"
    assert question_for(load(model + more)).in_shares == in_shares


def test_the_still_and_the_terminal_carry_the_answer(load, capsys):
    still = describe(Opening(question_for(load(SIR), ["beta"])).still())
    assert "R₀ goes from 2 to 1." in " ".join(still.split())
    hepnb.explore(load(SIR), ["beta"])
    printed = " ".join(capsys.readouterr().out.split())
    assert "R₀ goes from 2 to 1." in printed and "β: 0.0003; R₀ = 1 at 0.00015" in printed

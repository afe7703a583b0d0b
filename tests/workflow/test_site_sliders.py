"""The site's live sliders in Chromium, against `simulate`, `compare` and closed forms."""

import os
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT, SIR, published
from what_if_page import explorers

import hepnb
from hepnb.views.explorer.question import question_for

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("site"),
    pytest.mark.filterwarnings("ignore:.*goes negative"),  # as it may at a slider's end
]


@pytest.fixture(scope="module")
def sliders(browser, tmp_path_factory):
    with explorers(browser, tmp_path_factory.mktemp("sliders")) as opened:
        yield opened


def paper(name):
    if name != "side2015_mass_action":
        return published(name)
    return hepnb.load_scenario(hepnb.load_model(ROOT / f"notebooks/models/variants/{name}.yaml"))


@pytest.mark.parametrize(
    "name",
    [
        "asriyah2024",
        "muniroh2022",
        "pontianak_sirc",
        "ristiawan2023",
        "side2015",
        "side2015_mass_action",
    ],
)
def test_the_numbers_at_both_ends_of_every_slider_and_in_a_campaign(sliders, name):
    shown = sliders(paper(name))
    for slider in shown.question.sliders:
        for end in (slider.low, slider.high):
            shows_r0 = shown.agrees_with_python(**{slider.name: end})
            assert shows_r0 or end == 0, slider.name  # a rate of 0 may leave R₀'s formulas no value
    year = {"month": 12, "day": 365}.get(shown.question.scenario.model.label("t").unit, 1)
    assert shown.agrees_with_python({"at": f"{year}", "share": "30%", "every": f"{year}"})


@pytest.mark.parametrize("name", ["asriyah2024", "muniroh2022"])
def test_the_papers_own_start_is_one_choice_away(sliders, name):
    shown = sliders(paper(name))
    shown.choose("start", "1")
    shown.question = question_for(paper(name), own_start=True)
    first = shown.question.sliders[0]
    assert shown.agrees_with_python(**{first.name: first.high})
    times = shown.ask()["times"]
    assert times[1] < 1e-4 * times[-1]  # the fast first drop is drawn


UNREHEARSED = {
    "stiff: within a host": """
        equations: {T: s - d*T - b*T*V, Y: b*T*V - a*Y, V: k*Y - c*V}
        infected: [Y, V]
        values: {s: 1e7, d: 0.01, b: 1e-9, a: 0.05, k: 1e5, c: 1e5}
        initial: {T: 1e9, Y: 0, V: 1}
        t_end: 2000""",
    "a second wave from a deep trough, with the infected first": """
        equations: {I: b*S*I/N - (g + m)*I, S: m*N - b*S*I/N - m*S}
        infected: [I]
        values: {b: 0.55, g: 0.1, m: 1/24000, N: 1000}
        initial: {S: 999, I: 1}
        interventions: [{at: 11000, values: {g: 0.11}}]
        t_end: 12000""",
    "switches in time": """
        equations:
          S: -if(t < 40 or t > 90, b, b/4)*S*I - v*heaviside(t - 33.3)*heaviside(33.35 - t)*S
          I: if(t < 40 or t > 90, b, b/4)*S*I - g*I
        infected: [I]
        values: {b: 0.3, g: 0.1, v: 5}
        initial: {S: 0.999, I: 0.001}
        t_end: 400""",
    "seasons, and a ceiling on treatment": """
        equations:
          S: m - b*(1 + a*cos(6.28*t))*S*I - m*S
          I: b*(1 + a*cos(6.28*t))*S*I - (g + m)*I - min(r*I, h)
        infected: [I]
        values: {b: 30, a: 0.2, g: 6, m: 0.05, r: 2, h: 0.01}
        initial: {S: 0.3, I: 0.004}
        t_end: 20""",
    "its own interventions": SIR
    + "interventions:\n"
    + "  - {at: 5, every: 19, states: {S: 0.7*S, R: R + 0.3*S}}\n"
    + "  - {at: 50, values: {gamma: gamma/2}}\n",
    "no endemic point, and a closed population": """
        equations: {S: -b*S*I/N, E: b*S*I/N - s*E, I: s*E - g*I, R: g*I}
        definitions: {N: S + E + I + R}
        infected: [E, I]
        values: {b: 0.5, s: 0.2, g: 0.25}
        initial: {S: 9990, E: 0, I: 10, R: 0}
        t_end: 365""",
    "a state that runs out in finite time": """
        equations: {S: -b*S^p*I^0.8, I: b*S^p*I^0.8 - g*I}
        infected: [I]
        values: {b: 0.002, g: 0.002, p: 0.6}
        initial: {S: 199, I: 1}
        t_end: 800""",
    "hosts that all but die out, and grow back": """
        equations: {S: r*S*(1 - S) - b*S*I, I: b*S*I - g*I}
        infected: [I]
        values: {r: 0.1, b: 1, g: 0.5}
        initial: {S: 1, I: 20}
        interventions: [{at: 900, values: {g: 0.6}}]
        t_end: 1000""",
    "a switch on a state": """
        equations: {S: '-if(I > h, b/2, b)*S*I', I: 'if(I > h, b/2, b)*S*I - g*I'}
        infected: [I]
        values: {b: 0.9, g: 0.1, h: 0.05}
        initial: {S: 0.999, I: 0.001}
        t_end: 60""",
    "nothing marked as infected": """
        equations: {x: a*x - x*y, y: x*y - p*y}
        values: {a: 1, p: 0.5}
        initial: {x: 1, y: 0.5}
        t_end: 40""",
}


@pytest.mark.parametrize("kind", UNREHEARSED)
def test_other_kinds_of_model(sliders, load, kind):
    shown = sliders(load(UNREHEARSED[kind]))
    shown.agrees_with_python()
    for slider in shown.question.sliders[:2]:
        shown.agrees_with_python(**{slider.name: 1.5 * slider.value})


@pytest.mark.parametrize(
    ("pulse", "area"),
    [
        ("max(0, 1 - abs(t - c)/w)", 0.5),
        ("exp(-((t - c)/w)^2)", 0.5 * np.sqrt(np.pi)),
        ("exp(-(t^2 - 2*c*t + c^2)/(2500*w^2))/50", 0.5 * np.sqrt(np.pi)),
        ("if(t >= c and t < c + w, 1, 0)", 0.5),
        ("(tanh(20*(t - c)) - tanh(20*(t - c - w)))/2", 0.5),
        ("if(cos(t/100 - c) > 0.9999, w/100, 0)", 29 * np.arccos(0.9999)),  # 29 windows
    ],
)
def test_a_pulse_is_not_stepped_over_wherever_its_slider_puts_it(sliders, load, pulse, area):
    shown = sliders(
        load(f"""
        equations:
          S: -S*{pulse}
        values: {{c: 333.3, w: 0.5}}
        initial: {{S: 1000}}
        t_end: 18221""")
    )
    for centre in (333.3, 7771.7):
        found = shown.ask({"at": "0"}, c=centre)
        assert found["courses"][0][-1] == pytest.approx(1000 * np.exp(-area), rel=1e-5)


def test_r0_with_no_closed_form_comes_from_f_and_v(sliders, load):
    contacts = np.random.default_rng(0).uniform(0.1, 1, (4, 4)).round(2)
    lines = ["equations:"]
    for i, row in enumerate(contacts):
        force = " + ".join(f"{contact}*I{j}" for j, contact in enumerate(row))
        lines += [f"  S{i}: m - b*S{i}*({force}) - m*S{i}", f"  I{i}: b*S{i}*({force}) - g*I{i}"]
    lines += ["infected: [I0, I1, I2, I3]", "values: {b: 0.3, g: 0.2, m: 0.02}"]
    found = sliders(load("\n".join(lines))).ask(b=0.7)
    assert found["r0"] == pytest.approx(0.7 / 0.2 * np.abs(np.linalg.eigvals(contacts)).max())


def test_r0_in_a_growing_population_is_that_of_the_shares(sliders, load):
    shown = sliders(
        load("""
        equations: {S: b*N - beta*S*I/N - m*S, I: beta*S*I/N - (g + m)*I, R: g*I - m*R}
        definitions: {N: S + I + R}
        infected: [I]
        values: {b: 0.03, m: 0.01, beta: 0.6, g: 0.2}
        initial: {S: 990, I: 10, R: 0}
        t_end: 100""")
    )
    assert shown.ask(b=0.1)["r0"] == pytest.approx(0.6 / (0.2 + 0.1))


def test_r0_is_not_shown_where_its_formulas_no_longer_hold(sliders, load):
    shown = sliders(load(SIR))
    assert shown.ask(gamma=0.29)["r0"] == pytest.approx(1)
    assert shown.ask(mu=0)["r0"] is None and "R₀ is not shown" in shown.sentence

    # With no births or deaths, nothing brings the population to half vaccinated.
    vaccinated = """
        equations: {S: m*N/2 - b*S*I/N - m*S, I: b*S*I/N - (g + m)*I, R: m*N/2 + g*I - m*R}
        infected: [I]
        values: {b: 1, g: 0.2, m: 0.05, N: 100}
        initial: {S: 99, I: 1, R: 0}"""
    shown = sliders(load(vaccinated))
    assert shown.ask(m=1e-9)["r0"] == pytest.approx(2.5)
    assert shown.ask(m=0)["r0"] is None


def test_the_marks_follow_the_other_sliders(sliders, load):
    shown = sliders(load(SIR))
    mark = shown.page.locator(".control", has_text="β").locator("span.threshold")
    shown.ask(gamma=0.49)
    assert mark.inner_text() == "◆ R₀ = 1 at 0.0005"
    shown.ask(gamma=5)
    assert mark.is_hidden()


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("equations: {I: a*I^2 - I}\nvalues: {a: 0.5}\ninitial: {I: 1}\nt_end: 10", {"a": 2}),
        ("equations: {I: 1 - sqrt(2 - a)*I}\nvalues: {a: 1}\ninitial: {I: 2}\nt_end: 9", {"a": 3}),
        (
            SIR + "interventions: [{at: 50, states: {S: S*(1 - 2*gamma)}}]",
            {"gamma": 2},
        ),
        (
            UNREHEARSED["a second wave from a deep trough, with the infected first"],
            {"b": 5, "g": 1},
        ),
    ],
    ids=["a blow-up", "no value", "a negative state", "a trough below the floats"],
)
def test_a_failed_solve_is_reported_and_nothing_is_drawn(sliders, load, model, values):
    shown = sliders(load(model))
    assert shown.ask({"at": "0"}, **values) is None
    assert shown.sentence.startswith("Nothing is drawn")
    assert shown.ask()


def test_the_still_stays_where_even_the_unchanged_run_fails(sliders, load):
    fast_wave = "{equations: {I: a*cos(t) - I}, values: {a: 1}, initial: {I: 1}, t_end: 10000}"
    text = sliders(load(fast_wave)).page.locator("body").inner_text()
    assert text.startswith("Still") and "cannot follow this model" in text


def test_without_infections_to_count_the_sentence_gives_the_widest_gap(sliders, load):
    shown = sliders(load("{equations: {x: -g*x}, values: {g: 1}, initial: {x: 8}, t_end: 3}"))
    shown.ask({"at": "0"}, g=2)  # 8(exp(-t) - exp(-2t)) is greatest at t = ln 2
    assert "The widest gap is at t = 0.69, where x is 2.01 instead of 4.01" in shown.sentence


def test_a_state_that_goes_negative_is_drawn_and_named_and_gives_no_headline(sliders, load):
    shown = sliders(load("{equations: {x: -g}, values: {g: 1}, initial: {x: 8}, t_end: 4}"))
    shown.ask({"at": "0"}, g=3)
    assert [series["y"][-1] for series in shown.panels[0]["series"]] == pytest.approx([4, -4])
    assert shown.sentence.startswith("x goes negative") and "gap" not in shown.sentence
    assert "x goes negative" in shown.text(".changes .problem")
    shown.ask(g=1.5)
    assert not shown.text(".problem")


def test_a_narrow_window_in_a_state_is_found_and_a_warning_stands_beside_it(sliders, load):
    text = "{equations: {x: 1, y: 'if(sin(x) > 0.999, 1, 0)'}, initial: {x: 0, y: 0}, t_end: 365}"
    shown = sliders(load(text))
    assert shown.ask()["courses"][1][-1] == pytest.approx(58 * 2 * np.arccos(0.999), rel=1e-4)
    assert "may have missed" in shown.text(".remarks")
    assert "may have missed" not in sliders(load(UNREHEARSED["switches in time"])).text(".remarks")


def test_a_change_from_the_outset_reaches_the_initial_state(sliders, load):
    model = "{equations: {I: -g*I/N}, values: {g: 1, N: 8}, initial: {I: N - 1}, t_end: 8}"
    shown = sliders(load(model))
    assert shown.ask({"at": "0"}, N=4)["courses"][0][-1] == pytest.approx(3 * np.exp(-2))
    assert shown.ask({"at": "4"}, N=4)["courses"][0][-1] == pytest.approx(7 * np.exp(-1.5))
    assert shown.ask({"at": "0"}, N=0.5) is None


def test_a_reader_drags_types_and_resets(sliders, load):
    shown = sliders(load(SIR))
    row = shown.page.locator(".control", has_text="γ")
    shown.press("Reset")
    unchanged = shown.page.locator("canvas").screenshot()
    row.locator("[type=range]").press("End")
    high = next(slider.high for slider in shown.question.sliders if slider.name == "gamma")
    assert float(row.locator("[type=text]").input_value()) == high
    assert f"from 2 to {0.3 / (high + 0.01):.3g}" in shown.sentence and "fewer" in shown.sentence
    assert shown.page.locator("canvas").screenshot() != unchanged
    row.locator("[type=text]").fill("x")
    assert "marked box" in shown.sentence and shown.page.locator(".panels").is_hidden()
    shown.press("Reset")
    assert shown.page.locator("canvas").screenshot() == unchanged


def test_names_and_meanings_stay_text(sliders, load):
    words = "</script><b>bold</b> <!-- & \\u2028 ${x}"
    shown = sliders(
        load(f"""
        equations: {{Math: var - p*Math*x0 - y*Math, x0: p*Math*x0 - this*x0}}
        infected: [x0]
        symbols:
          this: {{meaning: '{words}', unit: '<i>'}}
          x0: {{meaning: '{words}'}}
        values: {{var: 1, p: 2, y: 0.5, this: 1}}""")
    )
    assert shown.ask(this=2)["r0"] == pytest.approx(2)
    # It stands in the slider, the panel, the sentence and the unit of the count.
    assert shown.page.locator(".explorer").text_content().count(words) == 4
    assert "this" not in shown.data["codes"][0] and "var" not in shown.data["codes"][0]


def test_the_stored_data_do_not_depend_on_the_hash_seed():
    script = (
        "import hepnb; from hepnb.views.explorer.data_for_scripts import Page, question_for; "
        "model = hepnb.load_model('notebooks/models/muniroh2022.yaml'); "
        "print(ascii(Page(question_for(hepnb.load_scenario(model))).data))"
    )
    outputs = set()
    for seed in ("1", "2"):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        outputs.add(
            subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
        )
    assert len(outputs) == 1

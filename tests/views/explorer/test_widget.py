"""The explorer driven through its widgets, and then for real in JupyterLab."""

import io
import re

import numpy as np
import pytest
from conftest import PAPERS, ROOT, SIR, published
from lab import jupyterlab, run_cell
from PIL import Image
from scipy.integrate import solve_ivp

import hepnb
from hepnb.views.explorer.opening import first_answer, still
from hepnb.views.explorer.saving import Folders
from hepnb.views.explorer.viewer import VIEWS
from hepnb.views.explorer.widget import Explorer
from hepnb.views.style import describe
from hepnb.workflow.scaffold import init


@pytest.fixture
def explore(tmp_path):
    def opened(scenario, sliders=None, files=()):
        folders = Folders(tmp_path / "saved", tmp_path / "exports")
        return Explorer(first_answer(scenario, sliders)[0], files, folders)

    return opened


@pytest.fixture
def sir(explore, load):
    explorer = explore(load(SIR), ["gamma", "beta"])
    explorer.reset()
    explorer.when.value, explorer.horizon.value = "10", "100"
    return explorer


def words(html):
    return re.sub("<[^>]*>", "", html.value)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("L"), dtype=float)


def infections_by_scipy(gamma, moved=0.0):
    """SIR from its endemic point, with a new γ from t = 10 and a campaign every 30 from then."""

    def slope(t, y):
        S, I, _ = y
        return [10 - 3e-4 * S * I - 0.01 * S, 3e-4 * S * I - (gamma + 0.01) * I, 3e-4 * S * I]

    y = np.array([500, 100 / 3, 50])
    for _ in range(3):
        y[0] *= 1 - moved
        y = solve_ivp(slope, (0, 30), y, "DOP853", rtol=1e-11, atol=1e-12).y[:, -1]
    return y[2]


def test_the_sentence_gives_r0_and_the_infections_averted(sir):
    assert "R₀ is 2, and there are 500 new infections by t = 100" in words(sir.answer)
    sir.controls["gamma"].box.value = "0,19"
    averted = 500 - infections_by_scipy(0.19)
    assert words(sir.answer) == (
        "With γ at 0,19 instead of 0.14 from t = 10, R₀ goes from 2 to 1.5, and "
        f"{averted:.3g} of 500 new infections ({averted / 500:.1%}) are averted by t = 100. "
        "These are a model&#x27;s numbers, not a forecast."
    )
    sir.controls["gamma"].box.value = "0.09"
    assert f"{infections_by_scipy(0.09) - 500:.3g} new infections" in words(sir.answer)
    assert "added" in words(sir.answer)


def test_a_campaign_repeats_moves_people_and_leaves_r0(sir):
    sir.campaign.every.value, sir.campaign.percent.value = "30", 20
    assert sir.course.infections == pytest.approx(infections_by_scipy(0.14, 0.2), rel=1e-6)
    assert sir.course.run.y.sum(axis=0) == pytest.approx(1000)
    assert "20% of S moved to R" in words(sir.answer) and "R₀ stays at 2" in words(sir.answer)


def test_a_threshold_mark_follows_the_other_sliders(sir):
    assert "R₀ = 1 at 0.00015" in words(sir.controls["beta"].marks)
    sir.controls["gamma"].slider.value = 0.19
    assert "R₀ = 1 at 0.0002" in words(sir.controls["beta"].marks)
    assert re.findall(r"left:([\d.]+)%", sir.controls["beta"].marks.value) == ["25.00", "16.67"]


def test_dragging_home_gives_back_the_exact_value(explore):
    explorer = explore(published("muniroh2022"), ["gamma1"])
    control = explorer.controls["gamma1"]
    control.slider.value = 0.11
    assert control.box.value == "0.11059" and "nothing changed" in words(explorer.answer)


def test_a_slider_set_to_its_mark_gives_r0_of_one_also_for_a_rate_that_was_off(explore, load):
    text = SIR.replace("- mu*S", "- mu*S - nu*S").replace("  mu:", "  nu: 0\n  mu:")
    explorer = explore(load(text), ["nu", "beta", "gamma", "mu"])
    assert explorer.controls["nu"].slider.max == pytest.approx(0.02)  # twice the threshold, μ
    for control in explorer.controls.values():
        usual, control.box.value = control.box.value, words(control.marks).split()[-1]
        assert explorer.course.r0 == pytest.approx(1, rel=1e-3)
        control.box.value = usual


def test_without_an_immune_state_a_campaign_takes_people_out(explore, load):
    explorer = explore(load(SIR.replace("  R: gamma*I - mu*R\n", "").replace(", R: 0", "")))
    explorer.reset()
    explorer.when.value, explorer.campaign.percent.value = "0", 10
    assert "10% of S taken out" in words(explorer.answer)
    assert explorer.course.run["S"][1] == pytest.approx(450, rel=0.01)


def test_a_change_from_the_start_reaches_an_initial_state_that_uses_it(explore, load):
    text = "{equations: {x: -x}, values: {x0: 1}, initial: {x: x0}, t_end: 5}"
    explorer = explore(load(text))
    explorer.when.value = "0"
    assert "the widest gap is at t = 0, where x is 2 instead of 1" in words(explorer.answer)


def test_pins_stay_while_the_run_moves_and_reset_drops_them(sir):
    first = sir.viewer.image.value
    for gamma in ("0.15", "0.16", "0.17", "0.19"):
        sir.controls["gamma"].box.value = gamma
        sir.pin()
    sir.controls["gamma"].box.value = "0.1"
    assert [pin.r0 for pin in sir.pins] == pytest.approx([0.3 / 0.17, 0.3 / 0.18, 1.5])
    assert "Pin 3: γ at 0.19" in words(sir.remarks)
    sir.horizon.value = "50"
    assert sir.pins[0].run.t[-1] == 50
    sir.reset()
    sir.when.value, sir.horizon.value = "10", "100"
    assert not sir.pins and sir.viewer.image.value == first


def test_the_given_start_its_boxes_and_the_menu(explore, tmp_path):
    broken = tmp_path / "broken.yaml"
    broken.write_text("values: {beta: [")
    files = [ROOT / "parameters/asriyah2024/disease_free.yaml", broken]
    explorer = explore(published("asriyah2024"), ["omega"], files)
    explorer.reset()
    explorer.own_start.value = True
    assert explorer.course.run["S"][0] == 70
    assert explorer.viewer.picture.figure.axes[0].get_xscale() == "log"
    explorer.fold.selected_index = 0
    explorer.initial["S"].value, explorer.controls["beta"].box.value = "35", "0.07"
    assert explorer.course.run["S"][0] == 35 and explorer.course.r0 == pytest.approx(1)
    explorer.menu.value = broken
    assert "broken.yaml" in words(explorer.notice) and explorer.menu.value != broken
    explorer.menu.value = files[0]
    assert explorer.course.run["S"][0] == 50 and "dies out" in words(explorer.remarks)


@pytest.mark.parametrize(
    ("box", "text", "message"),
    [
        ("gamma", "<i>", "&lt;i&gt;"),
        ("gamma", "", "γ"),
        ("when", "200", "before the horizon"),
        ("horizon", "-1", "above 0"),
        ("every", "0", "above 0"),
        ("every", "1e-9", "every"),
    ],
)
def test_a_bad_entry_gets_a_message_and_the_next_works(sir, box, text, message):
    sir.campaign.percent.value = 10
    boxes = {"gamma": sir.controls["gamma"].box, "every": sir.campaign.every}
    box, before = boxes.get(box) or getattr(sir, box), sir.answer.value
    good, box.value = box.value, text
    assert "hepnb-problem" in sir.answer.value and message in sir.answer.value
    with pytest.raises(hepnb.InputError, match="no run"):
        sir.save()
    box.value = good
    assert sir.answer.value == before


def ages(groups):
    everyone = " + ".join(f"I{i}" for i in range(groups))
    equations, initial = {}, {}
    for i in range(groups):
        equations[f"S{i}"] = f"b - beta*S{i}*({everyone}) - mu*S{i}"
        equations[f"I{i}"] = f"beta*S{i}*({everyone}) - (gamma + mu)*I{i}"
        initial |= {f"S{i}": 10, f"I{i}": 1}
    values = {"b": 1, "beta": 0.01, "gamma": 0.3, "mu": 0.1}
    infected = everyone.split(" + ")
    sections = {"values": values, "initial": initial, "infected": infected, "t_end": 50}
    return {"equations": equations, **sections}


UNREHEARSED = {
    "R₀ below 1": (SIR.replace("0.0003", "0.0001"), "R₀ goes from 0.6667"),
    "nobody marked infected": (SIR.replace("infected: [I]", ""), "the widest gap is at t = "),
    "seasons": (SIR.replace("beta*S", "beta*(1 + cos(t)/4)*S"), "averted"),
    "a switch": (SIR.replace("beta*S", "if(t < 40, beta, beta/2)*S"), "averted"),
    "a plan": (SIR + "interventions: [{at: 50, values: {beta: beta/2}}]", "R₀ goes from 1 to"),
    "an endemic start": (SIR.replace("{S: 990, I: 10, R: 0}", "endemic"), "R₀ goes from 2"),
    "no parameters": ("{equations: {x: -x}, initial: {x: 1}}", "nothing changed"),
    "eight groups": (ages(8), "R₀ goes from 2 to"),
}


@pytest.mark.parametrize("kind", UNREHEARSED)
def test_unrehearsed_models_open_draw_every_view_and_replay(explore, kind):
    source, expected = UNREHEARSED[kind]
    model = hepnb.read_model(source)
    explorer = explore(hepnb.load_scenario(model))
    assert expected in words(explorer.answer)
    for view in explorer.viewer.view.options[: 2 if kind == "eight groups" else 4]:
        explorer.viewer.view.value = view
        assert explorer.course and len(explorer.viewer.picture.figure.axes) <= 6
    replayed = hepnb.simulate(hepnb.load_scenario(model, explorer.save()))
    assert replayed.y[:, -1] == pytest.approx(explorer.course.run.y[:, -1], rel=1e-6, abs=1e-9)


def test_of_many_infected_states_the_first_panel_is_their_total(explore):
    stages = {f"I{k}": f"I{k - 1} - I{k}" for k in range(1, 8)}
    equations = {"S": "1 - b*S*I7 - S", "I0": "b*S*I7 - I0", **stages}
    model = {"equations": equations, "infected": ["I0", *stages], "values": {"b": 2}}
    explorer = explore(hepnb.load_scenario(hepnb.read_model(model)))
    unchanged = explorer.viewer.picture.lines[0][0]
    assert unchanged.get_ydata() == pytest.approx(8 * (1 - 1 / 2))


@pytest.mark.parametrize("paper", PAPERS)
def test_every_view_follows_a_slider(explore, paper):
    explorer = explore(published(paper), ["mu"])
    for view in VIEWS:
        explorer.viewer.view.value = view
        before = explorer.viewer.image.value
        explorer.controls["mu"].box.value += "/2"
        assert explorer.course and explorer.viewer.image.value != before


def test_the_bifurcation_is_the_closed_form(sir):
    sir.viewer.view.value = "bifurcation"
    gamma, infected = sir.viewer.picture.points[True].get_data()
    assert infected == pytest.approx(np.maximum(10 / (gamma + 0.01) - 100 / 3, 0), abs=1e-9)


def test_a_repainted_picture_is_the_one_that_a_full_drawing_gives(sir):
    for beta in ("0.002", "0.0001", "0.0006"):
        sir.controls["beta"].box.value = beta
    figure, whole = sir.viewer.picture.figure, io.BytesIO()
    figure.savefig(whole, format="png", dpi=figure.dpi)
    assert (abs(pixels(sir.viewer.image.value) - pixels(whole.getvalue())) > 60).mean() < 1e-3


@pytest.mark.parametrize("own_start", [False, True])
def test_a_saved_variant_replays_to_the_exported_and_the_compared_numbers(explore, own_start):
    scenario = published("variants/side2015_mass_action")
    explorer = explore(scenario, ["rho"])
    explorer.own_start.value, explorer.campaign.percent.value = own_start, 5
    saved, table = explorer.save(), explorer.export_csv()
    replayed = hepnb.load_scenario(scenario.model, saved)
    assert replayed.starts_endemic != own_start
    exported = np.loadtxt(table, delimiter=",", skiprows=1)[:, 1:].T
    assert hepnb.simulate(replayed).y == pytest.approx(exported, rel=1e-8)
    outcome = hepnb.compare({"saved": replayed})["saved"]
    assert outcome["infections"] == pytest.approx(explorer.course.infections, rel=1e-7)
    assert outcome["r0"] == pytest.approx(explorer.course.r0)
    assert Image.open(explorer.export_figure()).width > 600


def test_saving_never_overwrites_or_leaves_its_folder(sir):
    kept = sir.save().read_bytes()
    sir.controls["beta"].box.value = "0.0002"
    with pytest.raises(hepnb.InputError, match="exists"):
        sir.save()
    sir.name.value = "../elsewhere"
    with pytest.raises(hepnb.InputError, match="no file name"):
        sir.save()
    assert [path.read_bytes() for path in sir.folders.scenarios.iterdir()] == [kept]


def test_text_from_a_file_stays_text_and_live_pictures_parse_no_mathematics(
    explore, load, monkeypatch
):
    symbols = r"""symbols:
      beta: {meaning: '"><img src=x>', unit: '<img src=y>'}
      I: {meaning: '$\bad{$ 5%'}
      t: {unit: '<img src=z>$x$'}
    """
    monkeypatch.setattr("matplotlib.mathtext.MathTextParser.parse", None)
    explorer = explore(load(SIR.replace("R", "_R_") + symbols))
    explorer.viewer.log_time.value = explorer.viewer.log_size.value = True
    explorer.campaign.percent.value = 10
    for view in VIEWS:
        explorer.viewer.view.value = view
    label = explorer.controls["beta"].row.children[0].children[0].value
    assert "&lt;img src=x&gt;" in label
    assert "<img" not in label + explorer.answer.value + explorer.remarks.value


def test_the_still_and_the_terminal_carry_the_answer(load, capsys):
    assert "R₀ goes from 2 to 1," in describe(still(*first_answer(load(SIR), ["beta"])))
    hepnb.explore(load(SIR), ["beta"])
    printed = capsys.readouterr().out
    assert "R₀ goes from 2 to 1," in printed and "β: 0.0003; R₀ = 1 at 0.00015" in printed


BUSY = """
from pathlib import Path
from hepnb.notebook import plot
from hepnb.views.style import encode
while not Path("enough").exists():
    encode(plot.diagram(paper.scenario()), "png")
print("drawn", "unharmed")
"""


def test_in_jupyterlab_it_fits_the_screen_and_answers_while_a_cell_draws(browser, tmp_path):
    from playwright.sync_api import expect

    root, page = init(tmp_path).root, browser.new_page(viewport={"width": 1280, "height": 720})
    source = 'from hepnb.notebook import Paper; paper = Paper("muniroh2022")\n'
    source += 'paper.explore(sliders=["beta", "gamma2", "omega", "gamma1"])'
    with jupyterlab(root) as address:
        run_cell(page, address, root, "trial", source, BUSY)
        explorer, box = page.locator(".hepnb-explorer"), page.locator(".hepnb-for-beta input")
        picture = explorer.locator("img")

        def shows(beta):
            """R₀ is proportional to β."""
            r0 = f"to {2.38893913 * beta / 0.16:.4g},"
            expect(page.locator(".hepnb-answer")).to_contain_text(r0, timeout=60_000)
            return picture.get_attribute("src")

        first = shows(0.08)
        expect(page.locator(".hepnb-for-gamma1 input")).to_have_value("0.11059")  # not a stop
        handle = page.locator(".hepnb-for-beta .noUi-handle")
        handle.press("ArrowLeft")
        assert shows(0.079) != first
        (root / "notebooks" / "enough").touch()
        expect(page.get_by_text("drawn unharmed")).to_be_attached(timeout=60_000)

        room = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
        assert explorer.bounding_box()["height"] < room["height"] - 80

        handle.scroll_into_view_if_needed()
        start = handle.bounding_box()  # a fast drag to the far end leaves the last value showing
        page.mouse.move(start["x"] + 8, start["y"] + 8)
        page.mouse.down()
        page.mouse.move(start["x"] + 330, start["y"] + 8, steps=60)
        page.mouse.up()
        shows(0.5)
        expect(box).to_have_value("0.5")

        page.get_by_role("button", name="Reset").click()
        expect(page.locator(".hepnb-answer")).to_contain_text("R₀ is 2.389", timeout=30_000)

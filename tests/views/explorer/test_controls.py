"""The explorer's controls in Chromium: typing, pins, views, links and downloads."""

import csv
import itertools

import numpy as np
import pytest
from conftest import PAPERS, ROOT, SIR, published
from PIL import Image
from scipy.integrate import solve_ivp
from what_if_page import explorers

import hepnb
from hepnb.files.numbers import read_number
from hepnb.views.explorer.still_picture import Opening

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
TIMES = {"at": "10", "horizon": "100"}


@pytest.fixture(scope="module")
def explore(browser, tmp_path_factory):
    with explorers(browser, tmp_path_factory.mktemp("controls")) as opened:
        yield opened


@pytest.fixture
def sir(explore, load):
    return explore(load(SIR), ["gamma", "beta"])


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


def test_the_sentence_leads_with_the_percentage(sir):
    sir.ask(TIMES)
    assert sir.sentence.startswith("New infections by t = 100: 500. With nothing changed, R₀ is 2.")
    sir.ask(TIMES, gamma="0,19")
    after = infections_by_scipy(0.19)
    assert sir.sentence == (
        f"{1 - after / 500:.1%} fewer new infections by t = 100: {after:.3g} instead of 500. "
        "With γ at 0.19 instead of 0.14 from t = 10, R₀ goes from 2 to 1.5. "
        "These are a model's numbers, not a forecast."
    )
    sir.ask(TIMES, gamma=0.09)
    assert sir.sentence.startswith(f"{infections_by_scipy(0.09) / 500 - 1:.1%} more")


def test_a_campaign_repeats_moves_people_and_leaves_r0(sir):
    found = sir.ask(TIMES | {"every": "30", "share": "20%"})
    assert found["infections"] == pytest.approx(infections_by_scipy(0.14, 0.2), rel=1e-6)
    assert np.sum(found["courses"], axis=0) == pytest.approx(1000)
    assert "20% of S moved to R" in sir.sentence and "R₀ stays at 2" in sir.sentence
    assert sir.agrees_with_python({"at": "0", "share": "0.1", "target": ""})
    assert "10% of S taken out" in sir.sentence


@pytest.mark.parametrize("paper", [*PAPERS[:-1], "variants/side2015_mass_action"])
def test_a_paper_opens_with_the_words_of_its_still_and_a_doubling_moves_a_slider(explore, paper):
    shown = explore(published(paper))
    assert Opening(shown.question).answer().startswith(shown.text(".headline").strip())
    assert ("per 100,000" in shown.sentence) == (paper[:3] in ("ris", "var"))
    moves = shown.page.evaluate("""document.querySelector(".what-if").explorer.form.controls
        .map(c => c.positionOf(2 * c.box.defaultValue) - c.positionOf(c.box.defaultValue))""")
    assert min(moves) > 0.04


def test_a_campaign_is_yearly_and_a_late_change_gets_a_longer_run(explore):
    shown = explore(published("ristiawan2023"))
    assert shown.ask({"at": "3650", "share": "0.3"})["times"][-1] == 3650 + 1095
    assert "every 365 days from day 3650" in shown.sentence


ACCEPTED = ["0,3", "1/70", "9×10^-5", "14%", "0.14", " 2 ", "1e-3", "1,5E2", ",5", "5.", "0,125"]
ACCEPTED += ["1/(70*365)", "2*0.0333", "10^-4", "9×10⁻⁵", "1.000.000", "1 000", "1.234,5", "−2"]
REFUSED = ["1,000", "2021-03-01", "1/3/21", "03/2021", "1.3.2021", "-30%", "+30%", "0.1-0.3"]
REFUSED += ["abc", "1/0", "1e999", "NaN", "Infinity", "0x10", "alert(1)", "9.9×102", "()", "1/"]


def test_a_typed_number_is_read_as_a_file_reads_it(sir):
    numerals = ["1", "12", "0,5", "1.5", "1,000", "1.000", "03", "2021", "10^3", "2e3", "5%", "102"]
    signs = ["", "/", "*", " × ", ",", ".", " ", "-", "/(", "x"]
    mixed = ["".join(parts) for parts in itertools.product(numerals, signs, numerals)]
    random = np.random.default_rng(0)
    mixed += [text + random.choice(signs) + random.choice([*numerals, ")"]) for text in mixed]
    texts = ACCEPTED + REFUSED + mixed
    numbers = sir.page.evaluate(
        "texts => texts.map(t => attempt(() => readNumber(t))).map(n => n.message ? null : n)",
        texts,
    )
    read = dict(zip(texts, numbers, strict=True))
    assert [text for text in ACCEPTED if read[text] is None] == []
    assert [text for text in REFUSED if read[text] is not None] == []
    differing = []
    for text, number in read.items():
        try:
            if number is not None and number != pytest.approx(float(read_number(text)), rel=1e-12):
                differing.append(text)
        except hepnb.InputError:
            differing.append(text)
    assert not differing


@pytest.mark.parametrize(
    ("box", "text", "message"),
    [
        ("value.gamma", "<i>", "Type one number"),
        ("value.gamma", "-0.1", "negative"),
        ("value.p", "1,2", "share"),
        ("share", "30", "share"),
        ("at", "200", "before the end"),
        ("horizon", "0", "above 0"),
        ("every", "1,000", "1.000 or 1000"),
    ],
)
def test_a_bad_entry_gets_a_message_at_its_box_until_it_is_corrected(
    explore, load, box, text, message
):
    model = SIR.replace("S: Lambda -", "S: (1 - p)*Lambda -").replace("  mu:", "  p: 0.1\n  mu:")
    shown = explore(load(model), ["gamma", "p"])
    shown.ask(TIMES | {"share": "0.1"})
    good, before = shown.field(box).input_value(), shown.sentence
    shown.field(box).fill(text)
    assert message in shown.text(".changes .problem") and shown.shown() is None
    assert shown.field(box).get_attribute("aria-invalid") == "true"
    assert not any(letter.isdigit() for letter in shown.sentence)
    shown.press("CSV")
    assert "no run" in shown.text(".notice")
    shown.field(box).fill(good)
    assert shown.sentence == before and not shown.text(".problem") and not shown.text(".notice")


def test_the_keyboard_takes_a_slider_away_and_home_to_the_exact_value(explore):
    shown = explore(published("muniroh2022"), ["gamma1"])
    shown.ask()
    slider = shown.page.locator("[type=range]").first
    slider.press("ArrowRight")
    assert float(shown.field("value.gamma1").input_value()) > 0.111
    slider.press("ArrowLeft")
    assert shown.field("value.gamma1").input_value() == "0.11059"
    assert "nothing changed" in shown.sentence


def test_pins_stay_while_the_run_moves_and_reset_drops_them(sir):
    for gamma in ("0.15", "0.16", "0.17", "0.19", "0.19"):
        sir.field("value.gamma").fill(gamma)
        sir.press("Pin")
    sir.field("value.gamma").fill("0.1")
    sir.field("horizon").fill("50")
    pins = sir.panels[0]["series"][1:-1]
    assert [pin["outcome"]["r0"] for pin in pins] == pytest.approx([0.3 / 0.17, 0.3 / 0.18, 1.5])
    assert pins[0]["x"][-1] == 50 and "γ at 0.19" in sir.text(".pin")
    sir.press("Reset")
    assert len(sir.panels[0]["series"]) == 2


def test_hovering_gives_the_values(sir):
    sir.page.locator(".u-over").hover()
    assert "unchanged 33.33" in sir.text(".key")


def test_the_given_start_its_boxes_and_the_menu(explore, tmp_path):
    broken = tmp_path / "broken.yaml"
    broken.write_text("values: {beta: [")
    files = [ROOT / "parameters/asriyah2024/disease_free.yaml", broken]
    shown = explore(published("asriyah2024"), ["omega"], files)
    shown.choose("start", "1")
    assert shown.ask()["courses"][0][0] == 70 and shown.field("logTime").is_checked()
    found = shown.ask({"initial.S": "35"}, beta=0.07)
    assert found["courses"][0][0] == 35 and found["r0"] == pytest.approx(1)
    shown.choose("scenario", "broken")
    assert "broken.yaml" in shown.text(".notice")
    assert shown.field("scenario").input_value() == "endemic"
    shown.choose("scenario", "disease_free")
    assert shown.shown()["courses"][0][0] == 50 and "dies out" in shown.text(".remarks")


@pytest.mark.parametrize(
    "texts",
    [{"initial.S": "1990"}, {"at": "0", "value.i0": "300"}, {"at": "0", "value.N": "500"}],
)
def test_a_computed_value_follows_the_start_as_in_simulate(explore, load, texts):
    shown = explore(
        load("""
        equations: {S: -b*S*I/N, I: b*S*I/N - g*I}
        infected: [I]
        values: {b: 0.5, g: 0.2, i0: 10, N: S(0) + I(0)}
        initial: {S: 990, I: i0}
        t_end: 60""")
    )
    found = shown.ask(texts)
    expected = hepnb.simulate(shown.saved(), found["times"])
    assert found["courses"] == pytest.approx(expected.y, rel=1e-5)
    assert found["values"] == pytest.approx(list(expected.final_values.values()))


def test_of_many_infected_states_the_first_panel_is_their_total(explore):
    stages = {f"I{k}": f"I{k - 1} - I{k}" for k in range(1, 8)}
    equations = {"S": "1 - b*S*I7 - S", "I0": "b*S*I7 - I0", **stages}
    model = {"equations": equations, "infected": ["I0", *stages], "values": {"b": 2}}
    panels = explore(hepnb.load_scenario(hepnb.read_model(model))).panels
    assert len(panels) == 6 and np.array(panels[0]["series"][0]["y"]) == pytest.approx(4)


def test_the_bifurcation_and_the_phase_plane_have_the_closed_forms(sir):
    sir.ask()
    sir.choose("view", "bifurcation")
    stable, unstable = sir.panels[0]["series"]
    gamma = np.array(stable["x"])
    assert len(gamma) == 40 and max(unstable["x"]) < 0.29 and not any(unstable["y"])
    assert stable["y"] == pytest.approx(np.maximum(10 / (gamma + 0.01) - 100 / 3, 0), abs=1e-9)
    sir.choose("view", "phase")
    *_, stable, unstable = sir.panels[0]["series"]
    assert [*stable["x"], *stable["y"], *unstable["x"]] == pytest.approx([500, 100 / 3, 1000])


def test_stability_is_that_of_the_eigenvalues(sir):
    random = np.random.default_rng(0)
    matrices = (random.normal(size=(200, 4, 4)) - np.eye(4)) * 10 ** random.uniform(
        -3, 3, (200, 4, 1)
    )
    expected = (np.linalg.eigvals(matrices).real.max(axis=1) < 0).tolist()
    assert sir.page.evaluate("all => all.map(isStable)", matrices.tolist()) == expected
    assert 20 < sum(expected) < 180


def test_a_link_replays_the_what_if_and_its_text_stays_text(explore):
    files = [ROOT / "parameters/asriyah2024/disease_free.yaml"]
    shown = explore(published("asriyah2024"), ["omega"], files)
    page = shown.page
    shown.choose("scenario", "disease_free")
    shown.ask({"share": "30%", "at": "12"}, omega="1/50")
    shown.press("Pin")
    shown.field("horizon").fill("48")
    page.wait_for_url("**horizon=48**")
    link, expected = page.url, (shown.text(".explorer"), shown.panels)
    page.goto("about:blank")
    page.goto(link)
    assert (shown.text(".explorer"), shown.panels) == expected

    page.goto(link + "&view=<b>x</b>&pin=share%3D<i>")
    page.get_by_text("left out: view=<b>x</b>").wait_for()
    assert "Pin 2: Type one number" in shown.text(".pin")
    page.goto(link + "&value.omega=-1")
    page.get_by_text("cannot be negative").wait_for()


RECORD_DRAWN_TEXTS = """() => {
  window.drawnTexts = [];
  const usual = CanvasRenderingContext2D.prototype.fillText;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    drawnTexts.push(text);
    usual.call(this, text, ...place);
  };
}"""


def test_the_downloads_are_a_scenario_a_figure_and_a_table_of_both_runs(explore, load):
    routes = """incidence: {'=1+1, "x"': beta*S*I/4, other: 3*beta*S*I/4}"""
    shown = explore(load(SIR + routes), ["gamma"])
    found, files = shown.ask(TIMES, gamma=0.19), {}
    shown.page.evaluate(RECORD_DRAWN_TEXTS)
    for button in ("Save scenario", "Figure", "CSV"):
        with shown.page.expect_download() as download:
            shown.press(button)
        files[button] = shown.folder / download.value.suggested_filename
        download.value.save_as(files[button])
    replayed = hepnb.load_scenario(shown.question.scenario.model, files["Save scenario"])
    assert replayed.starts_endemic and replayed.title.startswith("With γ at 0.19")
    assert hepnb.compare({"saved": replayed})["saved"]["infections"] == pytest.approx(
        found["infections"]
    )
    colours = Image.open(files["Figure"]).convert("RGB").getcolors(10**6)
    assert (0x15, 0x85, 0xC5) in [colour for count, colour in colours if count > 200]
    assert "I" in shown.page.evaluate("drawnTexts")  # This is the title of a panel.
    *_, last = csv.DictReader(files["CSV"].read_text(encoding="utf-8").splitlines())
    assert all(heading[0] in "tuc" for heading in last)
    assert float(last["unchanged: I"]) == pytest.approx(100 / 3)
    after = infections_by_scipy(0.19)
    counts = [float(number) for heading, number in last.items() if "infections" in heading]
    assert counts == pytest.approx([125, 375, 500, after / 4, 3 * after / 4, after])
    assert f'Infections =1+1, "x": {after / 4:.3g} instead of 125.' in shown.page.text_content(
        "body"
    )

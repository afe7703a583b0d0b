"""What the kernel answers for the explorer, and then the explorer for real in JupyterLab."""

import math
import subprocess
import sys

import numpy as np
import pytest
from conftest import SIR
from lab import jupyterlab, run_cell
from scipy.optimize import brentq
from what_if_page import explorers

import hepnb
from hepnb.workflow.scaffold import init

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def explore(browser, tmp_path_factory):
    with explorers(browser, tmp_path_factory.mktemp("kernel")) as opened:
        yield lambda *arguments: opened(*arguments, kernel=True)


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
    "nobody marked infected": (SIR.replace("infected: [I]", ""), "The widest gap is at t = "),
    "seasons": (SIR.replace("beta*S", "beta*(1 + cos(t)/4)*S"), "fewer"),
    "a switch": (SIR.replace("beta*S", "if(t < 40, beta, beta/2)*S"), "R₀ goes from 1 to"),
    "a plan": (SIR + "interventions: [{at: 50, values: {beta: beta/2}}]", "R₀ goes from 1 to"),
    "an endemic start": (SIR.replace("{S: 990, I: 10, R: 0}", "endemic"), "R₀ goes from 2"),
    "no parameters": ("{equations: {x: -x}, initial: {x: 1}}", "nothing changed"),
    "too fast for the browser": (
        "{equations: {I: a*cos(t) + 9 - I}, values: {a: 1}, initial: {I: 1}, t_end: 10000}",
        "The widest gap",
    ),
    "too large for the browser": (ages(21), "R₀ goes from 5.25 to"),
}


@pytest.mark.parametrize("kind", UNREHEARSED)
def test_unrehearsed_models_open_draw_every_view_and_replay(explore, kind):
    source, expected = UNREHEARSED[kind]
    shown = explore(hepnb.load_scenario(hepnb.read_model(source)))
    assert expected in shown.sentence
    views = shown.field("view").locator("option").evaluate_all("all => all.map(o => o.value)")
    for view in views[: 2 if "large" in kind else 4]:
        shown.choose("view", view)
        assert shown.shown() and 1 <= len(shown.panels) <= 6
        assert "Waiting" not in shown.text(".explorer")
    replayed = hepnb.simulate(shown.saved()).y[:, -1]
    assert replayed == pytest.approx(np.array(shown.shown()["courses"])[:, -1], rel=1e-5, abs=1e-9)


def test_the_kernel_gives_r0_its_marks_and_the_equilibria_that_have_no_formula(explore, load):
    """At the disease-free state S = a·cos(S), which no formula solves. R₀ is b·S/g."""
    shown = explore(
        load("""
        equations: {S: a*cos(S) - S - b*S*I, I: b*S*I - g*I}
        infected: [I]
        values: {a: 1, b: 4, g: 1}"""),
        ["g"],
    )
    free = brentq(lambda S: np.cos(S) - S, 0, 1)
    assert shown.ask(g=2)["r0"] == pytest.approx(4 * free / 2)
    assert f"R₀ = 1 at {4 * free:.4g}" in shown.text("span.threshold")
    assert "may have missed" not in shown.text(".remarks")
    shown.choose("view", "phase")
    *_, stable, _ = shown.panels[0]["series"]
    assert stable["x"] + stable["y"] == pytest.approx([0.5, (np.cos(0.5) - 0.5) / 2])


def test_r0_follows_a_typed_start_where_a_total_is_conserved(explore, load):
    closed = """
        equations: {S: -b*S*I, I: b*S*I - g*I, R: g*I}
        infected: [I]
        values: {b: 0.0003, g: 0.1, N: 1000}
        initial: {S: N - 1, I: 1, R: 0}
        t_end: 100"""
    shown = explore(load(closed))
    assert shown.ask({"initial.S": "1999"})["r0"] == pytest.approx(6)
    assert shown.agrees_with_python({"at": "10"}, N=5000)


@pytest.mark.parametrize(
    ("text", "gamma"),
    [
        ("1/70 + 0.01", 1 / 70 + 0.01),
        (" 2*pi/100 ", 2 * math.pi / 100),
        ("ln(2)/5", math.log(2) / 5),
        ("1 - exp(-0.2)", 1 - math.exp(-0.2)),
        ("0.5^2", 0.25),
        (r"\frac{1}{8}", 0.125),
    ],
)
def test_the_kernel_reads_arithmetic_as_a_file_does(explore, load, text, gamma):
    shown = explore(load(SIR), ["gamma"])
    slider = shown.page.locator("[type=range]").first
    shown.ask(gamma=gamma)
    position = slider.input_value()
    assert shown.ask(gamma=text)["r0"] == pytest.approx(0.3 / (gamma + 0.01))
    assert slider.input_value() == position and not shown.text(".problem")
    assert shown.agrees_with_python({"at": "2*pi", "horizon": "10^2 + 20"}, gamma=text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').getpid()", "is not a number"),
        ("<b>x</b>", "<b>x</b>"),
        ("0.1-0.3", "looks like a range"),
        ("ln(0.5)", "negative"),
        ("sqrt(-1)", "sqrt(-1)"),
        ("9^9^9^9", "9^9^9^9"),
        ("+30%", "not a change in per cent"),
    ],
)
def test_a_text_that_the_kernel_refuses_gets_its_message_at_the_box(explore, load, text, message):
    shown = explore(load(SIR), ["gamma"])
    assert shown.ask(gamma=text) is None
    assert message in shown.text(".changes .problem") and "marked box" in shown.sentence


def test_arithmetic_waits_for_a_busy_kernel_only_once(explore, load):
    shown = explore(load(SIR), ["gamma", "beta"])
    shown.field("value.gamma").fill("ln(2)/5")
    assert shown.sentence == "Waiting for the kernel…"
    shown.settle()
    shown.press("Pin")
    shown.page.evaluate("""() => {  // more moves than the explorer caches answers
        const box = document.getElementsByName("value.beta")[0];
        for (let move = 0; move < CACHE_SIZE + 10; move++) {
            box.value = 3e-4 + move * 1e-7;
            box.dispatchEvent(new Event("input", {bubbles: true}));
        }
    }""")
    assert shown.page.evaluate("kernel.requests") == []
    assert "γ at 0.1386" in shown.text(".pin") and "γ at 0.1386" in shown.sentence


def test_saving_never_hides_a_scenario_of_the_menu(explore, load, tmp_path):
    """A bundled scenario lies outside the folder for saving, where a file would take its place."""
    scenario, bundled = load(SIR), tmp_path / "faster.yaml"
    bundled.write_text("values: {gamma: 0.2}")
    shown = explore(scenario, ["gamma"], [bundled])
    for name in ("faster", scenario.name):
        shown.page.get_by_label("File name").fill(name)
        shown.press("Save scenario")
        assert "would hide the scenario" in shown.text(".notice")
        assert not (shown.folder / f"saved/{name}.yaml").exists()
        shown.press("CSV")
        assert (shown.folder / f"exports/{name}.csv").exists()


def test_saving_never_overwrites_or_leaves_its_folder(explore, load):
    shown = explore(load(SIR))
    shown.press("Save scenario")
    kept = (shown.folder / "saved/my_scenario.yaml").read_bytes()
    shown.ask(beta=0.0002)
    shown.press("Save scenario")
    assert "exists" in shown.text(".notice")
    shown.page.get_by_label("File name").fill("../elsewhere")
    shown.press("Save scenario")
    assert "no file name" in shown.text(".notice")
    assert [path.read_bytes() for path in (shown.folder / "saved").iterdir()] == [kept]


BUSY = """
import pathlib, time
while not pathlib.Path("enough").exists():
    time.sleep(0.1)
"""


def test_in_jupyterlab_it_fits_answers_while_a_cell_runs_and_saves(browser, tmp_path):
    from playwright.sync_api import expect

    root, page = init(tmp_path).root, browser.new_page(viewport={"width": 1280, "height": 720})
    source = 'from hepnb.notebook import Paper; paper = Paper("muniroh2022")\n'
    source += 'paper.explore(sliders=["beta", "gamma2", "omega", "gamma1"])'
    with jupyterlab(root) as address:
        run_cell(page, address, root, "trial", source, BUSY)
        explorer = page.locator(".explorer")
        explorer.locator("[type=range]").first.press("ArrowRight")
        r0 = 2.38893913 * 0.0825 / 0.16  # it is proportional to β
        expect(explorer.locator(".sentence")).to_contain_text(f"to {r0:.4g}.")
        room = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
        assert explorer.bounding_box()["height"] < room["height"] - 80

        page.get_by_role("button", name="Save scenario").click()
        (root / "notebooks" / "enough").touch()
        expect(explorer.locator(".notice")).to_contain_text("Wrote", timeout=60_000)
        page.get_by_role("button", name="Figure").click()
        expect(explorer.locator(".notice")).to_contain_text(".png", timeout=60_000)
    assert (root / "exports/my_scenario.png").read_bytes().startswith(b"\x89PNG")
    replay = [sys.executable, "-m", "hepnb", "run", "muniroh2022", "--scenario", "my_scenario"]
    subprocess.run(replay, cwd=root, check=True)
    assert list(root.glob("build/**/my_scenario/**/trajectory.csv"))


def test_in_jupyterlab_it_works_by_touch_and_by_keyboard_on_a_phone(browser, tmp_path):
    from playwright.sync_api import expect

    root = init(tmp_path).root
    page = browser.new_page(viewport={"width": 390, "height": 844}, has_touch=True)
    source = 'from hepnb.notebook import Paper; Paper("muniroh2022").explore(sliders=["beta"])'
    with jupyterlab(root) as address:
        run_cell(page, address, root, "phone", source)
        page.evaluate("jupyterapp.shell.collapseLeft()")
        explorer = page.locator(".explorer")
        box, slider = explorer.locator('[name="value.beta"]'), explorer.locator("[type=range]")
        slider.first.tap()
        assert float(box.input_value()) == pytest.approx(0.25, abs=0.01)  # the middle of its range
        assert explorer.evaluate("node => node.scrollWidth <= node.clientWidth")

        box.fill("")
        page.keyboard.type("ln(2)/5 + 0.01")
        expect(explorer.locator(".sentence")).to_contain_text("at 0.148629", timeout=60_000)
        page.keyboard.press("Tab")
        page.keyboard.press("ArrowUp")
        expect(box).to_have_value("0.15")

        page.get_by_label("File name").fill("corrected")
        page.get_by_role("button", name="Save scenario").tap()
        expect(explorer.locator(".notice")).to_contain_text("file exists", timeout=60_000)
    page.close()


def test_in_jupyterlab_a_cell_that_is_run_again_replaces_its_own_claim(browser, tmp_path):
    from playwright.sync_api import expect

    root, page = init(tmp_path).root, browser.new_page()
    start = 'from hepnb.notebook import Paper; paper = Paper("asriyah2024"); typed = ["2.5", "2.0"]'
    start += "\npaper.explore()"  # `run_cell` waits for a slider.
    claim = 'paper.numbers("Table 1", {"x": typed.pop(0)}, [2])\n'
    claim += "print(len(typed), [claim.verdict for claim in paper.claims])"
    with jupyterlab(root) as address:
        run_cell(page, address, root, "again", start, claim)
        cell = page.locator(".jp-CodeCell").nth(1)
        expect(cell).to_contain_text("1 ['differs']", timeout=60_000)
        cell.locator(".cm-content").press("Control+Enter")
        expect(cell).to_contain_text("0 ['reproduced']", timeout=60_000)
    page.close()


def test_ipython_in_a_terminal_gets_the_answer_as_text(write, tmp_path):
    code = (
        f"import hepnb; hepnb.explore(hepnb.load_scenario(hepnb.load_model({str(write(SIR))!r})))"
    )
    line = [sys.executable, "-X", "utf8", "-m", "IPython", f"--ipython-dir={tmp_path}", "-c", code]
    shown = subprocess.run(line, capture_output=True, encoding="utf-8", check=True).stdout
    assert "What if?" in shown and "new infections" in shown

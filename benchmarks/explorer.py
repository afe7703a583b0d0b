"""The explorer in JupyterLab and Chromium. From the checkout: python -m benchmarks.explorer

Name `slider`, `busy` or `opening` to run only that part.
"""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright

from hepnb.workflow.scaffold import init
from tests.lab import jupyterlab, open_notebook, run_all, run_cell

PAPERS = ["asriyah2024", "muniroh2022", "pontianak_sirc", "ristiawan2023", "side2015"]
SCREEN: Any = {"width": 1280, "height": 720}
WARM_UP, MOVES = 5, 40

EXPLORER = """
from hepnb.notebook import Paper
Paper("muniroh2022").explore(sliders=["beta", "gamma2", "omega", "gamma1"])
"""
INTERACT = """
import hepnb, ipywidgets, matplotlib.pyplot as plt
base = hepnb.load_scenario(hepnb.load_model("models/muniroh2022.yaml"))

@ipywidgets.interact(beta=ipywidgets.FloatSlider(0.16, min=0, max=0.5, step=0.001))
def draw(beta):
    run = hepnb.simulate(base.replace(values={"beta": beta}))
    plt.figure(figsize=(6.2, 3.9))
    plt.plot(run.t, run.y.T)
    plt.show()
"""
BUSY = "while True: pass"  # a cell that keeps the kernel, and one core, fully occupied

# One step of the first slider, timed until the picture is another one. A browser's own slider
# ignores a key event from a script, and a canvas has no address, so its pixels are compared.
ONE_MOVE = """async area => {
  const image = () => document.querySelector(`${area} img`);
  const pixels = () => [...document.querySelectorAll(`${area} canvas`)].map(canvas =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data);
  const differ = (now, before) => {
    const [a, b] = [new Int32Array(now.buffer), new Int32Array(before.buffer)];
    for (let i = 0; i < a.length; i++) if (a[i] != b[i]) return true;
  };
  const range = document.querySelector(`${area} [type=range]`);
  const before = range ? pixels() : image().src, start = performance.now();
  const isNew = () => range
    ? pixels().some((now, k) => differ(now, before[k]))
    : image() && image().src != before && image().complete;
  if (range) {
    range.stepUp();
    range.dispatchEvent(new Event("input", {bubbles: true}));
  } else {
    document.querySelector(`${area} .noUi-handle`)
      .dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true}));
  }
  do {
    if (performance.now() - start > 30000) throw Error("The picture did not change in 30 seconds.");
    await new Promise(resume => setTimeout(resume, 2));
  } while (!isNew());
  return performance.now() - start;
}"""


def slider(chromium: Browser, address: Callable[[str], str], root: Path) -> None:
    """From a step of the β slider until the new picture has loaded, the two taking turns."""
    pages = {}
    for name, source in (("explorer", EXPLORER), ("interact", INTERACT)):
        pages[name] = chromium.new_page(viewport=SCREEN)
        run_cell(pages[name], address, root, name, source)
    moves: dict[str, list[float]] = {name: [] for name in pages}
    for _ in range(WARM_UP + MOVES):
        for name, page in pages.items():
            time.sleep(0.3)
            moves[name].append(page.evaluate(ONE_MOVE, ".jp-OutputArea"))
    medians = {name: report(name, times) for name, times in moves.items()}
    print(f"ratio: {medians['explorer'] / medians['interact']:.2f}")
    for page in pages.values():
        page.close()


def busy(chromium: Browser, address: Callable[[str], str], root: Path) -> None:
    """The same while a later cell is running. `interact` would not answer until it ends."""
    page = chromium.new_page(viewport=SCREEN)
    run_cell(page, address, root, "busy", EXPLORER, BUSY)
    times = []
    for _ in range(WARM_UP + MOVES):
        time.sleep(0.3)
        times.append(page.evaluate(ONE_MOVE, ".jp-OutputArea"))
    report("explorer while a cell runs", times)
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()


def report(name: str, times: list[float]) -> float:
    low, median, high = statistics.quantiles(times[WARM_UP:])
    print(f"slider to picture, {name}: {median:.0f} ms (quartiles {low:.0f}–{high:.0f})")
    return median


def opening(chromium: Browser, address: Callable[[str], str], root: Path) -> None:
    """From Run All in each paper's notebook to the sliders, and to their first answer."""
    for paper in PAPERS:
        page = chromium.new_page(viewport=SCREEN)
        open_notebook(page, address, f"notebooks/{paper}.ipynb")
        page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        start = time.perf_counter()
        run_all(page)
        shown = time.perf_counter() - start
        page.locator(".what-if").evaluate("node => node.scrollIntoView()")
        page.wait_for_selector(".what-if canvas")  # it has no width until its cell is in view
        page.evaluate(ONE_MOVE, ".what-if")
        answered = time.perf_counter() - start
        page.evaluate(
            "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
            ".requestExecute({code: ''}).done.then(() => {})"
        )
        ended = time.perf_counter() - start
        print(f"{paper}: sliders {shown:.1f} s, answer {answered:.1f} s, last cell {ended:.1f} s")
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        page.close()


def main(names: Sequence[str] = ()) -> None:
    parts = {"slider": slider, "busy": busy, "opening": opening}
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        root = init(Path(folder)).root
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with jupyterlab(root) as address:
            for name in names or parts:
                parts[name](chromium, address, root)


if __name__ == "__main__":
    main(sys.argv[1:])

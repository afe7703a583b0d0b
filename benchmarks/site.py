"""The site: its build, and its sliders in Chromium. From the checkout: python -m benchmarks.site"""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from hepnb.workflow.scaffold import init
from hepnb.workflow.site import build_site

PAPERS = ["asriyah2024", "muniroh2022", "pontianak_sirc", "ristiawan2023", "side2015"]
BUILDS = 5

# Each first slider is dragged from end to end in 20 moves, one a frame. A move is timed from its
# event until the numbers are found, the curves are on their canvases and the page is laid out.
DRAG = """async () => {
  const times = [];
  const whatIf = [...document.querySelectorAll(".what-if")].at(-1);
  whatIf.scrollIntoView({behavior: "instant"});
  for (const range of whatIf.querySelectorAll(".changes > .control:not(.campaign) [type=range]")) {
    whatIf.explorer.reset();
    for (let move = 0; move <= 20; move++) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      range.value = range.max * move / 20;
      range.dispatchEvent(new Event("input", {bubbles: true}));
      await null;  // uPlot draws in a microtask
      whatIf.getBoundingClientRect();
      times.push(performance.now() - start);
    }
  }
  return times;
}"""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        # A copy of the project has no earlier site, so Sphinx runs each time.
        project, seconds = init(Path(scratch, "project")), []
        for number in range(BUILDS):
            folder = Path(scratch, str(number))
            start = time.perf_counter()
            build_site(project, {}, folder)
            seconds.append(time.perf_counter() - start)
        print(f"build: {statistics.median(seconds):.1f} s ({min(seconds):.1f}–{max(seconds):.1f})")

        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for paper in PAPERS:
            page = chromium.new_page(viewport={"width": 1280, "height": 720})
            page.goto((folder / "html" / f"{paper}.html").as_uri())
            loaded = page.evaluate("MathJax.startup.promise.then(() => performance.now())")
            moves = page.evaluate(DRAG)
            low, median, high = statistics.quantiles(moves)
            print(
                f"{paper}: typeset in {loaded / 1000:.1f} s; a move takes {median:.1f} ms "
                f"(quartiles {low:.1f}–{high:.1f}, slowest {max(moves):.0f})"
            )
            page.close()


if __name__ == "__main__":
    main()

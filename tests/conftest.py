import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from hypothesis import settings

import hepnb

ROOT = Path(__file__).parent.parent
PAPERS = ["asriyah2024", "muniroh2022", "pontianak_sirc", "ristiawan2023", "side2015"]
TRANSLATED = [*PAPERS, "index", "comparison", "your_model", "findings", "manual.start"]
PHONE = 375  # pixels: a little narrower than most phones
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

SIR = """\
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
  R: gamma*I - mu*R
infected: [I]
values:
  Lambda: 10
  beta: 0.0003
  gamma: 0.14
  mu: 0.01
initial: {S: 990, I: 10, R: 0}
t_end: 100
"""


def command(*arguments, cwd=ROOT, env=None):
    """Run `hepnb` as a user would."""
    line = [sys.executable, "-m", "hepnb", *map(str, arguments)]
    return subprocess.run(
        line, cwd=cwd, env=env, capture_output=True, encoding="utf-8", timeout=900
    )


def published(paper, name=None):
    model = hepnb.load_model(ROOT / "notebooks" / "models" / f"{paper}.yaml")
    return hepnb.load_scenario(model, name and ROOT / "parameters" / paper / f"{name}.yaml")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="model.yaml"):
        path = tmp_path / name
        path.write_bytes(
            content if isinstance(content, bytes) else textwrap.dedent(content).encode()
        )
        return path

    return to_file


@pytest.fixture
def load(write):
    return lambda content: hepnb.load_scenario(hepnb.load_model(write(content)))


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no Chromium on PATH, so the browser tests are skipped")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    from hepnb.notebook.project import Project
    from hepnb.workflow.site import build_site

    folder = tmp_path_factory.mktemp("site")
    build_site(Project(ROOT), {}, folder)
    return folder / "html"


@pytest.fixture
def visit(browser):
    """Open a page from disk. It may use no network, miss no file and raise no error."""
    page, problems = browser.new_page(), []

    def note_network(request):
        if not request.url.startswith(("file:", "data:")):
            problems.append(request.url)

    page.on("request", note_network)
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("pageerror", lambda error: problems.append(str(error)))

    def open_page(path, width=1280, ending=""):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri() + ending)
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield open_page
    page.close()
    assert not problems

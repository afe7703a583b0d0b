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

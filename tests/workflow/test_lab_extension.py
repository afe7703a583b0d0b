"""Saving in a real JupyterLab changes nothing but what the reader changed."""

import shutil

import jupytext
import pytest
from conftest import ROOT, command
from lab import jupyterlab
from projects import snapshot, write_paper

from hepnb.notebook.project import Project

pytestmark = pytest.mark.slow

KERNEL_IDLE = "jupyterapp.shell.currentWidget.sessionContext.session.kernel.status == 'idle'"
HAS_KERNEL_VERSION = (
    "window.jupyterapp?.shell.currentWidget?.model?.getMetadata?.('language_info')?.version"
)


@pytest.fixture
def opened(browser, tmp_path, monkeypatch):
    """A stored paper, and a page on which JupyterLab has opened it."""
    root = tmp_path / "project"
    write_paper(root)
    assert command("reproduce", "--update", cwd=root).returncode == 0
    settings = tmp_path / "settings" / "jupyter_server_config.d"  # as installing hepnb does
    settings.mkdir(parents=True)
    shutil.copy(ROOT / "hepnb/workflow/hepnb.json", settings)
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(settings.parent))
    with jupyterlab(root) as address, browser.new_page() as page:
        page.set_default_timeout(60_000)
        page.goto(address("notebooks/mine.ipynb"))
        page.wait_for_function(HAS_KERNEL_VERSION)
        yield root, page


def save(page):
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")


def test_open_run_explore_and_save(opened):
    root, page = opened
    stored = snapshot(root)
    folded = page.evaluate(
        "jupyterapp.shell.currentWidget.content.widgets"
        ".filter(cell => cell.inputHidden && cell.outputHidden !== false)"
        ".map(cell => cell.model.sharedModel.source)"
    )
    assert folded == ["Six times seven.", "6 * 7"]
    written = (root / "notebooks/mine.ipynb").stat().st_mtime_ns
    save(page)
    assert (root / "notebooks/mine.ipynb").stat().st_mtime_ns > written
    assert snapshot(root) == stored

    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.evaluate("void jupyterapp.shell.currentWidget.content.scrollToItem(7)")
    handle = page.locator(".jp-OutputArea [type=range]:visible").first
    for _ in range(3):
        handle.press("ArrowRight")
    page.wait_for_function(KERNEL_IDLE)
    save(page)
    assert snapshot(root) == stored

    page.evaluate(
        "jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource('# Edited')"
    )
    save(page)
    source = (root / "notebooks/mine.py").read_bytes()
    assert source == stored["notebooks/mine.py"].replace(b"# Mine", b"# Edited")
    result = command("reproduce", cwd=root)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("name", Project(ROOT).names)
def test_each_source_is_as_jupytext_would_save_it(name):
    text = Project(ROOT).source(name).read_text(encoding="utf-8")
    notebook = jupytext.reads(text, "py:percent")
    cells = text.partition("# ---\n\n")[2]
    assert jupytext.writes(notebook, "py:percent").partition("# ---\n\n")[2] == cells

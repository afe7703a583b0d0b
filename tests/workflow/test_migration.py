"""A project that 4ed4c0b made still runs, is told what changed, and loses nothing in `--update`."""

import shutil

import nbformat
import pytest
from conftest import ROOT, command, edit
from projects import edit_both, snapshot

pytestmark = pytest.mark.slow

STORED = "notebooks/your_model.ipynb"
PICTURE = {"sketch.png": {"image/png": "AAAA"}}


@pytest.fixture
def project(tmp_path):
    root = shutil.copytree(ROOT / "tests" / "released", tmp_path / "released")
    for name in ("asriyah2024.py", "asriyah2024.ipynb", "ristiawan2023.py"):
        (root / "notebooks" / name).unlink()
    return root


def test_a_new_presentation_is_called_so_and_update_keeps_what_is_the_readers(project):
    edit_both(project, "your_model", "Type the model", "My own heading")
    notebook = nbformat.read(project / STORED, 4)
    notebook.metadata.authors = [{"name": "The reader"}]
    notebook.cells[1].attachments = PICTURE
    notebook.cells[2].metadata.jupyter = {"source_hidden": True}
    nbformat.write(notebook, project / STORED)
    before = snapshot(project)

    result = command("reproduce", cwd=project)
    assert result.returncode == 1 and "only looks different now" in result.stderr
    assert "'hepnb reproduce --update your_model'" in result.stderr
    assert snapshot(project) == before

    assert command("reproduce", "--update", cwd=project).returncode == 0
    after = snapshot(project)
    assert [name for name in before if after[name] != before[name]] == [STORED]
    migrated = nbformat.read(project / STORED, 4)
    assert [cell.source for cell in migrated.cells] == [cell.source for cell in notebook.cells]
    assert migrated.metadata.authors == notebook.metadata.authors
    assert migrated.cells[1].attachments == PICTURE
    assert migrated.cells[2].metadata.jupyter.source_hidden
    assert command("reproduce", cwd=project).returncode == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [("computed 821.2204", "computed 821.2205"), ("✓&nbsp;reproduced", "✗&nbsp;differs")],
    ids=["a number", "a verdict"],
)
def test_a_changed_result_is_never_called_a_new_presentation(project, old, new):
    edit(project / STORED, old, new)
    result = command("reproduce", cwd=project)
    assert result.returncode == 1 and "only looks" not in result.stderr
    assert 'section "3. Check it", cell 5' in result.stderr

"""Checks that .ci/colab runs with Colab's versions, in the folder of the executed notebooks."""

import json
import subprocess
from pathlib import Path

import nbformat
import papermill
import pytest
from nbformat import v4

from hepnb.notebook import stored_claims
from hepnb.notebook.project import claims_in

PAPERS = ["asriyah2024", "muniroh2022", "pontianak_sirc", "ristiawan2023", "side2015", "your_model"]
WIDGET = "application/vnd.jupyter.widget-view+json"
WHAT_IF = """\
import hepnb
from hepnb.notebook import Paper
as_now = Paper("asriyah2024").scenario().replace(initial="endemic", t_end=120)
treatment = as_now.replace(interventions=[{"at": 12, "values": {"omega": "2*omega"}}])
outcomes = hepnb.compare({"as now": as_now, "treatment": treatment})
assert outcomes["treatment"]["r0"] < outcomes["as now"]["r0"]
"""


def shown(*cells):
    """The kinds of output that these cells display."""
    kinds = set()
    for cell in cells:
        for output in cell.get("outputs", ()):
            kinds.update(output.get("data", ()))
    return kinds


def verdicts(claims):
    return [(claim["id"], claim["verdict"]) for claim in claims]


def check_as_json(model):
    result = subprocess.run(["hepnb", "check", model, "--json"], capture_output=True, check=False)
    return result.returncode, json.loads(result.stdout)


@pytest.mark.parametrize("name", PAPERS)
def test_a_notebook_alone_gives_the_stored_verdicts_and_an_explorer(name):
    notebook = nbformat.read(Path(name, "out.ipynb"), as_version=4)
    assert verdicts(claims_in(notebook)) == verdicts(stored_claims(name)) != []
    assert WIDGET in shown(*notebook.cells)
    assert "%pip install" in notebook.cells[0].source


def test_check_finds_a_bundled_model():
    status, report = check_as_json("your_model")
    assert status == 0
    assert {claim["verdict"] for claim in report["claims"]} == {"reproduced"}


def test_the_warnings_of_an_older_lsoda_stay_out_of_the_json(tmp_path):
    model = tmp_path / "unbounded.yaml"
    model.write_text("{equations: {x: x^2}, initial: {x: 1}, t_end: 2}")
    status, report = check_as_json(model)
    assert status == 1
    assert "without bound" in " ".join(report["warnings"])


def test_compare_and_explore_display_themselves(tmp_path):
    cells = map(v4.new_code_cell, [WHAT_IF, "outcomes", "hepnb.explore(as_now)"])
    nbformat.write(v4.new_notebook(cells=list(cells)), tmp_path / "what_if.ipynb")
    notebook = papermill.execute_notebook(
        tmp_path / "what_if.ipynb", None, kernel_name="python3", language="python", cwd=tmp_path
    )
    assert "image/png" in shown(notebook.cells[1])
    assert {"image/png", WIDGET} <= shown(notebook.cells[2])

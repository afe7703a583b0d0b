"""What a notebook shows and keeps when its reader asks what if."""

import json

import pytest
from conftest import SIR
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import hepnb
from hepnb.notebook.project import BATCH_VARIABLE, EXPLORER_MIME_TYPE, OUTPUT_VARIABLE
from hepnb.notebook.show_explorer import WIDGET_MIME_TYPE
from hepnb.notebook.your_scenario import run_your_scenario


@pytest.fixture
def shown():
    """Calls a function as in a cell, and gives its outputs by MIME type."""
    InteractiveShell.instance()

    def call(function, *arguments):
        with capture_output() as captured:
            function(*arguments)
        return [output.data for output in captured.outputs]

    yield call
    InteractiveShell.clear_instance()


@pytest.mark.parametrize("batch", ["", "1"])
def test_the_explorer_is_one_output_with_a_widget_only_if_someone_watches(
    shown, load, monkeypatch, batch
):
    monkeypatch.setenv(BATCH_VARIABLE, batch)
    (forms,) = shown(hepnb.explore, load(SIR), ["beta"])
    assert (
        forms["image/png"] and forms[EXPLORER_MIME_TYPE] and "from 2 to 1." in forms["text/plain"]
    )
    assert (WIDGET_MIME_TYPE in forms) == (not batch)


def test_a_model_in_place_of_a_scenario_is_told_what_to_do(load):
    with pytest.raises(hepnb.InputError, match="load_scenario"):
        hepnb.explore(load(SIR).model)


def test_a_scenario_run_sets_changed_values_side_by_side_and_keeps_its_files(
    shown, load, monkeypatch, tmp_path
):
    monkeypatch.setenv(OUTPUT_VARIABLE, str(tmp_path))
    outputs = shown(run_your_scenario, load(SIR), load(SIR).replace({"beta": 0.0006}))
    table = outputs[2]["text/markdown"]
    assert "| $R_0$ | 2 | 4 |" in table and "| 0.0003 | 0.0006 |" in table
    results = json.loads((tmp_path / "run/results.json").read_bytes())
    assert results["r0"]["value"] == pytest.approx(4)
    kept = {path.name for path in (tmp_path / "run").rglob("*.*")}
    assert kept == {"results.json", "trajectory.csv", "scenario.png", "scenario.pdf"}


def test_a_saved_what_if_is_compared_with_the_endemic_level(shown, load):
    plan = [{"at": 10, "values": {"gamma": 0.19}}]
    mine = load(SIR).replace(initial="endemic", interventions=plan)
    table = shown(run_your_scenario, load(SIR), mine)[2]["text/markdown"]
    assert "at the end | 2 | 1.5 |" in table
    assert "new infections by $t = 100$ | 500 |" in table  # βSI = 5 at the endemic point

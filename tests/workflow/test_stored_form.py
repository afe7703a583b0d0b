"""What a run leaves in a notebook is not stored, and what its author put there is."""

from nbformat import v4

from hepnb.workflow.notebook_normalisation import notebook_text


def test_two_runs_are_stored_alike():
    texts = []
    for run in (1, 2):
        cell = v4.new_code_cell(
            "x", execution_count=run, metadata={"execution": {"began": str(run)}}
        )
        about = {"widgets": {"state": run}, "authors": [{"name": "The reader"}]}
        texts.append(notebook_text(v4.new_notebook(cells=[cell], metadata=about)))
    assert texts[0] == texts[1] and "The reader" in texts[0]

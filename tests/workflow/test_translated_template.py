"""The package's catalogues alone translate the page of the notebook that `hepnb new` makes."""

import jupytext
import pytest
from conftest import SIR
from nbformat.v4 import new_output

from hepnb.notebook.project import Project
from hepnb.workflow import scaffold
from hepnb.workflow.site.building import TRANSLATIONS
from hepnb.workflow.site.translated_page import translated_page
from hepnb.workflow.site.translator import Translator

# The Jacobian lacks a term, so that the page also shows a difference.
THEOREMS = """\
printed:
  F: [[beta*Lambda/mu]]
  V: [[gamma + mu]]
  jacobian: {disease_free: [[-mu, -beta*Lambda/mu, 0], [0, -gamma - mu, 0], [0, gamma, -mu]]}
  exists: {endemic: R0 > 1}
  stable: {disease_free: R0 < 1}
  invariant: S + I + R <= Lambda/mu
  bifurcation: forward
  lyapunov: {disease_free: {function: I, if: R0 <= 1}}
"""
CHAIN = (
    "equations:\n  S: 1 - b*S*I13 - m*S\n  I1: b*S*I13 - (g + m)*I1\n"
    + "".join(f"  I{k}: g*I{k - 1} - (g + m)*I{k}\n" for k in range(2, 14))
    + f"infected: [{', '.join(f'I{k}' for k in range(1, 14))}]\n"
    + "values: {b: 0.1, g: 1, m: 0.01}"
)
# For each kind of notebook: its model file, and the model's own words apart from its name.
MODELS = {
    "the example": (None, {"table-2"}),
    "no values": (SIR.partition("values")[0], set()),
    "theorems": (SIR + THEOREMS, set()),
    "a large model without a start": (CHAIN, set()),
}


def executed(source, monkeypatch):
    """The notebook with its outputs. It runs in this process, which is quicker than a kernel."""
    notebook, names = jupytext.read(source), {}

    def display(data, metadata=None, raw=True):
        cell.outputs.append(new_output("display_data", data, metadata=metadata or {}))

    monkeypatch.setattr("IPython.display.display", display)
    monkeypatch.setattr("hepnb.views.notebook_output.display", display)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
            if cell.source.endswith("\nmodel"):  # A kernel shows the value of a cell's last line.
                display({"text/markdown": names["model"]._repr_markdown_()})
    return notebook


@pytest.mark.slow
@pytest.mark.parametrize("kind", MODELS)
def test_only_the_models_own_words_stay_untranslated(tmp_path, monkeypatch, write, kind):
    text, own_words = MODELS[kind]
    project = Project(tmp_path / "project")
    scaffold.new(project, "mine", text and write(text))
    monkeypatch.chdir(project.root)
    monkeypatch.setenv("HEPNB_BATCH", "1")
    notebook = executed(project.source("mine"), monkeypatch)

    translate = Translator(sorted(TRANSLATIONS.glob("pages/*.po")))
    page = translated_page(notebook, "mine", translate)
    assert set(translate.missing.values()) == {"mine", *own_words}
    assert "Infeksi baru" in str(page) or "tidak memiliki rumus yang ringkas" in str(page)

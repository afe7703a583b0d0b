"""Claims as a notebook records them."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from conftest import ROOT
from nbformat import v4
from papermill.parameterize import parameterize_notebook

import hepnb
from hepnb import InputError
from hepnb.notebook import Paper, papermill_parameters, positive


def test_each_verdict_is_computed(monkeypatch):
    monkeypatch.chdir(ROOT)
    paper = Paper("asriyah2024")
    mu, m = paper.model.symbols("mu m")
    paper.formula("a", "same", "mu + sigma + omega - ay", m)
    paper.formula("b", "typo", "mu + sigma + omega + ay", m, corrected="mu + sigma + omega - ay")
    paper.formula("c", "wrong correction", "mu", m, corrected="sigma")
    paper.numbers("d", {"x": "1.5", "y": "2.5", "z": "3.5"}, [1.5, 9, 9], corrected=[1.5, 2.5, 8])
    paper.statement("e", "proved", [positive(mu), sp.S(2) > 1], "")
    paper.statement("f", "sampled", [positive(mu), np.float64(2) > 1], "")
    paper.unverifiable("g", "unknown", "7", "A value is missing.")
    assert [(claim.verdict, claim.evidence) for claim in paper.claims] == [
        *[(verdict, "exact") for verdict in ("reproduced", "corrected", "differs")],
        *[(verdict, "numeric") for verdict in ("reproduced", "corrected", "differs")],
        ("reproduced", "exact"),
        ("reproduced", "numeric"),
        ("unverifiable", "none"),
    ]
    with pytest.raises(InputError):
        paper.statement("h", "typed by hand", "reproduced", "")
    with pytest.raises(InputError, match="sigma"):
        paper.formula("i", "mistyped", "sgma", m)


@pytest.fixture
def paper(monkeypatch):
    monkeypatch.chdir(ROOT)
    return Paper("asriyah2024")


@pytest.mark.parametrize(
    "labels", [("β", "γ"), ("S", "s"), ("β₁", "γ₁"), ("甲", "乙"), ("a+", "a-")]
)
def test_labels_that_look_alike_keep_a_claim_each(paper, labels):
    for _ in range(2):  # as when a cell is run again
        paper.numbers("Table 1", dict(zip(labels, ["0.5", "0.1"], strict=True)), [0.9, 0.1])
    assert [claim.verdict for claim in paper.claims] == ["differs", "reproduced"]
    assert len({claim.id for claim in paper.claims}) == 2


def test_one_label_used_for_two_results_keeps_both(paper):
    paper.numbers("Table 1", {"$R_0$": "2.5"}, [9])
    paper.numbers("Table 1", {"$R_0$": "0.5"}, [0.5])
    assert [(c.id, c.verdict) for c in paper.claims] == [
        ("table-1-r0", "differs"),
        ("table-1-r0--2", "reproduced"),
    ]


def test_an_edited_cell_replaces_its_own_claim(paper, monkeypatch):
    for execution, digits in enumerate(["2.5", "2.0"]):
        monkeypatch.setattr(
            "hepnb.notebook.recorded_claims._running_cell", lambda n=execution: ("a", n)
        )
        paper.numbers("Table 1", {"$R_0$": digits}, [2])
    assert [(c.id, c.verdict) for c in paper.claims] == [("table-1-r0", "reproduced")]


def test_one_run_of_a_cell_never_replaces_its_own_claim(paper, monkeypatch):
    monkeypatch.setattr("hepnb.notebook.recorded_claims._running_cell", lambda: ("a", 1))
    for digits in ["2.5", "2.0"]:
        paper.numbers("Table 1", {"$R_0$": digits}, [2])
    assert [claim.verdict for claim in paper.claims] == ["differs", "reproduced"]


def test_only_a_claim_that_is_not_reproduced_has_a_cause(paper):
    paper.numbers("T", {"x": "1.5", "y": "2.5", "z": "3.5"}, [1.5, 9, 9], cause="one typo")
    paper.statement("U", "It holds", False, "")
    assert [claim.cause for claim in paper.claims] == ["", "one typo", "one typo", "U: It holds"]


def test_computed_is_never_a_bare_short_name(paper):
    mu, m = paper.model.symbols("mu m")
    paper.formula("a", "b1", "2*mu", paper.let("b1", paper.let("b2", 2 * mu)))
    assert paper.claims[0].computed == "2*mu"


def test_a_remark_that_fails_stops_the_notebook_and_none_is_a_claim(paper):
    paper.confirm("True.", [True])
    with pytest.raises(AssertionError, match="Not so"):
        paper.confirm("Not so.", [True, False])
    assert paper.claims == []


def test_a_run_that_ends_elsewhere_differs(paper):
    run = hepnb.simulate(paper.scenario("disease_free"))
    paper.ends_at("F", "there", [run], {"S": 8 / 9, "I": 0})
    paper.ends_at("F", "elsewhere", [run], {"S": 0.889, "I": 0})
    assert [claim.verdict for claim in paper.claims] == ["reproduced", "differs"]


def test_a_wrong_formula_is_shown_above_the_derived_one(paper, capsys):
    paper.formula("a", "$x$", "beta*(mu + sigma)", paper.read("beta*(mu + omega)"))
    shown = capsys.readouterr().out
    assert (
        shown.index(r"boxed{+ \\sigma}") < shown.index("derived") < shown.index(r"boxed{+ \\omega}")
    )


def test_a_matrix_is_split_only_outside_brackets(paper):
    assert paper.read("max(mu, 1), 0; 1, mu") == sp.Matrix(
        [[sp.Max(sp.Symbol("mu"), 1), 0], [1, sp.Symbol("mu")]]
    )


def test_short_names_open_layer_by_layer(paper):
    mu = sp.Symbol("mu")
    outer = paper.let("outer", 1 + paper.let("inner", 2 * mu))
    assert paper.spell_out(outer) == 1 + 2 * mu
    assert paper.identical(outer, 1 + 2 * mu) and not paper.identical(outer, 1 + mu)


def injected(parameters):
    """The source of the cell that papermill adds to a notebook."""
    notebook = v4.new_notebook(metadata={"papermill": {}})
    notebook = parameterize_notebook(notebook, parameters, kernel_name="python3", language="python")
    return notebook.cells[0].source


def test_a_misspelt_papermill_parameter_is_refused(paper, monkeypatch):
    cells = ["beta = 1", injected({"values": {}})]
    shell = SimpleNamespace(user_ns={"In": cells})
    monkeypatch.setattr(papermill_parameters, "get_ipython", lambda: shell)
    papermill_parameters.refuse_unknown_parameters(paper.model)
    cells.append(injected({"beta": 0.1}))
    with pytest.raises(InputError, match="Write values"):
        papermill_parameters.refuse_unknown_parameters(paper.model)


def test_verdicts_shows_only_the_kinds_asked_for_in_every_case(monkeypatch):
    monkeypatch.chdir(ROOT)
    paper = Paper("your_model")
    paper.verdicts("r0")
    assert [claim.printed for claim in paper.claims] == ["4.4", "1.1"]

"""What commit c32b2ff added and documented keeps working. Add to this file; never loosen it.

It holds names, arguments, keys and file formats. It does not hold wording, the look of a figure,
or a verdict that rested on a guess. The files under build/ are checked in the first release's test,
which already builds a project.
"""

import json
import runpy
import shutil
from operator import attrgetter

import nbformat
import numpy as np
import pytest
import sympy as sp
from conftest import ROOT, command
from matplotlib.figure import Figure
from pytest import approx
from test_compatibility import (
    CLAIM_KEYS,
    SEIR_R0,
    assert_has_the_json_keys,
    assert_takes_the_same_calls,
)

import hepnb
import hepnb.notebook
from hepnb.notebook import Paper, critical_value, plot, positive, stored_claims, vary_inputs

RELEASED = ROOT / "tests" / "released_2"
KEYS_WITH_CAUSE = CLAIM_KEYS | {"cause"}
WEIGHT = "decisive=False, cause='', conclusion=False"

# Only the calls that are new or have new arguments. The first release's test has the others.
SIGNATURES = {
    "check": "scenario, progress=None",
    "compare": "scenarios",
    "explore": "scenario, sliders=None",
    "read_model": "text_or_mapping",
    "notebook.critical_value": "scenario, parameter, anywhere=False, others=None",
    "notebook.plot.courses": "runs, states=None, *, limit=None, behind=None, linear_below=None, "
    "log_time=False, log_size=False",
    "notebook.plot.together": "run, axes=None, *, ylabel='', log_time=False, log_size=False",
    "notebook.Paper.confirm": "self, sentence, tests",
    "notebook.Paper.derivation": "self",
    "notebook.Paper.explore": "self, scenario=None, sliders=None",
    "notebook.Paper.figure": "self, name, figure, caption=None",
    "notebook.Paper.formula": "self, where, statement, printed, derived, *, corrected='', "
    f"note='', show=False, example=None, {WEIGHT}",
    "notebook.Paper.numbers": "self, where, printed, computed, *, corrected=None, correction='', "
    f"note='', {WEIGHT}",
    "notebook.Paper.printed": "self, key, derived=None, *, corrected=None, found='', note='', "
    "example=None",
    "notebook.Paper.quoted": "self, key",
    "notebook.Paper.sample": "self, formula, where=True",
    "notebook.Paper.show_warnings": "self",
    "notebook.Paper.statement": "self, where, statement, holds, found, *, corrected=False, "
    f"note='', {WEIGHT}",
    "notebook.Paper.unverifiable": f"self, where, statement, printed, missing, *, {WEIGHT}",
    "notebook.Paper.verdicts": "self, *kinds",
}
DERIVATION_SIGNATURES = {
    "equilibrium": "kind",
    "new_infections": "",
    "spectral_radius": "F=None, V=None",
    "show_stability": "kind, jacobian=None",
    "show_levers": "formulas=None",
    "runs": "",
}

# With R₀ = 2, the endemic point is S = 0.5 and I = 0.02.
SIR = """
equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
infected: [I]
values: {beta: 0.5, gamma: 0.24, mu: 0.01}
initial: endemic
t_end: 100
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    root = shutil.copytree(RELEASED, tmp_path / "released")
    monkeypatch.chdir(root)
    return root


def from_text(text):
    return hepnb.load_scenario(hepnb.read_model(text))


def from_file(name):
    return hepnb.load_scenario(hepnb.load_model(RELEASED / name))


def stored_json(name):
    return json.loads((RELEASED / name).read_bytes())


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_documented_function_takes_the_same_calls(name):
    assert_takes_the_same_calls(attrgetter(name)(hepnb), SIGNATURES[name])


def test_a_star_import_gives_the_released_names():
    for module, names in {
        hepnb: "InputError SimulationWarning SolveError check compare explore load_model "
        "load_scenario read_model simulate sweep",
        hepnb.notebook: "Paper badge critical_value factor hurwitz plot positive say "
        "stored_claims table vary_inputs",
        plot: "courses diagram levers panels threshold_map together uncertainty",
    }.items():
        assert set(names.split()) <= set(module.__all__)


def test_models_scenarios_and_runs_have_their_new_attributes():
    text = {"equations": {"y": "-k*y"}, "symbols": {"y": {"position": [1, 2]}}}
    model = hepnb.read_model(text)
    assert tuple(model.label("y").position) == (1, 2)
    empty = hepnb.load_scenario(model)
    assert (empty.missing, empty.initial, empty.t_end, empty.warnings) == (["k"], {}, None, [])
    assert from_text("{equations: {y: -k*y}, values: {k: 1, spare: 2}}").warnings

    plan = [{"at": "1/2", "values": {"k": "2*k"}}]
    decay = empty.replace({"k": "1/4"}, {"y": "8*k"}, "1", plan)
    run = hepnb.simulate(decay)
    assert run.final_values == {"k": 0.5} and len(run.t) == 501
    assert run["y"][-1] == approx(2 * np.exp(-3 / 8))
    header, *rows = run.as_csv().split()
    assert header == "t,y" and np.array_equal(np.loadtxt(rows, delimiter=",").T, [run.t, *run.y])
    assert hepnb.simulate(decay.replace(interventions=[])).final_values == {"k": 0.25}
    runs = hepnb.sweep(decay, {"k": [0.25, 0.5]})
    assert runs.scenario is decay
    assert runs.final["y"] == approx([2 * np.exp(-3 / 8), 4 * np.exp(-3 / 4)], rel=1e-5)


def test_check_returns_a_report():
    stages = []
    scenario = from_text(SIR + "printed: {r0: 2.00, r0_formula: beta/gamma}")
    report = hepnb.check(scenario, progress=stages.append)
    assert stages and all(isinstance(stage, str) for stage in stages)
    verdicts = {claim.id: claim.verdict for claim in report.claims}
    assert verdicts == {"r0": "reproduced", "r0_formula": "differs"}
    for claim in report.claims:
        assert all(hasattr(claim, key) for key in KEYS_WITH_CAUSE)
        assert bool(claim.cause) == (claim.verdict == "differs")
        assert claim.evidence in ("exact", "numeric")
    assert report.warnings == report.as_json()["warnings"] and report.corrections == {}
    assert report.elasticities["gamma"] == approx(-0.96)
    assert_has_the_json_keys(json.loads(json.dumps(report.as_json())))
    assert "differs" in str(report)


def test_a_report_without_values_or_infected_states_keeps_its_json():
    formula_only = SIR.partition("values")[0] + "printed: {r0_formula: beta/(gamma + mu)}"
    report = hepnb.check(from_text(formula_only)).as_json()
    assert report["r0"]["value"] is None and report["claims"][0]["verdict"] == "reproduced"
    report = hepnb.check(from_text("{equations: {y: 1 - k*y}, values: {k: 2}}")).as_json()
    assert report["r0"] is None
    assert [point["kind"] for point in report["equilibria"]] == ["unclassified"]


def test_a_misprint_that_several_results_show_is_corrected():
    """The results are those of beta = 0.537."""
    results = (
        "r0: 2.1480, endemic: {S: 0.46555, I: 0.021378}, eigenvalues: {disease_free: [0.2870]}"
    )
    report = hepnb.check(from_text(SIR.replace("0.5", "5.37") + f"printed: {{{results}}}"))
    assert report.corrections == approx({"beta": 0.537})
    assert {claim.verdict for claim in report.claims} == {"corrected"}

    in_a_case = f"printed: {{cases: {{second: {{values: {{beta: 5.37}}, {results}}}}}}}"
    (entry,) = hepnb.check(from_text(SIR + in_a_case)).as_json()["corrections"]
    assert (entry["parameter"], entry["case"]) == ("beta", "second")
    assert (float(entry["printed"]), entry["suggested"]) == approx((5.37, 0.537))


def test_compare_returns_the_outcomes_by_label():
    """At the endemic point there are 0.005 infections in each unit of time, all by contact."""
    base = from_text(SIR)
    stopped = base.replace(interventions=[{"at": 40, "values": {"beta": 0}}])
    outcomes = hepnb.compare({"as now": base, "stopped": stopped})
    assert list(outcomes) == ["as now", "stopped"] and len(outcomes) == 2
    assert dict(outcomes.items())["as now"]["infections"] == approx(0.5)
    outcome = outcomes["stopped"]
    assert (outcome["infections"], outcome["averted"]) == approx((0.2, 0.3))
    assert outcome["r0_before"] == approx(2) and outcome["peak"]["I"] == approx(0.02)
    assert outcome["final"]["I"] == approx(0.02 * np.exp(-15), rel=1e-4)
    assert outcomes["as now"]["r0"] == approx(2)
    assert isinstance(outcomes.figure(), Figure) and "stopped" in str(outcomes)


def test_explore_prints_its_first_answer_in_a_terminal(capsys):
    assert hepnb.explore(from_text(SIR), sliders=["gamma"]) is None
    assert "γ" in capsys.readouterr().out


def test_the_analyses_and_figures_take_their_new_arguments():
    scenario = from_text(SIR + "symbols: {beta: {range: [0.4, 1]}}")
    assert critical_value(scenario, "beta") is None
    assert critical_value(scenario, "beta", anywhere=True) == approx(0.25)
    assert critical_value(scenario, "gamma", others={"beta": 0.4}) == approx(0.39)
    run = hepnb.simulate(scenario)
    for figure in (
        plot.courses({"one": run}, ["I"], log_time=True, log_size=True),
        plot.together(run, ylabel="share", log_time=True, log_size=True),
    ):
        assert (figure.axes[0].get_xscale(), figure.axes[0].get_yscale()) == ("log", "log")

    text = "{equations: {y: a + 2*b + c}, values: {a: 1, b: 1, c: 0}, initial: {y: 0}, t_end: 1}"
    varied = vary_inputs(from_text(text), "y")
    assert (varied.state, varied.spread, varied.held) == ("y", 0.2, ("c",))
    assert len(varied.runs.final["y"]) == 256
    for indices in (varied.first_order, varied.total):
        assert indices == approx({"a": 0.2, "b": 0.8}, abs=0.02)
    for low, high in (varied.first_order_interval["b"], varied.total_interval["b"]):
        assert low < 0.8 < high


@pytest.mark.parametrize("name", ["closed.yaml", "closed.xml"])
def test_a_released_model_and_its_sbml_keep_their_meaning(name):
    scenario = from_file(name)
    assert scenario.values == {"beta": 0.5, "share": 0.8, "gamma": 0.1, "omega": 0.02, "first": 10}
    assert scenario.initial == approx({"S": 250, "I": 125, "R": 625})
    assert scenario.replace({"beta": 1}).initial["S"] == approx(125)
    assert tuple(scenario.model.label("I").position) == (1, 0)
    run = hepnb.simulate(scenario)
    assert run.t[-1] == 60 and run.y[:, -1] == approx([431.25616, 17.808684, 550.93516])
    claims = hepnb.check(scenario).claims
    assert [claim.verdict for claim in claims] == ["reproduced"] * 6
    assert "4.00" in [claim.printed for claim in claims]


def test_switches_and_pasted_latex_keep_their_meaning():
    assert hepnb.simulate(from_file("switches.yaml"))["x"][-1] == approx(6 + 6 + 9.5 + 0 + 25)
    report = hepnb.check(from_file("pasted.yaml"))
    assert report.as_json()["r0"]["value"] == approx(0.3 / (1 / 7 + 0.01))
    assert [claim.verdict for claim in report.claims] == ["reproduced"]


def test_a_scenario_that_the_explorer_saved_replays():
    """The numbers are the last row of the CSV that the explorer exported with it."""
    model = hepnb.load_model(RELEASED / "notebooks/models/by_algebra.yaml")
    run = hepnb.simulate(
        hepnb.load_scenario(model, RELEASED / "parameters/by_algebra/my_scenario.yaml")
    )
    assert run["S"][0] == approx(1000 / SEIR_R0) and run.final_values["gamma"] == 0.2
    assert (run.t[-1], run["S"][-1], run["R"][-1]) == approx((1000, 198.38824, 801.61176))


def test_every_key_of_a_transcript_is_read(project):
    paper = Paper("by_algebra")
    beta, sigma, gamma, mu = paper.model.symbols("beta sigma gamma mu")
    R0 = beta * sigma / ((sigma + mu) * (gamma + mu))
    paper.printed("eq. (4)", R0, note="A note.", example=paper.scenario())
    paper.printed("matrix", sp.Matrix([[sigma + mu, 0], [-sigma, gamma + mu]]))
    paper.printed("S star", 1 / R0)
    paper.printed("Table 2", [10, 5], corrected=[10, 4])
    paper.printed("Table 3")
    paper.printed("Theorem 1", paper.identical(gamma / (gamma + mu), 1))
    paper.printed("Table 4")
    paper.figure("figure-1", plot.panels()[0])
    assert [(claim.where, claim.verdict) for claim in paper.claims] == [
        ("eq. (4)", "reproduced"),
        ("§3.1", "reproduced"),
        ("§3.2", "corrected"),
        ("Table 2", "reproduced"),
        ("Table 2", "corrected"),
        ("Table 3", "reproduced"),
        ("Theorem 1", "differs"),
        ("Table 4", "unverifiable"),
    ]
    assert paper.claims[2].cause == "a bracket is missing"
    assert paper.claims[6].id == "first-theorem"
    assert paper.identical(paper.quoted("eq. (4)"), R0)
    assert paper.quoted("Table 2") == {r"$1/\gamma$": "10.0", r"$1/\sigma$": "4.0"}
    assert paper.quoted("Table 4") == "a table that our copy lacks"


def test_a_paper_confirms_samples_and_derives(project):
    paper = Paper("by_algebra")
    beta, gamma, mu = paper.model.symbols("beta gamma mu")
    paper.confirm("Death shortens the illness.", [positive(1 / gamma - 1 / (gamma + mu)), True])
    with pytest.raises(AssertionError):
        paper.confirm("It lengthens it.", [True, positive(1 / (gamma + mu) - 1 / gamma)])
    with pytest.raises(hepnb.SolveError):
        positive(gamma - mu)
    assert not paper.claims
    assert paper.sample(gamma - mu, where=mu < gamma).min() > 0 > paper.sample(gamma - mu).min()

    table = paper.scenario(values={"beta": "0.735"})
    found = paper.find_misprint(table, ["7.530000", "3.765000"], [beta / gamma, 5 * beta])
    assert found.corrections == approx({"beta": 0.753}) and found.reason and not found.is_rounding

    steps = paper.derivation()
    for name, arguments in DERIVATION_SIGNATURES.items():
        assert_takes_the_same_calls(getattr(steps, name), arguments)
    assert steps.scenario.values["beta"] == 0.5 and list(map(str, steps.infected)) == ["E", "I"]
    assert steps.cases["table-2"].values["beta"] == 0.05
    assert steps.new_infections().shape == (2, 1) and steps.runs()["table-2"].t[-1] == 300


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:S goes negative")
@pytest.mark.parametrize("name", ["asriyah2024", "muniroh2022"])
def test_a_released_paper_runs_and_its_claims_keep_their_ids(project, name, monkeypatch):
    monkeypatch.chdir(project / "notebooks")
    if name == "muniroh2022":  # its many figures are slow to render, and Asriyah's are rendered
        monkeypatch.setattr(Paper, "figure", lambda *arguments: None)
    names = runpy.run_path(f"{name}.py")
    assert set(stored_json("claim_ids.json")[name]) <= {claim.id for claim in names["paper"].claims}
    assert names["run"].t[-1] > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "r0", "count"),
    [("by_algebra", SEIR_R0, 14), ("by_numbers", 3 / 1.1 / 1.01**11, 2)],
)
def test_a_worked_notebook_runs(project, name, r0, count, monkeypatch):
    monkeypatch.chdir(project / "notebooks")
    names = runpy.run_path(f"{name}.py")
    paper = names["paper"]
    assert [claim.verdict for claim in paper.claims] == ["reproduced"] * count
    assert float(paper.value(sp.sympify(names["R0"]), paper.scenario())) == approx(r0)
    assert set(names["E0"]) == set(names["E1"]) == set(paper.model.states)


@pytest.mark.slow
def test_check_keeps_its_ids_and_numbers_and_takes_a_model_by_name(project):
    result = command("check", "by_algebra", "--json", cwd=project)
    assert result.returncode == 0, result.stderr
    report, released = json.loads(result.stdout), stored_json("check.json")
    assert_has_the_json_keys(report)
    assert report["elasticities"] == approx(released["elasticities"])
    assert report["r0"]["new_infections"].keys() >= {"E"}
    for point, old in zip(report["equilibria"], released["equilibria"], strict=True):
        assert point["state"] == approx(old["state"]) and point["stable"] == old["stable"]
    claims = {claim["id"]: claim for claim in report["claims"]}
    for old in released["claims"]:
        assert claims[old["id"]].keys() >= old.keys()
        assert claims[old["id"]]["printed"] == old["printed"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "new mine --from closed.xml --infected I",
        "run by_algebra --scenario my_scenario --set beta=0.3 --timeout 300",
    ],
)
def test_a_command_knows_its_flags(project, line):
    """An unknown flag is refused before the help is shown."""
    assert command(*line.split(), "--help", cwd=project).returncode == 0


@pytest.mark.slow
def test_a_stored_notebook_is_updated_whole(project):
    for name in ("asriyah2024", "muniroh2022", "by_numbers"):
        (project / f"notebooks/{name}.py").unlink()
    stored = project / "notebooks/by_algebra.ipynb"
    sources = [cell.source for cell in nbformat.read(stored, 4).cells]
    released = stored_claims("by_algebra")
    assert len(released) == 14
    for claim in released:
        assert claim.keys() >= KEYS_WITH_CAUSE | {"detail", "decisive", "conclusion"}

    result = command("reproduce", "--update", "--timeout", "300", cwd=project)
    assert result.returncode == 0, result.stderr
    assert [cell.source for cell in nbformat.read(stored, 4).cells] == sources
    updated = {claim["id"]: claim["verdict"] for claim in stored_claims("by_algebra")}
    assert updated.items() >= {claim["id"]: claim["verdict"] for claim in released}.items()


@pytest.mark.slow
def test_the_released_tutorial_runs(project, monkeypatch):
    """Its cells assert a misprint that is found, and one verdict of each kind."""
    monkeypatch.chdir(project / "notebooks")
    assert runpy.run_path("your_model.py")["paper"].claims

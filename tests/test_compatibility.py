"""What commit 4ed4c0b documented or stored keeps working. Add to this file; never loosen it."""

import inspect
import json
import re
import runpy
import shutil
from operator import attrgetter

import numpy as np
import pytest
import sympy as sp
from conftest import ROOT, command

import hepnb
import hepnb.notebook

RELEASED = ROOT / "tests" / "released"
CLAIM_KEYS = {"id", "where", "statement", "printed", "computed", "verdict", "evidence", "note"}
SEIR_R0 = 0.5 * 0.2 / ((0.2 + 4e-5) * (0.1 + 4e-5))

SIGNATURES = {
    "load_model": "path",
    "load_scenario": "model, path=None",
    "simulate": "scenario, times=None, *, rk4_step=None",
    "sweep": "scenario, changes, times=None, *, summary=False, progress=None",
    "notebook.Paper": "name, variant=''",
    "notebook.badge": "verdict",
    "notebook.critical_value": "scenario, parameter",
    "notebook.factor": "formula",
    "notebook.hurwitz": "coefficients",
    "notebook.positive": "*formulas",
    "notebook.say": "markdown, attached=None",
    "notebook.stored_claims": "name",
    "notebook.table": "header, rows",
    "notebook.vary_inputs": "scenario, state, spread=0.2, samples=256",
    "notebook.plot.courses": "runs, states=None, *, limit=None, behind=None, linear_below=None",
    "notebook.plot.diagram": "scenario, axes=None",
    "notebook.plot.levers": "scenario, axes=None, most=10",
    "notebook.plot.panels": "rows=1, columns=1, height=3.2, **options",
    "notebook.plot.threshold_map": "scenario, x, y",
    "notebook.plot.together": "run, axes=None",
    "notebook.plot.uncertainty": "varied, logarithmic=False",
    "notebook.Paper.check": "self, scenario=None",
    "notebook.Paper.ends_at": "self, where, statement, runs, point",
    "notebook.Paper.explore": "self",
    "notebook.Paper.figure": "self, name, figure, caption",
    "notebook.Paper.find_misprint": "self, scenario, printed, formulas",
    "notebook.Paper.formula": "self, where, statement, printed, derived, *, corrected='', "
    "note='', decisive=False, show=False, example=None",
    "notebook.Paper.identical": "self, one, other=0",
    "notebook.Paper.let": "self, name, meaning=None, *, tex='', state=False",
    "notebook.Paper.numbers": "self, where, printed, computed, *, corrected=None, correction='', "
    "note='', decisive=False",
    "notebook.Paper.read": "self, printed",
    "notebook.Paper.scenario": "self, name=None, values=None, initial=None, t_end=None, "
    "interventions=None",
    "notebook.Paper.scoreboard": "self",
    "notebook.Paper.show": "self, equations=None, /, **named",
    "notebook.Paper.show_symbols": "self, scenarios",
    "notebook.Paper.show_system": "self, rates",
    "notebook.Paper.spell_out": "self, formula",
    "notebook.Paper.statement": "self, where, statement, holds, found, *, corrected=False, "
    "note='', decisive=False",
    "notebook.Paper.tex": "self, formula",
    "notebook.Paper.unverifiable": "self, where, statement, printed, missing",
    "notebook.Paper.value": "self, formula, scenario",
    "notebook.Paper.your_scenario": "self, scenario, values, initial, t_end, interventions",
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    root = shutil.copytree(RELEASED, tmp_path / "released")
    monkeypatch.chdir(root)
    return root


def assert_takes_the_same_calls(function, released_arguments):
    """Each released argument keeps its name, place and being optional; any new one is optional."""
    released = inspect.signature(eval(f"lambda {released_arguments}: None")).parameters
    present = inspect.signature(function).parameters
    for place, old in enumerate(released.values()):
        if old.kind in (old.VAR_POSITIONAL, old.VAR_KEYWORD):
            assert old.kind in [new.kind for new in present.values()]
            continue
        new = present[old.name]
        if old.kind == old.KEYWORD_ONLY:
            assert new.kind != new.POSITIONAL_ONLY
        else:
            assert new.kind == old.kind and list(present).index(old.name) == place
        if old.default is not old.empty:
            assert new.default is not new.empty
    for new in present.values():
        if new.name not in released and new.kind not in (new.VAR_POSITIONAL, new.VAR_KEYWORD):
            assert new.default is not new.empty, new.name


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_documented_function_takes_the_same_calls(name):
    assert_takes_the_same_calls(attrgetter(name)(hepnb), SIGNATURES[name])


def test_a_model_has_its_documented_attributes():
    model = hepnb.load_model(str(RELEASED / "seir.yaml"))
    S, E, I, R, N, g, beta, gamma, mu = model.symbols(names="S E I R N g beta gamma mu")
    assert (model.name, model.path.name) == ("SEIR with births", "seir.yaml")
    assert list(model.states) == [S, E, I, R] and list(model.infected) == [E, I]
    assert set(map(str, model.parameters)) == {"beta", "sigma", "gamma", "mu"}
    assert model.definitions == {N: S + E + I + R, g: gamma + mu}
    assert g in model.equations[I].free_symbols
    assert sp.expand(model.rates[I] - model.equations[I].subs(g, gamma + mu)) == 0
    assert sp.cancel(model.spell_out(formula=model.new_infections[E]) * (S + E + I + R)) == (
        beta * S * I
    )
    assert model.abbreviate(formula=beta / (gamma + mu)) == beta / g
    label = model.label(symbol=beta)
    assert (label.meaning, label.unit, label.range) == ("transmission rate", "1/day", (0, 1))


def test_a_scenario_has_its_documented_attributes():
    model = hepnb.load_model(RELEASED / "seir.yaml")
    base = hepnb.load_scenario(model)
    beta, sigma = model.symbols("beta sigma")
    assert base.name == "seir" and base.model is model and base.t_end == 300
    assert base.values == {"beta": 0.5, "sigma": 0.2, "gamma": 0.1, "mu": 4e-5}
    assert base.initial == {"S": 990, "E": 0, "I": 10, "R": 0}
    assert base.exact[sigma] == sp.Rational(1, 5)
    assert base.at(formula=beta * sigma) == sp.Rational(1, 10)

    assert_takes_the_same_calls(
        base.replace, "values=None, initial=None, t_end=None, interventions=None"
    )
    changed = base.replace({"beta": 0.3}, {"I": 1}, 50, [{"at": 0.5, "values": {"beta": 0}}])
    assert (changed.values["beta"], changed.initial["I"], changed.t_end) == (0.3, 1, 50)
    assert hepnb.simulate(changed)["S"][-1] > 989 and base.values["beta"] == 0.5


def test_runs_and_sweeps_have_their_documented_attributes(load):
    decay = load("equations: {x: -k*x}\nvalues: {k: 0.5}\ninitial: {x: 2}\nt_end: 4")
    times = np.linspace(0, 4, 9)
    for run in (hepnb.simulate(decay, times), hepnb.simulate(decay, times, rk4_step=0.01)):
        assert run["x"] == pytest.approx(2 * np.exp(-0.5 * times))
        assert run.y.shape == (1, 9) and list(run.t) == list(times)
        assert run.scenario is decay and not run.warnings
    assert hepnb.simulate(decay).t[-1] == 4

    changes = {"k": [0.5, 1], "x": [2, 3]}
    runs = hepnb.sweep(decay, changes, times, progress=False)
    assert list(runs.t) == list(times)
    assert runs["x"][1] == pytest.approx(3 * np.exp(-times))
    for result in (runs, hepnb.sweep(decay, changes, times, summary=True)):
        assert result.peak["x"] == pytest.approx([2, 3])
        assert result.final["x"] == pytest.approx([2 * np.exp(-2), 3 * np.exp(-4)])
        assert not np.any(result.failed) and not result.errors


def test_failures_keep_their_classes(load):
    with pytest.raises(hepnb.InputError):
        load("equations: {x: 2 +}")
    growth = load("equations: {x: k*x^2}\nvalues: {k: 1}\ninitial: {x: 1}\nt_end: 2")
    with pytest.raises(hepnb.SolveError):
        hepnb.simulate(growth)
    with pytest.warns(hepnb.SimulationWarning):
        runs = hepnb.sweep(growth, {"k": [-1, 1]})
    assert list(runs.failed) == [False, True] and list(runs.errors) == [1]
    assert np.isnan(runs.final["x"][1])
    with pytest.warns(hepnb.SimulationWarning):
        run = hepnb.simulate(load("equations: {x: -k}\nvalues: {k: 1}\ninitial: {x: 1}\nt_end: 2"))
    assert run["x"][-1] == pytest.approx(-1) and run.warnings


def test_every_released_model_and_scenario_opens_and_runs():
    models = RELEASED / "notebooks" / "models"
    assert hepnb.load_model(models / "variants/ristiawan2023_counts.yaml").rates  # has no values
    with_values = [RELEASED / "seir.xml", models / "variants/side2015_mass_action.yaml"]
    for path in (*models.glob("*.yaml"), *with_values):
        assert np.isfinite(hepnb.simulate(hepnb.load_scenario(hepnb.load_model(path))).y).all()
    files = sorted(RELEASED.glob("parameters/*/*.yaml"))
    assert len(files) == 16
    for path in files:
        scenario = hepnb.load_scenario(hepnb.load_model(models / f"{path.parent.name}.yaml"), path)
        assert scenario.name == path.stem
        assert np.isfinite(hepnb.simulate(scenario).y).all()
    model = hepnb.load_model(models / "muniroh2022.yaml")
    campaign = hepnb.load_scenario(model, RELEASED / "campaign.yaml")
    assert campaign.values["beta"] == 0.2 and hepnb.simulate(campaign).t[-1] == 200


def test_the_documented_notebook_example_and_stored_claims(project):
    paper = hepnb.notebook.Paper("asriyah2024")
    beta, m = paper.model.symbols("beta m")
    paper.formula("§4.2", "$S_2$", "(-ay + mu + omega + sigma)/beta", m / beta)
    paper.statement("§4.2", "$S_2$ is positive", hepnb.notebook.positive(m / beta), "A ratio.")
    assert [claim.verdict for claim in paper.claims] == ["reproduced", "reproduced"]
    assert all(hasattr(paper.claims[0], key) for key in CLAIM_KEYS)
    stored = hepnb.notebook.stored_claims("asriyah2024")
    assert stored and all(claim.keys() >= CLAIM_KEYS for claim in stored)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["asriyah2024", "ristiawan2023", "your_model"])
def test_a_released_notebook_runs_and_its_claims_keep_their_ids(project, name, monkeypatch):
    """Between them, these call every name that the release documented for notebooks."""
    monkeypatch.chdir(project / "notebooks")
    names = runpy.run_path(f"{name}.py")
    assert names["paper"].claims and names["run"].t[-1] > 0
    if name == "asriyah2024":
        released_ids = {claim["id"] for claim in hepnb.notebook.stored_claims(name)}
        assert released_ids <= {claim.id for claim in names["paper"].claims}


def assert_has_the_json_keys(report):
    assert report.keys() >= {
        "r0",
        "equilibria",
        "elasticities",
        "warnings",
        "claims",
        "corrections",
    }
    assert report["r0"].keys() >= {"value", "formula", "new_infections"}
    assert [point["kind"] for point in report["equilibria"]] == ["disease_free", "endemic"]
    for point in report["equilibria"]:
        assert point.keys() >= {"kind", "state", "eigenvalues", "stable"}
        assert {len(eigenvalue) for eigenvalue in point["eigenvalues"]} == {2}
    assert all(claim.keys() >= CLAIM_KEYS for claim in report["claims"])


@pytest.mark.slow
def test_check_keeps_its_json_and_exit_codes(project):
    result = command("check", "seir.yaml", "--json", cwd=project)
    report = json.loads(result.stdout)
    assert result.returncode == 0
    assert_has_the_json_keys(report)
    assert report["r0"]["value"] == pytest.approx(SEIR_R0)
    assert report["elasticities"]["beta"] == pytest.approx(1)
    assert {claim["id"] for claim in report["claims"]} == {
        "r0",
        "r0_formula",
        "disease_free.S",
        "endemic.S",
        "endemic.I",
    }

    result = command("check", "notebooks/models/your_model.yaml", "--json", cwd=project)
    (correction,) = json.loads(result.stdout)["corrections"]
    assert result.returncode == 1 and correction["parameter"] == "gamma"
    assert correction.keys() >= {"parameter", "printed", "suggested"}

    assert command("check", "seir.yaml", "--set", "nothing=1", cwd=project).returncode == 2


@pytest.mark.slow
def test_convert_and_check_keep_their_flags(project):
    model = "notebooks/models/asriyah2024.yaml"
    convert = ["convert", model, "out.xml", "--scenario", "disease_free"]
    assert command(*convert, cwd=project).returncode == 0
    assert command(*convert, cwd=project).returncode == 2  # it overwrites nothing
    reports = []
    for source in (["out.xml"], [model, "--scenario", "parameters/asriyah2024/disease_free.yaml"]):
        flags = ["--infected", "I", "--set", "beta=0.1", "--json"]
        reports.append(json.loads(command("check", *source, *flags, cwd=project).stdout))
    assert reports[0]["r0"]["value"] == pytest.approx(reports[1]["r0"]["value"])


@pytest.mark.slow
def test_init_new_run_and_reproduce_keep_their_flags_and_files(tmp_path):
    assert command("init", "copy", cwd=tmp_path).returncode == 0
    assert (tmp_path / "copy/notebooks/muniroh2022.ipynb").exists()
    root = tmp_path / "empty"
    (root / "notebooks" / "models").mkdir(parents=True)
    for line in (
        "new mine",
        "reproduce --update mine",
        "reproduce mine",
        "run mine --scenario baseline --set t_end=50",
    ):
        result = command(*line.split(), cwd=root)
        assert result.returncode == 0, result.stderr

    build = root / "build"
    assert (build / "site/index.html").exists()
    assert {path.suffix for path in (build / "mine/figures").iterdir()} >= {".png", ".pdf"}
    assert json.loads((build / "manifest.json").read_bytes()).keys() >= {
        "versions",
        "inputs",
        "results",
    }
    claims = json.loads((build / "mine/claims.json").read_bytes())
    assert claims and all(claim.keys() >= CLAIM_KEYS for claim in claims)
    for folder in (build / "mine/runs/baseline", build / "mine/runs/baseline-t_end=50"):
        assert (folder / "notebook.ipynb").exists() and list((folder / "figures").iterdir())
        assert re.match(r"t,\w", (folder / "trajectory.csv").read_text(encoding="utf-8-sig"))
        assert_has_the_json_keys(json.loads((folder / "results.json").read_bytes()))

    # Commit c32b2ff documented these too.
    assert all("cause" in claim for claim in claims)
    assert (build / "site/python-api.html").exists()
    manifest = json.loads((build / "manifest.json").read_bytes())
    assert manifest["versions"].keys() >= {"python", "hepnb", "numpy", "scipy", "sympy"}
    assert "notebooks/models/mine.yaml" in manifest["inputs"]
    assert "build/mine/claims.json" in manifest["results"]

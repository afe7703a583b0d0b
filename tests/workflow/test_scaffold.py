"""`hepnb new`: the worked notebook runs, and judges rightly, on models of every kind."""

import html
import re
import runpy

import pytest
import sympy as sp
from conftest import ROOT, SIR, command, edit

from hepnb import InputError
from hepnb.notebook.project import Project, RunError
from hepnb.workflow import cli, scaffold
from hepnb.workflow.scenario_plan import plan_all

CHAIN = (
    "equations:\n  S: 1 - b*S*I13 - m*S\n  I1: b*S*I13 - (g + m)*I1\n"
    + "".join(f"  I{k}: g*I{k - 1} - (g + m)*I{k}\n" for k in range(2, 14))
    + f"infected: [{', '.join(f'I{k}' for k in range(1, 14))}]\n"
    + f"values: {{b: 0.1, g: 1, m: 0.01}}\nprinted: {{r0: {10 / 1.01**13:.4f}}}"
)
# For each kind: the file, words that the notebook must show, and its verdicts.
KINDS = {
    "no closed form": (
        SIR.replace("S*I", "S*I*exp(-I/50)") + "printed: {r0: 2.00, stable: {endemic: no}}",
        "continue with numbers",
        ["reproduced", "differs"],
    ),
    "seasonal": (
        SIR.replace("beta*", "beta*(1 + cos(t)/2)*") + "printed: {r0: 2.00}",
        "contain t",
        ["unverifiable"],
    ),
    "nothing marked infected": (SIR.replace("infected: [I]\n", ""), "marked as infected", []),
    "below the threshold": (SIR.replace("0.0003", "0.0001"), "this point exists", []),
    "no start and no horizon": (SIR.partition("initial")[0], "we assume a few cases", []),
    "closed": (
        "equations: {S: -b*S*I, I: b*S*I - g*I, R: g*I}\ninfected: [I]\n"
        "values: {b: 0.5, g: 0.25}\ninitial: {S: 0.99, I: 0.01, R: 0}\nt_end: 80",
        "no endemic point",
        [],
    ),
    "shares alone": (
        "equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - g*y}\ninfected: [x, y]\n"
        "printed:\n  r0_formula: a*c/(r*g)\n  cases:\n"
        "    wet: {values: {a: 1, c: 1, r: 0.1, g: 0.1}, r0: 100.0}",
        "convention",
        ["reproduced", "reproduced"],
    ),
    "fourteen states": (CHAIN, "R_0 &= 8.786", ["reproduced"]),
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "project" / "notebooks" / "models").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setenv("HEPNB_BATCH", "1")
    return Project(tmp_path / "project")


def run(project, name="mine"):
    return runpy.run_path(str(project.source(name)))


def test_the_example_derives_the_r0_of_sir_and_reproduces_each_kind_of_result(project, capsys):
    scaffold.new(project, "mine")
    names = run(project)
    paper, shown = names["paper"], capsys.readouterr().out
    assert shown.index("**unstable**") < shown.index("**locally stable**")
    assert paper.identical(names["R0"], paper.read("beta*Lambda/(mu*(gamma + mu))"))
    assert len(paper.claims) == 15 and {claim.verdict for claim in paper.claims} == {"reproduced"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_a_step_that_cannot_be_taken_says_so_and_the_rest_go_on(project, write, capsys, kind):
    text, words, verdicts = KINDS[kind]
    scaffold.new(project, "mine", write(text))
    claims = run(project)["paper"].claims
    assert words in capsys.readouterr().out
    assert [claim.verdict for claim in claims] == verdicts


@pytest.mark.slow
def test_long_formulas_get_short_names_and_r0_is_still_right(project, write, capsys):
    stages = "".join(
        f"  I{k}: g{k - 1}*I{k - 1} - (g{k} + d + r + u + w + m)*I{k}\n" for k in (2, 3)
    )
    text = (
        "equations:\n  S: L - b*S*I3 - (v + m)*S + w*W\n  W: v*S - (w + m)*W\n"
        f"  I1: b*S*I3 - (g1 + d + r + u + w + m)*I1\n{stages}infected: [I1, I2, I3]\n"
        "values: {L: 1, b: 2, v: 0.2, w: 0.1, m: 0.1, "
        "g1: 1, g2: 1, g3: 1, d: 0.1, r: 0.1, u: 0.6}"
    )
    scaffold.new(project, "mine", write(text))
    names, shown = run(project), capsys.readouterr().out
    assert re.search(r"R_0 &= .*S\^\{0\}.*k_\{1\} k_\{2\} k_\{3\}", shown)
    assert names["steps"].scenario.at(names["R0"]) == sp.Rational(2 * 5, 2**3)  # b S⁰ / k³


def test_a_numerical_jacobian_keeps_its_small_entries(project, write, capsys):
    scaffold.new(project, "mine", write(SIR.replace("S*I", "S*I*exp(-I/50)")))
    steps = run(project)["steps"]
    steps.show_stability("endemic", sp.Matrix([[sp.Float(1), sp.Symbol("mu") / 1000 + 6e-5]]))
    assert r"7.0 \\cdot 10^{-5}" in capsys.readouterr().out


NO_TABLE = """\
equations: {S: A - b*S*I - m*S, I: b*S*I - k*I}
definitions: {k: g + m}
infected: [I]
printed:
  r0_formula: b*A/(m*k)
  stable: {disease_free: stabil asimtotik}
"""
CASES = """\
equations: {S: m - b*S*I - m*S, I: b*S*I - (g + m)*I}
infected: [I]
values: {m: \\frac{1}{100}, b: 0.5, g: 0.24}
initial: {S: 0.99, I: 0.01}
t_end: 300
printed:
  endemic: {S: 0.5}
  cases:
    a (__b__): {values: {b: 1}, endemic: {S: 0.35}}
    again: {endemic: {I: 0.02}}
    own start: {initial: {S: 0.5, I: 0.5}}
"""


@pytest.fixture
def outputs(monkeypatch):
    """The Markdown of each output, and the word FIGURE for each figure."""
    shown = []

    def display(forms, **options):
        shown.append(forms.get("text/markdown", "FIGURE"))

    monkeypatch.setattr("IPython.display.display", display)
    monkeypatch.setattr("hepnb.views.notebook_output.display", display)
    return shown


@pytest.mark.parametrize(
    ("table", "needed"),
    [("", "$A$, $b$, $m$ and $g$,"), ("values: {m: 1/50, g: 1/4}", "$A$ and $b$,")],
)
@pytest.mark.parametrize("incidence", ["b*S*I", "b*S*I*exp(-I)"])
def test_a_paper_without_a_table_gets_formulas_and_no_seeded_number(
    project, write, outputs, table, needed, incidence
):
    scaffold.new(project, "mine", write(NO_TABLE.replace("b*S*I", incidence) + table))
    names, text = run(project), "\n".join(outputs)
    assert [claim.verdict for claim in names["paper"].claims] == ["reproduced", "unverifiable"]
    assert r"R_0 &= \frac{A b}{m k}" in text and "J(E_0)" in text
    assert (r"\frac{m \left(R_{0} -1\right)}{b}" in text) == ("exp" not in incidence)
    assert not re.search(r"\d\.\d", text) and outputs.count("FIGURE") == 1  # the diagram
    for part in ("The explorer", "A simulation", "Your scenario"):
        assert f"{part} needs values for {needed}" in text
    assert names["steps"].scenario.missing and names["run"] is None


def test_the_same_notebook_shows_numbers_once_values_are_added(project, write, outputs):
    scaffold.new(project, "mine", write(NO_TABLE))
    assert plan_all(project, "mine") == {}
    edit(project.model("mine"), "printed:", "values: {A: 1, b: 0.001, m: 0.01, g: 0.19}\nprinted:")
    names = run(project)
    assert [claim.verdict for claim in names["paper"].claims] == ["reproduced"] * 2
    assert names["run"]["S"][-1] == pytest.approx(100, rel=0.01)
    assert "needs values" not in "".join(outputs) and list(plan_all(project, "mine")) == [
        "baseline"
    ]


def test_the_parameters_cell_can_supply_the_values(project, write, outputs):
    scaffold.new(project, "mine", write(NO_TABLE + "values: {m: 0.01, g: 0.19}"))
    edit(project.source("mine"), "values = {}", "values = {'A': 1, 'b': 0.004}")
    assert run(project)["run"].scenario.values["b"] == 0.004
    assert "| $R_0$ | 2 |" in "".join(outputs)


@pytest.mark.slow
def test_a_paper_without_a_table_gets_its_page(project, write):
    model = write(NO_TABLE + "values: {m: 0.01}")
    for line in (["new", "mine", "--from", model], ["reproduce", "mine"]):
        result = command(*line, cwd=project.root)
        assert result.returncode == 0, result.stderr
    assert "needs values" in (project.build / "site/mine.html").read_text(encoding="utf-8")
    result = command("run", "mine", cwd=project.root)
    assert result.returncode == 2 and "'A', 'b', 'g' have no values" in result.stderr


def test_each_printed_point_has_a_jacobian_and_each_run_one_figure(project, write, outputs):
    scaffold.new(project, "mine", write(CASES))
    run(project)
    text = html.unescape("\n".join(outputs))
    assert text.count("J(E_1)") == 2 and text.count("J(E_0)") == 1
    assert r"-0.04 & -0.25 \\ 0.03 & 0" in text  # at S = 1/4 and I = 0.03
    assert [html.unescape(output) for output in outputs if "A simulation with" in output] == [
        "*A simulation with the values of the main table and 'again', "
        "from the initial state that is given with them.*",
        "*A simulation with the values of 'a (__b__)', from the initial state of the main table.*",
        "*A simulation with the values of 'own start', "
        "from the initial state that is given with them.*",
    ]
    assert outputs.count("FIGURE") == 5 and "pale" not in text  # with the explorer and the diagram
    assert r"$\frac{1}{100}$" in text
    assert "__b__" not in "".join(outputs) and text.count("(__b__)") == text.count("a (__b__)")


def test_a_changed_scenario_is_drawn_before_the_unchanged_one(project, write, outputs):
    scaffold.new(project, "mine", write(CASES))
    edit(project.source("mine"), "values = {}", "values = {'b': 0.75}")
    run(project)
    assert "The pale curves" in "".join(outputs) and "| $R_0$ | 2 | 3 |" in "".join(outputs)


def test_the_steps_follow_a_printed_boundary_point(project, write, outputs):
    text = """
        equations:
          S: r*S*(1 - S/K) - b*S*I - a*S*Y
          I: b*S*I - c*I
          Y: a*S*Y - d*Y
        infected: [I]
        values: {r: 1, K: 100, b: 0.03, a: 0.02, c: 0.25, d: 1}
        printed:
          disease_free: [K, 0, 0]
          cases: {with predators: {disease_free: [50, 0, 25]}}
    """
    scaffold.new(project, "mine", write(text))
    names, shown = run(project), "\n".join(outputs)
    assert names["R0"] == names["paper"].read("b*K/c")
    assert shown.count("J(E_0)") == 2 and "The eigenvalues are 2.75, 1, -1." in shown
    assert "The eigenvalues are 1.25, -0.25 ± 0.661438i." in shown
    assert "from an initial state that we assumed" in shown


def test_a_notebook_that_fails_its_first_run_leaves_nothing(project, monkeypatch):
    def fail(*arguments):
        raise RunError("mine, cell 3: the cell raised an error.\nCorrect the cell.")

    monkeypatch.setattr("hepnb.workflow.reproduce.update", fail)
    with pytest.raises(RunError, match="an error.\nThe notebook did not run"):
        cli.new("mine")
    assert not [path for path in project.root.rglob("*") if path.is_file() or path.name == "mine"]


def test_the_file_is_copied_as_it_is_and_its_name_stays_text(project, write):
    text = "# my comment\nname: '<b>x</b> $y$ [z](u)'\n" + SIR
    scaffold.new(project, "mine", write(text.encode("utf-16")))
    assert project.model("mine").read_text(encoding="utf-8") == text
    assert "<b>" not in project.source("mine").read_text(encoding="utf-8")


def test_a_model_brings_the_scenarios_that_it_names(project):
    scaffold.new(project, "mine", ROOT / "notebooks" / "models" / "asriyah2024.yaml")
    assert {"baseline", "endemic", "disease_free"} <= set(project.scenarios("mine"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [(SIR + "printed: {r1: 2}", "line 13"), (SIR.replace("0.0003", "x"), "not a number")],
)
def test_bad_input_writes_nothing(project, write, text, cause):
    with pytest.raises(InputError, match=cause):
        scaffold.new(project, "mine", write(text))
    assert not [path for path in project.root.rglob("*") if path.is_file()]


@pytest.mark.slow
def test_from_sbml_to_a_checked_notebook(project, write):
    model = write(SIR.replace("infected: [I]\n", "") + "printed: {r0: 2.00}")
    assert command("convert", model, "sir.xml", cwd=project.root).returncode == 0
    result = command("new", "mine", "--from", "sir.xml", "--infected", "I", cwd=project.root)
    assert result.returncode == 0, result.stderr
    assert "✓&nbsp;reproduced" in project.stored("mine").read_text(encoding="utf-8")

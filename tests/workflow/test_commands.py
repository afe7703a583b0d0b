"""`reproduce`, `run`, `check`, `init` and stock papermill, on a paper in an awkward place."""

import hashlib
import json
import os
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT, SIR, command, edit
from projects import edit_both, snapshot, write_paper

from hepnb.notebook.project import Project

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

CAMPAIGN = """\
initial: endemic
interventions:
  - {at: 10, values: {gamma: 2*gamma}}
  - {at: 20, every: 30, states: {S: 0.5*S, R: R + 0.5*S}}
"""
ENDEMIC_S = (0.14 + 0.01) / 0.0003


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A paper, stored and reproduced under a foreign python3 kernel that cannot start."""
    root = tmp_path_factory.mktemp("base") / "mes données {1}"
    write_paper(root)
    (root / "parameters/mine/campaign.yaml").write_text(CAMPAIGN)
    (root / "notebooks/models/variants").mkdir()
    (root / "notebooks/models/variants/mine_other.yaml").write_text(SIR.replace("gamma", "nu"))
    (root / "parameters/mine_other").mkdir()
    (root / "parameters/mine_other/saved.yaml").write_text("values: {nu: 0.29}")
    kernel = root.parent / "foreign" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(
        '{"argv": ["false"], "display_name": "x", "language": "python"}'
    )
    env = os.environ | {"JUPYTER_PATH": str(root.parent / "foreign"), "PYTEST_ADDOPTS": "-n 2"}
    for arguments in (["reproduce", "--update"], ["reproduce"]):
        result = command(*arguments, cwd=root, env=env)
        assert result.returncode == 0, result.stderr
    return root


@pytest.fixture
def project(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


def trajectory(folder):
    """The rows of a run's CSV, as lists of t, S, I and R."""
    lines = (folder / "trajectory.csv").read_text(encoding="utf-8-sig").splitlines()
    return [list(map(float, line.split(","))) for line in lines[1:]]


def test_storing_and_building_repeat_byte_for_byte(built, project):
    shutil.rmtree(project / "build")
    assert command("reproduce", "--update", cwd=project).returncode == 0
    result = command("reproduce", "mine", cwd=project / "notebooks")
    assert "Every stored output was reproduced." in result.stdout
    assert snapshot(project) == snapshot(built)


@pytest.mark.parametrize("change", ["nothing", "the PDF", "the PNG", "a version", "the manifest"])
def test_a_pdf_is_drawn_again_unless_the_last_build_has_it(built, project, change):
    """The last build is given a marked PDF, which shows whether it was kept."""
    png, pdf = "build/mine/figures/line.png", "build/mine/figures/line.pdf"
    manifest = json.loads((project / "build/manifest.json").read_bytes())

    def write_and_record(name):
        (project / name).write_bytes(b"marked")
        manifest["results"][name] = hashlib.sha256(b"marked").hexdigest()

    write_and_record(pdf)
    if change == "the PDF":
        (project / pdf).write_bytes(b"cut short")
    elif change == "the PNG":
        write_and_record(png)
    elif change == "a version":
        manifest["versions"]["matplotlib"] = "1.0"
    elif change == "the manifest":
        manifest = []
    (project / "build/manifest.json").write_text(json.dumps(manifest))

    assert command("reproduce", cwd=project).returncode == 0
    expected = b"marked" if change == "nothing" else (built / pdf).read_bytes()
    assert (project / pdf).read_bytes() == expected
    assert (project / png).read_bytes() == (built / png).read_bytes()


def test_the_build_has_every_result_and_their_hashes(built):
    manifest = json.loads((built / "build/manifest.json").read_bytes())
    assert manifest["results"].keys() >= {
        "build/mine/runs/baseline/notebook.ipynb",
        "build/mine/runs/campaign/results.json",
        "build/mine/figures/line.pdf",
        "build/mine/claims.json",
    }
    for name, digest in (manifest["inputs"] | manifest["results"]).items():
        assert hashlib.sha256((built / name).read_bytes()).hexdigest() == digest
    assert "parameters/mine_other/saved.yaml" in manifest["inputs"]
    assert (built / "build/site/mine.html").exists()


def test_a_saved_campaign_replays_from_the_endemic_point(built):
    rows = trajectory(built / "build/mine/runs/campaign")
    assert rows[0][1] == pytest.approx(ENDEMIC_S)
    steps = zip(rows, rows[1:], strict=False)
    halvings = [after[0] for before, after in steps if after[1] < 0.6 * before[1]]
    assert halvings == pytest.approx([20, 50, 80], abs=1)


def test_a_changed_value_is_named_and_keeps_the_last_good_results(built, project):
    edit(project / "parameters/mine/baseline.yaml", "0.14", "0.15")
    result = command("reproduce", cwd=project)
    assert result.returncode == 1
    assert 'mine.ipynb, section "The model", cell 3 (paper.show_system' in result.stderr
    assert "r0: reproduced → " in result.stderr and "looks different" not in result.stderr
    assert "'hepnb reproduce --update mine'" in result.stderr
    assert snapshot(project / "build") == snapshot(built / "build")


def test_a_change_to_a_plotted_curve_alone_fails(project):
    edit_both(project, "mine", "[5, 6, 7]", "[5, 6.01, 7]")
    result = command("reproduce", cwd=project)
    assert result.returncode == 1 and "cell 4 (figure, axes" in result.stderr


def test_run_with_settings_finds_the_endemic_point_again_and_has_its_own_folder(built, project):
    result = command("run", "mine", "--scenario", "campaign", "--set", "β=0,0006", cwd=project)
    runs = project / "build/mine/runs"
    (new,) = runs.glob("campaign-*")
    assert result.returncode == 0 and str(new) in result.stdout and "R₀ = " in result.stdout
    assert trajectory(new)[0][1] == pytest.approx(ENDEMIC_S / 2)
    assert snapshot(runs / "campaign") == snapshot(built / "build/mine/runs/campaign")


def test_a_failed_run_names_the_scenario_and_the_cell(project):
    result = command("run", "mine", "--set", "beta=-1", "--set", "mu=-9", cwd=project)
    assert result.returncode == 1
    assert "mine.py, scenario baseline-beta=-1-mu=-9" in result.stderr
    assert "cell 7 (run = " in result.stderr and "raised an error" in result.stderr


def test_check_finds_a_model_or_a_variant_by_name(built):
    for arguments, r0 in ((["mine"], 2), (["mine_other", "--scenario", "saved"], 1)):
        result = command("check", *arguments, "--json", cwd=built / "parameters")
        assert json.loads(result.stdout)["r0"]["value"] == pytest.approx(r0)


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["run", "mine", "--scenario", "baselin"], "Did you mean 'baseline'?"),
        (["run", "mine", "--set", "gama=1"], "Did you mean 'gamma'?"),
        (["reproduce", "mien"], "Did you mean 'mine'?"),
        (["check", "mien"], "Did you mean 'mine'?"),
        (["new", "mine"], "exists"),
        (["new", "../x"], "cannot name"),
    ],
)
def test_bad_input_exits_2_and_changes_nothing(built, project, arguments, hint):
    result = command(*arguments, cwd=project)
    assert result.returncode == 2 and hint in result.stderr
    assert snapshot(project) == snapshot(built)


def test_outside_a_project_the_command_says_what_to_do(tmp_path):
    result = command("reproduce", cwd=tmp_path)
    assert result.returncode == 2 and "hepnb init" in result.stderr


def test_init_copies_every_input(tmp_path):
    assert command("init", tmp_path / "copy").returncode == 0
    for folder in ("notebooks", "parameters"):
        original = {name for name in snapshot(ROOT / folder) if "__pycache__" not in name}
        assert snapshot(tmp_path / "copy" / folder).keys() == original


def test_an_sbml_model_is_an_input_but_a_backup_is_none(tmp_path):
    backups = tmp_path / "notebooks/models/.ipynb_checkpoints"
    backups.mkdir(parents=True)
    for path in (backups / "a-checkpoint.yaml", backups.parent / "a.xml"):
        path.touch()
    assert Project(tmp_path).inputs == [Project(tmp_path).model("a")] == [backups.parent / "a.xml"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["-f", "parameters/mine/campaign.yaml"], "2*gamma"),
        (["-y", "values: {beta: 6e-4, gamma: 1/10}"], "5.45455"),
        (["-y", "valeus: {beta: 1}"], "Did you mean 'values'?"),
    ],
)
def test_stock_papermill(project, options, expected):
    line = [sys.executable, "-m", "papermill", "notebooks/mine.ipynb", "out.ipynb", *options]
    result = subprocess.run(line, cwd=project, capture_output=True, timeout=300)
    assert bool(result.returncode) == ("Did you" in expected)
    assert expected in (project / "out.ipynb").read_text(encoding="utf-8")

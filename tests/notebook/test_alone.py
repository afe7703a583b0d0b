"""A notebook outside any project reads the bundled files, and saves in its own folder."""

import shutil

import pytest
from conftest import PAPERS, ROOT, SIR, command, published

from hepnb import InputError
from hepnb.notebook import Paper, stored_claims
from hepnb.notebook.project import Project


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", PAPERS)
def test_the_scenarios_and_claims_of_each_paper_are_found(name, tmp_path):
    paper = Paper(name)
    for file in (ROOT / "parameters" / name).glob("*.yaml"):
        assert paper.scenario(file.stem).values == published(name, file.stem).values
    assert stored_claims(name)
    assert not list(tmp_path.iterdir())


def test_a_variant_is_found():
    assert Paper("side2015", variant="mass_action").model.infected


def test_a_saved_scenario_is_in_the_working_folder_and_replays(tmp_path):
    project = Project.find_or_bundled()
    folder = project.parameters("asriyah2024")
    assert project.root == tmp_path and folder == tmp_path / "parameters/asriyah2024"
    folder.mkdir(parents=True)
    (folder / "mine.yaml").write_text("scenario: disease_free\nvalues: {omega: 0.5}\n")
    expected = published("asriyah2024", "disease_free").replace(values={"omega": 0.5})
    assert Paper("asriyah2024").scenario("mine").values == expected.values
    assert {"mine", "endemic"} <= set(project.scenarios("asriyah2024"))


def test_a_project_wins_and_is_never_mixed_with_the_bundled_files(tmp_path, monkeypatch):
    models = tmp_path / "notebooks/models"
    models.mkdir(parents=True)
    (models / "asriyah2024.yaml").write_text(SIR)
    monkeypatch.chdir(models)
    paper = Paper("asriyah2024")
    assert paper.scenario().values["Lambda"] == 10
    with pytest.raises(InputError, match="unknown scenario"):
        paper.scenario("endemic")
    with pytest.raises(InputError, match="there is no notebooks/models/side2015.yaml"):
        Paper("side2015")


def test_following_the_message_for_a_missing_model_is_enough(tmp_path):
    with pytest.raises(InputError, match="copy the folders notebooks/models and parameters"):
        Paper("mine")
    (tmp_path / "notebooks/models").mkdir(parents=True)
    shutil.copy(ROOT / "notebooks/models/your_model.yaml", tmp_path / "notebooks/models/mine.yaml")
    assert Paper("mine").scenario().values == published("your_model").values


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [["reproduce"], ["run", "side2015"], ["new", "mine"]])
def test_the_commands_that_write_still_need_a_project(arguments, tmp_path):
    result = command(*arguments, cwd=tmp_path)
    assert result.returncode == 2 and "hepnb init DIR" in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_warning_names_its_file_without_the_place_of_the_project(tmp_path, capsys):
    models = tmp_path / "notebooks/models"
    models.mkdir(parents=True)
    (models / "mine.yaml").write_text(SIR.replace("values:", "values:\n  zeta: 0.3"))
    Paper("mine").check()
    shown = capsys.readouterr().out
    assert "mine.yaml, line 7" in shown and str(tmp_path.parent) not in shown

"""The five papers, reproduced in full from `hepnb init`."""

import json
import re

import pytest
from conftest import PAPERS, ROOT, command

from hepnb.audit.claims import VERDICTS
from hepnb.notebook.project import Project, claims_in

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("papers")]


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    root = tmp_path_factory.mktemp("papers")
    assert command("init", root).returncode == 0
    result = command("reproduce", cwd=root)
    assert result.returncode == 0, result.stderr
    assert command("init", root).returncode == 2
    return root / "build"


def claims(build, paper):
    return json.loads((build / paper / "claims.json").read_bytes())


@pytest.mark.parametrize("paper", PAPERS)
def test_every_scenario_ran_and_every_claim_shown_is_recorded(build, paper):
    assert {run.name for run in (build / paper / "runs").iterdir()} == set(
        Project(ROOT).scenarios(paper)
    )
    stored = (ROOT / "notebooks" / f"{paper}.ipynb").read_text(encoding="utf-8")
    assert re.findall(r'<span id=\\"(.+?)\\"', stored) == [
        claim["id"] for claim in claims(build, paper)
    ]
    assert all(
        c["note"] and c["evidence"] == "none"
        for c in claims(build, paper)
        if c["verdict"] == "unverifiable"
    )


@pytest.mark.parametrize(
    ("paper", "where", "words", "verdict"),
    [
        ("muniroh2022", "eq. (4)", "R_0", "reproduced"),
        ("muniroh2022", "Table 1", "mu_0", "corrected"),
        ("muniroh2022", "§3.3.4", "globally stable", "reproduced"),
        ("muniroh2022", "§3.3.2, §3.3.4", "all positive parameters", "differs"),
        ("asriyah2024", "Table 4.5", "R_0", "differs"),
        ("ristiawan2023", "eq. (6)", "characteristic", "differs"),
        ("ristiawan2023", "Theorem 1", "and unstable", "reproduced"),
        ("pontianak_sirc", "§3.3", "is an equilibrium", "differs"),
        ("pontianak_sirc", "Table 3", "R_0", "unverifiable"),
        ("side2015", "eq. (7)", "nonlinear", "unverifiable"),
    ],
)
def test_the_findings_that_the_readme_names(build, paper, where, words, verdict):
    found = [
        c["verdict"]
        for c in claims(build, paper)
        if c["where"] == where and words in c["statement"]
    ]
    assert found == [verdict]


@pytest.mark.parametrize("paper", PAPERS)
def test_each_finding_has_a_cause_and_each_paper_a_conclusion(paper):
    stored = claims_in(json.loads((ROOT / "notebooks" / f"{paper}.ipynb").read_bytes()))
    assert any(claim["conclusion"] for claim in stored)
    for claim in stored:
        assert bool(claim["cause"]) == (claim["verdict"] != "reproduced"), claim["id"]
        assert not re.fullmatch(r"[a-z]\d|\w+_star", str(claim["computed"])), claim["id"]


@pytest.mark.parametrize("paper", PAPERS)
def test_the_readme_scoreboard_is_true(paper):
    stored = claims_in(json.loads((ROOT / "notebooks" / f"{paper}.ipynb").read_bytes()))
    verdicts = [claim["verdict"] for claim in stored]
    counts = " | ".join(str(verdicts.count(verdict)) for verdict in VERDICTS)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert re.search(rf"\(notebooks/{paper}\.ipynb\) \|[^|]*\| {re.escape(counts)} \|", readme)

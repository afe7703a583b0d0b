"""Move the results of finished runs into build/, and record what they were made from."""

import hashlib
import json
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from hepnb.files.text_files import replace_with, write_file
from hepnb.notebook.project import Project
from hepnb.workflow.notebook_run import NotebookRun

PACKAGES = ("hepnb", "numpy", "scipy", "sympy", "matplotlib", "papermill", "nbval", "jupytext")


def publish_scenario(project: Project, run: NotebookRun, scenario: str) -> Path:
    target = project.build / run.name / "runs" / scenario
    replace_with(run.results(scenario), target)
    return target


def publish_notebook(project: Project, run: NotebookRun) -> list[Path]:
    targets = []
    for part in ("figures", "claims.json"):
        if (run.folder / part).exists():
            targets.append(project.build / run.name / part)
            replace_with(run.folder / part, targets[-1])
    return targets


def write_manifest(project: Project, written: Iterable[Path]) -> None:
    results = []
    for path in written:
        results += [path, *path.rglob("*")]
    versions = {name: version(name) for name in PACKAGES}
    manifest = {
        "versions": {"python": platform.python_version(), **versions},
        "inputs": _hashes(project, project.inputs),
        "results": _hashes(project, results),
    }
    write_file(project.build / "manifest.json", json.dumps(manifest, indent=1) + "\n")


def _hashes(project: Project, paths: Iterable[Path]) -> dict[str, str]:
    return {
        path.relative_to(project.root).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in sorted(paths)
        if path.is_file()
    }

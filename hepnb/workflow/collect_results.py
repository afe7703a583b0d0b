"""Copy the results of finished runs into build/, and record what they were made from."""

import hashlib
import json
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from hepnb.files.text_files import replace_with, write_file
from hepnb.notebook.project import Project
from hepnb.workflow.notebook_run import NotebookRun

RECORDED_PACKAGES = (
    "hepnb",
    "numpy",
    "scipy",
    "sympy",
    "matplotlib",
    "papermill",
    "nbval",
    "jupytext",
)


def copy_results(project: Project, run: NotebookRun) -> list[Path]:
    """Copy a run's figures, claims and scenarios into build/, and return the files written."""
    sources = {part: run.folder / part for part in ("figures", "claims.json")}
    for scenario in run.scenarios:
        sources[f"runs/{scenario}"] = run.results(scenario)
    written = []
    for part, source in sources.items():
        if source.exists():
            target = project.build / run.name / part
            replace_with(source, target)
            written += [target, *target.rglob("*")]
    return written


def write_manifest(project: Project, results: Iterable[Path]) -> None:
    """Write the versions of the libraries, and a hash of each input and result."""
    versions = {name: version(name) for name in RECORDED_PACKAGES}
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

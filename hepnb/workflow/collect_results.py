"""Copy the results of finished runs into build/, and record what they were made from."""

import hashlib
import json
import platform
from collections.abc import Iterable
from contextlib import suppress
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
    manifest = {
        "versions": _versions(),
        "inputs": _hashes(project, project.inputs),
        "results": _hashes(project, results),
    }
    write_file(project.build / "manifest.json", json.dumps(manifest, indent=1) + "\n")


def copy_earlier_pdfs(project: Project, folder: Path) -> None:
    """Copy the PDFs of the last build to `folder`, each under the hash of its PNG.

    A PDF is left out if it was changed since, or if other versions of the libraries made it.
    """
    with suppress(OSError, ValueError, LookupError, TypeError):  # The manifest is gone or damaged.
        manifest = json.loads((project.build / "manifest.json").read_bytes())
        if manifest["versions"] != _versions():
            return
        present = _hashes(project, project.build.glob("**/figures/*"))
        intact = dict(present.items() & dict(manifest["results"]).items())
        for name, digest in intact.items():
            pdf = name.removesuffix(".png") + ".pdf"
            if pdf in intact:
                replace_with(project.root / pdf, folder / digest)


def _versions() -> dict[str, str]:
    versions = {name: version(name) for name in RECORDED_PACKAGES}
    return {"python": platform.python_version(), **versions}


def _hashes(project: Project, paths: Iterable[Path]) -> dict[str, str]:
    return {
        path.relative_to(project.root).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in sorted(paths)
        if path.is_file()
    }

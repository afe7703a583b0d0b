"""Where the files of a project are. A project is a folder with notebooks/ and parameters/."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hepnb.files.scenario_files import scenario_files
from hepnb.modelling.errors import InputError, one_of

# This environment variable names the folder in which a running notebook leaves its files.
OUTPUT_VARIABLE = "HEPNB_OUTPUT"
# This environment variable is set when nobody is watching, so that widgets need not be built.
BATCH_VARIABLE = "HEPNB_BATCH"
# Under these MIME types, a notebook's outputs hold its claims and the data for the site's sliders.
CLAIMS_MIME_TYPE = "application/vnd.hepnb.claims+json"
EXPLORER_MIME_TYPE = "application/vnd.hepnb.explorer+json"
INPUTS = (
    "notebooks/*.py",
    "notebooks/*.ipynb",
    "notebooks/jupytext.toml",
    "notebooks/models/**/*",
    "notebooks/translations/*.po",
    "parameters/**/*",
)
PACKAGE = Path(__file__).parent.parent
MODEL_SUFFIXES = (".yaml", ".yml", ".xml", ".sbml")

# jsonschema spends two seconds on this optional grammar of IRIs, which notebooks never use.
SLOW_IMPORT = "rfc3987_syntax"


class RunError(RuntimeError):
    """A notebook failed, or no longer gives its stored outputs."""


@dataclass(frozen=True)
class Project:
    """Where each file of a project is."""

    root: Path

    @classmethod
    def find(cls) -> "Project":
        """Find the project in the working folder or above it."""
        project = cls.find_or_bundled()
        if isinstance(project, WorkingFolder):
            raise InputError(
                f"{project.root}: there is no notebooks/models folder here or above. "
                "Run 'hepnb init DIR', then change into DIR."
            )
        return project

    @classmethod
    def find_or_bundled(cls) -> "Project":
        """Find the project. Outside any project, read the files that come with hepnb."""
        here = Path.cwd()
        for folder in (here, *here.parents):
            if (folder / "notebooks" / "models").is_dir():
                return cls(folder)
        return WorkingFolder(here)

    @property
    def build(self) -> Path:
        return self.root / "build"

    @property
    def notebooks(self) -> Path:
        return self.root / "notebooks"

    @property
    def inputs(self) -> list[Path]:
        """The notebooks, models and scenarios, without hidden files such as Jupyter's backups."""
        files = []
        for pattern in INPUTS:
            for path in self.root.glob(pattern):
                hidden = any(part.startswith(".") for part in path.relative_to(self.root).parts)
                if path.is_file() and not hidden:
                    files.append(path)
        return sorted(files)

    @property
    def names(self) -> list[str]:
        """Every notebook that has a jupytext source. Other files there are left alone."""
        return [path.stem for path in sorted(self.notebooks.glob("*.py")) if _has_header(path)]

    @property
    def models(self) -> dict[str, Path]:
        """Every model file by its name, variants included."""
        folder = self.notebooks / "models"
        files = [*sorted(folder.glob("variants/*")), *sorted(folder.glob("*"))]
        return {path.stem: path for path in files if path.suffix in MODEL_SUFFIXES}

    def known(self, name: str) -> str:
        """Return the name if a notebook has it. If not, raise an InputError that suggests one."""
        return one_of(self.names, "notebook")(name)

    def source(self, name: str) -> Path:
        return self.notebooks / f"{name}.py"

    def stored(self, name: str) -> Path:
        return self.notebooks / f"{name}.ipynb"

    def model(self, name: str) -> Path:
        """Give the path of a model file, YAML or SBML. If there is none yet, it ends in .yaml."""
        paths = [self.notebooks / "models" / f"{name}{suffix}" for suffix in MODEL_SUFFIXES]
        return next(filter(Path.exists, paths), paths[0])

    def parameters(self, name: str) -> Path:
        return self.root / "parameters" / name

    def scenarios(self, name: str) -> dict[str, Path]:
        return scenario_files(self.parameters(name))


# The files that come with hepnb stand beside the package in a checkout, and inside it in a wheel.
IS_CHECKOUT = (PACKAGE.parent / "reproduce.sh").exists()
BUNDLED = Project(PACKAGE.parent if IS_CHECKOUT else PACKAGE / "bundled")


class WorkingFolder(Project):
    """A folder outside any project. The papers are read from hepnb, and what is saved goes here."""

    @property
    def notebooks(self) -> Path:
        return BUNDLED.notebooks

    def scenarios(self, name: str) -> dict[str, Path]:
        return BUNDLED.scenarios(name) | super().scenarios(name)


def output_path(name: str) -> Path | None:
    """Give the path for one of a notebook's files, or None unless a hepnb command is running it."""
    folder = os.environ.get(OUTPUT_VARIABLE)
    return Path(folder, name) if folder else None


def claims_in(notebook: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Read the records of the claims that an executed notebook has stored."""
    claims: list[dict[str, Any]] = []
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            claims = output.get("data", {}).get(CLAIMS_MIME_TYPE, claims)
    return claims


def _has_header(source: Path) -> bool:
    """Do jupytext's settings stand in a comment above the first cell?"""
    above = source.read_bytes().partition(b"# %%")[0]
    return bool(re.search(rb"^# +jupytext:", above, re.MULTILINE))

"""Find scenario files, and follow each to the one that it starts from."""

from dataclasses import dataclass, replace
from pathlib import Path

from hepnb.files.equalities import with_pairs
from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.yaml_tree import read_yaml
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import one_of
from hepnb.modelling.model import Model


@dataclass(frozen=True)
class Layers:
    """A scenario's name and title, and its sections after those of the files below it."""

    name: str
    title: str
    sections: list[dict[str, Node]]


def scenario_folder(model: Model) -> Path:
    """parameters/NAME, for the model notebooks/models/NAME.yaml or one in its folder variants/."""
    models = model.path.resolve().parent
    if models.name == "variants":
        models = models.parent
    return models.parent.parent / "parameters" / model.path.stem


def scenario_files(folder: Path) -> dict[str, Path]:
    """The YAML files in a folder, by name."""
    files = sorted(path for path in folder.glob("*") if path.suffix in (".yaml", ".yml"))
    return {path.stem: path for path in files if not path.name.startswith(".")}


def find_scenario(model: Model, name: str, beside: Path | None = None) -> Path:
    """The scenario file with this name, in the folder `beside` or among the model's own."""
    files = scenario_files(scenario_folder(model))
    if beside:
        files |= scenario_files(beside)
    return files[one_of(files, "scenario")(name)]


def read_layers(model: Model, path: Path | None, above: tuple[Path, ...] = ()) -> Layers:
    """The layers of a scenario file, or without a path those of the model's own scenario."""
    if path is None:
        own = Layers(model.path.stem, model.name, [model.source])
    else:
        document, title = read_yaml(path)
        own = Layers(path.stem, title, [with_pairs(document).refuse_flaws().fields(*SCENARIO_KEYS)])
        above = (*above, path.resolve())

    parent = own.sections[0]["scenario"]
    if parent.value is None and path is None:
        return own
    base = None
    if parent.value is not None:
        base = parent.read(lambda name: find_scenario(model, name, path.parent if path else None))
        if base.resolve() in above:
            if path and base.resolve() != path.resolve():
                raise parent.error(f"this file and {base.name} start from each other. Change one.")
            return own  # a file that names itself stands alone
    below = read_layers(model, base, above)
    return replace(own if path else below, sections=below.sections + own.sections)

"""Find scenario files, and follow each to the one that it starts from."""

from pathlib import Path

from hepnb.files.equalities_to_entries import with_pairs
from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.yaml_tree import read_yaml
from hepnb.modelling.errors import one_of
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario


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


def read_layers(
    model: Model, path: Path | None, visited: tuple[Path, ...] = ()
) -> tuple[Scenario, list[dict[str, Node]]]:
    """An empty scenario with the file's name and title, and the sections that give it numbers.

    The sections of the file come after those of the files that it starts from. Without a path,
    the file is the model's own. `visited` holds the files that start from this one.
    """
    if path is None:
        empty, sections = Scenario(model, model.path.stem, model.name), model.source
    else:
        document, title = read_yaml(path)
        empty = Scenario(model, path.stem, title)
        sections = with_pairs(document).refuse_flaws().fields(*SCENARIO_KEYS)
        visited = (*visited, path.resolve())

    parent = sections["scenario"]
    if parent.value is None and path is None:
        return empty, [sections]
    base = None
    if parent.value is not None:
        base = parent.read(lambda name: find_scenario(model, name, path.parent if path else None))
        if base.resolve() in visited:
            if path and base.resolve() != path.resolve():
                raise parent.error(f"this file and {base.name} start from each other. Change one.")
            return empty, [sections]  # A file that names itself stands alone.
    below, layers = read_layers(model, base, visited)
    return (empty if path else below), [*layers, sections]

"""Write the files that `hepnb init` and `hepnb new` give a user. Neither overwrites anything."""

import re
import tempfile
from collections.abc import Collection, Iterable
from pathlib import Path

from hepnb.audit.read_printed import read_cases
from hepnb.files.converting import convert_model
from hepnb.files.loading import SBML_SUFFIXES, load_changed, load_model
from hepnb.files.model_names import read_infected
from hepnb.files.scenario_files import scenario_files, scenario_folder
from hepnb.files.text_files import read_text, write_file
from hepnb.files.yaml_tree import MAX_BYTES, write_yaml
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.project import BUNDLED, Project
from hepnb.views.explorer.question import runnable
from hepnb.views.markdown import literal
from hepnb.views.report import MOST_WITH_FORMULAS

TEMPLATES = Path(__file__).with_name("templates")

# A model's name is cut to this many characters, so that it still reads as the notebook's heading.
LONGEST_TITLE = 120

# These names are already taken in build/, in the site or in notebooks/.
RESERVED_NAMES = ("site", "findings", "search", "genindex", "models", "hepnb")


def init(folder: Path) -> Project:
    """Copy the notebooks, models and parameters that come with hepnb."""
    origin, files = BUNDLED.root, BUNDLED.inputs
    _write_all({folder / path.relative_to(origin): path.read_bytes() for path in files})
    return Project(folder)


def new(
    project: Project, name: str, source: Path | None = None, infected: str | None = None
) -> list[Path]:
    """A model, a scenario and a worked notebook's source: from a model file, or an example."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,59}", name) or name.lower() in RESERVED_NAMES:
        raise InputError(f"{quote(name)} cannot name a model. Use a name such as my_paper2025.")
    if infected is not None and source is None:
        raise InputError("--infected needs --from FILE, the model whose states it names.")
    baseline = project.parameters(name) / "baseline.yaml"
    if source is None:
        texts = {project.model(name): _template("model.yaml", name)}
        texts[baseline] = _template("scenario.yaml", name)
        texts[project.source(name)] = _notebook_text(name, name)
    else:
        model = load_model(source)
        own = load_changed(model, None, Node(None, ""), allow_missing=True)
        texts = {project.model(name): _model_text(model, infected), baseline: _baseline_text(own)}
        for path in scenario_files(scenario_folder(model)).values():
            texts[baseline.with_name(path.name)] = read_text(path, MAX_BYTES)
        title = name if model.name == source.stem else model.name
        is_small = len(model.states) <= MOST_WITH_FORMULAS
        texts[project.source(name)] = _notebook_text(name, title, is_small, _general_keys(own))
    _write_all({path: text.encode() for path, text in texts.items()}, project.stored(name))
    return list(texts)


def remove(paths: Iterable[Path]) -> None:
    """Delete files that were just written, and the folder of scenarios if it is then empty."""
    for path in paths:
        path.unlink(missing_ok=True)
        if path.parent.parent.name == "parameters" and not any(path.parent.iterdir()):
            path.parent.rmdir()


def _general_keys(own: Scenario) -> set[str]:
    """The keys under `printed` that hold matrices or theorems."""
    keys = set()
    for case in read_cases(own):
        keys |= {result.key.partition(".")[0] for result in case.results if result.is_general}
    return keys


def _notebook_text(name: str, title: str, is_small: bool = True, keys: Collection[str] = ()) -> str:
    """The notebook explains the methods for these keys. One cell serves any that come later."""
    parts = re.split(r"^@(.+)@\n", _template("theorems.txt", name), flags=re.MULTILINE)
    theorems, unused = "", []
    for served, text in zip(parts[1::2], parts[2::2], strict=True):
        if set(served.split()).isdisjoint(keys):
            unused += [f'"{key}"' for key in served.split()]
        else:
            theorems += text
    steps = _template("steps_by_algebra.txt" if is_small else "steps_by_numbers.txt", name)
    others = ",\n               ".join(['"eigenvalues"', *filter(None, [", ".join(unused)])])
    steps = steps.replace("@STABILITY@", others).replace("@THEOREMS@", theorems)
    heading = literal("".join(filter(str.isprintable, title))[:LONGEST_TITLE])
    return _template("notebook.txt", name).replace("@STEPS@", steps).replace("@TITLE@", heading)


def _template(file: str, name: str) -> str:
    return (TEMPLATES / file).read_text(encoding="utf-8").replace("@NAME@", name)


def _model_text(model: Model, infected: str | None) -> str:
    """A YAML file as it is, comments and all. SBML becomes YAML, so that results can be added."""
    if model.path.suffix.lower() in SBML_SUFFIXES:
        with tempfile.TemporaryDirectory() as folder:
            convert_model(model, None, Path(folder, "model.yaml"))
            text = read_text(Path(folder, "model.yaml"), MAX_BYTES)
    else:
        text = read_text(model.path, MAX_BYTES)
    if infected is None:
        return text
    states = read_infected(model, Node(infected, "--infected"))
    if states == model.infected:
        return text
    if model.infected or text.lstrip().startswith("{"):
        raise InputError(f"{model.path}: --infected cannot change it. Edit 'infected' there.")
    return f"{text.rstrip()}\ninfected: [{', '.join(map(str, states))}]\n"


def _baseline_text(own: Scenario) -> str:
    """A scenario that changes nothing. Bad input is refused here, before any file is written."""
    tables = [case for case in read_cases(own) if not case.missing]
    if not tables:
        return write_yaml({"values": {}}, "The numbers in the model file, once it has them all")
    first = tables[0].scenario
    runnable(first)
    if first is own:
        return write_yaml({"values": {}}, "The numbers in the model file")
    return write_yaml(first.as_parameters(), tables[0].name)


def _write_all(files: dict[Path, bytes], *also_new: Path) -> None:
    for path in (*files, *also_new):
        if path.exists():
            raise InputError(
                f"{path}: this file exists, so nothing was written. Choose another name."
            )
    written = []
    try:
        for path, content in files.items():
            write_file(path, content, overwrite=False)
            written.append(path)
    except BaseException:
        remove(written)
        raise

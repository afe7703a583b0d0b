"""The repository's own rules: imports, exports, requirements, and docs that are true."""

import ast
import graphlib
import re
import shlex
import tomllib

import pytest
from conftest import ROOT, command
from ruamel.yaml import YAML

from hepnb.workflow.scaffold import init

LAYERS = [
    "modelling",
    "files",
    "algebra",
    "dynamics",
    "analysis",
    "audit",
    "views",
    "notebook",
    "workflow",
]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
DOCS = [ROOT / "README.md", ROOT / "README.id.md", *sorted((ROOT / "docs").glob("*.md"))]


def imported_modules(path, for_types=True):
    """The modules of the package that a file imports, at its top or inside a function."""
    found, tree = set(), ast.parse(path.read_bytes())
    if not for_types:
        tree.body = [x for x in tree.body if not ast.unparse(x).startswith("if TYPE_CHECKING:")]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("hepnb."):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                is_module = (ROOT / f"{inner.replace('.', '/')}.py").exists()
                found.add(inner if is_module else node.module)
    return found - {"hepnb.upward_calls"}


def test_imports_point_one_way_and_never_in_a_circle():
    graph = {}
    for path in (ROOT / "hepnb").glob("*/**/*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        used = imported_modules(path)
        for module in used:
            assert LAYERS.index(module.split(".")[1]) <= LAYERS.index(parts[1]), (path, module)
        if parts[1] in ("algebra", "analysis"):  # text is read at the edge, and never again
            assert not any(module.startswith("hepnb.files") for module in used), path
        graph[".".join(parts)] = imported_modules(path, for_types=False)
    graphlib.TopologicalSorter(graph).prepare()


def test_environment_yml_and_the_locks_are_in_step_with_pyproject():
    *conda, pip = YAML().load(ROOT / "environment.yml")["dependencies"]
    others = {"pip", f"python{PROJECT['requires-python']}", "-e .[dev]"}
    assert {*conda, *pip["pip"]} == {*PROJECT["dependencies"], *others}
    for lock, extra in (("requirements.txt", "sbml"), ("requirements-dev.txt", "dev")):
        text = (ROOT / lock).read_text()
        assert "://" not in text
        for requirement in (*PROJECT["dependencies"], *PROJECT["optional-dependencies"][extra]):
            name = re.match(r"[\w.-]+", requirement)[0].replace(".", "-")
            assert name == "hepnb" or f"\n{name}==" in text


def test_the_citation_has_the_version():
    assert str(YAML().load(ROOT / "CITATION.cff")["version"]) == PROJECT["version"]


@pytest.mark.slow
@pytest.mark.parametrize("page", DOCS, ids=lambda path: path.name)
def test_links_and_examples_in_the_docs(page, tmp_path, monkeypatch):
    """A YAML block that opens with a file name is saved; Python and `hepnb` lines are run."""
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    monkeypatch.chdir(init(tmp_path).root)
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "yaml":
            (tmp_path / re.match(r"# (\S+)", block)[1]).write_text(block, encoding="utf-8")
        elif language == "python":
            exec(block, {})
        for line in re.findall(
            r"^hepnb ((?:check|run|convert|new|reproduce) .*)", block, re.MULTILINE
        ):
            result = command(*shlex.split(line, comments=True), cwd=tmp_path)
            assert result.returncode == 0, result.stdout + result.stderr

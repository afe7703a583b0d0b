"""`help()` names every argument of every public function, and its example runs."""

import doctest
import inspect
import pkgutil
import re
import subprocess
import sys
from importlib import import_module

import pytest
from conftest import ROOT

import hepnb
import hepnb.notebook


def public_functions():
    for module in (hepnb, hepnb.notebook, hepnb.notebook.plot):
        for name in module.__all__:
            if inspect.isfunction(getattr(module, name)):
                yield getattr(module, name)
    for name, method in inspect.getmembers(hepnb.notebook.Paper, inspect.isfunction):
        if not name.startswith("_"):
            yield method


def modules_with_examples():
    for found in pkgutil.walk_packages(hepnb.__path__, "hepnb."):
        source = ROOT / f"{found.name.replace('.', '/')}.py"
        if source.exists() and ">>> " in source.read_text(encoding="utf-8"):
            yield found.name


@pytest.mark.parametrize("function", list(public_functions()), ids=lambda f: f.__qualname__)
def test_every_argument_is_described_and_there_is_an_example(function):
    text = inspect.getdoc(function)
    described = text.partition("Parameters\n---")[2].partition("Examples\n---")[0]
    headings = " ".join(line.partition(" :")[0] for line in re.findall(r"(?m)^\S.*", described))
    assert ">>> " in text
    for name in inspect.signature(function).parameters:
        assert name == "self" or re.search(rf"\b{name}\b", headings), name


@pytest.mark.slow
@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_the_examples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("HEPNB_BATCH", "1")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.testmod(import_module(name), optionflags=flags).failed == 0


def test_importing_hepnb_loads_no_heavy_library():
    script = "import sys, hepnb; print({'sympy', 'scipy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"

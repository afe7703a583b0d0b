"""Have Sphinx make the source pages into HTML, unless the last site came from the same inputs."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path

from hepnb.files.text_files import write_file
from hepnb.notebook.project import PACKAGE, SLOW_IMPORT, RunError

THEME = Path(__file__).with_name("theme")
LIBRARIES = ("sphinx", "furo", "myst-nb", "myst-parser", "sphinx-mathjax-offline")
# This file of a site holds a hash of its inputs and of its own files.
HASH_FILE = ".hash"

# A failed build shows this many characters of Sphinx's messages, which is about one screen.
REPORT_LENGTH = 2000

# Sphinx frees little before it exits, so collecting garbage would only cost time.
RUN_SPHINX = f"""\
import atexit, gc, sys
gc.disable()
atexit.register(gc.freeze)
sys.modules["{SLOW_IMPORT}"] = None
import sphinx.__main__
"""


def make_html(folder: Path, last_site: Path) -> None:
    """Make folder/source into folder/html, with the Indonesian pages in its folder id."""
    html = folder / "html"
    inputs = _hash_of([folder, PACKAGE], " ".join(map(version, LIBRARIES)).encode())
    recorded = last_site / HASH_FILE
    if recorded.is_file() and recorded.read_bytes() == _hash_of([last_site], inputs):
        shutil.copytree(last_site, html, dirs_exist_ok=True)
        return
    with ThreadPoolExecutor() as pool:
        list(pool.map(partial(_run_sphinx, folder), ["en", "id"], [html, html / "id"]))
    # MyST-NB leaves a copy of each notebook beside the folder that it builds.
    shutil.rmtree(html / "jupyter_execute")
    write_file(html / HASH_FILE, _hash_of([html], inputs))


def _hash_of(folders: Iterable[Path], text: bytes) -> bytes:
    """A hash of a text, and of the names and contents of the files in some folders."""
    digest = hashlib.sha256(text)
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.suffix != ".pyc" and path.name != HASH_FILE:
                digest.update(bytes(path.relative_to(folder)) + path.read_bytes())
    return digest.hexdigest().encode()


def _run_sphinx(folder: Path, language: str, html: Path) -> None:
    source = folder / "source" / language
    options = ["--quiet", "--fail-on-warning", "--conf-dir", str(THEME)]
    options += ["--define", f"language={language}"]
    folders = ["--doctree-dir", str(folder / "doctrees" / language), str(source), str(html)]
    result = subprocess.run(
        [sys.executable, "-P", "-c", RUN_SPHINX, *options, *folders],
        env=os.environ | {"SOURCE_DATE_EPOCH": "0", "PYTHONUTF8": "1", "NO_COLOR": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        report = (result.stderr or result.stdout).replace(str(source), "notebooks").strip()
        raise RunError(
            "The site did not build, and a warning counts as a failure:\n" + report[-REPORT_LENGTH:]
        )

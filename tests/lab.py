"""Start JupyterLab on loopback and run a notebook in it. The benchmark uses this too."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import psutil
from nbformat import v4

from hepnb.workflow.notebook_normalisation import KERNEL


@contextmanager
def jupyterlab(root):
    """Yields a function from a notebook's path to its address."""
    home, token = root / ".jupyter", secrets.token_hex()
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    options = [
        *["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
        f"--IdentityProvider.token={token}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
    ]
    settings = home / "lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=root,
        env=os.environ | dict.fromkeys(folders, str(home)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        for _ in range(600):
            if list(home.glob("jpserver-*-open.html")):
                break
            time.sleep(0.2)
        port = json.loads(next(home.glob("jpserver-*.json")).read_bytes())["port"]
        yield lambda path: f"http://127.0.0.1:{port}/lab/tree/{path}?reset&token={token}"
    finally:
        for process in [*psutil.Process(server.pid).children(recursive=True), server]:
            process.kill()
        server.wait()


def open_notebook(page, address, path):
    """Open a notebook, and wait until its kernel is ready."""
    page.set_default_timeout(120_000)
    page.goto(address(path))
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )


def run_all(page):
    """Press Run All, and wait for a slider and a picture. Later cells may still be running."""
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_selector(".jp-OutputArea :is(.noUi-handle, [type=range])", state="attached")
    page.wait_for_selector(".jp-OutputArea :is(img, canvas)", state="attached")


def run_cell(page, address, root, name, *sources):
    """Open a new notebook with a cell for each source, and run it."""
    cells = [v4.new_code_cell(source) for source in sources]
    notebook = v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    nbformat.write(notebook, root / "notebooks" / f"{name}.ipynb")
    open_notebook(page, address, f"notebooks/{name}.ipynb")
    run_all(page)

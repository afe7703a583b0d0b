"""How runs fail, and what they leave behind. These notebooks import nothing, so they are quick."""

import io
import os
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from conftest import edit
from projects import edit_both, snapshot, write_notebook
from rich.console import Console

from hepnb.notebook.project import Project, RunError
from hepnb.workflow import jupytext_pair, reproduce, site
from hepnb.workflow.notebook_run import NotebookRun, collect_nbval_cells
from hepnb.workflow.shared_kernel import Kernel

pytestmark = pytest.mark.slow

CELLS = """\
# %% [markdown]
# # Title
#
# ## Sums

# %%
total = 1 + 1

# %%
print("The total is", total)
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A project with the stored notebook `sums`. Its site is an empty folder."""
    monkeypatch.setattr(
        site, "build_site", lambda project, fresh, folder: (folder / "html").mkdir(parents=True)
    )
    write_notebook(tmp_path, "sums", CELLS)
    said(reproduce.update, Project(tmp_path))
    return Project(tmp_path)


def said(work, project, seconds=120):
    console = Console(file=io.StringIO(), soft_wrap=True)
    work(project, project.names, seconds, console)
    return console.file.getvalue()


def failure(work, project, seconds=120):
    before = snapshot(project.root)
    with pytest.raises(RunError) as raised:
        said(work, project, seconds)
    assert snapshot(project.root) == before
    return str(raised.value)


def test_a_changed_output_shows_both_sides_and_the_next_command(project):
    edit_both(project.root, "sums", "1 + 1", "1 + 2")
    assert failure(reproduce.reproduce, project) == (
        'notebooks/sums.ipynb, section "Sums", cell 2 (print("The total is", total)): '
        "the output changed.\n"
        "    stored: The total is 2\n"
        "    now:    The total is 3\n\n"
        "If that is meant, store it with 'hepnb reproduce --update sums'."
    )


@pytest.mark.parametrize("work", [reproduce.reproduce, reproduce.update])
@pytest.mark.parametrize(
    ("code", "seconds", "expected"),
    [
        ("1 / 0", 120, "raised an error.\n    line 1 total = 1 / 0\n    ZeroDivisionError"),
        ("__import__('time').sleep(60)", 1, "time ran out after 1 s."),
        ("__import__('os')._exit(1)", 120, "the kernel died"),
    ],
)
def test_an_error_a_time_out_and_a_death_are_told_apart(project, work, code, seconds, expected):
    edit_both(project.root, "sums", "1 + 1", code)
    message = failure(work, project, seconds)
    assert 'section "Sums", cell 1 (total = ' in message and expected in message
    assert "changed" not in message


def test_every_failing_notebook_is_reported(project):
    write_notebook(project.root, "other", CELLS)
    said(reproduce.update, project)
    edit_both(project.root, "sums", "1 + 1", "1 + 2")
    edit_both(project.root, "other", "1 + 1", "unknown")
    message = failure(reproduce.reproduce, project)
    assert "The total is 3" in message and "NameError" in message


@pytest.mark.parametrize(
    "start",
    ['# %% tags=["nbval-ignore-output"]', "# %%\n# NBVAL_IGNORE_OUTPUT", "# %%\n# NBVAL_SKIP"],
)
def test_an_ignored_output_is_not_counted_as_reproduced(project, start):
    write_notebook(project.root, "sums", f"{CELLS}\n{start}\n__import__('time').time()\n")
    said(reproduce.update, project)
    text = said(reproduce.reproduce, project)
    assert "Not compared" in text and "cell 3" in text and "Every stored output" not in text


def test_what_update_stores_is_reproduced_at_once(project):
    cells = [
        "total;",
        "from IPython.display import clear_output\nprint(1)\nclear_output()\nprint(2)",
        "",
        "# NBVAL_RAISES_EXCEPTION\n1 / 0",
    ]
    write_notebook(project.root, "sums", "\n\n# %%\n".join([CELLS, *cells]))
    said(reproduce.update, project)
    assert "Every stored output was reproduced" in said(reproduce.reproduce, project)
    assert jupytext_pair.read_stored(project, "sums").cells[3].outputs == []


def test_update_gives_the_same_bytes_even_for_a_set(project):
    edit(project.source("sums"), "1 + 1", "set('abcdefghij')")
    said(reproduce.update, project)
    first = snapshot(project.root)
    said(reproduce.update, project)
    assert snapshot(project.root) == first


def test_stripped_outputs_fail(project):
    notebook = jupytext_pair.read_stored(project, "sums")
    notebook.cells[2].update(outputs=[], execution_count=None)
    nbformat.write(notebook, project.stored("sums"))
    assert "no stored output" in failure(reproduce.reproduce, project)


def test_a_pair_out_of_step_fails(project):
    edit(project.source("sums"), "## Sums", "## Totals")
    assert "out of step" in failure(reproduce.reproduce, project)


def test_update_never_overwrites_an_edit_that_only_the_notebook_has(project):
    edit(project.stored("sums"), "## Sums", "## My own notes")
    assert "is left alone" in failure(reproduce.update, project)


SCENARIO_CELLS = """\
# %% tags=["parameters"]
size = 0

# %%
only_in_the_whole = 1

# %% tags=["run"]
print(1 / (size - 7), "only_in_the_whole" in dir())
"""


@pytest.fixture
def scenario_run(project, tmp_path):
    """A notebook that has been through nbval, with its kernel still alive."""
    write_notebook(project.root, "sized", SCENARIO_CELLS)
    notebook = jupytext_pair.read_without_outputs(project, "sized")
    run = NotebookRun("sized", notebook, {}, tmp_path / "{out}", Kernel(project.notebooks, 120, {}))
    try:
        collect_nbval_cells([run], tmp_path / "collected")
        run.run_whole()
        yield run
    finally:
        run.kernel.stop()


def run_scenarios(run, scenarios):
    run.scenarios = scenarios
    run.run_scenarios()


def test_a_scenario_sees_nothing_of_the_run_before_it(scenario_run):
    run_scenarios(scenario_run, {"eight": {"size": 8}})
    executed = nbformat.read(scenario_run.results("eight") / "notebook.ipynb", 4)
    assert executed.cells[-1].outputs[0].text == "1.0 False\n"
    with pytest.raises(RunError, match=r"sized.py, scenario seven, cell 3 .* raised an error"):
        run_scenarios(scenario_run, {"seven": {"size": 7}})


@pytest.mark.skipif(os.name == "nt", reason="Windows has handles, and no such limit")
def test_open_files_do_not_grow_with_the_scenarios(scenario_run):
    run_scenarios(scenario_run, {"first": {"size": 0}})
    before = psutil.Process().num_fds()
    run_scenarios(scenario_run, {f"size-{size}": {"size": size} for size in range(5)})
    assert psutil.Process().num_fds() <= before + 2  # a socket may still be closing


@pytest.mark.skipif(os.name == "nt", reason="Windows has handles, and no such limit")
def test_no_kernel_or_open_file_is_left_however_many_notebooks_run(project):
    before = psutil.Process().num_fds(), psutil.Process().children()
    for number in range(9):
        write_notebook(project.root, f"copy{number}", CELLS)
    said(reproduce.update, project)
    assert psutil.Process().children() == before[1]
    assert psutil.Process().num_fds() <= before[0] + 12  # each thread has an event loop


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_an_interrupt_writes_nothing_and_leaves_no_kernel(project, stop):
    edit_both(project.root, "sums", "1 + 1", "open('waiting', 'w'); import time; time.sleep(100)")
    child = subprocess.Popen(
        [sys.executable, "-m", "hepnb", "reproduce"],
        cwd=project.root,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (project.notebooks / "waiting").exists():
        assert child.poll() is None
        time.sleep(0.1)
    descendants = psutil.Process(child.pid).children(recursive=True)
    child.send_signal(getattr(signal, stop))
    message = child.communicate(timeout=60)[1]
    if stop == "SIGINT":
        assert "cell 1 (total = open(" in message and "interrupted" in message
        assert child.returncode == 1
    alive = psutil.wait_procs(descendants, timeout=10)[1]
    assert descendants and not [
        process for process in alive if process.status() != psutil.STATUS_ZOMBIE
    ]
    assert not project.build.exists()

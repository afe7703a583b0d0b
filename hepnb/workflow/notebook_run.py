"""One notebook in one kernel: first whole under nbval, then once per scenario under papermill."""

import contextlib
import io
import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
import papermill
import pytest
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from nbval.plugin import IPyNbCell, NbCellError

from hepnb.files.text_files import write_file
from hepnb.notebook.project import EXPLORER, RunError
from hepnb.workflow import pairs
from hepnb.workflow.output_changes import indented
from hepnb.workflow.shared_kernel import Kernel, KernelDied
from hepnb.workflow.stored_form import as_text, normalised, tags

Scenarios = Mapping[str, dict[str, Any]]  # papermill's parameters, by the name of the run
ERROR_LINES = 6  # of an exception's message


class NotebookRun:
    """Runs `stored`. Afterwards `fresh` has the new outputs, and `folder` the files it wrote."""

    def __init__(self, name: str, stored: NotebookNode, folder: Path, kernel: Kernel) -> None:
        self.name = name
        self.stored = normalised(stored)
        self.fresh = normalised(stored)
        self.folder = folder
        self.kernel = kernel
        self.changed: list[int] = []  # these, and the next, are indices of cells
        self.not_compared: list[int] = []
        self.finished = False
        self._cell: int | None = None
        self._scenario: str | None = None

    @property
    def where(self) -> str:
        """The notebook, and the scenario and cell that are running."""
        parts = [f"notebooks/{self.name}.ipynb"]
        if self._scenario:
            parts = [f"notebooks/{self.name}.py", f"scenario {self._scenario}"]
        if self._cell is not None:
            parts.append(pairs.place(self.stored, self._cell))
        return ", ".join(parts)

    def run_whole(self, nbval_cells: Sequence[IPyNbCell]) -> None:
        """Have nbval run each cell, and compare it if it has a stored output."""
        code = [index for index, cell in enumerate(self.fresh.cells) if cell.cell_type == "code"]
        with self._explaining_failures():
            self.kernel.start(self.folder)
            for index, nbval_cell in zip(code, nbval_cells, strict=True):
                self._cell = index
                self._run_cell(index, nbval_cell)
        self._cell = None
        self.fresh = normalised(self.fresh)
        self.finished = True

    def _run_cell(self, index: int, nbval_cell: IPyNbCell) -> None:
        nbval_cell.parent.kernel = self.kernel
        if nbval_cell.options["skip"] or not nbval_cell.options["check"]:
            self.not_compared.append(index)
        try:
            if not nbval_cell.options["skip"]:
                nbval_cell.runtest()
        except NbCellError:
            errors = [out for out in nbval_cell.test_outputs if out.output_type == "error"]
            if errors and not nbval_cell.options["check_exception"]:
                raise self._cell_error(errors[0]) from None
            self.changed.append(index)
        cell = self.fresh.cells[index]
        cell.outputs = nbformat.from_dict(nbval_cell.test_outputs or [])
        cell.execution_count = 1 if cell.source.strip() else None  # `normalised` numbers them

    def run_scenarios(self, scenarios: Scenarios, whole: bool = False) -> None:
        """Have papermill run each scenario, which leaves its files in `results(scenario)`."""
        logging.getLogger("papermill").setLevel(logging.CRITICAL)
        source = self.folder / "scenario.ipynb"
        write_file(source, nbformat.writes(self._without_outputs(whole)))
        for scenario, parameters in scenarios.items():
            self._scenario, self._cell = scenario, None
            with self._explaining_failures():
                if not self.kernel.km.has_kernel:
                    self.kernel.start(self.folder)
                self.kernel.start_over(self.results(scenario).parent)
                executed = papermill.execute_notebook(
                    str(source).replace("{", "{{").replace("}", "}}"),  # papermill fills in braces
                    None,
                    parameters,
                    km=self.kernel.km,
                    kernel_name="python3",
                    progress_bar=False,
                    execution_timeout=self.kernel.cell_seconds,
                    on_cell_start=self._note_cell,
                )
            self.kernel.km.close_clients()
            write_file(self.results(scenario) / "notebook.ipynb", as_text(executed))

    def results(self, scenario: str) -> Path:
        return self.folder / "scenarios" / scenario / "run"

    def _without_outputs(self, whole: bool) -> NotebookNode:
        """All cells, or those that a scenario needs if the notebook marks them with `run`."""
        notebook = normalised(self.stored)
        notebook.metadata.pop("hepnb", None)
        if not whole and any("run" in tags(cell) for cell in notebook.cells):
            needed = {"run", "parameters"}
            notebook.cells = [cell for cell in notebook.cells if needed.intersection(tags(cell))]
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs = []
        return notebook

    def _note_cell(self, cell: NotebookNode, cell_index: int) -> None:
        if cell.cell_type == "code" and "injected-parameters" not in tags(cell):
            self._cell = [known.id for known in self.stored.cells].index(cell.id)

    @contextlib.contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except papermill.PapermillExecutionError as error:
            raise self._cell_error(error) from None
        except TimeoutError:
            seconds = self.kernel.cell_seconds
            raise RunError(
                f"{self.where}: time ran out after {seconds} s.\n"
                f"If the cell is only slow, run the command again with '--timeout {10 * seconds}'."
            ) from None
        except (KernelDied, DeadKernelError):
            raise RunError(
                f"{self.where}: the kernel died, perhaps for lack of memory.\n{self._how_to_look()}"
            ) from None

    def _cell_error(self, error: Any) -> RunError:
        """`error` has the `ename`, `evalue` and `traceback` that the kernel sent."""
        traceback = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))  # its colours
        lines = [f"line {line}" for line in re.findall(r"^-+> +(\d+ .*)", traceback, re.M)[:1]]
        lines += f"{error.ename}: {error.evalue}".splitlines()[:ERROR_LINES]
        return RunError(
            f"{self.where}: the cell raised an error.\n{indented(lines)}\n{self._how_to_look()}"
        )

    def _how_to_look(self) -> str:
        if self._scenario:
            return "Mend the scenario or the cell, then run the command again."
        return (
            f"Mend the cell in notebooks/{self.name}.py, or the file that it reads, then run "
            f"'{pairs.REPRODUCE} --update {self.name}'."
        )


def collect_nbval_cells(runs: Sequence[NotebookRun], folder: Path) -> dict[str, list[IPyNbCell]]:
    """nbval's test of each code cell, by notebook.

    pytest only collects them. It would run them one after another, and stop each kernel at the end.
    """
    cells: dict[str, list[IPyNbCell]] = {run.name: [] for run in runs}

    class Collector:
        def pytest_itemcollected(self, item: IPyNbCell) -> None:
            item.parent.skip_compare += (EXPLORER,)  # the still's text covers its numbers
            cells[runs[int(item.path.stem)].name].append(item)

    for number, run in enumerate(runs):
        write_file(folder / f"{number}.ipynb", nbformat.writes(run.stored))
    write_file(folder / "pytest.ini", "[pytest]\n")
    options = ["--collect-only", "--noconftest", "--assert=plain", "--capture=no"]
    plugins = ["-p", "nbval.plugin", "--nbval"]
    for needless in ("cacheprovider", "faulthandler", "unraisableexception"):
        plugins += ["-p", f"no:{needless}"]
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(io.StringIO()) as said:
        patch.delenv("PYTEST_ADDOPTS", raising=False)
        patch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
        patch.chdir(folder)
        status = pytest.main([*options, *plugins], plugins=[Collector()])
    if status == pytest.ExitCode.INTERRUPTED:
        raise RunError(f"nbval stopped while it read the notebooks:\n{said.getvalue()}")
    return cells

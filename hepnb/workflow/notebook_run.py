"""Run one notebook in one kernel: whole under nbval, then for each scenario under papermill."""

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
from hepnb.notebook.project import EXPLORER_MIME_TYPE, RunError
from hepnb.workflow.jupytext_pair import REPRODUCE_COMMAND, describe_cell
from hepnb.workflow.notebook_normalisation import normalised, notebook_text, tags
from hepnb.workflow.output_changes import indented
from hepnb.workflow.shared_kernel import Kernel, KernelDied

Scenarios = Mapping[str, dict[str, Any]]  # papermill's parameters, by the name of the run

# Only this many lines of an exception's message are shown, so that the advice stays on the screen.
ERROR_LINES = 6


class NotebookRun:
    """Runs `stored`. Afterwards `fresh` has the new outputs, and `folder` the files it wrote."""

    def __init__(
        self, name: str, stored: NotebookNode, scenarios: Scenarios, folder: Path, kernel: Kernel
    ) -> None:
        self.name = name
        self.stored = normalised(stored)
        self.fresh = normalised(stored)
        self.scenarios = scenarios
        self.folder = folder
        self.kernel = kernel
        self.nbval_cells: list[IPyNbCell] = []  # `collect_nbval_cells` fills this list.
        self.changed: list[int] = []  # These, and the next, are indices of cells.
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
            parts.append(describe_cell(self.stored, self._cell))
        return ", ".join(parts)

    def run_whole(self) -> None:
        """Have nbval run each cell, and compare it if it has a stored output."""
        code = [index for index, cell in enumerate(self.fresh.cells) if cell.cell_type == "code"]
        with self._explaining_failures():
            self.kernel.start(self.folder)
            for index, nbval_cell in zip(code, self.nbval_cells, strict=True):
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

    def run_scenarios(self, all_cells: bool = False) -> None:
        """Have papermill run each scenario, which leaves its files in `results(scenario)`."""
        logging.getLogger("papermill").setLevel(logging.CRITICAL)
        source = self.folder / "scenario.ipynb"
        write_file(source, nbformat.writes(self._for_papermill(all_cells)))
        for scenario, parameters in self.scenarios.items():
            self._scenario, self._cell = scenario, None
            with self._explaining_failures():
                if not self.kernel.km.has_kernel:
                    self.kernel.start(self.folder)
                self.kernel.reset(self.results(scenario).parent)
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
            write_file(self.results(scenario) / "notebook.ipynb", notebook_text(executed))

    def results(self, scenario: str) -> Path:
        """The temporary folder in which a scenario leaves its files."""
        return self.folder / "scenarios" / scenario / "run"

    def _for_papermill(self, all_cells: bool) -> NotebookNode:
        """All cells, or those that a scenario needs if the notebook marks them with `run`."""
        notebook = normalised(self.stored)
        notebook.metadata.pop("hepnb", None)
        if not all_cells and any("run" in tags(cell) for cell in notebook.cells):
            needed = {"run", "parameters"}
            notebook.cells = [cell for cell in notebook.cells if needed.intersection(tags(cell))]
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
                f"{self.where}: the kernel died, perhaps for lack of memory.\n{self._advice()}"
            ) from None

    def _cell_error(self, error: Any) -> RunError:
        """`error` has the `ename`, `evalue` and `traceback` that the kernel sent."""
        traceback = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))  # without colours
        lines = [f"line {line}" for line in re.findall(r"^-+> +(\d+ .*)", traceback, re.M)[:1]]
        lines += f"{error.ename}: {error.evalue}".splitlines()[:ERROR_LINES]
        return RunError(
            f"{self.where}: the cell raised an error.\n{indented(lines)}\n{self._advice()}"
        )

    def _advice(self) -> str:
        if self._scenario:
            return "Correct the scenario or the cell, then run the command again."
        return (
            f"Correct the cell in notebooks/{self.name}.py, or the file that it reads, then run "
            f"'{REPRODUCE_COMMAND} --update {self.name}'."
        )


def collect_nbval_cells(runs: Sequence[NotebookRun], folder: Path) -> None:
    """Give each run nbval's tests, one for each code cell.

    pytest only collects them. It would run them one after another, and stop each kernel at the end.
    """

    class Collector:
        def pytest_itemcollected(self, item: IPyNbCell) -> None:
            # The explorer's data are not compared. The text of its still picture is.
            item.parent.skip_compare += (EXPLORER_MIME_TYPE,)
            runs[int(item.path.stem)].nbval_cells.append(item)

    for number, run in enumerate(runs):
        write_file(folder / f"{number}.ipynb", nbformat.writes(run.stored))
    write_file(folder / "pytest.ini", "[pytest]\n")
    options = ["--collect-only", "--noconftest", "--assert=plain", "--capture=no"]
    options += ["-p", "nbval.plugin", "--nbval"]
    for needless in ("cacheprovider", "faulthandler", "unraisableexception"):
        options += ["-p", f"no:{needless}"]
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(io.StringIO()) as text:
        patch.delenv("PYTEST_ADDOPTS", raising=False)
        patch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
        patch.chdir(folder)
        status = pytest.main(options, plugins=[Collector()])
    if status == pytest.ExitCode.INTERRUPTED:
        raise RunError(f"nbval stopped while it read the notebooks:\n{text.getvalue()}")

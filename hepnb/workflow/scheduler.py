"""Run notebooks at the same time in a temporary folder, in an order that keeps every core busy."""

import os
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from tempfile import TemporaryDirectory
from types import TracebackType

from nbformat import NotebookNode
from rich.console import Console

from hepnb.notebook.project import Project, RunError
from hepnb.views.earlier_pdfs import EARLIER_PDFS_VARIABLE
from hepnb.workflow.collect_results import copy_earlier_pdfs
from hepnb.workflow.notebook_run import NotebookRun, Scenarios, collect_nbval_cells
from hepnb.workflow.shared_kernel import POLL_SECONDS, Kernel

# A running kernel takes about 25 of the 256 open files that macOS allows a process.
MOST_RUNNING_KERNELS = 4

# A kernel that has been through nbval stays alive until its scenarios have run. Each takes about
# 200 MB, so a project with many notebooks would run out of memory without this limit.
MOST_LIVE_KERNELS = 8


class Scheduler:
    """A context in which notebooks run. Leaving it ends every kernel and deletes `folder`."""

    def __init__(self, project: Project, cell_seconds: int, console: Console) -> None:
        self._project = project
        self._cell_seconds = cell_seconds
        self._console = console
        # A kernel often waits for a message. With one kernel more than cores, no core waits too.
        self._pool = ThreadPoolExecutor(min(MOST_RUNNING_KERNELS, _count_cores() + 1))
        self._temporary = TemporaryDirectory(prefix="hepnb-", ignore_cleanup_errors=True)
        self.folder = Path(self._temporary.name)
        copy_earlier_pdfs(project, self.folder / "pdfs")
        self.runs: list[NotebookRun] = []
        self.nbval_jobs: dict[NotebookRun, Future[None]] = {}
        self.papermill_jobs: dict[NotebookRun, Future[None]] = {}

    def __enter__(self) -> "Scheduler":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        jobs = [*self.nbval_jobs.items(), *self.papermill_jobs.items()]
        running = {job: run for run, job in jobs if job.running()}
        places = dict.fromkeys(f"{run.where}: interrupted." for run in running.values())
        while not all(job.done() for job in running):
            for run in running.values():
                run.kernel.kill()
            wait(running, POLL_SECONDS)
        for run in self.runs:
            run.kernel.stop()
        self._temporary.cleanup()
        # A compiled library that is interrupted while it loads raises an error of its own.
        if error and KeyboardInterrupt in (kind, type(error.__cause__)):
            raise RunError("\n".join(places) or "Interrupted.") from None

    def add(
        self, name: str, notebook: NotebookNode, scenarios: Scenarios, **environment: str
    ) -> NotebookRun:
        """Prepare the run of a notebook, in a kernel with these extra environment variables."""
        environment[EARLIER_PDFS_VARIABLE] = str(self.folder / "pdfs")
        kernel = Kernel(self._project.notebooks, self._cell_seconds, environment)
        run = NotebookRun(name, notebook, scenarios, self.folder / "runs" / name, kernel)
        self.runs.append(run)
        return run

    def start(self) -> None:
        """Queue each notebook under nbval, and then its scenarios under papermill.

        The longest notebooks go first. Scenarios go last, since the site need not wait for them.
        """
        collect_nbval_cells(self.runs, self.folder)
        runs = sorted(self.runs, key=lambda run: -len(run.stored.cells))
        for first in range(0, len(runs), MOST_LIVE_KERNELS):
            batch = runs[first : first + MOST_LIVE_KERNELS]
            for run in batch:
                self.nbval_jobs[run] = self._pool.submit(self._under_nbval, run)
            for run in batch:
                if run.scenarios:
                    self.papermill_jobs[run] = self._pool.submit(self._under_papermill, run)

    def start_scenarios_only(self, run: NotebookRun) -> None:
        """Queue a notebook's scenarios with all of its cells, and compare no output."""
        self.papermill_jobs[run] = self._pool.submit(run.run_scenarios, all_cells=True)

    def _under_nbval(self, run: NotebookRun) -> None:
        try:
            run.run_whole()
        finally:
            if not (run.finished and run.scenarios):
                run.kernel.stop()
        self._console.print(f"nbval      {run.name}")

    def _under_papermill(self, run: NotebookRun) -> None:
        try:
            if self.nbval_jobs[run].exception() is None and not run.changed:
                run.run_scenarios()
                self._console.print(f"papermill  {run.name}: {', '.join(run.scenarios)}")
        finally:
            run.kernel.stop()


def failures_of(jobs: dict[NotebookRun, Future[None]]) -> list[str]:
    """Wait for the jobs, and give the message of each that failed."""
    messages = []
    for job in jobs.values():
        while not job.done():
            wait([job], POLL_SECONDS)
        try:
            job.result()
        except RunError as error:
            messages.append(str(error))
    return messages


def _count_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1

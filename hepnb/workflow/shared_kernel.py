"""A kernel that nbval and papermill take turns to drive, and that leaves nothing open behind it."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import psutil
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from nbval.kernel import RunningKernel

from hepnb.notebook.project import BATCH_VARIABLE, OUTPUT_VARIABLE

# A kernel has this long to start. Its first start may have to compile every library.
START_SECONDS = 120

# A kernel that finds one of its ports taken dies at once. It is started this many times at most.
START_TRIES = 3

# Every wait is cut into pieces of this length. Otherwise the death of a kernel would go unnoticed,
# and on Windows Ctrl-C would not end the wait.
POLL_SECONDS = 0.2

# Kernels already run side by side, so threads inside each would only compete.
KERNEL_ENVIRONMENT = {
    BATCH_VARIABLE: "1",
    "OMP_NUM_THREADS": "1",
    "PYTHONUTF8": "1",
    "NO_COLOR": "1",
}

# SymPy makes many objects and little garbage, so collecting less often saves a sixth of the time.
# The debugger, which nobody could use here, would take a third of a kernel's start.
LAUNCH_CODE = """\
import gc, sys
gc.set_threshold(1_000_000)
sys.modules["debugpy"] = None
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""

# IPython's `reset` collects garbage too. Frozen objects are skipped, which makes it quick.
RESET_CODE = """\
import gc, os
os.chdir({folder!r})
os.environ[{variable!r}] = {output!r}
gc.freeze()
get_ipython().reset()
"""

# nbval does not know these, and would print a line for each.
UNKNOWN_TO_NBVAL = ("clear_output", "update_display_data")


class KernelDied(Exception):
    """The kernel's process ended while it had work."""


class ClientClosingManager(KernelManager):
    """nbclient leaves its client open if it did not start the kernel, so this keeps a list."""

    def __init__(self) -> None:
        # With no folder of kernels to look in, no other `python3` can bring its settings.
        super().__init__(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            client_class="jupyter_client.asynchronous.AsyncKernelClient",
        )
        self._clients: list[Any] = []

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        options = ["-f", self.connection_file, "--HistoryManager.hist_file=:memory:"]
        # What a compiled library prints depends on its version, and may arrive in a later cell.
        options.append("--IPKernelApp.capture_fd_output=False")
        return [sys.executable, "-P", "-c", LAUNCH_CODE, *options]

    def client(self, **options: Any) -> Any:
        self._clients.append(super().client(**options))
        return self._clients[-1]

    def close_clients(self) -> None:
        """Close the sockets of every client that was made."""
        while self._clients:
            self._clients.pop().stop_channels()


class Kernel(RunningKernel):
    """nbval's kernel, run by this interpreter. A wait may raise TimeoutError or KernelDied."""

    def __init__(self, folder: Path, cell_seconds: int, environment: dict[str, str]) -> None:
        self.folder = folder
        self.cell_seconds = cell_seconds
        self._environment = environment
        self._deadline = 0.0
        self._was_killed = False
        self._process: psutil.Process | None = None
        self.km = ClientClosingManager()
        self.kc: Any = None

    def start(self, output: Path) -> None:
        """Start the process. The notebook will leave its files in `output`.

        Another program may take one of its ports before it has opened them. It then dies at once,
        and is started again on other ports.
        """
        for tries_left in reversed(range(START_TRIES)):
            try:
                return self._launch(output)
            except KernelDied:
                if self._was_killed or not tries_left:
                    raise
                self.stop()
                self.km = ClientClosingManager()

    def _launch(self, output: Path) -> None:
        inherited = {
            key: value for key, value in os.environ.items() if not key.startswith("PYTEST_")
        }
        self.km.start_kernel(
            env=inherited | KERNEL_ENVIRONMENT | self._environment | {OUTPUT_VARIABLE: str(output)},
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._process = psutil.Process(self.km.provisioner.pid)  # type: ignore[union-attr]
        self.kc = BlockingKernelClient(parent=self.km)
        self.kc.load_connection_info(self.km.get_connection_info())
        self.kc.start_channels(stdin=False, hb=False, control=False)
        try:
            self.kc.wait_for_ready(START_SECONDS)
        except RuntimeError as error:
            raise KernelDied from error

    def reset(self, output: Path) -> None:
        """Forget all variables but keep the imported libraries, which take longest."""
        code = RESET_CODE.format(
            folder=str(self.folder), variable=OUTPUT_VARIABLE, output=str(output)
        )
        self._deadline = time.monotonic() + START_SECONDS
        self.await_reply(self.kc.execute(code, silent=True))

    def execute_cell_input(self, cell_input: str, allow_stdin: bool | None = None) -> str:
        """As in JupyterLab, the history is kept: a semicolon needs it to hide a cell's value."""
        self._deadline = time.monotonic() + self.cell_seconds
        return self.kc.execute(cell_input, allow_stdin=False, stop_on_error=False)

    def get_message(self, stream: str, timeout: float | None = None) -> dict[str, Any]:
        """The next message. The cell's deadline replaces each of nbval's own time limits."""
        receive = self.kc.get_shell_msg if stream == "shell" else self.kc.get_iopub_msg
        while time.monotonic() < self._deadline:
            try:
                message = receive(timeout=POLL_SECONDS)
            except Empty:
                if not self.is_alive():
                    raise KernelDied from None
                continue
            if message["msg_type"] not in UNKNOWN_TO_NBVAL:
                return message
        raise TimeoutError

    def kill(self) -> None:
        """End the process. Unlike `stop`, this may be called from any thread."""
        self._was_killed = True
        if self._process is None:
            return
        with suppress(psutil.NoSuchProcess):
            for process in (*self._process.children(recursive=True), self._process):
                process.kill()

    def stop(self) -> None:
        """End the process and close every socket. A second call does nothing."""
        self.km.close_clients()
        if self.kc is not None:
            self.kc.stop_channels()
            self.kc = None
        if self.km.has_kernel:
            self.km.shutdown_kernel(now=True)

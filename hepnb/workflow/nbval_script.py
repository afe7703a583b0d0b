"""Run nbval strictly on a notebook, and keep the outputs that it saw: NOTEBOOK OUTPUTS.json

With those outputs, one run serves both the comparison and the site. This file is run as a script,
so that it need not import hepnb.
"""

import json
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

outputs: list[object] = []


class Keeper:
    def pytest_runtest_teardown(self, item: pytest.Item) -> None:
        outputs.append(getattr(item, "test_outputs", None))


def leave_with(parent: psutil.Process) -> None:
    """If hepnb is killed, stop too. The kernel then sees that its own parent has gone."""
    with suppress(psutil.NoSuchProcess):
        while parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=leave_with, args=[psutil.Process().parent()], daemon=True).start()
    notebook, kept, slow_import, *options = sys.argv[1:]
    sys.modules[slow_import] = None  # type: ignore[assignment]
    strict = ["-p", "nbval.plugin", "--nbval", "--nbval-current-env"]
    alone = ["-p", "no:cacheprovider", "--noconftest", "-xv"]
    status = pytest.main([*strict, *alone, *options, notebook], plugins=[Keeper()])
    Path(kept).write_text(json.dumps(outputs), encoding="utf-8")
    sys.exit(status)

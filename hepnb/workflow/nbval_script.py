"""Run nbval strictly on a notebook, and keep the outputs that it saw: NOTEBOOK OUTPUTS.json

With those outputs, one run serves both the comparison and the site. This file is run as a script,
so that it need not import hepnb.
"""

import json
import sys
from pathlib import Path

import pytest

outputs: list[object] = []


class Keeper:
    def pytest_runtest_teardown(self, item: pytest.Item) -> None:
        outputs.append(getattr(item, "test_outputs", None))


if __name__ == "__main__":
    notebook, kept, slow_import, *options = sys.argv[1:]
    sys.modules[slow_import] = None  # type: ignore[assignment]
    strict = ["-p", "nbval.plugin", "--nbval", "--nbval-current-env"]
    alone = ["-p", "no:cacheprovider", "--noconftest", "-xv"]
    status = pytest.main([*strict, *alone, *options, notebook], plugins=[Keeper()])
    Path(kept).write_text(json.dumps(outputs), encoding="utf-8")
    sys.exit(status)

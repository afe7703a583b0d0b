"""A warm `hepnb reproduce` beside the release's. From a clone: python -m benchmarks.reproduce

Each commit runs its own notebooks with this interpreter, in turns. The first round only warms
the caches. Processor time counts the kernels and Sphinx too, and is 0 on Windows.
"""

import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
RELEASE = "c32b2ff"
ROUNDS = 3


def reproduce(checkout: Path) -> tuple[float, float]:
    """The seconds on the clock, and those of processor time."""
    start, before = time.perf_counter(), os.times()
    subprocess.run(
        [sys.executable, "-m", "hepnb", "reproduce"],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    after = os.times()
    user = after.children_user - before.children_user
    system = after.children_system - before.children_system
    return time.perf_counter() - start, user + system


def spread(numbers: list[float], digits: int = 1) -> str:
    low, median, high = min(numbers), statistics.median(numbers), max(numbers)
    return f"{median:.{digits}f} ({low:.{digits}f}–{high:.{digits}f})"


def main(rounds: int = ROUNDS) -> None:
    archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE], cwd=ROOT)
    with tempfile.TemporaryDirectory() as scratch:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(scratch)
        checkouts = {RELEASE: Path(scratch), "now": ROOT}
        clock: dict[str, list[float]] = {name: [] for name in checkouts}
        processor: dict[str, list[float]] = {name: [] for name in checkouts}
        for checkout in checkouts.values():
            reproduce(checkout)
        for _ in range(rounds):
            for name, checkout in checkouts.items():
                on_the_clock, of_processor = reproduce(checkout)
                clock[name].append(on_the_clock)
                processor[name].append(of_processor)

    print(f"reproduce: the median of {rounds} rounds, and their range")
    for name in checkouts:
        print(
            f"{name}: {spread(clock[name])} s, with {spread(processor[name])} s of processor time"
        )
    ratios = [now / then for now, then in zip(clock["now"], clock[RELEASE], strict=True)]
    print(f"now / {RELEASE}: {spread(ratios, 2)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

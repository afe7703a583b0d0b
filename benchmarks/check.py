"""The processor time of `hepnb check` at three sizes, and on theorems: python -m benchmarks.check

Each round is a fresh process, and its imports count.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import MUNIROH, median_and_spread

ROUNDS = 3
# The process reports its own time, which a parent cannot read on Windows.
TIMED_COMMAND = """
import atexit, runpy, time
atexit.register(lambda: print(time.process_time()))
runpy.run_module("hepnb", run_name="__main__")
"""


def age_structured(groups: int) -> str:
    """The file of an SEIR model with ageing and a full contact matrix: four states a group."""
    draw = random.Random(0)
    equations, definitions, initial = [], [], []
    values = ["Lambda: 100", "sigma: 0.2", "gamma: 0.1", "mu: 0.001", f"a: {groups / 2000}"]
    for i in range(groups):
        contacts = " + ".join(f"c{i}_{j}*I{j}/N{j}" for j in range(groups))
        definitions += [f"N{i}: S{i} + E{i} + I{i} + R{i}", f"f{i}: {contacts}"]
        values += [f"c{i}_{j}: {draw.uniform(0.1, 0.9) / groups:.5f}" for j in range(groups)]
        changes = {
            "S": f"-f{i}*S{i}" if i else "Lambda - f0*S0",
            "E": f"f{i}*S{i} - sigma*E{i}",
            "I": f"sigma*E{i} - gamma*I{i}",
            "R": f"gamma*I{i}",
        }
        for name, change in changes.items():
            younger = f" + a*{name}{i - 1}" if i else ""
            equations.append(f"{name}{i}: {change}{younger} - (a + mu)*{name}{i}")
        initial += [f"S{i}: 1000", f"E{i}: 0", f"I{i}: 1", f"R{i}: 0"]
    lines = ["t_end: 365", "infected: " + ", ".join(f"E{i}, I{i}" for i in range(groups))]
    for key, entries in [
        ("equations", equations),
        ("definitions", definitions),
        ("values", values),
        ("initial", initial),
    ]:
        lines += [f"{key}:", *(f"  {entry}" for entry in entries)]
    return "\n".join(lines) + "\n"


def one_round(path: Path) -> float:
    command = [sys.executable, "-c", TIMED_COMMAND, "check", str(path)]
    output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    return float(output.split()[-1])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = {6: MUNIROH}
        for states in (60, 200):
            paths[states] = Path(folder, f"ages{states}.yaml")
            paths[states].write_text(age_structured(states // 4), encoding="utf-8")
        for states, path in paths.items():
            seconds = [one_round(path) for _ in range(ROUNDS)]
            print(f"check, {states} states: {median_and_spread(seconds)}", flush=True)
    seconds = [one_round(Path(__file__).with_name("theorems.yaml")) for _ in range(ROUNDS)]
    print(f"check, 6 states with every kind of theorem: {median_and_spread(seconds)}")


if __name__ == "__main__":
    main()

"""A long chain of empty stages beside plain `odeint`: python -m benchmarks.chain"""

from functools import partial

import numpy as np
from scipy.integrate import odeint
from scipy.stats import poisson

import hepnb
from benchmarks.timing import median_and_spread, processor_time
from hepnb.dynamics.simulation import TOLERANCE

TIMES = np.linspace(0, 100, 501)
DURATION = 10  # the mean time in which someone passes through all the stages
ROUNDS = 5


def by_hepnb(count: int) -> np.ndarray:
    """The model is read afresh, so that reading and compiling it are timed too."""
    rates = {"I1": "-k*I1"} | {f"I{n}": f"k*I{n - 1} - k*I{n}" for n in range(2, count + 1)}
    start = dict.fromkeys(rates, 0) | {"I1": 1}
    text = f"equations: {rates}\nvalues: {{k: {count / DURATION}}}\ninitial: {start}"
    return hepnb.simulate(hepnb.load_scenario(hepnb.read_model(text)), TIMES).y


def by_odeint(count: int) -> np.ndarray:
    def rates(sizes: np.ndarray, _: float) -> np.ndarray:
        return -count / DURATION * np.diff(sizes, prepend=0)

    return odeint(rates, np.eye(count)[0], TIMES, rtol=TOLERANCE, atol=TOLERANCE).T


def main() -> None:
    for count in (100, 200):
        true = poisson.pmf(np.arange(count)[:, None], TIMES * count / DURATION)
        for name, solve in (("hepnb.simulate", by_hepnb), ("odeint", by_odeint)):
            error = np.abs(solve(count) - true).max()
            seconds = [processor_time(partial(solve, count)) for _ in range(ROUNDS)]
            print(f"{count} stages, {name}: {median_and_spread(seconds)}, error {error:.1e}")


if __name__ == "__main__":
    main()

"""`sweep` beside its peers, all at the same measured error: python -m benchmarks.sweeps"""

import statistics
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp

import hepnb
from benchmarks.timing import MUNIROH, is_installed, median_and_spread, processor_time
from hepnb.dynamics.compiled_formulas import formulas_of

BASE = hepnb.load_scenario(hepnb.load_model(MUNIROH))
STATES, START = list(BASE.initial), list(BASE.initial.values())
RATES = formulas_of(BASE.model, tuple(BASE.model.rates.values())).on_floats
TIMES = np.linspace(0, 200, 201)
RUNS, ROUNDS = 10_000, 5
CHECKED = 200  # runs whose error is measured, and which solve_ivp is timed on
TOLERANCES = 10 ** np.arange(-4, -13, -0.25)  # a peer gets the loosest that is accurate enough
ABSOLUTE = 0.01  # of a peer's relative tolerance

Solve = Callable[[np.ndarray], np.ndarray]  # from a row (β, ω) for each run, to (run, state, time)


def draws(count: int) -> np.ndarray:
    return np.random.default_rng(0).uniform([0.02, 0.1], [0.3, 0.9], (count, 2))


def by_hepnb(pairs: np.ndarray) -> list[np.ndarray]:
    runs = hepnb.sweep(BASE, {"beta": pairs[:, 0], "omega": pairs[:, 1]}, TIMES, progress=False)
    return [runs[state] for state in STATES]


def scipy_loop(tolerance: float, method: str = "LSODA") -> Solve:
    options = {"t_eval": TIMES, "rtol": tolerance, "atol": ABSOLUTE * tolerance}
    values = BASE.values

    def one(beta: float, omega: float) -> np.ndarray:
        p = list((values | {"beta": beta, "omega": omega}).values())
        span = TIMES[[0, -1]]
        return solve_ivp(lambda t, y: RATES(t, y.tolist(), p), span, START, method, **options).y

    return lambda pairs: np.array([one(*pair) for pair in pairs.tolist()])


def roadrunner_loop(tolerance: float) -> Solve:
    import roadrunner

    from hepnb.files.sbml.writer import write_sbml

    engine = roadrunner.RoadRunner(write_sbml(BASE, {}))
    engine.integrator.relative_tolerance = tolerance
    engine.integrator.absolute_tolerance = ABSOLUTE * tolerance
    engine.selections = STATES

    def one(beta: float, omega: float) -> np.ndarray:
        engine.reset()
        engine["beta"], engine["omega"] = beta, omega
        return np.array(engine.simulate(0, TIMES[-1], len(TIMES))).T

    return lambda pairs: np.array([one(*pair) for pair in pairs.tolist()])


def heyoka_batches(tolerance: float) -> Solve:
    import heyoka

    variables = heyoka.make_vars(*STATES)
    values = BASE.values | {"beta": heyoka.par[0], "omega": heyoka.par[1]}
    system = list(zip(variables, RATES(0, variables, list(values.values())), strict=True))
    size = heyoka.recommended_simd_size()
    start, grid = np.tile(np.c_[START], size), np.tile(np.c_[TIMES], size)
    engine = heyoka.taylor_adaptive_batch(system, start, tol=tolerance)

    def solve(pairs: np.ndarray) -> np.ndarray:
        courses = np.empty((len(pairs), len(STATES), len(TIMES)))
        for low in range(0, len(pairs), size):
            engine.set_time(0.0)
            engine.state[:], engine.pars[:] = start, pairs[low : low + size].T
            courses[low : low + size] = engine.propagate_grid(grid)[-1].T
        return courses

    return solve


def beside_peers() -> None:
    """Rounds are taken in turn, so that a busy moment counts against nobody."""
    pairs = draws(RUNS)
    true = scipy_loop(1e-13, "DOP853")(pairs[:CHECKED])

    def error_of(courses: np.ndarray) -> float:
        return (np.abs(courses - true).max(axis=2) / np.abs(true).max(axis=2)).max()

    allowed = error_of(np.stack(by_hepnb(pairs), axis=1)[:CHECKED])
    entries = {f"hepnb.sweep, error {allowed:.1e}": (by_hepnb, RUNS)}
    for name, module, prepare, count in [
        (f"solve_ivp with LSODA, scaled from {CHECKED} runs", "scipy", scipy_loop, CHECKED),
        ("libRoadRunner", "roadrunner", roadrunner_loop, RUNS),
        ("heyoka's batch integrator", "heyoka", heyoka_batches, RUNS),
    ]:
        if not is_installed(module):
            continue
        for tolerance in TOLERANCES:
            solve = prepare(tolerance)
            if (error := error_of(solve(pairs[:CHECKED]))) <= allowed:
                break
        entries[f"{name}, error {error:.1e} at a tolerance of {tolerance:.1e}"] = (solve, count)

    seconds: dict[str, list[float]] = {name: [] for name in entries}
    for _ in range(ROUNDS):
        for name, (solve, count) in entries.items():
            seconds[name].append(RUNS / count * processor_time(partial(solve, pairs[:count])))
    ours = statistics.median(next(iter(seconds.values())))
    for name, spent in seconds.items():
        ratio = statistics.median(spent) / ours
        print(f"{RUNS:,} runs, {name}: {median_and_spread(spent)}, {ratio:.3g} times hepnb's")


def ten_times_as_many() -> None:
    pairs = draws(10 * RUNS)
    spent = processor_time(lambda: by_hepnb(pairs))
    tracemalloc.start()
    result = sum(rows.nbytes for rows in by_hepnb(pairs))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    memory = f"{peak / 1e6:,.0f} MB at the peak, of which the result is {result / 1e6:,.0f} MB"
    print(f"{len(pairs):,} runs, once: {spent:.3g} s, {memory}")


def main() -> None:
    warnings.simplefilter("ignore", hepnb.SimulationWarning)  # S goes negative in some draws
    beside_peers()
    ten_times_as_many()


if __name__ == "__main__":
    main()

"""Muniroh's R₀ and endemic point as formulas, beside peers: python -m benchmarks.formulas

Each round is a fresh process, so that no cache helps. Reading the model counts; imports do not.
"""

import multiprocessing
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

import sympy as sp

import hepnb
from benchmarks.timing import MUNIROH, is_installed, median_and_spread
from hepnb.analysis.long_run import LongRun
from hepnb.modelling.formulas import write_formula

ROUNDS = 3
PATIENCE = 15  # seconds for one round


def r0_by_hepnb() -> Any:
    return LongRun(hepnb.load_scenario(hepnb.load_model(MUNIROH))).r0.formula


def r0_by_pyr0compute() -> Any:
    from pyr0compute import R0Model

    model = hepnb.load_model(MUNIROH)
    text = {state.name: write_formula(rate) for state, rate in model.rates.items()}
    return R0Model(text, infected=[state.name for state in model.infected]).R0


def endemic_point_by_hepnb() -> Any:
    return LongRun(hepnb.load_scenario(hepnb.load_model(MUNIROH))).endemic_formulas


def endemic_point_by_sympy() -> Any:
    rates = hepnb.load_model(MUNIROH).rates
    return sp.solve(list(rates.values()), list(rates))


def one_round(work: Callable[[], Any], module: str) -> float:
    import_module(module)
    start = time.process_time()
    if not work():
        raise RuntimeError(f"{work.__name__} found no closed form")
    return time.process_time() - start


def measure(work: Callable[[], Any], module: str) -> str:
    seconds = []
    for _ in range(ROUNDS):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                seconds.append(pool.apply_async(one_round, (work, module)).get(PATIENCE))
            except multiprocessing.TimeoutError:
                return f"unfinished after {PATIENCE} s"
    return median_and_spread(seconds)


def main() -> None:
    for name, work, module in [
        ("R0, hepnb", r0_by_hepnb, "hepnb.files.loading"),
        ("R0, pyr0compute", r0_by_pyr0compute, "pyr0compute"),
        ("endemic point, hepnb", endemic_point_by_hepnb, "hepnb.files.loading"),
        ("endemic point, sympy.solve", endemic_point_by_sympy, "sympy"),
    ]:
        if is_installed(module):
            print(f"{name}: {measure(work, module)}", flush=True)


if __name__ == "__main__":
    main()

"""The search for a typo in a table."""

import numpy as np
import pytest
from conftest import published

from hepnb.analysis.long_run import LongRun
from hepnb.audit.misprints import search
from hepnb.audit.results_from_table import Prediction, Trials
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.files.numbers import read_number


@pytest.fixture(scope="module")
def muniroh():
    scenario = published("muniroh2022")
    long_run = LongRun(scenario)
    formulas = [long_run.r0.formula, *list(long_run.endemic_formulas[0].values())[:5]]

    def find(printed):
        pairs = zip(map(read_number, printed), formulas, strict=False)
        predictions = [Prediction(number, scenario.model, formula) for number, formula in pairs]
        return search(Trials(scenario.table, predictions))

    return scenario, formulas, find


def test_the_search_finds_both_misprints_in_table_1(muniroh):
    printed = ["2.3625", "1.3968", "0.3353", "0.6333", "0.1627", "0.1092"]
    diagnosis = muniroh[2](printed)
    assert diagnosis.corrections == {"mu0": 0.05, "mu1": 0.06}
    assert r"$\mu_{0}$ = 0.05" in diagnosis._repr_markdown_()


def test_r0_alone_is_no_diagnosis_even_with_a_number_that_follows_from_it(muniroh):
    assert (
        not muniroh[2](["2.3625"]).corrections and not muniroh[2](["2.3625", "1.3968"]).corrections
    )


@pytest.mark.parametrize(
    "planted", [{"q": 0.5515}, {"delta": 0.0096}, {"gamma1": 0.1059}, {"sigma": 0.38}]
)
def test_the_search_finds_a_planted_typo(muniroh, planted):
    scenario, formulas, find = muniroh
    results = evaluate(scenario.model, formulas, scenario.values | planted)
    assert find([f"{value:.5f}" for value in results]).corrections == planted


def test_random_numbers_rarely_get_a_correction(muniroh):
    draws = np.random.default_rng(0).uniform(1.5, 3.5, 40)
    assert sum(bool(muniroh[2]([f"{value:.3f}"]).corrections) for value in draws) <= 2

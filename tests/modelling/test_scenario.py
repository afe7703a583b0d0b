"""`with_numbers` reads no text, and must give the scenario that `replace` gives."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hepnb
from hepnb import InputError

MODEL = """\
equations: {S: mu*N - beta*S*I/N - mu*S, I: beta*S*I/N - mu*I}
infected: [I]
values: {beta: 0.50, mu: 1/70, total: 1000, N: S(0) + I(0)}
initial: {S: total - I, I: 10}
"""
SCENARIO = hepnb.load_scenario(hepnb.read_model(MODEL))

floats = st.floats(10, 1e20)
numbers = floats | floats.map(np.float64) | st.integers(10, 10**6) | st.fractions(10, 99)


def content(scenario):
    table = {name: (number.value, number.step) for name, number in scenario.table.items()}
    return table, scenario.initial, scenario.as_parameters()


@settings(max_examples=30)
@given(
    st.dictionaries(st.sampled_from(["beta", "mu", "total", "N"]), numbers),
    st.none() | st.fixed_dictionaries({"S": floats, "I": floats}),
)
def test_with_numbers_agrees_with_replace(values, sizes):
    assert content(SCENARIO.with_numbers(values, sizes)) == content(SCENARIO.replace(values, sizes))


def test_a_computed_value_follows_until_it_gets_a_number():
    assert SCENARIO.with_numbers({"total": 50}).values["N"] == 50
    fixed = SCENARIO.with_numbers({"N": Fraction(1, 3)})
    assert fixed.with_numbers({"total": 50}).table["N"].value == Fraction(1, 3)


def test_new_sizes_end_an_endemic_start():
    endemic, sizes = SCENARIO.replace(initial="endemic"), {"S": 3.0, "I": 0.5}
    assert endemic.with_numbers({"beta": 0.4}).starts_endemic
    assert content(endemic.with_numbers({}, sizes)) == content(endemic.replace({}, sizes))


@pytest.mark.parametrize(
    ("values", "cause"), [({"total": 5}, "S starts at -5"), ({"beta": np.nan}, "not a finite")]
)
def test_both_refuse_the_same_numbers(values, cause):
    for change in (SCENARIO.with_numbers, SCENARIO.replace):
        with pytest.raises(InputError, match=cause):
            change(values)

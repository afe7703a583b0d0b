"""A date is never read as arithmetic, and a change in per cent is never read as a value."""

import datetime
import re

import numpy as np
import pytest
from conftest import SIR
from hypothesis import given
from hypothesis import strategies as st

import hepnb
from hepnb import InputError
from hepnb.files.loading import load_changed, read_settings
from hepnb.files.numbers import read_number

SPELLINGS = [
    "{0:%Y-%m-%d}",
    "{0:%Y–%m–%d}",
    "{0:%Y.%m.%d}",
    "{0:%d/%m/%Y}",
    "{0:%d-%m-%Y}",
    "{0:%d.%m.%Y}",
    "{0:%d/%m/%y}",
    "{0:%m/%d/%Y}",
    "{0:%Y-%m}",
    "{0:%Y-%m-%d} 08:30",
    "{0:%Y-%m-%d}T08:30:00Z",
    "{0.month}/{0.day}/{0:%y}",
    "{0.day}-{0.month}-{0.year}",
    "{0.year}/{0.month}/{0.day}",
    "({0:%Y-%m-%d}) + 7",
]


@pytest.mark.parametrize("spelling", SPELLINGS)
@given(day=st.dates(datetime.date(2015, 1, 1), datetime.date(2029, 12, 31)))
def test_a_date_is_refused_in_each_spelling(spelling, day):
    with pytest.raises(InputError, match="looks like a date"):
        read_number(spelling.format(day))


@pytest.mark.parametrize("text", ["2021 - 03 - 15", "15 / 03 / 2021", "03/2021", "31/12/99"])
def test_other_dates(text):
    with pytest.raises(InputError, match="looks like a date"):
        read_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *["1/70/365", "1/2/7", "1000-10-5", "1/12/70", "1/7/52", "1/5/12", "1/24/60", "1/2000"],
        *["2000 - 10 - 5", "3 / 15 / 21", "2000-10", "2*3/15/21", "3/15/21*2", "0.3/12/20"],
        *["2000/12/365", "12021-3-15", "3/15/21.5", "1.5/12", "1e-3/12/20", "2010/12"],
        *["1e+05/2000", "0.05/2000", "3/15/21e3"],
    ],
)
def test_arithmetic_that_resembles_a_date_is_read(text):
    assert float(read_number(text)) == pytest.approx(eval(text))


@pytest.mark.parametrize(
    "date",
    [
        "15/03/2021",
        datetime.date(2021, 3, 15),
        datetime.datetime(2021, 3, 15, 8, 30),
        np.datetime64("2021-03-15T08:30"),
    ],
)
def test_a_date_is_refused_in_each_argument(load, date):
    for changes in (
        {"values": {"beta": date}},
        {"initial": {"S": date}},
        {"t_end": date},
        {"interventions": [{"at": date, "values": {"beta": 0}}]},
        {"interventions": [{"at": 1, "every": date, "values": {"beta": 0}}]},
        {"interventions": [{"at": 1, "values": {"beta": date}}]},
        {"interventions": [{"at": 1, "states": {"S": date}}]},
    ):
        with pytest.raises(InputError, match="looks like a date"):
            load(SIR).replace(**changes)


@pytest.mark.parametrize(
    "line",
    [
        "interventions: [{at: 2021-03-15, values: {beta: 0}}]",
        "printed: {r0: 2021-03-15}",
        "symbols: {beta: {range: [0, 2021-03-15]}}",
        "definitions:\n  b: if(t < 2021-03-15, beta, 0)",
        "definitions:\n  b: if(t > 2021-03-15 and t < 3000, beta, 0)",
        "definitions:\n  b: heaviside(t - 2021-03-15)",
    ],
)
def test_a_date_in_a_file_is_refused_with_its_line(load, line):
    with pytest.raises(InputError, match=r"line 1[34] .*'2021-03-15' looks like a date"):
        hepnb.check(load(SIR + line))


@pytest.mark.parametrize(
    ("setting", "advice"),
    [("t_end=3/15/21", "date"), ("beta=-30%", "0.7*beta"), ("S=+5%", "1.05*S")],
)
def test_settings_on_the_command_line(load, setting, advice):
    model = load(SIR).model
    with pytest.raises(InputError, match=f"--set.*{re.escape(advice)}"):
        load_changed(model, None, read_settings(model, [setting]))


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        *[("-30%", "0.7"), ("+30%", "1.3"), ("−30 %", "0.7"), ("- 12,5%", "0.875")],
        *[(r"$-30\%$", "0.7"), ("NAME - 30%", "0.7"), ("NAME+100%", "2")],
    ],
)
def test_a_change_in_per_cent_is_refused_with_the_spelling_to_use(load, text, factor):
    beta, S = ({name: text.replace("NAME", name)} for name in ("beta", "S"))
    for changes, advice in (
        ({"interventions": [{"at": 1, "values": beta}]}, f"write {factor}*beta."),
        ({"interventions": [{"at": 1, "states": S}]}, f"write {factor}*S."),
        ({"values": beta}, f"write the value of {factor}*beta."),
        ({"initial": S}, f"write the value of {factor}*S."),
        ({"t_end": text.replace("NAME", "t_end")}, f"write the value of {factor}*t_end."),
    ):
        with pytest.raises(InputError, match=re.escape(advice)):
            load(SIR).replace(**changes)


def test_a_percentage_that_can_only_be_a_number_is_read(load):
    scenario = load("equations: {y: r*y}\nvalues: {r: -2%}")
    assert scenario.values == {"r": -0.02} and "not as a change" in scenario.warnings[0]
    assert scenario.replace({"r": "-2%"}).values == {"r": -0.02}
    assert scenario.replace({"r": "30%"}).values == {"r": 0.3}
    (claim,) = hepnb.check(load(SIR + "printed: {elasticities: {gamma: -93.3%}}")).claims
    assert claim.verdict == "reproduced"

"""Objects that show themselves."""

from conftest import SIR

import hepnb

HOSTILE = "<img src=x> $a$ [b](c) *d*"


def test_each_object_shows_itself_and_text_stays_text():
    text = f"name: '{HOSTILE}'\nsymbols: {{beta: '{HOSTILE}'}}\n{SIR}printed: {{r0: 7.7}}"
    model = hepnb.read_model(text)
    plan = [{"at": 5, "every": 10, "states": {"S": "0.7*S"}}]
    scenario = hepnb.load_scenario(model).replace(interventions=plan)
    shown = [
        (model, r"\frac{dI}{dt}", "dI/dt = "),
        (scenario, r"$\beta$ | 0.0003", "every 10 after: S becomes 0.7*S"),
        (hepnb.simulate(scenario), "$S$ | 990", "Largest"),
        (hepnb.sweep(scenario, {"I": [1, 2]}), "Median", "2 runs"),
        (hepnb.check(scenario), "✗&nbsp;differs", "R₀ = 2\n"),
    ]
    for thing, typeset, plain in shown:
        assert typeset in thing._repr_markdown_() and plain in repr(thing) == str(thing)
        assert "<img" not in thing._repr_markdown_() and "[b](" not in thing._repr_markdown_()


def test_a_report_says_which_point_is_stable_and_boxes_a_wrong_formula():
    model = hepnb.read_model(SIR + "printed: {r0_formula: beta*Lambda/(mu*gamma)}")
    report = hepnb.check(hepnb.load_scenario(model))
    for text in (str(report), report._repr_markdown_()):
        assert "disease-free, unstable" in text and "endemic, stable" in text
    assert r"\boxed" in report._repr_markdown_()


def test_a_run_shows_when_each_state_is_largest():
    wave = hepnb.read_model("{equations: {y: cos(t)}, initial: {y: 1}}")
    run = hepnb.simulate(hepnb.load_scenario(wave), [0, 1.5, 3])
    assert str(run).split()[-5:] == ["y", "1", "1.99749", "1.5", "1.14112"]


def test_a_long_table_is_cut_and_says_so():
    values = {f"k{i}": i for i in range(25)}
    model = hepnb.read_model({"equations": {"y": " + ".join(values)}, "values": values})
    _, header, *rows = str(hepnb.load_scenario(model)).splitlines()
    assert header.split() == ["Parameter", "Value"]
    assert len(rows) == 21 and rows[-1].split() == ["…", "…"]

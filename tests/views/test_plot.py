"""Figures show the right numbers, keep people's text as text, and stay readable."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from conftest import SIR, published
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch

import hepnb
from hepnb.notebook import plot, vary_inputs
from hepnb.views import notebook_output
from hepnb.views.diagram_layout import arrange
from hepnb.views.figure_export import describe, encode


def test_logarithmic_axes_span_a_fast_drop_and_leave_out_a_vanishing_tail(load):
    scenario = load("{equations: {x: -x}, initial: {x: 1}}")
    run = hepnb.simulate(scenario, [0, *np.geomspace(1e-3, 100, 50)])
    for figure in (
        plot.courses({"run": run}, log_time=True, log_size=True),
        plot.together(run, log_time=True, log_size=True),
    ):
        (axes,) = figure.axes
        assert axes.get_xscale() == axes.get_yscale() == "log"
        assert axes.get_xlim() == pytest.approx((1e-3, 100))
        assert 1e-7 < axes.get_ylim()[0] <= 1e-6 and axes.get_ylim()[1] > 1


@pytest.mark.parametrize("meaning", [r"a\b", r"$\bad{$ 5%", "ends in \\", r"\$x^$", "x$" * 90])
def test_names_and_meanings_stay_text(load, meaning):
    text = SIR.replace("R", "_R_") + f"symbols: {{I: '{meaning}', beta: '{meaning}'}}"
    scenario = load(text)
    figure = plot.courses({"_run": hepnb.simulate(scenario)})
    assert figure.axes[1].get_title("left").replace(r"\$", "$").startswith(f"$I$, {meaning[:9]}")
    assert figure.legends[0].get_texts()[0].get_text() == "_run"
    for each in (figure, plot.elasticities(scenario)):
        assert encode(each, "png").startswith(b"\x89PNG")


def test_the_elasticities_and_the_threshold_line_are_those_of_the_closed_form(load):
    bars = plot.elasticities(load(SIR)).axes[0].patches
    assert [bar.get_width() for bar in bars] == pytest.approx([-16 / 15, 1, 1, -14 / 15])
    line = plot.threshold_map(load(SIR), "gamma", "β").axes[0].collections[1]
    gamma, beta = line.get_paths()[0].vertices.T
    assert 1000 * beta / (gamma + 0.01) == pytest.approx(1, rel=0.05)


def test_the_sobol_panel_has_intervals_and_accounts_for_every_parameter(load):
    varied = vary_inputs(
        load(SIR.replace("mu*R", "mu*R - z*R").replace("  mu:", "  z: 0\n  mu:")), "I", samples=32
    )
    axes = plot.uncertainty(varied).axes[1]
    assert len(axes.get_yticks()) == 4 and "Held at 0: z" in axes.get_xlabel()
    top = max(varied.total, key=varied.total.get)
    for bars, intervals in zip(
        axes.collections, (varied.total_interval, varied.first_order_interval), strict=True
    ):
        assert bars.get_segments()[0][:, 0] == pytest.approx(intervals[top], abs=0.006)

    sizes = {f"k{i}": i / 100 for i in range(20)}
    spans = {name: (size, size) for name, size in sizes.items()}
    many = replace(
        varied, total=sizes, first_order=sizes, total_interval=spans, first_order_interval=spans
    )
    assert "4 more, each at most 0.03" in plot.uncertainty(many).axes[1].get_xlabel()


def test_the_limit_and_the_bands_stand_where_the_closed_form_puts_them(load):
    scenario = load("{equations: {x: a - x}, values: {a: 1}, initial: {x: 0}, t_end: 20}")
    (x,) = scenario.model.states
    figure = plot.courses({"run": hepnb.simulate(scenario)}, limit={x: 1})
    assert figure.axes[0].lines[-1].get_ydata()[0] == 1
    bands = plot.uncertainty(vary_inputs(scenario, "x", samples=64)).axes[0].collections
    tops = [band.get_paths()[0].vertices[:, 1].max() for band in bands]
    assert tops == pytest.approx([1.18, 1.1], abs=0.01)  # a is even on 0.8 to 1.2


def groups(count):
    """SIR in age groups, with long rates and no positions."""
    everyone, equations = " + ".join(f"I{i}" for i in range(count)), {}
    for i in range(count):
        new = f"beta*S{i}*({everyone})"
        for state, rate in (("S", f"-{new}"), ("I", f"{new} - g*I{i}"), ("R", f"g*I{i}")):
            older = f" + a*{state}{i - 1}" if i else ""
            equations[f"{state}{i}"] = f"{rate} - (a + mu)*{state}{i}{older}"
    values = {"beta": 1, "g": 1, "a": 1, "mu": 1}
    return hepnb.load_scenario(hepnb.read_model({"equations": equations, "values": values}))


@pytest.mark.parametrize("scenario", [lambda: groups(4), lambda: published("muniroh2022")])
def test_in_a_diagram_no_text_covers_another_or_a_box(scenario):
    scenario = scenario()
    figure, count = plot.diagram(scenario), len(scenario.model.states)
    encode(figure, "png")
    (axes,) = figure.axes
    boxes = [patch for patch in axes.patches if isinstance(patch, FancyBboxPatch)]
    rates = axes.texts[count:]
    assert len(boxes) == count
    assert len(rates) >= sum(isinstance(patch, FancyArrowPatch) for patch in axes.patches) > count
    areas = [artist.get_window_extent().padded(-2) for artist in (*boxes, *rates)]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(areas, 2))


def test_a_rate_that_cannot_be_typeset_goes_to_the_key(load):
    figure = plot.diagram(load(SIR.replace("beta*S", "if(t < 40, beta, beta/2)*S")))
    assert any("if(t < 40" in text.get_text() for text in figure.axes[0].texts)
    assert encode(figure, "pdf").startswith(b"%PDF")


def test_a_branching_chain_is_arranged_with_short_arrows_that_never_run_left():
    arrows = [(0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (0, 5)]
    places = arrange(6, arrows)
    assert len(set(places)) == 6
    ways = [places[target] - places[source] for source, target in arrows]
    assert all(abs(way) < 1.5 and way.real >= 0 for way in ways)


def test_a_large_model_gets_a_chart_of_its_flows():
    dots = plot.diagram(groups(5)).axes[0].collections[0].get_offsets().tolist()
    assert [1, 0] in dots and [0, 1] not in dots  # from S0 to I0, and not back
    assert len(dots) == 10 + 12 + 15  # within groups, between them, and out


def test_the_description_of_a_figure_changes_with_its_data_and_not_with_noise(load):
    def described(beta):
        return describe(plot.together(hepnb.simulate(load(SIR).replace({"beta": beta}))))

    assert described(3e-4) == described(3e-4 * (1 + 1e-12)) != described(3.003e-4)


def test_a_kept_figure_is_a_png_and_a_pdf_whose_bytes_repeat(load, tmp_path):
    for name in ("figure-4.1", "again"):
        notebook_output.publish(plot.elasticities(load(SIR)), "Caption", tmp_path / name)
    for suffix, start in ((".png", b"\x89PNG"), (".pdf", b"%PDF")):
        kept = (tmp_path / f"figure-4.1{suffix}").read_bytes()
        assert kept.startswith(start) and kept == (tmp_path / f"again{suffix}").read_bytes()

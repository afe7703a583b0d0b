"""A row of the explorer: a parameter's label, its slider, and a box to type it exactly."""

import html
import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from hepnb.analysis.sensitivity import span
from hepnb.modelling.errors import InputError
from hepnb.modelling.names import plain_name
from hepnb.modelling.numbers import read_number
from hepnb.modelling.scenario import Scenario


def size(width: str, **more: str) -> widgets.Layout:
    return widgets.Layout(width=width, **{"margin": "0 4px 0 0", **more})


def entry(width: str = "76px", **options: Any) -> widgets.Text:
    """A box for a number. It is read like a file, so 0,14 and 1/70 work."""
    return widgets.Text(continuous_update=False, layout=size(width), **options)


class Control:
    """The box holds the value; the slider follows it, and writes to it when dragged."""

    def __init__(self, scenario: Scenario, name: str, changed: Callable[[], None]) -> None:
        self.changed, self.busy = changed, False
        low, high = span(scenario, name)
        options = {"readout": False, "layout": size("120px"), "tooltip": name}
        if low > 0 and high >= 100 * low:
            ends = {"min": math.log10(low), "max": math.log10(high)}
            self.slider = widgets.FloatLogSlider(value=low, step=0.01, **ends, **options)
        else:
            step = 10 ** math.floor(math.log10((high - low) / 200))
            self.slider = widgets.FloatSlider(value=low, min=low, max=high, step=step, **options)
        self.box = entry()
        label = scenario.model.label(name)
        words = html.escape(label.meaning)
        unit = f' <span style="opacity:.65">{html.escape(label.unit)}</span>' * bool(label.unit)
        text = widgets.HTML(
            f'<div title="{words} {html.escape(label.unit)}" class="hepnb-label">'
            f"<b>{html.escape(plain_name(name))}</b> {words}{unit}</div>",
            layout=size("232px"),
        )
        self.row = widgets.HBox([text, self.slider, self.box]).add_class(f"hepnb-{name}")
        self.slider.observe(self._dragged, "value")
        self.box.observe(self._typed, "value")

    def _dragged(self, _: object) -> None:
        if not self.busy:
            self.busy, self.box.value = True, f"{self.slider.value:.4g}"
            self.busy = False
            self.changed()

    def _typed(self, _: object) -> None:
        if not self.busy:
            self.busy = True
            try:
                self.slider.value = float(read_number(self.box.value))
            except InputError:
                pass  # the explorer reads the box too, and shows the message
            finally:
                self.busy = False
            self.changed()

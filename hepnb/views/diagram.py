"""The compartment diagram, drawn from the model's own equations.

A point is a complex number, x + iy, in units of about the distance between two boxes.
"""

import cmath
import math
import textwrap
from dataclasses import dataclass

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.transforms import Bbox

from hepnb.analysis.flows import Flow, find_flows
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.names import plain_name
from hepnb.modelling.scenario import Scenario
from hepnb.views.diagram_layout import arrange, is_in_the_way
from hepnb.views.figure_style import COLOURS, FIGURE_WIDTH, figure_of, panels
from hepnb.views.typesetting import Typesetter, math_name

# With more boxes than this, arrows and rates cannot be told apart, so a chart is drawn instead.
MOST_BOXES = 14
# A side of that chart names at most this many states. More names would overlap.
MOST_TICKS = 50
# This is half the side of a box, which leaves room for a name with a subscript.
HALF_SIDE = 0.17
# An arrow to or from the outside has this length, so that it ends well before the next box.
OUTSIDE_ARROW = 0.3
# This much room is left round the outermost centres, for those arrows and their rates.
DIAGRAM_MARGIN = complex(1.1, 0.73)
# A rate that is wider than this, beside a steep arrow, could as well belong to the next arrow.
WIDEST_BESIDE = 0.7
# A component of a direction below this counts as 0, so that a rate is centred on that axis.
SMALL_COMPONENT = 0.35
# The key lists the rates that fit beside no arrow. A line of it is this many inches high, which is
# enough for a fraction.
KEY_LINE_HEIGHT = 0.3
# The directions of an arrow from or to the outside are tried in this order, in degrees.
INWARD_ANGLES = [180, 90, 135, 270, 225, 45, 0, 315]
OUTWARD_ANGLES = [270, 0, 90, 45, 315, 135, 225, 180]


def diagram(scenario: Scenario, axes: Axes | None = None) -> Figure:
    """Draw a box for each state, and an arrow with its rate for each flow.

    Infected states are orange and bold. Boxes stand at the `position` that the model file gives
    every state under `symbols`, or else are arranged so that few arrows cross. A rate that does
    not fit beside its arrow is numbered, and written underneath. Above 14 states without
    positions, the figure is a chart with a dot for each flow.

    Parameters
    ----------
    scenario : Scenario
        Flows that its values make zero are left out.
    axes : matplotlib.axes.Axes, optional
        Axes from `panels` to draw on.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import plot
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> [text.get_text() for text in plot.diagram(scenario).axes[0].texts[:3]]
    ['$S$', '$I$', '$R$']
    """
    model = scenario.model
    absent = {p: sp.S.Zero for p, value in scenario.exact.items() if value == 0}
    flows = find_flows(scenario, {s: rate.xreplace(absent) for s, rate in model.equations.items()})
    positions = [model.label(state).position for state in model.states]
    given = [complex(*position) for position in positions if position]
    if len(set(given)) == len(model.states):
        places = given
    elif len(model.states) > MOST_BOXES:
        return _flow_chart(scenario, flows, axes or panels(height=FIGURE_WIDTH - 1)[1])
    else:
        index = model.states.index
        arrows = [(index(f.source), index(f.target)) for f in flows if f.source and f.target]
        places = [complex(1.4 * z.real, 1.25 * z.imag) for z in arrange(len(positions), arrows)]

    drawing = _Drawing(scenario, dict(zip(model.states, places, strict=True)), axes or panels()[1])
    drawing.draw(flows)
    if axes is None:
        figure_of(drawing.axes).set_figheight(drawing.inches_per_unit * drawing.frame.height)
    return figure_of(drawing.axes)


@dataclass(frozen=True)
class _LabelPlace:
    """A place for a rate: beside the point `at`, in the direction `side`.

    For an arrow to or from the outside, `at` is its outer end and `arrow_start` its inner end.
    """

    at: complex
    side: complex
    arrow_start: complex | None = None

    def area(self, size: complex) -> Bbox:
        def sign(part: float) -> float:
            return math.copysign(1, part) if abs(part) > SMALL_COMPONENT else 0

        shift = complex(sign(self.side.real) * size.real, sign(self.side.imag) * size.imag) / 2
        return _rectangle(self.at + 0.04 * self.side + shift, size / 2)


class _Drawing:
    """A diagram being drawn. It remembers the used areas, so that no rate covers anything."""

    def __init__(self, scenario: Scenario, places: dict[sp.Symbol, complex], axes: Axes) -> None:
        self.model, self.places, self.axes = scenario.model, places, axes
        self.frame = Bbox.union([_rectangle(place, DIAGRAM_MARGIN) for place in places.values()])
        self.inches_per_unit = min(1.3, FIGURE_WIDTH / self.frame.width)
        # Each box's half width and half height are the two parts of a complex number.
        self.half_sizes: dict[sp.Symbol, complex] = {}
        self.areas: list[Bbox] = []
        self.arrow_points: list[complex] = []
        self.key: list[str] = []

    def draw(self, flows: list[Flow]) -> None:
        for state in self.places:
            self._draw_box(state)
        inner = {(f.source, f.target): f.rate for f in flows if f.source and f.target}
        candidates = {(a, b): self._inner_arrow(a, b, two_way=(b, a) in inner) for a, b in inner}
        for ends, rate in inner.items():
            self._write_rate(rate, candidates[ends])
        for flow in flows:
            if flow.source is None:
                self._outside_arrow(flow.target, flow.rate, inward=True)
        for flow in flows:
            if flow.target is None:
                self._outside_arrow(flow.source, flow.rate, inward=False)
        self._write_key()
        self.axes.set(xlim=self.frame.intervalx, ylim=self.frame.intervaly, aspect="equal")
        self.axes.set_axis_off()

    def _measure(self, text: str, size: float, is_math: bool = True) -> complex:
        """Give a text's width and height. Raise ValueError for TeX that Matplotlib cannot set."""
        figure = figure_of(self.axes)
        renderer = figure.canvas.get_renderer()  # type: ignore[attr-defined]
        font = FontProperties(size=size)
        width, height, _ = renderer.get_text_width_height_descent(text, font, is_math)
        return complex(width, height) / figure.dpi / self.inches_per_unit

    def _draw_box(self, state: sp.Symbol) -> None:
        place, name, size = self.places[state], math_name(state), 13.0
        width = self._measure(name, size).real
        if width > 3 * HALF_SIDE:  # A long name gets smaller letters, so that its box stays small.
            size, width = size * 3 * HALF_SIDE / width, 3 * HALF_SIDE
        half = self.half_sizes[state] = complex(max(HALF_SIDE, width / 2 + 0.05), HALF_SIDE)
        area, is_infected = _rectangle(place, half), state in self.model.infected
        colour = COLOURS[1] if is_infected else COLOURS[0]
        box = FancyBboxPatch(
            (area.x0, area.y0),
            area.width,
            area.height,
            "round,pad=0,rounding_size=0.05",
            facecolor=(colour, 0.14),
            edgecolor=colour,
            linewidth=2.2 if is_infected else 1.1,
        )
        self.axes.add_patch(box)
        self.axes.text(place.real, place.imag, name, ha="center", va="center", size=size)
        self.areas.append(area)

    def _edge(self, state: sp.Symbol, direction: complex) -> complex:
        """Find where a line from a box's centre leaves the box."""
        half = self.half_sizes[state] + 0.015 + 0.015j
        scale = max(abs(direction.real) / half.real, abs(direction.imag) / half.imag)
        return self.places[state] + direction / scale

    def _inner_arrow(
        self, source: sp.Symbol, target: sp.Symbol, two_way: bool
    ) -> list[_LabelPlace]:
        """Draw the arrow between two boxes, and list the places for its rate, the best first."""
        a, b = self.places[source], self.places[target]
        bend = 0.2 if two_way else 0.0
        if any(is_in_the_way(place, a, b, 1.8 * HALF_SIDE) for place in self.places.values()):
            bend = 0.45 / math.sqrt(abs(b - a))
        control = (a + b) / 2 - 1j * (b - a) * bend
        start, end = self._edge(source, control - a), self._edge(target, control - b)
        points = self._draw_arrow(start, end, bend)
        outer = -1j * (b - a) / abs(b - a)
        sides = [outer, -outer]
        if not bend:
            sides.sort(key=lambda side: -side.imag - side.real / 2)  # Prefer above, or the right.
        candidates = []
        for i in (10, 7, 13, 5, 15):  # These go from the middle of the arrow outwards.
            candidates += [_LabelPlace(points[i], side) for side in sides]
        return candidates

    def _outside_arrow(self, state: sp.Symbol, rate: sp.Expr, inward: bool) -> None:
        """Draw an arrow from or to the outside, in the best direction that is free."""
        candidates = []
        for angle in INWARD_ANGLES if inward else OUTWARD_ANGLES:
            direction = cmath.rect(1, math.radians(angle))
            near = self._edge(state, direction)
            candidates.append(_LabelPlace(near + OUTSIDE_ARROW * direction, direction, near))
        label = self._write_rate(rate, candidates)
        near = self._edge(state, label.side)
        if inward:
            self._draw_arrow(label.at, near)
        else:
            self._draw_arrow(near, label.at)

    def _draw_arrow(self, start: complex, end: complex, bend: float = 0) -> list[complex]:
        """Draw an arrow as a quadratic Bézier curve, and give 21 points along it."""
        arrow = FancyArrowPatch(
            (start.real, start.imag),
            (end.real, end.imag),
            connectionstyle=f"arc3,rad={bend}",
            arrowstyle="-|>",
            mutation_scale=10,
            color="#333333",
            shrinkA=0,
            shrinkB=0,
        )
        self.axes.add_patch(arrow)
        control, s = (start + end) / 2 - 1j * (end - start) * bend, np.linspace(0, 1, 21)
        points = ((1 - s) ** 2 * start + 2 * s * (1 - s) * control + s**2 * end).tolist()
        self.arrow_points += points
        return points

    def _overlaps(self, label: _LabelPlace, size: complex) -> int:
        """Count what a text at this place would cover, with its arrow if it has its own."""
        areas, count = [label.area(size)], 0
        if label.arrow_start is not None:
            for point in np.linspace(label.arrow_start, label.at, 4)[1:]:
                areas.append(_rectangle(point, 0.06 + 0.06j))
        elif abs(label.side.real) > SMALL_COMPONENT and size.real > WIDEST_BESIDE:
            count += 1
        for area in areas:
            count += sum(area.fully_overlaps(other) for other in self.areas)
            count += area.count_contains([(point.real, point.imag) for point in self.arrow_points])
        if areas[0].x0 < self.frame.x0 or areas[0].x1 > self.frame.x1:
            count += 1
        return count

    def _write_rate(self, rate: sp.Expr, candidates: list[_LabelPlace]) -> _LabelPlace:
        """Write a rate at the first free place. If none is free, write a number from the key."""
        text = f"${Typesetter(self.model).doprint(rate)}$"
        font = 11.5 if r"\frac" in text else 9.5
        try:
            size = self._measure(text, font)
            free = next((label for label in candidates if not self._overlaps(label, size)), None)
            fits_key = size.real < 0.9 * self.frame.width
        except ValueError:  # Matplotlib cannot typeset the cases of an `if`, for example.
            free, fits_key = None, False
        if free is None:
            if not fits_key:
                text = textwrap.shorten(write_formula(rate), 95, placeholder="…")
            number = f"({len(self.key) + 1})"
            self.key.append(f"{number}  {text}")
            text, font = number, 8.5
            size = self._measure(text, font, is_math=False)
            free = min(candidates, key=lambda label: self._overlaps(label, size))
        area = free.area(size)
        x, y = area.get_points().mean(axis=0)
        self.axes.text(x, y, text, ha="center", va="center", size=font)
        self.areas.append(area)
        return free

    def _write_key(self) -> None:
        line = KEY_LINE_HEIGHT / self.inches_per_unit
        left, bottom, right, top = self.frame.extents
        for entry in self.key:
            bottom -= line
            size = 11 if r"\frac" in entry else 9.5
            self.axes.text(left + 0.2, bottom + line / 2, entry, va="center", size=size)
        self.frame = Bbox.from_extents(left, bottom, right, top)


def _rectangle(centre: complex, half: complex) -> Bbox:
    low, high = centre - half, centre + half
    return Bbox.from_extents(low.real, low.imag, high.real, high.imag)


def _flow_chart(scenario: Scenario, flows: list[Flow], axes: Axes) -> Figure:
    """Draw a dot for each flow, in the row of its source and the column of its target."""
    model = scenario.model
    ends = [*model.states, None]
    names = [*(plain_name(state.name) for state in model.states), "outside"]
    rows = [ends.index(flow.source) for flow in flows]
    columns = [ends.index(flow.target) for flow in flows]
    colours = [COLOURS[1] if flow.target in model.infected else COLOURS[0] for flow in flows]
    axes.scatter(columns, rows, s=(230 / max(len(ends), 25)) ** 2, c=colours, zorder=2)
    ticks = range(len(ends) - 1, -1, -math.ceil(len(ends) / MOST_TICKS))
    axes.set_xticks(ticks, [names[i] for i in ticks], rotation=90)
    axes.set_yticks(ticks, [names[i] for i in ticks])
    axes.grid(color="#eeeeee")
    axes.invert_yaxis()
    axes.set(xlabel="to", ylabel="from")
    axes.set_title(
        f"The flows among {len(model.states)} states; orange ones enter an infected state"
    )
    return figure_of(axes)

"""Where the boxes of a compartment diagram stand, when the model file does not say.

Boxes take cells of a small grid. A seeded search moves them about until the arrows are short,
run to the right, and cross neither each other nor a box. A place is a complex number, x + iy.
"""

import itertools
import math
import random

COLUMNS = 5  # more would shrink the boxes on a page
STEPS_PER_BOX = 400
START_HEAT = 2.0  # a move that costs this much more is, at first, still taken one time in three

# What each flaw costs, beside 1 for each unit of an arrow's length.
THROUGH_A_BOX, CROSSING, LEFTWARDS, NOT_LEVEL, ANOTHER_ROW = 4.0, 3.0, 2.0, 0.2, 0.3
OFF_THE_CORNER = 0.4  # for each cell between the first state and the top left, where eyes start
WAY_BACK = 0.15  # weight of an arrow to an earlier state, such as waning; it may arch over a row


def arrange(count: int, arrows: list[tuple[int, int]]) -> list[complex]:
    """A cell for each of `count` boxes. An arrow is the numbers of its source and its target."""
    cells = _chains_in_rows(count, arrows)
    for row in range(2 + count // COLUMNS):
        spare = [complex(column, -row) for column in range(min(count, COLUMNS))]
        cells += [cell for cell in spare if cell not in cells]
    chance, steps = random.Random(0), STEPS_PER_BOX * count
    cost = least = _cost(cells[:count], arrows)
    best = cells[:count]
    for step in range(steps):
        i, j = chance.randrange(count), chance.randrange(len(cells))
        cells[i], cells[j] = cells[j], cells[i]
        new_cost = _cost(cells[:count], arrows)
        heat = START_HEAT * (1 - step / steps) ** 2
        if new_cost > cost and chance.random() > math.exp((cost - new_cost) / heat):
            cells[i], cells[j] = cells[j], cells[i]
            continue
        cost = new_cost
        if cost < least:
            least, best = cost, cells[:count]
    return best


def _chains_in_rows(count: int, arrows: list[tuple[int, int]]) -> list[complex]:
    """The file's order, with a new row where a chain breaks. For patches and ages it is best."""
    cells = [0j]
    for box in range(1, count):
        if (box - 1, box) in arrows and cells[-1].real < COLUMNS - 1:
            cells.append(cells[-1] + 1)
        else:
            cells.append(complex(0, cells[-1].imag - 1))
    return cells


def _cost(places: list[complex], arrows: list[tuple[int, int]]) -> float:
    lines = [(places[a], places[b]) for a, b in arrows]
    cost = ANOTHER_ROW * len({place.imag for place in places})
    cost += OFF_THE_CORNER * abs(places[0])
    for (source, target), (start, end) in zip(arrows, lines, strict=True):
        way = end - start
        flaws = abs(way)
        if way.real < 0 and source < target:
            flaws += LEFTWARDS
        if way.imag:
            flaws += NOT_LEVEL
        if abs(way) >= 2 and any(is_in_the_way(place, start, end, 0.3) for place in places):
            flaws += THROUGH_A_BOX
        cost += flaws if source < target else WAY_BACK * flaws
    long_lines = [(start, end) for start, end in lines if abs(end - start) > 1]
    for (a, b), (c, d) in itertools.product(long_lines, lines):
        if _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0:
            cost += CROSSING
    return round(cost, 6)


def _side(start: complex, end: complex, point: complex) -> float:
    """Positive if the point lies to the left of the line, and negative to its right."""
    return ((end - start).conjugate() * (point - start)).imag


def is_in_the_way(point: complex, start: complex, end: complex, margin: float) -> bool:
    """Does the point lie between the ends of a line, and nearer to it than the margin?"""
    if point in (start, end):
        return False
    along = (point - start) / (end - start)
    return 0 < along.real < 1 and abs(along.imag * (end - start)) < margin

"""Choose the places of the boxes in a compartment diagram, when the model file gives none.

Each box takes a cell of a small grid. Simulated annealing, with a fixed seed, moves the boxes until
the arrows are short, run to the right, and cross neither each other nor a box. A place is a complex
number, x + iy.
"""

import itertools
import math
import random

# With more columns than this, the boxes would be too small on a page.
GRID_COLUMNS = 5
# The search tries this many moves for each box. With fewer, it more often ends with a crossing.
MOVES_PER_BOX = 400
# At first, a move that raises the cost by this much is still taken about one time in three. Without
# such moves, the search would stop at the first local minimum.
FIRST_TEMPERATURE = 2.0

# An arrow costs 1 for each unit of its length. It costs this much more if it passes through a box,
# crosses another arrow, points to the left, or is not horizontal.
THROUGH_A_BOX, CROSSING, LEFTWARDS, NOT_HORIZONTAL = 4.0, 3.0, 2.0, 0.2
# Each row of boxes costs this much, so that the figure stays low.
PER_ROW = 0.3
# Each cell between the first state and the top left corner costs this much, as readers start there.
FROM_THE_CORNER = 0.4
# An arrow to an earlier state, such as the loss of immunity, has only this share of the cost, since
# it may bend over a whole row.
BACKWARD_WEIGHT = 0.15


def arrange(count: int, arrows: list[tuple[int, int]]) -> list[complex]:
    """Give a cell to each of `count` boxes. An arrow is the indices of its source and target."""
    cells = _chains_in_rows(count, arrows)
    for row in range(2 + count // GRID_COLUMNS):
        spare = [complex(column, -row) for column in range(min(count, GRID_COLUMNS))]
        cells += [cell for cell in spare if cell not in cells]
    generator, steps = random.Random(0), MOVES_PER_BOX * count
    cost = least = _cost(cells[:count], arrows)
    best = cells[:count]
    for step in range(steps):
        i, j = generator.randrange(count), generator.randrange(len(cells))
        cells[i], cells[j] = cells[j], cells[i]
        new_cost = _cost(cells[:count], arrows)
        temperature = FIRST_TEMPERATURE * (1 - step / steps) ** 2
        if new_cost > cost and generator.random() > math.exp((cost - new_cost) / temperature):
            cells[i], cells[j] = cells[j], cells[i]
            continue
        cost = new_cost
        if cost < least:
            least, best = cost, cells[:count]
    return best


def _chains_in_rows(count: int, arrows: list[tuple[int, int]]) -> list[complex]:
    """Place the boxes in the file's order, with a new row wherever a chain of arrows ends.

    The search starts from here. For patches and age groups, this is already the best layout.
    """
    cells = [0j]
    for box in range(1, count):
        if (box - 1, box) in arrows and cells[-1].real < GRID_COLUMNS - 1:
            cells.append(cells[-1] + 1)
        else:
            cells.append(complex(0, cells[-1].imag - 1))
    return cells


def _cost(places: list[complex], arrows: list[tuple[int, int]]) -> float:
    lines = [(places[a], places[b]) for a, b in arrows]
    cost = PER_ROW * len({place.imag for place in places})
    cost += FROM_THE_CORNER * abs(places[0])
    for (source, target), (start, end) in zip(arrows, lines, strict=True):
        direction = end - start
        arrow_cost = abs(direction)
        if direction.real < 0 and source < target:
            arrow_cost += LEFTWARDS
        if direction.imag:
            arrow_cost += NOT_HORIZONTAL
        if abs(direction) >= 2 and any(is_in_the_way(place, start, end, 0.3) for place in places):
            arrow_cost += THROUGH_A_BOX
        cost += arrow_cost if source < target else BACKWARD_WEIGHT * arrow_cost
    long_lines = [(start, end) for start, end in lines if abs(end - start) > 1]
    for (a, b), (c, d) in itertools.product(long_lines, lines):
        if _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0:
            cost += CROSSING
    return round(cost, 6)


def _side(start: complex, end: complex, point: complex) -> float:
    """Give a positive number if the point is to the left of the line, and a negative if right."""
    return ((end - start).conjugate() * (point - start)).imag


def is_in_the_way(point: complex, start: complex, end: complex, margin: float) -> bool:
    """Does the point lie between the ends of a line, and nearer to it than the margin?"""
    if point in (start, end):
        return False
    along = (point - start) / (end - start)
    return 0 < along.real < 1 and abs(along.imag * (end - start)) < margin

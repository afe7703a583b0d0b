"""Substitutions for inequalities, and the search for counterexamples, against direct arithmetic."""

import itertools

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from hepnb.algebra.counterexamples import search
from hepnb.algebra.inequalities import Domain, Inequality
from hepnb.algebra.matrices import characteristic, pivots
from hepnb.algebra.sign_proofs import NoProof, Proof

SYMBOLS = x, y, z = sp.symbols("x y z")
MONOMIALS = [1, x, y, z, x * y, x * z, y * z, x**2]
GRID = [
    dict(zip(SYMBOLS, sizes, strict=True))
    for sizes in itertools.product(
        [sp.Rational(1, 9), sp.S.Half, sp.S.One, sp.Integer(7)], repeat=3
    )
]
sums = st.lists(st.sampled_from(MONOMIALS), min_size=1, max_size=3).map(
    lambda terms: sp.Add(*terms)
)
conditions = st.builds(Inequality, sums, sums, st.sampled_from([">", "≥", "="]))


def holds(condition, point):
    gap = condition.difference.xreplace(point)
    return {">": gap > 0, "≥": gap >= 0, "=": gap == 0}[condition.sign]


@settings(max_examples=150)
@given(st.lists(conditions, min_size=1, max_size=2), st.data())
def test_a_proved_sign_holds_wherever_the_conditions_do(given_conditions, data):
    domain = Domain(given_conditions, SYMBOLS, "k")
    near = data.draw(st.sampled_from(given_conditions)).difference
    formula = near * data.draw(sums) + data.draw(st.sampled_from([0, 0, 1, -1, x, -y, z - x]))
    strict, weak = (domain.sign_of(domain.at(formula), strict) for strict in (True, False))
    for point in GRID:
        if all(holds(condition, point) for condition in given_conditions):
            value = formula.xreplace(point)
            assert weak * value >= 0 and strict in (0, sp.sign(value))


@given(st.lists(conditions, min_size=1, max_size=3))
def test_every_point_of_a_domain_is_positive_and_meets_the_imposed_conditions(given_conditions):
    domain = Domain(given_conditions, SYMBOLS, "k")
    free = dict(zip([*SYMBOLS, *domain.new_symbols], map(sp.prime, range(1, 30)), strict=False))
    point = {s: domain.substitution.get(s, s).xreplace(sp.Dict(free)) for s in SYMBOLS}
    assert all(size >= 0 for size in point.values())
    assert all(holds(condition, point) for condition in domain.imposed)


def test_a_weak_inequality_proves_no_strict_sign():
    domain = Domain([Inequality(y, x, "≥")], SYMBOLS, "k")
    assert domain.sign_of(domain.at(y - x), strict=False) == 1
    assert domain.sign_of(domain.at(y - x)) == 0


@given(st.lists(st.integers(-3, 3), min_size=16, max_size=16))
def test_coefficients_and_pivots_agree_with_numpy(entries):
    matrix, numbers = sp.Matrix(4, 4, entries), np.reshape(entries, (4, 4))
    assert list(map(float, characteristic(matrix))) == pytest.approx(np.poly(numbers)[1:], abs=1e-6)
    is_definite = np.linalg.eigvalsh(numbers + numbers.T + 6 * np.eye(4)).min() > 1e-9
    found = pivots(matrix + matrix.T + 6 * sp.eye(4))
    assert all(pivot.is_positive for pivot in found) == is_definite


@pytest.mark.parametrize(
    ("formula", "is_proved"),
    [
        (1 / x + x * z / y + y / z - 3, True),
        (x + 1 / x - 2 + (y - 1) ** 2 - (y - 1) * (z - 1) + (z - 1) ** 2, True),
        (1 / x + x * z / y + 2 * y / z - 4, False),  # It is 0 at 1, but falls from there.
        (x + 1 / x - sp.Rational(21, 10), False),
        ((y - 1) ** 2 - 3 * (y - 1) * (z - 1) + (z - 1) ** 2, False),
    ],
)
def test_means_and_squares_prove_only_what_is_never_negative(formula, is_proved):
    proof = Proof(lambda given: Domain(given, [], "k"), [], [])
    count, values = search([formula], [], {s: s for s in SYMBOLS}, {})
    assert count and (values is None) == is_proved
    if is_proved:
        proof.not_negative_by_means("It", formula, list(SYMBOLS), [])
    else:
        assert formula.xreplace(values) < 0
        with pytest.raises(NoProof):
            proof.not_negative_by_means("It", formula, list(SYMBOLS), [])


def test_rounding_noise_is_no_counterexample():
    zero = (x + y) ** 2 - x**2 - 2 * x * y - y**2
    assert search([zero], [], {x: x, y: y}, {})[1] is None

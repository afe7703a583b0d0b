"""Exact tools: identities, sign proofs, Hurwitz determinants, elimination and the work limit."""

import time

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from hepnb import SolveError
from hepnb.algebra.elimination import solve
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.identities_and_signs import expands_to_zero, vanishes
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.terms import add_up, terms_of
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.notebook import hurwitz, positive

a, b, x, y = sp.symbols("a b x y")
small = st.integers(-4, 4)


def test_identities():
    assert vanishes((a**2 - b**2) / (a - b) - a - b)
    assert not vanishes((a + b) ** 2 - a**2 - b**2)
    with pytest.raises(SolveError):
        vanishes(a / 3 - 0.333 * a)


def test_mixed_signs_prove_nothing_either_way():
    assert positive(1 / a - 1 / (a + b))
    assert not positive(1 / (a + b) - 1 / a) and not positive(a - a)
    with pytest.raises(SolveError):
        positive(a**2 - a + 1)


def test_a_proof_of_a_sign_says_what_it_assumed():
    assert positive(1 / a, a + b).assumed == {a, b} and positive(-x).assumed == {x}
    assert "assumes positive values of $a$, $b$" in positive(a / b)._repr_markdown_()


@given(st.lists(st.integers(-3, 30), min_size=1, max_size=5))
def test_hurwitz_agrees_with_the_roots(coefficients):
    largest = np.roots([1, *coefficients]).real.max()
    assume(abs(largest) > 1e-4)
    assert all(d > 0 for d in hurwitz(list(map(sp.Integer, coefficients)))) == (largest < 0)


@given(small, small, small, small)
def test_elimination_finds_planted_solutions_and_no_others(p, q, r, s):
    equations = [sp.expand((x + y - p) * (x + y - q)), sp.expand((x - y - r) * (x - y - s))]
    planted = {(sp.S(u + v) / 2, sp.S(u - v) / 2) for u in (p, q) for v in (r, s)}
    assert {(found[x], found[y]) for found in solve(equations, [x, y])} == planted


def test_elimination_where_no_equation_is_linear():
    """A circle meets an ellipse four times. The difference of their equations is xy = 1."""
    found = solve([x**2 + y**2 - 4, x**2 + x * y + y**2 - 5], [x, y])
    assert sorted(float(s[x]) for s in found) == approx(sorted(np.roots([1, 0, -4, 0, 1])))
    with pytest.raises(SolveError):
        solve([x**2 + y**2 - 4, x**2 - y**3], [x, y])


@given(small, small, small)
def test_one_fraction_keeps_the_value(p, q, r):
    formula = (a + p * b) / (a + b) + q * (a + b) * x / (r * x + a) - 1
    assert sp.cancel(as_one_fraction(formula) - formula) == 0


def test_work_that_never_ends_is_stopped():
    huge = sp.prod((a + b + x + y + k) ** 9 for k in range(30))
    assert with_limit(0.1, lambda: positive(huge)) is None and with_limit(5, lambda: 7) == 7


def test_the_limit_reads_no_clock():
    assert with_limit(0.001, lambda: time.sleep(0.01) or vanishes((a + b) * x - a * x - b * x))
    assert with_limit(0.001, lambda: positive((a + b + x + y) ** 9)) is None
    assert with_limit(0.1, lambda: expands_to_zero((sp.sqrt(a) + b + x + y) ** 90)) is None


@given(small, small, small)
def test_terms_add_up_and_do_not_depend_on_brackets(p, q, r):
    formula = (a * x + p * b) * (x - q * y) ** 2 + r * a * y + b * x / (x + y)
    terms = terms_of(formula, frozenset([x, y]))
    assert sp.cancel(add_up(terms) - formula) == 0
    over_one_denominator = sp.expand(a * (x + 2 * y) * (x + y)) / (x + y)
    assert add_up(terms_of(over_one_denominator, frozenset([x, y]))) == a * x + 2 * a * y


def test_the_radius_of_a_matrix_of_rank_two():
    F = sp.Matrix([[a, b, x], [y, 0, 0], [1, 0, 0]])
    values = {a: 2, b: 3, x: 5, y: 7}
    radius = spectral_radius(F, sp.eye(3), lambda formula: formula.subs(values))
    largest = np.linalg.eigvals(np.array(F.subs(values), float)).real.max()
    assert float(radius.subs(values)) == approx(largest)


def test_a_proof_of_a_sign_cancels_nothing():
    """Cancelled, the numerators would hold a² - ab + b², whose coefficients have mixed signs."""
    assert positive((a**3 + b**3) / (a + b), 1 / (a**3 + b**3) + 1 / (a + b))


def test_formulas_without_symbols():
    assert positive(sp.Rational(1, 3)) and vanishes(sp.S.Zero) and not vanishes(sp.S.One)
    assert as_one_fraction(sp.Rational(-2, 3)) == sp.Rational(-2, 3)
    assert solve([], []) == [{}] and solve([a], [x]) == []


def test_one_fraction_is_cancelled_and_most_terms_of_each_factor_are_positive():
    top = sp.expand((x + y - a) ** 3 * (a + b) * (a * x + b * y))
    assert as_one_fraction(top / (a**2 + a * b)) == (x + y - a) ** 3 * (a * x + b * y) / a


def test_elimination_with_parameters_and_with_a_line_of_solutions():
    found = solve([b - a * x * y - x, a * x * y - y], [x, y])
    assert {(s[x], sp.expand(s[y])) for s in found} == {(b, 0), (1 / a, b - 1 / a)}
    found = solve([x * y, x * (x - 1)], [x, y])
    assert {(s[x], s[y]) for s in found} == {(0, y), (1, 0)}


def test_a_factorisation_is_declared_before_it_starts():
    assert with_limit(1, lambda: as_one_fraction(x**5040 - y**5040)) is None


def test_a_groebner_basis_of_equations_with_fractions():
    """The basis is found over the integers, so FLINT's factors must have whole coefficients."""
    equations = [x**2 / 3 + y**2 / 7 - 4, 2 * x**2 / 3 + x * y / 5 + 2 * y**2 / 7 - 9]
    found = solve(equations, [x, y])
    assert len(found) == 4
    for solution in found:
        assert [float(equation.subs(solution)) for equation in equations] == approx([0, 0])


def test_a_groebner_basis_that_grows_too_large_is_given_up():
    draw, unknowns = np.random.default_rng(0), sp.symbols("x:5")
    monomials = sorted(sp.itermonomials(unknowns, 3), key=str)
    equations = [draw.integers(1, 10**9, len(monomials)) @ monomials for _ in unknowns]
    with pytest.raises(SolveError):
        solve(equations, unknowns)


def test_an_inner_limit_spends_nothing_of_the_outer_one():
    def work():
        with_limit(1, lambda: spend(900_000))
        spend(900_000)
        return "done"

    assert with_limit(1, work) == "done" and with_limit(1, lambda: work() + work()) is None

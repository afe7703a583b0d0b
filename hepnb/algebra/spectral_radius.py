"""The spectral radius of FV⁻¹ as a formula, in the cases that have a short one."""

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import ShortNames, ValueOf, as_one_fraction
from hepnb.algebra.polynomials import PART_COST, sorted_symbols, written_size
from hepnb.algebra.work_limit import spend

# The rank of a matrix of formulas is found with random values between 1 and 2 for its symbols. A
# singular value below this share of the largest is a rounding error. If it were counted, the rank
# would be too high, and no formula would be found.
RANK_TOLERANCE = 1e-10


def spectral_radius(F: sp.Matrix, V: sp.Matrix, value_of: ValueOf) -> sp.Expr | None:
    """The largest of the radii of the irreducible blocks, each from its trace or a quadratic."""
    names = ShortNames([], value_of)
    F, V = F.applyfunc(names.hide), V.applyfunc(names.hide)
    rows = [i for i in range(F.rows) if any(F.row(i))]  # The others only add eigenvalues of 0.
    if not rows:
        return sp.S.Zero
    spend(PART_COST * V.rows**2 * (V.rows + len(rows)))
    K = F[rows, :] * V.LUsolve(sp.eye(V.rows)[:, rows], iszerofunc=lambda x: x == 0)
    spend(PART_COST * written_size(sp.Tuple(*K)))

    radii = []
    for members in K.strongly_connected_components():
        radius = _radius_of_block(K.extract(members, members))
        if radius is None:
            return None
        if radius != 0:
            radii.append(names.restore(radius))
    if len(radii) > 1:
        return sp.Max(*radii, evaluate=False)
    return radii[0] if radii else sp.S.Zero


def _radius_of_block(block: sp.Matrix) -> sp.Expr | None:
    """The spectral radius of an irreducible matrix, or None if it has no short formula."""
    symbols = sorted_symbols(block)
    generic = dict(zip(symbols, np.random.default_rng(0).uniform(1, 2, len(symbols)), strict=True))
    rank = np.linalg.matrix_rank(np.array(block.xreplace(generic), float), rtol=RANK_TOLERANCE)
    trace = block.trace()
    if rank < 2:
        return as_one_fraction(trace)
    if trace == 0 and len(block.values()) == block.rows:
        # The block is one cycle, such as from host to vector and back to the host.
        return sp.root(as_one_fraction(sp.prod(block.values())), block.rows)
    if block.rows == 2:
        a, b, c, d = map(as_one_fraction, block)
        return (a + d + sp.sqrt((a - d) ** 2 + 4 * b * c)) / 2
    if rank == 2 and trace == 0:  # This is the case of one vector and several hosts.
        return sp.sqrt(as_one_fraction((block * block).trace() / 2))
    if rank == 2:  # The two eigenvalues have this sum, and this sum of squares.
        total, squares = as_one_fraction(trace), as_one_fraction((block * block).trace())
        return (total + sp.sqrt(2 * squares - total**2)) / 2
    return None

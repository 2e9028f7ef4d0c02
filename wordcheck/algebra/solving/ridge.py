"""Damped least squares, at the precision in force."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from flint import acb, acb_mat


def least_squares(matrix: Sequence[Sequence[Any]], right: Sequence[Any], damping: Any) -> list[acb]:
    """The x that makes |matrix x - right|^2 + damping |x|^2 least."""
    a, b = acb_mat(matrix), acb_mat([[y] for y in right])
    adjoint, wide = a.conjugate().transpose(), a.nrows() < a.ncols()
    # It can be solved on either side, so the smaller matrix is taken.
    gram = (a * adjoint if wide else adjoint * a).mid()
    for k in range(gram.nrows()):
        gram[k, k] += damping
    solve = partial(gram.solve, algorithm="approx")
    return [x.mid() for x in (adjoint * solve(b) if wide else solve(adjoint * b)).entries()]

"""Newton's method from many starts at once. This needs NumPy."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordcheck.algebra.numbers.scalars import numeric
from wordcheck.algebra.solving.newton import Iterate, Polynomials

Array = NDArray[Any]
_CACHE = 60_000  # numbers


class Batched:
    """The same polynomials, with a column for each point."""

    def __init__(self, polynomials: Polynomials) -> None:
        self._size = polynomials.size
        # Sorted by degree, each layer of monomials comes from the one before, and a polynomial
        # reads one slice of them all.
        degrees = np.array([*map(sum, polynomials.monomials)])
        order = np.argsort(degrees, kind="stable")
        place, self._ends = np.argsort(order), np.cumsum(np.bincount(degrees))
        parents, self._variables = np.array([(0, 0), *polynomials.steps])[order].T
        self._parents = place[parents]
        blocks: dict[int, list[Array]] = {}
        for used, sums in polynomials.rows:
            end = int(self._ends[degrees[used].max()])
            for terms in sums:
                values = np.array([*map(numeric, terms.values())])
                row = np.zeros(end, values.dtype)
                row[place[[used[k] for k in terms]]] = values
                blocks.setdefault(end, []).append(row)
        self._blocks = [*map(np.array, blocks.values())]

    def __call__(self, x: Array) -> Array:
        """For each point and each polynomial: its value, and then its gradient."""
        tables = []
        # So many points at a time that their monomials stay in the cache.
        width = max(8, _CACHE // int(self._ends[-1]))
        for first in range(0, x.shape[1], width):
            points = x[:, first : first + width]
            monomials = np.empty((self._ends[-1], points.shape[1]), x.dtype)
            monomials[0] = 1
            for start, end in pairwise(self._ends):
                below = monomials.take(self._parents[start:end], 0)
                np.multiply(
                    below, points.take(self._variables[start:end], 0), out=monomials[start:end]
                )
            tables.append(
                np.vstack([block @ monomials[: block.shape[1]] for block in self._blocks])
            )
        return np.hstack(tables).reshape(-1, self._size + 1, x.shape[1]).transpose(2, 0, 1)

    def newton_steps(self, points: Sequence[Iterate]) -> list[Iterate]:
        """The steps of `newton.newton_steps`, for all the points at once."""
        x: Array = np.array(points).T
        with np.errstate(all="ignore"):
            table = self(x)
            table = np.nan_to_num(
                table / (np.linalg.norm(table[:, :, 1:], axis=2, keepdims=True) + 1e-30)
            )
            values, jacobian = table[:, :, :1], table[:, :, 1:]
            adjoint = jacobian.conj().transpose(0, 2, 1)
            steps = np.linalg.solve(
                adjoint @ jacobian + 1e-13 * np.eye(self._size), adjoint @ values
            )[:, :, 0]
        return list((steps if x.dtype == complex else steps.real).tolist())

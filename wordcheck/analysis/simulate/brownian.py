"""The Brownian paths of one step as polygons, with three sides in each cell of a fine grid.

A cell has the increment W and the space-time Lévy area H of a true Brownian motion. A third
Gaussian, and the places of the two corners, give the right means to the integral of the squared
bridge (1/6) and to the squared Lévy area of two noises (1/4). So an equation driven by the
polygon has weak order 2 in the cell width, where straight lines would have order 1.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from math import sqrt

import numpy as np

from wordcheck.analysis.simulate.fields import Array

# The corners are at 1 - U and U. The two means are right if 6 U^4 - 6 U^2 + 4 U = 1.
U = float(max(root.real for root in np.roots([6, 0, -6, 4, -1]) if not root.imag))
_WIDTHS = np.array([1 - U, 2 * U - 1, 1 - U])
# The rises of the three sides in a cell of width 1, from three standard Gaussians.
_RISES = np.column_stack(
    [_WIDTHS, np.array([1, 0, -1]) / (U * sqrt(12)), np.array([1, -2, 1]) * U / sqrt(2)]
)
_SAME = 1e-14  # cuts that are nearer than this differ by round-off
# Each path comes with its negative, and with both of these read backwards within every step,
# which turns H and the Lévy areas round. In a mean, most of the pathwise error then cancels.
IMAGES = 4


def grid(cuts: Iterable[float], cells: int) -> Array:
    """Points of [0, 1] that include the cuts, and are the same when read backwards."""
    points = [*cuts, *(k / cells for k in range(cells))]
    ordered = np.array(sorted([*points, *(1 - x for x in points)]))
    distinct: Array = ordered[np.diff(ordered, prepend=-1) > _SAME]
    return distinct


class Paths:
    """All that is random in one step, at h = 1: `groups` paths, and then their images."""

    def __init__(self, times: Array, noises: int, groups: int, random: np.random.Generator) -> None:
        self._times, cells = times, np.diff(times)
        rises = _RISES @ random.standard_normal((len(cells), 3, noises * groups))
        rises = (rises * np.sqrt(cells)[:, None, None]).reshape(3 * len(cells), noises, groups)
        self._rises = np.concatenate([rises, -rises, rises[::-1], -rises[::-1]], axis=2)
        self._widths = np.outer(cells, _WIDTHS).ravel()
        # Uniform on [0, 1], for the outcome of `either`.
        luck = random.random(groups)
        self.luck = np.concatenate([luck, luck, 1 - luck, 1 - luck])

        @cache
        def spare(*_: object) -> Array:
            """Normal numbers that are no part of the path, and the same for the same arguments."""
            z = random.standard_normal((noises, groups))
            return np.concatenate([z, -z, z, -z], axis=1)

        self.spare = spare

    def _between(self, start: float, end: float) -> tuple[Array, Array]:
        """The changes of time and of each noise between two points of the grid, in either order."""
        first, last = (3 * int(np.abs(self._times - t).argmin()) for t in (start, end))
        span, sign = slice(min(first, last), max(first, last)), 1 if first <= last else -1
        return sign * self._widths[span][::sign], sign * self._rises[span][::sign]

    def sides(self, start: float, end: float) -> Iterator[tuple[float, Array]]:
        widths, rises = self._between(start, end)
        return zip(widths.tolist(), rises, strict=True)

    def gaussians(self, start: float, end: float) -> dict[str, Array]:
        """W, H and K of each noise on a piece. With u along the piece, each integrates dW(u)."""
        widths, rises = self._between(start, end)
        shares = widths / (widths.sum() or 1)
        u = np.cumsum(shares) - shares / 2
        kernels = {
            "W": np.ones_like(u),
            "H": 1 / 2 - u,
            "K": (u * u + shares * shares / 12 - u) / 2 + 1 / 12,  # its mean over each side
        }
        return {kind: np.tensordot(kernel, rises, axes=1) for kind, kernel in kernels.items()}

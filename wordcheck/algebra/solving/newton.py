"""Damped Newton steps for systems of any shape, in floats or at any precision."""

from collections.abc import Callable, Mapping, Sequence
from math import hypot
from operator import mul, sub, truediv
from typing import Any

from flint import acb, acb_mat

from wordcheck.algebra.numbers.scalars import Scalar, collect, enclosure, numeric
from wordcheck.algebra.solving.ridge import least_squares

# float, complex or acb: the same code searches in the first two and polishes in the third.
Iterate = list[Any]
Linearisation = Callable[[Iterate], tuple[Iterate, list[Iterate]]]
# For unknowns that are fractions of a step. Long strides leave one basin for another, and find
# ten times as many compositions of order 8 as short ones do.
_STRIDE, _ASTRAY = 1.5, 20.0
_AT_REST = 1e-7  # the length of a step that ends a search


class Polynomials:
    """Values and Jacobians. Each monomial is an earlier one times a variable."""

    def __init__(self, polynomials: Sequence[Scalar], names: Sequence[str]) -> None:
        self.size = len(names)
        self.monomials = {(0,) * len(names): 0}
        self.steps: list[tuple[int, int]] = []  # for each monomial but 1: its parent and variable
        # For each polynomial: the monomials that it and its partial derivatives use, and the
        # coefficients of each of those sums by position in that list.
        self.rows: list[tuple[list[int], list[dict[int, Scalar]]]] = []
        self._converted: dict[type, list[Any]] = {}
        for polynomial in polynomials:
            terms = collect(polynomial, names)
            partials = (
                {_lowered(m, k): c * m[k] for m, c in terms.items() if m[k]}
                for k in range(len(names))
            )
            used: dict[int, int] = {0: 0}
            sums = [
                {used.setdefault(self._number(m), len(used)): c for m, c in summands.items()}
                for summands in (terms, *partials)
            ]
            self.rows.append((list(used), sums))

    def _number(self, monomial: tuple[int, ...]) -> int:
        if monomial not in self.monomials:
            k = next(k for k, n in enumerate(monomial) if n)
            self.steps.append((self._number(_lowered(monomial, k)), k))
            self.monomials[monomial] = len(self.steps)
        return self.monomials[monomial]

    def __call__(self, x: Iterate) -> tuple[Iterate, list[Iterate]]:
        kind = type(x[0])
        monomials = [kind(1)]
        for parent, k in self.steps:
            monomials.append(monomials[parent] * x[k])
        if kind not in self._converted:
            self._converted[kind] = [_converted(kind, *row) for row in self.rows]
        table = []
        for (used, _), sums in zip(self.rows, self._converted[kind], strict=True):
            at = [*map(monomials.__getitem__, used)]
            if kind is acb:
                table.append((acb_mat([at]) * sums).entries())
            else:
                table.append(
                    [sum(map(mul, cs, map(at.__getitem__, ks)), kind(0)) for ks, cs in sums]
                )
        return [row[0] for row in table], [row[1:] for row in table]


def _converted(kind: type, used: Sequence[int], sums: Sequence[Mapping[int, Scalar]]) -> Any:
    if kind is not acb:
        return [([*terms], [*map(numeric, terms.values())]) for terms in sums]
    matrix = acb_mat(len(used), len(sums))
    for column, terms in enumerate(sums):
        for row, c in terms.items():
            matrix[row, column] = enclosure(c)
    return matrix


def _lowered(monomial: tuple[int, ...], k: int) -> tuple[int, ...]:
    return (*monomial[:k], monomial[k] - 1, *monomial[k + 1 :])


def norm(vector: Iterate) -> Any:
    total = sum(abs(x) ** 2 if not isinstance(x, acb) else abs(x.mid()) ** 2 for x in vector)
    return total**0.5 if isinstance(total, int | float) else total.mid().sqrt().mid()


def moved(x: Iterate, step: Sequence[acb]) -> Iterate:
    if isinstance(x[0], acb):
        return [(a - d).mid() for a, d in zip(x, step, strict=True)]
    return [
        a - (complex(d) if isinstance(a, complex) else float(d.real))
        for a, d in zip(x, step, strict=True)
    ]


def descend(system: Linearisation, x: Iterate, goal: Any, steps: int) -> tuple[Iterate, Any]:
    """Levenberg-Marquardt, to a residual below `goal`: the point reached, and its residual.

    Damping by the squared residual keeps the convergence quadratic even where equations are
    dependent or solutions form a family, and then leads to a near point of the family.
    """
    values, jacobian = system(x)
    residual, caution, slow = norm(values), 1.0, 0
    for _ in range(steps):
        if residual <= goal or slow > 12:
            break
        try:
            trial = moved(x, least_squares(jacobian, values, caution * residual**2))
            after = system(trial)
            reached = norm(after[0])
        except (OverflowError, ZeroDivisionError):
            break
        slow = 0 if reached < 0.99 * residual else slow + 1
        if reached < residual:
            x, (values, jacobian), residual, caution = trial, after, reached, caution / 5
        else:
            caution = max(caution, 1e-6) * 20
    return x, residual


def newton_steps(system: Linearisation, points: Sequence[Iterate]) -> list[Iterate]:
    """For each point, the shortest step that makes the scaled linear residual least."""
    steps = []
    for x in points:
        values, jacobian = system(x)
        scales = [norm(row) + 1e-30 for row in jacobian]
        rows = [[d / scale for d in row] for row, scale in zip(jacobian, scales, strict=True)]
        step = map(complex, least_squares(rows, [*map(truediv, values, scales)], 1e-20))
        steps.append([d if isinstance(x[0], complex) else d.real for d in step])
    return steps


def wander(
    steps_at: Callable[[Sequence[Iterate]], list[Iterate]], starts: Sequence[Iterate], count: int
) -> list[Iterate]:
    """Take Newton steps of bounded length from each start, and give the points that came to rest.

    The steps may go uphill, and so leave a false minimum.
    """
    moving, arrived = dict(enumerate(starts)), {}
    for _ in range(count):
        before, moving = moving, {}
        for (k, x), step in zip(before.items(), steps_at([*before.values()]), strict=True):
            size = hypot(*map(abs, step))
            y = [*map(sub, x, step if size <= _STRIDE else (d * (_STRIDE / size) for d in step))]
            if size < _AT_REST:
                arrived[k] = y
            elif hypot(*map(abs, y)) < _ASTRAY:
                moving[k] = y
        if not moving:
            break
    return [arrived[k] for k in sorted(arrived)]


def free_columns(jacobian: list[Iterate], size: int) -> list[int]:
    """The variables left over when the others are pivoted on: those that may be chosen freely."""
    rows = [[complex(x) for x in row] for row in jacobian]
    rows = [[x / scale for x in row] for row in rows if (scale := max(map(abs, row))) > 1e-12]
    free = list(range(size))
    while rows and free:
        best = {k: max((abs(row[k]), r) for r, row in enumerate(rows)) for k in free}
        largest = max(best.values())[0]
        if largest < 1e-9:
            break
        # Solve for the last variable that has a fair pivot, so that the first ones stay free.
        k = max(k for k in free if best[k][0] > 1e-3 * largest)
        r = best[k][1]
        pivot = rows.pop(r)
        rows = [
            [x - y * row[k] / pivot[k] for x, y in zip(row, pivot, strict=True)] for row in rows
        ]
        free.remove(k)
    return free

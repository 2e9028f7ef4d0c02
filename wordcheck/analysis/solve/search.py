"""Solving order conditions numerically, from seeded starts."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from math import log2, sqrt
from operator import sub
from random import Random

from flint import acb, arb, fmpq

from wordcheck import progress
from wordcheck.algebra.numbers.scalars import Scalar, approximate, collect, precision
from wordcheck.algebra.solving.newton import (
    Iterate,
    Linearisation,
    Polynomials,
    descend,
    free_columns,
    newton_steps,
    norm,
    wander,
)

_FOUND = 1e-11  # the residual at which a search in floats has arrived
_SAME = 1e-5  # the distance within which two such points are one
_STEPS, _BATCH = 200, 500  # of one search; searches at once
_CAREFUL, _SHORT = 40, 400  # starts, and the monomials of a system for which they are cheap


def _scaled(x: Scalar, names: Sequence[str]) -> Scalar:
    """So that no equation outweighs the others: its coefficients have a mean square near 1."""
    sizes = [abs(approximate(c)) for c in collect(x, names).values()]
    return x * fmpq(2) ** -round(log2(sqrt(sum(s * s for s in sizes) / len(sizes))))


def is_new(x: Iterate, found: Sequence[Iterate]) -> bool:
    return all(max(map(abs, map(sub, x, y))) > _SAME for y in found)


def holding(system: Linearisation, fixed: Sequence[int]) -> Linearisation:
    """The system with the variables in `fixed` held where they are."""

    def held(point: Iterate) -> tuple[Iterate, list[Iterate]]:
        values, jacobian = system(point)
        return values, [[0 if k in fixed else d for k, d in enumerate(row)] for row in jacobian]

    return held


class Search:
    """Make and use it at one working precision."""

    def __init__(
        self, equations: Sequence[Scalar], names: Sequence[str], digits: int, noise: float
    ) -> None:
        """`noise` is the residual that rounded numbers in the equations may leave."""
        self.system = Polynomials([_scaled(x, names) for x in equations], names)
        self._size, self._noise, self._found = len(names), noise, max(noise, _FOUND)
        self._batched = None
        if find_spec("numpy"):
            from wordcheck.algebra.solving.batched import Batched

            self._batched = Batched(self.system)
        self.goal = arb(10) ** (-2 * digits - 10)  # enough even for a double root

    def _start(self, number: int, random: Random, real: bool, positive: bool) -> Iterate:
        spread = (2 / (self._size + 1), 0.5, 0.7, 1.5)[number % 4]
        x: Iterate = [random.gauss(1 / (self._size + 1), spread) for _ in range(self._size)]
        x = [abs(a) / max(1, sum(map(abs, x))) for a in x] if positive else x
        height = 1 if number % 5 else 0  # every fifth complex start is on the real axis
        return x if real else [complex(a, random.gauss(0, spread / 2) * height) for a in x]

    def _arrivals(self, starts: Sequence[Iterate], careful: bool) -> Iterator[Iterate]:
        """Where the searches from these starts end, if that may be a solution."""
        if self._batched and not careful:
            yield from wander(self._batched.newton_steps, starts, _STEPS)
            return
        for x in starts:
            with precision(128):
                near, residual = descend(self.system, x, 1e-14, 40)
                steps_at = partial(newton_steps, self.system)
                ends = [near] if residual <= self._found else wander(steps_at, [x], _STEPS)
            yield from ends

    def points(
        self, starts: int, seed: int, real: bool, positive: bool, deadline: float
    ) -> Iterator[Iterate]:
        """Distinct solutions in floats."""
        random, found, done = Random(seed), list[Iterate](), 0
        while done < starts and time.monotonic() < deadline:
            progress.note(f"start {done + 1} of {starts}, {len(found)} found", done / starts)
            # The first few go downhill one by one, which finds the nearest member of a family.
            careful = not self._batched or (done < _CAREFUL and len(self.system.steps) < _SHORT)
            count = 1 if careful else _BATCH
            batch = [
                self._start(k, random, real, positive)
                for k in range(done, min(done + count, starts))
            ]
            done += len(batch)
            for x in self._arrivals(batch, careful):
                if not is_new(x, found):
                    continue
                with precision(128):
                    x, residual = descend(self.system, x, _FOUND, 40)
                if residual <= self._found and norm(x) < 1e3 and is_new(x, found):
                    found.append(x)
                    yield x

    def polished(self, x: Iterate, fixed: Sequence[int] = ()) -> Iterate | None:
        """The solution near x, to the precision of its kind of number."""
        goal = self.goal if isinstance(x[0], acb) else 1e-13
        point, residual = descend(holding(self.system, fixed), x, goal, 400)
        return point if residual <= goal or residual <= self._noise else None

    def free(self, x: Iterate) -> list[int]:
        """The free parameters: directions without a pivot, along which solutions do go on."""
        free = free_columns(self.system(x)[1], self._size)
        while free:
            nudged = [a + arb(fmpq(k + 2, 10**5) if k in free else 0) for k, a in enumerate(x)]
            if self.polished(nudged, free):
                break
            free.pop()  # a multiple root loses rank too, but is isolated
        return free

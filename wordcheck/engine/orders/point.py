"""One step from one point, in power series of h. No basis function is ever formed."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from math import prod
from operator import sub

from flint import acb, acb_poly, acb_series, fmpq

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.taylor import Instance, truncated
from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.engine.fields.basis import Basis
from wordcheck.equation.operators import is_straight

_POINTS = 12  # drawn in search of one that lies in the domain

Curve = list[acb_series]  # a series for each variable
Ball = Callable[[Estimate], acb]  # gives the ball that is to stand for a number of the method
# The exponent of a stage: each bracket with its coefficient at h = 1.
_Exponent = Sequence[tuple[Bracket, acb]]


class PointFlows:
    """Flows from one point of the domain, right to the power `order` of h."""

    def __init__(self, basis: Basis, instance: Instance, order: int) -> None:
        assert basis.fields
        self._basis, self._instance, self.order = basis, instance, order
        self._state, self._is_straight = basis.fields.state, cache(self._has_straight_flow)
        self.start = [acb_series([instance.number(x)]) for x in self._state]

    @classmethod
    def somewhere(cls, basis: Basis, order: int) -> "PointFlows | None":
        fields = basis.fields
        assert fields
        defined = [f for vector in fields.components for f in vector.values()]
        for seed in range(_POINTS * (10 if fields.constraints else 1)):
            with suppress(ZeroDivisionError, ValueError):
                value = (instance := Instance(fields.ring, seed)).on({})
                inside = instance.is_on_manifold and all(
                    value(f)[0].real > 0 for f in fields.positive
                )
                if inside and all(value(f)[0].is_finite() for f in defined):
                    return cls(basis, instance, order)
        return None

    def _has_straight_flow(self, brackets: tuple[Bracket, ...]) -> bool | None:
        assert self._basis.fields
        vectors = [dict(zip(self._state, self._basis.bracket(b), strict=True)) for b in brackets]
        return is_straight(self._basis.fields, vectors)

    @cached_property
    def exact(self) -> Curve:
        return self.flow([(k, acb(1)) for (k,) in self._basis.alphabet.blocks], self.start)

    def at(self, y: Curve) -> Callable[[Function], acb_series]:
        """Make an evaluator of functions along a curve."""
        return self._instance.on(dict(zip(self._state, y, strict=True)))

    def vector(self, field: Mapping[str, Function], y: Curve) -> Curve:
        value = self.at(y)
        return [value(field[x]) if x in field else acb_series([]) for x in self._state]

    def velocity(self, exponent: _Exponent, y: Curve) -> Curve:
        """The field of an exponent, with its powers of h, at a curve."""
        value, grade = self.at(y), self._basis.alphabet.grade
        terms = [
            (acb_series([0] * (grade(leaves(b)) // 2) + [c]), self._basis.bracket(b))
            for b, c in exponent
        ]
        rows = ((c * value(f[k]) for c, f in terms if f[k]) for k in range(len(y)))
        return [sum(row, acb_series([])) for row in rows]

    def flow(self, exponent: _Exponent, x: Curve) -> Curve:
        """Gragg's extrapolated midpoint rule: k columns have order 2k, so the series is exact."""
        substeps, first = range(2, self.order + 2, 2), self.velocity(exponent, x)
        if self._is_straight(tuple(b for b, _ in exponent)):
            return moved(x, first, acb(1))
        total = [acb_series([]) for _ in x]
        for n in substeps:
            before, y = x, moved(x, first, 1 / acb(n))
            for _ in range(n - 1):
                before, y = y, moved(before, self.velocity(exponent, y), 2 / acb(n))
            weight = prod((fmpq(n * n, n * n - m * m) for m in substeps if m != n), start=ONE)
            total = moved(total, y, acb(weight))
        return total


def moved(y: Curve, v: Curve, t: acb) -> Curve:
    return [a + b * t for a, b in zip(y, v, strict=True)]


def fails_at_a_point(
    grade: Grade,
    basis: Basis,
    step: Callable[[PointFlows, Ball], Curve],
    numbers: Sequence[Estimate],
) -> bool:
    """Whether `step` has an error of this grade that no rounding of its `numbers` explains."""
    entries = max((c.moves.length() for c in numbers), default=0)
    with truncated(grade // 2 + 1):
        if not (flows := PointFlows.somewhere(basis, grade // 2)):
            return False

        def error(ball: Ball) -> list[acb]:
            return [
                difference[grade // 2] for difference in map(sub, step(flows, ball), flows.exact)
            ]

        nominal = error(lambda c: c.ball)
        shown = [k for k, x in enumerate(nominal) if not x.contains(0)]
        # Balls as wide as the rounding settle a long table at once; a short one needs each move.
        if shown and entries and all(x.contains(0) for x in error(Estimate.blurred)):
            moves: list[list[acb]] = []
            while shown and len(moves) < entries:
                moved = error(lambda c: c.ball + c.moves[len(moves)])
                moves.append([*map(sub, moved, nominal)])
                columns = (Estimate(nominal[k], acb_poly([m[k] for m in moves])) for k in shown)
                shown = [k for k, x in zip(shown, columns, strict=True) if x.is_nonzero]
    return bool(shown)

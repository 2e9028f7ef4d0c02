"""How long a step may be on the harmonic oscillator (Blanes, Casas and Sanz-Serna 2014)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from math import ceil
from typing import Any, Literal, cast

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from wordcheck.algebra.matrices.exponentials import Exponentials
from wordcheck.algebra.matrices.ratios import NOUGHT, UNIT, Matrix, Ratio, matrix, zeros
from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import (
    ONE,
    ZERO,
    collect,
    enclosure,
    is_zero,
    midpoint,
    precision,
)
from wordcheck.algebra.words.alphabet import Alphabet
from wordcheck.engine.linear.step import DividesByZero, linear_stages, linear_step
from wordcheck.engine.orders.order import require_numbers
from wordcheck.engine.series.values import Values, for_tables
from wordcheck.equation.linear import LinearSystem, NotLinear, linearised, symbolic
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place, located
from wordcheck.model.method import Method, check_closed_form, check_sense
from wordcheck.model.variants import simplified, transplanted
from wordcheck.stages.matrices import Matrices
from wordcheck.stages.stage import WHOLE, Part
from wordcheck.stages.symbols import exact_value

BITS = 400
_POINTS = 5000  # steps at equal distances that are examined, unless the matrix is rational in h
_OCTAVES = 120  # by which the shortest step that is examined lies below 1
_TINY = 1e-40  # a relative difference that is put down to the precision


@dataclass(frozen=True)
class Gap:
    """An interval of steps that are not stable. Its end is None if that was not found."""

    start: arb
    end: arb | None
    rounding: bool = False  # whether only the rounding of the table has opened it


def on_two_parts(method: Method) -> Method:
    """A composition for more than two generic fields as it is for two; any other as it is."""
    if len(method.system.alphabet) <= 2 or method.system.vanishing:
        return method
    two = System(Alphabet(method.system.alphabet.letters[:2]))
    parts = [Part(name, ((k, WHOLE),), False) for k, name in enumerate(two.alphabet.names)]
    return transplanted(method, two, parts) or method


def _generic(system: System) -> LinearSystem:
    """The first letter drifts and the second kicks. The other way round gives the same results."""
    if len(system.alphabet) != 2 or system.alphabet.noises:
        raise InputError("stability needs two generic drifts, or fields with formulas")
    drift = matrix([[NOUGHT, UNIT, NOUGHT], [NOUGHT] * 3, [NOUGHT] * 3])
    fields = (drift, drift.transposed() * -UNIT)
    oscillator = LinearSystem(("q", "p"), fields, Exponentials(), symbolic("h"))
    if any(map(Matrices(oscillator, system.alphabet, exact_value).field, system.vanishing)):
        raise InputError("the brackets that vanish for this system do not for the oscillator")
    return oscillator


class Oscillator:
    """The matrix of one step on q'' = -q - friction q', as a function of the step.

    Every constant is 1 unless it is given. Steps are measured in units of 1/frequency.
    """

    def __init__(
        self, method: Method, friction: fmpq = ZERO, given: Mapping[str, fmpq] = {}
    ) -> None:
        require_numbers(method)
        with located(method.place):
            check_sense("stability", method)
            if friction:
                check_closed_form(method)
            self._method = method = simplified(on_two_parts(method.unprocessed))
            self.used = set[str]()

            def parameter(name: str) -> Ratio:
                self.used.add(name)
                return Ratio(given.get(name, friction if name == "gamma" else ONE))

            try:
                self._system = (
                    linearised(method.system, method.has_formulas, parameter)[0]
                    if method.system.fields
                    else _generic(method.system)
                )
            except ZeroDivisionError:
                cause = "stability needs an oscillator, but the fields divide by a friction of zero"
                raise InputError(cause) from None
            except NotLinear as error:
                raise InputError(f"stability needs an oscillator, but {error.cause}") from None
            self._check()
            self._matrix = self._step(for_tables(method))

    def _check(self) -> None:
        system, noises = self._system, self._method.system.alphabet.noises
        if len(system.variables) == 2:
            rate = sum((f for k, f in enumerate(system.fields) if k not in noises), zeros(3, 3))
            mobility, stiffness = (x.above / x.below for x in (rate[0, 1], -rate[1, 0]))
            if not rate[0, 0] and sign(mobility * stiffness) > 0:
                self.damped = bool(rate[1, 1])
                with precision(BITS):
                    self.frequency = enclosure(mobility * stiffness).real.sqrt()
                    self.damping = (
                        float(-enclosure(rate[1, 1].above / rate[1, 1].below).real / self.frequency)
                        if self.damped
                        else 0.0
                    )
                    self._balance = enclosure(stiffness / mobility).real.sqrt()
                return
        raise InputError(
            "stability needs an oscillator: a position, its momentum and a restoring force"
        )

    def _step(self, values: Values) -> Matrix:
        matrices = Matrices(self._system, self._method.system.alphabet, values.number, noisy=False)
        try:
            return linear_step([*linear_stages(self._method.stages, matrices)], self._system)[0]
        except DividesByZero as error:
            raise InputError(
                f"{error.cause}: give a --friction", Place(error.file or "", error.line)
            ) from None

    def entries(self, h: arb, of: Matrix | None = None) -> tuple[arb, arb, arb, arb]:
        """A, B, C and D, in variables in which the energy is (q^2 + p^2)/2."""
        at = self._system.exp.value({"h": acb(h / self.frequency)})
        a, b, c, d = (at(x).real for row in (of or self._matrix).rows for x in row)
        return a, b * self._balance, c / self._balance, d

    def _margins(self, h: arb, of: Matrix | None = None) -> tuple[arb, arb, arb]:
        """No eigenvalue is outside the unit circle just when none of these is negative."""
        a, b, c, d = self.entries(h, of)
        determinant = a * d - b * c
        return 1 - determinant, 1 + determinant - (a + d), 1 + determinant + (a + d)

    @cached_property
    def is_rational(self) -> bool:
        return all(x.unknowns <= {"h"} for row in self._matrix.rows for x in row)

    def _roots(self) -> Iterator[arb]:
        """The steps, shortest first, at which a margin is zero or has a pole."""
        if not self.is_rational:
            yield from self._scanned()
            return
        (a, b), (c, d) = self._matrix.rows
        determinant, found = a * d - b * c, list[arb]()
        for margin in (UNIT - determinant, UNIT + determinant - a - d, UNIT + determinant + a + d):
            for polynomial in (margin.above, margin.below):
                terms = {n: x for (n,), x in collect(polynomial, ["h"]).items() if not is_zero(x)}
                near = [
                    midpoint(enclosure(terms.get(n, ZERO)).real)
                    for n in range(max(terms, default=0) + 1)
                ]
                roots: list[Any] = fmpq_poly(near).complex_roots() if terms else []
                found += [z.real.mid() for z, _ in roots if abs(z.imag) < _TINY * z.real]
        yield from (x * self.frequency for x in sorted(found))

    @cached_property
    def _spacing(self) -> arb:
        """The distance between the steps that are examined. It resolves the fastest rotation."""
        at = self._system.exp.value({"h": acb(1 / self.frequency)})
        angles = (float(at(square).real) for square in self._system.exp.tangents.values())
        return 1 / arb(50 * ceil(max([16.0, *angles]) ** 0.5 / 4))

    @property
    def horizon(self) -> float | None:
        """The longest step that is examined; None if all are."""
        with precision(BITS):
            if self.is_rational:
                return None
            longest = float(f"{float(_POINTS * self._spacing):.6g}")
        return int(longest) if longest.is_integer() else longest

    def _grid(self) -> Iterator[arb]:
        """From far below any scale of the system, in ratios and then at equal distances."""
        h = arb(2) ** -_OCTAVES
        while h < 10 * self._spacing:
            yield h
            a, b, c, d = self.entries(h)
            near_identity = abs(a - 1) + abs(b) + abs(c) + abs(d - 1) < 1e-3
            h = (h * (2 if near_identity else fmpq(11, 10))).mid()
        yield from (k * self._spacing for k in range(10, _POINTS + 1))

    def _scanned(self) -> Iterator[arb]:
        """On a fine grid, with every dip of a margin followed to its bottom."""
        points = ((h, self._margins(h)) for h in self._grid())
        for ((low, left), (h, middle)), (_, (high, right)) in pairwise(pairwise(points)):
            found = []
            for n, (before, here, after) in enumerate(zip(left, middle, right, strict=True)):

                def margin(h: arb, n: int = n) -> arb:
                    return self._margins(h)[n]

                dips = here < before and here < after and 0 < here < (before + after - 2 * here) * 4
                if (
                    dips
                    and (bottom := margin(lowest := _minimum(margin, low, high))) < _TINY * h * h
                ):
                    ends = (low, high) if bottom < -_TINY * h * h else ()
                    found += [_zero(margin, end, lowest) for end in ends] or [lowest]
                elif here * after < 0 or (here.contains(0) and not before.contains(0)):
                    found.append(h if here.contains(0) else _zero(margin, h, high))
            yield from sorted(found)

    @cached_property
    def _nudged(self) -> list[Matrix]:
        tables = ({d.text: d.value + u} for d, u in self._method.uncertainty.items())
        return [self._step(Values(table)) for table in tables]

    def _instability(self, h: arb) -> Literal["none", "rounding", "true"]:
        margins = self._margins(h)
        if not any(margin < -_TINY * min(h, arb(1)) ** 12 for margin in margins):
            return "none"
        moved = [self._margins(h, other) for other in self._nudged]
        estimates = (
            Estimate(acb(x), acb_poly([m[k] - x for m in moved]))
            for k, x in enumerate(margins)
            if x < 0
        )
        return "true" if any(x.is_nonzero for x in estimates) else "rounding"

    def _shears(self, h: arb) -> bool:
        """Whether the matrix has a double eigenvalue 1 or -1 without being that number."""
        a, b, c, d = self.entries(h)
        slack = 1e-12 + 1e4 * sum(map(float, self._method.uncertainty.values()))
        double = abs(a * d - b * c - 1) < 1e-24 and abs(abs(a + d) - 2) < 1e-24
        return bool(double and abs(b) + abs(c) + abs(a - d) > slack)

    def gaps(self) -> Iterator[Gap]:
        """In order. Use it at the precision BITS."""
        start, opened = arb(0), cast(Gap | None, None)
        for end in chain(self._roots(), [None]):
            if end is not None and not end - start > _TINY * end:
                continue
            inside = start + 1 if end is None else (start + end) / 2
            kind = self._instability(
                inside if self.is_rational else min(inside, start + self._spacing / 2)
            )
            if opened and kind != "true":
                yield replace(opened, end=start)
            elif not opened and kind == "none" and start > 0 and self._shears(start):
                yield Gap(start, start)
            if kind == "rounding":
                yield Gap(start, end, rounding=True)
            opened = (opened or Gap(start, None)) if kind == "true" else None
            if opened and (end is None or end - opened.start > 1):
                yield opened
                return
            start = start if end is None else end

    def limit(self) -> Gap | None:
        return next((gap for gap in self.gaps() if not gap.rounding), None)

    def energy_bound(self, h: arb, closed: Sequence[Gap]) -> float:
        """ρ = (B + C)^2/(2 (1 - A^2)), which bounds the mean energy error of a reversible step.

        A gap that rounding opened lies between a zero of B and one of C. Those are divided out.
        """
        _, b, c, _ = self.entries(h)
        for gap in closed:
            assert gap.end is not None
            first, second = (gap.start, gap.end)[
                :: 1 if abs(self.entries(gap.start)[1]) < _TINY else -1
            ]
            b, c = b / (h - first), c / (h - second)
        return float(-(b + c) * (b + c) / (2 * b * c))

    def is_reversible(self) -> bool:
        """And keeps areas, as Hamiltonian Monte Carlo needs; but for rounding."""
        a, b, c, d = self.entries(arb(1) / 3)
        slack = _TINY + 1e3 * sum(map(float, self._method.uncertainty.values()))
        return bool(abs(a - d) + abs(a * d - b * c - 1) < slack)


def _zero(f: Callable[[arb], arb], a: arb, b: arb) -> arb:
    """By bisection, where f has opposite signs at a and b."""
    positive = f(a) > 0
    for _ in range(160):
        middle = ((a + b) / 2).mid()
        a, b = (middle, b) if (f(middle) > 0) == positive else (a, middle)
    return a


def _minimum(f: Callable[[arb], arb], a: arb, b: arb) -> arb:
    shift = abs(b - a).mid() * arb(2) ** -95
    return _zero(lambda h: f(h + shift) - f(h - shift), a, b)

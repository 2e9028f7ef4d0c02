"""Exponentials of matrices, with a new unknown for each function in them that is not rational."""

from collections.abc import Callable, Mapping
from functools import reduce
from math import factorial, prod

from flint import acb, fmpq

from wordcheck.algebra.matrices.ratios import NOUGHT, TWO, UNIT, Matrix, Ratio, identity, quotient
from wordcheck.algebra.numbers.radicals import root
from wordcheck.algebra.numbers.scalars import (
    ZERO,
    Number,
    Scalar,
    as_scalar,
    collect,
    terms,
    unknown,
)
from wordcheck.errors import InputError

# Decays over multiples of 1/240 of a step are powers of one unknown, so that they can cancel.
# Other lengths get one each: a long decimal would make the degrees astronomical.
_PARTS = 240
_EIGENVALUE = "<eigenvalue>"


class Exponentials:
    def __init__(self) -> None:
        self.decays: dict[str, Ratio] = {}  # exp(-r), by r
        self.tangents: dict[str, Ratio] = {}  # tan(sqrt(d)/2)/sqrt(d), by d
        self.roots: dict[str, Ratio] = {}  # sqrt(x), by x
        self._order: list[str] = []  # each may depend on those before it

    def _named(self, table: dict[str, Ratio], x: Ratio) -> Ratio:
        name = next((k for k, known in table.items() if known == x), f"<{len(self._order)}>")
        if name not in table:
            table[name] = x
            self._order.append(name)
        return Ratio(unknown(name))

    def exp(self, x: Ratio) -> Ratio:
        result = UNIT
        for powers, c in terms(-x.above):
            unit = fmpq(1, _PARTS) if _PARTS % c.q == 0 else abs(c)
            rate = quotient(prod((as_scalar(g) ** n for g, n in powers), start=unit), x.below)
            result *= self._named(self.decays, rate) ** int((c / unit).p)
        return result

    def rotation(self, d: Ratio) -> tuple[Ratio, Ratio]:
        """cos(x) and sin(x)/x for x^2 = d. The tangent of half the angle makes both rational."""
        t = self._named(self.tangents, d) if d else UNIT / TWO
        return (UNIT - d * t * t) / (UNIT + d * t * t), TWO * t / (UNIT + d * t * t)

    def sqrt(self, x: Ratio) -> Ratio:
        return self._named(self.roots, x) if x.unknowns else Ratio(root(x.above / x.below, 2))

    def without_squared_roots(self, x: Ratio) -> Ratio:
        for name, square in reversed(self.roots.items()):
            above, below = (
                sum(
                    (
                        Ratio(c * unknown(name) ** (n % 2)) * square ** (n // 2)
                        for (n,), c in collect(y, [name]).items()
                    ),
                    NOUGHT,
                )
                for y in (x.above, x.below)
            )
            x = above / below
        return x

    def __call__(self, z: Matrix) -> Matrix:
        """Piece by piece, on the invariant subspaces that the characteristic polynomial gives."""
        one, trace = identity(len(z.rows)), z.trace()
        if not z @ z - z * trace:
            return one + z * ((self.exp(trace) - UNIT) / trace if trace else UNIT)
        factors = _factors(z)
        kernels = [_power(_at(coefficients, z), n) for coefficients, n in factors]
        total = one * NOUGHT
        for k, (coefficients, n) in enumerate(factors):
            others = reduce(Matrix.__matmul__, kernels[:k] + kernels[k + 1 :], one)
            projector = (others + kernels[k]).solve(others)
            total += self._on_one_factor(z, coefficients, n, projector) @ projector
        return total

    def _on_one_factor(self, z: Matrix, factor: list[Ratio], n: int, projector: Matrix) -> Matrix:
        one = identity(len(z.rows))
        mean = -factor[-2] / Ratio(fmpq(len(factor) - 1))
        centred = z - one * mean
        if len(factor) == 2:
            powers = (_power(centred, k) * Ratio(fmpq(1, factorial(k))) for k in range(1, n))
            return sum(powers, one) * self.exp(mean)
        if len(factor) > 3 or _at(factor, z) @ projector:
            raise InputError("the exponential of this stage has no closed form: split it further")
        cosine, sine = self.rotation(factor[0] - mean * mean)
        return (one * cosine + centred * sine) * self.exp(mean)

    def value(self, parameters: Mapping[str, acb]) -> Callable[[Ratio], acb]:
        """Balls, at the precision in force."""
        values = dict(parameters)

        def polynomial(y: Scalar) -> acb:
            products = (
                prod((values[g.name] if g.name else g.enclosure()) ** n for g, n in powers) * acb(c)
                for powers, c in terms(y)
            )
            return sum(products, acb(0))

        def at(x: Ratio) -> acb:
            return polynomial(x.above) / polynomial(x.below)

        for name in self._order:
            if name in self.decays:
                values[name] = (-at(self.decays[name])).exp()
            elif name in self.roots:
                values[name] = at(self.roots[name]).sqrt()
            else:
                angle = at(self.tangents[name]).sqrt()
                values[name] = (angle / 2).tan() / angle
        return at


def _factors(z: Matrix) -> list[tuple[list[Ratio], int]]:
    """Of the characteristic polynomial: each by its coefficients, the constant first and 1 last."""
    x, whole = Ratio(unknown(_EIGENVALUE)), UNIT
    for c, _ in z.characteristic():
        whole = whole * x + c
    assert isinstance(whole.above, Number)
    found = []
    for factor, n in whole.above.poly.factor()[1]:
        by_power = collect(whole.above.ring.scalar(factor), [_EIGENVALUE])
        if degree := max(by_power)[0]:
            lead = by_power[(degree,)]
            found.append(
                ([quotient(by_power.get((k,), ZERO), lead) for k in range(degree + 1)], int(n))
            )
    return found


def _at(coefficients: list[Ratio], z: Matrix) -> Matrix:
    one = identity(len(z.rows))
    return reduce(lambda total, c: total @ z + one * c, reversed(coefficients), one * NOUGHT)


def _power(z: Matrix, n: int) -> Matrix:
    return reduce(Matrix.__matmul__, [z] * n)


def mean_exponential(g: Matrix, exponential: Matrix) -> Matrix:
    """The integral of exp(s G) over [0, 1], from exp(G), whether or not G has an inverse.

    With z^r (1 - z rho(z)) for its characteristic polynomial, P = 1 - G rho(G) projects on the
    space where G is nilpotent. There the series ends, and elsewhere rho(G) inverts G.
    """
    size = len(g.rows)
    one = identity(size)
    rho = one * NOUGHT
    for c, horner in g.characteristic():
        rho = horner * (-UNIT / c) if c else rho
    total, term = rho @ (exponential - one), one - g @ rho
    for k in range(2, size + 2):
        total, term = total + term, g @ term * Ratio(fmpq(1, k))
    return total

"""A quotient of polynomials as factored text."""

from collections.abc import Iterable, Iterator
from math import gcd

from wordcheck.algebra.matrices.exponentials import Exponentials
from wordcheck.algebra.matrices.ratios import NOUGHT, Ratio, quotient
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import (
    ONE,
    Number,
    Scalar,
    collect,
    generators_of,
    length,
    unknowns_of,
)

_USUAL = ("gamma", "K", "m", "kT", "h")
# A polynomial: the coefficients by the powers of the parameters, the decays and the tangents.
Terms = list[tuple[dict[str, int], Scalar]]


def _parameters(names: Iterable[str]) -> list[str]:
    """In the order in which a product shows them."""
    plain = sorted(name for name in names if not name.startswith("<"))
    return sorted(plain, key=lambda name: _USUAL.index(name) if name in _USUAL else 1.5)


def _rationalised(x: Ratio) -> Ratio:
    """Without square roots below, which brings out the common factors that they hid."""
    for g in generators_of(x.below):
        if g.kind == "root" and g.n == 2 and isinstance(x.below, Number):
            ring = x.below.ring
            variables = zip(ring.generators, ring.context.gens(), strict=True)
            conjugate = ring.scalar(
                x.below.poly.compose(*(-v if k is g else v for k, v in variables))
            )
            if norm := x.below * conjugate:
                x = quotient(x.above * conjugate, norm)
    return x


def _factors(x: Scalar, exp: Exponentials) -> Iterator[tuple[Scalar, int]]:
    if not isinstance(x, Number):
        yield x, 1
        return
    # Factor in the longest decay that will do: 1 - E^240 has twenty factors.
    powers = zip(x.ring.generators, zip(*x.poly.monoms(), strict=True), strict=True)
    strides = [(g.name in exp.decays and gcd(*map(int, ns))) or 1 for g, ns in powers]
    c, factors = x.poly.deflate(strides).factor()
    yield c, 1
    yield from ((x.ring.scalar(f.inflate(strides)), int(n)) for f, n in factors)


def _terms(x: Scalar, exp: Exponentials) -> Terms:
    """Those that matter most for a short step come first."""
    parameters = _parameters(unknowns_of(x))
    last = parameters[-1:] if "h" in parameters else []
    names = [*last, *exp.tangents, *exp.decays, *exp.roots]
    names += [name for name in parameters if name not in names]
    collected = collect(x, names)
    return [(dict(zip(names, ns, strict=True)), collected[ns]) for ns in sorted(collected)]


def _monomial(powers: dict[str, int], exp: Exponentials) -> list[str]:
    texts = [printing.power(x, powers[x]) for x in _parameters(powers) if powers[x] > 0]
    rates = (r * Ratio(ONE * powers.get(name, 0)) for name, r in exp.decays.items())
    if rate := sum(rates, NOUGHT):
        texts.append(f"exp({factored(-rate, exp)})")
    for name, x in exp.roots.items():
        if powers.get(name, 0) > 0:
            texts.append(printing.power(f"sqrt({factored(x, exp)})", powers[name]))
    for name, d in exp.tangents.items():
        if powers.get(name, 0) > 0:
            angle = f"sqrt({factored(d, exp)})"
            texts.append(printing.power(f"(tan({angle}/2)/{angle})", powers[name]))
    return texts


def _text(x: Ratio, exp: Exponentials) -> str:
    number: Scalar = ONE
    monomial: dict[str, int] = {}
    sums: dict[int, list[str]] = {1: [], -1: []}
    for side, polynomial in ((1, x.above), (-1, x.below)):
        for factor, n in _factors(polynomial, exp):
            (powers, c), *rest = terms = _terms(factor, exp)
            if rest:
                c = ONE * sign(c)
                summands = (printing.product(c * b, _monomial(ns, exp)) for ns, b in terms)
                sums[side].append(printing.power(printing.total(summands), n))
            else:
                monomial |= {k: monomial.get(k, 0) + side * n * e for k, e in powers.items()}
            number *= c ** (side * n)
    inverse = {name: -n for name, n in monomial.items() if name not in exp.decays}
    above = [*_monomial(monomial, exp), *sorted(sums[1], key=len)]
    return printing.product(number, above, [*_monomial(inverse, exp), *sorted(sums[-1], key=len)])


def factored(x: Ratio, exp: Exponentials) -> str:
    if not x:
        return "0"
    return _text(min(x, _rationalised(x), key=lambda y: length(y.above) + length(y.below)), exp)

"""The points at which some functions are zero, as equations that are each solved for one atom.

That atom is the pivot of its equation. No later equation has it, so the equations both reduce a
function to a normal form and give points, when they are solved from last to first.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from flint import acb, acb_poly, arb

from wordcheck.algebra.functions.differential import Exponent, Function
from wordcheck.algebra.numbers.scalars import ONE, ZERO, enclosure, inverse
from wordcheck.errors import InputError

_HALF = Fraction(1, 2)


def _by_power(f: Function, atom: int) -> dict[Exponent, Function]:
    groups = f.split(lambda other: other != atom).items()
    return {dict(f.ring.monomials[m]).get(atom, 0): factor for m, factor in groups}


def _reciprocal(term: Function) -> Function:
    ((monomial, c),) = term.terms.items()
    return term.ring.product((a, -n) for a, n in term.ring.monomials[monomial]).scaled(inverse(c))


class Relation(NamedTuple):
    """The equation that the sum of powers[n] * pivot^n is zero."""

    pivot: int
    powers: Mapping[Exponent, Function]

    @classmethod
    def of(cls, f: Function, pivot: int) -> "Relation":
        """Solve f = 0 for this atom. A leading factor of one term is divided out."""
        powers = _by_power(f, pivot)
        if len((lead := powers[max(powers)]).terms) > 1:
            return cls(pivot, powers)
        return cls(pivot, {n: x * _reciprocal(lead) for n, x in powers.items()})

    def reduced(self, functions: Sequence[Function]) -> list[Function]:
        """Their remainders, after all are multiplied by one factor that is not zero."""
        top = max(self.powers)
        lead, rows = self.powers[top], [_by_power(f, self.pivot) for f in functions]
        ring, zero = lead.ring, lead - lead
        if (shift := -floor(min((n for row in rows for n in row), default=0))) > 0:
            rows = [{n + shift: c for n, c in row.items()} for row in rows]
        while (highest := max((n for row in rows for n in row), default=0)) >= top:
            for row in rows:
                c = row.pop(highest, zero)
                row |= {} if lead.as_constant() == ONE else {n: x * lead for n, x in row.items()}
                for n in (n + highest - top for n in self.powers if c and n != top):
                    row[n] = row.get(n, zero) - c * self.powers[n + top - highest]
        return [
            sum((c * ring.product([(self.pivot, n)]) for n, c in row.items()), zero) for row in rows
        ]

    def root(self, value: Callable[[Function], acb], choice: int) -> arb:
        """One of its real roots, where the other atoms have these values. NaN if there is none."""
        degrees = range(int(max(self.powers)) + 1)
        c = [value(self.powers[n]).real if n in self.powers else arb(0) for n in degrees]
        if len(c) == 2:
            return -c[0] / c[1]
        if len(c) == 3:
            spread = (c[1] * c[1] - 4 * c[0] * c[2]).sqrt()
            return ((-spread if choice % 2 else spread) - c[1]) / (2 * c[2])
        try:
            roots = acb_poly([*map(acb, c)]).roots(tol=1e-25)
        except ValueError:
            return arb.nan()
        real = [x.real for x in roots if x.imag.contains(0)]
        return real[choice % len(real)] if real else arb.nan()


def _pivots(
    f: Function, others: Sequence[Function]
) -> Iterator[tuple[tuple[Exponent, int, int], int]]:
    """Yield each atom that f can be solved for and the others lack, after a key to sort it by."""
    ring = f.ring
    inside = (x for a in f.atoms() for x in ring.atoms[a].arguments)
    for a in f.atoms().difference(*(x.atoms() for x in (*others, *inside))):
        atom, powers = ring.atoms[a], _by_power(f, a)
        is_plain = atom.kind in ("symbol", "jet") and not atom.derivatives
        if is_plain and all(isinstance(n, int) and n >= 0 for n in powers):
            yield (max(powers), len(powers[max(powers)].terms), -a), a


def _centres(f: Function) -> Iterator[tuple[str, arb]]:
    """The vertex of f along each symbol in which it is a parabola with numbers for coefficients."""
    for a in (a for a in f.atoms() if f.ring.atoms[a].kind == "symbol"):
        powers = _by_power(f, a)
        linear, square = (powers[n].as_constant() if n in powers else None for n in (1, 2))
        if linear and square and max(powers) == 2:
            yield f.ring.atoms[a].name, enclosure(-linear * inverse(square)).real.mid() / 2


class Manifold:
    """Where the `constraints` and the `hidden` ones vanish. The latter are linear in `momenta`.

    `simplify` clears denominators, and applies the relations that atoms have everywhere.
    """

    def __init__(
        self,
        constraints: Sequence[Function],
        hidden: Sequence[Function],
        momenta: Collection[str],
        simplify: Callable[[Sequence[Function]], list[Function]],
    ) -> None:
        self.functions, self._simplify = (*constraints, *hidden), simplify
        self._roots: list[Relation] = []  # they give the square roots in the constraints
        of_positions = [*self._in_order([*map(self._without_root, constraints)])]
        self.relations: list[Relation] = []
        for f in hidden:
            (f,) = self.reduced(simplify([f]))
            able = (
                (rank, a)
                for rank, a in _pivots(f, [])
                if f.ring.atoms[a].name in momenta
                and _reduced([_by_power(f, a)[1]], of_positions)[0]
            )
            if not (best := min(able, default=None)):
                raise InputError("the constraints are dependent: keep only those that are needed")
            self.relations.append(Relation.of(f, best[1]))
        self.relations += of_positions
        self.pivots = {x.pivot: x for x in self.relations}
        # Points are drawn around these, so that a sphere far from the origin is met too.
        self.centres = dict(centre for f in constraints for centre in _centres(f))

    def _without_root(self, f: Function) -> Function:
        """A length a*sqrt(x) + b = 0 is also the polynomial equation a^2 x = b^2."""
        (f,) = _reduced(self._simplify([f]), self._roots)
        for a in (a for a in f.atoms() if f.ring.atoms[a].kind == "base"):
            if (powers := _by_power(f, a)).keys() == {0, _HALF}:
                self._roots.append(Relation.of(f, a))
                square = powers[_HALF] * powers[_HALF] * f.ring.atoms[a].arguments[0]
                return self._simplify([square - powers[0] * powers[0]])[0]
        return f

    def _in_order(self, left: list[Function]) -> Iterator[Relation]:
        while left:
            choices = (
                (*choice, k)
                for k, f in enumerate(left)
                for choice in _pivots(f, left[:k] + left[k + 1 :])
            )
            if not (best := min(choices, default=None)):
                raise InputError(
                    "these constraints cannot be solved one after another: each must be a "
                    "polynomial in a name that the later ones lack, such as its own length"
                )
            yield Relation.of(left.pop(best[2]), best[1])

    def reduced(self, functions: Sequence[Function]) -> list[Function]:
        """Return the remainders, all times one factor. One that is zero proves an identity."""
        return _reduced(functions, [*self._roots, *self.relations])


def _reduced(functions: Sequence[Function], relations: Sequence[Relation]) -> list[Function]:
    for relation in relations:
        functions = relation.reduced(functions)
    return [*functions]


def _quotient(f: Function, divisor: Function) -> Function | None:
    """f over the divisor, if long division by some atom leaves nothing."""
    ring, zero = f.ring, f - f
    for a in sorted({a for m in divisor.terms for a, _ in ring.monomials[m]}):
        powers = _by_power(divisor, a)
        if len(powers[top := max(powers)].terms) == 1 and len(powers) > 1:
            break
    else:
        return None
    rest, scale, found = _by_power(f, a), _reciprocal(powers[top]), zero
    lowest = min(rest) + top - min(powers)
    while rest and (n := max(rest)) >= lowest:
        c = rest[n] * scale
        rest |= {n - top + k: rest.get(n - top + k, zero) - c * x for k, x in powers.items()}
        rest = {k: x for k, x in rest.items() if x}
        found += c * ring.product([(a, n - top)])
    return None if rest else found


def _replaced(f: Function, divisor: Function, value: Function, only: int | None = None) -> Function:
    """Put in a value for the divisor, in each group of terms of which it is a factor."""
    ring = f.ring
    inside = {a for m in divisor.terms for a, _ in ring.monomials[m]}

    for monomial, group in f.split(inside.__contains__).items():
        wanted = only is None or dict(ring.monomials[monomial]).get(only, 0) < 0
        if (
            wanted
            and len(group.terms) >= len(divisor.terms)
            and (found := _quotient(group, divisor))
        ):
            f += (found * value - group) * Function(ring, {monomial: ONE})
    return f


def shortened(f: Function) -> Function:
    """The same function on the manifold, without what vanishes there or cancels a denominator.

    Series would swell beyond use, if these were carried from power to power.
    """
    ring = f.ring
    if not ring.manifold:
        return f
    for equation in (x for x in ring.manifold.functions if len(x.terms) > 1):
        f = _replaced(f, equation, ring.constant(ZERO))
    for a in sorted(f.atoms(), reverse=True):
        before = None
        while ring.atoms[a].kind == "base" and f != before:
            before, f = f, _replaced(f, ring.atoms[a].arguments[0], ring.product([(a, 1)]), a)
    return f

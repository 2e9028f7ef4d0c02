"""Is a function of the state identically zero? Both answers need a proof.

Zero is proved by a normal form or, failing that, by SymPy. Nonzero is proved by the independence
of the atoms, or by a ball that excludes zero at one point of the domain.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from random import Random

from flint import acb, acb_mat, arb, fmpq

from wordcheck.algebra.functions.differential import Atom, Function, Ring, linear, rational
from wordcheck.algebra.numbers.linear import nonzero
from wordcheck.algebra.numbers.scalars import ONE, enclosure, precision
from wordcheck.errors import Undecided

_ATTEMPTS, _TRIES = 400, 24  # points drawn, and points of the domain tried on one function
_BITS, _TINY = 256, 1e-40


def is_free(functions: Sequence[Function]) -> bool:
    """Symbols and jets obey no relation, so distinct monomials in them are independent."""
    if any(f.ring.manifold and f.atoms() & f.ring.manifold.pivots.keys() for f in functions):
        return False
    atoms = (f.ring.atoms[a] for f in functions for a in f.atoms())
    return all(map(_obeys_no_relation, atoms))


def _obeys_no_relation(atom: Atom) -> bool:
    # Irrational coefficients may make two arguments equal that do not look it.
    rational_arguments = all(isinstance(c, fmpq) for x in atom.arguments for c in x.terms.values())
    return atom.kind in ("symbol", "jet") and rational_arguments


def _relation(ring: Ring, atom: Atom) -> tuple[int, Function] | None:
    """(n, x) if atom^n = x, where x has only earlier atoms and sines."""
    if atom.kind == "base":
        return 1, atom.arguments[0]
    if atom.kind in ("cos", "cosh"):
        square = ring.power(Atom("sin" if atom.kind == "cos" else "sinh", "", atom.arguments), 2)
        return 2, ring.constant(ONE) + (-square if atom.kind == "cos" else square)
    return None


def normal_forms(
    functions: Sequence[Function], clear: bool = True, everywhere: bool = False
) -> list[Function]:
    """The functions with the relations of their atoms applied.

    With `clear` they are first multiplied by one common denominator, which finds more zeros.
    They are then reduced on the manifold of their ring too, unless they are to hold `everywhere`.
    """
    result = list(functions)
    for number in sorted({a for f in functions for a in f.atoms()}, reverse=True):
        ring = result[0].ring
        if relation := _relation(ring, ring.atoms[number]):
            result = _lower(result, number, *relation, clear)
    if clear and not everywhere and result and (manifold := result[0].ring.manifold):
        result = manifold.reduced(result)
    return [Function(f.ring, nonzero(f.terms)) for f in result]


def _lower(
    functions: list[Function], atom: int, degree: int, value: Function, clear: bool
) -> list[Function]:
    ring = value.ring
    exponent = {m: dict(ring.monomials[m]).get(atom, 0) for f in functions for m in f.terms}
    shift = max(0, -math.floor(min(exponent.values(), default=0))) if clear else 0
    powers = [ring.constant(ONE)]
    image = {}
    for monomial, n in exponent.items():
        whole = max(0, (n + shift) // degree)
        while len(powers) <= whole:
            powers.append(powers[-1] * value)
        rest = ring.monomial((*ring.monomials[monomial], (atom, shift - whole * degree)))
        image[monomial] = Function(ring, {rest: ONE}) * powers[whole]
    return [linear(ring, ((image[m], c) for m, c in f.terms.items())) for f in functions]


class _Point:
    """Values for the symbols and the jets, drawn as they are needed."""

    def __init__(self, ring: Ring, attempt: int) -> None:
        self._ring, self._random = ring, Random(attempt)
        # Positive points come first: they are the likeliest to lie in the domain.
        self._negative = (0.0, 0.1, 0.5, 0.9)[attempt % 4]
        self._spread = (1, 3, 8, 2, 24)[attempt % 5]
        self._atom, self._monomial = cache(self._value), cache(self._product)
        self._jets: list[tuple[Atom, list[arb], arb]] = []
        # The manifold comes first, so that its functions get their values at all equal arguments.
        equations = ring.manifold.functions if ring.manifold else ()
        self.is_on_manifold = all(x.is_finite() and x.contains(0) for x in map(self, equations))

    def __call__(self, function: Function) -> acb:
        terms = function.terms.items()
        return sum((enclosure(c) * self._monomial(monomial) for monomial, c in terms), acb(0))

    def _product(self, monomial: int) -> arb:
        # A real ball gives NaN outside the domain of a root.
        powers = (
            self._atom(self._ring.atoms[atom]) ** (n if isinstance(n, int) else arb(rational(n)))
            for atom, n in self._ring.monomials[monomial]
        )
        return math.prod(powers, start=arb(1))

    def _draw(self) -> arb:
        size = 2 ** self._random.uniform(-self._spread, self._spread)
        return arb(-size if self._random.random() < self._negative else size)

    def _chosen(self, atom: Atom) -> arb:
        if not (manifold := self._ring.manifold):
            return self._draw()
        if relation := manifold.pivots.get(self._ring.number(atom)):
            return relation.root(self, self._random.randrange(6))
        return self._draw() + manifold.centres.get(atom.name, 0)

    def _value(self, atom: Atom) -> arb:
        at = [self(argument).real for argument in atom.arguments]
        if atom.kind == "symbol":
            return self._chosen(atom)
        if atom.kind != "jet":
            return at[0] if atom.kind == "base" else getattr(at[0], atom.kind)()
        if not all(x.is_finite() for x in at):
            return arb.nan()
        # Arguments that may be equal must get the same value.
        for other, there, value in self._jets:
            same = (other.name, other.derivatives) == (atom.name, atom.derivatives)
            if same and all(map(arb.overlaps, at, there)):
                return value
        self._jets.append((atom, at, self._chosen(atom)))
        return self._jets[-1][2]


class Domain:
    """The points where some functions are defined and others positive, and proofs there."""

    def __init__(self, defined: Sequence[Function], positive: Sequence[Function]) -> None:
        self._defined, self._positive = defined, positive
        self._points: dict[int, _Point | None] = {}

    def samples(self, functions: Sequence[Function]) -> Iterator[list[acb]]:
        """Balls around the values of the functions, at one point after another."""
        for attempt in range(_ATTEMPTS):
            with precision(_BITS):
                if attempt not in self._points:
                    new = _Point(functions[0].ring, attempt)
                    inside = new.is_on_manifold and all(new(f).real > 0 for f in self._positive)
                    inside = inside and all(new(f).is_finite() for f in self._defined)
                    self._points[attempt] = new if inside else None
                point = self._points[attempt]
                values = [point(f) for f in functions] if point else []
            if values and all(value.is_finite() for value in values):
                yield values

    def vanishes(self, function: Function) -> bool | None:
        """Whether it is zero on the domain; None if neither could be proved."""
        try:
            function = Function(function.ring, nonzero(function.terms))
        except Undecided:
            tried = islice(self.samples([function]), _TRIES)
            return False if any(not value.contains(0) for (value,) in tried) else None
        if not function or is_free([function]):
            return not function
        points = (value for (value,) in self.samples([function]))
        values = list(islice(points, 1))
        if values and not values[0].contains(0):
            return False
        if not normal_forms([function])[0]:
            return True
        values += islice(points, _TRIES)
        if not all(value.contains(0) for value in values):
            return False
        if not any(abs(value) < _TINY for value in values):
            return None  # nothing suggests an identity, and SymPy could look for one for hours
        from wordcheck.algebra.functions.symbolic import simplifies_to_zero

        return simplifies_to_zero(function, self._positive) or None

    def all_vanish(self, functions: Iterable[Function]) -> bool | None:
        """Whether each is zero on the domain; None if that was neither proved nor refuted."""
        verdict: bool | None = True
        for zero in map(self.vanishes, functions):
            if zero is False:
                return False
            verdict = verdict and zero
        return verdict

    def independent(self, vectors: Sequence[Sequence[Function]]) -> bool:
        """True if their values at enough points prove the vectors linearly independent."""
        size = len(vectors[0])
        points = self.samples([f for vector in vectors for f in vector])
        rows = [
            point[k::size] for point in islice(points, 2 * len(vectors) + 4) for k in range(size)
        ]
        with precision(4 * _BITS):
            return bool(rows) and not (acb_mat(rows).transpose() * acb_mat(rows)).det().contains(0)

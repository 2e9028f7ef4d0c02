"""Functions of the state as polynomials in atoms, and derivations of them.

An atom is a variable, a constant, a derivative of a generic function (a jet), an elementary
function of other functions, or a sum that stands under a root or a division (a base).
Exponents are rational, so 1/m and sqrt(m) need no atoms of their own.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING, Literal, NamedTuple

from flint import fmpq

from wordcheck import effort
from wordcheck.algebra.indexed.labels import Label, Labels, template
from wordcheck.algebra.numbers.linear import add_to, combination
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar

if TYPE_CHECKING:
    from wordcheck.algebra.functions.manifold import Manifold

Exponent = int | Fraction
Powers = tuple[tuple[int, Exponent], ...]
Kind = Literal[
    "symbol",
    "jet",
    "base",
    "exp",
    "log",
    "sin",
    "cos",
    "sinh",
    "cosh",
    "atan",
    "asin",
    "sum",
    "delta",
]


def rational(x: Exponent) -> fmpq:
    return fmpq(x.numerator, x.denominator)


@dataclass(frozen=True)
class Atom:
    kind: Kind
    name: str = ""
    arguments: tuple["Function", ...] = ()
    derivatives: tuple[int, ...] = ()  # of a jet: the arguments it is differentiated by
    # With symbolic indices, an argument may be a family. Its labels, and those of each derivative:
    bound: tuple[Labels, ...] = ()
    by: tuple[Labels, ...] = ()


class Argument(NamedTuple):
    value: "Function"
    over: Labels = ()  # the labels that it runs over, if it is a family


@dataclass(eq=False)
class Ring:
    """Numbers the atoms and the monomials, so that the inner loops hash small integers."""

    atoms: list[Atom] = field(default_factory=list)
    monomials: list[Powers] = field(default_factory=lambda: [()])
    # What has stood under a root or a logarithm. Simplifying may hide it, but it bounds the domain.
    positive: list["Function"] = field(default_factory=list)
    manifold: "Manifold | None" = None  # if there is one, an identity need only hold on it
    _atoms: dict[Atom, int] = field(default_factory=dict)
    _monomials: dict[Powers, int] = field(default_factory=lambda: {(): 0})

    def number(self, atom: Atom) -> int:
        if atom not in self._atoms:
            self.atoms.append(atom)
            self._atoms[atom] = len(self.atoms) - 1
        return self._atoms[atom]

    def monomial(self, powers: Iterable[tuple[int, Exponent]], times: Powers = ()) -> int:
        """The number of the product of these powers and of a monomial that is in order."""
        merged = dict(times)
        for atom, n in powers:
            if total := merged.pop(atom, 0) + n:
                merged[atom] = total
        # A whole Fraction is equal to its int as a key, so only a new monomial needs tidying.
        number = self._monomials.get(key := tuple(sorted(merged.items())))
        if number is None:
            if any(type(n) is Fraction for n in merged.values()):
                key = tuple((a, n if n.denominator > 1 else n.numerator) for a, n in key)
            number = self._monomials[key] = len(self.monomials)
            self.monomials.append(key)
        return number

    def in_order(self, powers: Powers) -> int:
        """The number of a monomial whose powers need no sorting, as those of a factor of one."""
        number = self._monomials.get(powers)
        return self.monomial((), powers) if number is None else number

    def constant(self, c: Scalar) -> "Function":
        return Function(self, {0: c} if c else {})

    def power(self, atom: Atom, n: Exponent = 1) -> "Function":
        return Function(self, {self.monomial([(self.number(atom), n)]): ONE})

    def symbol(self, name: str) -> "Function":
        return self.power(Atom("symbol", name))

    def product(self, powers: Iterable[tuple[int, Exponent]]) -> "Function":
        return Function(self, {self.monomial(powers): ONE})

    def image(self, f: "Function", of_power: Callable[[int, Exponent], "Function"]) -> "Function":
        """Map f into this ring, by the homomorphism that does this to the powers of its atoms."""
        one = self.constant(ONE)
        products = (
            (prod((of_power(*power) for power in f.ring.monomials[m]), start=one), c)
            for m, c in f.terms.items()
        )
        return linear(self, products)

    # The rest has more to do in a ring with symbolic indices.

    def free(self, f: "Function") -> frozenset[Label]:
        return frozenset()

    def member(self, name: str, formula: "Function") -> "Function":
        """The formula of a family, at the member with this name."""
        return formula

    def opened(self, atom: Atom, taken: Collection[Label] = ()) -> Sequence[Argument]:
        """Its arguments, with new variables for their bound labels."""
        return [*map(Argument, atom.arguments)]

    def jet(self, atom: Atom, arguments: Sequence[Argument]) -> Atom:
        """The same derivative of a generic function, at other arguments."""
        return replace(atom, arguments=tuple(x.value for x in arguments))

    def summed(self, f: "Function", over: Labels) -> "Function":
        return f

    def partial(self, name: str) -> dict[str, "Function"]:
        """The field of the derivative by one variable."""
        return {name: self.constant(ONE)}


class Function:
    """A linear combination of monomials. Equality compares forms, not values."""

    __slots__ = ("_hash", "ring", "terms")

    def __init__(self, ring: Ring, terms: dict[int, Scalar]) -> None:
        self.ring, self.terms = ring, terms
        self._hash: int | None = None

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self.terms == other.terms

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset(self.terms.items()))
        return self._hash

    def __add__(self, other: "Function") -> "Function":
        return linear(self.ring, [(self, ONE), (other, ONE)])

    def __sub__(self, other: "Function") -> "Function":
        return linear(self.ring, [(self, ONE), (other, -ONE)])

    def __neg__(self) -> "Function":
        return self.scaled(-ONE)

    def __mul__(self, other: "Function") -> "Function":
        ring, monomial, powers = self.ring, self.ring.monomial, self.ring.monomials
        effort.spend(4 * len(self.terms) * len(other.terms))
        products = [
            (monomial(powers[m], powers[n]) if m and n else m + n, c * d)
            for m, c in self.terms.items()
            for n, d in other.terms.items()
        ]
        return Function(ring, combination(products))

    def scaled(self, c: Scalar) -> "Function":
        return linear(self.ring, [(self, c)])

    def as_constant(self) -> Scalar | None:
        return self.terms.get(0, ZERO) if self.terms.keys() <= {0} else None

    def atoms(self) -> set[int]:
        """All that it depends on, inside arguments too."""
        found: set[int] = set()
        waiting = [self]
        while waiting:
            new = {a for m in waiting.pop().terms for a, _ in self.ring.monomials[m]} - found
            found |= new
            waiting += [x for a in new for x in self.ring.atoms[a].arguments]
        return found

    def jets(self) -> list[Atom]:
        """The calls of generic functions and of their derivatives, inside arguments too."""
        return [atom for a in sorted(self.atoms()) if (atom := self.ring.atoms[a]).kind == "jet"]

    def split(self, is_inside: Callable[[int], bool]) -> dict[int, "Function"]:
        """For each monomial in the atoms that are not inside, its factor in those that are."""
        ring, groups = self.ring, dict[int, dict[int, Scalar]]()
        for monomial, c in self.terms.items():
            powers = ring.monomials[monomial]
            sides: tuple[list[tuple[int, Exponent]], ...] = [], []
            for power in powers:
                sides[is_inside(power[0])].append(power)
            groups.setdefault(ring.in_order(tuple(sides[0])), {})[
                ring.in_order(tuple(sides[1]))
            ] = c
        return {outside: Function(ring, terms) for outside, terms in groups.items()}

    def symbols(self) -> set[str]:
        atoms = map(self.ring.atoms.__getitem__, self.atoms())
        return {atom.name for atom in atoms if atom.kind == "symbol"}

    def __deepcopy__(self, memo: object) -> "Function":
        return self


def linear(ring: Ring, terms: Iterable[tuple[Function, Scalar]]) -> Function:
    total: dict[int, Scalar] = {}
    for function, c in terms:
        effort.spend(len(function.terms))
        add_to(total, function.terms, c)
    return Function(ring, total)


class Derivation:
    """D = sum of f_x d/dx, given by the components f_x of a vector field."""

    def __init__(self, ring: Ring, components: Mapping[str, Function]) -> None:
        self._ring, self._components = ring, components
        self._taken = {x for f in components.values() for x in ring.free(f)}
        self._of_atom: dict[int, Function] = {}
        self._of_monomial: dict[int, dict[int, Scalar]] = {}

    @classmethod
    def partial(cls, ring: Ring, x: str) -> "Derivation":
        """d/dx."""
        return cls(ring, ring.partial(x))

    def __call__(self, function: Function) -> Function:
        total: dict[int, Scalar] = {}
        for monomial, c in function.terms.items():
            if monomial not in self._of_monomial:
                self._of_monomial[monomial] = self._leibniz(self._ring.monomials[monomial])
            effort.spend(len(self._of_monomial[monomial]))
            add_to(total, self._of_monomial[monomial], c)
        return Function(self._ring, total)

    def _leibniz(self, powers: Powers) -> dict[int, Scalar]:
        ring, terms = self._ring, list[tuple[int, Scalar]]()
        for k, (atom, n) in enumerate(powers):
            if atom not in self._of_atom:
                self._of_atom[atom] = self._chain_rule(ring.atoms[atom])
            if not (inner := self._of_atom[atom].terms):
                continue
            lower = (*powers[:k], *([(atom, n - 1)] if n != 1 else ()), *powers[k + 1 :])
            factor = n if isinstance(n, int) else rational(n)
            terms += [
                (ring.monomial(ring.monomials[m], lower), c if n == 1 else c * factor)
                for m, c in inner.items()
            ]
        effort.spend(5 * len(terms))
        return combination(terms)

    def _chain_rule(self, atom: Atom) -> Function:
        ring, total = self._ring, self._ring.constant(ZERO)
        if atom.kind == "symbol":
            return ring.member(atom.name, self._components.get(template(atom.name), total))
        for k, (argument, over) in enumerate(ring.opened(atom, self._taken)):
            if inner := self(argument):
                total += ring.summed(outer_derivative(ring, atom, k, over) * inner, over)
        return total


def outer_derivative(ring: Ring, atom: Atom, k: int, over: Labels = ()) -> Function:
    """Of an atom, by its k-th argument, or by one member of it."""
    arguments = atom.arguments
    match atom.kind:
        case "jet" if atom.bound:
            places, by = zip(
                *sorted([*zip(atom.derivatives, atom.by, strict=True), (k, over)]), strict=True
            )
            return ring.power(replace(atom, derivatives=places, by=by))
        case "jet":
            derivatives = tuple(sorted((*atom.derivatives, k)))
            return ring.power(Atom("jet", atom.name, arguments, derivatives))
        case "exp":
            return ring.power(atom)
        case "log":
            # The argument of a logarithm is always one atom.
            ((inner, _),) = ring.monomials[next(iter(arguments[0].terms))]
            return ring.power(ring.atoms[inner], -1)
        case "sin" | "sinh":
            return ring.power(Atom("cos" if atom.kind == "sin" else "cosh", "", arguments))
        case "cos":
            return -ring.power(Atom("sin", "", arguments))
        case "cosh":
            return ring.power(Atom("sinh", "", arguments))
        case "atan" | "asin":
            one, square = ring.constant(ONE), arguments[0] * arguments[0]
            if atom.kind == "atan":
                return ring.power(Atom("base", "", (one + square,)), -1)
            return ring.power(Atom("base", "", (one - square,)), Fraction(-1, 2))
    return ring.constant(ONE)

"""Symbolic values. A term is the formula for one component, in the state before the step."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from hashlib import blake2b
from itertools import count
from typing import Literal

from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.errors import Place

Kind = Literal[
    "number",
    "constant",  # of the system, or a coefficient of the file
    "imaginary",  # the unit
    "length",  # dt or h
    "variable",  # of the state, or carried
    "path",  # an increment of the Brownian path
    "index",
    "draw",  # a normal number that has been given its component
    "loose draw",  # one that has not
    "sum",
    "product",
    "power",
    "negative",
    "call",
    "total",  # the sum of its argument over the indices in `text`
    "named",  # its argument, as the value of an assignment
    "family",  # its argument, with indices that it need not depend on
    "whole",  # all components of its argument, as a function takes them
    "member",  # its argument, with the subscripts in `text` in place of its indices
    "members",  # the family that has its arguments as its components
]
# How the value of a term follows from those of its arguments.
ARITHMETIC: Mapping[Kind, Callable[..., complex]] = {
    "sum": operator.add,
    "product": operator.mul,
    "power": operator.pow,
    "negative": operator.neg,
    "named": lambda value: value,
}
NO_HOME = "(none)"
_HIGHEST = 10**9  # of the degrees that are told apart
_serials = count()


@dataclass(frozen=True)
class Naming:
    """The assignment that a term is the value of. It may become a line."""

    name: str
    place: Place | None
    home: str  # the state variable or carried value that it seems to be a new value of
    serial: int


class Term:
    """A node of a formula. Its `digest` is the same for equal formulas, whatever their names."""

    def __init__(
        self,
        kind: Kind,
        args: Sequence[Term] = (),
        text: str = "",
        indices: Sequence[str] | None = None,
        literal: Expr | None = None,
        naming: Naming | None = None,
    ) -> None:
        self.kind, self.args, self.text = kind, tuple(args), text
        self.literal, self.naming = literal, naming
        self.own_indices = indices  # None if they are just those of the arguments
        inherited = dict.fromkeys(i for x in args for i in x.indices)
        self.indices: tuple[str, ...] = tuple(inherited if indices is None else indices)
        # These three sets say what is found anywhere below.
        is_indexed_constant = kind == "constant" and indices
        self.leaf_kinds: frozenset[Kind] = frozenset() if args else frozenset([kind])
        self.loose_draws: frozenset[Term] = frozenset([self] if kind == "loose draw" else [])
        self.indexed_constants: frozenset[str] = frozenset([text] if is_indexed_constant else [])
        for x in args:
            self.leaf_kinds |= x.leaf_kinds
            self.loose_draws |= x.loose_draws
            self.indexed_constants |= x.indexed_constants
        self.digest: bytes = self._digest()
        self.approximation, self.is_exact = _approximated(self)
        self.base: str = self._base()
        self.degree: int = self._degree()

    def _digest(self) -> bytes:
        if self.kind == "named":
            return self.args[0].digest
        digests = [x.digest for x in self.args]
        if self.kind in ("sum", "product"):
            digests.sort()
        return blake2b(f"{self.kind} {self.text} ".encode() + b"".join(digests)).digest()[:16]

    def _base(self) -> str:
        """Find the variable that this is an increment of: q for q + dt*p."""
        if self.kind == "variable":
            return self.text
        if self.kind in ("named", "sum"):
            return next((x.base for x in self.args if x.base), "")
        return ""

    def _degree(self) -> int:
        """Estimate the degree of what is left at dt = 0, or give -1 if nothing is left.

        A few lines that square a value again and again would make a polynomial beyond any memory.
        """
        degrees = [x.degree for x in self.args]
        match self.kind:
            case "length":
                return -1
            case "number":
                return 0
            case "product":
                return -1 if -1 in degrees else min(sum(degrees), _HIGHEST)
            case "power":
                base, exponent = self.args
                is_repeated = base.naming and base.degree > 1  # a single power has its own limit
                factor = round(abs(exponent.approximation or 1)) if is_repeated else 1
                return min(max(0, base.degree) * max(1, factor), _HIGHEST)
            case "call":
                return int(max(degrees, default=1) > 0)
            case "named" if self.is_number and self.args[0].args and not self.approximation:
                return max(1, *degrees)  # a number beyond floating point grows as a variable does
        return max(degrees, default=1)

    @property
    def varies(self) -> bool:
        """Whether it depends on the state or on the noise."""
        return not self.leaf_kinds.isdisjoint({"variable", "path", "draw"})

    @property
    def is_fixed(self) -> bool:
        """Whether it is the same in every call of the step, whatever its length."""
        return self.leaf_kinds <= {"number", "constant", "imaginary", "index"}

    @property
    def is_number(self) -> bool:
        return self.leaf_kinds == {"number"}

    @property
    def home(self) -> str:
        if self.naming:
            return self.naming.home
        return self.text if self.kind == "variable" else ""

    def with_args(self, args: Sequence[Term]) -> Term:
        return Term(self.kind, args, self.text, self.own_indices, self.literal, self.naming)

    def __add__(self, other: Term) -> Term:
        return Term("sum", (self, other))

    def __mul__(self, other: Term) -> Term:
        return Term("product", (self, other))

    def __pow__(self, other: Term) -> Term:
        return Term("power", (self, other))

    def __neg__(self) -> Term:
        return Term("negative", (self,))

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __truediv__(self, other: Term) -> Term:
        return self * other ** integer(-1)


def number(literal: Expr) -> Term:
    if literal.op == "name":
        return IMAGINARY_UNIT
    return Term("number", text=str(literal.value), literal=literal)


def integer(value: int) -> Term:
    return number(exactly(value))


def applied(function: str, *args: Term) -> Term:
    return Term("call", args, function)


def total(term: Term, indices: Sequence[str]) -> Term:
    return Term("total", (term,), " ".join(indices), [i for i in term.indices if i not in indices])


def member(term: Term, k: int) -> Term:
    """Make the k-th member of a family, counted from 1. Sums and products are taken apart."""

    def is_arithmetic(x: Term) -> bool:
        return bool(x.indices) and x.kind in ("sum", "product", "power", "negative")

    def at_member(x: Term) -> Term:
        return found.get(x) or (Term("member", (x,), str(k), ()) if x.indices else x)

    found: dict[Term, Term] = {}
    for x in below([term], is_arithmetic):
        found[x] = x.with_args([at_member(y) for y in x.args])
    return at_member(term)


def named(term: Term, name: str, place: Place | None, home: str = "") -> Term:
    naming = Naming(name, place, home or term.base, next(_serials))
    return Term("named", (term,), naming=naming)


def below(roots: Iterable[Term], enters: Callable[[Term], bool] = bool) -> Iterator[Term]:
    """Yield each term once, after its arguments. A long step is too deep for recursion."""
    seen: set[Term] = set()
    waiting = [(root, False) for root in reversed(list(roots))]
    while waiting:
        term, is_ready = waiting.pop()
        if is_ready:
            yield term
        elif term not in seen and enters(term):
            seen.add(term)
            waiting.append((term, True))
            waiting.extend((x, False) for x in reversed(term.args))


def _approximated(term: Term) -> tuple[float | None, bool]:
    """Give a number as the running code has it, and whether no rounding has touched it."""
    if not term.is_number:
        return None, False
    try:
        if term.literal:
            exact = Fraction(int(term.literal.value.p), int(term.literal.value.q))
            return float(exact), exact == float(exact) and exact.denominator < 2**24
        values = [x.approximation for x in term.args if x.approximation is not None]
        if len(values) < len(term.args):
            return None, False
        result = _computed(term, values)
        if not isinstance(result, float) or not math.isfinite(result):
            return None, False
        is_rational = term.kind != "call" and (term.kind != "power" or values[1] in (-1, 2))
        if not (is_rational and all(x.is_exact for x in term.args)):
            return result, False
        return result, _computed(term, [Fraction(x) for x in values]) == result
    except (ArithmeticError, ValueError):
        return None, False


def _computed(term: Term, values: Sequence[float] | Sequence[Fraction]) -> object:
    if term.kind in ARITHMETIC:
        return ARITHMETIC[term.kind](*values)
    if term.kind == "call" and len(values) == 1 and hasattr(math, term.text):
        return getattr(math, term.text)(values[0])
    return None


IMAGINARY_UNIT = Term("imaginary", text="I")

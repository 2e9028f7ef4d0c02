"""Expression trees, and their value as exact numbers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

from flint import fmpq

from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Number, Scalar, inverse, unknown
from wordcheck.errors import InputError, Place, Undecided

FUNCTIONS = (
    "sqrt",
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "atan",
    "asin",
    "acos",
    "expm1",
)
COMPLEX_FUNCTIONS = ("abs", "conj", "re", "im")  # for a system with complex variables
CONSTANTS = {"pi": radicals.PI, "I": radicals.IMAGINARY_UNIT}


@dataclass(frozen=True, eq=False, repr=False)
class Expr:
    """A node of an expression. Nodes are shared, and compared by identity."""

    op: Literal["number", "decimal", "name", "constant", "sum", "product", "power", "call"]
    args: tuple["Expr", ...] = ()
    text: str = ""  # of a name or a function, the digits of a decimal, or "-" for a sign
    value: fmpq = ZERO
    place: Place | None = None
    constant: Scalar = ZERO  # any exact number, such as pi

    def __add__(self, other: "Expr") -> "Expr":
        return Expr("sum", (self, other), place=other.place or self.place)

    def __mul__(self, other: "Expr") -> "Expr":
        return Expr("product", (self, other), place=other.place or self.place)

    def __neg__(self) -> "Expr":
        return exactly(-1) * self

    def __sub__(self, other: "Expr") -> "Expr":
        return self + -other

    def __pow__(self, other: "Expr") -> "Expr":
        return Expr("power", (self, other), place=self.place or other.place)


def exactly(value: Scalar | int) -> Expr:
    if isinstance(value, Number):
        return Expr("constant", constant=value)
    return Expr("number", value=fmpq(value))


def substituted(expr: Expr, name: str, value: Expr) -> Expr:
    new: dict[Expr, Expr] = {}
    for node in nodes([expr]):
        if node.op == "name" and node.text == name:
            new[node] = value
        elif any(arg in new for arg in node.args):
            new[node] = replace(node, args=tuple(new.get(arg, arg) for arg in node.args))
    return new.get(expr, expr)


def nodes(roots: Iterable[Expr], skip: Mapping[Expr, object] = {}) -> Iterator[Expr]:
    """Each node once, after its arguments. No recursion: a clock is a very deep sum."""
    seen: set[Expr] = set()
    for root in roots:
        stack = [(root, False)]
        while stack:
            node, ready = stack.pop()
            if ready:
                yield node
            elif node not in seen and node not in skip:
                seen.add(node)
                stack.append((node, True))
                stack.extend((arg, False) for arg in reversed(node.args))


class Evaluator:
    """Gives each expression its value. A name without a value is an unknown.

    `values` is keyed by names, and by the digits of the decimals that are to be replaced.
    """

    def __init__(self, values: Mapping[str, Scalar] = {}) -> None:
        self._values = values
        self._known: dict[Expr, Scalar] = {}

    def __call__(self, expr: Expr) -> Scalar:
        for node in nodes([expr], skip=self._known):
            try:
                self._known[node] = self._apply(node, [self._known[arg] for arg in node.args])
            except InputError as error:
                raise error.at(node.place) from None
            except Undecided as error:
                raise InputError(f"{error}: simplify it", node.place) from None
        return self._known[expr]

    def _apply(self, node: Expr, args: list[Scalar]) -> Scalar:
        match node.op:
            case "number":
                return node.value
            case "decimal":
                return self._values.get(node.text, node.value)
            case "name":
                return self._values.get(node.text, unknown(node.text))
            case "constant":
                return node.constant
            case "sum":
                return reduce(lambda x, y: radicals.bounded(x + y), args)
            case "product":
                return reduce(radicals.multiply, args)
            case "power" if args[1] == -ONE:
                return radicals.bounded(inverse(args[0]))
            case "power":
                return radicals.power(*args)
        return radicals.elementary(node.text, *args)

"""The value of an expression of OpenMM, for one degree of freedom.

It is linear in the starting state, the forces and the normal numbers, with powers of the mass and
balls for coefficients; or else it is out of reach, which matters only if it comes to x or v.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import arb, fmpq

from wordcheck.algebra.numbers.expression import FUNCTIONS, Expr, nodes
from wordcheck.algebra.numbers.scalars import fraction
from wordcheck.errors import InputError, Place, quoted
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.yaml.document import Text

DOUBLE, _ERROR = 13, 1e-15  # digits from which a number is a rounded double; its relative error
_HUGE, _POWERS_OF_MASS = 1e100, 8
_POWERS = {"sqrt": 0.5, "square": 2, "cube": 3, "recip": -1}


class Quantity(NamedTuple):
    kind: str = ""  # x, v, f or gaussian; nothing for a constant
    number: int = 0  # of a draw, or of the position at which a force is taken
    group: str = ""  # of a force
    mass: Fraction | int = 0  # the power of m


class Unknown(NamedTuple):
    """A value that cannot be followed, and why. `rank` says which of several reasons is told."""

    rank: int
    reason: str
    place: Place


Linear = Mapping[Quantity, arb]
Value = Linear | Unknown
CONSTANT = Quantity()


def combined(*terms: tuple[Linear, arb | int]) -> dict[Quantity, arb]:
    total: dict[Quantity, arb] = {}
    for form, c in terms:
        for term, x in form.items():
            total[term] = total.get(term, 0) + c * x
    return {term: x for term, x in total.items() if not (x.contains(0) and x.is_finite())}


def same(x: Linear, y: Linear) -> bool:
    return x is y or (x.keys() == y.keys() and all(c.overlaps(y[term]) for term, c in x.items()))


def as_number(value: Value) -> arb | None:
    if isinstance(value, Unknown) or value.keys() - {CONSTANT}:
        return None
    return value.get(CONSTANT, arb(0))


def constant(x: arb | int) -> Linear:
    return combined(({CONSTANT: arb(1)}, x))


def digits_of(node: Expr) -> int:
    return len(node.text.partition("e")[0].rstrip("0")) if node.op == "decimal" else 0


def _literal(node: Expr) -> arb:
    """A shorter number is taken as it stands, so that what cancels in the program cancels here."""
    return arb(node.value) * (arb(1, _ERROR) if digits_of(node) >= DOUBLE else 1)


def number_in(text: Text) -> arb:
    """The value of an attribute."""
    tree = expression(text)
    if (value := as_number(evaluate(tree, lambda _: {Quantity("x"): arb(1)}, text.place))) is None:
        raise InputError(f"{quoted(text.value)} is not a number", text.place)
    return value


def _product(x: Linear, y: Linear) -> Linear | None:
    if any(term.kind for term in x):
        x, y = y, x
    if any(term.kind for term in x) or min(len(x), len(y)) > _POWERS_OF_MASS:
        return None
    shifted = (
        ({t._replace(mass=t.mass + factor.mass): d for t, d in y.items()}, c)
        for factor, c in x.items()
    )
    return combined(*shifted)


def _power(x: Linear, n: arb) -> Linear | None:
    if (base := as_number(x)) is not None:
        return constant(base**n) if x or not n > 0 else {}
    if n == 1:
        return x
    (term, c), *others = x.items()
    if others or term.kind or (quarters := (4 * n).unique_fmpz()) is None:
        return None
    return {Quantity(mass=term.mass * fraction(fmpq(quarters, 4))): c**n}


_FUNCTIONS: Mapping[str, Callable[..., arb | int]] = {
    **{name: getattr(arb, name) for name in (*FUNCTIONS, "erf", "erfc", "floor", "ceil")},
    **{"sec": arb.sec, "csc": arb.csc, "cot": arb.cot, "atan2": arb.atan2},
    "abs": abs,
    "min": lambda x, y: x if x < y else y,
    "max": lambda x, y: y if x < y else x,
    "step": lambda x: int(not x < 0),
    "delta": lambda x: int(x.contains(0)),
}


def _applied(node: Expr, args: list[Linear]) -> Linear | None:
    numbers = [x for x in map(as_number, args) if x is not None]
    if node.op == "sum":
        return combined(*((x, 1) for x in args))
    if node.op == "product":
        total: Linear | None = args[0]
        for factor in args[1:]:
            total = None if total is None else _product(total, factor)
        return total
    if node.op == "power" or (node.text, len(args)) == ("pow", 2):
        return None if (n := as_number(args[1])) is None else _power(args[0], n)
    if node.text in _POWERS and len(args) == 1:
        return _power(args[0], arb(_POWERS[node.text]))
    arity = 2 if node.text in ("min", "max", "atan2") else 1
    if node.text in _FUNCTIONS and len(numbers) == len(args) == arity:
        return constant(_FUNCTIONS[node.text](*numbers))
    return None


def worst(values: Iterable[Value]) -> Unknown | None:
    return max((x for x in values if isinstance(x, Unknown)), key=lambda x: x.rank, default=None)


def evaluate(tree: Expr, lookup: Callable[[str], Value], place: Place) -> Value:
    known: dict[Expr, Value] = {}
    for node in nodes([tree]):
        args = [known[arg] for arg in node.args]
        selected = node.op == "call" and node.text == "select" and len(args) == 3
        if node.op in ("number", "decimal"):
            known[node] = constant(_literal(node))
        elif node.op == "name":
            known[node] = lookup(node.text)
        elif selected and as_number(args[0]) is not None:
            known[node] = args[1] if args[0] else args[2]
        elif unknown := worst(args):
            known[node] = unknown
        else:
            value = _applied(node, [x for x in args if not isinstance(x, Unknown)])
            what = (
                f"the function {quoted(node.text)}" if node.op == "call" else "a product or a power"
            )
            known[node] = Unknown(1, f"{what} of variables", place) if value is None else value
            if value and not all(abs(c) < _HUGE for c in value.values()):
                known[node] = Unknown(1, "a value that is huge, or not finite", place)
    return known[tree]


def stored_value(text: Text) -> Value:
    """The value of a variable, which need not be finite."""
    if re.fullmatch(r"(?i)[-+]?(inf(inity)?|nan)", text.value.strip()):
        return Unknown(1, "a value that is huge, or not finite", text.place)
    return constant(number_in(text))

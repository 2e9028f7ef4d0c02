"""The names that stand for the step and the noise in the formulas of a stage."""

import re
from collections.abc import Iterable, Mapping
from functools import reduce
from operator import add, mul

from wordcheck.algebra.functions import notation
from wordcheck.algebra.functions.differential import Atom, Function, rational
from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.expression import Evaluator, Expr, exactly, nodes
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.algebra.stochastic.integrals import SPARE, Gaussian
from wordcheck.algebra.words.alphabet import Alphabet

# The stage's length and the whole step, under names that no file can declare.
LENGTH, STEP = "<dt>", "<h>"
# The increment of a noise over the step and its two Lévy areas, in the coefficient of an `exp`.
GAUSSIANS: Mapping[Gaussian, str] = {"H": "<H>", "K": "<K>", "W": "<W>"}


def increment_name(kind: Gaussian, noise: int) -> str:
    return f"<{kind} {noise}>"


def increment_names(noises: Iterable[int]) -> dict[str, tuple[Gaussian, int]]:
    """The symbols of all that a stage may draw from these noises, each with its meaning."""
    return {increment_name(kind, k): (kind, k) for k in noises for kind in (*GAUSSIANS, *SPARE)}


def exact_value(expr: Expr) -> Scalar:
    """The value of one of a method's numbers, at h = 1."""
    return Evaluator({STEP: ONE})(expr)


def is_open(expr: Expr) -> bool:
    """Tell whether an expression has an unknown, or a decimal that may be rounded or refined."""
    return any(
        node.op == "name"
        or (node.op == "decimal" and Decimal(node.text, node.value).significant > 2)
        for node in nodes([expr])
    )


def as_expression(f: Function, meanings: Mapping[str, Expr]) -> Expr:
    """Turn a function of the symbols into an expression, given what they mean in one stage."""

    def of_atom(atom: Atom) -> Expr:
        if atom.kind == "symbol":
            return meanings[atom.name]
        argument = as_expression(atom.arguments[0], meanings)
        return argument if atom.kind == "base" else Expr("call", (argument,), atom.kind)

    products = (
        reduce(
            mul,
            (of_atom(f.ring.atoms[a]) ** exactly(rational(n)) for a, n in f.ring.monomials[m]),
            exactly(c),
        )
        for m, c in f.terms.items()
    )
    return reduce(add, products, exactly(0))


def readable(f: Function, alphabet: Alphabet, digits: int = 6) -> str:
    """The text of a formula, with the symbols as lines write them."""

    def written(match: re.Match[str]) -> str:
        return f"d{match[1]}({alphabet.names[int(match[2])]})"

    text = re.sub(r"\(<([WHK]|X\d*) (\d+)>\)", written, notation.text(f, digits))
    return text.replace(LENGTH, "dt").replace(STEP, "h")

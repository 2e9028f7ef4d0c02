"""The formulas of an example, evaluated on many paths at once."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordcheck.algebra.functions.differential import Derivation, Function
from wordcheck.algebra.numbers.scalars import ZERO, numeric
from wordcheck.algebra.words.lie import Bracket
from wordcheck.equation.system import Fields

# The last axis runs over the paths. States have one row for each variable.
Array = NDArray[Any]
Value = Array | complex
Rows = Array | Sequence[Value]
_ELEMENTARY: Mapping[str, np.ufunc] = {
    f.__name__: f for f in (np.exp, np.log, np.sin, np.cos, np.sinh, np.cosh)
} | {"atan": np.arctan, "asin": np.arcsin}


class FloatFormula:
    """A function of the state as a sum of products, with floats for its numbers."""

    def __init__(self, function: Function, state: Sequence[str]) -> None:
        """`state` names the rows of the points that it will be given."""
        ring = function.ring
        self._terms = [
            (numeric(c), [(a, float(n)) for a, n in ring.monomials[m]])
            for m, c in function.terms.items()
        ]
        atoms = {a: ring.atoms[a] for _, powers in self._terms for a, _ in powers}
        self._rows = {a: state.index(x.name) for a, x in atoms.items() if x.kind == "symbol"}
        self._inner = {
            a: (_ELEMENTARY.get(x.kind), FloatFormula(x.arguments[0], state))
            for a, x in atoms.items()
            if x.kind != "symbol"
        }

    def __call__(self, x: Rows, known: dict[int, Value]) -> Value:
        """`known` holds the atoms that other formulas have evaluated at x."""
        total: Value | None = None
        for c, powers in self._terms:
            term: Value = c
            for a, n in powers:
                atom = x[self._rows[a]] if a in self._rows else self._atom(a, x, known)
                term = term * (atom if n == 1 else _power(atom, n))
            total = term if total is None else total + term
        return 0.0 if total is None else total

    def _atom(self, a: int, x: Rows, known: dict[int, Value]) -> Value:
        if a not in known:
            outer, inner = self._inner[a]
            known[a] = outer(inner(x, known)) if outer else inner(x, known)
        return known[a]


def _power(x: Value, n: float) -> Value:
    # NumPy is many times slower at x**3 than at two products.
    return x * _power(x, n - 1) if n in (3, 4, 5, 6) else x**n


Vector = tuple[tuple[int, FloatFormula], ...]  # the components that are not zero, by row


class Vectors:
    """The vector fields that stages are made of."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields

    def bracket(self, bracket: Bracket) -> Vector:
        return self._vector(self._components(bracket))

    def correction(self, noise: int) -> Vector:
        """(f·∇)f. An Itô noise is the Stratonovich one with -1/2 of this added to the drift."""
        f = self._fields.components[noise]
        return self._vector(self._along(f, f))

    def _components(self, bracket: Bracket) -> Mapping[str, Function]:
        if isinstance(bracket, int):
            return self._fields.components[bracket]
        f, g = map(self._components, bracket)
        fg, gf = self._along(f, g), self._along(g, f)
        return {name: fg[name] - gf[name] for name in self._fields.state}

    def _along(self, f: Mapping[str, Function], g: Mapping[str, Function]) -> dict[str, Function]:
        """(f·∇)g."""
        ring = self._fields.ring
        derivative, zero = Derivation(ring, f), ring.constant(ZERO)
        return {name: derivative(g.get(name, zero)) for name in self._fields.state}

    def _vector(self, components: Mapping[str, Function]) -> Vector:
        state = self._fields.state
        return tuple((state.index(x), FloatFormula(f, state)) for x, f in components.items() if f)

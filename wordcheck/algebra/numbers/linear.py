"""Sparse linear combinations, and their echelon form."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, Generic, TypeVar

from flint import fmpq, fmpq_mat

from wordcheck import effort
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, approximate, inverse, is_zero

_DENSE = 20  # FLINT is the quicker for a matrix with one entry in so many

Key = TypeVar("Key")
Name = TypeVar("Name")
Ordered = TypeVar("Ordered", bound=tuple[Any, ...])


def add_to(
    total: dict[Key, Scalar], terms: Mapping[Key, Scalar], scale: Scalar | int = ONE
) -> None:
    """total += scale * terms, dropping what cancels."""
    plain = scale is ONE
    for key, c in terms.items():
        value = c if plain else c * scale
        if (known := total.get(key)) is not None:
            value = known + value
        if value:
            total[key] = value
        else:
            total.pop(key, None)


def combination(terms: Iterable[tuple[Key, Scalar]]) -> dict[Key, Scalar]:
    total: dict[Key, Scalar] = {}
    for key, c in terms:
        known = total.get(key)
        total[key] = c if known is None else known + c
    return total if all(total.values()) else {key: c for key, c in total.items() if c}


def dot(x: Mapping[Key, Scalar], y: Mapping[Key, Scalar]) -> Scalar:
    return sum((c * y[key] for key, c in x.items() if key in y), ZERO)


def by_key(vectors: Mapping[Name, Mapping[Key, Scalar]]) -> dict[Key, dict[Name, Scalar]]:
    """The transpose: for each key, its coefficient in each of the named vectors."""
    columns: dict[Key, dict[Name, Scalar]] = defaultdict(dict)
    for name, vector in vectors.items():
        for key, c in vector.items():
            columns[key][name] = c
    return columns


def nonzero(terms: Mapping[Key, Scalar]) -> dict[Key, Scalar]:
    """Drop the terms that are zero, even if only in value and not in form."""
    return {key: c for key, c in terms.items() if not is_zero(c)}


def above(terms: Mapping[Key, Scalar], size: float) -> dict[Key, Scalar]:
    """The terms that are larger than `size`."""
    return {key: c for key, c in terms.items() if not size or abs(approximate(c)) > size}


class Echelon(Generic[Ordered]):
    """A subspace in reduced row echelon form. A row's pivot is its least key."""

    def __init__(self) -> None:
        self.rows: dict[Ordered, dict[Ordered, Scalar]] = {}

    def reduce(self, vector: Mapping[Ordered, Scalar]) -> dict[Ordered, Scalar]:
        """The one representative of `vector` modulo the subspace that has no pivot."""
        rest = dict(vector)
        for key, c in vector.items():
            if key in self.rows:
                effort.spend(len(self.rows[key]))
                add_to(rest, self.rows[key], -c)
        return nonzero(rest)

    def add(self, vector: Mapping[Ordered, Scalar]) -> None:
        if rest := self.reduce(vector):
            pivot = min(rest)
            scale = inverse(rest[pivot])
            row = {key: c * scale for key, c in rest.items()}
            for other in self.rows.values():
                if c := other.get(pivot, ZERO):
                    add_to(other, row, -c)
            self.rows[pivot] = row


def express(
    vector: Mapping[Key, Scalar], spanning: Mapping[Name, Mapping[Key, Scalar]]
) -> tuple[dict[Name, Scalar], dict[Key, Scalar]]:
    """vector = the sum of c_n spanning[n], plus a rest that is empty if it can be.

    Where there is a choice the earlier of `spanning` are used.
    """
    keys = list(dict.fromkeys(key for row in (*spanning.values(), vector) for key in row))
    position, names = {key: k for k, key in enumerate(keys)}, list(spanning)
    span: Echelon[tuple[int, int]] = Echelon()
    for n, row in enumerate(spanning.values()):
        span.add({(1, -n): -ONE, **{(0, position[key]): c for key, c in row.items()}})
    left = span.reduce({(0, position[key]): c for key, c in vector.items()})
    coefficients = {names[-k]: c for (side, k), c in left.items() if side}
    return coefficients, {keys[k]: c for (side, k), c in left.items() if not side}


def row_reduced(
    vectors: Iterable[Mapping[Ordered, Scalar]],
) -> dict[Ordered, dict[Ordered, Scalar]]:
    """The rows of the reduced echelon form, by their pivots in order."""
    rows = sorted(vectors, key=len)
    keys = sorted({key for row in rows for key in row})
    filled = sum(map(len, rows))
    if _DENSE * filled < len(rows) * len(keys) or not all(
        isinstance(c, fmpq) for row in rows for c in row.values()
    ):
        echelon: Echelon[Ordered] = Echelon()
        for row in rows:
            echelon.add(row)
        return dict(sorted(echelon.rows.items()))
    effort.spend(filled)
    entries: list[Any] = [row.get(k, 0) for row in rows for k in keys]
    reduced, rank = fmpq_mat(len(rows), len(keys), entries).rref()
    found = ({key: c for k, key in enumerate(keys) if (c := reduced[i, k])} for i in range(rank))
    return {min(row): dict(row) for row in found}

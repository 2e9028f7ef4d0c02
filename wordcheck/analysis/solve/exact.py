"""Solving order conditions exactly: linear equations by substitution, the rest by Gröbner."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm, prod

from flint import acb, fmpq

from wordcheck.algebra.numbers.scalars import (
    Number,
    Scalar,
    accurate,
    as_scalar,
    collect,
    in_one_ring,
    is_algebraic,
    is_zero,
    length,
    substitute,
    unknowns_of,
)
from wordcheck.algebra.solving.closed_forms import closed_form
from wordcheck.algebra.solving.groebner import Polynomial, all_roots
from wordcheck.algebra.solving.polynomials import essential, squarefree

_MOST_TERMS = 1500  # beyond this, substituting makes the equations too dense to be worth it
_MOST_ROOTS = 5000  # by Bézout's bound: beyond this, no Gröbner basis is tried


@dataclass(frozen=True)
class Reduced:
    """The unknowns that linear equations fix, in terms of the others, and what is left."""

    fixed: dict[str, Scalar]
    names: list[str]
    equations: list[Scalar]

    @property
    def contradictory(self) -> bool:
        return any(not unknowns_of(x) for x in self.equations)


def _solved_for(x: Scalar, names: Sequence[str]) -> tuple[str, Scalar] | None:
    """The last unknown that x = 0 gives as a linear function of the others."""
    terms = {m: c for m, c in collect(x, names).items() if not is_zero(c)}
    if max(map(sum, terms), default=0) != 1:
        return None
    k, c = max(((m.index(1), c) for m, c in terms.items() if any(m)), key=lambda pair: pair[0])
    return names[k], substitute(-x, {names[k]: fmpq(0)}) / c


def eliminate(equations: Sequence[Scalar], names: Sequence[str]) -> Reduced:
    fixed: dict[str, Scalar] = {}
    left, rest = list(names), [*map(squarefree, equations)]
    while sum(map(length, rest)) <= _MOST_TERMS:
        solved = next(filter(None, (_solved_for(x, left) for x in rest)), None)
        if solved is None:
            break
        name, value = solved
        fixed = {n: substitute(x, {name: value}) for n, x in fixed.items()} | {name: value}
        rest = [squarefree(y) for x in rest if not is_zero(y := substitute(x, {name: value}))]
        left.remove(name)
    return Reduced(fixed, left, [rest[k] for k in essential(rest)])


def all_solutions(
    reduced: Reduced, real: bool, bits: int, seconds: float
) -> list[dict[str, Scalar | acb]] | None:
    """Every solution, in radicals where they are short; None if they cannot all be listed."""
    names = reduced.names
    equations = [x for x in in_one_ring(reduced.equations) if isinstance(x, Number)]
    if not equations or not all(
        is_algebraic(c) for x in equations for c in collect(x, names).values()
    ):
        return None
    degrees = sorted(max(map(sum, collect(x, names))) for x in equations)
    if prod(degrees[: len(names)]) > _MOST_ROOTS:
        return None
    # Radicals in the coefficients are further variables, bound by their relations.
    ring = equations[0].ring
    radicals = [k for k, g in enumerate(ring.generators) if g.degree]
    position = {g.name: k for k, g in enumerate(ring.generators)}
    columns = [*map(position.get, names), *radicals]
    system: list[Polynomial] = []
    for poly in (*(x.poly for x in equations), *ring.relations[: len(radicals)]):
        scale = lcm(*(int(c.q) for c in poly.coeffs()))
        system.append(
            {
                tuple(0 if k is None else int(m[k]) for k in columns): int((c * scale).p)
                for m, c in poly.terms()
            }
        )
    roots = all_roots(system, len(columns), bits, seconds)
    if roots is None:
        return None
    values = [accurate(as_scalar(ring.generators[k]), bits) for k in radicals]
    solutions = []
    for root in roots:
        if not all(map(acb.overlaps, values, root.coordinates[len(names) :])):
            continue
        if real and not all(x.imag.contains(0) for x in root.coordinates[: len(names)]):
            continue
        forms = map(closed_form, root.minimal, root.coordinates)
        solutions.append(
            {
                n: x if form is None else form
                for n, x, form in zip(names, root.coordinates, forms, strict=False)
            }
        )
    return solutions

"""All solutions of a small polynomial system, from a Gröbner basis by FLINT."""

import multiprocessing
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import (
    acb,
    acb_poly,
    fmpq,
    fmpq_mat,
    fmpq_mpoly,
    fmpq_mpoly_ctx,
    fmpq_poly,
    fmpz_mpoly_ctx,
    fmpz_mpoly_vec,
)

from wordcheck.algebra.numbers.scalars import precision
from wordcheck.algebra.solving.polynomials import remainder

Exponents = tuple[int, ...]
Polynomial = dict[Exponents, int]

_LIMITS = (400, 5000, 50_000)  # polynomials in the basis, terms in each, bits in each term
_MOST_SOLUTIONS = 300


@dataclass(frozen=True)
class Root:
    """One solution. Each coordinate is a ball, with its minimal polynomial."""

    coordinates: tuple[acb, ...]
    minimal: tuple[fmpq_poly, ...]


def _buchberger(system: list[Polynomial], size: int) -> list[Polynomial] | None:
    context = fmpz_mpoly_ctx.get(("x", size), "degrevlex")
    vector = fmpz_mpoly_vec([*map(context.from_dict, system)], context)
    outcome: Any = vector.buchberger_naive(limits=_LIMITS)
    basis, finished = outcome
    if not finished:
        return None
    return [{tuple(map(int, m)): int(c) for m, c in p.terms()} for p in basis.autoreduction()]


def _basis(system: list[Polynomial], size: int, seconds: float) -> list[fmpq_mpoly] | None:
    # FLINT cannot be interrupted, so it gets a process that can be ended.
    with multiprocessing.Pool(1, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            basis = pool.apply_async(_buchberger, (system, size)).get(seconds)
        except multiprocessing.TimeoutError:
            return None
    context = fmpq_mpoly_ctx.get(("x", size), "degrevlex")
    return None if basis is None else [*map(context.from_dict, basis)]


def _staircase(basis: Sequence[fmpq_mpoly], size: int) -> list[Exponents] | None:
    """The monomials that no leading monomial divides; None if they are too many, or endless."""
    leads = [p.monomial(0) for p in basis]
    found: dict[Exponents, None] = {}
    waiting = [(0,) * size]
    while waiting and len(found) <= _MOST_SOLUTIONS:
        m = waiting.pop(0)
        if m not in found and not any(all(map(int.__ge__, m, map(int, lead))) for lead in leads):
            found[m] = None
            waiting += [(*m[:k], m[k] + 1, *m[k + 1 :]) for k in range(size)]
    return None if len(found) > _MOST_SOLUTIONS else list(found)


def _multiplications(basis: Sequence[fmpq_mpoly], monomials: list[Exponents]) -> list[fmpq_mat]:
    """The matrix of each variable on the quotient ring; its eigenvalues are the coordinates."""
    context = basis[0].context()
    images = ([remainder(x * context.term(1, m), basis) for m in monomials] for x in context.gens())
    return [fmpq_mat([[image[m] for image in column] for m in monomials]) for column in images]


def _squarefree(p: fmpq_poly) -> fmpq_poly:
    return p // p.gcd(p.derivative())


def all_roots(system: list[Polynomial], size: int, bits: int, seconds: float) -> list[Root] | None:
    """Every complex solution; None if they are infinitely many, or the work is too great."""
    basis = _basis(system, size, seconds)
    monomials = None if basis is None else _staircase(basis, size)
    if not basis or not monomials:
        return None if monomials is None else []
    matrices = _multiplications(basis, monomials)
    minimal = [matrix.minpoly() for matrix in matrices]
    if any(_squarefree(p).degree() < p.degree() for p in minimal):
        # Seidenberg: with these added, the same solutions become simple.
        for k, p in enumerate(minimal):
            powers = enumerate(_squarefree(p).numer().coeffs())
            system = [
                *system,
                {tuple(n if j == k else 0 for j in range(size)): int(c) for n, c in powers if c},
            ]
        return all_roots(system, size, bits, seconds)
    return _roots(matrices, minimal, bits)


def _roots(matrices: list[fmpq_mat], minimal: list[fmpq_poly], bits: int) -> list[Root]:
    """Write each variable as a polynomial in one linear form t that tells the solutions apart."""
    size = matrices[0].nrows()
    for base in count():
        form = sum((m * base**k for k, m in enumerate(matrices[1:], 1)), matrices[0])
        if (separating := form.minpoly()).degree() == size:
            break
    one = fmpq_mat([[fmpq(k == 0)] for k in range(size)])
    powers = [one]
    while len(powers) < size:
        powers.append(form * powers[-1])
    krylov = fmpq_mat([power.entries() for power in powers]).transpose()
    in_t = [fmpq_poly(krylov.solve(matrix * one).entries()) for matrix in matrices]
    factors = [[factor for factor, _ in p.factor()[1]] for p in minimal]

    def at(t: acb) -> Root | None:
        """None if the working precision is too low."""
        point = tuple(acb_poly(p)(t) for p in in_t)
        pairs = zip(factors, point, strict=True)
        vanishing = [
            [f for f in candidates if acb_poly(f)(x).contains(0)] for candidates, x in pairs
        ]
        if all(x.rad() * 2**bits < 1 for x in point) and all(len(f) == 1 for f in vanishing):
            return Root(point, tuple(f for (f,) in vanishing))
        return None

    working = bits
    while True:
        with precision(working := 2 * working):
            values: list[Any] = separating.complex_roots()
            roots = [root for t, _ in values if (root := at(t))]
        if len(roots) == size:
            return roots

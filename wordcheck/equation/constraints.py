"""Holonomic constraints g(q) = 0, and the forces that keep a mechanical system on them.

With G the Jacobian of g, the hidden constraints are φ = G q' = 0. Each field X becomes
X - (0, Gᵀλ), where λ makes φ constant along it (Hairer, Lubich and Wanner 2006, VII.1).
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from operator import mul

from flint import acb, fmpq, fmpq_mpoly_ctx

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Derivation, Function, Ring
from wordcheck.algebra.functions.identities import Domain, normal_forms
from wordcheck.algebra.functions.manifold import Manifold
from wordcheck.algebra.functions.notation import text
from wordcheck.algebra.numbers.scalars import ONE, ZERO, precision
from wordcheck.errors import InputError

Field = Mapping[str, Function]
_BITS = 256


def _determinant(rows: Sequence[Sequence[Function]], ring: Ring) -> Function:
    terms = (x * _cofactor(rows, 0, j, ring) for row in rows[:1] for j, x in enumerate(row) if x)
    return sum(terms, ring.constant(ZERO if rows else ONE))


def _cofactor(rows: Sequence[Sequence[Function]], i: int, j: int, ring: Ring) -> Function:
    minor = [[*row[:j], *row[j + 1 :]] for k, row in enumerate(rows) if k != i]
    return _determinant(minor, ring).scaled((-ONE) ** (i + j))


@dataclass(frozen=True, eq=False)
class Constraints:
    """The functions g, with the velocity of each position and the momentum that it has."""

    functions: tuple[Function, ...]
    velocities: Field
    momenta: Mapping[str, str]  # by position
    written: Sequence[Field]  # the fields of the letters, without constraint forces

    @property
    def drifts(self) -> set[int]:
        """The letters that move positions and nothing else, as they are written."""
        moved = ({x for x, f in field.items() if f} for field in self.written)
        return {k for k, names in enumerate(moved) if names and names <= self.momenta.keys()}

    @property
    def ring(self) -> Ring:
        return self.functions[0].ring

    @cached_property
    def hidden(self) -> list[Function]:
        return [*map(Derivation(self.ring, self.velocities), self.functions)]

    @cached_property
    def normals(self) -> list[Field]:
        """For each constraint, the direction in which its force changes the momenta."""
        return [
            {p: Derivation.partial(self.ring, q)(g) for q, p in self.momenta.items()}
            for g in self.functions
        ]

    @cached_property
    def gram(self) -> list[list[Function]]:
        """The matrix G M⁻¹ Gᵀ: how each hidden constraint changes along each normal."""
        return [[*map(Derivation(self.ring, normal), self.hidden)] for normal in self.normals]

    @cached_property
    def determinant(self) -> Function:
        return _determinant(self.gram, self.ring)

    def mapped(self, copy: Callable[[Function], Function]) -> "Constraints":
        velocities, *written = (
            {x: copy(f) for x, f in v.items()} for v in (self.velocities, *self.written)
        )
        return Constraints(tuple(map(copy, self.functions)), velocities, self.momenta, written)

    def impose(self) -> None:
        """From now on, an identity in their ring need only hold where they and φ vanish."""
        simplify = partial(normal_forms, everywhere=True)
        self.ring.manifold = Manifold(
            self.functions, self.hidden, {*self.momenta.values()}, simplify
        )

    def numerators(self, field: Field, domain: Domain) -> list[Function]:
        """The multipliers λ of a field, times the determinant (Cramer's rule)."""
        changes = [*enumerate(map(Derivation(self.ring, field), self.hidden))]
        felt = [(j, f) for j, f in changes if not domain.vanishes(f)]
        return [
            sum(
                (_cofactor(self.gram, i, j, self.ring) * f for j, f in felt),
                self.ring.constant(ZERO),
            )
            for i, _ in changes
        ]

    def with_forces(self, field: Field, multipliers: Mapping[int, Function]) -> Field:
        """The field X - (0, Gᵀλ)."""
        found, zero = dict(field), self.ring.constant(ZERO)
        for i, multiplier in multipliers.items():
            found |= {p: found.get(p, zero) - multiplier * f for p, f in self.normals[i].items()}
        return {x: f for x, f in found.items() if f}

    def projected(self, field: Field, domain: Domain) -> Field:
        """The field with the forces that keep it on the manifold."""
        scale = elementary.power(self.determinant, self.ring.constant(-ONE))
        return self.with_forces(
            field, {i: scale * f for i, f in enumerate(self.numerators(field, domain))}
        )

    def violated_by(self, field: Field, domain: Domain) -> str | None:
        """Name a constraint that the field violates at one sample point, or return None."""
        for kind, functions in (
            ("constraint", self.functions),
            ("hidden constraint of", self.hidden),
        ):
            for g, f in zip(self.functions, functions, strict=True):
                slopes = [Derivation.partial(self.ring, x)(f) for x in field]
                values = next(domain.samples([f, *field.values(), *slopes]), [])[1:]
                with precision(_BITS):
                    change = sum(map(mul, values, values[len(field) :]), acb(0))
                if not change.contains(0):
                    return f"the {kind} {text(g)} = 0"
        return None


def constraints_on(
    functions: Sequence[Function],
    state: Sequence[str],
    components: Sequence[Field],
    noises: Collection[int],
) -> Constraints:
    """Find the momentum of each position that the functions have, or refuse the system."""
    ring, variables = functions[0].ring, {*state}
    drifts = [field for k, field in enumerate(components) if k not in noises]
    velocities = {x: sum((f[x] for f in drifts if x in f), ring.constant(ZERO)) for x in state}
    tied = {x for g in functions for x in g.symbols() & variables}
    momenta: dict[str, str] = {}
    for q in state:
        match [*velocities[q].symbols() & variables]:
            case [p] if p not in {q, *tied, *momenta, *momenta.values()} and (
                velocities[q] == Derivation.partial(ring, p)(velocities[q]) * ring.symbol(p)
            ):
                momenta[q] = p
        if q in tied and q not in momenta:
            raise InputError(
                f"a constraint is a function of positions: the drift of {q} must be a momentum of "
                "its own over a mass, which no constraint has (those on velocities are implied)"
            )
    if any(_is_product(g, tied) for g in functions):
        raise InputError("a constraint is a product, and so several surfaces: keep one factor")
    if any(components[k].get(q) for k in noises for q in tied):
        raise InputError("a constrained position cannot have noise: put it on the momentum")
    _check_momenta({q: momenta[q] for q in tied}, velocities, variables)
    return Constraints(tuple(functions), {q: velocities[q] for q in momenta}, momenta, components)


def _is_product(g: Function, positions: Collection[str]) -> bool:
    """Whether g, as a polynomial in its atoms, has several factors that depend on the positions."""
    (g,), ring = normal_forms([g]), g.ring
    atoms, rows = sorted(g.atoms()), [dict(ring.monomials[m]) for m in g.terms]
    is_whole = all(isinstance(n, int) and n >= 0 for row in rows for n in row.values())
    numbers = [c for c in g.terms.values() if isinstance(c, fmpq)]
    if not is_whole or len(numbers) < len(rows):
        return False
    exponents = (tuple(int(row.get(a, 0)) for a in atoms) for row in rows)
    context = fmpq_mpoly_ctx.get(("x", len(atoms)), "lex")
    _, factors = context.from_dict(dict(zip(exponents, numbers, strict=True))).factor()
    moves = [not ring.product([(a, 1)]).symbols().isdisjoint(positions) for a in atoms]
    return sum(any(map(mul, f.degrees(), moves)) for f, _ in factors) > 1


def _check_momenta(momenta: Mapping[str, str], velocities: Field, state: Collection[str]) -> None:
    """Refuse a system whose kicks all divide by different masses, while its drift has none."""

    def divisors(f: Function) -> frozenset[str]:
        powers = (power for m in f.terms for power in f.ring.monomials[m])
        return frozenset(f.ring.atoms[a].name for a, n in powers if n < 0) - {"", *state}

    no_masses = not any(divisors(velocities[q]) for q in momenta)
    in_kicks = {divisors(velocities[p]) for p in momenta.values()}
    if no_masses and len(in_kicks) > 1 and all(in_kicks):
        raise InputError("with constraints, the masses must be in the drift: write q' = p/m")

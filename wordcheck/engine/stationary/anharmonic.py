"""A witness that a stationary mean is wrong at some order: a nearly harmonic system.

Give each generic function a small anharmonic term ε, or else make the noise small, which has the
same effect. The generator then keeps the degree of a polynomial, but for powers of ε. So the
stationary mean μ of each monomial follows from μ(Sψ) = μ(ψ), power by power in h and in ε, by
linear algebra alone. One nonzero term is enough.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product
from math import inf, perm, prod

from flint import acb, acb_mat, fmpq

from wordcheck.algebra.functions.differential import Atom, Derivation, Function, linear
from wordcheck.algebra.functions.instances import with_jets
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.numbers.estimates import is_nonzero, nearest
from wordcheck.algebra.numbers.linear import express
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, enclosure
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.equation.linear import force_signs, own_argument
from wordcheck.equation.operators import apply_sum, letter_operators
from wordcheck.equation.system import Fields
from wordcheck.errors import InputError, Undecided

_EPSILON, _HIGHEST = "<epsilon>", 2


def _polynomial(fields: Fields, strength: Function, jet: Atom) -> Function:
    """A force is x + ε x^2 + ε^2 x^3, and a potential the sum of its integrals."""
    ring, direction = fields.ring, force_signs(fields).get(jet.name)
    positions = range(len(jet.arguments)) if direction is None else [own_argument(jet, fields)]
    terms, times = [], len(jet.derivatives)
    for k, j in product(positions, range(_HIGHEST + 1)):
        n, c = (j + 2, fmpq(1, j + 2)) if direction is None else (j + 1, fmpq(direction))
        if set(jet.derivatives) <= {k} and times <= n:
            factors = [strength] * j + [jet.arguments[k]] * (n - times)
            terms.append((prod(factors, start=ring.constant(ONE)), c * perm(n, times)))
    return linear(ring, terms)


def _instances(fields: Fields, noises: int) -> Iterator[Callable[[Function], Series]]:
    """Each turns a component into a series in ε."""
    ring, one = fields.ring, fields.ring.constant(ONE)
    # Squares, so that their roots are rational.
    values = {c: ring.constant(fmpq(k + 4, 2 * k + 3) ** 2) for k, c in enumerate(fields.constants)}
    symbols = {c: Series.term(value) for c, value in values.items()}

    def instance(
        strength: Function, coordinates: Mapping[str, Series], shift: int
    ) -> Callable[[Function], Series]:
        at = Substitution(ring, {**symbols, **coordinates})
        defined = partial(_polynomial, fields, strength)
        return lambda f: at(with_jets(f, defined)) * Series.term(one, shift)

    yield instance(ring.symbol(_EPSILON), {_EPSILON: Series.term(one, 1)}, 0)
    in_drifts = {
        c for vector in fields.components[noises:] for f in vector.values() for c in f.symbols()
    }
    near_zero = {x: Series.term(ring.symbol(x), 1) for x in fields.state}
    for c, power in product((c for c in fields.constants if c not in in_drifts), (1, 2)):
        yield instance(one, {**near_zero, c: Series.term(values[c], power)}, -1)


def _nearly_linear(fields: Fields, noises: int) -> Fields | None:
    """With polynomials in ε for components, if at ε = 0 it is stable and has additive noise."""
    ring, epsilon = fields.ring, Atom("symbol", _EPSILON)
    for series_of in _instances(fields, noises):
        with suppress(InputError, Undecided):
            every = [
                {x: series_of(f) for x, f in v.items()}
                for v in (*fields.components, *fields.absent)
            ]
            components = [
                (k < noises, s) for k, vector in enumerate(every) for s in vector.values()
            ]
            if any(s[k] for _, s in components for k in range(s.low, 0)):
                continue
            if any(
                _degree(s[0]) > (not noisy) or _degree(s[_HIGHEST] + s[1]) == inf
                for noisy, s in components
            ):
                continue
            vectors = tuple(
                {
                    x: linear(
                        ring, ((s[j] * ring.power(epsilon, j), ONE) for j in range(_HIGHEST + 1))
                    )
                    for x, s in v.items()
                }
                for v in every
            )
            present = len(fields.components)
            if _is_stable(fields, [{x: s[0] for x, s in v.items()} for v in every[noises:present]]):
                return replace(fields, components=vectors[:present], absent=vectors[present:])
    return None


def _degree(f: Function) -> float:
    powers = [f.ring.monomials[m] for m in f.terms]
    if any(
        f.ring.atoms[a].kind != "symbol" or n < 0 or n.denominator > 1 for p in powers for a, n in p
    ):
        return inf
    return max((sum(int(n) for _, n in p) for p in powers), default=0)


def _is_stable(fields: Fields, drifts: Sequence[Mapping[str, Function]]) -> bool:
    slopes = [Derivation.partial(fields.ring, y) for y in fields.state]
    rates = acb_mat(
        [
            [
                sum((enclosure(d(f[x]).terms.get(0, ZERO)) for f in drifts if x in f), acb(0))
                for d in slopes
            ]
            for x in fields.state
        ]
    )
    return all(z.real.mid() < -1e-9 for z in rates.eig(algorithm="approx"))


class Anharmonic:
    """For a method whose whole density has this order."""

    def __init__(self, local_error: LocalError, order: int) -> None:
        self._local_error, self._order = local_error, order
        self._means: dict[tuple[int, int, int], Scalar] = {}
        self._step = cache(self._term_of_step)

    def shows_error(self, variables: Sequence[str], k: int) -> bool:
        """Whether the mean of some power of one of the variables has a term in h^k."""
        self._local_error.reach(2 * k + 2)
        fields, alphabet = self._local_error.basis.fields, self._local_error.alphabet
        if (
            not fields
            or not alphabet.noises
            or not (near := _nearly_linear(fields, len(alphabet.noises)))
        ):
            return False
        self._ring, self._operators = near.ring, letter_operators(alphabet, near)
        self._epsilon = near.ring.number(Atom("symbol", _EPSILON))
        atoms = [near.ring.number(Atom("symbol", x)) for x in variables]
        atoms = list(dict.fromkeys([atoms[0], atoms[-1]]))
        tried = (
            (j, near.ring.monomial([(a, n)]))
            for j in range(_HIGHEST + 1)
            for n in range(1, 5)
            for a in atoms
        )
        with suppress(Undecided):
            return any(is_nonzero(self._mean(k, j, m) - self._exact(k, j, m)) for j, m in tried)
        return False

    def _exact(self, k: int, j: int, monomial: int) -> Scalar:
        return ZERO if k else self._mean(-1, j, monomial)

    def _term_of_step(self, weight: int, monomial: int) -> list[tuple[int, int, Scalar]]:
        """The term in h^weight of E ψ after a step, by powers of ε and monomials.

        Weight -1 stands for the generator of the equation.
        """
        local_error, ring = self._local_error, self._ring
        numbers = local_error.conditions.numbers
        words = local_error.expansion.weak_words(2 * abs(weight))
        mean = numbers.exact_mean if weight < 0 else numbers.mean
        image = apply_sum(
            self._operators, {w: mean(w) for w in words}, Function(ring, {monomial: ONE})
        )
        return [
            (j, ring.monomial(p for p in ring.monomials[m] if p[0] != self._epsilon), c)
            for m, c in image.terms.items()
            if (j := int(dict(ring.monomials[m]).get(self._epsilon, 0))) <= _HIGHEST
        ]

    def _mean(self, k: int, j: int, monomial: int) -> Scalar:
        """The term in h^k ε^j of its stationary mean. k = -1 is for the equation itself."""
        if not monomial or 0 < k < self._order:
            return ONE if k <= 0 and j == 0 and not monomial else ZERO
        if (k, j, monomial) not in self._means:
            self._solve(k, j, monomial)
        return self._means[k, j, monomial]

    def _solve(self, k: int, j: int, monomial: int) -> None:
        """For all the monomials of its degree that the linear part mixes it with."""

        def degree(m: int) -> int:
            return sum(int(n) for _, n in self._ring.monomials[m])

        first = -1 if k < 0 else 1
        block, columns, right = [monomial], dict[int, dict[int, Scalar]](), dict[int, Scalar]()
        for psi in block:
            right[psi] = ZERO
            for m in range(k + 1) if k >= 0 else (k,):
                if 0 < m < self._order:
                    continue
                for i, other, c in self._step(first if m == k else k - m + 1, psi):
                    if m == k and i == 0 and degree(other) == degree(monomial):
                        columns.setdefault(other, {})[psi] = nearest(c)
                        block += [other] if other not in block else []
                    elif i <= j:
                        right[psi] -= c * self._mean(m, j - i, other)
        found, rest = express(right, columns)
        if any(map(is_nonzero, rest.values())) or len(columns) < len(block):
            raise Undecided("the means do not settle")
        self._means |= {(k, j, m): found.get(m, ZERO) for m in block}

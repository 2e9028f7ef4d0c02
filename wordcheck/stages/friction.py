"""The limit of a stage as the friction grows, while masses, forces and temperature stay."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from math import prod
from typing import TypeVar

from flint import fmpq

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Derivation, Exponent, Function, rational
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.estimates import is_nonzero
from wordcheck.algebra.numbers.expression import Evaluator, Expr
from wordcheck.algebra.numbers.linear import dot, express
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar, is_zero
from wordcheck.algebra.stochastic.moments import VARIANCES, Law, gaussian_mean
from wordcheck.equation.langevin import NotLangevin, freedoms
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Undecided
from wordcheck.stages.symbols import LENGTH, STEP, increment_names

T = TypeVar("T")


class NoLimit(InputError):
    """The method has no limit of infinite friction. The cause is a clause that says why."""


class LimitUndecided(Undecided):
    """The limit may exist, but it was not found. The message is a clause that says why."""


class FrictionLimit:
    """Helps a stage to find its limit of infinite friction. `number` may give estimates."""

    def __init__(self, system: System, increments: Law, number: Callable[[Expr], Scalar]) -> None:
        try:
            self._freedoms = freedoms(system)
        except NotLangevin as error:
            raise NoLimit(f"this is not Langevin dynamics: {error.cause}") from None
        assert system.fields
        self.system, self._fields, self.increments = system, system.fields, increments
        self._number, self.value = number, Evaluator({STEP: ONE})
        self._draws = increment_names(system.alphabet.noises)
        self._fresh: list[dict[Hashable, Scalar]] = []  # the direction of each fresh draw in lines
        self._spans: set[tuple[Scalar, Scalar]] = set()
        self.changed = False  # whether the limit of some formula differs from the formula

    def unless_damped(self, name: str, letters: Collection[int], stage: T) -> tuple[T]:
        """Return a stage as its own limit, or raise `NoLimit` if a letter has friction or noise."""
        if self.system.alphabet.noises.intersection(letters):
            raise NoLimit(f"the solver of {name} does not draw the momenta afresh")
        if any(freedom.shares[k].friction for freedom in self._freedoms for k in letters):
            raise NoLimit(f"{name} does not run friction and noise together, forwards")
        return (stage,)

    def flow_draws(self, name: str, scales: Sequence[tuple[int, Expr]], length: Expr) -> bool:
        """Whether the exact flow of these letters draws all the momenta afresh, and not none."""
        found = set()
        for freedom in self._freedoms:
            shares = [(freedom.shares[k], self._number(scale)) for k, scale in scales]
            friction = sum((share.friction * c for share, c in shares), ZERO)
            noise = sum((share.noise * c for share, c in shares), ZERO)
            if (friction or noise) and (
                is_nonzero(noise * noise - friction) or sign(self.value(length)) < 0
            ):
                raise NoLimit(f"{name} does not run friction and noise together, forwards")
            found.add(bool(friction))
        if len(found) > 1:
            raise NoLimit(f"{name} draws only some of the momenta")
        return found.pop()

    @cached_property
    def _growth(self) -> Mapping[str, int] | None:
        """The powers of 1/ε on the constants that make the friction 1/ε^2, if there are such."""
        degrees, wanted = defaultdict[str, dict[Hashable, Scalar]](dict), dict[Hashable, Scalar]()
        forces = (f for freedom in self._freedoms for f in freedom.forces.values())
        fixed = {name for f in forces for name in f.symbols()}
        for freedom in self._freedoms:
            wanted[freedom.p, "gamma"] = fmpq(2)
            for what, f in freedom.constants.items():
                powers = [(f.ring.atoms[a], n) for m in f.terms for a, n in f.ring.monomials[m]]
                if len(f.terms) > 1 or any(atom.kind != "symbol" for atom, _ in powers):
                    return None
                for atom, n in (power for power in powers if power[0].name not in fixed):
                    degrees[atom.name][freedom.p, what] = rational(n)
        found, rest = express(wanted, degrees)
        whole = {name: int(n.p) for name, n in found.items() if isinstance(n, fmpq) and n.q == 1}
        return None if rest or len(whole) < len(found) else whole

    def touches(self, formulas: Iterable[Function]) -> bool:
        """Tell whether the formulas may have the friction or the noise in them."""
        names = {name for f in formulas for name in f.symbols()}
        return self._growth is None or not names.isdisjoint({*self._growth, *self._draws})

    def of(self, f: Function, meanings: Mapping[str, Expr]) -> Function:
        """Take the limit of a formula in the symbols of a stage, which have these meanings."""
        if self._growth is None:
            raise LimitUndecided("the friction is no constant that a formula could be followed in")
        if f.symbols().isdisjoint(self._growth):
            return f
        ring, self.changed = f.ring, True
        growing = {name: Series.term(ring.symbol(name), -n) for name, n in self._growth.items()}
        at = Substitution(ring, growing, {*self._fields.constants, LENGTH, STEP})
        try:
            series = at(self._without_decays(f, meanings))
            if not all(at.vanishes(series[k]) for k in range(series.low, 0)):
                raise NoLimit("a formula of the method grows without bound with the friction")
            return series[0]
        except NoLimit:
            raise
        except (InputError, Undecided):
            raise LimitUndecided("the limit of a formula of the method was not found") from None

    def _without_decays(self, f: Function, meanings: Mapping[str, Expr]) -> Function:
        """Put in the limits that are reached faster than any power: of exp(-x) and tanh(x)."""
        ring = f.ring

        def direction(x: Function) -> int:
            """1 or -1 if it is one term that tends to infinity with this sign, and otherwise 0."""
            assert self._growth is not None
            (monomial, c), *others = x.terms.items()
            powers = [(ring.atoms[a].name, n) for a, n in ring.monomials[monomial]]
            if others or not {name for name, _ in powers} <= {*meanings, *self._fields.constants}:
                return 0
            signs = (
                sign(self.value(meanings[x])) ** abs(n.numerator)
                for x, n in powers
                if x in meanings
            )
            grows = sum(self._growth.get(name, 0) * n for name, n in powers) > 0
            return sign(c) * prod(signs) if grows else 0

        def limit(number: int, n: Exponent) -> Function:
            atom = ring.atoms[number]
            if atom.kind == "exp" and direction(atom.arguments[0]) * n < 0:
                return ring.constant(ZERO)
            if atom.kind == "sinh" and (side := direction(atom.arguments[0])):
                return ring.power(replace(atom, kind="cosh"), n).scaled(fmpq(side) ** n.numerator)
            if atom.kind == "base":
                inner = ring.image(atom.arguments[0], limit)
                return elementary.power(inner, ring.constant(rational(n)))
            return ring.power(atom, n)

        return ring.image(f, limit)

    def is_fresh_draw(
        self, end: Mapping[str, Function], meanings: Mapping[str, Expr], span: tuple[Expr, Expr]
    ) -> bool:
        """Whether the map that leads to this state ends by forgetting the momenta, and no more.

        Each must go to a decay times itself plus a noise of its own, which keeps Maxwell's law.
        """
        ring = next(iter(end.values())).ring
        into, used = Substitution(ring, {}, self._fields.constants), set[int]()
        dt, direction = ring.symbol(LENGTH), dict[Hashable, Scalar]()
        piece = self.value(span[0]), self.value(span[1])
        variances = {name: dt.scaled(VARIANCES[kind]) for name, (kind, _) in self._draws.items()}

        def tends_to_zero(f: Function) -> bool:
            return into.vanishes(f) or into.vanishes(self.of(f, meanings))

        for freedom in self._freedoms:
            m, gamma, kT = (into(freedom.constants[x])[0] for x in ("m", "gamma", "kT"))
            decay = Derivation.partial(ring, freedom.p)(end[freedom.p])
            noise = end[freedom.p] - decay * ring.symbol(freedom.p)
            if not (noise.symbols() | decay.symbols()).isdisjoint(self._fields.state):
                noise = self.of(noise, meanings)
            draws = noise.symbols() & self._draws.keys()
            terms = (Derivation.partial(ring, x)(noise) * ring.symbol(x) for x in draws)
            read = {self._draws[x][1] for x in draws}
            if (
                self.increments != "normal"
                or read & used
                or any(Derivation.partial(ring, x)(noise).symbols() & {*draws, *end} for x in draws)
                or not tends_to_zero(sum(terms, -noise))
                or not tends_to_zero(end[freedom.q] - ring.symbol(freedom.q))
                or not (decay == elementary.exp(-gamma * dt) or tends_to_zero(decay))
                or not tends_to_zero(
                    gaussian_mean(noise * noise, variances)
                    + m * kT * (decay * decay - ring.constant(ONE))
                )
            ):
                return False
            used |= read
            slopes = {x: Derivation.partial(ring, x)(noise) for x in draws}
            shared = min((m for f in slopes.values() for m in f.terms), default=0)
            direction |= {
                (piece, x): f.terms.get(shared, ZERO)
                * radicals.power(VARIANCES[self._draws[x][0]], HALF)
                for x, f in slopes.items()
            }
        self._fresh.append(direction)
        self._spans.add(piece)
        return True

    def are_independent(self, draws: int) -> bool:
        """Whether so many fresh draws were all made by lines, and at right angles to each other."""
        apart = all(
            sign(b - c) <= 0 or sign(d - a) <= 0 for (a, b), (c, d) in combinations(self._spans, 2)
        )
        return (
            len(self._fresh) == draws
            and apart
            and all(is_zero(dot(*pair)) for pair in combinations(self._fresh, 2))
        )

    def forgets_momenta(self, end: Mapping[str, Function]) -> bool:
        return all(x.p not in end[x.p].symbols() for x in self._freedoms)

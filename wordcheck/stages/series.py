"""The series of a stage that is not exact, as the field whose time-1 flow it is.

A map near the identity is exp(D_G) for a modified field G. That is a series in the root of the
step, and its terms become letters. Everything after that is the ordinary word series.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from operator import sub

from flint import fmpq

from wordcheck.algebra.functions.differential import Function, Ring, linear
from wordcheck.algebra.functions.manifold import shortened
from wordcheck.algebra.functions.puiseux import Series, Substitution, series_sum
from wordcheck.algebra.functions.trees import POINT, Forest
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.linearised import Linearised
from wordcheck.algebra.numbers.scalars import ONE, ZERO, unknowns_of
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.equation.operators import bracket_field
from wordcheck.equation.system import Fields, System
from wordcheck.errors import InputError, Place, located, quoted
from wordcheck.stages.symbols import (
    LENGTH,
    STEP,
    exact_value,
    increment_name,
    increment_names,
    is_open,
    readable,
)

SeriesPoint = Mapping[str, Series]  # by state variable
Field = Mapping[str, Function]


class Inseparable(InputError):
    """A number of the method is inside a function of the state, and so is no mere coefficient."""


class Parameters:
    """The symbols that are constant over a stage: its lengths, its noise and its numbers.

    At h = 1 each is a number or a Gaussian. In a series it comes with its power of the root of h.
    """

    def __init__(
        self, ring: Ring, noises: Collection[int], numbers: Mapping[str, Function]
    ) -> None:
        self.ring, self._since, self._numbers = ring, len(ring.positive), numbers
        self.gaussians = increment_names(noises)
        self.series = {
            **{name: Series.term(ring.symbol(name), 2) for name in (LENGTH, STEP)},
            **{name: Series.term(ring.symbol(name), 1) for name in self.gaussians},
            **{name: Series.term(value) for name, value in numbers.items()},
        }
        self.polynomial = True  # whether no number has been seen inside a function

    @property
    def has_root(self) -> bool:
        """Whether a root of the length has been taken since they were made."""
        return self.ring.symbol(LENGTH) in self.ring.positive[self._since :]

    def check(self, arguments: Sequence[Function]) -> None:
        """Refuse function arguments with noise in them, or that mix parameters with the system."""
        names = {name for x in arguments for name in x.symbols()}
        if names & self.gaussians.keys():
            raise InputError("this is no polynomial in the noise, even for a short step")
        self.polynomial &= names.isdisjoint(self._numbers)
        expanded = names & self.series.keys()
        if expanded and (names - expanded or any(x.jets() for x in arguments)):
            if expanded <= {LENGTH, STEP}:
                raise InputError("dt/h stays inside a function of the system's names here")
            raise Inseparable(
                "an unknown is inside a function or a divisor here: keep it a polynomial"
            )

    def separated(self, vector: Field) -> dict[Function, dict[str, Function]]:
        """Write a field as a sum of monomials in the parameters times fields of the state alone."""
        ring, groups = self.ring, defaultdict[Function, dict[str, Function]](dict)
        of_the_state = cache(lambda a: ring.power(ring.atoms[a]).symbols().isdisjoint(self.series))
        for x, f in vector.items():
            for monomial, factor in f.split(of_the_state).items():
                groups[Function(ring, {monomial: ONE})][x] = factor
        return groups


@dataclass(frozen=True)
class ModifiedField:
    """The modified field of one part or one wide term, for a stage of any length."""

    parameters: Parameters
    # The terms in the equation's letters, each with its coefficient in the parameters.
    known: Sequence[tuple[Bracket, Function]]
    rest: Callable[[Grade], Field]  # all else, by grade
    half_weights: bool = False  # whether a term of half-integer weight may have a mean
    forwards: bool = False  # whether it takes the root of its length


class Workspace:
    """The fields of one system in a ring of their own, in which all its solvers are expanded."""

    def __init__(self, system: System, rooted: bool) -> None:
        self.system = system
        self.ring = type(system.fields.ring)() if system.fields else Ring()
        self.fields = system.fields and system.fields.in_ring(self.ring, rooted)

    def with_formulas(self) -> Fields:
        """Return the fields with formulas, turning generic ones into trees on first use."""
        if not self.fields:
            letters = self.system.alphabet.letters
            names = [letter.name for letter in letters if letter.variation_of is None]
            forest = Forest(self.ring, names, self.system.vanishing)
            components = tuple({POINT: forest.leaf(name)} for name in names)
            self.fields = Fields(self.ring, (POINT,), (), (), components, {}, (), forest=forest)
        return self.fields

    def any_field(self, name: str) -> Field:
        """A field about which nothing is known."""
        if not self.fields:
            return {POINT: self.ring.symbol(name)}
        if self.fields.forest:
            return {POINT: self.fields.forest.leaf(name)}
        return {x: self.fields.generic(f"{name}_{x}") for x in self.fields.state}


@dataclass(frozen=True)
class ShortStep:
    """A step whose length tends to zero, in which a solver works out its series."""

    workspace: Workspace
    parameters: Parameters
    letters: Sequence[int]  # those of its part
    numbers: Mapping[str, Expr]
    any_field: Callable[[], Field]  # gives a new field about which nothing is known

    @property
    def fields(self) -> Fields:
        return self.workspace.with_formulas()

    @property
    def start(self) -> SeriesPoint:
        return {x: Series.term(self.fields.ring.symbol(x)) for x in self.fields.state}

    @cached_property
    def _times(self) -> dict[int, Series]:
        """For how long each letter acts: its scale times dt, or times dW."""
        series, noises = self.parameters.series, self.workspace.system.alphabet.noises
        clocks = {k: increment_name("W", k) if k in noises else LENGTH for k in self.letters}
        return {k: series[clock] * series[f"<scale {k}>"] for k, clock in clocks.items()}

    def slope(self, point: SeriesPoint) -> SeriesPoint:
        """Evaluate dt times the drifts plus dW times the noises at a point."""
        fields, names = self.fields, self.workspace.system.alphabet.names
        if forest := fields.forest:
            vectors = {k: {POINT: forest.at(names[k], point[POINT])} for k in self.letters}
        else:
            at = Substitution(fields.ring, point, fields.rooted)
            vectors = {k: {x: at(f) for x, f in fields.components[k].items()} for k in self.letters}
        return {
            x: series_sum(
                fields.ring, ((self._times[k] * v[x], ONE) for k, v in vectors.items() if x in v)
            )
            for x in fields.state
        }

    def substitution(self, values: Mapping[str, Series]) -> Substitution:
        """Make an evaluator of formulas in a stage's symbols and in names with these values."""
        positive, parameters = {*self.fields.rooted, LENGTH, STEP}, self.parameters
        return Substitution(
            parameters.ring, {**parameters.series, **values}, positive, parameters.check
        )

    def nominal(self, f: Function) -> Function:
        """Put the values of the numbers in place of their symbols."""
        return self._nominal(
            Function(f.ring, {m: Linearised.of(c).value for m, c in f.terms.items()})
        )[0]

    @cached_property
    def _nominal(self) -> Substitution:
        ring, numbers = self.parameters.ring, self.numbers.items()
        return Substitution(
            ring, {k: Series.term(ring.constant(exact_value(x))) for k, x in numbers}
        )

    def check_identity(self, end: SeriesPoint, places: Mapping[str, Place] = {}) -> None:
        """Refuse a map that does not tend to the identity. `places` say where each name was set."""
        vanishes = self.substitution({}).vanishes
        for x, series in end.items():
            with located(places.get(x)):
                if not all(vanishes(self.nominal(series[k])) for k in range(series.low, 0)):
                    raise InputError(
                        f"the stage is singular: {x} grows without bound as dt goes to 0"
                    )
                if not vanishes((start := self.nominal(series[0])) - self.start[x][0]):
                    becomes = quoted(readable(start, self.workspace.system.alphabet))
                    raise InputError(
                        f"the stage is not the identity as dt goes to 0: {x} becomes {becomes}"
                    )

    def with_error(self, error: Callable[[Grade], Field]) -> ModifiedField:
        """Return the modified field that is the part's own field plus this error."""
        return ModifiedField(
            self.parameters, [(k, t[t.low]) for k, t in self._times.items()], error
        )

    def of_map(self, end: SeriesPoint, share: Function | None = None) -> ModifiedField:
        """Return the modified field of the map to `end`, which covers this `share` of the stage."""
        fields, modified = self.fields, logarithm_of(end, self.fields)
        times = {k: t * Series.term(share) if share else t for k, t in self._times.items()}

        def rest(grade: Grade) -> Field:
            self._check_tangent(modified(grade), grade)
            exact = [(fields.components[k], time[grade]) for k, time in times.items()]
            return {
                x: reduce(sub, (c * vector[x] for vector, c in exact if x in vector), f)
                for x, f in modified(grade).items()
            }

        known = [(k, time[time.low]) for k, time in times.items()]
        half = any(component.odd is not False for component in end.values())
        return ModifiedField(self.parameters, known, rest, half, self.parameters.has_root)

    def _check_tangent(self, term: Field, grade: Grade) -> None:
        """Refuse a term of a modified field that points off the manifold, at one sample point."""
        constraints = self.fields.constraints
        if not constraints or any(unknowns_of(exact_value(x)) for x in self.numbers.values()):
            return
        moves = any(map(is_open, self.numbers.values()))
        nominal = {x: self.nominal(f) for x, f in term.items()} if moves else term
        if left := constraints.violated_by(nominal, self.fields.domain):
            power = {2: "h"}.get(grade, f"h^({grade}/2)" if grade % 2 else f"h^{grade // 2}")
            raise InputError(
                f"this solver does not end on the manifold: it leaves {left} by O({power})"
            )

    def of_bracket(self, bracket: Bracket, formula: Function) -> ModifiedField:
        """The modified field that is this formula times a bracket."""
        fields, coefficient = self.fields, self.substitution({})(formula)
        weight = self.workspace.system.alphabet.grade(leaves(bracket))
        vector = dict(zip(fields.state, bracket_field(fields, bracket), strict=True))
        # A multiple of the bracket by a constant of the system is another field.
        parts = self.parameters.separated({"": coefficient[weight]}).items()
        known = linear(fields.ring, ((m, f[""].terms.get(0, ZERO)) for m, f in parts))

        def rest(grade: Grade) -> Field:
            factor = coefficient[grade] - known if grade == weight else coefficient[grade]
            return {x: f * factor for x, f in vector.items()}

        return ModifiedField(self.parameters, [(bracket, known)], rest)


def logarithm_of(step: SeriesPoint, fields: Fields) -> Callable[[int], Field]:
    """Find G, power by power, such that the step is exp(D_G) applied to the identity (10)."""
    ring = fields.ring
    along = cache(lambda j: fields.along({x: f for x, f in modified(j).items() if f}))

    @cache
    def power(n: int, k: int) -> Field:
        """Power k of D_G^n id/n!."""
        if n == 1:
            return modified(k)
        pairs = [
            (along(j), power(n - 1, k - j))
            for j in range(1, k - n + 2)
            if any(modified(j).values())
        ]
        return {
            x: linear(ring, ((d(f[x]), fmpq(1, n)) for d, f in pairs if f[x])) for x in fields.state
        }

    @cache
    def modified(k: int) -> Field:
        higher = [power(n, k) for n in range(2, k + 1)]
        return {
            x: shortened(linear(ring, [(step[x][k], ONE), *((f[x], -ONE) for f in higher)]))
            for x in fields.state
        }

    return modified

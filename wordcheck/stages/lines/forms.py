"""What lines do to the state, as linear forms whose coefficients are constant over the stage."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.functions.identities import normal_forms
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.equation.operators import bracket_field
from wordcheck.equation.system import System
from wordcheck.errors import InputError
from wordcheck.stages.lines.implicit import in_formulas
from wordcheck.stages.lines.program import Assignments, Program, run
from wordcheck.stages.splitting import Motion, Phase
from wordcheck.stages.symbols import LENGTH, STEP, increment_name, increment_names

Valuation = Mapping[str, Function]  # by the name of a variable or a temporary
LineForm = Mapping[tuple[str, int], Function]  # by variable, and by a monomial that is not constant


class LineMotion(Motion[Function]):
    """The `Motion` of a system with formulas, in a ring of its own.

    Any letters can be its kicks and drifts, once `sides` has dealt the variables to two sides.
    """

    drifts: Sequence[int]

    def __init__(self, system: System) -> None:
        assert system.fields
        self.alphabet, self.ring = system.alphabet, type(system.fields.ring)()
        self.fields = system.fields.in_ring(self.ring, rooted=True)
        self.one = self.ring.constant(ONE)
        self.start: Valuation = {x: self.ring.symbol(x) for x in self.fields.state}
        self.kicks, self.drifts, self.velocity = (), (), frozenset[str]()
        self._draws = increment_names(self.alphabet.noises).keys()
        self._is_constant = cache(self._reads_neither_state_nor_noise)

    def _reads_neither_state_nor_noise(self, atom: int) -> bool:
        names = map(template, self.ring.product([(atom, 1)]).symbols())
        return {*self.fields.state, *self._draws}.isdisjoint(names)

    def _substitution(self, values: Valuation) -> Substitution:
        changed = {x: Series.term(f) for x, f in values.items() if f is not self.start.get(x)}
        return Substitution(self.ring, changed, {*self.fields.rooted, LENGTH, STEP})

    def evaluator(self, values: Valuation) -> Callable[[Function], Function]:
        """Make the function that evaluates formulas at these values."""
        at = self._substitution(values)
        return lambda f: at(f)[0]

    def _solved(self, line: Assignments, values: Valuation) -> Valuation:
        if line[0].kind == "flow":
            raise InputError("an exact flow has no formula")
        return in_formulas(
            line, lambda unknowns: self._substitution({**values, **unknowns}), self.ring
        )

    def run(self, program: Program, known: Mapping[str, Function] = {}) -> list[Valuation]:
        """Return the values of all names after each line. Some may be `known` at the start."""
        return [*run(program, {**self.start, **known}, self.evaluator, self._solved)]

    def form(self, values: Valuation) -> LineForm:
        terms = ((x, f.split(self._is_constant)) for x, f in values.items())
        return {(x, monomial): c for x, factors in terms for monomial, c in factors.items()}

    def values(self, form: LineForm) -> Valuation:
        terms = defaultdict[str, list[tuple[Function, Scalar]]](list)
        for (x, monomial), c in form.items():
            terms[x].append((c * Function(self.ring, {monomial: ONE}), ONE))
        return {x: linear(self.ring, products) for x, products in terms.items()}

    def slope(self, bracket: Bracket, at: Valuation) -> Valuation:
        """Evaluate the field of a bracket at a point, times its increment if it is a noise."""
        value_of, vector = self.evaluator(at), bracket_field(self.fields, bracket)
        noisy = isinstance(bracket, int) and bracket in self.alphabet.noises
        factor = self.ring.symbol(increment_name("W", leaves(bracket)[0])) if noisy else self.one
        return {
            x: value_of(f) * factor for x, f in zip(self.fields.state, vector, strict=True) if f
        }

    def field(self, letter: Bracket, state: Phase[Function]) -> LineForm:
        return self.form(self.slope(letter, self.values({**state.x, **state.v})))

    def is_zero(self, c: Function) -> bool:
        return not c or not normal_forms([c])[0]

    def quotient(self, c: Function, divisor: Function) -> Function | None:
        """Divide by one term, or by a sum that goes into it with one term left."""
        if not c:
            return c
        for monomial, factor in [*divisor.terms.items()][:1]:
            found = c * elementary.power(Function(self.ring, {monomial: factor}), -self.one)
            if len(divisor.terms) == 1:
                return found
            terms = (Function(self.ring, {m: x}) for m, x in found.terms.items())
            return next((term for term in terms if term * divisor == c), None)
        return None

    def decay(self, old: Phase[Function], new: Phase[Function]) -> Function | None:
        return new.v.get(next(iter(old.v)))

    def is_draw(self, term: tuple[str, int]) -> bool:
        names = {*map(template, Function(self.ring, {term[1]: ONE}).symbols())}
        return names.isdisjoint(self.fields.state) and not names.isdisjoint(self._draws)

    def phase(self, values: Valuation) -> Phase[Function]:
        x, v = (
            {x: values[x] for x in self.start if (x in self.velocity) == side}
            for side in (False, True)
        )
        return Phase(self.form(x), self.form(v))

    def sides(self, letters: Sequence[int], changed: frozenset[str]) -> Iterator[None]:
        """Take each way to split the changed variables into a velocity and a position."""
        moves, reads = self.fields.moves, self.fields.reads
        for velocity in dict.fromkeys([changed, *(changed & moves(k) for k in letters)]):
            self.velocity, position = velocity, changed - velocity

            def acting_on(side: frozenset[str]) -> list[int]:
                return [k for k in letters if moves(k) <= side and side.isdisjoint(reads(k))]

            self.kicks, self.drifts = acting_on(velocity), acting_on(position)
            if velocity:
                yield

    def force_gradients(self) -> list[Bracket]:
        """The brackets [b,[a,b]] that are kicks too."""
        drifts = [k for k in range(len(self.fields.components)) if k not in self.alphabet.noises]
        found: list[Bracket] = []
        for a, b in product(drifts, (k for k in drifts if k in self.kicks)):
            vector = bracket_field(self.fields, bracket := (b, (a, b)))
            moved = {x for x, f in zip(self.fields.state, vector, strict=True) if f}
            read = {template(x) for f in vector for x in f.symbols()}
            found += [bracket] if moved <= self.velocity and read.isdisjoint(self.velocity) else []
        return found

    def is_number(self, c: Function, weight: int) -> bool:
        """Tell whether c is a polynomial in the method's numbers times this power of the step."""
        for monomial in c.terms:
            powers = {self.ring.atoms[a].name: n for a, n in self.ring.monomials[monomial]}
            if powers.get(LENGTH, 0) + powers.get(STEP, 0) != weight or not all(
                name.startswith("<") and isinstance(n, int) and n > 0 for name, n in powers.items()
            ):
                return False
        return True

"""How a step moves the invariant density: by the adjoint of its expected series."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from fractions import Fraction

from wordcheck import progress
from wordcheck.algebra.functions import elementary, notation
from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.functions.identities import normal_forms
from wordcheck.algebra.indexed.members import in_total
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero, nearest
from wordcheck.algebra.numbers.linear import above, express
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.algebra.words.alphabet import Grade, Word, weight_of
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import Sum, concrete
from wordcheck.engine.orders.conditions import ErrorTerm, rounding_floor
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Order, digits_of
from wordcheck.engine.orders.ranges import SymbolicErrors
from wordcheck.engine.orders.rounding import JointTest
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.step import mean_integral
from wordcheck.equation.operators import apply_sum, letter_operators
from wordcheck.errors import InputError, Undecided, located, quoted
from wordcheck.limits import LimitError
from wordcheck.model.method import Ranges, check_sense, check_unconstrained, with_whole_weights

USUAL_DEPTH = 10


class Density:
    """D_w* ρ for any word. Methods for one system can share it."""

    def __init__(self, basis: Basis) -> None:
        fields = basis.fields
        assert fields and fields.density is not None
        self.basis, self.fields, self.value = basis, fields, fields.density
        self._adjoints = letter_operators(basis.alphabet, fields, adjoint=True)
        self._images: dict[Word, Function] = {(): self.value}
        self.interpretation = concrete(fields, lambda terms: (self.moved(terms),))
        self.generator = {
            w: mean_integral(basis.alphabet, w, ONE, ONE) for w in basis.alphabet.blocks
        }
        if fields.domain.vanishes(self.value):
            raise InputError("the density is zero", fields.density_place)
        self._reciprocal = elementary.power(self.value, fields.ring.constant(-ONE))
        if (preserved := self.interpretation.vanishes(self.generator)) is None:
            raise Undecided("the density could be proved neither invariant nor not")
        if not preserved:
            cause = "the density is not invariant: the equation changes it at the relative rate"
            rate = quoted(notation.text(self.relative(self.moved(self.generator))))
            raise InputError(f"{cause} {rate}; check its constants", fields.density_place)

    def image(self, word: Word) -> Function:
        if word not in self._images:
            self._images[word] = self._adjoints[word[-1]](self.image(word[:-1]))
        return self._images[word]

    def moved(self, terms: Sum, start: Function | None = None) -> Function:
        """The sum of c_w D_w*, applied to the density or to another function."""
        if start is None or start is self.value:
            return linear(self.fields.ring, ((self.image(word), c) for word, c in terms.items()))
        return apply_sum(self._adjoints, {word[::-1]: c for word, c in terms.items()}, start)

    def relative(self, f: Function) -> Function:
        return f * self._reciprocal

    def is_negligible(self, f: Function) -> bool | None:
        """Whether it is zero, but for the rounding of a table if its coefficients are estimates."""
        if not any(isinstance(c, Estimate) for c in f.terms.values()):
            return self.fields.domain.vanishes(f)
        if not any(map(is_nonzero, (form := normal_forms([f])[0]).terms.values())):
            return True
        return None if self.fields.domain.vanishes(tidied(form)) is not False else False

    def local_solution(
        self, operator: Callable[[Function], Function], right: Function, like: Iterable[Function]
    ) -> Function | None:
        """An f with operator(f ρ) = right, made of the monomials of `like`, if there is one."""
        ring = self.fields.ring
        monomials = [Function(ring, {m: ONE}) for m in sorted({m for f in like for m in f.terms})]
        *columns, wanted = normal_forms([*(operator(f * self.value) for f in monomials), right])
        found, rest = express(
            wanted.terms, {f: c.terms for f, c in zip(monomials, columns, strict=True)}
        )
        return None if any(map(is_nonzero, rest.values())) else linear(ring, found.items())


def tidied(f: Function) -> Function:
    """Replace the estimates in a function by numbers, and drop what is only rounding."""
    return Function(f.ring, {m: nearest(c) for m, c in f.terms.items() if is_nonzero(c)})


class Stationary:
    """The order of one method for the whole density."""

    def __init__(self, local_error: LocalError, density: Density | None = None) -> None:
        with located(local_error.method.place):
            check_sense("invariant", local_error.method)
            check_unconstrained(local_error.method, "the expansion of a density")
        with_whole_weights(local_error.lettered)
        self.local_error, self.terms = local_error, list[ErrorTerm]()
        self._density = density or Density(local_error.basis)
        self._joint = JointTest(local_error.method.uncertainty)

    def density(self, grade: Grade = 0) -> Density:
        """Return the density, with the letters of the solvers up to this grade."""
        self.local_error.reach(grade)
        if self._density.basis is not self.local_error.basis:
            self._density = Density(self.local_error.basis)
        return self._density

    def order(self, depth: Grade | None = None) -> Order:
        """One less than the first weight at which the sum of (E δ_w) D_w* ρ is not zero."""
        local_error, terms = self.local_error, self.terms
        while all(term.holds for term in terms) and (grade := 2 * len(terms) + 2) <= (
            depth or USUAL_DEPTH
        ):
            progress.note(f"{local_error.method.name}: the defect of weight {weight_of(grade)}")
            try:
                with local_error.budget(grade) if depth is None else nullcontext():
                    interpretation = self.density(grade).interpretation
                    check_words(local_error.count("weak", grade), grade)
                    words = local_error.expansion.weak_words(grade)
                    decide = local_error.conditions.term
                    terms.append(
                        decide(grade, words, Expansion.weak_error, interpretation, self._joint)
                    )
            except LimitError:
                if depth is not None:
                    raise
                break
        held = [term for term in terms if term.holds]
        sharp = bool(terms) and terms[-1].holds is False
        return Order(
            order=Fraction(len(held)),
            sharp=sharp,
            local=Fraction(len(held) + 1),
            digits=digits_of(max((term.residual for term in held), default=0.0)),
            undecided=len(held) < len(terms) and not sharp,
        )

    def defect(self) -> Function:
        """The relative change of the density in one step, at the weight that fails."""
        failure, density = self.terms[-1], self.density()
        change = density.moved(
            {w: self.local_error.expansion.mean_error(w) for w in failure.errors}
        )
        floor = rounding_floor(self.terms, failure.grade)
        return Function(change.ring, above(density.relative(change).terms, floor))

    def defect_by_family(self, ranges: Ranges) -> Function:
        """Return the leading defect of the density with symbolic indices."""
        grade = self.terms[-1].grade
        general = SymbolicErrors(self.local_error.method, ranges).right_to("weak", grade)
        general.reach(grade)
        density, words = Density(general.basis), general.expansion.weak_words(grade)
        (change,) = in_total([density.moved({w: general.expansion.mean_error(w) for w in words})])
        floor = rounding_floor(self.terms, grade)
        return Function(change.ring, above(density.relative(change).terms, floor))

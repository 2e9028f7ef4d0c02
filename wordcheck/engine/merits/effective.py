"""The effective order: the best that a processor can make of a method without noise.

Running exp(P) first and undoing it last turns the modified field Z into Z + [P, Z] + ... So an
error of weight n can be removed just when it is the bracket of some P of weight n - 1 with the
whole equation. Any P that does so serves the higher weights as well as another (Blanes, Casas and
Ros 1999).
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from flint import fmpq

from wordcheck import effort, limits
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero, nearest
from wordcheck.algebra.numbers.linear import combination, dot, express
from wordcheck.algebra.numbers.scalars import ZERO, Scalar, precision
from wordcheck.algebra.stochastic.integrals import terms_of
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Word
from wordcheck.algebra.words.series import Convolution, Factor, exponential, logarithm
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import are_independent, as_brackets, each, relations
from wordcheck.engine.orders.conditions import OrderConditions
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import default_weight, digits_of
from wordcheck.engine.orders.rounding import JointTest
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.values import bits_for
from wordcheck.equation.operators import Vector
from wordcheck.errors import Undecided
from wordcheck.limits import LimitError
from wordcheck.model.method import with_whole_weights


@dataclass(frozen=True)
class Effective:
    """An effective order, with the field P whose flow is a processor that gives it."""

    order: Fraction
    sharp: bool
    digits: int | None
    terms: Mapping[Word, Scalar]  # P, in the Lyndon basis
    basis: Basis  # of the letters in those words

    @property
    def is_in_brackets(self) -> bool:
        """Whether P has the equation's letters only."""
        return all(map(self.basis.alphabet.absent.isdisjoint, self.terms))

    def as_map(self) -> dict[int, Vector] | None:
        """Expand the flow of P in powers of h, as far as they matter; None if it has no formula."""
        basis, flow = self.basis, exponential(lie.in_words(self.terms))
        if (
            not basis.fields
            or basis.fields.forest
            or any(basis.alphabet.letters[k].generic for word in self.terms for k in word)
        ):
            return None
        used = sorted({k for word in self.terms for k in word})
        letters = Alphabet(tuple(basis.alphabet.letters[k] for k in used))
        words = {
            n: [tuple(used[k] for k in w) for w in letters.words(2 * n)]
            for n in range(1, int(self.order))
        }
        return {
            n: basis.combination({w: cast(Scalar, flow(w)) for w in group})
            for n, group in words.items()
        }


class Processing:
    """Builds the processor weight by weight. The scalars may be estimates, or have unknowns."""

    def __init__(self) -> None:
        self.processor: dict[Word, Scalar] = {}
        self.certain = True  # whether the last obstruction is known to be one, if it is not zero

    def obstruction(self, grade: Grade, expansion: Expansion, basis: Basis) -> dict[Word, Scalar]:
        """Extend the processor, and return the error of this grade that no processor removes."""
        alphabet, brackets = basis.alphabet, as_brackets(basis)
        check_words(alphabet.count(grade), grade)
        words = alphabet.lyndon_words(grade)
        rows = relations(each(words), brackets)

        def reduced(series: Callable[[Word], Scalar]) -> dict[Word, Scalar]:
            coordinates = lie.decompose(series, words)
            return {name: dot(row, coordinates) for name, row in rows.items()}

        def image(word: Word) -> dict[Word, Scalar]:
            commutators = (lie.expand((lie.standard_bracket(word), k)) for (k,) in alphabet.blocks)
            total = combination((w, fmpq(n)) for bracket in commutators for w, n in bracket.items())
            return reduced(lambda w: total.get(w, ZERO))

        log = self._logarithm(expansion)
        error = reduced(lambda w: log(w) - (expansion.exact_mean(w) if len(w) == 1 else ZERO))
        # Brackets of the equation's letters come first, since they need no lines to be written.
        candidates = sorted(
            alphabet.lyndon_words(grade - 2), key=lambda w: not alphabet.absent.isdisjoint(w)
        )
        removed, left = express(error, {word: image(word) for word in candidates})
        self.certain = not any(map(bool, left.values())) or are_independent(
            [*each(rows).values()], brackets
        )
        self.processor |= {word: -c for word, c in removed.items()}
        return left

    def _logarithm(self, expansion: Expansion) -> Callable[[Word], Scalar]:
        letters, exponent = frozenset(range(len(expansion.alphabet))), lie.in_words(self.processor)
        series = (
            exponential(exponent),
            expansion.series[0],
            exponential({w: -c for w, c in exponent.items()}),
        )
        log = logarithm(Convolution([Factor(letters, factor) for factor in series]))
        return lambda word: terms_of(log(word)).get((), ZERO)


def effective_order(local_error: LocalError) -> Effective:
    """Find the order with the best processor. The ordinary order must have been looked for."""
    with_whole_weights(local_error.lettered)

    def with_brackets(grade: Grade) -> tuple[Expansion, Basis]:
        local_error.reach(grade)
        return local_error.conditions.numbers, local_error.basis

    found = _processed(local_error, with_brackets)
    if not (found.sharp and local_error.letters and local_error.basis.fields):
        return found
    from wordcheck.engine.merits.processor_terms import ProcessorTerms

    letters = ProcessorTerms(local_error.step)

    def with_differentials(grade: Grade) -> tuple[Expansion, Basis]:
        lettered = letters.write(local_error.step, grade)
        return OrderConditions(lettered).numbers, Basis(lettered.system)

    wider, sharp = _processed(local_error, with_differentials), False
    with suppress(Undecided), effort.optional(effort.WEIGHT):
        sharp = wider.sharp and letters.account_for(wider.basis, 2 * int(wider.order) + 2)
    return replace(wider if wider.order > found.order else found, sharp=sharp)


def _processed(
    local_error: LocalError, series_to: Callable[[Grade], tuple[Expansion, Basis]]
) -> Effective:
    """Remove the error of one weight after another, with the letters that `series_to` has."""
    method, ordinary, basis = local_error.method, local_error.order("strong"), local_error.basis
    processing, joint = Processing(), JointTest(method.uncertainty)
    order, sharp, terms, residuals = ordinary.order, False, {}, list[float]()
    claims = (
        int(claim.values[0]) + 1 for claim in method.other_claims if claim.kind == "effective"
    )
    last = min(max(default_weight(method), *claims, 0), limits.limit("letters"))
    with suppress(LimitError, Undecided), precision(bits_for(method)):
        for grade in range(2 * int(order) + 2, 2 * last + 1, 2) if ordinary.sharp else ():
            with local_error.budget(grade):
                expansion, basis = series_to(grade)
                left = processing.obstruction(grade, expansion, basis)
            estimates = [*map(Estimate.of, left.values())]
            if any(map(is_nonzero, left.values())) or (
                joint.needed and not joint.admits(estimates, grade // 2)
            ):
                sharp = processing.certain
                break
            order, residuals = order + 1, [*residuals, *(x.size for x in estimates)]
            terms = {w: nearest(c) for w, c in processing.processor.items() if is_nonzero(c)}
    digits = filter(None, (ordinary.digits, digits_of(max(residuals, default=0.0))))
    return Effective(order, sharp, min(digits, default=None), terms, basis)

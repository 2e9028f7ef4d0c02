"""The generalized order of a method for a perturbed equation (McLachlan 1995).

With a factor ε on the small letters, the local error is O(ε h^(r1 + 1) + ε^2 h^(r2 + 1) + ...).
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice

from wordcheck import effort, limits
from wordcheck.algebra.numbers.linear import dot
from wordcheck.algebra.numbers.scalars import Scalar
from wordcheck.algebra.words.alphabet import Grade, Word, is_lyndon
from wordcheck.engine.fields.basis import check_words
from wordcheck.engine.fields.sums import Interpretation, as_brackets, each, relations
from wordcheck.engine.orders.conditions import ErrorTerm
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import digits_of
from wordcheck.engine.orders.rounding import JointTest
from wordcheck.engine.series.expansion import Expansion
from wordcheck.errors import InputError
from wordcheck.model.method import Method, with_whole_weights


@dataclass(frozen=True)
class Generalized:
    """A generalized order. Entry j is the order of the terms with at most j small letters."""

    orders: tuple[Fraction, ...]
    sharp: bool
    digits: int | None
    each_sharp: tuple[bool, ...] = field(default=(), repr=False, compare=False)
    # The order of the terms with no small letter, if some weight has one that may not vanish.
    unperturbed: Fraction | None = field(default=None, repr=False, compare=False)

    def entry(self, j: int) -> tuple[Fraction, bool]:
        """Return entry j, from 1, and whether it is sharp. The last stands for all later ones."""
        k = min(j, len(self.orders)) - 1
        return self.orders[k], self.each_sharp[k]


def _degrees(method: Method, small: frozenset[int]) -> list[int]:
    """The power of ε on each letter. The error of a rule has one for each field in it."""
    degrees = []
    for k, letter in enumerate(method.system.alphabet.letters):
        inside = letter.made_of if letter.absent else {k}
        if inside is None or not (inside <= small or inside.isdisjoint(small)):
            cause = f"the stages of {letter.family} mix powers of the small factor"
            raise InputError(
                f"{cause}: use a rule on a part that is small or not as a whole", method.place
            )
        degrees.append(letter.grade // 2 if inside & small else 0)
    return degrees


def words_of_degree(method: Method, small: frozenset[int], grade: Grade, degree: int) -> list[Word]:
    """List the Lyndon words of this grade that carry ε to this power."""
    letters = [*enumerate(zip(method.system.alphabet.grades, _degrees(method, small), strict=True))]

    def words(grade: Grade, degree: int) -> Iterator[Word]:
        effort.spend(len(letters))
        if grade == degree == 0:
            yield ()
        for k, (letter_grade, letter_degree) in letters if 2 * degree <= grade else ():
            if letter_grade <= grade and letter_degree <= degree:
                yield from (
                    (k, *rest) for rest in words(grade - letter_grade, degree - letter_degree)
                )

    found = [*islice(words(grade, degree), limits.limit("words") + 1)]
    check_words(len(found), grade)
    return [*filter(is_lyndon, found)]


def generalized_order(local_error: LocalError, small: frozenset[int]) -> Generalized:
    """Find the first weight that fails for each power of ε, after the ordinary order."""
    ordinary, joint = local_error.order("strong"), JointTest(local_error.method.uncertainty)
    with_whole_weights(local_error.lettered)
    order, sharp, residuals = max(Fraction(limits.limit("letters")), ordinary.order), False, []
    entries: list[tuple[Fraction, bool]] = []
    unperturbed = None
    for degree in count():
        for weight in range(int(ordinary.order) + 1, int(order) + 1):
            term = ErrorTerm(2 * weight, None)
            with effort.optional(effort.GENERALIZED_WEIGHT):
                local_error.reach(2 * weight)
                words = words_of_degree(local_error.lettered, small, 2 * weight, degree)
                brackets = as_brackets(local_error.basis)
                term = local_error.conditions.term(
                    2 * weight, words, Expansion.bracket_error, brackets, joint
                )
            if not term.holds:
                order, sharp = Fraction(weight - 1), term.holds is False
                unperturbed = unperturbed if degree else order
                break
            residuals.append(term.residual)
        entries += [(order, sharp)] if degree else []
        if degree >= 2 and (
            order == ordinary.order or degree > ordinary.order or not ordinary.sharp
        ):
            break
    # The last entry stands for all higher powers too.
    entries[-1] = ordinary.order, ordinary.sharp
    digits = filter(None, (ordinary.digits, digits_of(max(residuals, default=0.0))))
    orders, each = zip(*entries, strict=True)
    return Generalized(orders, all(each), min(digits, default=None), each, unperturbed)


def small_terms(
    method: Method, expansion: Expansion, brackets: Interpretation, grade: Grade, degree: int
) -> dict[Word, Scalar]:
    """Return the numbers that are zero if the terms of this grade and power of ε vanish."""
    words = words_of_degree(method, method.small, grade, degree)
    errors = {word: error[()] for word in words if (error := expansion.bracket_error(word))}
    return {name: dot(row, errors) for name, row in relations(each(words), brackets).items()}

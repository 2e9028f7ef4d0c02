"""The leading error of a method without randomness, in commutators."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from wordcheck import effort
from wordcheck.algebra.numbers.linear import above, dot, nonzero
from wordcheck.algebra.numbers.scalars import ONE, Scalar, approximate
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Word, is_lyndon
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import as_brackets, relations
from wordcheck.engine.orders.conditions import rounding_floor
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.limits import LimitError


@dataclass(frozen=True)
class LeadingBrackets:
    """The first term of the modified field that the equation lacks, in the Lyndon basis."""

    coefficients: Mapping[Word, Scalar]  # by Lyndon word, largest first
    complete: bool  # if not, the words are too many, and these are the brackets of a witness
    reduced: bool  # whether the brackets are independent for the system


def leading_brackets(local_error: LocalError) -> LeadingBrackets | None:
    """Write the leading error in the brackets of the equation, as far as that can be done."""
    failure = local_error.failure("strong")
    if not failure or failure.holds is None or local_error.lettered.half_weights:
        return None
    grade, terms = failure.grade, local_error.terms["strong"]
    if not local_error.reaches_cheaply(grade):
        return LeadingBrackets({}, False, False)
    expansion, complete, reduced = local_error.expansion, False, False
    # Where the lower weights hold for each word, the error is a Lie element as it stands.
    is_lie = all(term.word_by_word for term in terms[:-1])
    series = expansion.mean_error if is_lie else expansion.generator.coefficient
    found: Mapping[Word, Scalar] = {}
    with (
        suppress(LimitError),
        local_error.budget(grade, effort.TABLE),
        effort.limited(effort.BRACKETS),
    ):
        found = lie.decompose(series, filter(is_lyndon, failure.words))
        check_words(local_error.alphabet.count(grade), grade)
        found, complete = lie.decompose(series, local_error.alphabet.lyndon_words(grade)), True
    with effort.optional(effort.BRACKETS, 1 / 3):
        words = local_error.alphabet.lyndon_words(grade) if complete else found
        effort.expect(30 * len(words) ** 2 if local_error.basis.fields else 0)
        found, reduced = _reduced(found, words, local_error.basis), True
    kept = above(found, max(rounding_floor(terms, grade), expansion.resolution))
    ranked = sorted(kept, key=lambda word: -float(f"{abs(approximate(kept[word])):.9g}"))
    return LeadingBrackets({word: kept[word] for word in ranked}, complete, reduced)


def _reduced(
    coordinates: Mapping[Word, Scalar], words: Iterable[Word], basis: Basis
) -> dict[Word, Scalar]:
    """The same field in the first independent ones of these brackets, those of solvers last."""
    ranked = {word: (not basis.alphabet.absent.isdisjoint(word), *word) for word in words}
    needed = {key: {word: ONE} for word, key in ranked.items() if word in coordinates or not key[0]}
    terms = {ranked[word]: c for word, c in coordinates.items()}
    return nonzero(
        {key[1:]: dot(row, terms) for key, row in relations(needed, as_brackets(basis)).items()}
    )

"""Do the conditions of one weight hold: word by word, and in sum?"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Literal, NamedTuple

from wordcheck.algebra.numbers.linear import by_key
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.fields.sums import Interpretation
from wordcheck.engine.orders.rounding import Errors, JointTest, Rounding, size
from wordcheck.engine.series.expansion import Coordinates, Expansion
from wordcheck.engine.series.values import Values, is_unwieldy
from wordcheck.errors import Undecided
from wordcheck.model.method import Method

Status = Literal["satisfied", "rounded", "violated", "cancels", "vanishes"]


class Elsewhere(NamedTuple):
    """Evidence against a weight that was found in another range of the indices."""

    sizes: Mapping[str, int]
    words: Callable[[], tuple[tuple[str, ...], ...]]


class Abstained(NamedTuple):
    """The answer of a decider that neither proves nor refutes."""

    reason: str = ""  # as a clause; nothing, if the question is not one for this decider
    unclear: bool = False  # whether it finished its work, and still could not tell


@dataclass(frozen=True)
class ErrorTerm:
    """The part of the local error that has one weight: the inner sum of (15) or (16).

    It lists the errors of `words`, which are all of them only if a table of all words was made.
    """

    grade: Grade
    holds: bool | None  # whether the sum is zero; None if undecided
    words: Sequence[Word] = ()
    errors: Mapping[Word, Coordinates] = field(default_factory=dict)  # those that are not zero
    rounded: frozenset[Word] = frozenset()  # the words whose error is within rounding
    residual: float = 0.0  # the largest that was put down to rounding
    word_by_word: bool = False  # known to hold for each word alone, and so for every system
    every_range: bool = False  # known to hold for all ranges of the indices
    elsewhere: Elsewhere | None = None
    decided_by: str = ""
    obstacle: Abstained | None = None  # if every decider passed: why the first that tried did

    def status(self, word: Word) -> Status:
        if word not in self.errors:
            return "satisfied"
        return "rounded" if word in self.rounded else "cancels" if self.holds else "violated"

    @property
    def violated(self) -> list[Word]:
        return [word for word in self.errors if word not in self.rounded]


def rounding_floor(terms: Sequence[ErrorTerm], grade: Grade) -> float:
    """The size below which a coefficient of this grade is the rounding of the table, and no more.

    Past the last weight that holds, true terms can be small, so little is put down to rounding.
    """
    held = list(takewhile(lambda term: term.holds and term.grade <= grade, terms))
    if not held:
        return 0.0
    return held[-1].residual * (100 if held[-1].grade == grade else 10)


class OrderConditions:
    """Tests the conditions (17) and (18) of one method, on the words that it is given."""

    def __init__(self, method: Method, values: Values | None = None) -> None:
        self._method, self._values = method, values
        self.rounding = Rounding(method)

    @cached_property
    def expansion(self) -> Expansion:
        return Expansion(self._method, self._values)

    @property
    def numbers(self) -> Expansion:
        """The expansion to compute with: exact, or in estimates for a rounded or unwieldy table.

        Use it at the precision of the rounding.
        """
        rough = self._method.uncertainty or is_unwieldy(self._method)
        return self.rounding.expansion if rough else self.expansion

    def term(
        self,
        grade: Grade,
        words: Sequence[Word],
        errors: Errors,
        interpretation: Interpretation,
        joint: JointTest | None = None,
    ) -> ErrorTerm:
        """Decide whether the sum of the errors is zero. `joint` remembers the lower weights."""
        try:
            term = self._each_word(grade, words, errors)
            if term.violated:
                term = self._in_sum(term, errors, interpretation)
            if term.holds and joint and joint.needed:
                sums = self.rounding.sums(errors, words)
                residuals = [r for s in sums for r in self.rounding.residuals(s, interpretation)]
                if term.errors and not joint.admits(residuals, max(map(len, words))):
                    term = replace(term, holds=False)
            return _showing_its_failure(term)
        except Undecided:
            return ErrorTerm(grade, None)

    def spelled_out(self, known: ErrorTerm, words: Sequence[Word], errors: Errors) -> ErrorTerm:
        """Add the error of each word to a weight that has been decided another way."""
        try:
            if known.word_by_word:
                found = self._errors(words if self._method.uncertainty else (), errors)
                term = ErrorTerm(known.grade, True, words, found, frozenset(found))
            else:
                term = self._each_word(known.grade, words, errors)
        except Undecided:
            return ErrorTerm(known.grade, None)
        residual = max([known.residual, *(size(term.errors[word]) for word in term.rounded)])
        return _showing_its_failure(replace(term, holds=known.holds, residual=residual))

    def _errors(self, words: Sequence[Word], errors: Errors) -> dict[Word, Coordinates]:
        return {word: error for word in words if (error := errors(self.expansion, word))}

    def _each_word(self, grade: Grade, words: Sequence[Word], errors: Errors) -> ErrorTerm:
        found = self._errors(words, errors)
        rounded = frozenset(
            word
            for word, error in found.items()
            if (self.expansion.resolution and size(error) < self.expansion.resolution)
            or (self._method.uncertainty and self.rounding.accounts_for(errors, word, error))
        )
        residual = max((size(found[word]) for word in rounded), default=0.0)
        return ErrorTerm(grade, True, words, found, rounded, residual)

    def _in_sum(self, term: ErrorTerm, errors: Errors, interpretation: Interpretation) -> ErrorTerm:
        if interpretation.free:
            return replace(term, holds=False)
        holds: bool | None = True
        for terms in by_key(term.errors).values():
            zero = interpretation.vanishes(terms)
            if zero is False:
                holds = False
                break
            holds = holds and zero
        if holds or not (self._method.uncertainty or self.expansion.resolution):
            return replace(term, holds=holds)
        holds, residual = True, term.residual
        for estimates in self.rounding.sums(errors, term.words):
            residuals = self.rounding.residuals(estimates, interpretation)
            if any(r.is_nonzero for r in residuals):
                if self.rounding.shows_at_a_point(estimates, interpretation):
                    return replace(term, holds=False)
                holds = None
            residual = max([residual, *(r.size for r in residuals)])
        return replace(term, holds=holds, residual=residual)

    def limiting(
        self, term: ErrorTerm, errors: Errors, interpretation: Interpretation
    ) -> list[Word]:
        """Return the violated words, without the groups of anagrams whose errors cancel."""
        groups: dict[Word, list[Word]] = {}
        for word in term.errors:
            groups.setdefault(tuple(sorted(word)), []).append(word)
        limiting = set()
        for words in groups.values():
            group = replace(term, words=words, errors={word: term.errors[word] for word in words})
            if group.violated and not self._in_sum(group, errors, interpretation).holds:
                limiting.update(group.violated)
        return [word for word in term.violated if word in limiting or not limiting]


def _showing_its_failure(term: ErrorTerm) -> ErrorTerm:
    """A weight that fails must show which words make it fail."""
    return term if term.holds or term.violated else replace(term, rounded=frozenset())

"""The deciders for ranges of indices that are open, or large.

A weight is proved for all ranges at once with symbolic indices. It is refuted in one range.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import product
from math import ceil

from wordcheck import effort
from wordcheck.algebra.indexed.labels import is_pattern, named, with_numbers
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.orders.conditions import Abstained, Elsewhere, ErrorTerm
from wordcheck.engine.orders.local_error import Decider, LocalError
from wordcheck.engine.orders.order import Kind, Question
from wordcheck.engine.orders.written_out import WRITTEN_OUT, StrongConditions
from wordcheck.errors import InputError, Place, Undecided
from wordcheck.limits import LimitError
from wordcheck.model.method import Method, Ranges
from wordcheck.stages.stage import Exponential

Sizes = Mapping[str, int]

_LARGEST = 6  # range in which a witness is looked for


def _kind(question: Question) -> Kind:
    return "weak" if question == "weak" else "strong"


def members_for(method: Method, kind: Kind, grade: Grade) -> int:
    """How many members of a family a term can involve. In a mean, each noise comes twice."""
    widest = max(len(letter.indices) for letter in method.system.alphabet.letters)
    pathwise = kind == "strong" and not method.deterministic
    return max(1, widest * (grade if pathwise else ceil(grade / 2)))


class SymbolicErrors:
    """The local errors of a method with symbolic indices, each with enough members of its families.

    `in_range`, a sum is tested only at points of the given range where most members are equal. That
    can refute it, and proves nothing.
    """

    def __init__(self, method: Method, ranges: Ranges, in_range: bool = False) -> None:
        self._method, self._ranges, self._in_range = method, ranges, in_range
        self._errors: dict[int, LocalError] = {}

    def right_to(self, kind: Kind, grade: Grade) -> LocalError:
        """Return a local error that stands for every range, for this kind and up to this grade."""
        if (members := members_for(self._method, kind, grade)) not in self._errors:
            method = self._ranges.symbolic_method(members)
            if self._in_range and (fields := method.system.fields):
                fields = replace(fields, sizes=self._ranges.sizes)
                method = replace(method, system=replace(method.system, fields=fields))
            # The few members that serve a weak condition are too few for the strong ones.
            deciders = [x for x in WRITTEN_OUT if method.deterministic or x is not StrongConditions]
            self._errors[members] = LocalError(method, deciders)
        return self._errors[members]

    def answer(
        self, question: Question, grade: Grade, goal: Grade = 0
    ) -> tuple[LocalError, ErrorTerm | None]:
        """Decide a grade, and return its term with a local error that serves up to `goal` too."""
        error = self.right_to(
            _kind(question), max(goal, grade - 1 if question == "mean" else grade)
        )
        term = answer_of(error, question, grade)
        _check_bounded(error)
        return error, term


def answer_of(error: LocalError, question: Question, grade: Grade) -> ErrorTerm | None:
    """The term of this grade for another range; None if a lower one does not hold there."""
    kind = _kind(question)
    if not error.holds_to(kind, grade - 1):
        return None
    if question == "mean":
        return error.mean(grade)
    error.holds_to(kind, grade)
    return ErrorTerm(grade, True) if grade % error.stride(kind) else error.term(kind, grade)


def _check_bounded(error: LocalError) -> None:
    """Lines that divide by dt can read more noises in a term than its weight allows for."""
    terms = (
        term
        for stage in error.lettered.stages
        if isinstance(stage, Exponential)
        for term in stage.terms
    )
    if any(letter.indices for letter in error.alphabet.letters) and any(
        len(term.increments) > error.alphabet.grade(leaves(term.bracket)) for term in terms
    ):
        raise Undecided("its lines read any number of noises at one weight")


class SymbolicIndices(Decider):
    """Proves a weight in every dimension, if its sum cancels with symbols for the indices."""

    name = "symbolic indices"

    @property
    def applies(self) -> bool:
        return bool(self.error.ranges)

    @cached_property
    def _symbolic(self) -> SymbolicErrors:
        assert self.error.ranges
        return SymbolicErrors(self.error.method, self.error.ranges)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        ranges = self.error.ranges
        assert ranges
        try:
            with effort.limited(effort.OPEN_RANGE if ranges.are_open else effort.SYMBOLIC_WEIGHT):
                _, term = self._symbolic.answer(question, grade, self.error.goal)
        except LimitError:
            hint = f" (--index {next(iter(ranges.sizes))}=any gives it longer)"
            return Abstained(
                "the proof for all would take too long" + ("" if ranges.are_open else hint)
            )
        except Undecided as error:
            return Abstained(str(error))
        except InputError as error:
            where = f" ({Place(error.file, error.line)})" if error.file else ""
            return Abstained(with_numbers(error.reason) + where)
        if term and term.holds:
            return ErrorTerm(grade, True, residual=term.residual, every_range=True)
        return Abstained("its error does not cancel with symbolic indices", unclear=True)


class EqualMembers(Decider):
    """Refutes a weight in a large range, at a point where most of its members are equal."""

    name = "a point with equal members"

    @property
    def applies(self) -> bool:
        return bool(self.error.ranges and not self.error.ranges.are_open)

    @cached_property
    def _symbolic(self) -> SymbolicErrors:
        assert self.error.ranges
        return SymbolicErrors(self.error.method, self.error.ranges, in_range=True)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        ranges, kind = self.error.ranges, _kind(question)
        assert ranges
        if min(ranges.sizes.values()) <= members_for(self.error.method, kind, grade):
            return Abstained()
        with suppress(InputError, Undecided), effort.limited(effort.SYMBOLIC_WEIGHT):
            error, term = self._symbolic.answer(question, grade)
            if term and term.holds is False:

                def patterns() -> tuple[tuple[str, ...], ...]:
                    words = filter(is_pattern, error.limiting_words(kind))
                    return tuple(tuple(named(word, ranges.index_names)) for word in words)

                return ErrorTerm(grade, False, elsewhere=Elsewhere({}, patterns))
        return Abstained()


def _small_ranges(names: list[str]) -> Iterator[Sizes]:
    """The first four vary on their own, and any others go with the largest of those."""
    every = product(range(1, _LARGEST + 1), repeat=min(len(names), 4))
    for sizes in sorted(every, key=lambda choice: (max(choice), sum(choice)))[: 3 * _LARGEST]:
        yield dict.fromkeys(names, max(sizes)) | dict(zip(names, sizes, strict=False))


class SmallRanges(Decider):
    """Refutes a weight in an open range, by writing the system out for a few small ones."""

    name = "a small range"
    _tried = slice(1, None)

    def __init__(self, error: LocalError) -> None:
        super().__init__(error)
        self._errors: dict[tuple[int, ...], LocalError] = {}

    @property
    def applies(self) -> bool:
        return bool(self.error.ranges and self.error.ranges.are_open)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        ranges = self.error.ranges
        assert ranges
        for sizes in [*_small_ranges([*ranges.sizes])][self._tried]:
            try:
                with effort.limited(effort.OPEN_RANGE):
                    if (key := tuple(sizes.values())) not in self._errors:
                        self._errors[key] = LocalError(ranges.method(sizes), WRITTEN_OUT)
                    term = answer_of(self._errors[key], question, grade)
            except LimitError:
                break
            except InputError:
                continue  # a formula may be singular in one range
            if term and term.holds is False:
                words = partial(self._errors[key].limiting_words, _kind(question))
                return ErrorTerm(grade, False, elsewhere=Elsewhere(sizes, words))
        return Abstained()


class LeastRange(SmallRanges):
    """Tries to refute a weight in the range 1, which is so cheap that it precedes any proof."""

    _tried = slice(1)

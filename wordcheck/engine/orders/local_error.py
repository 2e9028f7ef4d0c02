"""From the first weight that fails to the global strong and weak orders."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, product, starmap
from math import ceil
from typing import TYPE_CHECKING, ClassVar, Self
from weakref import proxy

from wordcheck import effort, limits, progress
from wordcheck.algebra.words.alphabet import Grade, Word, weight_of
from wordcheck.deferred import later
from wordcheck.effort import Work
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.conditions import Abstained, ErrorTerm
from wordcheck.engine.orders.order import KINDS, Kind, Order, Question, default_weight, digits_of
from wordcheck.engine.orders.rounding import JointTest
from wordcheck.engine.orders.word_series import ERRORS, WordSeries
from wordcheck.limits import LimitError
from wordcheck.model.method import Method, Ranges

if TYPE_CHECKING:
    from wordcheck.engine.series.letters import NewLetters


class Decider(ABC):
    """One way to settle a weight. It may take all lower weights to hold."""

    name: ClassVar[str]  # as the verdict records it
    every_word: ClassVar[bool] = False  # whether its terms are the tables of all words

    def __init__(self, error: LocalError) -> None:
        self.error: LocalError = proxy(error)  # a cycle would keep all its series in memory

    @property
    def applies(self) -> bool:
        """Whether it is for this method at all. Most need a system that is written out."""
        return self.error.is_written_out

    @abstractmethod
    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        """Prove that the term is zero, refute it, or pass it on to the next decider."""


class LocalError(WordSeries):
    """The series (15) and (16) of one method, decided weight by weight and remembered.

    Each weight goes through the `deciders` until one settles it. With `ranges`, a weight holds only
    if it does for those ranges of the indices, and not just for the system as it is written out.
    """

    def __init__(
        self,
        method: Method,
        deciders: Sequence[type[Decider]],
        basis: Basis | None = None,
        letters: NewLetters | None = None,
        ranges: Ranges | None = None,
    ) -> None:
        super().__init__(method, basis, letters)
        self.ranges = ranges
        self.is_written_out = not (ranges and (ranges.are_open or ranges.too_large))
        # Numbers that are not normal are no increments of a path, so they have no strong error.
        self.kinds: Sequence[Kind] = KINDS if method.has_path else KINDS[1:]
        self.terms: dict[Kind, list[ErrorTerm]] = {kind: [] for kind in KINDS}
        self.joint = {kind: JointTest(method.uncertainty) for kind in KINDS}
        self.goal = 0  # the grade up to which weights are being decided
        self.obstacle: LimitError | None = None  # why a weight that a claim needs was left out
        self._deciders = [x for decider in deciders if (x := decider(self)).applies]
        self._means: dict[Grade, ErrorTerm] = {}
        self._tables: dict[tuple[Question, Grade], ErrorTerm] = {}
        self._limiting: dict[Kind, list[Word]] = {}

    def _decide(self, question: Question, grade: Grade) -> ErrorTerm:
        progress.note(f"{self.method.name}: {question} conditions of weight {weight_of(grade)}")
        obstacles = []
        for decider in self._deciders:
            found = decider.decide(question, grade)
            if isinstance(found, ErrorTerm):
                if decider.every_word:
                    self._tables[question, grade] = found
                return replace(found, decided_by=found.decided_by or decider.name)
            obstacles += [found] if found.reason else []
        return ErrorTerm(grade, None, obstacle=next(iter(obstacles), Abstained()))

    def depth(self, kind: Kind) -> Grade:
        """Return the last grade (twice the weight) that has been decided."""
        return len(self.terms[kind]) * self.stride(kind)

    def term(self, kind: Kind, grade: Grade) -> ErrorTerm:
        """Return the error term of a grade that has been decided."""
        return self.terms[kind][grade // self.stride(kind) - 1]

    def failure(self, kind: Kind) -> ErrorTerm | None:
        """Return the first term that was not proved to be zero, if it has been reached."""
        return next((term for term in self.terms[kind][-1:] if not term.holds), None)

    def holds_to(self, kind: Kind, grade: Grade) -> bool:
        """Tell whether all weights up to this grade hold, deciding those that are still open."""
        while not self.failure(kind) and self.depth(kind) + self.stride(kind) <= grade:
            self.goal = grade
            term = self._decide(kind, self.depth(kind) + self.stride(kind))
            if kind == "strong" and not term.holds and not self.method.deterministic:
                self.mean(term.grade)  # `order` needs it, and must start no work
            self.terms[kind].append(term)
        failure = self.failure(kind)
        return failure is None or failure.grade > grade

    def mean(self, grade: Grade) -> ErrorTerm:
        """Decide the mean of the strong error of a grade, given that all lower ones hold."""
        if grade % self.stride("weak"):
            return ErrorTerm(grade, True, every_range=True)
        if self.method.deterministic:
            self.holds_to("strong", grade)
            return self.term("strong", grade)
        if grade not in self._means:
            self._means[grade] = self._decide("mean", grade)
        return self._means[grade]

    @property
    def holds_in_every_range(self) -> bool:
        """Whether all that has been proved so far was proved for all ranges of the indices."""
        terms = chain(*self.terms.values(), self._means.values())
        return all(term.every_range for term in terms if term.holds)

    def has_order(self, kind: Kind, order: Fraction) -> bool:
        """Whether the method is proved to have this order. It looks no further than that needs."""
        grade = int(2 * order)
        if not grade:
            return True
        if kind == "weak":
            return self.holds_to(kind, grade + 1)
        # Milstein: the first weight that fails costs only half an order if it has no mean.
        return self.holds_to(kind, grade) and bool(self.mean(grade + 1).holds)

    def reaches(self, target: Mapping[Kind, Fraction]) -> bool:
        return all(starmap(self.has_order, target.items()))

    def search(self, depth: Grade | None = None) -> Iterator[None]:
        """Go on until both orders are sharp, or to `depth`, or as far as is usual.

        It pauses after each weight, so that a caller can keep what has been established.
        """
        usual = max(2 * default_weight(self.method), self.claimed_depth + 2)
        for grade, kind in product(range(1, (usual if depth is None else depth) + 1), self.kinds):
            if self.failure(kind) or grade % self.stride(kind) or grade <= self.depth(kind):
                continue
            try:
                with self.budget(grade) if depth is None else nullcontext():
                    self.holds_to(kind, grade)
            except LimitError as error:
                if depth is not None or grade <= 2:
                    raise
                self.obstacle = error if grade <= self.claimed_depth else None
                return
            yield

    def find_orders(self, depth: Grade | None = None) -> Self:
        for _ in self.search(depth):
            pass
        return self

    @property
    def claimed_depth(self) -> Grade:
        claims = (2 * ceil(claim.order) for claim in self.method.expect.values())
        most = limits.limit("letters")
        return max((g for g in claims if self.alphabet.longest(g) <= most), default=0)

    @contextmanager
    def budget(self, grade: Grade, work: Work = effort.WEIGHT) -> Iterator[None]:
        """Limit the work on a grade that no claim needs, so that it is done only while cheap."""
        if grade <= self.claimed_depth:
            yield
            return
        # The weight that fails is the one that matters most.
        failing = any(term.grade == grade for term in map(self.failure, KINDS) if term)
        with (
            limits.raised({"words": effort.most_words(work)}),
            effort.limited(work, 5 if failing else 1),
        ):
            yield

    def order(self, kind: Kind) -> Order:
        """Return the global order established so far. Only reading its `words` starts new work."""
        failure, held = self.failure(kind), [term for term in self.terms[kind] if term.holds]
        grade = (len(held) + 1) * self.stride(kind)
        sharp = failure is not None and failure.holds is False
        # The errors of 1/h steps add up, which costs one power of h. If they have no mean, they
        # add up like a random walk, which costs only half of one.
        centred = kind == "strong" and grade % self.stride("weak") != 0
        if kind == "strong" and (mean := self._means.get(grade)):
            centred, sharp = bool(mean.holds), sharp and mean.holds is not None
            held += [mean] if centred else []
        examined = failure is not None and (not failure.obstacle or failure.obstacle.unclear)
        return Order(
            order=max(weight_of(grade - 1 if centred else grade - 2), Fraction(0)),
            sharp=sharp,
            local=weight_of(grade),
            words=later(partial(self.limiting_words, kind)) if failure else (),
            digits=digits_of(max((term.residual for term in held), default=0.0)),
            undecided=examined and not sharp,
        )

    def orders(self) -> dict[Kind, Order]:
        return {kind: self.order(kind) for kind in self.kinds}

    def table(self, kind: Kind, grade: Grade) -> ErrorTerm:
        """Return the term of a grade with the error of every word, even past the first failure."""
        self.holds_to(kind, grade)
        if self.method.deterministic and not self.basis.fields:
            kind = "strong"
        if (kind, grade) not in self._tables:
            progress.note(f"{self.method.name}: the {kind} table of weight {weight_of(grade)}")
            if grade > self.depth(kind):
                table = self.on_all_words(kind, grade)
            else:
                words = self.words(kind, grade)
                table = self.conditions.spelled_out(self.term(kind, grade), words, ERRORS[kind])
            self._tables[kind, grade] = table
        return self._tables[kind, grade]

    def table_depth(self, kind: Kind) -> Grade:
        """Return the last grade of a table, which is that of its first failure.

        The strong table goes on to just below the last weak grade.
        """
        if kind == "strong" and self.failure("strong"):
            return max(self.depth("strong"), self.depth("weak") - 1)
        return self.depth(kind)

    def limiting(self, kind: Kind) -> list[Word]:
        """Return the words that limit an order or, if their table is too costly, a witness's."""
        kind = "strong" if self.method.deterministic else kind
        if not (failure := self.failure(kind)) or (failure.holds is None and not failure.errors):
            return []
        if kind not in self._limiting:
            with suppress(LimitError), self.budget(failure.grade, effort.TABLE):
                table = self.table(kind, failure.grade)
                found = self.conditions.limiting(table, ERRORS[kind], self.interpretations[kind])
                self._limiting[kind] = found
        return self._limiting.get(kind, failure.violated)

    def knows_all_limiting(self, kind: Kind) -> bool:
        """Tell whether `limiting` has found all the words, and not only those of a witness."""
        return ("strong" if self.method.deterministic else kind) in self._limiting

    def limiting_words(self, kind: Kind) -> tuple[tuple[str, ...], ...]:
        """Spell the limiting words. If the range is not written out, they come from another."""
        failure, words = self.failure(kind), self.limiting(kind) if self.is_written_out else ()
        if not words and failure and failure.elsewhere:
            return failure.elsewhere.words()
        return tuple(map(self.alphabet.spell, words))

"""What a verdict rests on. Tables and explanations are drawn from it."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from wordcheck import effort
from wordcheck.algebra.words.alphabet import Word
from wordcheck.analysis.scope import NewLetter, Scope, new_letters, scope_of
from wordcheck.engine.merits.effective import Effective
from wordcheck.engine.orders.deciders import across_ranges, local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.orders.rows import Row, row_of
from wordcheck.engine.orders.word_series import ERRORS
from wordcheck.errors import InputError, Undecided
from wordcheck.model.method import Method

Spelled = tuple[str, ...]  # a word, as the names of its letters
_SMALL = (1, 2, 3)  # the ranges in which an open one is examined, where there is no general proof


class Grounds:
    """The local errors behind a verdict.

    `decided` proves the orders, perhaps for all ranges of the indices. `shown` has fixed ranges,
    and fills the tables.
    """

    def __init__(self, method: Method) -> None:
        self.method, self.decided = method, across_ranges(method)
        self.shown = self.decided  # until the orders are known
        self.processor: Effective | None = None

    def __deepcopy__(self, memo: object) -> "Grounds":
        """Copies of a result share the series, which are large and are only a cache."""
        return self

    @property
    def scope(self) -> Scope:
        return scope_of(self.shown.lettered)

    @property
    def is_stand_in(self) -> bool:
        """Whether the range is too large to write out, so that the tables say nothing about it."""
        return bool(self.method.ranges and self.method.ranges.too_large)

    @cached_property
    def in_small_ranges(self) -> dict[int, LocalError]:
        """Map each small size to the local error there. It is empty unless a range is open."""
        ranges, found = self.method.ranges, {}
        for n in _SMALL if ranges and ranges.are_open else ():
            assert ranges
            with suppress(InputError), effort.limited(effort.OPEN_RANGE):
                method = ranges.method(dict.fromkeys(ranges.sizes, n))
                found[n] = local_error_of(method).find_orders()
        return found

    @property
    def in_each_range(self) -> list[LocalError]:
        """List the local errors on which to ask the questions that have no proof for all ranges."""
        return [*self.in_small_ranges.values()] or [self.shown]

    def agreed(self, ask: Callable[[LocalError], Iterable[str]]) -> list[str]:
        """Return the sentences that `ask` gives, cheaply, in both of the last two ranges.

        A range of 1 is left out where possible, since it is often special.
        """
        found: list[list[str]] = []
        for local_error in () if self.is_stand_in else self.in_each_range[-2:]:
            found.append([])
            with effort.optional(effort.HINT):
                found[-1].extend(ask(local_error))
        first, *others = found or [[]]
        return [text for text in first if all(text in other for other in others)]

    def _fails_alike(self, kind: Kind) -> bool:
        """Tell whether the tables fail at the weight that decided the order."""
        failure, shown = self.decided.failure(kind), self.shown.failure(kind)
        return bool(failure and shown and failure.grade == shown.grade)

    def words(self, kind: Kind) -> tuple[tuple[str, ...], ...]:
        """Return the words that limit an order, from the tables if these fail at that weight."""
        return (self.shown if self._fails_alike(kind) else self.decided).limiting_words(kind)

    def has_all_words(self, kind: Kind) -> bool:
        """Tell whether `words` gave all those of the tables, so that they can be counted."""
        return self._fails_alike(kind) and self.shown.knows_all_limiting(kind)

    def few_words(self, kind: Kind) -> tuple[tuple[str, ...], ...]:
        """Return the limiting words if they are cheap to find, and else those of the witness."""
        with effort.limited(effort.FEW_WORDS):
            return self.words(kind)

    def costliest(self, kind: Kind, words: Sequence[Spelled]) -> Sequence[Spelled]:
        """Of the failing words of a strong order, keep those with a mean if there are any.

        These cost a whole power of h, and the others only half of one.
        """
        failure = self.shown.failure(kind)
        if kind == "strong" and failure and not self.method.deterministic:
            mean = self.shown.mean(failure.grade)
            with_mean = {*map(self.shown.alphabet.spell, mean.violated if not mean.holds else ())}
            return [word for word in words if word in with_mean] or words
        return words

    @property
    def solver_letters(self) -> dict[str, NewLetter]:
        """The letters that stand for the errors of solvers, by name."""
        letters = new_letters(self.shown.lettered.system, [tuple(self.shown.alphabet.absent)])
        return {letter.name: letter for letter in letters}

    def failing_row(self, kind: Kind, word: Word) -> Row | None:
        """Return the condition of a word of the tables, if it fails and is cheap to find."""
        with suppress(Undecided), effort.optional(effort.CAUSE):
            kind = "weak" if self.method.deterministic else kind
            if ERRORS[kind](self.shown.expansion, word):
                return row_of(self.shown.expansion, kind, word, "violated")
        return None

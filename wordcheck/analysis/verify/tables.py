"""The tables that go with a verdict. They show it, and have no part in deciding it."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from wordcheck import effort, limits
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.analysis.scope import NewLetter, new_letters
from wordcheck.engine.merits.leading_brackets import LeadingBrackets, leading_brackets
from wordcheck.engine.orders.conditions import ErrorTerm
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS, Kind
from wordcheck.engine.orders.rows import Row, rows_of
from wordcheck.errors import Undecided
from wordcheck.limits import LimitError

_EXAMPLES = 400  # words of one length that are looked at for examples of pruning


class Listing(NamedTuple):
    """Which conditions are to be listed."""

    depth: Grade | None = None  # by default, to the first weight that fails
    kinds: Sequence[Kind] = KINDS
    all_words: bool = False
    lyndon_only: bool = False


@dataclass(frozen=True)
class Commutators:
    """The weights that hold and the leading error of a method without randomness."""

    held: Sequence[tuple[ErrorTerm, int]]  # each with the number of its words
    failing: tuple[ErrorTerm, int] | None  # likewise the first weight that does not hold
    leading: LeadingBrackets
    letters: tuple[NewLetter, ...]


class Tables:
    """The rows of the tables. Each weight is made when it is first read, and then kept."""

    def __init__(self, error: LocalError, listing: Listing) -> None:
        self.listing, self._error = listing, error
        self.kinds = [kind for kind in listing.kinds if kind in error.kinds]
        self.is_closed = False  # if so, no more is made
        self.cut_short = ""  # why they end before the orders do
        self._rows: dict[tuple[Kind, Grade], list[Row]] = {}
        if listing.depth and not limits.is_timed():
            error.check_depth(listing.depth, self.kinds, listing.all_words)

    def __deepcopy__(self, memo: object) -> "Tables":
        return self

    def rows(self, kinds: Sequence[Kind]) -> list[Row]:
        """Return the rows of these kinds, kind by kind, making any weights not yet made."""
        error, (depth, _, all_words, lyndon_only) = self._error, self.listing
        ends = {kind: depth or error.table_depth(kind) for kind in kinds}
        last = 0 if self.is_closed else max(ends.values(), default=0)
        if last and all_words and not limits.is_timed():
            error.check_depth(last, kinds, all_words)
        for grade, kind in product(range(1, last + 1), kinds):
            if grade > ends[kind] or grade % error.stride(kind) or (kind, grade) in self._rows:
                continue
            try:
                with nullcontext() if depth else error.budget(grade, effort.TABLE):
                    self._rows[kind, grade] = [*rows_of(error, kind, grade, all_words, lyndon_only)]
            except LimitError as limit:
                if depth or all_words:
                    raise
                self.cut_short = (
                    f"The tables end before weight {weight_of(grade)}, since {limit.reason}."
                )
                break
            except Undecided as doubt:
                self.cut_short = f"The tables end before weight {weight_of(grade)}, since {doubt}."
                break
        return [
            row
            for kind in kinds
            for (k, _), rows in self._rows.items()
            if k == kind
            for row in rows
        ]

    def words_in(self, kind: Kind) -> int:
        """Count the words in the weights of a table, whether they are listed or not."""
        return sum(self._error.alphabet.count(grade) for k, grade in self._rows if k == kind)

    def depth(self, kind: Kind) -> Grade:
        """Return the last grade of a table that has been made."""
        return max(grade for k, grade in self._rows if k == kind)

    def shortest_pruned(self, depth: Grade) -> list[tuple[str, ...]]:
        """List the shortest words up to this grade that are pruned, if they are cheap to find."""
        alphabet, basis = self._error.alphabet, self._error.basis
        letters = [k for k in range(len(alphabet)) if k not in alphabet.absent]
        pruned: list[tuple[str, ...]] = []
        with suppress(Undecided), effort.optional(effort.FEW_WORDS):
            for length in () if self.is_closed else (1, 2, 3):
                found = [
                    alphabet.spell(word)
                    for word in islice(product(letters, repeat=length), _EXAMPLES)
                    if alphabet.grade(word) <= depth and basis.vanishing_suffix(word) == word
                ]
                pruned += found
                if pruned and length > 1:
                    break
        return pruned

    def commutators(self) -> Commutators:
        error = self._error
        held = [(t, error.alphabet.count(t.grade)) for t in error.terms["strong"] if t.holds]
        found = None if self.is_closed else leading_brackets(error)
        leading = found or LeadingBrackets({}, True, True)
        failure = error.failure("strong")
        failing = (failure, error.alphabet.count(failure.grade)) if failure else None
        letters = new_letters(error.lettered.system, leading.coefficients)
        return Commutators(held, failing, leading, letters)

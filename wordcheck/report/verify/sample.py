"""Which conditions of a long table get a row, and which are only counted."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from wordcheck.analysis.verify.verdict import Condition
from wordcheck.report.folding import Entries, Folder

_WORDS = 3  # in one row of a sample
_CANDIDATES = 40  # words that are looked at for each row
# The most conditions of a strong table that are shown whole: of all weights, and up to the failure.
_SHORT_TABLE, _SHORT_START = 64, 32


class Detail(NamedTuple):
    """How much of the tables is shown."""

    failing_rows: int  # of a weight that fails
    holding_rows: int  # of a weight that holds; those up to weight 1 get one row in any case
    whole: Literal["table", "start", "nothing"]  # what is shown whole of a short strong table


# A sheet has the first of these with which it fits on a screen.
DETAILS = (
    Detail(failing_rows=8, holding_rows=4, whole="table"),
    Detail(failing_rows=4, holding_rows=2, whole="table"),
    Detail(failing_rows=3, holding_rows=1, whole="table"),
    Detail(failing_rows=2, holding_rows=1, whole="table"),
    Detail(failing_rows=4, holding_rows=2, whole="start"),
    Detail(failing_rows=2, holding_rows=1, whole="start"),
    Detail(failing_rows=1, holding_rows=1, whole="nothing"),
    Detail(failing_rows=1, holding_rows=0, whole="nothing"),
)


@dataclass(frozen=True)
class Sampler:
    """This chooses the conditions that one table shows."""

    table: Sequence[Condition]
    failing_weight: Fraction  # the first that is not proved to hold
    limiting: Container[tuple[str, ...]]  # the words that limit the order
    looks_further: bool  # whether the weights past that one were asked for
    detail: Detail
    folder: Folder
    entries: Callable[[Condition], Entries]  # the cells beside a word

    def of_weight(self, conditions: Sequence[Condition]) -> Sequence[Condition]:
        """Choose among the conditions of one weight, and keep their order."""
        weight = conditions[0].weight
        if self._is_whole(weight):
            return conditions
        sample = []
        if weight < self.failing_weight:
            sample = self._of_holding_weight(conditions)
        elif weight == self.failing_weight or self.looks_further:
            violated = [c for c in conditions if c.status == "violated"]
            limiting = [c for c in violated if c.word in self.limiting]
            sample = self._sample(limiting or violated, self.detail.failing_rows)
        words = {condition.word for condition in sample}
        return [c for c in conditions if c.word in words]

    def _is_whole(self, weight: Fraction) -> bool:
        if self.table[0].kind != "strong" or self.detail.whole == "nothing":
            return False
        if self.detail.whole == "table" and len(self.table) <= _SHORT_TABLE:
            return True
        # A table that is too long to be whole may still have a whole start.
        start = [c for c in self.table if c.weight <= self.failing_weight]
        return weight <= self.failing_weight and len(start) <= _SHORT_START

    def _of_holding_weight(self, conditions: Sequence[Condition]) -> list[Condition]:
        rows = self.detail.holding_rows
        if not rows and conditions[0].weight > 1:
            return []
        satisfied = [c for c in conditions if c.status == "satisfied"]
        others = [c for c in conditions if c.status != "satisfied"]
        # Errors that cancel, or are within rounding, get half of the rows.
        share = max(1, rows // 2 if others else rows)
        return self._sample(satisfied, share) + self._sample(others, share)

    def _sample(self, conditions: Sequence[Condition], rows: int) -> list[Condition]:
        """Choose the largest errors.

        If one extra row would hold all the conditions, all are chosen: their total would take it.
        """
        generous = self._largest(conditions, rows + 1, 2 * _WORDS)
        if len(generous) == len(conditions):
            return generous
        return self._largest(conditions, rows, _WORDS)

    def _largest(self, conditions: Sequence[Condition], rows: int, words: int) -> list[Condition]:
        """Fill these rows with the largest errors. Words that fold into one stay together."""
        # The sizes are rounded, so that equal errors keep their order.
        ranked = sorted(conditions, key=lambda c: -float(f"{c._size:.6g}"))
        kept: dict[Entries, set[tuple[str, ...]]] = {}
        sample = []
        for condition in ranked[: _CANDIDATES * rows]:
            pattern, entries = self.folder.folded(condition.word, self.entries(condition))
            if entries in kept or len(kept) < rows:
                patterns = kept.setdefault(entries, set())
                if pattern in patterns or len(patterns) < words:
                    patterns.add(pattern)
                    sample.append(condition)
        return sample

"""The status of a row: whether it holds, whether it limits an order, and whether it is red."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from wordcheck.analysis.verify.verdict import Condition, Verification
from wordcheck.engine.orders.conditions import Status
from wordcheck.engine.orders.order import KINDS, Kind
from wordcheck.report.formats.sheet import TIE, Cell, Tone

TONES: Mapping[Status, Tone] = {
    "satisfied": "good",
    "rounded": "unsure",
    "cancels": "unsure",
    "violated": "tolerated",
    "vanishes": "quiet",
}
_HALF = Fraction(1, 2)


def status_cell(status: Status) -> Cell:
    return Cell(status, "mark", TONES[status])


class Marks:
    """This marks the rows of one table. Only those that make the command fail are red."""

    def __init__(self, result: Verification, kind: Kind, is_rejected: bool) -> None:
        # Without randomness, one table serves both kinds of claim.
        kinds = KINDS if result.grounds.method.deterministic else (kind,)
        missed = (c.order for c in result.claims if c.kind in kinds and c.outcome == "missed")
        self._missed = max(missed, default=None)
        if self._missed is None and is_rejected and result.is_inconsistent:
            self._missed = _HALF  # --strict asks for more than order 0
        self._result, self._kind = result, kind
        self._order = result.long_run.get(kind, result.orders[kind])
        self._subject = "the long run" if kind in result.long_run else "the order"

    @cached_property
    def limiting(self) -> frozenset[tuple[str, ...]]:
        """The words that limit the order. They need the table of all words, which may be huge."""
        return frozenset(self._result.limiting_words(self._kind))

    def _is_needed(self, weight: Fraction, has_mean: bool = True) -> bool:
        """Tell whether a missed claim needs a condition. A mean of zero saves half an order."""
        return self._missed is not None and weight <= self._missed + (_HALF if has_mean else 0)

    def limit(self, weight: Fraction, has_mean: bool = True) -> Cell:
        """Return the status of a row of the first weight that fails."""
        if not self._order.sharp:
            return Cell("undecided", "mark", "unsure")
        tone: Tone = "bad" if self._is_needed(weight, has_mean) else "limiting"
        return Cell(f"limits {self._subject} to{TIE}{self._order.order}", "mark", tone)

    def of(self, condition: Condition) -> Cell:
        if condition.status != "violated":
            return status_cell(condition.status)
        weight, has_mean = condition.weight, condition.mean_error != "0"
        if condition.word in self.limiting:
            return self.limit(weight, has_mean)
        # At the weight that fails first, the other words cancel or cost less.
        if weight > self._order.local and self._is_needed(weight, has_mean):
            return Cell("violated", "mark", "bad")
        return status_cell("violated")

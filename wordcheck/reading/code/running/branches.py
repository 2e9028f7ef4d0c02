"""Conditions. Where one cannot be decided, all that its two arms disagree on is unknown."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from wordcheck.reading.code.running.machine import Doubt, Jump, Machine
from wordcheck.reading.code.running.operands import truth
from wordcheck.reading.code.running.store import Changes
from wordcheck.reading.code.running.values import Unknown, Value

Arm = Callable[[], Value]


class _Outcome(NamedTuple):
    """What one arm does, if it is taken."""

    value: Value
    jump: Jump | None
    changes: Changes
    doubts: Sequence[Doubt]

    @property
    def stops(self) -> bool:
        return self.jump is not None and self.jump.kind == "stop" and not self.doubts


def branch(m: Machine, condition: Value, then: Arm, otherwise: Arm) -> Value:
    decided = truth(m, condition)
    if isinstance(decided, Unknown):
        return _either(m, decided, then, otherwise)
    return then() if decided else otherwise()


def _tried(m: Machine, arm: Arm) -> _Outcome:
    mark, known = m.store.mark(), len(m.doubts)
    try:
        value, jump = arm(), None
    except Jump as taken:
        value, jump = taken.value, taken
    doubts = m.doubts[known:]
    del m.doubts[known:]
    return _Outcome(value, jump, m.store.undo(mark), doubts)


def _either(m: Machine, unknown: Unknown, then: Arm, otherwise: Arm) -> Value:
    mark = m.store.mark()
    # A run that stops with an error gives no result, and so needs no verdict.
    outcomes = [x for x in (_tried(m, then), _tried(m, otherwise)) if not x.stops]
    if not outcomes:
        raise Jump("stop")
    if len(outcomes) == 1 and not outcomes[0].doubts:
        m.store.redo(outcomes[0].changes)
    else:
        for memory, value in (item for x in outcomes for item in x.changes.items()):
            m.store.blur(memory, value, unknown)
    m.doubts += [doubt._replace(mark=mark) for x in outcomes for doubt in x.doubts]
    jumps = [x.jump for x in outcomes if x.jump]
    if len(outcomes) > 1:
        m.doubts += [Doubt(jump, m.store.mark(), unknown) for jump in jumps]
    if len(jumps) == len(outcomes) and jumps[0].kind == jumps[-1].kind:
        raise jumps[0]
    first, last = outcomes[0].value, outcomes[-1].value
    return first if first is last else unknown.reaching(first, last)


def settle(m: Machine, known: int, kinds: Collection[str]) -> list[Doubt]:
    """Where jumps of these kinds land, make unknown what those in doubt may have skipped.

    Only the doubts after the first `known` belong to this function or loop.
    """
    landed = [x for x in m.doubts[known:] if x.jump.kind in kinds]
    m.doubts[known:] = [x for x in m.doubts[known:] if x.jump.kind not in kinds]
    if landed:
        first = min(landed, key=lambda x: x.mark)
        m.store.blur_since(first.mark, first.unknown)
    return landed


def goes_on(m: Machine, one_pass: Callable[[], object]) -> bool:
    """Run one pass of a loop, and tell whether the loop goes on."""
    known = len(m.doubts)
    m.budget.spend(1)
    try:
        one_pass()
    except Jump as jump:
        if jump.kind == "break":
            return False
        if jump.kind != "continue":
            raise
    finally:
        settle(m, known, ["continue"])
    return True

"""Tuples of subscripts.

A *lane* is one entry along a short axis, such as the y of a position or one stage of a table.
Lanes are followed one by one, and the components along a long axis all at once.
"""

from collections.abc import Sequence

from wordcheck.reading.code.running.counts import Index
from wordcheck.reading.code.running.values import EACH, Axis, Position, View


def trimmed(position: Sequence[Axis]) -> Position:
    axes = list(position)
    while axes and axes[-1] is EACH:
        axes.pop()
    return tuple(axes)


def padded(position: Position, rank: int) -> Position:
    return (*position, *[EACH] * (rank - len(position)))


def counters(position: Position | None) -> list[Index]:
    return [axis for axis in position or () if isinstance(axis, Index)]


def with_axis(position: Position, k: int, axis: Axis) -> Position:
    return (*position[:k], axis, *position[k + 1 :])


def lane_of(position: Position) -> Position:
    """Keep the subscripts that are numbers, and let the others stand for all entries."""
    return tuple(axis if isinstance(axis, int) else EACH for axis in position)


def widened(view: View) -> Position:
    """Let each slice of a view stand for all of its axis."""
    return tuple(EACH if isinstance(axis, range) else axis for axis in view)


def narrowed(view: View, subscripts: Sequence[Axis | range]) -> View:
    """Put subscripts on the open axes of a view, and any further ones after it."""
    waiting, result = list(reversed(subscripts)), list[Axis | range]()
    for axis in view:
        if not waiting or isinstance(axis, int | Index):
            result.append(axis)
        elif isinstance(axis, range):
            result.append(_within(axis, waiting.pop()))
        else:
            result.append(waiting.pop())
    return (*result, *reversed(waiting))


def _within(lanes: range, subscript: Axis | range) -> Axis | range:
    if isinstance(subscript, int):
        return lanes[subscript]
    if isinstance(subscript, range):
        start, stop = (lanes.start + lanes.step * k for k in (subscript.start, subscript.stop))
        return range(start, stop, lanes.step * subscript.step)
    return lanes if subscript is EACH else subscript


def covers(key: Position, position: Position) -> bool:
    """Tell whether the entry for a key holds at all of a position."""
    return all(
        not isinstance(axis, int) or (k < len(position) and position[k] == axis)
        for k, axis in enumerate(key)
    )


def overlaps(key: Position, position: Position) -> bool:
    pairs = zip(key, position, strict=False)
    return all(a == b or not (isinstance(a, int) and isinstance(b, int)) for a, b in pairs)

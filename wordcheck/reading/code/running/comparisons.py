"""Comparisons. They are decided for known numbers, and are else unknown."""

import operator
from collections.abc import Callable, Mapping

from wordcheck.reading.code.running import counts
from wordcheck.reading.code.running.counts import Count
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import BRANCH, as_integer, order_of
from wordcheck.reading.code.running.values import (
    Array,
    Closure,
    Number,
    Pointer,
    Slice,
    Table,
    Unknown,
    Value,
)

_ORDERS: Mapping[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPPOSITES = {"is not": "is", "not in": "in"}
SIGNS = (*_ORDERS, *_OPPOSITES, "is", "in")
_SOMETHING = (int, str, Number, Array, Table, Closure, Count, Pointer)  # sure not to be None


def compared(m: Machine, sign: str, a: Value, b: Value) -> bool | Unknown:
    if sign in _OPPOSITES:
        result = compared(m, _OPPOSITES[sign], a, b)
        return result if isinstance(result, Unknown) else not result
    if sign == "in":
        return _is_among(m, a, b)
    is_equal = _is_equal(a, b) if sign in ("is", "==", "!=") else None
    if is_equal is not None:
        return is_equal == (sign != "!=")
    order = _order(m, a, b) if sign in _ORDERS else None
    return m.unknown(BRANCH) if order is None else _ORDERS[sign](order, 0)


def _is_equal(a: Value, b: Value) -> bool | None:
    """Compare values that are no numbers."""
    if a is None or b is None:
        other = b if a is None else a
        return other is None if other is None or isinstance(other, _SOMETHING) else None
    if type(a) is type(b) and isinstance(a, str | bool):
        return a == b
    return None


def _order(m: Machine, a: Value, b: Value) -> int | None:
    """Give a number with the sign of a - b, if that is sure."""
    x, y = as_integer(m, a), as_integer(m, b)
    if x is None or y is None:
        return order_of(a, b)
    for sign, gap in ((1, counts.minus(x, y)), (-1, counts.minus(y, x))):
        if isinstance(gap, int):
            return gap
        lengths = m.layout.size_names()
        if gap.is_product and all(x.is_measured or x.name in lengths for x in gap.sizes):
            return sign  # no array is empty
    return None


def _is_among(m: Machine, item: Value, items: Value) -> bool | Unknown:
    match items, item:
        case Slice(int(start), int(stop), step), int():
            return item in range(start, stop, step)
        case str(), str():
            return item in items
        case Table(), _ if items.has_items:
            results = [compared(m, "==", item, x) for x in items.items]
            return True in results or next((x for x in results if x is not False), False)
    return m.unknown(BRANCH)

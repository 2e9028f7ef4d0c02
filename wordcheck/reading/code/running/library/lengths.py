"""The library functions that measure arrays and lists, and that run over them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from wordcheck.reading.code.running import arrays, counts, outside, subscripts
from wordcheck.reading.code.running.comparisons import compared
from wordcheck.reading.code.running.counts import Count, Size
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.library.generators import DATA_TYPE
from wordcheck.reading.code.running.library.mathematics import Function, with_spellings
from wordcheck.reading.code.running.machine import IsAnArray, Machine
from wordcheck.reading.code.running.operands import as_element, as_integer
from wordcheck.reading.code.running.sequences import items_of, sliced, unpacked, value_at
from wordcheck.reading.code.running.values import (
    Array,
    Items,
    Number,
    Shape,
    Slice,
    Unknown,
    Value,
)

_IN_REVERSE = "the components cannot be paired or counted in reverse: loop over a range"


def _note_array(m: Machine, value: Value) -> None:
    """Nobody measures a number, so the variables of a system without indices are arrays here."""
    is_state = isinstance(value, Number) and value.term.varies and not m.meanings.main_index
    if is_state and m.language.binds and m.plain_numbers():
        raise IsAnArray(*m.plain_numbers())


def _length(m: Machine, value: Value) -> Value:
    _note_array(m, value)
    if isinstance(value, Number) and not m.meanings.main_index:
        return Count.of(Size("the copies", is_measured=True))
    if isinstance(value, Array):
        return arrays.length(m, value)
    items = items_of(m, value)
    return items.apart() if isinstance(items, Unknown) else items.count


def size(m: Machine, value: Value, dim: Value = None) -> Value:
    """Give the number of entries of an array, or its length along one axis."""
    if not isinstance(value, Array) or m.speaks("c"):
        return _length(m, value)
    if dim is None:
        lengths = [arrays.length(m, value, k) for k in range(arrays.rank(m, value))]
        return counts.product(lengths)
    if not isinstance(dim, int):
        return m.unknown("this axis is not known")
    axis = dim - m.language.first_index
    return outside.fetch(m, subscripts.at_items(m, Shape(value), [axis]))


def shape(m: Machine, value: Value) -> Value:
    if isinstance(value, Array):
        return Shape(value)
    _note_array(m, value)
    return m.store.table([] if isinstance(value, Number) else [_length(m, value)])


def _size_or_shape(m: Machine, value: Value, dim: Value = None) -> Value:
    return shape(m, value) if m.speaks("julia") and dim is None else size(m, value, dim)


def _entries_or_norm(m: Machine, value: Value) -> Value:
    return (
        m.unknown("this may be a norm or a size: write either") if m.speaks("c") else size(m, value)
    )


def _bound(is_upper: bool, m: Machine, value: Value, dim: Value = 1) -> Value:
    count = as_integer(m, size(m, value, dim))
    if count is None or not isinstance(dim, int):
        return m.unknown("this bound is not known")
    starts = value.starts if isinstance(value, Array) else ()
    start = starts[dim - 1] if 0 < dim <= len(starts) else 1
    return counts.plus(start, counts.minus(count, 1)) if is_upper else start


def _axes(m: Machine, value: Value, dim: Value = None) -> Value:
    return sliced(m, [1, size(m, value, dim), None])


def _range(m: Machine, first: Value, stop: Value = None, step: Value = None) -> Value:
    if not m.speaks("python"):
        return m.unknown("this range cannot be followed: write it as start:stop")
    values = sliced(m, [0, first, None] if stop is None else [first, stop, step])
    return values if isinstance(values, Unknown) else replace(values, is_list=True)


def _is_backwards(items: Items) -> bool:
    return items.is_reversed and not is_short(items.count)


def _enumerate(m: Machine, value: Value, start: Value = None) -> Value:
    items, first = items_of(m, value), m.language.first_index if start is None else start
    if isinstance(items, Unknown):
        return items
    if _is_backwards(items) or not isinstance(first, int):
        return m.unknown(_IN_REVERSE, value)

    def pair(k: counts.Integer) -> Value:
        return m.store.table([counts.plus(k, first), value_at(m, items, k)])

    return Items(items.count, pair, is_reversed=items.is_reversed)


def _zip(m: Machine, first: Value, *others: Value, strict: Value = None) -> Value:
    sequences = []
    for value in (first, *others):
        items = items_of(m, value)
        if isinstance(items, Unknown) or _is_backwards(items):
            failure = items if isinstance(items, Unknown) else m.unknown(_IN_REVERSE)
            return failure.reaching(first, *others)
        sequences.append(items)
    lengths = [x.count for x in sequences]
    numbers = [x for x in lengths if isinstance(x, int)]
    partial_lengths = [x for x in lengths if isinstance(x, Count) and not x.is_product]
    count = next(iter(partial_lengths), min(numbers, default=lengths[0]))
    return Items(count, lambda k: m.store.table(value_at(m, x, k) for x in sequences))


def _is_present(m: Machine, value: Value) -> Value:
    """An optional argument of Fortran that is left out has the value None."""
    return compared(m, "is not", value, None)


def _reversed(m: Machine, value: Value) -> Value:
    match value:
        case Slice(start, stop, 1 | -1 as step) if start is not None and stop is not None:
            return replace(
                value, start=counts.minus(stop, step), stop=counts.minus(start, step), step=-step
            )
    items = items_of(m, value)
    if isinstance(items, Unknown) or not isinstance(items.count, int):
        return m.unknown("the components cannot be taken in reverse", value)
    table = m.store.table(unpacked(m, items)[::-1], is_list=True)
    if m.speaks("julia"):
        return as_element(m, table) if isinstance(value, Array) else table
    return items_of(m, table)


LENGTHS: Mapping[str, Function] = with_spellings(
    {
        "len rows": _length,
        "length numel": _entries_or_norm,
        "size": _size_or_shape,
        "shape": shape,
        "lbound firstindex": partial(_bound, False),
        "ubound lastindex": partial(_bound, True),
        "axes": _axes,
        "eachindex": lambda m, first, *others: _axes(m, first),
        "range xrange prange arange trange": _range,
        "enumerate": _enumerate,
        "zip": _zip,
        "reversed reverse": _reversed,
        "eltype": lambda m, value: DATA_TYPE,
        "present": _is_present,
    }
)

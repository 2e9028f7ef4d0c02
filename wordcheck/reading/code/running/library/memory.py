"""The library functions that write into arrays and lists, or that take ranges of pointers."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from wordcheck.reading.code.running import arrays, counts, outside, subscripts
from wordcheck.reading.code.running.assignment import assign, converted, write
from wordcheck.reading.code.running.copies import copied
from wordcheck.reading.code.running.counts import Count, Integer, Size
from wordcheck.reading.code.running.library.creation import filled
from wordcheck.reading.code.running.library.mathematics import Function, operation, with_spellings
from wordcheck.reading.code.running.library.reductions import total
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_element, as_integer
from wordcheck.reading.code.running.sequences import append
from wordcheck.reading.code.running.values import (
    EACH,
    NO_TYPE,
    UNSET,
    Array,
    Object,
    Pointer,
    Slice,
    Table,
    Unknown,
    Value,
)

_BYTES = Size("sizeof")  # of one entry
_RESIZED = "this changes the length of an array: make it whole at once"
_NO_RANGE = "this range of entries cannot be followed: use a loop"


def copy_to(m: Machine, target: Value, source: Value) -> Value:
    """Write into all of an array, and give that array."""
    if isinstance(target, Table) and not target.has_items:
        target = target.cell.value
    if isinstance(target, Array):
        write(m, target, source)
    elif isinstance(target, Object):
        assign(m, Object(target.record, (*target.view, EACH)), source)
    else:
        unknown = target if isinstance(target, Unknown) else m.unknown(_NO_RANGE)
        m.store.spoil(target, unknown)
    return target


def _updated(sign: str, m: Machine, target: Value, change: Value, alpha: Value = 1) -> Value:
    scaled = change if alpha == 1 else operation("*", m, alpha, change)
    return copy_to(m, target, operation(sign, m, target, scaled))


def _append(m: Machine, owner: Value, item: Value) -> Value:
    if isinstance(owner, Table):
        append(m, owner, copied(m, converted(m, item, NO_TYPE)) if m.speaks("c") else item)
    elif isinstance(owner, Object):  # a list of the caller's own is only a record of the run
        if owner.record.path and not owner.record.appended:
            m.layout.learn()
        owner.record.appended.append(item)
    else:
        m.store.spoil(owner, m.unknown(_RESIZED))
    return None


def _resize(m: Machine, owner: Value, size: Value, fill: Value = 0) -> Value:
    """An empty vector is filled. Any other is taken to have that size already."""
    if isinstance(owner, Table) and owner.has_items and not owner.cells:
        m.store.put(owner.cell, filled(fill, m, size))
    elif isinstance(owner, Table) or (isinstance(owner, Array) and arrays.short_length(m, owner)):
        m.store.spoil(owner, m.unknown(_RESIZED))
    return None


# Pointers and iterators


def _pointer(m: Machine, value: Value) -> Pointer | None:
    if isinstance(value, Object) and value.record.path and value.is_bare:
        value = Array(outside.as_storage(m, value.record), value.view)
    elif isinstance(value, Table) and not value.has_items:
        value = value.cell.value
    if isinstance(value, Array):
        return Pointer(value)
    return value if isinstance(value, Pointer) and isinstance(value.target, Array) else None


def _distance(m: Machine, first: Value, last: Value) -> Integer | None:
    match _pointer(m, first), _pointer(m, last):
        case Pointer(Array() as a, start), Pointer(Array() as b, end):
            return counts.minus(end, start) if (a.storage, a.view) == (b.storage, b.view) else None
    return None


def between(m: Machine, first: Value, last: Value) -> Value:
    """Give the part of an array between two pointers or iterators."""
    return _entries(m, first, _distance(m, first, last))


def _entries(m: Machine, first: Value, count: Integer | None) -> Value:
    """Give so many entries or rows from a pointer on."""
    pointer = _pointer(m, first)
    if pointer is None or count is None or not isinstance(pointer.target, Array):
        return m.unknown(_NO_RANGE, first)
    if pointer.offset == 0 and count == arrays.length(m, pointer.target):
        return pointer.target
    part = Slice(pointer.offset, counts.plus(pointer.offset, count))
    return outside.fetch(m, subscripts.at_items(m, pointer.target, [part]))


def _numbers(m: Machine, first: Value, size: Value) -> Value:
    """Give the numbers that fill so many bytes from a pointer on, through all axes."""
    count = counts.without_factor(size, _BYTES) if isinstance(size, Count) else None
    match _pointer(m, first):
        case Pointer(Array() as array, offset) if arrays.rank(m, array) > 1:
            is_all = offset == 0 and count is not None and count == _number_of_entries(m, array)
            return array if is_all else m.unknown(_NO_RANGE, array)
    return _entries(m, first, count)


def _number_of_entries(m: Machine, array: Array) -> Integer | None:
    lengths, rank = [], arrays.rank(m, array)
    for axis, extent in enumerate(arrays.extents(m, array)):
        if extent is None and array.storage.role == "state":
            extent = m.layout.bound(array.storage.index, rank, axis)
        if extent is None:
            return None
        lengths.append(extent)
    return counts.product(lengths)


def size_of(m: Machine, value: Value, is_pointer: bool) -> Value:
    """Give the bytes of a type or of a value, in units of the bytes of one number."""
    if not isinstance(value, Array | Pointer | Table):
        return Count.of(_BYTES)
    is_whole = isinstance(value, Array) and value.storage.form == "raw" and not is_pointer
    count = _number_of_entries(m, value) if is_whole and isinstance(value, Array) else None
    if count is None:
        return m.unknown("this is the size of a pointer or of a container, and not of its entries")
    return counts.times(count, Count.of(_BYTES))


def _allocate(fill: Value, m: Machine, size: Value, factor: Value = 1) -> Value:
    x, y = as_integer(m, size), as_integer(m, factor)
    product = None if x is None or y is None else counts.times(x, y)
    count = counts.without_factor(product, _BYTES) if isinstance(product, Count) else None
    if count is None:
        return m.unknown("the size of this block is not that of its entries: use n*sizeof(double)")
    return filled(fill, m, count)


def _memory_set(m: Machine, target: Value, byte: Value, size: Value) -> Value:
    value = 0 if byte == 0 else m.unknown("these bytes are no number")
    return copy_to(m, _numbers(m, target, size), value)


def _begin(m: Machine, value: Value) -> Value:
    if isinstance(value, Object) and not value.is_bare:
        return replace(value, is_address=True)
    return _pointer(m, value) or m.unknown("this iterator cannot be followed: use a range", value)


def _end(m: Machine, value: Value) -> Value:
    match _begin(m, value):
        case Pointer(Array() as array):
            return Pointer(array, arrays.length(m, array))
    return m.unknown("this iterator cannot be followed: use a range", value)


def _copy_range(m: Machine, first: Value, last: Value, target: Value) -> Value:
    count = _distance(m, first, last)
    return copy_to(m, _entries(m, target, count), _entries(m, first, count))


def _fill(m: Machine, target: Value, second: Value, third: Value = None) -> Value:
    if third is None:
        return copy_to(m, target, second)
    return copy_to(m, between(m, target, second), third)


def _added_to(m: Machine, start: Value, terms: Value) -> Value:
    """The sum has the type of its start, so that from 0 it is rounded in each step."""
    if isinstance(start, int):
        return m.unknown("this sum is an integer, since it starts from one: start it from 0.0")
    return operation("+", m, start, total(m, as_element(m, terms)))


def _inner_product(m: Machine, first: Value, last: Value, other: Value, start: Value) -> Value:
    count = _distance(m, first, last)
    return _added_to(
        m, start, operation("*", m, _entries(m, first, count), _entries(m, other, count))
    )


# These only give a value.
POINTERS: Mapping[str, Function] = with_spellings(
    {
        "begin cbegin data": _begin,
        "end cend": _end,
        "malloc alloca": partial(_allocate, UNSET),
        "calloc": partial(_allocate, 0),
        "accumulate": lambda m, first, last, start: _added_to(m, start, between(m, first, last)),
        "inner_product": _inner_product,
    }
)
# These change their first argument, or their last.
WRITERS: Mapping[str, Function] = with_spellings(
    {
        "append push_back push! emplace_back": _append,
        "resize": _resize,
        "fill fill! fill_": _fill,
        "setzero": lambda m, target: copy_to(m, target, 0),
        "copyto copyto! copy! copy_": copy_to,
        "copy": _copy_range,
        "add_": partial(_updated, "+"),
        "sub_": partial(_updated, "-"),
        "mul_ rmul!": partial(_updated, "*"),
        "div_": partial(_updated, "/"),
        "memcpy memmove": lambda m, target, source, size: copy_to(
            m, _numbers(m, target, size), _numbers(m, source, size)
        ),
        "memset": _memory_set,
    }
)

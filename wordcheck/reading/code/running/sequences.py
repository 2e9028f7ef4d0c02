"""Ranges and lists: what a loop runs over, and what an assignment to several names takes apart."""

from collections.abc import Sequence

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, counts, outside, subscripts
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.counts import Count, Counted, Integer, Size
from wordcheck.reading.code.running.decoding import SHORT_LOOP
from wordcheck.reading.code.running.labels import labelled
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_array, as_integer
from wordcheck.reading.code.running.values import (
    Appended,
    Array,
    Cell,
    Cells,
    Items,
    Location,
    Number,
    Object,
    Shape,
    Slice,
    Table,
    Unknown,
    Value,
)

_UNKNOWN_BOUND = "the bounds of this loop or slice are not known: give them under `names`"
_NO_SEQUENCE = "a loop over this cannot be followed: loop over a range"


def sliced(m: Machine, bounds: Sequence[Value], full_count: int = 0) -> Slice | Unknown:
    """Make a range from its start, stop and step, of which any may be None."""
    integers = []
    for bound in bounds:
        integer = as_integer(m, bound)
        if integer is None and bound is not None:
            return bound if isinstance(bound, Unknown) else m.unknown(_UNKNOWN_BOUND)
        integers.append(integer)
    start, stop, step = integers
    if isinstance(step, Count) or step == 0:
        return m.unknown(_UNKNOWN_BOUND)
    step = step or 1
    if m.language.ranges_include_stop and stop is not None:
        stop = counts.plus(stop, 1 if step > 0 else -1)
    return Slice(start, stop, step, full_count)


def counted(m: Machine, values: Slice) -> Items | Unknown:
    """Give the values of a counter."""
    start, stop, step = values.start, values.stop, values.step
    if start is None or stop is None:
        return m.unknown(_UNKNOWN_BOUND)
    span = counts.minus(stop, start)
    if isinstance(span, Count) and abs(step) != 1:
        return m.unknown(SHORT_LOOP)
    count = max(0, -(-span // step)) if isinstance(span, int) else counts.times(step, span)
    # In `do i = 0, N - 1` the bound is less than N, and yet the loop runs N times.
    full_count = values.full_count if isinstance(count, int) and count < values.full_count else 0
    # No pass of a loop over components may depend on another, so they are taken in rising order.
    lowest = start if step > 0 else counts.plus(stop, 1)

    def at(k: Integer) -> Value:
        if isinstance(k, Count):
            return counts.plus(lowest, counts.times(abs(step), k))
        value = counts.plus(start, step * k)
        if isinstance(value, Count):
            return value
        counter = Counted(value)
        counter.full_count = full_count
        return counter

    return Items(
        count, at, counts_from_one=start == step == 1, is_reversed=step < 0, full_count=full_count
    )


def _count_of(m: Machine, value: Value) -> Integer | Unknown:
    match value:
        case str() if m.speaks("python"):
            return len(value)
        case Table():
            return len(value.cells)
        case Array() if not (m.speaks("julia") and arrays.extent(m, value, 1) is not None):
            return arrays.length(m, value)
        case Object(record) if record.first.path:
            return Count.of(Size("the objects", is_measured=True))
    return m.unknown(_NO_SEQUENCE, value)


def items_of(m: Machine, value: Value) -> Items | Unknown:
    """Give the items of anything that a loop can run over."""
    if isinstance(value, Items | Unknown):
        return value
    if isinstance(value, Slice):
        return counted(m, value)
    if isinstance(value, Table) and not value.has_items:
        return items_of(m, value.cell.value)
    count = _count_of(m, value)
    if isinstance(count, Unknown):
        return count
    first = value.starts[0] if isinstance(value, Array) and value.starts else m.language.first_index

    def at(k: Integer) -> Location:
        if isinstance(value, Table) and len(value.cells) != count:
            raise InputError("this loop changes the length of the list that it runs over")
        return subscripts.at_items(m, value, [counts.plus(k, first)])

    return Items(count, at)


def location_at(m: Machine, items: Items, k: Integer) -> Location:
    item = items.at(k)
    return item if isinstance(item, Cell | Array | Object | Unknown) else m.store.temporary(item)


def value_at(m: Machine, items: Items, k: Integer) -> Value:
    return outside.fetch(m, location_at(m, items, k))


def places_in(m: Machine, value: Value, count: int | None) -> list[Location]:
    """Take a value apart into so many places, or with None into as many as it has."""
    if isinstance(value, Shape):
        arrays.note_rank(m, value.array.storage, count or 1)
        lengths = [arrays.length(m, value.array, k) for k in range(count)] if count else [value]
        return [m.store.temporary(x) for x in lengths]
    if isinstance(value, Object):
        return _fields_in_order(m, value, count)
    items = items_of(m, value)
    if isinstance(items, Unknown):
        return [items] * (count or 1)
    length = items.count if isinstance(items.count, int) else count
    if length is None:
        return [m.unknown("the length of this array is not known", value)]
    _check_count(m, length, count)
    m.budget.spend(length)
    return [location_at(m, items, k) for k in range(count or length)]


def _fields_in_order(m: Machine, value: Object, count: int | None) -> list[Location]:
    record = value.record
    if record.kind:
        names = [x.name for x in record.kind.fields]
    elif record.first.path:
        name, state = record.first.path[-1], ", ".join(m.meanings.state)
        mend = f"say so under `names`, as in {{{name}: [{state}]}}"
        return [m.unknown(f"it is not known what {name} holds: {mend}", value)] * (count or 1)
    else:
        names = [cell.name for cell in record.fields.values()]
    _check_count(m, len(names), count)
    return [subscripts.attribute(m, value, name) for name in names[:count]]


def _check_count(m: Machine, length: int, count: int | None) -> None:
    if count is not None and (length < count or (length > count and not m.speaks("julia"))):
        raise InputError(f"this assigns {length} values to {count} names: give one each")


def unpacked(m: Machine, value: Value, count: int | None = None) -> list[Value]:
    return [outside.fetch(m, location) for location in places_in(m, value, count)]


def append(m: Machine, table: Table, item: Value) -> None:
    """Add an item to a list. In a loop over components, an empty list becomes an array of them."""
    state = table.cell.value
    item = labelled(m, item, "item")
    if isinstance(state, Cells):
        m.budget.spend(len(state.cells) // 50)
        m.store.put(table.cell, Cells((*state.cells, m.store.cell(item))))
    elif isinstance(state, Appended):
        is_followed = state.item is None and _is_one_for_each(m, state, item)
        new = Appended(state.index, item, state.otherwise) if is_followed else state.otherwise
        m.store.put(table.cell, new)
    elif not isinstance(state, Unknown):
        m.store.put(table.cell, m.unknown("this adds an item to an array of components"))


def _is_one_for_each(m: Machine, state: Appended, item: Value) -> bool:
    """Tell whether each pass adds its own item, in the order of the components."""
    loop = m.loops[-1]
    is_shared = isinstance(item, Array) and (item.storage.born < loop.born or item.storage.twins)
    return loop.index is state.index and not loop.index.is_reversed and not is_shared


def flattened(m: Machine, values: Sequence[Value]) -> Value:
    """Join numbers and short arrays into one array."""
    entries: list[Value] = []
    for value in values:
        is_long = isinstance(value, Array) and arrays.short_length(m, value) is None
        if is_long or isinstance(value, Unknown):
            return m.unknown("arrays of components cannot be joined: keep them apart")
        entries += unpacked(m, value) if isinstance(value, Array | Table) else [value]
    if any(isinstance(x, Array | Table) for x in entries):
        return m.unknown("only arrays with one axis can be joined")
    return as_array(m, entries)


def record_of(m: Machine, names: Sequence[str], values: Sequence[Value]) -> Object:
    result = new_object(m)
    for name, value in zip(names, values, strict=True):
        result.record.fields[m.key(name)] = m.store.cell(labelled(m, value, name), name)
    return result


def listing(m: Machine, node: tree.Listing, values: Sequence[Value]) -> Value:
    """Make the value of some items in brackets."""
    if node.kind == "record":
        return record_of(m, node.names, values)
    if node.kind == "flat":
        return flattened(m, values)
    if node.kind == "array" and values and all(isinstance(x, int | Number) for x in values):
        return as_array(m, values)
    if node.kind == "tuple":
        return m.store.table(values)
    return m.store.table([labelled(m, x, "item") for x in values], is_list=True)

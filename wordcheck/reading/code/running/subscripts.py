"""Subscripts and fields: from an expression such as `atoms[i].v[d]` to the place that it names."""

from collections.abc import Sequence
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.running import arrays, counts, outside, shapes
from wordcheck.reading.code.running.components import OTHER_COMPONENT
from wordcheck.reading.code.running.counts import Count, Counted, Index
from wordcheck.reading.code.running.decoding import NOT_A_COUNTER, Axes, checked, decoded, lanes_of
from wordcheck.reading.code.running.machine import IsAnArray, Machine
from wordcheck.reading.code.running.operands import as_element, as_integer
from wordcheck.reading.code.running.positions import narrowed, widened
from wordcheck.reading.code.running.values import (
    EACH,
    Array,
    Cell,
    Location,
    Number,
    Object,
    Pointer,
    Scope,
    Shape,
    Slice,
    Table,
    Unknown,
    Value,
    terms_in,
)

_GROWN = (
    "the items of this growing list cannot be followed: give it its length at once, or list what "
    "it keeps from earlier steps under `carried`"
)


def subscripted(
    m: Machine, owner: Value, nodes: Sequence[tree.Node], scope: Scope, is_last: bool = True
) -> Location:
    """Find the place `owner[nodes]`. It is not the last if more subscripts follow."""
    items = []
    for axis, node in enumerate(nodes):
        with m.in_mode(measured=(owner, axis), in_bound=False):
            items.append(m.run(node, scope))
    is_literal = any(isinstance(node, tree.Constant) and node.value is not None for node in nodes)
    if _is_uniform(owner) and not is_literal:
        return m.store.temporary(owner)
    if isinstance(owner, Array):
        return _in_array(m, owner, items, is_last)
    return at_items(m, owner, items)


def _is_uniform(value: Value) -> bool:
    """A constant without an index, such as one mass, has its value for every component."""
    if isinstance(value, Number):
        return value.at is None and not value.term.varies and not value.term.loose_draws
    return isinstance(value, int)


def at_items(m: Machine, owner: Value, items: Sequence[Value]) -> Location:
    """Find the place that these subscripts name in a value."""
    match owner, items:
        case Unknown(), _:
            return owner
        case Array(), _:
            return _in_array(m, owner, items)
        case Pointer(), [_, *_]:
            return _behind_pointer(m, owner, items)
        case Table(), [_, *_]:
            return _in_table(m, owner, items)
        case Object(), _:
            return _in_object(m, owner, items)
        case Shape(array), [int(axis)]:
            axis = axis if axis >= 0 else max(0, arrays.rank(m, array) + axis)
            taken = sum(isinstance(x, int | Index) for x in array.view)
            arrays.note_rank(m, array.storage, taken + axis + 1)
            return m.store.temporary(arrays.length(m, array, axis))
        case str(), [int(k)] if m.speaks("python") and -len(owner) <= k < len(owner):
            return m.store.temporary(owner[k])
        case Number(), _ if owner.term.varies:
            _note_array(m, owner, len(items))
    return m.unknown("this has a subscript, and is no array: say under `names` what it is", owner)


def _note_array(m: Machine, number: Number, axes: int) -> None:
    """What was taken for a number has subscripts, so it is an array in the next run."""
    if number.at:
        m.layout.note_rank(len(number.at) + axes)
        return
    scalars = m.plain_numbers()
    if scalars and not m.meanings.main_index:
        raise IsAnArray(*scalars)
    if number.term.home in scalars:
        raise IsAnArray(number.term.home)


def _behind_pointer(m: Machine, pointer: Pointer, items: Sequence[Value]) -> Location:
    first = as_integer(m, items[0])
    offset = None if first is None else counts.plus(pointer.offset, first)
    if isinstance(pointer.target, Array) and offset is not None:
        return _in_array(m, pointer.target, [offset, *items[1:]])
    if isinstance(pointer.target, Cell) and offset == 0 and not items[1:]:
        return pointer.target
    if isinstance(pointer.target, Cell) and not pointer.target.born:
        return subscripted_value(m, pointer.target.value, items)
    return m.unknown(NOT_A_COUNTER, pointer)


def subscripted_value(m: Machine, value: Value, items: Sequence[Value]) -> Location:
    return m.store.temporary(value) if _is_uniform(value) else at_items(m, value, items)


def _in_table(m: Machine, table: Table, items: Sequence[Value]) -> Location:
    if not table.has_items:
        return at_items(m, table.cell.value, items)
    cells, first = table.cells, m.language.first_index
    match items[0]:
        case int(k) if 0 <= k - first < len(cells) or (m.speaks("python") and 0 < -k <= len(cells)):
            cell = cells[k - first]
            return at_items(m, outside.fetch(m, cell), items[1:]) if items[1:] else cell
        case int():
            raise InputError(f"this subscript is outside a list of {len(cells)} items")
        case Slice(int() | None as start, int() | None as stop, step) if not items[1:]:
            low, high = (None if x is None else x - first for x in (start, stop))
            chosen = [cells[k].value for k in lanes_of(m, len(cells), low, high, step)]
            return m.store.temporary(m.store.table(chosen, table.is_list))
    # Any other subscript reads a copy of the items, so a write through it must spoil them.
    location = at_items(m, as_element(m, table), items)
    if isinstance(location, Array):
        rows = [x.storage for x in table.items if isinstance(x, Array)]
        location.storage.twins += [table.cell, *rows]
    return location


def _in_object(m: Machine, value: Object, items: Sequence[Value]) -> Location:
    if len(items) == 1 and isinstance(items[0], str) and items[0]:
        return attribute(m, value, items[0])
    if appended := value.record.appended:
        m.budget.spend(len(appended) // 8)
        return m.unknown(_GROWN, *appended)
    if value.record.entries and value.is_bare:
        return _in_array(m, Array(value.record.entries, value.view), items)
    view = list(value.view)
    for item in items:
        axes = decoded(m, item, m.language.first_index, None)
        if isinstance(axes, Unknown):
            return axes.reaching(value)
        if any(isinstance(axis, range) for axis in axes):
            return m.unknown(NOT_A_COUNTER, value)
        view += widened(tuple(axes))
    if not value.record.first.is_array and value.record.first.path:
        m.layout.learn()
    value.record.first.is_array = True
    return Object(value.record, tuple(view), is_address=value.record.holds_pointers)


def _in_array(m: Machine, array: Array, items: Sequence[Value], is_last: bool = True) -> Location:
    storage, open_axes = array.storage, arrays.open_axes(m, array)
    if None in items:
        return _with_new_axis(m, array, items)
    is_linear = storage.form == "matrix" and len(items) < len(open_axes)
    if is_linear and not _counts_all_entries(m, array, items):
        return m.unknown("one subscript counts all entries of a matrix: give it two", array)
    subscripts = _subscripts(m, array, items)
    if isinstance(subscripts, Unknown):
        return subscripts.reaching(array)
    view = narrowed(array.view, subscripts)
    for axis, lanes in zip(view, array.view, strict=False):
        if isinstance(axis, Index) and isinstance(lanes, range) and lanes != range(len(lanes)):
            return m.unknown(OTHER_COMPONENT, array)
    if len(subscripts) == len(items):
        arrays.note_rank(m, storage, len(view))
    for axis, item in zip(open_axes, items, strict=False):
        if isinstance(item, Counted) and storage.role == "state":
            m.layout.note_length(storage.index, len(view), axis, item.full_count)
    return checked(m, Array(storage, view)) if is_last else Array(storage, view)


def _counts_all_entries(m: Machine, array: Array, items: Sequence[Value]) -> bool:
    """Tell whether the one subscript is the counter of a loop such as `for i in eachindex(x)`."""
    size = counts.product(arrays.length(m, array, k) for k in range(arrays.rank(m, array)))
    return any(isinstance(x, Count) and [y.count for y in x.counters] == [size] for x in items)


def _subscripts(m: Machine, array: Array, items: Sequence[Value]) -> Axes | Unknown:
    subscripts: Axes = []
    for k, item in enumerate(items):
        is_looked_up = isinstance(item, Object) and bool(item.view)
        if array.storage.role == "given" and (is_looked_up or isinstance(item, Count)):
            if not m.layout.note_convention(("looked up", array.storage.name, k), is_looked_up):
                return m.unknown(f"{array.storage.name} has another kind of subscript elsewhere")
            if isinstance(item, Object):
                subscripts += item.view  # the mass of the type of a particle is its mass
                continue
        start = array.starts[k] if k < len(array.starts) else m.language.first_index
        axes = decoded(m, item, start, arrays.extent(m, array, k))
        if isinstance(axes, Unknown):
            return axes
        subscripts += axes
    return subscripts


def _with_new_axis(m: Machine, array: Array, items: Sequence[Value]) -> Location:
    """In `m[:, None]`, NumPy gives each coordinate the constant of its particle."""
    is_whole = all(x is None or (isinstance(x, Slice) and x.start is x.stop is None) for x in items)
    found = terms_in(array)
    is_constant = len(array.storage.value) == len(found) == 1 and not found[0].varies
    if is_whole and is_constant and not found[0].loose_draws:
        m.layout.note_rank(len(items) if found[0].indices else 1)
        return array
    return m.unknown("a new axis is followed only for a constant such as the mass", array)


def attribute(m: Machine, owner: Value, name: str, to_write: bool = False) -> Location:
    """Find the place `owner.name`."""
    location = _field(m, owner, name, to_write)
    if isinstance(location, Unknown) and m.meanings.role(m.meanings.system_name([name])) == "kept":
        return replace(location, is_kept_field=True)
    return location


def _field(m: Machine, owner: Value, name: str, to_write: bool) -> Location:
    if isinstance(owner, Unknown):
        return owner
    if isinstance(owner, Object) and not _has_usual_subscripts(m, owner, name):
        cause = f"{name} is taken of one object here, and of each in an array elsewhere"
        return m.unknown(f"{cause}: give it its subscript", owner)
    if is_section(m, owner) and isinstance(owner, Object):
        owner = Object(owner.record, (EACH,))
    if isinstance(owner, Object) and owner.view:
        return _field_of_each(m, owner, name)
    if isinstance(owner, Object):
        return outside.field(m, owner.record, name, to_write)
    is_vector = isinstance(owner, Array | Number) or (isinstance(owner, Table) and m.speaks("c"))
    if m.key(name) in COORDINATES and is_vector:
        lane = COORDINATES.index(m.key(name)) + m.language.first_index
        return at_items(m, replace(owner, starts=()) if isinstance(owner, Array) else owner, [lane])
    if isinstance(owner, Table) and name in ("first", "second"):
        return at_items(m, owner, [int(name == "second")])
    cause = f"the field {name} of this value is not known"
    return m.unknown(f"{cause}: say under `names` what it is", owner)


def is_section(m: Machine, owner: Value) -> bool:
    """Tell whether this is all of an array of objects, as the p of Fortran's `p%v` may be."""
    if not (isinstance(owner, Object) and m.speaks("fortran")):
        return False
    return owner.record.first.is_array and owner.view in ((), (EACH,))


def _has_usual_subscripts(m: Machine, owner: Object, name: str) -> bool:
    """In C, `a->v` is the v of the first object only, if the code has `a[i].v` too."""
    record = owner.record.first
    is_kept = m.meanings.role(m.meanings.system_name((*record.path, name))) == "kept"
    if not (m.speaks("c") and record.path and is_kept):
        return True
    if owner.view:
        m.layout.note_convention(("subscripts of", record), True)
        return True
    return m.layout.note_convention(("subscripts of", record), False)


def _field_of_each(m: Machine, owner: Object, name: str) -> Location:
    """A field of the objects in an array is itself an array, which gets their subscripts."""
    record, path = owner.record, (*owner.record.path, name)
    is_explained = m.meanings.explanation(path) or m.meanings.system_name(path)
    if m.key(name) in COORDINATES and record.path and not is_explained:
        lane = COORDINATES.index(m.key(name))
        return checked(m, Array(outside.as_storage(m, record), (*owner.view, lane)))
    cell = outside.field(m, record, name)
    value = outside.fetch(m, cell)
    if isinstance(value, Array):
        view = narrowed(value.view, owner.view)
        if record.first.path:
            shapes.describe_array(m, value.storage, cell.type, m.top, outer_axes=len(view))
        note_field(m, Array(value.storage, view))
        return checked(m, Array(value.storage, view))
    if isinstance(value, Object):
        return Object(value.record, owner.view)
    if isinstance(value, Number) and value.term.kind == "variable":
        if value.term.text not in m.setting.arrays:
            raise IsAnArray(value.term.text)
    elif isinstance(value, Unknown) or cell.type.is_constant:
        return m.store.temporary(value)
    return m.unknown(NOT_A_COUNTER, owner)


def note_field(m: Machine, field: Array) -> None:
    """In Python and Julia, the position of a particle is taken for a small array of its own."""
    storage = field.storage
    storage.is_field = m.language.binds
    is_vector = m.language.binds and storage.role == "state" and bool(storage.index)
    arrays.note_rank(m, storage, len(field.view) + is_vector)


def is_counter(value: Value) -> bool:
    return isinstance(value, Counted) or (isinstance(value, Count) and bool(value.counters))

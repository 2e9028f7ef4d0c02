"""Assignment: when it binds a name, when it copies, and when it writes into an array."""

from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, outside, subscripts
from wordcheck.reading.code.running.components import as_number
from wordcheck.reading.code.running.copies import copied, is_address
from wordcheck.reading.code.running.counts import Count, Unsigned, Untyped
from wordcheck.reading.code.running.decoding import checked
from wordcheck.reading.code.running.entries import write_entry
from wordcheck.reading.code.running.labels import labelled, with_name
from wordcheck.reading.code.running.machine import Argument, Machine
from wordcheck.reading.code.running.operands import as_element, is_same, rounded, truth
from wordcheck.reading.code.running.values import (
    EACH,
    PARAMETERS,
    TEMPORARY,
    Array,
    Cell,
    Entry,
    Items,
    Location,
    Number,
    Object,
    Pointer,
    Storage,
    Subtotal,
    Table,
    Unknown,
    Value,
)

_MAY_BE_ONE = (
    "this changes an array in place that may be one array with another, which is used afterwards: "
    "make a copy, or declare both"
)
_LATE = (
    "with `auto`, a library may evaluate an expression only when it is used, after this change: "
    "give that variable its type"
)
REAL, INTEGER = tree.Type("real"), tree.Type("integer")


def converted(m: Machine, value: Value, kind: tree.Type) -> Value:
    """Give a single value the declared type."""
    if kind.extents or kind.passing == "pointer" or isinstance(value, Unknown | Pointer | Array):
        return value
    if kind.kind == "truth":
        return truth(m, value)
    if kind.kind == "integer":
        value = rounded(m, value.otherwise if isinstance(value, Subtotal) else value)
        if isinstance(value, int) and kind.is_unsigned and value < 0:
            return m.unknown("an unsigned integer cannot be negative")
        return int(value) if isinstance(value, Untyped | Unsigned) else value
    if kind.kind == "real" and isinstance(value, int | Count | Number):
        number = as_element(m, value)
        if isinstance(number, int):
            return as_number(number)
        if isinstance(number, Number) and number.is_integer:
            return replace(number, is_integer=False)
        return number
    is_doubtful = kind.kind in ("unknown", "class") and m.language.rounds_quotients
    return Untyped(value) if is_doubtful and type(value) is int else value


def differs_in_type(argument: Argument, kind: tree.Type) -> bool:
    """Tell whether a reference of this type would need a converted copy of its argument."""
    value, location = argument.value, argument.location
    if kind.kind == "integer":
        return isinstance(value, Number) and not value.is_integer
    own_name = location.type.name if isinstance(location, Cell) else ""
    return kind.kind == "real" and (
        isinstance(value, int) or {own_name, kind.name} == {"float", "double"}
    )


# Writing into arrays


def write(m: Machine, target: Array, value: Value, reaches_twins: bool = True) -> None:
    """Write into an array or a part of one.

    A write in place also makes unknown the twins, which may share the memory. Replacing a row or a
    whole container of C++ does not reach those.
    """
    storage = target.storage
    if storage.role == "given" or storage.is_fixed:
        raise InputError(f"the file gives {storage.name}, and this changes it: work on a copy")
    if isinstance(value, Table) and not arrays.open_axes(m, target):
        arrays.note_rank(m, storage, len(target.view) + 1)
    for view, entry in arrays.pieces(m, target, as_element(m, value)):
        typed = converted(m, entry, INTEGER if storage.is_integer else REAL)
        assert isinstance(typed, Entry)
        write_entry(m, view, with_name(m, typed, storage.name, target))
    m.budget.spend(len(storage.twins) // 4)
    for twin in dict.fromkeys(storage.twins) if reaches_twins else ():
        if isinstance(twin, Storage):
            m.store.fill(twin, {(): m.unknown(_MAY_BE_ONE)})
        else:
            m.store.put(twin, m.unknown(_MAY_BE_ONE))
    for dependent in dict.fromkeys(storage.dependents):
        m.store.spoil(dependent, m.unknown(_LATE))


def has_own_rows(m: Machine, array: Array) -> bool:
    """Tell whether this is a row that is an array of its own, which `=` replaces by another."""
    storage = array.storage
    is_row = bool(array.view) and EACH not in array.view and bool(arrays.open_axes(m, array))
    return is_row and (storage.is_field or storage.form == "list" or m.speaks("julia"))


def _assign_to_part(m: Machine, target: Array, value: Value) -> None:
    is_row = bool(arrays.open_axes(m, target))
    is_other_row = isinstance(value, Pointer) or (isinstance(value, Array) and value.storage.name)
    if is_address(m, target) and is_row and is_other_row:
        raise InputError("this makes a row point to another array: copy its entries in a loop")
    is_replaced = has_own_rows(m, target) or target.storage.is_field
    is_inside_a_row = not is_row and bool(target.view[1:])
    write(m, target, value, reaches_twins=is_inside_a_row or not is_replaced)
    if isinstance(value, Array) and has_own_rows(m, target):  # the row is that very array now
        shared = [value.storage] if value.storage.name else []
        for other in (*shared, *value.storage.twins):
            if isinstance(other, Storage) and other is not target.storage:
                arrays.make_twins(other, target.storage)


# Assigning to any place


def assign(m: Machine, target: Location, value: Value, name: str = "") -> None:
    """Do what `target = value` does in the language."""
    if isinstance(target, Unknown):
        if target.is_kept_field:
            raise target.error()
        m.store.spoil(target, target)
        m.usage.lost_write = m.usage.lost_write or target
    elif isinstance(target, Array):
        _assign_to_part(m, target, value)
    elif isinstance(target, Object):
        _assign_to_object(m, target, value)
    elif target.name == TEMPORARY:
        raise InputError("this assigns to a slice or to the result of a call: assign to each item")
    elif m.language.binds or _takes_address(m, target, value):
        bind(m, target, value, name)
    else:
        _copy_into(m, target, value, name or target.name)


def _assign_to_object(m: Machine, target: Object, value: Value) -> None:
    """Assign to one object among many, or to an entry if the object is only a name for an array."""
    if isinstance(value, Table) and target.record.kind:
        value = m.constructed(target.record.kind, value.items)
    if isinstance(value, Object) and not (value.is_bare and target.is_bare):
        _copy_fields(m, target, value)
        return
    if not target.is_bare:
        m.store.spoil(target, _no_object(m, value))
        return
    entries = Array(outside.as_storage(m, target.record), target.view)
    arrays.note_rank(m, entries.storage, len(target.view))
    if len(target.record.path) > 1 + (target.record.path[:1] == (PARAMETERS,)):
        entries.storage.is_field = m.language.binds and target.record.path[0] != "self"
    assign(m, checked(m, entries), value)


def _no_object(m: Machine, value: Value) -> Unknown:
    cause = "this assigns to a whole object, which cannot be followed: assign to each field"
    return value if isinstance(value, Unknown) else m.unknown(cause)


def bind(m: Machine, cell: Cell, value: Value, name: str = "") -> None:
    """Make a variable another name for a value."""
    if isinstance(value, Items) and m.speaks("python"):
        value = m.unknown("an iterator is used up by its first loop: make it a list")
    value = labelled(m, converted(m, value, cell.type), name or cell.name, cell.value)
    if isinstance(value, Array) and m.speaks("c") and not value.view:
        value.storage.form = value.storage.form or "raw"
    m.store.put(cell, value)


def _takes_address(m: Machine, cell: Cell, value: Value) -> bool:
    """Tell whether a variable of C is a pointer. If its type does not say, its values may."""
    if not m.speaks("c") or (cell.type.extents and cell.type.passing != "pointer"):
        return False
    if cell.type.passing == "pointer" or isinstance(value, Pointer):
        return True
    is_open = cell.type.kind in ("auto", "unknown", "class")
    return is_open and (is_address(m, value) or is_address(m, cell.value))


def _copy_into(m: Machine, cell: Cell, value: Value, name: str) -> None:
    old = cell.value
    if cell.type.is_allocatable and isinstance(value, Array) and {*value.starts} - {1}:
        value = m.unknown("this may give the array other lower bounds: allocate it, and use (:)")
    if isinstance(old, Object) and not old.is_bare and _keeps_its_fields(old, value):
        _assign_to_object(m, old, value)
    elif isinstance(old, Array) and _keeps_its_memory(m, cell, old, value):
        write(m, old, value, reaches_twins=not m.speaks("c"))
        _note_possible_pointer(m, cell, old, value)
    elif isinstance(old, Unknown) and cell.type.passing == "pointer":
        assign(m, old, value)  # Fortran writes through a pointer
    else:
        m.store.put(cell, _named_copy(m, cell, value, name))


def _named_copy(m: Machine, cell: Cell, value: Value, name: str) -> Value:
    is_bare = m.speaks("fortran") and cell.type.kind == "unknown"
    kind = REAL if is_bare and cell.name[:1].lower() not in "ijklmn" else cell.type
    copy = copied(m, converted(m, value, kind))
    if isinstance(copy, Array) and copy is not value:
        entries = copy.storage.value.items()
        copy.storage.value = {key: with_name(m, x, name, cell.value) for key, x in entries}
        copy.storage.name = name
        _note_possible_pointer(m, cell, copy, value)
    return with_name(m, copy, name, cell.value) if isinstance(copy, Number) else copy


def _keeps_its_fields(old: Object, value: Value) -> bool:
    """A variable of an unknown class, with x, y and z, may instead be given a whole vector."""
    return isinstance(value, Object) or bool(old.record.kind or old.record.first.path)


def _keeps_its_memory(m: Machine, cell: Cell, old: Array, value: Value) -> bool:
    """An array that is assigned as a whole stays the same array, so its aliases see the change."""
    is_state = old.storage.role == "state" and not old.storage.born
    if old.storage.role == "given" or m.speaks("formulas"):
        return is_state
    if isinstance(value, Number) and value.at is not None:
        return is_state or bool(cell.type.extents)
    element, kind = as_element(m, value), cell.type
    is_of_fixed_shape = kind.extents and not kind.is_allocatable and m.speaks("fortran")
    if isinstance(element, Array) and kind.extents[:1] in ((), (None,)) and not is_of_fixed_shape:
        is_resized = arrays.short_length(m, old) not in (None, arrays.short_length(m, element))
        return is_state or not is_resized
    return True


def _note_possible_pointer(m: Machine, cell: Cell, copy: Array, value: Value) -> None:
    """Between two undeclared variables of C, `a = b` may copy an array or only its address."""
    is_undeclared = m.speaks("c") and cell.type.kind in ("auto", "unknown")
    if is_undeclared and isinstance(value, Array) and value.storage.name and not value.storage.form:
        arrays.make_twins(copy.storage, value.storage)


def _copy_fields(m: Machine, target: Object, source: Object) -> None:
    cells = [*source.record.fields.values(), *target.record.fields.values()]
    names = dict.fromkeys(cell.name for cell in cells)
    m.budget.spend(len(names))
    values = [m.resolved(outside.fetch(m, _field(m, source, name))) for name in names]
    for name, value in zip(names, values, strict=True):
        location = _field(m, target, name, to_write=True)
        old = m.resolved(outside.fetch(m, location))
        is_pointer = outside.field(m, target.record, name).type.passing == "pointer"
        if (isinstance(value, Object) and value.is_bare) or is_same(m, old, value):
            continue  # as with the mass, which may not be written, and a field that is not used
        if isinstance(old, Array) and isinstance(value, Array) and not is_pointer:
            write(m, old, value)
        else:
            assign(m, location, value, name)


def _field(m: Machine, owner: Object, name: str, to_write: bool = False) -> Location:
    if owner.view:
        return subscripts.attribute(m, owner, name, to_write)
    return outside.field(m, owner.record, name, to_write)

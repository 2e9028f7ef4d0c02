"""Copies of values, as an assignment makes them in C++ and in Fortran."""

from dataclasses import replace

from wordcheck.reading.code import conventions
from wordcheck.reading.code.running import arrays
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.values import (
    INTERNAL,
    Array,
    Cell,
    Engine,
    Object,
    Record,
    Table,
    Value,
)

SAME_NUMBERS = "so every step draws the same numbers"


def new_object(m: Machine, path: tuple[str, ...] = (), born: int | None = None) -> Object:
    spoiled = Cell(None, m.store.clock if born is None else born, INTERNAL)
    return Object(Record(path, spoiled))


def is_address(m: Machine, value: Value) -> bool:
    """Tell whether a value is an array or a pointer of C, of which `=` copies only the address."""
    if isinstance(value, Object):
        return value.is_address
    if not (m.speaks("c") and isinstance(value, Array)):
        return False
    return value.storage.form == "raw" or (value.storage.form == "raw objects" and not value.view)


def copied_engine(m: Machine) -> Engine:
    return Engine(m.unknown(f"this copies the generator, {SAME_NUMBERS}: use it by reference"))


def copied(m: Machine, value: Value) -> Value:
    if is_address(m, value):
        return value
    if isinstance(value, Array):
        return _copied_array(m, value)
    if isinstance(value, Table) and value.has_items:
        m.budget.spend(len(value.cells))
        return m.store.table([copied(m, x) for x in value.items], value.is_list)
    if isinstance(value, Table):
        return copied(m, value.cell.value)
    if isinstance(value, Engine):
        return value if value.fault or not value.lasts else copied_engine(m)
    if isinstance(value, Object) and conventions.is_engine(value.record.path):
        return copied_engine(m)
    if isinstance(value, Object) and not value.view and value.record.holds_pointers:
        return value
    # Whether a name from outside has fields shows only later, and the step is then run again.
    if isinstance(value, Object) and (value.record.fields or value.view or not value.record.path):
        return copied_object(m, value, is_deep=True)
    return value


def _copied_array(m: Machine, array: Array) -> Array:
    copy = arrays.copy_of(m, array)
    if array.storage.form == "list":
        copy.storage.form = "list"
    elif m.speaks("c"):
        copy.storage.form = "owned"
    return copy


def copied_object(m: Machine, value: Object, is_deep: bool) -> Object:
    """Copy an object. A shallow copy shares the arrays of its original."""
    original, copy = value.record, new_object(m).record
    copy.kind, copy.original = original.kind, original
    m.budget.spend(len(original.fields))
    for key, cell in original.fields.items():
        inner = cell.value
        if isinstance(inner, Array) and value.view:
            inner = _copied_for_each(m, inner, is_deep)
        elif is_deep and cell.type.passing != "pointer":
            inner = _copied_field(m, cell)
        copy.fields[key] = m.store.cell(inner, cell.name, cell.type)
    if original.entries:
        copy.entries = arrays.copy_of(m, Array(original.entries)).storage
    return Object(copy, value.view)


def _copied_for_each(m: Machine, array: Array, is_deep: bool) -> Array:
    """One object among many is copied as all of them, of which only its own row is used."""
    storage = replace(array.storage, born=m.store.clock, twins=[], dependents=[])
    if not is_deep:
        arrays.make_twins(storage, array.storage)
    return Array(storage)


def _copied_field(m: Machine, cell: Cell) -> Value:
    """In C, a field whose declaration is not in the text may be a pointer, and so be shared."""
    if not isinstance(cell.value, Array):
        return copied(m, cell.value)
    copy = _copied_array(m, cell.value)
    if m.speaks("c") and cell.type.kind == "unknown" and not cell.type.extents:
        arrays.make_twins(copy.storage, cell.value.storage)
    return copy

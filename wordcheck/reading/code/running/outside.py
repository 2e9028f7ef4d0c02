"""The variables and the objects that the code does not make itself, and what they stand for.

Each is made when the code first names it. That is where `self.q` becomes the q of the system.
"""

from dataclasses import replace
from functools import partial

from wordcheck.reading.code import hints
from wordcheck.reading.code.running import arrays
from wordcheck.reading.code.running.copies import copied, new_object
from wordcheck.reading.code.running.counts import as_unsigned
from wordcheck.reading.code.running.holders import Holder
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.terms import IMAGINARY_UNIT, Term
from wordcheck.reading.code.running.values import (
    CONSTANT_TYPE,
    PARAMETERS,
    UNSET,
    Array,
    Cell,
    Entries,
    Location,
    Number,
    Object,
    Record,
    Storage,
    Table,
    Unknown,
    Value,
)


def spelled(path: tuple[str, ...]) -> str:
    return ".".join(name for name in path if not name.startswith("("))


def system_value(m: Machine, name: str) -> Number | Array:
    """Make the value that a name of the method file has before the step."""
    role, indices = m.meanings.role(name), m.meanings.indices_of(name)
    if role == "length":
        return Number(Term("length", text="dt" if m.setting.h_is_dt else name))
    if (role, name) == ("coefficient", "I"):
        return Number(IMAGINARY_UNIT)
    term = Term("variable" if role == "kept" else "constant", text=name, indices=indices)
    if not indices and name not in m.setting.arrays:
        return Number(term)
    storage = Storage({(): Number(term, ())}, 0, (), name, index=next(iter(indices), ""))
    storage.role = "state" if role == "kept" else "given"
    return Array(storage)


def is_outside(m: Machine, record: Record) -> bool:
    return bool(record.path) or record is m.outside.top


def path_of(value: Value) -> tuple[str, ...]:
    """Give the names by which a value from outside was reached. Any other value has none."""
    return value.record.path if isinstance(value, Object) else ()


def name_of(value: Value) -> str:
    """Give the last of those names, such as float64 for `np.float64`."""
    path = path_of(value)
    return path[-1] if path else ""


def field(m: Machine, record: Record, name: str, to_write: bool = False) -> Cell:
    """Find a field of an object, and make it if this is its first use."""
    key, born = m.key(name), record.spoiled.born
    if key in record.fields:
        return record.fields[key]
    m.budget.spend(3)
    if record.original:
        # The step is run again, and the copy is then made with this field in it.
        cell = Cell(copied(m, field(m, record.original, name).value), born, name)
    elif is_outside(m, record):
        cell = _from_outside(m, (*record.path, name), to_write)
        m.outside.records[record] = None
        m.layout.learn()  # an earlier copy or unknown call must get to see this field too
    else:
        cell = Cell(new_object(m, born=born), born, name)
    return record.fields.setdefault(key, cell)


def global_variable(m: Machine, name: str, to_write: bool = False) -> Cell:
    return field(m, m.outside.top, name, to_write)


def defined(m: Machine, name: str) -> Value:
    """Give the value of a global variable or function, if there is one yet."""
    cell = m.outside.top.fields.get(m.key(name))
    return cell.value if cell else None


def _from_outside(m: Machine, path: tuple[str, ...], to_write: bool) -> Cell:
    name, meaning = path[-1], m.meanings.system_name(path)
    role = m.meanings.role(meaning)
    if role == "kept":
        return _holder(m, path, meaning, to_write)
    if packed := m.meanings.packed_names(path):
        return _packed_holder(m, path, packed)
    if role is None or role == "function":
        return Cell(new_object(m, path, born=0), 0, name)
    cell = Cell(system_value(m, meaning), 0, name, CONSTANT_TYPE)
    if role != "coefficient":
        m.outside.left_open.add(cell)
    return cell


def _holder(m: Machine, path: tuple[str, ...], kept: str, to_write: bool) -> Cell:
    """Make a variable that bears a kept name. Of several, the first that is read has the value."""
    source = m.outside.source(kept)
    if source and not to_write and _may_be_one(path, source):
        return source.cell
    value: Value = system_value(m, kept)
    is_source = source is None and not to_write
    if not is_source:
        other = spelled(source.path) if source else kept
        other = f"the parameter {other}" if source and source.path[0] == PARAMETERS else other
        cause = f"{spelled(path)} is read before it is set, and is another variable than {other}"
        unset = m.unknown(f"{cause}: say under `names` what each is")
        if isinstance(value, Array):
            value.storage.value = {(): unset}
        else:
            value = unset
    cell = Cell(value, 0, path[-1])
    m.outside.holders.setdefault(kept, []).append(Holder(path, cell, value, is_source))
    return cell


def _may_be_one(path: tuple[str, ...], source: Holder) -> bool:
    """Tell whether one of two names is a bare `x`, which is taken for the other's `self.x`."""
    is_parameter = PARAMETERS in (path[0], source.path[0])
    one_is_bare = len(path) == 1 or len(source.path) == 1
    return one_is_bare and not is_parameter and source.slot is None


def _packed_holder(m: Machine, path: tuple[str, ...], names: list[str]) -> Cell:
    mark = m.store.mark()
    array = arrays.stacked(m, [system_value(m, name) for name in names])
    m.store.keep(mark)
    array.storage.born, array.storage.name = 0, path[-1]
    is_source = not any(map(m.outside.source, names))
    if not is_source:
        array.storage.value = {}
    cell = Cell(array, 0, path[-1])
    for slot, name in enumerate(names):
        m.outside.holders.setdefault(name, []).append(Holder(path, cell, array, is_source, slot))
    return cell


def unpacked_at(m: Machine, value: Value, slot: int | None) -> Value:
    """Take one variable out of a value that packs several. With no slot, it is the value."""
    if slot is None or isinstance(value, Unknown):
        return value
    if isinstance(value, Array) and slot < (arrays.short_length(m, value) or 0):
        return arrays.element(m, arrays.part(value, slot))
    if isinstance(value, Table) and slot < len(value.cells):
        return value.cells[slot].value
    return m.unknown("this is not the list of variables that `names` says it is")


def held(m: Machine, holder: Holder) -> Value:
    return unpacked_at(m, fetch(m, holder.cell), holder.slot)


def as_storage(m: Machine, record: Record) -> Storage:
    """Give the storage of an object that the code uses as an array."""
    if record.entries is None:
        name = record.path[-1] if record.path else ""
        entries: Entries = {(): undeclared(m, record)} if record.path else {}
        record.entries = Storage(entries, record.spoiled.born, (), name, owner=record)
        if is_outside(m, record):
            m.layout.learn()
    return record.entries


def undeclared(m: Machine, record: Record) -> Unknown:
    """Make the value of a name from outside that stands for nothing in the system."""
    if path := record.first.path:
        return m.unknown(partial(hints.undeclared_name, m.meanings, path[-1]), Object(record))
    cause = "this object is not set, or is used as a number: set it, and use its fields"
    return m.unknown(cause, Object(record))


def _holds_address(cell: Cell, value: Object) -> bool:
    """Tell whether a variable of C is a pointer, or an array, whose name is one."""
    is_array = bool(cell.type.extents) and not cell.type.container
    return (
        cell.type.passing == "pointer" or is_array or (value.record.is_pointer and not value.view)
    )


def fetch(m: Machine, location: Location) -> Value:
    """Read what is kept at a place."""
    value = location.value if isinstance(location, Cell) else location
    if isinstance(value, Object) and value.record.entries and value.is_bare:
        value = Array(value.record.entries, value.view)
    if not isinstance(location, Cell):
        return arrays.element(m, value) if isinstance(value, Array) else value
    if value is UNSET:
        return m.unknown(hints.unset(location.name))
    if isinstance(value, Object) and m.speaks("c") and _holds_address(location, value):
        return replace(value, is_address=True)
    return as_unsigned(value) if location.type.is_unsigned and isinstance(value, int) else value

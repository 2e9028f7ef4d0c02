"""From an expression to the place that it names, and to the value that is kept there."""

from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.running import arrays, calls, functions, outside, subscripts, variables
from wordcheck.reading.code.running.arithmetic import is_list, may_be_list
from wordcheck.reading.code.running.assignment import converted, has_own_rows
from wordcheck.reading.code.running.copies import copied
from wordcheck.reading.code.running.counts import Count, Index
from wordcheck.reading.code.running.library import lengths
from wordcheck.reading.code.running.library.creation import transposed
from wordcheck.reading.code.running.library.generators import DATA_TYPE
from wordcheck.reading.code.running.library.mathematics import MATHEMATICS
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.terms import IMAGINARY_UNIT
from wordcheck.reading.code.running.values import (
    Array,
    Cell,
    Location,
    Number,
    Object,
    Pointer,
    Scope,
    Table,
    Unknown,
    Value,
)

_PROPERTIES = {  # of an array of NumPy
    "shape": lengths.shape,
    "size": lengths.size,
    "real": MATHEMATICS["real"],
    "imag": MATHEMATICS["imag"],
    "T": transposed,
    "data": lambda m, array: array,  # of PyTorch
    "dtype": lambda m, array: DATA_TYPE,
    "device": lambda m, array: None,
}


def read(m: Machine, node: tree.Node, scope: Scope) -> Value:
    location = locate(m, node, scope, to_write=False)
    value = m.resolved(outside.fetch(m, location))
    m.usage.note_read(value)
    if isinstance(value, Array) and isinstance(location, Array) and value.storage.role != "given":
        return _part(m, node, value)
    return value


def _part(m: Machine, node: tree.Node, array: Array) -> Value:
    """A slice is a view in NumPy and Fortran, and a copy in Julia and of a list."""
    if isinstance(node, tree.Subscript) and node.is_view:
        return array
    items = node.items if isinstance(node, tree.Subscript) else ()
    is_slice = any(isinstance(x, tree.Range) for x in items)
    if is_slice and (is_list(array) or not m.language.slices_are_views):
        return copied(m, array)
    if has_own_rows(m, array) or (is_slice and len(items) == 1 and may_be_list(m, array)):
        # It keeps its value if the original is replaced, and is unknown if that is written into.
        twin = arrays.copy_of(m, array)
        arrays.make_twins(twin.storage, array.storage)
        return twin
    return array


def locate(m: Machine, node: tree.Node, scope: Scope, to_write: bool) -> Location:
    match node:
        case tree.Name(name):
            return _special_name(m, name, scope) or variables.variable(m, name, scope, to_write)
        case tree.Attribute(tree.Name(tree.GLOBAL), name):
            return outside.global_variable(m, name, to_write)
        case tree.Attribute():
            return _attribute(m, node, scope, to_write)
        case tree.Subscript():
            return _subscript(m, node, scope, to_write, is_last=True)
        case tree.Call():
            return calls.locate_call(m, node, scope, is_target=to_write)
        case tree.Unary("pointee", operand):
            return _pointee(m, m.locate(operand, scope))
    if to_write:
        raise InputError("the left side of this assignment is no variable")
    return m.store.temporary(m.run(node, scope))


def _special_name(m: Machine, name: str, scope: Scope) -> Location | None:
    if name == "__name__":
        return m.store.temporary("pasted")
    if not m.speaks("julia"):
        return None
    if name in ("begin", "end") and m.mode.measured:
        owner, axis = m.mode.measured
        return m.store.temporary(1 if name == "begin" else lengths.size(m, owner, axis + 1))
    if name == "im" and not variables.local(m, name, scope):
        return m.store.temporary(Number(IMAGINARY_UNIT))
    return None


def _pointee(m: Machine, location: Location) -> Location:
    value = outside.fetch(m, location)
    if isinstance(value, Array | Pointer | Unknown):
        return subscripts.at_items(m, value, [0])
    if isinstance(value, Object) and (value.record.kind or value.view or not value.is_bare):
        _note_pointer(m, value)
        return replace(value, is_address=False)
    # What comes from outside may have been declared as a pointer there.
    is_open = isinstance(value, Object) or (isinstance(location, Cell) and not location.born)
    if is_open or (isinstance(location, Cell) and location.type.passing == "pointer"):
        return location
    return m.unknown("this is no pointer: write a power with pow")


def _note_pointer(m: Machine, value: Object) -> None:
    """If `->` or `*` follows a copy, then only an address was copied, as the next run will know."""
    original = value.record.first
    if value.is_address or original is value.record:
        return
    if not (original.holds_pointers if value.view else original.is_pointer):
        m.layout.learn()
    original.holds_pointers |= bool(value.view)
    original.is_pointer |= not value.view


def address(m: Machine, location: Location) -> Value:
    match location:
        case Cell(Object() as value) if value.record.fields or value.record.kind:
            return replace(value, is_address=True)
        case Cell():
            return Pointer(location)
        case Object():
            return replace(location, is_address=True)
        case Array(storage, (*row, int(offset))):
            return Pointer(Array(storage, tuple(row)), offset)
        case Array(storage, (*row, Index() as index)):
            return Pointer(Array(storage, tuple(row)), Count.of(index))
    return m.unknown("this address cannot be followed", location)


def owner_of(m: Machine, node: tree.Attribute, scope: Scope) -> Value:
    # In Fortran, a(i) before a % is always an entry.
    is_entry = isinstance(node.owner, tree.Call) and m.speaks("fortran")
    location = m.locate(node.owner, scope, to_write=is_entry)
    owner = m.resolved(outside.fetch(m, location))
    m.usage.note_read(owner)
    if isinstance(owner, Object) and node.has_arrow:
        _note_pointer(m, owner)
    if isinstance(owner, Pointer) and isinstance(owner.target, Cell):
        return owner.target.value
    if isinstance(owner, Pointer):
        location = subscripts.at_items(m, owner, [0])
        owner = outside.fetch(m, location)
    if isinstance(location, Array) and m.key(node.name) in COORDINATES:
        return location  # so x[i] is a row, even if nothing else has shown it
    return owner


def _attribute(m: Machine, node: tree.Attribute, scope: Scope, to_write: bool) -> Location:
    owner, name = owner_of(m, node, scope), node.name
    if isinstance(owner, Array | Number) and name in _PROPERTIES and not to_write:
        return m.store.temporary(_PROPERTIES[name](m, owner))
    if isinstance(owner, tree.Class):
        return _of_class(m, owner, name, to_write)
    is_method = m.speaks("python") and isinstance(owner, Object) and name not in owner.record.fields
    path = (*outside.path_of(owner), name)
    is_explained = m.meanings.explanation(path) or m.meanings.is_function(name)
    if is_method and not is_explained and (method := functions.method_of(m, owner, name)):
        if to_write:
            raise InputError(f"{name} is a method or a property, and this assigns to it")
        is_property = method.functions[0].role == "property"
        return m.store.temporary(functions.call(m, method, [], {}) if is_property else method)
    location = subscripts.attribute(m, owner, name, to_write)
    is_of_a_copy = isinstance(owner, Object) and owner.record.original and not to_write
    if is_of_a_copy and _follows_the_state(m, outside.fetch(m, location)):
        cause = f"`names` gives {name} at the state, and this reads it of a copy"
        return m.unknown(f"{cause}: make it a call with arguments, or list it under `carried`")
    return location


def _follows_the_state(m: Machine, value: Value) -> bool:
    path = outside.path_of(value)
    entry = m.meanings.explanation(path) if m.meanings.is_explained(path) else None
    return bool(entry and m.meanings.kept_in(entry))


def _of_class(m: Machine, owner: tree.Class, name: str, to_write: bool) -> Location:
    declared = next((x for x in owner.fields if x.name == name), None)
    if to_write or declared is None or declared.value is None:
        raise InputError(f"{name} of the class {owner.name} is followed only as a constant")
    value = converted(m, m.run(declared.value, m.top), declared.type)
    if isinstance(value, Array):
        value.storage.name, value.storage.is_fixed = name, True
    if isinstance(value, Table):
        value = m.store.table(value.items)
    return m.store.temporary(value)


def _subscript(
    m: Machine, node: tree.Subscript, scope: Scope, to_write: bool, is_last: bool
) -> Location:
    if isinstance(node.owner, tree.Subscript):
        location = _subscript(m, node.owner, scope, to_write, is_last=False)
    else:
        location = m.locate(node.owner, scope)
    owner: Value = location if isinstance(location, Array) else outside.fetch(m, location)
    meant = m.resolved(owner)
    if to_write and meant is not owner:
        raise InputError("this writes into a value that `names` gives: work on a copy")
    m.usage.note_read(meant)
    return subscripts.subscripted(m, meant, node.items, scope, is_last)

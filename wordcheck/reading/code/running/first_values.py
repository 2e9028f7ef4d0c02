"""The value that a declaration gives to a new variable."""

from collections.abc import Sequence
from dataclasses import replace

from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, given, outside, subscripts, variables
from wordcheck.reading.code.running.assignment import REAL, assign, converted, write
from wordcheck.reading.code.running.copies import copied, new_object
from wordcheck.reading.code.running.counts import Count, Integer, Size
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.library import generators
from wordcheck.reading.code.running.library.mathematics import complex_number
from wordcheck.reading.code.running.library.memory import between
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_element, as_integer, order_of
from wordcheck.reading.code.running.shapes import (
    class_of,
    coordinates_of,
    extents_of,
    form_of,
    starts_of,
)
from wordcheck.reading.code.running.values import (
    NO_TYPE,
    UNSET,
    Array,
    Cell,
    Number,
    Object,
    Pointer,
    Scope,
    Table,
    Value,
)

_VECTOR_WORDS = ("vec", "point", "float", "double", "real")  # in the name of a class of vectors


def new_cell(m: Machine, node: tree.Declare, scope: Scope) -> Cell:
    """Make the variable of a declaration."""
    kind, cell = node.type, m.store.cell(name=node.name, kind=node.type)
    arguments = None if node.arguments is None else [m.run(x, scope) for x in node.arguments]
    value = UNSET if node.value is None else m.run(node.value, scope)
    has_braces = isinstance(node.value, tree.Listing) and node.value.kind == "braces"
    if has_braces and isinstance(value, Table) and not kind.extents:
        arguments, value = value.items, UNSET
    if source := generators.declared(m, kind, arguments or [], value):
        cell.value = source
    elif kind.passing == "pointer":
        _point(m, cell, arguments[0] if arguments else value)
    elif kind.extents or coordinates_of(m, kind.name):
        cell.value = _new_array(m, node, arguments, value, scope)
    elif value is not UNSET:
        _set(m, cell, given.in_step(m, (node.name,), as_class(m, value, kind), kind))
        if kind.kind == "auto" and isinstance(node.value, tree.Operation):
            _note_expression_template(m, cell, node.value, scope)
    elif found := class_of(m, kind):
        cell.value = m.constructed(found, arguments or [])
    elif kind.kind == "class" or (kind.kind == "unknown" and arguments):
        cell.value = _of_unknown_class(m, kind, arguments or [])
    elif arguments is not None:
        assign(m, cell, _from_arguments(m, kind, arguments))
    return cell


def _point(m: Machine, cell: Cell, value: Value) -> None:
    if isinstance(value, Array) and not value.storage.name and class_of(m, cell.type):
        value = new_object(m)  # new memory for objects
    elif isinstance(value, Array) and not value.storage.name:
        value.storage.is_integer = cell.type.kind == "integer"
        value.storage.form = form_of(m, cell.type)
    if value is not UNSET and m.speaks("c"):
        assign(m, cell, value)


def _set(m: Machine, cell: Cell, value: Value) -> None:
    """With `auto`, the first value decides the type for all later ones."""
    if cell.type.kind == "auto" and type(value) is int:
        cell.type = replace(cell.type, kind="integer")
    elif cell.type.kind == "auto" and isinstance(value, Number) and not value.at:
        cell.type = replace(cell.type, kind="real")
    assign(m, cell, value)


def as_class(m: Machine, value: Value, kind: tree.Type) -> Value:
    """Make values in braces an object of the class that they are meant for."""
    found = class_of(m, kind)
    if found and isinstance(value, Table):
        return m.constructed(found, value.items)
    if found and isinstance(value, Object) and not (value.record.kind or value.record.first.path):
        result = m.constructed(found, [])
        for cell in value.record.fields.values():
            assign(m, subscripts.attribute(m, result, cell.name), cell.value)
        return result
    return value


def _from_arguments(m: Machine, kind: tree.Type, arguments: Sequence[Value]) -> Value:
    if len(arguments) == 2 and kind.name == "complex":
        return complex_number(m, *arguments)
    if len(arguments) > 1:
        return m.unknown("this gives several values to one number")
    is_deduced = kind.kind == "auto" and kind.name  # as T is in T(1)
    return converted(m, arguments[0] if arguments else 0, NO_TYPE if is_deduced else kind)


def _note_expression_template(m: Machine, cell: Cell, node: tree.Node, scope: Scope) -> None:
    """With `auto`, libraries such as Eigen keep an expression, and evaluate it only when used."""
    for name in sorted(tree.names_in([node])):
        operand = variables.value_of(m, name, scope)
        if isinstance(operand, Array) and isinstance(cell.value, Array):
            operand.storage.dependents.append(cell.value.storage)


def _of_unknown_class(m: Machine, kind: tree.Type, arguments: Sequence[Value]) -> Value:
    """Make a value of a class that is not in the text. Most of those are vectors."""
    name = kind.name.lower()
    if not arguments:
        return new_object(m)
    if len(arguments) == 1 and name not in ("pair", "tuple"):
        size = as_integer(m, arguments[0])
        if size is not None:
            return arrays.blank(m, [size])
        is_number = isinstance(arguments[0], Number) and not arguments[0].term.varies
        if not is_number:
            return copied(m, arguments[0])
    is_vector = any(word in name for word in _VECTOR_WORDS) and "x" not in name[-2:]
    if len(arguments) in (2, 3) and is_vector:
        array = arrays.stacked(m, [as_element(m, converted(m, x, REAL)) for x in arguments])
        array.storage.form = "owned"
        return array
    return m.store.table([copied(m, converted(m, x, NO_TYPE)) for x in arguments])


# Arrays


def _new_array(
    m: Machine, node: tree.Declare, arguments: Sequence[Value] | None, value: Value, scope: Scope
) -> Value:
    """Make the array of a declaration, from its first value or its constructor's arguments."""
    kind, extents = node.type, extents_of(m, node.type, scope)
    fill: Value = UNSET
    if kind.container and arguments:  # as in vector<double> k(n, 0.0)
        value, fill, size = _from_constructor(m, kind, arguments)
        rows = arrays.extents(m, fill) if isinstance(fill, Array) else extents[1:]
        extents = [extents[0] if size is None else size, *rows]
    elif arguments is not None:  # as in Vec3 a(b), or Vec3 a(1, 2, 3)
        is_copy = len(arguments) == 1 and isinstance(arguments[0], Array | Object)
        value = arguments[0] if is_copy else m.store.table(arguments)
    if isinstance(value, Table) and value.has_items and extents[0] is None:
        extents[0] = len(value.cells)
    if kind.holds_pointers or class_of(m, kind):
        return _table_of(m, kind, extents, value)
    if kind.container and extents[0] is None and value is UNSET:
        return m.store.table([], is_list=True)  # it gets its entries later
    if isinstance(value, Array) and extents[0] is None:
        array = arrays.like(m, value)
    else:
        array = arrays.blank(m, extents)
    array.storage.name, array.storage.form = node.name, form_of(m, kind)
    array.storage.is_integer = kind.kind == "integer"
    if fill is not UNSET or (kind.is_static and m.speaks("c")):
        write(m, array, 0 if fill is UNSET else fill)
    _fill(m, array, value)
    return replace(array, starts=starts_of(m, kind, scope))


def _from_constructor(
    m: Machine, kind: tree.Type, arguments: Sequence[Value]
) -> tuple[Value, Value, Integer | None]:
    """Give what a container of C++ copies, what it is filled with, and its length."""
    if kind.container == "valarray":  # it has its value before its length
        arguments = arguments[::-1]
    first, second = arguments[0], arguments[1] if arguments[1:] else None
    if isinstance(first, Pointer) or (isinstance(first, Array) and second is not None):
        return between(m, first, second), UNSET, None
    size = as_integer(m, first)
    if size is None and second is None:
        return first, UNSET, None
    return (
        UNSET,
        0 if second is None else second,
        Count.of(Size("(size)")) if size is None else size,
    )


def _fill(m: Machine, array: Array, value: Value) -> None:
    if isinstance(value, Table) and value.has_items:
        write(m, array, 0)  # what the braces leave out
        _fill_from_braces(m, array, value.items)
    elif isinstance(value, int | Number) and m.speaks("c") and order_of(value, 0) != 0:
        write(m, array, m.unknown("this makes a vector from one number: give all its entries"))
    elif value is not UNSET:
        write(m, array, value)


def _fill_from_braces(m: Machine, array: Array, items: Sequence[Value]) -> None:
    has_rows = arrays.rank(m, array) > 1
    if not has_rows and len(items) == 1 and isinstance(items[0], Table):  # as in {{1, 2}}
        items = items[0].items
    for k, item in enumerate(items):
        row = subscripts.at_items(m, array, [k + m.language.first_index])
        if isinstance(row, Array) and isinstance(item, Table) and has_rows:
            _fill_from_braces(m, row, item.items)
        elif has_rows and not isinstance(item, Array) and order_of(item, 0) != 0:
            write(m, array, m.unknown("the rows of this table need braces of their own"))
            return
        elif isinstance(row, Array):
            write(m, row, item)


def _table_of(
    m: Machine, kind: tree.Type, extents: Sequence[Integer | None], value: Value
) -> Value:
    """Make an array of pointers or of objects."""
    count, found = extents[0], class_of(m, kind)
    if isinstance(value, Object):
        return copied(m, value)
    if not (isinstance(count, int) and is_short(count)) or extents[1:]:
        if kind.holds_pointers:
            return m.unknown("this array of pointers cannot be followed", value)
        return new_object(m)
    items = value.items if isinstance(value, Table) else []
    table = m.store.table([*items, *[UNSET] * (count - len(items))], is_list=True)
    for cell in table.cells:
        cell.type = tree.Type(kind.kind, kind.name, "pointer" if kind.holds_pointers else "default")
        if found and not kind.holds_pointers and cell.value is UNSET:
            cell.value = m.constructed(found, [])
        elif not kind.holds_pointers:
            cell.value = copied(m, as_class(m, outside.fetch(m, cell), kind))
    return table

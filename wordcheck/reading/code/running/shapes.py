"""What a declared type says about an array or an object that exists already."""

from collections.abc import Sequence
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import arrays, counts, outside
from wordcheck.reading.code.running.counts import Count, Integer
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.machine import IsAnArray, Machine
from wordcheck.reading.code.running.operands import as_integer
from wordcheck.reading.code.running.values import (
    EACH,
    Array,
    Axis,
    Cell,
    Engine,
    Form,
    Location,
    Number,
    Object,
    Scope,
    Storage,
    Unknown,
)


def coordinates_of(m: Machine, name: str) -> int:
    """Count the fields of a class of the text, if it is only a vector with x, y and perhaps z."""
    found = m.definitions.classes.get(m.key(name))
    return m.meanings.coordinates_of(found) if found else 0


def class_of(m: Machine, kind: tree.Type) -> tree.Class | None:
    """Find the class of a type in the text, unless it is only a vector."""
    return None if coordinates_of(m, kind.name) else m.definitions.classes.get(m.key(kind.name))


def starts_of(m: Machine, kind: tree.Type, scope: Scope) -> tuple[Integer, ...]:
    starts = []
    for node in kind.starts:
        start = 1 if node is None else as_integer(m, m.run(node, scope))
        if start is None:
            raise InputError("the lower bound of this array is not known: give it under `names`")
        starts.append(start)
    return tuple(starts)


def extents_of(m: Machine, kind: tree.Type, scope: Scope) -> list[Integer | None]:
    """Give the length of each axis of a type. A vector with x, y and z has one more."""
    extents = [as_integer(m, m.run(node, scope)) if node else None for node in kind.extents]
    for k, start in enumerate(starts_of(m, kind, scope)):
        stop = extents[k]
        extents[k] = None if stop is None else counts.plus(counts.minus(stop, start), 1)
    if count := coordinates_of(m, kind.name):
        is_pointer = kind.passing == "pointer" and not extents
        return [None, count] if is_pointer else [*extents, count]
    return extents


def form_of(m: Machine, kind: tree.Type) -> Form:
    if m.speaks("julia") and kind.container:
        return "matrix" if kind.container == "matrix" else "vectors"
    if not m.speaks("c") or kind.kind in ("unknown", "auto"):
        return ""
    if kind.container or not (kind.passing == "pointer" or kind.extents):
        return "owned"
    return "raw objects" if kind.kind == "class" else "raw"


def describe(m: Machine, cell: Cell, kind: tree.Type, scope: Scope) -> None:
    """Apply a type to a variable that the caller owns."""
    value = cell.value
    if isinstance(value, Object):
        value.record.holds_pointers |= kind.holds_pointers
        value.record.is_array |= bool(kind.extents)
    if isinstance(value, Number):
        _describe_number(m, cell, value, kind)
    elif isinstance(value, Array):
        describe_array(m, value.storage, kind, scope)
    elif isinstance(value, Object) and conventions.is_engine_type(kind.name):
        cell.value = Engine(lasts=True)
    elif isinstance(value, Object) and (found := class_of(m, kind)) and not value.record.kind:
        value.record.kind = found
        for declared in found.fields:
            inner = outside.field(m, value.record, declared.name)
            inner.type = replace(declared.type, is_constant=inner.type.is_constant)
            if not kind.extents:
                describe(m, inner, declared.type, scope)


def _describe_number(m: Machine, cell: Cell, number: Number, kind: tree.Type) -> None:
    if number.term.kind == "variable" and kind.extents and m.speaks("fortran"):
        raise IsAnArray(number.term.text)
    if kind.kind == "integer" and number.term.is_fixed:
        cell.value = replace(number, is_integer=True)
    elif kind.kind == "integer":
        cause = f"{cell.name} is an integer here, so it is rounded: declare it as a real"
        cell.value = m.unknown(cause)


def describe_array(
    m: Machine, storage: Storage, kind: tree.Type, scope: Scope, outer_axes: int = 0
) -> None:
    """Apply a type to an array, or to its rows if it is a field of objects with `outer_axes`."""
    if outer_axes and not (kind.extents or coordinates_of(m, kind.name)):
        return
    form = form_of(m, kind)
    storage.form = ("raw objects" if outer_axes and form == "owned" else form) or storage.form
    storage.is_integer = kind.kind == "integer"
    storage.is_field |= storage.form == "vectors" and kind.holds_pointers
    entry = storage.value.get(())
    if storage.role == "given" and storage.is_integer and isinstance(entry, Number):
        storage.value = {(): replace(entry, is_integer=True)}
    extents = [*[None] * outer_axes, *extents_of(m, kind, scope)]
    if storage.role == "given" and len(extents) == 1 and not is_short(extents[0]):
        storage.extents = tuple(extents)
    if storage.role != "state":
        return
    m.layout.note_rank(len(extents))
    for axis, extent in enumerate(extents):
        if extent is not None:
            m.layout.note_declared(storage.index, len(extents), axis, extent)
    # The entries along a short axis are counted as the code uses them.
    storage.extents = tuple(None if is_short(x) else x for x in extents)


def shaped(m: Machine, location: Location, dummy: tree.Declare, scope: Scope) -> Location:
    """Give an argument of Fortran the bounds that the procedure declares for it."""
    kind = dummy.type
    if isinstance(location, Cell) and not location.born and m.depth == 1:
        describe(m, location, kind, scope)
    if kind.is_allocatable or kind.passing == "pointer":
        return location  # the procedure may give the caller's variable other memory
    value, extents = outside.fetch(m, location), extents_of(m, kind, scope)
    if isinstance(value, Object) and kind.kind != "class":
        value = Array(outside.as_storage(m, value.record), value.view)
        arrays.note_rank(m, value.storage, len(value.view) + len(extents))
    if isinstance(value, Number) and value.source:
        cause = "an entry is passed for an array: pass a section, as in x(:, i)"
        return m.unknown(cause, Array(value.source))
    if isinstance(value, Object) and not _are_all_objects(extents, starts_of(m, kind, scope)):
        cause = "this array of objects is not declared from 1 to their number"
        return m.unknown(f"{cause}: declare it with (:)", value)
    if not isinstance(value, Array):
        return location
    if arrays.rank(m, value) > len(extents) and any(isinstance(x, int) for x in extents):
        return m.unknown("this array is declared with fewer axes than it has", value)
    axes = []
    for axis, extent in enumerate(extents):
        lanes = _declared_lanes(m, value, axis, extent)
        if isinstance(lanes, Unknown):
            return lanes
        axes.append(lanes)
    view = replace(arrays.part(value, *axes), starts=starts_of(m, kind, scope))
    return m.store.cell(view, dummy.name, kind)


def _are_all_objects(extents: Sequence[Integer | None], starts: Sequence[Integer]) -> bool:
    is_short_of_a_size = any(isinstance(x, Count) and not x.is_product for x in extents)
    return not is_short_of_a_size and all(start == 1 for start in starts)


def _declared_lanes(
    m: Machine, array: Array, axis: int, extent: Integer | None
) -> Axis | range | Unknown:
    """Give the part of an axis that a procedure sees, if it declares this length for it."""
    own = arrays.extent(m, array, axis)
    if extent is None or extent == own or array.storage.role == "given":
        return EACH
    if isinstance(extent, int) and is_short(extent):
        return range(extent)
    is_odd = isinstance(extent, Count) and not extent.is_product
    if is_odd or (own is not None and counts.is_less(extent, own)):
        return m.unknown("this array is declared with fewer members than it has", array)
    return EACH

"""Assignments to names that the method file has given a meaning."""

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.counts import Count
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_entry, order_of
from wordcheck.reading.code.running.values import (
    Array,
    Cell,
    Number,
    Object,
    Unknown,
    Value,
    terms_in,
)


def in_step(m: Machine, path: tuple[str, ...], value: Value, kind: tree.Type) -> Value:
    """Give the value that the step's assignment to a variable counts as."""
    meaning = m.meanings.system_name(path)
    role = m.meanings.role(meaning)
    is_opaque = isinstance(value, Count | Unknown) or (isinstance(value, Object) and value.is_bare)
    if is_opaque and role not in ("kept", "function") and m.meanings.explanation(path):
        meant = outside.system_value(m, meaning) if role else m.resolved(new_object(m, path))
        entry = as_entry(m, meant)
        if isinstance(entry, int) or (isinstance(entry, Number) and not entry.term.varies):
            return meant
    is_open = role == "constant" or meaning == "dt" or (meaning == "h" and m.depth <= 1)
    is_number = value.term.is_number if isinstance(value, Number) else type(value) is int and value
    if is_open and is_number and kind.kind != "integer":
        cause = f"{meaning} is left open by the system, and this gives it a value"
        return m.unknown(f"{cause}: delete it")
    return value


def is_only_a_start(m: Machine, cell: Cell, value: Value) -> bool:
    """Tell whether an assignment before the first step sets no more than the system leaves open."""
    entry = as_entry(m, value)
    for kept, holders in m.outside.holders.items():
        if any(holder.cell is cell for holder in holders):
            _note_start(m, kept, cell, value)
            return True
    is_computed = isinstance(entry, Number) and not entry.term.is_number
    if m.meanings.is_explained(outside.path_of(cell.value)):
        # What the code computes from dt and the constants is its own, whatever `names` says.
        if is_computed and isinstance(entry, Number) and not entry.term.varies:
            return False
    elif cell not in m.outside.left_open or is_computed:
        return False
    if m.depth:  # so this is the constructor, and not the default of the field
        cell.value = m.outside.awaited.get(cell, cell.value)
    _check_parameter(m, cell, value)
    if isinstance(entry, int | Number) and not is_computed:
        m.note("left open", cell.name)
        _check_lengths(m, cell, entry)
        if isinstance(value, int | Number):
            m.outside.numbers.update(*(x.indexed_constants for x in terms_in(cell.value)))
    return True


def _check_parameter(m: Machine, cell: Cell, value: Value) -> None:
    """Refuse `gamma(sigma_)`, where one constant gets the parameter that is named after another."""
    name = outside.name_of(value).strip("_")
    meanings = [m.meanings.system_name([x]) for x in (name, cell.name)]
    if all(m.meanings.role(x) == "constant" for x in meanings) and meanings[0] != meanings[1]:
        raise InputError(f"this gives {cell.name} the value of {name}: give it its own")


def _check_lengths(m: Machine, cell: Cell, number: int | Number) -> None:
    """Refuse two different numbers for `dt` and `h`, which would both be left open as the step."""
    symbol = cell.value
    if not (isinstance(symbol, Number) and symbol.term.kind == "length"):
        return
    name, first = m.outside.first_length = m.outside.first_length or (cell.name, number)
    if name != cell.name and order_of(first, number):
        cause = f"{name} and {cell.name} both mean the step here, and they get different numbers"
        raise InputError(f"{cause}: rename one, and write it as a multiple of the other")


def _note_start(m: Machine, kept: str, cell: Cell, value: Value) -> None:
    entry, own = as_entry(m, value), cell.value
    is_a_step = isinstance(entry, Number) and {"variable", "length"} <= entry.term.leaf_kinds
    if kept not in m.meanings.state:
        m.note("start", cell.name)
        m.outside.starts[kept] = [entry]
    elif is_a_step:
        cause = f"this changes {kept} before the first step, so {cell.name} is not the system's"
        raise InputError(f"{cause}: give it another name, and list that under `carried`")
    is_shared = m.language.binds or cell.type.passing == "pointer"
    if is_shared and isinstance(value, Array) and isinstance(own, Array):
        m.outside.first_arrays.append((own.storage, value.storage))
        arrays.note_rank(m, own.storage, arrays.rank(m, value))
        own.storage.is_integer |= value.storage.is_integer

"""Where the values go that, by an entry of `names`, a call writes."""

from collections.abc import Mapping, Sequence

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.explanations import Explanation, path_of
from wordcheck.reading.code.running import outside, subscripts
from wordcheck.reading.code.running.assignment import assign, write
from wordcheck.reading.code.running.machine import Argument, Machine
from wordcheck.reading.code.running.values import (
    EACH,
    TEMPORARY,
    Array,
    Cell,
    Closure,
    Location,
    Object,
    Pointer,
    Record,
    Scope,
    Unknown,
    Value,
)
from wordcheck.reading.yaml.document import Table, Text


def _has_fields(value: Value) -> bool:
    return isinstance(value, Object) and not value.is_bare


def work_objects(m: Machine, values: Sequence[Value]) -> list[Record]:
    """List the objects that stand in for those with the state: copies, and others like them."""
    # These bear the name of a state variable, whose value another variable of the caller has.
    holders = (m.outside.holders[x] for x in m.meanings.state if m.outside.source(x))
    doubles = {x.cell for found in holders for x in found if not x.is_source}

    def stands_in(record: Record) -> bool:
        if outside.is_outside(m, record):
            return record is not m.outside.top and not doubles.isdisjoint(record.fields.values())
        names = (m.meanings.system_name([cell.name]) for cell in record.fields.values())
        return bool(record.original) or any(m.meanings.role(name) == "kept" for name in names)

    return [x.record for x in values if isinstance(x, Object) and stands_in(x.record)]


def check_writes(
    m: Machine,
    entry: Explanation,
    writes: Table,
    arguments: Mapping[str, Argument],
    objects: Sequence[Value],
) -> None:
    """Make sure that a call which sets the fields of objects is handed all of those."""
    sets_fields = any(key.value not in (*arguments, "return") for key, _ in writes.entries)
    for value in objects if sets_fields else ():
        if isinstance(value, Object) and value.view:
            cause = f"{entry.path[-1]} writes into one object among many, which `names` cannot say"
            raise InputError(f"{cause}: write the assignment out")
        if isinstance(value, Unknown) and any(map(_has_fields, value.reach)):
            raise value.error()
    _check_prototype(m, entry, writes, arguments, sets_fields)


def _check_prototype(
    m: Machine,
    entry: Explanation,
    writes: Table,
    arguments: Mapping[str, Argument],
    sets_fields: bool,
) -> None:
    """Refuse a write into an argument that the function, as the text declares it, only copies."""
    declared = outside.defined(m, entry.path[-1])
    if not (m.speaks("c") and isinstance(declared, Closure)):
        return
    written = {key.value for key, _ in writes.entries}
    pairs = zip(declared.functions[0].parameters, arguments.items(), strict=False)
    for parameter, (name, argument) in pairs:
        kind, value = parameter.type, argument.value
        has_state = _has_fields(value) and not kind.holds_pointers
        is_copied = kind.passing == "default" and (kind.container or kind.kind == "real")
        if is_copied and (name in written or (sets_fields and has_state)):
            cause = f"`names` says that {entry.path[-1]} changes {name}, which it takes by value"
            raise InputError(f"{cause}: pass it by reference")


def pointee(m: Machine, value: Value) -> Value:
    if isinstance(value, Pointer) and value.offset == 0:
        target = _pointed_at(value)
        return outside.fetch(m, target) if isinstance(target, Cell) else target
    return value


def _pointed_at(pointer: Pointer) -> Cell | Array:
    """The address of the first entry of the state, as in `&x[0][0]`, stands for all of it."""
    target = pointer.target
    if isinstance(target, Array) and target.storage.role == "state" and {*target.view} == {0}:
        return Array(target.storage)
    return target


def write_value(m: Machine, target: Location, value: Value, is_argument: bool) -> None:
    """Write one value of a call into an argument, or else into a field or a global variable."""
    old, may_rebind = outside.fetch(m, target), m.language.binds and not is_argument
    if isinstance(old, Array) and not may_rebind:
        write(m, old, value)
    elif isinstance(old, Unknown) and (old.reach or old.is_kept_field) and is_argument:
        assign(m, old, value)  # it is not known which array this is
    elif isinstance(old, Object) and is_argument and (m.language.binds or isinstance(value, Array)):
        assign(m, Object(old.record, (*old.view, EACH)), value)  # a work array from outside
    elif m.language.binds and is_argument:
        raise InputError("`names` says that this call writes into an argument that is no array")
    elif not (isinstance(target, Cell) and target.name == TEMPORARY):
        if isinstance(old, Array):  # the function may bind a new array, or fill the old one
            m.store.spoil(
                old, m.unknown("this call may change that array in place: copy it before")
            )
        assign(m, target, value)


def target_of(
    m: Machine, key: Text, arguments: Mapping[str, Argument], objects: Sequence[Value], scope: Scope
) -> Location:
    """Find what a call writes: one of its arguments, or a field or a variable of that name."""
    first, *fields = path_of(key, key.value)
    kept = m.meanings.system_name([first])
    holder = m.outside.source(kept) or next(iter(m.outside.holders.get(kept, ())), None)
    owners = [x.record for x in objects if isinstance(x, Object) and not x.is_bare]
    owners = [x for x in owners if m.key(first) in x.fields] or owners
    location: Location
    if first in arguments:
        value, location, _ = arguments[first]
        if isinstance(value, Pointer):
            part = m.unknown("this call writes into a part of an array: pass all of it", value)
            location = _pointed_at(value) if value.offset == 0 else part
    elif fields:
        location = m.locate(tree.Name(first), scope)
    elif records := work_objects(m, objects):
        location = outside.field(m, records[0], first)
    elif holder:
        part = m.unknown("this call writes a part of a list: let it write all", holder.cell.value)
        location = holder.cell if holder.slot is None else part
    elif owners:
        location = outside.field(m, owners[-1], first)  # an argument, rather than `self`
    else:
        location = outside.global_variable(m, first)
    for name in fields:
        location = subscripts.attribute(m, outside.fetch(m, location), name)
    return location

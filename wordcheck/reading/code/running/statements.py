"""Assignment statements, with their operators and their several targets."""

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import (
    arrays,
    derived,
    functions,
    given,
    outside,
    sequences,
    variables,
)
from wordcheck.reading.code.running.arithmetic import binary, is_list
from wordcheck.reading.code.running.assignment import assign, bind, write
from wordcheck.reading.code.running.copies import copied
from wordcheck.reading.code.running.machine import Argument, IsAnArray, Machine
from wordcheck.reading.code.running.operands import is_same
from wordcheck.reading.code.running.values import (
    TEMPORARY,
    UNSET,
    Array,
    Cell,
    Location,
    Number,
    Object,
    Scope,
    Table,
    Unknown,
    Value,
)


def run_assignment(m: Machine, node: tree.Assign, scope: Scope) -> Value:
    if node.operator or node.mode == "in place":
        return _update(m, node, scope)
    value = m.run(node.value, scope)
    if node.mode == "point":
        _point(m, m.locate(node.target, scope, to_write=True), value)
        return None
    if m.speaks("formulas") and isinstance(node.value, tree.Name | tree.Subscript | tree.Listing):
        m.note("copy")
    location = assign_to(m, node.target, value, scope)
    return outside.fetch(m, location) if location and m.speaks("c") else value


def _point(m: Machine, target: Location, value: Value) -> None:
    """Run Fortran's `=>`, or its `allocate`."""
    is_followed = value is None or isinstance(value, Array | Object | Unknown)
    if not (isinstance(target, Cell) and is_followed):
        raise InputError("only a pointer to an array can be followed: use the variable itself")
    if isinstance(value, Array) and not value.storage.name:
        value.storage.is_integer = target.type.kind == "integer"
    bind(m, target, value)


def _update(m: Machine, node: tree.Assign, scope: Scope) -> Value:
    """Run `a += b`, or Julia's `a .= b`."""
    location = m.locate(node.target, scope)
    old = m.resolved(outside.fetch(m, location))
    value = m.run(node.value, scope)
    if m.speaks("c"):  # the right side comes first there, and may have changed the left
        old = m.resolved(outside.fetch(m, location))
    m.usage.note_read(old)
    if node.mode == "in place" and isinstance(old, Number) and not m.meanings.main_index:
        _have_arrays(m)
    operands = [Argument(old, location), m.by_value(value)]
    if (result := functions.overloaded(m, f"{node.operator}=", operands)) is not UNSET:
        return result
    if isinstance(old, Table) and old.is_list and isinstance(value, Table) and m.speaks("python"):
        for item in value.items if node.operator == "+" else ():
            sequences.append(m, old, item)
        return old
    new = binary(m, node.operator, old, value) if node.operator else value
    is_in_place = node.mode == "in place" or m.language.updates_in_place
    if is_in_place and isinstance(old, Array) and not is_list(old) and _is_writable(m, old):
        write(m, old, new, reaches_twins=bool(old.view) or not m.speaks("c"))
    else:
        if is_in_place and m.language.binds:
            _spoil_what_it_may_be(m, old, location)
        if isinstance(location, Cell) and m.speaks("julia"):
            location = m.locate(node.target, scope, to_write=True)
        assign(m, location, new, tree.last_name(node.target))
    _note_for_idle_lines(m, node.target, location)
    return old if node.mode == "gives old" else outside.fetch(m, location)


def _have_arrays(m: Machine) -> None:
    """Only an array has entries to write into, so the variables of a scalar system are arrays."""
    if not m.setting.arrays.issuperset(m.meanings.kept):
        raise IsAnArray(*m.meanings.kept)


def _is_writable(m: Machine, array: Array) -> bool:
    """Where `=` copies, an update of a constant makes a new variable of its name."""
    return array.storage.role != "given" or m.language.binds


def _spoil_what_it_may_be(m: Machine, old: Value, location: Location) -> None:
    """An update in place reaches further than its target if the old value is an array."""
    if isinstance(old, Unknown):
        assign(m, old, None)
    elif isinstance(old, Table | Array):
        m.store.spoil(old, m.unknown("this changes a list in place: make it an array"))
    elif isinstance(old, Number) and isinstance(location, Cell) and old.source and old.at:
        source = old.source
        if source.role == "state" and is_same(m, old, arrays.element(m, Array(source, old.at))):
            cause = f"this changes {source.name} only if its items are arrays and not numbers"
            m.store.spoil(source, m.unknown(f"{cause}: assign to the item, with its subscript"))


def assign_to(m: Machine, target: tree.Node, value: Value, scope: Scope) -> Location | None:
    """Assign to a name, a field, an entry, a new variable, or several of those at once."""
    if isinstance(target, tree.Listing):
        _unpack(m, target, value, scope)
        return None
    if isinstance(target, tree.Declare):
        cell = m.store.cell(name=target.name, kind=target.type)
        assign(m, cell, value)
        _enter(m, target.name, cell, scope)
        return cell
    if isinstance(target, tree.Name) and (stem := variables.family_set_by(m, target.text, scope)):
        m.definitions.families.add(stem)
        value = variables.with_usual_indices(m, target.text, value)
        target = tree.Name(stem)
    is_variable = isinstance(target, tree.Name | tree.Attribute)
    if m.mode.in_setup and is_variable:
        m.locate(target, scope)  # what is set before the run is what the first step reads
    location = m.locate(target, scope, to_write=True)
    if isinstance(location, Cell) and is_variable:
        if m.mode.in_setup and given.is_only_a_start(m, location, value):
            if location in m.outside.left_open:
                derived.forget(m, location, m.place)
            return location
        value = given.in_step(m, tree.path_of(target), value, location.type)
    assign(m, location, value, tree.last_name(target))
    _note_for_idle_lines(m, target, location)
    return location


def _enter(m: Machine, name: str, location: Location, scope: Scope) -> None:
    if scope is m.top and isinstance(location, Cell):
        m.outside.top.fields[m.key(name)] = location
    else:
        scope.variables[m.key(name)] = location


def set_target(m: Machine, target: tree.Node, location: Location, scope: Scope) -> None:
    """Give the target of a loop or of an unpacking its item, or make it a reference to that."""
    is_variable = not (isinstance(location, Cell) and location.name == TEMPORARY)
    if isinstance(target, tree.Declare) and target.type.passing == "reference" and is_variable:
        _enter(m, target.name, location, scope)
    else:
        assign_to(m, target, outside.fetch(m, location), scope)


def _unpack(m: Machine, target: tree.Listing, value: Value, scope: Scope) -> None:
    if any(isinstance(x, tree.Unary) and x.operator == "unpack" for x in target.items):
        raise InputError("this assignment cannot be read: give each name its own value")
    locations = sequences.places_in(m, value, len(target.items))
    if any(isinstance(x, tree.Declare) and x.type.passing == "reference" for x in target.items):
        for item, location in zip(target.items, locations, strict=True):
            set_target(m, item, location, scope)
        return
    values = [outside.fetch(m, location) for location in locations]
    if not m.language.binds:
        values = [copied(m, x) for x in values]  # all are read before any is written
    for item, part in zip(target.items, values, strict=True):
        assign_to(m, item, part, scope)


def _note_for_idle_lines(m: Machine, target: tree.Node, location: Location) -> None:
    if isinstance(target, tree.Name) and isinstance(location, Cell):
        m.usage.note_set(location.value, m.place)

"""Declarations of variables: where each is kept, and how long it lives."""

from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import given, outside, shapes, variables
from wordcheck.reading.code.running.assignment import differs_in_type
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.first_values import new_cell
from wordcheck.reading.code.running.library import generators
from wordcheck.reading.code.running.machine import Argument, Machine
from wordcheck.reading.code.running.store import reachable
from wordcheck.reading.code.running.values import (
    TEMPORARY,
    Cell,
    Closure,
    Location,
    Normal,
    Object,
    Record,
    Scope,
    Storage,
    Unknown,
    Value,
    terms_in,
)


def declare(m: Machine, node: tree.Declare, scope: Scope) -> Value:
    key = m.key(node.name)
    if not node.name:
        return new_cell(m, node, scope).value
    if node.role == "field":
        _initialize_field(m, node, scope)
    elif node.role == "dummy":
        scope.variables[key] = shapes.shaped(m, scope.variables[key], node, scope)
    elif node.role in ("implicit", "maybe implicit") and _is_known_outside(m, node.name, scope):
        pass
    elif node.type.passing == "reference" and node.value:
        scope.variables[key] = _referent(m, node, node.value, scope)
    elif node.type.is_static and not m.mode.in_setup:
        scope.variables[key] = _static(m, node, scope)
    elif scope is m.top or node.role in ("common", "maybe implicit"):
        declare_field(m, m.outside.top, node, scope)
    else:
        cell = scope.variables[key] = new_cell(m, node, scope)
        m.usage.note_set(cell.value, m.place)
    return None


def _is_known_outside(m: Machine, name: str, scope: Scope) -> bool:
    """Tell whether a name that a procedure of Fortran does not declare is that of its host."""
    cell = m.outside.top.fields.get(m.key(name))
    if variables.local(m, name, scope) or (cell and cell.type.kind != "unknown"):
        return True
    # A module that is not in the text may hold the state.
    kept = m.meanings.system_name([name])
    return m.meanings.role(kept) == "kept" and kept not in m.outside.parameters


def _referent(m: Machine, node: tree.Declare, value: tree.Node, scope: Scope) -> Location:
    """Find what a reference is another name for. A result gets a variable of its own."""
    if node.type.is_static or isinstance(value, tree.If):
        raise InputError("this reference cannot be followed: use the variable itself")
    location = m.locate(value, scope)
    if not isinstance(location, Cell):
        return location
    meant = m.resolved(location.value)
    is_converted = differs_in_type(Argument(meant, location), node.type)
    if location.name != TEMPORARY and meant is location.value and not is_converted:
        return location
    inner = Scope(scope, m.store.clock, variables={TEMPORARY: m.store.cell(meant)})
    kind = replace(node.type, passing="default")
    return new_cell(m, replace(node, type=kind, value=tree.Name(TEMPORARY)), inner)


def declare_field(m: Machine, record: Record, node: tree.Declare, scope: Scope) -> None:
    """Declare a field of an object, or a variable of the top level, which is kept as one.

    With a first value it gets that, and a work array gets its memory. Of any other only the type is
    news, since its value comes from outside.
    """
    kind, has_value = node.type, node.value is not None or bool(node.arguments)
    has_value |= node.role == "variable" and generators.is_random_type(kind)
    cell = outside.field(m, record, node.name, to_write=has_value and not m.mode.in_setup)
    is_global = has_value and node.role == "variable" and record is m.outside.top
    if is_global and m.definitions.top_level.setdefault(m.key(node.name), node) is not node:
        raise InputError(f"{node.name} is defined twice: rename one")
    cell.type = replace(kind, is_constant=kind.is_constant or cell.type.is_constant)
    is_plain_array = kind.extents and kind.passing != "pointer" and not kind.container
    is_work_array = (
        is_plain_array and isinstance(cell.value, Object) and not shapes.class_of(m, kind)
    )
    new = new_cell(m, node, scope) if has_value or is_work_array else None
    if new is None or (m.mode.in_setup and given.is_only_a_start(m, cell, new.value)):
        shapes.describe(m, cell, kind, scope)
    else:
        cell.type = replace(new.type, is_constant=cell.type.is_constant)
        m.store.put(cell, new.value)
        m.usage.note_set(new.value, m.place)


def _initialize_field(m: Machine, node: tree.Declare, scope: Scope) -> None:
    """Run one item of the list that stands before the body of a constructor."""
    this = variables.receiver_of(scope)
    assert isinstance(this, Object)
    kind = this.record.kind
    types = {x.name: x.type for x in kind.fields} if kind else {node.name: node.type}
    if node.name not in types:
        raise InputError("a constructor that calls another cannot be read: write that one out")
    declare_field(m, this.record, replace(node, type=types[node.name]), scope)


def _static(m: Machine, node: tree.Declare, scope: Scope) -> Cell:
    """Find the one cell of a variable that lasts from call to call."""
    statics = m.definitions.statics
    if node not in statics:
        owner = new_object(m, (f"(static {len(statics)})",), born=0).record
        kept = m.meanings.system_name([node.name])
        if m.meanings.role(kept) == "kept":
            m.note("start", node.name)
            if kept not in m.meanings.state and isinstance(node.value, tree.Real | tree.Constant):
                m.outside.starts[kept] = [m.run(node.value, scope)]
            statics[node] = outside.field(m, owner, node.name)
            statics[node].type = node.type
            shapes.describe(m, statics[node], node.type, scope)
        else:
            statics[node] = _lasting_cell(m, node, scope)
    return statics[node]


def _lasting_cell(m: Machine, node: tree.Declare, scope: Scope) -> Cell:
    """Make a static variable as if before the first step. Its first value must fit every step."""
    mark, clock, loops = m.store.mark(), m.store.clock, m.loops
    older = {x for inner in scope.enclosing() for x in inner.variables.values()}
    m.store.clock, m.loops = 0, []  # born at 0, it is seen to outlast the step
    with m.in_mode(in_setup=True):
        cell = new_cell(m, node, scope)
    m.store.clock, m.loops = clock, loops
    has_side_effects = any(x.born or x in older for x in m.store.before(mark))
    if has_side_effects:
        raise InputError(f"the first value of {node.name} changes other variables: delete `static`")
    m.store.keep(mark)
    if fault := _fault_of_first_value(m, cell):
        cell.value = fault.reaching(cell.value)
    return cell


def _fault_of_first_value(m: Machine, cell: Cell) -> Unknown | None:
    parts = list(reachable(cell.value))
    laws = [x for law in parts if isinstance(law, Normal) for x in (law.mean, law.deviation)]
    constants = [x.value for x in parts if isinstance(x, Cell)]
    values = [x for x in (*parts, *laws, *constants) if not isinstance(x, Cell)]
    found = [term for x in values for term in terms_in(x)]
    if any(term.loose_draws or "draw" in term.leaf_kinds for term in found):
        return m.unknown("a static number is drawn once for the whole run: delete `static`")
    is_shared = any(isinstance(x, Closure) or (isinstance(x, Storage) and x.born) for x in parts)
    if is_shared or not all(term.is_fixed for term in found):
        cause = f"{cell.name} keeps the value that it gets in the first call"
        return m.unknown(f"{cause}, whatever the step is later: delete `static`")
    return None

"""The arguments that a step gets from its caller, who knows them by the names of its parameters."""

from dataclasses import replace

from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import functions, outside, shapes
from wordcheck.reading.code.running.assignment import converted
from wordcheck.reading.code.running.machine import Argument, Jump, Machine
from wordcheck.reading.code.running.results import formula_is_set
from wordcheck.reading.code.running.values import (
    PARAMETERS,
    Cell,
    Closure,
    Location,
    Number,
    Object,
    Pointer,
    Scope,
)


def call_from_outside(m: Machine, closure: Closure) -> Jump:
    """Call the step, its constructor or its factory, and give the `return` that ends it."""
    function, mark = closure.functions[0], m.store.mark()
    scope = Scope(closure.scope, m.store.clock, function)
    parameters = list(function.parameters)
    if isinstance(closure.receiver, Object) and m.speaks("c"):
        scope.receiver = closure.receiver
    elif closure.receiver:
        scope.variables[parameters.pop(0).name] = m.store.cell(closure.receiver)
    m.outside.parameters = {}
    formulas: list[Cell] = []
    for parameter in sorted(parameters, key=_precedence):
        location = functions.passed(m, parameter, _argument(m, closure, parameter, scope))
        scope.variables[m.key(parameter.name)] = location
        if isinstance(location, Cell):
            _note_parameter(m, parameter, location)
            formulas += _shared_formula(m, parameter, location)
    jump = functions.run_body(m, function, scope)
    for cell in formulas:
        if cell in m.store.before(mark):
            raise formula_is_set(cell.name, m.store.place_of[cell])
    return jump


def _precedence(parameter: tree.Declare) -> tuple[bool, bool]:
    """Sort the parameters for results last: of two with one meaning, the first has the value."""
    return not parameter.type.is_constant, conventions.is_for_result(parameter.name)


def _note_parameter(m: Machine, parameter: tree.Declare, cell: Cell) -> None:
    path = (PARAMETERS, parameter.name)
    for kept, holders in m.outside.holders.items():
        if any(x.path == path for x in holders):
            m.outside.parameters.setdefault(kept, cell)


def _shared_formula(m: Machine, parameter: tree.Declare, cell: Cell) -> list[Cell]:
    """List the cell through which a parameter could change a formula in the state, if any."""
    own = m.outside.arguments.fields.get(m.key(parameter.name))
    if not (own and isinstance(own.value, Object) and own.value.record in m.usage.formulas):
        return []
    target: Location = cell.value.target if isinstance(cell.value, Pointer) else cell
    is_shared = parameter.type.passing in ("reference", "pointer") or m.language.by_reference
    return [target] if is_shared and isinstance(target, Cell) else []


def _argument(m: Machine, closure: Closure, parameter: tree.Declare, scope: Scope) -> Argument:
    name = parameter.name
    meaning = m.meanings.system_name((PARAMETERS, name))
    has_meaning = meaning or m.meanings.explanation([name]) or m.meanings.is_function(name)
    if parameter.value and not has_meaning and name not in m.definitions.passed:
        m.note("default", name)
        return m.by_value(functions.default_of(m, closure, parameter, scope))
    if m.mode.in_setup and m.meanings.role(meaning) == "kept":
        return m.by_value(outside.system_value(m, meaning))
    if m.meanings.role(meaning) == "length" and not m.mode.in_setup:
        _hide_other_length(m, name)
    return _variable_for(m, parameter, scope)


def _hide_other_length(m: Machine, name: str) -> None:
    """Beside the parameter dt, a global dt is another variable, whose value is not known."""
    cell = outside.global_variable(m, name)
    if cell in m.outside.left_open:
        cause = f"this reads the global {name}, which is not the parameter of the step"
        cell.value = m.unknown(f"{cause}: pass it on as an argument")


def _variable_for(m: Machine, parameter: tree.Declare, scope: Scope) -> Argument:
    kind, cell = parameter.type, outside.field(m, m.outside.arguments, parameter.name)
    cell.type = replace(kind, is_constant=kind.is_constant or cell.type.is_constant)
    # Fortran gives its arrays their bounds later, since those may use the other parameters.
    if not (m.speaks("fortran") and kind.extents):
        shapes.describe(m, cell, kind, scope)
    value = outside.fetch(m, cell)
    meant = m.resolved(value)
    if kind.passing == "pointer" and isinstance(meant, Number | int) and m.speaks("c"):
        return m.by_value(Pointer(cell if meant is value else m.store.cell(meant, cell.name)))
    if meant is value:
        return Argument(value, cell)
    return m.by_value(converted(m, meant, kind))

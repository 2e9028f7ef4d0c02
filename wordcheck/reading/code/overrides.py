"""Variables that are set before the first step, and again by code that the step does not call.

Such code is `main`, or a method such as `set_dt`. It may or may not run, so the value that it can
replace is not known. Nor is a value that was computed from the one that it replaces.
"""

from collections.abc import Hashable, Mapping, Sequence

from wordcheck.errors import Place
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import derived
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.values import (
    Array,
    Cell,
    Number,
    Object,
    Table,
    Unknown,
)
from wordcheck.reading.code.script import Script
from wordcheck.reading.code.survey import Survey

Formulas = Mapping[str, set[Hashable]]  # by the name of a variable
_OWN_OBJECT = ("self", "this")


def forget_what_is_set_elsewhere(m: Machine, script: Script) -> None:
    """Make unknown each value that other code may replace, or leave out of date."""
    first_formulas = _first_formulas(script)
    for assignments in script.other_assignments:
        _follow_function(m, assignments, first_formulas)
    if m.speaks("c"):
        _forget_what_comes_from_unset(m, script)


def _follow_function(
    m: Machine, assignments: Sequence[tree.Assign], first_formulas: Formulas
) -> None:
    """A function may set dt or a constant, if it then computes again all that depends on it."""
    changed: dict[Cell, tuple[Place | None, set[str]]] = {}  # each with the names renewed since
    for assignment in assignments:
        cell = _variable_set_by(m, assignment)
        if cell is None:
            continue
        formulas = first_formulas.get(cell.name)
        is_as_at_first = not assignment.operator and formulas == {_spelling(assignment.value)}
        if cell in m.outside.left_open:
            changed[cell] = (assignment.place, set())
        elif changed and is_as_at_first:
            for _, renewed in changed.values():
                renewed.add(cell.name)
        elif _is_coefficient(m, cell):
            cause = f"{cell.name} is also set here, in code that the step does not call"
            m.store.spoil(cell, Unknown(f"{cause}: give its value under `names`", assignment.place))
    for cell, (place, renewed) in changed.items():
        derived.forget(m, cell, place, renewed)


def _forget_what_comes_from_unset(m: Machine, script: Script) -> None:
    """After `double dt; double half = dt/2;` half is 0, whatever dt is given later."""
    assigned = Survey(script.actions).targets
    for node in script.actions:
        if not isinstance(node, tree.Declare) or node.value or node.arguments:
            continue
        source = m.outside.top.fields.get(m.key(node.name))
        is_set = node.type.is_constant or node.name in assigned
        if source is None or source not in m.outside.left_open or is_set:
            continue
        for cell in derived.computed_from(m, source):
            cause = f"{node.name} has no value yet when {cell.name} is computed from it"
            m.store.spoil(cell, Unknown(f"{cause}: compute {cell.name} in the step", node.place))


def _variable_set_by(m: Machine, assignment: tree.Assign) -> Cell | None:
    """Find the global variable or the field of the step's object that an assignment may set."""
    name, *fields = tree.path_of(assignment.target)
    receiver, top = m.outside.receiver, m.outside.top
    if fields and receiver and (cell := receiver.fields.get(m.key(fields[0]))):
        return cell
    cell = top.fields.get(m.key(name))
    for field in fields:
        if cell and isinstance(cell.value, Object):
            cell = cell.value.record.fields.get(m.key(field))
    return cell


def _is_coefficient(m: Machine, cell: Cell) -> bool:
    """Tell whether a variable holds numbers, and has no meaning in the method file."""
    has_meaning = m.meanings.system_name([cell.name]) or m.meanings.explanation([cell.name])
    is_own_object = isinstance(cell.value, Object) and not cell.value.record.path  # such as a dict
    holds_numbers = isinstance(cell.value, int | Number | Array | Table) or is_own_object
    return holds_numbers and not has_meaning


def _first_formulas(script: Script) -> Formulas:
    """Give the formulas that each variable gets at the top level, or in a constructor."""
    classes = [x for x in script.definitions if isinstance(x, tree.Class)]
    functions = [x for x in script.definitions if isinstance(x, tree.Function)]
    functions += [x for kind in classes for x in kind.methods]
    constructors = [x for x in functions if x.role == "constructor"]
    nodes = [*tree.walk(script.actions, into_functions=False), *tree.walk(constructors)]
    nodes += [x for kind in classes for x in kind.fields]
    formulas: dict[str, set[Hashable]] = {}
    for node in nodes:
        if isinstance(node, tree.Assign):
            formulas.setdefault(tree.last_name(node.target), set()).add(_spelling(node.value))
        elif isinstance(node, tree.Declare):
            values = [node.value] if node.value else node.arguments or ()
            formulas.setdefault(node.name, set()).update(map(_spelling, values))
    return formulas


def _spelling(value: object) -> Hashable:
    """Give a formula as nested tuples, in which `self.dt` and `dt` are alike."""
    match value:
        case tree.Attribute(tree.Name(owner), name) if owner in _OWN_OBJECT:
            return name
        case tree.Name(name):
            return name
        case tree.Real(number):
            return number.text
        case tree.Node():
            parts = (x for key, x in vars(value).items() if key != "place")
            return (type(value), *map(_spelling, parts))
        case tuple():
            return tuple(map(_spelling, value))
    return repr(value)

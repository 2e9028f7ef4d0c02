"""Scopes: which variable a name means."""

from dataclasses import replace
from functools import lru_cache

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.running import arrays, outside, subscripts, terms
from wordcheck.reading.code.running.components import as_number
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_entry
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    UNSET,
    Array,
    Cell,
    Location,
    Number,
    Object,
    Pointer,
    Scope,
    Unknown,
    Value,
)


def receiver_of(scope: Scope) -> Object | Array | None:
    return next((x.receiver for x in scope.enclosing() if x.receiver), None)


def function_of(scope: Scope) -> tree.Function | None:
    return next((x.function for x in scope.enclosing() if x.function), None)


@lru_cache(maxsize=256)
def _own_names(function: tree.Function) -> frozenset[str]:
    """Find the names that a function of Python assigns to, which are its own throughout."""
    targets, names = list[tree.Node](), set[str]()
    for node in tree.walk([function.body] if function.body else [], into_functions=False):
        if isinstance(node, tree.Assign | tree.For):
            targets.append(node.target)
        elif isinstance(node, tree.Function):
            names.add(node.name)
    for target in targets:
        if isinstance(target, tree.Listing):
            targets += target.items
        elif isinstance(target, tree.Name):
            names.add(target.text)
    return frozenset(names - {*function.outer_names})


def local(m: Machine, name: str, scope: Scope) -> Location | None:
    """Find a variable that is not global, or a field of C++'s `this`."""
    key = m.key(name)
    for inner in scope.enclosing():
        if key in inner.variables:
            return inner.variables[key]
        if inner.function and name in inner.function.global_names:
            return None
        if inner.function and m.speaks("python") and name in _own_names(inner.function):
            return inner.variables.setdefault(key, Cell(UNSET, inner.born, name))
        if inner.receiver and (found := _of_receiver(m, inner.receiver, name)):
            return found
    return None


def _of_receiver(m: Machine, this: Object | Array, name: str) -> Location | None:
    if isinstance(this, Array):  # a vector with x, y and z
        if name == "this":
            return m.store.temporary(Pointer(m.store.cell(this)))
        return subscripts.attribute(m, this, name) if name in COORDINATES else None
    if name == "this":
        return m.store.temporary(replace(this, is_address=True))
    kind = this.record.kind
    is_field = kind is None or any(x.name == name for x in kind.fields)
    # The fields of the step's own object are kept with the global variables.
    is_own = this.record is m.outside.top
    return subscripts.attribute(m, this, name) if is_field and not is_own else None


def value_of(m: Machine, name: str, scope: Scope) -> Value:
    """Give the value of a variable if it exists, without making it."""
    location = local(m, name, scope)
    return location.value if isinstance(location, Cell) else outside.defined(m, name)


def variable(m: Machine, name: str, scope: Scope, to_write: bool) -> Location:
    """Find the variable that a name means, and make it if an assignment would."""
    if found := local(m, name, scope):
        return found
    is_global = m.key(name) in m.outside.top.fields
    if not is_global and (member := _member(m, name, scope, to_write)):
        return member
    if to_write and m.speaks("julia") and scope is not m.top:
        function = function_of(scope)
        is_shared = is_global or m.meanings.system_name([name])
        if not (name in function.global_names if function else is_shared):
            return scope.variables.setdefault(name, Cell(UNSET, scope.born, name))
    return outside.global_variable(m, name, to_write)


# Our own notation for the members of an array: q_i, q_j, x_1 and x_(i+1)


def family_set_by(m: Machine, name: str, scope: Scope) -> str:
    """Give the array that an assignment to a name such as y_i sets, if it does set one."""
    stem = m.meanings.indices.stem(name)
    is_plain = m.meanings.explanation([name]) or m.meanings.role(name) or name == stem
    if is_plain or scope is not m.top or not (m.speaks("formulas") or stem in m.meanings.kept):
        return ""
    if stem in m.meanings.survey.targets:
        if not m.speaks("formulas"):
            return ""  # as the initial q_i is beside the final q_f
        cause = f"{name} would be the members of {stem}, and both are assigned to"
        raise InputError(f"{cause}: rename {name}, or write them alike")
    if "(" in name:
        raise InputError(f"{name} has an offset, and cannot be assigned to")
    return stem


def _member(m: Machine, name: str, scope: Scope, to_write: bool) -> Location | None:
    if m.meanings.explanation([name]) or m.meanings.system_name([name]):
        return None
    for stem, ending in m.meanings.splittings(name):
        is_family = m.meanings.member(name) or stem in m.definitions.families
        is_array = m.speaks("formulas") and isinstance(value_of(m, stem, scope), Array)
        is_number = len(ending) == 1 and ending[0].isdecimal()
        if not (is_family or (is_array and not to_write)):
            continue
        if to_write and (not is_number or scope is not m.top):
            return None
        owner = outside.fetch(m, variable(m, stem, scope, to_write=False))
        if is_number and isinstance(owner, Array) and int(ending[0]):
            return arrays.part(owner, int(ending[0]) - 1)
        if not is_number:
            return m.store.temporary(_with_subscripts(m, owner, ending))
    return None


def _with_subscripts(m: Machine, value: Value, ending: tuple[str, ...]) -> Value:
    """Give the value of a name such as q_j from that of q."""
    entry = as_entry(m, value)
    if not isinstance(entry, Number) or entry.term.indices in ((), ending):
        return value
    if entry.at or len(ending) != len(entry.term.indices):
        return m.unknown("this takes a whole array by its indices, and is given one member")
    indices = m.meanings.indices_among(ending)
    term = Term("member", [entry.term], " ".join(ending), indices)
    return arrays.of_state(m, Number(term, ()), "") if indices else Number(term)


def with_usual_indices(m: Machine, name: str, value: Value) -> Value:
    """Make the array y of `y_j = q_j`, which has the index that all arrays of its range have."""
    entry = as_entry(m, value)
    if isinstance(entry, Unknown):
        return entry
    indices, term = m.meanings.indices, as_number(entry).term
    written = tuple(indices.of(name))
    roots = tuple(indices.roots[i] for i in written)
    usual = m.meanings.kept.get(indices.stem(name)) or (written if written[1:] else roots)
    if not usual == written == term.indices:
        family = terms.named(Term("family", [term], indices=written), name, m.place)
        term = Term("member", [family], " ".join(usual), usual)
    return arrays.of_state(m, Number(term, ()), roots[0])

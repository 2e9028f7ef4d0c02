"""Definitions of functions and of classes."""

import re
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.assignment import assign
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.labels import labelled
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.values import (
    CONSTANT_TYPE,
    NO_TYPE,
    Array,
    Cell,
    Closure,
    Scope,
    Value,
    terms_in,
)

# The operators and special methods that are followed, or that cannot change a result.
_FOLLOWED = re.compile(
    r"operator([-+*/]=?|\(\)|<<|[=!]=|<)|__(init|post_init|call|repr|str|len|eq|hash)__"
)
_ARITHMETIC = re.compile(r"operator[-+*/]=?")
_SPECIAL = re.compile(r"operator\W+|__\w+__|\(?[-+*/^]\)?")


def define(m: Machine, node: tree.Function, scope: Scope) -> Value:
    """Run the definition of a function. One without a name is the value."""
    if _SPECIAL.fullmatch(node.name) and not _FOLLOWED.fullmatch(node.name):
        cause = f"the definition of {node.name} cannot be read"
        raise InputError(f"{cause}: leave it out, if it does what is usual")
    if node.name.startswith("~") and not _is_empty(node) and not _only_frees(node):
        raise InputError("a destructor cannot be read: leave it out, if it only frees memory")
    m.definitions.has_operators |= bool(_ARITHMETIC.fullmatch(node.name))
    closure = Closure((node,), _captured(m, node, scope), defaults=_defaults(m, node, scope))
    key = m.key(node.name)
    if not node.name:
        return closure
    if node.owner:
        earlier = m.definitions.methods.get((node.owner, key))
        m.definitions.methods[node.owner, key] = _overloaded(m, earlier, closure)
        return None
    value: Value = closure
    if node.body and m.meanings.replaces(node):
        m.note("replaced", node.name)
        value = new_object(m, (node.name,))
    cell = m.outside.top.fields.get(key) if scope is m.top else scope.variables.get(key)
    if isinstance(cell, Cell) and isinstance(cell.value, Closure) and value is closure:
        if m.speaks("python") and scope is m.top:
            raise InputError(f"{node.name} is defined twice: keep one")
        value = _overloaded(m, cell.value, closure)
    if scope is m.top:
        m.outside.top.fields[key] = Cell(value, 0, node.name, CONSTANT_TYPE)
    elif isinstance(cell, Cell):
        m.store.put(cell, value)
    else:
        scope.variables[key] = Cell(value, scope.born, node.name, CONSTANT_TYPE)
    return None


def _is_empty(function: tree.Function) -> bool:
    return function.body is None or not any(tree.flat([_without_scopes(function.body)]))


def _without_scopes(node: tree.Node) -> tree.Node:
    if isinstance(node, tree.Block):
        return tree.Block(tuple(map(_without_scopes, node.statements)))
    return node


def _only_frees(node: tree.Function) -> bool:
    nodes = list(tree.walk([node]))
    calls = {tree.last_name(x.function) for x in nodes if isinstance(x, tree.Call)}
    return calls <= {"free"} and not any(isinstance(x, tree.Assign) for x in nodes)


def _overloaded(m: Machine, earlier: Closure | None, closure: Closure) -> Closure:
    """Add a function to those of its name. A definition takes the place of its prototype."""
    if earlier is None or m.speaks("python"):
        return closure
    (new,), others = closure.functions, []
    m.budget.spend(len(earlier.functions))
    for old in earlier.functions:
        if old is new:
            return earlier
        if _signature(m, old) == _signature(m, new) and not (old.body and new.body):
            new = _with_defaults(old, new) if old.body else _with_defaults(new, old)
        else:
            others.append(old)
    return replace(closure, functions=(*others, new))


def _signature(m: Machine, function: tree.Function) -> list[bool]:
    """Say of each parameter whether C++ would tell it from a real one."""
    return [m.speaks("c") and x.type.kind == "integer" for x in function.parameters]


def _with_defaults(definition: tree.Function, prototype: tree.Function) -> tree.Function:
    pairs = zip(definition.parameters, prototype.parameters, strict=True)
    parameters = tuple(replace(x, value=x.value or y.value) for x, y in pairs)
    return replace(definition, parameters=parameters)


def _defaults(m: Machine, node: tree.Function, scope: Scope) -> dict[str, Cell]:
    """Python evaluates the defaults of a function once, where it is defined."""
    defaults = {}
    for parameter in node.parameters if m.speaks("python") else ():
        if parameter.value:
            with m.in_mode(in_setup=scope is m.top):
                value = labelled(m, m.run(parameter.value, scope), parameter.name)
            if scope is m.top and any(x.varies or x.loose_draws for x in terms_in(value)):
                value = m.unknown("this default is evaluated only once: pass it in each call")
            defaults[parameter.name] = m.store.cell(value, parameter.name)
    return defaults


def _captured(m: Machine, node: tree.Function, scope: Scope) -> Scope:
    """A lambda of C++ sees the variables that are declared so far, and copies some of them."""
    if node.name or not m.speaks("c"):
        return scope
    scopes = scope.enclosing()
    visible = {name: x for inner in reversed(scopes) for name, x in inner.variables.items()}
    used = tree.names_in([node])
    m.budget.spend(len(visible) // 8 + len(used))
    captured = Scope(m.top, m.store.clock, variables=visible)
    captured.receiver = next((x.receiver for x in scopes if x.receiver), None)
    for name in sorted(used - {*node.shared} if "=" in node.copied else node.copied):
        location = visible.get(name)
        if location is None and m.setting.is_fragment:
            location = m.outside.top.fields.get(name)
        if location is not None and location not in m.definitions.statics.values():
            kind = location.type if isinstance(location, Cell) else NO_TYPE
            cell = visible[name] = m.store.cell(name=name, kind=kind)
            value = outside.fetch(m, location)
            if isinstance(value, Array) and kind.extents and kind.passing != "pointer":
                value = arrays.copy_of(m, value)  # even an array of C is copied here
            assign(m, cell, value)
    return captured


def define_class(m: Machine, node: tree.Class, scope: Scope) -> None:
    definitions = m.definitions
    for method in node.methods:
        is_of_vector = method.role == "constructor" and m.meanings.coordinates_of(node)
        if is_of_vector and method.body and not _sets_coordinates(method):
            cause = f"this constructor does not just give {node.name} its coordinates, in order"
            raise InputError(f"{cause}: write it so", method.place)
        define(m, method, scope)
    for base in filter(None, map(definitions.classes.get, node.bases)):
        node = _with_base(m, node, base)
    definitions.classes[m.key(node.name)] = node
    m.outside.top.fields[m.key(node.name)] = Cell(node, 0, node.name, CONSTANT_TYPE)


def _with_base(m: Machine, node: tree.Class, base: tree.Class) -> tree.Class:
    """Inherit the fields and the methods. Which of two methods is meant would need the type."""
    own_methods = {x.name for x in node.methods if x.role != "constructor"}
    if clashes := sorted(own_methods & {x.name for x in base.methods}):
        cause = f"{node.name} overrides {clashes[0]} of {base.name}"
        raise InputError(f"{cause}: paste only the one that runs")
    constructors = [x for x in base.methods if x.role == "constructor" and m.speaks("c")]
    if not all(map(_is_empty, constructors)):
        raise InputError(f"the constructor of {base.name} cannot be followed: paste one class")
    if base.name == m.definitions.step_owner:
        raise InputError(
            f"{node.name} may change what the step of {base.name} does: paste one class"
        )
    for (owner, key), closure in list(m.definitions.methods.items()):
        if owner == base.name:
            m.definitions.methods.setdefault((node.name, key), closure)
    fields = {x.name: x for x in (*base.fields, *node.fields)}
    return replace(node, fields=tuple(fields.values()))


def _sets_coordinates(constructor: tree.Function) -> bool:
    """Tell whether a constructor sets x, y and z to its arguments, to those of a copy, or to 0."""
    assert constructor.body
    names = [x.name for x in constructor.parameters]
    found = {}
    for statement in tree.flat([_without_scopes(constructor.body)]):
        match statement:
            case tree.Declare(name, _, tree.Listing((value,)), None) | tree.Declare(
                name, _, None, (value,)
            ):
                found[name] = value
            case tree.Assign(tree.Attribute(tree.Name("this"), name), value, ""):
                found[name] = value
            case tree.Assign(tree.Name(name), value, "") if name not in names:
                found[name] = value
            case _:
                return False
    defaults = [x.value for x in constructor.parameters if x.value]
    if not names:
        return all(map(_is_zero, found.values()))
    paths = [tree.path_of(found.get(x, tree.Node())) for x in COORDINATES[: len(found)]]
    is_copy = paths == [(names[0], x) for x in COORDINATES[: max(2, len(found))]]
    return (is_copy or paths == [(x,) for x in names]) and all(map(_is_zero, defaults))


def _is_zero(node: tree.Node) -> bool:
    if isinstance(node, tree.Real):
        return node.value.op == "number" and node.value.value == 0
    return isinstance(node, tree.Constant) and node.value == 0

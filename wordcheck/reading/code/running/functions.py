"""Calls of the functions, the methods and the constructors that the text itself defines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from wordcheck import limits
from wordcheck.errors import InputError
from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import declarations, outside, shapes
from wordcheck.reading.code.running.assignment import assign, bind, converted, differs_in_type
from wordcheck.reading.code.running.branches import settle
from wordcheck.reading.code.running.copies import copied, copied_engine, is_address, new_object
from wordcheck.reading.code.running.first_values import as_class
from wordcheck.reading.code.running.labels import labelled
from wordcheck.reading.code.running.machine import Argument, Jump, Machine
from wordcheck.reading.code.running.operands import as_element
from wordcheck.reading.code.running.values import (
    TEMPORARY,
    UNSET,
    Array,
    Cell,
    Closure,
    Location,
    Number,
    Object,
    Scope,
    Table,
    Value,
)

Keywords = Mapping[str, Argument]


# Finding the function


def _fits(function: tree.Function, count: int) -> bool:
    plain = [x for x in function.parameters if x.role == "variable"]
    required = [x for x in plain if x.value is None]
    takes_more = len(plain) < len(function.parameters)
    return len(required) <= count and (takes_more or count <= len(plain))


def _is_handed_its_object(m: Machine, closure: Closure) -> bool:
    """Outside C++, the object of a method is its first argument."""
    return bool(closure.receiver) and not m.speaks("c") and closure.functions[0].role != "static"


def chosen(m: Machine, closure: Closure, count: int) -> tree.Function | None:
    """Choose among the functions of one name by the number of the arguments."""
    count += _is_handed_its_object(m, closure)
    fitting = [x for x in closure.functions if _fits(x, count)]
    if len(fitting) > 1:
        raise InputError(f"several functions {fitting[0].name} fit this call: keep one")
    return fitting[0] if fitting else None


def takes_self(function: tree.Function) -> bool:
    return bool(function.parameters) and function.parameters[0].name == "self"


def method_of(m: Machine, owner: Value, name: str) -> Closure | None:
    """Find a method that the text defines for a value."""
    found = next(_methods(m, owner, m.key(name)), None)
    if found is None or not isinstance(owner, Object | Array | tree.Class):
        return None
    role = found.functions[0].role
    if isinstance(owner, tree.Class):
        return replace(found, receiver=owner) if role == "class" else found
    if role == "class" and isinstance(owner, Object) and owner.record.kind:
        return replace(found, receiver=owner.record.kind)
    return replace(found, receiver=owner)


def _methods(m: Machine, owner: Value, key: str) -> Iterator[Closure]:
    methods, own_class = m.definitions.methods, m.definitions.step_owner
    with_that_name = {kind: x for (kind, name), x in methods.items() if name == key}
    kind = owner.record.kind if isinstance(owner, Object) else owner
    plain = outside.defined(m, key)
    if isinstance(owner, Array):
        yield from (x for name, x in with_that_name.items() if shapes.coordinates_of(m, name))
    elif isinstance(kind, tree.Class):
        bound = outside.defined(m, dict(kind.bindings).get(key, ""))
        yield from (x for x in (bound, with_that_name.get(kind.name)) if isinstance(x, Closure))
    elif not isinstance(owner, Object):
        return
    elif owner.record is m.outside.receiver:  # its class is not in the text, only its methods are
        if own_class in with_that_name:
            yield with_that_name[own_class]
        if isinstance(plain, Closure) and takes_self(plain.functions[0]):
            yield plain
    elif m.speaks("fortran"):
        first = plain.functions[0].parameters[:1] if isinstance(plain, Closure) else ()
        if isinstance(plain, Closure) and first and first[0].type.kind == "class":
            yield plain
    elif len(others := with_that_name.keys() - {own_class}) == 1:
        yield with_that_name[others.pop()]


def overloaded(m: Machine, sign: str, operands: Sequence[Argument]) -> Value:
    """Apply an operator that the text defines. The result is UNSET if it has none that fits."""
    if not m.definitions.has_operators or not m.speaks("c"):
        return UNSET
    are_objects = [_is_object(x.value) for x in operands]
    name = f"operator{sign}"
    member = method_of(m, operands[0].value, name)
    for closure, skipped in ((member, 1), (outside.defined(m, name), 0)):
        if not isinstance(closure, Closure) or not any(are_objects):
            continue
        for function in closure.functions:
            if function.body and _takes(m, function, are_objects[skipped:]):
                m.usage.has_called_operator = True
                return call(m, replace(closure, functions=(function,)), operands[skipped:], {})
    if sign.removesuffix("=") in ("+", "-") and any(are_objects) and not all(are_objects):
        return m.unknown("no operator of the text adds a number to a vector")
    return UNSET


def _is_object(value: Value) -> bool:
    return isinstance(value, Array | Table) or (
        isinstance(value, Object) and bool(value.record.kind)
    )


def _takes(m: Machine, function: tree.Function, are_objects: Sequence[bool]) -> bool:
    """Tell whether the parameters fit. One of a type that is not in the text takes anything."""
    if len(function.parameters) != len(are_objects):
        return False
    for parameter, is_object in zip(function.parameters, are_objects, strict=True):
        kind = parameter.type
        wants_object = bool(kind.extents) or kind.name in m.definitions.classes
        wants_number = not kind.extents and kind.kind in ("real", "integer")
        if wants_number if is_object else wants_object:
            return False
    return True


# Calling it


def call(m: Machine, closure: Closure, arguments: Sequence[Argument], keywords: Keywords) -> Value:
    function = chosen(m, closure, len(arguments) + len(keywords))
    if function is None:
        name = closure.functions[0].name or "this function"
        raise InputError(f"{name} is called with another number of arguments than it takes")
    scope = Scope(closure.scope, m.store.clock, function)
    if _is_handed_its_object(m, closure):
        arguments = [m.by_value(closure.receiver), *arguments]
    elif m.speaks("c") and not isinstance(closure.receiver, tree.Class):
        scope.receiver = closure.receiver
    waiting, named = list(reversed(arguments)), dict(keywords)
    for parameter in function.parameters:
        key = m.key(parameter.name)
        if parameter.role == "rest":
            argument = m.by_value(m.store.table(x.value for x in reversed(waiting)))
            waiting = []
        elif parameter.role == "keywords":
            values = [x.value for x in named.values()]
            argument, named = m.by_value(m.unknown("these keywords are not followed", *values)), {}
        elif waiting or key in named:
            argument = waiting.pop() if waiting else named.pop(key)
        else:
            argument = m.by_value(default_of(m, closure, parameter, scope))
        scope.variables[key] = passed(m, parameter, argument)
    if named:
        raise InputError(f"{function.name} has no parameter {next(iter(named))}")
    return run_body(m, function, scope).value


def default_of(m: Machine, closure: Closure, parameter: tree.Declare, scope: Scope) -> Value:
    if parameter.value is None:
        raise InputError(f"this call does not give the argument {parameter.name}")
    if parameter.name in closure.defaults:
        return closure.defaults[parameter.name].value
    return m.run(parameter.value, scope)


def passed(m: Machine, parameter: tree.Declare, argument: Argument) -> Location:
    """Give a parameter its argument: the variable itself, the same object, or a copy."""
    kind, value = parameter.type, argument.value
    cell = m.store.cell(name=parameter.name, kind=kind)
    if m.language.by_reference and kind.passing != "value":
        if differs_in_type(argument, kind):
            cause = f"{parameter.name} and its argument differ in type: declare both as reals"
            cell.value = m.unknown(cause)
        elif _is_variable(argument):
            return argument.location
        else:
            bind(m, cell, value)
    elif kind.passing == "reference":
        if _is_variable(argument) and not differs_in_type(argument, kind):
            return argument.location
        _hold(m, cell, value)
    elif kind.passing == "default" and conventions.is_engine_type(kind.name):
        cell.value = copied_engine(m)
    elif m.language.binds or kind.passing == "pointer":
        bind(m, cell, value)
    elif isinstance(value, Number):
        _hold(m, cell, value)
    else:
        assign(m, cell, as_class(m, value, kind))
    return cell


def _is_variable(argument: Argument) -> bool:
    """Tell whether an argument is kept somewhere, and is not a result or a formula of `names`."""
    location = argument.location
    if not isinstance(location, Cell):
        return True
    is_from_outside = isinstance(location.value, Object)
    is_formula = is_from_outside and not isinstance(argument.value, Object | Array)
    return location.name != TEMPORARY and not is_formula


def _hold(m: Machine, cell: Cell, value: Value) -> None:
    cell.value = labelled(m, converted(m, as_class(m, value, cell.type), cell.type), cell.name)


def run_body(m: Machine, function: tree.Function, scope: Scope) -> Jump:
    """Run a function whose parameters are set, and give the `return` that ends it."""
    known = len(m.doubts)
    m.depth += scope is not m.top
    try:
        limits.check("nesting", m.depth, "these calls are nested too deeply")
        with m.in_mode(in_bound=False, measured=None):
            m.run(_in_declared_order(m, function), scope)
        result = Jump("return")
    except Jump as jump:
        if jump.kind == "stop" and not m.doubts[known:]:
            raise
        result = jump
    finally:
        m.depth -= scope is not m.top
    if function.result_name:
        result.value = outside.fetch(m, scope.variables[m.key(function.result_name)])
    result.value = _as_result(m, result.value, function.result)
    doubts = settle(m, known, ["return"])
    others = [x.jump.value for x in doubts]
    if doubts and (function.result_name or any(x is not result.value for x in others)):
        result.value = doubts[0].unknown.reaching(result.value, *others)
    return result


def _in_declared_order(m: Machine, function: tree.Function) -> tree.Node:
    """Give the body. A constructor of C++ sets its list in the order of the declared fields."""
    body, kind = function.body, m.definitions.classes.get(function.owner)
    assert body
    is_constructor = m.speaks("c") and function.role == "constructor"
    if not (is_constructor and kind and isinstance(body, tree.Block)):
        return body
    turns = {x.name: k for k, x in enumerate(kind.fields)}
    *listed, rest = body.statements
    listed.sort(key=lambda x: turns.get(tree.last_name(x), -1))
    return replace(body, statements=(*listed, rest))


def _as_result(m: Machine, value: Value, kind: tree.Type) -> Value:
    if m.language.binds or kind.passing != "default":
        return value
    if isinstance(value, Table) and shapes.coordinates_of(m, kind.name):
        zeros = [0] * (shapes.coordinates_of(m, kind.name) - len(value.cells))
        reals = [converted(m, x, tree.Type("real")) for x in (*value.items, *zeros)]
        return as_element(m, m.store.table(reals))
    if isinstance(value, Array | Object | Table):
        return copied(m, as_class(m, value, kind))
    return converted(m, value, kind) if kind.kind != "unknown" else value


def constructed(
    m: Machine, kind: tree.Class, arguments: Sequence[Value], keywords: Mapping[str, Value]
) -> Value:
    """Make an object of a class of the text."""
    first = arguments[0] if len(arguments) == 1 else None
    is_same_class = isinstance(first, Object) and first.record.kind is kind
    if m.speaks("c") and is_same_class and not is_address(m, first):
        return copied(m, first)
    result = _with_fields(m, kind)
    constructor = method_of(m, result, kind.name if m.speaks("c") else "__init__")
    if constructor and (arguments or keywords or chosen(m, constructor, 0)):
        named = {key: m.by_value(x) for key, x in keywords.items()}
        call(m, constructor, [*map(m.by_value, arguments)], named)
        return result
    if len(arguments) > len(kind.fields):
        raise InputError(f"{kind.name} has fewer fields than it is given here")
    names = [x.name for x in kind.fields]
    for name, value in (*zip(names, arguments, strict=False), *keywords.items()):
        assign(m, outside.field(m, result.record, name), value)
    if finish := method_of(m, result, "__post_init__"):
        call(m, finish, [], {})
    return result


def _with_fields(m: Machine, kind: tree.Class) -> Object:
    """Make an object whose fields have their defaults."""
    result, names = new_object(m), {x.name for x in kind.fields}
    result.record.kind = kind
    m.depth += 1
    try:
        limits.check("nesting", m.depth, "these objects are nested too deeply")
        for declared in kind.fields:
            result.record.fields[m.key(declared.name)] = _new_field(m, declared, names)
    finally:
        m.depth -= 1
    return result


def _new_field(m: Machine, declared: tree.Declare, names: set[str]) -> Cell:
    if declared.type.passing == "reference":
        raise InputError("a field that is a reference cannot be read: make it a pointer")
    if not names.isdisjoint(tree.names_in([declared])) and declared.value:
        cause = f"the default of {declared.name} depends on another field: set it in a constructor"
        return m.store.cell(m.unknown(cause), declared.name, declared.type)
    is_shared = declared.type.is_static and m.speaks("c")
    scope = Scope(m.top, m.store.clock)
    kind = replace(declared.type, is_static=is_shared)
    node = declared if is_shared else replace(declared, type=kind)
    declarations.declare(m, node, scope)
    cell = scope.variables[m.key(declared.name)]
    assert isinstance(cell, Cell)
    if m.speaks("python") and isinstance(cell.value, Array | Table):
        cell.value = m.unknown(
            f"all objects of this class share {declared.name}: set it in __init__"
        )
    return cell

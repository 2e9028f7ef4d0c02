"""What a call means: a subscript, or a function of the text, of the method file or of a library."""

from collections.abc import Sequence

from wordcheck.errors import InputError, quoted
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import (
    elemental,
    functions,
    notation,
    outside,
    sequences,
    subscripts,
    variables,
)
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.counts import Count
from wordcheck.reading.code.running.explained import explained_call
from wordcheck.reading.code.running.library.generators import from_distribution
from wordcheck.reading.code.running.library.lookup import METHOD, of_library
from wordcheck.reading.code.running.machine import Argument, Call, Machine
from wordcheck.reading.code.running.unknown_calls import unknown_call
from wordcheck.reading.code.running.values import (
    UNSET,
    Array,
    Cell,
    Closure,
    Location,
    Normal,
    Number,
    Object,
    Pointer,
    Reference,
    Scope,
    Table,
    Unknown,
    Value,
)


def locate_call(
    m: Machine,
    node: tree.Call,
    scope: Scope,
    is_target: bool = False,
    is_dotted: bool = False,
    is_fused: bool = False,
) -> Location:
    """Make a call and give the place of its value, or find the entry if it is a subscript.

    A call with Julia's dot is made for each entry of its arguments, or of arrays fused with it.
    """
    callee, owner = _callee(m, node, scope)
    array = _subscripted_value(m, node, callee, owner, scope, is_target)
    if array is not None:
        m.usage.note_read(array)
        # In p%v(k), the first axis is that of the objects.
        objects = [tree.Range()] if subscripts.is_section(m, owner) else []
        return subscripts.subscripted(m, array, [*objects, *node.arguments], scope)
    path = outside.path_of(callee)
    is_free_name = len(path) == 1 and (scope.is_formula or not m.meanings.is_function(path[0]))
    if is_free_name and (value := notation.special_form(m, path[0], node, scope)) is not None:
        return m.store.temporary(value)
    arguments = _arguments(m, node.arguments, scope)
    keywords = {key: _arguments(m, [x], scope)[0] for key, x in node.keywords}
    if "**" in keywords and _is_callers_own(m, keywords["**"].value):
        del keywords["**"]
    call = Call(node, arguments, keywords, owner, scope)
    if is_dotted:
        has_size = (
            is_fused or m.mode.draws_for_each or any(isinstance(x, Array) for x in call.values)
        )
        with m.in_mode(in_broadcast=True, draws_for_each=has_size):
            result = _called(m, call, callee)
    else:
        result = _called(m, call, callee)
    return result.location if isinstance(result, Reference) else m.store.temporary(result)


# What is called


def _callee(m: Machine, node: tree.Call, scope: Scope) -> tuple[Value, Value]:
    """Find what is called, and the object whose method it is. A name from outside is an Object."""
    function = node.function
    if isinstance(function, tree.Attribute):
        owner = m.owner_of(function, scope)
        if _is_entry_of_namesake(m, node, scope):
            return outside.fetch(m, subscripts.attribute(m, owner, function.name)), owner
        return _method(m, owner, function), owner
    if not isinstance(function, tree.Name):
        return m.run(function, scope), None
    if _is_entry_of_namesake(m, node, scope):
        return outside.fetch(m, m.locate(function, scope)), None
    this = variables.receiver_of(scope)
    location = None if scope.is_formula else _variable_called(m, function.text, scope)
    if location is not None:
        return outside.fetch(m, location), this
    is_given = m.meanings.is_function(function.text)
    method = None if is_given else functions.method_of(m, this, function.text)
    return method or new_object(m, (function.text,)), this


def _is_entry_of_namesake(m: Machine, node: tree.Call, scope: Scope) -> bool:
    """Tell whether this is Fortran's f(i), for an array f beside the system's function F."""
    name = tree.last_name(node.function)
    if not (m.speaks("fortran") and node.arguments and m.meanings.function(name)):
        return False
    is_kept = m.meanings.role(m.meanings.system_name([name])) == "kept"
    is_array = is_kept or isinstance(variables.value_of(m, name, scope), Array)
    return is_array and all(_is_subscript(m, x, scope) for x in node.arguments)


def _variable_called(m: Machine, name: str, scope: Scope) -> Location | None:
    """Find the variable that is called, unless the name is that of a function from outside."""
    key, is_given = m.key(name), m.meanings.is_function(name)
    found = next((x.variables[key] for x in scope.enclosing() if key in x.variables), None)
    if isinstance(found, Cell) and m.speaks("fortran"):
        # The type of a function is declared as that of a variable is, and F need not be f.
        is_other = m.meanings.role(name) == "function" and found.name != name
        found = None if found.value is UNSET or is_other else found
    if found is not None or is_given:
        return found
    this = variables.receiver_of(scope)
    kind = this.record.kind if isinstance(this, Object) else None
    if kind and any(x.name == name for x in kind.fields):
        return subscripts.attribute(m, this, name)
    if this and functions.method_of(m, this, name):
        return None
    if m.meanings.is_variable([name]):
        return outside.global_variable(m, name)
    return m.outside.top.fields.get(key)


def _method(m: Machine, owner: Value, function: tree.Attribute) -> Value:
    name = function.name
    is_given = m.meanings.is_function(name)
    if not is_given and (method := functions.method_of(m, owner, name)):
        return method
    if not isinstance(owner, Object):
        return new_object(m, (METHOD, tree.last_name(function.owner), name))
    path = (*owner.record.first.path, name)
    if path == (tree.GLOBAL, name) and not is_given and outside.defined(m, name):
        return outside.defined(m, name)
    is_array = m.speaks("fortran") and m.meanings.is_variable(path)
    if is_array or m.key(name) in owner.record.fields:
        value = outside.fetch(m, subscripts.attribute(m, owner, name))
        if isinstance(value, Array) or not is_given:
            return value
    return new_object(m, path if len(path) > 1 else ("(object)", name))


def _subscripted_value(
    m: Machine, node: tree.Call, callee: Value, owner: Value, scope: Scope, is_target: bool
) -> Value:
    """Give the array if `a(i)` names an entry, as in Fortran and with some classes of C++."""
    name = tree.last_name(node.function)
    if m.speaks("python", "julia") or node.keywords or not node.arguments or node.is_statement:
        return None
    if name == "at" and m.speaks("c") and isinstance(owner, Array | Table | Object):
        return owner  # as in x.at(i)
    match callee:
        case Array() | Table() | Pointer():
            return callee
        case Number() | int():  # as in m(i), for a mass that has no index
            return callee if is_target or m.speaks("fortran") else None
        case Unknown():
            return callee if is_target or callee.reach else None
        case Object() if not m.speaks("c"):
            return _array_from_outside(m, node, callee, scope, is_target)
    return None


def _array_from_outside(
    m: Machine, node: tree.Call, callee: Object, scope: Scope, is_target: bool
) -> Value:
    """Give the array, if a name from outside is one here. Otherwise it is a function."""
    is_fortran = m.speaks("fortran")
    are_subscripts = is_fortran and all(_is_subscript(m, x, scope) for x in node.arguments)
    if are_subscripts and m.meanings.is_explained(callee.record.path):
        return m.resolved(callee)  # as in force(i), which `names` gives
    has_entries = is_target or (is_fortran and not callee.is_bare)  # as in work(i) = 0, or atoms(i)
    if has_entries and not m.meanings.is_function(tree.last_name(node.function)):
        return outside.fetch(m, m.locate(node.function, scope))
    return None


def _is_subscript(m: Machine, node: tree.Node, scope: Scope) -> bool:
    if isinstance(node, tree.Name):
        return isinstance(variables.value_of(m, node.text, scope), int | Count)
    return isinstance(node, tree.Range | tree.Constant)


# Its arguments


def _arguments(m: Machine, nodes: Sequence[tree.Node], scope: Scope) -> list[Argument]:
    arguments: list[Argument] = []
    for node in nodes:
        if isinstance(node, tree.Unary) and node.operator == "unpack":
            values = m.run(node.operand, scope)
            if not _is_callers_own(m, values):
                arguments += map(m.by_value, sequences.unpacked(m, values))
        elif m.language.binds:
            arguments.append(m.by_value(m.run(node, scope))._replace(node=node))
        else:
            location = m.locate(node, scope)
            value = m.resolved(outside.fetch(m, location))
            m.usage.note_read(value)
            arguments.append(Argument(value, location, node))
    return arguments


def _is_callers_own(m: Machine, value: Value) -> bool:
    """The further arguments that a caller may hand on to its force are taken to be none."""
    name = outside.name_of(value)
    if "arg" in name:
        m.note("no arguments", name)
    return "arg" in name


# The call


def _called(m: Machine, call: Call, callee: Value) -> Value:
    name = tree.last_name(call.node.function)
    if isinstance(callee, Object) and callee.record.kind:
        callee = functions.method_of(m, callee, "operator()" if m.speaks("c") else "__call__")
    match callee:
        case _ if "**" in call.keywords:
            return unknown_call(m, call, name)
        case Closure():
            function = functions.chosen(m, callee, call.count)
            if function and function.body is None:
                return _from_outside(m, call, (function.name,), function)
            if function and elemental.is_given_arrays(m, function, call):
                return elemental.call_for_each(m, callee, call)
            return functions.call(m, callee, call.arguments, call.keywords)
        case tree.Class():
            return functions.constructed(m, callee, call.values, call.options)
        case Normal():
            return from_distribution(m, callee, call.values)
        case Object(record) if record.path:
            return _from_outside(m, call, record.path)
        case Unknown():
            m.store.spoil(callee, callee)
            unknown_call(m, call, name)
            return callee
        case Number() | int() | Array():
            return m.unknown(f"{quoted(name)} is no function: put * before the (")
    return unknown_call(m, call, name)


def _from_outside(
    m: Machine, call: Call, path: tuple[str, ...], prototype: tree.Function | None = None
) -> Value:
    """Call a function that the method file explains, or else one of a library."""
    is_formula = call.scope.is_formula
    entry = None if is_formula else m.meanings.explanation(path, call.count)
    if entry and m.meanings.is_name_of_function(entry):
        path, entry = (entry.other_name,), None
    if entry:
        return explained_call(m, entry, call)
    function = m.meanings.function(path[-1], is_exact=is_formula)
    if function and not call.node.is_statement:
        if len(call.keywords) > 1:
            raise InputError(f"give {path[-1]} its arguments in their order, and not by keyword")
        if not is_formula:
            m.note("call", path[-1])
        return notation.generic_function(m, *function, [x.value for x in call.all_arguments])
    result = UNSET if function else of_library(m, call, path)
    return unknown_call(m, call, path[-1], prototype) if result is UNSET else result

"""A call that nothing explains. Its result is unknown, and so is all that it could write."""

from functools import partial

from wordcheck.reading.code import hints, tree
from wordcheck.reading.code.running.counts import Count, Size
from wordcheck.reading.code.running.machine import Argument, Call, Machine
from wordcheck.reading.code.running.store import reachable
from wordcheck.reading.code.running.values import Array, Cell, Number, Object, Unknown, Value


def unknown_call(
    m: Machine, call: Call, name: str, prototype: tree.Function | None = None
) -> Value:
    if call.scope.is_formula:
        raise m.meanings.formulas.undeclared(name, name, is_call=True)
    if m.mode.in_bound and not call.count and name:
        return Count.of(Size(f"{name}()"))
    key = _key_for(name, call)
    result = m.unknown(partial(hints.undeclared_function, m.meanings, name, key))
    effect = m.unknown(hints.unknown_effect(name, key)) if call.node.is_statement else result
    types = [x.type for x in prototype.parameters] if prototype else []
    for k, argument in enumerate(call.all_arguments):
        _spoil_argument(m, argument, types[k] if k < len(types) else None, effect)
    m.store.spoil(call.owner, effect)
    _spoil_globals(m, effect)
    if call.node.is_statement:
        m.usage.lost_write = m.usage.lost_write or effect
    return result.reaching(*(x.value for x in call.all_arguments))


def _spoil_argument(
    m: Machine, argument: Argument, kind: tree.Type | None, effect: Unknown
) -> None:
    """`kind` is the type of the parameter, if the text has a prototype."""
    location = argument.location
    is_copied = kind is not None and m.speaks("c") and kind.passing == "default"
    is_constant = (kind and kind.is_constant) or (
        isinstance(location, Cell) and location.type.is_constant
    )
    if not (is_copied or is_constant):
        m.store.spoil(argument.value if m.language.binds else location, effect)
    elif not isinstance(argument.value, Array):
        # Even a copy or a constant may hold pointers, or be a lambda.
        for inner in list(reachable(argument.value)):
            if isinstance(inner, Cell) and (inner.type.passing == "pointer" or not inner.born):
                m.store.spoil(inner, effect)


def _spoil_globals(m: Machine, effect: Unknown) -> None:
    """A function of another file can write into arrays, and outside Python into numbers too."""
    top = m.outside.top
    m.store.put(top.spoiled, effect)
    kept = m.outside.kept_memories()
    may_set_numbers = m.language.declares and not m.setting.is_fragment
    m.budget.spend(len(top.fields))
    for cell in list(top.fields.values()):
        is_shared = isinstance(cell.value, Array | Object) and not cell.type.is_constant
        if is_shared or cell in kept or (may_set_numbers and isinstance(cell.value, Number | int)):
            m.store.spoil(cell, effect)


def _key_for(name: str, call: Call) -> str:
    """Write the key of `names` that would explain a call."""
    names: list[str] = []
    for k, argument in enumerate(call.all_arguments, 1):
        node = argument.node.operand if isinstance(argument.node, tree.Unary) else argument.node
        written = tree.last_name(node)
        names.append(written if written.isidentifier() and written not in names else f"a{k}")
    return f"{name}({', '.join(names)})"

"""Fortran's elemental procedures, which are written for numbers and called with arrays."""

from dataclasses import replace

from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, functions, loops, outside, sequences
from wordcheck.reading.code.running.assignment import write
from wordcheck.reading.code.running.counts import Integer
from wordcheck.reading.code.running.machine import Argument, Call, Machine
from wordcheck.reading.code.running.values import Array, Closure, Items, Value


def is_given_arrays(m: Machine, function: tree.Function, call: Call) -> bool:
    """Tell whether a procedure that takes only numbers is called with an array."""
    kinds = [x.type for x in function.parameters]
    takes_numbers = all(x.kind in ("real", "integer") and not x.extents for x in kinds)
    has_array = any(isinstance(x.value, Array) for x in call.all_arguments)
    return m.speaks("fortran") and takes_numbers and has_array


def call_for_each(m: Machine, closure: Closure, call: Call) -> Value:
    """Call the procedure for each entry of its arrays, and give the array of its results."""
    given = [x.value for x in call.all_arguments if isinstance(x.value, Array)]
    if not given:
        return functions.call(m, closure, call.arguments, call.keywords)
    model = max(given, key=lambda x: x.storage.role == "state")
    result = arrays.like(m, model)

    def one_pass(k: Integer) -> None:
        arguments = [_at(m, x, k) for x in call.arguments]
        keywords = {key: _at(m, x, k) for key, x in call.keywords.items()}
        value = call_for_each(m, closure, replace(call, arguments=arguments, keywords=keywords))
        target = _at(m, m.by_value(result), k).location
        if isinstance(target, Array) and not call.node.is_statement:
            write(m, target, value)

    loops.repeat(m, sequences.items_of(m, model), one_pass)
    return result


def _at(m: Machine, argument: Argument, k: Integer) -> Argument:
    """Give the k-th entry or row of an array. Any other argument is the same in each call."""
    items = sequences.items_of(m, argument.value) if isinstance(argument.value, Array) else None
    if not isinstance(items, Items):
        return argument
    location = sequences.location_at(m, items, k)
    return Argument(outside.fetch(m, location), location, argument.node)

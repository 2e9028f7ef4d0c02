"""Which function of a library a call is, if any. A call with an unknown option is none."""

import inspect
import re
from collections.abc import Mapping, Sequence
from functools import cache

from wordcheck.reading.code import tree
from wordcheck.reading.code.running import outside
from wordcheck.reading.code.running.assignment import assign
from wordcheck.reading.code.running.library.creation import CREATION
from wordcheck.reading.code.running.library.generators import of_random_numbers
from wordcheck.reading.code.running.library.lengths import LENGTHS
from wordcheck.reading.code.running.library.mathematics import MATHEMATICS, Function
from wordcheck.reading.code.running.library.memory import POINTERS, WRITERS, copy_to, size_of
from wordcheck.reading.code.running.library.reductions import REDUCTIONS, built_in_sum
from wordcheck.reading.code.running.machine import Call, Jump, Machine
from wordcheck.reading.code.running.values import (
    NO_TYPE,
    UNSET,
    Array,
    Cell,
    Object,
    Table,
    Unknown,
    Value,
    terms_in,
)

METHOD = "(method)"  # the first name in the path of a method of an array, a list or a number
_NUMERICAL_MODULES = {
    *("np", "numpy", "jnp", "jax", "xp", "cp", "cupy", "onp", "math", "cmath", "torch", "tf"),
    *("sp", "scipy", "linalg", "LinearAlgebra", "glm"),
}
MODULES = _NUMERICAL_MODULES | {"std", "Base", "copy", "numba", "nb", "dataclasses", tree.GLOBAL}
_VALUES: Mapping[str, Function] = {**MATHEMATICS, **REDUCTIONS, **CREATION, **LENGTHS, **POINTERS}
# An object of the caller's own may be a list, or hold one, and then has these methods.
_METHODS_OF_OBJECTS = {
    *("size", "copy", "clone", "_replace", "replace", "begin", "end", "data", "fill", "resize"),
    *("append", "push_back", "emplace_back", "setzero"),
}
# These read their arguments, and change nothing that the step could depend on.
_HARMLESS = {
    *("print", "println", "printf", "fprintf", "puts", "fflush", "flush", "str", "repr", "format"),
    *("string", "display", "free", "isinstance", "hasattr", "type", "typeof", "assert", "bool"),
    *("time", "perf_counter", "clock", "open", "no_grad", "errstate", "any", "all", "invert"),
    *("isnan", "isinf", "isfinite", "maxval", "minval", "allocated", "kind", "epsilon", "eps"),
    *("selected_real_kind", "huge", "tiny", "trim", "ndims", "(size of another type)"),
    *("free_vector", "free_dvector"),
}
_HARMLESS_METHODS = {"info", "debug", "warn", "warning", "write", "writerow", "reserve", "item"}
_STOPS = ("exit", "abort", "error", "throw")
# The functions of NumPy and its like that write into an argument which is not called `out`.
_WRITES = re.compile(r"put.*|place|shuffle|fill.*|at|sort|resize|nan_to_num|copy.*|.*[_!]")
# How many arguments they take before the one that they write their result into, if not 1.
_BINARY = (
    *("add", "subtract", "multiply", "divide", "true_divide", "power", "mod", "remainder"),
    *("maximum", "minimum", "fmax", "fmin", "fmod", "hypot", "arctan2", "dot", "matmul"),
    *("outer", "inner", "vdot", "cross", "kron", "append", "copysign", "heaviside", "full"),
)
_OPERANDS = {"clip": 3, "where": 3, "einsum": 9, "tensordot": 3, "allclose": 4, "isclose": 4}
_OPERANDS |= dict.fromkeys(_BINARY, 2)
# The methods of an array that are not followed, and that leave it as it is.
_READERS = ("std", "var", "ravel", "flatten", "transpose", "squeeze", "cpu", "numpy", "norm")
_IS_AN_ARRAY = {"ndarray": True, "list": False, "tuple": False}


@cache
def _signature(function: Function) -> inspect.Signature:
    return inspect.signature(function)


def _accepts(
    function: Function | None, values: Sequence[Value], options: Mapping[str, Value]
) -> bool:
    try:
        return bool(function and _signature(function).bind(None, *values, **options))
    except TypeError:
        return False


def of_library(m: Machine, call: Call, path: tuple[str, ...]) -> Value:
    """Make the call of a function of a library. The result is UNSET if it is none."""
    if (result := of_random_numbers(m, call, path)) is not UNSET:
        return result
    name, modules = path[-1].lower(), {*path[:-1]} & MODULES if path[0] != METHOD else set()
    is_of_object = isinstance(call.owner, Object) and len(path) > 1 and not modules
    is_method = path[0] == METHOD or (is_of_object and name in _METHODS_OF_OBJECTS)
    if is_of_object and not is_method:
        return _of_other_object(m, call, path)
    if name in _STOPS and not is_method:
        raise Jump("stop")
    if "math" in modules:  # its functions take no arrays
        m.outside.numbers.update(*(x.indexed_constants for y in call.values for x in terms_in(y)))
    if (result := _special(m, call, name)) is not UNSET:
        return result
    values, options = [*([call.owner] if is_method else []), *call.values], call.options
    target = options.pop("out", None)
    is_numerical = not _NUMERICAL_MODULES.isdisjoint(modules)
    if is_numerical and target is None and _has_target(name, values):
        target = values.pop()
    result = _by_tables(m, call, name, values, options, target is not None, is_numerical)
    if result is UNSET and _is_harmless(m, call, name, is_method):
        return m.unknown(f"the value of {path[-1]} is not known")
    is_reader = is_method and isinstance(call.owner, Array) and name in _READERS
    is_pure = is_numerical or is_reader or (name in _VALUES and not m.speaks("c"))
    has_result = target is not None or not call.node.is_statement
    if result is UNSET and is_pure and has_result and not _WRITES.fullmatch(name):
        result = _not_followed(m, outside.spelled(path) if modules else name, values)
    return result if target is None or result is UNSET else copy_to(m, target, result)


def _not_followed(m: Machine, name: str, values: Sequence[Value]) -> Unknown:
    cause = f"{name} cannot be followed with these arguments"
    mend = "give its value under `names`, or write it out"
    return Unknown(f"{cause}: {mend}", m.place, may_be_state=True).reaching(*values)


def _has_target(name: str, values: Sequence[Value]) -> bool:
    """Tell whether the last argument is one that the result is written into, as in sin(x, out)."""
    is_beyond = len(values) > _OPERANDS.get(name, 1) and isinstance(values[-1], Array)
    return is_beyond and name not in WRITERS


def _by_tables(
    m: Machine,
    call: Call,
    name: str,
    values: Sequence[Value],
    options: Mapping[str, Value],
    has_target: bool,
    is_numerical: bool,
) -> Value:
    is_free = not is_numerical and not isinstance(call.node.function, tree.Attribute)
    if name == "copy" and is_numerical and len(values) == 1 and isinstance(values[0], Table):
        name = "array"  # NumPy's copy of a list is an array
    writer = None if name == "append" and len(values) == len(call.values) else WRITERS.get(name)
    is_new_array = name == "fill" and is_free and m.speaks("julia")
    if _accepts(writer, values, options) and writer and not is_new_array:
        return writer(m, *values, **options)
    is_built_in_sum = name == "sum" and is_free and m.speaks("python")
    function = built_in_sum if is_built_in_sum else _VALUES.get(name)
    # A call whose value is thrown away must do something else than compute that value.
    is_wanted = has_target or not call.node.is_statement
    if function and is_wanted and _accepts(function, values, options):
        return function(m, *values, **options)
    return UNSET


def _is_harmless(m: Machine, call: Call, name: str, is_method: bool) -> bool:
    if m.speaks("fortran") and call.node.is_statement:
        return name == "flush"  # any other subroutine is the code's own
    return name in (_HARMLESS_METHODS if is_method else _HARMLESS)


def _of_other_object(m: Machine, call: Call, path: tuple[str, ...]) -> Value:
    """An unknown prefix may be a module of mathematics, a logger or a file."""
    name = path[-1].lower()
    function = MATHEMATICS.get(name)
    if function and not call.node.is_statement and _accepts(function, call.values, call.options):
        return function(m, *call.values, **call.options)
    if name in _STOPS and path[0] == "sys":
        raise Jump("stop")
    is_own = isinstance(call.owner, Object) and call.owner.record.fields
    if name in (*_HARMLESS_METHODS, "flush", "time", "perf_counter") and not is_own:
        return m.unknown(f"the value of {path[-1]} is not known")
    return UNSET


def _special(m: Machine, call: Call, name: str) -> Value:
    """These need more than the values of their arguments."""
    values = call.values
    if name == "sizeof" and len(values) < 2:
        location = call.arguments[0].location if values else None
        is_pointer = isinstance(location, Cell) and location.type.passing == "pointer"
        return size_of(m, values[0] if values else None, is_pointer)
    if name == "swap" and m.speaks("c"):
        return _swap(m, call)
    if name == "empty" and not values and isinstance(call.owner, Array):
        return False
    if name == "cpu_time" and len(values) == 1:
        m.store.spoil(call.arguments[0].location, m.unknown("the time is not known"))
        return None
    match name, values:
        case "isinstance", [Array() as array, kind] if not array.storage.born:
            return _IS_AN_ARRAY.get(outside.name_of(kind), UNSET)
    return UNSET


def _swap(m: Machine, call: Call) -> Value:
    places = [x.location for x in call.arguments]
    if isinstance(call.node.function, tree.Attribute) and len(places) == 1:
        places.append(m.locate(call.node.function.owner, call.scope))
    if len(places) != 2:
        return UNSET
    first, second = places
    x, y = outside.fetch(m, first), outside.fetch(m, second)
    kind = first.type if isinstance(first, Cell) else NO_TYPE
    are_vectors = kind.container == "vector" and not isinstance(x, Object)
    if are_vectors and isinstance(first, Cell) and isinstance(second, Cell):
        m.store.put(first, y)  # vectors exchange their memory, and pointers into it follow that
        m.store.put(second, x)
        return None
    spare = m.store.cell(name="swapped", kind=kind)
    assign(m, spare, x)
    assign(m, first, y)
    assign(m, second, spare.value)
    return None

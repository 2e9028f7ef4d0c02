"""The mathematical functions that combine components: sums, products of vectors, and norms."""

from collections.abc import Iterable, Mapping
from functools import partial, reduce

from wordcheck.reading.code.running import arrays
from wordcheck.reading.code.running.component_loops import total_of
from wordcheck.reading.code.running.entries import content
from wordcheck.reading.code.running.library.mathematics import (
    Function,
    complex_part,
    elementary,
    operation,
    real_valued,
    squared_modulus,
    with_spellings,
)
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_element
from wordcheck.reading.code.running.values import EACH, Array, Number, Table, Unknown, Value

_ALONG_AN_AXIS = "a sum along one axis cannot be followed: give it as a formula under `names`"


def _added(m: Machine, values: Iterable[Value]) -> Value:
    first, *others = [*values] or [0]
    return reduce(partial(operation, "+", m), others, first)


def total(m: Machine, values: Value) -> Value:
    """Add up all entries of an array."""
    array = as_element(m, values)
    if m.mode.in_broadcast:
        return m.unknown("under a dot, this is applied to each entry: give it a line of its own")
    if isinstance(array, Number) and array.at and array.term.varies:
        m.layout.note_rank(len(array.at) + 1)  # nobody sums one number, so this is a row
    if not isinstance(array, Array):
        return array
    count, whole = arrays.short_length(m, array), content(m, array)
    is_family = isinstance(whole, Number) and whole.at == () and whole.term.varies
    if count is None or (is_family and isinstance(whole, Number) and whole.term.indices):
        m.note("one axis")
        return total_of(m, whole, array.storage.index)
    return _added(
        m, (total(m, x) if isinstance(x, Array) else x for x in arrays.lanes(m, array, count))
    )


def _sum_of_rows(m: Machine, values: Value) -> Value:
    array = as_element(m, values)
    count = arrays.short_length(m, array) if isinstance(array, Array) else None
    if not isinstance(array, Array) or count is None:
        return array if isinstance(array, Unknown) else m.unknown(_ALONG_AN_AXIS)
    return operation("*", m, 1, _added(m, arrays.lanes(m, array, count)))


def _sum(m: Machine, values: Value, axis: Value = None) -> Value:
    if axis is None:
        return _sum_of_julia(m, values) if m.speaks("julia") else total(m, values)
    return (
        _sum_of_rows(m, values) if axis == 0 and m.speaks("python") else m.unknown(_ALONG_AN_AXIS)
    )


def _sum_of_julia(m: Machine, values: Value) -> Value:
    """Julia adds up the items of a collection, even vectors, and the entries of a matrix."""
    if isinstance(values, Table) and values.has_items and not m.mode.in_broadcast:
        return _added(m, values.items)
    array = as_element(m, values)
    if isinstance(array, Array) and arrays.rank(m, array) > 1 and array.storage.form != "matrix":
        is_of_stages = array.storage.role != "state" and arrays.short_length(m, array)
        if is_of_stages or array.storage.form == "vectors":
            return m.unknown("this may be a sum of vectors or of numbers: write it as a loop")
    return total(m, array)


def built_in_sum(m: Machine, values: Value, start: Value = 0) -> Value:
    """Python's own `sum` adds the rows of an array, and not all its entries."""
    if isinstance(values, Table) and values.has_items:
        return _added(m, [start, *values.items])
    array = as_element(m, values)
    has_rows = isinstance(array, Array) and arrays.rank(m, array) > 1
    return operation("+", m, start, _sum_of_rows(m, array) if has_rows else total(m, array))


def _mean(m: Machine, values: Value) -> Value:
    array = as_element(m, values)
    if isinstance(array, Array) and arrays.rank(m, array) == 1:
        return operation("/", m, total(m, array), real_valued(m, arrays.length(m, array)))
    return m.unknown("this mean cannot be followed: give it as a formula under `names`")


def matrix_product(m: Machine, a: Value, b: Value) -> Value:
    """Give the inner product of two vectors, or combine the stages of a table with weights."""
    x, y = as_element(m, a), as_element(m, b)
    if not (isinstance(x, Array) and isinstance(y, Array)):
        product = operation("*", m, x, y)
        return product if isinstance(product, Array) else total(m, product)
    ranks = [arrays.rank(m, x), arrays.rank(m, y)]
    if ranks == [1, 1]:
        return total(m, operation("*", m, x, y))
    weights, table = (x, y) if ranks[0] == 1 else (y, x)
    count = arrays.short_length(m, weights)
    before = () if table is y else (EACH,)
    is_table = sorted(ranks) == [1, 2] and table.storage.role == "scratch"
    if not is_table or count is None or arrays.extent(m, table, len(before)) != count:
        return m.unknown("this product of matrices cannot be followed: give it under `names`")
    stages = (arrays.part(table, *before, k) for k in range(count))
    pairs = zip(arrays.lanes(m, weights, count), stages, strict=True)
    return _added(m, (operation("*", m, weight, stage) for weight, stage in pairs))


def _inner(m: Machine, a: Value, b: Value) -> Value:
    """This conjugates its first factor, and adds up over all axes."""
    return total(m, operation("*", m, complex_part("conj", m, a), b))


def _dot(m: Machine, a: Value, b: Value) -> Value:
    return matrix_product(m, a, b) if m.speaks("python", "formulas") else _inner(m, a, b)


def _squared_norm(m: Machine, x: Value) -> Value:
    return total(m, squared_modulus(m, x))


def _norm(m: Machine, x: Value) -> Value:
    squared = _squared_norm(m, x)
    is_of_complex = m.speaks("c") and m.meanings.has_complex and not isinstance(x, Array)
    return squared if is_of_complex else elementary("sqrt", m, squared)  # as std::norm is


def _cross(m: Machine, a: Value, b: Value) -> Value:
    vectors = []
    for vector in (as_element(m, a), as_element(m, b)):
        if not isinstance(vector, Array) or arrays.short_length(m, vector) not in (None, 3):
            cause = "a cross product needs two whole vectors with 3 components"
            return vector if isinstance(vector, Unknown) else m.unknown(cause)
        vectors.append(list(arrays.lanes(m, vector, 3)))
    (u, v), times = vectors, partial(operation, "*", m)
    cycles = ((1, 2), (2, 0), (0, 1))
    rows = [operation("-", m, times(u[j], v[k]), times(u[k], v[j])) for j, k in cycles]
    return arrays.stacked(m, [as_element(m, row) for row in rows])


REDUCTIONS: Mapping[str, Function] = with_spellings(
    {
        "sum": _sum,
        "fsum": total,
        "(items)": built_in_sum,
        "mean": _mean,
        "dot": _dot,
        "dot_product vdot": _inner,
        "matmul": matrix_product,
        "norm norm2": _norm,
        "squarednorm": _squared_norm,
        "cross cross_product": _cross,
    }
)

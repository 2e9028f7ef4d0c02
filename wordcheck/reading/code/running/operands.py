"""Values as the operands of arithmetic: as integers, numbers, arrays or truth values."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from wordcheck.errors import quoted
from wordcheck.reading.code import hints
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.running import arrays, counts, outside, terms
from wordcheck.reading.code.running.arrays import Element
from wordcheck.reading.code.running.components import as_number, combined, is_per_particle, pinned
from wordcheck.reading.code.running.counts import Count, Integer, Size
from wordcheck.reading.code.running.entries import content, write_entry
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.positions import counters
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    EACH,
    Array,
    Entry,
    Number,
    Object,
    Pointer,
    Slice,
    Subtotal,
    Table,
    Unknown,
    Value,
    terms_in,
)

BRANCH = (
    "a branch on a value that is not a known number has no series in the step: keep the case that "
    "short steps take, or give the number under `names`"
)
_ROUNDED = "this is rounded to an integer, and so has no series in the step: declare it as a real"
_MARGIN = 1e-6  # by which rounding, even in single precision, cannot have moved a known number


def _is_index(m: Machine, path: tuple[str, ...]) -> bool:
    return bool(path) and m.speaks("formulas") and path[-1] in m.meanings.indices.ranges


def as_integer(m: Machine, value: Value) -> Integer | None:
    """Give a value as an integer, if it can be one. A name from outside can be a size."""
    if isinstance(value, int | Count):
        return value
    if not isinstance(value, Object) or value.view or value.record.fields:
        return None
    path = value.record.path
    if not path or _is_index(m, path) or m.meanings.system_name(path):
        return None
    return Count.of(Size(m.key(path[-1])))


def as_element(m: Machine, value: Value) -> Element:
    """Give a value as a number or as an array of numbers."""
    match value:
        case int() | Number() | Array() | Unknown():
            return value
        case Count():
            return _size_as_number(m, value)
        case Pointer(Array() as array, 0):
            return array
        case Subtotal():
            return value.otherwise
        case Table():
            return as_array(m, value.items) if value.has_items else as_element(m, value.cell.value)
        case Slice(int(start), int(stop), step) if 0 < (stop - start) // step < 1000:
            return as_array(m, range(start, stop, step))
        case Object():
            return _object_as_element(m, value)
    return m.unknown("this is not a number, and cannot be computed with", value)


def as_entry(m: Machine, value: Value) -> Entry:
    """Give the one number that holds for all of a value."""
    element = as_element(m, value)
    return content(m, element) if isinstance(element, Array) else element


def as_array(m: Machine, items: Sequence[Value]) -> Array:
    elements = [as_element(m, x) for x in items]
    array = arrays.stacked(m, elements)
    array.storage.is_integer = bool(items) and all(
        x.storage.is_integer if isinstance(x, Array) else isinstance(x, int) for x in elements
    )
    return array


def _size_as_number(m: Machine, count: Count) -> Entry:
    """The length of an array with one axis is the range of its index."""
    if count.counters:
        cause = "the counter of a loop over components is used as a number"
        return m.unknown(f"{cause}: give such a term as a formula under `names`")
    index, (size, *others) = m.meanings.main_index, count.sizes
    if not size.is_measured and size.name not in m.layout.size_names():
        return m.unknown(partial(hints.undeclared_name, m.meanings, size.name))
    dimensions = (Count.of(arrays.measured_size(index, 0)), m.layout.bound(index, 1, 0))
    factor, rest = counts.split_off(count, size)
    is_linear = isinstance(factor, int) and isinstance(rest, int) and not others
    if not index or m.layout.rank > 1 or Count.of(size) not in dimensions or not is_linear:
        return m.unknown("this length is not known as a number: give it under `names`")
    assert isinstance(factor, int) and isinstance(rest, int)
    m.note("one axis")
    dimension = terms.total(terms.integer(1), [index])
    return Number(terms.integer(factor) * dimension + terms.integer(rest), is_integer=True)


def _object_as_element(m: Machine, value: Object) -> Element:
    record, path = value.record, value.record.path
    coordinates = COORDINATES[: max(2, len(record.fields))]
    if not path and record.fields.keys() == {*coordinates}:
        return arrays.stacked(m, [as_element(m, record.fields[x].value) for x in coordinates])
    if record.entries:
        return arrays.element(m, Array(record.entries, value.view))
    if _is_index(m, path):
        term = Term("index", text=path[-1], indices=path[-1:])
        return arrays.of_state(m, Number(term, ()), path[-1])
    if m.meanings.role(m.meanings.system_name(path)) == "function":
        return m.unknown(f"the function {quoted(path[-1])} needs its arguments")
    return outside.undeclared(m, record)


def is_same(m: Machine, a: Value, b: Value) -> bool:
    """Tell whether two values are sure to be equal."""
    if isinstance(a, Array) and isinstance(b, Array) and (a.storage, a.view) == (b.storage, b.view):
        return True
    x, y = as_entry(m, a), as_entry(m, b)
    if not (isinstance(x, Number) and isinstance(y, Number)):
        return False
    return x.term.digest == y.term.digest and (x.at or None) == (y.at or None)


def _known(value: Value) -> tuple[float, bool] | None:
    """Give a number as the running code has it, and whether it is exact, if it is known."""
    if isinstance(value, int):
        return (float(value), True) if abs(value) < 2**53 else None
    if isinstance(value, Number) and value.term.approximation is not None:
        return value.term.approximation, value.term.is_exact
    return None


def order_of(a: Value, b: Value) -> int | None:
    """Give the sign of a - b for known numbers, unless rounding could change it."""
    first, second = _known(a), _known(b)
    if first is None or second is None:
        return None
    if isinstance(a, Number) and isinstance(b, Number) and a.term.digest == b.term.digest:
        return 0
    (x, x_is_exact), (y, y_is_exact) = first, second
    is_far = abs(x - y) > _MARGIN * max(_MARGIN, abs(x), abs(y))
    return (x > y) - (x < y) if is_far or (x_is_exact and y_is_exact) else None


def rounded(m: Machine, value: Value, rule: Callable[[float], int] = math.trunc) -> Value:
    """Round a value to an integer, as an assignment to an integer does."""
    if as_integer(m, value) is not None or isinstance(value, Unknown):
        return value
    if isinstance(value, Number) and value.is_integer:
        return value
    if found := _known(value):
        x, is_exact = found
        margin = _MARGIN * max(1, abs(x))
        if rule(x - margin) == rule(x + margin) or (is_exact and x.is_integer()):
            return rule(x)
    return m.unknown(_ROUNDED)


def truth(m: Machine, value: Value) -> bool | Unknown:
    """Decide a condition, or give the reason why it cannot be decided."""
    if value is None or isinstance(value, int | str):
        return bool(value)
    if isinstance(value, Unknown):
        return value.apart()
    if isinstance(value, Table) and value.has_items:
        return bool(value.cells)
    if m.speaks("c") and isinstance(value, Array | Pointer):
        return True  # the pointer is not null
    sign = order_of(value, 0)
    return m.unknown(BRANCH) if sign is None else sign != 0


def of_terms(m: Machine, function: Callable[..., Term]) -> Callable[..., Entry]:
    """Make a function of entries from one of terms."""
    return lambda *entries: combined(m, function, *map(as_number, entries))


def elementwise(m: Machine, function: Callable[..., Entry], *values: Value) -> Element:
    """Apply a function of numbers to each component. The result is a new array, if any is one."""
    operands = [as_element(m, x) for x in values]
    for operand in operands:
        if isinstance(operand, Unknown):
            return operand.apart()
    ranks = {x: arrays.rank(m, x) for x in operands if isinstance(x, Array)}
    if not ranks:
        return function(*operands)
    m.budget.spend(3)
    # As in NumPy, an array with fewer axes is repeated along the first ones of the others.
    leading = [x for x, rank in ranks.items() if rank == max(ranks.values())]
    is_repeated = any(x not in leading and x.storage.role != "given" for x in ranks)
    if _has_draws_with_more_axes(ranks):
        m.layout.note_rank(max(ranks.values()))
    lengths = {n for x in leading if (n := arrays.short_length(m, x)) is not None}
    if len(lengths) > 1 or (lengths and is_repeated and m.speaks("julia")):
        return m.unknown("these arrays have different shapes: compute with their entries in a loop")
    if lengths and any(arrays.has_more_than(m, x, min(lengths)) for x in leading):
        m.layout.note_rank(2)  # the short one is then repeated for each row, in the next run
        return m.unknown("this array has fewer entries than the state: give it the same shape")
    if lengths:
        rows = (_at_lane(m, operands, leading, k) for k in range(lengths.pop()))
        result = as_array(m, [elementwise(m, function, *row) for row in rows])
        result.storage.form = "matrix" if leading[0].storage.form == "matrix" else ""
        return result
    result = arrays.like(m, max(leading, key=lambda x: x.storage.role == "state"))
    if len(ranks) == 1 and (count := arrays.stages_in_columns(m, leading[0])):
        for k in range(count):
            columns = [arrays.part(x, EACH, k) if isinstance(x, Array) else x for x in operands]
            arrays.copy_into(m, arrays.part(result, EACH, k), elementwise(m, function, *columns))
        return result
    write_entry(m, result, _for_all_components(m, function, operands))
    return result


def _has_draws_with_more_axes(ranks: Mapping[Array, int]) -> bool:
    """Tell whether the state meets draws such as `randn(3, n)`, and so has their shape."""
    of_state = [rank for x, rank in ranks.items() if x.storage.role == "state" and not x.view]
    of_draws = [rank for x, rank in ranks.items() if any(map(_is_noise, terms_in(x)))]
    return bool(of_state and of_draws) and max(of_draws) > max(of_state)


def _is_noise(term: Term) -> bool:
    return "variable" not in term.leaf_kinds and bool(term.leaf_kinds & {"draw", "loose draw"})


def _at_lane(
    m: Machine, operands: Sequence[Element], leading: Sequence[Array], lane: int
) -> list[Element]:
    rows = {x: arrays.element(m, arrays.part(x, lane)) for x in leading}
    return [rows.get(x, x) if isinstance(x, Array) else x for x in operands]


def _for_all_components(
    m: Machine, function: Callable[..., Entry], operands: Sequence[Element]
) -> Entry:
    entries = [as_entry(m, x) for x in operands]
    for k, operand in enumerate(operands):
        if isinstance(operand, Number) and _is_one_member(m, operand, entries):
            entries[k] = pinned(m, operand)
    return next((x for x in entries if isinstance(x, Unknown)), None) or function(*entries)


def _is_one_member(m: Machine, number: Number, others: Sequence[Entry]) -> bool:
    """Tell whether this is one component beside whole arrays, and so the same for all of theirs."""
    if not number.at or counters(number.at) or EACH in number.at:
        return False
    rows = [x.at for x in others if isinstance(x, Number) and x is not number and x.at]
    return not any(at == number.at or is_per_particle(m, number, at) for at in rows)

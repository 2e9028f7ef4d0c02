"""The library functions that make and copy arrays, lists and objects."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from wordcheck.reading.code import conventions
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.assignment import converted, write
from wordcheck.reading.code.running.copies import copied, copied_object
from wordcheck.reading.code.running.counts import Count, Integer, is_measured
from wordcheck.reading.code.running.library.generators import is_data_type
from wordcheck.reading.code.running.library.mathematics import Function, real_valued, with_spellings
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_array, as_element, as_entry, as_integer
from wordcheck.reading.code.running.sequences import flattened, items_of, record_of, unpacked
from wordcheck.reading.code.running.store import reachable
from wordcheck.reading.code.running.values import (
    EACH,
    NO_TYPE,
    UNSET,
    Array,
    Items,
    Number,
    Object,
    Shape,
    Table,
    Unknown,
    Value,
)

_OTHER_TYPE = "this array may not be of real numbers: leave out its type"


def _type_name(value: Value) -> str:
    return outside.name_of(value).lower()


def _is_type(value: Value) -> bool:
    return is_data_type(value) or _type_name(value) in ("undef", "int", "int32", "int64", "t")


def _is_integer_type(dtype: Value) -> bool | None:
    """Tell whether a type is that of integers. The answer is None if it is not one of numbers."""
    if _type_name(dtype).startswith("int"):
        return True
    is_real = _is_type(dtype) or _type_name(dtype).startswith(("complex", "dtype"))
    return False if is_real else None


def _sizes(m: Machine, values: Sequence[Value]) -> list[Integer | None]:
    sizes: list[Integer | None] = []
    for value in values:
        if isinstance(value, Table):
            sizes += _sizes(m, value.items)
        elif isinstance(value, Shape):
            sizes += arrays.extents(m, value.array)
        elif isinstance(value, Array) and arrays.short_length(m, value):
            sizes += _sizes(m, unpacked(m, value))
        else:
            sizes.append(_unless_measured(as_integer(m, value)))
    return sizes


def _unless_measured(size: Integer | None) -> Integer | None:
    """The length of another array says nothing about the extent of a new one."""
    is_length = isinstance(size, Count) and size.is_product and is_measured(size)
    return None if is_length else size


def _with_entries(m: Machine, array: Array, fill: Value, dtype: Value) -> Value:
    """Give a new array its type and its entries. `fill` is UNSET if those are not set."""
    if dtype is not None:
        is_integer = _is_integer_type(dtype)
        if is_integer is None:
            return m.unknown(_OTHER_TYPE)
        array.storage.is_integer = is_integer
    if fill is not UNSET:
        write(m, array, fill)
    return array


def filled(
    fill: Value, m: Machine, *sizes: Value, dtype: Value = None, shape: Value = None
) -> Value:
    """Make an array of a given shape."""
    dtype = next((x for x in sizes if _is_type(x)), dtype)
    given = [x for x in (*sizes, shape) if x is not None and not _is_type(x)]
    if len(given) == 1 and isinstance(given[0], Shape):
        array = arrays.like(m, given[0].array)
    else:
        array = arrays.blank(m, _sizes(m, given))
    if m.speaks("julia") and len(array.storage.extents) > 1:
        array.storage.form = "matrix"
    return _with_entries(m, array, fill, dtype)


def _filled_like(
    fill: Value, m: Machine, model: Value, *sizes: Value, dtype: Value = None
) -> Value:
    element = as_element(m, model)
    if not all(map(_is_type, sizes)):
        return filled(fill, m, *sizes)
    if isinstance(element, Unknown):
        return element.apart()
    if not isinstance(element, Array):
        return arrays.blank(m, []) if fill is UNSET else real_valued(m, fill)
    array = arrays.like(m, element)
    array.storage.is_integer = element.storage.is_integer
    return _with_entries(m, array, fill, sizes[0] if sizes else dtype)


def _allocated_like(m: Machine, model: Value) -> Value:
    array = _filled_like(UNSET, m, model)
    if isinstance(array, Array) and isinstance(model, Array):
        return replace(array, starts=model.starts)
    return array


def _full(m: Machine, shape: Value, fill_value: Value, dtype: Value = None) -> Value:
    array = filled(UNSET, m, shape, dtype=dtype)
    if isinstance(array, Array):
        array.storage.is_integer |= dtype is None and isinstance(fill_value, int)
        write(m, array, fill_value)
    return array


def _fill(m: Machine, value: Value, first: Value, *sizes: Value) -> Value:
    """Julia's `fill` puts the very same array into every entry."""
    if not m.speaks("julia") or not isinstance(value, int | Number):
        return m.unknown("this fills an array with one array: make each in a loop", value, first)
    return filled(value, m, first, *sizes)


def _array(m: Machine, value: Value, dtype: Value = None, copy: Value = True) -> Value:
    """NumPy's `array`. With `copy=False`, and as `asarray`, it gives an array itself back."""
    element, copies = as_element(m, value), copy not in (None, 0)
    if isinstance(element, Unknown):
        itself = value if isinstance(value, Object) else element
        return element.apart() if copies else itself
    is_integer = None if dtype is None else _is_integer_type(dtype)
    if dtype is not None and is_integer is None:
        return m.unknown(_OTHER_TYPE)
    if not isinstance(element, Array):
        return m.unknown(_OTHER_TYPE) if is_integer else element
    is_integer = element.storage.is_integer if is_integer is None else is_integer
    is_same = element.storage.form != "list" and is_integer == element.storage.is_integer
    if is_same and not copies:
        return element
    array = arrays.like(m, element)
    array.storage.is_integer = is_integer
    write(m, array, element)
    return array


def _array_or_blank(m: Machine, first: Value, *more: Value, **options: Value) -> Value:
    """`array` is NumPy's, Julia's `Array{T}(undef, n)`, or Eigen's view for each component."""
    if _is_type(first):
        return filled(UNSET, m, *more)
    if m.speaks("c") and len(more) == 1:  # as Numerical Recipes has vector(1, n)
        return filled(UNSET, m, more[0])
    if more[1:] or not options.keys() <= {"dtype", "copy"}:
        return m.unknown("the options of this array cannot be followed: leave them out", first)
    return first if m.speaks("c") else _array(m, first, *more, **options)


def _copy(m: Machine, value: Value) -> Value:
    if isinstance(value, Table) and value.has_items:
        return m.store.table(value.items, value.is_list)
    if isinstance(value, Array) and value.storage.form == "list" and arrays.rank(m, value) > 1:
        return m.unknown("the copy of a list shares its rows: use deepcopy", value)
    if isinstance(value, Array) and value.storage.is_field and not value.view:
        copy = arrays.copy_of(m, value)  # it has the very same rows
        arrays.make_twins(copy.storage, value.storage)
        return copy
    if isinstance(value, Object) and not conventions.is_engine(value.record.path):
        return copied_object(m, value, is_deep=False)
    return _deep_copy(m, value)


def _deep_copy(m: Machine, value: Value) -> Value:
    if isinstance(value, Number):
        return replace(value, source=None)
    if isinstance(value, Unknown):
        return value.apart()
    if isinstance(value, Table) and _has_aliases(value):
        return m.unknown("this copies a list that has one array twice: copy each by itself")
    if isinstance(value, Object) and not conventions.is_engine(value.record.path):
        return copied_object(m, value, is_deep=True)
    return copied(m, value)


def _has_aliases(table: Table) -> bool:
    tables = [x for x in reachable(table) if isinstance(x, Table)]
    items = [x.storage if isinstance(x, Array) else x for t in tables for x in t.items]
    shared = [x for x in items if not isinstance(x, int | str | Number | None)]
    return len({*shared}) < len(shared)


def _as_list(is_list: bool, m: Machine, value: Value = UNSET) -> Value:
    if value is UNSET or isinstance(value, Shape):
        return m.store.table([], is_list) if value is UNSET else value
    items = items_of(m, value)
    if isinstance(items, Items) and isinstance(items.count, int):
        return m.store.table(unpacked(m, items), is_list)
    if isinstance(value, Array) and arrays.rank(m, value) == 1:
        array = arrays.copy_of(m, value)
        array.storage.form = "list"
        return array
    return items if isinstance(items, Unknown) else m.unknown("this list cannot be followed", value)


def _reshape(m: Machine, value: Value, *sizes: Value) -> Value:
    """Follow only a constant that is made a column, and a table of numbers in Fortran."""
    array, extents = as_element(m, value), _sizes(m, sizes)
    entry = as_entry(m, array)
    is_constant = isinstance(entry, Number) and entry.term.is_fixed and entry.term.indices
    if is_constant and extents[-1:] == [1]:
        m.layout.note_rank(len(extents))
        return array
    count = arrays.short_length(m, array) if isinstance(array, Array) else None
    match extents:
        case [int(rows), int(columns)] if count == rows * columns and m.speaks("fortran"):
            entries = unpacked(m, array)
            return as_array(m, [as_array(m, entries[k::rows]) for k in range(rows)])
    return m.unknown("this changes the shape of an array, which cannot be followed", value)


def transposed(m: Machine, value: Value) -> Value:
    """Follow NumPy's `.T` for a vector, and for a table of numbers or of stages."""
    if not isinstance(value, Array):
        return value
    rank, is_work_array = arrays.rank(m, value), value.storage.role == "scratch"
    if rank == 1 and is_work_array:
        return value
    count = arrays.short_length(m, value)
    if count is None or rank != 2 or not is_work_array:
        return m.unknown("this transpose cannot be followed: use subscripts", value)
    result = arrays.blank(m, arrays.extents(m, value)[::-1])
    for k in range(count):
        arrays.copy_into(m, arrays.part(result, EACH, k), arrays.part(value, k))
    arrays.make_twins(result.storage, value.storage)
    return result


def _matrix(m: Machine, *rows: Value) -> Value:
    entries = (x for row in rows if isinstance(row, Table) for x in row.items)
    if not all(isinstance(x, int | Number) for x in entries):
        return m.unknown("arrays of components cannot be joined: keep them apart")
    array = as_array(m, rows)
    if len(rows) == 1:  # one subscript counts the entries of a row
        return as_element(m, rows[0])
    array.storage.form = "matrix"
    return array


def _replaced(m: Machine, value: Value, **fields: Value) -> Value:
    """Make a copy of an object with some new fields, as `_replace` does for a named tuple."""
    if not isinstance(value, Object):
        return m.unknown("this is no object", value)
    copy = copied_object(m, value, is_deep=False)
    copy.record.fields |= {name: m.store.cell(x, name) for name, x in fields.items()}
    return copy


CREATION: Mapping[str, Function] = with_spellings(
    {
        "zeros": partial(filled, 0),
        "ones": partial(filled, 1),
        "empty ndarray": partial(filled, UNSET),
        "full": _full,
        "fill": _fill,
        "zeros_like zero": partial(_filled_like, 0),
        "ones_like one": partial(_filled_like, 1),
        "empty_like similar": partial(_filled_like, UNSET),
        "full_like": lambda m, model, fill_value: _filled_like(fill_value, m, model),
        "(allocate)": _allocated_like,
        "array vector dvector matrix": _array_or_blank,
        "tensor collect astype": _array,
        "stack": lambda m, rows: _array(m, rows),
        "asarray asanyarray as_tensor ascontiguousarray atleast_1d": partial(_array, copy=False),
        "svector mvector": lambda m, x, *more: _array(m, m.store.table([x, *more]) if more else x),
        "concatenate hstack": lambda m, parts: flattened(m, unpacked(m, parts)),
        "vcat": lambda m, *parts: flattened(m, parts),
        "(matrix)": _matrix,
        "reshape": _reshape,
        "copy": _copy,
        "deepcopy clone eval": _deep_copy,
        "detach move noalias stop_gradient contiguous tqdm": lambda m, value: value,
        "list tolist": partial(_as_list, True),
        "tuple": partial(_as_list, False),
        "make_pair make_tuple": lambda m, *items: m.store.table(
            copied(m, converted(m, x, NO_TYPE)) for x in items
        ),
        "dict": lambda m, **fields: record_of(m, [*fields], [*fields.values()]),
        "_replace replace": _replaced,
    }
)

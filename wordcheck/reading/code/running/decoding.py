"""From the value of one subscript to the axes of an array, and whether a loop covers them."""

from wordcheck.errors import InputError
from wordcheck.reading.code.running import counts, outside
from wordcheck.reading.code.running.components import OTHER_COMPONENT
from wordcheck.reading.code.running.counts import Count, Index, Integer
from wordcheck.reading.code.running.entries import rank_of
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_integer
from wordcheck.reading.code.running.positions import counters, widened
from wordcheck.reading.code.running.values import EACH, Array, Axis, Slice, Unknown, Value

Axes = list[Axis | range]
SHORT_LOOP = (
    "the loop around this does not run over exactly all members of the array, as its declaration "
    "and the other loops count them: let it run from the first to the last"
)
NOT_A_COUNTER = (
    "this subscript is neither a known number nor the counter of a loop over all members: write "
    "such a term as a formula, as in x_(i+1) or sum(x_j, j)"
)
_MIXED = "the subscripts are not written in one order, or from one start, everywhere: check them"
_LARGEST_LANE = 10_000


def decoded(m: Machine, item: Value, start: Integer, extent: Integer | None) -> Axes | Unknown:
    """Turn one subscript into those of a storage. A flat one, as in x[3*i + d], gives two."""
    path = outside.path_of(item)
    if len(path) == 1 and m.meanings.survey.is_free_counter(path[0]):
        return (
            [EACH]
            if m.layout.note_convention("free counter", path[0])
            else m.unknown(OTHER_COMPONENT)
        )
    if isinstance(item, Slice):
        return m.unknown(NOT_A_COUNTER) if item.is_list else _sliced(m, item, start, extent)
    value = as_integer(m, item)
    if value is None:
        return item if isinstance(item, Unknown) else m.unknown(NOT_A_COUNTER)
    offset = counts.minus(value, start)
    if isinstance(offset, Count):
        return _with_counters(m, offset)
    if offset < 0 and m.speaks("python"):
        if not isinstance(extent, int):
            return m.unknown(NOT_A_COUNTER)
        offset += extent
    if offset < 0 or (isinstance(extent, int) and offset >= extent):
        raise InputError(f"the subscript {value} is outside its array")
    return [int(offset)] if offset < _LARGEST_LANE else m.unknown(NOT_A_COUNTER)


def _with_counters(m: Machine, offset: Count) -> Axes | Unknown:
    for index in offset.counters:
        stride, rest = counts.split_off(offset, index)
        if stride == 1 and (rest == 0 or (rest == 1 and _may_count_from_one(m, index))):
            is_alike = not m.speaks("c") or m.layout.note_convention("first subscript", rest)
            if rest == 1:
                m.note("from one")
            return [index] if is_alike else m.unknown(_MIXED)
        inner = _inner_axis(stride, rest)
        if inner is not None:
            return _flat(m, index, stride, inner)
        block = counts.multiple_of(rest, index.count) if stride == 1 else None
        if block and block > 0:  # as in x[i + 2*n]
            return [block, index]
    is_short_loop = any(
        isinstance(x.count, Count) and not x.count.is_product for x in offset.counters
    )
    return m.unknown(SHORT_LOOP if is_short_loop else NOT_A_COUNTER)


def _may_count_from_one(m: Machine, index: Index) -> bool:
    """Some C codes let their arrays run from 1 to n, as those of Numerical Recipes do."""
    count = index.count
    if not (m.speaks("c") and index.counts_from_one and isinstance(count, Count)):
        return False
    return count.is_product and not counts.is_measured(count)


def _inner_axis(stride: Integer, rest: Integer) -> Axis | None:
    """Find the d of stride*i + d, which must stay below the stride."""
    if isinstance(rest, int):
        return rest if isinstance(stride, int) and is_short(stride) and 0 <= rest < stride else None
    return next((x for x in rest.counters if rest == Count.of(x) and x.count == stride), None)


def _flat(m: Machine, index: Index, stride: Integer, inner: Axis) -> Axes | Unknown:
    """A loop that counts the entries of such an array one by one must count all of these."""
    main_index = m.meanings.main_index
    m.layout.note_flat()
    if isinstance(stride, int):
        m.layout.note_length(main_index, 2, 1, stride)
    if not m.layout.note_convention("stride", stride):
        return m.unknown(_MIXED)
    is_whole = m.layout.note_bound(main_index, 1, 0, counts.times(stride, index.count))
    return [index, inner] if is_whole else m.unknown(SHORT_LOOP)


def _sliced(m: Machine, item: Slice, start: Integer, extent: Integer | None) -> Axes | Unknown:
    low = None if item.start is None else counts.minus(item.start, start)
    high = None if item.stop is None else counts.minus(item.stop, start)
    if low in (None, 0) and item.step == 1 and _reaches_the_end(m, high, extent):
        return [EACH]
    if isinstance(low, int | None) and isinstance(high, int | None):
        if isinstance(extent, int):
            return [lanes_of(m, extent, low, high, item.step)]
        if high is not None and is_short(high) and 0 <= (low or 0) <= high and item.step > 0:
            return [range(low or 0, high, item.step)]
    return m.unknown("this slice leaves out members of the array: take all, as x[:] does")


def lanes_of(m: Machine, length: int, low: int | None, high: int | None, step: int) -> range:
    """Give the entries that a slice takes. Only Python counts negative bounds from the end."""
    if max(low or 0, high or 0) > length:
        raise InputError(f"this slice reaches beyond the {length} entries of its array")
    if not m.speaks("python") and min(low or 0, high or 0) < 0:
        if (low or 0) < 0 or step > 0:
            raise InputError("this slice begins or ends outside its array")
        high = None
    return range(length)[low:high:step]


def _reaches_the_end(m: Machine, stop: Integer | None, extent: Integer | None) -> bool:
    if stop is None or (stop == extent and not is_short(stop)):
        return True
    is_a_size = stop.is_product if isinstance(stop, Count) else not is_short(stop)
    if not is_a_size or (extent is not None and counts.is_less(stop, extent)):
        return False
    return m.layout.note_bound(m.meanings.main_index, 1, 0, stop)


def checked(m: Machine, array: Array) -> Array | Unknown:
    """Make sure that each loop whose counter is among the subscripts covers its axis."""
    storage, position = array.storage, widened(array.view)
    is_flat = len(position) > rank_of(m, storage)
    for k, axis in enumerate(position):
        if not isinstance(axis, Index):
            continue
        declared = storage.extents[k] if k < len(storage.extents) and not is_flat else None
        axis.is_used |= not is_short(declared)
        if axis.is_over:
            return m.unknown("this subscript is the counter of a loop that has ended", array)
        if position.count(axis) > 1:
            return m.unknown(OTHER_COMPONENT, array)
        if declared is not None and _is_too_short(m, array, declared, axis.count):
            cause = f"the loop around this runs beyond the end of {storage.name or 'its array'}"
            return m.unknown(f"{cause}: give that an entry for each component", array)
        is_cut_short = axis.full_count and storage.role == "state" and not is_flat
        if is_cut_short or not _covers(m, array, k, axis.count, declared):
            return m.unknown(SHORT_LOOP, array)
    lengths = [index.count for index in counters(position)]
    has_one_index = len(m.meanings.kept.get(m.meanings.state[0], ())) == 1
    if storage.role == "state" and has_one_index and len({*lengths}) < len(lengths):
        return m.unknown("two loops around this have one bound: give each that of its axis", array)
    if storage.role == "state" and not m.layout.note_order(position):
        return m.unknown(_MIXED, array)
    if storage.role == "state" and m.language.binds:
        m.note("one axis")
    return array


def _is_too_short(m: Machine, array: Array, declared: Integer, count: Integer) -> bool:
    """Tell whether an axis of a work array has fewer entries than a loop over it has passes."""
    if array.storage.role != "scratch":
        return False
    if isinstance(declared, int) and m.layout.rank == rank_of(m, array.storage) == 1:
        return declared < m.layout.length(m.meanings.main_index, 1, 0)
    return counts.is_less(declared, count)


def _covers(m: Machine, array: Array, axis: int, count: Integer, declared: Integer | None) -> bool:
    if declared is not None and counts.is_less(count, declared):
        return False
    if declared is not None and m.layout.are_of_different_axes(count, declared):
        return False
    if isinstance(count, Count) and not count.is_product and count != declared:
        return False
    storage = array.storage
    return storage.role != "state" or m.layout.note_bound(
        storage.index, len(array.view), axis, count
    )

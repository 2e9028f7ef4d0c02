"""Arrays as wholes: their axes and parts, and how they are made and written into one another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from wordcheck.reading.code.running.components import is_per_particle, pinned
from wordcheck.reading.code.running.counts import Count, Index, Integer, Size
from wordcheck.reading.code.running.entries import content, rank_of, write_entry
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.positions import narrowed
from wordcheck.reading.code.running.values import (
    EACH,
    Array,
    Axis,
    Entry,
    Number,
    Storage,
    Unknown,
)

Element = Entry | Array  # what a subscript gives
Piece = tuple[Array, Entry]  # a part of an array, and the number that all of it is to get


def open_axes(m: Machine, array: Array) -> list[int]:
    """List the axes of the storage that the view leaves open."""
    view = array.view
    axes = range(max(rank_of(m, array.storage), len(view)))
    return [k for k in axes if k >= len(view) or not isinstance(view[k], int | Index)]


def rank(m: Machine, array: Array) -> int:
    return len(open_axes(m, array))


def extent(m: Machine, array: Array, axis: int = 0) -> Integer | None:
    """Give the length of one of the open axes, if it has been declared."""
    axes = open_axes(m, array)
    if axis >= len(axes):
        return None
    k, declared = axes[axis], array.storage.extents
    lanes = array.view[k] if k < len(array.view) else EACH
    if isinstance(lanes, range):
        return len(lanes)
    return declared[k] if k < len(declared) else None


def extents(m: Machine, array: Array) -> list[Integer | None]:
    return [extent(m, array, axis) for axis in range(rank(m, array))]


def measured_size(index: str, axis: int) -> Size:
    """Make the length of an axis. All arrays with one index of the system have the same."""
    return Size(f"axis {axis} of {index}", is_measured=True)


def length(m: Machine, array: Array, axis: int = 0) -> Integer:
    """Give the length of one of the open axes."""
    declared, axes = extent(m, array, axis), open_axes(m, array)
    if declared is not None:
        return declared
    k = axes[axis] if axis < len(axes) else len(array.view) + axis
    return Count.of(measured_size(array.storage.index, k))


def short_length(m: Machine, array: Array) -> int | None:
    """Give the length of the first open axis, if its entries are followed one by one."""
    declared = extent(m, array)
    return declared if isinstance(declared, int) and is_short(declared) else None


def has_more_than(m: Machine, array: Array, count: int) -> bool:
    """Tell whether this is a whole array of the state with one axis, and more entries than that."""
    is_whole = array.storage.role == "state" and all(axis is EACH for axis in array.view)
    is_open = is_whole and rank(m, array) == 1 and extent(m, array) is None
    return is_open and m.layout.length(array.storage.index, 1, 0) > count


def note_rank(m: Machine, storage: Storage, axes: int) -> None:
    """Note that an array has at least so many axes."""
    if storage.role == "state":
        m.layout.note_rank(axes)
    elif storage.role == "scratch":
        storage.extents = (*storage.extents, *[None] * (axes - len(storage.extents)))


def part(array: Array, *subscripts: Axis | range) -> Array:
    return Array(array.storage, narrowed(array.view, subscripts))


def element(m: Machine, array: Array) -> Element:
    """Read a view if it is a single entry. Otherwise it is itself the value."""
    if open_axes(m, array):
        return array
    entry = content(m, array)
    return replace(entry, source=array.storage) if isinstance(entry, Number) else entry


def lanes(m: Machine, array: Array, count: int) -> Iterator[Element]:
    """Yield the first entries or rows of an array."""
    return (element(m, part(array, k)) for k in range(count))


def pieces(m: Machine, target: Array, source: Element) -> list[Piece]:
    """Read all that `target = source` writes, so that none of it is read after it is written."""
    room = short_length(m, target)
    if not isinstance(source, Array):
        return [(target, source if room is None else _spread(m, source))]
    if not open_axes(m, target):
        return _array_into_entry(m, target, source)
    count = short_length(m, source)
    if rank(m, source) < rank(m, target) and (room or count):  # each row gets all of it
        if room is None:
            return [(target, content(m, source))]
        return [piece for k in range(room) for piece in pieces(m, part(target, k), source)]
    if count is None and room is None:
        return _by_columns(m, target, source)
    if count is not None and room is not None and count != room:
        return [(target, m.unknown(f"this assigns {count} values to {room} entries"))]
    if count is not None and has_more_than(m, target, count):
        return [(target, m.unknown(f"this assigns {count} values to an array that has more"))]
    entries = enumerate(lanes(m, source, count if count is not None else room or 0))
    return [piece for k, entry in entries for piece in pieces(m, part(target, k), entry)]


def _spread(m: Machine, entry: Entry) -> Entry:
    """One component that is written into several entries is the same member in all of them."""
    if isinstance(entry, Number) and entry.at is not None:
        return entry if is_per_particle(m, entry, entry.at) else pinned(m, entry)
    return entry


def stages_in_columns(m: Machine, array: Array) -> int:
    """Count the columns of a work array if they have no formula in common, or else give 0."""
    width = extent(m, array, 1)
    if array.storage.role == "state" or not (isinstance(width, int) and is_short(width)):
        return 0
    return width if isinstance(content(m, array), Unknown) else 0


def _by_columns(m: Machine, target: Array, source: Array) -> list[Piece]:
    """Copy an array whole, or by columns if those differ or only some of the target's are set."""
    is_sliced = any(isinstance(axis, range) for axis in target.view)
    width = stages_in_columns(m, source) or (extent(m, target, 1) if is_sliced else None)
    if not (isinstance(width, int) and is_short(width)):
        return [(target, content(m, source))]
    return [(part(target, EACH, k), content(m, part(source, EACH, k))) for k in range(width)]


def _array_into_entry(m: Machine, target: Array, source: Array) -> list[Piece]:
    """An entry that is given an array is a row, so the array has one more axis."""
    whole = None if short_length(m, source) else content(m, source)
    if isinstance(whole, Unknown):
        return [(target, whole)]
    if isinstance(whole, Number) and whole.at == () and target.storage.role == "state":
        if not whole.term.indices:
            return [(target, Number(whole.term))]
        if not whole.term.loose_draws:
            cause = "this assigns a whole array to one component: give it its subscript"
            return [(target, m.unknown(cause))]
    note_rank(m, target.storage, len(target.view) + 1)
    return pieces(m, target, source)


def copy_into(m: Machine, target: Array, source: Element) -> None:
    for view, entry in pieces(m, target, source):
        write_entry(m, view, entry)


def blank(m: Machine, shape: Sequence[Integer | None]) -> Array:
    """Make a new array, whose entries are not set."""
    return Array(Storage({}, m.store.clock, tuple(shape)))


def like(m: Machine, model: Array) -> Array:
    """Make a new array with the shape of another."""
    array = blank(m, extents(m, model))
    array.storage.index = model.storage.index
    if model.storage.role == "state" and all(axis is EACH for axis in model.view):
        array.storage.role = "state"
    if model.storage.form == "matrix" and rank(m, model) > 1:
        array.storage.form = "matrix"
    return array


def of_state(m: Machine, entry: Entry, index: str) -> Array:
    """Make a new array with the shape of the state, from the formula for each component."""
    return Array(Storage({(): entry}, m.store.clock, (), role="state", index=index))


def copy_of(m: Machine, source: Array) -> Array:
    array = like(m, source)
    array.storage.is_integer = source.storage.is_integer
    copy_into(m, array, source)
    return array


def stacked(m: Machine, items: Sequence[Element]) -> Array:
    """Make a new array that has these entries or rows."""
    row = next((x for x in items if isinstance(x, Array)), None)
    array = blank(m, [len(items), *(extents(m, row) if row else ())])
    for k, item in enumerate(items):
        copy_into(m, part(array, k), item)
    return array


def make_twins(a: Storage, b: Storage) -> None:
    """Note that two arrays may be one. Writing into either then makes the other unknown."""
    a.twins.append(b)
    b.twins.append(a)

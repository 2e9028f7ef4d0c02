"""Reading and writing the one number that holds for all of an array, or of a part of one."""

from dataclasses import replace
from itertools import zip_longest

from wordcheck.reading.code.running.claims import with_draws_claimed
from wordcheck.reading.code.running.components import (
    OTHER_COMPONENT,
    is_per_particle,
    merged,
    pinned,
)
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.positions import (
    counters,
    covers,
    lane_of,
    narrowed,
    overlaps,
    padded,
    trimmed,
    widened,
    with_axis,
)
from wordcheck.reading.code.running.values import (
    EACH,
    Array,
    Entry,
    Number,
    Object,
    Position,
    Storage,
    Unknown,
)


def rank_of(m: Machine, storage: Storage) -> int:
    """Give the number of axes that an array is known to have."""
    return max(len(storage.extents), m.layout.rank if storage.role == "state" else 1)


def _slice_by_slice(array: Array) -> list[Array] | None:
    """Take a view apart along its first slice, if it has one."""
    view = array.view
    for k, axis in enumerate(view):
        if isinstance(axis, range):
            return [Array(array.storage, (*view[:k], lane, *view[k + 1 :])) for lane in axis]
    return None


def _note_lanes(m: Machine, storage: Storage, position: Position) -> None:
    for k, axis in enumerate(position):
        if storage.role == "state" and isinstance(axis, int):
            m.layout.note_length(storage.index, len(position), k, axis + 1)


def content(m: Machine, array: Array) -> Entry:
    """Give the one number that holds for all of a view, taken at the view's own subscripts."""
    storage, position = array.storage, widened(array.view)
    if (parts := _slice_by_slice(array)) is not None:
        return merged(m, [content(m, part) for part in parts], EACH, storage.index)
    _note_lanes(m, storage, position)
    for loop in m.loops:
        # Of an array that a loop writes, a pass may read only its own entries.
        own_axis = position.index(loop.index) if loop.index in position else None
        if loop.writes_by_counter(storage) and loop.written[storage] != {own_axis}:
            return loop.hazard(storage.name)
    entry = _read(m, storage, position)
    if isinstance(entry, Unknown) and storage.owner and storage.owner.fields:
        return entry.reaching(Object(storage.owner))  # the entry is one of its objects
    return entry


def _read(m: Machine, storage: Storage, position: Position) -> Entry:
    m.budget.spend(1 + len(storage.value) // 8)
    key = next((x for x in reversed([*storage.value]) if overlaps(x, position)), None)
    if key is None:
        return m.unknown(f"this reads an entry of {storage.name or 'an array'} before it is set")
    if covers(key, position):
        return _taken_at(m, storage.value[key], key, position)
    # The entries were set one by one along some axis, and are read along all of it.
    position = padded(position, len(key))
    axis = next(k for k, x in enumerate(key) if isinstance(x, int) and position[k] != x)
    entries = []
    for lane in range(_lane_count(m, storage, axis, len(position))):
        at = with_axis(position, axis, lane)
        entry = _read(m, storage, at)
        entries.append(with_draws_claimed(m, entry, at) if isinstance(entry, Number) else entry)
    return merged(m, entries, position[axis], storage.index)


def _lane_count(m: Machine, storage: Storage, axis: int, rank: int) -> int:
    if storage.role == "state":
        return m.layout.length(storage.index, rank, axis)
    declared = storage.extents[axis] if axis < len(storage.extents) else None
    if isinstance(declared, int):
        return declared
    subscripts = (key[axis] for key in storage.value if len(key) > axis)
    used = max(lane + 1 for lane in subscripts if isinstance(lane, int))
    return max(used, m.layout.length(m.meanings.main_index, rank, axis)) if rank == 1 else used


def _taken_at(m: Machine, entry: Entry, key: Position, position: Position) -> Entry:
    """Read an entry at a position, which fills in the subscripts that its key leaves open.

    The entry x_i at (EACH, 0), read at (j, 0), is x_i at (j, 0). `_for_key` does the reverse.
    """
    if not isinstance(entry, Number) or entry.at is None:
        return entry
    if any(index.is_over for index in counters(entry.at)):
        return m.unknown("this value was set inside a loop, and is that of its last pass only")
    pairs = zip_longest(key, position, fillvalue=EACH)
    at = trimmed(widened(narrowed(entry.at, [axis for fixed, axis in pairs if fixed is EACH])))
    term = entry.term
    if m.layout.is_flat and len(position) > m.layout.rank and entry.at == key == ():
        claimed = with_draws_claimed(m, entry, ())  # a flat array of draws has one for each entry
        if isinstance(claimed, Unknown):
            return claimed
        term = claimed.term
    return Number(term, at, is_integer=entry.is_integer)


def write_entry(m: Machine, array: Array, entry: Entry) -> None:
    """Set all of a view to one number."""
    storage, position = array.storage, widened(array.view)
    if (parts := _slice_by_slice(array)) is not None:
        for part in parts:
            write_entry(m, part, entry)
        return
    _note_lanes(m, storage, position)
    for loop in m.loops:
        if storage.born < loop.born:
            own_axis = position.index(loop.index) if loop.index in position else None
            loop.written.setdefault(storage, set()).add(own_axis)
    is_state = storage.role == "state" and bool(storage.name)
    if isinstance(entry, Number) and is_state:
        entry = with_draws_claimed(m, entry, position)
    if isinstance(entry, Number):
        entry = _for_key(m, entry, storage, position)
    m.budget.spend(2 + len(storage.value) // 4)
    m.store.enter(storage, trimmed(lane_of(position)), entry)


def _for_key(m: Machine, number: Number, storage: Storage, position: Position) -> Entry:
    """Make the entry that is stored for a position, with EACH in place of its counters."""
    if number.source:
        number = replace(number, source=None)
    own_counters = counters(position)
    is_one_entry = not own_counters and EACH not in padded(position, rank_of(m, storage))
    if number.at is None or is_one_entry:  # as in y[i] = dt, or k[0] = x[i]
        return number
    if not own_counters and counters(number.at):  # as in y[:] = x[i], which only a copy may do
        is_state = storage.role == "state" and storage.name
        return m.unknown(OTHER_COMPONENT) if is_state else number
    has_open_axis = EACH in padded(number.at, m.layout.rank)
    is_copy_of_a_row = not own_counters and m.layout.rank > 1 and storage.role != "state"
    if counters(number.at) == own_counters and (own_counters or has_open_axis or is_copy_of_a_row):
        at = number.at  # as in y[i] = x[i], or y[:] = x
    elif is_per_particle(m, number, position):
        at = position  # as in y[i][d] = m[i]
    else:
        return pinned(m, number)  # as in y[i] = x[0]
    return replace(number, at=trimmed([EACH if axis in own_counters else axis for axis in at]))

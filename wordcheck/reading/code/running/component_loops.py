"""A loop over all components, which is run once for a symbolic counter.

That one pass must stand for any pass. So whatever another pass may have left in a variable is made
unknown first. It is found by trying the pass, and trying again until it sets nothing new.
"""

from collections.abc import Callable, Mapping
from functools import partial

from wordcheck.errors import joined
from wordcheck.reading.code.running import arrays, terms
from wordcheck.reading.code.running.arithmetic import binary
from wordcheck.reading.code.running.branches import goes_on, settle
from wordcheck.reading.code.running.claims import with_draws_claimed
from wordcheck.reading.code.running.components import as_number
from wordcheck.reading.code.running.counts import Count, Index, Integer
from wordcheck.reading.code.running.entries import content
from wordcheck.reading.code.running.labels import labelled
from wordcheck.reading.code.running.machine import Jump, Loop, Machine
from wordcheck.reading.code.running.operands import as_element
from wordcheck.reading.code.running.positions import counters, trimmed
from wordcheck.reading.code.running.store import Change
from wordcheck.reading.code.running.values import (
    EACH,
    Appended,
    Array,
    Cell,
    Cells,
    Entry,
    Number,
    Position,
    Storage,
    Subtotal,
    Unknown,
    Value,
)

Pass = Callable[[Integer], object]  # it is given the number of the pass, from 0
_LEFT_EARLY = "this loop is left before it has treated all members: move the jump out of it"


def once_for_all(m: Machine, index: Index, one_pass: Pass) -> None:
    """Run one pass that stands for all. It is tried until all its hazards are known."""
    loop = Loop(index, m.store.tick(), partial(_hazard, m, index))
    hazards: dict[Change, Unknown] = {}
    mark, known = m.store.mark(), len(m.doubts)
    while True:
        written = {storage: set(axes) for storage, axes in loop.written.items()}
        before = {x: x.value for x, _ in hazards if isinstance(x, Cell)}
        _forget_other_passes(m, loop, hazards)
        start = m.store.mark()
        jump = _run_pass(m, loop, one_pass)
        new = [x for x in m.store.changed(start) if x[0].born < loop.born and x not in hazards]
        if not new and written == loop.written:
            break
        hazards |= {change: _left_by_pass(loop, change) for change in new}
        m.store.undo(mark)
        del m.doubts[known:]
    _join_passes(m, loop, before)
    index.is_over = True
    doubts = [x.unknown for x in m.doubts[known:]]
    settle(m, known, ["break"])
    if doubts or jump:
        m.store.blur_since(mark, doubts[0] if doubts else m.unknown(_LEFT_EARLY))
    if jump and jump.kind != "break":
        raise jump


def _left_by_pass(loop: Loop, change: Change) -> Unknown:
    """Make the value that a pass hands to the next. Entries that are unknown keep their cause."""
    memory, key = change
    entry = memory.value[key] if isinstance(memory, Storage) else None
    return entry if isinstance(entry, Unknown) else loop.hazard(memory.name)


def _run_pass(m: Machine, loop: Loop, one_pass: Pass) -> Jump | None:
    """Run the pass, and give the jump by which it leaves the loop, if it does."""
    m.loops.append(loop)
    try:
        return None if goes_on(m, partial(one_pass, Count.of(loop.index))) else Jump("break")
    except Jump as jump:
        return jump
    finally:
        m.loops.pop()


def _hazard(m: Machine, index: Index, name: str) -> Unknown:
    """Make the value of a variable that another pass may have set.

    Its cause is worded late, once it is known whether the loop is over components or substeps.
    """

    def cause() -> str:
        if index.is_used:
            handed = f"{name or 'a value'} is handed from one member to the next in this loop"
            return f"{handed}, which changes it member by member: evaluate it before the loop"
        sizes = index.count.sizes if isinstance(index.count, Count) else []
        if names := [size.name for size in sizes if not size.is_measured]:
            mend = f"give it under `names`, as in {{{names[0]}: 3}}, or 1 if a pass is a whole step"
            return f"the number of passes of this loop, {joined(names)}, is not known: {mend}"
        return "the number of passes of this loop is not known: give its bound under `names`"

    return m.unknown(cause)


def _forget_other_passes(m: Machine, loop: Loop, hazards: Mapping[Change, Unknown]) -> None:
    """A number may be a sum that is being added up, and an empty list one that is being filled."""
    m.budget.spend(len(hazards))
    for (memory, key), unknown in hazards.items():
        if isinstance(memory, Storage):
            if not loop.writes_by_counter(memory):  # else each read is checked
                m.store.enter(memory, key, unknown)
        elif isinstance(memory.value, Number | int | Subtotal):
            m.store.put(memory, Subtotal(memory, {}, unknown))
        elif isinstance(memory.value, Cells) and not memory.value.cells:
            m.store.put(memory, Appended(loop.index, None, unknown))
        else:
            m.store.put(memory, unknown.reaching(memory.value))


def _join_passes(m: Machine, loop: Loop, before: Mapping[Cell, Value]) -> None:
    """Give the variables of the one pass the values that they have after all passes."""
    for storage, axes in loop.written.items():
        if len(axes) > 1:
            m.store.spoil(storage, loop.hazard(storage.name))
    for cell, old in before.items():
        value = cell.value
        if isinstance(value, Subtotal):
            m.store.put(
                cell, _summed(m, loop, value, old) if value.cell is cell else value.otherwise
            )
        elif isinstance(value, Appended):
            m.store.put(cell, value.otherwise if value.item is None else _as_list(m, value))
        elif isinstance(value, Number) and (
            loop.index in counters(value.at) or value.term.loose_draws
        ):
            cause = f"{cell.name} was set inside a loop, and is that of its last pass"
            m.store.put(cell, m.unknown(f"{cause}: set it again here, or make it an array"))


def _summed(m: Machine, loop: Loop, subtotal: Subtotal, old: Value) -> Value:
    """Add the shares of all passes to the value from before the loop."""
    shares: dict[Position, terms.Term] = {}
    for at, term in subtotal.parts.items():
        if not at or loop.index not in at:
            return subtotal.otherwise
        shares[tuple(EACH if axis is loop.index else axis for axis in at)] = term
    if isinstance(old, Subtotal) or not shares:  # an outer loop goes on with the sum
        for at, term in shares.items():
            old = binary(m, "+", old, Number(term, at))
        return old
    keys = [trimmed(at) for at in shares]
    if any(map(counters, keys)) or (keys[1:] and () in keys):
        return subtotal.otherwise
    array = arrays.blank(m, [])
    array.storage.value = {trimmed(at): Number(term, trimmed(at)) for at, term in shares.items()}
    total = total_of(m, content(m, array), m.meanings.main_index)
    return labelled(m, binary(m, "+", old, total), subtotal.cell.name)


def total_of(m: Machine, entry: Entry, index: str) -> Entry:
    """Add up a number over all components. `index` counts them if the number has none."""
    if isinstance(entry, Unknown):
        return entry
    number = with_draws_claimed(m, as_number(entry), as_number(entry).at)
    if isinstance(number, Unknown):
        return number
    if number.at or (m.layout.rank > 1 and not number.term.varies):
        cause = "this is a sum over a part of the components, such as the coordinates of a particle"
        return m.unknown(f"{cause}: give it as a formula under `names`")
    indices = number.term.indices or ([index] if index else [])
    if not indices:
        return m.unknown("the length of this array is not known: give it under `names`")
    return Number(terms.total(number.term, indices))


def _as_list(m: Machine, appended: Appended) -> Array:
    array = arrays.blank(m, [appended.index.count])
    array.storage.form = "list" if m.speaks("python") else "owned"
    arrays.copy_into(m, arrays.part(array, appended.index), as_element(m, appended.item))
    return array

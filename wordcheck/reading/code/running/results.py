"""What the caller sees after a step: variables that were changed in place, and returned values."""

from collections.abc import Collection, Iterator, Mapping
from itertools import permutations
from typing import NamedTuple

from wordcheck import limits
from wordcheck.errors import InputError, Place, joined, listed
from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import outside, returns, terms
from wordcheck.reading.code.running.claims import with_draws_claimed
from wordcheck.reading.code.running.components import as_number, pinned
from wordcheck.reading.code.running.machine import IsAnArray, Jump, Machine
from wordcheck.reading.code.running.operands import as_element, as_entry, is_same
from wordcheck.reading.code.running.store import Changes
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    PARAMETERS,
    Array,
    Cell,
    Number,
    Object,
    Pointer,
    Storage,
    Unknown,
    Value,
)


class ChangesNothing(InputError):
    """A function or a text leaves the state and the carried values as they were."""


def results(m: Machine, step: tree.Function | None, jump: Jump, before: Changes) -> dict[str, Term]:
    """Give the new value of each kept variable that the step changes.

    `before` has all that the step has written, with its value before the step.
    """
    in_place = {kept: x for kept in m.meanings.kept if (x := _in_source(m, kept)) is not None}
    result = jump.value if returns.is_a_result(m, step, jump, bool(in_place)) else None
    values: dict[str, Value] = {**in_place}
    returned = {} if result is None else returns.returned(m, step, jump, in_place)
    values |= returned
    for kept in m.meanings.kept.keys() - values.keys():
        if (value := _in_other_variable(m, kept, before)) is not None:
            values[kept] = value
    new_terms = _new_terms(m, values)
    place = jump.place or _last_place(step)
    _check_lost(m, values, result, place)
    _check_stored(m, values, in_place, result, place)
    _check_given_formulas(m, before)
    _check_unseen(m)
    if m.setting.keeps_temporaries:
        return new_terms | _temporaries(m, before)
    if not new_terms:
        raise _changes_nothing(m)
    _check_aliases(m, values, before)
    stored = {x for x, value in in_place.items() if is_same(m, value, values[x])}
    m.outside.returned = list(returned)
    m.outside.only_returned = (returned.keys() & new_terms.keys()) - stored
    for value in (*values.values(), jump.value, *(cell.value for cell in _lasting_cells(m))):
        m.usage.note_read(value)
    return new_terms


def _new_terms(m: Machine, values: Mapping[str, Value]) -> dict[str, Term]:
    """Give the term of each value that is not just the old one. An unknown value raises here."""
    found = {kept: _term(m, kept, values[kept]) for kept in m.meanings.kept if kept in values}
    return {kept: x for kept, x in found.items() if not _is_unchanged(m, kept, Number(x))}


def _changes_nothing(m: Machine) -> ChangesNothing:
    """A write or a call that could not be followed is the likelier cause, if there is one."""
    if unknown := m.usage.lost_write:
        return ChangesNothing(unknown.error().cause, unknown.place)
    cause = f"these lines change no state variable: assign to {listed(m.meanings.state)}"
    return ChangesNothing(cause, m.place)


def _is_unchanged(m: Machine, kept: str, value: Value) -> bool:
    entry = as_entry(m, value)
    if not isinstance(entry, Number) or entry.at:
        return False
    return entry.term.digest == Term("variable", text=kept).digest


def _in_source(m: Machine, kept: str) -> Value:
    """Give the new value of the variable that had the old one, or None if it is the same."""
    source = m.outside.source(kept)
    value = outside.held(m, source) if source else None
    return None if source is None or _is_unchanged(m, kept, value) else value


def _in_other_variable(m: Machine, kept: str, before: Changes) -> Value:
    """Give the value of a variable that is only written, such as the argument for the result."""
    holders, source = m.outside.holders.get(kept, []), m.outside.source(kept)
    written = [x for x in holders if not x.is_source and any(y in before for y in x.memories)]
    if not written:
        return None
    path = written[0].path
    is_named_so = m.meanings.explanation(path) or any(map(conventions.is_for_result, path))
    is_clear = not source or m.setting.is_fragment or is_named_so
    if written[1:] or not is_clear:
        names = joined([outside.spelled(x.path) for x in (source, *written) if x])
        cause = f"it is not clear which of {names} is the new {kept}"
        raise InputError(f"{cause}: assign to the one that is read", m.place)
    return outside.held(m, written[0])


def _term(m: Machine, kept: str, value: Value) -> Term:
    """Give the formula for the new value of a variable, or raise the reason why it has none."""
    is_array, entry = isinstance(as_element(m, value), Array), as_entry(m, value)
    if not isinstance(entry, Unknown):
        number = as_number(entry)
        if number.at is None or (is_array and number.at == ()):
            entry = with_draws_claimed(m, number, () if is_array else None)
        else:
            entry = pinned(m, number)
    if isinstance(entry, Unknown):
        raise entry.error()
    term = as_number(entry).term
    place = term.naming.place if term.naming else m.place
    if stray := sorted({*term.indices} - {*m.meanings.kept[kept]}):
        cause = f"the new value of {kept} has the index {joined(stray)}, which {kept} has not"
        raise InputError(f"{cause}: sum over it, or declare {kept} with it", place)
    degree = max(x.degree for x in terms.below([term]))
    limits.check("degree", degree, "this code multiplies values too often", place)
    return term


def _temporaries(m: Machine, before: Changes) -> dict[str, Term]:
    found = {}
    for cell in m.outside.top.fields.values():
        if cell in before and not m.meanings.system_name([cell.name]):
            entry = as_entry(m, cell.value)
            if isinstance(entry, Unknown):
                raise entry.error()
            found[cell.name] = as_number(entry).term
    return found


def _last_place(step: tree.Function | None) -> Place | None:
    places = [x.place for x in tree.walk([step] if step else []) if x.place]
    return max(places, key=lambda place: place.line or 0, default=None)


def _check_lost(m: Machine, new: Mapping[str, Value], result: Value, place: Place | None) -> None:
    """Refuse a new value of a parameter that the caller never gets."""
    lost = []
    for kept, cell in m.outside.parameters.items():
        slot = next(x.slot for x in m.outside.holders[kept] if x.path[0] == PARAMETERS)
        value = cell.value
        if isinstance(value, Pointer) and isinstance(value.target, Cell):
            value = value.target.value
        if kept not in new and not _is_unchanged(m, kept, outside.unpacked_at(m, value, slot)):
            lost.append(kept)
    if not lost:
        return
    if isinstance(result, Unknown):
        raise result.error()
    numbers = m.plain_numbers()
    if m.language.binds and numbers and not new and result is None:
        raise IsAnArray(*numbers)  # only for arrays can such a function do anything
    mend = "return it" if m.language.binds else "return it, or pass it by reference"
    if m.speaks("python") and not m.language.updates_in_place:
        mend += ", since += does not change an array of JAX"
    raise InputError(f"the new value of {joined(lost)} stays inside this function: {mend}", place)


def _check_stored(
    m: Machine,
    values: Mapping[str, Value],
    in_place: Collection[str],
    result: Value,
    place: Place | None,
) -> None:
    """Refuse a returned value that contradicts what the step stores.

    A step that stores a part of its result in an object or in global variables leaves no other part
    to its caller. One that has changed all its arguments returns an object only as a report.
    """
    sources = {kept: x for kept in values if (x := m.outside.source(kept))}
    owners = {x.path[:-1] for kept, x in sources.items() if kept in in_place}
    is_report = isinstance(result, Object) and all(x in in_place for x in m.meanings.state)
    for kept, source in sources.items():
        owner, stored = source.path[:-1], outside.held(m, source)
        is_own_variable = owner == (PARAMETERS,) or (not owner and m.setting.is_fragment)
        should_be_stored = is_report or (owner in owners and not is_own_variable)
        if should_be_stored and stored is not values[kept] and not is_same(m, stored, values[kept]):
            field = outside.spelled(source.path)
            raise InputError(f"the new value of {kept} is not stored: assign it to {field}", place)


def _check_given_formulas(m: Machine, before: Changes) -> None:
    """A variable that `names` gives as a formula in the state cannot hand a new value on."""
    for memory, old in before.items():
        if isinstance(old, Object) and old.record in m.usage.formulas:
            raise formula_is_set(memory.name, m.store.place_of[memory])


def formula_is_set(name: str, place: Place | None) -> InputError:
    cause = f"`names` gives {name} as a formula in the state, and this changes it"
    return InputError(f"{cause}: work on a copy, or write the system in {name}", place)


def _check_unseen(m: Machine) -> None:
    """An unknown call may have changed a variable of the state that the text never names."""
    if all(kept in m.outside.holders for kept in m.meanings.state):
        return
    cells = {holder.cell for holder in m.outside.all_holders()}
    for record in m.outside.records:
        is_object = record.path != (PARAMETERS,)
        has_state = is_object and not cells.isdisjoint(record.fields.values())
        if has_state and isinstance(record.spoiled.value, Unknown):
            raise record.spoiled.value.error()


def _lasting_cells(m: Machine) -> list[Cell]:
    """List the variables that are still there after the step."""
    top = m.outside.top if m.setting.is_fragment else None
    records = [x for x in m.outside.records if x is not top]
    return [
        *m.definitions.statics.values(),
        *(x for record in records for x in record.fields.values()),
    ]


def _as_array(value: Value) -> Value:
    """Give the array that a name from outside has been used as, or else the value itself."""
    if isinstance(value, Object) and value.record.entries:
        return Array(value.record.entries)
    return value


class _Named(NamedTuple):
    """The array that a variable has after the step, and the one that it had before, if any."""

    name: str
    storage: Storage
    first: Storage | None
    is_written: bool  # whether the step writes into that first one


def _arrays_after(m: Machine, new: Mapping[str, Value], before: Changes) -> Iterator[_Named]:
    def named(name: str, value: Value, first: Value) -> Iterator[_Named]:
        value, first = _as_array(value), _as_array(first)
        old = first.storage if isinstance(first, Array) else None
        if isinstance(value, Array):
            yield _Named(name, value.storage, old, old in before)

    for kept, holders in m.outside.holders.items():
        holder = m.outside.source(kept) or holders[0]
        if holder.slot is None:
            yield from named(kept, new.get(kept, holder.cell.value), holder.first)
    kept_cells = {x.cell for x in m.outside.all_holders()}
    for cell in dict.fromkeys([*_lasting_cells(m), *m.outside.top.fields.values()]):
        if cell not in kept_cells:
            yield from named(cell.name, cell.value, before.get(cell, cell.value))


def _check_aliases(m: Machine, new: Mapping[str, Value], before: Changes) -> None:
    """Refuse two names for one array, if the next step would change one of them by the other.

    After `q_old = q` the next `q += dt*p` changes both. That does no harm if q_old is not kept and
    is no work array, since it is then set again before it is read.
    """
    by_storage: dict[Storage, list[_Named]] = {}
    for array in _arrays_after(m, new, before):
        by_storage.setdefault(array.storage, []).append(array)
    for names in by_storage.values():
        victims = [x for x in names if x.is_written or x.name in m.meanings.kept]
        for a, b in permutations(victims, 2):
            if a.is_written and a.first is not b.first:
                cause = f"{a.name} and {b.name} are one array after the step, and the next changes"
                raise InputError(f"{cause} {a.name} in place: make one of them a copy", m.place)

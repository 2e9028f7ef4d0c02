"""Which state variable or carried value each value is that the step returns.

If all are returned by their own names, the names decide. Otherwise they stand in the order of the
parameters. Where that does not fit, each is known by the variable that it is a step from.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from wordcheck.errors import InputError, Place, listed
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.copies import SAME_NUMBERS
from wordcheck.reading.code.running.machine import Jump, Machine
from wordcheck.reading.code.running.operands import is_same
from wordcheck.reading.code.running.origins import origin
from wordcheck.reading.code.running.values import (
    PARAMETERS,
    Array,
    Engine,
    Number,
    Object,
    Reference,
    Table,
    Unknown,
    Value,
)

Slot = tuple[str, ...]  # the kept variables that one parameter holds: one, unless it packs several
_PACKING = ("make_pair", "make_tuple", "tuple", "array", "stack")


class _Item(NamedTuple):
    """One returned value, with its place among them and the slot whose name it has, if any."""

    value: Value
    slot: Slot = ()
    position: int = 0


Matching = dict[Slot, _Item]


def is_a_result(m: Machine, step: tree.Function | None, jump: Jump, has_written: bool) -> bool:
    """Tell whether the step means to return something. Julia returns its last value anyway."""
    node, kind = _last(jump.node), step.result if step else tree.Type()
    is_number = kind.kind in ("real", "integer", "truth") and kind.passing == "default"
    if is_number and not kind.extents and all(map(m.meanings.kept.get, m.meanings.state)):
        return False  # it is declared as one number, and the state is made of arrays
    if isinstance(node, tree.Assign) and m.speaks("julia"):
        works_in_place = has_written or (step is not None and step.name.endswith("!"))
        is_binding = node.mode != "in place" and isinstance(node.target, tree.Name | tree.Listing)
        return is_binding and not works_in_place
    if isinstance(node, tree.Call) and tree.last_name(node.function).endswith("!"):
        return False
    if isinstance(jump.value, Object):
        return not outside.is_outside(m, jump.value.record)
    return isinstance(jump.value, Number | Array | Table | Unknown | Reference)


def _last(node: tree.Node | None) -> tree.Node | None:
    while isinstance(node, tree.Broadcast) or (isinstance(node, tree.Block) and node.statements):
        node = node.statements[-1] if isinstance(node, tree.Block) else node.operand
    return node


def _slot_of(m: Machine, path: Sequence[str]) -> Slot:
    meaning = m.meanings.system_name(path) if path[-1] else ""
    if m.meanings.role(meaning) == "kept":
        return (meaning,)
    return tuple(m.meanings.packed_names(path))


def returned(
    m: Machine, step: tree.Function | None, jump: Jump, changed: Collection[str]
) -> dict[str, Value]:
    """Give the kept variables that are returned, in their order, each with its value.

    `changed` has those that were changed in place.
    """
    paths = [(PARAMETERS, x.name) for x in step.parameters] if step else []
    parameters = list(dict.fromkeys(filter(None, (_slot_of(m, path) for path in paths))))
    slots = parameters or [(x,) for x in m.meanings.state]
    items = _returned_items(m, step, jump, slots)
    _check_keys(m, items, jump.place)
    found = _by_name(items)
    are_all_named = len(found) == len(items) or all(slot in found for slot in slots)
    if not are_all_named and len(found) < sum(bool(item.slot) for item in items):
        raise _unclear(slots, jump.place)  # as in `return q, q`
    # A method that has changed its object returns a report, such as an energy, and not the state.
    is_report = bool(changed) and not parameters
    if are_all_named:
        _check_rivals(m, slots, items, jump.place)
    elif not is_report and (by_position := _by_position(m, slots, items, changed)):
        found = by_position
    else:
        found = _one_by_one(m, slots, items, changed, jump.place)
        if not _is_in_order(parameters, found):
            raise _unclear(slots, jump.place)  # only their own names may give them another order
    _note_order(m, parameters, found)
    return {
        kept: outside.unpacked_at(m, item.value, k if slot[1:] else None)
        for slot, item in sorted(found.items(), key=lambda x: x[1].position)
        for k, kept in enumerate(slot)
    }


def _by_name(items: Sequence[_Item]) -> Matching:
    """Match the values that have names. Of two with one name, the later is only a report."""
    return {item.slot: item for item in reversed(items) if item.slot}


def _note_order(m: Machine, parameters: Sequence[Slot], found: Matching) -> None:
    """Say what the caller must expect, unless the names and the parameters both show it."""
    slots = sorted((x for x in parameters if x in found), key=lambda x: found[x].position)
    is_guessed = any(x[0] not in m.meanings.state and found[x].slot != x for x in slots)
    if is_guessed or not _is_in_order(parameters, found):
        m.note("order", listed(kept for slot in slots for kept in slot))


def _is_in_order(parameters: Sequence[Slot], found: Matching) -> bool:
    positions = [found[x].position for x in parameters if x in found]
    return positions == sorted(positions)


def _unclear(slots: Sequence[Slot], place: Place | None) -> InputError:
    names = listed(kept for slot in slots for kept in slot)
    mend = f"return the new {names} alone, in this order"
    return InputError(f"it is not clear what this returns: {mend}", place)


def _check_rivals(
    m: Machine, slots: Sequence[Slot], items: Sequence[_Item], place: Place | None
) -> None:
    """In `return x_new, x`, the position says that x_new is the new x, and the name that x is."""
    for slot, item in zip(slots, items, strict=False):
        if slot[0] in m.meanings.state:
            is_rival = _base(m, item) == slot[0]
        else:
            is_rival = _could_be(m, item, slot) and not isinstance(item.value, Unknown)
        if is_rival and not item.slot:
            raise _unclear(slots, place)


def _check_keys(m: Machine, items: Sequence[_Item], place: Place | None) -> None:
    for value in (item.value for item in items if isinstance(item.value, Object | Engine)):
        is_used = m.draws.keys.get(value.record if isinstance(value, Object) else value)
        if is_used and is_used.value is not False:
            cause = f"this returns a key that has been used, {SAME_NUMBERS}"
            raise InputError(f"{cause}: return the new one", place)


# Taking apart what is returned


def _returned_items(
    m: Machine, step: tree.Function | None, jump: Jump, slots: Sequence[Slot]
) -> list[_Item]:
    value, node = jump.value, _last(jump.node)
    if isinstance(value, Reference):
        value = outside.fetch(m, value.location)
    if step and step.result_name:
        node = tree.Name(step.result_name)
    elif isinstance(node, tree.Assign):
        node = node.target
    packed = {len(slot) for slot in slots if slot[1:]}
    items = list(_items(m, value, node, packed, may_be_packed=False))
    is_one_pack = len(slots) == 1 and len(items) == _length(m, value) in packed
    if is_one_pack and not any(_length(m, x.value) in packed or x.value is None for x in items):
        items = [_Item(value)]
    return [item._replace(position=k) for k, item in enumerate(items)]


def _length(m: Machine, value: Value) -> int | None:
    if isinstance(value, Array):
        return arrays.short_length(m, value)
    return len(value.cells) if isinstance(value, Table) else None


def _items(
    m: Machine, value: Value, node: tree.Node | None, packed: Collection[int], may_be_packed: bool
) -> Iterator[_Item]:
    """Yield the single values. A list stays whole if a parameter packs as many variables."""
    is_named = isinstance(node, tree.Name | tree.Attribute)
    slot = _slot_of(m, [tree.last_name(node)]) if is_named else ()
    nodes = _packed_nodes(node)
    if not nodes and (end := _end_of_trajectory(m, value)):
        m.note("trajectory")
        yield end
    elif slot or (may_be_packed and _length(m, value) in packed):
        yield _Item(value, slot)
    elif isinstance(value, Object) and not (outside.is_outside(m, value.record) or value.view):
        for cell in value.record.fields.values():
            slot = _slot_of(m, (*value.record.first.path, cell.name))
            if slot or not value.record.original:
                yield _Item(outside.fetch(m, cell), slot)
    elif parts := _parts(m, value, len(nodes), is_written_out=bool(nodes) or not may_be_packed):
        for k, part in enumerate(parts):
            inner = nodes[k] if len(nodes) == len(parts) else None
            yield from _items(m, part, inner, packed, may_be_packed=True)
    else:
        yield _Item(value)


def _parts(m: Machine, value: Value, count: int, is_written_out: bool) -> Sequence[Value]:
    """List the items of a tuple, or the rows of an array that is made of `count` expressions."""
    if isinstance(value, Array) and 1 < count == arrays.short_length(m, value):
        rows = list(arrays.lanes(m, value, count))
        is_stack = all(isinstance(x, Array) for x in rows) or not m.meanings.main_index
        return rows if is_stack else ()
    return value.items if isinstance(value, Table) and is_written_out else ()


def _end_of_trajectory(m: Machine, value: Value) -> _Item | None:
    """Give the last entry of a list or an array that begins with a variable of the state."""
    if isinstance(value, Array) and (count := arrays.short_length(m, value)):
        points: Sequence[Value] = list(arrays.lanes(m, value, count))
    else:
        points = value.items if isinstance(value, Table) and value.is_list else []
    if len(points) < 2 or not isinstance(points[0], Array | Number):
        return None
    for kept in m.meanings.state:
        starts_there = is_same(m, points[0], outside.system_value(m, kept))
        if starts_there and (isinstance(points[-1], Unknown) or origin(m, points[-1]) == kept):
            return _Item(points[-1], (kept,))
    return None


def _packed_nodes(node: tree.Node | None) -> Sequence[tree.Node]:
    """List the expressions that a tuple, or a call that only packs them, is made of."""
    if isinstance(node, tree.Listing):
        return node.items
    if isinstance(node, tree.Declare):
        return node.arguments or _packed_nodes(node.value)
    name = tree.last_name(node.function) if isinstance(node, tree.Call) else ""
    if not isinstance(node, tree.Call) or not (name in _PACKING or name[:1].isupper()):
        return ()
    return _packed_nodes(node.arguments[0]) if len(node.arguments) == 1 else node.arguments


# Matching it with the variables


def _could_be(m: Machine, item: _Item, slot: Slot) -> bool:
    """Tell whether a returned value is of the kind that the variables of a slot have."""
    value, is_state = item.value, slot[0] in m.meanings.state
    is_array = bool(slot[1:] or m.meanings.kept[slot[0]])
    if isinstance(value, Number) and is_state:
        return not is_array and value.term.varies
    if isinstance(value, Number):
        return not is_array or value.term.is_number
    if isinstance(value, int):
        return not is_state and not isinstance(value, bool)
    return isinstance(value, Array | Unknown) or (isinstance(value, Table) and is_array)


def _base(m: Machine, item: _Item) -> str:
    """Give the state variable that a value is named after, or else that it is a step from."""
    base = item.slot[0] if item.slot else origin(m, item.value)
    return base if base in m.meanings.state else ""


def _by_position(
    m: Machine, slots: Sequence[Slot], items: Sequence[_Item], changed: Collection[str]
) -> Matching | None:
    """Match the values with all parameters in their order, or else with those of the state."""
    states = [x for x in slots if x[0] in m.meanings.state]
    for wanted in (slots, states):
        for chosen in _choices(m, slots, items):
            if wanted and _fit(m, wanted, chosen, changed):
                others = {x.slot: x for x in chosen[len(wanted) :] if x.slot}
                return others | dict(zip(wanted, chosen, strict=False))
    return None


def _choices(
    m: Machine, slots: Sequence[Slot], items: Sequence[_Item]
) -> Iterator[Sequence[_Item]]:
    """Yield the lists of values to try, with or without those that cannot be meant."""
    possible = [x for x in items if any(_could_be(m, x, slot) for slot in slots)]
    known = [x for x in possible if not isinstance(x.value, Unknown)]
    if len(known) == len(slots) < len(possible):
        yield known  # as in `return q_new, p_new, energy, f_new`
    yield items  # as in `return q_new, p_new, energy`
    yield possible  # as in `return t + dt, y_new`


def _fit(
    m: Machine, slots: Sequence[Slot], items: Sequence[_Item], changed: Collection[str]
) -> bool:
    """Tell whether the first values can be those of the slots, and the further ones are not."""
    # A value that is returned again, as a body of JAX's `scan` may do, is no further one.
    first = [_contents(x.value) for x in items[: len(slots)]]
    further = [x for x in items[len(slots) :] if _contents(x.value) not in first]
    if len(items) < len(slots) or any(isinstance(x.value, Table) or _base(m, x) for x in further):
        return False
    has_rivals = any(x.value is not None for x in further)
    has_state = any(_base(m, x) for x in items)
    for slot, item in zip(slots, items, strict=False):
        base, is_packed = _base(m, item), len(slot) > 1
        # Beside other values or a change in place, a new state must be a step from the old one.
        is_report = slot[0] in changed and not has_state and not isinstance(item.value, Unknown)
        may_be_new = base in slot or (not base and (is_packed or not (has_rivals or is_report)))
        if not _could_be(m, item, slot) or (slot[0] in m.meanings.state and not may_be_new):
            return False
    return True


def _contents(value: Value) -> Sequence[Value]:
    return value.items if isinstance(value, Table) else [value]


def _one_by_one(
    m: Machine,
    slots: Sequence[Slot],
    items: Sequence[_Item],
    changed: Collection[str],
    place: Place | None,
) -> Matching:
    """Know each value by its name, or by the state variable that it alone is a step from."""
    bases = [_base(m, item) for item in items]
    found = _by_name(items)
    is_complete = all(slot[0] in changed for slot in slots if slot[0] in m.meanings.state)
    for item, base in zip(items, bases, strict=True):
        if item.slot:
            continue
        if isinstance(item.value, Unknown) and item.value.may_be_state and not is_complete:
            raise item.value.error()
        if (base,) in slots and bases.count(base) == 1 and base not in changed:
            found[base,] = item
        elif is_complete or base in changed or not (base or isinstance(item.value, Array | Table)):
            m.note("returned")
        else:
            raise _unclear(slots, place)
    return found

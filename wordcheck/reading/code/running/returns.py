"""Which state variable or carried value each value is that the step returns."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from wordcheck.errors import InputError, Place, listed
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import arrays, outside
from wordcheck.reading.code.running.machine import Jump, Machine
from wordcheck.reading.code.running.operands import as_entry, is_same
from wordcheck.reading.code.running.values import (
    PARAMETERS,
    Array,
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
    """One returned value, with the slot whose name it is returned by, if any."""

    value: Value
    slot: Slot = ()


def is_a_result(m: Machine, jump: Jump) -> bool:
    """Tell whether the step means to return something. Julia returns its last value anyway."""
    node = _last(jump.node)
    if isinstance(node, tree.Assign) and m.speaks("julia"):
        return node.mode != "in place" and isinstance(node.target, tree.Name | tree.Listing)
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
    return (
        (meaning,) if m.meanings.role(meaning) == "kept" else tuple(m.meanings.packed_names(path))
    )


def returned(
    m: Machine, step: tree.Function | None, jump: Jump, changed: Collection[str]
) -> dict[str, Value]:
    """Give the returned value of each kept variable. Those `changed` have been so in place."""
    value, node = jump.value, _last(jump.node)
    if isinstance(value, Reference):
        value = outside.fetch(m, value.location)
    if step and step.result_name:
        node = tree.Name(step.result_name)
    elif isinstance(node, tree.Assign):
        node = node.target
    paths = [(PARAMETERS, x.name) for x in step.parameters] if step else []
    parameters = list(dict.fromkeys(filter(None, (_slot_of(m, path) for path in paths))))
    slots = parameters or [(x,) for x in m.meanings.state]
    is_packed = (
        len(slots) == 1 and isinstance(value, Table) and len(value.cells) == len(slots[0]) > 1
    )
    items = [_Item(value)] if is_packed else list(_items(m, value, node))
    found = {item.slot: item for item in items if item.slot}
    if len(found) < len(items) and not all(slot in found for slot in slots):
        # A method that has changed its object returns a report, such as an energy.
        by_position = None if changed and not parameters else _by_position(m, step, slots, items)
        found = by_position or _one_by_one(m, slots, items, changed, jump.place)
    states = [slot for slot in found if slot in slots and slot[0] in m.meanings.state]
    states.sort(key=lambda slot: [id(x) for x in items].index(id(found[slot])))
    if parameters and states != sorted(states, key=slots.index):
        m.note("order", listed(kept for slot in states for kept in slot))
    values = {}
    for slot, item in found.items():
        for lane, kept in enumerate(slot):
            values[kept] = outside.unpacked_at(m, item.value, lane if slot[1:] else None)
    return values


def _items(m: Machine, value: Value, node: tree.Node | None) -> Iterator[_Item]:
    """Take apart what is returned."""
    slot = (
        _slot_of(m, [tree.last_name(node)]) if isinstance(node, tree.Name | tree.Attribute) else ()
    )
    nodes = _packed_nodes(node)
    if not nodes and (end := _end_of_trajectory(m, value)):
        m.note("trajectory")
        yield end
        return
    if isinstance(value, Array) and len(nodes) > 1 and len(nodes) == arrays.short_length(m, value):
        rows = list(arrays.lanes(m, value, len(nodes)))
        is_stack = all(isinstance(x, Array) for x in rows) or not m.meanings.main_index
        value = m.store.table(rows) if is_stack else value
    if isinstance(value, Object) and not (outside.is_outside(m, value.record) or value.view):
        for cell in value.record.fields.values():
            slot = _slot_of(m, (*value.record.first.path, cell.name))
            if slot or not value.record.original:
                yield _Item(outside.fetch(m, cell), slot)
    elif isinstance(value, Table) and value.has_items and not slot:
        for k, item in enumerate(value.items):
            inner = nodes[k] if len(nodes) == len(value.cells) else None
            is_nested = isinstance(item, Table) and not isinstance(inner, tree.Listing)
            is_nested = is_nested and not _end_of_trajectory(m, item)
            yield from [_Item(item)] if is_nested else _items(m, item, inner)
    else:
        yield _Item(value, slot)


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
        if starts_there and _base(m, _Item(points[-1])) in ("", kept):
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


def _could_be(m: Machine, item: _Item, slot: Slot) -> bool:
    """Tell whether a returned value is of the kind that the variables of a slot have."""
    value, is_state = item.value, slot[0] in m.meanings.state
    is_array = bool(slot[1:] or m.meanings.kept[slot[0]])
    if isinstance(value, Number):
        return (
            (not is_array and value.term.varies)
            if is_state
            else not is_array or value.term.is_number
        )
    if isinstance(value, int):
        return not is_state and not isinstance(value, bool)
    return isinstance(value, Array | Unknown) or (isinstance(value, Table) and is_array)


def _base(m: Machine, item: _Item) -> str:
    """Give the variable that a value is named after, or else the one that it is a step from."""
    if item.slot:
        return item.slot[0]
    entry = as_entry(m, item.value) if isinstance(item.value, Array | Number) else None
    return entry.term.base if isinstance(entry, Number) else ""


def _by_position(
    m: Machine, step: tree.Function | None, slots: Sequence[Slot], items: Sequence[_Item]
) -> dict[Slot, _Item] | None:
    """Match the values with all parameters in their order, or with those of the state alone."""
    result = step.result if step else tree.Type()
    is_number = result.kind in ("real", "integer", "truth") and result.passing == "default"
    if is_number and not result.extents and all(m.meanings.kept[x[0]] for x in slots):
        return None
    states = [x for x in slots if x[0] in m.meanings.state]
    possible = [x for x in items if any(_could_be(m, x, slot) for slot in slots)]
    for wanted in (slots, states):
        for given in (items, possible):
            if wanted and _fit(m, wanted, given):
                others = {x.slot: x for x in given[len(wanted) :] if x.slot}
                return others | dict(zip(wanted, given, strict=False))
    return None


def _fit(m: Machine, slots: Sequence[Slot], items: Sequence[_Item]) -> bool:
    """With further values after them, those of the state must be steps from their variables."""
    state, further = m.meanings.state, items[len(slots) :]
    if len(items) < len(slots) or any(isinstance(x.value, Table) for x in further):
        return False
    for slot, item in zip(slots, items, strict=False):
        bases = slot if further else ("", *slot)
        if not _could_be(m, item, slot) or (slot[0] in state and _base(m, item) not in bases):
            return False
    return not any(_base(m, x) in state for x in further)


def _one_by_one(
    m: Machine,
    slots: Sequence[Slot],
    items: Sequence[_Item],
    changed: Collection[str],
    place: Place | None,
) -> dict[Slot, _Item]:
    """Know each value by its name, or by the variable that it alone is a step from."""
    bases = [_base(m, item) for item in items]
    found = {item.slot: item for item in items if item.slot}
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
            names = listed(kept for slot in slots for kept in slot)
            mend = f"return the new {names} alone, in this order"
            raise InputError(f"it is not clear what this returns: {mend}", place)
    return found

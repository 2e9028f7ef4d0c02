"""Loops. One over the components runs once, for a symbolic counter. Any other is unrolled."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.running import counts, outside, sequences, statements, variables
from wordcheck.reading.code.running.assignment import converted
from wordcheck.reading.code.running.branches import goes_on, settle
from wordcheck.reading.code.running.component_loops import Pass, once_for_all
from wordcheck.reading.code.running.counts import Count, Index, Integer
from wordcheck.reading.code.running.layout import is_short
from wordcheck.reading.code.running.machine import Doubt, Jump, Machine
from wordcheck.reading.code.running.operands import as_array, as_integer, truth
from wordcheck.reading.code.running.store import Change
from wordcheck.reading.code.running.values import (
    Cell,
    Items,
    Location,
    Number,
    Scope,
    Slice,
    Unknown,
    Value,
)

_ENDED = "this is the counter of a loop that has ended"
_NOT_COUNTED = (
    "the passes of this loop cannot be counted: let it run from the first member to the last in "
    "steps of 1, or give its bounds under `names`"
)
# The steps with which a counter comes to an end, by the comparison with its bound.
_STEPS = {"<": (1,), "<=": (1,), ">": (-1,), ">=": (-1,), "!=": (1, -1)}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "!=": "!="}


def repeat(m: Machine, items: Items | Unknown, one_pass: Pass) -> None:
    """Run a pass for each item."""
    if isinstance(items, Unknown):
        _any_number_of_times(m, items.apart(), partial(one_pass, 0))
        return
    index = Index(items.count, items.counts_from_one, items.is_reversed, items.full_count)
    if isinstance(items.count, Count):
        once_for_all(m, index, one_pass)
    elif is_short(items.count) or not _try_over_components(m, index, one_pass):
        _unrolled(m, items.count, one_pass)


def _try_over_components(m: Machine, index: Index, one_pass: Pass) -> bool:
    """Run a long loop once for all, and undo that unless its counter is a subscript of an array."""
    mark, known = m.store.mark(), len(m.doubts)
    try:
        once_for_all(m, index, one_pass)
    except Jump:
        if index.is_used:
            raise
    if not index.is_used:
        m.store.undo(mark)
        del m.doubts[known:]
    return index.is_used


def _unrolled(m: Machine, count: int, one_pass: Pass) -> None:
    known = len(m.doubts)
    try:
        for k in range(count):
            if not goes_on(m, partial(one_pass, k)):
                break
    finally:
        settle(m, known, ["break"])


def _any_number_of_times(m: Machine, unknown: Unknown, one_pass: Callable[[], object]) -> None:
    """Make unknown all that some number of passes could change."""
    born, known, start = m.store.tick(), len(m.doubts), m.store.mark()
    blurred = set[Change]()
    while True:
        mark = m.store.mark()
        try:
            goes_on(m, one_pass)
        except Jump as jump:
            if jump.kind != "stop":
                m.doubts.append(Doubt(jump, start, unknown))
        settle(m, known, ["break"])
        changed = {x for x in m.store.changed(mark) if x[0].born < born}
        m.store.blur_since(mark, unknown)
        if changed <= blurred:
            return
        blurred |= changed


def named_size(m: Machine, bound: tree.Node | None, scope: Scope) -> int:
    """Find the size that a bound such as N - 1 or N/2 falls short of."""
    match bound:
        case tree.Operation(tree.Name(name), (("-" | "/" | "//" | "div", _),)):
            value = m.resolved(variables.value_of(m, name, scope))
            return value if isinstance(value, int) else 0
    return 0


def _bound(m: Machine, node: tree.Node, scope: Scope) -> Value:
    with m.in_mode(in_bound=True):
        return m.run(node, scope)


# Loops over items


def _set_target(m: Machine, target: tree.Node, item: Location, scope: Scope) -> None:
    is_counter = isinstance(item, Cell) and isinstance(item.value, int | Count)
    cell = m.locate(target, scope, to_write=True) if isinstance(target, tree.Name) else None
    if is_counter and isinstance(item, Cell) and isinstance(cell, Cell):
        # A counter may bear the name of a constant of the system.
        is_real = cell.type.kind == "real"
        m.store.put(cell, converted(m, item.value, cell.type) if is_real else item.value)
    else:
        statements.set_target(m, target, item, scope)


def _item(m: Machine, items: Items | Unknown, k: Integer) -> Location:
    return items if isinstance(items, Unknown) else sequences.location_at(m, items, k)


def run_for(m: Machine, node: tree.For, scope: Scope) -> None:
    items = sequences.items_of(m, _bound(m, node.iterable, scope))
    has_own_variables = any(isinstance(x, tree.Declare) for x in tree.walk([node.target]))

    def one_pass(k: Integer) -> None:
        inner = Scope(scope, m.store.clock) if has_own_variables else scope
        _set_target(m, node.target, _item(m, items, k), inner)
        m.run(node.body, inner)

    repeat(m, items, one_pass)
    if m.speaks("fortran") and isinstance(items, Items) and not has_own_variables:
        # The counter ends one step further, unless the loop was left.
        may_be_left = any(isinstance(x, tree.Leave) for x in tree.walk([node.body]))
        last = m.unknown(_ENDED) if may_be_left else _item(m, items, items.count)
        _set_target(m, node.target, last, scope)


def comprehension(m: Machine, node: tree.Comprehension, scope: Scope) -> Value:
    items = sequences.items_of(m, _bound(m, node.iterable, scope))
    table = m.store.table([], is_list=True)

    def new_scope() -> Scope:
        cells = {m.key(x): m.store.cell(name=x) for x in tree.names_in([node.target])}
        return Scope(scope, m.store.clock, variables={**cells})

    shared = new_scope()  # in Python, all passes have the same variables

    def one_pass(k: Integer) -> None:
        inner = shared if m.speaks("python") else new_scope()
        _set_target(m, node.target, _item(m, items, k), inner)
        sequences.append(m, table, m.run(node.element, inner))

    repeat(m, items, one_pass)
    if not table.has_items:
        return table.cell.value
    if m.speaks("fortran"):
        return sequences.flattened(m, table.items)
    is_array = node.kind == "array" and all(isinstance(x, int | Number) for x in table.items)
    return as_array(m, table.items) if is_array else table


# Loops with a condition


class _Counting(NamedTuple):
    """A loop such as `for (i = 0; i < n; i++)`, or a `while` that counts in the same way."""

    counter: tree.Name
    sign: str
    bound: tree.Node
    step: int
    body: tree.Node


def run_while(m: Machine, node: tree.While, scope: Scope) -> None:
    counting = _as_counting(node)
    if counting and _try_counting(m, counting, scope):
        return
    known = len(m.doubts)

    def one_pass() -> bool:
        is_going_on = goes_on(m, partial(m.run, node.body, scope))
        if is_going_on and node.update:
            m.run(node.update, scope)
        return is_going_on

    def any_pass() -> None:
        m.run(node.condition, scope)
        one_pass()

    try:
        holds = node.runs_once or truth(m, m.run(node.condition, scope))
        while holds is True and one_pass():
            holds = truth(m, m.run(node.condition, scope))
            if holds is True and m.doubts[known:]:  # the loop may have been left already
                holds = m.doubts[known].unknown
        if isinstance(holds, Unknown):
            holds = m.unknown(_NOT_COUNTED) if node.update or counting else holds
            _any_number_of_times(m, holds, any_pass)
    finally:
        settle(m, known, ["break"])


def _as_counting(node: tree.While) -> _Counting | None:
    update, body = node.update, node.body
    if update is None and isinstance(body, tree.Block) and body.statements:
        if any(isinstance(x, tree.Leave) and x.kind == "continue" for x in tree.walk([body])):
            return None
        update, body = body.statements[-1], replace(body, statements=body.statements[:-1])
    name, step = _step_of(update)
    match node.condition:
        case tree.Operation(tree.Name() as counter, ((sign, bound),)) if counter.text == name:
            pass
        case tree.Operation(bound, ((sign, tree.Name() as counter),)) if counter.text == name:
            sign = _MIRRORED.get(sign, "")
        case _:
            return None
    assignments = [x for x in tree.walk([body]) if isinstance(x, tree.Assign)]
    changes_counter = any(tree.last_name(x.target) == name for x in assignments)
    has_effects = any(isinstance(x, tree.Assign) for x in tree.walk([bound]))
    if node.runs_once or step not in _STEPS.get(sign, ()) or changes_counter or has_effects:
        return None
    return _Counting(counter, sign, bound, step, body)


def _step_of(update: tree.Node | None) -> tuple[str, int]:
    """Give the counter that a statement moves by 1, and in which direction."""
    match update:
        case tree.Assign(tree.Name(name), tree.Constant(1), "+" | "-" as sign):
            return name, 1 if sign == "+" else -1
        case tree.Assign(tree.Name(name), tree.Operation(tree.Name(same), (rest,)), ""):
            if same == name:
                return _step_of(tree.Assign(update.target, rest[1], rest[0]))
    return "", 0


def _try_counting(m: Machine, loop: _Counting, scope: Scope) -> bool:
    """Run a counting loop over its range, if its start and its bound are integers."""
    cell = m.locate(loop.counter, scope)
    start = as_integer(m, outside.fetch(m, cell))
    stop = as_integer(m, _bound(m, loop.bound, scope))
    if not isinstance(cell, Cell) or start is None or stop is None:
        return False
    end = counts.plus(stop, loop.step) if loop.sign in ("<=", ">=") else stop
    items = sequences.counted(m, Slice(start, end, loop.step, named_size(m, loop.bound, scope)))
    never_ends = cell.type.is_unsigned and end == -1
    if isinstance(items, Unknown) or never_ends or (loop.sign == "!=" and items.count == 0):
        return False
    last = sequences.value_at(m, items, items.count) if is_short(items.count) else m.unknown(_ENDED)

    def one_pass(k: Integer) -> None:
        nonlocal last
        value = sequences.value_at(m, items, k)
        m.store.put(cell, value)
        known = len(m.doubts)
        try:
            m.run(loop.body, scope)
        except Jump as jump:
            last = cell.value if jump.kind == "break" else last
            raise
        last = m.unknown(_ENDED) if m.doubts[known:] else last
        if cell.value is not value or as_integer(m, _bound(m, loop.bound, scope)) != stop:
            raise InputError("this loop may change its own counter or bound: use another variable")

    repeat(m, items, one_pass)
    m.store.put(cell, last)
    return True

"""The values and the calls that the entries of `names` explain."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code.explanations import Explanation, lowered
from wordcheck.reading.code.languages import FORMULAS
from wordcheck.reading.code.running import arrays, call_writes, notation, outside, subscripts, terms
from wordcheck.reading.code.running.claims import with_draws_claimed
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.counts import Untyped
from wordcheck.reading.code.running.decoding import checked
from wordcheck.reading.code.running.library.generators import NORMAL
from wordcheck.reading.code.running.machine import Argument, Call, Machine
from wordcheck.reading.code.running.operands import as_element, as_entry, is_same
from wordcheck.reading.code.running.origins import origin
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    Array,
    Number,
    Object,
    Position,
    Record,
    Scope,
    Unknown,
    Value,
    terms_in,
)
from wordcheck.reading.yaml.document import Node, Table, Text, is_empty, items_of

Bound = Mapping[str, Value]  # the value of each parameter


# Formulas


def _current(m: Machine, kept: str, objects: Sequence[Value]) -> Value:
    """Give the value of a kept variable as a function sees it that is not handed the variable."""
    for record in call_writes.work_objects(m, objects):
        for cell in record.fields.values():
            if m.meanings.system_name([cell.name]) == kept:
                return outside.fetch(m, cell)
        return m.unknown(f"this function is handed a copy of an object: hand it {kept} itself")
    holders = m.outside.holders.get(kept)
    if not holders:
        return outside.system_value(m, kept)
    source = m.outside.source(kept) or holders[0]
    if not objects and kept in m.outside.parameters:  # a variable stands for its formula, there
        own = call_writes.pointee(m, m.outside.parameters[kept].value)
        return outside.unpacked_at(m, own, source.slot)
    value = outside.held(m, source)
    cells = [x.cell for x in holders if len(x.path) == 1 and x.cell.value is not x.first]
    cells += [m.outside.parameters[kept]] if kept in m.outside.parameters else []
    for cell in cells:
        if not is_same(
            m, outside.unpacked_at(m, call_writes.pointee(m, cell.value), source.slot), value
        ):
            cause = f"{kept} has a new value that only this function sees, and `names` reads {kept}"
            return m.unknown(f"{cause}: make {kept} a parameter there, as in force({kept})")
    return value


def _meaning(m: Machine, name: str, text: Text, objects: Sequence[Value]) -> Value:
    role = m.meanings.role(name)
    if role == "kept":
        return _current(m, name, objects)
    if role and role != "function":
        return outside.system_value(m, name)
    if name in m.meanings.indices.ranges:
        return new_object(m, (name,))
    raise m.meanings.formulas.undeclared(name, name).at(text.place)


def _evaluated(m: Machine, text: Text, bound: Bound, objects: Sequence[Value]) -> Value:
    """Evaluate a formula, in which the system's names have the system's meaning."""
    if is_empty(text):
        cause = "`names` gives this value as null, and the state depends on it"
        return m.unknown(f"{cause}: give its formula")
    text = replace(text, value="randn()") if text.value in NORMAL else text
    scope, taken = Scope(None, m.store.clock, is_formula=True), set[Term]()
    for name in m.meanings.values_in(text):
        value = bound[name] if name in bound else _meaning(m, name, text, objects)
        if "diff" in text.value:
            value = _with_own_name(m, value, taken)
        scope.variables[name] = m.store.cell(value, name)
    language, m.language = m.language, FORMULAS
    try:
        with m.in_mode(in_broadcast=False):
            result = m.run(lowered(text), scope)
    finally:
        m.language = language
    if not (isinstance(result, Array) and result.storage.name):
        return result
    copy = arrays.copy_of(m, result)
    if objects and result.storage.role == "state" and result not in bound.values():
        # A getter may give the array itself, so the caller must have a variable for it.
        name = result.storage.name
        if name in m.meanings.kept and name not in m.outside.holders:
            outside.global_variable(m, name)
        arrays.make_twins(copy.storage, result.storage)
    return copy


def _with_own_name(m: Machine, value: Value, taken: set[Term]) -> Value:
    """A formula may differentiate by one of its arguments, and not by another that equals it."""
    entry = as_entry(m, value)
    if not isinstance(entry, Number) or entry.term.kind == "constant":
        return value
    number = with_draws_claimed(m, entry, entry.at)
    if isinstance(number, Unknown):
        return number
    term, is_array = number.term, isinstance(as_element(m, value), Array)
    if is_array and not term.indices and m.meanings.main_index:
        term = Term("family", [term], indices=[m.meanings.main_index])
    if term in taken or not (term.naming or term.kind == "variable"):
        term = terms.named(term, "point", m.place, home=terms.NO_HOME)
    taken.add(term)
    number = replace(number, term=term)
    return arrays.of_state(m, number, next(iter(term.indices), "")) if is_array else number


def value_of(m: Machine, node: Node, bound: Bound, objects: Sequence[Value]) -> Value:
    """Evaluate a formula or a list of formulas. A list of values of one kind is an array."""
    if isinstance(node, Text):
        return _evaluated(m, node, bound, objects)
    values = [value_of(m, item, bound, objects) for item in items_of(node, "a value")]
    kinds = {Number if isinstance(x, int) else type(x) for x in values}
    if kinds in ({Number}, {Array}):
        return arrays.stacked(m, [as_element(m, x) for x in values])
    return m.store.table(values)


def _at_view(m: Machine, value: Value, view: Position) -> Value:
    """Take the part of a value that belongs to one object among many."""
    if not view or not isinstance(value, Array):
        return value
    part = arrays.part(value, *view)
    subscripts.note_field(m, part)
    return outside.fetch(m, checked(m, part))


def resolved(m: Machine, value: Value) -> Value:
    """Replace a name from outside by the formula that `names` gives for it."""
    if not isinstance(value, Object) or value.record.fields:
        return value
    path = value.record.path
    entry = m.meanings.explanation(path)
    if entry is None or not m.meanings.is_explained(path):
        return value
    meant = _value_of_variable(m, value.record, entry)
    if isinstance(meant, int) and m.language.rounds_quotients:
        return Untyped(meant)
    if _has_new_state(m, entry):
        m.note("afresh", path[-1])  # no variable follows the state by itself
    is_state = any(term.varies and not _has_call(term) for term in terms_in(meant))
    if is_state:
        m.usage.formulas.add(value.record)
    if isinstance(meant, Array) and is_state:  # a change to it would be one of the state
        meant.storage.name, meant.storage.is_fixed = path[-1], True
    return _at_view(m, meant, value.view)


def _value_of_variable(m: Machine, record: Record, entry: Explanation) -> Value:
    """Evaluate the formula of a variable. If it draws, all reads in one step get the same draw."""
    loops = tuple(loop.index for loop in m.loops)
    if record in m.draws.of_variables:
        first_loops, value = m.draws.of_variables[record]
        if first_loops == loops[: len(first_loops)]:
            return value
        cause = f"`names` draws {entry.path[-1]} anew in each loop, and two loops read it"
        return m.unknown(f"{cause}: draw it in the code")
    mark, draws_before = m.store.mark(), len(m.draws.places)
    value = value_of(m, entry.value, {}, ())
    if len(m.draws.places) > draws_before:
        m.store.keep(mark)  # so that it outlasts a pass that is tried again
        m.draws.of_variables[record] = (loops, value)
    return value


def _has_new_state(m: Machine, entry: Explanation) -> bool:
    """Tell whether a formula reads a variable that the step has changed already."""
    kept = sorted(m.meanings.kept_in(entry))
    return not all(is_same(m, _current(m, x, ()), outside.system_value(m, x)) for x in kept)


def _has_call(term: Term) -> bool:
    return any(x.kind == "call" for x in terms.below([term], lambda x: not x.naming))


# Calls


def _parameters(m: Machine, entry: Explanation, count: int) -> Sequence[str]:
    """Without parameters of its own, a formula is a function of the variables that it has."""
    if entry.parameters is not None:
        return entry.parameters
    used = m.meanings.names_in(entry)
    return [x for x in m.meanings.state if x in used] if count else []


def _matched(m: Machine, entry: Explanation, call: Call) -> tuple[dict[str, Argument], list[Value]]:
    """Give the argument of each parameter, and any further ones, which choose a component."""
    name, parameters = entry.path[-1], _parameters(m, entry, call.count)
    named = {k: x for k, x in call.keywords.items() if k in parameters[len(call.arguments) :]}
    others = [x for k, x in call.keywords.items() if k not in named]
    if others[1:]:
        raise InputError(f"under `names`, give the parameters of {name} the names of its keywords")
    positional, free = [*call.arguments, *others], [x for x in parameters if x not in named]
    counters = [x.value for x in positional[len(free) :]]
    if len(positional) < len(free) or not all(map(subscripts.is_counter, counters)):
        cause = f"under `names`, {name} has {len(parameters)} arguments, and here {call.count}"
        raise InputError(cause)
    return dict(zip(free, positional, strict=False)) | named, counters


def _check_points(m: Machine, entry: Explanation, bound: Bound) -> None:
    """Refuse a call at a stage, if its formula passes over that argument and reads the state."""
    read = m.meanings.kept_in(entry) - bound.keys()
    writes = entry.value.entries if isinstance(entry.value, Table) else ()
    unused = bound.keys() - m.meanings.names_in(entry) - {key.value for key, _ in writes}
    for name in sorted(unused) if read else ():
        if not m.meanings.packed_names([name]) and _is_a_stage(m, bound[name], read):
            cause = f"{name} is not the current state here, which `names` reads in its place"
            raise InputError(f"{cause}: write the formula of {entry.path[-1]} in {name}")


def _is_a_stage(m: Machine, argument: Value, read: Collection[str]) -> bool:
    """Tell whether an argument holds other values of these variables than they have just now."""
    unknown = as_entry(m, argument) if isinstance(argument, Array) else argument
    parts = unknown.reach if isinstance(unknown, Unknown) else ()
    storages = [x.storage for x in parts if isinstance(x, Array)]
    if call_writes.work_objects(m, parts) or any(x.role == "state" and x.born for x in storages):
        return True  # it is made of new values like those of the state, and cannot be followed
    for row in (x for x in _rows(m, argument) if _is_whole(m, x)):
        kept = origin(m, row)
        if kept in read and not is_same(m, row, _current(m, kept, ())):
            return True
    return False


def _is_whole(m: Machine, value: Value) -> bool:
    entry = as_entry(m, value) if isinstance(value, Array | Number) else None
    return isinstance(entry, Number) and not entry.at


def _rows(m: Machine, value: Value) -> Sequence[Value]:
    """Take apart an array that packs several arrays or variables. Any other is its only row."""
    if not isinstance(value, Array) or not (count := arrays.short_length(m, value)):
        return [value]
    has_rows = arrays.rank(m, value) > m.layout.rank or not m.meanings.main_index
    return list(arrays.lanes(m, value, count)) if has_rows else [value]


def explained_call(m: Machine, entry: Explanation, call: Call) -> Value:
    """Do what an entry of `names` says that a call does."""
    arguments, counters = _matched(m, entry, call)
    bound, component = dict[str, Value](), list[Value]()
    for name, argument in arguments.items():
        value = call_writes.pointee(m, argument.value)
        if name in m.meanings.indices.ranges:
            component.append(value)
            continue
        bound[m.meanings.indices.stem(name)] = value
        for slot, kept in enumerate(m.meanings.packed_names([name])):
            bound.setdefault(kept, outside.unpacked_at(m, as_element(m, value), slot))
    # The call may read the state from its object or from one among its arguments.
    objects = [call.owner, *(x.value for x in arguments.values())]
    view = next((x.view for x in objects if isinstance(x, Object) and x.view), ())
    m.note("call", entry.path[-1])
    _check_points(m, entry, bound)
    if isinstance(entry.value, Table):
        call_writes.check_writes(m, entry, entry.value, arguments, objects)
        return _written(m, entry.value, call, arguments, bound, objects)
    result = value_of(m, entry.value, bound, objects)
    if component or counters:
        return notation.at_component(m, result, [*component, *counters])
    return _at_view(m, result, view)


def _written(
    m: Machine,
    writes: Table,
    call: Call,
    arguments: Mapping[str, Argument],
    bound: Bound,
    objects: Sequence[Value],
) -> Value:
    """Evaluate all formulas of a call, then write their values, and give what it returns."""
    returned: Value = m.unknown("`names` does not say what this call returns: add the key `return`")
    pending = []
    for key, node in writes.entries:
        if key.value == "return":
            returned = value_of(m, node, bound, objects)
            continue
        target = call_writes.target_of(m, key, arguments, objects, call.scope)
        old = outside.fetch(m, target)
        with m.in_mode(draws_for_each=isinstance(old, Array) and not old.view):
            pending.append((target, value_of(m, node, bound, objects), key.value in arguments))
    for target, value, is_argument in pending:
        call_writes.write_value(m, target, value, is_argument)
    return returned

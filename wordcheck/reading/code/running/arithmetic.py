"""The operators, with the meaning that each language gives them."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from wordcheck.errors import InputError
from wordcheck.reading.code.running import arrays, comparisons, counts, subscripts
from wordcheck.reading.code.running.components import as_number, combined
from wordcheck.reading.code.running.copies import new_object
from wordcheck.reading.code.running.counts import Count, Integer
from wordcheck.reading.code.running.integers import on_integers
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_entry, as_integer, elementwise
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    Array,
    Entry,
    Number,
    Object,
    Pointer,
    Shape,
    Subtotal,
    Table,
    Unknown,
    Value,
    terms_in,
)

_ON_TERMS: Mapping[str, Callable[[Term, Term], Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}
_ON_COUNTS: Mapping[str, Callable[[Integer, Integer], Integer | None]] = {
    "+": counts.plus,
    "-": counts.minus,
    "*": counts.times,
    "/": counts.multiple_of,
}
ONLY_WRAPS = "delete it, if it only wraps positions into a box and the forces are periodic"
WRAPS = f"a remainder has no series in the step: {ONLY_WRAPS}"


def binary(m: Machine, sign: str, a: Value, b: Value) -> Value:
    """Apply a binary operator. A dot before it is Julia's, for each component."""
    is_dotted, sign = sign.startswith(".") or m.mode.in_broadcast, sign.removeprefix(".")
    if sign in comparisons.SIGNS:
        return comparisons.compared(m, sign, a, b)
    if sign == "^":
        if m.setting.is_language_named or (isinstance(a, int) and isinstance(b, int)):
            return m.unknown(f"^ is no power in {m.language.title}: write it with pow")
        m.note("caret")
        sign = "**"
    if sign == ">>" and not isinstance(a, int):
        raise InputError("reading from a stream cannot be followed: delete it")
    if isinstance(a, Subtotal) or isinstance(b, Subtotal):
        return _added_up(m, sign, a, b)
    if m.speaks("c") and (pointer := _on_pointers(m, sign, a, b)):
        return pointer
    if m.speaks("python") and not is_dotted and (result := _on_lists(m, sign, a, b)):
        return result
    if m.speaks("python") and (_is_callers(a) or _is_callers(b)):
        m.layout.note_arrays()  # nobody computes with a list
    if m.speaks("julia") and not is_dotted and _is_for_matrices(m, sign, a, b):
        return m.unknown(f"in Julia, {sign} of these arrays is for matrices: write it with a dot")
    if particle := _particle_of(m, sign, a, b):
        return particle
    count = _on_counts(m, sign, a, b)
    return elementwise(m, partial(_on_entries, m, sign), a, b) if count is None else count


def negative(m: Machine, value: Value) -> Value:
    if as_integer(m, value) is not None:
        return binary(m, "*", -1, value)
    return elementwise(m, partial(_negative_entry, m), value)


def _negative_entry(m: Machine, entry: int | Number) -> Entry:
    if isinstance(entry, int):
        return _on_entries(m, "*", -1, entry)
    return Number(-entry.term, entry.at, is_integer=entry.is_integer)


def _on_entries(m: Machine, sign: str, a: int | Number, b: int | Number) -> Entry:
    if isinstance(a, int) and isinstance(b, int):
        result = on_integers(m, sign, a, b)
        if result is not None:
            return result
    if sign not in _ON_TERMS:
        return m.unknown(WRAPS if sign in ("%", "rem") else f"{sign} is for known integers only")
    are_integers = all(isinstance(x, int) or x.is_integer for x in (a, b))
    may_round = sign == "/" or (sign == "**" and not (isinstance(b, int) and b >= 0))
    if are_integers and may_round and m.language.rounds_quotients:
        cause = f"both sides of this {sign} are integers in {m.language.title}, so it is rounded"
        return m.unknown(f"{cause}: declare them as reals")
    number = combined(m, _ON_TERMS[sign], as_number(a), as_number(b))
    if isinstance(number, Number) and are_integers and not may_round:
        return replace(number, is_integer=True)
    return number


def _particle_of(m: Machine, sign: str, a: Value, b: Value) -> Object | None:
    """Give the k/3 of `m[k/3]` in a loop to 3*n. It is of use only as a subscript of a constant."""
    rounds = sign in ("//", "div") or (sign == "/" and m.language.rounds_quotients)
    if not (rounds and isinstance(a, Count) and a.counters and isinstance(b, int)):
        return None
    index = a.counters[0]
    count = index.count if isinstance(index.count, Count) else None
    is_flat = count is not None and {c for _, c in count.terms} == {b}
    if a != Count.of(index) or not is_flat or not m.layout.note_convention("stride", b):
        return None
    return Object(new_object(m).record, (index,))


def _on_counts(m: Machine, sign: str, a: Value, b: Value) -> Value:
    """Compute with sizes and counters. The result is None where it is no such integer."""
    x, y = as_integer(m, a), as_integer(m, b)
    if x is None or y is None or Count not in (type(x), type(y)) or sign not in _ON_COUNTS:
        return None
    if sign == "/" and not m.language.rounds_quotients:
        return None
    try:
        return _ON_COUNTS[sign](x, y)
    except OverflowError:
        return m.unknown("this integer is too complicated to follow")


def _is_for_matrices(m: Machine, sign: str, a: Value, b: Value) -> bool:
    """A constant with an index, such as the mass, may well be one number in the code."""

    def is_array(value: Value) -> bool:
        if not isinstance(value, Array):
            return False
        return value.storage.form == "matrix" or any(term.varies for term in terms_in(value))

    if sign == "*":
        is_table = any(isinstance(x, Array) and x.storage.form == "matrix" for x in (a, b))
        return (is_array(a) and is_array(b)) or (is_table and Array is type(a) is type(b))
    return (sign == "/" and is_array(b)) or (sign == "**" and (is_array(a) or is_array(b)))


def _added_up(m: Machine, sign: str, a: Value, b: Value) -> Value:
    """Add one pass's share to the variable that a loop sums into."""
    if isinstance(b, Subtotal) and sign == "+":
        a, b = b, a
    if isinstance(b, Subtotal):
        return b.otherwise
    assert isinstance(a, Subtotal)
    if sign not in ("+", "-") or isinstance(b, Array):
        return a.otherwise
    share = as_entry(m, b)
    if isinstance(share, Unknown):
        return share
    number = as_number(share)
    term = number.term if sign == "+" else -number.term
    earlier = a.parts.get(number.at)
    return replace(a, parts={**a.parts, number.at: earlier + term if earlier else term})


def _on_pointers(m: Machine, sign: str, a: Value, b: Value) -> Value:
    """Move an address. The result is None for other operands."""
    if sign == "+" and isinstance(a, int | Count):
        a, b = b, a
    if isinstance(a, Object) and not a.is_bare and sign in ("+", "-"):
        if sign == "+" and isinstance(b, Count) and b.counters and not a.view:
            item = subscripts.at_items(m, a, [b])
            if isinstance(item, Object):
                return replace(item, is_address=True)
        return m.unknown("this address leaves out some of the objects: use a subscript", a)
    if isinstance(a, Array) and a.storage.name and a.storage.form != "owned":
        a = Pointer(a)
    offset = as_integer(m, b)
    if not isinstance(a, Pointer) or offset is None or sign not in ("+", "-"):
        return None
    return Pointer(a.target, (counts.plus if sign == "+" else counts.minus)(a.offset, offset))


def is_list(value: Value) -> bool:
    return isinstance(value, Table) or (isinstance(value, Array) and value.storage.form == "list")


def _is_callers(value: Value) -> bool:
    return isinstance(value, Array) and value.storage.role == "state" and not value.storage.born


def may_be_list(m: Machine, value: Value) -> bool:
    """Python's state may be made of lists, unless the text names a library or computes with it."""
    is_known = m.layout.has_arrays or m.meanings.survey.has_array_library
    return is_list(value) or (m.speaks("python") and _is_callers(value) and not is_known)


def _on_lists(m: Machine, sign: str, a: Value, b: Value) -> Value:
    """In Python, + joins lists and * repeats them. The result is None for other operands."""
    if sign == "*" and is_list(b):
        a, b = b, a
    left, right = _items(a), _items(b)
    if sign == "+" and left is not None and right is not None:
        m.budget.spend(len(left) + len(right))
        return m.store.table([*left, *right], isinstance(a, Table) and a.is_list)
    times = as_integer(m, b)
    if sign == "*" and isinstance(a, Table) and left is not None and isinstance(times, int):
        m.budget.spend(max(0, times) * len(left))
        return m.store.table(left * times, a.is_list)
    match left:
        case [None | int() | Number() as fill] if sign == "*" and times is not None:
            array = arrays.blank(m, [times])
            array.storage.value = {} if fill is None else {(): fill}
            array.storage.form = "list"
            return array
    has_array = any(isinstance(x, Array) and not may_be_list(m, x) for x in (a, b))
    if (is_list(a) or is_list(b)) and not has_array:
        cause = f"{sign} does not act on each item of a Python list"
        return m.unknown(f"{cause}: make it an array, or use a loop", a, b)
    return None


def _items(value: Value) -> list[Value] | None:
    if isinstance(value, Shape):
        return [value]  # it stands for all its lengths
    return value.items if isinstance(value, Table) and value.has_items else None

"""Numbers that are taken at components: when two may meet, and when several make one family.

A formula holds for every component only if all its parts are taken at the same one. Otherwise the
members are named, as in x_1 + v_2, which fixes the dimension.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wordcheck.errors import NeedsRange
from wordcheck.reading.code.running import terms
from wordcheck.reading.code.running.claims import SHARED_DRAW, with_draws_claimed
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.positions import counters, padded, trimmed, with_axis
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import EACH, Axis, Entry, Number, Position, Unknown

OTHER_COMPONENT = (
    "this mixes different components of the arrays: write such a term as a formula under "
    "`names`, with indices as in x_(i+1) or sum(x_j, j)"
)
_UNLIKE = (
    "the components are not all treated alike, and their number is not that of the system: "
    "let each loop run over all of them, or set their number under `indices`"
)


def as_number(entry: int | Number) -> Number:
    return Number(terms.integer(int(entry))) if isinstance(entry, int) else entry


def is_per_particle(m: Machine, number: Number, position: Position) -> bool:
    """Tell whether a number with few subscripts, such as a mass, holds at all of a position."""
    if number.at is None or number.term.varies:
        return False
    position = padded(position, m.layout.rank)
    subscripts = [axis for axis in number.at if axis is not EACH]
    if not subscripts:  # as all of m is, beside v[:, 0]
        return EACH in position
    remaining = iter(position)
    are_among = all(axis in remaining for axis in subscripts)  # as those of m[i] are in v[i][d]
    is_one_member = counters(position) and not counters(number.at)  # as m[0] is, beside v[i][0]
    if not are_among or (is_one_member and number.term.indexed_constants):
        return False
    axes = {k for k, axis in enumerate(position) if axis == subscripts[0]}
    for name in sorted(number.term.indexed_constants):
        if not m.layout.note_particle_axis(name, len(position), axes):
            return False
        if m.layout.rank == 1 and not m.layout.note_convention(("subscripts of", name), "fewer"):
            return False
    return True


def _needs_range(m: Machine) -> Unknown:
    error = NeedsRange.since("this names a single component")
    return Unknown(error.cause, m.place, kind=NeedsRange)


def pinned(m: Machine, number: Number) -> Number | Unknown:
    """Write a number that is taken at one component as a formula in that member."""
    if number.at is None:
        return number
    lane = number.at[0] if len(number.at) == m.layout.rank == 1 else None
    if not isinstance(lane, int):
        return m.unknown(OTHER_COMPONENT)
    claimed = with_draws_claimed(m, number, number.at)
    if isinstance(claimed, Unknown):
        return claimed
    term = claimed.term
    if not term.indices:  # a variable without an index may be an array of length 1
        return Number(term) if m.layout.length("", 1, 0) == 1 else m.unknown(OTHER_COMPONENT)
    index = term.indices[0]
    if m.meanings.is_symbolic(index):
        return _needs_range(m)
    if term.indices[1:] or max(lane + 1, m.layout.length(index, 1, 0)) > m.meanings.size(index):
        return m.unknown(_UNLIKE)
    return Number(terms.member(term, lane + 1))


def combined(m: Machine, function: Callable[..., Term], *numbers: Number) -> Number | Unknown:
    """Apply a function of terms to numbers, at the component that they have in common."""
    taken = [x for x in numbers if x.at is not None]
    leader = max(taken, key=lambda x: (x.term.varies, len(x.at or ())), default=None)
    at = leader.at if leader else None
    if leader and not all(_holds_at(m, x, leader) for x in taken):
        if all(x.at == at for x in taken):  # so a constant has other subscripts elsewhere
            return m.unknown(OTHER_COMPONENT)
        return _with_members_named(m, function, numbers)
    result = Number(function(*(x.term for x in numbers)), at)
    if result.term.loose_draws and result.term.varies and at is not None:
        return with_draws_claimed(m, result, at)
    return result


def _holds_at(m: Machine, number: Number, leader: Number) -> bool:
    """Tell whether a number belongs to the component at which another is taken."""
    at = leader.at or ()
    is_row = leader.term.varies and 0 < len(at) < m.layout.rank
    is_beside_a_row = is_row and number.term.indexed_constants and not number.term.varies
    if number.at != at or is_beside_a_row:
        return is_per_particle(m, number, at)
    # In a flat array, m[i] cannot be the mass of a component here and of a particle elsewhere.
    if number.term.kind == "constant" and m.layout.is_flat and m.layout.rank == 1 and counters(at):
        return m.layout.note_convention(("subscripts of", number.term.text), "all")
    return True


def _with_members_named(
    m: Machine, function: Callable[..., Term], numbers: Sequence[Number]
) -> Number | Unknown:
    """Name the members of the numbers that are single components. The rest must then agree."""
    operands, failures = [], []
    for number in numbers:
        member = pinned(m, number)
        operands.append(number if isinstance(member, Unknown) else member)
        if isinstance(member, Unknown) and number.at and EACH not in number.at:
            failures += [] if counters(number.at) else [member]
    positions = {x.at for x in operands if x.at is not None}
    if len(positions) <= 1 and not failures:
        return Number(function(*(x.term for x in operands)), next(iter(positions), None))
    if any(
        x.term.leaf_kinds <= {"draw", "loose draw", "number"} for x in operands if x.at is not None
    ):
        return m.unknown(SHARED_DRAW)
    if () in positions and any(map(counters, positions)):
        return m.unknown("this has a whole array beside one component: give it its subscript")
    return failures[0] if failures else m.unknown(OTHER_COMPONENT)


def merged(m: Machine, entries: Sequence[Entry], axis: Axis, index: str) -> Entry:
    """Make one number of the entries along an axis, taken at the subscript `axis`.

    If the k-th entry is one and the same formula at the k-th component, and the entries cover the
    axis, that formula holds in every dimension. Otherwise the members are named one by one.
    """
    numbers = []
    for entry in entries:
        if isinstance(entry, Unknown):
            return entry
        numbers.append(as_number(entry))
    if not numbers:
        return m.unknown("this array is empty")
    first = numbers[0]
    if any(x.term.digest != first.term.digest for x in numbers):
        return _as_members(m, numbers, axis, index)
    k = _own_axis(numbers)
    if k is not None and first.at is not None and _covers(m, first, k, len(numbers)):
        return replace(first, at=trimmed(with_axis(first.at, k, axis)))
    is_one_member = first.at is not None and axis is EACH and first.term.indices
    if k is None and all(x.at == first.at for x in numbers) and not is_one_member:
        return entries[0]
    return _as_members(m, numbers, axis, index)


def _own_axis(numbers: Sequence[Number]) -> int | None:
    """Find the axis on which the k-th number is taken at k, if they differ on no other."""
    first = numbers[0].at or ()
    for axis in reversed(range(len(first))):
        if all(x.at == with_axis(first, axis, k) for k, x in enumerate(numbers)):
            return axis
    return None


def _covers(m: Machine, number: Number, axis: int, length: int) -> bool:
    """Tell whether so many entries like this one are all that an axis has."""
    if not number.term.varies:
        return True
    index, rank = next(iter(number.term.indices), ""), len(number.at or ())
    m.layout.note_length(index, rank, axis, length)
    return length >= m.layout.length(index, rank, axis)


def _as_members(m: Machine, numbers: Sequence[Number], axis: Axis, index: str) -> Entry:
    """Make the family that has these numbers as its members."""
    own_indices = (i for x in numbers for i in x.term.indices)
    index = index or next(own_indices, "") or m.meanings.index_of_size(len(numbers))
    if index and m.meanings.is_symbolic(index):
        return _needs_range(m)
    if not index or m.layout.rank > 1 or len(numbers) != m.meanings.size(index):
        places = [x.term.naming.place for x in numbers if x.term.naming]
        return Unknown(_UNLIKE, places[-1] if places else m.place)
    members = []
    for number in numbers:
        if number.term.naming and number.term.indices:  # the family is named in its place
            number = replace(number, term=number.term.args[0])
        member = pinned(m, number)
        if isinstance(member, Unknown):
            return member
        members.append(member.term)
    family = Term("members", members, indices=(index,))
    namings = [x.term.naming for x in numbers if x.term.naming]
    name, place = (namings[0].name, namings[0].place) if namings else ("members", m.place)
    home = next((x.term.home for x in numbers if x.term.home), "")
    return Number(terms.named(family, name, place, home), trimmed((axis,)))

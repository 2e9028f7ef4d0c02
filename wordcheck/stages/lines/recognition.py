"""What a segment of lines is: exact flows, a thermostat step, a Runge-Kutta rule, or none."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from typing import NamedTuple

from wordcheck import effort
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.errors import InputError, Place, Undecided
from wordcheck.stages.lines.forms import LineForm, LineMotion, Valuation
from wordcheck.stages.lines.program import Assignment, Program
from wordcheck.stages.splitting import Move, Reading, Thermostat, readings
from wordcheck.stages.stage import Part
from wordcheck.stages.symbols import LENGTH, exact_value, is_open

Times = Mapping[Bracket, Function]  # brackets that act together, each with its coefficient


class Tableau(NamedTuple):
    """An explicit Runge-Kutta rule for some letters of a part, with the weights as its last row."""

    letters: tuple[int, ...]
    rows: tuple[Mapping[int, Function], ...]


Piece = Times | Tableau | Program


def pieces_of(segment: Program, part: Part, motion: LineMotion) -> list[Piece]:
    """Recognise a segment as simpler stages with the same map, or else return it as it is."""
    with suppress(InputError, Undecided), effort.limited(effort.RECOGNITION):
        history = motion.run(segment)
        changed = frozenset(x for x, f in motion.start.items() if history[-1][x] != f)
        if not changed:
            return []
        if found := _as_splitting(history[-1], changed, part, motion, segment[-1][0].place):
            return found
        for letters in dict.fromkeys([tuple(part.letters), *((k,) for k in part.letters)]):
            if tableau := _as_rule(history, letters, part, motion):
                return [tableau]
    return [segment]


def _as_splitting(
    end: Valuation, changed: frozenset[str], part: Part, motion: LineMotion, place: Place
) -> list[Piece] | None:
    for gradients in (False, True):
        for _ in motion.sides(part.letters, changed):
            if _moves_by_later_forces(end, motion):
                continue
            motion.kicks = [*motion.kicks, *(motion.force_gradients() if gradients else ())]
            for reading in readings(motion, motion.phase(motion.start), motion.phase(end)):
                moves = [move for move in reading if isinstance(move, Move)]
                weights = (motion.alphabet.grade(leaves(move.letter)) // 2 for move in moves)
                if moves and all(map(motion.is_number, (move.length for move in moves), weights)):
                    return [*_grouped(reading, motion, place)]
    return None


def _moves_by_later_forces(end: Valuation, motion: LineMotion) -> bool:
    """Whether the position feels a force from beyond the start, as it cannot in B A O A B."""
    if any(f.jets() for k in motion.drifts for f in motion.fields.components[k].values()):
        return False
    calls = (call for x in motion.start.keys() - motion.velocity for call in end[x].jets())
    return any(LENGTH in x.symbols() for call in calls for x in call.arguments)


def _grouped(reading: Reading[Function], motion: LineMotion, place: Place) -> Iterator[Piece]:
    """A gradient joins the kick that it corrects, and a thermostat becomes a line of its own."""

    def role(found: Move[Function] | Thermostat[Function]) -> object:
        if isinstance(found, Thermostat):
            return found
        return found.letter in motion.kicks, found.letter in motion.alphabet.noises

    for key, group in groupby(reading, role):
        if isinstance(key, Thermostat):
            velocity = motion.phase(motion.start).v
            end = motion.values(motion.combined((velocity, key.decay), (key.noise, motion.one)))
            yield (tuple(Assignment(x, f, place) for x, f in end.items()),)
        else:
            times = defaultdict[Bracket, Function](lambda: motion.ring.constant(ZERO))
            for move in (move for move in group if isinstance(move, Move)):
                times[move.letter] += move.length
            yield times


def _as_rule(
    history: Sequence[Valuation], letters: tuple[int, ...], part: Part, motion: LineMotion
) -> Tableau | None:
    """Each point that the lines reach must be the start plus slopes at earlier points."""
    ring, start = motion.ring, motion.start
    scales = {k: exact_value(scale) for k, scale in part.scales}
    if any(is_open(scale) for _, scale in part.scales):
        return None

    def slope(point: Valuation) -> LineForm:
        dt, noises = ring.symbol(LENGTH), motion.alphabet.noises
        times = ((k, (motion.one if k in noises else dt).scaled(scales[k])) for k in letters)
        return motion.combined(*((motion.form(motion.slope(k, point)), c) for k, c in times))

    def row_for(point: Valuation, slopes: Mapping[int, LineForm]) -> dict[int, Function] | None:
        row = motion.shares(motion.form({x: point[x] - start[x] for x in start}), slopes)
        return row if row and all(motion.is_number(c, 0) for c in row.values()) else None

    rows: list[dict[int, Function]] = [{}]
    slopes, point = {0: slope(start)}, dict(start)
    for before, after in pairwise([start, *history[:-1]]):
        new = (f for name, f in after.items() if f is not before.get(name))
        near = {x: f for f in new for x in start if _begins_at(f, start[x])}
        if near and (row := row_for(point := point | near, slopes)) and row not in rows:
            slopes[len(rows)] = slope(point)
            rows.append(row)
    if not (weights := row_for(history[-1], slopes)):
        return None
    used = set(weights)
    for i in reversed(range(len(rows))):
        used |= rows[i].keys() if i in used else set()
    kept = sorted(used)
    rows = [*map(rows.__getitem__, kept), weights]
    return Tableau(letters, tuple({kept.index(j): c for j, c in row.items()} for row in rows))


def _begins_at(f: Function, variable: Function) -> bool:
    """Whether it is the variable, plus terms that have the step or the noise in them."""
    rest = f - variable
    return all(
        any(f.ring.atoms[a].name.startswith(("<dt", "<W")) for a, _ in f.ring.monomials[monomial])
        for monomial in rest.terms
    )

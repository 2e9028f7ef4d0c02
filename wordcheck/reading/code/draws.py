"""Which part of the Brownian path a draw of pasted code stands for.

A draw has no path of its own. Any rotation of the draws keeps their law, and so the weak order. The
one that is taken couples them best: their leading effect is the increment W, what is left of the
next is the area H, and then comes K. Directions beyond those are independent of the path.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import product
from typing import cast

from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.indexed.members import tested
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.numbers.linear import add_to, dot, express, nonzero
from wordcheck.algebra.numbers.radicals import is_real, sign
from wordcheck.algebra.numbers.scalars import HALF, ONE, Scalar, inverse, unknowns_of
from wordcheck.algebra.stochastic.integrals import SPARE, Gaussian
from wordcheck.algebra.stochastic.moments import VARIANCES, Law
from wordcheck.algebra.words.lie import Bracket
from wordcheck.equation.operators import bracket_field
from wordcheck.errors import InputError
from wordcheck.reading.code.lines import Draw, Written
from wordcheck.reading.sections.lines import LineFormulas, Statement, assignments_of
from wordcheck.stages.lines.expansion import outcomes
from wordcheck.stages.lines.forms import LineMotion
from wordcheck.stages.lines.program import Program
from wordcheck.stages.lines.solver import Reading
from wordcheck.stages.series import Parameters, SeriesPoint
from wordcheck.stages.symbols import LENGTH, STEP, exact_value, increment_name

_Slot = tuple[Gaussian, str]  # a Gaussian of a family of noises
_Direction = dict[int, Scalar]  # by the number of the draw
Rotation = Mapping[int, Mapping[_Slot, Scalar]]  # each draw, in standard normal numbers


def _standard(slot: _Slot, shape: Sequence[str]) -> Expr:
    """The Gaussian over the stage, divided by its deviation."""
    kind, stem = slot
    noise = Expr("name", text="_".join([stem, *shape]))
    return Expr("call", (noise,), f"<{kind}>") * exactly(radicals.power(VARIANCES[kind], -HALF))


def formula_of(draw: Draw, shares: Mapping[_Slot, Scalar]) -> Expr:
    terms = (_standard(slot, draw.indices) * exactly(c) for slot, c in shares.items())
    return sum(terms, exactly(0))


@dataclass(frozen=True)
class Drawing:
    """The lines of some code, before its draws have their place on the path."""

    statements: Sequence[Statement]
    lines: Program
    draws: Sequence[Draw]
    formulas: LineFormulas

    @classmethod
    def of(cls, written: Written, formulas: LineFormulas) -> "Drawing":
        lines = tuple(assignments_of(statement, formulas) for statement in written.statements)
        return cls(written.statements, lines, written.draws, formulas)

    def with_draws(self, rotation: Rotation) -> Program:
        lines = list(self.lines)
        for n, draw in enumerate(self.draws):
            statement = Statement([draw.name], [formula_of(draw, rotation.get(n, {}))])
            lines[draw.line] = assignments_of(statement, self.formulas)
        return tuple(lines)

    def shown_in(self, reading: Reading, rotation: Rotation) -> Reading:
        """Add the formulas of the lines to the account of a reading, for `wordcheck new`."""
        lines = [
            dict(zip((x.value for x in s.targets), s.trees, strict=True)) for s in self.statements
        ]
        for n, draw in enumerate(self.draws):
            lines[draw.line] = {draw.name.value: formula_of(draw, rotation.get(n, {}))}
        return replace(reading, lines=tuple(lines), draws=tuple(x.line for x in self.draws))


def _coordinates(vector: Mapping[str, Function]) -> dict[Hashable, Scalar]:
    """With symbolic indices, a term has one spelling only once its deltas are summed away."""
    plain = {x: tested(f) if isinstance(f.ring, IndexedRing) else f for x, f in vector.items()}
    return {(x, m): c for x, f in plain.items() for m, c in f.terms.items()}


class _Responses:
    """What each draw does to the state, beside what W, H and K do in the exact flow."""

    def __init__(self, drawing: Drawing, families: Sequence[str]) -> None:
        formulas = drawing.formulas
        self._drawing, self._families = drawing, families
        self._motion = LineMotion(formulas.declared.system)
        ring, alphabet = self._motion.ring, self._motion.alphabet
        numbers = {name: ring.constant(exact_value(x)) for name, x in formulas.meanings.items()}
        self._symbols = Parameters(ring, alphabet.noises, numbers).series
        self._symbols[STEP] = self._symbols[LENGTH]
        stem, letters = formulas.declared.letters.indices.stem, formulas.part.letters
        self._members = {
            x: [k for k in letters if stem(alphabet.letters[k].family) == x] for x in families
        }
        self._drifts = [k for k in letters if k not in alphabet.noises]
        self._end_with = cache(self._end)

    def _end(self, draw: int) -> SeriesPoint:
        """Give the end of the stage if all draws but one are zero.

        That one needs some symbol, and gets the increment of the first family of noises.
        """
        motion = self._motion
        program = self._drawing.with_draws({draw: {("W", self._families[0]): ONE}})
        positive = {*motion.fields.rooted, LENGTH, STEP}
        start = self._symbols | {x: Series.term(f) for x, f in motion.start.items()}
        end = next(outcomes(program, start, lambda at: Substitution(motion.ring, at, positive)))
        return {x: end[x] for x in motion.start}

    def _exact(self, family: str, depth: int) -> dict[Hashable, Scalar]:
        """The field [[A, a], ...] with so many drifts, times the symbols that a draw comes with."""
        motion, total = self._motion, dict[Hashable, Scalar]()
        time = motion.ring.power(Atom("symbol", LENGTH), depth)
        firsts = self._members[self._families[0]]
        for noise, first in zip(self._members[family], firsts, strict=True):
            factor = motion.ring.symbol(increment_name("W", first)) * time
            for drifts in product(self._drifts, repeat=depth):
                bracket = reduce(lambda inner, k: (inner, k), drifts, cast(Bracket, noise))
                vector = zip(motion.start, bracket_field(motion.fields, bracket), strict=True)
                add_to(total, _coordinates({x: f * factor for x, f in vector}))
        return total

    def directions(self, draws: Sequence[int], depth: int) -> dict[str, _Direction]:
        """For each family, how much of its field each draw has, by least squares."""
        exact = {family: self._exact(family, depth) for family in self._families}
        gram = {x: {y: dot(f, g) for y, g in exact.items()} for x, f in exact.items()}
        found: dict[str, _Direction] = {family: {} for family in exact}
        rows = {x: nonzero(row) for x, row in gram.items()}
        power = 2 * depth + 1  # of the root of h, since each drift brings a factor h
        for n in draws:
            effect = _coordinates({x: series[power] for x, series in self._end_with(n).items()})
            shares, _ = express(nonzero({x: dot(f, effect) for x, f in exact.items()}), rows)
            for family, c in shares.items():
                found[family][n] = c
        return found


def _unit(direction: _Direction, earlier: Collection[_Direction]) -> _Direction:
    """What is left of it at right angles to the earlier ones, with length 1 (Gram and Schmidt)."""
    rest = dict(direction)
    for other in earlier:
        add_to(rest, other, -dot(direction, other))
    if not (rest := nonzero(rest)) or any(unknowns_of(c) or not is_real(c) for c in rest.values()):
        return {}
    first = next(iter(rest.values()))
    rest = {n: c * inverse(first) * sign(first) for n, c in rest.items()}
    return {n: c * radicals.power(dot(rest, rest), -HALF) for n, c in rest.items()}


def rotation_of(drawing: Drawing, law: Law) -> Rotation:
    """Write each draw in the Gaussians of the path. Only draws with the same indices are mixed."""
    found: dict[int, dict[_Slot, Scalar]] = {n: {} for n in range(len(drawing.draws))}
    noises = drawing.formulas.noise_families()
    for shape in dict.fromkeys(draw.indices for draw in drawing.draws):
        draws = [n for n, draw in enumerate(drawing.draws) if draw.indices == shape]
        families = [x for x, indices in noises.items() if indices == shape]
        # Numbers that are not normal would lose their law in a rotation, and so stay apart.
        chosen = _best_directions(drawing, draws, families) if law == "normal" else {}
        free = (slot for slot in product(("W", *SPARE), families) if slot not in chosen)
        for n in draws:
            if unit := _unit({n: ONE}, chosen.values()):
                if not (slot := next(free, None)):
                    cause = "one stage has too many draws"
                    raise InputError(f"{cause}: split it into parts", drawing.draws[n].name.place)
                chosen[slot] = unit
        for slot, unit in chosen.items():
            for n, c in unit.items():
                found[n][slot] = c
    return found


def _best_directions(
    drawing: Drawing, draws: Sequence[int], families: Sequence[str]
) -> dict[_Slot, _Direction]:
    """Find the combinations of the draws that act as W does, then as H, and then as K."""
    responses, chosen = _Responses(drawing, families), dict[_Slot, _Direction]()
    for depth, kind in enumerate("WHK"):
        if len(chosen) == len(draws):
            break
        for family, direction in responses.directions(draws, depth).items():
            if unit := _unit(direction, chosen.values()):
                chosen[kind, family] = unit
    return chosen

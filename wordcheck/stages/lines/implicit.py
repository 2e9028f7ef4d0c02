"""Implicit lines, solved as series in the root of the step.

The leading power of each equation gives the leading terms of the unknowns. Every later power is
then one linear solve, with the Jacobian of those leading equations.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from flint import fmpq

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Derivation, Function, Ring, linear
from wordcheck.algebra.functions.manifold import shortened
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.indexed.labels import labels_in, template
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.errors import InputError, NeedsRange, located
from wordcheck.stages.lines.program import Assignments

Expander = Callable[[Mapping[str, Series]], Substitution]  # evaluates formulas at these series
_Row = dict[str, Function]
_SEARCHED = 9  # powers of an equation in which its unknowns are looked for
_MANY = "these equations have many solutions near the identity: they must fix each unknown"
_NONE = "no solution of these equations was found that stays finite as dt goes to 0"


def _symbol(name: str) -> str:
    return f"<unknown {name}>"


def _at(f: Function, values: Mapping[str, Function], positive: Collection[str] = ()) -> Function:
    point = {_symbol(name): Series.term(value) for name, value in values.items()}
    return Substitution(f.ring, point, positive)(f)[0]


def _slopes(f: Function, unknowns: Collection[str]) -> _Row:
    """The derivatives of a formula by those unknowns that it has."""
    ring, found = f.ring, {}

    for name in (x for x in unknowns if _symbol(x) in map(template, f.symbols())):
        marker = ring.symbol(f"<direction {name}>")
        change = Derivation(ring, {_symbol(name): marker})(f)
        found[name] = slope = change * elementary.power(marker, ring.constant(-ONE))
        if any(x.startswith("<direction") for x in slope.symbols()):
            raise NeedsRange.since("these equations couple the members of a family")
    return {name: slope for name, slope in found.items() if slope}


def _is_free_of(f: Function, unknowns: Collection[str]) -> bool:
    return {*map(template, f.symbols())}.isdisjoint(map(_symbol, unknowns))


def _roots(
    equations: Sequence[Function],
    unknowns: Sequence[str],
    tools: Substitution,
    guesses: Callable[[str], Sequence[Function]],
) -> Iterator[_Row]:
    """Eliminate an unknown in which some equation is linear, or else try the guesses for one."""
    equations = [f for f in equations if not tools.vanishes(f)]
    if any(_is_free_of(f, unknowns) for f in equations):
        return
    if not equations:
        if unknowns:
            raise InputError(_MANY)
        yield {}
        return
    linear_in = (
        (name, -_at(f, {name: f.ring.constant(ZERO)}) * tools.reciprocal(slope))
        for f in equations
        for name, slope in _slopes(f, unknowns).items()
        if _is_free_of(slope, unknowns) and not tools.vanishes(slope)
    )
    certain = next(linear_in, None)
    for name, value in [certain] if certain else ((unknowns[0], x) for x in guesses(unknowns[0])):
        if not {*value.ring.free(value)} <= {*labels_in(name)}:
            raise NeedsRange.since("these equations couple the members of a family")
        try:
            rest = [_at(f, {name: value}) for f in equations]
        except InputError:
            continue  # the equations have no meaning at this guess
        for root in _roots(rest, [x for x in unknowns if x != name], tools, guesses):
            found = _at(value, root)
            plain = next((x for x in guesses(name) if tools.vanishes(found - x)), found)
            yield root | {name: plain}


def _inverse(
    rows: Sequence[_Row], unknowns: Sequence[str], tools: Substitution
) -> dict[str, dict[int, Function]] | None:
    """By Gauss and Jordan: each unknown as a sum of the right-hand sides. None if singular."""
    one = next(f.ring for row in rows for f in row.values()).constant(ONE)
    left: list[dict[Any, Function]] = [{**row, k: one} for k, row in enumerate(rows)]
    done: dict[str, dict[Any, Function]] = {}
    for name in unknowns:
        able = [row for row in left if name in row and not tools.vanishes(row[name])]
        if not able:
            return None
        left.remove(pivot := min(able, key=lambda row: len(row[name].terms)))
        scale = tools.reciprocal(pivot.pop(name))
        pivot = {key: f * scale for key, f in pivot.items()}
        for row in (*left, *done.values()):
            if factor := row.pop(name, None):
                row |= {key: row.get(key, one - one) - factor * f for key, f in pivot.items()}
        done[name] = pivot
    return done


def in_formulas(line: Assignments, at: Callable[[_Row], Substitution], ring: Ring) -> _Row:
    """The solution as formulas, if the equations are linear in their unknowns."""
    unknowns = [a.name for a in line]
    tools = at({name: ring.symbol(_symbol(name)) for name in unknowns})
    for root in _roots([tools(a.formula)[0] for a in line], unknowns, tools, lambda _: ()):
        return root
    raise InputError("an implicit line has no solution in formulas")


def _guesses(name: str, values: Mapping[str, Series], ring: Ring) -> list[Function]:
    """Where an unknown may begin: at a value with its indices, or at a plain number."""

    def indices(x: str) -> list[str]:
        return re.findall(r"_(\d+|\{[^}]*\})", x)

    alike = (
        x[0]
        for other, x in values.items()
        if indices(other) == indices(name) and x.low >= 0 and "<" not in other
    )
    return [*dict.fromkeys([*alike, *(ring.constant(fmpq(n)) for n in (0, 1, -1))])]


def solutions(
    line: Assignments, values: Mapping[str, Series], expand: Expander, ring: Ring
) -> list[dict[str, Series]]:
    """The series that solve an implicit line, one for each simple root of its leading equations."""
    unknowns = [a.name for a in line]
    tools = expand({**values, **{x: Series.term(ring.symbol(_symbol(x))) for x in unknowns}})
    residuals, leads, lowest = [tools(a.formula) for a in line], [], 0
    for series in residuals:
        powers = range(series.low, series.low + _SEARCHED)
        felt = (
            k for k in powers if not all(map(tools.vanishes, _slopes(series[k], unknowns).values()))
        )
        if (lead := next(felt, None)) is None:
            raise InputError(_MANY if all(tools.vanishes(series[k]) for k in powers) else _NONE)
        leads.append(lead)
        lowest = min(
            [lowest, *(k - lead for k in range(series.low, lead) if not tools.vanishes(series[k]))]
        )
    leading = [series[k] for series, k in zip(residuals, leads, strict=True)]
    jacobian = [_slopes(f, unknowns) for f in leading]
    if not lowest:
        roots = [*_roots(leading, unknowns, tools, cache(lambda x: _guesses(x, values, ring)))]
    elif all(_is_free_of(f, unknowns) for row in jacobian for f in row.values()):
        roots = [{}]  # they grow as dt goes to 0, as a slope with noise in it does
    else:
        roots = []
    odd = False if all(series.odd is False for series in residuals) else None
    found = []
    for root in roots:
        rows = [{x: _at(f, root) for x, f in row.items()} for row in jacobian]
        if inverse := _inverse(rows, unknowns, tools):
            powers_of = _Powers(
                line, values, expand, leads, inverse, {0: root} if root else {}, lowest
            )
            found.append({x: Series(ring, lowest, partial(powers_of, x), odd) for x in unknowns})
    if not found:
        raise InputError(_MANY if roots else _NONE)
    return found


@dataclass
class _Powers:
    """The coefficients of one solution. Each removes what the lower ones leave of the equations."""

    line: Assignments
    values: Mapping[str, Series]
    expand: Expander
    leads: Sequence[int]  # the power at which each equation first feels the unknowns
    inverse: Mapping[str, Mapping[int, Function]]
    known: dict[int, _Row]
    lowest: int
    _residuals: Sequence[Series] = ()  # of the terms that are known

    def __call__(self, name: str, power: int) -> Function:
        for k in range(self.lowest + len(self.known), power + 1):
            with located(self.line[0].place):
                self.known[k] = {x: shortened(f) for x, f in self._next(k).items()}
            if any(self.known[k].values()):
                self._residuals = ()
        return self.known[power][name]

    def _next(self, power: int) -> _Row:
        ring = next(f.ring for row in self.inverse.values() for f in row.values())
        if not self._residuals:
            terms, zero = dict(self.known), Series.term(ring.constant(ZERO))
            so_far = {
                x: sum((Series.term(row[x], k) for k, row in terms.items()), zero)
                for x in self.inverse
            }
            at = self.expand({**self.values, **so_far})
            self._residuals = [at(a.formula) for a in self.line]
            for series, lead in zip(self._residuals, self.leads, strict=True):
                if self.lowest and not all(
                    at.vanishes(series[k]) for k in range(series.low, power + lead)
                ):
                    raise InputError(_NONE)
        left = [
            shortened(series[power + lead])
            for series, lead in zip(self._residuals, self.leads, strict=True)
        ]
        return {
            x: linear(ring, ((f * left[k], -ONE) for k, f in row.items()))
            for x, row in self.inverse.items()
        }

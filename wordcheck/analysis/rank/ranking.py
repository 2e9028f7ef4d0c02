"""Methods for one system, best first."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING

from wordcheck import progress
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.analysis.rank.strings import commuting, normal_form, strings
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import Scope, scope_of
from wordcheck.engine.design.admissibility import is_admissible
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.merits.figures import Merits, merits
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.series.values import Values
from wordcheck.engine.stationary.density import Density
from wordcheck.equation.system import Example, System, difference
from wordcheck.errors import InputError, Place, listed
from wordcheck.model.method import Method
from wordcheck.model.variants import transplanted
from wordcheck.stages.stage import Part

if TYPE_CHECKING:
    from wordcheck.analysis.rank.work import Work

# By default the first of these decides, then the second, and so on.
COLUMNS = ("weak", "invariant", "marginal", "high_friction", "strong", "forces", "error")


@dataclass(frozen=True)
class Ranked:
    name: str  # what to type: a string of parts, or a name from the catalogue
    merits: Merits
    same: tuple[str, ...] = ()  # other strings for the same map
    shifts: tuple["Ranked", ...] = ()  # its cyclic shifts, best first
    method: Method | None = None
    measured: "Work | None" = None  # if an accuracy was asked for

    @property
    def work(self) -> Fraction | None:
        """The evaluations of the force that reach the accuracy."""
        steps, cost = self.measured and self.measured.steps, self.merits.efficiency.cost.total
        return steps * cost if steps and cost is not None else None


@dataclass(frozen=True)
class Ranking(Result):
    """Methods for one system, in the order in which to choose them."""

    best: tuple[str, ...]  # sequences or names of the catalogue, the best first
    scope: Scope = detail()
    strings: int | None = detail()  # how many were tried; None if the catalogue was ranked
    methods: tuple[Ranked, ...] = detail()
    notes: tuple[str, ...] = detail()
    goal: tuple[float, float] | None = detail(None)  # the accuracy and the time, if it was measured
    # For each weak order, the methods that tie for its first place. They may be cyclic shifts.
    leaders: tuple[tuple[Ranked, ...], ...] = detail(())
    criteria: tuple[str, ...] = detail(())  # the columns that decide, from the first
    complex_methods: tuple[str, ...] = detail(())  # those of the catalogue, which are left out
    small: bool = detail(False)  # whether the system has small letters


def by_order(methods: Sequence[Ranked]) -> dict[Fraction, list[Ranked]]:
    """Group the methods by their weak order, with the highest first."""
    orders = sorted({ranked.merits.weak.order for ranked in methods}, reverse=True)
    return {p: [ranked for ranked in methods if ranked.merits.weak.order == p] for p in orders}


def _criteria(first: str | None, deterministic: bool) -> tuple[str, ...]:
    """Return the columns by which methods are sorted, with the one that decides first."""
    # Of ODE methods of one order, the cheaper step is not the better: the error at equal cost is.
    usual = ("weak", "error", "forces") if deterministic else COLUMNS
    return (first, *usual) if first else usual


def _key(found: Merits, criteria: Sequence[str]) -> list[float]:
    """Less is better."""
    orders = {
        "weak": found.weak,
        "strong": found.strong,
        "effective": found.effective or found.weak,
    }
    orders |= {name: getattr(found.sampling, name, None) for name in COLUMNS[1:4]}
    figures = {name: -float(order.order) if order else 1.0 for name, order in orders.items()}
    cost, error = found.efficiency.cost.total, found.efficiency.error_at_equal_cost
    figures["forces"] = inf if cost is None else float(cost)
    figures["error"] = figures["efficiency"] = inf if error is None else float(f"{error:.9g}")
    return [figures[name] for name in criteria]


def _leaders(methods: Sequence[Ranked], criteria: Sequence[str]) -> tuple[tuple[Ranked, ...], ...]:
    """Return the first of the sorted methods of each order, with those that tie with it."""
    leaders = []
    for first, *others in by_order(methods).values():
        key = _key(first.merits, criteria)
        # Two errors that are not known make no tie.
        tied = [x for x in others if inf not in key and _key(x.merits, criteria) == key]
        leaders.append((first, *tied))
    return tuple(leaders)


class _Ranker:
    def __init__(self, system: System, by: str | None, order: Fraction | None) -> None:
        self._system, self._order = system, order
        self.criteria = _criteria(by, deterministic=not system.alphabet.noises)
        self.basis = Basis(system)
        self._density = Density(self.basis) if system.has_density else None

    def all_of(self, methods: Mapping[str, Method]) -> list[Ranked]:
        found = []
        for k, (name, method) in enumerate(methods.items()):
            progress.note(f"{name}: {k + 1} of {len(methods)}", k / len(methods))
            if self._order is not None and any(
                c.order > self._order for c in method.expect.values()
            ):
                continue  # it has a higher order for any fields
            with progress.silenced():
                shared = (
                    not method.needs_new_letters and method.system.alphabet == self._system.alphabet
                )
                if shared:
                    method = replace(method, system=self._system)
                local_error = local_error_of(method, self.basis if shared else None).find_orders()
                if self._order in (None, local_error.order("weak").order):
                    found.append(
                        Ranked(
                            name,
                            merits(local_error, self._density if shared else None),
                            method=method,
                        )
                    )
        return sorted(found, key=lambda ranked: _key(ranked.merits, self.criteria))


def rank_strings(
    read: Callable[[str], Method],
    parts: Sequence[str],
    stages: int,
    by: str | None,
    order: Fraction | None,
) -> Ranking:
    """`read` gives the method of a string."""
    if not (every := strings(parts, stages)):
        raise InputError(
            f"the system has {len(parts)} parts, so a string needs as many", Place("--stages")
        )
    first = read(" ".join(every[0]))
    ranker = _Ranker(first.system, by, order)
    commute = commuting(first, ranker.basis)
    maps: dict[object, list[str]] = {}
    for string in every:
        maps.setdefault(normal_form(string, commute, cyclic=False), []).append(" ".join(string))
    same = {name: tuple(others) for name, *others in maps.values()}
    groups: dict[object, list[Ranked]] = {}
    distinct = ranker.all_of({name: read(name) for name in same})
    for ranked in distinct:
        cycle = normal_form(tuple(ranked.name.split()), commute, cyclic=True)
        groups.setdefault(cycle, []).append(replace(ranked, same=same[ranked.name]))
    methods = tuple(replace(best, shifts=tuple(others)) for best, *others in groups.values())
    return Ranking(
        tuple(ranked.name for ranked in methods),
        scope=scope_of(first),
        strings=len(every),
        methods=methods,
        notes=(),
        leaders=_leaders(distinct, ranker.criteria),
        small=bool(first.small),
        criteria=ranker.criteria,
    )


def _on(system: System, parts: Sequence[Part], method: Method) -> Method | None:
    """A method of the catalogue on this system, if it is for it or for generic fields."""
    if not difference(method.system, system):
        return method

    if system.alphabet.noises and len(parts) != len(method.parts):
        return None  # compositions are made for equations without noise
    moved = transplanted(method, system, parts)
    return moved if moved and is_admissible(moved) else None


def _is_real(method: Method) -> bool:
    written = (method.composition,) if method.composition else method.stages
    return all(is_real(Values().exact(expr)) for stage in written for expr in stage.expressions())


def rank_catalogue(
    example: Method, catalogue: Mapping[str, Method], by: str | None, order: Fraction | None
) -> Ranking:
    """Rank the methods that fit the system, parts and small letters of `example`."""
    system, parts = example.system, example.parts_in_use
    fitting = {
        name: replace(moved, small=example.small or moved.small)
        for name, method in catalogue.items()
        if (moved := _on(system, parts, method))
    }
    real = {name: method for name, method in fitting.items() if _is_real(method)}
    left_out = tuple(sorted(fitting.keys() - real.keys()))
    note = f"Left out, since complex steps have another cost: {listed(left_out)}."
    ranker = _Ranker(system, by, order)
    methods = tuple(ranker.all_of(real))
    return Ranking(
        tuple(ranked.name for ranked in methods),
        scope=scope_of(system),
        strings=None,
        methods=methods,
        notes=(note,) if left_out else (),
        leaders=_leaders(methods, ranker.criteria),
        criteria=ranker.criteria,
        complex_methods=left_out,
        small=bool(example.small),
    )


def by_work(
    ranking: Ranking,
    example: Example,
    concrete: Callable[[Method], Method],
    accuracy: float,
    time: float,
) -> Ranking:
    """Rank again, by runs on the example. `concrete` puts its values into the lines of a method."""
    from wordcheck.analysis.rank.work import Race

    methods = [ranked.method for ranked in ranking.methods if ranked.method]
    race, found = methods and Race(methods[0], example, time, accuracy), []
    for k, (ranked, method) in enumerate(zip(ranking.methods, methods, strict=True)):
        assert race
        progress.note(f"running {ranked.name}: {k + 1} of {len(methods)}", k / len(methods))
        work = race.work_of(concrete(method), float(ranked.merits.weak.order))
        found.append(replace(ranked, measured=work))
    found.sort(key=lambda ranked: inf if ranked.work is None else ranked.work)
    names = tuple(ranked.name for ranked in found)
    return replace(ranking, best=names, methods=tuple(found), goal=(accuracy, time))

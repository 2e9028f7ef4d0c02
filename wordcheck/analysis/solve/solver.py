"""Values of the unknowns that give a method its target orders."""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf
from typing import Literal

from flint import acb, fmpq

from wordcheck import progress
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT, is_real
from wordcheck.algebra.numbers.scalars import (
    Scalar,
    on_grid,
    precision,
    substitute,
    unknowns_of,
)
from wordcheck.algebra.solving.newton import Iterate
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.analysis.conditions import Conditions, conditions
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.solve.exact import Reduced, all_solutions, eliminate
from wordcheck.analysis.solve.objective import LeadingError, Objective
from wordcheck.analysis.solve.search import Search, is_new
from wordcheck.engine.design.admissibility import is_admissible, is_forward
from wordcheck.engine.design.beyond import reaches
from wordcheck.engine.design.over_base import reduced
from wordcheck.engine.design.target import Target, depth_of, for_target
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.step import bound_stages, cuts
from wordcheck.errors import InputError
from wordcheck.limits import OutOfTime
from wordcheck.model.method import Method

# Reads the method again with these values for its unknowns, as `verify --set` would.
Instantiate = Callable[[Mapping[str, str]], Method]
_MANY_WORDS = 2500  # from which a composition is ranked by its own conditions
_MEMBERS, _CANDIDATES = 3, 12  # of a family of solutions: how many are shown, and of how many


@dataclass(frozen=True)
class Wishes:
    """The options of `solve`."""

    digits: int = 30
    complex: bool = False
    positive: bool = False
    minimize: bool = False
    starts: int = 400
    seed: int = 0
    seconds: float = 60.0


@dataclass(frozen=True)
class Solution:
    """One solution, as the text that was read back and verified."""

    values: Mapping[str, str]  # in closed form where there is one
    decimals: Mapping[str, str]
    exact: bool
    error: float  # the size of the leading error
    weight: Fraction | None  # of that error; None if no weight was found to fail
    free: tuple[str, ...]


@dataclass(frozen=True)
class Solutions(Result):
    """The values that give a target. Its formulas are those of the best solution."""

    status: Literal["solved", "impossible", "none found"]
    solutions: tuple[Mapping[str, str], ...]  # the best first; each is fit for `load(values=...)`
    complete: bool  # proved: there is no other solution of the kind wished for
    conditions: Conditions = detail()
    wishes: Wishes = detail()
    details: tuple[Solution, ...] = detail()
    # The unknowns that linear equations give in terms of the others.
    family: Mapping[str, Scalar] = detail()
    timed_out: bool = detail()
    # Whether the errors are those of a composition in the letters of its base.
    over_base: bool = detail()


@dataclass(frozen=True)
class _Candidate:
    values: Mapping[str, Scalar]
    exact: frozenset[str]
    free: tuple[str, ...] = ()


class _Solver:
    def __init__(
        self, method: Method, asked: Target, wishes: Wishes, instantiate: Instantiate
    ) -> None:
        self.method, self.wishes, self._instantiate = method, wishes, instantiate
        self.deadline = time.monotonic() + 0.7 * wishes.seconds
        self.conditions, self._basis = conditions(method, asked), Basis(method.system)
        equations = [equation.lhs for equation in self.conditions.equations]
        exact_input = not method.uncertainty
        self.reduced = (
            eliminate(equations, method.unknowns)
            if exact_input
            else Reduced({}, [*method.unknowns], equations)
        )
        self.bits = 8 * wishes.digits + 200
        self._objectives: dict[object, Objective] = {}
        self._depth = depth_of(self.conditions.target) + 2
        many = method.system.alphabet.count(self._depth) > _MANY_WORDS
        self.over_base = (
            many
            and self.conditions.target.depth < self._depth
            and not method.needs_new_letters
            and bool(reduced(method, self._basis, self._depth))
        )

    def _candidate(
        self, values: Mapping[str, Scalar | acb], free: tuple[str, ...] = ()
    ) -> _Candidate:
        known = {n: self._number(x) if isinstance(x, acb) else x for n, x in values.items()}
        rounded = {name for name, x in values.items() if isinstance(x, acb)}
        exact = {n for n, x in self.reduced.fixed.items() if rounded.isdisjoint(unknowns_of(x))}
        fixed = {name: substitute(x, known) for name, x in self.reduced.fixed.items()}
        return _Candidate(known | fixed, frozenset(exact | known.keys() - rounded), free)

    def _number(self, x: acb) -> Scalar:
        places = self.wishes.digits + 5
        return IMAGINARY_UNIT * on_grid(x.imag, places) + on_grid(x.real, places)

    def exact_candidates(self) -> list[_Candidate] | None:
        reduced = self.reduced
        if self.method.uncertainty:
            return None
        if reduced.contradictory:
            return []
        if not reduced.names:
            return [self._candidate({})]
        progress.note("solving exactly")
        roots = all_solutions(reduced, not self.wishes.complex, self.bits, self.wishes.seconds / 6)
        return None if roots is None else [*map(self._candidate, roots)]

    def numerical_candidates(self) -> Iterator[_Candidate]:
        wishes, names, method = self.wishes, self.reduced.names, self.method
        noise = 1e3 * float(sum(method.uncertainty.values(), fmpq(0)))
        search = Search(self.reduced.equations, names, wishes.digits, noise)
        members, minima = 0, list[Iterate]()
        # Noisy stages have to lie inside the step, so their lengths start there.
        noisy = () if method.deterministic else cuts(bound_stages(method))
        inside = wishes.positive or any(map(unknowns_of, noisy))
        real = not wishes.complex or wishes.minimize
        for start in search.points(wishes.starts, wishes.seed, real, inside, self.deadline):
            with precision(self.bits):
                if not (x := search.polished([*map(acb, start)])) or not self._allowed(x):
                    continue
                members += bool(free := search.free(x))
                values: dict[str, Scalar | acb] = {}
                if free and wishes.minimize:
                    x = self._minimum(search, x, minima)
                elif free:
                    x, values = self._with_round_parameters(search, x, free)
            if x:
                found = dict(zip(names, x, strict=True)) | values
                yield self._candidate(found, tuple(names[k] for k in free))
            if members >= _CANDIDATES:
                return

    def _minimum(self, search: Search, x: Iterate, minima: list[Iterate]) -> Iterate | None:
        """Of the error that leads at this member of a family; None if it is among `minima`."""
        values = self._candidate(dict(zip(self.reduced.names, x, strict=True))).values
        if not (read := self._read_back(self._decimals(values))):
            return None
        if not (leading := self._leading(read)).grade:
            return x
        if (key := leading.key) not in self._objectives:
            method = for_target(self._measured(self.method), self.conditions.target, leading.depth)
            terms = leading.terms(method, Expansion(method), Basis(method.system))
            self._objectives[key] = Objective(terms, self.reduced.fixed, self.reduced.names)
        minimum = partial(
            self._objectives[key].minimum, search, digits=self.wishes.digits, allowed=self._allowed
        )
        rough = minimum([complex(a).real for a in x])
        if not is_new(rough, minima):
            return None
        minima.append(rough)
        return minimum(search.polished([*map(acb, rough)]) or x)

    def _with_round_parameters(
        self, search: Search, x: Iterate, free: list[int]
    ) -> tuple[Iterate, dict[str, Scalar | acb]]:
        """A member of the family nearby whose free parameters are short fractions."""
        for scale in (10, 100, 1000):
            short = {k: fmpq(round(complex(x[k]).real * scale), scale) for k in free}
            y = search.polished([acb(short[k]) if k in short else a for k, a in enumerate(x)], free)
            if y and all(short.values()) and self._allowed(y):
                return y, {self.reduced.names[k]: value for k, value in short.items()}
        return x, {}

    def _allowed(self, x: Iterate) -> bool:
        values = self._candidate(dict(zip(self.reduced.names, map(acb, x), strict=True))).values
        return self.wanted(values)

    def wanted(self, values: Mapping[str, Scalar]) -> bool:
        if not self.wishes.complex and not all(map(is_real, values.values())):
            return False
        if self.wishes.positive and not is_forward(self.method, values):
            return False
        return is_admissible(self.method, values)

    def _decimals(self, values: Mapping[str, Scalar]) -> dict[str, str]:
        return {n: printing.decimal(values[n], self.wishes.digits) for n in self.method.unknowns}

    def _read_back(self, values: Mapping[str, str]) -> LocalError | None:
        """The method with this text for its unknowns, if it has the target orders."""
        try:
            local_error = local_error_of(self._instantiate(values), self._basis)
            return local_error if reaches(local_error, self.conditions.target) else None
        except InputError:
            return None  # the radicals together are beyond the limits

    def _measured(self, method: Method) -> Method:
        return (self.over_base and reduced(method, self._basis, self._depth + 4)) or method

    def _leading(self, read: LocalError) -> LeadingError:
        if self.over_base:
            read = local_error_of(self._measured(read.method))
        return LeadingError(read, self.conditions.target)

    def checked(self, candidate: _Candidate) -> Solution | None:
        """The solution as text, if the method read back from that text has the target orders."""
        decimals = self._decimals(candidate.values)
        exact = {n: printing.number(candidate.values[n]) for n in candidate.exact}
        for values in ({**decimals, **exact}, decimals):
            if read := self._read_back(values):
                leading = self._leading(read)
                size, weight = leading.size(), weight_of(leading.grade) if leading.grade else None
                return Solution(values, decimals, values == exact, size, weight, candidate.free)
        return None


def _rank(solution: Solution) -> tuple[object, ...]:
    """A higher order comes before a smaller error."""
    weight = inf if solution.weight is None else solution.weight
    return -weight, float(f"{solution.error:.9g}"), *solution.decimals.values()


def solve(method: Method, asked: Target, wishes: Wishes, instantiate: Instantiate) -> Solutions:
    """Survives OutOfTime, once the equations are there."""
    solver = _Solver(method, asked, wishes, instantiate)
    found: dict[tuple[str, ...], Solution] = {}
    complete = timed_out = False
    try:
        listed = solver.exact_candidates()
        # Starts that arrive at one minimum agree to some digits only; listed roots are distinct.
        apart = 9 if listed is None else 10 * wishes.digits
        sound = listed is not None and solver.conditions.necessary
        for candidate in solver.numerical_candidates() if listed is None else listed:
            if not solver.wanted(candidate.values):
                continue
            if solution := solver.checked(candidate):
                key = tuple(printing.decimal(candidate.values[n], apart) for n in method.unknowns)
                found.setdefault(key, solution)
            else:
                sound = False
        complete, timed_out = sound, listed is None and time.monotonic() > solver.deadline
    except OutOfTime:
        timed_out = True
    ranked = sorted(found.values(), key=_rank)
    members = [solution for solution in ranked if solution.free][_MEMBERS:]
    shown = tuple(solution for solution in ranked if solution not in members)
    return Solutions(
        conditions=solver.conditions,
        wishes=wishes,
        status="solved" if found else "impossible" if complete else "none found",
        solutions=tuple(dict(solution.values) for solution in shown),
        details=shown,
        complete=complete,
        family=solver.reduced.fixed if any(solution.free for solution in ranked) else {},
        timed_out=timed_out,
        over_base=solver.over_base,
    )

"""The size of the leading error as a function of the unknowns, and making it least."""

from collections.abc import Callable, Mapping, Sequence
from math import comb
from typing import Any, cast

from flint import acb, arb

from wordcheck import effort
from wordcheck.algebra.numbers.scalars import ZERO, Scalar, collect, length, substitute
from wordcheck.algebra.solving.newton import Iterate, Polynomials, free_columns, moved, norm
from wordcheck.algebra.solving.ridge import least_squares
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.analysis.solve.search import Search
from wordcheck.engine.design.beyond import first_beyond, last_terms, series_for
from wordcheck.engine.design.target import Target
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.merits.error_size import mean_errors, mean_squares, two_norm
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS, Kind, default_weight
from wordcheck.engine.series.expansion import Expansion
from wordcheck.model.method import Method


class LeadingError:
    """The first error of one solution that does not vanish, of the kinds that its target has."""

    def __init__(self, local_error: LocalError, target: Target) -> None:
        self._local_error, self._missed = local_error, cast(Target | None, None)
        self._grades: dict[Kind, Grade] = {}
        method, further = local_error.method, bool(target.generalized or target.effective)
        for kind in KINDS[:1] if method.deterministic else target.orders:
            with effort.optional(effort.SOLUTION):
                if further:
                    self._missed = first_beyond(local_error, target)
                elif not local_error.holds_to(
                    kind, max(target.depth + 2, 2 * default_weight(method))
                ):
                    self._grades[kind] = local_error.depth(kind)
        grades = [self._missed.depth] if self._missed else [*self._grades.values()]
        self.grade, self.depth = min(grades, default=0), max(grades, default=0)
        self.key = tuple(grades)

    def terms(
        self, method: Method, expansion: Expansion, basis: Basis
    ) -> tuple[list[Scalar], list[Scalar]]:
        """The same error of any method: the numbers to be squared, and mean squares."""
        errors = last_terms(method, expansion, basis, self._missed) if self._missed else []
        squares: list[Scalar] = []
        for kind, grade in self._grades.items():
            if kind == "strong" and expansion.random:
                squares += mean_squares(expansion, basis, grade)
            else:
                errors += mean_errors(expansion, basis, grade)
        return errors, squares

    def size(self) -> float:
        series = series_for(self._local_error, self._missed) if self._missed else self._local_error
        series.reach(self.depth)  # rooted trees decide a weight without its letters
        return two_norm(*self.terms(series.lettered, series.expansion, series.basis))


class Objective:
    """The squared size of the leading error, on the real solutions of a search."""

    def __init__(
        self,
        terms: tuple[list[Scalar], list[Scalar]],
        fixed: Mapping[str, Scalar],
        names: Sequence[str],
    ) -> None:
        errors, squares = ([substitute(x, fixed) for x in group] for group in terms)
        degree = max((sum(m) for x in errors for m in collect(x, names)), default=0)
        # With few unknowns, the sum of the squares is shorter than the errors together.
        if comb(2 * degree + len(names), len(names)) < sum(map(length, errors)):
            errors, squares = [], [*squares, *(x * x for x in errors)]
        self._errors = Polynomials(errors, names)
        self._squares = Polynomials([sum(squares, ZERO)], names)

    def __call__(self, x: Iterate) -> tuple[Any, Iterate]:
        """Its value and its gradient."""
        (errors, slopes), (squares, more) = self._errors(x), self._squares(x)
        gradient = [
            sum(2 * e * row[k] for e, row in zip(errors, slopes, strict=True))
            + sum(row[k] for row in more)
            for k in range(len(x))
        ]
        return acb(sum(e * e for e in errors) + sum(squares)).real.mid(), gradient

    def _along(self, search: Search, x: Iterate, free: Sequence[int]) -> Iterate:
        """The gradient by the free parameters, while the others keep the equations."""
        gradient, jacobian = self(x)[1], search.system(x)[1]
        bound = [k for k in range(len(x)) if k not in free]
        if not bound:
            return gradient
        transposed = [[row[k] for row in jacobian] for k in bound]
        multipliers = least_squares(transposed, [gradient[k] for k in bound], search.goal)
        return [
            gradient[k] - sum(m * row[k] for m, row in zip(multipliers, jacobian, strict=True))
            for k in free
        ]

    def minimum(
        self, search: Search, x: Iterate, digits: int, allowed: Callable[[Iterate], bool]
    ) -> Iterate:
        """A local minimum near x, by damped Newton steps in the free parameters.

        Give it floats to find the way, and then balls for the digits.
        """
        exact = isinstance(x[0], acb)
        tiny, damping = (arb(10) ** (-digits - 3), 1e-12) if exact else (1e-6, 10.0)
        value = self(x)[0]
        for _ in range(200):
            free = free_columns(search.system(x)[1], len(x))
            gradient = self._along(search, x, free) if free else []
            nearby = [
                search.polished([a + (tiny if k == j else 0) for k, a in enumerate(x)], free)
                for j in free
            ]
            if not norm(gradient) > 0 or not all(nearby):
                break
            hessian = [
                [
                    (g - g0) / tiny
                    for g, g0 in zip(self._along(search, y, free), gradient, strict=True)
                ]
                for y in nearby
                if y
            ]
            damping /= 10
            while True:
                shifted = [
                    [h + (damping * norm(gradient) if i == j else 0) for j, h in enumerate(row)]
                    for i, row in enumerate(hessian)
                ]
                step = dict(zip(free, least_squares(shifted, gradient, search.goal), strict=True))
                if not norm([*step.values()]) > tiny or damping > 1e30:
                    return x
                trial = search.polished(
                    moved(x, [step.get(k, acb(0)) for k in range(len(x))]), free
                )
                if trial and (lower := self(trial)[0]) < value and allowed(trial):
                    x, value = trial, lower
                    break
                damping = max(damping, 1e-3) * 10
        return x

"""A Runge-Kutta rule as the solver of a part."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import product
from operator import add

from flint import fmpq

from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.functions.puiseux import Series
from wordcheck.algebra.matrices.ratios import Matrix
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.equation.operators import is_straight
from wordcheck.equation.system import System
from wordcheck.stages.evaluations import Evaluations, State, Uncountable
from wordcheck.stages.matrices import LinearStage, Matrices
from wordcheck.stages.series import ModifiedField, SeriesPoint, ShortStep
from wordcheck.stages.stage import Flow, Part, Solver, Stage
from wordcheck.stages.symbols import exact_value, is_open

Weights = Mapping[int, Expr]  # by the number of a slope; those that are left out are zero


@dataclass(frozen=True, eq=False)
class Rule(Solver):
    """The step from x to x + Σ b_j F(Y_j), where Y_i = x + Σ a_ij F(Y_j).

    F is dt times the drifts of the part plus dW times its noises.
    """

    a: tuple[Weights, ...]
    b: Weights

    @property
    def description(self) -> str:
        for name, rule in RULES.items():
            if rule is self:
                return f"the {'implicit ' if name == 'midpoint' else ''}rule {name}"
        return f"a Runge-Kutta tableau of {len(self.a)} stage{'s' if self.a[1:] else ''}"

    @property
    def tableau(self) -> tuple[Weights, ...]:
        return (*self.a, self.b)

    @property
    def numbers(self) -> Mapping[str, Expr]:
        return {f"<a {i} {j}>": x for i, row in enumerate(self.tableau) for j, x in row.items()}

    def pieces(self, stage: Flow, system: System) -> Sequence[Stage]:
        """Replace the rule by an exact flow if its fields do not change along themselves."""
        part, fields = stage.part, system.fields
        if not (fields and is_straight(fields, [fields.components[k] for k in part.letters])):
            return (stage,)
        share = reduce(add, self.b.values())
        scales = tuple((k, scale * share) for k, scale in part.scales)
        whole = not is_open(share) and exact_value(share) == ONE
        return (replace(stage, part=Part(part.name, part.scales if whole else scales, part.noisy)),)

    def series(self, step: ShortStep) -> ModifiedField:
        """Expand the rule in powers of the root of the step.

        F has the step in it, so each power needs only lower ones, even for an implicit rule.
        """
        ring, numbers = step.fields.ring, step.parameters.series
        slope: Callable[[int], SeriesPoint] = cache(lambda j: step.slope(points[j]))

        def component(i: int, x: str) -> Series:
            def coefficient(k: int) -> Function:
                terms = (numbers[f"<a {i} {j}>"][0] * slope(j)[x][k] for j in self.tableau[i])
                return linear(ring, ((term, ONE) for term in terms)) if k else ring.symbol(x)

            return Series(ring, 0, coefficient)

        points = [{x: component(i, x) for x in step.start} for i in range(len(self.tableau))]
        weights = (numbers[f"<a {len(self.a)} {j}>"][0] for j in self.b)
        return step.of_map(points[-1], reduce(add, weights))

    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        """With F(y) = z y, the slopes solve k_i = z (1 + Σ a_ij k_j), which is done by blocks."""
        z, one = matrices.slope(stage.part.scales, stage.length), matrices.one
        # Each slope as a constant (under the key None) plus multiples of those not yet eliminated.
        slopes: list[dict[int | None, Matrix]] = [
            {None: z, **{j: z * matrices.number(x) for j, x in row.items()}} for row in self.a
        ]
        for i, slope in enumerate(slopes):
            if itself := slope.pop(i, None):
                slope |= {j: (one - itself).solve(m) for j, m in slope.items()}
            for other in slopes:
                if factor := other.pop(i, None):
                    other |= {j: other.get(j, matrices.zero) + factor @ m for j, m in slope.items()}
        step = sum((slopes[j][None] * matrices.number(x) for j, x in self.b.items()), one)
        return matrices.of_map(step, stage.start, stage.end)

    def count(self, part: Part, evaluations: Evaluations) -> None:
        moved, start = evaluations.moves(part.letters), evaluations.state
        forces = [k for k in part.letters if k in evaluations.forces]
        points: dict[Hashable, State] = {frozenset(): start}

        def point(row: Weights) -> State:
            """Equal rows lead to one point, so a last slope can be the first of the next step."""
            key = frozenset((j, evaluations.number(x)) for j, x in row.items())
            return points.setdefault(key, evaluations.changed(start, moved))

        for (i, row), k in product(enumerate(self.a), forces):
            if max(row, default=-1) >= i and moved & evaluations.reads(k):
                raise Uncountable
            evaluations.evaluate(k, point(row))
        evaluations.state = point(self.b)


def _rule(a: list[list[int]], b: list[int], over: int = 1) -> Rule:
    *rows, weights = (
        {j: exactly(fmpq(n, over)) for j, n in enumerate(row) if n} for row in (*a, b)
    )
    return Rule(tuple(rows), weights)


RULES = {
    "euler": _rule([[]], [1]),
    "backward-euler": _rule([[1]], [1]),
    "midpoint": _rule([[1]], [2], over=2),
    "trapezoid": _rule([[], [1, 1]], [1, 1], over=2),
    "heun": _rule([[], [2]], [1, 1], over=2),
    "rk4": _rule([[], [3], [0, 3], [0, 0, 6]], [1, 2, 2, 1], over=6),
}
RULES["crank-nicolson"] = RULES["trapezoid"]

"""Lines, run on series in the root of the step."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from flint import fmpq

from wordcheck.algebra.functions.differential import Derivation, Function, linear
from wordcheck.algebra.functions.manifold import shortened
from wordcheck.algebra.functions.puiseux import Series, ShallowStack, Substitution
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.errors import InputError
from wordcheck.stages.lines.implicit import Expander, solutions
from wordcheck.stages.lines.program import Assignments, Program, run
from wordcheck.stages.series import SeriesPoint, ShortStep

_MOST_OUTCOMES = 16


def composed(outer: Series, point: SeriesPoint, below: int | None = None) -> Series:
    """A series at a point that tends to the identity; only its powers `below` this, if given."""
    at = Substitution(outer.ring, point)
    moved = cache(lambda j: at(outer[j]))

    def coefficient(k: int) -> Function:
        powers = range(outer.low, k + 1 if below is None else below)
        return linear(outer.ring, ((moved(j)[k - j], ONE) for j in powers if outer[j]))

    return Series(outer.ring, outer.low, coefficient, outer.odd)


def _flow(line: Assignments, values: SeriesPoint, expand: Expander) -> SeriesPoint:
    """The Lie series x + D x + D^2 x/2 + ..., at the point that the lines have reached."""
    field = {a.name: expand({})(a.formula) for a in line}
    ring = next(iter(field.values())).ring
    along = cache(lambda j: Derivation(ring, {x: series[j] for x, series in field.items()}))

    @cache
    def term(x: str, n: int, k: int) -> Function:
        """Power k of D^n x/n!."""
        if not n:
            return ring.constant(ZERO) if k else ring.symbol(x)
        return linear(
            ring, ((along(j)(term(x, n - 1, k - j)), fmpq(1, n)) for j in range(2, k + 1))
        )

    def coefficient(x: str, k: int) -> Function:
        return linear(ring, ((term(x, n, k), ONE) for n in range(k // 2 + 1)))

    state = {x: values[x] for a in line for x in (a.name, *a.reads) if x in values and x[0] != "<"}
    return {x: composed(Series(ring, 0, partial(coefficient, x)), state) for x in field}


def outcomes(program: Program, start: SeriesPoint, expand: Expander) -> Iterator[SeriesPoint]:
    """The values after the last line, for each choice among the solutions of implicit lines."""
    ring, stack = next(iter(start.values())).ring, ShallowStack()
    waiting: list[list[int]] = [[]]

    def evaluator(values: SeriesPoint) -> Callable[[Function], Series]:
        at = expand(values)
        return lambda f: stack.guarded(at(f).mapped(shortened) if ring.manifold else at(f))

    def solve(
        plan: list[int], made: list[int], line: Assignments, values: SeriesPoint
    ) -> SeriesPoint:
        if line[0].kind == "flow":
            return _flow(line, values, expand)
        found = solutions(line, values, expand, ring)
        if len(made) == len(plan):
            waiting.extend([*plan, k] for k in range(1, len(found)))
            plan.append(0)
        made.append(plan[len(made)])
        return found[made[-1]]

    for plan in waiting:
        if len(waiting) > _MOST_OUTCOMES:
            place = next(line[0].place for line in program if line[0].kind == "solve")
            raise InputError("these equations have too many solutions to be told apart", place)
        *_, end = run(program, start, evaluator, partial(solve, plan, []))
        yield end


def near_identity(program: Program, step: ShortStep) -> SeriesPoint:
    """The end of the stage, with the solutions for which it tends to the identity."""
    places = {assignment.name: assignment.place for line in program for assignment in line}
    found, faults = [], []
    for values in outcomes(program, step.start, step.substitution):
        try:
            step.check_identity(end := {x: values[x] for x in step.start}, places)
            found.append(end)
        except InputError as error:
            faults.append(error)
    if len(found) > 1:
        place = next(line[0].place for line in program if line[0].kind == "solve")
        raise InputError("these equations have several solutions near the identity", place)
    if not found:
        raise faults[0]
    return found[0]

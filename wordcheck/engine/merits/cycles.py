"""A method repeated step after step: what it costs, and whether it is another one shifted."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from wordcheck.algebra.numbers.scalars import ONE, ZERO, fraction, is_zero
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.step import BoundStage, ExpStage, FlowStage, bound_stages
from wordcheck.engine.series.values import for_tables
from wordcheck.model.method import Method
from wordcheck.model.variants import restaged
from wordcheck.stages.stage import Exponential, Flow, Stage


def _cycle(stages: list[BoundStage]) -> list[BoundStage]:
    """The stages with the last joined to the first of the next step, where it can be."""
    if len(stages) < 2:
        return stages
    first, *middle, last = stages
    if (
        not (isinstance(first, FlowStage) and isinstance(last, FlowStage))
        or first.scales != last.scales
    ):
        return stages
    if first.span and last.span and (first.span[0], last.span[1]) != (ZERO, ONE):
        return stages
    return [replace(first, length=first.length + last.length), *middle]


def stages_per_step(method: Method) -> dict[str, Fraction]:
    """Count the stages of each part in a step; on average, if the method makes random choices."""

    def apart(stage: Stage) -> list[Stage]:
        """Stages of a solver cannot be joined."""
        return [
            Exponential((), solves=stage) if isinstance(stage, Flow) and stage.sources() else stage
        ]

    kernel, total = (
        restaged(method.as_written.unprocessed, apart),
        defaultdict[str, Fraction](Fraction),
    )
    for branch, stages in zip(
        kernel.branches, bound_stages(kernel, for_tables(kernel)), strict=True
    ):
        for stage in _cycle(stages):
            total[stage.name] += fraction(branch.probability)
    return dict(sorted(total.items()))


def _same(x: BoundStage, y: BoundStage) -> bool:
    if isinstance(x, ExpStage) or isinstance(y, ExpStage):
        return x == y
    return x.scales == y.scales and is_zero(x.length - y.length)


def is_cyclic_shift(first: Expansion, second: Expansion) -> bool:
    """Whether many steps of one have the law of many steps of the other, but for the two ends."""
    if not all(len(e.stages) == 1 and e.independent for e in (first, second)):
        return False
    x, y = _cycle(first.stages[0]), _cycle(second.stages[0])
    return len(x) == len(y) and any(all(map(_same, x, y[k:] + y[:k])) for k in range(len(y)))


def have_equal_stages(first: Expansion, second: Expansion) -> bool:
    """Whether they run the same flows on the same pieces of the path, and so are one map."""
    if first.probabilities != second.probabilities:
        return False
    pairs = zip(first.stages, second.stages, strict=True)
    return all(
        len(x) == len(y)
        and all(_same(s, t) and s.span == t.span for s, t in zip(x, y, strict=True))
        for x, y in pairs
    )

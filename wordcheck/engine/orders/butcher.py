"""The conditions of a Runge-Kutta method, one for each rooted tree (Butcher 1963).

A step is the sum of Φ(t) h^|t| F(t)/σ(t) over the trees t, where F(t) is an elementary
differential of the whole equation. The exact flow has 1/γ(t) for the elementary weight Φ(t).
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import product
from math import prod
from typing import cast

from flint import acb, fmpq

from wordcheck import effort
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, precision
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.conditions import Abstained, ErrorTerm
from wordcheck.engine.orders.local_error import Decider
from wordcheck.engine.orders.order import Question
from wordcheck.engine.orders.point import Ball, Curve, PointFlows, fails_at_a_point, moved
from wordcheck.engine.series.values import Estimates, Values, bits_for, is_unwieldy
from wordcheck.errors import Undecided
from wordcheck.stages.stage import Flow, Stage
from wordcheck.stages.symbols import exact_value

RootedTree = tuple["RootedTree", ...]  # the subtrees of its root, in order
_Tableau = Sequence[Mapping[int, Scalar]]  # its rows and then its weights, times the stage's length


@cache
def trees(size: int) -> Sequence[RootedTree]:
    """The rooted trees with so many nodes.

    >>> [len(trees(n)) for n in range(1, 8)]
    [1, 1, 2, 4, 9, 20, 48]
    """
    pairs = (pair for n in range(1, size) for pair in product(trees(size - n), trees(n)))
    return sorted({tuple(sorted((*tree, branch))) for tree, branch in pairs}) or [()]


def _size(tree: RootedTree) -> int:
    return 1 + sum(map(_size, tree))


def _density(tree: RootedTree) -> int:
    return _size(tree) * prod(map(_density, tree))


class _Weights:
    """The elementary weights of some rules that are run in turn."""

    def __init__(self, tableaux: Sequence[_Tableau]) -> None:
        self._tableaux, self._known = tableaux, dict[RootedTree, list[list[Scalar]]]()

    def of(self, tree: RootedTree) -> list[list[Scalar]]:
        """For each rule, the weight of each of its points, and last that of its end."""
        if tree not in self._known:
            branches, start, found = [*map(self.of, tree)], cast(Scalar, ZERO), []
            for k, rows in enumerate(self._tableaux):
                effort.spend(sum(map(len, rows)))
                slopes = [
                    prod((x[k][j] for x in branches), start=ONE) for j in range(len(rows) - 1)
                ]
                found.append([sum((c * slopes[j] for j, c in row.items()), start) for row in rows])
                start = found[-1][-1]
            self._known[tree] = found
        return self._known[tree]


class RootedTrees(Decider):
    """A method whose stages are all Runge-Kutta steps for the whole equation needs no letters."""

    name = "rooted trees"

    @property
    def applies(self) -> bool:
        step = self.error.step
        whole = dict.fromkeys(range(len(step.system.alphabet)), ONE)

        def is_rule(stage: Stage) -> bool:
            if not isinstance(stage, Flow) or stage.undone or not stage.part.solver:
                return False
            scales = {k: exact_value(scale) for k, scale in stage.part.scales}
            return bool(stage.part.solver.tableau) and scales == whole

        stages = step.branches[0].stages
        return super().applies and step.deterministic and bool(stages) and all(map(is_rule, stages))

    @cached_property
    def _tableaux(self) -> Sequence[_Tableau]:
        step, found = self.error.step, []
        rough = step.uncertainty or is_unwieldy(step)
        number = (Estimates(step.uncertainty) if rough else Values()).number
        for stage in step.stages:
            assert isinstance(stage, Flow) and stage.part.solver
            rows = stage.part.solver.tableau or ()
            found.append([{j: number(x * stage.length) for j, x in row.items()} for row in rows])
        return found

    @cached_property
    def _weights(self) -> _Weights:
        return _Weights(self._tableaux)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        error, fields = self.error, self.error.step.system.fields
        error.basis.check_depth(grade, pruned=False)
        with precision(bits_for(error.step)), suppress(Undecided):
            errors = [self._weights.of(t)[-1][-1] - fmpq(1, _density(t)) for t in trees(grade // 2)]
            joint, estimates = error.joint["strong"], [*map(Estimate.of, errors)]
            if not any(map(is_nonzero, errors)):
                if joint.needed and not joint.admits(estimates, grade // 2):
                    return Abstained() if fields else ErrorTerm(grade, False)
                # Without rounding, balls that hold zero would prove nothing.
                if error.step.uncertainty or not is_unwieldy(error.step):
                    residual = max(x.size for x in estimates) if error.step.uncertainty else 0.0
                    alone = len(self._tableaux) == 1  # the errors of several rules may cancel
                    return ErrorTerm(
                        grade, True, residual=residual, word_by_word=alone, every_range=True
                    )
            elif not fields or self._shows(grade):
                return ErrorTerm(grade, False)
        return Abstained()

    def _shows(self, grade: Grade) -> bool:
        """The trees of a system with formulas may vanish or cancel, so a point must show it."""
        basis = Basis(self.error.step.system)
        if basis.fields and isinstance(basis.fields.ring, IndexedRing):
            return False
        whole = [(k, acb(1)) for k in range(len(basis.alphabet))]

        def step(flows: PointFlows, ball: Ball) -> Curve:
            x = flows.start
            for tableau in self._tableaux:
                *a, b = ({j: ball(Estimate.of(c)) for j, c in row.items()} for row in tableau)
                slopes: dict[int, Curve] = {}

                # Each sweep over an implicit rule gains one power of h.
                implicit = any(j >= i for i, row in enumerate(a) for j in row)
                for i, row in [*enumerate(a)] * (grade // 2 if implicit else 1):
                    slopes[i] = flows.velocity(whole, _advanced(x, row, slopes))
                x = _advanced(x, b, slopes)
            return x

        numbers = [Estimate.of(c) for rows in self._tableaux for row in rows for c in row.values()]
        return fails_at_a_point(grade, basis, step, numbers)


def _advanced(x: Curve, row: Mapping[int, acb], slopes: Mapping[int, Curve]) -> Curve:
    for j in row.keys() & slopes.keys():
        x = moved(x, slopes[j], row[j])
    return x

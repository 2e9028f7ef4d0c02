"""The deciders for a system with constraints, whose formulas are too long to be expanded far."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from flint import acb, acb_mat, acb_series, arb

from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.scalars import precision
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.conditions import Abstained, ErrorTerm
from wordcheck.engine.orders.local_error import Decider, LocalError
from wordcheck.engine.orders.order import Question
from wordcheck.engine.orders.point import Ball, Curve, PointFlows, fails_at_a_point, moved
from wordcheck.engine.orders.ranges import answer_of, members_for
from wordcheck.engine.orders.written_out import WRITTEN_OUT
from wordcheck.engine.series.values import Estimates, bits_for
from wordcheck.model.variants import restaged
from wordcheck.stages.stage import Flow, Stage

if TYPE_CHECKING:
    from wordcheck.equation.constraints import Constraints


def _is_rattle(stage: Stage) -> bool:
    return isinstance(stage, Flow) and bool(stage.part.solver and stage.part.solver.is_rattle)


def _is_exact_or_rattle(stage: Stage) -> bool:
    return _is_rattle(stage) or not stage.sources()


class ProjectedLetters(Decider):
    """Proves a weight for any fields: projected letters are letters like all others.

    RATTLE then stands for any symmetric method of order 2.
    """

    name = "generic letters"

    @property
    def applies(self) -> bool:
        step = self.error.step
        return bool(step.system.constraints) and all(map(_is_exact_or_rattle, step.stages))

    @cached_property
    def _generic(self) -> LocalError:

        def generic(stage: Stage) -> list[Stage]:
            if not (isinstance(stage, Flow) and stage.part.solver):
                return [stage]
            return [replace(stage, part=replace(stage.part, solver=stage.part.solver.stand_in))]

        step = restaged(self.error.step, generic)
        return LocalError(replace(step, system=replace(step.system, fields=None)), WRITTEN_OUT)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        term, step = answer_of(self._generic, question, grade), self.error.step
        if not (term and term.holds):
            return Abstained()
        # A family of letters must have as many members as a term of this weight can involve.
        sizes = (step.system.indices[i] for x in step.system.alphabet.letters for i, _ in x.indices)
        needed = members_for(step, "weak" if question == "weak" else "strong", grade)
        return ErrorTerm(
            grade,
            True,
            residual=term.residual,
            word_by_word=term.word_by_word,
            every_range=min(sizes, default=needed) >= needed,
        )


class OnTheManifold(Decider):
    """Refutes a weight by one step from a point of the manifold, with no letters for RATTLE."""

    name = "a point of the manifold"

    @property
    def applies(self) -> bool:
        step = self.error.step
        flows = (isinstance(s, Flow) and _is_exact_or_rattle(s) for s in step.stages)
        return bool(step.system.constraints) and step.deterministic and all(flows)

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        method = self.error.step
        constraints, stages = (
            method.system.constraints,
            [s for s in method.stages if isinstance(s, Flow)],
        )
        assert constraints
        with precision(2 * bits_for(method) + 32 * len(stages)):
            number = Estimates(method.uncertainty).number
            # RATTLE is symmetric, so it is undone by a step back.
            lengths = [-s.length if s.undone else s.length for s in stages]
            times = [
                [(k, Estimate.of(number(scale * length))) for k, scale in stage.part.scales]
                for stage, length in zip(stages, lengths, strict=True)
            ]

            def step(flows: PointFlows, ball: Ball) -> Curve:
                x = flows.start
                for stage, exponent in zip(stages, times, strict=True):
                    if _is_rattle(stage):
                        x = _rattle(flows, constraints, ball(exponent[0][1]), x)
                    else:
                        x = flows.flow([(k, ball(c)) for k, c in exponent], x)
                return x

            numbers = [c for exponent in times for _, c in exponent]
            fails = fails_at_a_point(grade, Basis(method.system), step, numbers)
        return ErrorTerm(grade, False) if fails else Abstained()


def _rattle(flows: PointFlows, constraints: "Constraints", length: acb, x: Curve) -> Curve:
    """Return the state after one RATTLE step from x, as a series in h.

    g(q') - g(q) is dt times the mean of φ along the drift, which Gauss's rule gives exactly.
    """
    size = flows.order // 2 + 1
    nodes = [arb.legendre_p_root(size, k, weight=True) for k in range(size)]

    def hidden(y: Curve) -> list[acb_series]:
        return [*map(flows.at(y), constraints.hidden)]

    def drifted(y: Curve, share: acb) -> Curve:
        rise = [v * acb_series([0, length]) for v in flows.vector(constraints.velocities, y)]
        return moved(y, rise, share)

    def mean(y: Curve) -> list[acb_series]:
        rows = ([f * acb(w / 2) for f in hidden(drifted(y, acb((1 + s) / 2)))] for s, w in nodes)
        return [sum(column, acb_series([])) for column in zip(*rows, strict=True)]

    def pushed(y: Curve, residuals: Callable[[Curve], Sequence[acb_series]]) -> Curve:
        """Move the momenta along the normals. Each round removes one power of the residuals."""
        value = flows.at(y)
        inverse = acb_mat([[value(f)[0] for f in row] for row in constraints.gram]).inv()
        normals = [flows.vector(normal, y) for normal in constraints.normals]
        for _ in range(flows.order):
            for j, residual in enumerate(residuals(y)):
                for i, normal in enumerate(normals):
                    y = moved(y, [f * residual for f in normal], -inverse[i, j])
        return y

    return pushed(drifted(pushed(x, mean), acb(1)), hidden)

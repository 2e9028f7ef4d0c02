"""A solver of which only the order is known."""

from dataclasses import dataclass

from wordcheck.algebra.functions.differential import Atom
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.errors import InputError
from wordcheck.stages.evaluations import Evaluations, Uncountable
from wordcheck.stages.matrices import LinearStage, Matrices
from wordcheck.stages.series import Field, ModifiedField, ShortStep
from wordcheck.stages.stage import Flow, Part, Solver
from wordcheck.stages.symbols import LENGTH


@dataclass(frozen=True)
class AnyMethod(Solver):
    """A solver that stands for any method of this order, so that a verdict is true of them all."""

    order: int
    symmetric: bool

    @property
    def description(self) -> str:
        return f"any {'symmetric ' if self.symmetric else ''}method of order {self.order}"

    def series(self, step: ShortStep) -> ModifiedField:
        def error(grade: Grade) -> Field:
            weight, odd = divmod(grade, 2)
            if odd or weight <= self.order or (self.symmetric and weight % 2 == 0):
                return {}
            power = step.parameters.ring.power(Atom("symbol", LENGTH), weight)
            return {x: f * power for x, f in step.any_field().items()}

        return step.with_error(error)

    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        raise InputError(f"any method of an order, as for {stage.part.name}, has no matrix")

    def count(self, part: Part, evaluations: Evaluations) -> None:
        moved = evaluations.moves(part.letters)
        if any(moved & evaluations.reads(k) for k in part.letters if k in evaluations.forces):
            raise Uncountable
        evaluations.of_flow(part.letters)

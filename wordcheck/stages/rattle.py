"""One RATTLE step for the drift of a system with constraints (Andersen 1983).

r = p + G(q)ᵀλ,   q' = q + dt r/m with g(q') = 0,   p' = r + G(q')ᵀμ with φ(q', p') = 0.
"""

from dataclasses import dataclass, replace
from typing import ClassVar

from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.equation.constraints import Constraints, Field
from wordcheck.errors import Place
from wordcheck.stages.any_method import AnyMethod
from wordcheck.stages.lines.program import Assignment, Assignments
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.series import ModifiedField, ShortStep
from wordcheck.stages.stage import Solver
from wordcheck.stages.symbols import LENGTH


@dataclass(frozen=True, eq=False)
class Rattle(Lines):
    """The lines of RATTLE, which are known to be symmetric and of order 2."""

    is_rattle: ClassVar[bool] = True
    stand_in: ClassVar[Solver | None] = AnyMethod(2, symmetric=True)

    @property
    def description(self) -> str:
        return "RATTLE"

    def on_a_manifold(self, name: str) -> str:
        return f"Each stage of {name} is one RATTLE step."

    def series(self, step: ShortStep) -> ModifiedField:
        modified = super().series(step)

        # Symmetry leaves h^3, h^5 and so on. A grade is twice the power of h.
        def rest(grade: Grade) -> Field:
            return modified.rest(grade) if grade > 2 and grade % 4 == 2 else {}

        return replace(modified, rest=rest)


def rattle(constraints: Constraints, place: Place) -> Rattle:
    ring = constraints.ring

    def at(point: Field) -> Substitution:
        return Substitution(ring, {x: Series.term(f) for x, f in point.items()})

    def pushed(stem: str) -> tuple[list[str], Field]:
        """Some multipliers, and the momenta after their forces."""
        names = [f"{stem} {k}" for k in range(len(constraints.functions))]
        forces = [*zip(map(ring.symbol, names), constraints.normals, strict=True)]
        return names, {
            p: sum((c * normal[p] for c, normal in forces), ring.symbol(p))
            for p in constraints.momenta.values()
        }

    def line(values: Field) -> Assignments:
        return tuple(Assignment(x, f, place) for x, f in values.items())

    def solving(names: list[str], point: Field, hidden: bool) -> Assignments:
        equations = constraints.hidden if hidden else constraints.functions
        pairs = zip(names, map(at(point), equations), strict=True)
        return tuple(Assignment(x, f[0], place, "solve") for x, f in pairs)

    (lambdas, r), (mus, p) = pushed("lambda"), pushed("mu")
    q = {
        x: ring.symbol(x) + ring.symbol(LENGTH) * at(r)(v)[0]
        for x, v in constraints.velocities.items()
    }
    return Rattle(
        (solving(lambdas, q, False), line({**q, **r}), solving(mus, p, True), line(p)), {}
    )

"""Where a program of OpenMM does not do what it sets out to do, outside its thermostat steps."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from flint import arb

from wordcheck.errors import InputError
from wordcheck.reading.openmm.document import Element
from wordcheck.reading.openmm.program import IntegratorProgram
from wordcheck.reading.openmm.stages import ProgramStage
from wordcheck.reading.openmm.step import Step
from wordcheck.reading.openmm.thermostat import Stated
from wordcheck.reading.openmm.values import Unknown
from wordcheck.stages.splitting import Move


def masked_force(root: Element) -> Iterator[str]:
    if re.fullmatch("0+", root.attributes.get("integrationForceGroups", "")):
        yield "integrationForceGroups is 0, which leaves no force."


def idle_friction(stated: Stated) -> Iterator[str]:
    """For a program in which no thermostat step was found."""
    name, friction = stated.get("friction", ("", arb(0)))
    if friction > 0:
        yield f"The program has the constant {name}, but no thermostat reaches v."


def unset_force(program: IntegratorProgram, steady: Step, dt: arb) -> Iterator[str]:
    """A force that is kept from step to step must be computed before the first."""

    def total(stages: Sequence[ProgramStage]) -> arb:
        return sum((stage.length for stage in stages if isinstance(stage, Move)), arb(0))

    kept = (
        name
        for name, value in steady.carried().items()
        if not isinstance(value, Unknown) and any(term.kind == "f" for term in value)
    )
    if names := [name for name in kept if not program.stored[name]]:
        with suppress(InputError):
            first = type(steady)(program, dt, program.at_first)
            if total(first.stages()).overlaps(total(steady.stages())):
                return
        yield f"The stored force {names[0]} is 0 in the first step."

"""Where a program of OpenMM does not do what it sets out to do, outside its thermostat steps."""

import re
from collections.abc import Iterator
from contextlib import suppress

from flint import arb

from wordcheck.errors import InputError
from wordcheck.reading.openmm.document import Element
from wordcheck.reading.openmm.program import IntegratorProgram
from wordcheck.reading.openmm.step import Step
from wordcheck.reading.openmm.thermostat import Stated
from wordcheck.reading.openmm.values import Unknown, constant
from wordcheck.stages.splitting import Move


def _lengths(step: Step) -> list[arb]:
    return [stage.length for stage in step.stages() if isinstance(stage, Move)]


def masked_force(root: Element) -> Iterator[str]:
    if re.fullmatch("0+", root.attributes.get("integrationForceGroups", "")):
        yield "integrationForceGroups is 0, which leaves no force."


def idle_friction(
    program: IntegratorProgram, steady: Step, dt: arb, stated: Stated
) -> Iterator[str]:
    """For a program without a thermostat step. A constant that sets a length is no friction."""
    name, friction = stated.get("friction", ("", arb(0)))
    if not friction > 0:
        return
    if name in program.globals:
        doubled = steady.carried() | {name: constant(2 * friction)}
        with suppress(InputError):
            old, new = _lengths(steady), _lengths(type(steady)(program, dt, doubled))
            if len(old) != len(new) or not all(map(arb.overlaps, old, new)):
                return
    yield f"The program has the constant {name}, but no thermostat reaches v."


def unset_force(program: IntegratorProgram, steady: Step, dt: arb) -> Iterator[str]:
    """A force that is kept from step to step must be computed before the first."""
    kept = (
        name
        for name, value in steady.carried().items()
        if not isinstance(value, Unknown) and any(term.kind == "f" for term in value)
    )
    if names := [name for name in kept if not program.stored[name]]:
        with suppress(InputError):
            first = type(steady)(program, dt, program.at_first)
            if sum(_lengths(first), arb(0)).overlaps(sum(_lengths(steady), arb(0))):
                return
        yield f"The stored force {names[0]} is 0 in the first step."

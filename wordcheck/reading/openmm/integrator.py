"""An integrator, built in or custom, as the text of a method file."""

import json
from pathlib import Path

from flint import arb

from wordcheck.algebra.numbers.scalars import precision
from wordcheck.errors import InputError, located, quoted
from wordcheck.model.method import Recognised
from wordcheck.reading.openmm.constraints import (
    ConstrainedSplitting,
    ConstrainedStep,
    Constraining,
    leapfrog_constraints,
)
from wordcheck.reading.openmm.document import Element, parse
from wordcheck.reading.openmm.findings import idle_friction, masked_force, unset_force
from wordcheck.reading.openmm.numbers import BOLTZMANN, kelvin
from wordcheck.reading.openmm.program import REST, IntegratorProgram, StepKind, refuse
from wordcheck.reading.openmm.splitting import Splitting
from wordcheck.reading.openmm.stages import DRIFT, BathStep, ProgramStage
from wordcheck.reading.openmm.step import Step, steady_step
from wordcheck.reading.openmm.systems import OVERDAMPED
from wordcheck.reading.openmm.thermostat import SCALES, Stated
from wordcheck.reading.openmm.values import number_in
from wordcheck.reading.yaml.document import printable
from wordcheck.reading.yaml.source import Source
from wordcheck.stages.splitting import Move

_BITS = 1400  # so that a decay as small as a double can be is still seen beside 1
_LEAPFROG = ("VerletIntegrator", "LangevinMiddleIntegrator", "LangevinIntegrator")
_BEYOND = {
    "Variable": "a variable step",
    "NoseHoover": "a Nosé-Hoover chain",
    "Drude": "Drude particles",
    "Compound": "several integrators in one (check each of them)",
    "RPMD": "ring polymers",
}
_UNCONSTRAINED = "The system is taken to have no constraints, so that constraint steps do nothing."
_UNTOUCHED = "No barostat or other force is taken to change the state between steps."
_STAGGERED = (
    "OpenMM reads the velocities as half a step behind the positions; "
    "here both are taken at one time."
)
_BEFORE_8_2 = "Before OpenMM 8.2, LangevinIntegrator was another scheme, with the same XML."
# What programs call the friction and the temperature, and how each of the latter gives kT.
_FRICTIONS = ("friction", "gamma", "collision_rate")
_TEMPERATURES = {"kt": 1.0, "kbt": 1.0, "temperature": BOLTZMANN}
# How far kT may be from the temperature by rounding: if it is short, as 2.5 is, and if not.
_SHORT_KT, _LONG_KT = 0.02, 0.002


# The stages, the constraint steps among them, and what is assumed.
_Reading = tuple[Splitting, list[Constraining], list[str]]


def _stated(step: Step) -> Stated:
    """Of several names for the temperature, that for kT counts, unless one in kelvin denies it."""
    stated = {}
    for name, x in sorted(
        step.constants().items(), key=lambda item: item[0].casefold() == "temperature"
    ):
        if name.casefold() in _FRICTIONS:
            stated["friction"] = name, x
        elif name.casefold() in _TEMPERATURES:
            kT, known = x * _TEMPERATURES[name.casefold()], stated.get("kT")
            slack = _SHORT_KT if known and (known[1] * 100).contains_integer() else _LONG_KT
            if not known or not any(known[1].overlaps(y * arb(1, slack)) for y in (x, kT)):
                stated["kT"] = name, kT
    return stated


def _custom(root: Element, dt: arb, constrained: bool) -> _Reading:
    program = IntegratorProgram(root)
    steps = [steady_step(program, dt / n, ConstrainedStep if constrained else Step) for n in SCALES]
    if steps[0].reused:
        refuse(
            "a reused draw: one number serves two thermostat steps, where each needs a new one",
            steps[0].reused,
        )
    runs = [step.stages() for step in steps]
    # A gamma that changes with the step is something else, such as the friction times dt.
    stated, other = _stated(steps[0]), _stated(steps[1])
    stated = {
        key: entry
        for key, entry in stated.items()
        if key in other and entry[1].overlaps(other[key][1])
    }
    splitting = Splitting(runs, dt, root.place, stated, program.digits)
    splitting.findings += [] if splitting.bath else idle_friction(program, steps[0], dt, stated)
    splitting.findings += (unset := [*unset_force(program, steps[0], dt)])
    splitting.starts_badly = bool(unset)
    kinds = {computation.kind for computation in program.main.walk()}
    constrains = not kinds.isdisjoint({StepKind.POSITIONS, StepKind.VELOCITIES})
    found = [step.constraints for step in steps if isinstance(step, ConstrainedStep)] or [[]]
    if not all(x.share.overlaps(y.share) for x, y in zip(found[0], found[-1], strict=True)):
        refuse("a shift of x that is not divided by a multiple of dt", root.place)
    return (
        splitting,
        found[0],
        [
            *splitting.assumptions,
            _UNCONSTRAINED if constrains else "",
            _UNTOUCHED if StepKind.CONTEXT in kinds else "",
        ],
    )


def _bath(root: Element) -> tuple[arb, arb]:
    friction, temperature = (number_in(root.text(key)) for key in ("friction", "temperature"))
    if friction < 0 or temperature < 0:
        raise InputError("the friction and the temperature cannot be negative", root.place)
    return friction, temperature * BOLTZMANN


def _leapfrog(root: Element, kind: str, dt: arb) -> _Reading:
    """The schemes of the chapter "Integrators" in OpenMM's user guide."""
    friction, kT = (arb(0), arb(0)) if kind == "VerletIntegrator" else _bath(root)
    stages: list[ProgramStage] = [Move(REST, dt), Move(DRIFT, dt)]
    if friction > 0:
        decay = (-friction * dt).exp()
        stages[1:] = [
            Move(DRIFT, dt / 2),
            BathStep(decay, kT * (1 - decay**2), root.place),
            Move(DRIFT, dt / 2),
        ]
    splitting = Splitting([stages] * len(SCALES), dt, root.place, {})
    version = _BEFORE_8_2 if kind == "LangevinIntegrator" else ""
    return splitting, leapfrog_constraints(stages), [_STAGGERED, _UNCONSTRAINED, version]


def _read(root: Element, constrained: bool) -> tuple[str, Recognised]:
    kind = root.attributes.get("type", "")
    if not kind.endswith("Integrator"):
        cause = f"this is no integrator of OpenMM but {quoted(printable(kind or root.tag))}"
        raise InputError(f"{cause}: write one with XmlSerializer.serialize(integrator)", root.place)
    if kind == "BrownianIntegrator":
        if constrained:
            refuse("overdamped steps, whose constraints are not supported", root.place)
        friction, kT = _bath(root)
        return OVERDAMPED, Recognised(
            "one Euler-Maruyama step", float(friction), kelvin(kT), (_UNCONSTRAINED,)
        )
    if kind not in (*_LEAPFROG, "CustomIntegrator"):
        what = next(
            (x for start, x in _BEYOND.items() if kind.startswith(start)), "no known scheme"
        )
        refuse(f"the type {quoted(printable(kind))}, with {what}", root.place)
    if not (dt := number_in(root.text("stepSize"))) > 0:
        raise InputError(
            "the stepSize must be positive, since lengths are measured by it", root.place
        )
    dt = dt.mid()  # it is the unit, and so exact
    splitting, constraints, assumptions = (
        _leapfrog(root, kind, dt) if kind in _LEAPFROG else _custom(root, dt, constrained)
    )
    if not splitting.sequence:
        raise InputError("this program changes neither x nor v", root.place)
    bath, whole = (
        splitting.bath,
        ConstrainedSplitting(splitting, constraints, root.place) if constrained else splitting,
    )
    if constrained:
        assumptions = [*(x for x in assumptions if x != _UNCONSTRAINED), *whole.assumptions]
    has_kicks = any(part[0] == "B" for part, _ in splitting.stages)  # f0 is not masked, but f is
    return whole.text(), Recognised(
        sequence=whole.sequence,
        friction=float(f"{float(bath.friction):.10g}") if bath else None,
        temperature=float(f"{kelvin(bath.kT):.10g}") if bath else None,
        assumptions=tuple(filter(None, assumptions)),
        findings=(
            *(() if kind == "CustomIntegrator" and has_kicks else masked_force(root)),
            *splitting.findings,
        ),
        starts_badly=splitting.starts_badly,
    )


def translated(source: Source, constrained: bool = False) -> Source:
    root = parse(source.text, source.name)
    with precision(_BITS), located(root.place):
        body, found = _read(root, constrained)
    comments = [
        f"# {sentence}" for sentence in (found.sentence, *found.assumptions, *found.findings)
    ]
    title = json.dumps(printable(Path(source.name).stem), ensure_ascii=False)
    # Any integrator claims to be consistent, so a finding makes `verify` fail.
    claim = "expect: {weak: 1}\n" if found.findings else ""
    return Source(
        source.name, "\n".join([*comments, f"name: {title}", body + claim]), source.path, found
    )

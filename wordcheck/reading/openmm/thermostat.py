"""The friction and the temperature that the thermostat steps of a program imply."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from flint import arb

from wordcheck.reading.openmm.numbers import decimal, kelvin
from wordcheck.reading.openmm.program import refuse
from wordcheck.reading.openmm.stages import BathStep
from wordcheck.reading.openmm.values import DOUBLE

SCALES = (1, 2, 4)  # a program is also run with its step divided by these


class _Form(NamedTuple):
    formula: str  # as a line, in z = gamma dt and in the decay
    of: Callable[[arb, arb], arb]


# Each decay, with the z that it implies; each noise, with its variance over kT/m.
_DECAYS = (
    _Form("exp(-z)", lambda a, _: -a.log()),
    _Form("1 - z", lambda a, _: 1 - a),
    _Form("1/(1 + z)", lambda a, _: 1 / a - 1),
    _Form("(1 - z/2)/(1 + z/2)", lambda a, _: 2 * (1 - a) / (1 + a)),
)
_NOISES = (
    _Form("sqrt((1 - decay^2)/(2*z))", lambda a, z: 1 - a * a),
    _Form("1", lambda a, z: 2 * z),
    _Form("decay", lambda a, z: 2 * z * a * a),
    _Form("sqrt(decay)", lambda a, z: 2 * z * a),
    _Form("(1 + decay)/2", lambda a, z: z * (1 + a) ** 2 / 2),
)


_EXACT = (_DECAYS[0], _NOISES[0])
# Relative differences that are put down to rounding: in doubles, in constants such as 0.008314, and
# at most.
_TIGHT, _LOOSE, _LOOSEST = 1e-10, 2e-4, 0.02
_NOTICED = 1e-5  # from which such a difference is mentioned
Stated = Mapping[str, tuple[str, arb]]  # the friction and kT that a program names, and their names


class Implied(NamedTuple):
    z: arb  # the friction times the length of the step
    kT: arb
    formulas: tuple[str, str] | None  # of the decay and the noise, unless the step is exact


def _by(rule: tuple[_Form, _Form], step: BathStep) -> Implied:
    decay, noise = rule
    z = decay.of(step.decay, step.decay)
    formulas = None if rule == _EXACT else (decay.formula, noise.formula)
    return Implied(z, step.variance / noise.of(step.decay, z), formulas)


def _from_its_formula(runs: Sequence[BathStep], stated: Stated) -> Implied | None:
    """From the same step at each of the SCALES. None if its numbers are baked in."""
    if all(run.decay.overlaps(runs[0].decay) for run in runs):
        if all(run.variance.overlaps(runs[0].variance) for run in runs):
            return None
    else:
        readings = ([_by(rule, run) for run in runs] for rule in product(_DECAYS, _NOISES))
        in_step = [
            r
            for r in readings
            if all((x.z * n).overlaps(r[0].z) for x, n in zip(r, SCALES, strict=True))
        ]
        for first, *others in in_step:
            if all(run.kT.overlaps(first.kT) for run in others):
                return first
        # A noise that follows no rule is still wrong, if it stays far from kT as the step shrinks.
        if in_step and "kT" in stated:
            last = in_step[0][-1]
            if abs(last.kT - stated["kT"][1]) > (4 * last.z + _LOOSEST) * stated["kT"][1]:
                return in_step[0][0]
    refuse("a thermostat whose decay and noise follow no known rule in dt", runs[0].place)


def _slack(step: BathStep) -> float:
    """What rounding a short decay, such as 0.998, can do to 1 - decay."""
    places = next((n for n in range(5, DOUBLE) if (step.decay * 10**n).contains_integer()), 99)
    return _LOOSE + min(_LOOSEST, 10.0**-places / 2 / max(float(1 - step.decay), 1e-300))


def _near(x: arb, y: arb, slack: float) -> bool:
    return x.overlaps(y * arb(1, slack))


class Bath:
    """Where a step disagrees with the rest of the program, that is a finding."""

    def __init__(self, columns: Sequence[Sequence[BathStep]], stated: Stated, dt: arb) -> None:
        self._stated, self._dt, self._steps = stated, dt, [runs[0] for runs in columns]
        self._slack = max(map(_slack, self._steps))
        given = [_from_its_formula(runs, stated) for runs in columns]
        # Baked numbers are taken to be exact, unless another rule fits what the program states.
        rules = product(_DECAYS, _NOISES) if stated else [_EXACT]
        readings = [
            [x or _by(rule, step) for x, step in zip(given, self._steps, strict=True)]
            for rule in rules
        ]
        fitting = (r for slack in (_TIGHT, self._slack) for r in readings if self._agree(r, slack))
        self.implied = next(fitting, readings[0])
        self.friction = self._friction(self.implied)
        self.kT = stated.get("kT", ("", self.implied[0].kT))[1]
        self.findings = [*self._disagreements(self.implied, self._slack)]
        rounded = [] if self.findings else [*self._disagreements(self.implied, _NOTICED)][:1]
        self.assumptions = [f"{text} That is put down to rounding." for text in rounded]
        if self.kT.contains(0):
            self.kT = next(
                (implied.kT for implied in self.implied if not implied.kT.contains(0)), self.kT
            )

    def _friction(self, implied: Sequence[Implied]) -> arb:
        return sum((step.z for step in implied), arb(0)) / self._dt

    def _agree(self, implied: Sequence[Implied], slack: float) -> bool:
        return not any(self._disagreements(implied, slack))

    def _disagreements(self, implied: Sequence[Implied], slack: float) -> Iterator[str]:
        name, kT = self._stated.get("kT", ("", implied[0].kT))
        other = (
            f"{name} in the program gives"
            if name
            else f"that of line {self._steps[0].place.line} implies"
        )
        wrong = (
            pair
            for pair in zip(implied, self._steps, strict=True)
            if not _near(pair[0].kT, kT, slack)
        )
        for bath, step in islice(wrong, 3):
            yield (
                f"The thermostat step of line {step.place.line} implies a temperature of "
                f"{kelvin(bath.kT):.6g} K, but {other} {kelvin(kT):.6g} K."
            )
        name, friction = self._stated.get("friction", ("", arb(0)))
        if friction > 0 and not _near(found := self._friction(implied), friction, slack):
            yield (
                f"The thermostat steps imply a friction of {float(found):.6g}/ps, "
                f"but {name} in the program is {float(friction):.6g}/ps."
            )

    @property
    def noisy(self) -> bool:
        return not self.kT.contains(0)

    def scales(self, implied: Implied) -> dict[str, str]:
        """The factors on the friction c and on the noise with which a step is what it is."""
        stated = self._stated.get("friction", ("", arb(0)))[1]
        wrong = stated > 0 and not _near(self.friction, stated, self._slack)
        faster = self.friction / stated if wrong else arb(1)
        if not self.noisy:
            return {"c": decimal(faster)}
        variance = decimal(
            faster * (1 if _near(implied.kT, self.kT, self._slack) else implied.kT / self.kT)
        )
        return {
            "c": decimal(faster),
            "A_i": variance if variance in ("0", "1") else f"sqrt({variance})",
        }

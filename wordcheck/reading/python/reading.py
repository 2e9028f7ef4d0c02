"""From a function to its coefficients, with the checks that they are all there is to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from math import log2
from typing import NoReturn

import numpy as np

from wordcheck.errors import InputError
from wordcheck.reading.python.probe import SINGLE, Array
from wordcheck.reading.python.running import Setting, State, StepFunction, TooLong, Trace, is_same
from wordcheck.reading.python.series import ROUNDING, Fit, Fitter, Measured
from wordcheck.reading.python.step import STEPS, ZERO, LinearStep, kind_of, linear_step

Entry = tuple[str, str]  # a row of a step, and a name in it
_SIZES = (48, 192, 768)  # of the state, which needs a coordinate for each force and draw
_REPLAYED, _LONG_RUN = 11, 101  # steps
_SHORT_STEP = 2.0**-24
_SMALL_FRICTIONS = (2.0**-11, 2.0**-14, 2.0**-17)  # gamma*h
_SMOOTH, _ROUGH = 3e-14, 1e-9

_BASE = Setting()
# Where a wrong power of the mass or of kT cannot be right by chance, as sqrt(m) = m/2 is at 4.
_ODD = Setting(mass=7.0, kT=11.0)


@dataclass(frozen=True)
class Measurement:
    """All that was measured. `step` and `samples` are for one mass, temperature and step."""

    function: StepFunction
    step: LinearStep
    samples: Mapping[float, LinearStep]  # by gamma*h
    series: Mapping[Entry, Fit]
    largest: float  # of gamma*h
    # The coefficients that change with h, the mass or kT, though their units forbid it.
    unit_errors: Mapping[str, Mapping[Entry, Fraction | None]]  # each with its power, if it has one


def entries_of(step: LinearStep) -> dict[Entry, float]:
    return {(row, name): c for row, formula in step.rows.items() for name, c in formula.items()}


class _Problem:
    """A coupled nonlinear force and fixed random draws, all multiplied by `scale`."""

    def __init__(self, scale: float = 1.0, stiffness: float = 1 / 16) -> None:
        self._scale, self._stiffness, self.calls = scale, stiffness, 0
        self.start: State = self.draw(-1), self.draw(-2)

    def force(self, q: Array) -> Array:
        self.calls += 1
        x = q / self._scale
        return self._scale * (np.sin(np.roll(x, 1) - x / 2) - x) * self._stiffness

    def draw(self, number: int) -> Array:
        return self._scale * np.random.default_rng(number + 2).standard_normal(_SIZES[0])

    def end(self, function: StepFunction, setting: Setting = _BASE, steps: int = 2) -> Array:
        return np.array(function(self.start, steps, setting, self.force, self.draw)) / self._scale


def _check_linear(function: StepFunction) -> None:
    """Refuse, by its cause, a function that is no linear step of each coordinate by itself."""
    usual, zero = _Problem(), np.zeros(_SIZES[0])
    end = usual.end(function)
    at_rest = function((zero, zero), 2, _BASE, lambda _: zero, lambda _: zero)
    if np.any(at_rest) or not is_same(end, _Problem().end(function)):
        if np.ptp(at_rest[0]) or np.ptp(at_rest[1]) or not np.any(at_rest):
            raise InputError(
                "the function has a random generator or a memory of its own: take every draw "
                "from probe.normal or probe.rng"
            )
        raise InputError("the function moves a state at rest without any force or draw")
    for scale in (3.0, 3e-9, 3e12):
        other = _Problem(scale)
        found = other.end(function)
        if other.calls != usual.calls:
            _refuse_iteration()
        if not is_same(end, found, 1e-11):
            if scale == 3 and is_same(end, found, 1e-5):
                raise InputError(SINGLE)
            raise InputError(
                "the function is not linear in the state, the forces and the draws: turn off any "
                "clipping, wrapping, rescaling or iteration to a tolerance"
            )
    only = np.eye(1, _SIZES[0], 4)[0]
    q, p = (x * only for x in usual.start)
    alone = function(
        (q, p), 2, _BASE, lambda x: usual.force(x) * only, lambda k: usual.draw(k) * only
    )
    if np.abs(np.array(alone) * (1 - only)).max() > ZERO:
        raise InputError(
            "the function mixes the coordinates, or their draws: draw arrays like q, and "
            "turn off any constraint and any removal of the motion of the centre of "
            "mass, as with fixcm=False in ASE"
        )


def _refuse_iteration() -> NoReturn:
    raise InputError(
        "the number of forces depends on the state: an iteration to a tolerance cannot be read, "
        "so fix its number of rounds"
    )


def _step_at(function: StepFunction, setting: Setting, steps: int = STEPS) -> LinearStep:
    for size in _SIZES:
        try:
            trace = Trace(function, setting, steps, size)
        except TooLong:
            continue
        return linear_step(trace)
    raise InputError(
        f"the function needs more than {_SIZES[-1] // STEPS - 1} forces and draws in a step: "
        "an iteration to a tolerance cannot be read"
    )


def _unit_errors(
    function: StepFunction, step: LinearStep
) -> Iterator[tuple[str, dict[Entry, Fraction | None]]]:
    base = entries_of(step)
    changed = {"h": _BASE._replace(h=_BASE.h / 4), "m": _BASE._replace(mass=1.0)}
    changed |= {"kT": _BASE._replace(kT=_BASE.kT / 4)} if function.dynamics != "newton" else {}
    for name, setting in changed.items():
        other, found = entries_of(_step_at(function, setting)), dict[Entry, Fraction | None]()
        for entry in base.keys() | other.keys():
            x, y = base.get(entry, 0.0), other.get(entry, 0.0)
            if abs(x - y) > ZERO * max(1, abs(x)):
                # The quantity was divided by 4, so this is twice its power. A new sign has none.
                twice = log2(x / y) if x * y > 0 else 0.5
                found[entry] = (
                    Fraction(round(twice), 2) if abs(twice - round(twice)) < ZERO else None
                )
        if found:
            yield name, found


def _replay(function: StepFunction, step: LinearStep, units_hold: bool) -> None:
    """Hold what was read to longer runs, with other numbers and unequal masses."""

    def agree(problem: _Problem, setting: Setting, steps: int) -> bool:
        found = problem.end(function, setting, steps)
        wanted = np.array(step.run(problem.start, steps, problem.force, problem.draw))
        if not is_same(wanted, found, 1e-10) and is_same(wanted, found, 1e-5):
            raise InputError(SINGLE)
        return is_same(wanted, found, 1e-10)

    masses = np.repeat(np.random.default_rng(0).uniform(0.5, 3, _SIZES[0] // 3), 3)
    other = _BASE._replace(h=3 / 32, mass=masses, kT=0.7) if units_hold else function.base
    if not agree(_Problem(), other, _REPLAYED):
        raise InputError(
            "a longer run with unequal masses is not what single steps showed: each coordinate "
            "must use its own mass, and every step must be alike"
        )
    if units_hold and not agree(_Problem(), _BASE._replace(h=_SHORT_STEP), 3):
        raise InputError("the function takes other formulas when h is small: keep only those")
    # A weak force keeps rounding from growing.
    if len(step.rows) < 40 and not agree(_Problem(stiffness=2.0**-16), function.base, _LONG_RUN):
        raise InputError("the function does something else every so many steps: turn that off")


def _check_small_frictions(function: StepFunction, series: Mapping[Entry, Fit]) -> None:
    """Below the fitted range, most coefficients lose their digits. Two things about p do not."""

    def heat(table: Mapping[Entry, float]) -> float:
        return sum(c * c for (row, x), c in table.items() if row == "p" and kind_of(x) == "w")

    for z in _SMALL_FRICTIONS:
        found = entries_of(_step_at(function, function.base._replace(gamma_h=z)))
        wanted = {
            entry: sum(x.value * z**n for n, x in enumerate(fit.terms))
            for entry, fit in series.items()
        }
        decay = abs(found.get(("p", "p"), 0) - wanted.get(("p", "p"), 0))
        if decay > 1e-12 or abs(heat(found) - heat(wanted)) > 1e-6:
            cause = f"the function takes other formulas at gamma*h = {z:.0e}"
            raise InputError(f"{cause}: keep only one set")


def _check_double(step: LinearStep) -> None:
    """A table in float32 makes a step that is linear to the last bit, and yet of a lower order."""
    for c in entries_of(step).values():
        if float(np.float32(c)) == c and Fraction(c).numerator.bit_length() > 18:
            raise InputError(SINGLE)


def _with_mobility(function: StepFunction) -> StepFunction:
    """Overdamped codes differ in whether the friction and the mass divide the force."""
    zero, trial = np.zeros(_SIZES[0]), replace(function, mobility=(0, 0))
    settings = (_BASE, _BASE._replace(gamma_h=_BASE.gamma_h / 2), _BASE._replace(mass=2.0))
    usual, *halved = (
        trial((zero, zero), 3, x, np.ones_like, lambda _: zero)[0][0] for x in settings
    )
    by_gamma, by_mass = (int(not np.isclose(x, usual)) for x in halved)
    return replace(function, mobility=(by_gamma, by_mass))


def _series(
    function: StepFunction, step: LinearStep, largest: float
) -> tuple[dict[float, LinearStep], dict[Entry, Fit]]:
    fitter = _fitter(largest)
    # Two steps show the layout, and are enough where nothing is carried.
    at = partial(_step_at, function, steps=STEPS if step.carried or step.stale else 2)
    samples = {z: at(function.base._replace(gamma_h=z)) for z in map(float, fitter.nodes)}
    tables = [*map(entries_of, samples.values())]
    entries = dict.fromkeys(entry for table in (entries_of(step), *tables) for entry in table)
    return samples, {x: fitter(np.array([table.get(x, 0.0) for table in tables])) for x in entries}


_fitter = cache(Fitter)


def read(function: StepFunction) -> Measurement:
    """Measure the coefficients of one step, and refuse a function that they do not describe."""
    _check_linear(function)
    if function.dynamics == "overdamped":
        function = _with_mobility(function)
    step = _step_at(function, _BASE)
    _check_double(step)
    unit_errors = dict(_unit_errors(function, step))
    if unit_errors.keys() & {"m", "kT"}:
        function = replace(function, base=_ODD)
        step = _step_at(function, _ODD)
    if not step.stale:
        _replay(function, step, not unit_errors)
    if function.dynamics != "langevin":
        if function.dynamics == "overdamped" and not unit_errors:
            other = entries_of(_step_at(function, _BASE._replace(gamma_h=1 / 8)))
            found: dict[Entry, Fraction | None] = {
                x: None for x, c in entries_of(step).items() if abs(other.get(x, 0) - c) > ZERO
            }
            unit_errors |= {"gamma": found} if found else {}
        error = ROUNDING * (10 if step.carried else 1) * max(2, len(step.rows) / 4)
        series = {
            x: Fit([Measured(c, error * max(1, abs(c)))]) for x, c in entries_of(step).items()
        }
        return Measurement(function, step, {0.0: step}, series, 0.0, unit_errors)
    # A code may switch to other formulas at small gamma*h. Those are the ones that set its order.
    readings = []
    for largest in (1.0, 1 / 16):
        samples, series = _series(function, step, largest)
        roughness = max(fit.roughness for fit in series.values())
        readings.append(
            (roughness, Measurement(function, step, samples, series, largest, unit_errors))
        )
        if roughness < _SMOOTH:
            break
    roughness, reading = min(readings, key=lambda pair: pair[0])
    if roughness > _ROUGH:
        raise InputError(
            "the coefficients of the step are no power series in gamma*h: check that the noise "
            "has the factor sqrt(gamma), that the friction is probe.gamma, and that no "
            "formula switches at a tiny gamma*h"
        )
    _check_small_frictions(function, reading.series)
    return reading

"""The slips that make a step inconsistent, each named with its usual cause."""

from collections.abc import Iterator
from fractions import Fraction
from math import sqrt

from wordcheck.reading.python.reading import Measurement
from wordcheck.reading.python.series import Measured
from wordcheck.reading.python.splitting import as_splitting
from wordcheck.reading.python.step import kind_of

_SUBJECTS = {"q": "position", "p": "momentum", "f": "force", "w": "noise"}
_OF_UNITS = {
    "m": "A mass is missing or misplaced: the share of the {} does not scale with it as it must.",
    "kT": "The share of the {} does not scale with kT as it must.",
    "gamma": "The share of the {} does not scale with gamma as it must.",
    "h": "The share of the {} has a wrong power of h.",
}


def _of_units(reading: Measurement) -> Iterator[str]:
    for quantity, powers in reading.unit_errors.items():
        kinds = {kind_of(name) for _, name in powers}
        if quantity == "h" and kinds == {"w"} and {*powers.values()} == {Fraction(1, 2)}:
            yield "The noise has h where it needs sqrt(h)."
        else:
            subjects = " and the ".join(text for kind, text in _SUBJECTS.items() if kind in kinds)
            yield _OF_UNITS[quantity].format(subjects)


def _total(reading: Measurement, row: str, names: list[str], power: int = 0) -> Measured:
    fits = (reading.series[row, name] for name in names if (row, name) in reading.series)
    terms = [fit.terms[power] for fit in fits]
    return Measured(sum(x.value for x in terms), sum(x.error for x in terms) + 1e-13)


def _off(total: Measured) -> str:
    """How a number that should be 1 is shown; nothing, if it is 1."""
    gap = total.value - 1
    if abs(gap) <= total.error:
        return ""
    return (
        f"1 {'+' if gap > 0 else '-'} {abs(gap):.2g}"
        if abs(gap) < 1e-3
        else total.simple or f"{total.value:.6g}"
    )


def _of_sums(reading: Measurement) -> Iterator[str]:
    dynamics, step = reading.function.dynamics, reading.step
    row = "q" if dynamics == "overdamped" else "p"
    steady = [x for r, x in reading.series if r == row and not x.endswith(("first", "second"))]
    # Where something is kept, the velocity may also reach the position by way of that.
    if dynamics != "overdamped" and (total := _off(_total(reading, "q", ["p"]))):
        yield f"The drifts add up to {total} times the step."
    if total := _off(_total(reading, row, [x for x in steady if kind_of(x) == "f"])):
        yield f"The kicks add up to {total} times the step."
    if dynamics == "newton":
        return
    friction = Measured(-1.0) if dynamics == "overdamped" else _total(reading, "p", ["p"], 1)
    if total := _off(Measured(-friction.value, friction.error)):
        yield f"The friction is {total} times gamma."
    # A draw that is kept has all its shares together.
    draws = ([x for x in steady if x.partition("old")[0] == f"w{j + 1}"] for j in range(step.draws))
    sizes = [_total(reading, row, names) for names in draws]
    variance = sum(x.value**2 for x in sizes)
    heat = Measured(
        variance / (-friction.value or 1), 3 * (sum(x.error for x in sizes) + friction.error)
    )
    if heat.value < 0 or not (ratio := _off(heat)):
        return
    text = f"The noise gives a temperature of {ratio} times kT"
    if not variance:
        yield "The step has no noise."
    elif abs(heat.value - 1) < 0.1:
        yield f"{text}."
    elif ratio.isdigit() and not as_splitting(reading, sqrt(heat.value)):
        yield f"{text}: a draw is reused where a new one is needed, or it has a factor too many."
    else:
        factor = Measured(heat.value ** (0.5 if heat.value > 1 else -0.5), heat.error).simple
        lost = f": it has {'an extra' if heat.value > 1 else 'lost a'} factor {factor}"
        yield f"{text}{lost if factor else ''}."


def slips_in(reading: Measurement) -> list[str]:
    """As sentences. A slip of units or a stale value spoils the sums too, and is the true cause."""
    stale = {
        "f": "The force is never renewed: every step uses the one from before the run.",
        "w": "A draw is reused: every step has the same one.",
    }
    causes = [*(stale[kind] for kind in sorted(reading.step.stale)), *_of_units(reading)]
    return causes or [*_of_sums(reading)]


def suspicions_of(reading: Measurement) -> list[str]:
    """What may explain a low order of a consistent step."""
    forces = {name for _, name in reading.series if kind_of(name) == "f"}
    points = [row for name, row in reading.step.rows.items() if name.startswith("y")]
    if len(forces) == 1 and all(row.keys() == {"q"} for row in points):
        moved = _total(reading, "q", [*forces]).value
        if reading.function.dynamics != "overdamped" and 0.01 < moved < 0.99:
            return ["The force is never renewed after the positions have moved."]
    return []

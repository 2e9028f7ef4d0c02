"""How long may a step be, and how large is the energy error of Hamiltonian Monte Carlo?"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import inf, isnan

from flint import arb, fmpq

from wordcheck.algebra.numbers.scalars import ZERO, precision
from wordcheck.analysis.result import Result, detail
from wordcheck.engine.linear.stability import BITS, Gap, Oscillator, on_two_parts
from wordcheck.engine.merits.cost import cost_of
from wordcheck.errors import InputError, Place, quoted, suggestion
from wordcheck.model.method import Method

_POINTS = 400
_NARROW = 0.01  # a gap below this share of its step is worth a remark
_UNMET = 1e-5  # and one below this is too narrow to be met


@dataclass(frozen=True)
class Stability(Result):
    """The step limit on the harmonic oscillator, and the bound on the energy error."""

    name: str
    limit: float | None  # None if every step is stable, as far as `horizon`
    rho: float | None  # the largest, for steps up to `up_to`
    horizon: float | None = detail()  # the longest step examined; None if all were
    up_to: float = detail()
    friction: float | None = detail()  # None if the system has none
    forces: Fraction | None = detail()
    notes: tuple[str, ...] = detail()
    # Steps, each with the largest modulus of an eigenvalue and with rho.
    curve: tuple[tuple[float, float, float | None], ...] = detail()
    damping: float = detail(0.0)  # the friction, in units of the frequency
    usable: float | None = detail(None)  # the next limit, if the first is too narrow to be met


def _radius(oscillator: Oscillator, h: float) -> float:
    a, b, c, d = map(float, oscillator.entries(arb(h)))
    spread = complex((a - d) ** 2 + 4 * b * c) ** 0.5
    return max(abs(a + d + spread), abs(a + d - spread)) / 2


def _largest(f: Callable[[float], float], end: float) -> float:
    """On a grid, and then near each of its peaks."""
    grid = [end * (k - 1e-9) / _POINTS for k in range(1, _POINTS + 1)]
    values = [*map(f, grid)]
    best = max(values)
    for k in range(1, _POINTS - 1):
        low, high = grid[k - 1], grid[k + 1]
        for _ in range(30 if values[k - 1] < values[k] >= values[k + 1] else 0):
            first, second = (2 * low + high) / 3, (low + 2 * high) / 3
            low, high = (first, high) if f(first) < f(second) else (low, second)
            best = max(best, f((low + high) / 2))
    return best


def _gaps_of(oscillator: Oscillator) -> tuple[list[Gap], Gap | None, Gap | None]:
    """The gaps that rho passes over, the first true gap, and the first that can be met."""
    closed, first = list[Gap](), None
    for gap in oscillator.gaps():
        width = inf if gap.end is None else float(gap.end - gap.start)
        first = first or (None if gap.rounding else gap)
        if not gap.rounding and width >= _UNMET * float(gap.start):
            return closed, first, gap
        closed += [gap] if width < _NARROW else []
    return closed, first, None


def step_limit(
    method: Method,
    up_to: fmpq | None = None,
    friction: fmpq | None = None,
    given: Mapping[str, fmpq] = {},
) -> Stability:
    """By default without friction, and with rho up to a step of 1 for each force evaluation."""
    oscillator, notes = Oscillator(method, friction or ZERO, given), list[str]()
    if unknown_names := given.keys() - oscillator.used:
        name = min(unknown_names)
        cause = f"neither the method nor the oscillator has a {quoted(name)}"
        raise InputError(f"{cause}; {suggestion(name, oscillator.used)}", Place("--set"))
    if friction and "gamma" not in oscillator.used:
        raise InputError("this system has no friction", Place("--friction"))
    if len(springs := sorted(name for name in oscillator.used if name.startswith("K_"))) > 1:
        shares = ", ".join(f"{name} = {given.get(name, 1)}" for name in springs)
        notes.append(f"The forces share the spring in the ratio {shares}; --set changes that.")
    forces = cost_of(on_two_parts(method)).total
    with precision(BITS):
        closed, limit, wide = _gaps_of(oscillator)
        usable = float(wide.start) if wide and wide is not limit else None
        longest, end = float(limit.start) if limit else None, float(up_to or forces or 1)
        notes += (
            f"Rounding opens a gap at h = {float(g.start):.8g}, which is no limit."
            for g in closed
            if g.rounding
        )
        if limit and limit.end is not None and limit.end - limit.start < _NARROW * limit.start:
            notes.append(
                f"The limit is a narrow gap: steps are stable again from {float(limit.end):.7g}."
            )

        reach = usable or longest

        def bound(h: float) -> float:
            return oscillator.energy_bound(arb(h), closed)

        hamiltonian = not oscillator.damped and oscillator.is_reversible()
        rho = _largest(bound, end) if hamiltonian and (reach is None or end < reach) else None
        rho = None if rho is None or isnan(rho) else rho
        if not hamiltonian and not oscillator.damped:
            notes.append("The step is not reversible, or does not keep areas, so it has no rho.")
        if hamiltonian and rho is None:
            notes.append(f"rho has no bound up to {end:g}, which is past the limit; see --up-to.")
        if method.kernel:
            notes.append("These are the figures of the kernel, without its processor.")
        steps = [
            1.15 * (reach or max(2 * end, 4)) * (k - 0.5) / _POINTS for k in range(1, _POINTS + 1)
        ]
        curve = tuple(
            (
                h,
                _radius(oscillator, h),
                bound(h) if hamiltonian and h < (inf if reach is None else reach) else None,
            )
            for h in steps
        )
    return Stability(
        name=method.name,
        limit=longest,
        horizon=oscillator.horizon,
        rho=rho,
        up_to=end,
        friction=float(friction or 0) if "gamma" in oscillator.used else None,
        forces=forces,
        notes=tuple(notes),
        curve=curve,
        damping=oscillator.damping,
        usable=usable,
    )

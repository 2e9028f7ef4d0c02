"""Recognise Langevin dynamics by its fields: dq = p/m dt, dp = (F(q) - gamma p) dt + s dW."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn

from wordcheck.algebra.functions.differential import Derivation, Function, linear
from wordcheck.algebra.functions.elementary import power
from wordcheck.algebra.functions.notation import text
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar
from wordcheck.equation.system import Fields, System
from wordcheck.errors import InputError


@dataclass(frozen=True)
class Shares:
    """What one letter has of the drift p/m, of each force, of the friction and of the noise."""

    drift: Scalar = ZERO
    forces: Mapping[str, Scalar] = field(default_factory=dict)  # by the name of a stiffness
    friction: Scalar = ZERO
    noise: Scalar = ZERO


@dataclass(frozen=True)
class Freedom:
    """One degree of freedom of Langevin dynamics: a position, its momentum and their constants."""

    q: str
    p: str
    shares: tuple[Shares, ...]  # for each letter
    constants: Mapping[str, Function]  # m, gamma and kT in the system's own names
    forces: Mapping[str, Function]  # each, by the name of the stiffness that stands for it


class NotLangevin(InputError):
    """The system is not Langevin dynamics. The cause is a clause that can follow "but"."""


def _refuse(reason: str) -> NoReturn:
    raise NotLangevin(reason)


def _variables(f: Function, fields: Fields) -> set[str]:
    return f.symbols().intersection(fields.state)


def _slope(f: Function, p: str) -> Function:
    return Derivation.partial(f.ring, p)(f)


def _multiple(part: Function, whole: Function) -> Scalar | None:
    monomial, c = next(iter(whole.terms.items()))
    share = part.terms.get(monomial, ZERO) / c
    return None if part - whole.scaled(share) else share


def _share(part: Function, whole: Function, letter: str) -> Scalar:
    if (share := _multiple(part, whole)) is None:
        _refuse(f"the letter {letter} has {text(part)}, which is no multiple of {text(whole)}")
    return share


def _forces(kicks: Mapping[str, Function], total: Function, q: Function) -> dict[str, Function]:
    """One force is K. Several keep a stiffness of their own, or are named after their letters."""
    if all(_multiple(f, total) is not None for f in kicks.values()):
        return {"K": total}
    forces: dict[str, Function] = {}
    for letter, f in kicks.items():
        if f and all(_multiple(f, other) is None for other in forces.values()):
            name = text(-_slope(f, text(q)))
            linear_in_q = name.isidentifier() and not f + f.ring.symbol(name) * q
            keeps_name = linear_in_q and name not in ("m", "gamma", "kT", "h")
            forces[name if keeps_name else f"K_{letter}"] = f
    return forces


def freedoms(system: System) -> list[Freedom]:
    fields, alphabet = system.fields, system.alphabet
    if fields is None:
        _refuse("these fields are generic: try --system langevin")
    noises: dict[str, int] = {}
    for k in sorted(alphabet.noises):
        moved = {name: f for name, f in fields.components[k].items() if f}
        if len(moved) != 1 or any(x in noises or _variables(f, fields) for x, f in moved.items()):
            _refuse(f"the noise {alphabet.names[k]} is not a constant on a momentum of its own")
        noises |= dict.fromkeys(moved, k)
    if not noises:
        _refuse("this system has no noise")
    drifts = [f for k, f in enumerate(fields.components) if k not in alphabet.noises]
    total = {x: linear(fields.ring, ((f[x], ONE) for f in drifts if x in f)) for x in fields.state}
    positions = {q: _variables(total[q], fields) for q in fields.state if q not in noises}
    if sorted(map(sorted, positions.values())) != sorted([p] for p in noises):
        _refuse("the variables are not pairs of a position and a momentum with noise")
    return [_freedom(system, fields, total, q, p, noises) for q, (p,) in positions.items()]


def _freedom(
    system: System,
    fields: Fields,
    total: Mapping[str, Function],
    q: str,
    p: str,
    noises: Mapping[str, int],
) -> Freedom:
    ring = fields.ring
    momentum, zero, minus_one = ring.symbol(p), ring.constant(ZERO), ring.constant(-ONE)
    mobility, gamma = _slope(total[q], p), -_slope(total[p], p)
    force = total[p] + gamma * momentum
    if _variables(mobility, fields) or total[q] - mobility * momentum:
        _refuse(f"the velocity of {q} is not a constant times {p}")
    if not gamma or _variables(gamma, fields):
        _refuse(f"the friction on {p} is not a constant times {p}")
    if q not in _variables(force, fields) or _variables(force, fields) & noises.keys():
        _refuse(f"the force on {p} is not a function of {q} and the other positions")
    letters = dict(zip(system.alphabet.names, fields.components, strict=False))
    drifts = {
        name: f for k, (name, f) in enumerate(letters.items()) if k not in system.alphabet.noises
    }
    drags = {name: -_slope(f.get(p, zero), p) for name, f in drifts.items()}
    kicks = {name: f.get(p, zero) + drags[name] * momentum for name, f in drifts.items()}
    forces = _forces(kicks, force, ring.symbol(q))
    if not all(q in _variables(f, fields) for f in forces.values()):
        _refuse(f"one of the forces on {p} is not a function of {q}")
    shares = [Shares(noise=ONE if k == noises[p] else ZERO) for k in sorted(system.alphabet.noises)]
    for name, f in drifts.items():
        by_force = {
            k: share for k, whole in forces.items() if (share := _multiple(kicks[name], whole))
        }
        drift, friction = _share(f.get(q, zero), total[q], name), _share(drags[name], gamma, name)
        shares.append(Shares(drift, by_force, friction))
    s = fields.components[noises[p]][p]
    temperature = (s * s * mobility * power(gamma, minus_one)).scaled(HALF)
    constants = {"m": power(mobility, minus_one), "gamma": gamma, "kT": temperature}
    return Freedom(q, p, tuple(shares), constants, forces)


def positions(system: System) -> tuple[str, ...]:
    """The positions of Langevin dynamics; none for any other system."""
    with suppress(NotLangevin):
        return tuple(freedom.q for freedom in freedoms(system))
    return ()

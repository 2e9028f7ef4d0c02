"""A system with constraints, written so that its basis functions can be read.

Each long multiplier gets a name, as lambda_a does in p' = -lambda_a(q, p) diff(g(q), q_i). So does
the long field of a solver's letter. The formulas stay true, but nothing is decided on them.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.equation.system import System

_SHORT_MULTIPLIER, _SHORT_FIELD = 2, 24  # terms


class Multiplier(NamedTuple):
    """The size of the force that one constraint adds to one letter."""

    letter: int
    constraint: int
    call: Function
    numerator: Function
    denominator: Function


def is_long(field: Mapping[str, Function], system: System) -> bool:
    return bool(system.constraints) and sum(len(f.terms) for f in field.values()) > _SHORT_FIELD


def named_multipliers(system: System) -> Iterator[Multiplier]:
    if not ((fields := system.fields) and (constraints := fields.constraints)):
        return
    for k, field in enumerate(constraints.written):
        numerators = constraints.numerators(field, fields.domain)
        if max(len(f.terms) for f in (*numerators, constraints.determinant)) <= _SHORT_MULTIPLIER:
            continue
        for i, f in (pair for pair in enumerate(numerators) if pair[1]):
            name = f"lambda{i + 1 if numerators[1:] else ''}_{system.alphabet.names[k]}"
            of_positions = f.symbols().intersection(fields.state) <= constraints.momenta.keys()
            variables = constraints.momenta if of_positions else fields.state
            call = fields.ring.power(Atom("jet", name, tuple(map(fields.ring.symbol, variables))))
            yield Multiplier(k, i, call, f, constraints.determinant)


def in_shorthand(system: System) -> System:
    if not ((fields := system.fields) and (constraints := fields.constraints)):
        return system
    components, named = [*fields.components], [*named_multipliers(system)]
    for k in {x.letter for x in named}:
        multipliers = {x.constraint: x.call for x in named if x.letter == k}
        components[k] = constraints.with_forces(constraints.written[k], multipliers)
    names = [system.alphabet.names[k].replace(".", "") for k in sorted(system.alphabet.absent)]
    absent = (
        {x: fields.generic(f"{name}_{x}") for x in field} if is_long(field, system) else field
        for name, field in zip(names, fields.absent, strict=True)
    )
    return replace(
        system, fields=replace(fields, components=tuple(components), absent=tuple(absent))
    )

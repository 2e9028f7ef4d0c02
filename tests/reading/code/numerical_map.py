"""The map of a method's one solver, evaluated at a generic point."""

import math
import re
from random import Random

import numpy as np

from wordcheck.algebra.numbers.scalars import numeric
from wordcheck.algebra.stochastic.moments import VARIANCES
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides
from wordcheck.reading.yaml.source import read_file
from wordcheck.stages.symbols import LENGTH, STEP, exact_value

_INCREMENT = re.compile(r"<([WHK]|X\d*) \d+>")
_LENGTHS = {LENGTH: 0.3, STEP: 0.7}


def map_of(path):
    """Give the mean of the state and the carried values after the stage, and their covariance."""
    file = MethodFile(read_file(path), Overrides())
    (lines,) = (part.solver for part in file.solved_parts().values() if part.solver)
    carried = [key.value for key, _ in getattr(file.keys.get("carried"), "entries", ())]
    ranges = file.declared.names.indices.ranges
    kept = [*file.declared.system.fields.state]
    for name in carried:
        is_family = name.endswith("_i")
        kept += [f"{name[:-1]}{k + 1}" for k in range(ranges["i"])] if is_family else [name]
    draws = sorted({x for f in lines.formulas for x in f.symbols() if _INCREMENT.fullmatch(x)})
    mean, *ends = (np.array(_end(lines, kept, draw)) for draw in (None, *draws))
    responses = np.array([end - mean for end in ends]).reshape(len(ends), len(kept))
    return np.concatenate([mean, (responses.T @ responses).ravel()])


def _generic(name):
    return Random(name).uniform(0.5, 1.5)


def _end(lines, kept, draw):
    values = _LENGTHS | {name: numeric(exact_value(x)) for name, x in lines.meanings.items()}

    def symbol(name):
        if increment := _INCREMENT.fullmatch(name):
            return math.sqrt(float(VARIANCES[increment[1]]) * _LENGTHS[LENGTH]) * (name == draw)
        return values[name] if name in values else _generic(name)

    for line in lines.program:
        values |= {a.name: _value(a.formula, symbol) for a in line}
    return [symbol(name) for name in kept]


def _value(function, symbol):
    ring = function.ring

    def of_atom(atom):
        if atom.kind == "symbol":
            return symbol(atom.name)
        arguments = [_value(x, symbol) for x in atom.arguments]
        if atom.kind == "jet":
            name = f"{atom.name} {atom.derivatives}"
            return math.sin(sum(_generic(f"{name} {k}") * x for k, x in enumerate(arguments)))
        return arguments[0] if atom.kind == "base" else getattr(math, atom.kind)(*arguments)

    return sum(
        numeric(c) * math.prod(of_atom(ring.atoms[a]) ** float(n) for a, n in ring.monomials[m])
        for m, c in function.terms.items()
    )

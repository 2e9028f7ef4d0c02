"""Run the lines that wordcheck read. Only this file knows how a loaded method looks inside."""

import math
import re

import numpy as np
from step_file import name_in_file
from step_numbers import LENGTHS, first_values, generic_force
from step_setting import constants_of

import wordcheck
from wordcheck.algebra.numbers.scalars import numeric
from wordcheck.algebra.stochastic.moments import VARIANCES
from wordcheck.stages.symbols import LENGTH, STEP, exact_value

_INCREMENT = re.compile(r"<([WHK]|X\d*) \d+>")


def run_lines(plan, file):
    """Give the values after two steps: first with no noise, and then with each draw at 1."""
    method = wordcheck.load(file)
    if plan.is_open:
        method = method.ranges.method({"i": plan.members})
    branches = method.carrying.written if method.carrying else method.branches
    (stage,) = branches[0].stages
    runs = [(stage.part.solver, length) for length in LENGTHS]
    kept = [member for name in plan.kept for member in _members(plan, name)]
    lasting = {*kept}
    if method.carrying:
        runs.insert(0, (method.carrying.start, LENGTHS[0]))
        lasting |= {a.name for line in method.carrying.start.program for a in line}
    draws = [(k, x) for k, (lines, _) in enumerate(runs) for x in _increments(lines)]
    ends = [_end(plan, runs, lasting, draw) for draw in (None, *draws)]
    return np.array([[end[name] for name in kept] for end in ends])


def _members(plan, name):
    stem = name_in_file(plan, name)
    return [f"{stem}_{i + 1}" for i in range(plan.members)] if plan.is_array(name) else [stem]


def _increments(lines):
    return sorted({x for f in lines.formulas for x in f.symbols() if _INCREMENT.fullmatch(x)})


def _end(plan, runs, lasting, draw):
    given = {}
    for name in (*plan.state, *constants_of(plan)):
        members, values = _members(plan, name), first_values(plan, name)
        # The mass of an atom serves each of its coordinates.
        given |= zip(members, np.repeat(values, len(members) // len(values)), strict=True)
    for k, (lines, length) in enumerate(runs):
        values = given | {LENGTH: length, STEP: length}
        values |= {name: numeric(exact_value(x)) for name, x in lines.meanings.items()}
        for name in _increments(lines):
            variance = float(VARIANCES[_INCREMENT.fullmatch(name)[1]]) * length
            values[name] = math.sqrt(variance) if draw == (k, name) else 0.0
        for line in lines.program:
            assert line[0].kind == "set"
            atoms = {}
            values |= {a.name: _value(a.formula, values, atoms, plan.is_noisy) for a in line}
        given |= {name: values[name] for name in lasting if name in values}
    return given


def _value(function, values, atoms, is_affine):
    """`atoms` holds those that have been evaluated at these values."""
    ring = function.ring

    def of_atom(number):
        if number not in atoms:
            atom = ring.atoms[number]
            arguments = [_value(x, values, atoms, is_affine) for x in atom.arguments]
            atoms[number] = _applied(atom, arguments, values, is_affine)
        return atoms[number]

    return sum(
        numeric(c) * math.prod(of_atom(a) ** float(n) for a, n in ring.monomials[m])
        for m, c in function.terms.items()
    )


def _applied(atom, arguments, values, is_affine):
    if atom.kind == "symbol":
        return values[atom.name]
    if atom.kind == "jet":
        assert not atom.derivatives
        member = int(atom.name.partition("_")[2] or 1)
        return generic_force(np.array(arguments, float), is_affine)[member - 1]
    return arguments[0] if atom.kind == "base" else getattr(math, atom.kind)(*arguments)

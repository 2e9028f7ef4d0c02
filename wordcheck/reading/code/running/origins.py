"""Which state variable a value is a step from: the one that it tends to as the step goes to 0.

It is found in floating point, at a generic point. That decides only what a returned value or an
argument is meant for, and never a verdict.
"""

import cmath
import math

from wordcheck.reading.code.running import terms
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import as_entry
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import Array, Number, Value

_SHORT_STEP = 1e-12
_NEAR = 1e-4  # the noise moves the state by the root of the step


def origin(m: Machine, value: Value) -> str:
    """Give that variable, or "" if there is none."""
    entry = as_entry(m, value) if isinstance(value, Array | Number) else None
    if not isinstance(entry, Number):
        return ""
    found: dict[Term, complex] = {}
    try:
        for term in terms.below([entry.term]):
            m.budget.spend(1)
            found[term] = _after_a_short_step(term, [found[x] for x in term.args])
    except (ArithmeticError, ValueError):
        return ""
    for name in m.meanings.state:
        if cmath.isclose(_generic(Term("variable", text=name)), found[entry.term], rel_tol=_NEAR):
            return name
    return ""


def _generic(term: Term) -> float:
    return 1 + int.from_bytes(term.digest[:4]) / 2**32


def _after_a_short_step(term: Term, args: list[complex]) -> complex:
    if term.approximation is not None:
        return term.approximation
    if term.kind in terms.ARITHMETIC:
        return terms.ARITHMETIC[term.kind](*args)
    match term.kind:
        case "length":
            return _SHORT_STEP
        case "path" if not term.text.startswith("xi "):
            return math.sqrt(_SHORT_STEP)
        case "total":
            return 2 * args[0]
        case "call" if len(args) == 1 and hasattr(cmath, term.text):
            return complex(getattr(cmath, term.text)(args[0]))
        case "call" if term.text == "expm1":
            return cmath.exp(args[0]) - 1
        case "family" | "whole" | "member" | "members":
            return args[0]
    return _generic(term)

"""The mathematical functions that act on each component by itself."""

import math
from collections.abc import Callable, Mapping
from functools import partial, wraps

from wordcheck.algebra.numbers.expression import FUNCTIONS
from wordcheck.reading.code import hints
from wordcheck.reading.code.running import arrays, terms
from wordcheck.reading.code.running.arithmetic import ONLY_WRAPS, WRAPS, binary, negative
from wordcheck.reading.code.running.assignment import REAL, converted
from wordcheck.reading.code.running.counts import Count
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.operands import (
    as_element,
    elementwise,
    of_terms,
    order_of,
    rounded,
)
from wordcheck.reading.code.running.values import Array, Entry, Number, Unknown, Value, terms_in

Function = Callable[..., Value]  # it takes the machine, and then the arguments


def operation(sign: str, m: Machine, a: Value, b: Value) -> Value:
    """Apply an operator to each component, even of a list."""
    return binary(m, f".{sign}", a, b)


def elementary(name: str, m: Machine, x: Value) -> Value:
    is_matrix = isinstance(x, Array) and x.storage.form == "matrix"
    if is_matrix and not m.mode.in_broadcast:
        return m.unknown(f"in Julia, this is {name} of a matrix: write it out, or with a dot")
    return elementwise(m, of_terms(m, partial(terms.applied, name)), x)


def real_valued(m: Machine, x: Value) -> Value:
    def of_entry(entry: Entry) -> Entry:
        number = converted(m, entry, REAL)
        assert isinstance(number, Entry)
        return number

    return elementwise(m, of_entry, x)


def _float(m: Machine, x: Value) -> Value:
    """NumPy and Julia give an array of doubles back as it is."""
    is_real = isinstance(x, Array) and not x.storage.is_integer and not m.mode.in_broadcast
    return x if is_real and m.language.binds else real_valued(m, x)


def _real_in_c(function: Function) -> Function:
    """Make a function give a real number in C, even for integers, as those of math.h do."""

    @wraps(function)
    def of_c(m: Machine, *values: Value) -> Value:
        result = function(m, *values)
        return real_valued(m, result) if m.speaks("c") else result

    return of_c


def _power(m: Machine, x: Value, n: Value) -> Value:
    return operation("**", m, real_valued(m, x) if m.speaks("c") else x, n)


def _cube_root(m: Machine, x: Value) -> Value:
    if order_of(x, 0) != 1:
        return m.unknown("the sign under this cube root is not known: write x^(1/3)")
    return operation("**", m, real_valued(m, x), Number(terms.integer(1) / terms.integer(3)))


def _absolute(m: Machine, x: Value) -> Value:
    sign = order_of(x, 0)
    if sign is None:
        return elementary("abs", m, x)
    return x if sign >= 0 else negative(m, x)


def squared_modulus(m: Machine, x: Value) -> Value:
    with m.in_mode(in_broadcast=True):
        return operation("**", m, elementary("abs", m, x), 2)


def complex_part(name: str, m: Machine, x: Value, kind: Value = None) -> Value:
    """Give the real part, the imaginary part or the conjugate. `kind` is that of Fortran."""
    x = as_element(m, x)
    if m.meanings.has_complex and not isinstance(x, int):
        return elementary(name, m, x)
    if any("imaginary" in term.leaf_kinds for term in terms_in(x)):
        return m.unknown("this is a complex number, and the system has no `complex` variables")
    if name == "im":
        return operation("*", m, 0, x)
    if name == "conj" and not m.language.binds:
        return operation("*", m, 1, x)
    # Of a real array, NumPy and Julia give the array itself.
    return x if isinstance(x, Array) and m.language.binds else real_valued(m, x)


def complex_number(m: Machine, x: Value, y: Value = 0, kind: Value = None) -> Value:
    return operation("+", m, x, operation("*", m, y, Number(terms.IMAGINARY_UNIT)))


def clamp(name: str, m: Machine, *values: Value) -> Unknown:
    return Unknown(hints.clamp(name), m.place, may_be_state=True)


def _extreme(name: str, m: Machine, first: Value, second: Value = None) -> Value:
    if second is None:
        return m.unknown(f"the {name} of an array has no series in the step")
    sign = 0 if isinstance(first, Count) and first == second else order_of(first, second)
    if sign is None:
        return clamp(name, m)
    result = first if (sign > 0) == ("max" in name) else second
    is_real = name.startswith(("f", "d")) or type(first) is not type(second)
    return real_valued(m, result) if is_real and m.language.rounds_quotients else result


def _rounding(
    rule: Callable[[float], int], m: Machine, first: Value, second: Value = None
) -> Value:
    """Julia has the type before the number, and Fortran a kind after it. Python has digits."""
    if second is not None and not m.speaks("julia", "fortran"):
        return m.unknown("this rounds to some digits, which cannot be followed: write the result")
    value = second if m.speaks("julia") and second is not None else first
    if any(term.varies for term in terms_in(value)):
        return m.unknown(f"rounding has no series in the step: {ONLY_WRAPS}")
    return rounded(m, value, rule)


def _remainder(m: Machine, a: Value, b: Value) -> Value:
    """The languages differ on the sign of a remainder, so only that of natural numbers is given."""
    if isinstance(a, int) and isinstance(b, int) and a >= 0 < b:
        return a % b
    return m.unknown(WRAPS)


def _multiply_add(m: Machine, x: Value, y: Value, z: Value) -> Value:
    return operation("+", m, operation("*", m, x, y), z)


def _reciprocal(m: Machine, x: Value) -> Value:
    """NumPy rounds the reciprocal of an integer."""
    is_integer = isinstance(x, int) or (isinstance(x, Array) and x.storage.is_integer)
    return operation("div" if is_integer else "/", m, 1, x)


def _inverse(m: Machine, x: Value) -> Value:
    if isinstance(x, Array):
        return m.unknown("the inverse of a matrix cannot be followed: give it under `names`")
    return operation("/", m, 1, x)


def _positive(m: Machine, x: Value) -> Value:
    return arrays.copy_of(m, x) if isinstance(x, Array) else x


def with_spellings(table: Mapping[str, Function]) -> dict[str, Function]:
    return {name: function for names, function in table.items() for name in names.split()}


_ELEMENTARY: Mapping[str, Function] = {
    f"{name} {name}f {name}l d{name} {name.replace('a', 'arc', 1) if name[0] == 'a' else ''}": (
        partial(elementary, name)
    )
    for name in FUNCTIONS
}
_EXTREMES = "max min fmax fmin fmaxf fminf maximum minimum dmax1 dmin1"
_CLAMPS = "clip clamp where merge ifelse sign copysign relu heaviside (mask)"

MATHEMATICS: Mapping[str, Function] = with_spellings(
    {
        **_ELEMENTARY,
        **{name: partial(_extreme, name) for name in _EXTREMES.split()},
        **{name: partial(clamp, name.replace("(mask)", "where")) for name in _CLAMPS.split()},
        "add": partial(operation, "+"),
        "subtract sub": partial(operation, "-"),
        "multiply mul cwiseproduct": partial(operation, "*"),
        "divide true_divide cwisequotient": partial(operation, "/"),
        "power": partial(operation, "**"),
        "pow powf powl": _power,
        "cbrt cbrtf": _cube_root,
        "square": lambda m, x: operation("*", m, x, x),
        "negative": negative,
        "positive": _positive,
        "reciprocal": _reciprocal,
        "inv": _inverse,
        "log1p": lambda m, x: elementary("log", m, operation("+", m, 1, x)),
        "fma fmaf muladd": _real_in_c(_multiply_add),
        "abs absolute dabs": _absolute,
        "fabs fabsf": _real_in_c(_absolute),
        "abs2": squared_modulus,
        "re real dreal dble creal": partial(complex_part, "re"),
        "im imag aimag dimag cimag": partial(complex_part, "im"),
        "conj conjugate conjg dconjg": partial(complex_part, "conj"),
        "complex cmplx dcmplx": complex_number,
        "float float64 double dfloat": _float,
        "float32": real_valued,
        "int idint ifix": partial(_rounding, math.trunc),
        "trunc": _real_in_c(partial(_rounding, math.trunc)),
        "round rint": _real_in_c(partial(_rounding, round)),
        "nint lround": partial(_rounding, round),
        "floor": _real_in_c(partial(_rounding, math.floor)),
        "ceil ceiling": _real_in_c(partial(_rounding, math.ceil)),
        "div": partial(operation, "div"),
        "mod modulo rem fmod": _real_in_c(_remainder),
        "remainder": lambda m, a, b: m.unknown(WRAPS),
        "iseven": lambda m, x: binary(m, "==", _remainder(m, x, 2), 0),
        "isodd": lambda m, x: binary(m, "!=", _remainder(m, x, 2), 0),
    }
)

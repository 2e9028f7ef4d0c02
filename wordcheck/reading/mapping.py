"""A method given as Python objects, written as the text of a method file."""

import json
import os
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Complex, Integral, Rational, Real
from typing import Any, cast

from wordcheck import limits
from wordcheck.errors import InputError, Place, located, quoted
from wordcheck.reading.yaml.document import printable
from wordcheck.reading.yaml.source import Source, tidy

NAME = "mapping"
_SINGLE = 7  # digits of a float of 32 bits


def _is_sympy(value: object) -> bool:
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def as_text(value: object) -> str:
    """A number as a file would have it. A float keeps the digits that it prints with."""
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if _is_sympy(value):
        import sympy

        named = cast(Any, value).xreplace({sympy.E: sympy.Symbol("exp(1)")})
        text = str(named).replace("Derivative(", "diff(")
    elif isinstance(value, Integral | Rational | Decimal):
        text = str(value)
    elif isinstance(value, Real):
        text = f"{float(value):.{_SINGLE}g}" if getattr(value, "itemsize", 8) < 8 else str(value)
    elif isinstance(value, Complex):
        text = f"{as_text(value.real)} + ({as_text(value.imag)})*I"
    else:
        raise InputError(f"a {quoted(type(value).__name__)} is no number, text, list or mapping")
    if re.fullmatch(r"[-+]?(s?nan|inf|infinity|z?oo)", text, re.IGNORECASE):
        raise InputError(f"{text} is not a finite number")
    return text


def _flow(value: object, depth: int) -> str:
    limits.check("nesting", depth, "this is nested too deeply, or contains itself")
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__getitem__"):
        value = value[()]
    if value is None or type(value).__name__ in ("bool", "bool_"):
        return "null" if value is None else str(value).lower()
    if isinstance(value, Mapping):
        return (
            "{"
            + ", ".join(f"{_flow(k, depth + 1)}: {_flow(x, depth + 1)}" for k, x in value.items())
            + "}"
        )
    if hasattr(value, "is_Matrix") and value.is_Matrix:
        value = value.flat()  # type: ignore[attr-defined]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Set):
        return "[" + ", ".join(_flow(item, depth + 1) for item in value) + "]"
    lines = tidy(as_text(value)).expandtabs(8).split("\n")
    indented = (" " * (len(x) - len(x.lstrip(" "))) + printable(x) for x in lines)
    return json.dumps("\n".join(indented).rstrip(), ensure_ascii=False)


def source_of(mapping: Mapping[str, object]) -> Source:
    """Each key gets one line, so that an error can name the key in place of the line."""
    lines = []
    for key, value in mapping.items():
        with located(Place(f"{NAME}[{key!r}]")):
            lines.append(f"{_flow(key, 1)}: {_flow(value, 1)}\n")
    if not lines:
        raise InputError("a method needs the keys `system` and `sequence`", Place(NAME))
    return Source(NAME, "".join(lines), sections=tuple(map(str, mapping)))

"""From what a caller gives to a method, or to a file that can be read again."""

import os
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast, get_args

from wordcheck import effort
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.analysis.result import Result, Subject
from wordcheck.deferred import alone, evolved
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place, located
from wordcheck.model.method import Method
from wordcheck.reading.catalogue import find_method
from wordcheck.reading.mapping import as_text, source_of
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides, read_depth
from wordcheck.reading.yaml.source import Source, tidy, without_atoms

NumberLike = Fraction | Decimal | int | float | str
Written = str | os.PathLike[str] | Mapping[str, Any]
Given = Method | Written | MethodFile
P = ParamSpec("P")
T = TypeVar("T")


def public(function: Callable[P, T]) -> Callable[P, T]:
    """Let calls take turns, and name in each result the work that was given up for it."""

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        given_up: list[str] = []
        with alone(), effort.account(given_up):
            result = function(*args, **kwargs)
        return (
            evolved(result, given_up=tuple(given_up))
            if given_up and isinstance(result, Result)
            else result
        )

    return call


def declared_in(system: System) -> frozenset[str]:
    fields = system.fields
    return frozenset((*fields.state, *fields.constants, *fields.functions) if fields else ())


def about(result: T, *methods: Method, numbered: bool = True) -> T:
    """Name the methods that a result is for. A `numbered` one took a size for an open range."""

    def subject(method: Method) -> Subject:
        sizes = (
            method.ranges.sizes if numbered and method.ranges and method.ranges.are_open else None
        )
        return Subject(method.name, declared_in(method.system), method.recognised, sizes)

    return evolved(result, subjects=tuple(map(subject, methods)))


def depth_of_option(max_weight: NumberLike | None) -> Grade | None:
    return read_depth(text_of(max_weight, "--max-weight"))


def text_of(value: object, option: str) -> str | None:
    with located(Place(option)):
        return None if value is None else as_text(value)


def texts_of(values: Mapping[str, object] | None) -> dict[str, str]:
    return {name: text_of(value, "--set") or "" for name, value in (values or {}).items()}


def whole(value: int, option: str, least: int, most: int = 10**15) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"give a whole number from {least} to {most}", Place(option))
    return int(value)


def _source(file: Written) -> Source:
    if isinstance(file, Mapping):
        return source_of(file)
    if not isinstance(file, str | os.PathLike):
        hint = "; for an integrator, call from_openmm" * ("Integrator" in type(file).__name__)
        raise InputError(f"a method is a path, a name, a mapping or a Method{hint}")
    return find_method(os.fspath(file))


def file_of(given: Given, written_out: bool = True) -> MethodFile:
    """All but `verify` need the system to be `written_out` for its ranges."""
    if isinstance(given, Method):
        given = cast(MethodFile, given.origin)
    file = given if isinstance(given, MethodFile) else MethodFile(_source(given), Overrides())
    if written_out and (ranges := file.ranges) and ranges.too_large:
        raise ranges.too_large
    return file


def method_of(given: Given, written_out: bool = True) -> Method:
    file = file_of(given, written_out)
    return given if isinstance(given, Method) else file.method()


@public
def load(
    file: Written | None = None,
    *,
    system: str | None = None,
    sequence: str | None = None,
    indices: Mapping[str, int | str] | None = None,
    values: Mapping[str, NumberLike] | None = None,
    tolerance: NumberLike | None = None,
    small: str | None = None,
) -> Method:
    """Read a method from a file, the catalogue or a mapping, or make one from the keywords.

    These act as `--system`, `--sequence`, `--index`, `--set`, `--tolerance` and `--small` do.

    >>> load({"name": "Strang", "system": {"drift": ["a", "b"]}, "sequence": "a b a"})
    <Method 'Strang'>
    >>> load(system="langevin", sequence="O B A B O")
    <Method 'O B A B O'>
    """
    overrides = Overrides(
        system=text_of(system, "--system"),
        sequence=sequence,
        indices=indices or {},
        values=texts_of(values),
        tolerance=text_of(tolerance, "--tolerance"),
        small=small,
    )
    return MethodFile(None if file is None else _source(file), overrides).method()


@public
def from_openmm(integrator: object, *, constraints: bool = False) -> Method:
    """The method that an integrator of OpenMM runs. Line numbers are those of its XML.

    With `constraints`, it is read for a system that has them.

    >>> import openmm, wordcheck
    >>> wordcheck.verify(from_openmm(openmm.MTSIntegrator(0.004, [(0, 1), (1, 4)])))
    <Verification MTSIntegrator: order 2>
    """
    from wordcheck.reading.openmm.integrator import translated

    name = type(integrator).__name__
    if not any(kind.__module__.startswith("openmm") for kind in type(integrator).__mro__):
        raise InputError(f"from_openmm takes an integrator of OpenMM, not a {name}")
    import openmm

    try:
        xml = openmm.XmlSerializer.serialize(integrator)
    except openmm.OpenMMException:
        raise InputError(
            f"this integrator is out of reach: OpenMM cannot write out a {name}"
        ) from None
    source = Source(name, tidy(without_atoms(xml.encode()).decode()))
    return MethodFile(translated(source, constraints), Overrides()).method()


@public
def from_python(
    run: Callable[..., Any],
    *,
    system: str,
    expect: Mapping[str, object] | None = None,
    name: str = "",
) -> Method:
    """The method that `run(q, p, h, steps, probe)` takes, read by running it. It prints as a file.

    `run` takes `steps` steps of size h and returns q and p. It gets forces and draws from `probe`.
    `system` is "newton", "langevin" or "overdamped" (where p is None), and `expect` has the claims.

    >>> def run(q, p, h, steps, probe):
    ...     for _ in range(steps):
    ...         p = p + h * probe.force(q)
    ...         q = q + h * p / probe.mass
    ...     return q, p
    >>> print(from_python(run, system="newton"))
    # The integrator is B A.
    # The function was read numerically, to 13 digits.
    name: "run"
    system: newton
    sequence: [B: 1, A: 1]
    <BLANKLINE>
    """
    from wordcheck.report.formats import figure

    figure.require("numpy", "from_python")
    from wordcheck.reading.python.document import translated_function
    from wordcheck.reading.python.running import Dynamics, StepFunction

    if not callable(run):
        raise InputError("from_python takes a function run(q, p, h, steps, probe)")
    if system not in get_args(Dynamics):
        raise InputError(f"system is one of {', '.join(get_args(Dynamics))}, and not {system!r}")
    title = name or getattr(run, "__name__", "") or "run"
    source = translated_function(StepFunction(run, cast(Dynamics, system)), title, expect)
    return MethodFile(source, Overrides()).method()

"""What a result is about: the facts of the system and the method that a report needs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from wordcheck import effort
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.words.alphabet import Letter, Word, weight_of
from wordcheck.algebra.words.lie import spell
from wordcheck.engine.series.values import is_unwieldy
from wordcheck.equation.shorthand import Multiplier, is_long, named_multipliers
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Undecided
from wordcheck.model.method import Method, Ranges

T = TypeVar("T")

# Significant digits of the numbers that come from rounded input, and of those on a screen.
FULL, BRIEF = 17, 6


def digits_for(method: Method) -> int | None:
    """To how many digits its numbers are known; None if they are exact."""
    return FULL if method.uncertainty or is_unwieldy(method) else None


@dataclass(frozen=True)
class Scope:
    """The letters and the ranges of a system, and what kind of method is run on it."""

    letters: tuple[Letter, ...]
    indices: Mapping[str, int]
    roots: Mapping[str, str]
    families: Mapping[str, tuple[str, ...]]  # of variables: q for q_1, q_2
    dimension: int | None  # None for generic fields
    vanishing: tuple[str, ...]
    deterministic: bool
    digits: int | None
    index_names: Mapping[str, Sequence[str]]  # for writing sums over each range
    open: bool  # whether the ranges only stand in for any
    constraints: int = 0
    multipliers: Sequence[Multiplier] = ()  # those that its formulas call by a name


def scope_of(subject: Method | System, ranges: Ranges | None = None) -> Scope:
    method, system = (subject, subject.system) if isinstance(subject, Method) else (None, subject)
    fields = None if system.fields and system.fields.forest else system.fields
    brackets = {frozenset(b) if isinstance(b, tuple) else b: b for b in reversed(system.vanishing)}
    ranges = ranges or (method.ranges if method else None)
    return Scope(
        letters=system.alphabet.letters,
        indices=dict(system.indices),
        roots=dict(system.roots),
        families=dict(fields.families) if fields else {},
        dimension=len(fields.state) if fields else None,
        vanishing=tuple(sorted(spell(b, system.alphabet.names) for b in brackets.values())),
        deterministic=method.deterministic if method else not system.alphabet.noises,
        digits=digits_for(method) if method else None,
        index_names=ranges.index_names if ranges else {},
        constraints=len(system.constraints.functions) if system.constraints else 0,
        multipliers=[*named_multipliers(system)],
        open=bool(ranges and ranges.are_open),
    )


@dataclass(frozen=True)
class NewLetter:
    """A letter that a solver brings: a term of the modified field of its stage."""

    name: str
    weight: Fraction
    field: Mapping[str, Function] | None  # None if nothing is known of it
    is_long: bool = False  # whether other formulas have only a name for it


def new_letters(system: System, words: Iterable[Word]) -> tuple[NewLetter, ...]:
    """The letters of solvers that these words have."""
    used, alphabet = {letter for word in words for letter in word}, system.alphabet
    vectors = dict(
        zip(sorted(alphabet.absent), system.fields.absent if system.fields else (), strict=False)
    )
    long = {k for k, vector in vectors.items() if is_long(vector, system)}
    return tuple(
        NewLetter(
            letter.name,
            weight_of(letter.grade),
            None if letter.generic else vectors.get(k),
            k in long,
        )
        for k, letter in enumerate(alphabet.letters)
        if letter.absent and k in used
    )


def by_family(system: System, ranges: Ranges | None, find: Callable[[Ranges], T]) -> T | None:
    """What `find` gives with symbolic indices, if that form is shorter and is cheap to find."""
    if ranges and system.fields and not system.fields.ordered and max(ranges.sizes.values()) > 1:
        with (
            suppress(InputError, Undecided),
            effort.limited(effort.FAMILIES, 10 if ranges.are_open else 1),
        ):
            return find(ranges)
    return None

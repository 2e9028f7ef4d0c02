"""What a result is about: the facts of the system and the method that a report needs."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import TypeVar

from wordcheck import effort
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.notation import text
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


def _in_families(system: System) -> tuple[Letter, ...]:
    """The letters. Those of solvers that do the same to each member are made a family, S.1_i."""
    letters, fields = [*system.alphabet.letters], system.fields
    if not (fields and len({*system.roots.values()}) == 1):
        return tuple(letters)
    index, alike = next(iter(system.roots.values())), defaultdict[object, dict[int, int]](dict)
    for k, field in zip(sorted(system.alphabet.absent), fields.absent, strict=False):
        members = {x.rpartition("_")[2] for x in field}
        if len(members) == 1 and (member := members.pop()).isdecimal():
            shape = frozenset((x.rpartition("_")[0], _shape(f, member)) for x, f in field.items())
            alike[letters[k].family, letters[k].grade, shape].setdefault(int(member), k)
    for family in (x for x in alike.values() if len(x) == system.indices[index] > 1):
        name = f"{letters[family[1]].name}_{index}"
        for number, k in family.items():
            letters[k] = replace(letters[k], family=name, indices=((index, number),))
    return tuple(letters)


def _shape(f: Function, member: str) -> object:
    """The terms of a formula, with one name for this member and another for all the others."""
    terms = (text(Function(f.ring, {m: c})) for m, c in islice(f.terms.items(), 200))
    renamed = (re.sub(r"_(\d+)", lambda m: "_i" if m[1] == member else "_j", x) for x in terms)
    return frozenset(Counter("".join(sorted(x)) for x in renamed).items())


def scope_of(subject: Method | System, ranges: Ranges | None = None) -> Scope:
    method, system = (subject, subject.system) if isinstance(subject, Method) else (None, subject)
    fields = None if system.fields and system.fields.forest else system.fields
    brackets = {frozenset(b) if isinstance(b, tuple) else b: b for b in reversed(system.vanishing)}
    ranges = ranges or (method.ranges if method else None)
    return Scope(
        letters=_in_families(system),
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

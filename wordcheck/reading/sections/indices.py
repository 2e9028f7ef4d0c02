"""The `indices` mapping, and what an index stands for in a name."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod

from wordcheck import limits
from wordcheck.algebra.indexed.labels import Label, fresh, members
from wordcheck.errors import InputError, NeedsRange, Place, quoted, suggestion
from wordcheck.model.method import LARGE_RANGE
from wordcheck.reading.grammar.parser import name_of, rational
from wordcheck.reading.yaml.document import Node, Text, entries_of, text_of

Binding = Mapping[str, int | Label]
ANY = "any"
_STAND_IN = 2  # the size of an open range, where a number is needed
_OFFSET = re.compile(r"\((\w+)([+-]\d+)\)")


def _index_and_offset(part: str) -> tuple[str, int]:
    match = _OFFSET.fullmatch(part)
    return (match[1], int(match[2])) if match else (part, 0)


@dataclass(frozen=True)
class Indices:
    ranges: Mapping[str, int]
    roots: Mapping[str, str] = field(default_factory=dict)  # i for j, after `j: i`
    open: frozenset[str] = frozenset()  # the roots without a number
    symbolic: bool = False  # then an open range counts the letters that are written out
    as_written: Mapping[str, int] = field(default_factory=dict)  # the ranges before any change

    @property
    def variable(self) -> dict[str, int]:
        """The ranges that "every dimension" is about: the open ones, or else all."""
        return {i: self.ranges[i] for i in self.roots.values() if i in self.open or not self.open}

    @property
    def are_large(self) -> bool:
        return not self.open and min(self.ranges.values(), default=0) >= LARGE_RANGE

    def resized(self, sizes: Mapping[str, int]) -> "Indices":
        ranges = {i: sizes.get(self.roots[i], n) for i, n in self.ranges.items()}
        return replace(self, ranges=ranges)

    def as_symbols(self, members: int) -> "Indices":
        resized = self.resized(dict.fromkeys(self.variable, members))
        return replace(resized, open=frozenset(self.variable), symbolic=True)

    def is_symbolic(self, index: str) -> bool:
        return self.symbolic and self.roots[index] in self.open

    def of(self, name: str) -> list[str]:
        parts = (_index_and_offset(part)[0] for part in name.split("_")[1:])
        return list(dict.fromkeys(part for part in parts if part in self.ranges))

    def stem(self, name: str) -> str:
        first, *rest = name.split("_")
        return "_".join([first, *(x for x in rest if _index_and_offset(x)[0] not in self.ranges)])

    def _values(self, name: str, binding: Binding) -> Iterator[tuple[str, int | str]]:
        for part in name.split("_")[1:]:
            index, offset = _index_and_offset(part)
            value = binding.get(index, part)
            if offset and index in binding and isinstance(value, str):
                raise NeedsRange.since(f"{quoted(name)} has an offset")
            yield index, value + offset if isinstance(value, int) else value

    def bind(self, name: str, binding: Binding) -> str:
        return "_".join([name.split("_")[0], *(str(x) for _, x in self._values(name, binding))])

    def is_outside(self, name: str, binding: Binding) -> bool:
        """Whether an offset leads out of the range."""
        values = self._values(name, binding) if "(" in name else ()
        return any(isinstance(x, int) and not 1 <= x <= self.ranges[i] for i, x in values)

    def values(
        self, index: str, taken: Iterable[object] = (), letters: bool = False
    ) -> Sequence[int | Label]:
        """A symbolic index takes a few members for `letters`, and else one new variable."""
        if not self.is_symbolic(index):
            return range(1, self.ranges[index] + 1)
        root = self.roots[index]
        return members(root, self.ranges[index]) if letters else fresh([root], {*taken})

    def bindings(
        self, names: Iterable[str], bound: Binding, place: Place, letters: bool = False
    ) -> Iterator[Binding]:
        """`bound`, extended in every way over the other indices in the names."""
        free: dict[str, Sequence[int | Label]] = {}
        for index in dict.fromkeys(i for n in names for i in self.of(n) if i not in bound):
            taken = (*bound.values(), *(choices[0] for choices in free.values()))
            free[index] = self.values(index, taken, letters)
        limits.check("names", prod(map(len, free.values())), "too many indexed names", place)
        for values in product(*free.values()):
            yield {**bound, **dict(zip(free, values, strict=True))}


def read_indices(node: Node | None, overrides: Mapping[str, int | str]) -> Indices:
    """`{i: 2, j: i}` gives j the range of i, whatever that is overridden to."""
    ranges: dict[str, int] = {}
    roots: dict[str, str] = {}
    left_open = set()
    as_written: dict[str, int] = {}
    for key, value in entries_of(node, "indices"):
        name, place = name_of(key, "an index"), value.place
        if "_" in name:
            raise InputError(f"the index {quoted(name)} cannot have _ in its name", key.place)
        given, roots[name] = overrides.get(name), name
        text = text_of(value, "a range").value if given is None else str(given)
        if given is None and text in ranges:
            size, roots[name] = ranges[text], roots[text]
        elif text.casefold() == ANY:
            size = _STAND_IN
            left_open.add(name)
        elif given is None:
            number = rational(value, f"the range of {name}, unless it is `any`,")
            size = int(number.p) if number.q == 1 else 0
        else:
            size, place = int(text) if text.isdecimal() else 0, Place("--index")
        if size < 1:
            raise InputError(f"the range of {name} must be a whole number from 1, or any", place)
        limits.check("index", size, f"the range of {name} is too large", place)
        ranges[name] = size
        own = value.value if isinstance(value, Text) else ""
        as_written[name] = as_written.get(own) or (int(own[:9]) if own.isdecimal() else _STAND_IN)
    for name in overrides.keys() - ranges.keys():
        cause = f"the system has no index {quoted(name)}; {suggestion(name, ranges)}"
        raise InputError(cause, Place("--index"))
    return Indices(ranges, roots, frozenset(left_open), as_written=as_written)

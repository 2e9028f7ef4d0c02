"""A method file read again with other ranges for its indices, or with symbols for them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from wordcheck.equation.system import System
from wordcheck.errors import InputError
from wordcheck.model.method import Method
from wordcheck.reading.sections.indices import Indices
from wordcheck.reading.sections.system import Declared


@dataclass(frozen=True)
class FileRanges:
    """The `Ranges` of a file. `read_system` and `read_method` read it again with other indices."""

    declared: Declared
    indices: Indices
    read_system: Callable[[Indices], Declared]
    read_method: Callable[[Indices], Method]
    too_large: InputError | None = None

    @property
    def sizes(self) -> Mapping[str, int]:
        return self.indices.variable

    @property
    def are_open(self) -> bool:
        return bool(self.indices.open)

    @property
    def with_the_fixed(self) -> FileRanges | None:
        every = frozenset(self.indices.roots.values())
        if not self.indices.open or self.indices.open == every:
            return None
        return replace(self, indices=replace(self.indices, open=every))

    @property
    def index_names(self) -> Mapping[str, Sequence[str]]:
        declared = self.declared
        roots, spaces = declared.names.indices.roots, (declared.names, declared.letters)
        used = {*roots, *(name.split("_")[0] for space in spaces for name in space.roles)}
        spare, count = [x for x in "jklnrstuvw" if x not in used], len(self.sizes)
        groups = ([i for i in roots if roots[i] == root] for root in self.sizes)
        return {names[0]: [*names, *spare[k::count]] for k, names in enumerate(groups)}

    def method(self, sizes: Mapping[str, int]) -> Method:
        return self.read_method(self.indices.resized(sizes))

    def symbolic_system(self, members: int) -> System:
        return self.read_system(self.indices.as_symbols(members)).system

    def symbolic_method(self, members: int) -> Method:
        return self.read_method(self.indices.as_symbols(members))


@contextmanager
def only_raising(kind: type[InputError]) -> Iterator[None]:
    """Other faults are better described by the reading with numbers."""
    try:
        yield
    except InputError as error:
        if isinstance(error, kind):
            raise

"""Declared names: `q_i` stands for q_1, q_2, and so does bare `q`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from wordcheck import limits
from wordcheck.algebra.functions.differential import Ring
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.errors import InputError, NeedsRange, Place, located, quoted, suggestion
from wordcheck.reading.grammar.parser import name_of
from wordcheck.reading.sections.indices import Binding, Indices
from wordcheck.reading.yaml.document import Node, text_of


def real_names(name: str) -> tuple[str, str]:
    """The names of the two parts of a complex one."""
    return f"re_{name}", f"im_{name}"


@dataclass
class Namespace:
    """Declared names with their indices spelled out, and what each one is."""

    indices: Indices
    of_letters: bool = False
    roles: dict[str, str] = field(default_factory=dict)
    families: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by stem
    patterns: dict[str, str] = field(default_factory=dict)  # q_i, by stem
    has_complex: bool = False  # then a name z may stand for re_z + I*im_z

    def declare(self, node: Node, role: str) -> list[tuple[str, Binding]]:
        pattern = name_of(node, f"a {role}")
        bindings = self.indices.bindings([pattern], {}, node.place, self.of_letters)
        members = [(self.key(self.indices.bind(pattern, binding)), binding) for binding in bindings]
        for name, _ in members:
            if name in self.roles:
                cause = (
                    f"{quoted(name)} is declared twice, first as a {self.roles[name]}: rename one"
                )
                raise InputError(cause, node.place)
            self.roles[name] = role
        limits.check("names", len(self.roles), "too many names", node.place)
        if self.indices.of(pattern):
            self.families.setdefault(self.indices.stem(pattern), tuple(n for n, _ in members))
            self.patterns.setdefault(self.indices.stem(pattern), pattern)
        return members

    def new_ring(self) -> Ring:
        return IndexedRing() if self.indices.symbolic else Ring()

    def key(self, name: str) -> str:
        """With a symbolic index, a family is declared once; only letters are written out."""
        return name if self.of_letters else template(name)

    def role(self, name: str) -> str | None:
        return self.roles.get(self.key(f"re_{name}" if self.is_complex(name) else name))

    def is_complex(self, name: str) -> bool:
        return self.has_complex and all(self.key(x) in self.roles for x in real_names(name))

    def declare_complex(self, node: Node, role: str) -> None:
        """Declare its two parts. The name itself keeps only its family."""
        text = text_of(node, f"a {role}")
        for name, _ in self.declare(text, role):
            del self.roles[name]
        for part in real_names(text.value):
            self.declare(replace(text, value=part), role)

    def has_family(self, name: str) -> bool:
        return self.indices.stem(name) in self.families

    def having(self, role: str) -> tuple[str, ...]:
        return tuple(name for name, given in self.roles.items() if given == role)

    def pattern(self, name: str) -> str:
        """q_i for bare q; any other name as it is."""
        return name if name in self.roles else self.patterns.get(name, name)

    def unknown(self, name: str, what: str, place: Place | None, *more: str) -> InputError:
        """The error for a name that, with its indices bound, is not declared."""
        stem = re.sub(r"_\d+(?=_|$)|_\{[^}]*\}", "", name)
        if self.indices.symbolic and stem in self.families:
            return NeedsRange.since(f"this names a single member of {stem}", place)
        if loose := self.indices.of(name):
            cause = f"the index {loose[0]} in {quoted(name)} is not bound: use sum(..., {loose[0]})"
        else:
            spelled_out = {member for members in self.families.values() for member in members}
            known = [
                *self.patterns.values(),
                *(n for n in self.roles if n not in spelled_out),
                *more,
            ]
            cause = f"{what} {quoted(name)}; {suggestion(name, known)}"
        return InputError(cause, place)

    def members(self, node: Node, what: str, bound: Binding) -> Iterator[tuple[str, Binding]]:
        """The declared names that a name stands for, with the indices that give each."""
        pattern = self.pattern(name_of(node, f"a {what}", offsets=True))
        for binding in self.indices.bindings([pattern], bound, node.place, self.of_letters):
            with located(node.place):
                name = self.indices.bind(pattern, binding)
            if self.indices.is_outside(pattern, binding):
                continue
            if not self.role(name):
                raise self.unknown(name, f"undeclared {what}", node.place)
            yield name, binding

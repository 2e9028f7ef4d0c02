"""Declared names: `q_i` stands for q_1, q_2, and so does bare `q`."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from wordcheck import limits
from wordcheck.algebra.functions.differential import Ring
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.errors import InputError, NeedsRange, Place, listed, located, quoted
from wordcheck.reading.grammar.parser import name_of
from wordcheck.reading.sections.indices import Binding, Indices
from wordcheck.reading.yaml.document import Node, text_of

# Where a formula stands, which decides where a name that it lacks can be declared.
Setting = Literal["system", "example", "lines", "code", "exp", "option"]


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

    def as_declared(self, roles: Collection[str]) -> list[str]:
        """List the names that have one of these roles, each family by its pattern."""
        patterns: dict[str, str] = {}
        for stem, members in self.families.items():
            patterns |= dict.fromkeys(members, self.patterns.get(stem, ""))
        found = []
        for name, role in self.roles.items():
            whole = name[3:] if self.is_complex(name[3:]) else name
            if role in roles:
                found.append(patterns.get(whole) or whole)
        return list(dict.fromkeys(found))

    def index_error(self, name: str, place: Place | None = None) -> InputError | None:
        """Make the error for a member of a declared family that cannot be named here, if it is."""
        stem = re.sub(r"_\d+(?=_|$)|_\{[^}]*\}", "", name)
        if self.indices.symbolic and stem in self.families:
            return NeedsRange.since(f"this names a single member of {stem}", place)
        loose = self.indices.of(name)
        if loose and self.has_family(stem):
            cause = f"the index {loose[0]} in {quoted(name)} is not bound: use sum(..., {loose[0]})"
            return InputError(cause, place)
        return None

    def unknown(self, written: str, name: str, role: str | None, place: Place | None) -> InputError:
        """Make the error for a name that must have this role, or any for None, and is undeclared.

        `name` is what was `written`, with its indices bound.
        """
        if error := self.index_error(name, place):
            return error
        from wordcheck.reading.undeclared import member_repair

        what = role or ("letter" if self.of_letters else "name")
        cause = f"undeclared {what} {quoted(written)}; {member_repair(written, self, role)}"
        return InputError(cause, place)

    def members(
        self, node: Node, bound: Binding, role: str | None = None
    ) -> Iterator[tuple[str, Binding]]:
        """Yield the declared names that a name stands for, with the indices that give each."""
        what = role or ("letter" if self.of_letters else "name")
        written = name_of(node, f"a {what}", offsets=True)
        pattern = self.pattern(written)
        for binding in self.indices.bindings([pattern], bound, node.place, self.of_letters):
            with located(node.place):
                name = self.indices.bind(pattern, binding)
            if self.indices.is_outside(pattern, binding):
                continue
            if not (found := self.role(name)):
                raise self.unknown(written, name, role, node.place)
            if role and found != role:
                cause = f"{quoted(written)} is a {found}, not a {role}"
                choices = listed(self.as_declared([role]))
                raise InputError(f"{cause}; choose from {choices}", node.place)
            yield name, binding

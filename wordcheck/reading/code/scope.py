"""What the names of pasted code stand for, and the lines that it has become so far."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import NamedTuple

from wordcheck import limits
from wordcheck.algebra.numbers.expression import Expr, exactly, nodes
from wordcheck.errors import InputError, Place
from wordcheck.reading.code.statements import Dialect, Loop
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import NAME, canonical
from wordcheck.reading.sections.formulas import VARIABLE
from wordcheck.reading.sections.lines import (
    TEMPORARY,
    LineFormulas,
    Statement,
    assignments_of,
    free_indices,
)
from wordcheck.reading.sections.names import real_names
from wordcheck.reading.yaml.document import Text, texts
from wordcheck.stages.lines.program import Assignments


class Alias(NamedTuple):
    """An entry of `names`: a formula in the system's names, and those that are its arguments."""

    formula: Text
    parameters: tuple[str, ...] | None


class Draw(NamedTuple):
    """One call of a normal generator. Its value is a temporary, which the line at `line` sets."""

    name: Text
    indices: tuple[str, ...]
    line: int


@dataclass
class CodeScope:
    """Each name is the system's, or a temporary whose indices follow from its value."""

    formulas: LineFormulas
    aliases: Mapping[str, Alias]
    dialect: Dialect
    lines: list[Assignments] = field(default_factory=list)
    draws: list[Draw] = field(default_factory=list)
    temporaries: dict[str, str] = field(default_factory=dict)  # y_i for y
    generators: dict[str, tuple[Expr, ...]] = field(default_factory=dict)  # mean and deviation
    spoiled: dict[str, str] = field(default_factory=dict)  # why a name may not be read
    owners: dict[str, str] = field(default_factory=dict)  # `self` after self.x was assigned
    loops: tuple[Loop, ...] = ()
    outer_loops: Collection[Loop] = ()  # those that have another inside
    read_whole: set[str] = field(default_factory=set)  # the arrays that this loop hands to calls
    read: set[str] = field(default_factory=set)  # all that this loop has read
    per_member: dict[str, tuple[Loop, ...]] = field(default_factory=dict)  # numbers, and where set
    subscripts: dict[int, tuple[str, ...]] = field(default_factory=dict)  # in this loop, by number
    keys: set[str] = field(default_factory=set)  # of JAX, that have been drawn with
    elementwise: bool = False  # whether the statement that is being read acts member by member
    counts_from_zero: bool = False

    def spelled(self, name: str) -> str:
        """The name as it is declared. Fortran ignores case."""
        names = self.formulas.names
        known = [
            *self.temporaries,
            *self.aliases,
            *names.patterns,
            *names.roles,
            *self.formulas.known,
        ]
        if self.dialect == "fortran" and name not in known:
            alike = (x for x in known if x.casefold() == name.casefold())
            name = next(alike, name.lower())
        return name

    def renamed(self, name: str) -> str:
        """The name in the system, if `names` gives just another name for it."""
        alias = self.aliases.get(name)
        plain = alias and alias.parameters is None and NAME.fullmatch(alias.formula.value)
        return (
            self.formulas.names.indices.stem(canonical(alias.formula.value))
            if alias and plain
            else name
        )

    def in_system(self, name: str) -> str:
        """q_i for q. One index stands for each range, so that arrays meet member by member."""
        indices = self.formulas.names.indices
        pattern = self.formulas.names.pattern(name)
        if pattern == name or len(found := indices.of(pattern)) != 1:
            return pattern
        return indices.bind(pattern, {found[0]: indices.roots[found[0]]})

    def pattern(self, name: str) -> str:
        return self.temporaries.get(name) or self.in_system(self.renamed(name))

    def stem(self, name: str) -> str:
        return self.formulas.names.indices.stem(name)

    @property
    def state(self) -> list[str]:
        """The state variables, each family by its stem."""
        names = self.formulas.names
        members = {x for family in names.families.values() for x in family}
        single = (x for x in names.roles if x not in members)
        found = [x for x in (*names.families, *single) if self.role_in_system(x) == VARIABLE]
        return [
            *dict.fromkeys(
                x[3:] if names.has_complex and x[:3] in real_names("") else x for x in found
            )
        ]

    def role_in_system(self, name: str) -> str | None:
        names = self.formulas.names
        return names.role(name) or names.role(names.families.get(self.stem(name), ("",))[0])

    def role(self, name: str) -> str | None:
        return TEMPORARY if name in self.temporaries else self.role_in_system(self.renamed(name))

    def is_number(self, name: str) -> bool:
        return bool(self.role(name)) or self.renamed(name) in self.formulas.built_in

    def arrays(self) -> set[str]:
        """The names that stand for all members at once, inside a loop too."""
        names = (*self.temporaries, *self.aliases, *self.formulas.declared.names.families)
        return {
            x for x in names if self.formulas.names.indices.of(self.pattern(x))
        } - self.per_member.keys()

    def indices_of(self, tree: Expr) -> list[str]:
        return free_indices(tree, self.formulas.names.indices)

    def new_name(self, stem: str, indices: Sequence[str]) -> str:
        """A name for a temporary with these indices, that hides nothing."""
        names = self.formulas.names
        taken = {
            *map(names.indices.stem, names.roles),
            *names.families,
            *self.formulas.known,
            *names.indices.ranges,
        }
        stem = (
            stem.replace("_", "") if re.search(r"_\d|^_", stem) or names.indices.of(stem) else stem
        )
        candidates = (f"{stem or 'x'}{k if k > 1 else ''}" for k in count(1))
        return "_".join([next(x for x in candidates if x not in taken), *indices])

    def add(self, targets: Sequence[str], trees: Sequence[Expr], place: Place) -> None:
        limits.check("stages", len(self.lines), "the code is too long", place)
        statement = Statement([Text(name, place) for name in targets], trees)
        self.lines.append(assignments_of(statement, self.formulas))

    def stored(self, tree: Expr, place: Place) -> str:
        """The name of a variable that has this value. A new temporary gets it, if need be."""
        if tree.op == "name" and self.formulas.names.indices.stem(tree.text) in {
            *self.formulas.names.families,
            *self.formulas.names.roles,
        }:
            return tree.text
        self.add([name := self.new_name("point", self.indices_of(tree))], [tree], place)
        return name

    def filled(self, value: int, place: Place) -> str:
        """The name of a new array like the state."""
        indices = self.formulas.names.indices.of(self.in_system(self.state[0]))
        self.add([name := self.new_name("array", indices)], [exactly(value)], place)
        return name

    def new_draw(self, for_each_member: bool, place: Place) -> str:
        """The name of a new draw. What it is of the path is found when all lines are known."""
        shapes = [*self.formulas.noise_families().values()]
        if not shapes:
            raise InputError(
                f"this draws a number, and the part {self.formulas.part.name} has no noise"
            )
        shape = (max if for_each_member else min)(shapes, key=len)
        if shape and not for_each_member:
            cause = "this draws one number for all members, and the noise has one for each"
            raise InputError(f"{cause}: give the generator a size, or draw inside the loop")
        if self.loops and self.loops[-1] in self.outer_loops:
            raise InputError("this draw is shared by the inner loop: draw inside that")
        self.add([name := self.new_name("draw", shape)], [exactly(0)], place)
        self.draws.append(Draw(Text(name, place), shape, len(self.lines) - 1))
        return name

    @cached_property
    def memberwise(self) -> set[tuple[str, int]]:
        """The arguments of generic functions for which the fields give a number, and no array."""
        declared = self.formulas.declared
        formulas = (text for body, _ in declared.bodies if body for text in texts(body))
        calls = (
            n
            for n in nodes(expression(x, declared.names.roles) for x in formulas)
            if n.op == "call"
        )
        return {
            (declared.names.indices.stem(call.text), k)
            for call in calls
            for k, x in enumerate(call.args)
            if x.op != "name" or x.text not in declared.names.families
        }

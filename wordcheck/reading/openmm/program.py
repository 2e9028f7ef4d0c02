"""A CustomIntegrator's program: its variables and its computations."""

import operator
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, NoReturn

from wordcheck import limits
from wordcheck.algebra.numbers.decimals import LONG
from wordcheck.algebra.numbers.expression import Expr, nodes
from wordcheck.errors import InputError, Place, quoted
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import NAME, canonical
from wordcheck.reading.openmm.document import Element
from wordcheck.reading.openmm.values import (
    Unknown,
    Value,
    digits_of,
    stored_value,
)
from wordcheck.reading.yaml.document import Text

REST = "rest"  # the forces of the groups that a program does not name
AS_LINES = "a method file can give such steps as lines, under `solvers`"
COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}


class StepKind(IntEnum):
    """The kinds of step in a CustomIntegrator, as OpenMM numbers them."""

    GLOBAL, PER_DOF, SUM, POSITIONS, VELOCITIES, CONTEXT, IF, WHILE, END = range(9)


def refuse(what: str, place: Place) -> NoReturn:
    raise InputError(f"this integrator is out of reach: it has {what}", place)


def _plain(text: str) -> str:
    """OpenMM takes anything between operators for a name. Each gets one that a formula may have."""

    def name(match: re.Match[str]) -> str:
        if NAME.fullmatch(word := match[0]) or word[0] in "0123456789.":
            return canonical(word)
        return re.sub(r"[^A-Za-z0-9_]", lambda odd: f"u{ord(odd[0]):x}", word)

    return re.sub(r"[^\s+\-*/^(),;=]+", name, text)


class StepExpression(NamedTuple):
    """An expression, and the definitions after its semicolons in the order that they are made."""

    tree: Expr
    definitions: tuple[tuple[str, Expr], ...]

    @classmethod
    def read(cls, text: str, place: Place) -> "StepExpression":
        main, *rest = _plain(text).split(";")
        pairs = [definition.partition("=") for definition in reversed(rest) if definition.strip()]
        if not all(name.strip() and sign for name, sign, _ in pairs):
            raise InputError(f"cannot read {quoted(text)}: a definition is `; name = value`", place)
        defined = ((name.strip(), expression(Text(value, place))) for name, _, value in pairs)
        return cls(expression(Text(main, place)), tuple(defined))

    @property
    def trees(self) -> tuple[Expr, ...]:
        return self.tree, *(tree for _, tree in self.definitions)

    def names(self) -> set[str]:
        return {node.text for node in nodes(self.trees) if node.op == "name"}


@dataclass(frozen=True)
class Computation:
    kind: StepKind
    place: Place
    variable: str = ""  # for a block, its comparison
    formulas: tuple[StepExpression, ...] = ()
    body: list["Computation"] = field(default_factory=list)

    def walk(self) -> Iterator["Computation"]:
        yield self
        yield from (x for inner in self.body for x in inner.walk())

    def assigned(self) -> set[str]:
        return {x.variable for x in self.walk() if x.kind <= StepKind.SUM}


def _computations(root: Element) -> Computation:
    opened = [Computation(StepKind.END, root.place)]
    elements = root.below("Computations")
    limits.check("stages", len(elements), "the program is too long", root.place)
    for element in elements:
        number, place = element.text("computationType").value, element.place
        if not re.fullmatch("[0-8]", number):
            raise InputError(f"unknown computationType {quoted(number)}", place)
        kind, text = StepKind(int(number)), element.text("computationExpression").value
        if kind <= StepKind.SUM:
            variable = _plain(element.text("computationVariable").value)
            opened[-1].body.append(
                Computation(kind, place, variable, (StepExpression.read(text, place),))
            )
        elif kind in (StepKind.IF, StepKind.WHILE):
            if not (sign := next((x for x in COMPARISONS if x in text), None)):
                raise InputError(f"the condition {quoted(text)} compares nothing", place)
            sides = tuple(StepExpression.read(side, place) for side in text.split(sign, 1))
            opened[-1].body.append(Computation(kind, place, sign, sides))
            opened.append(opened[-1].body[-1])
            limits.check("nesting", len(opened), "the blocks are nested too deeply", place)
        elif kind == StepKind.END:
            if not opened.pop().formulas:
                raise InputError("this ends a block, but none has begun", place)
        else:
            opened[-1].body.append(Computation(kind, place))
    if opened[1:]:
        raise InputError("this block does not end", opened[-1].place)
    return opened[0]


def _stored(variable: Element) -> Value:
    first, *others = {x for child in variable.children for x in child.attributes.values()} or {"0"}
    if others:
        reason = f"the variable {quoted(variable.tag)}, whose values are set from outside"
        return Unknown(2, reason, variable.place)
    return stored_value(Text(first, variable.place))


class IntegratorProgram:
    def __init__(self, root: Element) -> None:
        self.main = _computations(root)
        # Before version 3, the globals were attributes of one element.
        lists = [child for child in root.children if child.tag == "GlobalVariables"]
        texts = {name: element.text(name) for element in lists for name in element.attributes}
        texts |= {x.text("name").value: x.text("value") for x in root.below("GlobalVariables")}
        self.globals = {_plain(name): stored_value(text) for name, text in texts.items()}
        # A table of coefficients is known to the digits of its shortest rounded number.
        trees = [tree for x in self.main.walk() for formula in x.formulas for tree in formula.trees]
        lengths = map(digits_of, nodes([*trees, *map(expression, texts.values())]))
        self.digits = min([15, *(n for n in lengths if n >= LONG)])
        self.stored: dict[str, Value] = dict(self.globals)
        self.stored |= {
            _plain(variable.tag): _stored(variable) for variable in root.below("PerDofVariables")
        }
        used = {
            name for x in self.main.walk() for formula in x.formulas for name in formula.names()
        }
        self.groups = sorted(
            (x[1:] for x in used - {*self.stored} if re.fullmatch(r"f\d\d?", x)), key=int
        )
        written = root.attributes.get("integrationForceGroups", "-1")
        mask = int(written) if re.fullmatch(r"-?\d{1,10}", written) else -1
        others = mask & ~sum(1 << int(group) for group in self.groups) & (2**32 - 1)
        self.in_f = [
            *(group for group in self.groups if mask >> int(group) & 1),
            *([REST] if others else []),
        ]
        for computation in (x for x in self.main.walk() if x.kind <= StepKind.SUM):
            if computation.variable == "dt":
                refuse("a variable step", computation.place)
            if computation.variable not in (*self.stored, "x", "v"):
                refuse(
                    f"a change of the context parameter {quoted(computation.variable)}",
                    computation.place,
                )

    @property
    def at_first(self) -> dict[str, Value]:
        """The stored values. Those that a run has left, and each step sets anew, are forgotten."""
        renewed = {x.variable for x in self.main.body if x.kind == StepKind.PER_DOF}
        left = {name for name in renewed if isinstance(self.stored.get(name), Unknown)}
        return {name: {} if name in left else value for name, value in self.stored.items()}

    def depending_on(self, names: Iterable[str]) -> set[str]:
        """These variables, and the stored ones that are computed from them."""
        users: dict[str, set[str]] = defaultdict(set)
        for computation in self.main.walk():
            for name in (name for formula in computation.formulas for name in formula.names()):
                users[name] |= computation.assigned() & self.stored.keys()
        found = set(waiting := [*names])
        while waiting:
            waiting += (new := users[waiting.pop()] - found)
            found |= new
        return found

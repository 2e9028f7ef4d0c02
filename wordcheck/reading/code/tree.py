"""The tree that the code of every language is lowered to. It lists all that the interpreter knows.

Statements are nodes like any other, since C and Julia use them as values.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

from wordcheck.algebra.numbers.expression import Expr
from wordcheck.errors import Place

GLOBAL = "(global)"  # the owner of a name such as ::x, which is at the top level
Role = Literal[
    "variable",
    "field",  # an item of the list before the body of a constructor of C++
    "dummy",  # the bounds that a procedure of Fortran gives to an argument
    "common",  # a variable in a common block
    "implicit",  # a name that a procedure of Fortran assigns to without declaring it
    "maybe implicit",  # such a name, where a module that is not in the text may declare it
    "rest",  # the parameter that takes all further arguments
    "keywords",  # the parameter that takes all further keywords
]


@dataclass(frozen=True, eq=False)
class Node:
    """A piece of code. Only statements have a place, which their parts share."""

    _: KW_ONLY
    place: Place | None = None


@dataclass(frozen=True, eq=False)
class Real(Node):
    """A number that is written with a point or an exponent, or the imaginary unit."""

    value: Expr


@dataclass(frozen=True, eq=False)
class Constant(Node):
    """An integer, a truth value, a string, or nothing."""

    value: int | str | None


@dataclass(frozen=True, eq=False)
class Name(Node):
    text: str


@dataclass(frozen=True, eq=False)
class Attribute(Node):
    """A field of an object or a name in a module: `a.b`, `a->b`, `a%b` or `a::b`."""

    owner: Node
    name: str
    has_arrow: bool = False


@dataclass(frozen=True, eq=False)
class Subscript(Node):
    owner: Node
    items: tuple[Node, ...]
    is_view: bool = False  # whether Julia's @view keeps it from copying


@dataclass(frozen=True, eq=False)
class Range(Node):
    """A slice, or the values of a counter. The language says whether `stop` belongs to it."""

    start: Node | None = None
    stop: Node | None = None
    step: Node | None = None


@dataclass(frozen=True, eq=False)
class Call(Node):
    """A call. In Fortran and C++ it may turn out to be a subscript."""

    function: Node
    arguments: tuple[Node, ...] = ()
    keywords: tuple[tuple[str, Node], ...] = ()
    is_statement: bool = False  # whether nothing reads its value


@dataclass(frozen=True, eq=False)
class Operation(Node):
    """A chain of binary operators, which are applied from left to right."""

    first: Node
    rest: tuple[tuple[str, Node], ...]


@dataclass(frozen=True, eq=False)
class Unary(Node):
    operator: Literal["-", "not", "address", "pointee", "unpack"]
    operand: Node


@dataclass(frozen=True, eq=False)
class Broadcast(Node):
    """Julia's dot, which applies each call and operator inside to each component."""

    operand: Node
    is_deep: bool = True  # whether it is `@.`, and not the dot of one call
    fused: tuple[Node, ...] = ()  # the variables that give a call such as `randn.()` its size


@dataclass(frozen=True, eq=False)
class Listing(Node):
    """Values in brackets. A `record` has a name for each, and `braces` take the declared type."""

    items: tuple[Node, ...]
    kind: Literal["tuple", "list", "array", "flat", "braces", "record"]
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Comprehension(Node):
    element: Node
    target: Node
    iterable: Node
    kind: Literal["list", "array"] = "list"


@dataclass(frozen=True, eq=False)
class Type(Node):
    """What a declaration says about a variable. An extent of None is left open."""

    kind: Literal["integer", "real", "truth", "auto", "class", "unknown"] = "unknown"
    name: str = ""
    passing: Literal["value", "reference", "pointer", "default"] = "default"
    extents: tuple[Node | None, ...] = ()
    starts: tuple[Node | None, ...] = ()  # Fortran's lower bounds
    container: str = ""  # the class of C++ that holds its entries, such as vector
    holds_pointers: bool = False
    is_constant: bool = False
    is_static: bool = False
    is_unsigned: bool = False
    is_allocatable: bool = False


@dataclass(frozen=True, eq=False)
class Cast(Node):
    type: Type
    operand: Node


@dataclass(frozen=True, eq=False)
class Assign(Node):
    """An assignment, with the operator of `+=` if it has one."""

    target: Node
    value: Node
    operator: str = ""
    mode: Literal["plain", "in place", "point", "gives old"] = "plain"  # `.=`, `=>` and `i++`


@dataclass(frozen=True, eq=False)
class Declare(Node):
    """A new variable, with its first value or the arguments of its constructor.

    One without a name only makes a value, as `Vec3(a, b, c)` does.
    """

    name: str
    type: Type
    value: Node | None = None
    arguments: tuple[Node, ...] | None = None
    role: Role = "variable"


@dataclass(frozen=True, eq=False)
class Block(Node):
    statements: tuple[Node, ...]
    has_scope: bool = False


@dataclass(frozen=True, eq=False)
class If(Node):
    """A branch, as a statement or as a value."""

    condition: Node
    then: Node
    otherwise: Node | None = None


@dataclass(frozen=True, eq=False)
class For(Node):
    """A loop whose target, which may be a `Declare`, takes each value of the iterable."""

    target: Node
    iterable: Node
    body: Node


@dataclass(frozen=True, eq=False)
class While(Node):
    """A loop with a condition. C's `for` has an `update` after each pass."""

    condition: Node
    body: Node
    update: Node | None = None
    runs_once: bool = False  # before the condition is first looked at


@dataclass(frozen=True, eq=False)
class Leave(Node):
    """A jump out of a function, a loop or a pass. `stop` ends the program with an error."""

    kind: Literal["return", "break", "continue", "stop"]
    value: Node | None = None


@dataclass(frozen=True, eq=False)
class Function(Node):
    """A function, or its prototype if it has no body. One without a name is a value."""

    name: str
    parameters: tuple[Declare, ...]
    body: Node | None
    result: Type = Type()
    result_name: str = ""  # of Fortran's result variable
    owner: str = ""  # the class whose method it is
    role: Literal["plain", "static", "class", "property", "constructor"] = "plain"
    global_names: tuple[str, ...] = ()  # those that it declares global
    outer_names: tuple[str, ...] = ()  # those that it declares nonlocal
    copied: tuple[str, ...] = ()  # what a lambda of C++ captures by value: "=" for all
    shared: tuple[str, ...] = ()  # what it captures by reference


@dataclass(frozen=True, eq=False)
class Class(Node):
    name: str
    fields: tuple[Declare, ...]
    methods: tuple[Function, ...] = ()
    bindings: tuple[tuple[str, str], ...] = ()  # Fortran's methods, each with its procedure
    bases: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Refused(Node):
    """A construct that has no meaning here. It is an error if the step reaches it."""

    cause: str


NOTHING = Block(())


def children(node: Node) -> Iterator[Node]:
    waiting = list(vars(node).values())
    while waiting:
        value = waiting.pop()
        if isinstance(value, Node):
            yield value
        elif type(value) is tuple:
            waiting.extend(value)


def walk(roots: Iterable[Node], into_functions: bool = True) -> Iterator[Node]:
    """Yield these nodes and all below them, in the order of the text."""
    waiting = list(roots)[::-1]
    while waiting:
        node = waiting.pop()
        yield node
        if into_functions or not isinstance(node, Function | Class):
            waiting.extend(children(node))


def with_places(roots: Iterable[Node]) -> Iterator[tuple[Node, Place | None]]:
    """Yield these nodes and all below them, each with the place of its statement."""
    waiting = [(node, node.place) for node in roots][::-1]
    while waiting:
        node, place = waiting.pop()
        yield node, place
        waiting += [(child, child.place or place) for child in children(node)]


def assignments(roots: Iterable[Node]) -> Iterator[Assign]:
    """Yield an assignment for each variable that these nodes may set, with its place.

    Its value is `NOTHING` for the counter of a loop, an item of a tuple, and what is read as input.
    """
    for node, place in with_places(roots):
        match node:
            case Assign(Listing(targets)) | For(Listing(targets)):
                yield from (Assign(x, NOTHING, place=place) for x in targets)
            case Assign():
                yield replace(node, place=place)
            case For(Name() as target) | Unary("address", target):
                yield Assign(target, NOTHING, place=place)
            case Operation(_, rest):
                yield from (Assign(x, NOTHING, place=place) for sign, x in rest if sign == ">>")


def last_name(node: Node | None) -> str:
    """Give the name that a variable or a field is written with: `x` for `self.x[i]`."""
    while isinstance(node, Subscript):
        node = node.owner
    if isinstance(node, Attribute | Declare):
        return node.name
    return node.text if isinstance(node, Name) else ""


def names_in(roots: Iterable[Node]) -> set[str]:
    return {node.text for node in walk(roots) if isinstance(node, Name)}


def path_of(node: Node) -> tuple[str, ...]:
    """Give the names that a field is written with: (self, x) for `self.x[i]`."""
    names = []
    while isinstance(node, Attribute | Subscript):
        if isinstance(node, Attribute):
            names.append(node.name)
        node = node.owner
    return (last_name(node), *reversed(names))


def flat(statements: Iterable[Node], place: Place | None = None) -> Iterator[Node]:
    """Yield the statements of these blocks in turn, unless a block has a scope of its own."""
    for statement in statements:
        if isinstance(statement, Block) and not statement.has_scope:
            yield from flat(statement.statements, statement.place or place)
        else:
            yield statement if statement.place else replace(statement, place=place)


def arguments_of(function: Function, call: Call) -> dict[str, Node]:
    """Give the arguments of a call by the names of their parameters, but for a method's object."""
    names = [x.name for x in function.parameters if x.name not in ("self", "cls")]
    return dict(zip(names, call.arguments, strict=False)) | dict(call.keywords)


def binary(left: Node, operator: str, right: Node) -> Operation:
    return Operation(left, ((operator, right),))


def call(name: str, *arguments: Node) -> Call:
    return Call(Name(name), arguments)


def unsupported(what: str, mend: str = "write it with assignments, loops and calls") -> Refused:
    return Refused(f"{what} cannot be read: {mend}")

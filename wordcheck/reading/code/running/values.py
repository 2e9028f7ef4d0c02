"""The values that a variable of pasted code can have, and the cells that hold them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Literal, TypeAlias

from wordcheck.errors import InputError, Place
from wordcheck.reading.code import tree
from wordcheck.reading.code.running.counts import Count, Index, Integer
from wordcheck.reading.code.running.terms import Term


class Mark(Enum):
    EACH = ":"  # the subscript that stands for all entries of an axis
    UNSET = "unset"  # the value of a variable before its first assignment


EACH: Literal[Mark.EACH] = Mark.EACH
UNSET: Literal[Mark.UNSET] = Mark.UNSET
# The names of cells that are no variables: one of the interpreter's own, and one with a result.
INTERNAL, TEMPORARY = "(internal)", "(temporary)"
PARAMETERS = "(parameters)"  # the first name in the path of a parameter of the step
NO_TYPE = tree.Type()
CONSTANT_TYPE = tree.Type(is_constant=True)

Axis: TypeAlias = int | Index | Literal[Mark.EACH]
Position: TypeAlias = tuple[Axis, ...]  # subscripts, counted from 0; missing ones are EACH
View: TypeAlias = tuple[Axis | range, ...]


@dataclass(frozen=True, eq=False)
class Unknown:
    """A value that could not be followed. It is an error only if it reaches the state."""

    cause: str | Callable[[], str]  # a function, where the words are costly or not yet known
    place: Place | None = None
    reach: tuple[Value, ...] = ()  # the arrays and objects that it may be another name for
    kind: type[InputError] = InputError
    may_be_state: bool = False  # whether it looks like a new value of the state, as a clamp does
    is_kept_field: bool = False  # whether it is a field with a kept name, of an unknown object

    def error(self) -> InputError:
        return self.kind(self.cause if isinstance(self.cause, str) else self.cause(), self.place)

    def reaching(self, *values: Value) -> Unknown:
        """Give this value as one that may be another name for any of these too."""
        held = [x for x in values if isinstance(x, Array | Table | Object | Pointer | Closure)]
        inner = [y for x in (self, *values) if isinstance(x, Unknown) for y in x.reach]
        return replace(self, reach=tuple(dict.fromkeys([*inner, *held])))

    def apart(self) -> Unknown:
        """Give this value as a new one, which shares its memory with nothing."""
        return replace(self, reach=()) if self.reach else self


@dataclass(frozen=True, eq=False)
class Number:
    """A real or complex number: a term, and the component at which it is taken.

    | code             | term         | at         |                                   |
    | `dt/2`           | dt/2         | None       | the same for all components       |
    | `x + dt*v`       | x_i + dt*v_i | ()         | each component of a whole array   |
    | `x[i] + dt*v[i]` | x_i + dt*v_i | (i,)       | the one that a loop is at         |
    | `x[:, 0]`        | x_i          | (EACH, 0)  | the first coordinate of each row  |
    """

    term: Term
    at: Position | None = None
    source: Storage | None = None  # the array that it has just been read from
    is_integer: bool = False  # whether the code takes it for an integer, whose quotients round


@dataclass(eq=False)
class Cell:
    """A variable, a field or an item of a list. Only the store may change its value."""

    value: Value
    born: int  # by the clock of the store; 0 for what was there before the step
    name: str = ""
    type: tree.Type = NO_TYPE


Entry: TypeAlias = Number | int | Unknown
Entries: TypeAlias = Mapping[Position, Entry]
Role: TypeAlias = Literal[
    "state",  # it has the shape of the state
    "given",  # the method file gives its values, so the code may not change it
    "scratch",
]
Form: TypeAlias = Literal[
    "raw",  # an array of C, whose name is its address
    "raw objects",  # such an array, whose rows are objects that `=` copies
    "owned",  # a container of C++, or a copy
    "list",  # of Python
    "matrix",  # of Julia, for which one subscript counts all entries
    "vectors",  # a vector of Julia, whose entries are vectors
    "",  # nothing is known
]


@dataclass(eq=False)
class Storage:
    """The memory of an array. Of its entries, the later cover the earlier.

    The entry for () holds for all components, and that for (EACH, 0) for one coordinate. So v
    begins as {(): v_i at ()}, and a loop with `v[i][0] += dt` adds {(EACH, 0): v_i + dt at
    (EACH, 0)}. Keys never hold a counter, since a loop treats all components alike.
    """

    value: Entries
    born: int
    extents: tuple[Integer | None, ...]  # one for each axis that is known to be there
    name: str = ""  # it has none until a variable holds it
    role: Role = "scratch"
    index: str = ""  # of the system, which its components run over
    form: Form = ""
    is_integer: bool = False
    is_fixed: bool = False  # whether it stands for a formula or a constant, and cannot change
    is_field: bool = False  # whether each of its rows is an object, or the field of one
    owner: Record | None = None  # the object that the code has used as this array
    twins: list[Cell | Storage] = field(default_factory=list)  # these may share its memory
    dependents: list[Storage] = field(default_factory=list)  # these may be evaluated from it late


@dataclass(frozen=True, eq=False)
class Array:
    """An array, a part of one, or one of its entries. Arrays with one storage are aliases."""

    storage: Storage
    view: View = ()  # the subscripts that it has been given so far
    starts: tuple[Integer, ...] = ()  # Fortran's lower bounds


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells of the items of a table."""

    cells: tuple[Cell, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """A list or a tuple, whose items may be anything. Its `cell` holds their `Cells`.

    Once a loop over components has filled it, that cell holds an array.
    """

    cell: Cell
    is_list: bool = False

    @property
    def has_items(self) -> bool:
        return isinstance(self.cell.value, Cells)

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.cell.value.cells if isinstance(self.cell.value, Cells) else ()

    @property
    def items(self) -> list[Value]:
        return [cell.value for cell in self.cells]


@dataclass(eq=False)
class Record:
    """An object. One that the caller owns has a `path`, and gets its fields as they are used."""

    path: tuple[str, ...]
    spoiled: Cell  # it holds an Unknown once an unknown call could have changed the object
    fields: dict[str, Cell] = field(default_factory=dict)
    kind: tree.Class | None = None
    original: Record | None = None  # if this is a copy
    entries: Storage | None = None  # if the code has used it as an array
    # What declarations or the code's own use have shown about an object from outside:
    is_array: bool = False
    is_pointer: bool = False
    holds_pointers: bool = False  # whether it is a container of addresses
    appended: list[Value] = field(default_factory=list)  # if it has used it as a list

    @property
    def first(self) -> Record:
        """The object that this is a copy of, through any number of copies."""
        record = self
        while record.original:
            record = record.original
        return record


@dataclass(frozen=True, eq=False)
class Object:
    """An object, or with subscripts one in an array of objects.

    A name from outside that stands for nothing in the system, such as n, np or rng, is one too,
    whatever it really is. It is *bare* as long as the code has taken no field of it.
    """

    record: Record
    view: Position = ()
    is_address: bool = False  # whether it is a pointer of C to that object, which `=` does not copy

    @property
    def is_bare(self) -> bool:
        return not self.record.fields


@dataclass(frozen=True, eq=False)
class Pointer:
    """The address of a variable, or of the entry at `offset` in an array."""

    target: Cell | Array
    offset: Integer = 0


@dataclass(frozen=True, eq=False)
class Reference:
    """What a function of C++ returns by reference."""

    location: Location


@dataclass(frozen=True, eq=False)
class Slice:
    """The values of a counter, or a part of an array. `stop` is never among them."""

    start: Integer | None
    stop: Integer | None
    step: int = 1
    full_count: int = 0  # the named number that its stop falls short of, as N is in range(N - 1)
    is_list: bool = False  # whether it is Python's range, which as a subscript makes a copy


@dataclass(frozen=True, eq=False)
class Items:
    """What a loop runs over. `at` gives an item, or the place where it is kept."""

    count: Integer
    at: Callable[[Integer], Location | Value]
    counts_from_one: bool = False
    is_reversed: bool = False
    full_count: int = 0  # the named number that the count falls short of


@dataclass(frozen=True, eq=False)
class Shape:
    """The shape of an array, whose number of axes may not be known."""

    array: Array


@dataclass(frozen=True, eq=False)
class Subtotal:
    """A variable inside a loop that adds to it. `parts` are what one pass has added."""

    cell: Cell
    parts: Mapping[Position | None, Term]
    otherwise: Unknown  # what it is for any other use


@dataclass(frozen=True, eq=False)
class Appended:
    """A list inside a loop that fills it. `item` is what one pass has added."""

    index: Index
    item: Value
    otherwise: Unknown  # what it is for any other use


@dataclass(eq=False)
class Scope:
    """The variables of a block or of a function. Those of the top level are fields of a record."""

    parent: Scope | None
    born: int
    function: tree.Function | None = None
    receiver: Object | Array | None = None  # C++'s `this`
    variables: dict[str, Location] = field(default_factory=dict)
    is_formula: bool = False  # whether it is that of an entry of `names`

    def enclosing(self) -> list[Scope]:
        """List this scope and those around it, from the inside."""
        scopes = [self]
        while parent := scopes[-1].parent:
            scopes.append(parent)
        return scopes


@dataclass(frozen=True, eq=False)
class Closure:
    """The functions of the text that have one name, with the scope in which they stand."""

    functions: tuple[tree.Function, ...]
    scope: Scope
    receiver: Object | Array | tree.Class | None = None  # if it is a method
    defaults: Mapping[str, Cell] = field(default_factory=dict)  # as Python evaluates them, once


@dataclass(frozen=True, eq=False)
class Engine:
    """A source of random numbers, or a key of JAX."""

    fault: Unknown | None = None  # why its numbers are not new in each step
    lasts: bool = False  # whether it was made before the first step


@dataclass(frozen=True, eq=False)
class Normal:
    """A normal distribution, as C++ and Julia have it."""

    mean: Value = 0
    deviation: Value = 1


Location: TypeAlias = Cell | Array | Object | Unknown
_Data: TypeAlias = int | str | Count | Number | Array | Table | Cells | Object | Unknown
_Address: TypeAlias = Pointer | Reference | Slice | Items | Shape
_Other: TypeAlias = Subtotal | Appended | Closure | tree.Class | Engine | Normal | Mark
Value: TypeAlias = _Data | _Address | _Other | None


def terms_in(value: Value | Storage) -> list[Term]:
    """List the terms of a number, or of all entries of an array."""
    if isinstance(value, Number):
        return [value.term]
    storage = value.storage if isinstance(value, Array) else value
    if isinstance(storage, Storage):
        return [x.term for x in storage.value.values() if isinstance(x, Number)]
    return []

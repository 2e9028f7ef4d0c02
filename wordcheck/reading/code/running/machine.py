"""The state of the interpreter, which the modules of this folder share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from wordcheck import limits
from wordcheck.errors import Place
from wordcheck.reading.code import tree
from wordcheck.reading.code.languages import Language
from wordcheck.reading.code.meanings import Meanings
from wordcheck.reading.code.running.counts import Index
from wordcheck.reading.code.running.holders import Outside
from wordcheck.reading.code.running.layout import Layout
from wordcheck.reading.code.running.store import Store
from wordcheck.reading.code.running.tallies import Draws, Usage
from wordcheck.reading.code.running.values import (
    Cell,
    Closure,
    Location,
    Scope,
    Storage,
    Unknown,
    Value,
)


@dataclass(eq=False)
class Jump(Exception):
    """A `return`, `break` or `continue` on its way out, or an error that stops the program."""

    kind: str
    value: Value = None
    node: tree.Node | None = None  # the expression that is returned
    place: Place | None = None


class IsAnArray(Exception):
    """Variables that have no index in the system are arrays in the code, so the run restarts."""

    def __init__(self, *names: str) -> None:
        self.names = names


class Doubt(NamedTuple):
    """A jump that may have been taken. All that is changed after `mark` is then not known."""

    jump: Jump
    mark: int
    unknown: Unknown


class Argument(NamedTuple):
    """An argument of a call: its value, and the variable that it is, for a call by reference."""

    value: Value
    location: Location
    node: tree.Node | None = None


@dataclass(frozen=True)
class Call:
    """A call whose arguments have been evaluated. `owner` is the object, if it is a method."""

    node: tree.Call
    arguments: Sequence[Argument]
    keywords: Mapping[str, Argument]
    owner: Value
    scope: Scope

    @property
    def all_arguments(self) -> list[Argument]:
        return [*self.arguments, *self.keywords.values()]

    @property
    def count(self) -> int:
        return len(self.arguments) + len(self.keywords)

    @property
    def values(self) -> list[Value]:
        return [x.value for x in self.arguments]

    @property
    def options(self) -> dict[str, Value]:
        return {key: x.value for key, x in self.keywords.items()}


class Budget:
    """It counts the operations of all runs of one text."""

    def __init__(self) -> None:
        self.left = limits.limit("operations")

    def spend(self, operations: int) -> None:
        self.left -= operations
        if self.left < 0:
            spent = limits.limit("operations") - self.left
            limits.check("operations", spent, "the code takes too long to follow")


@dataclass(frozen=True)
class Setting:
    """What is fixed while a text is run."""

    language: Language
    meanings: Meanings
    budget: Budget
    is_language_named: bool = False
    keeps_temporaries: bool = False  # whether other lines go on with them
    is_fragment: bool = True  # whether the step is the top level of the text, and no function
    h_is_dt: bool = False  # whether `h` is a parameter, and so the length of the stage
    arrays: frozenset[str] = frozenset()  # the variables without an index that are arrays here


@dataclass(frozen=True)
class Mode:
    """What kind of code is being run just now."""

    in_setup: bool = False  # it runs once, before the first step
    in_broadcast: bool = False  # it stands under Julia's dot
    in_bound: bool = False  # it is the bound of a loop
    draws_for_each: bool = False  # it is run for each component, although no loop says so
    measured: tuple[Value, int] | None = None  # the array and the axis that Julia's `end` means


@dataclass
class Loop:
    """A loop over components, while its one pass runs."""

    index: Index
    born: int
    hazard: Callable[[str], Unknown]  # makes the value of a name that another pass may have set
    # For each older array that it writes, the axes that have its counter. None is for no axis.
    written: dict[Storage, set[int | None]] = field(default_factory=dict)

    def writes_by_counter(self, storage: Storage) -> bool:
        """Tell whether the loop writes into an array with its counter as a subscript."""
        return self.written.get(storage, {None}) != {None}


@dataclass
class Definitions:
    """What the text defines, other than plain functions, which are variables."""

    classes: dict[str, tree.Class] = field(default_factory=dict)
    methods: dict[tuple[str, str], Closure] = field(default_factory=dict)  # by class and name
    statics: dict[tree.Node, Cell] = field(default_factory=dict)
    top_level: dict[str, tree.Node] = field(default_factory=dict)  # where each global is defined
    families: set[str] = field(default_factory=set)  # the arrays that were set as y_i
    passed: frozenset[str] = frozenset()  # the parameters whose defaults the text does not use
    step_owner: str = ""  # the class of the step
    has_operators: bool = False


class Machine(ABC):
    """All that one reading of a text knows. `Interpreter` adds how each node is run."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.meanings, self.budget = setting, setting.meanings, setting.budget
        self.language = setting.language  # but that of formulas, inside an entry of `names`
        self.mode = Mode()
        self.store = Store()
        self.layout = Layout(setting.meanings.declared_ranges)
        self.top = Scope(None, 0)
        self.outside = Outside()
        self.definitions = Definitions()
        self.notes: dict[str, dict[str, None]] = {}  # what was assumed, with the names of each
        self.reseeded: Unknown | None = None  # if the step sets the seed of the common generator
        self.depth = 0  # of calls
        self.start_run()

    def start_run(self) -> None:
        self.draws, self.usage = Draws(), Usage()
        self.loops: list[Loop] = []
        self.doubts: list[Doubt] = []

    @abstractmethod
    def run(self, node: tree.Node, scope: Scope) -> Value:
        """Run a statement or an expression, and give its value."""

    @abstractmethod
    def locate(self, node: tree.Node, scope: Scope, to_write: bool = False) -> Location:
        """Find the variable or the entry that an expression names. Any other gets a temporary."""

    @abstractmethod
    def owner_of(self, node: tree.Attribute, scope: Scope) -> Value:
        """Evaluate what stands before the dot of a field or of a method."""

    @abstractmethod
    def resolved(self, value: Value) -> Value:
        """Replace a name from outside by the formula that `names` gives for it."""

    @abstractmethod
    def constructed(self, kind: tree.Class, arguments: Sequence[Value]) -> Value:
        """Make an object of a class of the text."""

    @property
    def place(self) -> Place | None:
        """The line of the statement that is running."""
        return self.store.place

    @contextmanager
    def in_mode(self, **changes: Any) -> Iterator[None]:
        outer, self.mode = self.mode, replace(self.mode, **changes)
        try:
            yield
        finally:
            self.mode = outer

    def speaks(self, *languages: str) -> bool:
        return self.language.key in languages

    def key(self, name: str) -> str:
        """Give the spelling under which a variable is kept."""
        return self.language.folded(name)

    def unknown(self, cause: str | Callable[[], str], *reach: Value) -> Unknown:
        unknown = Unknown(cause, self.place)
        return unknown.reaching(*reach) if reach else unknown

    def note(self, assumption: str, name: str = "") -> None:
        """Note an assumption, by its key in `account.py`."""
        self.notes.setdefault(assumption, {})[name] = None

    def plain_numbers(self) -> set[str]:
        """Give the kept variables that have no index, and have not shown themselves as arrays."""
        return {x for x, indices in self.meanings.kept.items() if not indices} - self.setting.arrays

    def by_value(self, value: Value) -> Argument:
        return Argument(value, self.store.temporary(value))

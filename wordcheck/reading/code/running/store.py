"""The memory of the interpreter. It keeps a journal, so that a trial run can be undone."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from wordcheck.errors import Place
from wordcheck.reading.code import tree
from wordcheck.reading.code.running.counts import Count
from wordcheck.reading.code.running.positions import covers
from wordcheck.reading.code.running.values import (
    INTERNAL,
    NO_TYPE,
    TEMPORARY,
    UNSET,
    Array,
    Cell,
    Cells,
    Closure,
    Engine,
    Entries,
    Entry,
    Object,
    Pointer,
    Position,
    Storage,
    Table,
    Unknown,
    Value,
)

Memory = Cell | Storage
Changes = Mapping[Memory, Any]  # a value for each
Change = tuple[Memory, Position]  # a cell, or an array with the key of some of its entries


class Store:
    """It makes every change to a cell or to an array."""

    def __init__(self) -> None:
        self.clock = 1
        self.place: Place | None = None  # of the statement that is running
        self.place_of: dict[Memory, Place | None] = {}  # where each was last set
        self._journal: list[tuple[Memory, Any]] = []

    def tick(self) -> int:
        """Advance the clock. What exists now was born before the time that is returned."""
        self.clock += 1
        return self.clock

    def cell(self, value: Value = UNSET, name: str = "", kind: tree.Type = NO_TYPE) -> Cell:
        return Cell(value, self.clock, name, kind)

    def temporary(self, value: Value) -> Cell:
        """Make the cell for a result, which no assignment can reach."""
        return Cell(value, self.clock, TEMPORARY)

    def table(self, items: Iterable[Value], is_list: bool = False) -> Table:
        return Table(self.cell(Cells(tuple(map(self.cell, items)))), is_list)

    def put(self, cell: Cell, value: Value) -> None:
        self._journal.append((cell, cell.value))
        self.place_of[cell] = self.place
        cell.value = value

    def fill(self, storage: Storage, entries: Entries) -> None:
        self._journal.append((storage, storage.value))
        self.place_of[storage] = self.place
        storage.value = entries

    def enter(self, storage: Storage, key: Position, entry: Entry) -> None:
        """Set the entries that a key stands for."""
        kept = {old: x for old, x in storage.value.items() if not covers(key, old)}
        self.fill(storage, {**kept, key: entry})

    def mark(self) -> int:
        return len(self._journal)

    def before(self, mark: int) -> Changes:
        """Give what has been changed since a mark, with the value that each had then."""
        return dict(reversed(self._journal[mark:]))

    def undo(self, mark: int) -> Changes:
        """Go back to a mark, and give the values that are taken back."""
        old = self.before(mark)
        changes = {memory: memory.value for memory in old}
        for memory, value in old.items():
            memory.value = value
        self.keep(mark)
        return changes

    def redo(self, changes: Changes) -> None:
        for memory, value in changes.items():
            self._journal.append((memory, memory.value))
            memory.value = value

    def keep(self, mark: int) -> None:
        """Make the changes since a mark final."""
        del self._journal[mark:]

    def changed(self, mark: int) -> list[Change]:
        """List the cells, and the keys of arrays, that have been set since a mark."""
        changes: list[Change] = []
        for memory, old in self.before(mark).items():
            if isinstance(memory, Cell):
                changes.append((memory, ()))
            else:
                keys = (key for key, entry in memory.value.items() if old.get(key) is not entry)
                changes += [(memory, key) for key in keys]
        return changes

    def blur(self, memory: Memory, other: Any, unknown: Unknown) -> None:
        """Make unknown whatever would be different if the memory had another value."""
        if isinstance(memory, Storage):
            differing = [key for key, entry in other.items() if memory.value.get(key) is not entry]
            for key in differing:
                self.enter(memory, key, unknown)
        elif memory.value is not other:
            self.put(memory, unknown.reaching(memory.value, other))

    def blur_since(self, mark: int, unknown: Unknown) -> None:
        """Make unknown all that has been changed since a mark."""
        for memory, old in self.before(mark).items():
            new = memory.value
            self.redo({memory: old})
            self.blur(memory, new, unknown)

    def spoil(self, value: Value | Memory, unknown: Unknown) -> None:
        """Make unknown all that can be written through a value."""
        for item in list(reachable(value)):
            if isinstance(item, Storage) and item.role != "given":
                self.fill(item, {(): unknown})
            elif isinstance(item, Cell) and not _is_safe(item):
                self.put(item, unknown.reaching(item.value))


def _is_safe(cell: Cell) -> bool:
    """Tell whether a cell keeps its value, even if that is an array or an object that changes."""
    if cell.name == INTERNAL:
        return False
    return cell.type.is_constant or isinstance(
        cell.value, Array | Object | Closure | Engine | Count
    )


def reachable(value: Value | Memory) -> Iterator[Value | Memory]:
    """Yield all values, cells and arrays that can be written through a value."""
    waiting, seen = [value], set[int]()
    while waiting:
        item = waiting.pop()
        if id(item) not in seen:
            seen.add(id(item))
            yield item
            waiting += _held_by(item)


def _held_by(item: Value | Memory) -> Iterable[Value | Memory]:
    match item:
        case Cell() if not item.type.is_constant or isinstance(item.value, Object | Closure):
            return [item.value]
        case Storage() if item.owner:
            return item.owner.fields.values()
        case Array():
            return [item.storage]
        case Table():
            return [item.cell] if item.is_list else item.items
        case Cells():
            return item.cells
        case Pointer():
            return [item.target]
        case Object(record):
            return [record.spoiled, record.entries, *record.fields.values()]
        case Unknown():
            return item.reach
        case Closure():
            return [item.receiver, *_captured_by(item)]
    return ()


def _captured_by(closure: Closure) -> Iterator[Value | Memory]:
    names = tree.names_in(closure.functions)
    names |= {name.lower() for name in names}
    for scope in closure.scope.enclosing():
        yield scope.receiver
        yield from (x for name, x in scope.variables.items() if name in names)

"""The records of what the caller of the step owns. `outside.py` fills them in."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from wordcheck.reading.code.running.store import Memory
from wordcheck.reading.code.running.values import (
    INTERNAL,
    PARAMETERS,
    Array,
    Cell,
    Record,
    Storage,
    Value,
)


class Holder(NamedTuple):
    """A variable of the caller that bears the name of a state variable or of a carried value."""

    path: tuple[str, ...]
    cell: Cell
    first: Value  # its value before the step
    is_source: bool  # whether that is the value of the system's variable
    slot: int | None = None  # its place, if the caller packs several variables into one array

    @property
    def memories(self) -> list[Memory]:
        return [self.cell, self.first.storage] if isinstance(self.first, Array) else [self.cell]


@dataclass
class Outside:
    """What the caller of the step owns."""

    top: Record = field(default_factory=lambda: Record((), Cell(None, 0, INTERNAL)))
    arguments: Record = field(
        default_factory=lambda: Record((PARAMETERS,), Cell(None, 0, INTERNAL))
    )
    records: dict[Record, None] = field(default_factory=dict)  # all whose fields are in use
    holders: dict[str, list[Holder]] = field(default_factory=dict)  # by the name in the system
    parameters: dict[str, Cell] = field(default_factory=dict)  # the step's own cells for those
    left_open: set[Cell] = field(default_factory=set)  # those of dt and of the system's constants
    numbers: set[str] = field(
        default_factory=set
    )  # constants with an index that are one number here
    awaited: dict[Cell, Value] = field(default_factory=dict)  # once a constructor has set them
    first_length: tuple[str, Value] | None = None  # the first that the code gives a number
    receiver: Record | None = None  # the object whose method the step is
    # The arrays that a constructor gives to kept variables, each after that variable's own.
    first_arrays: list[tuple[Storage, Storage]] = field(default_factory=list)
    starts: dict[str, list[Value]] = field(
        default_factory=dict
    )  # the code's own, of carried values
    returned: list[str] = field(
        default_factory=list
    )  # the kept variables, as the step returns them
    only_returned: set[str] = field(default_factory=set)  # those that it does not also store

    def all_holders(self) -> list[Holder]:
        return [holder for holders in self.holders.values() for holder in holders]

    def source(self, kept: str) -> Holder | None:
        return next((x for x in self.holders.get(kept, ()) if x.is_source), None)

    def kept_memories(self) -> set[Memory]:
        return {memory for holder in self.all_holders() for memory in holder.memories}

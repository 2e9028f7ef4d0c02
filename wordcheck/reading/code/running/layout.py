"""What the code shows about the shape of the system's arrays, which no declaration need give.

The step is run again whenever something is learned. So a loop is known to be short even if the
longer one comes after it.
"""

from collections.abc import Hashable, Mapping, Sequence
from math import prod

from wordcheck.reading.code.running.counts import Count, Index, Integer, is_less, is_measured
from wordcheck.reading.code.running.values import Position

# A longer loop over components runs once, for a symbolic counter.
LONGEST_UNROLLED = 40
_MOST_BOUNDS = 8  # that may all be taken for the length of one axis

_Axis = tuple[str, int, int]  # the index of the system, the number of axes, and one of those


def is_short(extent: Integer | None) -> bool:
    """Tell whether the entries along an axis are so few that each is followed by itself."""
    return isinstance(extent, int) and extent <= LONGEST_UNROLLED


class Layout:
    """It gathers the number of axes, the subscripts that are numbers, and the bounds of loops."""

    def __init__(self, ranges: Mapping[str, int]) -> None:
        self._ranges = ranges  # as the file gives them
        self.version = 0  # it grows with all that is learned
        self.rank = 1  # the number of axes of the state's arrays
        self.is_flat = False  # whether particles and coordinates share an axis, as in x[3*i + d]
        self.has_arrays = False  # whether Python's state is known to be arrays, and not lists
        self._lengths: dict[_Axis, int] = {}
        self._declared: dict[_Axis, Integer] = {}
        self._bounds: dict[_Axis, set[Integer]] = {}
        self._conventions: dict[Hashable, set[Hashable]] = {}
        self._particle_axes: dict[tuple[str, int], set[int]] = {}

    def learn(self) -> None:
        self.version += 1

    def note_rank(self, rank: int) -> None:
        if rank > self.rank:
            self.rank = rank
            self.learn()

    def note_flat(self) -> None:
        if not self.is_flat:
            self.is_flat = True
            self.learn()

    def note_arrays(self) -> None:
        if not self.has_arrays:
            self.has_arrays = True
            self.learn()

    def note_length(self, index: str, rank: int, axis: int, length: int) -> None:
        """Note that an axis has at least this length."""
        key = (index, max(rank, self.rank), axis)
        if length > self._lengths.get(key, 0):
            self._lengths[key] = length
            self.learn()

    def note_declared(self, index: str, rank: int, axis: int, extent: Integer) -> None:
        if (index, rank, axis) not in self._declared:
            self._declared[index, rank, axis] = extent
            self.learn()
        if isinstance(extent, int) and is_short(extent):
            self.note_length(index, rank, axis, extent)

    def length(self, index: str, rank: int, axis: int) -> int:
        """Give the number of entries that the code must set one by one, to cover an axis."""
        rank, least = max(rank, self.rank), self._ranges.get(index, 1)
        seen = [self._lengths.get((index, rank, k), 0) for k in range(rank)]
        if rank == 1:
            return max(seen[0], least)
        declared = self._declared.get((index, rank, axis))
        is_too_small = all(seen) and prod(seen) < least
        if is_too_small or self._has_length_of_other_axis(index, seen, axis):
            return seen[axis] + 1  # more than the code sets, so they cannot cover it
        if declared is not None and not is_short(declared):
            return seen[axis] + 1
        fewest = 1 if declared else 2  # nobody makes an axis for one entry, without saying so
        return max(seen[axis], fewest)

    def _has_length_of_other_axis(self, index: str, seen: Sequence[int], axis: int) -> bool:
        """Tell whether the particles, which a size counts, are also counted as the coordinates."""
        has_size = [bool(self._bounds.get((index, len(seen), k))) for k in range(len(seen))]
        others = (k for k, is_sized in enumerate(has_size) if not is_sized)
        return has_size[axis] and any(seen[k] == seen[axis] for k in others)

    def note_bound(self, index: str, rank: int, axis: int, count: Integer) -> bool:
        """Note the bound of a loop over an axis, and tell whether none that is known is larger."""
        bounds = self._bounds.setdefault((index, rank, axis), set())
        if count not in bounds:
            if len(bounds) == _MOST_BOUNDS:
                return False
            bounds.add(count)
            self.learn()
        if isinstance(count, int) and count < self.length(index, rank, axis):
            return False
        if self._belongs_elsewhere((index, rank, axis), count):
            return False
        return not any(is_less(count, other) for other in bounds)

    def _known(self, axis: _Axis) -> set[Integer]:
        """Give all that loops and declarations say of the length of an axis."""
        declared = [self._declared[axis]] if axis in self._declared else []
        return {*self._bounds.get(axis, ()), *declared}

    def _belongs_elsewhere(self, axis: _Axis, count: Integer) -> bool:
        """Tell whether a bound is that of another axis, while this one has another length."""
        index, rank, own = axis
        others = [self._known((index, rank, k)) for k in range(rank) if k != own]
        if is_measured(count) or self._declared.get(axis) == count:
            return False
        has_other_length = bool(self._known(axis) - {count}) or self._lengths.get(axis, 0) > 1
        return has_other_length and any(count in x for x in others)

    def are_of_different_axes(self, a: Integer, b: Integer) -> bool:
        """Tell whether two lengths are declared for different axes of the state."""
        return a != b and {a, b} <= {*self._declared.values()}

    def unequal_bounds(self) -> list[str]:
        """List the names and numbers that are bounds for one axis, where there are several."""
        for axis, bounds in self._bounds.items():
            lanes = self._lengths.get(axis, 0)
            found = {*bounds, lanes} if lanes > 1 and lanes == self.length(*axis) else bounds
            if len(written := {str(x) for x in found if not is_measured(x)}) > 1:
                return sorted(written)
        return []

    def bound(self, index: str, rank: int, axis: int) -> Integer | None:
        """Give the length that the loops over an axis agree on, or else its declaration."""
        bounds = self._bounds.get((index, rank, axis), set())
        if len(bounds) == 1:
            return next(iter(bounds))
        key = (index, rank, axis)
        return None if bounds else self._declared.get(key, self._lengths.get(key))

    def note_convention(self, question: Hashable, answer: Hashable) -> bool:
        """Note how the code does something here, and tell whether it never does it otherwise."""
        answers = self._conventions.setdefault(question, set())
        if answer not in answers:
            answers.add(answer)
            if len(answers) > 1:  # what the first answer allowed must be taken back
                self.learn()
        return len(answers) == 1

    def note_order(self, position: Position) -> bool:
        """Note which subscripts are counters and which numbers, and tell whether all agree."""
        order = tuple(isinstance(axis, Index) for axis in position)
        is_mixed = any(order) and any(isinstance(axis, int) for axis in position)
        return not is_mixed or self.note_convention(("order", len(order)), order)

    def note_particle_axis(self, constant: str, rank: int, possible: set[int]) -> bool:
        """Note the axes that a constant such as m[i] may follow, and tell whether one remains."""
        known = self._particle_axes.setdefault((constant, rank), possible)
        if known.isdisjoint(possible):
            return False
        known &= possible
        return True

    def size_names(self) -> list[str]:
        """List the names from outside that were taken for the lengths of axes."""
        lengths = [x for found in self._bounds.values() for x in found] or self._declared.values()
        bounds = (x for x in lengths if isinstance(x, Count))
        return sorted({size.name for x in bounds for size in x.sizes if not size.is_measured})

    def sizes(self) -> list[str]:
        """List all names and numbers that were taken for the lengths of axes."""
        numbers = {x for found in self._bounds.values() for x in found if isinstance(x, int)}
        for (index, rank, axis), length in self._lengths.items():
            if index and rank >= self.rank and length == self.length(index, rank, axis):
                numbers.add(length)
        return [*self.size_names(), *map(str, sorted(numbers))]

"""What a text shows about its own names, before it is run."""

from collections.abc import Sequence
from functools import cached_property

from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import ARRAY_WORDS, COUNTERS


class Survey:
    """It looks once through all nodes of a text."""

    def __init__(self, statements: Sequence[tree.Node]) -> None:
        self._nodes = list(tree.walk(statements))

    @cached_property
    def names(self) -> set[str]:
        """The names of all its variables and fields."""
        return set(map(tree.last_name, self._nodes))

    @cached_property
    def fields(self) -> dict[str, set[str]]:
        """The fields that it takes of each name."""
        found: dict[str, set[str]] = {}
        for node in self._nodes:
            if isinstance(node, tree.Attribute) and node.name not in ("size", "shape"):
                found.setdefault(tree.last_name(node.owner), set()).add(node.name)
        return found

    @cached_property
    def targets(self) -> set[str]:
        """The names that it assigns to."""
        targets = [x.target for x in self._nodes if isinstance(x, tree.Assign)]
        targets += [y for x in targets if isinstance(x, tree.Listing) for y in x.items]
        return set(map(tree.last_name, targets))

    @property
    def has_array_library(self) -> bool:
        return not self.names.isdisjoint(ARRAY_WORDS)

    @property
    def has_subscript_zero(self) -> bool:
        items = (y for x in self._nodes if isinstance(x, tree.Subscript) for y in x.items)
        return any(isinstance(x, tree.Constant) and x.value == 0 for x in items)

    @cached_property
    def _is_bare(self) -> bool:
        frames = (tree.For, tree.While, tree.Comprehension, tree.Function)
        return not any(isinstance(node, frames) for node in self._nodes)

    def is_free_counter(self, name: str) -> bool:
        """Tell whether this is the i of `x[i]` in a text that leaves out its loop."""
        return self._is_bare and name.lower() in COUNTERS

    def has_free_counter(self, assignment: tree.Assign) -> bool:
        if not self._is_bare:
            return False
        subscripted = (x for x in tree.walk([assignment]) if isinstance(x, tree.Subscript))
        items = [item for x in subscripted for item in x.items]
        if isinstance(assignment.target, tree.Call):  # as Fortran's x(i) is
            items += assignment.target.arguments
        return any(isinstance(x, tree.Name) and self.is_free_counter(x.text) for x in items)

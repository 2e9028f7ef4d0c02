"""Which names of pasted code are one array. After `old = x`, Python's `x += v` changes `old` too.

Lines copy their values. So a name that was changed through another one may not be read again.
"""

import re
from collections.abc import Callable
from itertools import permutations

from wordcheck.errors import InputError
from wordcheck.reading.code.scope import CodeScope
from wordcheck.reading.code.statements import Code

_VIEW = re.compile(r"(?:\w+\.)?(?:asarray\((.*?)(?:,.*)?|array\((.*?),.*copy *= *False.*)\)")


class Sharing:
    """It follows the assignments of one function, and spoils names in its scope."""

    def __init__(self, scope: CodeScope) -> None:
        self._scope = scope
        self._groups: list[set[str]] = []
        self._changed: set[str] = set()  # in place, anywhere in the step

    def source(self, value: str, code: Code) -> str | None:
        """The array of which this value is another name, and no copy."""
        dialect = self._scope.dialect
        if dialect == "fortran" or (
            dialect == "c" and not re.search(r"[*&]|auto", code.declared_as)
        ):
            return None
        if view := _VIEW.fullmatch(value):
            value = view[1] or view[2]
        if dialect != "julia":
            value = re.sub(r"\[[:., ]+\]$", "", value)
        name = value.split(".")[-1]
        return name if re.fullmatch(r"[\w.]+", value) and name in self._scope.arrays() else None

    def assign(self, name: str, source: str | None, in_place: bool) -> None:
        for group in (group for group in self._groups if name in group):
            group.remove(name)
            self._scope.spoiled |= {other: _cause(other, name) for other in group if in_place}
        if in_place:
            self._changed.add(name)
        elif source:
            group = next((group for group in self._groups if source in group), {source})
            self._groups += [] if group in self._groups else [group]
            group.add(name)

    def check_end(self, is_kept: Callable[[str], bool]) -> None:
        """The next step reads the kept names, and begins with those that are still one array."""
        for name in sorted(filter(is_kept, self._scope.spoiled)):
            raise InputError(self._scope.spoiled[name])
        for group in self._groups:
            for changed, other in permutations(sorted(filter(is_kept, group)), 2):
                if changed in self._changed:
                    raise InputError(_cause(other, changed))


def _cause(other: str, changed: str) -> str:
    cause = f"{other} and {changed} are one array, which is changed in place"
    return f"{cause}: copy it, as in {other} = copy({changed})"

"""What every result can do: print, show in a notebook, and give its rows and its formulas."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple

from wordcheck.deferred import alone
from wordcheck.model.method import Recognised


def detail(default: Any = MISSING) -> Any:
    """A field of a result that is there for its report, and is not public."""
    return field(default=default, kw_only=True, repr=False, compare=False)


class Subject(NamedTuple):
    """What a report says about a method beside any result for it."""

    name: str
    declared: frozenset[str]  # the names in its system
    recognised: Recognised | None = None
    stand_in: Mapping[str, int] | None = None  # the sizes that were taken for an open range


@dataclass(frozen=True)
class Result:
    """`print` gives the table of the command, and a notebook shows it with typeset formulas.

    A result holds numbers and formulas as objects. Only `wordcheck.report` turns them into text.
    """

    # The optional work that proved too costly.
    given_up: tuple[str, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    subjects: tuple[Subject, ...] = field(default=(), kw_only=True, repr=False, compare=False)

    @cached_property
    def _report(self) -> Any:
        with alone():
            return import_module("wordcheck.report").report_of(self)

    def __str__(self) -> str:
        return str(self._report.text())

    def _repr_html_(self) -> str:
        return str(self._report.render("html"))

    @property
    def records(self) -> list[dict[str, Any]]:
        """The rows of the command's CSV, as `pandas.DataFrame` takes them."""
        report = self._report
        return [{column: row.get(column) for column in report.columns} for row in report.records]

    @property
    def formulas(self) -> dict[str, Any]:
        """SymPy expressions, by what each is."""
        declared = {name for subject in self.subjects for name in subject.declared}
        return dict(self._report.as_sympy(declared))

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the finished report in place of the objects that it was made from."""
        kept = {f.name for f in fields(self) if f.compare} | {"given_up", "subjects"}
        state = {f.name: getattr(self, f.name) if f.name in kept else None for f in fields(self)}
        return state | {"_report": self._report}

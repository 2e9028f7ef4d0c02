"""The errors that cross layers."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple


class Place(NamedTuple):
    """A file and line, or the name of a command-line option."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


class InputError(ValueError):
    """Bad input. `str(error)` gives file, line, cause and the likely mend."""

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self._place = place

    @property
    def file(self) -> str | None:
        return self._place.file if self._place else None

    @property
    def line(self) -> int | None:
        return self._place.line if self._place else None

    @property
    def reason(self) -> str:
        """The cause without its mend, as a clause that can follow "since"."""
        return self.cause

    def at(self, place: Place | None) -> "InputError":
        """This error, located at `place` unless it has a location already."""
        return self if self._place else type(self)(self.cause, place)

    def __str__(self) -> str:
        return f"{self._place}: {self.cause}" if self._place else self.cause


class Unfinished(InputError):
    """No verdict was reached, though the input may be good."""


class Undecided(ArithmeticError):
    """A question could not be answered: a number was proved neither zero nor nonzero, say."""


@contextmanager
def located(place: Place | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(place) from None
    except Undecided as error:
        raise InputError(f"{error}: simplify it", place) from None


def quoted(text: str) -> str:
    return "'" + (text if len(text) <= 60 else text[:57] + "...") + "'"


def listed(names: Iterable[str], most: int = 12) -> str:
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def joined(names: Sequence[str], word: str = "and", in_full: bool = False) -> str:
    """List names as a sentence does: a, b and c. Many are cut short, unless wanted `in_full`."""
    if len(names) > 8 and not in_full:
        return listed(names, 6)
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else "".join(names)


def did_you_mean(guesses: Sequence[str]) -> str:
    return f"did you mean {joined([*map(quoted, guesses)], 'or')}?"


def suggestion(name: str, known: Iterable[str]) -> str:
    """End a message about an unknown name with the known ones that are near it, or with all."""
    from wordcheck.spelling import nearest

    known = list(dict.fromkeys(known))
    if near := nearest(name, known):
        return did_you_mean(near)
    return f"choose from {listed(known)}" if known else "none is declared"


class NeedsRange(InputError):
    """Something treats one member of a family unlike the others, and so has no symbolic form."""

    _MEND = ", so the range cannot be open: give it a number"

    @classmethod
    def since(cls, reason: str, place: Place | None = None) -> "NeedsRange":
        return cls(reason + cls._MEND, place)

    @property
    def reason(self) -> str:
        return self.cause.removesuffix(self._MEND)

"""The rules in which the languages differ, one row for each."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Language:
    """What the interpreter must know about a language, beyond its grammar."""

    key: str  # as `language` spells it
    title: str
    first_index: int
    rounds_quotients: bool = False  # whether 1/2 is 0
    integer_bits: float = inf  # without the sign
    binds: bool = False  # whether `a = b` gives an array a second name, and does not copy it
    updates_in_place: bool = True  # whether `a += b` writes into the array
    slices_are_views: bool = False
    ranges_include_stop: bool = False
    by_reference: bool = False  # whether a function can assign to its caller's variables
    declares: bool = False  # whether a name that a function does not declare is from outside
    ignores_case: bool = False

    def folded(self, name: str) -> str:
        """Give the one spelling of a name that stands for all which mean the same."""
        return name.lower() if self.ignores_case else name


PYTHON = Language("python", "Python", 0, binds=True, slices_are_views=True)
C = Language("c", "C or C++", 0, rounds_quotients=True, integer_bits=31, declares=True)
FORTRAN = Language(
    "fortran",
    "Fortran",
    1,
    rounds_quotients=True,
    integer_bits=31,
    slices_are_views=True,
    ranges_include_stop=True,
    by_reference=True,
    declares=True,
    ignores_case=True,
)
JULIA = Language(
    "julia",
    "Julia",
    1,
    integer_bits=63,
    binds=True,
    updates_in_place=False,
    ranges_include_stop=True,
)
FORMULAS = Language("formulas", "formulas", 1, ranges_include_stop=True)

LANGUAGES: Mapping[str, Language] = {x.key: x for x in (PYTHON, C, FORTRAN, JULIA, FORMULAS)}
LANGUAGE_NAMES: Mapping[str, Language] = {**LANGUAGES, "c++": C, "cpp": C}

"""Which known names a mistyped one may stand for."""

import re
import unicodedata
from collections.abc import Iterable

_LONGEST = 60  # characters that are compared
_MOST = 4  # more guesses than this say less than the whole list
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau"
    "|phi|chi|psi|omega"
)


def plain(name: str) -> str:
    """Drop case, accents and separators, and spell out Greek letters.

    >>> plain("Known_to"), plain("Itô"), plain("σ")
    ('knownto', 'ito', 'sigma')
    """
    spelled = ""
    for character in unicodedata.normalize("NFKD", name[:_LONGEST]).casefold():
        description = unicodedata.name(character, "")
        if description.startswith("GREEK"):
            spelled += description.split()[-1].lower().replace("lamda", "lambda")
        elif character.isalnum():
            spelled += character
    return spelled


def _edit_distance(first: str, second: str) -> int:
    """Count the characters to insert, delete, replace or swap with a neighbour."""
    rows = [list(range(len(second) + 1))]
    for i, x in enumerate(first, 1):
        row = [i]
        for j, y in enumerate(second, 1):
            best = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (x != y))
            if i > 1 and j > 1 and x == second[j - 2] and y == first[i - 2]:
                best = min(best, rows[-2][j - 2] + 1)
            row.append(best)
        rows.append(row)
    return rows[-1][-1]


def _slips(typed: str, meant: str) -> int | None:
    """Count the slips of the finger between two plain names. None means that they are too many."""
    if typed == meant:
        return 0
    longer = max(len(typed), len(meant))
    if longer < 3 or (_GREEK.fullmatch(typed) and _GREEK.fullmatch(meant)):
        return None
    allowed = 1 + (longer >= 8) + (longer >= 13)
    if abs(len(typed) - len(meant)) > allowed:
        return None
    distance = _edit_distance(typed, meant)
    return distance if distance <= allowed else None


def misspelled(name: str, known: Iterable[str]) -> list[str]:
    """List the known names that are nearest to this one, if a slip explains the difference.

    >>> misspelled("nosie", ["noise", "drift"]), misspelled("diffusion", ["functions"])
    (['noise'], [])
    """
    typed = plain(name)
    by_slips: dict[int, list[str]] = {}
    for other in dict.fromkeys(known):
        slips = _slips(typed, plain(other))
        if typed and slips is not None:
            by_slips.setdefault(slips, []).append(other)
    found = by_slips[min(by_slips)] if by_slips else []
    return found if len(found) <= _MOST else []


def nearest(name: str, known: Iterable[str]) -> list[str]:
    """List the known names that this one misspells or, failing that, abbreviates.

    >>> nearest("verlet", ["position-verlet", "velocity-verlet", "strang"])
    ['position-verlet', 'velocity-verlet']
    """
    known, typed = list(dict.fromkeys(known)), plain(name)
    found = misspelled(name, known)
    if found or len(typed) < 3:
        return found
    for other in known:
        if plain(other).startswith(typed) or typed in re.split("[-_]", other):
            found.append(other)
    return found if len(found) <= _MOST else []

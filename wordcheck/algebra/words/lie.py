"""Brackets of letters, and the Lyndon basis."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import TypeAlias

from wordcheck import effort
from wordcheck.algebra.numbers.linear import combination
from wordcheck.algebra.numbers.scalars import ZERO, Scalar, is_zero
from wordcheck.algebra.words.alphabet import Word, lyndon_factors

Bracket: TypeAlias = "int | tuple[Bracket, Bracket]"


def leaves(bracket: Bracket) -> Word:
    return (bracket,) if isinstance(bracket, int) else leaves(bracket[0]) + leaves(bracket[1])


def relabel(bracket: Bracket, letters: Mapping[int, int]) -> Bracket:
    if isinstance(bracket, int):
        return letters.get(bracket, bracket)
    return relabel(bracket[0], letters), relabel(bracket[1], letters)


def spell(bracket: Bracket, names: Sequence[str]) -> str:
    if isinstance(bracket, int):
        return names[bracket]
    return f"[{spell(bracket[0], names)},{spell(bracket[1], names)}]"


def _concatenate(x: Mapping[Word, int], y: Mapping[Word, int]) -> dict[Word, int]:
    # The words of x have one length, so no two products coincide.
    return {u + v: c * d for u, c in x.items() for v, d in y.items()}


@cache
def expand(bracket: Bracket) -> Mapping[Word, int]:
    """[x, y] = xy - yx.

    >>> expand((0, (0, 1)))
    {(0, 0, 1): 1, (0, 1, 0): -2, (1, 0, 0): 1}
    """
    if isinstance(bracket, int):
        return {(bracket,): 1}
    x, y = map(expand, bracket)
    total = _concatenate(x, y)
    for word, c in _concatenate(y, x).items():
        total[word] = total.get(word, 0) - c
    return {word: c for word, c in total.items() if c}


@cache
def standard_bracket(word: Word) -> Bracket:
    """Split a Lyndon word before its least proper suffix, and so on down to letters."""
    if len(word) == 1:
        return word[0]
    cut = min(range(1, len(word)), key=lambda k: word[k:])
    return standard_bracket(word[:cut]), standard_bracket(word[cut:])


def basis_brackets(word: Word) -> list[Bracket]:
    """The factors of the Poincaré-Birkhoff-Witt basis element of a word; one if it is Lyndon."""
    return [standard_bracket(factor) for factor in lyndon_factors(word)]


def basis_element(word: Word) -> Mapping[Word, int]:
    first, *rest = map(expand, basis_brackets(word))
    for factor in rest:
        first = _concatenate(first, factor)
    return first


def decompose(series: Callable[[Word], Scalar], words: Iterable[Word]) -> dict[Word, Scalar]:
    """Coordinates of a series that the basis elements of `words` span.

    The basis element of w is w plus later words, so the system is triangular.
    """
    rest = {word: series(word) for word in sorted(words)}
    coordinates = {}
    for word in rest:
        if not is_zero(c := rest[word]):
            coordinates[word] = c
            effort.spend(len(basis_element(word)))
            for other, n in basis_element(word).items():
                if other in rest:
                    rest[other] = rest[other] - c * n if other != word else ZERO
    return coordinates


def in_words(coordinates: Mapping[Word, Scalar]) -> dict[Word, Scalar]:
    """The inverse of `decompose`."""
    elements = ((basis_element(word), c) for word, c in coordinates.items())
    return combination((word, c * n) for element, c in elements for word, n in element.items())

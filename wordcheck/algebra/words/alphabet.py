"""Letters, words and their weights."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

# A word lists its letters by their position in the alphabet.
Word = tuple[int, ...]
# A grade is twice a weight, and so an integer.
Grade = int


def weight_of(grade: Grade) -> Fraction:
    return Fraction(grade, 2)


@dataclass(frozen=True)
class Letter:
    name: str
    grade: Grade
    family: str = ""  # as declared: A_i for A_1
    indices: tuple[tuple[str, int | str], ...] = ()
    variation_of: int | None = None  # the Itô noise whose quadratic variation this is
    absent: bool = False  # from the equation: only the method has this letter
    odd_in: frozenset[int] = frozenset()  # the noises whose sign its coefficient changes with
    made_of: frozenset[int] | None = None  # if it is absent: the only letters in its field
    generic: bool = False  # if it is absent: whether nothing is known about its field


@dataclass(frozen=True)
class Alphabet:
    """Noises, drifts, quadratic variations, and last the letters that the equation lacks.

    This is the order for Lyndon words. A letter that the equation lacks may have any weight.
    """

    letters: tuple[Letter, ...]

    def __len__(self) -> int:
        return len(self.letters)

    @cached_property
    def grades(self) -> tuple[Grade, ...]:
        return tuple(letter.grade for letter in self.letters)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(letter.name for letter in self.letters)

    @cached_property
    def noises(self) -> frozenset[int]:
        return frozenset(k for k, grade in enumerate(self.grades) if grade == 1) - self.absent

    @cached_property
    def absent(self) -> frozenset[int]:
        return frozenset(k for k, letter in enumerate(self.letters) if letter.absent)

    @cached_property
    def variations(self) -> Mapping[int, int]:
        """The quadratic variation of each Itô noise."""
        pairs = ((letter.variation_of, k) for k, letter in enumerate(self.letters))
        return {noise: k for noise, k in pairs if noise is not None}

    @cached_property
    def blocks(self) -> tuple[Word, ...]:
        """The words of weight 1 in the generator: deterministic letters, and AA unless Itô."""
        plain = [k for k in range(len(self)) if k not in {*self.variations, *self.absent}]
        return tuple((k, k) if k in self.noises else (k,) for k in plain)

    def grade(self, word: Word) -> Grade:
        return sum(map(self.grades.__getitem__, word))

    def spell(self, word: Word) -> tuple[str, ...]:
        return tuple(map(self.names.__getitem__, word))

    def by_name(self, letters: Iterable[int]) -> list[int]:
        """Sort letters in a way that their order of declaration does not change: a, b_2, b_10."""
        return sorted(letters, key=lambda k: re.sub(r"\d+", lambda n: n[0].zfill(9), self.names[k]))

    def words(self, grade: Grade) -> Sequence[Word]:
        """All words of this grade, in dictionary order."""
        return _words(self.grades, grade)

    def lyndon_words(self, grade: Grade) -> list[Word]:
        return [*filter(is_lyndon, self.words(grade))]

    def count(self, grade: Grade) -> int:
        letters, counts = Counter(self.grades), [1]
        for total in range(1, grade + 1):
            counts.append(
                sum(n * counts[total - step] for step, n in letters.items() if step <= total)
            )
        return counts[-1]

    def longest(self, grade: Grade) -> int:
        """The number of letters in the longest word of this grade."""
        return grade // min(self.grades)


@cache
def _words(grades: tuple[Grade, ...], grade: Grade) -> Sequence[Word]:
    if grade <= 0:
        return [()] if grade == 0 else []
    return [(k, *rest) for k, first in enumerate(grades) for rest in _words(grades, grade - first)]


def is_lyndon(word: Word) -> bool:
    """A Lyndon word comes before all of its proper suffixes."""
    return bool(word) and all(word < word[k:] for k in range(1, len(word)))


def lyndon_factors(word: Word) -> Iterator[Word]:
    """The one way to write a word as non-increasing Lyndon words (Duval's algorithm).

    >>> list(lyndon_factors((1, 0, 1, 0)))
    [(1,), (0, 1), (0,)]
    """
    start = 0
    while start < len(word):
        k, end = start, start + 1
        while end < len(word) and word[k] <= word[end]:
            k = start if word[k] < word[end] else k + 1
            end += 1
        while start <= k:
            yield word[start : start + end - k]
            start += end - k


@cache
def shuffle(u: Word, v: Word) -> Mapping[Word, int]:
    """xu ш yv = x(u ш yv) + y(xu ш v)."""
    if not u or not v:
        return {u + v: 1}
    total: Counter[Word] = Counter()
    for first, rest in ((u[0], shuffle(u[1:], v)), (v[0], shuffle(u, v[1:]))):
        for word, count in rest.items():
            total[first, *word] += count
    return total


def anagrams(letters: Word) -> list[Word]:
    """The distinct words with these letters, in dictionary order.

    >>> anagrams((0, 0, 1))
    [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
    """
    firsts = sorted({letter: k for k, letter in enumerate(letters)}.items())
    rests = ((letter, anagrams(letters[:k] + letters[k + 1 :])) for letter, k in firsts)
    return [(letter, *rest) for letter, words in rests for rest in words] or [()]

"""The Baker-Campbell-Hausdorff series of a product of exponentials, with rational coefficients.

All words of one weight are handled at once, as the coefficients of one polynomial in dictionary
order. To put letters in front of every word is then a shift, which FLINT does without a loop here.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, count, product
from math import comb
from operator import add, sub

from flint import fmpq, fmpq_poly

from wordcheck import effort
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Word

Exponent = Mapping[Word, fmpq]
Dense = list[fmpq_poly]  # by grade
# Words in an alphabet whose letters are Lyndon words, with whole coefficients.
_Terms = dict[tuple[Word, ...], int]


class _Shifts:
    def __init__(self, alphabet: Alphabet, depth: Grade) -> None:
        self._alphabet = alphabet
        counts = [alphabet.count(grade) for grade in range(depth + 1)]
        # At each grade, how many words begin with an earlier letter than each one.
        self._before = [
            [
                *accumulate(
                    (counts[grade - first] if first <= grade else 0 for first in alphabet.grades),
                    initial=0,
                )
            ]
            for grade in range(depth + 1)
        ]

    def _offset(self, prefix: Word, grade: Grade) -> int:
        if not prefix:
            return 0
        rest = self._offset(prefix[1:], grade - self._alphabet.grades[prefix[0]])
        return self._before[grade][prefix[0]] + rest

    def times(self, x: Exponent, y: Dense, scale: fmpq = ONE) -> Dense:
        total = [fmpq_poly() for _ in y]
        for word, c in x.items():
            left = self._alphabet.grade(word)
            for grade in range(left, len(y)):
                if y[grade - left]:
                    effort.spend(2 + y[grade - left].length() // 10)
                    total[grade] += (y[grade - left] * (c * scale)).left_shift(
                        self._offset(word, grade)
                    )
        return total

    def exp_times(self, x: Exponent, y: Dense) -> Dense:
        total, term = y, y
        for n in count(1):
            if not any(term := self.times(x, term, fmpq(1, n))):
                break
            total = [*map(add, total, term)]
        return total


def _logarithm(alphabet: Alphabet, exponents: Sequence[Exponent], depth: Grade) -> Dense:
    """By Horner's rule in S - 1, where S is the product. Each inner factor needs a lower depth."""
    shifts, least = _Shifts(alphabet, depth), min(alphabet.grades)
    total: Dense = []
    for n in range(depth // least, 0, -1):
        total = total or [fmpq_poly()] * (1 + depth % least)
        total = [fmpq_poly([fmpq((-1) ** (n + 1), n)]), *total[1:], *[fmpq_poly()] * least]
        moved = total
        for exponent in reversed(exponents):
            moved = shifts.exp_times(exponent, moved)
        total = [*map(sub, moved, total)]
    return total


def bch(
    alphabet: Alphabet, exponents: Sequence[Exponent], depth: Grade
) -> Iterator[tuple[Grade, dict[Word, fmpq]]]:
    """For each grade, the coordinates of the logarithm in the Lyndon basis.

    >>> from wordcheck.algebra.words.alphabet import Letter
    >>> letters = Alphabet((Letter("a", 2), Letter("b", 2)))
    >>> dict(bch(letters, [{(0,): ONE}, {(1,): ONE}], 6))[6]
    {(0, 0, 1): 1/12, (0, 1, 1): 1/12}
    """
    for grade, level in enumerate(_logarithm(alphabet, exponents, depth)):
        anagrams: dict[Word, _Terms] = defaultdict(dict)
        singles = [(k,) for k in range(len(alphabet))]
        for word, c in zip(
            _words(alphabet.grades, singles, grade), level.numer().coeffs(), strict=False
        ):
            if c:
                anagrams[tuple(sorted(k for (k,) in word))][word] = int(c)
        found = (pair for terms in anagrams.values() for pair in _eliminate(terms))
        yield grade, {word: fmpq(c, level.denom()) for word, c in sorted(found)}


def _words(
    grades: Sequence[Grade], letters: Sequence[Word], grade: Grade
) -> Iterator[tuple[Word, ...]]:
    """In dictionary order, and never all in memory."""
    if len(set(grades)) == 1:
        yield from product(letters, repeat=grade // grades[0])
        return
    if grade == 0:
        yield ()
    for letter, first in zip(letters, grades, strict=True):
        yield from (
            (letter, *rest)
            for rest in (_words(grades, letters, grade - first) if first <= grade else ())
        )


def _eliminate(terms: _Terms) -> Iterator[tuple[Word, int]]:
    """The Lyndon coordinates of a Lie element, given on a set of anagrams (Lazard elimination).

    With z the greatest letter, the element is one in the new letters x z^k = [..[x,z],..,z], and
    the words that do not begin with z determine it. Read the run of z after the i-th other letter
    as a power of a variable s_i. The new letter x z^k there stands for (s_i - s_(i-1))^k, so the
    new coefficients come from substituting s_i + s_(i-1) for s_i, from the last i to the first.
    """
    z = max(first := next(iter(terms)))
    if len(first) == 1:
        yield z, terms[first]
        return
    runs: dict[tuple[Word, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
    for word, c in terms.items():
        if word[0] != z:
            at = [k for k, letter in enumerate(word) if letter != z]
            lengths = tuple(
                end - start - 1 for start, end in zip(at, [*at[1:], len(word)], strict=True)
            )
            runs[tuple(map(word.__getitem__, at))][lengths] = c
    anagrams: dict[tuple[Word, ...], _Terms] = defaultdict(dict)
    for others, polynomial in runs.items():
        for lengths, c in _substituted(polynomial, len(others)).items():
            if c:
                word = tuple(x + z * n for x, n in zip(others, lengths, strict=True))
                anagrams[tuple(sorted(word))][word] = c
    for group in anagrams.values():
        yield from _eliminate(group)


def _substituted(polynomial: dict[tuple[int, ...], int], size: int) -> dict[tuple[int, ...], int]:
    for i in range(size - 1, 0, -1):
        shifted = defaultdict(int, polynomial)
        for powers, c in polynomial.items():
            if (n := powers[i]) and c:
                head, before, tail = powers[: i - 1], powers[i - 1], powers[i + 1 :]
                for k in range(1, n + 1):
                    shifted[*head, before + k, n - k, *tail] += c * comb(n, k)
        polynomial = shifted
    return polynomial

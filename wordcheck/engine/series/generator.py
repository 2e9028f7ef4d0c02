"""The logarithm of the expected series, in a basis of brackets."""

from collections.abc import Callable, Sequence
from itertools import chain

from flint import fmpq

from wordcheck.algebra.numbers.scalars import ZERO, Scalar
from wordcheck.algebra.stochastic.integrals import terms_of
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Letter, Word, anagrams, is_lyndon
from wordcheck.algebra.words.series import logarithm


class ModifiedGenerator:
    """The operator whose time-1 flow is the mean of one step; without noise, the modified field.

    Independent stages use a noise only as D_A^2, which then serves as one letter. The words here
    are in those letters, and each names an element of the basis.
    """

    def __init__(
        self, alphabet: Alphabet, mean: Callable[[Word], Scalar], in_blocks: bool, is_lie: bool
    ) -> None:
        letters = range(len(alphabet)) if not in_blocks else sorted(alphabet.absent)
        self.blocks = (*(alphabet.blocks if in_blocks else ()), *((k,) for k in letters))
        names = (alphabet.names[block[0]] + "^2" * (len(block) - 1) for block in self.blocks)
        self.alphabet = Alphabet(tuple(map(Letter, names, map(alphabet.grade, self.blocks))))
        self.is_lie = is_lie
        self._log = logarithm(lambda word: mean(self.in_letters(word)))
        self._anagrams: dict[Word, dict[Word, Scalar]] = {}

    def in_letters(self, word: Word) -> Word:
        return tuple(chain.from_iterable(map(self.blocks.__getitem__, word)))

    def element(self, word: Word) -> dict[Word, Scalar]:
        return {self.in_letters(w): fmpq(n) for w, n in lie.basis_element(word).items()}

    def words(self, grade: Grade) -> Sequence[Word]:
        return self.alphabet.lyndon_words(grade) if self.is_lie else self.alphabet.words(grade)

    def coefficient(self, word: Word) -> Scalar:
        return terms_of(self._log(word)).get((), ZERO)

    def coordinate(self, word: Word) -> Scalar:
        """Return the coefficient of one Lyndon bracket, for which only its anagrams are needed."""
        if (letters := tuple(sorted(word))) not in self._anagrams:
            words = filter(is_lyndon, anagrams(letters))
            self._anagrams[letters] = lie.decompose(self.coefficient, words)
        return self._anagrams[letters].get(word, ZERO)

    def coordinates(self, grade: Grade) -> dict[Word, Scalar]:
        return lie.decompose(self.coefficient, self.words(grade))

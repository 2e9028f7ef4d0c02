"""The Jacobian pass: which basis functions f_w vanish."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from wordcheck import limits
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.algebra.words.alphabet import Grade, Word, weight_of
from wordcheck.algebra.words.lie import Bracket
from wordcheck.equation.operators import Vector, combined, commutator, letter_operators
from wordcheck.equation.shorthand import in_shorthand
from wordcheck.equation.system import System

_ENOUGH_TO_EXTRAPOLATE = 300


def check_words(count: int, grade: Grade) -> None:
    limits.check("words", count, f"weight {weight_of(grade)} has about {count:.3g} words")


class Basis:
    """Grows words leftwards, by f_aw = D_a f_w (3), and never extends one that vanishes."""

    def __init__(self, system: System, shallower: "Basis | None" = None) -> None:
        """Start from the words of `shallower`, the same system without its heaviest letters."""
        self.system, self.alphabet, self.fields = system, system.alphabet, system.fields
        self._words: dict[Grade, Sequence[Word]] = {0: [()]}
        self._functions: dict[Word, Vector] = {}
        self._brackets: dict[Bracket, Vector] = {}
        if shallower:
            self._words, self._functions = dict(shallower._words), dict(shallower._functions)
            self._brackets = dict(shallower._brackets)
        if self.fields:
            self.operators = letter_operators(self.alphabet, self.fields)
            self._functions[()] = tuple(map(self.fields.ring.symbol, self.fields.state))

    @cached_property
    def readable(self) -> "Basis":
        """The basis whose formulas are shown. With constraints it has names for what is long."""
        return Basis(in_shorthand(self.system)) if self.system.constraints else self

    def count_candidates(self, grade: Grade) -> int:
        if not self.fields:
            return self.alphabet.count(grade)
        return sum(len(self.words(grade - first)) for first in self.alphabet.grades)

    def check_depth(self, depth: Grade, pruned: bool = True, every: bool = False) -> None:
        """Refuse a depth at which the surviving words, or all of them, would be too many."""
        longest = self.alphabet.longest(depth)
        limits.check(
            "letters", longest, f"weight {weight_of(depth)} has words of {longest} letters"
        )
        if every or (pruned and not self.fields):
            check_words(max(map(self.alphabet.count, (depth - 1, depth))), depth)
        elif pruned:
            # Survivors grow ever faster, so the first few hundred give a low estimate.
            for grade in range(4, depth, 2):
                before, count = len(self.words(grade - 2)), len(self.words(grade))
                if count > _ENOUGH_TO_EXTRAPOLATE:
                    return check_words(
                        round(count * (count / max(before, 1)) ** ((depth - grade) / 2)), depth
                    )

    def words(self, grade: Grade) -> Sequence[Word]:
        """Return the words of this grade whose f_w was not proved zero, in dictionary order."""
        if grade < 0:
            return []
        if grade not in self._words:
            check_words(self.count_candidates(grade), grade)
            self._words[grade] = [
                (letter, *rest)
                for letter, first in enumerate(self.alphabet.grades)
                for rest in self.words(grade - first)
                if self._survives(letter, rest)
            ]
        return self._words[grade]

    def _survives(self, letter: int, rest: Word) -> bool:
        if not self.fields:
            # A quadratic variation is a second derivative, which kills the identity map.
            return bool(rest) or self.alphabet.letters[letter].variation_of is None
        function = tuple(self.operators[letter](f) if f else f for f in self._functions[rest])
        if all(map(self.fields.domain.vanishes, function)):
            return False
        self._functions[letter, *rest] = function
        return True

    def vanishing_suffix(self, word: Word) -> Word | None:
        """The shortest suffix whose f_w is zero, if there is one."""
        for start in reversed(range(len(word))):
            suffix = word[start:]
            if suffix not in self._functions and not self._survives(suffix[0], suffix[1:]):
                return suffix
        return None

    def function(self, word: Word) -> Vector:
        """Return the basis function f_w. The system must have formulas."""
        return self.combination({word: ONE})

    def combination(self, terms: Mapping[Word, Scalar]) -> Vector:
        """Return the vector field that is the sum of c_w f_w."""
        assert self.fields
        alive = [(self._functions[w], c) for w, c in terms.items() if self._alive(w)]
        return combined(self.fields, alive)

    def bracket(self, bracket: Bracket) -> Vector:
        """Return the vector field of a bracket. One that is proved zero has no terms."""
        assert self.fields
        if isinstance(bracket, int):
            return self.function((bracket,))
        if bracket not in self._brackets:
            vector = commutator(self.fields, *map(self.bracket, bracket))
            zero = all(map(self.fields.domain.vanishes, vector))
            self._brackets[bracket] = combined(self.fields, []) if zero else vector
        return self._brackets[bracket]

    def _alive(self, word: Word) -> bool:
        if word in self._functions or self.alphabet.grade(word) in self._words:
            return word in self._functions
        return self.vanishing_suffix(word) is None

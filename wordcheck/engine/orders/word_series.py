"""The word series of one method, with its words and what they stand for, to any depth."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from wordcheck import effort
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import Interpretation, as_field, interpretations
from wordcheck.engine.orders.conditions import ErrorTerm, OrderConditions
from wordcheck.engine.orders.order import Kind, Question, require_numbers
from wordcheck.engine.orders.rounding import Errors, JointTest
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.values import Values, is_unwieldy
from wordcheck.model.method import Method
from wordcheck.model.variants import simplified

if TYPE_CHECKING:
    from wordcheck.engine.series.letters import NewLetters

ERRORS: Mapping[Question, Errors] = {
    "strong": Expansion.strong_error,
    "weak": Expansion.weak_error,
    "mean": Expansion.weak_error,
}


class WordSeries:
    """A method written in letters. Its solvers bring more of them as `reach` asks for more weights.

    Methods for one system may share a `basis`. A method made of the stages of another's `step` may
    share its `letters`.
    """

    def __init__(
        self, method: Method, basis: Basis | None = None, letters: NewLetters | None = None
    ) -> None:
        require_numbers(method)
        self.method, self.step = method, method if letters else simplified(method)
        if not letters and self.step.needs_new_letters:
            from wordcheck.engine.series.letters import NewLetters

            letters = NewLetters([self.step])
        self.letters = letters
        self._reached = 2
        if self.letters:
            lettered = self.letters.write(self.step, self._reached)
            self._use(lettered, Basis(lettered.system))
        else:
            fields = method.system.fields
            if not basis or (fields and basis.fields and fields.ring is not basis.fields.ring):
                basis = Basis(method.system)  # functions of two rings cannot be combined
            self._use(self.step, basis)

    def _use(self, lettered: Method, basis: Basis) -> None:
        self.lettered, self.alphabet, self.basis = lettered, basis.alphabet, basis
        self.conditions = OrderConditions(lettered)
        # The numbers of a table may be shortened, but those of a proof may not.
        unwieldy = is_unwieldy(lettered)
        self.exact_conditions = OrderConditions(lettered, Values()) if unwieldy else self.conditions
        strong, weak = interpretations(basis)
        self.interpretations: Mapping[Question, Interpretation] = {
            "strong": strong,
            "weak": weak,
            "mean": as_field(basis) if basis.fields else strong,
        }

    def reach(self, grade: Grade) -> None:
        """Extend the alphabet by the letters that the solvers bring up to this grade."""
        if self.letters and grade > self._reached:
            lettered = self.letters.write(self.step, grade)
            self._use(lettered, Basis(lettered.system, self.basis))
            self._reached = grade

    def reaches_cheaply(self, grade: Grade) -> bool:
        """Try to have the letters up to a grade that may have been decided without them."""
        with effort.optional(effort.SOLVER_LETTERS):
            self.reach(grade)
        return not self.letters or grade <= self._reached

    @property
    def expansion(self) -> Expansion:
        return self.conditions.expansion

    def stride(self, kind: Kind) -> Grade:
        """The distance between the grades at which this kind has conditions.

        Only noise has half weights, and those have mean zero (Lemma 5), but for odd lines.
        """
        noisy = kind == "strong" and self.alphabet.noises
        return 1 if noisy or self.lettered.half_weights else 2

    def count(self, question: Question, grade: Grade) -> int:
        """Count the words that must be looked at to answer this question word by word."""
        self.reach(grade)
        if question != "weak":
            return self.basis.count_candidates(grade)
        if self.method.deterministic:
            return self.alphabet.count(grade)
        return self.expansion.count_weak_words(grade)

    def words(self, question: Question, grade: Grade) -> Sequence[Word]:
        """Return the words of this grade whose errors matter for the question."""
        self.basis.check_depth(grade, pruned=False)
        check_words(self.count(question, grade), grade)
        if question == "mean":
            return self.expansion.weak_words(grade, self.words("strong", grade))
        # Membership of the ideal is a question about operators, so no word may be left out.
        if question == "strong" and not self.method.system.vanishing:
            return self.basis.words(grade)
        if question == "strong" or self.method.deterministic:
            return self.alphabet.words(grade)
        return self.expansion.weak_words(grade)

    def on_all_words(
        self, question: Question, grade: Grade, joint: JointTest | None = None
    ) -> ErrorTerm:
        """Decide a grade from the errors of all its words."""
        words = self.words(question, grade)
        return self.conditions.term(
            grade, words, ERRORS[question], self.interpretations[question], joint
        )

    def check_depth(self, depth: Grade, kinds: Sequence[Kind], all_words: bool = False) -> None:
        """Refuse at once a depth at which the limits would stop the tables of these kinds."""
        self.basis.check_depth(depth, pruned=False)
        self.reach(depth if kinds else 0)
        self.basis.check_depth(depth, pruned="strong" in kinds, every=all_words)
        if "weak" in kinds:
            check_words(self.count("weak", depth - depth % 2), depth - depth % 2)

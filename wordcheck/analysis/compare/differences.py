"""Where do methods begin to differ as maps?

Two methods differ at a weight if the difference of their series is not zero as a field, or in the
mean as an operator. Single words may differ where the maps do not: letters of solvers, or words
whose basis functions depend on each other.
"""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from wordcheck import effort
from wordcheck.algebra.numbers.estimates import is_nonzero
from wordcheck.algebra.numbers.linear import by_key, nonzero
from wordcheck.algebra.numbers.scalars import ZERO, Scalar, precision
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.analysis.scope import digits_for
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import FREE, Interpretation, Sum, interpretations
from wordcheck.engine.merits.cycles import have_equal_stages
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.orders.rounding import Rounding
from wordcheck.engine.series.expansion import Expansion, path_for
from wordcheck.engine.series.letters import NewLetters
from wordcheck.engine.series.step import bound_stages, cuts
from wordcheck.engine.series.values import Estimates, Values, for_tables
from wordcheck.errors import Undecided
from wordcheck.model.method import Method, with_whole_weights
from wordcheck.model.variants import simplified

_Outcome = tuple[int, int]  # a method, and one of its branches
_Groups = list[list[_Outcome]]


class Difference(NamedTuple):
    """How far methods were found to agree, and the words that differ at the next weight."""

    agree_to: Grade
    words: tuple[tuple[str, ...], ...] = ()
    grade: Grade | None = None  # of those words


class Differences:
    """Compares the series of methods for one system, in one alphabet and on one path."""

    def __init__(self, methods: Sequence[Method]) -> None:
        self._steps = [*map(simplified, methods)]
        self._letters = (
            NewLetters(self._steps) if any(step.needs_new_letters for step in self._steps) else None
        )
        uncertainty = {d: u for method in methods for d, u in method.uncertainty.items()}
        self._rounding = Rounding(replace(methods[0], uncertainty=uncertainty))
        self._uncertainty = uncertainty if any(map(digits_for, methods)) else None
        self._depth = 0
        self.reach(2)
        # The outcomes of all the methods, in groups that are the same map so far.
        self._groups = [
            [(k, n) for k, step in enumerate(self._steps) for n in range(len(step.branches))]
        ]

    def reach(self, grade: Grade) -> None:
        """Have `lettered` and `basis` right up to this grade."""
        if grade <= self._depth or (self._depth and not self._letters):
            return
        letters = self._letters
        lettered = [
            with_whole_weights(letters.write(s, grade)) if letters else s for s in self._steps
        ]
        points = [x for method in lettered for x in cuts(bound_stages(method, for_tables(method)))]
        with precision(self._rounding.bits):
            values = Values() if self._uncertainty is None else Estimates(self._uncertainty)
            self._expansions = [Expansion(m, values, path_for(m, points)) for m in lettered]
        self.lettered, self.basis, self._depth = lettered, Basis(lettered[0].system), grade

    @property
    def one_map(self) -> bool:
        """Whether they are the same flows in the same order, and so agree at every weight."""
        first, *others = map(Expansion, self.lettered)
        return not self._letters and all(have_equal_stages(first, other) for other in others)

    def _is_zero(self, terms: Sum, interpretation: Interpretation) -> bool:
        """Rounded tables differ in every last digit, which is no difference."""
        if self._uncertainty is None:
            zero = interpretation.vanishes(terms)
        elif any(x.is_nonzero for x in self._rounding.residuals(terms, interpretation)):
            zero = False if self._rounding.shows_at_a_point(terms, interpretation) else None
        else:
            zero = True
        if zero is None:
            raise Undecided("a difference could not be told from zero")
        return zero

    def _regrouped(
        self, groups: _Groups, words: Sequence[Word], interpretation: Interpretation
    ) -> _Groups:
        """Split the groups until the sums over these words are equal within each."""
        path, found = self._expansions[0].path, list[list[_Outcome]]()

        def equal(first: _Outcome, second: _Outcome) -> bool:
            x, y = (self._expansions[k].series[n] for k, n in (first, second))
            sums = by_key({word: path.normal_form(x(word) - y(word)) for word in words}).values()
            return all(self._is_zero(terms, interpretation) for terms in sums)

        for group in groups:
            parts: _Groups = []
            for outcome in group:
                if (
                    part := next((part for part in parts if equal(part[0], outcome)), None)
                ) is None:
                    parts.append(part := [])
                part.append(outcome)
            found += parts
        return found

    def _same_law(self, groups: _Groups) -> bool:
        def chance(group: Sequence[_Outcome], method: int) -> Scalar:
            return sum(
                (self._expansions[k].probabilities[n] for k, n in group if k == method), ZERO
            )

        return all(
            len({chance(group, k) for k in range(len(self._steps))}) == 1 for group in groups
        )

    def differs(self, word: Word) -> bool:
        """Whether the coefficient of one word has another law in some method."""
        with precision(self._rounding.bits):
            return not self._same_law(self._regrouped([[*chain(*self._groups)]], [word], FREE))

    def _strong(self, grade: Grade) -> Sequence[Word]:
        basis = self.basis
        words = basis.alphabet.words(grade) if basis.system.vanishing else basis.words(grade)
        self._groups = self._regrouped(self._groups, words, interpretations(basis)[0])
        return [] if self._same_law(self._groups) else [*filter(self.differs, words)] or words

    def _weak(self, grade: Grade) -> Sequence[Word]:
        first, *others = self._expansions
        check_words(max(e.count_weak_words(grade) for e in self._expansions), grade)
        words = sorted({word for e in self._expansions for word in e.weak_words(grade)})
        sums = [nonzero({w: other.mean(w) - first.mean(w) for w in words}) for other in others]
        if all(self._is_zero(terms, interpretations(self.basis)[1]) for terms in sums):
            return []
        return [word for word in words if any(is_nonzero(terms.get(word, ZERO)) for terms in sums)]

    def first(self, kind: Kind, needed: Grade, further: Grade) -> Difference:
        """Look up to the grade `needed`, and `further` grades more while that is cheap."""
        stride, agree_to = 1 if kind == "strong" and self.basis.alphabet.noises else 2, 0
        with suppress(Undecided), precision(self._rounding.bits):
            for grade in range(stride, needed + further + 1, stride):
                words = None
                with effort.optional(effort.DIFFERENCE) if grade > needed else nullcontext():
                    self.basis.check_depth(grade, pruned=False)
                    self.reach(grade)
                    words = self._strong(grade) if kind == "strong" else self._weak(grade)
                if words:
                    return Difference(agree_to, tuple(map(self.basis.alphabet.spell, words)), grade)
                if words is None:
                    break
                agree_to = grade
        return Difference(agree_to)

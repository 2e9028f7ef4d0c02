"""Order conditions as polynomials in the unknowns, before the redundant ones are removed.

Where lower weights hold, the error of a weight equals that of the logarithms. Those are Lie
elements, whose coordinates in the Lyndon basis carry no shuffle relation; what the system then
removes is found by linear algebra on the brackets themselves.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

from flint import fmpq

from wordcheck import progress
from wordcheck.algebra.numbers.linear import by_key, dot
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, length, unknowns_of
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Grade, Word, is_lyndon, weight_of
from wordcheck.algebra.words.series import Convolution, logarithm
from wordcheck.engine.design.beyond import further_conditions
from wordcheck.engine.design.cuts import formal_path
from wordcheck.engine.design.over_base import OverBase, reduced
from wordcheck.engine.design.target import Target, depth_of, requirements
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import (
    Interpretation,
    Sum,
    are_independent,
    as_brackets,
    each,
    interpretations,
    relations,
)
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.step import BoundStage, FlowStage
from wordcheck.engine.series.values import Values
from wordcheck.model.method import Method, OtherKind

# With more unknowns, each the length of one stage, logarithms are far longer than words.
_MANY = 8


class EquationLabel(NamedTuple):
    kind: Kind | OtherKind
    grade: Grade
    word: Word
    variable: Hashable = None  # which random variable's coefficient it is


def _applied(
    rows: Mapping[Word, Sum], series: Callable[[Word], Scalar], words: Sequence[Word]
) -> Iterator[tuple[Word, Scalar]]:
    coordinates = lie.decompose(series, words) if rows else {}
    for word, row in rows.items():
        yield word, dot(row, coordinates)


class Equations:
    def __init__(self, method: Method, basis: Basis, given: Mapping[str, Scalar] = {}) -> None:
        self._method, self._basis, self._alphabet = method, basis, basis.alphabet
        self._values = Values(given)
        self._as_field, self._as_operator = interpretations(basis)
        self._as_brackets = as_brackets(basis)
        self.doubts: set[str] = set()  # reasons why the equations may ask too much

    @cached_property
    def expansion(self) -> Expansion:
        return Expansion(self._method, self._values)

    def for_target(self, target: Target) -> dict[EquationLabel, Scalar]:
        found = self._ordinary(target)
        if target.depth > depth_of(target):
            further = further_conditions(self._method, self.expansion, self._basis, target)
            for k, (kind, grade, terms) in enumerate(further):
                self._check_independence([*each(terms).values()], self._as_brackets)
                found |= {EquationLabel(kind, grade, word, k): lhs for word, lhs in terms.items()}
        return found

    def _ordinary(self, target: Target) -> dict[EquationLabel, Scalar]:
        found: dict[EquationLabel, Scalar] = {}
        self._basis.check_depth(depth := depth_of(target), pruned=False)
        if over_base := reduced(self._method, self._basis, depth):
            composition = OverBase(self._method, over_base, self._basis, self._values)
            for grade in range(2, depth + 1, 2):
                progress.note(f"{self._method.name}: equations of weight {weight_of(grade)}")
                sides, rows = composition.equations(grade)
                self._check_independence([{word: ONE} for word in rows], self._as_brackets)
                found |= {EquationLabel("strong", grade, word): lhs for word, lhs in sides.items()}
            return found
        for grade, need in requirements(target, self.expansion, self._basis):
            progress.note(f"{self._method.name}: equations of weight {weight_of(grade)}")
            if need == "identity":
                for branch, stages in enumerate(self.expansion.stages):
                    found |= self._identities(grade, branch, stages)
            else:
                found |= self._means(grade, "weak" if need == "operator" else "strong")
        return found

    def _relations(
        self, elements: Mapping[Word, Sum], interpretation: Interpretation
    ) -> Mapping[Word, Sum]:
        rows = relations(elements, interpretation)
        self._check_independence([elements[word] for word in rows], interpretation)
        return rows

    def _check_independence(self, sums: Sequence[Sum], interpretation: Interpretation) -> None:
        if not are_independent(sums, interpretation):
            self.doubts.add("an identity among the fields may spare some")

    @cached_property
    def _words_will_do(self) -> bool:
        lengths = [s.length for s in self.expansion.stages[0] if isinstance(s, FlowStage)]
        uses = Counter(name for x in lengths for name in unknowns_of(x))
        lone = all(length(x) <= 1 for x in lengths) and set(uses.values()) == {1}
        return self._method.deterministic and self._as_field.free and lone and len(uses) > _MANY

    def _means(self, grade: Grade, kind: Kind) -> dict[EquationLabel, Scalar]:
        generator, expansion = self.expansion.generator, self.expansion
        words = generator.words(grade)
        if self._words_will_do:
            return {EquationLabel(kind, grade, word): expansion.mean_error(word) for word in words}

        def error(word: Word) -> Scalar:
            # The exact generator has nothing beyond weight 1.
            exact = expansion.exact_mean(generator.in_letters(word)) if grade == 2 else ZERO
            return generator.coefficient(word) - exact

        if self._method.deterministic:
            rows = self._relations(each(words), self._as_brackets)
        else:
            interpretation = self._as_operator if kind == "weak" else self._as_field
            rows = self._relations({w: generator.element(w) for w in words}, interpretation)
        sides = _applied(rows, error, words)
        return {EquationLabel(kind, grade, generator.in_letters(word)): lhs for word, lhs in sides}

    def _identities(
        self, grade: Grade, branch: int, stages: list[BoundStage]
    ) -> dict[EquationLabel, Scalar]:
        formal = formal_path(stages, self._basis)
        path, ito = formal.path, self._method.system.ito
        words = [word for word in self._alphabet.words(grade) if ito or is_lyndon(word)]
        elements = {w: {v: fmpq(n) for v, n in lie.basis_element(w).items()} for w in words}
        rows = self._relations(elements, self._as_field)
        numerical = logarithm(Convolution([stage.series(path) for stage in stages]))
        exact = logarithm(lambda word: path.integral(word, 0, path.last))
        errors = by_key({word: path.normal_form(numerical(word) - exact(word)) for word in words})
        closing = formal.ends.items() if grade == 1 else ()
        found = {EquationLabel("strong", 1, (noise,), branch): end - 1 for noise, end in closing}
        for monomial, sums in errors.items():
            # Integrals over a piece of no length are zero, whatever multiplies them.
            pieces = (path.length(k, k + 1) for k in {integral.start for integral in monomial})
            presence = prod(filter(unknowns_of, pieces), start=ONE)
            coefficients = dict.fromkeys(words, ZERO) | sums
            for word, lhs in _applied(rows, coefficients.__getitem__, words):
                found[EquationLabel("strong", grade, word, (branch, monomial))] = lhs * presence
                if lhs and monomial and not formal.ordered:
                    self.doubts.add("cuts of different noises that coincide may spare some")
        return found

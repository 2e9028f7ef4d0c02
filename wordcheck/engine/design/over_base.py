"""The equations of a composition, from its weights and the letters of its base."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from math import prod

from flint import fmpq

from wordcheck.algebra.numbers.expression import nodes
from wordcheck.algebra.numbers.linear import Echelon, dot
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Word
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import Sum, as_brackets, relations
from wordcheck.engine.orders.composition import copies_are_adjoints, over_its_base
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.values import Values
from wordcheck.model.method import Method
from wordcheck.model.variants import base_of


def reduced(method: Method, basis: Basis, depth: Grade) -> Method | None:
    """The method over its base, if that is a consistent method with no unknown in it."""
    if not method.composition or not copies_are_adjoints(method):
        return None
    base = base_of(method, method.composition)
    used = nodes(expr for stage in base.stages for expr in stage.expressions())
    if any(node.op == "name" and node.text in method.unknowns for node in used):
        return None
    decided = local_error_of(replace(base, unknowns=()), basis)
    decided.holds_to("strong", depth)
    order = sum(bool(term.holds) for term in decided.terms["strong"])
    return over_its_base(method, order, depth) if order else None


class OverBase:
    """Each bracket of the base's letters is a sum of the system's, with known numbers.

    So the long polynomials are formed for the few former only, whatever the number of parts.
    """

    def __init__(self, method: Method, over_base: Method, basis: Basis, values: Values) -> None:
        assert method.composition
        self._basis, self._brackets = basis, as_brackets(basis)
        self._outer = Expansion(over_base, values)
        self._base = Expansion(base_of(method, method.composition), values).generator

    def equations(self, grade: Grade) -> tuple[dict[Word, Scalar], Mapping[Word, Sum]]:
        """Those of one weight, by Lyndon words of the system; and the relations that were used."""
        alphabet, outer = self._basis.alphabet, self._outer
        errors = {
            word: error[()]
            for word in outer.alphabet.lyndon_words(grade)
            if (error := outer.bracket_error(word))
        }
        if len(alphabet) > 2 and not self._basis.fields:
            # If two of the parts tell all the brackets apart, the others can ask no more.
            words = Alphabet(alphabet.letters[:2]).lyndon_words(grade)
            if len((found := self._on(words, errors))[0]) == len(errors):
                return found
        check_words(alphabet.count(grade), grade)
        return self._on(alphabet.lyndon_words(grade), errors)

    def _on(
        self, words: Sequence[Word], errors: Mapping[Word, Scalar]
    ) -> tuple[dict[Word, Scalar], Mapping[Word, Sum]]:
        rows = relations({word: {word: ONE} for word in words if errors}, self._brackets)
        images = {
            error: lie.decompose(partial(self._coefficient, error), words) for error in errors
        }
        seen: Echelon[Word] = Echelon()
        found = {}
        for word, row in rows.items():
            factors = {error: dot(row, image) for error, image in images.items()}
            if seen.reduce(factors):
                seen.add(factors)
                found[word] = dot(factors, errors)
        return found, rows

    def _coefficient(self, bracket: Word, word: Word) -> Scalar:
        """Of a word of the system, in a standard bracket of the base's letters."""
        grade, total = self._basis.alphabet.grade, []
        cuts = {grade(word[:k]): k for k in range(len(word) + 1)}
        for letters, n in lie.basis_element(bracket).items():
            ends = [
                cuts.get(g)
                for g in accumulate((self._outer.alphabet.grades[k] for k in letters), initial=0)
            ]
            if None not in ends:
                pieces = (word[start:end] for start, end in pairwise(ends))
                total.append(prod(map(self._base.coefficient, pieces), start=fmpq(n)))
        return sum(total, ZERO)

"""The fields that a processor may use, beyond brackets, for a method with solvers.

The errors of a rule are elementary differentials, such as a'(a), and most of those are no brackets.
Lines may treat each variable in its own way, and so have those of the parts of each field.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from wordcheck.algebra.numbers.linear import by_key, row_reduced
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.words.alphabet import Grade, Letter
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import coordinates_of
from wordcheck.engine.series.letters import NewLetters
from wordcheck.equation.operators import Vector
from wordcheck.equation.system import Fields
from wordcheck.model.method import Method

STEM = "processor"


class ProcessorTerms(NewLetters):
    """The letters of a method, and one more for each independent elementary differential."""

    def __init__(self, step: Method, polynomials: bool = False) -> None:
        super().__init__([step], polynomials)
        self._by_variable, self._found = step.has_formulas, dict[Grade, list[Vector]]()

    def _colours(self, fields: Fields) -> Iterator[Vector]:
        families = [members for members in fields.families.values() if members[0] in fields.state]
        families += [(x,) for x in fields.state if not any(x in members for members in families)]
        zero = fields.ring.constant(ZERO)
        for vector, kept in product(
            fields.components, families if self._by_variable else [fields.state]
        ):
            yield tuple(vector.get(x, zero) if x in kept else zero for x in fields.state)

    def _differentials(self, grade: Grade) -> list[Vector]:
        """A basis of them. Each is the derivative of a lighter one along another."""
        fields = self.workspace.fields
        assert fields
        if grade not in self._found:
            products = (
                tuple(map(along, vector))
                for lower in range(2, grade, 2)
                for direction in self._differentials(lower)
                for along in [
                    fields.along({x: f for x, f in zip(fields.state, direction, strict=True) if f})
                ]
                for vector in self._differentials(grade - lower)
            )
            self._found[grade] = _independent([*(products if grade > 2 else self._colours(fields))])
        return self._found[grade]

    def deepen(self, grade: Grade) -> None:
        """Add the letters of this grade, and those for a processor of one weight less."""
        super().deepen(grade)
        if (fields := self.workspace.fields) and grade % 2 == 0 and grade > 2:
            kind = Letter("", grade - 2, STEM, absent=True, made_of=frozenset())
            for vector in self._differentials(grade - 2) if grade > 4 or self._by_variable else ():
                self.letter(kind, dict(zip(fields.state, vector, strict=True)))

    def account_for(self, basis: Basis, grade: Grade) -> bool:
        """Whether the errors of solvers, up to this grade, are all elementary differentials."""
        alphabet = basis.alphabet
        for k in alphabet.absent if self._by_variable else ():
            letter = alphabet.letters[k]
            if letter.made_of is None and letter.grade <= grade:
                known = self._differentials(letter.grade)
                if len(_independent([*known, basis.bracket(k)])) > len(known):
                    return False
        return True


def _independent(vectors: Sequence[Vector]) -> list[Vector]:
    """Those that are no sums of earlier ones."""
    images = dict(enumerate(coordinates_of(vectors)))
    return [
        vectors[k] for (k,) in row_reduced(by_key({(k,): x for k, x in images.items()}).values())
    ]

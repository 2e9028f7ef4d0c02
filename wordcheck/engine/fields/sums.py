"""Is a sum over words zero for this system? The verdict is about sums, not single words."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import islice
from operator import mul
from typing import Protocol

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.identities import Domain, is_free, normal_forms
from wordcheck.algebra.indexed.labels import is_member
from wordcheck.algebra.indexed.members import classes_for, domain_of, in_total, spelled_out, tested
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.linear import by_key, nonzero, row_reduced
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar
from wordcheck.algebra.words.alphabet import Word
from wordcheck.algebra.words.ideal import Ideal
from wordcheck.algebra.words.lie import Bracket, in_words, standard_bracket
from wordcheck.engine.fields.basis import Basis
from wordcheck.equation.operators import Vector, apply_sum, combined, observable
from wordcheck.equation.system import Fields
from wordcheck.errors import Undecided

Sum = Mapping[Word, Scalar]


class Interpretation(Protocol):
    """What a sum of words stands for: a vector field, an operator, a change of density."""

    free: bool  # whether only the empty sum vanishes

    def vanishes(self, terms: Sum) -> bool | None:
        """Tell whether the sum is zero, or return None if neither answer could be proved."""

    def coordinates(self, sums: Sequence[Sum]) -> Sequence[Mapping[Hashable, Scalar]]:
        """Write the sums in one common frame. A sum whose coordinates are zero vanishes."""

    def samples(self, terms: Sum) -> list[Estimate] | None:
        """Evaluate the sum at some points, or return None if its coordinates are conclusive."""


class Generic:
    """Generic fields: a sum vanishes when it lies in the ideal of the vanishing brackets."""

    def __init__(self, vanishing: Sequence[Bracket], in_words: Callable[[Sum], Sum] = dict) -> None:
        self._ideal, self._in_words = Ideal(vanishing), in_words
        self.free = not vanishing

    def vanishes(self, terms: Sum) -> bool:
        return not self.coordinates([terms])[0]

    def coordinates(self, sums: Sequence[Sum]) -> Sequence[Mapping[Hashable, Scalar]]:
        reduced = (s if self.free else self._ideal.reduce(self._in_words(s)) for s in sums)
        return [nonzero(dict(terms.items())) for terms in reduced]

    def samples(self, terms: Sum) -> None:
        return None


FREE = Generic(())


def coordinates_of(vectors: Sequence[Vector]) -> Sequence[Mapping[Hashable, Scalar]]:
    """The coefficients of vectors of functions, by component and monomial, in normal form."""
    result: list[dict[Hashable, Scalar]] = [{} for _ in vectors]
    for k, component in enumerate(zip(*vectors, strict=True)):
        for coordinates, function in zip(result, normal_forms(component), strict=True):
            coordinates.update(((k, monomial), c) for monomial, c in function.terms.items())
    return result


class Concrete:
    """Fields with formulas: `image` turns a sum into functions of the state."""

    free = False

    def __init__(
        self, domain: Domain, image: Callable[[Sum], Vector], cheaper: Interpretation | None = None
    ) -> None:
        """Take a sum that is nonzero under `cheaper` to be nonzero here too."""
        self.domain, self.image, self._cheaper = domain, image, cheaper

    def vanishes(self, terms: Sum) -> bool | None:
        if self._cheaper and self._cheaper.vanishes(terms) is False:
            return False
        return self.domain.all_vanish(self.image(terms))

    def coordinates(self, sums: Sequence[Sum]) -> Sequence[Mapping[Hashable, Scalar]]:
        return coordinates_of([*map(self.image, sums)])

    def samples(self, terms: Sum) -> list[Estimate] | None:
        image = [f for f in self.image(terms) if f]
        if is_free(image):
            return None
        values = []
        for f in image:
            monomials = [Function(f.ring, {monomial: ONE}) for monomial in f.terms]
            for point in islice(self.domain.samples(monomials), 8):
                values.append(
                    sum(map(mul, map(Estimate, point), f.terms.values()), Estimate.of(ZERO))
                )
        return values


class Symbolic(Concrete):
    """Fields with symbolic indices. A sum that vanishes does so in every dimension."""

    def samples(self, terms: Sum) -> None:
        return None


def concrete(
    fields: Fields,
    image: Callable[[Sum], Vector],
    random: bool = False,
    cheaper: Interpretation | None = None,
) -> Concrete:
    """Build the interpretation for fields with formulas, with or without symbolic indices.

    `random` says that the sums are the coefficients of random variables, and not means.
    """
    if not isinstance(fields.ring, IndexedRing):
        return Concrete(fields.domain, image, cheaper)

    if fields.ordered and fields.sizes:
        raise Undecided("members that are taken in an order cannot be made equal")

    def in_full(terms: Sum) -> Vector:
        if fields.ordered:  # no sum over all members then, but what each set of them contributes
            return tuple(map(tested, image(terms)))
        return tuple(map(tested, in_total(image(terms), random)))

    if fields.sizes is None:
        return Symbolic(fields.domain, in_full, cheaper)
    letters = (fields.ring.free(f) for vector in fields.components for f in vector.values())
    classes = classes_for(
        fields.sizes, len({x for labels in letters for x in labels if is_member(x)})
    )
    return Concrete(
        domain_of(fields.positive, classes),
        lambda terms: tuple(spelled_out(f, classes) for f in in_full(terms)),
        cheaper,
    )


def as_field(basis: Basis, random: bool = False) -> Interpretation:
    """Interpret a sum of words as the vector field made of their f_w."""
    if basis.fields is None:
        return Generic(basis.system.vanishing)
    return concrete(basis.fields, basis.combination, random)


def interpretations(basis: Basis) -> tuple[Interpretation, Interpretation]:
    """Interpret a sum of words in two ways: as the field of the f_w, and the operator of the D_w.

    For generic fields these agree where it matters: the first error of a splitting is a Lie
    element, so it is zero as a vector field exactly when it is zero as an operator.
    """
    system = basis.system
    if system.fields is None:
        generic = Generic(system.vanishing)
        return generic, generic
    phi = observable(system.fields)
    operator = concrete(
        system.fields, lambda s: (apply_sum(basis.operators, s, phi),), cheaper=as_field(basis)
    )
    return as_field(basis, random=True), operator


def as_brackets(basis: Basis) -> Interpretation:
    """Interpret a sum of Lyndon words as the vector field of their standard brackets."""
    if not (fields := basis.fields):
        return Generic(basis.system.vanishing, in_words)

    def image(terms: Sum) -> Vector:
        vectors = [(basis.bracket(standard_bracket(word)), c) for word, c in terms.items()]
        return combined(fields, vectors)

    return concrete(fields, image)


def relations(elements: Mapping[Word, Sum], interpretation: Interpretation) -> Mapping[Word, Sum]:
    """Find the independent linear conditions on c for the sum of c_w element_w to vanish.

    Each is named by an element, and gives its coefficient when the sum is written in those alone.
    """
    if interpretation.free:
        return {word: {word: ONE} for word in elements}

    images = dict(zip(elements, interpretation.coordinates([*elements.values()]), strict=True))
    return row_reduced(by_key(images).values())


def are_independent(sums: Sequence[Sum], interpretation: Interpretation) -> bool:
    """Tell whether sums with independent coordinates are proved independent as functions too."""
    if not isinstance(interpretation, Concrete) or not sums:
        return True
    vectors = [*map(interpretation.image, sums)]
    return is_free([f for v in vectors for f in v]) or interpretation.domain.independent(vectors)


def each(words: Iterable[Word]) -> dict[Word, Sum]:
    return {word: {word: ONE} for word in words}

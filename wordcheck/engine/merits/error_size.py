"""The size of an error: one measure for every command.

The error is a field or an operator. It is written as a sum over the equation's words, with the
least 2-norm of coefficients. What no such sum gives is measured by its own coefficients. So the
size is the same for methods that are the same map, and it is zero only when the weight holds.
"""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from math import hypot, sqrt
from typing import Any

from flint import fmpq, fmpq_mat

from wordcheck.algebra.numbers.linear import by_key, row_reduced
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT
from wordcheck.algebra.numbers.scalars import (
    ONE,
    ZERO,
    Scalar,
    accurate,
    approximate,
    midpoint,
    unknowns_of,
)
from wordcheck.algebra.stochastic.integrals import RandomVariable, Value, terms_of
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import Interpretation, each, interpretations
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.series.expansion import Coordinates, Expansion


def mean_errors(expansion: Expansion, basis: Basis, grade: Grade) -> list[Scalar]:
    """Return the coefficients of least norm for the weak error, or the error without noise."""
    as_field, as_operator = interpretations(basis)
    check_words(basis.alphabet.count(grade), grade)
    if expansion.random:
        # Every method is measured against the same words, however it reads its noise.
        frame = [*filter(expansion.is_paired, basis.alphabet.words(grade))]
        words, interpretation = expansion.weak_words(grade), as_operator
    else:
        frame = words = [*_strong_words(basis, grade)]
        interpretation = as_field
    errors = _least(
        {w: expansion.mean_error(w) for w in words}, _known(frame, basis), interpretation
    )
    return [terms_of(error).get((), ZERO) for error in errors]


def mean_squares(expansion: Expansion, basis: Basis, grade: Grade) -> list[Scalar]:
    """Return the mean squares of the coefficients of least norm for the strong error."""
    as_field, words = interpretations(basis)[0], _strong_words(basis, grade)
    return [
        probability * expansion.path.inner(error, error)
        for probability, series in zip(expansion.probabilities, expansion.series, strict=True)
        for error in _least(
            {w: series(w) - expansion.exact(w) for w in words}, _known(words, basis), as_field
        )
    ]


def two_norm(errors: Sequence[Scalar] = (), squares: Sequence[Scalar] = ()) -> float:
    sizes = (abs(approximate(x)) for x in errors)
    return hypot(*sizes, *(sqrt(abs(approximate(x))) for x in squares))


def leading_size(local_error: LocalError, kind: Kind) -> float | None:
    """Measure the error of the first weight that fails, at h = 1; None if it is not known."""
    failure = local_error.failure(kind)
    if not failure or failure.holds is None:
        return None
    if not local_error.reaches_cheaply(failure.grade):
        return None
    alphabet = local_error.alphabet
    if any(letter.generic for letter in alphabet.letters):
        words = local_error.limiting(kind)
        if any(alphabet.letters[k].generic for word in words for k in word):
            return None  # it is that of a solver which could be any
    where = local_error.expansion, local_error.basis, failure.grade
    if kind == "strong" and not local_error.method.deterministic:
        return two_norm(squares=mean_squares(*where))
    return two_norm(mean_errors(*where))


def _strong_words(basis: Basis, grade: Grade) -> Sequence[Word]:
    return basis.alphabet.words(grade) if basis.system.vanishing else basis.words(grade)


def _known(words: Iterable[Word], basis: Basis) -> list[Word]:
    """Those that have no letter of a solver."""
    return [*filter(basis.alphabet.absent.isdisjoint, words)]


def _least(
    errors: Mapping[Word, Value], frame: Sequence[Word], interpretation: Interpretation
) -> Iterator[Value]:
    """The least coefficients on the frame that come nearest to the error, and then what is left."""
    if interpretation.free:
        yield from errors.values()
        return
    words, inside = [*dict.fromkeys([*frame, *filter(errors.get, errors)])], set(frame)
    images = dict(zip(words, interpretation.coordinates([*each(words).values()]), strict=True))
    for block in _blocks(images):
        if not (wrong := [word for word in block if errors.get(word)]):
            continue
        # Many plain numbers are projected as one vector; anything else, word by word.
        values = [errors[word] for word in wrong]
        given, units = _matrix(each(wrong).values(), wrong), values
        if len(wrong) > 2 and (numbers := _as_column(values)) is not None:
            given, units = numbers, [ONE, IMAGINARY_UNIT]
        for matrix in _projected({word: images[word] for word in block}, inside, wrong, given):
            for row in matrix.tolist():
                yield sum((unit * c for unit, c in zip(units, row, strict=True) if c), ZERO)


def _projected(
    images: Mapping[Word, Coordinates],
    frame: Container[Word],
    wrong: Sequence[Word],
    given: fmpq_mat,
) -> Iterator[fmpq_mat]:
    """With A = C R for the images of the frame, the least form of e is R^T (R R^T)^-1 C^+ e."""
    words = [word for word in images if word in frame]
    rows = row_reduced(by_key({word: images[word] for word in words}).values())
    r = _matrix(rows.values(), words)
    if all(word in frame for word in wrong):
        shares = _matrix(rows.values(), wrong) * given
    else:
        keys = [*dict.fromkeys(key for image in images.values() for key in image)]
        error = _matrix(map(images.__getitem__, wrong), keys).transpose() * given
        c = _matrix(map(images.__getitem__, rows), keys).transpose()
        shares = (
            (c.transpose() * c).solve(c.transpose() * error) if rows else fmpq_mat(0, given.ncols())
        )
        yield error - c * shares
    if rows:
        yield r.transpose() * (r * r.transpose()).solve(shares)


def _matrix(rows: Iterable[Mapping[Any, Scalar]], keys: Sequence[Hashable]) -> fmpq_mat:
    entries = [_rational(row[key]) if key in row else 0 for row in rows for key in keys]
    return fmpq_mat(len(entries) // max(len(keys), 1), len(keys), entries)


def _as_column(values: Sequence[Value]) -> fmpq_mat | None:
    """Their real and imaginary parts, if they are all numbers."""
    numbers = [x for x in values if not isinstance(x, RandomVariable) and not unknowns_of(x)]
    if len(numbers) < len(values):
        return None
    return fmpq_mat([[_rational(x, 60), _rational(x * -IMAGINARY_UNIT, 60)] for x in numbers])


def _blocks(images: Mapping[Word, Coordinates]) -> Iterator[list[Word]]:
    """The words in groups whose images share no coordinate."""
    sharing, left = by_key(images), dict.fromkeys(images)
    while left:
        block = [left.popitem()[0]]
        for word in block:
            for other in (w for key in images[word] for w in sharing.pop(key, ())):
                block += [other] if left.pop(other, True) is None else []
        yield sorted(block)


def _rational(x: Scalar, bits: int = 2000) -> fmpq:
    """Its real part, exactly or to many digits."""
    if isinstance(x, fmpq):
        return x
    real = accurate(x, bits).real
    return ZERO if real.contains(0) else midpoint(real)

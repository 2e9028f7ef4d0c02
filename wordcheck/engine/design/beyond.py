"""What a generalized or an effective target asks, beyond the ordinary orders."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from wordcheck.algebra.numbers.estimates import is_nonzero
from wordcheck.algebra.numbers.scalars import Scalar, precision
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.design.target import Target, depth_of, for_target
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import as_brackets
from wordcheck.engine.merits.effective import Processing
from wordcheck.engine.merits.generalized import small_terms
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.word_series import WordSeries
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.values import bits_for
from wordcheck.model.method import Method

_FURTHER = 3  # weights past a target in which its leading error is looked for


class Further(NamedTuple):
    kind: Literal["generalized", "effective"]
    grade: Grade
    terms: dict[Word, Scalar]  # each is to be zero


def further_conditions(
    method: Method, expansion: Expansion, basis: Basis, target: Target
) -> Iterator[Further]:
    """The scalars are those of the expansion: numbers, estimates or polynomials in unknowns."""
    known, brackets = int(max(target.ordinary.values(), default=0)), as_brackets(basis)
    for weight in range(known + 1, int(target.generalized[0]) + 1) if target.generalized else ():
        # Entry j is for the terms with at most j small letters.
        for degree in range(sum(order >= weight for order in target.generalized) + 1):
            yield Further(
                "generalized",
                2 * weight,
                small_terms(method, expansion, brackets, 2 * weight, degree),
            )
    processing = Processing()
    for weight in range(known + 1, int(target.effective or 0) + 1):
        yield Further("effective", 2 * weight, processing.obstruction(2 * weight, expansion, basis))


def series_for(local_error: LocalError, target: Target) -> WordSeries:
    """Its series, with all the letters that a target needs."""
    return (
        WordSeries(for_target(local_error.method, target)) if local_error.letters else local_error
    )


def reaches(local_error: LocalError, target: Target) -> bool:
    if not local_error.reaches(target.ordinary):
        return False
    if target.depth <= depth_of(target):
        return True
    series = series_for(local_error, target)
    with precision(bits_for(local_error.method)):
        found = further_conditions(series.lettered, series.conditions.numbers, series.basis, target)
        return not any(is_nonzero(c) for condition in found for c in condition.terms.values())


def first_beyond(local_error: LocalError, target: Target) -> Target | None:
    """For a method that reaches such a target: the nearest one of its kind that it misses."""
    for more in range(1, _FURTHER + 1):
        if target.effective is not None:
            harder = replace(target, effective=target.effective + more)
        else:
            harder = replace(
                target,
                generalized=(
                    target.generalized[0] + more,
                    *(target.generalized[1:] or target.generalized),
                ),
            )
        if not reaches(local_error, harder):
            return harder
    return None


def last_terms(method: Method, expansion: Expansion, basis: Basis, target: Target) -> list[Scalar]:
    """Return the coefficients of the conditions of the target's highest weight, in brackets."""
    kind, grade = (
        ("effective", 2 * target.effective)
        if target.effective
        else ("generalized", 2 * target.generalized[0])
    )
    found = further_conditions(method, expansion, basis, target)
    return [
        c
        for equation in found
        if equation.kind == kind and equation.grade == grade
        for c in equation.terms.values()
    ]

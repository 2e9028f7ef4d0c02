"""The conditions of one weight, one row for each word."""

from collections.abc import Iterator
from typing import NamedTuple

from wordcheck.algebra.numbers.scalars import ZERO, Scalar
from wordcheck.algebra.stochastic.spelling import Coefficient, simplest
from wordcheck.algebra.words.alphabet import Grade, Word, is_lyndon
from wordcheck.engine.fields.basis import check_words
from wordcheck.engine.orders.conditions import Status
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.series.expansion import Expansion


class Row(NamedTuple):
    """The two sides of one word's condition, and its errors at h = 1."""

    kind: Kind
    status: Status
    numerical: Coefficient | None  # None if it equals the exact side
    exact: Coefficient
    mean_error: Scalar
    mean_square_error: Scalar | None  # of a strong condition


def row_of(expansion: Expansion, kind: Kind, word: Word, status: Status) -> Row:
    path, strong = expansion.path, kind == "strong"
    exact = Coefficient(
        [expansion.exact(word) if strong else expansion.exact_mean(word)], word, path
    )
    if status == "satisfied":
        return Row(kind, status, None, exact, ZERO, ZERO if strong else None)
    outcomes = expansion.numerical(word) if strong else [expansion.mean(word)]
    numerical = Coefficient([simplest(value, path) for value in outcomes], word, path)
    square = expansion.mean_square_error(word) if strong else None
    return Row(kind, status, numerical, exact, expansion.mean_error(word), square)


def rows_of(
    error: LocalError, kind: Kind, grade: Grade, all_words: bool, lyndon_only: bool
) -> Iterator[Row]:
    """Yield the rows of one weight. Pruned words are among them only with `all_words`."""
    term = error.table(kind, grade)
    words = error.basis.words(grade) if kind == "strong" and term.words else term.words
    alive = set(words)
    if all_words and term.words:
        check_words(error.alphabet.count(grade), grade)
        words = error.alphabet.words(grade)
    for word in filter(is_lyndon, words) if kind == "strong" and lyndon_only else words:
        yield row_of(
            error.expansion, kind, word, term.status(word) if word in alive else "vanishes"
        )

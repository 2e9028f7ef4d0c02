"""The condition of one word as text."""

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.scalars import approximate
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.analysis.scope import BRIEF
from wordcheck.analysis.verify.verdict import Condition
from wordcheck.engine.orders.rows import Row

_ROOMY = 22  # characters: a longer formula gets a brief twin
_NARROW = 11  # characters: a longer number is shown as a decimal


def condition_of(row: Row, digits: int | None, deterministic: bool) -> Condition:
    word, alphabet = row.exact.word, row.exact.path.alphabet
    exact = numerical = brief = row.exact.text()
    if row.numerical:
        numerical = brief = row.numerical.text(digits)
        # A formula with many terms is never shown on a screen, however short its numbers.
        if (digits or len(numerical) > _ROOMY) and numerical.count(" + ") < _ROOMY:
            brief = row.numerical.text(BRIEF)
    square = row.mean_square_error
    shown = row.mean_error if square is None or deterministic else square
    error = printing.number(shown, 3)
    return Condition(
        kind=row.kind,
        weight=weight_of(alphabet.grade(word)),
        word=alphabet.spell(word),
        status=row.status,
        numerical=numerical,
        exact=exact,
        mean_error=printing.number(row.mean_error, digits),
        mean_square_error=None if square is None else printing.number(square, digits),
        _brief=(brief, error if len(error) <= _NARROW else printing.decimal(shown, 3)),
        _size=abs(approximate(shown)),
    )

"""Can the rounding of a table account for a residual? docs/mathematics.md states the rule."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from math import sqrt

from flint import acb_mat, fmpq

from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero
from wordcheck.algebra.numbers.linear import by_key
from wordcheck.algebra.numbers.scalars import approximate, precision
from wordcheck.algebra.solving.ridge import least_squares
from wordcheck.algebra.words.alphabet import Word
from wordcheck.engine.fields.sums import Interpretation, Sum
from wordcheck.engine.series.expansion import Coordinates, Expansion
from wordcheck.engine.series.values import Estimates, bits_for
from wordcheck.model.method import Method

Errors = Callable[[Expansion, Word], Coordinates]

_COARSE = 1e-10  # from this uncertainty, a true error can be as small as a rounding error
_MOVE = 3  # the mean square of a move that is still put down to rounding, in uncertainties


def size(coordinates: Coordinates) -> float:
    return max((abs(approximate(c)) for c in coordinates.values()), default=0.0)


class Rounding:
    """How the errors of a method move with its rounded numbers: one expansion serves for all."""

    def __init__(self, method: Method) -> None:
        self._method, self.bits = method, bits_for(method)
        # Beyond this, rounding would have to be amplified past all meaning.
        self._ceiling = 10 * sqrt(sum(map(float, method.uncertainty.values())))

    @cached_property
    def expansion(self) -> Expansion:
        with precision(self.bits):
            return Expansion(self._method, Estimates(self._method.uncertainty))

    def sums(self, errors: Errors, words: Sequence[Word]) -> list[Sum]:
        """Estimate the coefficient of each independent random variable in each word's error."""
        with precision(self.bits):
            return [*by_key({word: errors(self.expansion, word) for word in words}).values()]

    def accounts_for(self, errors: Errors, word: Word, error: Coordinates) -> bool:
        if size(error) > self._ceiling:
            return False
        with precision(self.bits):
            return not any(map(is_nonzero, errors(self.expansion, word).values()))

    def residuals(self, terms: Sum, interpretation: Interpretation) -> list[Estimate]:
        """Estimate the numbers that must be zero for this sum to vanish."""
        with precision(self.bits):
            return [*map(Estimate.of, interpretation.coordinates([terms])[0].values())]

    def shows_at_a_point(self, terms: Sum, interpretation: Interpretation) -> bool:
        """Tell whether nonzero residuals are real, and not due to an identity among the fields."""
        with precision(self.bits):
            values = interpretation.samples(terms)
            return values is None or any(value.is_nonzero for value in values)


class JointTest:
    """Tests whether one move of the table, within its uncertainty, clears every residual so far.

    A short table could hide a true error in each condition, but not in all at once.
    """

    def __init__(self, uncertainty: Mapping[Decimal, fmpq]) -> None:
        self._uncertainty = [*map(float, uncertainty.values())]
        self.needed = max(self._uncertainty, default=0.0) > _COARSE
        self._rows: list[list[float]] = []

    def admits(self, residuals: Sequence[Estimate], letters: int) -> bool:
        """Whether the residuals of one more weight can be cleared too. If so, they are kept."""
        count, reach = len(self._uncertainty), max((r.allowance for r in residuals), default=0.0)
        # What a linear move leaves is of second order.
        left = reach * max(sum(self._uncertainty) * letters, 1e-6)
        rows = list(self._rows)
        for residual in residuals if any(r.size for r in residuals) else ():
            row = [complex(x) / left for x in (residual.ball, *residual.moves.coeffs())]
            row += [0] * (count + 1 - len(row))
            rows += filter(any, ([x.real for x in row], [x.imag for x in row]))
        if len(rows) > len(self._rows) and _least_move(rows) > _MOVE:
            return False
        self._rows = rows
        return True


def _least_move(rows: list[list[float]]) -> float:
    """The least over x of mean (r + M x)^2 + mean x^2, where the rows are those of [r M]."""
    residuals, moves = [row[0] for row in rows], [row[1:] for row in rows]
    with precision(200):
        x = least_squares(moves, residuals, len(rows) / len(moves[0]))
        moved = acb_mat(moves) * acb_mat([[y] for y in x])
        left = (acb_mat([[r] for r in residuals]) - moved).entries()
        return sum(sum(abs(complex(y)) ** 2 for y in column) / len(column) for column in (left, x))

"""How the two coefficients of a word are related as random variables."""

from dataclasses import dataclass

from wordcheck.algebra.numbers.radicals import conjugate
from wordcheck.algebra.numbers.scalars import Scalar
from wordcheck.algebra.words.alphabet import Word
from wordcheck.engine.series.expansion import Expansion


@dataclass(frozen=True)
class Moments:
    """The moments of the numerical and the exact coefficient of a word, at h = 1.

    Numbers that are not normal are not drawn from the path, so they have no joint moments with it.
    """

    mean_numerical: Scalar
    mean_exact: Scalar
    variance_numerical: Scalar
    variance_exact: Scalar
    covariance: Scalar | None
    mean_square_error: Scalar | None


def moments(expansion: Expansion, word: Word, joint: bool = True) -> Moments:
    inner, average = expansion.path.inner, expansion.average
    exact, outcomes = expansion.exact(word), expansion.numerical(word)
    mean, exact_mean = expansion.mean(word), expansion.exact_mean(word)
    squares = [inner(x, x) if joint else expansion.path.mean(x * x) for x in outcomes]
    return Moments(
        mean_numerical=mean,
        mean_exact=exact_mean,
        variance_numerical=average(squares) - mean * conjugate(mean),
        variance_exact=inner(exact, exact) - exact_mean**2,
        covariance=average([inner(x, exact) for x in outcomes]) - mean * exact_mean
        if joint
        else None,
        mean_square_error=expansion.mean_square_error(word) if joint else None,
    )

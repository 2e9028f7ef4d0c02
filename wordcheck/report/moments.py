"""The moments of a word as text."""

from flint import fmpq

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.radicals import root
from wordcheck.algebra.numbers.scalars import Scalar, approximate, is_zero
from wordcheck.engine.series.moments import Moments


def moment_record(moments: Moments, digits: int | None) -> dict[str, str | None]:
    def text(x: Scalar | None) -> str | None:
        return None if x is None else printing.number(x, digits)

    variances = moments.variance_numerical * moments.variance_exact
    return {
        "mean_numerical": text(moments.mean_numerical),
        "mean_exact": text(moments.mean_exact),
        "variance_numerical": text(moments.variance_numerical),
        "variance_exact": text(moments.variance_exact),
        "covariance": text(moments.covariance),
        "correlation": _correlation(moments.covariance, variances, digits),
        "mean_error": text(moments.mean_numerical - moments.mean_exact),
        "mean_square_error": text(moments.mean_square_error),
    }


def _correlation(covariance: Scalar | None, variances: Scalar, digits: int | None) -> str | None:
    """None if either coefficient is not random."""
    if covariance is None or is_zero(variances):
        return None
    if is_zero(covariance**2 - variances):
        return "1" if approximate(covariance).real > 0 else "-1"
    if isinstance(variances, fmpq) or digits:
        return printing.number(covariance * root(1 / variances, 2), digits)
    return printing.product(covariance, [], [f"sqrt({printing.number(variances)})"])

"""What `explain` finds."""

from dataclasses import dataclass

from wordcheck.analysis.explain.leading import LeadingErrors
from wordcheck.analysis.explain.word import WordError
from wordcheck.analysis.result import Result, detail


@dataclass(frozen=True)
class Explanation(Result):
    """The error of one word, or else the leading errors.

    For a word, its formulas are the coefficients and their moments. Otherwise they have labels such
    as `strong: q_1`, `weak: diff(phi, q_1)` and `observable`.
    """

    name: str
    word: WordError | None = detail(None)
    leading: LeadingErrors | None = detail(None)

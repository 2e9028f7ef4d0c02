"""The report and the picture of `rank`."""

from wordcheck.report.rank.plot import draw
from wordcheck.report.rank.tables import report

__all__ = ["draw", "report"]

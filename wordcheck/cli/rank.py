"""`wordcheck rank`."""

from pathlib import Path

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.options import (
    Analysis,
    Settings,
    format_option,
    method_argument,
    plot_option,
    small_option,
    with_settings,
)

COLUMNS = (
    "weak",
    "strong",
    "invariant",
    "marginal",
    "high_friction",
    "effective",
    "forces",
    "error",
    "efficiency",
)


@click.command(cls=Analysis)
@method_argument
@click.option(
    "--stages",
    type=click.IntRange(1, 50),
    metavar="N",
    help="Try every string of the parts, up to this length.",
)
@click.option(
    "--by", type=click.Choice(COLUMNS, case_sensitive=False), help="The column that decides first."
)
@click.option("--order", metavar="ORDER", help="Keep only the methods of this (weak) order.")
@click.option(
    "--accuracy",
    type=float,
    metavar="EPS",
    help="Run the example, and rank by the work to reach this error.",
)
@click.option("--time", type=float, metavar="T", help="The length of those runs. Default: 10.")
@small_option
@plot_option("the error against the cost")
@format_option("latex", "markdown")
@with_settings
def rank(
    file: str | None,
    stages: int | None,
    by: str | None,
    order: str | None,
    accuracy: float | None,
    time: float | None,
    plot: Path | None,
    form: str,
    settings: Settings,
) -> None:
    """Rank methods for a system by their orders and cost.

    The system is that of FILE or of --system. Without --stages, the methods are those of the
    catalogue that apply to it.

    \b
    Examples:
      wordcheck rank --system langevin --stages 5
      wordcheck rank --system newton --accuracy 1e-6 --plot cost.png
    """

    def ask() -> Reply:
        return Reply(
            wordcheck.rank(
                settings.open(file), stages=stages, by=by, order=order, accuracy=accuracy, time=time
            )
        )

    answer(ask, file, settings, form, (plot, "wordcheck.report.rank"))

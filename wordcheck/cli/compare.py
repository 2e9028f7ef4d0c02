"""`wordcheck compare`."""

from pathlib import Path

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.options import (
    Analysis,
    Settings,
    complete_method,
    format_option,
    max_weight_option,
    plot_option,
    with_settings,
)


@click.command(cls=Analysis)
@click.argument("files", nargs=-1, metavar="FILE FILE...", shell_complete=complete_method)
@max_weight_option("that of the strong tables of verify")
@plot_option("the error of each word")
@format_option("latex", "markdown")
@with_settings
def compare(
    files: tuple[str, ...], max_weight: str | None, plot: Path | None, form: str, settings: Settings
) -> None:
    """Set methods for one system side by side.

    \b
    Example:
      wordcheck compare baoab aboba --max-weight 7/2
    """
    if len(files) < 2:
        raise click.UsageError("name two methods or more")

    def ask() -> Reply:
        return Reply(wordcheck.compare(*map(settings.open, files), max_weight=max_weight))

    answer(ask, None, settings, form, (plot, "wordcheck.report.compare.plot"))

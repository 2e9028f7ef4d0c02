"""`wordcheck modified`."""

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.options import (
    Analysis,
    Settings,
    format_option,
    max_weight_option,
    method_argument,
    with_settings,
)


@click.command(cls=Analysis)
@method_argument
@max_weight_option("5, or 3 with noise, or that of the leading error")
@click.option(
    "--all", "all_terms", is_flag=True, help="Keep the brackets that vanish for this system."
)
@format_option("latex", "markdown")
@with_settings
def modified(
    file: str | None, max_weight: str | None, all_terms: bool, form: str, settings: Settings
) -> None:
    """Print the modified vector field or weak generator.

    \b
    Example:
      wordcheck modified strang --max-weight 5
    """

    def ask() -> Reply:
        return Reply(
            wordcheck.modified(settings.open(file), max_weight=max_weight, all_terms=all_terms)
        )

    answer(ask, file, settings, form)

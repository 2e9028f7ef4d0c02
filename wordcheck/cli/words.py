"""`wordcheck words`."""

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
@max_weight_option("3")
@click.option(
    "--all", "all_words", is_flag=True, help="List the pruned words too, and why each vanishes."
)
@format_option("latex", "markdown")
@with_settings
def words(
    file: str | None, max_weight: str | None, all_words: bool, form: str, settings: Settings
) -> None:
    """List the words by weight, with their basis functions.

    \b
    Example:
      wordcheck words baoab --max-weight 5/2 --all
    """

    def ask() -> Reply:
        return Reply(
            wordcheck.words(
                settings.open(file),
                max_weight=3 if max_weight is None else max_weight,
                all_words=all_words,
            )
        )

    answer(ask, file, settings, form)

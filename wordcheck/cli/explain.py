"""`wordcheck explain`."""

from pathlib import Path

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.options import (
    Analysis,
    Settings,
    format_option,
    method_argument,
    with_settings,
)


@click.command(cls=Analysis)
@method_argument
@click.argument("word", required=False)
@click.option(
    "--observable", metavar="EXPR", help='Apply the leading weak error to this, such as "q_1^2".'
)
@format_option("latex", "markdown")
@with_settings
def explain(
    file: str | None, word: str | None, observable: str | None, form: str, settings: Settings
) -> None:
    """Explain the error of a WORD, or the leading errors.

    \b
    Examples:
      wordcheck explain baoab "A_1 a b"
      wordcheck explain baoab --observable "q_1^2"
    """
    if word is None and settings.system and settings.sequence and file and not Path(file).is_file():
        file, word = None, file
    if word is not None and observable is not None:
        raise click.UsageError("--observable is for the leading error: leave out the WORD")

    def ask() -> Reply:
        return Reply(wordcheck.explain(settings.open(file), word, observable=observable))

    answer(ask, file, settings, form)

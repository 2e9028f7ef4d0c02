"""`wordcheck conditions`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.design import with_target
from wordcheck.cli.options import (
    Analysis,
    Settings,
    format_option,
    method_argument,
    with_settings,
)

if TYPE_CHECKING:
    from wordcheck.api.designing import Wanted


@click.command(cls=Analysis)
@method_argument
@with_target
@format_option("latex")
@with_settings
def conditions(file: str | None, target: Wanted, form: str, settings: Settings) -> None:
    """Print the equations in the unknowns for given orders.

    \b
    Example:
      wordcheck conditions mine.yaml --strong 1 --weak 2
    """

    def ask() -> Reply:
        return Reply(wordcheck.conditions(settings.open(file), **target))

    answer(ask, file, settings, form)

"""`wordcheck refine`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.console import MISSED, check_writable
from wordcheck.cli.design import digits_option, saved, with_target, write_options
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
@digits_option
@write_options("the refined table")
@format_option()
@with_settings
def refine(
    file: str | None,
    target: Wanted,
    digits: int,
    write: Path | None,
    force: bool,
    form: str,
    settings: Settings,
) -> None:
    """Give rounded coefficients more digits, and find typos.

    The exit status is 1 if no such values are found near the given ones.

    \b
    Example:
      wordcheck refine yoshida6 --digits 40
    """
    if write:
        check_writable(write, force, "--write")

    def ask() -> Reply:
        opened = settings.open(file)
        result = wordcheck.refine(opened, digits=digits, **target)
        if not write or not result.converged:
            return Reply(result, 0 if result.converged else MISSED)
        return Reply(result, 0, saved(write, opened, result.target, decimals=result.replacements))

    answer(ask, file, settings, form)

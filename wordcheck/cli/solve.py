"""`wordcheck solve`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.console import MISSED, UNDECIDED, check_writable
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

_SOLVE_SECONDS = 60.0


@click.command(cls=Analysis)
@method_argument
@with_target
@digits_option
@click.option("--complex", is_flag=True, help="Allow complex solutions too.")
@click.option(
    "--positive", is_flag=True, help="Keep only solutions in which no stage runs backwards."
)
@click.option("--minimize", is_flag=True, help="Spend free parameters on the leading error.")
@click.option(
    "--starts",
    type=click.IntRange(1),
    default=400,
    show_default=True,
    metavar="N",
    help="Starts of the numerical search.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="Their seed.")
@write_options("the best solution")
@format_option()
@with_settings
def solve(
    file: str | None,
    target: Wanted,
    write: Path | None,
    force: bool,
    form: str,
    settings: Settings,
    **options: Any,
) -> None:
    """Find values of the unknowns that give the orders.

    The exit status is 1 if it is proved that there are none, and 3 if none were found.
    Without --timeout the search has 60 seconds.

    \b
    Example:
      wordcheck solve mine.yaml --order 4 --write solved.yaml
    """
    if write:
        check_writable(write, force, "--write")
    seconds = settings.timeout or _SOLVE_SECONDS

    def ask() -> Reply:
        opened = settings.open(file)
        result = wordcheck.solve(opened, timeout=seconds, **options, **target)
        status = {"impossible": MISSED, "none found": UNDECIDED}.get(result.status, 0)
        if not write or not result.solutions:
            return Reply(result, status)
        best = opened.with_overrides(values={**settings.values, **result.solutions[0]}).method()
        missed = [
            f"the best solution misses the `{claim.kind}` claim: it has {claim.found}"
            for claim in (wordcheck.verify(best).claims if best.other_claims else ())
            if claim.outcome == "missed" and claim.kind in ("invariant", "marginal", "stability")
        ]
        wanted = result.conditions.target
        return Reply(
            result, status, saved(write, opened, wanted, values=result.solutions[0]), missed
        )

    answer(ask, file, replace(settings, timeout=None), form, seconds=seconds)

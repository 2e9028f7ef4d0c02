"""`wordcheck simulate`."""

from pathlib import Path
from typing import Any

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.options import (
    Analysis,
    Settings,
    format_option,
    method_argument,
    plot_option,
    with_settings,
)


def _steps(ctx: click.Context, param: click.Parameter, given: str | None) -> tuple[int, ...]:
    return tuple(click.INT(n, param, ctx) for n in (given or "").replace(",", " ").split())


@click.command(cls=Analysis)
@method_argument
@click.option(
    "--paths",
    type=click.IntRange(20, 10**6),
    default=4000,
    metavar="N",
    help="The number of Brownian paths.  [default: 4000]",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="The seed of the random numbers.  [default: 0]",
)
@click.option(
    "--time",
    type=float,
    metavar="T",
    help="The final time.  [default: 1, or 2 without randomness]",
)
@click.option(
    "--steps",
    metavar="N,N,...",
    callback=_steps,
    help="The numbers of steps to that time.  [default: 4,8,16,32,64, or 2,3,4,6,...,64]",
)
@click.option(
    "--cells",
    type=click.IntRange(1, 64),
    default=4,
    metavar="N",
    help="Sample the Brownian path in N cells of each step.  [default: 4]",
)
@click.option(
    "--observable",
    metavar="FORMULA",
    help="The function whose mean gives the weak error.  [default: each variable and its square]",
)
@plot_option("the errors against the step")
@format_option()
@with_settings
def simulate(
    file: str | None,
    plot: Path | None,
    form: str,
    settings: Settings,
    **options: Any,
) -> None:
    """Measure the strong and weak slopes, beside the proved orders.

    The method and a fine reference run on the same Brownian paths. The system's `example` gives
    values to its constants, functions and starting state; --set changes those too.

    \b
    Examples:
      wordcheck simulate baoab --plot errors.png
      wordcheck simulate ubu --set gamma=2 --set "V=sum(q_i^4, i)/4"
    """

    def ask() -> Reply:
        return Reply(wordcheck.simulate(settings.open(file), **options))

    answer(ask, file, settings, form, (plot, "wordcheck.report.simulate"))

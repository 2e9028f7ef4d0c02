"""`wordcheck invariant`."""

from typing import Literal

import click

import wordcheck
from wordcheck.cli.answering import Reply, answer
from wordcheck.cli.console import UNDECIDED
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
@max_weight_option("5")
@click.option(
    "--harmonic", is_flag=True, help="Give the exact stationary covariance for V = K q^2/2 instead."
)
@click.option("--of", metavar="VARIABLES", help="The marginal of these variables only, such as q.")
@click.option(
    "--friction",
    type=click.Choice(("infinite",), case_sensitive=False),
    help="The positions of a Langevin splitting in that limit.",
)
@format_option("latex", "markdown")
@with_settings
def invariant(
    file: str | None,
    max_weight: str | None,
    harmonic: bool,
    of: str | None,
    friction: Literal["infinite"] | None,
    form: str,
    settings: Settings,
) -> None:
    """Find the order of accuracy for the system's invariant density.

    \b
    Examples:
      wordcheck invariant baoab
      wordcheck invariant baoab --of q --friction infinite
      wordcheck invariant aboba --harmonic
    """

    def ask() -> Reply:
        result = wordcheck.invariant(
            settings.open(file), max_weight=max_weight, of=of, friction=friction, harmonic=harmonic
        )
        return Reply(result, UNDECIDED if result.order and result.order.undecided else 0)

    answer(ask, file, settings, form)

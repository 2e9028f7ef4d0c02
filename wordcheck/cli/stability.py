"""`wordcheck stability`."""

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
    with_settings,
)


@click.command(cls=Analysis)
@method_argument
@click.option(
    "--up-to",
    metavar="STEP",
    help="The longest step for rho.  [default: 1 for each force evaluation]",
)
@click.option("--friction", metavar="GAMMA", help="Of a Langevin splitting.  [default: 0]")
@plot_option("the eigenvalues and rho against the step")
@format_option("latex", "markdown")
@with_settings
def stability(
    file: str | None,
    up_to: str | None,
    friction: str | None,
    plot: Path | None,
    form: str,
    settings: Settings,
) -> None:
    """Find the step limit on the harmonic oscillator.

    For a reversible method it gives rho too, the bound on the mean energy error of Hamiltonian
    Monte Carlo. The system's constants are 1, unless --set gives them values.

    \b
    Examples:
      wordcheck stability bcss3 --plot bcss3.png
      wordcheck stability baoab --friction 1
    """

    def ask() -> Reply:
        return Reply(wordcheck.stability(settings.open(file), up_to=up_to, friction=friction))

    answer(ask, file, settings, form, (plot, "wordcheck.report.stability"))

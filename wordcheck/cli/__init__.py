"""The command line. A command imports what it needs only when it runs."""

import click

from wordcheck import __version__
from wordcheck.cli import (
    catalogue,
    compare,
    conditions,
    explain,
    invariant,
    modified,
    rank,
    refine,
    simulate,
    solve,
    stability,
    verify,
    words,
)
from wordcheck.cli.usage import SuggestingGroup


@click.group(cls=SuggestingGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wordcheck")
def main() -> None:
    """Exact strong and weak order conditions for splitting integrators.

    \b
    Exit status:
      0  analysed, and every claimed order is reached
      1  a claimed order is not reached
      2  bad input or usage
      3  undecided within the limits

    \b
    Example:
      wordcheck verify baoab.yaml
    """


for command in (
    verify.verify,
    words.words,
    explain.explain,
    compare.compare,
    modified.modified,
    invariant.invariant,
    stability.stability,
    rank.rank,
    simulate.simulate,
    conditions.conditions,
    solve.solve,
    refine.refine,
    catalogue.list_methods,
    catalogue.new,
    catalogue.schema,
    catalogue.completion,
):
    main.add_command(command)

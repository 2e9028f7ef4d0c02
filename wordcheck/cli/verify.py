"""`wordcheck verify`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from wordcheck.cli.console import BAD_INPUT, MISSED, UNDECIDED, emit, say
from wordcheck.cli.options import (
    Analysis,
    Settings,
    complete_method,
    format_option,
    max_weight_option,
    small_option,
    with_settings,
)
from wordcheck.errors import InputError, Place

if TYPE_CHECKING:
    from wordcheck.cli.batch import Outcome
    from wordcheck.model.method import Method
    from wordcheck.report.verify.entry import Ending, VerdictEntry

# The exit status of each ending that is no pass. The first that occurs in a run decides.
_STATUSES: dict[Ending, int] = {
    "error": BAD_INPUT,
    "missed": MISSED,
    "rejected": MISSED,
    "undecided": UNDECIDED,
}


class _Verify(Analysis):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A hook passes the names of files as they are, even if they look like options."""
        if "--changed" in args:
            args = [f"./{x}" if x.startswith("-") and os.path.isfile(x) else x for x in args]
        return super().parse_args(ctx, args)


@click.command(cls=_Verify)
@click.argument("files", nargs=-1, metavar="FILE...", shell_complete=complete_method)
@max_weight_option("until both orders are settled")
@click.option(
    "--kind",
    type=click.Choice(("strong", "weak"), case_sensitive=False),
    help="Show only this table.",
)
@click.option("--all", "all_words", is_flag=True, help="List every word, the pruned ones too.")
@click.option(
    "--independent", is_flag=True, help="Of the strong conditions, list only Lyndon words."
)
@click.option("--expect-strong", metavar="ORDER", help="Claim this global strong order.")
@click.option("--expect-weak", metavar="ORDER", help="Claim this global weak order.")
@small_option
@click.option("--effective", is_flag=True, help="Find the order that a processor can give, too.")
@format_option("latex", "markdown", "junit", "github")
@click.option(
    "--quiet", "-q", is_flag=True, help="Print one line for each method, in place of its tables."
)
@click.option(
    "--summary", is_flag=True, help="Print one row for each method, with its orders, in any format."
)
@click.option(
    "--strict",
    is_flag=True,
    help="Fail too on order 0, a missing claim or a missing file, and if nothing was checked.",
)
@click.option(
    "--changed", is_flag=True, help="The FILEs have changed: verify the methods that this touches."
)
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(0, 256),
    default=1,
    metavar="N",
    help="Verify N files at once; 0 uses every core.",
)
@with_settings
def verify(
    files: tuple[str, ...],
    max_weight: str | None,
    kind: str | None,
    all_words: bool,
    independent: bool,
    expect_strong: str | None,
    expect_weak: str | None,
    effective: bool,
    form: str,
    quiet: bool,
    summary: bool,
    strict: bool,
    changed: bool,
    jobs: int,
    settings: Settings,
) -> None:
    """Print the strong and weak order conditions, and the orders.

    FILE is a method file, a folder of them, a name from the catalogue, or - for standard input.

    If nothing fails, the search ends with "at least": at weight 4 with noise, at 8 to 12 without,
    or one past the claimed order if that is more.

    \b
    Examples:
      wordcheck verify baoab.yaml
      wordcheck verify --system langevin --sequence "O B A B O"
      wordcheck verify methods/ --summary --format csv
    """
    from wordcheck.analysis.verify import verification
    from wordcheck.api.verifying import listing_for
    from wordcheck.cli import batch
    from wordcheck.report.verify.batch import stream, summarised
    from wordcheck.report.verify.entry import Wanted, ending_of, entry_of
    from wordcheck.report.verify.summary import count_of

    if changed:
        from wordcheck.reading.changed import touched_by

        touched = touched_by([Path(file) for file in files])
        files = tuple(map(str, touched))
        if not files:  # a deleted file is a change too, and no error even under --strict
            return
    claimed = {"strong": expect_strong, "weak": expect_weak}
    expect = {kind: order for kind, order in claimed.items() if order is not None}
    settings = replace(settings, expect=expect, needs_files=strict)
    listing = listing_for(max_weight, kind, all_words, independent)
    wanted = Wanted(form, quiet, summary, strict)
    entry = partial(entry_of, listing=listing, wanted=wanted)

    def analyse(method: Method, tell: Callable[[VerdictEntry], None] | None) -> VerdictEntry:
        so_far = (lambda verdict: tell(entry(verdict))) if tell else None
        return entry(verification.verify(method, listing.depth, effective, so_far))

    endings: list[Ending] = []

    def announced() -> Iterator[Outcome]:
        for outcome in batch.outcomes(analyse, batch.jobs_for(files), settings, jobs):
            endings.append(ending_of(outcome))
            if isinstance(outcome, InputError):
                say(outcome)
            elif wanted.needs_reasons and form != "github":  # whose annotations have them
                _explain_unmet(outcome)
            yield outcome

    texts = summarised(announced(), form) if summary else stream(announced(), form, quiet)
    for text in texts:
        emit(text, form)
    if len(endings) > 1:
        say(count_of(endings))
    worst = next((ending for ending in _STATUSES if ending in endings), None)
    click.get_current_context().exit(_STATUSES[worst] if worst else 0)


def _explain_unmet(result: VerdictEntry) -> None:
    for claim, sentence in result.unmet:
        say(f"{Place(claim.file, claim.line)}: {sentence}")
    if result.is_rejected and not result.unmet:
        say(result.summary.text)
    for note in result.notes:
        say(note)

"""What `conditions`, `solve` and `refine` share: a target, and a file to write."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from wordcheck.cli.options import (
    Decorator,
    small_option,
)

if TYPE_CHECKING:
    from wordcheck.engine.design.target import Target
    from wordcheck.reading.method import MethodFile


def with_target(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for the orders wanted, and hand them to the command as one `target`."""

    @click.option("--strong", metavar="ORDER", help="The global strong order wanted.")
    @click.option("--weak", metavar="ORDER", help="The global weak order wanted.")
    @click.option("--order", metavar="ORDER", help="Both.  [default: the file's expect]")
    @click.option("--effective", metavar="ORDER", help="The order wanted with some processor.")
    @click.option("--generalized", metavar="R1,R2,...", help="The generalized order wanted.")
    @small_option
    @wraps(command)
    def bundled(**given: Any) -> Any:
        names = ("strong", "weak", "order", "effective", "generalized")
        return command(target={name: given.pop(name) for name in names}, **given)

    return bundled


digits_option = click.option(
    "--digits",
    type=click.IntRange(8, 500),
    default=30,
    show_default=True,
    help="Significant digits.",
)


def write_options(what: str) -> Decorator:
    write = click.option(
        "--write",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help=f"Save {what} as a method file.",
    )
    force = click.option("--force", is_flag=True, help="Let --write replace a file.")
    return lambda command: write(force(command))


def saved(
    path: Path, opened: MethodFile, target: Target, **changes: Mapping[str, str]
) -> dict[Path, str]:
    """Return the text for `path`: the method file with these changes, claiming the target."""
    from wordcheck.engine.design.target import claimed
    from wordcheck.writing.rewrite import rewritten

    expect = {} if claimed(opened.method()) == target else target.as_claims()
    return {path: rewritten(opened, path.parent, expect=expect, **changes)}

"""What the commands but `verify` share: ask within the limits, then write and print."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from wordcheck.cli.console import emit, say, write_file
from wordcheck.cli.options import Settings
from wordcheck.errors import Place, Unfinished
from wordcheck.limits import OutOfTime

if TYPE_CHECKING:
    from wordcheck.analysis.result import Result


class Reply(NamedTuple):
    """The result of a command, with its exit status and the files and warnings that go with it."""

    answer: Result
    status: int = 0
    saved: Mapping[Path, str] = {}  # method files to write
    warnings: Sequence[str] = ()


class _Output(NamedTuple):
    text: str
    remarks: tuple[str, ...]
    files: Mapping[Path, bytes]
    status: int


def answer(
    ask: Callable[[], Reply],
    file: str | None,
    settings: Settings,
    form: str,
    plot: tuple[Path | None, str] = (None, ""),
    seconds: float | None = None,
) -> None:
    """Run `ask` within the limits, write its files, print its report and exit with its status.

    `plot` is the path of a figure and the module that draws it. `seconds` replaces the timeout
    of the settings, for a question that keeps its own time.
    """
    from wordcheck.cli.workers import Lost, supervised

    def work(*_: Any) -> _Output:
        with settings.bounds(file):
            result, status, saved, warnings = ask()
        report, files = result._report, {path: text.encode() for path, text in saved.items()}
        omissions = []
        if path := plot[0]:
            from wordcheck.report.formats import figure

            drawn: figure.Plot = import_module(plot[1]).draw(result)
            files[path] = figure.encode(drawn.figure, path)
            omissions = [f"{path} leaves out {what}" for what in drawn.left_out]
        remarks = report.remarks if form in ("csv", "json") else ()
        return _Output(report.render(form), (*omissions, *remarks, *warnings), files, status)

    (output,) = supervised(work, [None], seconds=seconds or settings.timeout)
    if isinstance(output, Lost):
        raise (
            OutOfTime
            if output.timed_out
            else Unfinished(output.cause, Place(file) if file else None)
        )
    for path, data in output.files.items():
        write_file(path, data)
        say(f"wrote {path}")
    for remark in output.remarks:
        say(remark)
    emit(output.text, form)
    click.get_current_context().exit(output.status)

"""Standard output, standard error, files and the exit status."""

import atexit
import errno
import gc
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from wordcheck import progress
from wordcheck.cli.progress_line import ProgressLine
from wordcheck.errors import InputError, Place, Undecided, Unfinished
from wordcheck.limits import OutOfTime

MISSED, BAD_INPUT, UNDECIDED = 1, 2, 3
_INTERRUPTED, _BROKEN_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def _clear_progress() -> None:
    if isinstance(line := progress.listener.get(), ProgressLine):
        line.clear()


def say(message: object) -> None:
    _clear_progress()
    text = "".join(c if c.isprintable() else " " for c in str(message))
    with suppress(OSError):
        click.echo(without_commands(f"wordcheck: {text}", "table"), err=True)


def without_commands(text: str, form: str) -> str:
    """Defuse text that a CI runner would obey: :: at the start of a line, ##[ or ##vso[ anywhere.

    Only a user's own words can have those. JSON and XML can spell them another way.
    """
    other = {"json": r"#\\u0023", "junit": "#&#35;"}.get(form, "## ")
    text = re.sub(r"##(?=(vso)?\[)", other, text)
    return text if form == "github" else re.sub(r"(?m)^([^\S\n]*):(?=:)", r"\1: ", text)


def _unwritten(error: OSError) -> Exception:
    # Python flushes standard output once more as it exits.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(error, BrokenPipeError):
        return error
    return InputError(f"cannot be written: {error.strerror}", Place("standard output"))


def emit(text: str, form: str = "data") -> None:
    """Write to standard output: a table in the locale's encoding, everything else in UTF-8."""
    _clear_progress()
    text = without_commands(text, form)
    try:
        if form == "table":
            sys.stdout.write(text)
        else:
            sys.stdout.buffer.write(text.encode("utf-8", "backslashreplace"))
        sys.stdout.flush()
    except OSError as error:
        raise _unwritten(error) from None


def check_writable(path: Path, force: bool, option: str) -> None:
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: name a file in a folder that exists", Place(option))
    if os.path.lexists(path) and not force:
        raise InputError(f"{path} exists: choose another name, or add --force", Place(option))


def write_file(path: Path, data: bytes) -> None:
    """Write a file whole or not at all, even under Ctrl-C."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced
            return
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", Place(str(path))) from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


@contextmanager
def guarded(name: str | None) -> Iterator[None]:
    """Give every failure a place and a message. A crash must not pass for a missed claim."""
    place = Place(name) if name else None
    try:
        yield
    except InputError as error:
        raise error.at(place) from None
    except (click.ClickException, click.exceptions.Exit, BrokenPipeError, Undecided):
        raise
    except (RecursionError, MemoryError):
        raise InputError("too large or too deeply nested for this machine", place) from None
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _CANNOT_WRITE:
            raise _unwritten(error) from None
        if os.environ.get("WORDCHECK_DEBUG"):
            raise
        cause = f"internal error ({error!r}); please report it, with WORDCHECK_DEBUG=1 for details"
        raise InputError(cause, place) from None


class CommandGroup(click.Group):
    """The group of commands, which turns every failure into a message and an exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """List the commands in the order of the manual."""
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments, and report it if --help or --version cannot be written."""
        try:
            return super().parse_args(ctx, args)
        except OSError as error:
            if error.errno not in _CANNOT_WRITE:
                raise
            say(_unwritten(error))
            ctx.exit(BAD_INPUT)

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        # Series are many small objects without cycles: frequent collections only cost time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)  # nor is there any need for a last one
        can_redraw = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        progress.listener.set(ProgressLine() if can_redraw else None)
        try:
            with guarded(None):
                return super().invoke(ctx)
        except InputError as error:
            say(error)
            ctx.exit(UNDECIDED if isinstance(error, Unfinished) else BAD_INPUT)
        except Undecided as error:
            say(f"undecided: {error}")
            ctx.exit(UNDECIDED)
        except OutOfTime:
            say("time ran out; --timeout sets the limit")
            ctx.exit(UNDECIDED)
        except KeyboardInterrupt:
            say("interrupted")
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError as error:
            _unwritten(error)
            ctx.exit(_BROKEN_PIPE)
        finally:
            _clear_progress()

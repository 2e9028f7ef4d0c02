"""The options that commands share, and reading a method with them."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.shell_completion import CompletionItem

from wordcheck import limits
from wordcheck.cli.console import check_writable, guarded, say
from wordcheck.errors import Place, suggestion

if TYPE_CHECKING:
    from wordcheck.reading.method import MethodFile
    from wordcheck.reading.yaml.source import Source

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
_COUNT = click.IntRange(1, 10**15)


def _assignments(
    ctx: click.Context, param: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    pairs = [text.partition("=") for text in given]
    if not all(name.strip() and value.strip() for name, _, value in pairs):
        raise click.BadParameter(f"write it as {param.metavar}")
    return {name.strip(): value.strip() for name, _, value in pairs}


def _ranges(
    ctx: click.Context, param: click.Parameter, given: tuple[str, ...]
) -> dict[str, int | str]:
    pairs = _assignments(ctx, param, given).items()
    return {i: "any" if n.casefold() == "any" else _COUNT(n, param, ctx) for i, n in pairs}


def _limits(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, int]:
    counts = {name: _COUNT(n, param, ctx) for name, n in _assignments(ctx, param, given).items()}
    for name in counts.keys() - limits.DEFAULTS.keys():
        raise click.BadParameter(
            f"there is no limit on {name}; {suggestion(name, limits.DEFAULTS)}"
        )
    return counts


def _seconds(ctx: click.Context, param: click.Parameter, given: float | None) -> float | None:
    if given is not None and not given > 0:
        raise click.BadParameter("give a positive number of seconds")
    return given


def complete_method(ctx: click.Context, param: click.Parameter, start: str) -> list[CompletionItem]:
    from wordcheck.reading import catalogue

    if "/" in start or not (names := [n for n in catalogue.names() if n.startswith(start)]):
        return [CompletionItem(start, type="file")]
    paths = (p.name for p in Path().iterdir() if p.is_dir() or p.suffix in catalogue.SUFFIXES)
    return [*map(CompletionItem, (*sorted(n for n in paths if n.startswith(start)), *names))]


def _complete_system(
    ctx: click.Context, param: click.Parameter, start: str
) -> list[CompletionItem]:
    from wordcheck.reading import catalogue

    names = [CompletionItem(n) for n in catalogue.names(catalogue.SYSTEMS) if n.startswith(start)]
    return names or [CompletionItem(start, type="file")]


@dataclass(frozen=True)
class Settings:
    """How to read methods, and within which limits to work."""

    system: str | None
    sequence: str | None
    indices: Mapping[str, int | str]
    values: Mapping[str, str]
    tolerance: str | None
    limit: Mapping[str, int]
    timeout: float | None
    expect: Mapping[str, str] = field(default_factory=dict)
    small: str | None = None
    constraints: bool = False
    needs_files: bool = False  # whether a missing file is an error, though the catalogue has it

    @contextmanager
    def bounds(self, name: str | None = None) -> Iterator[None]:
        with guarded(name), limits.raised(self.limit), limits.time_limit(self.timeout):
            yield

    def open(self, name: str | None) -> MethodFile:
        """Open the file that a FILE argument names, with the options applied."""
        from wordcheck.reading.method import MethodFile
        from wordcheck.reading.overrides import Overrides

        overrides = Overrides(*(getattr(self, f.name) for f in fields(Overrides)))
        file = MethodFile(None if name is None else _find(name, self.needs_files), overrides)
        if self.needs_files:
            file.check_system_files()
        for warning in file.ignored_keys():
            say(warning)
        return file


def _find(name: str, needs_file: bool) -> Source:
    from wordcheck.reading import catalogue
    from wordcheck.reading.yaml.source import read_stream

    if name == "-":
        return read_stream(sys.stdin.buffer, "<stdin>")
    source = catalogue.find_method(name)
    if catalogue.stands_in(source, name):
        if needs_file:
            raise catalogue.missing_file(source, name, Place(name))
        say(f"there is no file {name} here; using {source.name} from the catalogue")
    return source


class _SharedOption(click.Option):
    """An option that every analysis has, and that --help lists in a section of its own."""


class Analysis(click.Command):
    """A command that has the shared options. Its help lists its own options first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own: list[tuple[str, str]] = []
        shared: list[tuple[str, str]] = []
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                is_shared = isinstance(param, _SharedOption) or "--help" in param.opts
                (shared if is_shared else own).append(record)
        for title, records in (("Options", own), ("Options of every analysis", shared)):
            with formatter.section(title):
                formatter.write_dl(records)


_shared_option = partial(click.option, cls=_SharedOption)
_SETTINGS = (
    _shared_option(
        "--system",
        metavar="NAME|FILE",
        shell_complete=_complete_system,
        help="A bundled system or a system file, in place of the file's.",
    ),
    _shared_option(
        "--sequence",
        metavar="PARTS",
        help='A sequence such as "O B A B O", in place of the file\'s.',
    ),
    _shared_option(
        "--index",
        "indices",
        multiple=True,
        metavar="NAME=N",
        callback=_ranges,
        help="The range of an index, such as i=3 or i=any.",
    ),
    _shared_option(
        "--set",
        "values",
        multiple=True,
        metavar="NAME=VALUE",
        callback=_assignments,
        help="A value for an unknown or a coefficient, such as x=1/2.",
    ),
    _shared_option(
        "--tolerance",
        metavar="EPS",
        help="Take every decimal to be within EPS of the truth; 0 makes them exact.",
    ),
    _shared_option(
        "--constraints",
        is_flag=True,
        help="Read a program of OpenMM for a system with constraints.",
    ),
    _shared_option(
        "--limit",
        multiple=True,
        metavar="NAME=N",
        callback=_limits,
        help=f"Change a limit: {', '.join(limits.DEFAULTS)}.",
    ),
    _shared_option(
        "--timeout",
        type=float,
        metavar="SECONDS",
        callback=_seconds,
        help="End the work on a method after this long, with exit status 3.",
    ),
)


def with_settings(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the shared options, and hand them to the command as one `settings`."""

    @wraps(command)
    def bundled(**given: Any) -> Any:
        shared = {f.name: given.pop(f.name) for f in fields(Settings) if f.name in given}
        return command(settings=Settings(**shared), **given)

    for option in reversed(_SETTINGS):
        bundled = option(bundled)
    return bundled


small_option = click.option(
    "--small",
    multiple=True,
    metavar="LETTER",
    callback=lambda ctx, param, given: " ".join(given) or None,
    help="A letter that carries a small factor, in place of the file's.",
)


def plot_option(what: str) -> Decorator:
    def checked(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
        if path:
            from wordcheck.report.formats import figure

            figure.check_plot(path)
            check_writable(path, force=True, option="--plot")
        return path

    text = f"Draw {what}, as .png, .pdf or .svg."
    return click.option(
        "--plot", type=click.Path(path_type=Path), metavar="FILE", callback=checked, help=text
    )


def format_option(*more: str) -> Decorator:
    choices = click.Choice(("table", "csv", "json", *more), case_sensitive=False)
    return _shared_option(
        "--format", "form", type=choices, default="table", help="The output format."
    )


def max_weight_option(default: str) -> Decorator:
    text = f"Go to this weight, such as 4 or 7/2.  [default: {default}]"
    return click.option("--max-weight", metavar="WEIGHT", help=text)


method_argument = click.argument("file", required=False, shell_complete=complete_method)

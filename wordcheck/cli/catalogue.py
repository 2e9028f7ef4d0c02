"""`wordcheck list`, `new`, `schema` and `completion`: what ships with the program."""

import click

from wordcheck.cli.console import emit
from wordcheck.cli.options import complete_method, format_option


@click.command("list")
@click.argument("words", nargs=-1, metavar="[WORD]...")
@format_option()
def list_methods(words: tuple[str, ...], form: str) -> None:
    """Show the catalogue of methods, or those that mention each WORD.

    \b
    Examples:
      wordcheck list langevin
      wordcheck list --format csv
    """
    from wordcheck.report.catalogue import report
    from wordcheck.writing.template import entries

    emit(report(entries(" ".join(words))).render(form), form)


@click.command()
@click.argument("name", shell_complete=complete_method)
def new(name: str) -> None:
    """Print a catalogue method as a commented file to start from.

    NAME may also be the XML file of an OpenMM integrator, or a method file with pasted code,
    which is then printed with the lines that the code was read as.

    \b
    Example:
      wordcheck new baoab > mine.yaml
    """
    from wordcheck.writing.template import template

    emit(template(name))


@click.command()
def schema() -> None:
    """Print the JSON Schema of a method file, for editors.

    \b
    Example:
      wordcheck schema > wordcheck.schema.json
    """
    import json

    from wordcheck.writing.schema import SCHEMA

    emit(json.dumps(SCHEMA, indent=2) + "\n")


@click.command()
@click.argument("shell", type=click.Choice(("bash", "zsh", "fish")))
@click.pass_context
def completion(ctx: click.Context, shell: str) -> None:
    """Print the script that completes commands, options and names.

    \b
    Example:
      eval "$(wordcheck completion bash)"
    """
    from click.shell_completion import get_completion_class

    script = get_completion_class(shell)
    assert script
    emit(script(ctx.find_root().command, {}, "wordcheck", "_WORDCHECK_COMPLETE").source())

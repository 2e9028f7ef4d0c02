"""What to type in place of a command line that is wrong."""

import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import click

from wordcheck.cli.console import BAD_INPUT, CommandGroup, say
from wordcheck.errors import did_you_mean, listed, quoted

_TYPED = "wordcheck.typed"  # in the context: the arguments as they were given
_COMMANDS = {
    "verify": "check run test validate analyse analyze prove order orders",
    "list": "ls catalogue catalog methods systems search find",
    "new": "init create template example show",
    "compare": "diff versus",
    "explain": "why describe",
    "simulate": "integrate sample",
    "solve": "optimise optimize design",
    "rank": "best",
    "--help": "help usage",
    "--version": "version",
}
_OPTIONS = {
    "--format": "output-format fmt form f",
    "--format markdown": "md",
    "--format latex": "tex",
    "--format junit": "xml",
    "--max-weight": "weight depth max-order",
    "--quiet": "silent brief short",
    "--all": "verbose v full",
    "--sequence": "scheme splitting",
    "--system": "sde equation model",
    "--index": "indices dimension dim",
    "--set": "param params parameter value",
    "--jobs": "parallel workers threads",
    "--write": "output out o save",
    "--plot": "figure graph png pdf svg",
    "--expect-strong": "strong-order order",
    "--expect-weak": "weak-order order",
}
# Given a system and no method, these work as they are, and those with a sequence.
_NEED_NO_SEQUENCE = ("words", "rank")
_TAKE_ANY_SEQUENCE = ("verify", "explain", "modified", "invariant", "stability", "simulate")


class _Line(NamedTuple):
    """The arguments of a command, sorted into its operands and its options with their values."""

    operands: list[str]
    options: list[list[str]]

    def value(self, option: str) -> str | None:
        return next((x[-1] for x in self.options if x[0] == option and x[1:]), None)


def _options(command: click.Command) -> dict[str, click.Option]:
    options = (param for param in command.params if isinstance(param, click.Option))
    return {name: option for option in options for name in option.opts}


def _sorted_out(command: click.Command, args: Sequence[str]) -> _Line:
    """Sort the arguments. The parts that follow an unquoted --sequence join it."""
    line, options, rest = _Line([], []), _options(command), list(args)
    while rest:
        word = rest.pop(0)
        if not word.startswith("-") or word == "-":
            line.operands.append(word)
            continue
        given = word.split("=", 1)
        if rest and word in options and not options[word].is_flag:
            given.append(rest.pop(0))
        if given[0] == "--sequence" and _may_be_a_part(given[-1]):
            while rest and _may_be_a_part(rest[0]):
                given[-1] += f" {rest.pop(0)}"
        line.options.append(given)
    return line


def _may_be_a_part(word: str) -> bool:
    return bool(re.fullmatch(r"\w{1,2}", word)) and _is_no_file(word)


def _choices(command: click.Command) -> Iterator[tuple[str, str]]:
    """Yield each value that the command offers a choice of, with the way to give it."""
    for param in command.params:
        for value in param.type.choices if isinstance(param.type, click.Choice) else ():
            yield value, f"{param.opts[0]} {value}" if isinstance(param, click.Option) else value


def _is_no_file(name: str) -> bool:
    from wordcheck.reading import catalogue

    return not any(os.path.exists(name + suffix) for suffix in ("", *catalogue.SUFFIXES))


def _is_system(name: str) -> bool:
    from wordcheck.reading import catalogue

    return catalogue.is_system(name) and _is_no_file(name)


def _is_method(name: str) -> bool:
    from wordcheck.reading import catalogue

    has_suffix = name.lower().endswith((*catalogue.SUFFIXES, ".xml", ".json"))
    is_path = has_suffix or name == "-" or not _is_no_file(name)
    return catalogue.is_method(name) or (is_path and not _is_system(name))


def _some_sequence(system: str) -> str:
    from wordcheck.reading.method import MethodFile
    from wordcheck.reading.overrides import Overrides

    return " ".join(MethodFile(None, Overrides(system=system)).part_names())


def _move_system(name: str, line: _Line) -> None:
    """Make the name of a system, given as a method, the value of --system."""
    systems = [operand for operand in line.operands if _is_system(operand)]
    if not systems or line.value("--system"):
        return
    line.operands.remove(systems[0])
    line.options.insert(0, ["--system", systems[0]])
    has_method = any(map(_is_method, line.operands)) if name == "explain" else bool(line.operands)
    if name == "compare":
        line.operands.extend(["FILE"] * (2 - len(line.operands)))
    elif has_method or name in _NEED_NO_SEQUENCE or line.value("--sequence"):
        return
    elif name in _TAKE_ANY_SEQUENCE:
        line.options.insert(1, ["--sequence", _some_sequence(systems[0])])
    else:
        line.operands.append("FILE")


def _join_word(line: _Line) -> None:
    """Make one WORD of the letters that `explain` was given without quotes."""
    needs_file = not (line.value("--system") and line.value("--sequence"))
    start = int(needs_file or any(map(_is_method, line.operands[:1])))
    if line.operands[start + 1 :]:
        line.operands[start:] = [" ".join(line.operands[start:])]


def _move_method(name: str, line: _Line) -> None:
    """Make the name of a method, given as --system, an operand. Beside one, take its system."""
    from wordcheck.reading import catalogue

    method = line.value("--system")
    if not method or not catalogue.is_method(method) or not _is_no_file(method):
        return
    option = next(x for x in line.options if x[0] == "--system")
    methods = [operand for operand in line.operands if _is_method(operand)]
    if len(methods) < (2 if name == "compare" else 1):
        line.options.remove(option)
        line.operands.insert(0, method)
    elif system := catalogue.system_of(method):
        option[-1] = system


def _repaired(name: str, command: click.Command, args: Sequence[str]) -> list[str]:
    """Put each argument where it belongs, and return them all."""
    if "--system" not in _options(command):
        return list(args)
    line, choices = _sorted_out(command, args), dict(_choices(command))
    for operand in line.operands[1:]:
        if operand in choices and _is_no_file(operand):
            line.operands.remove(operand)
            option, value = choices[operand].split()
            if not line.value(option):
                line.options.append([option, value])
    _move_method(name, line)
    _move_system(name, line)
    if name == "explain":
        _join_word(line)
    return [*line.operands, *(word for option in line.options for word in option)]


def _shown(args: Sequence[str]) -> str:
    """Write a command line. Double quotes work in every shell, where they are enough."""
    words = [f'"{x}"' if re.fullmatch(r"[\w.]+( [\w.]+)+", x) else shlex.quote(x) for x in args]
    return f"`wordcheck {' '.join(words)}`"


def _option_guesses(flag: str, command: click.Command, has_number: bool) -> list[str]:
    """List what an option that the command lacks may stand for."""
    from wordcheck.reading import synonyms
    from wordcheck.spelling import misspelled, nearest, plain

    options, choices = _options(command), dict(_choices(command))
    chosen = [way for value, way in choices.items() if plain(value) == plain(flag)]
    if chosen and has_number:
        # --weak 2 is a claim, and --weak alone the kind of table.
        claims = [name for name in options if name in (f"--expect-{plain(flag)}", "--order")]
        return claims if plain(flag) in ("strong", "weak") and claims else chosen
    if "--system" in options and _is_system(flag):
        chosen.append(f"--system {flag}")
    ways = [*options, *choices.values(), "--help"]
    meant = [way for way in synonyms.meanings(flag, _OPTIONS) if way in ways]
    near = [choices[value] for value in misspelled(flag, choices)]
    return chosen or meant or misspelled(flag, [*options, "--help"]) or near or nearest(flag, ways)


def _option_repair(
    typed: str, following: str, name: str, commands: Mapping[str, click.Command]
) -> str:
    """Say what to do about an option that the command `name` lacks."""
    from wordcheck.reading import catalogue, synonyms

    command, flag = commands[name], typed.lstrip("-")
    owners = [other for other in commands if f"--{flag}" in _options(commands[other])]
    guesses = _option_guesses(flag, command, following[:1].isdigit())
    if guesses:
        return did_you_mean(guesses)
    takes_method = any(param.name in ("file", "files", "name") for param in command.params)
    if takes_method and catalogue.is_method(flag):
        return did_you_mean([flag])
    if takes_method and flag in ("file", "method", "input"):
        return f"leave it out: name the method after `{name}`"
    if owners:
        return f"it is an option of {listed(owners)}"
    own = [value for value, x in _choices(command) if x.startswith("--format")]
    for other in commands.values():
        way = dict(_choices(other)).get(flag) or "".join(synonyms.meanings(flag, _OPTIONS))
        if way.startswith("--format ") and own:
            return f"`{name}` has no such format: --format takes {listed(own)}"
    if "--write" in synonyms.meanings(flag, _OPTIONS):
        return "results go to standard output: save them with `> FILE`"
    return f"`wordcheck {name} --help` lists the options"


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:] + ("" if text.endswith("?") else ".")


class SuggestingGroup(CommandGroup):
    """The group of commands, which answers a wrong command line with the one that was meant."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        typed = ctx.meta.setdefault(_TYPED, list(args))
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            mend = _sentence(self._command_repair(typed))
            message = f"No such option {quoted(error.option_name)}. {mend}"
            raise click.UsageError(message, ctx) from None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            mend = _sentence(self._command_repair(args))
            raise click.UsageError(f"No such command {quoted(args[0])}. {mend}", ctx)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        typed = ctx.meta.get(_TYPED, [])
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            raise self._unknown_option(error, ctx.invoked_subcommand or "", typed) from None
        except click.UsageError as error:
            if better := self._better(typed):
                message = f"{error.format_message().rstrip('.')}. Try {better}."
                raise click.UsageError(message, error.ctx) from None
            raise
        except click.exceptions.Exit as end:
            if end.exit_code == BAD_INPUT and (better := self._better(typed)):
                say(f"try {better}")
            raise

    def _better(self, typed: Sequence[str]) -> str | None:
        """Write the command line with its arguments in their places, if any was out of place."""
        if not typed or typed[0] not in self.commands:
            return None
        name, *args = typed
        repaired = _repaired(name, self.commands[name], args)
        before = (x.split("=", 1) if x.startswith("-") else [x] for x in args)
        is_same = sorted(repaired) == sorted(word for words in before for word in words)
        return None if is_same else _shown([name, *repaired])

    def _unknown_option(
        self, error: click.NoSuchOption, name: str, typed: Sequence[str]
    ) -> click.UsageError:
        # Click reads -csv as -c -s -v, and reports only the first.
        words = [word.partition("=")[0] for word in typed]
        written = [word for word in words if word.startswith(error.option_name)]
        option = error.option_name if error.option_name in words or not written else written[0]
        following = ""
        if option in words:
            position = words.index(option)
            following = typed[position].partition("=")[2] or " ".join(typed[position + 1 :])
        mend = _option_repair(option, following, name, self.commands)
        return click.UsageError(f"No such option {quoted(option)}. {_sentence(mend)}", error.ctx)

    def _command_repair(self, typed: Sequence[str]) -> str:
        """Say what to do about a command line that does not begin with a command."""
        from wordcheck.reading import synonyms

        first, *rest = typed
        named = [word for word in rest if word in self.commands]
        is_option = first.startswith("-") and first != "-"
        has_subject = _is_method(first) or _is_system(first)
        if named and (is_option or has_subject):
            rest.remove(named[0])
            return self._try(named[0], [first, *rest])
        if first.lower() in ("-v", "help", "usage"):
            return f"try {_shown(['--version'] if is_option else [*named[:1], '--help'])}"
        guesses = synonyms.meant(first, [*self.commands, "--help", "--version"], _COMMANDS)
        # A folder called methods or tests is more likely meant than the synonym of a command.
        if has_subject and not (guesses and rest and _is_method(rest[0])):
            alone = _is_system(first) and not rest
            return self._try("words" if alone else "verify", typed)
        if is_option and any(x.startswith("--system") or _is_method(x) for x in typed):
            return self._try("verify", typed)
        if guesses:
            return did_you_mean(guesses)
        return f"choose a command from {', '.join(self.commands)}"

    def _try(self, name: str, args: Sequence[str]) -> str:
        """Suggest a command with these arguments, mended as far as they can be."""
        command, mended = self.commands[name], []
        for word, following in pairwise([*args, ""]):
            has_number = following[:1].isdigit()
            is_unknown = word.startswith("--") and word.partition("=")[0] not in _options(command)
            guesses = _option_guesses(word.lstrip("-"), command, has_number) if is_unknown else []
            mended += guesses[0].split() if len(guesses) == 1 else [word]
        return f"try {_shown([name, *_repaired(name, command, mended)])}"

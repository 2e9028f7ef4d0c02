"""The macros of C, which are replaced as text. So `1/H` is `1/dt/2` after `#define H dt/2`."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from wordcheck import limits
from wordcheck.errors import InputError, located
from wordcheck.reading.code.parsing.pasted import Pasted

_COMMENT_OR_STRING = re.compile(
    r"""//(?:\\\n|[^\n])*+|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\\\n])*+"?|(?<!\w)'(?:\\.|[^'\\\n])'""",
    re.DOTALL,
)
_TOKEN = re.compile(r"\.?\d(?:[eEpP][-+]|[\w.'])*+|\w++|\s++|.", re.DOTALL)
_DEFINITION = re.compile(r"(\w+)(?:\(([^()]*)\))?(.*)")
_DEFINED = re.compile(r"\bdefined ?\( ?(\w+) ?\)")
_NUMBER = re.compile(r"\(?\d[\d.]*+(?:[eE][-+]?\d++)?[fFL]?\)?")
# These say where a function runs, or promise that its arrays do not overlap.
_IGNORED = ("__global__", "__device__", "__host__", "__forceinline__", "restrict", "__restrict")


class _Macro(NamedTuple):
    parameters: tuple[str, ...] | None
    body: list[str]


def without_comments(code: str) -> str:
    """Blank the comments and empty the strings. Every line keeps its number."""

    def blank(match: re.Match[str]) -> str:
        stands_for = " " if match[0].startswith("/") else '""'
        if match[0].startswith("/*") and not match[0][2:].endswith("*/"):
            stands_for = "/*"  # it is not closed, which the parser then reports
        return stands_for + "\n" * match[0].count("\n")

    return _COMMENT_OR_STRING.sub(blank, code)


def _arguments(waiting: list[str]) -> tuple[list[list[str]], int]:
    """Take the arguments of a macro from the reversed tokens, and count their line breaks."""
    arguments: list[list[str]] = [[]]
    depth = breaks = 0
    while waiting:
        token = waiting.pop()
        breaks += token.count("\n")
        depth += (token == "(") - (token == ")")
        if token == ")" and depth == 0:
            return arguments, breaks
        if token == "," and depth == 1:
            arguments.append([])
        elif depth > 1 or (depth == 1 and token != "("):
            arguments[-1].append(" " if token.isspace() else token)
    raise InputError("the arguments of this macro are not closed")


def _opens_arguments(waiting: list[str]) -> bool:
    return next((token for token in reversed(waiting) if not token.isspace()), "") == "("


class _Expansion:
    """It holds the macros that are defined so far, and counts the text that they have made."""

    def __init__(self) -> None:
        self.macros: dict[str, _Macro] = dict.fromkeys(_IGNORED, _Macro(None, []))
        self._made = 0

    def of(self, tokens: list[str], active: tuple[str, ...] = (), depth: int = 0) -> list[str]:
        limits.check("nesting", depth, "these macros are nested too deeply")
        waiting, result = tokens[::-1], []
        while waiting:
            token = waiting.pop()
            macro = None if token in active else self.macros.get(token)
            if macro is None or not (macro.parameters is None or _opens_arguments(waiting)):
                result.append(token)
                continue
            given: Mapping[str, list[str]] = {}
            breaks = 0
            if macro.parameters is not None:
                arguments, breaks = _arguments(waiting)
                if len(arguments) != len(macro.parameters):
                    raise InputError(f"the macro {token} has another number of arguments")
                values = (self.of(x, active, depth + 1) for x in arguments)
                given = dict(zip(macro.parameters, values, strict=True))
            self._made += 1 + sum(len(given.get(x, " ")) for x in macro.body)
            limits.check("bytes", self._made, "these macros make too much text")
            body = [piece for x in macro.body for piece in given.get(x, [x])]
            result += [" ", *self.of(body, (*active, token), depth + 1), " ", "\n" * breaks]
        return result


def preprocessed(pasted: Pasted) -> str:
    """Expand the macros. A plain number stays a named constant, which `names` may then define."""
    lines = without_comments(pasted.text).split("\n")
    expansion, defined, output = _Expansion(), set[str](), list[str]()
    guards: list[str] = []  # for each open #if, its name if it is an #ifndef
    row = 0
    while row < len(lines):
        end = row + 1
        with located(pasted.place(row)):
            if _is_directive(lines[row]):
                while lines[end - 1].endswith("\\") and end < len(lines):
                    end += 1
                line = " ".join(x.removesuffix("\\") for x in lines[row:end])
                output += [_directive(line, expansion, defined, guards), *[""] * (end - row - 1)]
            else:
                while end < len(lines) and not _is_directive(lines[end]):
                    end += 1
                output.append("".join(expansion.of(_TOKEN.findall("\n".join(lines[row:end])))))
        row = end
    return "\n".join(output) + "\n"


def _is_directive(line: str) -> bool:
    return line.lstrip().startswith("#")


def _directive(line: str, expansion: _Expansion, defined: set[str], guards: list[str]) -> str:
    """Obey a directive, and give the line that the parser gets for it."""
    line = re.sub(r"\bdefined (\w+)", r"defined(\1)", " ".join(line.split()))
    word, _, rest = line.lstrip("# ").partition(" ")
    if word.startswith("include") or word == "pragma":
        return ""
    line = _DEFINED.sub(lambda x: "1" if x[1] in defined else x[0], line) if "if" in word else line
    if word in ("if", "ifdef", "ifndef"):
        guards.append(rest if word == "ifndef" and rest not in defined else "")
        if word != "if" and rest in defined:
            return "#if 1" if word == "ifdef" else "#if 0"
    elif word == "else" and guards:
        guards[-1] = ""
    elif word == "endif" and guards:
        guards.pop()
    elif word == "undef":
        raise InputError("#undef cannot be read: paste the code that the preprocessor leaves")
    elif word == "define" and (match := _DEFINITION.fullmatch(rest)):
        name, parameters, body = match.groups()
        # After `#ifndef N`, `#define N` gives a default or guards a header.
        if name in defined or not all(x == name or x in defined for x in guards):
            cause = f"it is not clear which definition of {name} holds"
            raise InputError(f"{cause}: paste the code that the preprocessor leaves")
        defined.add(name)
        if parameters is None and _NUMBER.fullmatch(body.strip()):
            return f"const auto {name} = {body};"
        names = None if parameters is None else tuple(x.strip() for x in parameters.split(","))
        expansion.macros[name] = _Macro(names, _TOKEN.findall(body))
        return ""
    return line

"""The equation as its file writes it, and the arguments that name that file, for reports."""

import re
import shlex
from collections.abc import Container, Mapping
from typing import NamedTuple

from wordcheck.algebra.numbers import printing
from wordcheck.model.method import Method
from wordcheck.reading import catalogue
from wordcheck.reading.grammar.tokens import Token, canonical, tokenize
from wordcheck.reading.method import MethodFile
from wordcheck.reading.yaml.document import entries_of, items_of, printable, text_of

_PLAIN_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")


class WrittenEquation(NamedTuple):
    """The formulas of an equation before its indices are expanded, in one plain spelling."""

    fields: Mapping[str, Mapping[str, str]]  # the components of each family of letters
    constraints: list[str]
    constants: list[str]
    functions: list[str]
    complex_names: list[str]


def _file_of(method: Method) -> MethodFile:
    assert isinstance(method.origin, MethodFile)
    return method.origin


def _spelling(token: Token, formula: str) -> str:
    if token.kind in ("name", "operator"):
        return token.text
    written = formula[token.start : token.end]
    if _PLAIN_NUMBER.fullmatch(written):
        return written
    if token.kind == "decimal":
        return printing.decimal(token.value, max(len(token.text.partition("e")[0]), 4))
    return str(token.value) if token.value.q == 1 and token.value >= 0 else f"({token.value})"


def plain_formula(formula: str, declared: Container[str] = ()) -> str:
    """Respell a formula as the tables would.

    >>> plain_formula("−2x**2+½ * f(x,y)")
    '-2*x^2 + (1/2)*f(x, y)'
    >>> plain_formula("1.0d-3 - 0.123 456 789x")
    '0.001 - 0.123456789*x'
    """
    pieces: list[str] = []
    follows_value = follows_number = False
    for token in tokenize(formula, declared):
        text = _spelling(token, formula)
        if follows_number and (token.kind == "name" or text in ("(", "√")):
            pieces.append("*")
        if follows_value and text in ("+", "-", "="):
            pieces.append(f" {text} ")
        else:
            pieces.append(", " if text == "," else text)
        follows_number = token.kind in ("number", "decimal")
        follows_value = token.kind != "operator" or text == ")"
    return "".join(pieces)


def written_equation(method: Method) -> WrittenEquation:
    declared = _file_of(method).declared
    names = declared.names.roles

    def listed_under(key: str) -> list[str]:
        items = items_of(declared.keys.get(key), key)
        return [plain_formula(text_of(item, key).value, names) for item in items]

    fields: dict[str, dict[str, str]] = {}
    # The letters go on to the quadratic variations, which have no formulas.
    for letter, (body, _) in zip(declared.system.alphabet.letters, declared.bodies, strict=False):
        if letter.family not in fields:
            fields[letter.family] = {
                canonical(key.value): plain_formula(text_of(value, "a component").value, names)
                for key, value in entries_of(body, "the components")
            }
    constraints = [x if "=" in x else f"{x} = 0" for x in listed_under("constraints")]
    return WrittenEquation(
        fields,
        constraints,
        constants=listed_under("constants"),
        functions=listed_under("functions"),
        complex_names=listed_under("complex"),
    )


def command_line(method: Method, indices: Mapping[str, int] = {}) -> str | None:
    """Return the arguments that give this method to another command, with these ranges.

    There are none for a method from standard input or from an object of Python.
    """
    file = _file_of(method)
    source, given, arguments = file.source, file.overrides, []
    if source:
        if not source.path:
            return None
        name = source.path.stem if catalogue.is_bundled(source) else source.name
        arguments.append(f"./{name}" if name.startswith("-") else name)
    options = {"--system": given.system, "--sequence": given.sequence}
    for option, value in (options | {"--tolerance": given.tolerance}).items():
        arguments += [] if value is None else [option, value]
    for index, size in {**given.indices, **indices}.items():
        arguments += ["--index", f"{index}={size}"]
    for name, value in given.values.items():
        arguments += ["--set", f"{name}={value}"]
    arguments += ["--constraints"] if given.constraints else []
    return printable(shlex.join(arguments))

"""A method file with new numbers in it. What is not changed stays as it was, comments too."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import yaml

from wordcheck.algebra.numbers.decimals import Copy
from wordcheck.errors import InputError
from wordcheck.reading import catalogue
from wordcheck.reading.grammar.tokens import Token, canonical, tokenize
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import option
from wordcheck.reading.yaml.document import Items, Node, Table, Text, keyword, texts


class _Dumper(yaml.SafeDumper):
    """Every scalar is text to the reader, so none needs quotes to keep its type."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


class _Verbatim(str):
    """An entry of the file that is written out already."""


def _tokens(expression: str) -> list[Token]:
    try:
        return list(tokenize(expression))
    except InputError:
        return []  # a string of part names need not be an expression


def _has_sign(tokens: Sequence[Token], k: int) -> bool:
    """Whether token k follows a minus that belongs to it alone."""
    starts = k == 1 or (k > 1 and tokens[k - 2].text in ("(", ",", "*", "/", "+", "-"))
    return (
        starts and tokens[k - 1].text == "-" and "^" not in (t.text for t in tokens[k + 1 : k + 2])
    )


def _key(text: Text, token: Token) -> str:
    return f"{token.text} at {text.place.file} {text.span[0]} {token.start}"


def _replaced(text: Text, decimals: Mapping[str, str]) -> str:
    """`decimals` is keyed by digits, or by one copy of them."""
    expression, tokens = text.value, _tokens(text.value) if decimals else []
    for k, token in reversed(list(enumerate(tokens))):
        new = decimals.get(_key(text, token), decimals.get(token.text))
        if token.kind != "decimal" or new is None:
            continue
        start = token.start
        if new.startswith("-") and _has_sign(tokens, k):
            start, new = tokens[k - 1].start, new[1:]
        elif new.startswith("-") and len(tokens) > 1:
            new = f"({new})"
        expression = expression[:start] + new + expression[token.end :]
    return expression


def _data(node: Node, decimals: Mapping[str, str]) -> object:
    if isinstance(node, Text):
        return _replaced(node, decimals)
    if isinstance(node, Items):
        return [_data(item, decimals) for item in node.items]
    return {key.value: _data(value, decimals) for key, value in node.entries}


def _numeric(file: MethodFile) -> dict[str, Node]:
    """The sections whose decimals are entries of the method's table."""
    sections = {
        key: file.keys[key]
        for key in ("split", "coefficients", "solvers", "processor")
        if key in file.keys
    }
    return sections | {"sequence": file.sequence()}


def copies(file: MethodFile) -> list[Copy]:
    """Each place where a decimal is written."""
    return [
        Copy(_key(text, token), token.text, _has_sign(tokens, k), text.place)
        for section in _numeric(file).values()
        for text in texts(section)
        for tokens in [_tokens(text.value)]
        for k, token in enumerate(tokens)
        if token.kind == "decimal"
    ]


def _dump(data: Mapping[str, object]) -> str:
    flow = None if any(isinstance(value, dict | list) for value in data.values()) else False
    return yaml.dump(
        dict(data),
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=flow,
        width=100,
    )


def _system_from(file: MethodFile, folder: Path) -> str | None:
    """The name of the system as a file in `folder` must give it, if it is not written out."""
    named = file.system_source
    if named is None or named.path is None:
        return None
    if catalogue.is_bundled(named):
        return named.path.stem
    return Path(os.path.relpath(named.path.resolve(), folder.resolve())).as_posix()


def rewritten(
    file: MethodFile,
    folder: Path,
    decimals: Mapping[str, str] = {},
    values: Mapping[str, str] = {},
    expect: Mapping[str, object] = {},
) -> str:
    """The file, for `folder`: with these decimals, values for its unknowns, and claims.

    What the command line overrode is written in, so that the file stands alone.
    """
    new: dict[str, object] = {key: _data(node, decimals) for key, node in _numeric(file).items()}
    settings = {
        canonical(name): _replaced(option(text, "--set"), decimals)
        for name, text in file.overrides.values.items()
    }
    if given := settings | dict(values):
        written = new.get("coefficients")
        old = written if isinstance(written, dict) else {}
        new |= {"coefficients": {canonical(k): v for k, v in old.items()} | given, "unknowns": None}
    if system := _system_from(file, folder):
        new["system"] = system
    if expect:
        new["expect"] = {
            kind: [*map(str, order)] if isinstance(order, tuple) else str(order)
            for kind, order in expect.items()
        }
    if file.overrides.small:
        new["small"] = file.overrides.small.replace(",", " ").split()
    return _merged(file, new, decimals)


def with_solvers(file: MethodFile, solvers: Mapping[str, object], comments: str) -> str:
    """The file with other solvers for some parts, under these lines of comment."""
    old = _data(file.keys["solvers"], {})
    assert isinstance(old, dict)
    new = {key: solvers.get(canonical(key), value) for key, value in old.items()}
    block = yaml.dump(
        {"solvers": new}, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=10**6
    )
    return _merged(file, {"solvers": _Verbatim(comments + block)}, {})


def _merged(file: MethodFile, new: dict[str, object], decimals: Mapping[str, str]) -> str:
    root, text = file.root, file.source.text if file.source else ""
    assert isinstance(root, Table)
    starts = [key.span[0] for key, _ in root.entries]
    # Entries can be swapped one by one only if each begins a line and none is an alias.
    spans = [t.span for t in texts(root) if t.value]
    in_place = not root.flow and len(set(spans)) == len(spans)
    in_place = in_place and all(text[start - 1 : start] in ("", "\n") for start in starts)
    pieces = [text[: starts[0]]] if in_place and starts else []
    for (key, node), start, end in zip(
        root.entries, starts, [*starts[1:], len(text)], strict=False
    ):
        old = _data(node, {})
        value = new.pop(keyword(key), old)
        if keyword(key) == "unknowns" and "coefficients" not in file.keys and value is None:
            pieces.append(_dump({"coefficients": new.pop("coefficients")}))
        elif in_place and value == _data(node, decimals if value != old else {}):
            pieces.append(_spliced(text, start, end, node, decimals if value != old else {}))
        elif isinstance(value, _Verbatim):
            pieces.append(value)
        elif value is not None:
            pieces.append(_dump({key.value: value}))
    pieces += (_dump({key: value}) for key, value in new.items() if value is not None)
    return "".join(piece if piece.endswith("\n") else piece + "\n" for piece in pieces if piece)


def _spliced(text: str, start: int, end: int, node: Node, decimals: Mapping[str, str]) -> str:
    pieces = []
    for leaf in texts(node) if decimals else ():
        if (new := _replaced(leaf, decimals)) != leaf.value:
            plain = text[slice(*leaf.span)] == leaf.value
            pieces += [text[start : leaf.span[0]], new if plain else f'"{new}"']
            start = leaf.span[1]
    return "".join(pieces) + re.sub(r"(?m)^(\.\.\.|---)\s*$", "", text[start:end])

"""A document as text, lists and mappings that know their lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from wordcheck.errors import InputError, Place, quoted

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")


@dataclass(frozen=True)
class Text:
    value: str
    place: Place
    span: tuple[int, int] = (0, 0)  # in the source
    lines: tuple[str, ...] = ()  # if it has several, as they were written
    skipped: int = 0  # lines of the file between its place and the first of those


@dataclass(frozen=True)
class Items:
    items: tuple[Node, ...]
    place: Place


@dataclass(frozen=True)
class Table:
    entries: tuple[tuple[Text, Node], ...]
    place: Place
    flow: bool = False  # written in braces


Node = Text | Items | Table


def printable(text: str) -> str:
    """One line, without the characters that a terminal would obey."""
    return _CONTROL.sub(" ", text).strip()


def is_empty(node: Node | None) -> bool:
    return node is None or (isinstance(node, Text) and node.value in ("", "~", "null"))


def text_of(node: Node, what: str) -> Text:
    if isinstance(node, Text):
        return node
    found = (
        "a list (quote it if the brackets are meant)" if isinstance(node, Items) else "a mapping"
    )
    raise InputError(f"{what} must be a single value, not {found}", node.place)


def items_of(node: Node | None, what: str) -> tuple[Node, ...]:
    """The items of a list. One value alone is a list of one."""
    if isinstance(node, Table):
        raise InputError(f"{what} must be a list, such as [a, b]", node.place)
    if node is None or is_empty(node):
        return ()
    return node.items if isinstance(node, Items) else (node,)


def entries_of(node: Node | None, what: str) -> tuple[tuple[Text, Node], ...]:
    if isinstance(node, Table):
        return node.entries
    if node is None or is_empty(node):
        return ()
    glued = isinstance(node, Text) and ":" in node.value
    mend = "put a space after the colon" if glued else "write `key: value` pairs"
    raise InputError(f"{what} must be a mapping: {mend}", node.place)


def keyword(key: Text) -> str:
    return key.value.casefold()


def keywords(node: Node | None, known: Iterable[str], what: str) -> dict[str, Node]:
    """A mapping whose keys are words of the format, in any case."""
    known, found = list(known), {}
    for key, value in entries_of(node, what):
        if keyword(key) not in known:
            from wordcheck.reading.keys import key_repair

            assert isinstance(node, Table)
            mend = key_repair(key, value, node, known)
            raise InputError(f"unknown key {quoted(key.value)} in {what}; {mend}", key.place)
        if keyword(key) in found:
            raise InputError(f"duplicate key {quoted(key.value)}: keep one", key.place)
        found[keyword(key)] = value
    return found


def flag(node: Node | None, what: str) -> bool:
    if node is None:
        return False
    value = text_of(node, what).value.casefold()
    if value not in ("true", "yes", "on", "false", "no", "off"):
        raise InputError(f"{what} must be true or false, not {quoted(value)}", node.place)
    return value in ("true", "yes", "on")


def texts(node: Node) -> Iterator[Text]:
    """Every value below a node; keys are left out."""
    if isinstance(node, Text):
        yield node
    else:
        for child in node.items if isinstance(node, Items) else (v for _, v in node.entries):
            yield from texts(child)


def spelled_plainly(text: Text) -> str:
    """Put text in lower case, with a hyphen between its words."""
    return re.sub(r"[\s_–]+", "-", text.value.casefold())

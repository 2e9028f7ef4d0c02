"""What the three languages that tree-sitter parses have in common."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module

import tree_sitter
from tree_sitter import Node as Syntax

from wordcheck import limits
from wordcheck.errors import Place, quoted
from wordcheck.reading.code.parsing.pasted import Pasted, check_depth
from wordcheck.reading.code.parsing.precedence import Operator, grouped
from wordcheck.reading.code.tree import Block, If, Node, Refused, unsupported
from wordcheck.reading.yaml.document import printable

_COMMENTS = ("comment", "line_comment", "block_comment")
_CHUNK = 256
# Good code of the largest size takes a tenth of this. Recovering from errors can take minutes.
_SECONDS = 1.0

__all__ = ["Lowering", "Syntax", "field", "first_of", "parsed", "parts", "text"]


@cache
def _grammar(name: str) -> tree_sitter.Language:
    return tree_sitter.Language(import_module(f"tree_sitter_{name}").language())


def _root(grammar: str, code: str) -> Syntax | None:
    """Parse a text, or give None if that takes too long."""
    data = code.encode()
    deadline = time.thread_time() + _SECONDS * max(1, len(data) / limits.DEFAULTS["bytes"])

    def read(offset: int, _: object) -> bytes:
        return data[offset : offset + _CHUNK] if time.thread_time() < deadline else b""

    parser = tree_sitter.Parser(_grammar(grammar))
    root = parser.parse(read).root_node
    if time.thread_time() >= deadline:
        return None
    # The nodes of a tree that was read in chunks would ask `read` for their text.
    return root if root.has_error else parser.parse(data).root_node


def _row_of_error(node: Syntax) -> int:
    for _ in range(1000):
        faulty = next((child for child in node.children if child.has_error), None)
        if faulty is None:
            break
        node = faulty
    return node.start_point[0]


def parsed(grammar: str, title: str, pasted: Pasted, versions: Iterable[str]) -> Syntax:
    """Parse the first of these versions of the text that has no error. All have its lines."""
    rows = []
    for version in dict.fromkeys(versions):
        root = _root(grammar, version)
        if root is None:
            raise pasted.syntax_error(title, 0, "the parser has given up on its length")
        if not root.has_error:
            return root
        rows.append(_row_of_error(root))
    raise pasted.syntax_error(title, max(rows))


def text(node: Syntax | None) -> str:
    return node.text.decode(errors="replace") if node and node.text else ""


def parts(node: Syntax | None) -> list[Syntax]:
    """List the children of a node that are neither punctuation nor comments."""
    return [x for x in node.named_children if x.type not in _COMMENTS] if node else []


def field(node: Syntax, name: str) -> Syntax | None:
    return node.child_by_field_name(name)


def first_of(node: Syntax | None, *kinds: str) -> Syntax | None:
    return next((x for x in parts(node) if x.type in kinds), None)


class Lowering:
    """It lowers a node of the kind `k` with its method `_k`, and refuses all other kinds."""

    def __init__(self, pasted: Pasted) -> None:
        self._pasted = pasted
        self._depth = 0

    def place(self, node: Syntax) -> Place:
        return self._pasted.place(node.start_point[0])

    def lower(self, node: Syntax | None) -> Node:
        if node is None:
            return unsupported("this statement")
        self._depth += 1
        check_depth(self._depth, self.place(node))
        method = getattr(self, f"_{node.type}", self.refuse)
        result: Node = method(node)
        self._depth -= 1
        return result

    def each(self, nodes: Iterable[Syntax]) -> tuple[Node, ...]:
        return tuple(map(self.lower, nodes))

    def statement(self, node: Syntax | None) -> Node:
        return replace(self.lower(node), place=node and self.place(node))

    def statements(self, nodes: Iterable[Syntax]) -> tuple[Node, ...]:
        return tuple(map(self.statement, nodes))

    def branches(self, clauses: Sequence[Syntax], inside: Callable[[Syntax], list[Syntax]]) -> Node:
        """Lower an `if` with its `elseif` and `else`. `inside` lists the own parts of a clause."""
        result: Node | None = None
        for clause in reversed(clauses):
            if clause.type == "else_clause":
                result = Block(self.statements(inside(clause)))
            else:
                condition, *body = inside(clause)
                then = Block(self.statements(body))
                result = If(self.lower(condition), then, result, place=self.place(clause))
        assert result
        return result

    def refuse(self, node: Syntax) -> Refused:
        return unsupported(quoted(printable(text(node).partition("\n")[0])))

    def operands_and_operators(self, node: Syntax) -> list[Syntax | Node | Operator] | None:
        """List the operands and operators of a node, if it is an operation."""
        raise NotImplementedError

    def operation(self, node: Syntax) -> Node:
        if self.operands_and_operators(node) is None:
            return self.refuse(node)
        return grouped(list(self._in_order(node)))

    def _in_order(self, node: Syntax) -> Iterator[Node | Operator]:
        waiting: list[Syntax | Node | Operator] = [node]
        while waiting:
            item = waiting.pop()
            if not isinstance(item, Syntax):
                yield item
            elif (inner := self.operands_and_operators(item)) is not None:
                waiting.extend(reversed(inner))
            else:
                yield self.lower(item)

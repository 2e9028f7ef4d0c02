"""Letters and nested brackets of them, such as [b,[a,b]]."""

from collections.abc import Iterator
from typing import TypeAlias

from wordcheck import limits
from wordcheck.algebra.words.lie import Bracket
from wordcheck.errors import InputError, located, quoted
from wordcheck.reading.grammar.tokens import tokenize
from wordcheck.reading.sections.indices import Binding
from wordcheck.reading.sections.names import Namespace
from wordcheck.reading.yaml.document import Items, Node, Text, text_of

_Named: TypeAlias = "str | tuple[_Named, _Named]"


def _parse(text: Text) -> tuple[_Named, list[str]]:
    tokens = list(tokenize(text.value.strip("“”")))[::-1]
    names = [token.text for token in reversed(tokens) if token.kind == "name"]
    limits.check("letters", max(len(names), text.value.count("[")), "this bracket is too long")
    malformed = InputError(
        f"malformed bracket {quoted(text.value)}: each [x,y] holds two letters or brackets"
    )

    def expect(symbol: str) -> None:
        if not tokens or tokens.pop().text != symbol:
            raise malformed

    def bracket() -> _Named:
        if tokens and tokens[-1].kind == "name":
            return tokens.pop().text
        expect("[")
        left = bracket()
        expect(",")
        right = bracket()
        expect("]")
        return left, right

    tree = bracket()
    if tokens:
        raise malformed
    return tree, names


def bound_brackets(node: Node, letters: Namespace) -> Iterator[tuple[Bracket, Binding]]:
    """One bracket for each value of the indices in it."""
    if isinstance(node, Items):
        raise InputError(
            'a bracket needs quotes, as in "[a,b]": YAML reads it as a list', node.place
        )
    try:
        tree, names = _parse(text_of(node, "a bracket"))
    except InputError as error:
        raise error.at(node.place) from None
    position = {name: k for k, name in enumerate(letters.roles)}

    def bound(tree: _Named, binding: Binding) -> Bracket:
        if not isinstance(tree, str):
            return bound(tree[0], binding), bound(tree[1], binding)
        name = letters.indices.bind(letters.pattern(tree), binding)
        if name not in position:
            raise letters.unknown(tree, name, None, node.place)
        return position[name]

    for binding in letters.indices.bindings(
        map(letters.pattern, names), {}, node.place, letters=True
    ):
        with located(node.place):
            outside = any(letters.indices.is_outside(name, binding) for name in names)
        if not outside:
            yield bound(tree, binding), binding

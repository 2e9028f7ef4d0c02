"""The mapping `names`, which says what the variables and the calls of some code stand for."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.formulas import formula
from wordcheck.reading.grammar.tokens import NAME, canonical
from wordcheck.reading.yaml.document import Items, Node, Table, Text, entries_of, is_empty, text_of

_SEPARATOR = re.compile(r" ?(?:\.|->|::|%) ?")
_KEY = re.compile(r"([^()]*+)(?:\(([^()]*+)\))?")
_NAME = re.compile(r"(?![0-9])(\w|[^\x00-\x7f])++!?")  # Julia has names such as ∇f and step!
_TRUTHS = {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Explanation:
    """An entry of `names`. Its value is a formula, null, a list of those, or what a call writes."""

    path: tuple[str, ...]  # (body, pos) for body.pos
    parameters: tuple[str, ...] | None  # None unless it is for a call
    value: Node

    @property
    def other_name(self) -> str:
        """The name that this is just another name for, if it is."""
        if self.parameters is not None or not isinstance(self.value, Text) or is_empty(self.value):
            return ""
        text = self.value.value
        return canonical(text) if NAME.fullmatch(text) and text.lower() not in _TRUTHS else ""


@lru_cache(maxsize=256)
def lowered(text: Text) -> tree.Node:
    """Give the tree of a formula of an entry."""
    return formula(replace(text, value=_TRUTHS.get(text.value.lower(), text.value)))


def path_of(key: Text, written: str) -> tuple[str, ...]:
    path = tuple(_SEPARATOR.split(" ".join(written.split())))
    if not all(map(_NAME.fullmatch, path)):
        raise InputError("a key of `names` is a name, or a call such as force(q)", key.place)
    return path


def _parameters(key: Text, written: str) -> tuple[str, ...]:
    parameters = tuple(x.strip() for x in written.split(",")) if written.strip() else ()
    if not all(map(_NAME.fullmatch, parameters)) or len({*parameters}) < len(parameters):
        cause = "the parameters in a key of `names` are names, and no two are alike"
        raise InputError(f"{cause}, as in force(q, box)", key.place)
    return parameters


def _check_formulas(node: Node) -> None:
    for item in node.items if isinstance(node, Items) else [node]:
        text_of(item, "a formula of `names`")


def _explanation(key: Text, value: Node) -> Explanation:
    if key.value.count("(") != key.value.count(")"):
        cause = "YAML has cut this key of `names` at a comma"
        raise InputError(f'{cause}: quote it, as in "force(q, box)"', key.place)
    match = _KEY.fullmatch(key.value)
    path = path_of(key, match[1] if match else "")
    parameters = _parameters(key, match[2]) if match and match[2] is not None else None
    if isinstance(value, Table) and parameters is None:
        cause = f"only a call can write into variables: write the key as {key.value}(...)"
        raise InputError(f"{cause}, with a name for each argument", key.place)
    for node in [x for _, x in value.entries] if isinstance(value, Table) else [value]:
        _check_formulas(node)
    return Explanation(path, parameters, value)


def explanations_of(node: Node | None) -> list[Explanation]:
    return [_explanation(key, value) for key, value in entries_of(node, "names")]

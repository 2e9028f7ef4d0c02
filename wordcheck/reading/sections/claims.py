"""The `expect` mapping, and `small`."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import get_args

from wordcheck.algebra.numbers.scalars import fraction
from wordcheck.equation.system import System
from wordcheck.errors import InputError, quoted, suggestion
from wordcheck.model.method import Expectation, Method, OtherClaim, OtherKind, check_sense
from wordcheck.reading.grammar.parser import rational
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.overrides import option, read_order
from wordcheck.reading.sections.indices import Indices
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import Node, Text, entries_of, items_of, keywords, text_of

OTHER_KINDS: tuple[OtherKind, ...] = get_args(OtherKind)
KEYS = ("strong", "weak", "order", *OTHER_KINDS)


def read_orders(node: Node | None, overrides: Mapping[str, str]) -> dict[str, Expectation]:
    keys = {k: v for k, v in keywords(node, KEYS, "expect").items() if k not in OTHER_KINDS}
    if "order" in keys and len(keys) > 1:
        raise InputError("expect has either `order`, or `strong` and `weak`", keys["order"].place)
    given = dict.fromkeys(("strong", "weak"), keys["order"]) if "order" in keys else keys
    given |= {k: option(v, f"--expect-{k}") for k, v in overrides.items()}
    return {k: Expectation(read_order(v, "an order"), v.place) for k, v in given.items()}


def whole_number(node: Node, what: str) -> Fraction:
    if (value := read_order(node, what)).denominator > 1:
        raise InputError(f"{what} must be a whole number", node.place)
    return value


def generalized_orders(node: Node) -> tuple[Fraction, ...]:
    """From a list, or from text such as 10,6,4."""
    items = items_of(node, "a generalized order")
    pieces = (
        Text(x, item.place)
        for item in items
        for x in re.findall(r"[^\s,()\[\]]+", text_of(item, "an order").value)
    )
    orders = tuple(whole_number(piece, "an entry of a generalized order") for piece in pieces)
    if not orders or list(orders) != sorted(orders, reverse=True):
        raise InputError(
            "a generalized order is a list that never rises, such as [10, 6, 4]", node.place
        )
    return orders


def read_variables(text: Text, system: System) -> tuple[str, ...]:
    """`q` or `q_i` for a family, `q_1` for a member, and several with commas or spaces."""
    if not (fields := system.fields):
        raise InputError("a marginal needs a system with `state`", text.place)
    indices, found = Indices(system.indices), list[str]()
    for name in canonical(text.value).replace(",", " ").split():
        members = (name,) if name in fields.state else fields.families.get(indices.stem(name), ())
        if not members or members[0] not in fields.state:
            known = [
                *(x for x, family in fields.families.items() if family[0] in fields.state),
                *fields.state,
            ]
            raise InputError(
                f"unknown state variable {quoted(name)}; {suggestion(name, known)}", text.place
            )
        found += members
    if not found:
        raise InputError(f"name a state variable, such as {fields.state[0]}", text.place)
    return tuple(dict.fromkeys(found))


def read_small(node: Node | None, declared: Declared) -> frozenset[int]:
    texts = (text_of(item, "a small letter") for item in items_of(node, "small"))
    written = (
        Text(name, text.place) for text in texts for name in text.value.replace(",", " ").split()
    )
    names = [name for text in written for name, _ in declared.letters.members(text, {})]
    return frozenset(map(declared.system.alphabet.names.index, names))


def read_other_claims(node: Node | None, method: Method, moved: bool) -> Iterator[OtherClaim]:
    """If the method has been `moved` to another system, claims that do not apply there lapse."""
    keys = keywords(node, KEYS, "expect")
    for kind in (kind for kind in OTHER_KINDS if kind in keys):
        try:
            check_sense(kind, method)
            yield from _claims(kind, keys[kind], method.system)
        except InputError as error:
            if not moved:
                raise error.at(keys[kind].place) from None


def _claims(kind: OtherKind, node: Node, system: System) -> Iterator[OtherClaim]:
    if kind == "marginal":
        for key, value in entries_of(node, "marginal, as in {q: 2},"):
            order = whole_number(value, "an order")
            yield OtherClaim(kind, (order,), key.place, key.value, read_variables(key, system))
    elif kind == "generalized":
        yield OtherClaim(kind, generalized_orders(node), node.place)
    elif kind == "stability":
        yield OtherClaim(kind, (fraction(rational(node, "the step")),), node.place)
    else:
        yield OtherClaim(
            kind,
            (whole_number(node, "the digits" if kind == "digits" else "an order"),),
            node.place,
        )

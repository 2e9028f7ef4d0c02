"""What a user asks about: a word, or an observable."""

import re
from itertools import count

from wordcheck import limits
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.words.alphabet import Alphabet, Word
from wordcheck.engine.design.target import Target
from wordcheck.engine.orders.order import Kind
from wordcheck.equation.system import System
from wordcheck.errors import InputError, quoted, suggestion
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.overrides import option, read_order
from wordcheck.reading.sections.claims import generalized_orders, whole_number
from wordcheck.reading.sections.formulas import Formulas


def read_word(text: str, alphabet: Alphabet) -> Word:
    """`A_1 a b`; or as the tables print it: `A_i A_j` is A_1 A_2, and `cab` is c a b."""
    written, names = option(text, "WORD"), alphabet.names
    values: dict[str, int] = {}
    fresh = count(1)
    word: list[int] = []

    def bound(index: re.Match[str]) -> str:
        if index[0] not in values:
            values[index[0]] = next(fresh)
        return str(values[index[0]])

    for chunk in canonical(written.value).replace(",", " ").split():
        name = chunk if chunk in names else re.sub(r"(?<=_)[^\W\d_]\d*(?![^_>])", bound, chunk)
        letters = [name] if name in names else list(chunk)
        if not set(letters) <= set(names):
            raise InputError(
                f"unknown letter {quoted(chunk)}; {suggestion(chunk, names)}", written.place
            )
        word += map(names.index, letters)
    if not word:
        raise InputError(f"the word is empty: its letters are {', '.join(names)}", written.place)
    limits.check("letters", len(word), "the word is too long", written.place)
    return tuple(word)


def read_observable(text: str, system: System) -> Function:
    written = option(text, "--observable")
    if system.fields is None:
        raise InputError("an observable needs a system with `state`", written.place)
    return Formulas.of(system.fields, system.indices).read(written, {})


def read_target(
    strong: str | None = None,
    weak: str | None = None,
    order: str | None = None,
    effective: str | None = None,
    generalized: str | None = None,
) -> Target:
    """From the options of these names."""
    if order is not None and (strong, weak) != (None, None):
        raise InputError("give either --order, or --strong and --weak")
    given: dict[Kind, str | None] = {"strong": order or strong, "weak": order or weak}
    orders = {
        kind: read_order(option(text, "--order" if order else f"--{kind}"), "an order")
        for kind, text in given.items()
        if text is not None
    }
    return Target(
        orders,
        None if effective is None else whole_number(option(effective, "--effective"), "an order"),
        () if generalized is None else generalized_orders(option(generalized, "--generalized")),
    )

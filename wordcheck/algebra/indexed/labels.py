"""Symbolic indices. A label stands inside a name, as {i:v0} does in q_{i:v0}.

It names its range and its sort. A member is one of the few letters that are written out, and
differs from the other members. A variable may equal anything. A slot is a variable of a family's
own formula, and a bound label belongs to a sum.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, count
from typing import Literal

Label = str
Labels = tuple[Label, ...]
Sort = Literal["m", "v", "s", "b"]
_LABEL = re.compile(r"\{[^{}]*\}")


def label(index: str, sort: Sort, number: object) -> Label:
    return f"{{{index}:{sort}{number}}}"


def range_of(index: Label) -> str:
    return index[1 : index.index(":")]


def is_member(index: Label) -> bool:
    return ":m" in index


def members(index: str, size: int) -> Labels:
    return tuple(label(index, "m", k + 1) for k in range(size))


def in_order(labels: Iterable[Label]) -> Labels:
    """Sort labels by range and sort, and then by number."""
    return tuple(
        sorted(labels, key=lambda index: (index[: index.index(":") + 2], len(index), index))
    )


@cache
def labels_in(name: str) -> Labels:
    return tuple(_LABEL.findall(name))


def renamed(name: str, new: Mapping[Label, str]) -> str:
    return _LABEL.sub(lambda match: new.get(match[0], match[0]), name)


@cache
def template(name: str) -> str:
    """The name of its family.

    >>> template("G_{i:m2}_{i:v0}")
    'G_{i:s0}_{i:s1}'
    """
    slots = count()
    return _LABEL.sub(lambda match: label(range_of(match[0]), "s", next(slots)), name)


def slots_of(name: str) -> dict[Label, Label]:
    """What fills each slot of its family."""
    return dict(zip(labels_in(template(name)), labels_in(name), strict=True))


def fresh(ranges: Iterable[str], taken: Collection[object]) -> Labels:
    """A new variable of each range. The first that are free are used, so that work repeats."""
    found: list[Label] = []
    for index in ranges:
        candidates = (label(index, "v", k) for k in count())
        found.append(next(x for x in candidates if x not in taken and x not in found))
    return tuple(found)


def is_pattern(names: Iterable[str]) -> bool:
    """Whether the members come in their order: A_1 A_2 stands for every A_i A_j."""
    seen = [*dict.fromkeys(x for name in names for x in labels_in(name))]
    by_range = ([x for x in seen if range_of(x) == index] for index in map(range_of, seen))
    return all(tuple(group) == members(range_of(group[0]), len(group)) for group in by_range)


def with_numbers(text: str) -> str:
    """A_2 for the second member."""
    return renamed(
        text, {x: x[x.index(":") + 2 : -1] for x in _LABEL.findall(text) if is_member(x)}
    )


def named(texts: Sequence[str], names: Mapping[str, Sequence[str]]) -> list[str]:
    """With an index for each label: first those that are free, as they come, and then the summed.

    >>> named(["q_{i:s0}", "sum(G_{i:s0}_{i:v0}, {i:v0})"], {"i": "ijk"})
    ['q_i', 'sum(G_i_j, j)']
    """
    seen = [*dict.fromkeys(x for text in texts for x in _LABEL.findall(text))]
    ordered = [*(x for x in seen if ":v" not in x), *in_order(x for x in seen if ":v" in x)]
    spare = {i: chain(letters, (f"{i}{k}" for k in count(2))) for i, letters in names.items()}
    new = {x: next(spare[range_of(x)]) for x in ordered}
    return [renamed(text, new) for text in texts]

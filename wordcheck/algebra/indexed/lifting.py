"""A formula for one range, written with sums."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from wordcheck.algebra.functions.differential import Argument, Atom, Exponent, Function, linear
from wordcheck.algebra.indexed.labels import (
    Label,
    labels_in,
    members,
    range_of,
    renamed,
    template,
    with_numbers,
)
from wordcheck.algebra.indexed.members import classes_for, over_all_members, spelled_out
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.errors import Undecided


def with_labels(
    f: Function, sizes: Mapping[str, int], ring: IndexedRing, families: Sequence[str]
) -> Function:
    """The same function in a ring with symbolic indices, where q_1 is the first member of q."""
    labelled = {}
    for family in families:
        for choice in product(
            *(members(range_of(x), sizes[range_of(x)]) for x in labels_in(family))
        ):
            name = renamed(family, dict(zip(labels_in(family), choice, strict=True)))
            labelled[with_numbers(name)] = name

    def power(number: int, n: Exponent) -> Function:
        atom = f.ring.atoms[number]
        if atom.kind == "symbol":
            return ring.power(Atom("symbol", labelled[atom.name]), n)
        if atom.kind != "jet" or not all(
            len(x.atoms()) == len(x.terms) == 1 for x in atom.arguments
        ):
            raise Undecided("only polynomials in the derivatives of generic functions are lifted")
        names = [labelled[x.symbols().pop()] for x in atom.arguments]
        whole = [*dict.fromkeys(map(template, names))]
        by = sorted(
            (whole.index(template(names[k])), labels_in(names[k])) for k in atom.derivatives
        )
        jet = ring.jet(
            Atom("jet", labelled[atom.name]),
            [Argument(ring.symbol(x), labels_in(x)) for x in whole],
        )
        places, labels = tuple(k for k, _ in by), tuple(x for _, x in by if jet.bound)
        return ring.power(replace(jet, derivatives=places, by=labels), n)

    return ring.image(f, power)


def lifted(f: Function, ring: IndexedRing, most: int) -> Function | None:
    """The sums whose terms for a few members these are. None if a term has `most` members."""
    groups: dict[frozenset[Label], dict[int, Scalar]] = defaultdict(dict)
    for monomial, c in f.terms.items():
        groups[ring.free(Function(ring, {monomial: c}))][monomial] = c
    if any(len(labels) >= most for labels in groups):
        return None
    parts = over_all_members(
        {labels: Function(ring, terms) for labels, terms in groups.items()}, frozenset()
    )
    return linear(ring, ((part, ONE) for part in parts))


def agree(f: Function, g: Function, sizes: Mapping[str, int]) -> bool:
    """Whether they are one polynomial when every sum is written out."""
    return not spelled_out(f - g, classes_for(sizes, max(sizes.values())))

"""From a few members of a family to all of them, and from symbolic indices back to a range.

Only a few letters of an indexed family are written out, and the field of each carries a marker.
The terms with just the markers of k members are the pattern of what any k members contribute.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from math import factorial, prod

from flint import fmpq

from wordcheck.algebra.functions.differential import Exponent, Function, Ring, linear
from wordcheck.algebra.functions.identities import Domain, normal_forms
from wordcheck.algebra.indexed.labels import (
    Label,
    fresh,
    in_order,
    is_member,
    labels_in,
    members,
    range_of,
)
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.linear import combination, nonzero
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.errors import Undecided

_MARKER = "member "
# For each range, some members, and for how many equal ones each stands.
Classes = Mapping[str, Mapping[Label, int]]


def ring_of(f: Function) -> IndexedRing:
    assert isinstance(f.ring, IndexedRing)
    return f.ring


def marked(f: Function, letter: str) -> Function:
    return prod((f.ring.symbol(_MARKER + x) for x in labels_in(letter)), start=f)


def by_markers(f: Function) -> dict[frozenset[Label], Function]:
    """The terms that each set of members contributes, without their markers."""
    ring = f.ring
    groups: dict[frozenset[Label], list[tuple[int, Scalar]]] = defaultdict(list)
    for monomial, c in f.terms.items():
        powers = ring.monomials[monomial]
        names = {a: ring.atoms[a].name for a, _ in powers}
        marks = {a: labels_in(name)[0] for a, name in names.items() if name.startswith(_MARKER)}
        rest = ring.monomial(power for power in powers if power[0] not in marks)
        groups[frozenset(marks.values())].append((rest, c))
    return {markers: Function(ring, combination(terms)) for markers, terms in groups.items()}


def over_all_members(
    groups: Mapping[frozenset[Label], Function], fixed: frozenset[Label]
) -> Iterator[Function]:
    """What all sets of members contribute that include the `fixed` ones, size by size."""
    for markers, f in groups.items():
        ring, summed = ring_of(f), in_order(markers - fixed)
        by_range = {r: [x for x in summed if range_of(x) == r] for r in map(range_of, summed)}
        first = {r: [x for x in members(r, len(markers)) if x not in fixed] for r in by_range}
        if any(xs != first[r][: len(xs)] for r, xs in by_range.items()):
            continue  # another set of this size stands for it
        for k, x in enumerate(summed):
            (variable,) = over = fresh([range_of(x)], ring.free(f))
            others = (y for y in (*fixed, *summed[k + 1 :]) if range_of(y) == range_of(x))
            equal = [(ring.relabel(f, {x: y}), -ONE) for y in others]
            f = linear(ring, [(ring.summed(ring.relabel(f, {x: variable}), over), ONE), *equal])
        yield f.scaled(fmpq(1, prod(factorial(len(xs)) for xs in by_range.values())))


def in_total(vector: Sequence[Function], random: bool = False) -> tuple[Function, ...]:
    """With every letter of the families at work, and not only those written out.

    The coefficient of a `random` variable is about the members whose noise that reads, which are
    those that every term has. The others are summed over.
    """
    groups = [*map(by_markers, vector)]
    sets = [markers for group in groups for markers in group]
    fixed = frozenset.intersection(*sets) if random and sets else frozenset()
    return tuple(
        linear(f.ring, ((term, ONE) for term in over_all_members(by_marker, fixed)))
        for f, by_marker in zip(vector, groups, strict=True)
    )


def tested(f: Function) -> Function:
    """Summed against arbitrary weights, which leaves no delta. It is zero just when f is."""
    ring = ring_of(f)
    over = in_order(x for x in ring.free(f) if not is_member(x))
    return ring.summed(ring.symbol("weight " + "".join(over)) * f, over) if over else f


def classes_for(sizes: Mapping[str, int], used: int) -> Classes:
    """Distinct members, and if the range is larger a last one that stands for all the rest."""
    labels = {r: members(r, min(n, used + 2)) for r, n in sizes.items()}
    return {r: dict.fromkeys(xs, 1) | {xs[-1]: sizes[r] - len(xs) + 1} for r, xs in labels.items()}


def spelled_out(f: Function, classes: Classes) -> Function:
    """Without sums, at the points where the members of each class are equal."""
    ring = ring_of(f)
    heavy = any(n > 1 for counts in classes.values() for n in counts.values())

    def choices(over: Sequence[Label]) -> list[tuple[Label, ...]]:
        return [*product(*(classes[range_of(x)] for x in over))]

    def instances(body: Function, over: Sequence[Label]) -> list[Function]:
        if heavy and any(ring.atoms[a].kind == "delta" for a in body.atoms()):
            raise Undecided("a delta inside a function tells equal members apart")
        named = (dict(zip(over, choice, strict=True)) for choice in choices(over))
        return [ring.image(ring.relabel(body, new), of_power) for new in named]

    @cache
    def of_power(number: int, n: Exponent) -> Function:
        atom = ring.atoms[number]
        if not atom.arguments:
            return ring.product([(number, n)])
        opened = ring.opened(atom)
        values = [instances(*argument) for argument in opened]
        if atom.kind == "sum":
            weights = (
                prod(classes[range_of(x)][x] for x in choice) for choice in choices(opened[0].over)
            )
            return ring.raised(linear(ring, zip(values[0], map(fmpq, weights), strict=True)), n)
        if atom.kind != "jet":
            return ring.at(atom, values[0][0], n)
        places = [(k, choice) for k, x in enumerate(opened) for choice in choices(x.over)]
        by = zip(atom.derivatives, atom.by or [()] * len(atom.derivatives), strict=True)
        flat = replace(
            atom,
            arguments=tuple(x for row in values for x in row),
            derivatives=tuple(sorted(map(places.index, by))),
            bound=(),
            by=(),
        )
        return ring.power(flat, n)

    return ring.image(f, of_power)


def domain_of(positive: Sequence[Function], classes: Classes) -> Domain:
    """Where each member of these families is positive."""
    found = []
    for f in positive:
        ring = ring_of(f)
        free = in_order(ring.free(f))
        for choice in product(*(classes[range_of(x)] for x in free)):
            found.append(
                spelled_out(ring.relabel(f, dict(zip(free, choice, strict=True))), classes)
            )
    return Domain([], [*dict.fromkeys(found)])


class AnyDimension(Domain):
    """True is a proof for every dimension. False says only that the form does not cancel."""

    def vanishes(self, function: Function) -> bool | None:
        ring = ring_of(function)
        kinds = {ring.atoms[a].kind for a in function.atoms()}
        if "delta" in kinds:
            function = tested(function)
        if kinds <= {"symbol", "jet", "sum", "delta"}:
            return not nonzero(function.terms)
        if not normal_forms([function])[0]:
            return True
        plain = not any(
            ring.atoms[a].bound or ring.atoms[a].kind == "delta" for a in function.atoms()
        )
        return plain and Domain([], ()).vanishes(function) is True


def domain_in(ring: Ring, defined: Sequence[Function], positive: Sequence[Function]) -> Domain:
    return (AnyDimension if isinstance(ring, IndexedRing) else Domain)(defined, positive)

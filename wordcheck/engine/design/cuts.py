"""The Brownian path of a method whose noisy stages have unknown lengths."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, approximate, unknowns_of
from wordcheck.algebra.stochastic.path import BrownianPath
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.series.step import BoundStage, chain, cuts, spans_of
from wordcheck.errors import InputError


@dataclass(frozen=True)
class FormalPath:
    path: BrownianPath
    # For each noise whose stages end at an unknown point: that point, which has to be 1.
    ends: dict[int, Scalar]
    # Whether the order of the cuts is certain. If not, cuts that coincide may allow more.
    ordered: bool


def formal_path(stages: list[BoundStage], basis: Basis) -> FormalPath:
    """For the stages of one branch, in which each noise is read along one chain of stages."""
    alphabet = basis.alphabet
    if not any(map(unknowns_of, cuts([stages]))):
        return FormalPath(BrownianPath(alphabet, cuts([stages])), {}, True)
    chains = {}
    for noise in alphabet.noises:
        spans = spans_of(stages, noise)
        known = {x for span in spans for x in span if not unknowns_of(x)}
        chains[noise] = chain(spans) or sorted(known, key=lambda x: approximate(x).real)
    alive = {word[0] for word in basis.words(1)}
    ends = {k: c[-1] for k, c in chains.items() if k in alive and c and unknowns_of(c[-1])}
    closed = {ZERO, ONE, *ends.values()}
    inner = [[x for x in points if x not in closed] for points in chains.values()]
    order: TopologicalSorter[Scalar] = TopologicalSorter()
    for points in inner:
        for earlier, later in pairwise([ZERO, *points]):
            order.add(later, earlier)
    try:
        merged = [x for x in order.static_order() if x != ZERO]
    except CycleError:
        raise InputError("two noises pass the same unknown cuts in opposite orders") from None
    path = BrownianPath(alphabet, merged)
    path.position |= dict.fromkeys(ends.values(), path.last)
    certain = merged in inner or not any(map(unknowns_of, merged))
    return FormalPath(path, ends, certain)

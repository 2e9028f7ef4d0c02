"""Could a file hold this method? For the variants and the solutions that are computed."""

from collections.abc import Iterator, Mapping
from itertools import chain

from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.algebra.numbers.scalars import Scalar, approximate, unknowns_of
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.series.step import BoundStage, ExpStage, FlowStage, bound_stages
from wordcheck.engine.series.values import Values
from wordcheck.model.method import Method


def _negative(x: Scalar) -> bool:
    """Beyond what the digits of a computed solution could account for."""
    return approximate(x).real < -1e-14


def _written(method: Method, values: Mapping[str, Scalar]) -> Iterator[BoundStage]:
    return chain.from_iterable(bound_stages(method, Values(values), merge=False))


def is_admissible(method: Method, values: Mapping[str, Scalar] = {}) -> bool:
    """Whether its noise is real and inside the step, and forward where Itô or of unknown length."""
    if not (noises := method.system.alphabet.noises):
        return True
    for stage, general in zip(_written(method, values), _written(method, {}), strict=True):
        if isinstance(stage, ExpStage):
            noisy = (p for bracket, p in stage.terms if noises.intersection(leaves(bracket)))
            if not all(is_real(c) for polynomial in noisy for c in polynomial.values()):
                return False
        elif stage.span and isinstance(general, FlowStage):
            scales = (scale for letter, scale in stage.scales.items() if letter in noises)
            forward = [stage.length] if method.system.ito or unknowns_of(general.length) else []
            gaps = (*stage.span, *(1 - end for end in stage.span), *forward)
            if not all(map(is_real, (*stage.span, *scales))) or any(map(_negative, gaps)):
                return False
    return True


def is_forward(method: Method, values: Mapping[str, Scalar]) -> bool:
    """Whether no stage runs backwards; for a complex length, by its real part."""
    lengths: list[Scalar] = []
    for stage in chain.from_iterable(bound_stages(method, Values(values))):
        if isinstance(stage, ExpStage):
            lengths += (p[()] for letter, p in stage.terms if isinstance(letter, int) and () in p)
        else:
            lengths.append(stage.length)
    return not any(map(_negative, lengths))

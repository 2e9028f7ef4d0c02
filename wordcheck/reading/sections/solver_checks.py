"""What is wrong with a solver that shows only once the stages are known."""

from itertools import combinations, product

from wordcheck.algebra.numbers.radicals import ascending, is_real, sign
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, unknowns_of
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.series.letters import NewLetters
from wordcheck.engine.series.values import Values
from wordcheck.errors import InputError, Place, located
from wordcheck.model.carrying import fused
from wordcheck.model.method import Method
from wordcheck.stages.stage import Exponential, Flow


def check_solvers(method: Method, law_place: Place | None) -> None:
    """What can be seen only when the lines have run, and the stages are known."""
    if method.increments != "normal":
        _check_draws(method.as_written, law_place)
    if not method.has_formulas:
        return
    modified, value = NewLetters([method], polynomials=True).modified, Values().exact
    for stage in method.stages:
        if isinstance(stage, Flow) and stage.part.solver and modified[stage.part].forwards:
            length = value(stage.length)
            if not unknowns_of(length) and (not is_real(length) or sign(length) < 0):
                cause = f"the lines of {stage.part.name} take the root of dt, or draw xi"
                raise InputError(f"{cause}, so it cannot run backwards", stage.place)


def _check_draws(method: Method, place: Place | None) -> None:
    """A number that is not normal cannot be split between pieces of the path."""
    if not any(part.noisy and part.solver for part in method.parts_in_use):
        raise InputError(
            "`increments` is for solvers that draw noise, and this method has none", place
        )
    value = Values().exact
    for branch, noise in product(method.branches, method.system.alphabet.noises):
        readers: set[tuple[bool, tuple[Scalar, ...]]] = set()
        for stage in branch.stages:
            if isinstance(stage, Flow) and noise in dict(stage.part.scales):
                ends = [value(stage.start), value(stage.end)]
                if not any(map(unknowns_of, ends)):
                    readers.add((bool(stage.part.solver), tuple(ascending(ends))))
            elif isinstance(stage, Exponential) and any(noise in leaves(b) for b in stage.brackets):
                readers.add((False, (ZERO, ONE)))
        for (draws, (a, b)), (other_draws, (c, d)) in combinations(readers, 2):
            if (draws or other_draws) and sign(b - c) > 0 and sign(d - a) > 0:
                cause = f"{method.increments} increments have no path, and two stages read"
                raise InputError(
                    f"{cause} overlapping pieces of {method.system.alphabet.names[noise]}", place
                )


def _expand_a_little(method: Method) -> None:
    letters = NewLetters([method], polynomials=True)
    for stage in method.stages:
        with located(stage.place):
            for source, grade in product(stage.sources(), range(1, 5)):
                letters.modified[source].rest(grade)


def fused_if_off_the_manifold(method: Method) -> Method:
    """If a stage leaves the constraints, the step becomes one stage, which must return to them."""
    try:
        _expand_a_little(method)
        return method
    except InputError as fault:
        if method.branches[1:] or method.kernel or not method.branches[0].stages[1:]:
            raise
        try:
            method = fused(method)
        except InputError:
            raise fault from None
    _expand_a_little(method)
    return method

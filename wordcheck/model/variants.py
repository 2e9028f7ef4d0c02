"""Methods that are made from another: its base, and what a slip of the pen would turn it into."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from wordcheck.algebra.numbers.expression import exactly
from wordcheck.algebra.numbers.scalars import HALF, ONE
from wordcheck.algebra.words.lie import Bracket, relabel
from wordcheck.equation.system import System
from wordcheck.model.method import Branch, Composition, Method
from wordcheck.stages.stage import Exponential, Flow, Part, Stage, inverse_of
from wordcheck.stages.symbols import exact_value


def base_of(method: Method, composition: Composition) -> Method:
    branches = (Branch(ONE, composition.base),)
    return replace(
        method,
        branches=branches,
        composition=composition.inner,
        expect={},
        other_claims=(),
        origin=None,
    )


def restaged(method: Method, change: Callable[[Stage], Sequence[Stage]]) -> Method:
    """Replace each stage of a method by those that `change` gives for it."""

    def changed(stages: Sequence[Stage]) -> tuple[Stage, ...]:
        return tuple(new for stage in stages for new in change(stage))

    def composed(old: Composition | None) -> Composition | None:
        if old is None:
            return None
        # A reversed copy has its stages in the other order, but not the pieces of one stage.
        if any(turned for _, turned in old.copies) and any(len(change(s)) > 1 for s in old.base):
            return None
        return replace(old, base=changed(old.base), inner=composed(old.inner))

    def each(branches: tuple[Branch, ...]) -> tuple[Branch, ...]:
        return tuple(Branch(p, changed(stages)) for p, stages in branches)

    return replace(
        method,
        branches=each(method.branches),
        kernel=method.kernel and each(method.kernel),
        composition=composed(method.composition),
    )


def simplified(method: Method) -> Method:
    """Rewrite every stage as what it is recognised to be, which leaves the map the same.

    Every question begins with this, so that no answer depends on how a flow is written.
    """

    @cache
    def pieces(stage: Stage) -> Sequence[Stage]:
        found = stage.pieces(method.system)
        # Numbers that are not normal have no path, and so no exact flow can read them.
        drawn = not method.has_path and any(
            isinstance(piece, Flow) and piece.part.noisy and not piece.part.solver
            for piece in found
        )
        return (stage,) if drawn else found

    return restaged(method, pieces)


def reversed_method(method: Method) -> Method:
    """Run the stages from last to first, each on the mirror image of its interval."""

    def mirror(stage: Stage) -> Stage:
        if isinstance(stage, Flow):
            return replace(stage, start=exactly(1) - stage.end, end=exactly(1) - stage.start)
        return stage

    branches = tuple(Branch(p, tuple(map(mirror, stages[::-1]))) for p, stages in method.branches)
    if composition := method.composition:
        copies = tuple((weight, not turned) for weight, turned in composition.copies[::-1])
        composition = replace(composition, copies=copies)
    return replace(method, branches=branches, composition=composition)


def _renamed(parts: Mapping[str, Part], letters: Mapping[int, int], stage: Stage) -> list[Stage]:
    if isinstance(stage, Flow):
        return [replace(stage, part=parts.get(stage.part.name, stage.part))]
    terms = (replace(term, bracket=relabel(term.bracket, letters)) for term in stage.terms)
    wide = (replace(term, bracket=relabel(term.bracket, letters)) for term in stage.wide)
    return [replace(stage, terms=tuple(terms), wide=tuple(wide))]


def exchanged(method: Method, first: Part, second: Part) -> Method:
    """Put two parts in each other's place; in `exp` stages too, if each is one drift letter."""
    parts = {first.name: second, second.name: first}
    letters = {}
    if len(first.scales) == len(second.scales) == 1 and not (first.noisy or second.noisy):
        x, y = first.scales[0][0], second.scales[0][0]
        letters = {x: y, y: x}

    return restaged(method, partial(_renamed, parts, letters))


def with_other_sign(method: Method, brackets: Collection[Bracket]) -> Method:
    return restaged(method, lambda s: [s.negated(brackets) if isinstance(s, Exponential) else s])


def solved_exactly(method: Method, names: Collection[str]) -> Method:
    """Replace the solvers of these parts by their exact flows."""

    def exact(stage: Stage) -> Stage:
        if isinstance(stage, Flow) and stage.part.name in names:
            flow = replace(stage, part=replace(stage.part, solver=None), undone=False)
            return flow.inverse() if stage.undone else flow
        return stage

    trial = restaged(method, lambda stage: [exact(stage)])
    draws = any(part.noisy and part.solver for part in trial.parts_in_use)
    return trial if draws else replace(trial, increments="normal")


def _rechained(method: Method, parts: Sequence[Part]) -> Method | None:
    """A Lie-Trotter or Strang step, or a composition of them, with these parts for its own."""
    levels = [method.composition] if method.composition else []
    while levels and levels[-1].inner:
        levels.append(levels[-1].inner)

    def chain(over: Sequence[Part], symmetric: bool) -> list[Flow]:
        half = [(part, HALF if symmetric else ONE) for part in over[:-1]]
        runs = [*half, (over[-1], ONE), *(half[::-1] if symmetric else ())]
        return [Flow(part, exactly(0), exactly(x), exactly(x)) for part, x in runs]

    def lengths(stages: Iterable[Stage]) -> list[object]:
        return [isinstance(s, Flow) and (s.part.name, exact_value(s.length)) for s in stages]

    base = levels[-1].base if levels else tuple(method.stages)
    symmetric, inner = len(base) > len(method.parts), None
    if method.kernel or lengths(base) != lengths(chain(method.parts, symmetric)):
        return None
    stages = chain(parts, symmetric)
    for level in reversed(levels):
        inner = Composition(tuple(stages), inner, level.copies)
        stages = [
            replace(stage, length=stage.length * weight, step=stage.step * weight)
            for weight, turned in level.copies
            for stage in (stages[::-1] if turned else stages)
        ]
    clocks = dict.fromkeys(parts, exactly(0))
    for k, stage in enumerate(stages):
        stages[k] = replace(stage, start=clocks[stage.part], end=clocks[stage.part] + stage.length)
        clocks[stage.part] = stages[k].end
    return replace(method, branches=(Branch(ONE, tuple(stages)),), composition=inner)


def transplanted(method: Method, system: System, parts: Sequence[Part]) -> Method | None:
    """Move a method for generic drifts onto the parts of another system; None if it does not fit.

    A table needs as many parts as it has. A composition takes any number.
    """
    generic = not (
        method.system.fields or method.system.alphabet.noises or method.needs_new_letters
    )
    if not generic or any(len(part.scales) > 1 for part in method.parts):
        return None
    new = {old.name: part for old, part in zip(method.parts, parts, strict=False)}
    letters = {old.letters[0]: new[old.name].letters for old in method.parts if old.name in new}
    single = all(len(part.scales) == 1 and not part.noisy for part in parts)
    if len(parts) != len(method.parts):
        moved = None if method.small else _rechained(method, parts)
    elif single or not any(isinstance(stage, Exponential) for stage in method.stages):
        moved = restaged(method, partial(_renamed, new, {k: x[0] for k, x in letters.items()}))
    else:
        moved = None
    return moved and replace(
        moved,
        system=system,
        parts=tuple(parts),
        composition=None if system.alphabet.noises else moved.composition,
        small=frozenset(k for old in method.small for k in letters[old]),
    )


def processed(method: Method, processor: Sequence[Stage]) -> Method:
    """With these stages before all steps, and undone after them."""
    if not processor:
        return method
    branches = (
        Branch(p, (*processor, *stages, *inverse_of(processor))) for p, stages in method.branches
    )
    return replace(method, branches=tuple(branches), kernel=method.kernel or method.branches)

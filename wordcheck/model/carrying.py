"""The underlying one-step method of a method that carries values."""

from contextlib import suppress
from dataclasses import replace

from wordcheck import effort
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.numbers.expression import exactly
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.errors import InputError
from wordcheck.model.method import Branch, Carrying, Method
from wordcheck.model.variants import restaged
from wordcheck.stages.carried.cut import cut
from wordcheck.stages.carried.fusing import Fuser
from wordcheck.stages.carried.steady import Steady
from wordcheck.stages.carried.stored import Stored
from wordcheck.stages.lines.program import Program
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.stage import WHOLE, Flow, Part, Stage


def _whole_step(name: str, solver: Lines, method: Method, letters: bool = True) -> Flow:
    """A stage for the whole step. Without `letters` it advances no part of the equation."""
    alphabet, place = method.system.alphabet, solver.program[0][0].place if solver.program else None
    scales = (
        (k, WHOLE) for k, x in enumerate(alphabet.letters) if letters and x.variation_of is None
    )
    return Flow(
        Part(name, tuple(scales), bool(alphabet.noises), solver), exactly(0), WHOLE, WHOLE, place
    )


def _one(*stages: Stage) -> tuple[Branch, ...]:
    return (Branch(ONE, stages),)


def fused(method: Method) -> Method:
    """The same step as one list of lines."""
    fuser = Fuser(method.system, method.increments)
    solver = Lines(fuser.lines(method.stages), fuser.meanings)
    whole = _whole_step("+".join(part.name for part in method.parts_in_use), solver, method)
    return replace(method, branches=_one(whole), composition=None, unfused=method.branches)


def _with_formulas(method: Method, carrying: Carrying) -> Method | None:
    """If every carried value that is read is a formula in the state, the lines can say so."""
    stored = Stored(method.system, carrying.start)
    first, *others = (stored.through(stages, {})[1] for _, stages in method.branches)
    facts = {x: f for x, f in first.items() if all(other.get(x) == f for other in others)}
    parts: dict[Part, Part] = {}
    begun, steady = [], []
    for p, stages in method.branches:
        later, at_first = (
            stored.through(stages, known)[0] for known in (facts, stored.at_the_start)
        )
        if later is None or at_first is None:
            return None
        pairs = (
            (x.part, y.part)
            for x, y in zip(stages, later, strict=True)
            if isinstance(x, Flow) and isinstance(y, Flow)
        )
        if any(parts.setdefault(old, new) != new for old, new in pairs):
            return None
        begun.append(Branch(p, tuple(at_first)))
        steady.append(Branch(p, tuple(later)))
    found = restaged(
        method,
        lambda s: [
            replace(s, part=parts[s.part]) if isinstance(s, Flow) and s.part in parts else s
        ],
    )
    opening = None if begun == steady else (tuple(begun), tuple(steady))
    return replace(found, carrying=replace(carrying, opening=opening))


def underlying(
    method: Method, start: Lines, processor: tuple[Stage, ...], runs_only: bool
) -> Method:
    """The method that the long run follows. One that is only to be run is left as it is."""
    carrying, names = (
        Carrying(start, method.branches, processor=processor),
        {a.name for line in start.program for a in line},
    )
    if any(
        names.intersection(map(template, f.symbols()))
        for stage in processor
        for f in stage.formulas()
    ):
        raise InputError("a processor runs before the carried values are set, and cannot read them")
    if runs_only:
        return replace(method, carrying=carrying)
    with suppress(InputError), effort.limited(effort.RECOGNITION, 10):
        if found := _with_formulas(method, carrying):
            return found
    if len(method.branches) > 1:
        raise InputError("with `either`, a carried value must be a formula in the state")
    fuser, name = (
        Fuser(method.system, method.increments),
        "+".join(p.name for p in method.parts_in_use),
    )
    step, beginning = fuser.lines(method.stages), fuser.start(start)

    def stage(program: Program, letters: bool = True) -> Flow:
        return _whole_step(name, Lines(program, fuser.meanings), method, letters)

    if not method.system.alphabet.noises:
        steady = _whole_step(name, Steady(step, fuser.meanings, start=beginning), method)
        # A wrong start needs a step for each carried value to reach the state.
        steps = len(start.program) + 1
        opening = _one(stage(beginning + step * steps, letters=False)), _one(*[steady] * steps)
        carrying = replace(carrying, opening=opening)
        return replace(method, branches=_one(steady), composition=None, carrying=carrying)
    head, tail = cut(step, names, fuser.motion)
    kernel, last = stage(tail + head), stage(fuser.renewed(tail, "last"), letters=False)
    # In the mean, the last map is undone before the kernel, as a processor would be.
    branches = _one(last.inverse(), kernel, last)
    opening = _one(stage(beginning + head, letters=False), last), branches
    carrying = replace(carrying, opening=opening, is_cut=True)
    return replace(method, branches=branches, kernel=_one(kernel), carrying=carrying)

"""A run with noise, cut where nothing is carried (Vilmart, SIAM J. Sci. Comput. 37 (2015)).

If a step is P and then Q, and nothing but the state passes from P to Q, then the run is P, the
kernel "Q and then P" again and again, and Q. The kernel carries nothing from step to step.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.indexed.labels import template
from wordcheck.errors import InputError
from wordcheck.stages.carried.stored import read_first
from wordcheck.stages.lines.forms import LineMotion
from wordcheck.stages.lines.program import Assignment, Program
from wordcheck.stages.symbols import increment_names


def _inlined(program: Program, carried: Collection[str], motion: LineMotion) -> Program:
    """With formulas for the temporaries that depend on no variable, such as decays and draws."""
    variables = {*motion.start, *carried, *(a.name for line in program for a in line)}
    known: dict[str, Function] = {}
    found = []
    for line in program:
        value_of = motion.evaluator(
            {
                x: f
                for x, f in known.items()
                if line[0].kind == "set" or x not in {a.name for a in line}
            }
        )
        line = tuple(replace(a, formula=value_of(a.formula)) for a in line)
        known = {x: f for x, f in known.items() if x not in {a.name for a in line}}
        known |= {
            a.name: a.formula
            for a in line
            if a.kind == "set" and a.name not in motion.start and variables.isdisjoint(a.reads)
        }
        found.append(tuple(a for a in line if a.name in carried or a.name not in known))
    return tuple(filter(None, found))


def _between_lines(
    program: Program, carried: Collection[str], motion: LineMotion
) -> tuple[Program, Program] | None:
    draws, needed = (
        increment_names(motion.alphabet.noises),
        read_first(program).intersection(carried),
    )
    temporaries = {a.name for line in program for a in line}.union(carried) - motion.start.keys()
    for k in reversed(range(len(program) + 1)):
        head, tail = program[:k], program[k:]
        live = read_first(tail) | (needed - {a.name for line in tail for a in line})
        drawn = {x for line in head for a in line for x in a.reads if x in draws}
        if live.isdisjoint(temporaries | drawn):
            return head, tail
    return None


def _before_the_draws(
    program: Program, carried: Collection[str], motion: LineMotion
) -> tuple[Program, Program] | None:
    """Inside a line, if the fresh draws are only added to the state, and only they are carried."""
    end, place = motion.run(program)[-1], program[-1][0].place
    needed = read_first(program).intersection(carried)
    without = motion.evaluator(
        dict.fromkeys(increment_names(motion.alphabet.noises), motion.one - motion.one)
    )
    head = tuple(Assignment(x, without(end[x]), place) for x in motion.start)
    added = {a.name: end[a.name] - a.formula for a in head} | {
        x: end[x] for x in needed if x in end
    }
    read = {template(x) for f in added.values() for x in f.symbols()}
    if needed - end.keys() or not read.isdisjoint({*motion.start, *carried}):
        return None
    tail = (
        Assignment(x, f + motion.start[x] if x in motion.start else f, place)
        for x, f in added.items()
    )
    return (head,), (tuple(tail),)


def cut(program: Program, carried: Collection[str], motion: LineMotion) -> tuple[Program, Program]:
    """P and Q."""
    program = _inlined(program, carried, motion)
    with suppress(InputError):
        if found := _between_lines(program, carried, motion) or _before_the_draws(
            program, carried, motion
        ):
            return found
    cause = "with noise, there must be a moment in the step when nothing but the state is kept"
    raise InputError(f"{cause}, and these carried values have none")

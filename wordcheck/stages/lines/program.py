"""Lines of assignments: running them, and cutting them where nothing but the state is handed on."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeVar

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.indexed.labels import template
from wordcheck.errors import Place, located

V = TypeVar("V")


@dataclass(frozen=True)
class Assignment:
    """One formula of a solver's code, with the name that receives its value."""

    name: str  # of a state variable or a temporary
    formula: Function
    place: Place = field(compare=False)
    # What its line does. It sets its names to its formulas, or solves for the values at which those
    # are zero, or follows the field that they make for time 1.
    kind: Literal["set", "solve", "flow"] = "set"

    @cached_property
    def reads(self) -> frozenset[str]:
        return frozenset(map(template, self.formula.symbols()))


Assignments = tuple[Assignment, ...]  # these happen at once
Program = tuple[Assignments, ...]


def run(
    program: Program,
    start: Mapping[str, V],
    evaluator: Callable[[Mapping[str, V]], Callable[[Function], V]],
    solve: Callable[[Assignments, Mapping[str, V]], Mapping[str, V]],
) -> Iterator[Mapping[str, V]]:
    """Yield the values after each line.

    `evaluator(values)` evaluates formulas at those values, and `solve` runs any other kind of line.
    """
    values = start
    for line in program:
        if line[0].kind != "set":
            with located(line[0].place):
                values = {**values, **solve(line, values)}
        else:
            value_of, values = evaluator(values), dict(values)
            for assignment in line:
                with located(assignment.place):
                    values[assignment.name] = value_of(assignment.formula)
        yield values


def segments(program: Program, state: Collection[str]) -> list[Program]:
    """Cut the lines into the shortest programs that can be run in turn, each from the state alone.

    A temporary is computed again in each segment that needs it. So there is no cut while one is
    still to be read after a variable that it depends on has changed. Lines that nothing reads go.
    """
    Position = tuple[int, Assignment]  # an assignment, with the number of its line
    sources: dict[Position, list[Position]] = {}  # of the temporaries that each reads
    temporaries: dict[str, Position] = {}
    changes: dict[str, list[int]] = {x: [] for x in state}  # the lines that have changed each
    found: list[tuple[int, set[Position]]] = []  # each segment, with its last line
    for k, line in enumerate(program):
        sources |= {(k, a): [temporaries[x] for x in a.reads if x in temporaries] for a in line}
        for assignment in line if line[0].kind == "solve" else ():
            sources[k, assignment] += [(k, a) for a in line]
        temporaries |= {a.name: (k, a) for a in line if a.name not in state}
        if not (waiting := [(k, a) for a in line if a.name in state]):
            continue
        needed, first = set[Position](), k
        while waiting:
            needed.add(position := waiting.pop())
            waiting += set(sources[position]) - needed
            for lines in (changes[x] for x in position[1].reads if x in changes):
                first = min([first, *lines[bisect_left(lines, position[0]) :][:1]])
        while found and found[-1][0] >= first:
            needed |= found.pop()[1]
        found.append((k, needed))
        for assignment in (a for a in line if a.name in state):
            changes[assignment.name].append(k)
    return [
        tuple(
            tuple(a for a in program[k] if (k, a) in needed) for k in sorted({k for k, _ in needed})
        )
        for _, needed in found
    ]

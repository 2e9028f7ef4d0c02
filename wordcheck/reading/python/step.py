"""One step as linear formulas, found from runs of one to four steps."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from wordcheck.errors import InputError
from wordcheck.reading.python.probe import Array
from wordcheck.reading.python.running import State, Trace, is_same

STEPS = 4  # the first two may be special, and the other two must agree
ZERO = 1e-11  # a coefficient below this is rounding
Formula = Mapping[str, float]
_UNSTEADY = (
    "the steps of the function are not all alike: it must take exactly `steps` of them, each with "
    "as many forces and draws, and may keep those only from the two steps before"
)


@dataclass(frozen=True)
class LinearStep:
    """One step as formulas: `rows[output][input]` is the share of an input in an output.

    The outputs are the points y1, y2, ... at which the forces f1, f2, ... are taken, and then q and
    p. The inputs are q, p, the force f0 at q, those forces, the draws w1, ... and carried names.
    """

    rows: Mapping[str, Formula]
    draws: int
    # For each carried name: the name whose value it has at first, and after each step.
    carried: Mapping[str, tuple[str | None, str | None]]
    first_draws: int = 0  # before the first step; the last is called w0
    stale: frozenset[str] = frozenset()  # f or w, if one from before the run is used for ever

    def run(
        self,
        start: State,
        steps: int,
        force: Callable[[Array], Array],
        draw: Callable[[int], Array],
    ) -> State:
        values: dict[str | None, Array] = {"q": start[0], "p": start[1], None: 0 * start[0]}
        values["f0"] = force(start[0])
        values["w0"] = draw(self.first_draws - 1) if self.first_draws else values[None]
        values |= {name: values[first] for name, (first, _) in self.carried.items()}

        def value(row: str) -> Array:
            return sum((c * values[x] for x, c in self.rows.get(row, {}).items()), values[None])

        for n in range(steps):
            values["f0"], before = force(values["q"]), self.first_draws + n * self.draws
            values |= {f"w{j + 1}": draw(before + j) for j in range(self.draws)}
            for row in (row for row in self.rows if row.startswith("y")):
                values[f"f{row[1:]}"] = force(value(row))
            kept: dict[str | None, Array] = {
                name: values[later] for name, (_, later) in self.carried.items()
            }
            values |= {"q": value("q"), "p": value("p"), **kept}
        return values["q"], values["p"]

    def pruned(self) -> "LinearStep":
        """Without the forces and the carried names that nothing needs."""
        needed = ["q", "p"]
        for name in needed:
            row = self.rows.get(name if name in "qp" else f"y{name[1:]}" if name[0] == "f" else "")
            read = (*(row or ()), self.carried.get(name, (None, None))[1])
            needed += [x for x in dict.fromkeys(read) if x and x not in needed]
        rows = {x: row for x, row in self.rows.items() if x in "qp" or f"f{x[1:]}" in needed}
        return replace(
            self, rows=rows, carried={x: y for x, y in self.carried.items() if x in needed}
        )


def kind_of(name: str) -> str:
    """Whether a name is a position (q), a momentum (p), a force (f) or a draw (w)."""
    return name[0]


class _Steps:
    """The steps of a trace. Forces and draws before those of the first step belong to step 0."""

    def __init__(self, trace: Trace) -> None:
        self._trace, counts = trace, np.array(trace.counts)
        each = counts[-1] - counts[-2]
        if (np.diff(counts[1:], axis=0) != each).any() or (counts[1] < each).any():
            raise InputError(_UNSTEADY)
        self.each = dict(zip("fw", map(int, each), strict=True))
        self.before = dict(zip("fw", map(int, counts[1] - each), strict=True))
        self._coordinates = {"f": trace.forces, "w": trace.draws}
        self.last, points = len(trace.ends) - 1, trace.points[len(trace.points) - self.each["f"] :]
        # A force at the end of a step is the force f0 of the next.
        at_the_end = (j for j, x in enumerate(points) if is_same(x, trace.ends[-1][0]))
        self._at_the_end = next(at_the_end, None)

    def _position(self, kind: str, step: int, j: int) -> int:
        return self.before[kind] + (step - 1) * self.each[kind] + j

    def _coordinate(self, kind: str, step: int, j: int) -> int | None:
        if (kind, step, j) == ("f", 0, self._at_the_end):
            return 2
        k = self._position(kind, step, j)
        return self._coordinates[kind][k] if k >= 0 else None

    def sources(self) -> Iterator[tuple[str, str, int, int]]:
        """Each force and draw that a step may read: its name and kind, its age and its number."""
        for age, kind in product(range(3), "fw"):
            for j in range(self.each[kind]):
                stored = kind == "f" and j == self._at_the_end and age > 0
                stem, older = ("f0", age - 1) if stored else (f"{kind}{j + 1}", age)
                yield stem + ("", "old", "older")[older], kind, age, j

    def values(self, step: int) -> dict[str, Array]:
        trace, (q, p) = self._trace, self._trace.ends[step - 1]
        found = {x: self._coordinate(kind, step - age, j) for x, kind, age, j in self.sources()}
        return {"q": q, "p": p} | {x: trace.unit(k) for x, k in found.items() if k is not None}

    def rows(self, step: int) -> dict[str, Array]:
        points = (self._trace.points[self._position("f", step, j)] for j in range(self.each["f"]))
        q, p = self._trace.ends[step]
        return {f"y{j + 1}": x for j, x in enumerate(points)} | {"q": q, "p": p}

    def formulas(self, step: int) -> dict[str, dict[str, float]]:
        """Only q and p have the coordinates 0 and 1, which tells their shares."""
        values, found = self.values(step), {}
        state = np.array([values.pop("q"), values.pop("p")])
        for name, row in self.rows(step).items():
            shares = row[:2] if step == 1 else np.linalg.lstsq(state[:, :2].T, row[:2])[0]
            rest = row - shares @ state
            found[name] = dict(zip("qp", map(float, shares), strict=True)) | {
                x: float(rest @ v) for x, v in values.items()
            }
        return found

    def left_by(self, rows: Mapping[str, Formula], step: int) -> dict[str, Array]:
        """What these formulas miss of one step."""
        values = self.values(step)
        return {
            name: row - sum(c * values[x] for x, c in rows[name].items() if x in values)
            for name, row in self.rows(step).items()
        }

    def initial(self) -> dict[int, str]:
        """The name of each coordinate that has a value before the first step."""
        draws = self._trace.draws[: self.before["w"]][-1:]
        return {0: "q", 1: "p", 2: "f0"} | dict.fromkeys(draws, "w0")

    def older(self) -> dict[str, tuple[str | None, str | None]]:
        found: dict[str, tuple[str | None, str | None]] = {}
        for name, kind, age, j in (source for source in self.sources() if "old" in source[0]):
            first = self._coordinate(kind, 1 - age, j)
            newer = name.removesuffix("er") if name.endswith("er") else name.removesuffix("old")
            found[name] = self.initial().get(-1 if first is None else first), newer
        return found

    def forget_stale(self) -> frozenset[str]:
        """Drop what is from before the run and is still read in its last step."""
        trace, stale = self._trace, set()
        left = np.abs([*self.left_by(self.formulas(self.last), self.last).values()]).max(axis=0)
        for kind, coordinates in self._coordinates.items():
            for k in (k for k in coordinates[: self.before[kind]] if left[k] > ZERO):
                stale.add(kind)
                for array in (*trace.points, *(x for end in trace.ends for x in end)):
                    array[k] = 0
        return frozenset(stale)


def linear_step(trace: Trace) -> LinearStep:
    """Find the formulas of a typical step. What the first two do beyond it is carried.

    For a name x, `xfirst` equals x only in step 1 and `xsecond` only in step 2. `xnext` hands x on.
    """
    steps = _Steps(trace)
    stale = steps.forget_stale()
    rows, carried, initial = steps.formulas(steps.last), steps.older(), steps.initial()
    additions: dict[str, dict[str, float]] = {name: {} for name in rows}
    for step in range(1, steps.last + 1):
        for name, left in steps.left_by(rows, step).items():
            for k in map(int, np.flatnonzero(np.abs(left) > ZERO)):
                if step > 2 or k not in initial:
                    raise InputError(_UNSTEADY)
                source = initial[k]
                carried |= {f"{source}first": (source, None), f"{source}next": (source, None)}
                carried[f"{source}second"] = None, f"{source}next"
                additions[name][source + ("first" if step == 1 else "second")] = left[k]
    if not any(additions.values()) and all(
        abs(row.get(x, 0)) < ZERO for row in rows.values() for x in carried
    ):
        rows = steps.formulas(1)  # it has the least rounding
    kept = {
        x: {y: float(c) for y, c in (rows[x] | additions[x]).items() if abs(c) > ZERO / 100}
        for x in rows
    }
    return LinearStep(kept, steps.each["w"], carried, steps.before["w"], stale).pruned()

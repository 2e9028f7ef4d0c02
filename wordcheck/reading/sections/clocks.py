"""From moves to stages: each part's clock, and where noisy stages may lie."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.expression import Evaluator, Expr, exactly, nodes
from wordcheck.algebra.numbers.printing import number
from wordcheck.algebra.numbers.radicals import is_real, sign
from wordcheck.algebra.numbers.scalars import ONE, Scalar, approximate, is_zero, unknowns_of
from wordcheck.errors import InputError
from wordcheck.model.method import Branch, Composition
from wordcheck.reading.sections.sequence import Choice, Run, SequenceItem, SequenceReader
from wordcheck.reading.yaml.document import Node
from wordcheck.stages.stage import Exponential, Flow, Stage


def _outcomes(moves: list[SequenceItem]) -> list[tuple[fmpq, list[Run | Exponential]]]:
    found: list[tuple[fmpq, list[Run | Exponential]]] = [(ONE, [])]
    for move in moves:
        if isinstance(move, Choice):
            options = [outcome for option in move.options for outcome in _outcomes(option)]
            size = sum(len(options) * len(done) for _, done in found)
            size += sum(len(found) * len(more) for _, more in options)
            limits.check("stages", size, "`either` has too many outcomes", move.place)
            chance = fmpq(1, len(move.options))
            found = [(p * q * chance, done + more) for p, done in found for q, more in options]
        else:
            limits.check(
                "stages", len(found) * (len(found[0][1]) + 1), "too many stages", move.place
            )
            for _, done in found:
                done.append(move)
    return found


def _timed(moves: list[Run | Exponential]) -> Iterator[Stage]:
    clocks: dict[str, Expr] = {}
    for move in moves:
        if isinstance(move, Run):
            start = move.start or clocks.get(move.part.name) or exactly(0)
            clocks[move.part.name] = start + move.length
            yield Flow(move.part, start, clocks[move.part.name], move.length, move.place, move.step)
        else:
            yield move


def branches(moves: list[SequenceItem]) -> list[Branch]:
    return [Branch(probability, tuple(_timed(path))) for probability, path in _outcomes(moves)]


def composition(reader: SequenceReader, node: Node) -> Composition | None:
    """The levels of a sequence that is one `compose`, and makes no random choice."""
    if (found := reader.only_composition(node)) is None:
        return None
    base, copies = found
    ((_, stages),) = branches(reader.read(base))
    if any(isinstance(stage, Exponential) and stage.wide for stage in stages):
        return None  # read again, its wide terms are not those whose letters the method has
    return Composition(stages, composition(reader, base), copies)


class Cuts:
    """Checks the ends of noisy stages, and joins those that are equal within rounding."""

    def __init__(self, value: Evaluator, uncertainty: Mapping[Decimal, fmpq], ito: bool) -> None:
        self._value, self._ito = value, ito
        self._nudged = {d.text: Evaluator({d.text: d.value + u}) for d, u in uncertainty.items()}
        self._exact: dict[Scalar, Expr] = {fmpq(end): exactly(end) for end in (0, 1)}
        self._near = [(float(end), 0.0, cut) for end, cut in enumerate(self._exact.values())]
        self._joined: dict[Expr, Expr] = {}
        self.gaps: list[Expr] = []

    def place(self, stage: Stage) -> Stage:
        if not isinstance(stage, Flow) or not stage.part.noisy:
            return stage
        name = stage.part.name
        if not all(is_real(self._value(end)) for end in (stage.start, stage.end)):
            cause = f"{name} has noise, so its length cannot be complex"
            raise InputError(f"{cause}: give the noise a part of its own", stage.place)
        first, last = self._join(stage.start), self._join(stage.end)
        stage = replace(stage, start=first, end=last, length=last - first)
        start, end = self._value(stage.start), self._value(stage.end)
        route = f"from {number(start, 12)} to {number(end, 12)}"
        if any(not unknowns_of(x) and (sign(x) < 0 or sign(x - 1) > 0) for x in (start, end)):
            raise InputError(
                f"{name} has noise and runs {route}, outside the step [0, 1], so that steps would "
                "share noise: shorten it, or give the noise a part of its own",
                stage.place,
            )
        if self._ito and not unknowns_of(end - start) and sign(end - start) < 0:
            cause = f"{name} runs backwards, {route}, but an Ito flow only runs forwards"
            raise InputError(f"{cause}: use `calculus: stratonovich`", stage.place)
        return stage

    def _join(self, cut: Expr) -> Expr:
        if cut not in self._joined:
            self._joined[cut] = self._earlier(cut) or cut
            if self._joined[cut] is not cut and self._nudged:
                self.gaps.append(cut - self._joined[cut])
        return self._joined[cut]

    def _earlier(self, cut: Expr) -> Expr | None:
        value = self._value(cut)
        if value in self._exact:
            return self._exact[value]
        if self._nudged and not unknowns_of(value):
            digits = {node.text for node in nodes([cut]) if node.op == "decimal"}
            moves = (self._nudged[d](cut) - value for d in digits if d in self._nudged)
            at, slack = approximate(value).real, sum(abs(approximate(move)) for move in moves)
            for there, other_slack, other in self._near:
                if abs(at - there) <= slack + other_slack + 1e-15:
                    gap = value - self._value(other)
                    if is_zero(gap) or abs(approximate(gap)) <= slack + other_slack:
                        return other
            self._near.append((at, slack, cut))
        self._exact[value] = cut
        return None

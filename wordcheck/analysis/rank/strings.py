"""Every string of a system's parts, in groups that are one method but for where a step begins."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

from wordcheck import limits
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import as_brackets
from wordcheck.equation.operators import commutator
from wordcheck.errors import Place
from wordcheck.model.method import Method
from wordcheck.stages.stage import Part

String = tuple[str, ...]
_Stages = tuple[tuple[str, Fraction], ...]
_Commute = Callable[[str, str], bool]


def strings(parts: Sequence[str], longest: int) -> list[String]:
    """List the strings with every part and no part twice in a row, shortest first."""
    found, last = list[String](), [tuple[str, ...]()]
    for size in range(1, longest + 1):
        limits.check(
            "stages",
            size * len(last) * (len(parts) - 1) / 10,
            "there are too many strings",
            Place("--stages"),
        )
        last = [(*string, part) for string in last for part in parts if string[-1:] != (part,)]
        found += [string for string in last if len(set(string)) == len(parts)]
    return found


def _corrections_commute(x: Part, y: Part, basis: Basis) -> bool:
    """Tell whether the Itô corrections A'A of one part commute with all the fields of another."""
    noises = basis.alphabet.noises
    if not (fields := basis.fields):
        return not x.noisy  # `vanishing` says nothing about the corrections
    corrections = [basis.function((k, k)) for k in x.letters if k in noises]
    others = [basis.function((k,)) for k in y.letters]
    others += [basis.function((k, k)) for k in y.letters if k in noises]
    brackets = (commutator(fields, f, g) for f, g in product(corrections, others))
    return all(fields.domain.vanishes(component) for bracket in brackets for component in bracket)


def commuting(method: Method, basis: Basis) -> _Commute:
    """An exact part commutes with itself, so two stages of it can be joined."""
    brackets, parts = as_brackets(basis), {part.name: part for part in method.parts}

    @cache
    def commute(first: str, second: str) -> bool:
        x, y = parts[first], parts[second]
        pairs = product(dict(x.scales), dict(y.scales))
        if x.solver or y.solver or x is y:
            return not (x.solver or y.solver)
        if method.system.ito and not (
            _corrections_commute(x, y, basis) and _corrections_commute(y, x, basis)
        ):
            return False
        return all(j == k or brackets.vanishes({(min(j, k), max(j, k)): ONE}) for j, k in pairs)

    return commute


def _variants(stages: _Stages, commute: _Commute, cyclic: bool) -> Iterator[_Stages]:
    if cyclic:
        yield (*stages[1:], stages[0])
    for k, ((x, s), (y, t)) in enumerate(pairwise(stages)):
        if commute(x, y):
            yield (*stages[:k], *([(x, s + t)] if x == y else [(y, t), (x, s)]), *stages[k + 2 :])


def normal_form(string: String, commute: _Commute, cyclic: bool) -> _Stages:
    """The least of all that joining, exchanging what commutes and perhaps rotating can reach."""
    waiting = [tuple((part, Fraction(1, string.count(part))) for part in string)]
    seen = set(waiting)
    while waiting:
        new = set(_variants(waiting.pop(), commute, cyclic)) - seen
        seen |= new
        waiting += new
    return min(seen, key=lambda stages: (len(stages), stages))

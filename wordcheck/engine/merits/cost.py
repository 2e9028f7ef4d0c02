"""The force evaluations in one step. Each stage says which it makes."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from wordcheck.algebra.functions.differential import Derivation, linear
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import ONE, fraction
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.series.values import for_tables
from wordcheck.equation.system import Fields
from wordcheck.model.method import Method
from wordcheck.model.variants import simplified
from wordcheck.stages.evaluations import Evaluations, Uncountable
from wordcheck.stages.stage import Exponential

_GRADIENT = 2  # forces that a force gradient costs (Omelyan, Mryglod and Folk 2002)


@dataclass(frozen=True)
class Cost:
    """The evaluations in one step; on average, if the method makes random choices.

    `forces` is None if they cannot be counted.
    """

    forces: Fraction | None
    gradients: Fraction = Fraction(0)

    @property
    def total(self) -> Fraction | None:
        return None if self.forces is None else self.forces + _GRADIENT * self.gradients


def _kicks(fields: Fields, drifts: Sequence[int]) -> list[int]:
    """The letters that change a momentum by a function of the positions.

    The velocity of a position is a multiple of one other variable, which is its momentum. If that
    is so both ways round, as for a spring, the positive multiple is the velocity.
    """
    ring, pairs = fields.ring, {}
    for x in fields.state:
        velocity = linear(ring, ((f[x], ONE) for k in drifts if x in (f := fields.components[k])))
        match [*velocity.symbols().intersection(fields.state)]:
            case [p] if p != x:
                if velocity == Derivation.partial(ring, p)(velocity) * ring.symbol(p):
                    pairs[x] = p, all(sign(c) > 0 for c in velocity.terms.values())
    momenta = {p for x, (p, positive) in pairs.items() if positive or pairs.get(p, ("",))[0] != x}
    positions = {x for x, (p, _) in pairs.items() if p in momenta} - momenta
    return [
        k
        for k in drifts
        if any(x in momenta and f.symbols() & positions for x, f in fields.components[k].items())
    ]


def _most_bracketed(method: Method) -> list[int]:
    """The letter that the brackets of a method have most of, as [b,[a,b]] has the force."""
    exponentials = (stage for stage in method.stages if isinstance(stage, Exponential))
    brackets = [*method.system.vanishing, *(b for stage in exponentials for b in stage.brackets)]
    counts = Counter(k for b in {*brackets} if not isinstance(b, int) for k in leaves(b))
    most = [k for k, n in counts.items() if n == max(counts.values())]
    return most if len(most) == 1 else []


def force_letters(method: Method) -> frozenset[int]:
    """Choose the letters whose evaluations count as the cost of a step.

    They are the drifts that call a generic function; else the kicks; else the small letters; else
    the letter that brackets repeat; else the drift whose name comes last.
    """
    alphabet, fields = method.system.alphabet, method.system.fields
    drifts = [
        k for (k, *pair) in alphabet.blocks if not pair and k not in alphabet.variations.values()
    ]
    found: Collection[int] = ()
    if fields:
        calls = [k for k in drifts if any(map(fields.forces_in, fields.components[k].values()))]
        geodesic = fields.constraints.drifts if fields.constraints else ()
        found = calls or [k for k in _kicks(fields, drifts) if k not in geodesic]
    found = found or method.small or {*_most_bracketed(method)}.intersection(drifts)
    return frozenset(found or alphabet.by_name(drifts)[-1:])


def cost_of(method: Method) -> Cost:
    """Count the evaluations of a step in the middle of a run, without the processor."""
    forces, number = force_letters(method), for_tables(method).number
    totals = [Fraction(0), Fraction(0)]
    for (p, before), (q, stages) in product(simplified(method.unprocessed).branches, repeat=2):
        evaluations = Evaluations(method.system, forces, number)
        try:
            for step in (before, stages):
                for stage in step:
                    stage.count(evaluations)
                counts = evaluations.take(gradient=False), evaluations.take(gradient=True)
        except Uncountable:
            return Cost(None)
        totals = [total + fraction(p * q) * n for total, n in zip(totals, counts, strict=True)]
    return Cost(*totals)

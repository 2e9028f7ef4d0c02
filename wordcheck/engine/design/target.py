"""The orders that are wanted, and what they ask of each weight."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil
from typing import Literal

from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.merits.processor_terms import ProcessorTerms
from wordcheck.engine.orders.order import KINDS, Kind
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.letters import in_letters
from wordcheck.errors import InputError, located
from wordcheck.model.method import Method, check_sense, with_whole_weights
from wordcheck.model.variants import simplified


@dataclass(frozen=True)
class Target:
    orders: Mapping[Kind, Fraction] = field(default_factory=dict)
    effective: Fraction | None = None
    generalized: tuple[Fraction, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.orders or self.generalized) or self.effective is not None

    def as_claims(self) -> dict[str, Fraction | tuple[Fraction, ...]]:
        """Write the target as claims, under the keys of `expect`."""
        claims: dict[str, Fraction | tuple[Fraction, ...]] = {
            str(k): x for k, x in self.orders.items()
        }
        claims |= {} if self.effective is None else {"effective": self.effective}
        return claims | ({"generalized": self.generalized} if self.generalized else {})

    @property
    def ordinary(self) -> Mapping[Kind, Fraction]:
        """The strong and weak orders wanted, raised to what the other kinds imply.

        A processor cannot make a method consistent.
        """
        least = max([*self.generalized[-1:], min(self.effective or Fraction(0), Fraction(1))])
        return {k: max(self.orders.get(k, least), least) for k in KINDS} if least else self.orders

    @property
    def depth(self) -> Grade:
        return 2 * ceil(max([*self.orders.values(), *self.generalized, self.effective or 0]))


def claimed(method: Method) -> Target:
    others = {claim.kind: claim.values for claim in method.other_claims}
    orders = {k: method.expect[k].order for k in KINDS if k in method.expect}
    return Target(
        orders, next(iter(others.get("effective", ())), None), others.get("generalized", ())
    )


# The errors must vanish as random variables; or in the mean, on the f_w or on the D_w.
Need = Literal["identity", "field", "operator"]


def target_of(method: Method, asked: Target) -> Target:
    target = asked or claimed(method)
    if not target:
        cause = "there is no target order: give --order, --strong or --weak, or add `expect`"
        raise InputError(cause, method.place)
    if not method.has_path and "strong" in target.orders:
        cause = f"with {method.without_path} a method has a weak order only: give --weak"
        raise InputError(cause, method.place)
    with located(method.place):
        for kind in ("effective", "generalized"):
            if kind in target.as_claims():
                check_sense(kind, method)
    return target


def for_target(
    method: Method, target: Target, depth: Grade = 2, polynomials: bool = False
) -> Method:
    """The method in letters, with a processor's, as far as the target needs or to `depth`."""
    Basis(method.system).check_depth(depth := max(target.depth, depth), pruned=False)
    if target.effective and (step := simplified(method)).needs_new_letters:
        return with_whole_weights(ProcessorTerms(step, polynomials).write(step, depth))
    return with_whole_weights(in_letters(method, depth, polynomials))


def depth_of(target: Target) -> Grade:
    """Of its ordinary orders."""
    return 2 * ceil(max(target.ordinary.values(), default=0))


def requirements(
    target: Target, expansion: Expansion, basis: Basis
) -> Iterator[tuple[Grade, Need]]:
    """Strong order n - 1/2 needs weight n in the mean. Without randomness, the mean is all."""
    strong = int(2 * target.ordinary.get("strong", 0))
    weak = 2 * ceil(target.ordinary.get("weak", 0))
    last = depth_of(target)
    basis.check_depth(last, pruned=False)
    check_words(expansion.count_weak_words(last), last)
    check_words(basis.alphabet.count(strong), strong)
    for grade in filter(basis.alphabet.count, range(1, last + 1)):
        if grade <= strong and expansion.random:
            yield grade, "identity"
        elif grade % 2 == 0:
            yield grade, "operator" if grade <= weak and expansion.random else "field"

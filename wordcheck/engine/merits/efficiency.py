"""The error of a method at equal cost."""

from dataclasses import dataclass

from flint import fmpq

from wordcheck import effort
from wordcheck.algebra.numbers.linear import express
from wordcheck.algebra.numbers.scalars import Scalar
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Word
from wordcheck.algebra.words.lie import Bracket
from wordcheck.engine.fields.sums import as_brackets
from wordcheck.engine.merits.cost import Cost, cost_of, force_letters
from wordcheck.engine.merits.error_size import leading_size, two_norm
from wordcheck.engine.merits.leading_brackets import leading_brackets
from wordcheck.engine.orders.local_error import LocalError

# The basis of weight 5 that Omelyan, Mryglod and Folk use, each bracket nested to the right.
_FIFTH = ("aaaab", "aabab", "baaab", "bbbab", "bbaab", "abbab")


@dataclass(frozen=True)
class Efficiency:
    """What a method costs, and how small its error is for that."""

    cost: Cost
    # At n force evaluations for each unit of time, the global error is about this over n^order.
    error_at_equal_cost: float | None

    @property
    def value(self) -> float | None:
        return 1 / self.error_at_equal_cost if self.error_at_equal_cost else None


def _nested(letters: str) -> Bracket:
    first = "ab".index(letters[0])
    return (first, _nested(letters[1:])) if letters[1:] else first


def bracket_norm(local_error: LocalError) -> float | None:
    """The 2-norm of the leading error in the literature's brackets: those above, or Lyndon's.

    None if it is no sum of the equation's brackets. The letters go by name, with the forces last.
    """
    leading, grade = leading_brackets(local_error), local_error.depth("strong")
    if not (leading and leading.complete and leading.reduced):
        return None
    if any(local_error.alphabet.absent.intersection(word) for word in leading.coefficients):
        return None
    alphabet, forces = local_error.method.system.alphabet, force_letters(local_error.method)
    order = sorted(alphabet.by_name(range(len(alphabet))), key=forces.__contains__)
    words = alphabet.lyndon_words(grade)
    if len(alphabet) == 2 and grade == 10:
        brackets = [*map(_nested, _FIFTH)]
    elif order != sorted(order):
        brackets = [*map(lie.standard_bracket, words)]
    else:
        return two_norm([*leading.coefficients.values()])

    def in_lyndon_basis(bracket: Bracket) -> dict[Word, Scalar]:
        terms = lie.expand(lie.relabel(bracket, dict(enumerate(order))))
        return lie.decompose(lambda word: fmpq(terms.get(word, 0)), words)

    sums = [leading.coefficients, *map(in_lyndon_basis, brackets)]
    error, *images = as_brackets(local_error.basis).coordinates(sums)
    return two_norm([*express(error, dict(enumerate(images)))[0].values()])


def efficiency(local_error: LocalError) -> Efficiency:
    """Find the cost and the error at equal cost. With randomness the weak error counts."""
    method, order, size = local_error.method, local_error.order("weak"), None
    cost = cost_of(method)
    with effort.optional(effort.EFFICIENCY):
        if cost.total and order.sharp and order.order:
            size = (
                bracket_norm(local_error)
                if method.deterministic
                else leading_size(local_error, "weak")
            )
    return Efficiency(cost, size * float(cost.total or 0) ** float(order.order) if size else None)

"""Global orders, and what is needed to ask for them."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor, log10
from typing import Literal

from wordcheck.deferred import deferred
from wordcheck.errors import InputError
from wordcheck.model.method import Method

Kind = Literal["strong", "weak"]
KINDS: tuple[Kind, Kind] = ("strong", "weak")
# What is asked of a weight: that its strong or weak error is zero, or the mean of the strong one.
Question = Literal["strong", "weak", "mean"]


@deferred("words")
@dataclass(frozen=True)
class Order:
    """A global order. If it is not `sharp`, it is a lower bound."""

    order: Fraction
    sharp: bool
    local: Fraction  # the local error is O(h^local): the first weight not proved to hold
    words: tuple[tuple[str, ...], ...] = ()  # those that limit it
    digits: int | None = None  # to which the conditions hold, if some hold only to rounding
    undecided: bool = False  # the weight `local` could be neither proved nor refuted


def default_weight(method: Method) -> int:
    """Return the weight at which the search ends if nothing fails."""
    if not method.deterministic:
        return 4 if method.system.alphabet.noises else 8
    return 10 if method.system.fields else 12


def require_numbers(method: Method) -> None:
    if method.unknowns:
        raise InputError(
            f"this method has unknowns: `wordcheck conditions` prints their equations and "
            f"`wordcheck solve` solves them; or give values, as in --set {method.unknowns[0]}=1/2",
            method.unknowns_place,
        )


def digits_of(residual: float) -> int | None:
    """Return the decimal places to which a condition with this residual holds; None if exact."""
    return max(0, floor(-log10(residual))) if residual else None

"""What `invariant` finds."""

from collections.abc import Mapping
from dataclasses import dataclass

from wordcheck.algebra.functions.differential import Function
from wordcheck.analysis.invariant.harmonic import Covariance
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import Scope
from wordcheck.engine.orders.order import Order
from wordcheck.engine.stationary.sampling import Sampling


@dataclass(frozen=True)
class StationaryLaw:
    """How the stationary law of a method differs from the invariant density."""

    scope: Scope
    rounded: bool  # whether the method is a table of rounded numbers
    of: str | None  # the variables, if not all of them
    infinite_friction: bool
    # `density`; `defect`, if one step multiplies it by 1 + h^local * defect + ...; and
    # `correction`, if the stationary density is it times 1 + h^order * correction + ...
    functions: Mapping[str, Function | None]
    by_family: Mapping[str, Function]  # those that have a form with symbolic indices
    sampling: Sampling | None  # if the whole density was asked about
    doubt: str = ""  # why the limit of infinite friction is undecided


@dataclass(frozen=True)
class Invariance(Result):
    """An order for the stationary law, or else the stationary covariance of a harmonic system.

    Its formulas are `density`, `defect` and `correction`, or the entries of the covariance.
    """

    name: str
    order: Order | None  # None for the covariance
    law: StationaryLaw | None = detail(None)
    covariance: Covariance | None = detail(None)

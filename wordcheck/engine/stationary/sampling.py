"""The three orders by which a sampler is chosen."""

from dataclasses import dataclass
from fractions import Fraction

from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.orders.order import Order
from wordcheck.engine.stationary.density import Stationary
from wordcheck.engine.stationary.friction import InfiniteFriction
from wordcheck.engine.stationary.marginal import Marginal
from wordcheck.equation.langevin import positions
from wordcheck.stages.friction import LimitUndecided, NoLimit

NOTHING_KNOWN = Order(Fraction(0), False, Fraction(2), undecided=True)


@dataclass(frozen=True)
class Sampling:
    """The last two are those of the positions, and are None unless it is Langevin dynamics."""

    invariant: Order
    marginal: Order | None = None
    high_friction: Order | None = None
    no_limit: str | None = (
        None  # why there is no order at infinite friction, or why it is undecided
    )


def sampling_orders(stationary: Stationary, depth: Grade | None = None) -> Sampling:
    whole = stationary.order(depth)
    if not (variables := positions(stationary.local_error.method.system)):
        return Sampling(whole)
    marginal = Marginal(stationary, variables).order(depth)
    try:
        return Sampling(whole, marginal, InfiniteFriction(stationary).order())
    except NoLimit as error:
        return Sampling(whole, marginal, no_limit=error.cause)
    except LimitUndecided as error:
        return Sampling(whole, marginal, NOTHING_KNOWN, str(error))

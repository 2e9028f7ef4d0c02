"""The figures by which a method is chosen."""

from contextlib import suppress
from dataclasses import dataclass

from wordcheck import effort
from wordcheck.engine.merits.effective import effective_order
from wordcheck.engine.merits.efficiency import Efficiency, efficiency
from wordcheck.engine.merits.generalized import Generalized, generalized_order
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Order
from wordcheck.engine.stationary.density import Density, Stationary
from wordcheck.engine.stationary.sampling import Sampling, sampling_orders
from wordcheck.errors import InputError, Undecided


@dataclass(frozen=True)
class Merits:
    """The orders and the efficiency of one method. An order that does not apply is None."""

    strong: Order | None
    weak: Order
    sampling: Sampling | None
    generalized: Generalized | None
    effective: Order | None  # only if it is above the ordinary order
    efficiency: Efficiency


def merits(local_error: LocalError, density: Density | None = None) -> Merits:
    """Collect a method's figures, once its ordinary orders have been looked for.

    Methods without solvers may share a `density`.
    """
    method, sampling, generalized, effective = local_error.method, None, None, None
    weak = local_error.order("weak")
    if method.system.has_density and not method.deterministic:
        with suppress(InputError, Undecided):
            sampling = sampling_orders(
                Stationary(local_error, None if local_error.letters else density)
            )
    if method.small:
        with suppress(InputError, Undecided), effort.limited(effort.FURTHER_ORDERS):
            generalized = generalized_order(local_error, method.small)
    if method.deterministic and weak.sharp:
        with suppress(InputError, Undecided), effort.limited(effort.FURTHER_ORDERS, 1 / 5):
            effort.expect(1000 * local_error.alphabet.count(2 * int(weak.local)))
            if (found := effective_order(local_error)).order > weak.order:
                effective = Order(found.order, found.sharp, found.order + 1, digits=found.digits)
    strong = local_error.order("strong") if "strong" in local_error.kinds else None
    return Merits(strong, weak, sampling, generalized, effective, efficiency(local_error))

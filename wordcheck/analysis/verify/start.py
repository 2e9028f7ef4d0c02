"""The order of a whole run of a method with carried values, whose start adds an error once.

An error O(h^r) in the first steps stays to the end, so the order is at most r.
"""

from dataclasses import replace
from math import ceil

from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.analysis.compare.differences import Differences
from wordcheck.engine.orders.order import Kind, Order
from wordcheck.model.method import Method


def with_start(method: Method, kind: Kind, order: Order) -> Order:
    """Lower the order of the long run to that at which its opening differs from the real one."""
    if not (method.carrying and (opening := method.carrying.opening)):
        return order
    runs = [
        replace(method, branches=branches, kernel=None, composition=None) for branches in opening
    ]
    needed, stride = (
        ceil(2 * order.order) - 1,
        2 if kind == "weak" or not method.system.alphabet.noises else 1,
    )
    found = Differences(runs).first("strong" if method.deterministic else kind, needed, 0)
    if (limit := weight_of(found.grade or found.agree_to + stride)) >= order.order:
        return order
    return replace(order, order=limit, sharp=bool(found.words), words=(), undecided=not found.words)

"""What a user asks about: an observable, or the orders to aim at."""

from wordcheck.algebra.functions.differential import Function
from wordcheck.engine.design.target import Target
from wordcheck.engine.orders.order import Kind
from wordcheck.equation.system import System
from wordcheck.errors import InputError
from wordcheck.reading.overrides import option, read_order
from wordcheck.reading.sections.claims import generalized_orders, whole_number
from wordcheck.reading.sections.formulas import Formulas


def read_observable(text: str, system: System) -> Function:
    written = option(text, "--observable")
    if system.fields is None:
        raise InputError("an observable needs a system with `state`", written.place)
    return Formulas.of(system.fields, system.indices).read(written, {})


def read_target(
    strong: str | None = None,
    weak: str | None = None,
    order: str | None = None,
    effective: str | None = None,
    generalized: str | None = None,
) -> Target:
    """From the options of these names."""
    if order is not None and (strong, weak) != (None, None):
        raise InputError("give either --order, or --strong and --weak")
    given: dict[Kind, str | None] = {"strong": order or strong, "weak": order or weak}
    orders = {
        kind: read_order(option(text, "--order" if order else f"--{kind}"), "an order")
        for kind, text in given.items()
        if text is not None
    }
    return Target(
        orders,
        None if effective is None else whole_number(option(effective, "--effective"), "an order"),
        () if generalized is None else generalized_orders(option(generalized, "--generalized")),
    )

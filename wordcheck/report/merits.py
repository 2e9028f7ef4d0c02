"""The figures of a method as columns, for `compare` and `rank`."""

from collections.abc import Collection, Sequence

from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.engine.merits.figures import Merits
from wordcheck.report.formats.data import plain_number
from wordcheck.report.verdict import order_text

# The heading of each column, by its key in CSV and JSON.
HEADINGS = {
    "strong": "strong",
    "weak": "weak",
    "generalized": "generalized",
    "effective": "effective",
    "invariant": "density",
    "marginal": "positions",
    "high_friction": "high friction",
    "forces": "forces",
    "gradients": "gradients",
    "error_at_equal_cost": "error at equal cost",
    "efficiency": "efficiency",
}


def merit_record(found: Merits) -> dict[str, object]:
    """Orders are text, with "at least" where they are not sharp."""
    sampling, generalized, effective = found.sampling, found.generalized, found.effective
    orders = {"strong": found.strong, "weak": found.weak}
    for key in ("invariant", "marginal", "high_friction"):
        orders[key] = getattr(sampling, key, None)
    cost = found.efficiency.cost
    record = {
        **{key: order and order_text(order) for key, order in orders.items()},
        "generalized": generalized
        and bound_text(tuple_text(generalized.orders), generalized.sharp),
        "effective": effective and bound_text(effective.order, effective.sharp),
        "forces": plain_number(cost.forces),
        "gradients": plain_number(cost.gradients),
        "error_at_equal_cost": found.efficiency.error_at_equal_cost,
        "efficiency": found.efficiency.value,
    }
    return {key: record[key] for key in HEADINGS}


def merit_columns(every: Sequence[Merits], deterministic: bool) -> dict[str, list[str]]:
    """By heading: the columns that say something, as text."""

    def text(value: object) -> str:
        shown = "-" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
        return shown.replace("at least ", ">=").replace(", ", ",")

    records = [*map(merit_record, every)]
    hidden = ("strong", "error_at_equal_cost") if deterministic else ("efficiency",)
    return {
        "order" if deterministic and key == "weak" else heading: [text(r[key]) for r in records]
        for key, heading in HEADINGS.items()
        if key not in hidden and any(r[key] for r in records)
    }


def merit_remarks(columns: Collection[str]) -> str:
    remarks = {
        "density": "Density and positions are the orders of the stationary law.",
        "high friction": "High friction is that of the positions in the limit.",
        "gradients": "A force gradient costs two forces.",
        "error at equal cost": "The error is at equal cost: the weak one, times forces^order.",
        "efficiency": "Efficiency is 1/(error times forces^order), with the error in brackets.",
    }
    return " ".join(remark for heading, remark in remarks.items() if heading in columns)

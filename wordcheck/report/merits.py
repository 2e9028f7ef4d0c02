"""The figures of a method as columns, for `compare` and `rank`."""

from collections.abc import Mapping, Sequence

from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.engine.merits.figures import Merits
from wordcheck.report.formats.data import plain_number
from wordcheck.report.verdict import order_text

# The heading of each column, by its key in CSV and JSON.
HEADINGS = {
    "strong": "strong order",
    "weak": "weak order",
    "generalized": "generalized order",
    "effective": "effective order",
    "invariant": "density order",
    "marginal": "position order",
    "high_friction": "order at high friction",
    "forces": "forces per step",
    "gradients": "gradients per step",
    "error_at_equal_cost": "error at equal cost",
    "efficiency": "efficiency",
}
ORDERS = tuple(key for key, heading in HEADINGS.items() if "order" in heading)
_REMARKS = {
    "effective": "Effective order: the order with a processor, where that is higher.",
    "invariant": "Density order: that of the stationary density.",
    "marginal": "Position order: that of its marginal in the positions.",
    "high_friction": "At high friction: the position order as the friction tends to infinity.",
    "gradients": "A force gradient costs two forces.",
    "error_at_equal_cost": "Error at equal cost: the size of the leading weak error, times "
    "forces^(weak order).",
    "efficiency": "Efficiency: 1/(E times forces^order), where E is the 2-norm of the leading "
    "error in a basis of Lie brackets.",
}


def merit_headings(deterministic: bool) -> dict[str, str]:
    """Return the heading for each key. Without noise, the weak order is just the order."""
    return HEADINGS | ({"weak": "order"} if deterministic else {})


def size_text(size: float | None) -> str:
    """Write the size of an error, or an efficiency, to the four digits that every table gives."""
    return "-" if size is None else f"{size:#.4g}".removesuffix(".")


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


def merit_texts(found: Merits) -> dict[str, str]:
    """Return the entry of a method in each column, by key. A dash stands for no value."""
    texts = {}
    for key, value in merit_record(found).items():
        text = "-" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
        texts[key] = text.replace("at least ", ">=").replace(", ", ",")
    texts["error_at_equal_cost"] = size_text(found.efficiency.error_at_equal_cost)
    texts["efficiency"] = size_text(found.efficiency.value)
    return texts


def merit_columns(every: Sequence[Merits], deterministic: bool) -> dict[str, list[str]]:
    """Return the columns that say something about these methods, by key."""
    records = [*map(merit_record, every)]
    texts = [*map(merit_texts, every)]
    hidden = ("strong", "error_at_equal_cost") if deterministic else ("efficiency",)
    return {
        key: [entries[key] for entries in texts]
        for key in HEADINGS
        if key not in hidden and any(record[key] for record in records)
    }


def merit_remarks(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the sentences that define these columns, which are given by key."""
    remarks = [remark for key, remark in _REMARKS.items() if key in columns]
    if any("-" in columns[key] for key in HEADINGS if key in columns):
        remarks.append("A dash is for a figure that does not apply, or was not found.")
    return remarks

"""Values that are computed once from dt or from a constant, and go stale when that changes."""

from collections.abc import Collection, Iterator

from wordcheck.errors import Place
from wordcheck.reading.code.running import outside, terms
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.store import reachable
from wordcheck.reading.code.running.values import Cell, Closure, Unknown, terms_in


def forget(m: Machine, changed: Cell, place: Place | None, renewed: Collection[str] = ()) -> None:
    """After `half = dt/2` and `dt = 0.01`, half is not dt/2, unless it is among the `renewed`."""
    for cell in computed_from(m, changed):
        if cell.name not in renewed:
            cause = f"this changes {changed.name} after {cell.name} has been computed from it"
            m.store.spoil(cell, Unknown(f"{cause}: compute {cell.name} in the step", place))


def computed_from(m: Machine, source: Cell) -> Iterator[Cell]:
    """Yield the variables whose values or items depend on that of dt, or of a constant."""
    symbols = {term.digest for term in terms_in(source.value)}
    for cell in _beside(m, source):
        is_callers = cell in m.outside.left_open or outside.path_of(cell.value)
        if is_callers or isinstance(cell.value, Closure):
            continue
        parts = [x for x in reachable(cell.value) if not isinstance(x, Cell)]
        found = list(terms.below([term for part in parts for term in terms_in(part)]))
        m.budget.spend((len(parts) + len(found)) // 8)
        if any(term.digest in symbols for term in found):
            yield cell


def _beside(m: Machine, cell: Cell) -> list[Cell]:
    """List the fields of the step's object if this is one, and else the global values."""
    receiver, top = m.outside.receiver, m.outside.top
    fields = [*receiver.fields.values()] if receiver else []
    if receiver is top:  # in C++ they are kept together
        names = {x.name for x in top.kind.fields} if top.kind else set()
        fields = [x for x in fields if x.name in names]
    m.budget.spend((len(top.fields) + len(fields) + len(m.definitions.methods)) // 4)
    own = set(fields)
    if cell in own:
        return fields
    variables = [x for x in top.fields.values() if x not in own]
    functions = [*(x.value for x in variables), *m.definitions.methods.values()]
    defaults = [y for x in functions if isinstance(x, Closure) for y in x.defaults.values()]
    return [*variables, *defaults]

"""What a verdict says about solvers: which parts it takes as exact, and whose fault an order is."""

from collections.abc import Iterator, Sequence

from wordcheck import effort
from wordcheck.algebra.functions.differential import linear
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.series.values import Values
from wordcheck.equation.operators import is_straight
from wordcheck.errors import joined
from wordcheck.model.method import Method
from wordcheck.model.variants import solved_exactly
from wordcheck.stages.stage import Flow, Part


def exact_parts(method: Method) -> tuple[str, ...]:
    used = {part.name: part for part in method.as_written.parts_in_use}
    return tuple(p.name for p in method.parts if p.name in used and not used[p.name].solver)


def assumptions(method: Method) -> Iterator[str]:
    """State what the verdict takes for granted, such as the parts that are solved exactly."""
    exact = exact_parts(method)
    if exact:
        yield f"{joined(exact)} {'are' if exact[1:] else 'is'} taken to be solved exactly."
    curved = []
    with effort.optional(effort.FEW_WORDS):
        curved = [p.name for p in method.parts if p.name in exact and _is_curved(p, method)]
    if curved:
        yield (
            f"One Euler step does not solve {joined(curved, 'or')}: if your code approximates "
            f"{'them' if curved[1:] else 'it'}, say how under `solvers`."
        )
    yield from _about_constraints(method)
    written = (part.solver for part in method.as_written.parts_in_use if part.solver)
    yield from dict.fromkeys(text for solver in written for text in solver.how_read)
    solvers = (part.solver for part in method.parts_in_use if part.solver and method.has_path)
    yield from dict.fromkeys(text for solver in solvers for text in solver.assumptions)
    if method.carrying:
        yield (
            "The errors are those of the long run, in which the start of the carried values "
            "is forgotten."
        )
    rings = {f.ring for stage in method.as_written.stages for f in stage.formulas()[:1]}
    roots = (root for ring in rings for root in ring.positive)
    fields = method.system.fields
    if fields and any(not root.symbols().isdisjoint(fields.constants) for root in roots):
        yield "Constants under a root are taken to be positive."


def _about_constraints(method: Method) -> Iterator[str]:
    """Say how each part that moves constrained positions keeps them on the manifold."""
    if not (constraints := method.system.constraints):
        return
    for part in (p for p in method.parts_in_use if constraints.drifts & {*p.letters}):
        if not part.solver:
            yield f"{part.name} follows the exact geodesics."
        elif sentence := part.solver.on_a_manifold(part.name):
            yield sentence


def _is_curved(part: Part, method: Method) -> bool:
    """Whether its fields change along its own flow."""
    if not (fields := method.system.fields):
        return False
    value, noises = Values().exact, method.system.alphabet.noises
    drifts = [(fields.components[k], value(scale)) for k, scale in part.scales if k not in noises]
    drift = {x: linear(fields.ring, ((f[x], c) for f, c in drifts if x in f)) for x in fields.state}
    vectors = [drift, *(fields.components[k] for k, _ in part.scales if k in noises)]
    return is_straight(fields, vectors) is False


def blame(local_error: LocalError) -> Iterator[str]:
    """Name the solvers that limit an order: each alone, or else all together."""
    method = local_error.method
    solved = [part.name for part in method.parts_in_use if part.solver]
    if len(method.parts_in_use) < 2 and all(isinstance(s, Flow) for s in method.stages):
        return  # there is no splitting to share the blame
    alone = [*filter(None, (_if_exact(local_error, [name]) for name in solved))]
    yield from alone or filter(None, [solved[1:] and _if_exact(local_error, solved)])


def _if_exact(local_error: LocalError, names: Sequence[str]) -> str | None:
    kinds = local_error.kinds[: 1 if local_error.method.deterministic else 2]
    if not (found := {k: order for k in kinds if (order := local_error.order(k)).sharp}):
        return None
    trial = local_error_of(solved_exactly(local_error.method, names)).find_orders()
    gains = [
        f"the {'' if trial.method.deterministic else f'{kind} '}order would be "
        f"{'' if better.sharp else 'at least '}{better.order}"
        for kind, order in found.items()
        if (better := trial.order(kind)).order > order.order
    ]
    return f"with {joined(names)} solved exactly {' and '.join(gains)}" if gains else None

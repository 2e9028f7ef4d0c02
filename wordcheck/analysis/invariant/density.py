"""The order of accuracy for an invariant density."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.notation import check_notation
from wordcheck.algebra.indexed.lifting import agree, lifted, with_labels
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.analysis.invariant.invariance import Invariance, StationaryLaw
from wordcheck.analysis.scope import by_family, scope_of
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.order import Order
from wordcheck.engine.stationary.density import Stationary
from wordcheck.engine.stationary.friction import InfiniteFriction, maxwell_mean
from wordcheck.engine.stationary.marginal import Marginal
from wordcheck.engine.stationary.sampling import NOTHING_KNOWN, sampling_orders
from wordcheck.equation.langevin import freedoms, positions
from wordcheck.equation.system import Fields
from wordcheck.errors import InputError, Place, listed
from wordcheck.model.method import Method, Ranges, check_unconstrained
from wordcheck.stages.friction import LimitUndecided, NoLimit


def _names(variables: Sequence[str], fields: Fields) -> list[str]:
    """q for q_1, q_2."""
    stems = {
        x: stem
        for stem, family in fields.families.items()
        if set(family) <= set(variables)
        for x in family
    }
    return [*dict.fromkeys(stems.get(x, x) for x in variables)]


def _stationary_law(
    stationary: Stationary, depth: Grade | None, of: Sequence[str], infinite_friction: bool
) -> tuple[Order, Function | None, Sequence[str]]:
    """The order, the correction if it has a formula, and the variables that they are about."""
    system = stationary.local_error.method.system
    assert system.fields
    if infinite_friction:
        order, correction, of = _at_infinite_friction(stationary, depth, of)
    else:
        marginal = Marginal(stationary, of or system.fields.state)
        order = marginal.order(depth)
        correction = marginal.correction(int(order.order)) if order.sharp and order.order else None
        if correction and of and set(of) == set(positions(system)):
            correction = maxwell_mean(correction, freedoms(stationary.local_error.lettered.system))
        elif of and set(of) != set(system.fields.state):
            correction = None
    return order, correction and _without_constant(correction, system.fields), of


def _density(ranges: Ranges) -> Function | None:
    fields = ranges.symbolic_system(1).fields
    return fields.density if fields else None


def _with_sums(
    correction: Function, ranges: Ranges, in_range: Callable[[Method], Function | None]
) -> Function | None:
    """Guessed from a range of 3, and kept if it is right for that and for the file's."""
    fields = ranges.symbolic_system(1).fields
    assert fields and isinstance(fields.ring, IndexedRing)
    ring = fields.ring
    families = (*fields.state, *fields.constants, *fields.functions)
    three = dict.fromkeys(ranges.sizes, 3)
    if not (found := in_range(ranges.method(three))):
        return None
    known = [
        (with_labels(f, sizes, ring, families), sizes)
        for f, sizes in ((found, three), (correction, ranges.sizes))
    ]
    guess = lifted(known[0][0], ring, 3)
    return guess if guess and all(agree(guess, *sample) for sample in known) else None


def _weak_bound(
    method: Method, depth: Grade | None, of: Sequence[str], infinite_friction: bool
) -> Invariance:
    """On a manifold no density is expanded. A weak order is one for the stationary law too."""
    if infinite_friction:
        check_unconstrained(method, "--friction")
    assert method.system.fields
    weak = local_error_of(method).find_orders(depth).order("weak")
    variables = ", ".join(_names(of, method.system.fields)) or None
    law = StationaryLaw(scope_of(method), bool(method.uncertainty), variables, False, {}, {}, None)
    return Invariance(method.name, replace(weak, sharp=False, words=(), undecided=False), law=law)


def invariant_order(
    method: Method,
    depth: Grade | None = None,
    of: Sequence[str] = (),
    infinite_friction: bool = False,
) -> Invariance:
    """The order of the stationary law: of all the variables, or of some."""
    if method.system.constraints:
        return _weak_bound(method, depth, of, infinite_friction)
    stationary, system = Stationary(local_error_of(method)), method.system
    fields = system.fields
    assert fields and fields.density is not None
    if depth is not None:
        stationary.local_error.basis.check_depth(depth, pruned=False)
    try:
        order, correction, of = _stationary_law(stationary, depth, of, infinite_friction)
        doubt = ""
    except LimitUndecided as error:
        order, correction, of, doubt = NOTHING_KNOWN, None, of or positions(system), str(error)
    defect = stationary.defect() if order.sharp and not of else None
    variables = _names(of, fields)

    def in_range(other: Method) -> Function | None:
        other_fields = other.system.fields
        assert other_fields
        same = [x for name in variables for x in other_fields.families.get(name, (name,))]
        return _stationary_law(Stationary(local_error_of(other)), depth, same, infinite_friction)[1]

    def indexed(find: Callable[[Ranges], Function | None]) -> Function | None:
        def printable(ranges: Ranges) -> Function | None:
            check_notation(filter(None, [found := find(ranges)]))
            return found

        return by_family(system, method.ranges, printable)

    families = {
        "density": indexed(_density),
        "defect": defect and indexed(stationary.defect_by_family),
        "correction": correction and indexed(partial(_with_sums, correction, in_range=in_range)),
    }
    law = StationaryLaw(
        scope=scope_of(method),
        rounded=bool(method.uncertainty),
        of=", ".join(variables) or None,
        infinite_friction=infinite_friction,
        functions={"density": fields.density, "defect": defect, "correction": correction or None},
        by_family={name: f for name, f in families.items() if f},
        sampling=None if of else sampling_orders(stationary, depth),
        doubt=doubt,
    )
    return Invariance(method.name, order, law=law)


def _without_constant(f: Function, fields: Fields) -> Function:
    """A constant only normalises the density."""
    terms = f.terms.items()
    return Function(
        f.ring, {m: c for m, c in terms if Function(f.ring, {m: c}).symbols() & {*fields.state}}
    )


def _at_infinite_friction(
    stationary: Stationary, depth: Grade | None, of: Sequence[str]
) -> tuple[Order, Function | None, Sequence[str]]:
    method = stationary.local_error.method
    if (every := positions(method.system)) and not set(of) <= set(every):
        raise InputError(
            f"at infinite friction only the positions have an order: {listed(every)}", Place("--of")
        )
    try:
        limit = InfiniteFriction(stationary)
    except NoLimit as error:
        raise InputError(
            f"there is no limit of infinite friction, since {error.cause}", method.place
        ) from None
    order = limit.order(depth)
    if of and set(of) != set(every):
        return replace(order, sharp=False), None, of
    return order, limit.correction(int(order.order)) if order.sharp and order.order else None, every

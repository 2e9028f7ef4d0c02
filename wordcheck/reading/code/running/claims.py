"""Which component a normal number belongs to.

A call such as `gauss()` does not say. So its number stays *loose* until it meets the state at some
component, which then *claims* it. The k-th number that a component claims is its member of the k-th
family of draws. Any such numbering keeps the draws independent, and this one gives all components
the same formula if the code treats them alike.
"""

from collections.abc import Hashable

from wordcheck.reading.code.running import terms
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.positions import lane_of, padded
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import EACH, Number, Position, Unknown

SHARED_DRAW = (
    "this draws one number for all members, or for several, and the noise has one for each: give "
    "the generator the shape of the array, or draw inside the innermost loop"
)
_ONE_FOR_EACH = (
    "this draws a number for each component, and the noise is the same for all: draw one number, "
    "or give the noise an index"
)


def with_draws_claimed(m: Machine, number: Number, at: Position | None) -> Number | Unknown:
    """Let the component at which a number is used claim its loose draws."""
    if not number.term.loose_draws:
        return number
    claimant = None if at is None else lane_of(padded(at, m.layout.rank))
    for draw in sorted(number.term.loose_draws, key=lambda x: int(x.text)):
        if cause := _objection(m, draw, claimant) or _claim(m, draw, claimant):
            return Unknown(cause, m.draws.places.get(draw, m.place))
    settled = m.draws.settled
    for term in terms.below([number.term], lambda x: bool(x.loose_draws) and x not in settled):
        m.budget.spend(1)
        if term.kind == "loose draw":
            settled[term] = m.draws.claims[term][1]
        else:
            settled[term] = term.with_args([settled.get(x, x) for x in term.args])
    term = settled[number.term]
    is_common = number.at is None and not term.indices and not at
    return Number(term, None if is_common else at)


def _owner(m: Machine, draw: Term, claimant: Position | None) -> Position | None:
    """Give the claimant if the draw differs along all its open axes, and else None, for all."""
    fits = claimant is not None and claimant.count(EACH) == m.draws.axes[draw]
    return claimant if fits else None


def _objection(m: Machine, draw: Term, claimant: Position | None) -> str | None:
    """Give the reason why these components cannot have a draw, if there is one."""
    if draw not in m.draws.axes:
        return "this number is drawn only once, before the first step: draw it in the step"
    owner = _owner(m, draw, claimant)
    if owner is None and m.draws.axes[draw]:
        return SHARED_DRAW
    if draw in m.draws.claims:
        earlier, _ = m.draws.claims[draw]
        return None if earlier in (None, owner) else SHARED_DRAW
    return SHARED_DRAW if owner is None and () not in m.meanings.noise_shapes else None


def _claim(m: Machine, draw: Term, claimant: Position | None) -> str | None:
    """Make a draw a member of a family, unless it is one. A failure gives its cause."""
    if draw in m.draws.claims:
        return None
    owner = _owner(m, draw, claimant)
    key: Hashable = draw
    if owner is not None and owner.count(EACH) < len(owner):
        # The k-th draws of the lanes of one array make one family together.
        k = m.draws.counts[owner] = m.draws.counts.get(owner, 0) + 1
        key = (k, tuple(axis is EACH for axis in owner))
    family = draw_family(m, key, is_common=owner is None)
    if isinstance(family, str):
        return family
    m.draws.places.setdefault(family, m.draws.places[draw])
    m.draws.claims[draw] = (owner, family)
    return None


def draw_family(m: Machine, key: Hashable, is_common: bool) -> Term | str:
    """Give a draw that all components share or that has a member for each, or why it cannot be."""
    shape = () if is_common else max(m.meanings.noise_shapes, key=len)
    if not is_common and not shape and m.meanings.main_index:
        return _ONE_FOR_EACH
    families = m.draws.families
    if key not in families:
        families[key] = Term("draw", text=str(len(families)), indices=shape)
    return families[key]

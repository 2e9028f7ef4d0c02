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
    if not number.term.loose:
        return number
    lane = None if at is None else lane_of(padded(at, m.layout.rank))
    for draw in sorted(number.term.loose, key=lambda x: int(x.text)):
        if cause := _claim(m, draw, lane):
            return Unknown(cause, m.draws.places.get(draw, m.place))
    settled = m.draws.settled
    for term in terms.below([number.term], lambda x: bool(x.loose) and x not in settled):
        m.budget.spend(1)
        if term.kind == "loose draw":
            settled[term] = m.draws.claims[term][1]
        else:
            settled[term] = term.with_args([settled.get(x, x) for x in term.args])
    term = settled[number.term]
    is_common = number.at is None and not term.indices and not at
    return Number(term, None if is_common else at)


def _claim(m: Machine, draw: Term, lane: Position | None) -> str:
    """Claim a loose draw for a lane, or with None for all components. A failure gives its cause."""
    axes = m.draws.axes.get(draw)
    if axes is None:
        return "this number is drawn only once, before the first step: draw it in the step"
    if lane is not None and lane.count(EACH) != axes:
        lane = None
    if lane is None and axes:
        return SHARED_DRAW
    if draw in m.draws.claims:
        return "" if m.draws.claims[draw][0] in (None, lane) else SHARED_DRAW
    if lane is None and () not in m.meanings.noise_shapes:
        return SHARED_DRAW
    key: Hashable = draw
    if lane is not None and lane.count(EACH) < len(lane):
        m.draws.counts[lane] = m.draws.counts.get(lane, 0) + 1
        key = (m.draws.counts[lane], tuple(axis is EACH for axis in lane))
    family = draw_family(m, key, is_common=lane is None)
    if isinstance(family, str):
        return family
    m.draws.places.setdefault(family, m.draws.places[draw])
    m.draws.claims[draw] = (lane, family)
    return ""


def draw_family(m: Machine, key: Hashable, is_common: bool) -> Term | str:
    """Give a draw that all components share or that has a member for each, or why it cannot be."""
    shape = () if is_common else max(m.meanings.noise_shapes, key=len)
    if not is_common and not shape and m.meanings.main_index:
        return _ONE_FOR_EACH
    families = m.draws.families
    if key not in families:
        families[key] = Term("draw", text=str(len(families)), indices=shape)
    return families[key]

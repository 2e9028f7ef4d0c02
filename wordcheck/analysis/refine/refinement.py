"""Moving the rounded coefficients of a table onto the exact solution beside them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from flint import acb, arb

from wordcheck.algebra.numbers.decimals import Copy, Decimal
from wordcheck.algebra.numbers.scalars import precision
from wordcheck.algebra.solving.newton import descend
from wordcheck.analysis.refine.residuals import Residuals
from wordcheck.analysis.refine.typos import DecimalChange, Mends, move_to, wrong_digits, wrong_signs
from wordcheck.analysis.result import Result, detail
from wordcheck.engine.design.beyond import reaches
from wordcheck.engine.design.target import Target, target_of
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.order import require_numbers
from wordcheck.errors import InputError
from wordcheck.model.method import Method

Reread = Callable[[Mapping[str, str]], Method]
_NEAR = 0.05  # the furthest that a coefficient may move and still be the same method
_ENOUGH = 17  # digits of a mended entry, where the others are short


@dataclass(frozen=True)
class Refinement(Result):
    """A table with more digits. Its formulas are the refined values."""

    name: str
    converged: bool
    typos: tuple[str, ...]  # the coefficients that seem to be mistyped
    target: Target = detail()
    deterministic: bool = detail()
    digits: int = detail()
    moves: tuple[DecimalChange, ...] = detail()
    mends: tuple[DecimalChange, ...] = detail()  # each of these changes alone would mend the method
    replacements: Mapping[str, str] = detail()  # the new text of each decimal or copy, for the file


def _typos(
    method: Method,
    residuals: Residuals,
    movable: Sequence[Decimal],
    copies: Sequence[Copy],
    mends: Mends,
) -> list[DecimalChange]:
    """Likeliest first. A slip of one character rules out the changes that are none."""
    if signs := [*wrong_signs(movable, copies, mends)]:
        return signs
    digits = max(d.digits for d in movable) if method.uncertainty else _ENOUGH
    found = sorted(wrong_digits(residuals, movable, digits, mends), key=lambda m: abs(m.distance))
    if len(movable) == 1 or not method.uncertainty:
        # With few digits or nothing to compare with, a small move is only a refinement.
        found = [move for move in found if abs(move.distance) > _NEAR]
    return [move for move in found if move.is_one_slip] or found


def refine(
    method: Method, asked: Target, digits: int, reread: Reread, copies: Sequence[Copy] = ()
) -> Refinement:
    """`reread` gives the method of the file with some decimals, or copies of them, replaced."""
    require_numbers(method)
    target = target_of(method, asked)
    residuals, places = Residuals(method, target), digits + 20

    basis = Basis(method.system)

    def mends(replacements: Mapping[str, str]) -> bool:
        try:
            return reaches(local_error_of(reread(replacements), basis), target)
        except InputError:
            return False  # a noisy stage has left the step

    movable = _movable(method)
    with precision(10 * places):
        sound = reaches(local_error_of(method, basis), target)
        typos = [] if sound else _typos(method, residuals, movable, copies, mends)
        start, flipped = {d: acb(d.value) for d in movable}, None
        if typos and typos[0].key != typos[0].decimal.text:
            flipped = typos[0]
            residuals = Residuals(reread({flipped.key: flipped.new}), target)
        elif typos and (len(typos) == 1 or abs(typos[0].distance) > _NEAR / 10):
            start[typos[0].decimal] += typos[0].distance
        goal = arb(10) ** (-digits - 10)
        system = partial(residuals.linearised, movable, places=places)
        x, left = descend(system, [*start.values()], goal, 60)
        moves = tuple(move_to(decimal, a, digits) for decimal, a in zip(movable, x, strict=True))
        near = all(abs(complex(a - b)) <= _NEAR for a, b in zip(x, start.values(), strict=True))
    replacements = {move.key: move.new for move in moves}
    if flipped:
        replacements[flipped.key] = "-" + replacements[flipped.decimal.text]
    converged = bool(left <= goal) and near and mends(replacements)
    return Refinement(
        method.name,
        converged,
        tuple(move.decimal.label for move in typos),
        target=target,
        deterministic=method.deterministic,
        digits=digits,
        moves=moves if converged else (),
        mends=tuple(typos),
        replacements=replacements,
    )


def _movable(method: Method) -> list[Decimal]:
    """The rounded decimals or, if there are none, the short ones."""
    chosen = method.uncertainty or [d for d in method.decimals if d.significant > 2]
    if not method.decimals:
        cause = "there is no decimal to refine: for exact coefficients, use `unknowns` and solve"
        raise InputError(cause, method.place)
    return [d for d in method.decimals if d in chosen or not chosen]

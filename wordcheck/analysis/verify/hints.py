"""Why an order is lower than hoped, and which small change would raise it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from math import factorial

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import leaves, spell
from wordcheck.engine.design.admissibility import is_admissible
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS, default_weight, digits_of
from wordcheck.engine.orders.rounding import size
from wordcheck.errors import listed
from wordcheck.limits import LimitError
from wordcheck.model.method import Method
from wordcheck.model.variants import exchanged, reversed_method, with_other_sign
from wordcheck.stages.stage import Exponential

_MOST_PARTS, _LONG_TABLE = 8, 64
_FURTHEST = 14  # grade to which a nearby table is examined
_SLIP = fmpq(1, 10**4)  # the largest slip in a long decimal that is looked for
_SUSPICIOUS = 1e-4  # a leading error this small, beside the exact coefficient, is seldom true


def long_words(method: Method) -> Iterator[str]:
    """Suggest a higher limit on the length of words, if an undecided claim needs one."""
    needed = max(
        (max(c.values) for c in method.other_claims if c.kind in ("generalized", "effective")),
        default=0,
    )
    if needed > limits.limit("letters"):
        yield f"The claim needs words of {needed} letters: add --limit letters={needed + 1}."


def frozen_variables(method: Method) -> Iterator[str]:
    """Point out variables that fields read and none moves, which is seldom meant."""
    if fields := method.system.fields:
        moved = {x for vector in fields.components for x, f in vector.items() if f}
        read = {x for vector in fields.components for f in vector.values() for x in f.symbols()}
        if frozen := [x for x in fields.state if x in read - moved]:
            mend = f"if it is time, add `{frozen[0]}: 1` to a drift; else list it under `constants`"
            yield f"No field moves {listed(frozen)}, though some read it: {mend}."


def rearrangements(local_error: LocalError) -> Iterator[str]:
    """Suggest the exchanges, reversals and changes of sign that would meet a missed claim."""
    method = local_error.method
    claims = {kind: method.expect[kind].order for kind in KINDS if kind in method.expect}
    used = method.parts_in_use
    trials = {"the sequence reversed": reversed_method(method)}
    for first, second in combinations(sorted(used[:_MOST_PARTS], key=lambda p: p.name), 2):
        if method.kernel and (first.solver or second.solver):
            continue  # a processor undoes a solver in another way than an exact flow
        trials[f"{first.name} and {second.name} exchanged"] = exchanged(method, first, second)
    names = method.system.alphabet.names
    stages = (stage for stage in method.stages if isinstance(stage, Exponential))
    brackets = dict.fromkeys(b for stage in stages for b in stage.brackets if isinstance(b, tuple))
    for bracket in [*brackets][:_MOST_PARTS]:
        change = f"the sign of {spell(bracket, names)} changed; here [a,b] = D_a D_b - D_b D_a"
        trials[change] = with_other_sign(method, {bracket})
    if len(brackets) > 1:
        trials["the sign of every bracket changed"] = with_other_sign(method, brackets)
        even = [b for b in brackets if len(leaves(b)) % 2 == 0]
        if 1 < len(even) < len(brackets):
            trials["every [a,b] read as [b,a]"] = with_other_sign(method, even)
    for change, trial in trials.items():
        if is_admissible(trial) and local_error_of(trial, local_error.basis).reaches(claims):
            yield f"Hint: the claim would hold with {change}."


def near_miss(local_error: LocalError, claim_missed: bool) -> Iterator[str]:
    """Say so if coefficients close to the given decimals have a higher order."""
    method = local_error.method
    blurred = {
        d: max(_SLIP, method.uncertainty[d]) if d in method.uncertainty else d.unit()
        for d in method.decimals
        if d in method.uncertainty or (d.significant >= 3 and d.exponent <= -3)
    }
    failures = {kind: t for kind in KINDS if (t := local_error.failure(kind)) and t.holds is False}
    if not failures or not 0 < len(blurred) <= _LONG_TABLE:
        return
    trial = local_error_of(replace(method, uncertainty=blurred), local_error.basis)
    for kind, term in failures.items():
        worst = max((size(term.errors[word]) for word in term.violated), default=1.0)
        small = worst * factorial(term.grade // 2) < _SUSPICIOUS
        if not (claim_missed or small or not method.uncertainty):
            continue
        if trial.holds_to(kind, term.grade):
            with suppress(LimitError):
                trial.find_orders(max(term.grade, min(_FURTHEST, 2 * default_weight(method))))
            order = trial.order(kind)
            label = "order" if method.deterministic else f"{kind} order"
            fault = (
                "a digit may be mistyped" if method.uncertainty else "short decimals count as exact"
            )
            digits = digits_of(trial.term(kind, term.grade).residual)
            yield (
                f"Near miss: the conditions of weight {weight_of(term.grade)} hold to only "
                f"{digits} digits, and coefficients close to these have {label} "
                f"{order.order}{'' if order.sharp else ' or more'}; {fault}. "
                "`wordcheck refine` finds the digits, and --tolerance accepts these."
            )
            return

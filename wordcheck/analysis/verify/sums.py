"""Why a method has order 0: the letters whose stages do not add up to one whole step."""

from collections.abc import Iterator

from wordcheck.algebra.numbers.printing import number
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, approximate, is_zero
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.series.values import for_tables
from wordcheck.model.method import Method
from wordcheck.stages.stage import Flow

_WEIGHT_ONE = 2  # as a grade: no letter of an equation is heavier


def _failing_letters(error: LocalError) -> Iterator[int]:
    """Yield the letters of the equation that fail their own condition, as words of one letter."""
    kind = error.kinds[0]
    if not error.failure(kind) or error.depth(kind) > _WEIGHT_ONE:
        return
    stride = error.stride(kind)
    for grade in range(stride, _WEIGHT_ONE + 1, stride):
        term = error.table(kind, grade)
        if term.holds:
            continue
        for letter, *rest in term.violated:
            if not rest and letter not in error.alphabet.absent:
                yield letter


def _subject(letter: int, method: Method) -> str:
    family = method.system.alphabet.letters[letter].family
    parts = [part.name for part in method.parts if letter in part.letters]
    if not parts or family in parts:
        return family
    return f"{family} (part {', '.join(parts)})"


def _noise_length(noise: int, method: Method) -> Scalar | None:
    """Sum the lengths of the stages of a noise, unless more than their lengths is at play."""
    value = for_tables(method).number
    total: Scalar = ZERO
    for probability, stages in method.branches:
        for stage in stages:
            if not isinstance(stage, Flow):
                return None
            if noise in stage.part.letters:
                if value(dict(stage.part.scales)[noise]) != ONE:
                    return None
                total += probability * value(stage.length)
    return total


def _sum_text(total: Scalar, method: Method) -> str:
    """A sum that is not 1 must not look like it."""
    text = number(total, 12)
    if abs(approximate(total - 1)) < 1e-9:
        text = f"1 + ({number(total - 1, 2)})"
    return f"{text} on average" if method.branches[1:] else text


def wrong_sums(error: LocalError) -> list[str]:
    """Give a clause for each letter whose stages have lengths that do not sum to 1."""
    method, clauses = error.method, []
    failing = [*_failing_letters(error)]
    drifts = [letter for letter in failing if letter not in error.alphabet.noises]
    for letter in failing:
        if letter in error.alphabet.variations.values():
            continue  # its noise speaks for it
        if letter in drifts:
            total: Scalar | None = error.expansion.mean((letter,))
        elif any({letter, drift} <= {*part.letters} for part in method.parts for drift in drifts):
            continue  # a drift of its part speaks for it
        else:
            total = _noise_length(letter, method)
        if total is not None and not is_zero(total - 1):
            subject, text = _subject(letter, method), _sum_text(total, method)
            clauses.append(f"the coefficients of {subject} sum to {text}, not 1")
    return [*dict.fromkeys(clauses)]


def wrong_increments(error: LocalError) -> list[str]:
    """Give a clause for each noise whose stages together do not have its increment."""
    noises = (letter for letter in _failing_letters(error) if letter in error.alphabet.noises)
    subjects = dict.fromkeys(_subject(noise, error.method) for noise in noises)
    return [f"the stages of {x} do not add up to its Brownian increment" for x in subjects]

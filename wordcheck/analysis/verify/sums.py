"""Why a method has order 0: the letters whose stages do not add up to one whole step."""

from collections.abc import Sequence

from wordcheck.algebra.numbers.printing import number
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, approximate, is_zero
from wordcheck.algebra.words.alphabet import Alphabet, Word
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.series.values import for_tables
from wordcheck.model.method import Method
from wordcheck.stages.stage import Exponential, WideTerm

_WEIGHT_ONE = 2  # as a grade: no letter of an equation is heavier


def _violated(error: LocalError) -> list[Word]:
    """List the words up to weight 1 that make the first kind of order fail."""
    kind = error.kinds[0]
    if not error.failure(kind) or error.depth(kind) > _WEIGHT_ONE:
        return []
    stride = error.stride(kind)
    terms = (error.table(kind, grade) for grade in range(stride, _WEIGHT_ONE + 1, stride))
    return [word for term in terms if not term.holds for word in term.violated]


def _failing_letters(violated: Sequence[Word], alphabet: Alphabet) -> list[int]:
    """List the letters that fail on their own. In the mean, a noise A shows as A A or as <A>."""
    letters = []
    for first, *rest in violated:
        if first not in alphabet.absent and rest in ([], [first]):
            noise = alphabet.letters[first].variation_of
            letters.append(first if noise is None else noise)
    return [*dict.fromkeys(letters)]


def _subject(name: str, letter: int, method: Method) -> str:
    """Call a letter by this name, with its parts unless one of them has that name."""
    own = method.system.alphabet.names[letter]  # `each` makes a part of that name
    parts = [p.name for p in method.parts if letter in p.letters and own not in p.name.split("+")]
    if not parts or name in parts:
        return name
    return f"{name} (part {', '.join(parts)})"


def _drift_sum(drift: int, error: LocalError, violated: Sequence[Word]) -> Scalar | None:
    """Return the coefficient of a drift, unless its own stages do more than that number says."""
    method, alphabet = error.method, error.alphabet
    absent = {letter for word in violated for letter in word} & alphabet.absent
    faulty = {alphabet.letters[letter].family for letter in absent}  # parts, or `exp`
    for stage in method.stages:
        if isinstance(stage, Exponential):
            if WideTerm.name in faulty and any(term.bracket == drift for term in stage.wide):
                return None
        elif stage.part.name in faulty and drift in stage.part.letters and stage.formulas():
            return None
    return error.expansion.mean((drift,))


def _noise_sum(noise: int, error: LocalError) -> Scalar | None:
    """Sum the lengths of the stages of a noise, unless more than their lengths is at play."""
    value = for_tables(error.method).number
    total: Scalar = ZERO
    for probability, stages in error.method.written_step.branches:
        for stage in stages:
            if isinstance(stage, Exponential):
                if noise in stage.brackets:
                    return None
            elif noise in stage.part.letters:
                is_scaled = value(dict(stage.part.scales)[noise]) != ONE
                is_made_up_for = stage.formulas() and error.order("weak").order > 0
                if is_scaled or is_made_up_for:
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
    """Give a clause for each letter, or family of them, whose lengths do not sum to 1."""
    method, alphabet, violated = error.method, error.alphabet, _violated(error)
    totals = {}
    for letter in _failing_letters(violated, alphabet):
        is_noise = letter in alphabet.noises
        total = _noise_sum(letter, error) if is_noise else _drift_sum(letter, error, violated)
        if total is not None and not is_zero(total - 1):
            totals[letter] = total
    drifts = totals.keys() - alphabet.noises
    clauses = []
    for letter, total in totals.items():
        parts = (part for part in method.parts if letter in part.letters)
        if letter in alphabet.noises and any(drifts & {*part.letters} for part in parts):
            continue  # a drift of its part speaks for it
        family = alphabet.letters[letter].family
        members = [k for k, other in enumerate(alphabet.letters) if other.family == family]
        is_of_all = all(totals.get(member) == total for member in members)
        subject = _subject(family if is_of_all else alphabet.names[letter], letter, method)
        what = "stage lengths" if letter in alphabet.noises else "coefficients"
        clauses.append(f"the {what} of {subject} sum to {_sum_text(total, method)}, not 1")
    return [*dict.fromkeys(clauses)]


def wrong_increments(error: LocalError) -> list[str]:
    """Give a clause for each noise whose stages together do not have its increment."""
    letters = error.alphabet.letters
    noises = (k for k, *rest in _violated(error) if k in error.alphabet.noises and not rest)
    subjects = dict.fromkeys(_subject(letters[k].family, k, error.method) for k in noises)
    return [f"the stages of {x} do not add up to its Brownian increment" for x in subjects]

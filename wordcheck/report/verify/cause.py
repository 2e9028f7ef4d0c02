"""Why a claimed order is missed: the words that fail, and the two sides of the first of them."""

from math import ceil, factorial, log10

from wordcheck.algebra.functions.notation import vector_text
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.scalars import ONE, approximate
from wordcheck.analysis.scope import BRIEF, NewLetter, Scope
from wordcheck.analysis.verify.grounds import Grounds
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.orders.rows import Row
from wordcheck.errors import InputError
from wordcheck.reading.word import read_word
from wordcheck.report.folding import Folder, and_more
from wordcheck.report.letters import abbreviated, beginning

_CHARACTERS = 60  # of a formula in the last line
_TINY = 1e-30  # a smaller error is not shown by the digits of a coefficient


def _term_text(letter: NewLetter, scope: Scope) -> str:
    """Give the start of the field of a solver's letter."""
    if not (components := vector_text(letter.field or {})):
        return f"the error of the solver of {letter.name.partition('.')[0]}"
    x, formula = min(components.items(), key=lambda item: len(item[1]))
    text = f"the term {beginning(abbreviated(formula, scope), _CHARACTERS)}"
    return text if scope.dimension is None else f"{text} in {x}"


def _digits_to_differ(row: Row) -> int:
    """Return enough digits for the numerical side not to look like the exact one."""
    error = (
        abs(approximate(row.mean_error)) or abs(approximate(row.mean_square_error or ONE)) ** 0.5
    )
    exact = 1 / factorial(len(row.exact.word))  # the size of an iterated integral
    return max(BRIEF, 2 + ceil(log10(exact / max(error, _TINY))))


def _both_sides(row: Row, subject: str, grounds: Grounds) -> str:
    """Say what a coefficient is and what it should be, and by how much where digits hide that."""
    assert row.numerical
    method, word = grounds.method, row.exact.word
    is_random = len(method.branches) > 1 or any(
        k in grounds.shown.alphabet.noises | grounds.shown.alphabet.absent for k in word
    )
    in_the_mean = row.kind == "weak" and is_random and not method.deterministic
    coefficient = f"the {'mean ' if in_the_mean else ''}coefficient of {subject}"
    numerical, exact = row.numerical.text(_digits_to_differ(row)), row.exact.text()
    if row.mean_square_error is None or method.deterministic:
        size = f"the error is {printing.decimal(row.mean_error, 2)} at h = 1"
    else:
        size = f"the mean square error is {printing.decimal(row.mean_square_error, 2)} at h = 1"
    text = f"{coefficient} is {beginning(numerical, _CHARACTERS)}, and should be {exact}"
    is_in_full = len(numerical) <= _CHARACTERS and numerical == row.numerical.text()
    return text if is_in_full else f"{text} ({size})"


def _condition(grounds: Grounds, kind: Kind, spelled: tuple[str, ...]) -> str:
    """Give both sides of the condition of a word, if the tables can have that word."""
    system = grounds.shown.lettered.system
    try:
        # A word that was found for all ranges has indices, for which members must be taken.
        word = read_word(" ".join(spelled), system)
    except InputError:
        return ""
    if not (row := grounds.failing_row(kind, word)):
        return ""
    subject = Folder(grounds.scope).spell(system.alphabet.spell(word))
    if not system.alphabet.absent.isdisjoint(word):
        # The values are those of the letter, and not of its term, which other words may have too.
        subject = f"the error {'word' if word[1:] else 'letter'} {subject}"
    return _both_sides(row, subject, grounds)


def failing_words(grounds: Grounds, kind: Kind, most: int) -> tuple[str, str]:
    """Name the words that limit an order, and give the first of their conditions.

    A solver's letter is named by its formula. Either text is empty if it could not be found.
    """
    words = grounds.costliest(kind, grounds.few_words(kind))
    if not words:
        return "", ""
    scope, letters, are_all = grounds.scope, grounds.solver_letters, grounds.has_all_words(kind)
    with_solver = [word for word in words if not letters.keys().isdisjoint(word)]
    if not with_solver:
        where = Folder(scope).named(words, most, are_all=are_all)
        return where, _condition(grounds, kind, words[0])
    first = min(with_solver, key=len)
    letter = next(letters[name] for name in first if name in letters)
    where = _term_text(letter, scope) + and_more(len(words) - 1, are_all)
    return where, _condition(grounds, kind, first)

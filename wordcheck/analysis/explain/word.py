"""Everything about one word of one method."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import islice

from wordcheck import effort
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.notation import check_notation
from wordcheck.algebra.indexed.labels import with_numbers
from wordcheck.algebra.numbers.scalars import ONE, ZERO, fraction
from wordcheck.algebra.stochastic.integrals import Value
from wordcheck.algebra.stochastic.spelling import Coefficient, simplest
from wordcheck.algebra.words.alphabet import Word
from wordcheck.algebra.words.series import Factor
from wordcheck.analysis.scope import NewLetter, Scope, by_family, new_letters, scope_of
from wordcheck.analysis.words import BasisFunction, basis_function
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.order import default_weight, require_numbers
from wordcheck.engine.series.expansion import Expansion, path_for
from wordcheck.engine.series.letters import NewLetters
from wordcheck.engine.series.moments import Moments, moments
from wordcheck.engine.series.step import bound_stages, cuts
from wordcheck.equation.system import System
from wordcheck.errors import InputError
from wordcheck.limits import LimitError
from wordcheck.model.method import Method, Ranges
from wordcheck.model.variants import simplified

MOST_CONTRIBUTIONS = 24
# Which stage reads which subword.
_Deal = tuple[tuple[int, Word], ...]


@dataclass(frozen=True)
class Reader:
    """A stage, with the letters of the word that it reads."""

    stage: int  # counted from 1
    part: str
    letters: tuple[str, ...]


@dataclass(frozen=True)
class Contribution:
    """One way to deal the word out to the stages, and the product of their coefficients."""

    outcome: int  # of `either`, counted from 1
    readers: tuple[Reader, ...]
    value: Coefficient


@dataclass(frozen=True)
class WordError:
    """The two coefficients of one word, where they come from, and how they are related."""

    scope: Scope
    function: BasisFunction
    numerical: Coefficient
    exact: Coefficient
    probabilities: tuple[Fraction, ...]
    contributions: tuple[Contribution, ...]
    complete: bool  # whether these are all the contributions
    moments: Moments
    letters: tuple[NewLetter, ...]
    by_family: Mapping[str, Function] | None  # the basis function, with symbolic indices


def _deals(word: Word, factors: Sequence[Factor]) -> Iterator[tuple[_Deal, Value]]:
    @cache
    def read(k: int, start: int, end: int) -> Value:
        piece = word[start:end]
        return factors[k].coefficient(piece) if factors[k].letters.issuperset(piece) else ZERO

    @cache
    def last_reader(start: int) -> int:
        """The last stage from which the rest of the word can still be read."""
        if start == len(word):
            return len(factors)
        able = (k for k in reversed(range(len(factors))) if any(ends(k, start)))
        return next(able, -1)

    def ends(k: int, start: int) -> list[int]:
        later = range(start + 1, len(word) + 1)
        return [end for end in later if k < last_reader(end) and read(k, start, end)]

    def deals(first: int, start: int) -> Iterator[tuple[_Deal, Value]]:
        if start == len(word):
            yield (), ONE
            return
        for k in range(first, last_reader(start) + 1):
            for end in ends(k, start):
                for rest, value in deals(k + 1, end):
                    yield ((k, word[start:end]), *rest), read(k, start, end) * value

    return deals(0, 0)


def _with_letters(step: Method, read: Callable[[System], Word]) -> tuple[Method, Word]:
    """Find the letters of the solvers until the word can be spelled, and then to its weight."""
    letters = NewLetters([step])
    lettered = letters.write(step, 2)
    with suppress(LimitError):
        for depth in range(3, 2 * default_weight(step) + 3):
            with suppress(InputError):
                read(lettered.system)
                break
            with effort.limited(effort.LETTER):
                lettered = letters.write(step, depth)
    word = read(lettered.system)
    return NewLetters([step]).write(step, max(2, lettered.system.alphabet.grade(word))), word


def _by_family(word: Sequence[str], ranges: Ranges) -> Mapping[str, Function]:
    basis = Basis(ranges.symbolic_system(max(ranges.sizes.values())))
    names = [*map(with_numbers, basis.alphabet.names)]
    vector = basis_function(basis, tuple(map(names.index, word))).field or {}
    check_notation(vector.values())
    return vector


def explain_word(method: Method, read: Callable[[System], Word]) -> WordError:
    """`read` spells the word for a system. A solver's letters are found as far as it needs."""
    require_numbers(method := simplified(method))
    method, word = (
        _with_letters(method, read) if method.needs_new_letters else (method, read(method.system))
    )
    strong = method.has_path
    alphabet = method.system.alphabet
    # Stages are numbered as they were written, so neighbours stay apart.
    branches = bound_stages(method, merge=False)
    path = path_for(method, cuts(branches))
    expansion = Expansion(method, path=path)
    contributions = (
        Contribution(
            outcome + 1,
            tuple(Reader(k + 1, stages[k].name, alphabet.spell(piece)) for k, piece in deal),
            Coefficient([value], word, path),
        )
        for outcome, stages in enumerate(branches)
        for deal, value in _deals(word, [stage.series(path) for stage in stages])
    )
    first = tuple(islice(contributions, MOST_CONTRIBUTIONS + 1))
    exact = expansion.exact(word)
    outcomes = expansion.numerical(word) if not strong or expansion.strong_error(word) else [exact]
    ranges = None if alphabet.absent & {*word} else method.ranges
    return WordError(
        scope=scope_of(method),
        function=basis_function(
            Basis(method.system), word, in_full=len(word) == 1 and word[0] in alphabet.absent
        ),
        numerical=Coefficient([simplest(x, path) for x in outcomes], word, path),
        exact=Coefficient([exact], word, path),
        probabilities=tuple(map(fraction, expansion.probabilities)),
        contributions=first[:MOST_CONTRIBUTIONS],
        complete=len(first) <= MOST_CONTRIBUTIONS,
        moments=moments(expansion, word, strong),
        letters=new_letters(method.system, [word]),
        by_family=by_family(method.system, ranges, partial(_by_family, alphabet.spell(word))),
    )

"""Which words matter for a system, and what are their basis functions?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from wordcheck import progress
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.notation import check_notation
from wordcheck.algebra.indexed.labels import is_pattern, named
from wordcheck.algebra.words.alphabet import Grade, Word, weight_of
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import Scope, by_family, scope_of
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.series.letters import in_letters
from wordcheck.equation.system import System
from wordcheck.model.method import Method, Ranges


@dataclass(frozen=True)
class BasisFunction:
    """A word with its basis function f_w."""

    word: tuple[str, ...]
    weight: Fraction
    field: Mapping[str, Function] | None  # by component; None for generic fields
    vanishing_suffix: tuple[str, ...] | None  # the word itself, if its own product is zero


@dataclass(frozen=True)
class Count:
    """How many words one weight has, and how many of them have an f_w that is not zero."""

    weight: Fraction
    total: int
    surviving: int


@dataclass(frozen=True)
class Words(Result):
    """The words of a system. Its formulas are the basis functions, as `A_1 a: q_1`."""

    surviving: tuple[tuple[str, ...], ...] = field(repr=False)
    scope: Scope = detail()
    counts: tuple[Count, ...] = detail()
    functions: tuple[BasisFunction, ...] = detail()
    families: tuple[BasisFunction, ...] | None = detail()  # one word for each pattern of indices


def basis_function(basis: Basis, word: Word, in_full: bool = False) -> BasisFunction:
    alphabet, suffix, vector = basis.alphabet, basis.vanishing_suffix(word), None
    if basis.fields:
        shown = basis if in_full else basis.readable
        vector = {} if suffix else dict(zip(basis.fields.state, shown.function(word), strict=True))
    weight = weight_of(alphabet.grade(word))
    return BasisFunction(
        alphabet.spell(word), weight, vector, alphabet.spell(suffix) if suffix else None
    )


def _listed(basis: Basis, depth: Grade, all_words: bool) -> Iterator[Word]:
    for grade in range(1, depth + 1):
        progress.note(f"words of weight {weight_of(grade)}")
        yield from basis.alphabet.words(grade) if all_words else basis.words(grade)


def _patterns(ranges: Ranges, depth: Grade, all_words: bool) -> tuple[BasisFunction, ...]:
    widest = max(len(x.indices) for x in ranges.symbolic_system(1).alphabet.letters)
    needed = max(1, widest * depth)
    basis = Basis(
        ranges.symbolic_system(
            needed if ranges.are_open else min(needed, max(ranges.sizes.values()))
        )
    )
    words = (w for w in _listed(basis, depth, all_words) if is_pattern(basis.alphabet.spell(w)))
    found = tuple(basis_function(basis, word) for word in words)
    for function in found:
        check_notation((function.field or {}).values())
    return found


def word_list(
    subject: System | Method, ranges: Ranges | None, depth: Grade, all_words: bool
) -> Words:
    """List the words up to this grade. A method brings the letters of its solvers."""
    if isinstance(subject, Method):
        Basis(subject.system).check_depth(depth, pruned=False)
    system = in_letters(subject, depth).system if isinstance(subject, Method) else subject
    basis, alphabet, scope = Basis(system), system.alphabet, scope_of(system, ranges)
    basis.check_depth(depth, every=all_words)
    functions = tuple(basis_function(basis, word) for word in _listed(basis, depth, all_words))
    grades = filter(alphabet.count, range(1, depth + 1))
    counts = tuple(Count(weight_of(g), alphabet.count(g), len(basis.words(g))) for g in grades)
    # The letters of solvers are numbered for one range, and so are listed for that.
    families = by_family(
        system, None if alphabet.absent else ranges, lambda r: _patterns(r, depth, all_words)
    )
    listed = families if families is not None and scope.open else functions
    surviving = tuple(
        tuple(named(f.word, scope.index_names)) for f in listed if not f.vanishing_suffix
    )
    return Words(surviving, scope=scope, counts=counts, functions=functions, families=families)

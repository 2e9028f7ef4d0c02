"""The modified equation: the logarithm of the expected series, in the Lyndon basis."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from wordcheck import progress
from wordcheck.algebra.numbers.linear import above, add_to
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar
from wordcheck.algebra.stochastic.integrals import terms_of
from wordcheck.algebra.words import lie
from wordcheck.algebra.words.alphabet import Grade, Word, weight_of
from wordcheck.algebra.words.bch import Exponent, bch
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import NewLetter, Scope, new_letters, scope_of
from wordcheck.engine.fields.basis import Basis, check_words
from wordcheck.engine.fields.sums import as_brackets, interpretations
from wordcheck.engine.orders.conditions import ErrorTerm, rounding_floor
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.letters import in_letters
from wordcheck.engine.series.step import FlowStage
from wordcheck.model.method import Method, with_whole_weights


@dataclass(frozen=True)
class ModifiedTerm:
    """The term coefficient * h^(weight - 1) * bracket."""

    weight: Fraction
    bracket: str
    coefficient: Scalar
    vanishes: bool  # for this system


@dataclass(frozen=True)
class ModifiedEquation(Result):
    """The modified vector field or generator. Its formulas are the coefficients of the brackets."""

    name: str
    max_weight: Fraction
    scope: Scope = detail()
    terms: tuple[ModifiedTerm, ...] = detail()
    letters: tuple[NewLetter, ...] = detail()
    all_terms: bool = detail()  # whether those that vanish are shown


def _rational_exponents(expansion: Expansion) -> list[Exponent] | None:
    """The logarithm of each stage's mean, if the stages are independent and those are rational."""
    generator, exponents = expansion.generator, list[Exponent]()
    if not generator.is_lie:
        return None
    position = {block[0]: k for k, block in enumerate(generator.blocks)}
    for stage in expansion.stages[0]:
        exponent: dict[Word, Scalar] = {}
        if isinstance(stage, FlowStage):
            mean = stage.mean_series(expansion.path).coefficient
            letters = (k for letter, k in position.items() if letter in stage.scales)
            exponent = {(k,): terms_of(mean(generator.blocks[k])).get((), ZERO) for k in letters}
        else:
            for bracket, polynomial in stage.terms:
                words = lie.expand(lie.relabel(bracket, position))
                add_to(exponent, {word: fmpq(n) for word, n in words.items()}, polynomial[()])
        exponents.append({word: c for word, c in exponent.items() if isinstance(c, fmpq)})
        if len(exponents[-1]) < len(exponent):
            return None
    return exponents


def _coordinates(
    expansion: Expansion, depth: Grade
) -> Iterator[tuple[Grade, Mapping[Word, Scalar]]]:
    generator, count = expansion.generator, expansion.count_weak_words(depth)
    if (exponents := _rational_exponents(expansion)) is not None:
        # About one word in n is a Lyndon word, and only those are ever listed.
        check_words(count // max(1, depth // 2), depth)
        return bch(generator.alphabet, exponents, depth)
    check_words(count, depth)
    return ((grade, generator.coordinates(grade)) for grade in range(2, depth + 1, 2))


def modified_equation(
    method: Method, depth: Grade | None = None, all_terms: bool = False
) -> ModifiedEquation:
    """By default to weight 5 (3 with randomness), or to the leading error if that is later."""
    basis, usual = Basis(method.system), 10 if method.deterministic else 6
    decided: list[ErrorTerm] = []
    if not method.unknowns and (depth is None or method.uncertainty):
        local_error = local_error_of(method, basis)
        local_error.find_orders(depth)
        failure, decided = local_error.failure("weak"), local_error.terms["weak"]
        usual = max(usual, failure.grade if failure else 0)
    depth = usual if depth is None else depth - depth % 2
    basis.check_depth(depth, pruned=False)
    method = with_whole_weights(in_letters(method, max(depth, 2)))
    basis, expansion = Basis(method.system), Expansion(method)
    generator, names = expansion.generator, expansion.generator.alphabet.names
    # The bracket of vector fields is a vector field, and that is the cheaper test.
    brackets, as_operator = as_brackets(basis), interpretations(basis)[1]

    def vanishes(word: Word) -> bool:
        if brackets.free or method.deterministic:
            return bool(brackets.vanishes({word: ONE}))
        return bool(as_operator.vanishes(generator.element(word)))

    terms, used = [], list[Word]()
    for grade, coordinates in _coordinates(expansion, depth):
        progress.note(f"{method.name}: brackets of weight {weight_of(grade)}")
        floor = max(rounding_floor(decided, grade), expansion.resolution)
        for word, c in above(coordinates, floor).items():
            used.append(generator.in_letters(word))
            bracket = " ".join(lie.spell(b, names) for b in lie.basis_brackets(word))
            terms.append(ModifiedTerm(weight_of(grade), bracket, c, vanishes(word)))
    letters = new_letters(method.system, used)
    return ModifiedEquation(
        method.name,
        weight_of(depth),
        scope=scope_of(method),
        terms=tuple(terms),
        letters=letters,
        all_terms=all_terms,
    )

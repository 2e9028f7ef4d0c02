"""The new letters that solvers bring, and methods written in them, to any weight.

One Euler step for b is the exact flow of dt b - dt^2/2 D_b b + ... So it is an `exp` stage, if the
alphabet gets a letter for D_b b, which the equation lacks. Every solver is treated in this way.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import cast

from wordcheck import limits, progress
from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.indexed.members import domain_in
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.linear import by_key, row_reduced
from wordcheck.algebra.numbers.linearised import Linearised
from wordcheck.algebra.numbers.scalars import (
    ONE,
    Scalar,
    approximate,
    collect,
    in_one_ring,
    inverse,
    unknown,
    unknowns_of,
)
from wordcheck.algebra.stochastic.integrals import Increments
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Letter, weight_of
from wordcheck.algebra.words.lie import Bracket
from wordcheck.errors import located
from wordcheck.limits import LimitError
from wordcheck.model.method import Method
from wordcheck.model.variants import restaged, simplified
from wordcheck.stages.series import (
    Field,
    Inseparable,
    ModifiedField,
    Parameters,
    ShortStep,
    Workspace,
)
from wordcheck.stages.stage import LetterSource, Term
from wordcheck.stages.symbols import LENGTH, STEP, as_expression, exact_value, is_open

_Terms = list[tuple[Bracket, Function]]  # each with its coefficient in the parameters of a stage


class NewLetters:
    """The letters of some methods for one system, found weight by weight.

    Decimals are followed to first order, unless the coefficients must be `polynomials` in them.
    """

    def __init__(self, methods: Sequence[Method], polynomials: bool = False) -> None:
        self._name, self._system = methods[0].name, methods[0].system
        self.workspace = Workspace(self._system, any(method.has_formulas for method in methods))
        self._ring, self._polynomials, self._depth = self.workspace.ring, polynomials, 0
        self._letters: list[Letter] = []
        self._vectors: list[Field] = []
        self._positions: dict[Hashable, int] = {}
        self._generic: set[str] = set()  # the letters about whose fields nothing is known
        self.modified: dict[LetterSource, ModifiedField] = {}
        for stage in (stage for method in methods for stage in method.stages):
            for source in (x for x in stage.sources() if x not in self.modified):
                with located(stage.place):
                    self.modified[source] = self._expand(source)
        self._terms: dict[LetterSource, _Terms] = {x: [*e.known] for x, e in self.modified.items()}

    def _expand(self, source: LetterSource) -> ModifiedField:
        ring, numbers = self._ring, source.numbers
        values = {name: exact_value(expr) for name, expr in numbers.items()}
        movable = [name for name, expr in numbers.items() if is_open(expr)]

        def with_numbers(movable_as: Callable[[str], Function] | None) -> ModifiedField:
            meanings = {name: ring.constant(value) for name, value in values.items()}
            meanings |= {name: movable_as(name) for name in movable} if movable_as else {}
            parameters = Parameters(ring, self._system.alphabet.noises, meanings)
            letters = [letter for letter, _ in source.scales]
            step = ShortStep(
                self.workspace,
                parameters,
                letters,
                numbers,
                partial(self._any_field, source.name),
            )
            return source.series(step)

        moves = dict(zip(movable, in_one_ring(map(unknown, movable)), strict=True))

        def linearised(name: str) -> Function:
            return ring.constant(cast(Scalar, Linearised(values[name], moves[name])))

        has_unknowns = any(map(unknowns_of, values.values()))
        try:
            modified = with_numbers(ring.symbol)
        except Inseparable:
            if has_unknowns:
                raise
            return with_numbers(None)  # such decimals are taken as they stand
        if (
            len(movable) < 3
            or has_unknowns
            or self._polynomials
            or not modified.parameters.polynomial
        ):
            return modified
        first_order = with_numbers(linearised)
        return replace(modified, rest=first_order.rest)

    def _any_field(self, stem: str) -> Field:
        self._generic.add(name := self._next_name(stem))
        return self.workspace.any_field(name)

    def _next_name(self, stem: str) -> str:
        return f"{stem}.{sum(letter.family == stem for letter in self._letters) + 1}"

    def deepen(self, grade: Grade) -> None:
        """Find the letters of the next grade, and the terms that each source has in them."""
        found: dict[LetterSource, _Terms] = {}
        for source, modified in self.modified.items():
            found[source] = []
            for monomial, whole in modified.parameters.separated(modified.rest(grade)).items():
                counts = Counter(k for _, k in gaussian_factors(monomial, modified.parameters)[0])
                odd_in = frozenset(noise for noise, n in counts.items() if n % 2)
                kind = Letter(
                    "", grade, source.name, absent=True, odd_in=odd_in, made_of=source.made_of
                )
                for factor, vector in _directions(whole, source.numbers):
                    if letter := self.letter(kind, vector):
                        found[source].append((letter[0], (monomial * factor).scaled(letter[1])))
        for source, terms in found.items():
            self._terms[source] += terms

    def letter(self, kind: Letter, vector: Field) -> tuple[int, Scalar] | None:
        """Find or add the letter of which a field is a multiple, and return it with the factor.

        A field that vanishes gives None.
        """
        domain = domain_in(self._ring, [], self._positive())
        if not (vector := {x: f for x, f in vector.items() if not domain.vanishes(f)}):
            return None
        # The largest coefficient of a letter's field is 1.
        ordered = (vector[x].terms[m] for x in sorted(vector) for m in sorted(vector[x].terms))
        scale = max(ordered, key=lambda c: abs(approximate(c)))
        vector = {x: f.scaled(inverse(scale)) for x, f in vector.items()}
        if (key := (kind, frozenset(vector.items()))) not in self._positions:
            limits.check("names", len(self._letters) + 1, "the solvers need too many letters")
            self._positions[key] = len(self._system.alphabet) + len(self._letters)
            name = self._next_name(kind.family)
            self._letters.append(replace(kind, name=name, generic=name in self._generic))
            self._vectors.append(vector)
        return self._positions[key], scale

    def _positive(self) -> tuple[Function, ...]:
        """The lines narrow the domain too."""
        fields = self.workspace.fields
        found = dict.fromkeys([*(fields.positive if fields else ()), *self._ring.positive])
        return tuple(f for f in found if not any(name.startswith("<") for name in f.symbols()))

    def write(self, method: Method, depth: Grade) -> Method:
        """Rewrite a method without solvers and wide terms, so that it agrees up to this grade."""
        if method.known_to and depth > method.known_to:
            raise LimitError(f"the method is known only up to weight {weight_of(method.known_to)}")
        while self._depth < depth:
            progress.note(f"{self._name}: its solvers, to weight {weight_of(depth)}")
            self.deepen(self._depth + 1)
            self._depth += 1
        fields = self.workspace.fields
        fields = fields and replace(fields, absent=tuple(self._vectors), positive=self._positive())
        alphabet = Alphabet((*self._system.alphabet.letters, *self._letters))
        terms_of = partial(self._bound, drawn=not method.has_path)
        return replace(
            restaged(method, lambda stage: [stage.in_letters(terms_of)]),
            system=replace(self._system, alphabet=alphabet, fields=fields),
            half_weights=any(modified.half_weights for modified in self.modified.values()),
        )

    def _bound(self, source: LetterSource, length: Expr, step: Expr, drawn: bool) -> Iterator[Term]:
        """The terms of one stage. If its numbers are `drawn`, they are no increments of a path."""
        meanings = {**source.numbers, LENGTH: length, STEP: step}
        for bracket, coefficient in self._terms[source]:
            for monomial, c in coefficient.terms.items():
                term = Function(self._ring, {monomial: c})
                increments, rest = gaussian_factors(term, self.modified[source].parameters)
                if drawn:
                    increments = tuple(("X" if kind == "W" else kind, k) for kind, k in increments)
                yield Term(bracket, as_expression(rest, meanings), increments=increments)


def _directions(vector: Field, numbers: Mapping[str, Expr]) -> Iterator[tuple[Function, Field]]:
    """Write a field that moves with the decimals as a sum of fixed ones, with factors that move."""
    entries = {(x, m): c for x, f in vector.items() for m, c in f.terms.items()}
    ring = next(iter(vector.values())).ring
    if not any(isinstance(c, Linearised) for c in entries.values()):
        yield ring.constant(ONE), vector
        return
    names = list(numbers)
    # Each coefficient as a value, and a slope for each decimal.
    columns = {
        key: {
            "": x.value,
            **{names[powers.index(1)]: m for powers, m in collect(x.slope, names).items()},
        }
        for key, x in zip(entries, map(Linearised.of, entries.values()), strict=True)
    }
    moves = {"": ring.constant(ONE)}
    moves |= {x: ring.symbol(x) - ring.constant(exact_value(numbers[x])) for x in names}
    for pivot, row in row_reduced(by_key(columns).values()).items():
        direction = defaultdict[str, dict[int, Scalar]](dict)
        for (x, monomial), c in row.items():
            direction[x][monomial] = c
        factor = linear(ring, ((moves[name], c) for name, c in columns[pivot].items()))
        yield factor, {x: Function(ring, terms) for x, terms in direction.items()}


def gaussian_factors(term: Function, parameters: Parameters) -> tuple[Increments, Function]:
    """Split one term into its Gaussian factors and the rest."""
    ring, ((monomial, c),) = term.ring, term.terms.items()
    names = {a: ring.atoms[a].name for a, _ in ring.monomials[monomial]}
    random = [(a, n) for a, n in ring.monomials[monomial] if names[a] in parameters.gaussians]
    rest = ring.monomial(power for power in ring.monomials[monomial] if power not in random)
    factors = (parameters.gaussians[names[a]] for a, n in random for _ in range(int(n)))
    return tuple(sorted(factors)), Function(ring, {rest: c})


def in_letters(method: Method, depth: Grade, polynomials: bool = False) -> Method:
    """Rewrite a method as a product of exponentials with the same word series up to this grade."""
    step = simplified(method)
    return NewLetters([step], polynomials).write(step, depth) if step.needs_new_letters else step

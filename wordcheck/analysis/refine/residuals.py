"""The conditions of a target as functions of the table."""

from collections.abc import Iterator, Sequence
from math import factorial

from flint import acb, fmpq

from wordcheck import progress
from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.expression import nodes
from wordcheck.algebra.numbers.linear import by_key
from wordcheck.algebra.numbers.scalars import Scalar, on_grid
from wordcheck.algebra.solving.newton import Iterate
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.design.beyond import further_conditions
from wordcheck.engine.design.over_base import reduced
from wordcheck.engine.design.target import Target, depth_of, for_target, requirements
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import Interpretation, as_brackets, interpretations
from wordcheck.engine.orders.rounding import Errors
from wordcheck.engine.series.expansion import Expansion
from wordcheck.engine.series.values import Estimates, Values
from wordcheck.model.method import Method


class Residuals:
    def __init__(self, method: Method, target: Target) -> None:
        self._method = method = _simplest(for_target(method, target, polynomials=True), target)
        basis = Basis(method.system)
        self._basis, self._target = basis, target
        expansion, (as_field, as_operator) = Expansion(method), interpretations(basis)
        self._groups: list[tuple[Grade, Errors, Interpretation, Sequence[Word]]] = []
        for grade, need in requirements(target, expansion, basis):
            group: tuple[Errors, Interpretation, Sequence[Word]]
            if method.deterministic:
                errors = Expansion.weak_error if as_field.free else Expansion.bracket_error
                group = errors, as_brackets(basis), basis.alphabet.lyndon_words(grade)
            elif need == "identity":
                words = basis.words(grade) if basis.fields else basis.alphabet.words(grade)
                group = Expansion.strong_error, as_field, words
            else:
                interpretation = as_operator if need == "operator" else as_field
                group = Expansion.weak_error, interpretation, expansion.weak_words(grade)
            self._groups.append((grade, *group))

    def by_weight(self, values: Values) -> Iterator[list[Scalar]]:
        expansion = Expansion(self._method, values)
        yield [*map(values.number, self._method.gaps)]
        for grade, errors, interpretation, words in self._groups:
            sums = by_key({word: errors(expansion, word) for word in words}).values()
            images = (interpretation.coordinates([terms])[0] for terms in sums)
            # Scaled so that the exact coefficients of every weight are near 1.
            yield [c * factorial(grade // 2) for image in images for c in image.values()]
        for _, grade, terms in further_conditions(
            self._method, expansion, self._basis, self._target
        ):
            yield [c * factorial(grade // 2) for c in terms.values()]

    def linearised(
        self, decimals: Sequence[Decimal], x: Iterate, places: int
    ) -> tuple[Iterate, list[Iterate]]:
        """The real residuals and their Jacobian, where these decimals have the values x."""
        progress.note(f"{self._method.name}: refining at {places} digits")
        step = fmpq(1, 10 ** (places // 2))
        table = {d.text: on_grid(a.real, places) for d, a in zip(decimals, x, strict=True)}
        rows = []
        for weight in self.by_weight(Estimates(dict.fromkeys(decimals, step), table)):
            for residual in map(Estimate.of, weight):
                row = [residual.ball, *(residual.moves[k] / acb(step) for k in range(len(x)))]
                parts = ([z.real for z in row], [z.imag for z in row])
                rows += [
                    [acb(z.mid()) for z in p] for p in parts if not all(z.contains(0) for z in p)
                ]
        rows = rows or [[acb(0)] * (len(x) + 1)]
        return [row[0] for row in rows], [row[1:] for row in rows]


def _simplest(method: Method, target: Target) -> Method:
    """A composition over its base, if the base has no decimals and nothing else can cancel."""
    ordinary = target.depth == depth_of(target)
    if ordinary and method.composition and not (method.system.fields or method.system.vanishing):
        used = nodes(expr for stage in method.composition.base for expr in stage.expressions())
        if not any(node.op == "decimal" for node in used):
            return reduced(method, Basis(method.system), depth_of(target)) or method
    return method

"""The order of the stationary law of some of the variables.

Write the stationary density as the sum of g_w D_w* ρ. A term whose last letter does not move the
chosen variables is a divergence in the others, so their marginal does not see it. If such terms
solve the Poisson equation of a power of h, the order is higher than that power. This covers every
cyclic shift by stages that leave the variables alone. That it is no higher takes a witness.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from wordcheck import effort, progress
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.identities import normal_forms
from wordcheck.algebra.numbers.estimates import is_nonzero
from wordcheck.algebra.numbers.linear import combination, express
from wordcheck.algebra.numbers.scalars import ONE, Scalar, precision
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.engine.fields.sums import Sum
from wordcheck.engine.orders.order import Order
from wordcheck.engine.series.values import bits_for
from wordcheck.engine.stationary.density import USUAL_DEPTH, Stationary, tidied

if TYPE_CHECKING:
    from wordcheck.engine.stationary.anharmonic import Anharmonic


class Marginal:
    def __init__(self, stationary: Stationary, variables: Sequence[str]) -> None:
        self._stationary, self._local_error = stationary, stationary.local_error
        self.variables = variables
        self._g: dict[Word, Scalar] = {(): ONE}

    def order(self, depth: Grade | None = None, refute: bool = True) -> Order:
        """Without `refute` it is a lower bound, and far cheaper."""
        whole, method = self._stationary.order(depth), self._local_error.method
        if not whole.sharp or set(self.variables) == set(self._stationary.density().fields.state):
            return whole
        k = int(whole.order)
        with precision(bits_for(method)):
            witness = self._witness(k) if refute else None
            while 2 * k + 2 <= (depth or USUAL_DEPTH):
                progress.note(f"{method.name}: the marginal at order {k}")
                with effort.optional(effort.MARGINAL):
                    if witness and witness.shows_error(self.variables, k):
                        return replace(whole, order=Fraction(k), local=Fraction(k + 1))
                solved = False
                with effort.optional(effort.MARGINAL):
                    solved = k > 0 and self._solve_unseen(k)
                if not solved:
                    break
                k += 1
        return replace(whole, order=Fraction(k), local=Fraction(k + 1), sharp=False)

    def _witness(self, order: int) -> "Anharmonic":
        from wordcheck.engine.stationary.anharmonic import Anharmonic

        return Anharmonic(self._local_error, order)

    def _generator(self) -> Sum:
        """The method's own. With another friction, say, it still has the right density."""
        local_error = self._local_error
        if local_error.holds_to("weak", 2):
            return self._stationary.density().generator
        return {w: local_error.expansion.mean(w) for w in local_error.expansion.weak_words(2)}

    def _source(self, k: int) -> Function:
        """What one step adds at h^(k + 1) to the density found so far."""
        density, alphabet = self._stationary.density(2 * k + 2), self._local_error.alphabet
        numbers = self._local_error.conditions.numbers
        words = self._local_error.expansion.weak_words
        terms = (
            (start + word, g * numbers.mean(word))
            for start, g in self._g.items()
            for word in words(2 * k + 2 - alphabet.grade(start))
        )
        return density.moved(combination(terms))

    def _words(self, k: int) -> list[Word]:
        return [sum(blocks, ()) for blocks in product(self._local_error.alphabet.blocks, repeat=k)]

    def _solve_unseen(self, k: int) -> bool:
        source = self._source(k)
        density = self._stationary.density()
        alphabet = self._local_error.alphabet

        def moves(letter: int) -> bool:
            original = alphabet.letters[letter].variation_of
            vector = density.fields.components[letter if original is None else original]
            return any(map(vector.get, self.variables))

        words = [word for word in self._words(k) if not moves(word[-1])]
        images = (
            density.moved({word + w: c for w, c in self._generator().items()}) for word in words
        )
        *columns, right = normal_forms([*images, -source])
        found, rest = express(
            right.terms, {w: f.terms for w, f in zip(words, columns, strict=True)}
        )
        if any(map(is_nonzero, rest.values())):
            return False
        self._g |= found
        return True

    def correction(self, k: int) -> Function | None:
        """The relative change of the whole density at h^k, the order found, if it is local."""
        with (
            effort.optional(effort.CORRECTION),
            precision(bits_for(self._local_error.method)),
        ):
            source, density = self._source(k), self._stationary.density()
            like = (density.relative(density.image(word)) for word in self._words(k))
            found = density.local_solution(partial(density.moved, self._generator()), -source, like)
            return found and tidied(found)
        return None

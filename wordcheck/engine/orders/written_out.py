"""The deciders for a system that is written out, so that each index has a fixed range.

What holds for free letters holds for every system. So without randomness a weight is proved in the
most general setting that will do, and refuted by one witness. With randomness it takes a table.
"""

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from wordcheck import effort, limits
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.fields.basis import check_words
from wordcheck.engine.fields.sums import FREE, as_brackets
from wordcheck.engine.orders.butcher import RootedTrees
from wordcheck.engine.orders.composition import copies_are_adjoints, is_symmetric, over_its_base
from wordcheck.engine.orders.conditions import Abstained, ErrorTerm
from wordcheck.engine.orders.local_error import Decider, LocalError
from wordcheck.engine.orders.order import Question
from wordcheck.engine.orders.rounding import JointTest, size
from wordcheck.engine.orders.witness import witness
from wordcheck.engine.series.expansion import Expansion
from wordcheck.limits import LimitError
from wordcheck.model.variants import base_of

_FEW_WORDS = 1100  # of one weight: up to this many, the digits that hold are those of the words


class StrongConditions(Decider):
    """Proves weak conditions from strong ones. Without randomness, the two also fail together."""

    name = "the strong conditions"

    @property
    def applies(self) -> bool:
        return "strong" in self.error.kinds

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        error, deterministic = self.error, self.error.method.deterministic
        # With symbolic indices, a strong weight that is not needed would cost more members.
        if question != "weak" or (
            error.ranges and not deterministic and error.depth("strong") < grade
        ):
            return Abstained()
        if not (error.holds_to("strong", grade) or deterministic):
            return Abstained()
        term = error.term("strong", grade)
        # Pruned words may be wrong, and those still count for an operator.
        return term if deterministic else replace(term, word_by_word=False, decided_by="")


class WithoutRandomness(Decider):
    """A decider for a product of flows, whose logarithm is a sum of brackets of whole weights."""

    @property
    def applies(self) -> bool:
        lettered = self.error.lettered
        return super().applies and lettered.deterministic and not lettered.half_weights

    @property
    def _free(self) -> bool:
        """Whether every weight so far holds for free letters."""
        return all(term.word_by_word for term in self.error.terms["strong"])

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        error = self.error
        error.basis.check_depth(grade, pruned=False)
        error.reach(grade)
        term = self._attempt(grade)
        if (
            isinstance(term, ErrorTerm)
            and term.word_by_word
            and error.method.uncertainty
            and error.method.origin  # and not a base, or a composition over its base
            and error.alphabet.count(grade) <= _FEW_WORDS
        ):
            errors = map(error.expansion.weak_error, error.alphabet.words(grade))
            return replace(term, residual=max(map(size, errors), default=0.0))
        return term

    @abstractmethod
    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained: ...


class OverTheBase(WithoutRandomness):
    """Proves a composition as a splitting in the letters of its base, with far fewer conditions."""

    name = "the weights of the composition"

    def __init__(self, error: LocalError) -> None:
        super().__init__(error)
        self._outer: dict[tuple[int, bool], LocalError] = {}

    @cached_property
    def _base(self) -> LocalError:
        error = self.error
        assert error.step.composition
        base = base_of(error.step, error.step.composition)
        return LocalError(base, WRITTEN_OUT, error.basis, error.letters)

    def _over_base(self, order: int) -> LocalError:
        """The composition in generic letters, given that its base has this order."""
        lettered = self.error.lettered
        assert lettered.composition
        key = order, is_symmetric(base_of(lettered, lettered.composition))
        if key not in self._outer:
            method = over_its_base(lettered, order, 2 * limits.limit("letters"))
            self._outer[key] = LocalError(method, WRITTEN_OUT)
            self._outer[key].joint = self.error.joint
        return self._outer[key]

    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained:
        error = self.error
        given_up = any(term.decided_by != self.name for term in error.terms["strong"])
        if given_up or not error.lettered.composition or not copies_are_adjoints(error.lettered):
            return Abstained()
        if self._base.depth("strong") + 2 == grade:
            with suppress(LimitError):
                self._base.holds_to("strong", grade)
        order = sum(bool(term.holds) for term in self._base.terms["strong"])
        # As far as the base is exact, so is any composition whose weights sum to 1.
        proofs = [self._base] if 2 * order >= grade else []
        if order and (grade == 2 or not proofs):
            proofs.append(self._over_base(order))
        if not proofs or not all(proof.holds_to("strong", grade) for proof in proofs):
            return Abstained("the weights alone do not prove it")
        terms = [proof.term("strong", grade) for proof in proofs]
        free = self._free and all(term.word_by_word for term in terms)
        return ErrorTerm(grade, True, residual=max(t.residual for t in terms), word_by_word=free)


class Symmetry(WithoutRandomness):
    """Proves the even weights of a symmetric method, whose modified field has no such terms."""

    name = "symmetry"

    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained:
        if grade % 4 or not is_symmetric(self.error.lettered):
            return Abstained()
        return ErrorTerm(grade, True, word_by_word=self._free)


class LyndonWords(WithoutRandomness):
    """Decides a weight on its Lyndon words, which imply all others by the shuffle relations (2).

    They are tried for free letters first, and then as a sum of the system's brackets.
    """

    name = "Lyndon words"

    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained:
        error, brackets = self.error, as_brackets(self.error.basis)
        check_words(count := error.alphabet.count(grade), grade)
        effort.spend(2 * count)
        test = partial(error.exact_conditions.term, grade, error.alphabet.lyndon_words(grade))
        if self._free:
            term = test(Expansion.weak_error, FREE, error.joint["strong"])
            if term.holds or brackets.free:
                return replace(term, word_by_word=bool(term.holds))
        return test(Expansion.bracket_error, brackets, error.joint["strong"])


class FewLyndonWords(LyndonWords):
    """Decides a weight on its Lyndon words, as long as that costs less than a witness would."""

    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained:
        # A step with estimates takes several times as long.
        with effort.optional(
            effort.BEFORE_A_WITNESS, 1 / 4 if self.error.method.uncertainty else 1
        ):
            stages = len(self.error.lettered.branches[0].stages)
            effort.expect(self.error.alphabet.count(grade) * stages // 2)
            return super()._attempt(grade)
        return Abstained()


class Witness(WithoutRandomness):
    """Refutes a weight by one nonzero value, found on a few words or at a single point."""

    name = "a witness"

    def _attempt(self, grade: Grade) -> ErrorTerm | Abstained:
        return witness(grade, self.error.basis, self.error.conditions.rounding) or Abstained()


class IdentityMap(Decider):
    """Refutes a weak condition by applying it to the identity map, where most words are pruned."""

    name = "the mean of the state"

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        error = self.error
        if question != "weak" or error.count("weak", grade) <= _FEW_WORDS or not error.basis.fields:
            return Abstained()
        term = error.on_all_words("mean", grade, JointTest(error.method.uncertainty))
        return term if term.holds is False else Abstained()


class AllWords(Decider):
    """Decides any weight by the sum over the table of all its words."""

    name = "the table of words"
    every_word = True

    def decide(self, question: Question, grade: Grade) -> ErrorTerm | Abstained:
        error = self.error
        joint = JointTest(error.method.uncertainty) if question == "mean" else error.joint[question]
        return error.on_all_words(question, grade, joint)


FOR_ONE_SIZE: Sequence[type[Decider]] = (
    RootedTrees,
    OverTheBase,
    Symmetry,
    FewLyndonWords,
    Witness,
    LyndonWords,
    IdentityMap,
    AllWords,
)


WRITTEN_OUT: Sequence[type[Decider]] = (StrongConditions, *FOR_ONE_SIZE)

"""A composition, as a method for the letters of its base."""

from dataclasses import replace

from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Letter
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.series.step import bound_stages
from wordcheck.engine.series.values import Values
from wordcheck.equation.system import System
from wordcheck.model.method import Branch, Method
from wordcheck.model.variants import base_of
from wordcheck.stages.stage import Exponential, Term


def is_symmetric(method: Method) -> bool:
    """Tell from the stages whether a step of -h undoes one of h. The modified field is then odd."""
    if not _reverses_to_its_adjoint(method):
        return False
    if composition := method.composition:
        value, either_way = Values().exact, is_symmetric(base_of(method, composition))
        mirrored = zip(composition.copies, composition.copies[::-1], strict=True)
        return all(
            value(weight) == value(other) and (either_way or turned != other_turned)
            for (weight, turned), (other, other_turned) in mirrored
        )
    (stages,) = bound_stages(method)
    return stages == stages[::-1]


def _reverses_to_its_adjoint(method: Method) -> bool:
    """A reversed copy keeps the sign of every bracket, which is right for odd weights only."""
    exponents = (stage for stage in method.stages if isinstance(stage, Exponential))
    grade = method.system.alphabet.grade
    return all(grade(leaves(term.bracket)) % 4 == 2 for s in exponents for term in s.terms)


def copies_are_adjoints(method: Method) -> bool:
    """Whether each reversed copy of a composition is the adjoint of its base."""
    copies = method.composition.copies if method.composition else ()
    return not any(turned for _, turned in copies) or _reverses_to_its_adjoint(method)


def over_its_base(method: Method, order: int, depth: Grade) -> Method:
    """Rewrite a composition as a splitting of generic letters, given the order of its base.

    The base is exp(h Y1 + h^(order + 1) Y(order + 1) + ...), where Y1 is the whole equation and
    the others are absent from it; a symmetric base has the odd ones only. A copy of weight w has
    w^k Yk in its exponent, and the adjoint has the even terms negated. So the conditions no longer
    depend on what the base is made of (Yoshida 1990; Murua and Sanz-Serna 1999).
    """
    composition = method.composition
    assert composition
    odd = is_symmetric(base_of(method, composition))
    weights = [1, *(k for k in range(order + 1, depth // 2 + 1) if k % 2 or not odd)]
    letters = tuple(Letter(f"Y{k}", 2 * k, f"Y{k}", absent=k > 1) for k in weights)

    def copy(w: Expr, turned: bool) -> Exponential:
        powers = (-(w ** exactly(k)) if turned and k % 2 == 0 else w ** exactly(k) for k in weights)
        return Exponential(tuple(map(Term, range(len(letters)), powers)))

    stages = tuple(copy(*arguments) for arguments in composition.copies)
    return replace(
        method,
        system=System(Alphabet(letters)),
        parts=(),
        branches=(Branch(ONE, stages),),
        composition=None,
        expect={},
        origin=None,
    )

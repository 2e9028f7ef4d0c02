"""The operators D_w of a system with formulas, applied to functions of the state."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from wordcheck.algebra.functions.differential import Derivation, Function, linear
from wordcheck.algebra.indexed.labels import fresh, labels_in, range_of, renamed
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar
from wordcheck.algebra.words.alphabet import Alphabet, Word
from wordcheck.algebra.words.lie import Bracket
from wordcheck.equation.system import Fields

Operator = Callable[[Function], Function]
Vector = tuple[Function, ...]


def _adjoint(fields: Fields, components: Mapping[str, Function]) -> Operator:
    """D* g = -div(f g)."""
    ring, along = fields.ring, Derivation(fields.ring, components)

    def slope(x: str, f: Function) -> Function:
        over = fresh(map(range_of, labels_in(x)), ())
        member = renamed(x, dict(zip(labels_in(x), over, strict=True)))
        return ring.summed(Derivation.partial(ring, member)(ring.member(member, f)), over)

    divergence = linear(ring, ((slope(*component), ONE) for component in components.items()))
    return lambda g: -(along(g) + divergence * g)


def _variation(noise: Operator, correction: Operator, g: Function) -> Function:
    """The second-order part of Itô's formula: (D_A D_A - D along f_AA)/2."""
    return (noise(noise(g)) - correction(g)).scaled(HALF)


def letter_operators(alphabet: Alphabet, fields: Fields, adjoint: bool = False) -> list[Operator]:
    def operator(components: Mapping[str, Function]) -> Operator:
        return _adjoint(fields, components) if adjoint else fields.along(components)

    operators = [operator(components) for components in fields.components]
    for noise in alphabet.variations:
        derivative = fields.along(fields.components[noise])
        correction = operator({x: derivative(f) for x, f in fields.components[noise].items()})
        operators.append(partial(_variation, operators[noise], correction))
    return [*operators, *map(operator, fields.absent)]


def observable(fields: Fields) -> Function:
    """A generic function of the whole state, under a name that the system does not use."""
    if fields.forest:
        return fields.forest.leaf(fields.forest.observable)
    name = "phi"
    while name in (*fields.state, *fields.constants, *fields.functions):
        name += "_"
    return fields.generic(name)


def apply_sum(operators: list[Operator], terms: Mapping[Word, Scalar], seed: Function) -> Function:
    """The sum of c_w D_w seed, by Horner's rule on the first letter."""
    rests: dict[int, dict[Word, Scalar]] = defaultdict(dict)
    for word, c in terms.items():
        if word:
            rests[word[0]][word[1:]] = c
    parts = [(operators[k](apply_sum(operators, rest, seed)), ONE) for k, rest in rests.items()]
    return linear(seed.ring, [*parts, (seed, terms[()])] if () in terms else parts)


def combined(fields: Fields, vectors: Sequence[tuple[Vector, Scalar]]) -> Vector:
    components = range(len(fields.state))
    return tuple(linear(fields.ring, ((f[k], c) for f, c in vectors)) for k in components)


def commutator(fields: Fields, f: Vector, g: Vector) -> Vector:
    """Return the field of the bracket [x, y], which is D_x f_y - D_y f_x."""
    along_f, along_g = (
        fields.along(
            {x: component for x, component in zip(fields.state, vector, strict=True) if component}
        )
        for vector in (f, g)
    )
    return tuple(along_f(y) - along_g(x) for x, y in zip(f, g, strict=True))


def bracket_field(fields: Fields, bracket: Bracket) -> Vector:
    if isinstance(bracket, int):
        zero = fields.ring.constant(ZERO)
        return tuple(fields.components[bracket].get(x, zero) for x in fields.state)
    return commutator(fields, *(bracket_field(fields, inner) for inner in bracket))


def is_straight(fields: Fields, vectors: Sequence[Mapping[str, Function]]) -> bool | None:
    """Whether none of these fields changes along any. One Euler step is then their exact flow."""
    changes = (fields.along(g)(f) for g in vectors for vector in vectors for f in vector.values())
    return fields.domain.all_vanish(changes)

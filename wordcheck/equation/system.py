"""The differential equation: its letters and their vector fields."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from wordcheck.algebra.functions.differential import Argument, Atom, Derivation, Function, Ring
from wordcheck.algebra.functions.identities import Domain
from wordcheck.algebra.functions.notation import text
from wordcheck.algebra.indexed.labels import labels_in, template
from wordcheck.algebra.indexed.members import domain_in
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.words.alphabet import Alphabet
from wordcheck.algebra.words.lie import Bracket, spell
from wordcheck.errors import Place

if TYPE_CHECKING:
    from wordcheck.algebra.functions.trees import Forest
    from wordcheck.equation.constraints import Constraints


@dataclass(frozen=True)
class Fields:
    """The vector fields of a system, given by formulas in its state variables."""

    ring: Ring
    state: tuple[str, ...]
    constants: tuple[str, ...]
    functions: tuple[str, ...]
    # For each noise and drift, in the order of the alphabet: its components by state variable.
    components: tuple[Mapping[str, Function], ...]
    # The members of each indexed name: q stands for q_1, q_2.
    families: Mapping[str, tuple[str, ...]]
    positive: tuple[Function, ...]  # the arguments of its roots and logarithms
    density: Function | None = None
    density_place: Place | None = None
    absent: tuple[Mapping[str, Function], ...] = ()  # the fields of letters that the equation lacks
    forest: "Forest | None" = None  # if the "formulas" are the trees of generic fields
    rooted: tuple[str, ...] = ()  # constants that are taken to be positive under a root
    # With symbolic indices: the ranges in which a sum is to be refuted, if not in just any.
    sizes: Mapping[str, int] | None = None
    has_complex: bool = False  # whether re_z and im_z are the parts of a complex z
    holomorphic: bool = True  # whether no field has taken a complex variable apart
    ordered: bool = False  # whether the method takes the members of a family in an order
    constraints: "Constraints | None" = None  # if so, the components have their forces

    def forces_in(self, f: Function) -> list[Atom]:
        """The calls of generic functions in a formula, but for those that are constraints."""
        functions = self.constraints.functions if self.constraints else ()
        free = {call.name for g in functions for call in g.jets()}
        return [call for call in f.jets() if call.name not in free]

    def generic(self, name: str) -> Function:
        """A function of the whole state about which nothing is known."""
        state = [Argument(self.ring.symbol(x), labels_in(x)) for x in self.state]
        return self.ring.power(self.ring.jet(Atom("jet", name), state))

    def along(self, components: Mapping[str, Function]) -> Callable[[Function], Function]:
        """Return the operator that differentiates a function along this field."""
        if self.forest:
            return partial(
                self.forest.along, components.get(self.state[0], self.ring.constant(ZERO))
            )
        return Derivation(self.ring, components)

    def moves(self, letter: int) -> set[str]:
        """The variables that the field of a letter changes."""
        return {x for x, f in self.components[letter].items() if f}

    def reads(self, letter: int) -> set[str]:
        """The variables that the field of a letter depends on."""
        names = (template(x) for f in self.components[letter].values() for x in f.symbols())
        return set(self.state).intersection(names)

    def in_ring(self, ring: Ring, rooted: bool) -> "Fields":
        """Copy the fields to another ring. If `rooted`, constants under a root are positive."""
        from wordcheck.algebra.functions.puiseux import Substitution

        for name in (*self.constants, *self.state):
            ring.symbol(name)  # in this order, for printing
        positive = self.constants if rooted else ()
        copy = Substitution(ring, {}, positive)
        if constraints := self.constraints and self.constraints.mapped(lambda f: copy(f)[0]):
            constraints.impose()
        return replace(
            self,
            ring=ring,
            constraints=constraints,
            components=tuple({x: copy(f)[0] for x, f in v.items()} for v in self.components),
            positive=tuple(copy(f)[0] for f in self.positive),
            density=self.density and copy(self.density)[0],
            rooted=positive,
        )

    @cached_property
    def domain(self) -> Domain:
        vectors = (*self.components, *self.absent)
        return domain_in(
            self.ring, [f for vector in vectors for f in vector.values()], self.positive
        )


@dataclass(frozen=True)
class System:
    """A differential equation, split into letters.

    Without `fields` the vector fields are generic, but for the brackets that vanish.
    """

    alphabet: Alphabet
    fields: Fields | None = None
    vanishing: tuple[Bracket, ...] = ()
    indices: Mapping[str, int] = field(default_factory=dict)
    ito: bool = False
    roots: Mapping[str, str] = field(default_factory=dict)  # whose range each index has

    @property
    def constraints(self) -> "Constraints | None":
        return self.fields.constraints if self.fields else None

    @property
    def has_density(self) -> bool:
        """Whether it has one in all its variables, which is not so on a manifold."""
        return bool(self.fields and self.fields.density is not None and not self.constraints)


@dataclass(frozen=True)
class Example:
    """A system with numbers for its constants and formulas for its functions."""

    fields: Fields
    start: tuple[float, ...]
    # Each value as it was written, to be shown with the results.
    settings: Mapping[str, str]
    observable: tuple[str, Function] | None = None  # as written, and with the values put in


def difference(first: System, second: System) -> str | None:
    """Name what two systems differ in, apart from the order of their names; None if nothing."""
    ring = Ring()

    def features(system: System) -> dict[str, object]:
        names, fields = system.alphabet.names, system.fields
        vectors = fields.in_ring(ring, rooted=False).components if fields else ()
        formulas = ({x: text(f) for x, f in vector.items() if f} for vector in vectors)
        return {
            "calculus": system.ito,
            "letters": dict(zip(names, system.alphabet.grades, strict=True)),
            "vanishing brackets": {spell(bracket, names) for bracket in system.vanishing},
            "variables": fields and set(fields.state),
            "constraints": system.constraints and {*map(text, system.constraints.functions)},
            "vector fields": dict(zip(names, formulas, strict=False)),
        }

    wanted = features(first)
    return next((name for name, x in features(second).items() if x != wanted[name]), None)

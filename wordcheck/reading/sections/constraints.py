"""The key `constraints` of a system."""

from collections.abc import Collection
from dataclasses import replace

from wordcheck.algebra.functions.identities import Domain
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.equation.constraints import constraints_on
from wordcheck.equation.system import Fields
from wordcheck.errors import InputError, NeedsRange, located
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.sections.formulas import Formulas
from wordcheck.reading.sections.lines import free_indices
from wordcheck.reading.yaml.document import Node, items_of, text_of

_MOST = 6  # the forces of n constraints have a determinant of n! terms


def with_constraints(
    fields: Fields, node: Node, formulas: Formulas, noises: Collection[int], is_example: bool
) -> Fields:
    """The fields with their constraint forces. An example is only run, and needs no manifold."""
    if isinstance(fields.ring, IndexedRing):
        raise NeedsRange.since("constraint forces are written out", node.place)
    functions, indices = [], formulas.names.indices
    for item in items_of(node, "constraints"):
        text = text_of(item, "a constraint")
        left, equals, right = text.value.partition("=")
        text = replace(text, value=f"{left} - ({right})") if equals else text
        names = [f"g_{index}" for index in free_indices(expression(text), indices)]
        for binding in indices.bindings(names, {}, item.place):
            functions.append(g := formulas.read(text, binding))
            if g.symbols().isdisjoint(fields.state):
                raise InputError("this constraint has no position in it", item.place)
    with located(node.place):
        if fields.has_complex or len(functions) > _MOST:
            raise InputError(f"a system may have up to {_MOST} constraints, on real variables")
        constraints = constraints_on(functions, fields.state, fields.components, noises)
        positive, determinant = tuple(dict.fromkeys(fields.ring.positive)), constraints.determinant
        if Domain([], positive).vanishes(determinant):
            raise InputError("the constraints are dependent: keep only those that are needed")
        if not is_example:
            constraints.impose()
        domain = Domain([], positive)
        if all(value.contains(0) for (value,) in domain.samples([determinant])):
            raise InputError("no point was found at which the constraints hold and are independent")
        components = tuple(constraints.projected(field, domain) for field in fields.components)
        for field in [] if is_example else components:
            if left_behind := constraints.violated_by(field, domain):
                raise InputError(
                    f"a letter leaves {left_behind}: one letter must move all its positions"
                )
    return replace(fields, components=components, constraints=constraints, positive=positive)

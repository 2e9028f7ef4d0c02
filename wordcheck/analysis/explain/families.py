"""The leading errors with symbolic indices: one formula for each family of variables."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import zip_longest

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.notation import check_notation
from wordcheck.algebra.indexed.labels import Labels, label, labels_in, range_of, renamed
from wordcheck.algebra.indexed.members import in_total, ring_of
from wordcheck.algebra.numbers.linear import above, by_key
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.algebra.stochastic.integrals import RandomVariable, terms_of
from wordcheck.algebra.stochastic.spelling import formula, simplest
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.orders.ranges import SymbolicErrors
from wordcheck.equation.operators import apply_sum, observable
from wordcheck.equation.system import Fields
from wordcheck.model.method import Method, Ranges


def _strong(local_error: LocalError, grade: Grade, branch: int) -> dict[str, Function]:
    """Each random variable becomes a symbol, so that its indices are summed with the others."""
    expansion, basis, fields = local_error.expansion, local_error.basis, local_error.basis.fields
    assert fields
    errors = {
        word: terms_of(
            simplest(expansion.numerical(word)[branch], expansion.path) - expansion.exact(word)
        )
        for word in basis.words(grade)
        if expansion.strong_error(word)
    }
    total = [fields.ring.constant(ZERO)] * len(fields.state)
    for monomial, terms in by_key(errors).items():
        name = formula(RandomVariable({monomial: ONE}), next(iter(terms)), expansion.path)
        vector = zip(total, basis.combination(terms), strict=True)
        total = [so_far + fields.ring.symbol(name) * f for so_far, f in vector]
    return dict(zip(fields.state, in_total(total), strict=True))


def _by_derivative(error: Function, fields: Fields) -> Mapping[str, Function]:
    """Opens the sum around the derivative of the observable, whose indices then are free."""
    ring, phi = ring_of(error), observable(fields)
    name = ring.atoms[ring.monomials[next(iter(phi.terms))][0][0]].name
    groups: dict[tuple[tuple[int, ...], str], Function] = defaultdict(lambda: ring.constant(ZERO))
    for monomial, c in error.terms.items():
        term, over = Function(ring, {monomial: c}), Labels()
        for number, _ in ring.monomials[monomial]:
            inside = ring.product([(number, 1)]).atoms()
            if ring.atoms[number].kind == "sum" and any(ring.atoms[a].name == name for a in inside):
                ((body, over),) = ring.opened(ring.atoms[number])
                term *= ring.product([(number, -1)]) * body
        (jet,) = (a for m in term.terms for a, _ in ring.monomials[m] if ring.atoms[a].name == name)
        atom = ring.atoms[jet]
        free = [*dict.fromkeys(x for labels in atom.by for x in labels)]
        slots = {x: label(range_of(x), "s", k) for k, x in enumerate(free)}
        pairs = zip_longest(map(fields.state.__getitem__, atom.derivatives), atom.by, fillvalue="")
        by = (
            renamed(renamed(x, dict(zip(labels_in(x), indices, strict=True))), slots)
            for x, indices in pairs
        )
        rest = ring.summed(
            term * ring.product([(jet, -1)]), tuple(x for x in over if x not in free)
        )
        groups[(len(atom.derivatives), *atom.derivatives), f"diff({name}, {', '.join(by)})"] += (
            ring.relabel(rest, slots)
        )
    return {derivative: groups[n, derivative] for n, derivative in sorted(groups)}


def leading_by_family(
    method: Method, kind: Kind, grade: Grade, floor: float, ranges: Ranges
) -> list[Mapping[str, Function]] | None:
    """The strong error by component, for each outcome; or the weak one by derivative of phi.

    None if a lower weight holds only for the range of the file.
    """
    local_error = SymbolicErrors(method, ranges).right_to(kind, grade)
    if not local_error.holds_to(kind, grade - 1):
        return None
    local_error.reach(grade)
    fields, expansion = local_error.basis.fields, local_error.expansion
    assert fields

    def tidy(f: Function) -> Function:
        check_notation([f])
        return Function(f.ring, above(f.terms, floor))

    if kind == "strong":
        outcomes = (_strong(local_error, grade, branch) for branch in range(len(method.branches)))
        return [{x: tidy(f) for x, f in vector.items()} for vector in outcomes]
    means = {word: expansion.mean_error(word) for word in expansion.weak_words(grade)}
    (error,) = in_total([apply_sum(local_error.basis.operators, means, observable(fields))])
    return [
        {
            by: f
            for by, f in _by_derivative(tidy(error), fields).items()
            if not fields.domain.vanishes(f)
        }
    ]

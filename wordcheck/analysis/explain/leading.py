"""The leading strong and weak errors, in the user's variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.puiseux import Substitution
from wordcheck.algebra.numbers.linear import above, by_key
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.algebra.stochastic.integrals import RandomVariable, Value, terms_of
from wordcheck.algebra.stochastic.spelling import Coefficient, simplest
from wordcheck.algebra.words.alphabet import Word
from wordcheck.analysis.explain.families import leading_by_family
from wordcheck.analysis.scope import NewLetter, Scope, by_family, new_letters, scope_of
from wordcheck.engine.orders.conditions import rounding_floor
from wordcheck.engine.orders.deciders import across_ranges, for_display, local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Order
from wordcheck.equation.operators import apply_sum, observable
from wordcheck.model.method import Method

# A sum of products of a random variable, or a power of h, and a function of the state.
Products = Sequence[tuple[Coefficient, Function]]


@dataclass(frozen=True)
class Leading:
    """The first term of one kind of local error that is not zero."""

    order: Order
    words: Sequence[Coefficient]  # δ_w or E δ_w, for the words that limit the order
    # Their sum for each outcome, if the fields have formulas: by component or derivative of phi.
    total: Sequence[Mapping[str, Products]] | None = None
    by_family: Sequence[Mapping[str, Function]] | None = None  # the same, with symbolic indices


@dataclass(frozen=True)
class LeadingErrors:
    scope: Scope
    rounded: bool  # whether the method is a table of rounded numbers
    strong: Leading | None
    weak: Leading
    observable: Function | None
    on_observable: Products | None  # the leading weak error of that observable
    letters: tuple[NewLetter, ...]


class _Sums:
    """Sums the errors of the limiting words into functions of the state."""

    def __init__(self, error: LocalError) -> None:
        error.reach(error.depth("weak"))
        self._error, self._expansion, self._fields = error, error.expansion, error.basis.fields
        self.floor = rounding_floor(error.terms["weak"], error.depth("weak"))
        failure = error.failure("weak") if error.method.deterministic else None
        # Without randomness the limiting words are the strong ones, but the operator needs the
        # words that f_w prunes, too.
        words = error.table("weak", failure.grade).errors if failure else error.limiting("weak")
        self.means = {word: self._expansion.mean_error(word) for word in words}

    def _times(self, factor: Value, word: Word, f: Function) -> Products:
        assert self._fields
        f = Function(f.ring, above(f.terms, self.floor))
        return (
            []
            if self._fields.domain.vanishes(f)
            else [(Coefficient([factor], word, self._expansion.path), f)]
        )

    def strong(self) -> Leading:
        expansion, path = self._expansion, self._expansion.path
        errors = [
            Coefficient(
                [simplest(x, path) - expansion.exact(w) for x in expansion.numerical(w)], w, path
            )
            for w in self._error.limiting("strong")
        ]
        if not self._fields or not errors:
            return Leading(self._error.order("strong"), errors)
        outcomes = []
        for branch in range(len(expansion.probabilities)):
            components: dict[str, Products] = dict.fromkeys(self._fields.state, ())
            for monomial, terms in by_key(
                {e.word: terms_of(e.outcomes[branch]) for e in errors}
            ).items():
                factor, word = RandomVariable({monomial: ONE}), next(iter(terms))
                for x, f in zip(
                    self._fields.state, self._error.basis.readable.combination(terms), strict=True
                ):
                    components[x] = [*components[x], *self._times(factor, word, f)]
            outcomes.append(components)
        return Leading(self._error.order("strong"), errors, outcomes)

    def weak(self) -> Leading:
        order, fields = self._error.order("weak"), self._fields
        errors = [Coefficient([c], word, self._expansion.path) for word, c in self.means.items()]
        if not fields or not errors:
            return Leading(order, errors)
        ring, phi = fields.ring, observable(fields)
        if fields.forest:
            return Leading(order, errors, [{fields.forest.observable: self.on(phi)}])
        name, error = (
            phi.jets()[0].name,
            apply_sum(self._error.basis.readable.operators, self.means, phi),
        )
        groups = error.split(lambda atom: ring.atoms[atom].name != name)
        factors = {ring.atoms[ring.monomials[m][0][0]].derivatives: f for m, f in groups.items()}
        total = {
            f"diff({name}, {', '.join(fields.state[k] for k in by)})": self._times(
                ONE, errors[0].word, factors[by]
            )
            for by in sorted(factors, key=lambda by: (len(by), by))
        }
        return Leading(order, errors, [total])

    def on(self, function: Function) -> Products:
        """The leading weak error of one observable."""
        fields = self._fields
        assert fields
        if function.ring is not fields.ring:
            function = Substitution(fields.ring, {}, fields.rooted)(function)[0]
        error = apply_sum(self._error.basis.readable.operators, self.means, function)
        return self._times(ONE, next(iter(self.means)), error)


def leading_errors(method: Method, function: Function | None = None) -> LeadingErrors:
    """For an open range they are those of all ranges, unless an observable is given."""
    if method.ranges and method.ranges.are_open and function is None:
        error = for_display(across_ranges(method).find_orders())
    else:
        error = local_error_of(method).find_orders()
    sums, found = _Sums(error), {}
    for kind in error.kinds:
        found[kind] = leading = sums.strong() if kind == "strong" else sums.weak()
        if leading.total:
            find = partial(
                leading_by_family, method, kind, int(2 * leading.order.local), sums.floor
            )
            found[kind] = replace(leading, by_family=by_family(method.system, method.ranges, find))
    return LeadingErrors(
        scope=scope_of(error.lettered, method.ranges),
        rounded=bool(method.uncertainty),
        strong=found.get("strong"),
        weak=found["weak"],
        observable=function,
        on_observable=sums.on(function) if function is not None and sums.means else None,
        letters=new_letters(
            error.lettered.system, (w for k in error.kinds for w in error.limiting(k))
        ),
    )

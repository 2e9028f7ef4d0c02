"""Sums over symbolic indices as atoms, in a form that does not depend on what they are called.

A sum is split into its connected pieces, each an atom, and Kronecker deltas are summed away. So
two formulas that are equal by renaming have one form, and what cancels is zero in every dimension.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import prod

from flint import fmpq

from wordcheck import effort
from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import (
    Argument,
    Atom,
    Exponent,
    Function,
    Powers,
    Ring,
    linear,
    rational,
)
from wordcheck.algebra.functions.identities import normal_forms
from wordcheck.algebra.indexed.labels import (
    Label,
    Labels,
    fresh,
    is_member,
    label,
    labels_in,
    range_of,
    renamed,
    slots_of,
    template,
)
from wordcheck.algebra.indexed.orderings import orderings
from wordcheck.algebra.numbers.scalars import ONE, ZERO


@dataclass(eq=False)
class IndexedRing(Ring):
    _relabelled: dict[object, Function] = field(default_factory=dict)
    _summed: dict[tuple[int, Labels], Function] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.labels_of = cache(self._labels_of)
        self._height = cache(self._depth_of_sums)

    def _labels_of(self, number: int) -> frozenset[Label]:
        """The free labels of an atom."""
        atom = self.atoms[number]
        found = {*labels_in(atom.name), *(x for labels in atom.by for x in labels)}
        for k, argument in enumerate(atom.arguments):
            found |= self.free(argument) - set(atom.bound[k] if atom.bound else ())
        return frozenset(found)

    def free(self, f: Function) -> frozenset[Label]:
        return frozenset().union(*(self.labels_of(a) for a in self._factors(f)))

    def _factors(self, f: Function) -> set[int]:
        return {a for m in f.terms for a, _ in self.monomials[m]}

    def _depth_of_sums(self, number: int) -> int:
        atom = self.atoms[number]
        inner = (self._height(a) for x in atom.arguments for a in self._factors(x))
        return max(inner, default=0) + (1 if atom.bound else 0)

    def delta(self, x: Label, y: Label) -> Function:
        if x == y or (is_member(x) and is_member(y)):
            return self.constant(ONE if x == y else ZERO)
        return self.power(Atom("delta", "".join(sorted((x, y)))))

    def only_at(self, name: str) -> Function:
        """The formula of a family that is 1 at this member of it, and 0 elsewhere."""
        deltas = (self.delta(*pair) for pair in slots_of(name).items())
        return prod(deltas, start=self.constant(ONE))

    def member(self, name: str, formula: Function) -> Function:
        return self.relabel(formula, slots_of(name))

    def opened(self, atom: Atom, taken: Collection[Label] = ()) -> Sequence[Argument]:
        if not atom.bound:
            return super().opened(atom)
        taken = {*taken, *self.labels_of(self.number(atom))}
        variables = [fresh(map(range_of, bound), taken) for bound in atom.bound]
        return [
            Argument(self.relabel(x, dict(zip(bound, new, strict=True))), new)
            for x, bound, new in zip(atom.arguments, atom.bound, variables, strict=True)
        ]

    def _closed(self, argument: Argument) -> Argument:
        """A bound label is named by the depth of the sums inside, so that it hides no other."""
        depth = max(map(self._height, self._factors(argument.value)), default=0)
        new = {x: label(range_of(x), "b", f"{depth}.{k}") for k, x in enumerate(argument.over)}
        return Argument(self.relabel(argument.value, new), tuple(new.values()))

    def jet(self, atom: Atom, arguments: Sequence[Argument]) -> Atom:
        closed = [*map(self._closed, arguments)]
        bound = tuple(x.over for x in closed) if any(x.over for x in closed) else ()
        return replace(atom, arguments=tuple(x.value for x in closed), bound=bound)

    def at(self, atom: Atom, argument: Function, n: Exponent) -> Function:
        """A power of an elementary function, or of a base, with another argument."""
        if atom.kind == "exp":
            return elementary.exp(argument.scaled(rational(n)))
        if atom.kind != "base":
            return self.raised(elementary.apply(atom.kind, argument), n)
        if argument.as_constant() is None:
            return self.power(Atom("base", "", (argument,)), n)
        return self.raised(argument, n)

    def raised(self, f: Function, n: Exponent) -> Function:
        return f if n == 1 else elementary.power(f, self.constant(rational(n)))

    def relabel(self, f: Function, new: Mapping[Label, Label]) -> Function:
        """All at once. Labels that become equal may let it simplify."""

        def of_power(number: int, n: Exponent) -> Function:
            renaming = tuple(
                (x, new[x]) for x in sorted(self.labels_of(number)) if new.get(x, x) != x
            )
            if (number, n, renaming) not in self._relabelled:
                effort.spend(30)
                self._relabelled[number, n, renaming] = (
                    self._relabel(self.atoms[number], n, dict(renaming))
                    if renaming
                    else self.product([(number, n)])
                )
            return self._relabelled[number, n, renaming]

        return self.image(f, of_power) if new else f

    def _relabel(self, atom: Atom, n: Exponent, new: Mapping[Label, Label]) -> Function:
        if atom.kind == "symbol":
            return self.power(Atom("symbol", renamed(atom.name, new)), n)
        if atom.kind == "delta":
            return self.raised(self.delta(*labels_in(renamed(atom.name, new))), n)
        inner = [
            Argument(self.relabel(x, new), over) for x, over in self.opened(atom, new.values())
        ]
        if atom.kind == "sum":
            return self.raised(self.summed(*inner[0]), n)
        if atom.kind != "jet":
            return self.at(atom, inner[0].value, n)
        by = (tuple(new.get(x, x) for x in labels) for labels in atom.by)
        ordered = sorted(zip(atom.derivatives, by, strict=False))
        head = replace(atom, name=renamed(atom.name, new), by=tuple(x for _, x in ordered))
        return self.power(self.jet(head, inner), n)

    def summed(self, f: Function, over: Labels) -> Function:
        if not over:
            return f
        (tidy,) = normal_forms([f], clear=False) if self._has_relations(f) else (f,)
        for monomial in tidy.terms:
            if (monomial, over) not in self._summed:
                effort.spend(60)
                self._summed[monomial, over] = self._sum(self.monomials[monomial], over)
        return linear(self, ((self._summed[m, over], c) for m, c in tidy.terms.items()))

    def _has_relations(self, f: Function) -> bool:
        powers = (power for m in f.terms for power in self.monomials[m])
        return any(n >= 1 and self.atoms[a].kind in ("base", "cos", "cosh") for a, n in powers)

    def _sum(self, powers: Powers, over: Labels) -> Function:
        for number, n in powers:
            atom, bound = self.atoms[number], [x for x in over if x in self.labels_of(number)]
            if bound and atom.kind == "delta" and n > 0:
                (other,) = self.labels_of(number) - {bound[0]}
                rest = self.product([power for power in powers if power[0] != number])
                left = tuple(x for x in over if x != bound[0])
                return self.summed(self.relabel(rest, {bound[0]: other}), left)
            if bound and atom.kind == "sum" and isinstance(n, int) and n > 0:
                ((body, inner),) = self.opened(atom, {*over, *self.free(self.product(powers))})
                return self.summed(self.product((*powers, (number, -1))) * body, over + inner)
        outside = self.product([p for p in powers if self.labels_of(p[0]).isdisjoint(over)])
        return prod((self._piece(*piece) for piece in self._pieces(powers, over)), start=outside)

    def _pieces(self, powers: Powers, over: Labels) -> Iterator[tuple[Powers, Labels]]:
        """Factors that share a summed label belong together. A label alone gives sum(1, j)."""
        groups = [{x} for x in over]
        for number, _ in powers:
            apart = [group for group in groups if group.isdisjoint(self.labels_of(number))]
            joined = {x for group in groups if group not in apart for x in group}
            groups = [*apart, joined] if joined else apart
        for group in groups:
            factors = tuple(p for p in powers if not group.isdisjoint(self.labels_of(p[0])))
            yield factors, tuple(x for x in over if x in group)

    def _piece(self, powers: Powers, over: Labels) -> Function:
        """Of the names that are equally good, the least wins. If they differ in sign it is zero."""
        body = self.product(powers)
        closed = [self._closed(Argument(body, order)) for order in orderings(self, powers, over)]
        least = min(sorted(x.value.terms) for x in closed)
        best = [x for x in closed if sorted(x.value.terms) == least]
        mean = linear(self, ((x.value, fmpq(1, len(best))) for x in best))
        sums = (
            (self.power(Atom("sum", "", (Function(self, {m: ONE}),), bound=(best[0].over,))), c)
            for m, c in mean.terms.items()
        )
        return linear(self, sums)

    def partial(self, name: str) -> dict[str, Function]:
        return {template(name): self.only_at(name)}

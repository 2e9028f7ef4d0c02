"""Generic vector fields and their elementary differentials, as coloured rooted trees.

The tree b''(a, c) is the second derivative of the field b, applied to a and c. Differentiating
along a field grafts it on every node. Trees obey no relation but those that vanishing brackets
give, and any quotient of them is met by real fields, so a sum of trees decides both ways.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import count, product
from math import prod

from flint import fmpq

from wordcheck.algebra.functions.differential import Atom, Function, Ring, linear
from wordcheck.algebra.functions.puiseux import Series
from wordcheck.algebra.numbers.linear import Echelon, add_to, combination
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.algebra.words.lie import Bracket

# A colour, and the subtrees in order.
Tree = tuple[str, tuple["Tree", ...]]
Trees = Mapping[Tree, Scalar]
POINT = "<x>"  # the identity map: along a field, its derivative is that field


@cache
def _graft(branch: Tree, tree: Tree) -> Mapping[Tree, int]:
    colour, children = tree
    found = Counter([_attached(branch, tree)])
    for k, child in enumerate(children):
        for grown, n in _graft(branch, child).items():
            found[colour, tuple(sorted((*children[:k], grown, *children[k + 1 :])))] += n
    return found


def _attached(branch: Tree, tree: Tree) -> Tree:
    return tree[0], tuple(sorted((*tree[1], branch)))


def _grafted(branches: Trees, trees: Trees) -> dict[Tree, Scalar]:
    pairs = product(branches.items(), trees.items())
    return combination(
        (grown, c * d * n) for (s, c), (t, d) in pairs for grown, n in _graft(s, t).items()
    )


@cache
def _colours(tree: Tree) -> tuple[str, ...]:
    return tuple(sorted([tree[0], *(c for child in tree[1] for c in _colours(child))]))


@cache
def spell(tree: Tree) -> str:
    """
    >>> spell(("b", (("a", ()), ("b", (("a", ()),)))))
    "b''(a, b'(a))"
    """
    colour, children = tree
    primes = "'" * len(children)
    return f"{colour}{primes}({', '.join(map(spell, children))})" if children else colour


def _splits(colours: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Each way to deal these colours out to two trees."""
    counts = Counter(colours)
    for taken in product(*(range(n + 1) for n in counts.values())):
        first = Counter(dict(zip(counts, taken, strict=True)))
        if 0 < sum(taken) < len(colours):
            yield tuple(first.elements()), tuple((counts - first).elements())


class _Ideal:
    """What vanishes with some brackets: all that grafts on them, and all that they graft on."""

    def __init__(self, relations: Sequence[Trees]) -> None:
        self._relations = relations
        self._span, self._trees = cache(self._relations_with), cache(self._trees_with)

    def reduce(self, tree: Tree) -> Trees:
        return self._span(_colours(tree)).reduce({tree: ONE})

    def _trees_with(self, colours: tuple[str, ...]) -> set[Tree]:
        pairs = (p for x, y in _splits(colours) for p in product(self._trees(x), self._trees(y)))
        return {_attached(*pair) for pair in pairs} or {(colours[0], ())}

    def _relations_with(self, colours: tuple[str, ...]) -> Echelon[Tree]:
        span: Echelon[Tree] = Echelon()
        for relation in self._relations:
            if _colours(next(iter(relation))) == colours:
                span.add(relation)
        for inner, outer in _splits(colours):
            for zero in self._span(inner).rows.values():
                for tree in self._trees(outer):
                    span.add(_grafted(zero, {tree: ONE}))
                    span.add(_grafted({tree: ONE}, zero))
        return span


class Forest:
    """Sums of trees as functions of a ring, in which each tree is a symbol.

    So everything that is done with formulas can be done with generic fields. The one variable is
    POINT. A tree whose root is `observable` is a derivative of a generic function.
    """

    def __init__(self, ring: Ring, names: Sequence[str], vanishing: Iterable[Bracket]) -> None:
        def field(bracket: Bracket) -> Trees:
            if isinstance(bracket, int):
                return {(names[bracket], ()): ONE}
            f, g = map(field, bracket)
            add_to(total := _grafted(f, g), _grafted(g, f), -1)
            return total

        self.ring, self._trees = ring, dict[int, Tree]()
        self._identity = ring.number(Atom("symbol", POINT))
        self.observable = next(n for k in count() if (n := "phi" + "_" * k) not in names)
        relations = [*filter(None, map(field, vanishing))]
        self._ideal = _Ideal(relations) if relations else None
        self._normal = cache(self._normal_form)

    def leaf(self, colour: str) -> Function:
        return self._normal((colour, ()))

    def _normal_form(self, tree: Tree) -> Function:
        trees: Trees = {tree: ONE}
        if self._ideal and tree[0] != self.observable:
            trees = self._ideal.reduce(tree)
        elif self._ideal:
            choices = product(*(self._ideal.reduce(child).items() for child in tree[1]))
            trees = combination(
                (
                    (tree[0], tuple(sorted(t for t, _ in choice))),
                    prod((c for _, c in choice), start=ONE),
                )
                for choice in choices
            )
        atoms = {t: self.ring.number(Atom("symbol", spell(t))) for t in trees}
        self._trees |= {atom: t for t, atom in atoms.items()}
        return Function(
            self.ring, {self.ring.monomial([(atoms[t], 1)]): c for t, c in trees.items()}
        )

    def terms(self, f: Function) -> Iterator[tuple[Tree | None, Function]]:
        """Each tree, or None for the point, with what multiplies it."""
        for monomial, c in f.terms.items():
            powers = self.ring.monomials[monomial]
            atom = next(a for a, _ in powers if a in self._trees or a == self._identity)
            rest = self.ring.monomial(p for p in powers if p[0] != atom)
            yield self._trees.get(atom), Function(self.ring, {rest: c})

    def along(self, g: Function, f: Function) -> Function:
        """The derivative of f along the field g."""
        terms = []
        for (branch, c), (tree, d) in product(self.terms(g), [*self.terms(f)]):
            assert branch
            grown = (_graft(branch, tree) if tree else {branch: 1}).items()
            terms.append(
                (linear(self.ring, ((self._normal(t), fmpq(n)) for t, n in grown)) * (c * d), ONE)
            )
        return linear(self.ring, terms)

    def at(self, colour: str, point: Series) -> Series:
        """A field at a point near POINT, by Taylor's formula: each power hangs on the root."""

        @cache
        def unreduced(k: int) -> list[tuple[Tree, Function]]:
            # The root is not a field that is differentiated here, so relations must wait.
            found: dict[Tree, Function] = {} if k else {(colour, ()): self.ring.constant(ONE)}
            for i in range(1, k + 1):
                for (branch, c), (tree, d) in product(self.terms(point[i]), unreduced(k - i)):
                    assert branch
                    grown, term = _attached(branch, tree), (c * d).scaled(fmpq(i, k))
                    found[grown] = found[grown] + term if grown in found else term
            return [*found.items()]

        def coefficient(k: int) -> Function:
            return linear(self.ring, ((self._normal(tree) * c, ONE) for tree, c in unreduced(k)))

        return Series(self.ring, 0, coefficient)

    def as_matrices(self, f: Function) -> dict[tuple[str, ...], Scalar]:
        """For linear fields only the trees without a fork are left, and each is a word."""
        words = {}
        for tree, c in self.terms(f):
            word: tuple[str, ...] = ()
            while tree and len(tree[1]) < 2:
                word, tree = (tree[0], *word), next(iter(tree[1]), None)
            if not tree:
                words[word] = c.terms[0]
        return words

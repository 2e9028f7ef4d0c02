"""One formula for each family, with free and summed indices, as a paper writes it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wordcheck.algebra.functions import notation
from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.indexed.labels import is_member, named, renamed, with_numbers
from wordcheck.algebra.indexed.members import by_markers, ring_of
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.analysis.scope import Scope
from wordcheck.report.formats.sheet import TIE, Line


def _without_deltas(name: str, f: Function) -> tuple[str, Function]:
    """In delta(i, j) x_i the index is j. If every term has that delta, so has the component."""
    ring, terms, cases = ring_of(f), [], set()
    for monomial, c in f.terms.items():
        term, fixed = Function(ring, {monomial: c}), dict[str, str]()
        while deltas := [
            a for m in term.terms for a, _ in ring.monomials[m] if ring.atoms[a].kind == "delta"
        ]:
            kept, other = sorted(ring.labels_of(deltas[0]), key=lambda x: (not is_member(x), x))
            term = ring.relabel(term, {other: kept})
            fixed = {x: kept if y == other else y for x, y in fixed.items()} | {other: kept}
        if term:
            cases.add(frozenset(fixed.items()))
            terms.append((term, fixed))
    if len(cases) == 1:
        return renamed(name, dict(cases.pop())), linear(ring, ((t, ONE) for t, _ in terms))
    total = ring.constant(ZERO)
    for term, fixed in terms:
        for pair in fixed.items():
            term *= ring.delta(*pair)
        total += term
    return name, total


def written(
    scope: Scope,
    vector: Mapping[str, Function],
    digits: int | None = None,
    word: Sequence[str] = (),
    numbered: bool = False,
) -> dict[str, str]:
    """The components that are not zero, as text. The letters of the word get the first indices.

    If they are `numbered`, members keep their numbers.
    """
    found = {}
    for x, marked in vector.items():
        name, f = _without_deltas(
            x, linear(marked.ring, ((g, ONE) for g in by_markers(marked).values()))
        )
        if (text := notation.text(f, digits)) != "0":
            texts = [*word, name, text]
            *_, name, text = named(
                [*map(with_numbers, texts)] if numbered else texts, scope.index_names
            )
            found[name] = text
    return found


def index_note(
    scope: Scope, texts: Iterable[str], words: Iterable[Sequence[str]] = ()
) -> Iterator[Line]:
    """What a reader must know about the indices in these formulas and words."""
    notes = []
    if any(len({x for x in word if "_" in x}) > 1 for word in words):
        notes.append("Different indices in a word take different values.")
    used = {x for text in texts for x in re.split(r"[\W_]+", text)} - {*scope.indices}
    if new := [f"{x}: {i}" for i, names in scope.index_names.items() for x in names if x in used]:
        notes.append(
            f"To use these formulas in a file, add `{', '.join(new).replace(' ', TIE)}` "
            "to its `indices`."
        )
    if notes:
        yield Line(" ".join(notes), "quiet", "indented")

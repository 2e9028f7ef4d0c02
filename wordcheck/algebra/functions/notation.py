"""Functions of the state as text, in the notation of a method file."""

import re
from collections.abc import Iterable, Mapping

from wordcheck.algebra.functions.differential import Atom, Function, Powers, Ring, linear, rational
from wordcheck.algebra.functions.identities import normal_forms
from wordcheck.algebra.indexed.labels import labels_in, renamed, template
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.scalars import Scalar
from wordcheck.errors import Undecided


def text(function: Function, digits: int | None = None) -> str:
    ring = function.ring
    tidy = min(function, *normal_forms([function], clear=False), key=lambda f: len(f.terms))
    ordered = sorted(tidy.terms, key=lambda m: _order(ring, ring.monomials[m]))
    return printing.total(_term(ring, ring.monomials[m], tidy.terms[m], digits) for m in ordered)


def times(factor: str, function: Function, digits: int | None = None) -> str:
    """The product of a function and a factor that is text already."""
    if len(function.terms) != 1:
        return f"{factor}*{printing.grouped(text(function, digits), ' -')}"
    ((monomial, c),) = function.terms.items()
    return _term(function.ring, function.ring.monomials[monomial], c, digits, factor)


def vector_text(vector: Mapping[str, Function]) -> dict[str, str]:
    """The components that are not zero, by the name of their variable."""
    return {name.strip("<>"): t for name, f in vector.items() if (t := text(f)) != "0"}


def _rank(ring: Ring, number: int) -> tuple[object, ...]:
    """Symbols as declared, then the rest by a key that the order of work cannot change."""
    atom = ring.atoms[number]
    if atom.kind == "symbol":
        return (0, ring.number(Atom("symbol", template(atom.name))), atom.name)
    late = {"delta": -1, "jet": 2, "sum": 3}.get(atom.kind, 1)
    return (late, atom.name, len(atom.derivatives), atom_text(atom))


def _order(ring: Ring, powers: Powers) -> list[tuple[object, ...]]:
    return sorted(((_rank(ring, a), n) for a, n in powers), reverse=True)


def _term(ring: Ring, powers: Powers, c: Scalar, digits: int | None, *factors: str) -> str:
    above = list(factors)
    below: list[str] = []
    exponents = []
    for number, n in sorted(powers, key=lambda power: _rank(ring, power[0])):
        atom = ring.atoms[number]
        if atom.kind == "exp":
            exponents.append((atom.arguments[0], rational(n)))
        elif atom.kind == "base" and 2 * max(n, -n) == 1:
            (above if n > 0 else below).append(f"sqrt({text(atom.arguments[0])})")
        else:
            (above if n > 0 else below).append(printing.power(atom_text(atom), max(n, -n)))
    if exponents:
        above.append(f"exp({text(linear(ring, exponents))})")
    return printing.product(c, above, below, digits)


def atom_text(atom: Atom) -> str:
    if atom.kind == "delta":
        return f"delta({', '.join(labels_in(atom.name))})"
    if atom.bound:
        return _with_bound_labels(atom)
    arguments = [text(argument) for argument in atom.arguments]
    if atom.kind in ("symbol", "base"):
        return atom.name or printing.grouped(arguments[0], " -*/^")
    call = f"{atom.name or atom.kind}({', '.join(arguments)})"
    if not atom.derivatives:
        return call
    if all(map(str.isidentifier, arguments)) and len(set(arguments)) == len(arguments):
        return f"diff({call}, {', '.join(arguments[k] for k in atom.derivatives)})"
    # Derivatives at a compound point name the arguments by their position.
    return f"D[{','.join(str(k + 1) for k in atom.derivatives)}]{call}"


def check_notation(functions: Iterable[Function]) -> None:
    """Raise Undecided if one has a call that cannot be written with indices."""
    for call in {call for f in functions for call in f.jets()}:
        atom_text(call)


def _with_bound_labels(atom: Atom) -> str:
    """A sum, or a generic function of whole families: diff(V(q), q_j)."""
    opened = atom.arguments[0].ring.opened(atom)
    texts = [text(x.value) for x in opened]
    if atom.kind == "sum":
        return f"sum({texts[0]}, {', '.join(opened[0].over)})"
    stems = [re.sub(r"_\{.*?\}", "", argument) for argument in texts]
    plain = (
        s.isidentifier() and labels_in(t) == x.over
        for s, t, x in zip(stems, texts, opened, strict=True)
    )
    if not all(plain):
        raise Undecided("a function of a family at a compound point has no notation")
    # The members of q_i_d, for a d with a number, are arguments of their own.
    whole = [
        re.sub(r"(_\d+)+$", "", s) if x.over else s for s, x in zip(stems, opened, strict=True)
    ]
    call = f"{atom.name}({', '.join(dict.fromkeys(whole))})"
    by = (
        renamed(texts[k], dict(zip(opened[k].over, labels, strict=True)))
        for k, labels in zip(atom.derivatives, atom.by, strict=True)
    )
    return f"diff({call}, {', '.join(sorted(by))})" if atom.derivatives else call

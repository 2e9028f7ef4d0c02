"""An order for the labels of a sum that depends on how they are used, and not on their names."""

from collections.abc import Iterator, Mapping

from wordcheck import effort
from wordcheck.algebra.functions.differential import Powers, Ring
from wordcheck.algebra.indexed.labels import Label, Labels, range_of, renamed

Colours = Mapping[Label, str]
_FEW = 4  # labels, whose orders can all be tried


def _shape(ring: Ring, powers: Powers, colours: Colours) -> list[str]:
    """The factors as text, with colours for labels. Signs and coefficients are left out."""

    def of_atom(number: int) -> str:
        atom = ring.atoms[number]
        pairs = zip(atom.derivatives, atom.by or [()] * len(atom.derivatives), strict=True)
        by = sorted(renamed(f"{k}{''.join(labels)}", colours) for k, labels in pairs)
        inner = [
            sorted(_shape(ring, ring.monomials[m], colours) for m in x.terms)
            for x in atom.arguments
        ]
        return f"{atom.kind}{renamed(atom.name, colours)}{by}{inner}"

    return sorted(f"{of_atom(number)}^{n}" for number, n in powers)


def _refined(ring: Ring, powers: Powers, colours: Colours) -> Colours:
    """Labels keep one colour for as long as the term looks the same from each."""
    while len(set(colours.values())) < len(colours):
        effort.spend(15 * len(colours) * len(powers))
        views = {
            x: (colour, _shape(ring, powers, {**colours, x: "*"})) for x, colour in colours.items()
        }
        ranked = sorted(views.values())
        new = {x: f"{ranked.index(view):03}" for x, view in views.items()}
        if len(set(new.values())) == len(set(colours.values())):
            break
        colours = new
    return colours


def orderings(ring: Ring, powers: Powers, over: Labels) -> Iterator[Labels]:
    """Ties are broken in one way, or in all where an exchange of labels could change the sign.

    Labels that tie are nearly always interchangeable. If they are not, one sum gets two forms,
    and a cancellation is missed; none is ever invented.
    """
    plain = len(over) > _FEW or all(ring.atoms[a].kind in ("symbol", "jet") for a, _ in powers)

    def completed(colours: Colours) -> Iterator[Labels]:
        colours = _refined(ring, powers, colours)
        ordered = tuple(sorted(over, key=colours.__getitem__))
        ties = ([x for x in ordered if colours[x] == colours[y]] for y in ordered)
        if not (tie := next((group for group in ties if group[1:]), None)):
            yield ordered
            return
        for x in tie[:1] if plain else tie:
            yield from completed({**colours, x: colours[x] + "'"})

    return completed({x: range_of(x) for x in over})

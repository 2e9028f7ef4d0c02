"""The sentences that say how some code was read."""

from collections.abc import Iterator, Mapping, Sequence

from wordcheck.errors import joined
from wordcheck.reading.code.languages import Language

Notes = Mapping[str, Sequence[str]]  # for each kind of assumption, the names that it is about

# Each has a sentence for one name, and another for several.
_ABOUT_NAMES = {
    "sizes": (
        "The size {} is taken to cover all components.",
        "The sizes {} are taken to cover all components.",
    ),
    "arrays": (
        "{} is taken to be an array of independent copies.",
        "{} are taken to be arrays of independent copies.",
    ),
    "constant arrays": (
        "{} is taken to be an array, so that each component gets its own draw.",
        "{} are taken to be arrays, so that each component gets its own draw.",
    ),
    "numbers": (
        "{} is taken to be a number, not an array.",
        "{} are taken to be numbers, not arrays.",
    ),
    "call": (
        "A call of {} is taken to do only what the file says.",
        "Calls of {} are taken to do only what the file says.",
    ),
    "replaced": ("The definition of {} is not read.", "The definitions of {} are not read."),
    "generator": ("{} is taken to draw normal numbers.", "{} are taken to draw normal numbers."),
    "default": ("{} is taken at its default.", "{} are taken at their defaults."),
    "left open": (
        "The value that the code gives {} is left open.",
        "The values that the code gives {} are left open.",
    ),
    "start": ("{} starts as `carried` says.", "{} start as `carried` says."),
    "main": ("Its main program is not followed: the verdict is for {}.",) * 2,
    "order": ("Its caller is taken to expect {}, in this order.",) * 2,
    "no arguments": ("{} is taken to be empty.", "{} are taken to be empty."),
    "integer quotient": ("Integers are rounded: {}.", "Integers are rounded: {}."),
}
_PLAIN = {
    "one axis": "Its arrays are taken to have one axis.",
    "jax": "Its arrays are taken to be those of JAX, which += does not change in place.",
    "idle operators": "Its operators are not read, since no declaration shows where they apply.",
    "caret": "Its ^ is read as a power, which it is not in that language.",
    "trajectory": "The last entry of the trajectory that it returns is taken as the new state.",
    "returned": "A value that it returns is taken not to be part of the state.",
}
_RULES = {
    "exact quotient": "1/2 is a half, and not 0 as in C and Fortran",
    "copy": "= copies an array, as it does not in Python and Julia",
    "integer quotient": "1/2 is 0",
}


def sentences(part: str, language: Language, notes: Notes) -> Iterator[str]:
    """Name the language, and say what was assumed about sizes and calls."""
    yield f"The code of {part} is read as {language.title}."
    for key, (one, several) in _ABOUT_NAMES.items():
        if names := notes.get(key):
            yield (several if names[1:] else one).format(joined(names))
    yield from (sentence for key, sentence in _PLAIN.items() if key in notes)


def caveats(language: Language, rules: Sequence[str], notes: Notes) -> Iterator[str]:
    """Yield the clauses for the last line, on the assumptions that may well hide a bug."""
    for rule in rules:
        yield f"the code is read as {language.title}, in which {_RULES[rule]}"
    if sizes := notes.get("equal sizes"):
        yield f"the bounds {joined(sizes)} in the code are taken to be equal"
    if names := notes.get("afresh"):
        verb = "are" if names[1:] else "is"
        yield f"{joined(names)} {verb} taken to be evaluated afresh after the state has changed"
    if names := notes.get("other start"):
        verb = "are" if names[1:] else "is"
        yield f"{joined(names)} {verb} started as `carried` says, in place of the code's own start"
    if "long lines" in notes:
        yield "the code is read in free form, in which a line goes on beyond column 72"
    if "from one" in notes:
        yield "the arrays of the code are taken to start at 1"

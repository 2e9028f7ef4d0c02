"""A word as a user types it: `A_1 a b`, as the tables print it, or as a paper does, `A_iab`."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wordcheck import limits
from wordcheck.algebra.words.alphabet import Letter, Word
from wordcheck.analysis.scope import scope_of
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place, did_you_mean, listed, located, quoted
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.overrides import option

_NUMBERED = re.compile(r"_([1-9]\d*)(?![^_>])")
_SYMBOL = re.compile(r"[^\W\d_]\d*")
_DIGITS = re.compile(r"[1-9][0-9]{0,8}")
_POWER = re.compile(r"\^([1-9][0-9]{0,3})")
_USUAL_INDICES = "ijklmn"
# What LaTeX and the tables put around a word, and its plain spelling.
_MARKUP = {
    r"\$|\\[()]": "",
    r"\\(?:mathrm|mbox|text)\{([^{}]*)\}": r"\1",
    r"^ *[JIfD](?:_\{(.*)\}|\[(.*)\]) *$": r"\1\2",
    r"\\langle *|⟨": "<",
    r" *\\rangle|⟩": ">",
    r"_\{(\w+), *(\w+)\}": r"_\1_\2",
    r"(_\{\w+\})?\}?\^\{\((\d+)\)\}": r".\2\1",  # the letter of a solver
    r"\^\{(\d+)\}": r"^\1",
    r"_\{(\w+)\}": r"_\1",
    r"[{}]": "",
    r"\\[,; ]|[,·*]": " ",
}
Subscript = int | str  # a number, or an index that stands for one


class RangeTooSmall(InputError):
    """The word has more different members of a family than the range of its index has."""

    index: str = ""
    needed: int = 0


@dataclass
class _Family:
    """The letters whose names differ only in their subscripts. A plain letter has none."""

    pieces: tuple[str, ...]  # the text around the subscripts
    indices: tuple[str, ...]  # as declared, one for each subscript
    members: dict[tuple[int, ...], int] = field(default_factory=dict)

    def spelled(self, subscripts: Sequence[Subscript]) -> str:
        rest = (f"_{x}{piece}" for x, piece in zip(subscripts, self.pieces[1:], strict=True))
        return self.pieces[0] + "".join(rest)

    def size(self, slot: int) -> int:
        return max(numbers[slot] for numbers in self.members)


class _Written(NamedTuple):
    """One letter of a word, whose subscripts may still be indices."""

    family: _Family
    subscripts: tuple[Subscript, ...]

    def __str__(self) -> str:
        return self.family.spelled(self.subscripts)


_Reading = tuple[_Written, ...]


def _families(letters: Sequence[Letter]) -> list[_Family]:
    found: dict[tuple[str, ...], _Family] = {}

    def add(name: str, letter: Letter, position: int) -> None:
        parts = _NUMBERED.split(name)
        pieces, numbers = tuple(parts[::2]), tuple(map(int, parts[1::2]))
        declared = [x for x in re.split("[_>]", letter.family) if x in dict(letter.indices)]
        indices = declared if len(declared) == len(numbers) else [""] * len(numbers)
        found.setdefault(pieces, _Family(pieces, tuple(indices))).members[numbers] = position

    for position, letter in enumerate(letters):
        add(letter.name, letter, position)
        if letter.absent and letter.indices:
            # The tables call S.1 and S.2 the family S.1_i.
            ((index, number),) = letter.indices
            add(f"{letter.family.removesuffix(index)}{number}", letter, position)
    return list(found.values())


class _WordReader:
    def __init__(self, system: System) -> None:
        alphabet = system.alphabet
        self._names, self._declared = alphabet.names, system.indices
        letters = scope_of(system).letters if alphabet.absent else alphabet.letters
        self._families = _families(letters)

    def _subscripts(self, text: str, at: int) -> Iterator[tuple[Subscript, int]]:
        """Yield each subscript that may begin here, with its end. A PDF loses the underscore."""
        marked = text.startswith("_", at)
        start = at + marked
        if (digits := _DIGITS.match(text, start)) and (marked or not text[at - 1].isdigit()):
            yield int(digits[0]), digits.end()
        for index in self._declared:
            if text.startswith(index, start):
                yield index, start + len(index)
        symbol = _SYMBOL.match(text, start)
        if symbol and symbol[0] not in self._declared:
            # In A_ab the index is more likely missing than called a.
            is_free = symbol[0] not in self._names or (marked and symbol.end() == len(text))
            if is_free and (marked or symbol[0] in _USUAL_INDICES):
                yield symbol[0], symbol.end()

    def _letters(self, text: str, at: int) -> Iterator[tuple[_Written, int]]:
        """Yield each letter that may begin here, with its end."""
        for family in self._families:
            if not text.startswith(family.pieces[0], at):
                continue
            begun: list[tuple[tuple[Subscript, ...], int]] = [((), at + len(family.pieces[0]))]
            for piece in family.pieces[1:]:
                longer = []
                for subscripts, end in begun:
                    for subscript, after in self._subscripts(text, end):
                        if text.startswith(piece, after):
                            longer.append(((*subscripts, subscript), after + len(piece)))
                begun = longer
            for subscripts, end in begun:
                yield _Written(family, subscripts), end

    def spelled_out(self, chunk: str) -> _Reading:
        """Cut text without spaces into letters: one for each character, or else in the only way."""
        whole = [letter for letter, end in self._letters(chunk, 0) if end == len(chunk)]
        for letter in whole:
            if str(letter) == chunk:
                return (letter,)
        if chunk[1:] and all(character in self._names for character in chunk):
            return tuple(self.spelled_out(character)[0] for character in chunk)
        # For each position that can be reached, up to two readings of the text before it.
        reached: dict[int, list[_Reading]] = {0: [()]}
        for at in range(len(chunk)):
            for letter, end in self._letters(chunk, at) if at in reached else ():
                power = _POWER.match(chunk, end)
                times, end = (int(power[1]), power.end()) if power else (1, end)
                limits.check("letters", len(reached[at][0]) + times, "the word is too long")
                readings = reached.setdefault(end, [])
                readings += [(*before, *[letter] * times) for before in reached[at]]
                del readings[2:]
        if len(chunk) not in reached:
            raise self._unknown(chunk, max(reached))
        first, *others = reached[len(chunk)]
        if others:
            one, other = (" ".join(map(str, reading)) for reading in (first, *others))
            cause = f'{quoted(chunk)} is ambiguous: it may be "{one}" or "{other}"'
            raise InputError(f"{cause}; put spaces between the letters")
        return first

    def choices(self) -> list[str]:
        """List the letters, each family by its pattern."""
        found = []
        for family in self._families:
            if all(family.indices):
                found.append(family.spelled(family.indices))
            else:
                found += map(family.spelled, family.members)
        return found

    def _unknown(self, chunk: str, at: int) -> InputError:
        from wordcheck.spelling import misspelled

        at = at if chunk[at].isalpha() else 0  # S.99 is not S.9 and a letter 9
        rest, choices = chunk[at:], self.choices()
        if "[" in chunk:
            return InputError("a bracket is a sum of words: name one of them, as `a b` for [a,b]")
        unindexed = [x for x in choices if "_" in x and rest.startswith(x.partition("_")[0])]
        guesses = misspelled(chunk, choices)
        mend = did_you_mean(guesses) if guesses else f"choose from {listed(choices)}"
        if unindexed and unindexed[0] not in chunk:
            mend = f"write it with its index, as {unindexed[0]}"
        within = f" in {quoted(chunk)}" if at else ""
        return InputError(f"unknown letter {quoted(rest)}{within}; {mend}")


def _numbers(word: _Reading, roots: Mapping[str, str]) -> dict[str, int]:
    """Number the indices as they come. One that outruns its range takes the least free number."""
    symbols = {x for letter in word for x in letter.subscripts if isinstance(x, str)}
    numbers: dict[str, int] = {}
    taken: dict[str, set[int]] = {}  # by the index that is declared in that place
    for family, subscripts in word:
        for slot, symbol in enumerate(subscripts):
            if isinstance(symbol, int):
                continue
            index, size = family.indices[slot], family.size(slot)
            used = taken.setdefault(index, set())
            if symbol not in numbers:
                candidates = (len(numbers) + 1, *range(1, size + 1))
                free = [n for n in candidates if n <= size and n not in used]
                if not free:
                    reason = "different indices take different values, and"
                    needed = max(size + 1, len(symbols))
                    raise _too_small(family, slot, reason, needed, roots)
                numbers[symbol] = free[0]
            used.add(numbers[symbol])
    return numbers


def _too_small(
    family: _Family, slot: int, reason: str, needed: int, roots: Mapping[str, str]
) -> InputError:
    index, size = family.indices[slot], family.size(slot)
    if not index:
        return InputError(f"{reason} there are only {listed(map(family.spelled, family.members))}")
    root = roots[index]
    limits.check("index", needed, f"the range of {root} would be too large")
    cause = f"{reason} the range of {index} is {size}: add --index {root}={needed}"
    error = RangeTooSmall(cause, Place("WORD"))
    error.index, error.needed = root, needed
    return error


def _position(letter: _Written, numbers: Mapping[str, int], roots: Mapping[str, str]) -> int:
    family = letter.family
    member = tuple(x if isinstance(x, int) else numbers[x] for x in letter.subscripts)
    if member in family.members:
        return family.members[member]
    beyond = [slot for slot, number in enumerate(member) if number > family.size(slot)]
    if beyond:
        reason = f"unknown letter {quoted(str(letter))};"
        raise _too_small(family, beyond[0], reason, member[beyond[0]], roots)
    choices = listed(map(family.spelled, family.members))
    raise InputError(f"unknown letter {quoted(str(letter))}; choose from {choices}")


def _without_markup(text: str) -> str:
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda m: "^" + unicodedata.normalize("NFKC", m[0]), text)
    for markup, plain in _MARKUP.items():
        text = re.sub(markup, plain, text)
    return canonical(text)


def read_word(text: str, system: System) -> Word:
    """Read a word in the letters of a system. Different indices take different values."""
    written, reader = option(text, "WORD"), _WordReader(system)
    word: list[_Written] = []
    with located(written.place):
        # No letter takes this many characters, even in LaTeX.
        limits.check("letters", len(written.value) // 100, "the word is too long")
        for chunk in _without_markup(written.value).split():
            word += reader.spelled_out(chunk)
        if not word:
            raise InputError(f"the word is empty: its letters are {', '.join(reader.choices())}")
        limits.check("letters", len(word), "the word is too long")
        numbers = _numbers(tuple(word), system.roots)
        return tuple(_position(letter, numbers, system.roots) for letter in word)

"""Fewer rows: A_1 and A_2 become A_i, and words with the same entries share a row."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, count
from math import perm, prod

from wordcheck.analysis.scope import Scope
from wordcheck.report.formats.data import spelled
from wordcheck.report.formats.sheet import Cell

Entries = tuple[Cell, ...]
WordsRow = tuple[Sequence[str], Entries]
_LONG = 6  # letters


class Folder:
    def __init__(self, scope: Scope) -> None:
        self._ranges, self._roots = scope.indices, scope.roots
        self._indexed = {letter.name: letter for letter in scope.letters if letter.indices}
        self._indices = {index for letter in self._indexed.values() for index, _ in letter.indices}
        self._names = {letter.name for letter in scope.letters}
        self._compact = all(len(name) == 1 for name in self._names)

    def _pattern(self, word: Sequence[str]) -> tuple[dict[str, str], int]:
        """The folded name of each letter, and how many words fold to the same pattern."""
        symbols: dict[tuple[str, int | str], str] = {}

        def spare(index: str) -> str:
            """A letter that is in no use, unless as an index of the same range."""
            root, taken = self._roots.get(index), {*self._indices, *symbols.values()}
            letters = chain("jklmn", (f"j{k}" for k in count(2)))
            return next(x for x in letters if x not in taken and self._roots.get(x, root) == root)

        names = {}
        for letter in (self._indexed[name] for name in word if name in self._indexed):
            for index, value in letter.indices:
                if (index, value) not in symbols:
                    symbols[index, value] = spare(index) if index in symbols.values() else index
            by_index = {index: symbols[index, value] for index, value in letter.indices}
            first, *rest = re.split("([_>])", letter.family)
            names[letter.name] = first + "".join(by_index.get(part, part) for part in rest)
        values = Counter(index for index, _ in symbols)
        return names, prod(perm(self._ranges[index], n) for index, n in values.items())

    def folded(self, word: Sequence[str], entries: Entries) -> tuple[tuple[str, ...], Entries]:
        names, _ = self._pattern(word)
        renamed = tuple(_renamed(cell, names) for cell in entries) if names else entries
        return tuple(names.get(x, x) for x in word), renamed

    def fold(self, rows: Iterable[WordsRow]) -> list[tuple[str, Entries]]:
        """A pattern replaces its words only if all of them are here, with the same entries."""
        groups: dict[tuple[tuple[str, ...], Entries, int], list[WordsRow]] = defaultdict(list)
        for word, entries in rows:
            groups[*self.folded(word, entries), self._pattern(word)[1]].append((word, entries))
        return [
            (self.spell(word), entries)
            for (pattern, folded, members), found in groups.items()
            for word, entries in ([(pattern, folded)] if len(found) == members else found)
        ]

    def spell(self, word: Sequence[str]) -> str:
        """A long word of one-character letters is easier to read without its spaces."""
        return "".join(word) if self._compact and len(word) > _LONG else spelled(word)

    def legend(self, words: Iterable[str]) -> list[str]:
        """A sentence on the extra indices, if these folded words have any."""
        families = {letter.family for letter in self._indexed.values()}
        extra = any(x not in families and x not in self._names for w in words for x in w.split())
        return ["Different indices take different values."] if extra and families else []

    def group(self, rows: Iterable[WordsRow]) -> list[tuple[list[str], Entries]]:
        words: dict[Entries, list[str]] = defaultdict(list)
        for word, entries in self.fold(rows):
            words[entries].append(word)
        return [(found, entries) for entries, found in words.items()]

    def words(self, words: Iterable[Sequence[str]]) -> list[str]:
        return [word for word, _ in self.fold((word, ()) for word in words)]

    def named(
        self, words: Sequence[Sequence[str]], most: int, space: str = " ", are_all: bool = True
    ) -> str:
        """Name the first few words. If these `are_all`, count the rest member by member."""
        folded = self.words(words)[:most]
        members = Counter(self.spell(self.folded(word, ())[0]) for word in words)
        rest = len(words) - sum(members.get(name, 1) for name in folded)
        text = ", ".join(name.replace(" ", space) for name in folded) + and_more(rest, are_all)
        if rest and are_all and len(folded) + rest != len(words):
            text += f" ({len(words)} in all)"  # a word with an index stands for several
        return text


def and_more(count: int, is_known: bool) -> str:
    """End a list of words. Unless their number `is_known`, the count is only a lower bound."""
    if not count:
        return ""
    return f" and {count} more" if is_known else " and others"


def _renamed(cell: Cell, names: dict[str, str]) -> Cell:
    return replace(
        cell, text=re.sub(r"<?\w+(\.\d+)?>?", lambda m: names.get(m[0], m[0]), cell.text)
    )

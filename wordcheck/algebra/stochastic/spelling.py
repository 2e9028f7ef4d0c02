"""Coefficients as formulas in h and iterated integrals, such as h*J[A_1]/2."""

from collections.abc import Sequence
from typing import NamedTuple

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.linear import nonzero
from wordcheck.algebra.numbers.scalars import is_zero
from wordcheck.algebra.stochastic.integrals import (
    SPARE,
    TIME,
    Integral,
    Monomial,
    RandomVariable,
    Value,
    terms_of,
)
from wordcheck.algebra.stochastic.path import BrownianPath
from wordcheck.algebra.words.alphabet import Word, weight_of


def simplest(value: Value, path: BrownianPath) -> Value:
    """The same random variable, over the whole step if it can be."""
    integrals = [integral for monomial in terms_of(value) for integral in monomial]
    drawn = any(integral.kind.startswith("X") for integral in integrals)
    if not drawn and any((i.start, i.end) != (0, path.last) for i in integrals):
        whole = path.over_whole_step(value)
        return value if whole is None else whole
    return value


def formula(value: Value, word: Word, path: BrownianPath, digits: int | None = None) -> str:
    """The coefficient of `word`, with the powers of h that its weight implies.

    Factors are ordered by where their letters stand in the word, so that words which differ
    only by an index get formulas that differ only by that index.
    """
    alphabet = path.alphabet
    if not isinstance(value, RandomVariable):
        step = [printing.power("h", weight_of(alphabet.grade(word)))]
        return "0" if is_zero(value) else printing.product(value, step, digits=digits)

    def key(integral: Integral) -> tuple[object, ...]:
        letters = [word.index(k) if k in word else k for k in integral.word]
        return (
            integral.kind if integral.kind in ("H", "K", *SPARE) else "",
            integral.start,
            integral.end,
            letters,
            integral.word,
        )

    def term(monomial: Monomial) -> list[str]:
        grade = sum(1 if k in alphabet.noises else 2 for i in monomial for k in i.word)
        n = weight_of(alphabet.grade(word) - grade)
        factors = [printing.power("h", n)] if n else []
        for integral in sorted(set(monomial), key=key):
            text = _integral(integral, word, path, digits)
            factors.append(printing.power(text, monomial.count(integral)))
        return factors

    terms = nonzero(terms_of(value))
    ordered = sorted(terms, key=lambda monomial: sorted(map(key, monomial)))
    return printing.total(printing.product(terms[m], term(m), digits=digits) for m in ordered)


def _integral(integral: Integral, word: Word, path: BrownianPath, digits: int | None) -> str:
    alphabet, letters = path.alphabet, integral.word
    if TIME in letters:
        # Any deterministic letter means dt; show those of the word where they fit.
        timed = tuple(k if k in alphabet.noises else TIME for k in word)
        starts = (k for k in range(len(word)) if timed[k : k + len(letters)] == letters)
        letters = next((word[k : k + len(letters)] for k in starts), letters)
    text = " ".join("t" if k == TIME else alphabet.names[k] for k in letters)
    if (integral.start, integral.end) != (0, path.last):
        ends = (printing.number(path.cuts[k], digits) for k in (integral.start, integral.end))
        text += "; {}..{}".format(*ends)
    return f"{integral.kind}[{text}]"


class Coefficient(NamedTuple):
    """The coefficient of a word in a series: one random variable for each outcome of `either`."""

    outcomes: Sequence[Value]
    word: Word
    path: BrownianPath

    def text(self, digits: int | None = None) -> str:
        return one_of([formula(value, self.word, self.path, digits) for value in self.outcomes])


def one_of(formulas: Sequence[str]) -> str:
    """The outcomes of `either`."""
    distinct = list(dict.fromkeys(formulas))
    return distinct[0] if len(distinct) == 1 else f"either({', '.join(distinct)})"

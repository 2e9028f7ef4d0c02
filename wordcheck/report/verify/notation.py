"""The sentences that define the notation of the tables. Only what is shown gets defined."""

import re
import shlex
from collections.abc import Iterable, Sequence

from wordcheck.analysis.verify.grounds import Grounds
from wordcheck.reading.as_written import command_line
from wordcheck.report.formats.sheet import TIE, Cell, Line

# A pattern that finds each piece of notation in a formula, and what that notation means.
_SYMBOLS = {
    r"\bJ\[": "J[w] is the iterated Stratonovich integral of the word w over the step.",
    r"\bI\[": "I[w] is the iterated Itô integral of the word w over the step.",
    r"; [^]]*\.\.[^]]*\]": f"With ;{TIE}s..t it is over the piece from s*h to t*h.",
    r"\[([^]]* )?t[] ;]": "In it, the letter t stands for dt.",
    r"\bW\[": "W[...] is the Brownian increment of that noise.",
    r"\b[HK]\[": "H[...] and K[...] are the Lévy areas of that noise.",
    r"\bX\d*\[": "X[...] is a random number that is no part of the Brownian path.",
    r"<\w+>": "The letter <A>, of weight 1, is the quadratic variation of the noise A.",
    r"\beither\(": "either(x, y) lists the outcomes of the random choice.",
}
_SOLVER_LETTER = re.compile(r"[^\W\d][\w+]*\.\d+\w*")
_STATUSES = {
    "rounded": '"rounded": it holds to the digits given.',
    "cancels": '"cancels": the sides differ, but the error terms of this weight sum to zero.',
    "vanishes": '"vanishes": the word has no part in the error.',
}
_UNBROKEN = 54  # characters: a command of no more stays on one line, even of a narrow screen


def _tied(text: str) -> str:
    return text.replace(" ", TIE)


def words_paragraph() -> Line:
    """Say what words, basis functions and order conditions are."""
    return Line(
        "A word w is a string of letters, earliest first; their weights add up to its power of h. "
        "The step and the exact solution are both sums, over words, of a coefficient times the "
        f"basis function {_tied('f_w = D_w x')}. Here D_a differentiates along the field of a, and "
        f"{_tied('D_(a b) = D_a D_b')}. The condition of w is that its two coefficients agree."
    )


def command(name: str, grounds: Grounds, *options: str) -> str:
    """Quote a command that is about this method, in the ranges of its tables."""
    ranges, indices = grounds.method.ranges, {}
    if ranges and not grounds.decided.is_written_out:
        indices = {index: grounds.shown.method.system.indices[index] for index in ranges.sizes}
    arguments = command_line(grounds.method, indices) or "FILE"
    text = " ".join(["wordcheck", name, arguments, *options])
    return f"`{_tied(text) if len(text) <= _UNBROKEN else text}`"


class Glossary:
    """This defines the notation of one sheet, each piece where it is first used."""

    def __init__(self, grounds: Grounds) -> None:
        self._grounds = grounds
        self._said: set[str] = set()

    def once(self, sentences: Iterable[str]) -> list[str]:
        """Return those of the sentences that have not been said yet."""
        new = [sentence for sentence in sentences if sentence not in self._said]
        self._said.update(new)
        return new

    def of(self, cells: Sequence[Cell]) -> list[str]:
        """Define the symbols, the status words and the letters of solvers in these cells."""
        formulas = "\n".join(cell.text for cell in cells if cell.kind in ("math", "words"))
        statuses = {cell.text for cell in cells if cell.kind == "mark"}
        sentences = [text for pattern, text in _SYMBOLS.items() if re.search(pattern, formulas)]
        sentences += (text for status, text in _STATUSES.items() if status in statuses)
        sentences = self.once(sentences)
        if (letter := _SOLVER_LETTER.search(formulas)) and self.once([_SOLVER_LETTER.pattern]):
            part = letter[0].partition(".")[0]
            sentences.append(
                f"{letter[0]} and so on are extra letters, for the error of the solver of {part}; "
                f"{command('explain', self._grounds, shlex.quote(letter[0]))} shows the field."
            )
        return sentences

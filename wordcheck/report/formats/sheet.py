"""A report as tables and sentences, before it is set for a terminal, Markdown or LaTeX."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

# Only what makes the command fail is "bad", and red. Any other fault is "limiting" if it decides a
# result, and else "tolerated".
Tone = Literal["plain", "good", "bad", "limiting", "tolerated", "unsure", "quiet"]


@dataclass(frozen=True)
class Cell:
    """A cell of a grid. `kind` says how it is set: words and formulas are mathematics in LaTeX."""

    text: str = ""
    kind: Literal["text", "math", "words", "mark"] = "text"
    tone: Tone = "plain"


@dataclass(frozen=True)
class Grid:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    keys: int = 1  # if it is too wide it is split, with so many first columns in each part


@dataclass(frozen=True)
class Line:
    text: str
    tone: Tone = "plain"
    kind: Literal["text", "heading", "verdict", "indented", "code"] = "text"


Sheet = Sequence[Grid | Line]
GAP = Line("")
MARKS = {
    "plain": "",
    "good": "✓",
    "bad": "✗",
    "limiting": "✗",
    "tolerated": "✗",
    "unsure": "≈",
    "quiet": "·",
}
TIE = "\u00a0"  # in a Line: a space at which it must not be broken


def math(text: object, tone: Tone = "plain") -> Cell:
    return Cell(str(text), "math", tone)


def size_of(formula: str) -> Cell:
    """What stands for a formula that would fill the screen."""
    return Cell(counted(formula.count(" + ") + formula.count(" - ") + 1, "term"), tone="quiet")


def counted(count: int | Fraction, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def ranges_text(sizes: Mapping[str, int], before: str = "") -> str:
    return before + ", ".join(f"{i}{TIE}={TIE}{n}" for i, n in sizes.items()) if sizes else ""


def given_up_note(losses: Sequence[str]) -> list[Line]:
    advice = f"--limit{TIE}effort=1000 allows ten times more."
    text = f"Given up as too costly: {'; '.join(losses)}. {advice}"
    return [Line(text, "quiet")] if losses else []

"""What the terminal can show: how wide it is, and whether it has Unicode and colour."""

import locale
import os
import sys
from contextlib import suppress

from wordcheck.report.formats.sheet import MARKS, TIE, Line, Tone

_ASCII = {"✓": "+", "✗": "x", "≈": "~", "·": "."}
_NARROWEST, _USUAL = 20, 80  # columns


def unicode_is_safe() -> bool:
    # Python writes UTF-8 even in the C locale, where the terminal may not read it.
    encodings = [sys.stdout.encoding, locale.getencoding() if os.name == "posix" else "utf"]
    return all((encoding or "").lower().startswith("utf") for encoding in encodings)


def takes_styles() -> bool:
    """Tell whether standard output shows bold type and colour. NO_COLOR takes only the colour."""
    if os.environ.get("TERM") in ("dumb", "unknown"):
        return False
    return sys.stdout.isatty() or bool(os.environ.get("FORCE_COLOR"))


def width() -> int:
    """Return COLUMNS if that is a usable width, or else the width of the terminal, or else 80."""
    columns = os.environ.get("COLUMNS", "")
    if columns.isdecimal() and int(columns) >= _NARROWEST:
        return int(columns)
    for stream in (0, 1, 2):
        with suppress(OSError):
            if (size := os.get_terminal_size(stream).columns) >= _NARROWEST:
                return size
    return _USUAL


def mark(tone: Tone) -> str:
    symbol = MARKS[tone] or " "
    return symbol if unicode_is_safe() else _ASCII.get(symbol, symbol)


def respelled(text: str) -> str:
    """Take the accents off the program's own words, if the terminal cannot show them."""
    return text if unicode_is_safe() else text.replace("Itô", "Ito").replace("Lévy", "Levy")


def verdict_text(verdict: Line) -> str:
    return f"{mark(verdict.tone)} {verdict.text.replace(TIE, ' ')}"

"""The line on a terminal that says how far the work has come."""

import sys
import time

_PATIENCE, _PAUSE = 0.5, 0.05  # seconds before it is first drawn, and between two bars
_BAR = 20  # characters


class ProgressLine:
    """One line of standard error, redrawn in place once the work has lasted half a second.

    It does without rich's live display, which hides the cursor: a worker that draws may be killed.
    """

    def __init__(self) -> None:
        self._first_due = self._due = time.monotonic() + _PATIENCE

    def __call__(self, activity: str, done: float | None) -> None:
        if time.monotonic() < self._due:
            return
        _draw(activity, done)
        self._due = time.monotonic() + (0 if done is None else _PAUSE)

    def clear(self) -> None:
        """Erase the line, which a worker may have drawn even if this process has not."""
        if time.monotonic() >= self._first_due:
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()


def _draw(activity: str, done: float | None) -> None:
    from rich.console import Console
    from rich.progress_bar import ProgressBar
    from rich.segment import Segments
    from rich.table import Table
    from rich.text import Text

    from wordcheck.report.formats import screen

    has_unicode = screen.unicode_is_safe()
    console = Console(stderr=True)
    row = Table.grid(padding=(0, 1))
    label = Text(activity, no_wrap=True, overflow="crop")
    if done is None:
        row.add_row(label)
    else:
        row.add_column(min_width=_BAR)
        row.add_column(min_width=4)
        row.add_row(ProgressBar(1, done, width=_BAR), Text(f"{done:4.0%}"), label)
    # The last column stays free, since writing there would move the cursor to the next line.
    options = console.options.update_width(screen.width() - 1)
    options.encoding = options.encoding if has_unicode else "ascii"
    line = console.render_lines(row, options, pad=False)[0]
    with console.capture() as drawn:
        console.print(Segments(line), end="", crop=False)
    sys.stderr.write(f"\r\x1b[K{drawn.get()}")
    sys.stderr.flush()

"""Figures, which need the optional extra."""

import io
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from wordcheck.errors import InputError, Place

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = (".png", ".pdf", ".svg")
# Okabe and Ito's colours, which readers with any kind of colour vision tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")


class Plot(NamedTuple):
    """A figure, and what it does not show."""

    figure: "Figure"
    left_out: Sequence[str] = ()  # each completes the sentence "The figure leaves out ..."


def require(module: str, purpose: str) -> None:
    try:
        found = find_spec(module)
    except (ImportError, ValueError):
        found = None
    if not found:
        raise InputError(
            f"{purpose} needs {module}, from the extra wordcheck[plot]: run "
            'pip install ".[plot]" in the source folder, or pip install numpy matplotlib'
        )


def check_plot(path: Path) -> None:
    """Find out before the work, and not after it, that the figure cannot be drawn."""
    require("matplotlib", "--plot")
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"the file must end in {', '.join(_FORMATS)}", Place("--plot"))


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def plain(text: str) -> str:
    """A name as Matplotlib should show it: a dollar starts no formula."""
    return text.replace("$", r"\$")


def encode(figure: "Figure", path: Path) -> bytes:
    out = io.BytesIO()
    figure.savefig(out, format=path.suffix.lower()[1:])
    return out.getvalue()

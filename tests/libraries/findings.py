"""Holds a library to the manual's table of what was found in it."""

import re
from importlib.metadata import version
from pathlib import Path
from warnings import warn

import wordcheck

GUIDE = Path(__file__).parents[2] / "docs" / "check-your-function.md"


def check(library, name, run):
    """A new release of the library is held to the same orders, so that it shows any change."""
    row = rf"(?m)^\| {library} ([\d.]+) \|[^|]*`{name}`[^|]*\| ([\d, ]+) \|(.*)\|$"
    release, orders, sequence = re.search(row, GUIDE.read_text(encoding="utf-8")).groups()
    if not version(library).startswith(release):
        warn(f"the manual has {library} {release}, and this is {version(library)}", stacklevel=1)
    strong, _, weak = orders.partition(", ")
    method = wordcheck.from_python(run, system="langevin" if weak else "newton")
    result = wordcheck.verify(method)
    assert (result.strong.order, result.weak.order) == (int(strong), int(weak or strong))
    assert result.strong.sharp
    assert f"The integrator is {sequence.strip() or 'no splitting'}" in str(method)

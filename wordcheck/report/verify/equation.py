"""The equation that was checked: its calculus, and each letter with its part and vector field."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.words.alphabet import Letter, weight_of
from wordcheck.analysis.scope import BRIEF, Scope
from wordcheck.errors import joined, listed
from wordcheck.model.method import Method
from wordcheck.reading.as_written import WrittenEquation, written_equation
from wordcheck.report.formats.sheet import TIE, Cell, Grid, Line, counted, math
from wordcheck.report.letters import beginning
from wordcheck.stages.stage import Flow, Part
from wordcheck.stages.symbols import exact_value

_ROWS = 9  # beyond which letters and components are only counted
_CHARACTERS = 56  # of one formula


class _Family(NamedTuple):
    """A letter as it was declared, such as a or A_i, with what its row of the table says."""

    letter: Letter  # its first member
    parts: str
    components: Mapping[str, str] | None  # None if its field is generic


def _parts_with(members: Sequence[int], parts: Sequence[Part], names: Sequence[str]) -> str:
    """Name the parts that have these letters, and say so if one scales them or has only some."""
    found = []
    for part in parts:
        scales = {k: scale for k, scale in part.scales if k in members}
        if not scales:
            continue
        remarks = []
        if len(scales) < len(members) and part.name != "+".join(names[k] for k in part.letters):
            remarks.append(listed((names[k] for k in scales), 2))
        values = dict.fromkeys(printing.number(exact_value(x), BRIEF) for x in scales.values())
        if [*values] != ["1"]:
            remarks.append(f"times{TIE}{listed(values, 2)}")
        found.append(f"{part.name} ({', '.join(remarks)})" if remarks else part.name)
    return listed(found, 3)


def _families(method: Method, written: WrittenEquation) -> list[_Family]:
    """List the letters in the order of their parts, and within a part the drifts first."""
    alphabet = method.system.alphabet
    stages = (*method.written_step.processor, *method.written_step.stages)
    in_use = {stage.part.name for stage in stages if isinstance(stage, Flow)}
    members = {
        family: [k for k, letter in enumerate(alphabet.letters) if letter.family == family]
        for family in written.fields
    }
    families = []
    for family, letters in members.items():
        parts = [part for part in method.parts if not {*part.letters}.isdisjoint(letters)]
        parts = [part for part in parts if part.name in in_use] or parts[:1]
        place = method.parts.index(parts[0]) if parts else len(method.parts)
        letter = alphabet.letters[letters[0]]
        components = written.fields[family] if method.system.fields else None
        row = _Family(letter, _parts_with(letters, parts, alphabet.names), components)
        families.append((place, -letter.grade, row))
    return [row for *_, row in sorted(families, key=lambda ranked: ranked[:2])]


def _field_cells(components: Mapping[str, str] | None, most: int) -> list[Cell]:
    if components is None:
        return [Cell("any")]
    cells = []
    for variable, formula in components.items():
        text = f"{variable}: {beginning(formula, _CHARACTERS)}"
        # What is abbreviated is no formula that could be typeset.
        cells.append(math(text) if len(formula) <= _CHARACTERS else Cell(text))
    if len(cells) > most + 1:
        cells[most:] = [Cell(f"and {len(cells) - most} more components", tone="quiet")]
    return cells or [math(0)]


def _rows(families: Sequence[_Family]) -> Iterator[list[Cell]]:
    """Yield the rows of the letters, one for each component that is shown."""
    height = sum(max(1, len(family.components or ())) for family in families)
    most = _ROWS if height <= _ROWS else max(1, _ROWS // len(families) - 1)
    for letter, parts, components in families:
        weight = weight_of(letter.grade)
        differential = math("dt" if weight == 1 else f"dW({letter.family})")
        first, *others = _field_cells(components, most)
        yield [
            Cell(parts or "none"),
            Cell(letter.family, "words"),
            math(weight),
            first,
            differential,
        ]
        for field in others:
            yield [Cell(), Cell(), Cell(), field, Cell()]


def _ranges(method: Method) -> Iterator[str]:
    """Yield the values of each index, as the file gives them."""
    ranges, roots = method.ranges, method.system.roots
    for root in dict.fromkeys(roots.values()):
        indices = ", ".join(index for index in roots if roots[index] == root)
        size = method.system.indices[root]
        if ranges and root in ranges.sizes:
            if ranges.are_open:
                yield f"{indices} in any range"
                continue
            size = ranges.sizes[root]
        values = ", ".join(map(str, range(1, size + 1))) if size <= 3 else f"1, ..., {size}"
        yield f"{indices} = {values}"


def _title(method: Method) -> str:
    system = method.system
    calculus = "Itô" if system.ito else "Stratonovich"
    ranges = "; ".join(_ranges(method))
    title = f"Equation ({calculus if system.alphabet.noises else 'no noise'})"
    return f"{title}, with {ranges}" if ranges else title


def _remarks(written: WrittenEquation, scope: Scope) -> Iterator[str]:
    """Say what the names in the fields stand for, and what restricts the fields."""
    free = []
    for names, noun in ((written.constants, "constant"), (written.functions, "smooth function")):
        if names:
            free.append(f"any {noun}{'s' if names[1:] else ''} {listed(names, 6)}")
    for_any = f", for {' and '.join(free)}" if free else ""
    yield f"The change dx of the state is the sum of these terms{for_any}."
    if names := written.complex_names:
        yield f"{joined(names)} {'are' if names[1:] else 'is'} complex."
    if scope.vanishing:
        brackets = (f"{bracket}{TIE}={TIE}0" for bracket in scope.vanishing)
        yield f"The fields are such that {listed(brackets, 4)}."
    if written.constraints:
        equations = listed((beginning(x, _CHARACTERS) for x in written.constraints), 3)
        yield f"Constraint forces are added to the fields, so that {equations}."


def equation_blocks(method: Method, scope: Scope) -> Iterator[Grid | Line]:
    written = written_equation(method)
    families = _families(method, written)
    shown = families if len(families) <= _ROWS else families[: _ROWS - 1]
    columns = ["part", "letter", "weight", "vector field", "multiplies"]
    rows = [*_rows(shown)]
    if hidden := len(families) - len(shown):
        more = Cell(f"and {counted(hidden, 'more letter')}", tone="quiet")
        rows.append([Cell(), Cell(), Cell(), more, Cell()])
    if all(family.parts in (family.letter.family, "") for family in families):
        # Each letter is its own part, so that column would say nothing.
        yield Grid(_title(method), columns[1:], [row[1:] for row in rows])
    else:
        yield Grid(_title(method), columns, rows, keys=2)
    yield Line(" ".join(_remarks(written, scope)), "quiet", "indented")

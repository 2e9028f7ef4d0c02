"""The report of `words`."""

from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import NamedTuple

from wordcheck.algebra.functions.notation import vector_text
from wordcheck.algebra.indexed.labels import named
from wordcheck.analysis.scope import Scope
from wordcheck.analysis.words import BasisFunction, Words
from wordcheck.report.families import index_note, written
from wordcheck.report.formats.data import Record, spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math, ranges_text
from wordcheck.report.letters import component_rows, multiplier_legend, multiplier_texts


class Listed(NamedTuple):
    """A basis function as text."""

    word: tuple[str, ...]
    weight: Fraction
    components: Mapping[str, str] | None
    reason: str | None  # why it vanishes


def listed_function(function: BasisFunction, scope: Scope | None = None) -> Listed:
    """With a `scope`, it is that of a whole family, and has symbolic indices."""
    word, suffix = function.word, function.vanishing_suffix
    components = None if function.field is None else {} if scope else vector_text(function.field)
    if scope:
        components = written(scope, function.field or {}, word=word)
        word = tuple(named(word, scope.index_names))
    reason = None
    if suffix and len(suffix) < len(word):
        reason = f"its suffix {spelled(word[-len(suffix) :])} vanishes"
    elif suffix:
        reason = "its own Jacobian product is zero" if word[1:] else "its field is zero"
    return Listed(word, function.weight, components, reason)


def function_record(function: Listed) -> Record:
    return {
        "weight": function.weight,
        "word": spelled(function.word),
        "vanishes": function.reason is not None,
        "reason": function.reason,
        "basis_function": function.components,
    }


def report(result: Words) -> Report:
    families = [listed_function(function, result.scope) for function in result.families or ()]
    general = result.families is not None and result.scope.open
    functions = families if general else [*map(listed_function, result.functions)]
    texts = (t for f in families for pair in (f.components or {}).items() for t in (*f.word, *pair))
    rows, weight = [], None
    for function in functions if result.families is None else families:
        lead = [
            math("" if function.weight == weight else function.weight),
            Cell(spelled(function.word), "words"),
        ]
        weight, reason = function.weight, function.reason
        lines = component_rows(function.components or {}, result.scope)
        lines = lines or [[Cell(), Cell(f"0: {reason}" if reason else "generic", tone="quiet")]]
        rows += [[*([Cell()] * 2 if k else lead), *line] for k, line in enumerate(lines)]
    counts = [asdict(count) | {"pruned": count.total - count.surviving} for count in result.counts]
    columns = ["weight", "total", "surviving", "pruned"]
    sheet: list[Grid | Line] = [
        Grid("Basis functions", ["weight", "word", "", "f_w"], rows),
        *index_note(result.scope, texts, (f.word for f in families)),
        GAP,
        *multiplier_legend(result.scope),
        Grid(
            "Words by weight" + ranges_text(result.scope.indices, ", for "),
            columns,
            [[math(count[c]) for c in columns] for count in counts],
        ),
    ]
    if any(count["pruned"] for count in counts):
        meaning = "A word is pruned if its basis function is zero; --all lists such words."
        if not result.scope.deterministic:
            meaning += " They can still limit the weak order."
        sheet.append(Line(meaning, "quiet", "indented"))
    records = [*map(function_record, functions)]
    flat = [
        {
            **record,
            "basis_function": "; ".join(
                f"{x}: {f}" for x, f in (function.components or {}).items()
            ),
        }
        for record, function in zip(records, functions, strict=True)
    ]
    header = ["weight", "word", "vanishes", "reason", "basis_function"]
    formulas = {
        f"{spelled(f.word)}: {x}": text
        for f in functions
        for x, text in (f.components or {}).items()
    }
    document: dict[str, object] = {"weights": counts, "words": records}
    document |= {"multipliers": sizes} if (sizes := multiplier_texts(result.scope)) else {}
    return Report(sheet, header, flat, document, formulas)

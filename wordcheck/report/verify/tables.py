"""The report of `verify`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import spell, standard_bracket
from wordcheck.analysis.scope import BRIEF, digits_for
from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.analysis.verify.tables import Commutators, Listing, Tables
from wordcheck.analysis.verify.verdict import Claim, Condition, Verification
from wordcheck.deferred import evolved, later
from wordcheck.engine.merits.generalized import Generalized
from wordcheck.engine.orders.conditions import ErrorTerm, Status
from wordcheck.engine.orders.order import KINDS, Kind, Order
from wordcheck.report import verdict
from wordcheck.report.folding import Entries, Folder
from wordcheck.report.formats.data import Record, spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import (
    GAP,
    TIE,
    Cell,
    Grid,
    Line,
    Sheet,
    Tone,
    counted,
    given_up_note,
    math,
    size_of,
)
from wordcheck.report.formats.terminal import render
from wordcheck.report.letters import legend
from wordcheck.report.verdict import CONVENTION
from wordcheck.report.verify.rows import condition_of

COLUMNS = (
    *("method", "kind", "weight", "word", "status"),
    *("numerical", "exact", "mean_error", "mean_square_error"),
)
TONES: Mapping[Status, Tone] = {
    "satisfied": "good",
    "rounded": "unsure",
    "cancels": "unsure",
    "violated": "bad",
    "vanishes": "quiet",
}
_SHORT_TABLE = 64  # conditions: a table of no more is shown whole
_WORDS, _CHARACTERS = 6, 64  # in a row, and in a formula, otherwise
_ROWS = (8, 4, 2, 1)  # of one weight: the most with which the sheet fits on a screen
_SCREEN = 60  # lines


def condition_record(condition: Condition) -> dict[str, object]:
    fields = {column: getattr(condition, column) for column in COLUMNS[1:]}
    return fields | {"word": spelled(condition.word)}


def csv_records(result: Verification) -> Iterator[Record]:
    return ({"method": result.name, **condition_record(c)} for c in result.conditions)


def _claim_record(claim: Claim) -> Record:
    record = {key: getattr(claim, key) for key in ("kind", "order", "outcome", "file", "line")}
    if claim.kind in KINDS:
        return record
    order = claim.entries if claim.kind == "generalized" else claim.claimed
    return record | {"order": order, "of": claim.of, "found": claim.found}


def _other_records(result: Verification) -> Record:
    records: dict[str, object] = {}
    if program := result.grounds.method.recognised:
        records["recognised"] = {
            k: getattr(program, k) for k in ("sequence", "friction", "temperature", "findings")
        }
    if result.generality.open:
        records["least_dimension"] = result.generality.witnesses
    if result.generality.obstacle:
        records["not_general_since"] = result.generality.obstacle
    if generalized := result.generalized:
        records["generalized"] = {"orders": generalized.orders, "sharp": generalized.sharp}
    if effective := result.effective:
        processor = [{"bracket": bracket, "coefficient": c} for bracket, c in effective.processor]
        records["effective"] = {
            "order": effective.order,
            "sharp": effective.sharp,
            "processor": processor,
        }
    return records


def _error_formula(order: Generalized) -> str:
    """A term is left out if the one without eps is as large."""
    free = order.unperturbed
    terms = [
        f"{'eps' if j == 1 else f'eps^{j}'}*h^{r + 1}"
        for j, r in enumerate(order.orders, 1)
        if free is None or r < free
    ]
    return " + ".join(terms if free is None else [f"h^{free + 1}", *terms])


def _other_orders(result: Verification) -> Iterator[Line]:
    if generalized := result.generalized:
        order = bound_text(tuple_text(generalized.orders), generalized.sharp)
        yield Line(f"Generalized order {order}: local error O({_error_formula(generalized)}).")
    if result.effective and (found := result.grounds.processor):
        from wordcheck.report.verify.processor import processor_lines

        yield from processor_lines(found, result.effective.stage, result.grounds.method)
    for claim in result.claims:
        if claim.kind in ("invariant", "marginal", "stability"):
            label = verdict.claim_label(claim, result)
            found_text = "" if claim.is_bound else f": it has {claim.found}"
            yield Line(f"The claimed {label} {claim.claimed} is {claim.outcome}{found_text}.")


def notes_of(result: Verification) -> list[str]:
    """List the notes of the verdict, and why its tables were cut short if they were."""
    cut_short = result.tables.cut_short if result.tables else None
    return [*result.notes, cut_short] if cut_short else [*result.notes]


def json_record(result: Verification) -> Record:
    conditions = [*map(condition_record, result.conditions)]
    return {
        "name": result.name,
        "file": result.file,
        "strong": verdict.order_record(result.strong),
        "weak": verdict.order_record(result.weak),
        "every_dimension": result.every_dimension,
        **_other_records(result),
        "claims": [*map(_claim_record, result.claims)],
        "notes": notes_of(result),
        "concerns": result.concerns,
        "exact_parts": result.exact_parts,
        "assumptions": result.assumptions,
        "timed_out": result.timed_out,
        "given_up": result.given_up,
        "decided_by": {
            k: {str(w): x for w, x in by.items()} for k, by in result.decided_by.items()
        },
        "conditions": conditions,
    }


def shortened(formula: str) -> Cell:
    return math(formula) if len(formula) <= _CHARACTERS else size_of(formula)


def _entries(condition: Condition) -> Entries:
    numerical, error = condition._brief
    status = Cell(condition.status, "mark", TONES[condition.status])
    shown = "" if condition.status == "satisfied" else error
    return shortened(numerical), math(condition.exact), math(shown), status


def _tally(conditions: Sequence[Condition], more: bool) -> Iterator[list[Cell]]:
    counts = Counter(condition.status for condition in conditions)
    for status in TONES:
        if count := counts.get(status):
            text = f"{count} more" if more else counted(count, "word")
            yield [
                Cell(text, tone="quiet"),
                Cell(),
                Cell(),
                Cell(),
                Cell(status, "mark", TONES[status]),
            ]


def _sample(conditions: Sequence[Condition], folder: Folder, most: int) -> list[Condition]:
    """Enough of the largest errors to fill a few rows. Words that fold together stay together."""
    ranked = sorted(conditions, key=lambda c: -float(f"{c._size:.6g}"))
    kept: dict[Entries, set[tuple[str, ...]]] = {}
    sample = set()
    for condition in ranked[: 40 * most]:
        pattern, entries = folder.folded(condition.word, _entries(condition))
        if entries in kept or len(kept) < most:
            patterns = kept.setdefault(entries, set())
            if pattern in patterns or len(patterns) < min(_WORDS, 2 * most):
                patterns.add(pattern)
                sample.add(condition.word)
    return [c for c in conditions if c.word in sample]


def _shown(
    conditions: Sequence[Condition], order: Order, deep: bool, folder: Folder, most: int
) -> Sequence[Condition]:
    """In a long table: the words that limit the order and, if `deep`, later violations."""
    limiting = set(order.words)
    later = deep and conditions[0].weight > order.local
    wanted = [c for c in conditions if c.word in limiting or (later and c.status == "violated")]
    return _sample(wanted, folder, most)


def _table(
    result: Verification, tables: Tables, conditions: Sequence[Condition], most: int
) -> Iterator[Grid | Line]:
    kind = conditions[0].kind
    everything = tables.listing.all_words
    deep = bool(tables.listing.depth)
    folder, order = Folder(result.grounds.scope), result.orders[kind]
    early = sum(c.weight <= order.local for c in conditions)
    rows: list[list[Cell]] = []
    for weight, group in groupby(conditions, key=lambda c: c.weight):
        own_weight = list(group)
        short = len(conditions) <= _SHORT_TABLE or (
            weight <= order.local and 2 * early <= _SHORT_TABLE
        )
        shown = (
            own_weight
            if everything or (short and kind == "strong" and most == _ROWS[0])
            else _shown(own_weight, order, deep, folder, most)
        )
        groups = folder.group((c.word, _entries(c)) for c in shown)
        block = [[Cell(", ".join(words), "words"), *entries] for words, entries in groups]
        listed = {c.word for c in shown}
        block += _tally([c for c in own_weight if c.word not in listed], more=bool(block))
        rows += [[math("" if k else weight), *row] for k, row in enumerate(block)]
    plain = result.grounds.method.deterministic
    title = "Order conditions" if plain else f"{kind.capitalize()} conditions"
    sides = ["numerical", "exact"] if plain or kind == "strong" else ["mean", "exact"]
    error = "error" if plain or kind == "weak" else "E error^2"
    yield Grid(title, ["weight", "word", *sides, error, "status"], rows, keys=2)
    words = [word for row in rows if row[1].kind == "words" for word in row[1].text.split(", ")]
    notes = ["Errors are at h = 1.", *folder.legend(words)]
    if parts := dict.fromkeys(
        x.partition(".")[0] for word in words for x in word.split() if "." in x
    ):
        letters = ", ".join(f"{part}.1" for part in parts)
        notes.append(
            f"{letters} and so on are the errors of solvers; `explain` shows their fields."
        )
    if tables.listing.lyndon_only and kind == "strong":
        notes.append("Only Lyndon words are listed.")
    elif (hidden := tables.words_in(kind) - len(conditions)) > 0:
        why = (
            "whose basis function vanishes" if kind == "strong" else "with mean zero on both sides"
        )
        notes.append(f"Left out: {counted(hidden, 'word')} {why}.")
    if any(row[1].tone == "quiet" for row in rows):
        notes.append(f"--format{TIE}csv lists those that are only counted.")
    yield Line(" ".join(notes), "quiet", "indented")
    yield GAP


def _commutators(result: Verification, found: Commutators, most: int) -> Iterator[Grid | Line]:
    def row(term: ErrorTerm, words: int) -> list[Cell]:
        status: Status = (
            "cancels" if not term.word_by_word else "rounded" if term.residual else "satisfied"
        )
        residual = Cell(f"{term.residual:.1e}" if term.residual else "")
        return [
            math(weight_of(term.grade)),
            Cell(f"{words:,}"),
            Cell(status, "mark", TONES[status]),
            residual,
        ]

    columns = ["weight", "words", "status"]
    if any(t.residual for t, _ in found.held):
        columns.append("residual")
    if found.held:
        yield from (
            Grid("Weights that hold", columns, [row(*x)[: len(columns)] for x in found.held]),
            GAP,
        )
    leading, scope = found.leading, result.grounds.scope
    if not (words := [*leading.coefficients][: max(most, 4)]):
        if not leading.complete:
            yield from (Line("The leading error is too long to be written out.", "quiet"), GAP)
        return
    names = [letter.name for letter in scope.letters]
    shown = [
        [
            math(spell(standard_bracket(w), names)),
            math(printing.number(leading.coefficients[w], BRIEF)),
        ]
        for w in words
    ]
    yield Grid(f"Leading error, of weight {result.weak.local}", ["bracket", "coefficient"], shown)
    step = "h" if result.weak.local == 1 else f"h^{result.weak.local}"
    notes = [f"One step is off by {step} times their sum, with {CONVENTION}."]
    if not leading.complete:
        notes.append("The brackets are too many to find; these few prove the failure.")
    elif more := len(leading.coefficients) - len(shown):
        notes.append(f"`wordcheck modified` lists {counted(more, 'smaller term')} too.")
    if not leading.reduced:
        notes.append("Some of them may depend on others for this system.")
    yield from (Line(" ".join([*notes, "--all lists the words."]), "quiet", "indented"), GAP)
    visible = {names[k] for word in words for k in word}
    letters = [letter for letter in found.letters if letter.name in visible]
    if most > 2:
        yield from legend(letters, scope)
    elif letters:
        where = f"`explain` shows the field of a solver's letter, such as {letters[0].name}."
        yield from (Line(where, "quiet", "indented"), GAP)


def sheet(result: Verification) -> Sheet:
    """Unless more is asked for, its tables have as many rows as let it fit on a screen."""
    tables, method = result.tables, result.grounds.method
    assert tables
    is_default = tables.listing == Listing()
    brackets = tables.commutators() if method.deterministic and is_default else None
    kinds = () if brackets else tables.kinds[: 1 if method.deterministic else 2]
    conditions = _conditions(result, tables, kinds)
    for most in _ROWS:
        blocks = _sheet(result, brackets, conditions, most)
        if not is_default or render(blocks, colour=False, width=80).count("\n") <= _SCREEN:
            break
    return blocks


def _sheet(
    result: Verification, brackets: Commutators | None, conditions: Sequence[Condition], most: int
) -> Sheet:
    """Without randomness it shows brackets, unless something is asked about the words."""
    tables, method = result.tables, result.grounds.method
    assert tables
    heading = f"Method {result.name}" + (f" ({result.file})" if result.file else "")
    blocks: list[Grid | Line] = [Line(heading, kind="heading"), GAP]
    blocks += (Line(method.recognised.sentence), GAP) if method.recognised else ()
    blocks += _commutators(result, brackets, most) if brackets else ()
    for _, of_one_kind in groupby(conditions, lambda c: c.kind):
        blocks += _table(result, tables, [*of_one_kind], most)
    for label, order in verdict.orders_of(result).items():
        by_start = ("strong" if label.startswith("strong") else "weak") in result.long_run
        order = evolved(order, words=()) if brackets else order
        sentence = verdict.order_sentence(label.capitalize(), order, result.grounds.scope, by_start)
        blocks.append(Line(f"{sentence} {verdict.least_dimension(result, label)}".strip()))
    blocks += _other_orders(result)
    if not result.strong:
        cause = (
            "increments are not normal"
            if method.increments != "normal"
            else "carried values hand draws on"
        )
        blocks.append(Line(f"Its {cause}, so it has no strong order."))
    blocks.append(Line(" ".join([*verdict.scope_sentences(result), *result.assumptions]), "quiet"))
    blocks += given_up_note(result.given_up)
    blocks += [Line(note, "unsure") for note in notes_of(result)]
    return [*blocks, GAP, verdict.summary(result)]


def _conditions(
    result: Verification, tables: Tables, kinds: Sequence[Kind]
) -> tuple[Condition, ...]:
    method, digits = result.grounds.method, digits_for(result.grounds.method)
    return tuple(condition_of(row, digits, method.deterministic) for row in tables.rows(kinds))


def with_tables(result: Verification, tables: Tables) -> Verification:
    """The same verdict, to be shown with these tables."""
    conditions = later(partial(_conditions, result, tables, tables.kinds))
    return evolved(result, tables=tables, conditions=conditions)


def report(result: Verification) -> Report:
    """Each part is made only when it is read, since the table of all words may be huge."""

    def errors() -> dict[str, str | None]:
        return {
            f"{c.kind}: {spelled(c.word)}": f"{c.numerical} - ({c.exact})"
            for c in result.conditions
        }

    return Report(
        later(partial(sheet, result)),
        COLUMNS,
        later(lambda: [*csv_records(result)]),
        later(partial(json_record, result)),
        later(errors),
        summary=later(lambda: verdict.summary(result).text),
    )

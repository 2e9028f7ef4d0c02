"""The tables of the strong and the weak conditions, with one row for words that are alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from wordcheck.analysis.verify.verdict import Condition, Verification
from wordcheck.engine.orders.order import Kind
from wordcheck.report.folding import Entries, Folder
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line, counted, math, size_of
from wordcheck.report.verify.marks import TONES, Marks, status_cell
from wordcheck.report.verify.notation import Glossary
from wordcheck.report.verify.pruning import pruning_sentence
from wordcheck.report.verify.sample import Detail, Sampler

_CHARACTERS = 64  # of a formula, beyond which only its terms are counted


def shortened(formula: str) -> Cell:
    return math(formula) if len(formula) <= _CHARACTERS else size_of(formula)


class _WordTable:
    """The table of one kind of condition: some rows for each weight, and the totals."""

    def __init__(
        self,
        result: Verification,
        conditions: Sequence[Condition],
        detail: Detail,
        is_rejected: bool,
    ) -> None:
        assert result.tables
        self._result, self._tables, self._conditions = result, result.tables, conditions
        self._kind: Kind = conditions[0].kind
        self._has_totals = False
        self._marks = Marks(result, self._kind, is_rejected)
        self._folder = Folder(result.grounds.scope)
        self._sampler = Sampler(
            conditions,
            failing_weight=result.orders[self._kind].local,
            limiting=self._marks.limiting,
            looks_further=bool(result.tables.listing.depth),
            detail=detail,
            folder=self._folder,
            entries=self._entries,
        )

    def _entries(self, condition: Condition) -> Entries:
        numerical, error = condition._brief
        error = "" if condition.status == "satisfied" else error
        return shortened(numerical), math(condition.exact), math(error), self._marks.of(condition)

    def _totals(
        self, conditions: Sequence[Condition], shown: Sequence[Condition]
    ) -> Iterator[list[Cell]]:
        """Yield the count of each status that has more words than are shown, as the CSV has it."""
        totals = Counter(condition.status for condition in conditions)
        listed = Counter(condition.status for condition in shown)
        for status in sorted(TONES, key=lambda status: not listed[status]):
            if totals[status] == listed[status]:
                continue
            mark, text = status_cell(status), f"total:{TIE}{totals[status]}"
            if not listed[status]:
                text = counted(totals[status], "word")
                marks = (self._marks.of(c) for c in conditions if c.status == status)
                if any(hidden.tone == "bad" for hidden in marks):
                    mark = Cell(status, "mark", "bad")
            self._has_totals = True
            yield [Cell(text, tone="quiet"), Cell(), Cell(), Cell(), mark]

    def rows(self) -> list[list[Cell]]:
        rows = []
        for weight, group in groupby(self._conditions, key=lambda c: c.weight):
            conditions = [*group]
            shown: Sequence[Condition] = conditions
            if not self._tables.listing.all_words:
                shown = self._sampler.of_weight(conditions)
            alike = self._folder.group((c.word, self._entries(c)) for c in shown)
            block = [[Cell(", ".join(words), "words"), *entries] for words, entries in alike]
            block += self._totals(conditions, shown)
            rows += [[math("" if k else weight), *row] for k, row in enumerate(block)]
        return rows

    def heading(self) -> tuple[str, list[str], str]:
        """Return the title, the names of the columns, and the sentence that explains those."""
        at_one = f"at h{TIE}={TIE}1"
        if self._result.grounds.method.deterministic:
            title, side, error = "Order conditions", "numerical", "error"
            meaning = f"The error is numerical minus exact, {at_one}."
        elif self._kind == "strong":
            title, side, error = "Strong conditions", "numerical", "E error^2"
            meaning = f"E{TIE}error^2 is the mean square of numerical minus exact, {at_one}."
        else:
            title, side, error = "Weak conditions", "mean", "error"
            meaning = f"These compare the means of the coefficients; errors are {at_one}."
        return title, ["weight", "word", side, "exact", error, "status"], meaning

    def notation(self, rows: Sequence[Sequence[Cell]], glossary: Glossary) -> list[str]:
        """Return the sentences that define what these rows have."""
        cells = [cell for row in rows for cell in row]
        words = [word for cell in cells if cell.kind == "words" for word in cell.text.split(", ")]
        notes = self._folder.legend(words)
        if self._has_totals:
            has_indices = self._result.grounds.scope.indices
            each = ", and counts each value of an index" if has_indices else ""
            notes.append(f"A total includes the words shown{each}; --format{TIE}csv has them all.")
        return glossary.of(cells) + glossary.once(notes)

    def left_out(self, glossary: Glossary) -> str:
        """Say which words the table does not have, and why."""
        listing = self._tables.listing
        if listing.lyndon_only and self._kind == "strong":
            return "Only Lyndon words are listed."
        hidden = self._tables.words_in(self._kind) - len(self._conditions)
        if self._kind == "strong":
            depth = self._tables.depth(self._kind)
            return (
                "" if listing.all_words else pruning_sentence(self._result, depth, hidden, glossary)
            )
        if self._result.grounds.method.deterministic:
            return ""
        text = (
            "Not pruned, since the mean of an observable depends on D_w, which can be nonzero "
            "where f_w is zero."
        )
        if hidden > 0:
            text += f" Left out: {counted(hidden, 'word')} with mean zero on both sides."
        return text


def word_tables(
    result: Verification,
    conditions: Sequence[Condition],
    detail: Detail,
    is_rejected: bool,
    glossary: Glossary,
) -> Iterator[Grid | Line]:
    """Yield a table for each kind of condition, with its notes."""
    for _, of_one_kind in groupby(conditions, lambda c: c.kind):
        table = _WordTable(result, [*of_one_kind], detail, is_rejected)
        (title, columns, meaning), rows = table.heading(), table.rows()
        yield Grid(title, columns, rows, keys=2)
        yield Line(" ".join([meaning, *table.notation(rows, glossary)]), "quiet", "indented")
        if left_out := table.left_out(glossary):
            yield Line(left_out, "quiet", "indented")
        yield GAP

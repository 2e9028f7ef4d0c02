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

# The sample rows of one weight. A sheet has the most with which it fits on a screen. With 0, it has
# one each for the first weight and for the one that fails.
ROWS = (8, 4, 3, 2, 1, 0)
_SHORT_TABLE = 64  # conditions: a strong table of no more is shown whole
_WORDS, _CHARACTERS = 3, 64  # in a row, and in a formula, of any other
_CANDIDATES = 40  # words that are looked at for each row


def shortened(formula: str) -> Cell:
    return math(formula) if len(formula) <= _CHARACTERS else size_of(formula)


class _WordTable:
    """The table of one kind of condition, with at most `most` sample rows for each weight."""

    def __init__(
        self, result: Verification, conditions: Sequence[Condition], most: int, is_rejected: bool
    ) -> None:
        assert result.tables
        self._result, self._tables, self._conditions = result, result.tables, conditions
        self._kind: Kind = conditions[0].kind
        self._local, self._most = result.orders[self._kind].local, most
        self._marks = Marks(result, self._kind, is_rejected)
        self._folder = Folder(result.grounds.scope)

    def _entries(self, condition: Condition) -> Entries:
        numerical, error = condition._brief
        error = "" if condition.status == "satisfied" else error
        return shortened(numerical), math(condition.exact), math(error), self._marks.of(condition)

    def _sample(self, conditions: Sequence[Condition], rows: int) -> list[Condition]:
        """Choose conditions for these rows, or take all if they need only the row of the total."""
        generous = self._largest(conditions, rows + 1, 2 * _WORDS)
        if len(generous) == len(conditions):
            return generous
        return self._largest(conditions, rows, _WORDS)

    def _largest(self, conditions: Sequence[Condition], rows: int, words: int) -> list[Condition]:
        """Fill these rows with the largest errors. Words that fold into one stay together."""
        ranked = sorted(conditions, key=lambda c: -float(f"{c._size:.6g}"))
        kept: dict[Entries, set[tuple[str, ...]]] = {}
        sample = []
        for condition in ranked[: _CANDIDATES * rows]:
            pattern, entries = self._folder.folded(condition.word, self._entries(condition))
            if entries in kept or len(kept) < rows:
                patterns = kept.setdefault(entries, set())
                if pattern in patterns or len(patterns) < words:
                    patterns.add(pattern)
                    sample.append(condition)
        return sample

    def _is_whole(self, weight_conditions: Sequence[Condition]) -> bool:
        """Tell whether the conditions of one weight are so few that all of them are shown."""
        if self._tables.listing.all_words:
            return True
        if self._kind != "strong":
            return False
        if weight_conditions[0].weight <= self._local:
            early = sum(c.weight <= self._local for c in self._conditions)
            if 2 * early <= _SHORT_TABLE and self._most >= 1:
                return True
        return len(self._conditions) <= _SHORT_TABLE and self._most >= 2

    def _shown(self, conditions: Sequence[Condition]) -> Sequence[Condition]:
        """Choose the conditions of one weight that get a row, and are not only counted."""
        if self._is_whole(conditions):
            return conditions
        weight = conditions[0].weight
        if not self._most and 1 < weight != self._local:
            sample = []
        elif weight < self._local:
            # Where errors cancel, that is the thing to see; a plain sample does otherwise.
            satisfied = [c for c in conditions if c.status == "satisfied"]
            others = [c for c in conditions if c.status != "satisfied"]
            rows = max(1, self._most // (4 if others else 2))
            sample = self._sample(satisfied, rows) + self._sample(others, rows)
        elif weight == self._local or self._tables.listing.depth:
            violated = [c for c in conditions if c.status == "violated"]
            limiting = [c for c in violated if c.word in self._marks.limiting]
            sample = self._sample(limiting or violated, max(1, self._most))
        else:
            sample = []
        words = {condition.word for condition in sample}
        return [c for c in conditions if c.word in words]

    def _totals(
        self, conditions: Sequence[Condition], shown: Sequence[Condition]
    ) -> Iterator[list[Cell]]:
        """Yield the count of each status that has more words than are shown, as the CSV has it."""
        totals = Counter(condition.status for condition in conditions)
        listed = Counter(condition.status for condition in shown)
        for status in sorted(TONES, key=lambda status: not listed[status]):
            if totals[status] > listed[status]:
                marks = (self._marks.of(c) for c in conditions if c.status == status)
                is_red = not listed[status] and any(mark.tone == "bad" for mark in marks)
                mark = Cell(status, "mark", "bad") if is_red else status_cell(status)
                total = Cell(f"{totals[status]}{TIE}in{TIE}all", tone="quiet")
                yield [total, Cell(), Cell(), Cell(), mark]

    def rows(self) -> list[list[Cell]]:
        rows = []
        for weight, group in groupby(self._conditions, key=lambda c: c.weight):
            conditions = [*group]
            shown = self._shown(conditions)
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
        if any(row[1].tone == "quiet" for row in rows):
            members = ", with each value of an index" if self._result.grounds.scope.indices else ""
            notes.append(f"The totals count the rows of --format{TIE}csv{members}.")
        return glossary.of(cells) + glossary.once(notes)

    def left_out(self) -> str:
        """Say which words the table does not have, and why."""
        listing = self._tables.listing
        if listing.lyndon_only and self._kind == "strong":
            return "Only Lyndon words are listed."
        hidden = self._tables.words_in(self._kind) - len(self._conditions)
        if self._kind == "strong":
            depth = self._tables.depth(self._kind)
            return "" if listing.all_words else pruning_sentence(self._result, depth, hidden)
        text = "Not pruned: a weak condition goes with D_w, which can be nonzero where f_w is zero."
        if hidden > 0:
            text += f" Left out: {counted(hidden, 'word')} with mean zero on both sides."
        return text


def word_tables(
    result: Verification,
    conditions: Sequence[Condition],
    most: int,
    is_rejected: bool,
    glossary: Glossary,
) -> Iterator[Grid | Line]:
    """Yield a table for each kind of condition, with its notes."""
    for _, of_one_kind in groupby(conditions, lambda c: c.kind):
        table = _WordTable(result, [*of_one_kind], most, is_rejected)
        (title, columns, meaning), rows = table.heading(), table.rows()
        yield Grid(title, columns, rows, keys=2)
        yield Line(" ".join([meaning, *table.notation(rows, glossary)]), "quiet", "indented")
        if left_out := table.left_out():
            yield Line(left_out, "quiet", "indented")
        yield GAP

"""The tables of a method without randomness: its weights, and its leading error in brackets."""

from collections.abc import Iterator

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import spell, standard_bracket
from wordcheck.analysis.scope import BRIEF
from wordcheck.analysis.verify.tables import Commutators
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.engine.orders.conditions import ErrorTerm, Status
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, counted, math
from wordcheck.report.letters import legend
from wordcheck.report.verdict import CONVENTION
from wordcheck.report.verify.marks import Marks, status_cell
from wordcheck.report.verify.notation import Glossary, command
from wordcheck.report.verify.pruning import pruning_sentence

_FEWEST = 4  # brackets


def _status(term: ErrorTerm) -> Status:
    if not term.word_by_word:
        return "cancels"
    return "rounded" if term.residual else "satisfied"


def _weights(
    result: Verification, found: Commutators, marks: Marks, glossary: Glossary
) -> Iterator[Grid | Line]:
    """Yield the table with one row for each weight, up to the one that limits the order."""
    weights = [(term, words, status_cell(_status(term))) for term, words in found.held]
    if found.failing:
        term, words = found.failing
        weights.append((term, words, marks.limit(weight_of(term.grade))))
    if not weights:
        return
    is_rounded = any(term.residual for term, _ in found.held)
    rows = []
    for term, words, status in weights:
        row = [math(weight_of(term.grade)), Cell(f"{words:,}")]
        if is_rounded:
            row.append(Cell(f"{term.residual:.1e}" if term.holds and term.residual else ""))
        rows.append([*row, status])
    columns = ["weight", "words", *(["residual"] if is_rounded else []), "status"]
    yield Grid("Order conditions, by weight", columns, rows)
    depth = weights[-1][0].grade
    notes = glossary.of([row[-1] for row in rows])
    if pruned := pruning_sentence(result, depth, None, glossary):
        notes.append(pruned)
    if result.grounds.method.system.fields:
        notes.append("The counts include the pruned words, which the CSV leaves out.")
    yield from (Line(" ".join(notes), "quiet", "indented"), GAP)


def _leading_error(
    result: Verification, found: Commutators, most: int, glossary: Glossary
) -> Iterator[Grid | Line]:
    leading, grounds = found.leading, result.grounds
    if not (words := [*leading.coefficients][: max(most, _FEWEST)]):
        if not leading.complete:
            yield from (Line("The leading error is too long to be written out.", "quiet"), GAP)
        return
    names = [letter.name for letter in grounds.scope.letters]
    rows = []
    for word in words:
        coefficient = printing.number(leading.coefficients[word], BRIEF)
        rows.append([math(spell(standard_bracket(word), names)), math(coefficient)])
    weight = result.weak.local
    yield Grid(f"Leading error, of weight {weight}", ["bracket", "coefficient"], rows)
    step = printing.power("h", weight)
    notes = [f"The step minus the exact flow is {step} times their sum, with {CONVENTION}."]
    if not leading.complete:
        notes.append("The brackets are too many to find; these few prove the failure.")
    elif more := len(leading.coefficients) - len(rows):
        listing = command("modified", grounds, "--max-weight", str(weight))
        notes.append(f"{listing} lists {counted(more, 'smaller term')} too.")
    if not leading.reduced:
        notes.append("Some of them may depend on others for this system.")
    notes.append("--all lists the words.")
    visible = {names[k] for word in words for k in word}
    letters = [letter for letter in found.letters if letter.name in visible]
    notes += glossary.of([row[0] for row in rows])
    yield from (Line(" ".join(notes), "quiet", "indented"), GAP)
    if most >= _FEWEST:
        yield from legend([letter for letter in letters if not letter.is_long], grounds.scope)


def bracket_tables(
    result: Verification, found: Commutators, most: int, is_rejected: bool, glossary: Glossary
) -> list[Grid | Line]:
    """Make both tables. The second has the `most` largest brackets."""
    marks = Marks(result, "strong", is_rejected)
    return [
        *_weights(result, found, marks, glossary),
        *_leading_error(result, found, most, glossary),
    ]

"""What the Jacobian pass has pruned, in a sentence."""

from collections.abc import Sequence

from wordcheck import limits
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.errors import joined
from wordcheck.report.folding import Folder
from wordcheck.report.formats.sheet import TIE, Cell, counted
from wordcheck.report.verify.notation import Glossary, command

_EXAMPLES = 3


def _examples(result: Verification, words: Sequence[tuple[str, ...]]) -> str:
    """Choose a few words, if possible with different first letters."""
    by_first_letter: dict[str, str] = {}
    folded = Folder(result.grounds.scope).words(words)
    for word in folded:
        by_first_letter[word.split()[0]] = word
    chosen = [*dict.fromkeys([*by_first_letter.values(), *folded])][:_EXAMPLES]
    return joined([word.replace(" ", TIE) for word in chosen])


def _listing_command(result: Verification, depth: Grade) -> str:
    """Name the command that lists the pruned words, to a depth at which it is not refused."""
    grounds = result.grounds
    listable = depth
    while listable > 1 and grounds.shown.alphabet.count(listable) > limits.DEFAULTS["words"]:
        listable -= 1
    options = f"--all --max-weight{TIE}{weight_of(listable)}"
    which = "them" if listable == depth else "the lighter ones"
    return f"{command('words', grounds, options)} lists {which}."


def pruning_sentence(
    result: Verification, depth: Grade, count: int | None, glossary: Glossary
) -> str:
    """Describe the pruned words up to a depth. Their `count` is None if it was not found."""
    assert result.tables
    if count == 0 or (count is None and not result.grounds.method.system.fields):
        return "The Jacobian pass prunes no word."
    examples = _examples(result, result.tables.shortest_pruned(depth))
    if count is None and not examples:
        return ""
    words = "words" if count is None else counted(count, "word")
    such_as = examples and f", such as {examples}"
    pruned = f"Pruned by the Jacobian pass: {words} with f_w{TIE}={TIE}0{such_as}."
    notation = glossary.of([Cell(examples, "words")])
    return " ".join([pruned, _listing_command(result, depth), *notation])

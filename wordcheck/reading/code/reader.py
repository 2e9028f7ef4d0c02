"""Pasted code as the lines of a solver, with an account of how it was read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from wordcheck.errors import InputError, quoted, suggestion
from wordcheck.limits import LimitError
from wordcheck.reading.code import account
from wordcheck.reading.code.explanations import Explanation, explanations_of
from wordcheck.reading.code.languages import (
    FORMULAS,
    FORTRAN,
    LANGUAGE_NAMES,
    LANGUAGES,
    PYTHON,
    Language,
)
from wordcheck.reading.code.lines import Written, written
from wordcheck.reading.code.meanings import Meanings
from wordcheck.reading.code.parsing.choice import Statements, candidates, is_accepted, parsed
from wordcheck.reading.code.parsing.pasted import TOO_DEEP, Pasted
from wordcheck.reading.code.running.machine import Budget, Setting
from wordcheck.reading.code.script import Outcome
from wordcheck.reading.code.steps import run_step
from wordcheck.reading.code.survey import Survey
from wordcheck.reading.sections.lines import LineFormulas, assignments_of
from wordcheck.reading.yaml.document import Node, Text, is_empty, text_of
from wordcheck.stages.lines.program import Program
from wordcheck.stages.lines.solver import Reading

_ONLY_FORMULAS = re.compile(r"\^|\b(diff|xi|dW|dH|dK)\(")  # these are signs of our own notation
_COLUMNS_OF_FIXED_FORM = 66
# How another language differs, by the note that says that the difference has come up.
_OTHER_RULES: Mapping[str, Mapping[str, Any]] = {
    "exact quotient": {"rounds_quotients": True},
    "copy": {"binds": True, "slices_are_views": True},
    "integer quotient": {"rounds_quotients": False},
}


@dataclass(frozen=True)
class _Runner:
    """It runs one text in the languages that it may be in, on one budget."""

    pasted: Pasted
    explanations: Sequence[Explanation]
    formulas: LineFormulas
    is_language_named: bool = False
    keeps_temporaries: bool = False
    budget: Budget = field(default_factory=Budget)

    def run(self, language: Language, statements: Statements) -> tuple[Outcome, Meanings]:
        survey = Survey(statements)
        if language.key == FORMULAS.key and survey.has_subscript_zero:
            language = replace(language, first_index=0)
        if language.key == PYTHON.key and not survey.names.isdisjoint({"jax", "jnp"}):
            language = replace(language, updates_in_place=False)
        meanings = Meanings(self.formulas, self.explanations, survey, language)
        setting = Setting(
            language, meanings, self.budget, self.is_language_named, self.keeps_temporaries
        )
        start = self.pasted.place(0)
        try:
            return run_step(statements, setting), meanings
        except RecursionError:
            raise InputError(TOO_DEEP, start) from None
        except OverflowError:
            raise InputError("an integer in this code is too large to follow", start) from None
        except InputError as error:
            raise error.at(start) from None

    def tried(self, language: Language, statements: Statements) -> Outcome | None:
        try:
            return self.run(language, statements)[0]
        except LimitError:
            raise
        except InputError:
            return None


def _language_named(node: Node | None) -> Language | None:
    if node is None or is_empty(node):
        return None
    text = text_of(node, "the language")
    if language := LANGUAGE_NAMES.get(text.value.casefold()):
        return language
    mend = suggestion(text.value.casefold(), LANGUAGES)
    raise InputError(f"unknown language {quoted(text.value)}; {mend}", text.place)


def _ambiguities(
    runner: _Runner, language: Language, statements: Statements, outcome: Outcome
) -> Iterator[str]:
    """Yield the rules on which the map depends, if another language could have written the text.

    So formulas such as `q += 1/2*dt*p` may be C, and with a final semicolon they may not be.
    """
    if language is FORMULAS:
        rules = [] if _ONLY_FORMULAS.search(runner.pasted.text) else ["exact quotient", "copy"]
    else:
        rules = ["integer quotient"] if is_accepted(runner.pasted, FORMULAS) else []
    for rule in rules:
        if rule in outcome.notes:
            other = runner.tried(replace(language, **_OTHER_RULES[rule]), statements)
            if other is None or not outcome.is_same_map(other):
                yield rule


def _may_be_cut_off(pasted: Pasted) -> bool:
    """Tell whether this may be a procedure in fixed form, with a line that a compiler cuts off.

    Its statements would stand in the columns 7 to 72. Pasting has taken the first six away.
    """
    lines = [line.partition("!")[0].rstrip() for line in pasted.text.split("\n")]
    code = "\n".join(lines).lower()
    is_procedure = "subroutine" in code or "function" in code
    is_modern = "::" in code or any(line.endswith("&") for line in lines)
    return is_procedure and not is_modern and max(map(len, lines)) > _COLUMNS_OF_FIXED_FORM


def read_code(
    texts: Sequence[Text], keys: Mapping[str, Node], formulas: LineFormulas
) -> tuple[Written, Reading]:
    """Read a block of code or a list of statements. `keys` are those that stand beside it."""
    pasted, named = Pasted.of(texts), _language_named(keys.get("language"))
    start = pasted.place(0)
    runner = _Runner(pasted, explanations_of(keys.get("names")), formulas, named is not None)
    readings = iter([(named, parsed(pasted, named))]) if named else candidates(pasted)
    language, statements = next(readings)
    outcome, meanings = runner.run(language, statements)
    for other, other_statements in readings:
        second = runner.tried(other, other_statements)
        if second and not outcome.is_same_map(second):
            cause = f"this code means one thing in {language.title}, and another in {other.title}"
            raise InputError(f"{cause}: say which it is, as in `language: {language.key}`", start)
    rules = [] if named else list(_ambiguities(runner, language, statements, outcome))
    sentences = account.sentences(formulas.part.name, language, outcome.notes)
    notes = dict(outcome.notes)
    if language is FORTRAN and _may_be_cut_off(pasted):
        notes["long lines"] = []
    caveats = account.caveats(language, rules, notes)
    reading = Reading(start, tuple(sentences), tuple(caveats), tuple(outcome.idle))
    return written(outcome, meanings, start), reading


def read_statement(text: Text, formulas: LineFormulas) -> Program:
    """Read a statement that stands among lines. All that it sets keeps its name for them."""
    pasted = Pasted.of([text])
    runner = _Runner(pasted, [], formulas, keeps_temporaries=True)
    lines = written(*runner.run(*next(candidates(pasted))), text.place)
    if lines.draws:
        raise InputError("among other lines, a draw is written as xi(A)", text.place)
    return tuple(assignments_of(statement, formulas) for statement in lines.statements)

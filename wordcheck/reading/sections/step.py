"""What concerns the whole step: its processor, its increments, and that nothing is left out."""

from collections.abc import Mapping
from typing import get_args

from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.algebra.words.alphabet import Grade
from wordcheck.algebra.words.lie import leaves
from wordcheck.errors import InputError, listed, quoted
from wordcheck.model.method import Branch, Method
from wordcheck.reading.grammar.parser import rational
from wordcheck.reading.sections import clocks
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.sequence import SequenceReader
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import (
    Node,
    is_empty,
    spelled_plainly,
    text_of,
)
from wordcheck.stages.stage import Exponential, Flow, Part, Stage
from wordcheck.stages.symbols import exact_value


def read_processor(node: Node | None, reader: SequenceReader) -> tuple[Stage, ...]:
    if node is None or is_empty(node):
        return ()
    first, *others = clocks.branches(reader.read(node))
    noises = reader.declared.system.alphabet.noises
    for stage in first.stages:
        noisy = (
            stage.part.noisy
            if isinstance(stage, Flow)
            else any(noises & {*leaves(b)} for b in stage.brackets)
        )
        if noisy or others:
            cause = "a processor is undone after all steps, so it cannot have"
            raise InputError(
                f"{cause} {'noise' if noisy else 'random choices'}",
                stage.place if noisy else node.place,
            )
    return first.stages


def check_letters(
    declared: Declared, split: Node | None, parts: Mapping[str, Part], branches: list[Branch]
) -> None:
    covered = {letter for part in parts.values() for letter, _ in part.scales}
    for stage in (s for branch in branches for s in branch.stages if isinstance(s, Exponential)):
        covered.update(letter for bracket in stage.brackets for letter in leaves(bracket))
    missing = [name for k, name in enumerate(declared.letters.roles) if k not in covered]
    if missing and split:
        subject = (
            f"the letters {listed(missing)} are" if missing[1:] else f"the letter {missing[0]} is"
        )
        cause = f"{subject} in no part: each letter needs one under `split`"
        raise InputError(cause, split.place)


def check_unknowns(used: list[Expr], numbers: Coefficients) -> None:
    names = {node.text for node in used if node.op == "name"}
    for name, place in numbers.unknowns.items():
        if name not in names:
            raise InputError(
                f"the unknown {name} appears nowhere in the sequence: use or remove it", place
            )


def read_law(node: Node | None) -> Law:
    if node is None or is_empty(node):
        return "normal"
    laws: tuple[Law, ...] = get_args(Law)
    text = text_of(node, "increments")
    for law in laws:
        if law == spelled_plainly(text):
            return law
    from wordcheck.reading import synonyms

    mend = synonyms.suggested(text.value, laws, synonyms.LAWS)
    raise InputError(f"unknown increments {quoted(text.value)}; {mend}", text.place)


def check_lengths(method: Method) -> None:
    """Complex lengths and abs(z) together would mean one thing here, and another in a code."""
    if (fields := method.system.fields) and not fields.holomorphic:
        for stage in method.as_written.stages:
            if not all(is_real(exact_value(expr)) for expr in stage.expressions()):
                cause = "the fields take a complex variable apart, as abs and conj do"
                raise InputError(f"{cause}, so a length cannot be complex", stage.place)


def read_known_to(node: Node | None) -> Grade | None:
    if node is None:
        return None
    if (grade := 2 * rational(node, "known-to")).q > 1 or grade < 2:
        raise InputError("known-to is a weight from 1, in steps of 1/2", node.place)
    return int(grade.p)

"""The step that was checked: its stages with their lengths, and how each part is solved."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.numbers.scalars import Scalar, is_zero
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import leaves, spell
from wordcheck.analysis.scope import BRIEF, FULL, Scope
from wordcheck.engine.series.values import for_tables
from wordcheck.errors import joined, listed
from wordcheck.model.method import Method
from wordcheck.report.folding import Folder
from wordcheck.report.formats.sheet import TIE, Cell, Line, math, ranges_text
from wordcheck.report.letters import beginning
from wordcheck.report.verdict import CONVENTION
from wordcheck.report.verify.notation import Glossary
from wordcheck.stages.stage import Exponential, Flow, Stage, Term, WideTerm
from wordcheck.stages.symbols import GAUSSIANS, STEP, readable

_CHARACTERS = 80  # of one sequence, beyond which its middle is left out
_LENGTH = 24  # characters of an exact length, beyond which it is given as a decimal
_EXPONENT = 64  # characters of one `exp` stage
_CHOICES = 3  # sequences of a method that makes random choices


def _digits(numbers: Iterable[Scalar]) -> int:
    """Return enough digits for no number to pass for a shorter one, as 1.0000012 would for 1."""
    for x in numbers:
        brief = printing.decimal(x, BRIEF)
        significant = re.sub(r"e.*|\D", "", brief).lstrip("0")
        if len(significant) < BRIEF and brief != printing.decimal(x, FULL):
            return FULL
    return BRIEF


class _Writer:
    """This writes the stages of one method as text, such as B(h/2) or exp(h^3*[a,[a,b]]/24)."""

    def __init__(self, method: Method, scope: Scope) -> None:
        self._alphabet, self._folder = method.system.alphabet, Folder(scope)
        self._values = for_tables(method)
        self.has_pieces = False  # whether a stage was written with its piece of the path
        self.terms: list[Cell] = []  # those of `exp` stages that were written

    def _flow(self, stage: Flow, clock: Expr) -> str:
        """The `clock` is where the previous stage of this part ended."""
        value = self._values.number
        length = value(stage.length)
        text = "0" if is_zero(length) else printing.product(length, ["h"], digits=_digits([length]))
        if len(text) > _LENGTH:
            text = f"{printing.grouped(printing.decimal(length, _digits([length])))}*h"
        if stage.part.noisy and not is_zero(value(stage.start) - value(clock)):
            start, end = (printing.number(value(x), BRIEF) for x in (stage.start, stage.end))
            text += f"; {start}..{end}"
            self.has_pieces = True
        return f"{stage.part.name}({text})"

    def _coefficient(self, term: Term) -> str:
        """The coefficient is a polynomial in W, H and K, and h makes up the weight."""
        names = self._alphabet.names
        grade = self._alphabet.grade(leaves(term.bracket))
        draws = [f"{kind}[{names[term.noise or 0]}]" for kind in GAUSSIANS]
        polynomial = self._values.polynomial(term.coefficient, [*GAUSSIANS.values()])
        monomials = []
        for powers, c in sorted(polynomial.items()):
            step = weight_of(grade - sum(powers))
            factors = [printing.power("h", step)] if step else []
            factors += (printing.power(x, n) for x, n in zip(draws, powers, strict=True) if n)
            monomials.append(printing.product(c, factors, digits=_digits([c])))
        coefficient = printing.total(monomials)
        return printing.grouped(coefficient) if len(monomials) > 1 else coefficient

    def _wide_coefficient(self, term: WideTerm, step: Expr) -> str:
        """The coefficient is a formula, in which h and the numbers of the method are symbols."""
        ring, value = term.formula.ring, self._values.number
        meanings = {name: ring.constant(value(number)) for name, number in term.numbers.items()}
        meanings[STEP] = ring.symbol(STEP).scaled(value(step))
        substitution = Substitution(ring, {name: Series.term(f) for name, f in meanings.items()})
        formula = substitution(term.formula)[0]
        text = readable(formula, self._alphabet, _digits(formula.terms.values()))
        return printing.grouped(re.sub(r"\bd([WHK])\((\w+)\)", r"\1[\2]", text))

    def _exponential(self, stage: Exponential) -> str:
        names, rows = self._alphabet.names, []
        terms: list[Term | WideTerm] = [*stage.terms, *stage.wide]
        for term in terms:
            if isinstance(term, Term):
                factor = self._coefficient(term)
            else:
                factor = self._wide_coefficient(term, stage.step)
            text = math(f"{factor}*{spell(term.bracket, names)}")
            self.terms.append(text)
            rows.append((self._alphabet.spell(leaves(term.bracket)), (text,)))
        exponent = printing.total(cells[0].text for _, cells in self._folder.fold(rows))
        return f"exp({beginning(exponent, _EXPONENT)})"

    def _stage(self, stages: Sequence[Stage], k: int) -> str:
        stage = stages[k]
        if isinstance(stage, Exponential):
            return self._exponential(stage)
        earlier = (x for x in reversed(stages[:k]) if isinstance(x, Flow))
        clock = next((x.end for x in earlier if x.part.name == stage.part.name), exactly(0))
        return self._flow(stage, clock).replace(" ", TIE)

    def sequence(self, stages: Sequence[Stage]) -> str:
        """Write the stages. Of a long sequence, only the first and the last few are written."""
        head: list[str] = []
        tail: list[str] = []
        while left := len(stages) - len(head) - len(tail):
            # Leaving out one or two stages would save no room.
            if len(" ".join(head + tail)) > _CHARACTERS and left > 2:
                return " ".join([*head, "...", *tail, f"({len(stages)}{TIE}stages)"])
            if len(head) <= len(tail):
                head.append(self._stage(stages, len(head)))
            else:
                tail.insert(0, self._stage(stages, len(head) + left - 1))
        return " ".join(head + tail)


def _solvers(stages: Sequence[Stage], each: str) -> str:
    """Say in a clause how the parts of these stages are solved."""
    parts = defaultdict[str, dict[str, None]](dict)
    for part in (stage.part for stage in stages if isinstance(stage, Flow)):
        how = f"by {part.solver.description}" if part.solver else "exactly"
        parts[how][part.name] = None
    if [*parts] == ["exactly"]:
        return f"{each} solved exactly"
    clauses = [f"{joined([*names])} {how}" for how, names in parts.items()]
    if len(clauses) > 4:
        clauses[3:] = ["the others by their own solvers"]
    return f"solving {joined(clauses)}" if clauses else ""


def _carried(method: Method) -> list[str]:
    """Name the carried values, and a family of them without its indices."""
    lines = method.carrying.start.program if method.carrying else ()
    names = []
    for first, *others in lines:
        names.append(re.sub(r"(_\d+)+$", "", first.name) if others else first.name)
    return names


def _remarks(method: Method, stages: Sequence[Stage], has_pieces: bool) -> Iterator[str]:
    if has_pieces:
        yield f"A stage with ;{TIE}s..t runs on the Brownian path from s*h to t*h."
    if any(isinstance(stage, Exponential) for stage in stages):
        yield "exp(...) is the exact flow of that field for time 1."
        brackets = (b for stage in stages if isinstance(stage, Exponential) for b in stage.brackets)
        if any(isinstance(bracket, tuple) for bracket in brackets):
            yield f"Brackets are {CONVENTION}."
    if names := _carried(method):
        yield f"It carries {listed(names, 6)} from one step to the next."
    if method.increments != "normal":
        yield f"Its random numbers have the {method.increments} law."
    if method.ranges and (method.ranges.are_open or method.ranges.too_large):
        letters = method.system.alphabet.letters
        parts = (stage.part for stage in stages if isinstance(stage, Flow))
        if any(len(part.letters) == 1 and letters[part.letters[0]].indices for part in parts):
            yield f"The stages are written out for {ranges_text(method.ranges.sizes)}."


def step_lines(method: Method, scope: Scope, glossary: Glossary) -> Iterator[Line]:
    step, writer = method.written_step, _Writer(method, scope)
    stages = (*step.processor, *step.stages)
    if len(step.branches) == 1:
        clauses = [writer.sequence(step.branches[0].stages), _solvers(stages, "each")]
        yield Line(f"Step: {', '.join(filter(None, clauses))}")
    else:
        opening = f"one of {len(step.branches)} sequences at random"
        yield Line(f"Step: {', '.join(filter(None, [opening, _solvers(stages, 'each stage')]))}")
        for probability, chosen in step.branches[:_CHOICES]:
            yield Line(f"probability {probability}: {writer.sequence(chosen)}", kind="indented")
        if len(step.branches) > _CHOICES:
            yield Line(f"and {len(step.branches) - _CHOICES} more", "quiet", "indented")
    if step.processor:
        sequence = writer.sequence(step.processor)
        yield Line(f"Processor, run before the first step and undone after the last: {sequence}")
    if remarks := [*_remarks(method, stages, writer.has_pieces), *glossary.of(writer.terms)]:
        yield Line(" ".join(remarks), "quiet", "indented")

"""From the terms of a step to its lines.

Each assignment that the result depends on becomes a line. It sets the state variable itself where
the old value is not needed any more, so that kicks and drifts stay apart, and else a temporary.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from wordcheck import limits
from wordcheck.algebra.numbers.expression import COMPLEX_FUNCTIONS, FUNCTIONS, Expr, exactly
from wordcheck.errors import Place
from wordcheck.reading.code.meanings import Meanings
from wordcheck.reading.code.running import terms
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.script import Outcome
from wordcheck.reading.code.spelling import Speller
from wordcheck.reading.grammar.tokens import NAME, canonical
from wordcheck.reading.sections.lines import Statement
from wordcheck.reading.yaml.document import Text

_DEEPEST = 20  # of one formula
_LARGEST_REPEATED = 8  # nodes of a part that is written out more than once
_RESERVED = (
    *(*FUNCTIONS, *COMPLEX_FUNCTIONS, "diff", "sum", "delta", "pi", "I"),
    *("solve", "where", "randn", "components"),
)


class Draw(NamedTuple):
    """One call of a normal generator. Its value is a temporary, which the line at `line` sets."""

    name: Text
    indices: tuple[str, ...]
    line: int


@dataclass(frozen=True)
class Written:
    """The lines of a step. Those that set its draws are zero until `draws.py` fills them in."""

    statements: Sequence[Statement]
    draws: Sequence[Draw]


def _taken_by_name(term: Term) -> Sequence[Term]:
    """List the arguments of a term that a formula can have only as names."""
    if (term.kind, term.text) == ("call", "diff"):
        return [x for x in term.args[1:] if not x.is_number and x.kind != "member"]
    return term.args if term.kind in ("member", "whole") else ()


def _needing_lines(roots: Collection[Term]) -> set[Term]:
    """Find the terms that become lines: assignments, draws, and parts too large to repeat."""
    order = list(terms.below(roots))
    uses = Counter([*roots, *(x for term in order for x in term.args)])
    found = {
        x for term in order for x in _taken_by_name(term) if x.kind not in ("variable", "constant")
    }
    depths, sizes = dict[Term, int](), dict[Term, int]()
    for term in order:
        # A sum of sums is written as one sum, and so is no deeper.
        is_chain = term.kind in ("sum", "product") and term.args[0].kind == term.kind
        deeper = (depths[x] + (k > 0 or not is_chain) for k, x in enumerate(term.args))
        depth, size = max(deeper, default=0), 1 + sum(sizes[x] for x in term.args)
        is_large = depth > _DEEPEST or (uses[term] > 1 and size > _LARGEST_REPEATED)
        if term.kind in ("named", "draw") or (is_large and term.kind not in ("whole", "members")):
            found.add(term)
        depths[term], sizes[term] = (0, 1) if term in found else (depth, size)
    return found


def _in_order(lines: Collection[Term], roots: Iterable[Term]) -> list[Term]:
    """Keep the order of the code. What has no line of its own there comes just before its use."""
    serials = {term: term.naming.serial for term in lines if term.naming}
    assigned = sorted(serials, key=serials.__getitem__)
    return [x for x in terms.below([*assigned, *roots]) if x in lines]


class _Writer:
    """It gives each value a name, and uses a name again once its value is not needed any more."""

    def __init__(self, outcome: Outcome, meanings: Meanings, place: Place) -> None:
        self._outcome, self._meanings, self._place = outcome, meanings, place
        self._speller = Speller(meanings)
        self._speller.shapes |= {name: x.indices for name, x in outcome.values.items()}
        self._speller.shapes |= meanings.kept
        names, known = meanings.formulas.names, meanings.formulas.known
        self._taken = {*names.roles, *names.families, *names.indices.ranges, *known, *_RESERVED}
        self._taken |= {*self._speller.shapes}
        self._temporaries: dict[str, list[str]] = {}  # by their name in the code
        self._last_use: dict[Term, int] = {}  # the last line that reads each value
        self._needed_until = dict.fromkeys(meanings.kept, -1)  # the same for what each name holds
        self._statements: list[Statement] = []
        self._draws: list[Draw] = []

    def written(self) -> Written:
        values = self._outcome.values
        wanted = _needing_lines(list(values.values()))
        limits.check("stages", len(wanted), "the code is too long", self._place)
        lines = _in_order(wanted, values.values())
        for k, term in enumerate(lines):
            self._note_uses(term.args, k, wanted)
        self._note_uses(values.values(), len(lines), wanted)  # they are read after the last line
        for kept in self._meanings.kept.keys() - values.keys():
            self._needed_until[kept] = len(lines)
        for k, term in enumerate(lines):
            self._write(term, k)
        # The values that are not in their variables yet get there together.
        if rest := {name: x for name, x in values.items() if self._speller.names.get(x) != name}:
            formulas = [self._speller.formula(x, self._place) for x in rest.values()]
            self._statements.append(Statement([*map(self._target, rest)], formulas))
        return Written(self._statements, self._draws)

    def _note_uses(self, operands: Iterable[Term], line: int, lines: Collection[Term]) -> None:
        operands = list(operands)
        inner = terms.below(operands, lambda x: x not in lines)
        for term in (*operands, *(x for part in inner for x in part.args)):
            self._last_use[term] = line
            if term.kind == "variable":
                self._needed_until[term.text] = line

    def _target(self, name: str) -> Text:
        return Text(self._speller.pattern(name), self._place)

    def _write(self, term: Term, line: int) -> None:
        place = term.naming.place if term.naming else self._outcome.draws.get(term)
        self._place = place or self._place
        value = term.args[0] if term.naming else term
        formulas = self._formulas(term, value)
        free_name = self._free_name(term, line)
        name = free_name or self._new_name(term)
        self._speller.names[term] = name
        self._needed_until[name] = self._last_use[term]
        held_by = value.text if value.kind == "variable" else self._speller.names.get(value)
        if term.naming and held_by == name:
            return  # the name has this value already
        targets = [self._target(name)]
        if term.kind == "draw":
            self._draws.append(Draw(targets[0], term.indices, len(self._statements)))
        if value.kind == "members":
            if not free_name:  # a family is declared as a whole
                self._statements.append(Statement(targets, [exactly(0)]))
            targets = [Text(f"{name}_{k}", self._place) for k in range(1, len(formulas) + 1)]
        self._statements.append(Statement(targets, formulas))

    def _formulas(self, term: Term, value: Term) -> list[Expr]:
        """Spell the right side of a line, or one for each member if those are named."""
        if term.kind == "draw":
            return [exactly(0)]
        if value.kind == "members":
            return [self._speller.formula(x, self._place) for x in value.args]
        if term.naming:
            return [self._speller.formula(value, self._place)]
        return [self._speller.spelled_out(value, self._place)]

    def _free_name(self, term: Term, line: int) -> str | None:
        """Find a name with the right indices whose value no later line reads."""
        names = self._temporaries.get(self._stem(term), [])
        # With complex variables, a real variable must never be given a complex value on the way.
        is_final = self._outcome.values.get(term.home) is term
        if term.home in self._meanings.kept and (is_final or not self._meanings.has_complex):
            names = [term.home, *names]
        for name in names:
            if self._needed_until[name] <= line and self._speller.shapes[name] == term.indices:
                return name
        return None

    def _new_name(self, term: Term) -> str:
        stem = self._stem(term)
        earlier = self._temporaries.setdefault(stem, [])
        candidates = (f"{stem}{k}" if k > 1 else stem for k in count(len(earlier) + 1))
        name = next(x for x in candidates if x not in self._taken)
        self._taken.add(name)
        earlier.append(name)
        self._speller.shapes[name] = term.indices
        return name

    def _stem(self, term: Term) -> str:
        """Make a name in which nothing could be read as an index, or as a complex part."""
        hint = term.naming.name if term.naming else "draw" if term.kind == "draw" else "point"
        stem = canonical(re.sub(r"\W", "", hint)).strip("_")
        if re.search(r"_\d|__|^(re|im)_", stem) or self._meanings.indices.of(stem):
            stem = stem.replace("_", "")
        return stem if NAME.fullmatch(stem) else "value"


def written(outcome: Outcome, meanings: Meanings, place: Place) -> Written:
    """Write the lines of a step. `place` is that of its code."""
    return _Writer(outcome, meanings, place).written()

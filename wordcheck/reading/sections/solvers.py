"""The `solvers` mapping."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.numbers.scalars import approximate, unknowns_of
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.errors import InputError, listed, quoted
from wordcheck.reading.grammar.parser import rational
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import Definition
from wordcheck.reading.sections.lines import (
    LineFormulas,
    Statement,
    assigned_in,
    assignments_of,
    read_line,
)
from wordcheck.reading.sections.split import find_part
from wordcheck.reading.sections.system import Declared, read_fields
from wordcheck.reading.yaml.document import (
    Items,
    Node,
    Table,
    Text,
    entries_of,
    flag,
    is_empty,
    items_of,
    keyword,
    keywords,
    spelled_plainly,
)
from wordcheck.stages.any_method import AnyMethod
from wordcheck.stages.lines.program import Program
from wordcheck.stages.lines.solver import Lines, Reading
from wordcheck.stages.rattle import rattle
from wordcheck.stages.rule import RULES, Rule, Weights
from wordcheck.stages.stage import WHOLE, Part, Solver
from wordcheck.stages.symbols import exact_value, increment_names, is_open

_HIGHEST = 100
_NODE_SLACK = 1e-6  # for a table that is rounded


@dataclass(frozen=True)
class SolverReader:
    """It reads the solver of each part. `definitions` replace constants and functions in lines."""

    declared: Declared
    numbers: Coefficients
    law: Law
    definitions: Mapping[str, Definition]
    carried: Node | None = None

    def _formulas(self, part: Part) -> LineFormulas:
        formulas = LineFormulas(self.declared, part, self.numbers, self.definitions)
        for key, start in entries_of(self.carried, "carried"):
            formulas.carry(key)
            formulas.starts[formulas.names.indices.stem(key.value)] = start
        return formulas

    def start(self, parts: Iterable[Part]) -> Lines:
        """The lines that start the carried values. Each may use those above it."""
        alphabet = self.declared.system.alphabet
        whole = Part(
            "carried", tuple((k, WHOLE) for k in range(len(alphabet))), bool(alphabet.noises)
        )
        formulas = LineFormulas(self.declared, whole, self.numbers, self.definitions)
        read = {
            x
            for part in parts
            if part.solver
            for f in part.solver.formulas
            for x in map(template, f.symbols())
        }
        program = []
        for key, value in entries_of(self.carried, "carried"):
            if not self.declared.system.fields:
                raise InputError("carried values need a system with `state`, and lines", key.place)
            if formulas.names.has_complex:
                formulas.carry(key)
            with formulas.respelling([(key.value, value)]):
                program.append(assignments_of(Statement([key], [formulas.tree(value)]), formulas))
            if program[-1][0].name in self.declared.system.fields.state:
                raise InputError(
                    f"{key.value} is in the state, which is always kept: remove it", key.place
                )
            if read.isdisjoint(a.name for a in program[-1]):
                raise InputError(
                    f"no line reads the carried value {key.value}: check its name", key.place
                )
        return Lines(tuple(program), formulas.meanings)

    def with_solvers(self, node: Node | None, parts: Mapping[str, Part]) -> dict[str, Part]:
        """The parts again, under the same names."""
        solved: dict[str, Part] = {}
        for key, body in entries_of(node, "solvers"):
            part = find_part(key, parts)
            if part.name in solved:
                raise InputError(f"the part {part.name} has two solvers: keep one", key.place)
            solved[part.name] = replace(part, solver=self._solver(body, part))
        return {name: solved.get(part.name, part) for name, part in parts.items()}

    def _solver(self, node: Node, part: Part) -> Solver | None:
        if isinstance(node, Items) or (isinstance(node, Text) and _is_code(node)):
            return self._lines(node, {}, part)
        if isinstance(node, Text):
            return self._rattle(node, part) if spelled_plainly(node) == "rattle" else _rule(node)
        keys = {keyword(key) for key, _ in node.entries}
        if "code" in keys:
            entries = keywords(node, ("code", "names", "language"), "this solver")
            return self._lines(entries["code"], entries, part)
        if "tableau" in keys:
            return _tableau(keywords(node, ["tableau"], "this solver")["tableau"], self.numbers)
        return _any_method(node, part)

    def _rattle(self, node: Text, part: Part) -> Solver:
        if not (constraints := self.declared.system.constraints):
            raise InputError("rattle is for a system with `constraints`", node.place)
        if self.definitions:
            constraints = read_fields(self.declared, self.definitions).constraints
        assert constraints
        is_whole = all(not is_open(scale) and exact_value(scale) == 1 for _, scale in part.scales)
        movers = {
            k
            for k, field in enumerate(constraints.written)
            if any(map(field.get, constraints.momenta))
        }
        if not (is_whole and {*part.letters} == constraints.drifts == movers):
            cause = (
                "rattle is for the part that moves the positions and nothing else, which "
                f"{part.name} is not"
            )
            raise InputError(cause, node.place)
        return rattle(constraints, node.place)

    def _lines(self, node: Node, keys: Mapping[str, Node], part: Part) -> Lines:
        """A list of lines, or code as a block of text or as a list of statements."""
        if not (fields := self.declared.system.fields):
            cause = (
                "lines need a system with `state`: for generic fields, name a rule such as euler"
            )
            raise InputError(cause, node.place)
        items = [item for item in items_of(node, "the code") if not is_empty(item)]
        formulas = self._formulas(part)
        statements = [item for item in items if isinstance(item, Text)]
        is_code = bool(keys.get("language")) or any(map(_is_code, statements))
        if is_code and statements and len(statements) == len(items):
            solver = self._code(statements, keys, formulas)
        else:
            formulas.later = {
                formulas.names.indices.stem(x) for item in items for x in _assigned(item)
            }
            lines = (self._line(item, formulas) for item in items)
            solver = Lines(tuple(line for found in lines for line in found), formulas.meanings)
        if not any(
            a.name in fields.state or formulas.is_carried(a.name)
            for line in solver.program
            for a in line
        ):
            state = listed(fields.state)
            raise InputError(f"these lines change no state variable: assign to {state}", node.place)
        return solver

    def _line(self, item: Node, formulas: LineFormulas) -> Program:
        if not (isinstance(item, Text) and "=" in item.value):
            return (read_line(item, formulas),) if entries_of(item, "a line") else ()
        from wordcheck.reading.code.reader import read_statement

        return read_statement(item, formulas)

    def _code(
        self, texts: Sequence[Text], keys: Mapping[str, Node], formulas: LineFormulas
    ) -> Lines:
        from wordcheck.reading.code.draws import Drawing, rotation_of
        from wordcheck.reading.code.reader import read_code

        def read(formulas: LineFormulas) -> tuple[Drawing, Reading]:
            formulas.setting = "code"
            written, reading = read_code(texts, keys, formulas)
            return Drawing.of(written, formulas), reading

        drawing, reading = read(formulas)
        if not drawing.draws:
            return Lines(drawing.lines, formulas.meanings, reading=drawing.shown_in(reading, {}))
        noises = increment_names(self.declared.system.alphabet.noises)
        for assignment in (a for line in drawing.lines for a in line if a.reads & noises.keys()):
            raise InputError(
                "this code calls a generator, so it cannot read the path too", assignment.place
            )
        general = drawing
        if self.definitions:  # the example of a system must get the coupling of the system
            general, _ = read(replace(self, definitions={})._formulas(formulas.part))
        rotation = rotation_of(general, self.law)
        program, reading = drawing.with_draws(rotation), drawing.shown_in(reading, rotation)
        return Lines(program, formulas.meanings, coupled=True, reading=reading)


def _is_code(text: Text) -> bool:
    """Tell code from the name of a rule. Code may do no more than call, or return its result."""
    has_calls = ");" in text.value or (len(text.lines) > 1 and "(" in text.value)
    return "=" in text.value or has_calls or bool(re.search(r"\breturn\b", text.value))


def _assigned(item: Node) -> list[str]:
    return [] if isinstance(item, Text) and "=" in item.value else assigned_in(item)


def _rule(text: Text) -> Rule | None:
    if (name := spelled_plainly(text)) != "exact" and name not in RULES:
        from wordcheck.reading import synonyms

        mend = synonyms.suggested(name, ["exact", "rattle", *RULES], synonyms.RULES)
        if "midpoint" in name and "implicit" not in name:
            explicit = "{tableau: {A: [[], [1/2]], b: [0, 1]}}"
            mend = f"the rule 'midpoint' is the implicit one, and the explicit one is {explicit}"
        raise InputError(f"unknown rule {quoted(text.value)}; {mend}", text.place)
    return RULES.get(name)


def _tableau(node: Node, numbers: Coefficients) -> Rule:
    keys = keywords(node, ("a", "b", "c"), "the tableau")
    weights, rows = items_of(keys.get("b"), "b"), items_of(keys.get("a"), "A")
    if not weights or "a" not in keys:
        raise InputError("a tableau needs the rows `A` and the weights `b`", node.place)
    size = len(weights)
    limits.check("names", size, "the tableau has too many stages", node.place)
    if len(rows) == size**2 > 1 and all(isinstance(row, Text) for row in rows):
        entries = [rows[k : k + size] for k in range(0, len(rows), size)]  # a matrix of SymPy
    else:
        entries = [items_of(row, "a row of A") for row in rows]
    if len(entries) != size:
        cause = f"b has {size} weights, so A needs {size} rows and not {len(entries)}"
        raise InputError(f"{cause}: the first row of an explicit rule is []", keys["a"].place)
    for row in (row for row in entries if len(row) > size):
        raise InputError(f"a row of A has at most {size} entries, as b has", row[size].place)

    def read(row: Sequence[Node]) -> Weights:
        return {j: x for j, x in enumerate(map(numbers.read, row)) if numbers.value(x)}

    rule = Rule(tuple(map(read, entries)), read(weights))
    if not rule.b:
        raise InputError("the weights b are all zero", keys["b"].place)
    if "c" in keys:
        _check_nodes(keys["c"], rule, numbers)
    return rule


def _check_nodes(node: Node, rule: Rule, numbers: Coefficients) -> None:
    """Time is one more variable here, so the nodes must be the sums of the rows."""
    if len(nodes := items_of(node, "c")) != len(rule.a):
        raise InputError(f"c needs {len(rule.a)} entries, as b has", node.place)
    for item, row in zip(nodes, rule.a, strict=True):
        gap = numbers.value(sum(row.values(), -numbers.read(item)))
        if unknowns_of(gap) or abs(approximate(gap)) > _NODE_SLACK:
            raise InputError("this node is not the sum of its row of A: check both", item.place)


def _any_method(node: Table, part: Part) -> AnyMethod:
    if not any(keyword(key) in ("order", "symmetric") for key, _ in node.entries):
        from wordcheck.reading.keys import solver_repair

        cause = "a solver is a rule, {order: 2}, a tableau, code, or a list of lines"
        raise InputError(f"{cause}: {solver_repair(node, part.name)}", node.place)
    keys = keywords(node, ("order", "symmetric"), f"the solver of {part.name}")
    order = rational(keys["order"], "the order") if "order" in keys else fmpq(0)
    if order.q > 1 or not 1 <= order <= _HIGHEST:
        raise InputError("a solver needs an `order` that is a whole number from 1", node.place)
    if part.noisy:
        cause = f"{part.name} has noise, and an order alone does not say how that is read"
        raise InputError(f"{cause}: name a rule, or write the lines", node.place)
    return AnyMethod(int(order), flag(keys.get("symmetric"), "symmetric"))

"""The lines of a solver, written as a list of assignments."""

import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from wordcheck import limits
from wordcheck.algebra.functions import complex_parts
from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.indexed.labels import labels_in, template
from wordcheck.algebra.indexed.members import marked
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.stochastic.integrals import Gaussian
from wordcheck.errors import InputError, NeedsRange, Place, listed, located, quoted
from wordcheck.reading.grammar.parser import name_of
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import FUNCTION, VARIABLE, Definition
from wordcheck.reading.sections.indices import Binding, Indices
from wordcheck.reading.sections.names import real_names
from wordcheck.reading.sections.stage_formulas import StageFormulas
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import (
    Node,
    Text,
    entries_of,
    items_of,
    keyword,
    keywords,
    text_of,
    texts,
)
from wordcheck.stages.lines.program import Assignment, Assignments
from wordcheck.stages.stage import Part
from wordcheck.stages.symbols import LENGTH, STEP, increment_name

TEMPORARY = "temporary"
DRAWS: Mapping[str, Gaussian] = {"dW": "W", "xi": "W", "dH": "H", "dK": "K"}


class LineFormulas(StageFormulas):
    def __init__(
        self,
        declared: Declared,
        part: Part,
        numbers: Coefficients,
        definitions: Mapping[str, Definition],
    ) -> None:
        built_in = {"dt": LENGTH, "h": STEP}
        super().__init__(deepcopy(declared.names), numbers, built_in, "lines", definitions)
        self.context = declared.written_fields
        self.declared, self.part = declared, part
        self.known = [*self.built_in, *DRAWS, *numbers.names()]  # beside the names of the system
        self.carried: set[str] = set()  # the stems of the names that keep their values
        self.starts: dict[str, Node] = {}  # the formula that starts each of those
        self.later: set[str] = set()  # the stems of the names that are assigned anywhere

    def _other_functions(self) -> list[str]:
        return [*DRAWS]

    def _name(self, written: str, binding: Binding) -> Function:
        known = self._is_declared(written, binding) or written in self.built_in
        stem = self.names.indices.stem(written)
        if (
            not known
            and stem in self.later
            and not self.names.indices.of(self._resolve(written, binding))
        ):
            cause = f"the temporary {quoted(written)} is read before it is set"
            mends = "list it under `carried` if it is kept from before, or use `solve` for it"
            raise InputError(f"{cause}: set it on an earlier line, {mends}")
        if not known and written in DRAWS:
            noise = next(iter(self.noise_families()), "A")
            raise InputError(f"{written} needs its noise, as in {written}({noise})")
        return super()._name(written, binding)

    def _call(self, call: Expr, binding: Binding) -> Function:
        # The draws of pasted code come as <W>, <H> and so on, and are divided as xi is.
        kind = call.text.strip("<>") if call.text.startswith("<") else DRAWS.get(call.text)
        if not kind or self.names.roles.get(call.text) == FUNCTION:
            return super()._call(call, binding)
        letters, alphabet = self.declared.letters, self.declared.system.alphabet
        noises = [alphabet.names[k] for k, _ in self.part.scales if k in alphabet.noises]
        if len(call.args) != 1 or call.args[0].op != "name":
            raise InputError(f"{call.text} takes one noise letter, as in {call.text}(A)")
        written = call.args[0].text
        name, ring = letters.indices.bind(letters.pattern(written), binding), self.ring
        if letters.indices.is_outside(written, binding):
            return ring.constant(ZERO)
        # With a symbolic index, the noise is any one of the members that are written out.
        meant = [x for x in letters.roles if template(x) == template(name)]
        if not meant and (error := letters.index_error(name)):
            raise error
        if not meant or meant[0] not in noises:
            has = f"its noises are {listed(noises)}" if noises else "it has no noise"
            raise InputError(f"{quoted(name)} is not a noise of the part {self.part.name}: {has}")
        draw = ring.constant(ZERO)
        for x in meant:
            increment = ring.symbol(increment_name(kind, alphabet.names.index(x)))
            draw += marked(increment, x) * ring.member(name, ring.partial(x)[template(x)])
        root = self.ring.power(Atom("symbol", LENGTH), Fraction(-1, 2))
        return draw * root if call.text in ("xi", f"<{kind}>") else draw

    def carry(self, key: Text) -> None:
        """Declare a temporary that has a value from before the stage."""
        self.declare(key, [template(name) for name, _ in self.targets(key)], self.names.has_complex)
        self.carried.add(self.names.indices.stem(name_of(key, "a variable")))

    def is_carried(self, name: str) -> bool:
        name = name[3:] if self.names.is_complex(name[3:]) else name
        return any(name == x or name in self.names.families.get(x, ()) for x in self.carried)

    def noise_families(self) -> dict[str, tuple[str, ...]]:
        """The indices of each family of noises that the part has, by its stem."""
        indices, alphabet = self.declared.letters.indices, self.declared.system.alphabet
        families = (alphabet.letters[k].family for k in self.part.letters if k in alphabet.noises)
        shapes = {indices.stem(x): indices.of(x) for x in families}
        return {
            x: tuple(found if found[1:] else map(indices.roots.__getitem__, found))
            for x, found in shapes.items()
        }

    def targets(self, key: Text) -> list[tuple[str, Binding]]:
        """The variables that a key assigns to."""
        names, indices = self.names, self.names.indices
        pattern = names.pattern(name_of(key, "a variable"))
        self.elementwise = pattern != name_of(key, "a variable")
        members = [
            (indices.bind(pattern, b), b) for b in indices.bindings([pattern], {}, key.place)
        ]
        family = names.families.get(pattern.partition("_")[0], ())
        for name, _ in members:
            role = names.role(name) or ("coefficient" if name in self._numbers else TEMPORARY)
            if role not in (VARIABLE, TEMPORARY):
                raise InputError(
                    f"{quoted(name)} is a {role}: give the temporary another name", key.place
                )
            stray = re.fullmatch(r"[^_]+(_\d+)+", name) and not names.role(name)
            if labels_in(name) and len({*labels_in(name)}) < len(labels_in(name)):
                raise NeedsRange.since("this assigns to a diagonal", key.place)
            if stray and family and labels_in(family[0]):
                raise names.unknown(pattern, name, None, key.place)
            if stray and family and names.role(family[0]) == VARIABLE:
                raise names.unknown(pattern, name, VARIABLE, key.place)
        return members

    def declare(self, key: Text, members: Sequence[str], is_complex: bool = False) -> list[str]:
        """Enter a temporary, unless the name is known. It gives the real names that it has."""
        names, pattern, real = self.names, name_of(key, "a variable"), list[str]()
        for prefix in real_names("") if is_complex else ("",):
            real += [prefix + name for name in members]
        for prefix in ("", *real_names("")) if is_complex else ("",):
            if names.indices.of(pattern):
                stem = prefix + names.indices.stem(pattern)
                names.families.setdefault(stem, tuple(prefix + name for name in members))
                names.patterns.setdefault(stem, prefix + pattern)
        names.roles |= {name: TEMPORARY for name in real if name not in names.roles}
        limits.check("names", len(names.roles), "too many names", key.place)
        return real


class Statement(NamedTuple):
    """One line as it was read: each name with its formula or, for `solve`, with an equation."""

    targets: Sequence[Text]
    trees: Sequence[Expr]
    implicit: bool = False


def free_indices(expr: Expr, indices: Indices) -> list[str]:
    """The indices in a formula that no `sum` of it binds."""
    found = [*indices.of(expr.text)] if expr.op in ("name", "call") else []
    found += [expr.text] if expr.op == "name" and expr.text in indices.ranges else []
    summed = {x.text for x in expr.args[1:]} if (expr.op, expr.text) == ("call", "sum") else ()
    found += (i for x in expr.args for i in free_indices(x, indices) if i not in summed)
    return [*dict.fromkeys(found)]


def _is_implicit(line: Node) -> bool:
    entries = {keyword(key): value for key, value in entries_of(line, "a line")}
    where = entries.get("where")
    return "solve" in entries and bool(where) and any("=" in x.value for x in texts(where or line))


def _written(line: Node, formulas: LineFormulas) -> Statement:
    if not _is_implicit(line):
        keys, values = zip(*entries_of(line, "a line"), strict=True)
        return Statement(keys, [*map(formulas.tree, values)])
    entries, equations = keywords(line, ("solve", "where"), "this line"), []
    for item in items_of(entries["where"], "where"):
        sides = (text := text_of(item, "an equation")).value.replace("==", "=").split("=")
        if len(sides) != 2:
            raise InputError("an equation has one =, as in y = x + dt*f(y)", item.place)
        left, right = (formulas.tree(replace(text, value=side)) for side in sides)
        equations.append(left - right)
    unknowns = [text_of(item, "an unknown") for item in items_of(entries["solve"], "solve")]
    return Statement(unknowns, equations, implicit=True)


def _explicit(statement: Statement, formulas: LineFormulas) -> Assignments:
    assignments: dict[str, Assignment] = {}
    declarations = []
    for key, tree in zip(statement.targets, statement.trees, strict=True):
        values = {name: formulas.value(tree, binding) for name, binding in formulas.targets(key)}
        with located(key.place):
            parts = [formulas.in_parts(*pair) for pair in values.items()]
        is_complex = any(len(found) > 1 for found in parts)
        declarations.append((key, [*map(template, values)], is_complex))
        for (name, value), found in zip(values.items(), parts, strict=True):
            if is_complex and len(found) == 1:
                found = dict(zip(real_names(name), (value, value - value), strict=True))
            for part, formula in found.items():
                if part in assignments:
                    raise InputError(f"{name} is assigned twice in one line: keep one", key.place)
                assignments[part] = Assignment(
                    template(part), formulas.of_family(part, formula, {}), key.place
                )
    for declaration in declarations:
        formulas.declare(*declaration)
    return tuple(assignments.values())


def _implicit(statement: Statement, formulas: LineFormulas, place: Place) -> Assignments:
    indices, unknowns, residuals = formulas.names.indices, list[str](), list[Function]()
    for key in statement.targets:
        members = [template(name) for name, _ in formulas.targets(key)]
        is_real = formulas.names.roles.get(members[0]) == VARIABLE
        unknowns += formulas.declare(key, members, formulas.names.has_complex and not is_real)
    formulas.elementwise = False
    for tree in statement.trees:
        pattern = "_".join(["equation", *free_indices(tree, indices)])
        for binding in indices.bindings([pattern], {}, place):
            value = formulas.value(tree, binding)
            parts = complex_parts.parts(value) if formulas.names.has_complex else [value]
            residuals += (formulas.of_family(indices.bind(pattern, binding), f, {}) for f in parts)
    if len({*unknowns}) != len(residuals) or len(unknowns) != len(residuals):
        cause = f"there are {len(residuals)} equations for {len({*unknowns})} unknowns"
        if indices.symbolic:
            raise NeedsRange.since(cause, place)
        raise InputError(f"{cause}, with their indices spelled out: give one for each", place)
    return tuple(Assignment(x, f, place, "solve") for x, f in zip(unknowns, residuals, strict=True))


def assignments_of(statement: Statement, formulas: LineFormulas) -> Assignments:
    """The formulas of a statement, for each member of its families. It declares its names."""
    if statement.implicit:
        return _implicit(
            statement, formulas, statement.trees[0].place or statement.targets[0].place
        )
    return _explicit(statement, formulas)


def read_line(node: Node, formulas: LineFormulas) -> Assignments:
    written = [(key.value, value) for key, value in entries_of(node, "a line")]
    with formulas.respelling(written):
        return assignments_of(_written(node, formulas), formulas)


def assigned_in(node: Node) -> list[str]:
    """The names that a line sets, other than by `solve`."""
    entries = () if _is_implicit(node) else entries_of(node, "a line")
    return [name_of(key, "a variable") for key, _ in entries]

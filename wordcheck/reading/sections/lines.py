"""The lines of a solver, written as a list of assignments."""

import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from fractions import Fraction

from wordcheck import limits
from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.indexed.labels import labels_in, template
from wordcheck.algebra.indexed.members import marked
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.stochastic.integrals import Gaussian
from wordcheck.errors import InputError, NeedsRange, listed, quoted
from wordcheck.reading.grammar.parser import name_of
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import FUNCTION, VARIABLE, Definition
from wordcheck.reading.sections.indices import Binding
from wordcheck.reading.sections.stage_formulas import StageFormulas
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import Items, Text, entries_of
from wordcheck.stages.lines.program import Assignment
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.stage import Part
from wordcheck.stages.symbols import LENGTH, STEP, increment_name

TEMPORARY = "temporary"
_DRAWS: Mapping[str, Gaussian] = {"dW": "W", "xi": "W", "dH": "H", "dK": "K"}


class _LineFormulas(StageFormulas):
    def __init__(
        self,
        declared: Declared,
        part: Part,
        numbers: Coefficients,
        definitions: Mapping[str, Definition],
    ) -> None:
        super().__init__(deepcopy(declared.names), numbers, {"dt": LENGTH, "h": STEP}, definitions)
        self._declared, self._part = declared, part
        self.later: set[str] = set()  # the stems of the names that are assigned anywhere

    def _name(self, written: str, binding: Binding) -> Function:
        known = self._is_declared(written, binding) or written in self.built_in
        stem = self.names.indices.stem(written)
        if (
            not known
            and stem in self.later
            and not self.names.indices.of(self._resolve(written, binding))
        ):
            cause = f"the temporary {quoted(written)} is read before it is set"
            raise InputError(f"{cause}: set it on an earlier line")
        if not known and written in _DRAWS:
            raise InputError(f"{written} needs its noise, as in {written}(A)")
        return super()._name(written, binding)

    def _call(self, call: Expr, binding: Binding) -> Function:
        if call.text not in _DRAWS or self.names.roles.get(call.text) == FUNCTION:
            return super()._call(call, binding)
        letters, alphabet = self._declared.letters, self._declared.system.alphabet
        noises = [alphabet.names[k] for k, _ in self._part.scales if k in alphabet.noises]
        if len(call.args) != 1 or call.args[0].op != "name":
            raise InputError(f"{call.text} takes one noise letter, as in {call.text}(A)")
        written = call.args[0].text
        name, ring = letters.indices.bind(letters.pattern(written), binding), self.ring
        if letters.indices.is_outside(written, binding):
            return ring.constant(ZERO)
        # With a symbolic index, the noise is any one of the members that are written out.
        if not (meant := [x for x in letters.roles if template(x) == template(name)]):
            raise letters.unknown(name, "undeclared noise", None)
        if meant[0] not in noises:
            has = f"its noises are {listed(noises)}" if noises else "it has no noise"
            raise InputError(f"{quoted(name)} is not a noise of the part {self._part.name}: {has}")
        draw = ring.constant(ZERO)
        for x in meant:
            increment = ring.symbol(increment_name(_DRAWS[call.text], alphabet.names.index(x)))
            draw += marked(increment, x) * ring.member(name, ring.partial(x)[template(x)])
        root = self.ring.power(Atom("symbol", LENGTH), Fraction(-1, 2))
        return draw * root if call.text == "xi" else draw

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
            stray = re.fullmatch(r"[^_]+(_\d+)+", name) and name not in names.roles
            if labels_in(name) and len({*labels_in(name)}) < len(labels_in(name)):
                raise NeedsRange.since("this assigns to a diagonal", key.place)
            if stray and family and labels_in(family[0]):
                raise names.unknown(name, "undeclared name", key.place)
            if stray and family and names.roles[family[0]] == VARIABLE:
                raise names.unknown(name, "undeclared state variable", key.place)
        return members

    def declare(self, key: Text, members: Sequence[str]) -> None:
        names, pattern = self.names, name_of(key, "a variable")
        names.roles |= {name: TEMPORARY for name in members if name not in names.roles}
        limits.check("names", len(names.roles), "too many names", key.place)
        if names.indices.of(pattern):
            names.families.setdefault(names.indices.stem(pattern), tuple(members))
            names.patterns.setdefault(names.indices.stem(pattern), pattern)


def read_lines(
    node: Items,
    part: Part,
    declared: Declared,
    numbers: Coefficients,
    definitions: Mapping[str, Definition] = {},
) -> Lines:
    if not declared.system.fields:
        cause = "lines need a system with `state`: for generic fields, name a rule such as euler"
        raise InputError(cause, node.place)
    formulas = _LineFormulas(declared, part, numbers, definitions)
    written = [*filter(None, (entries_of(item, "a line") for item in node.items))]
    stem = declared.names.indices.stem
    formulas.later = {stem(name_of(key, "a variable")) for line in written for key, _ in line}
    lines = []
    for line in written:
        assignments: dict[str, Assignment] = {}
        members = []
        for key, value in line:
            tree, targets = formulas.tree(value), formulas.targets(key)
            members.append((key, [template(name) for name, _ in targets]))
            for name, binding in targets:
                if name in assignments:
                    raise InputError(f"{name} is assigned twice in one line: keep one", key.place)
                formula = formulas.of_family(name, formulas.value(tree, binding), {})
                assignments[name] = Assignment(template(name), formula, key.place)
        for key, names in members:
            formulas.declare(key, names)
        lines.append(tuple(assignments.values()))
    if not any(a.name in declared.system.fields.state for line in lines for a in line):
        state = listed(declared.system.fields.state)
        raise InputError(f"these lines change no state variable: assign to {state}", node.place)
    return Lines(tuple(lines), formulas.meanings)

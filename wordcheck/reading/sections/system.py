"""The `system` mapping."""

import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.indexed.members import marked
from wordcheck.algebra.numbers.expression import nodes
from wordcheck.algebra.words.alphabet import Alphabet, Letter
from wordcheck.algebra.words.lie import Bracket, expand
from wordcheck.equation.system import Fields, System
from wordcheck.errors import InputError, located, quoted
from wordcheck.reading.grammar.parser import expression, name_of
from wordcheck.reading.sections.brackets import bound_brackets
from wordcheck.reading.sections.formulas import CONSTANT, FUNCTION, VARIABLE, Definition, Formulas
from wordcheck.reading.sections.indices import Binding, Indices, read_indices
from wordcheck.reading.sections.names import Namespace
from wordcheck.reading.yaml.document import (
    Items,
    Node,
    Table,
    Text,
    entries_of,
    is_empty,
    items_of,
    keywords,
    text_of,
    texts,
)

KEYS = (
    *("indices", "state", "complex", "constants", "functions", "drift", "noise"),
    *("vanishing", "calculus", "constraints", "density", "example"),
)


@dataclass(frozen=True)
class Declared:
    """A system, with what the rest of the file needs in order to refer to it."""

    system: System
    keys: Mapping[str, Node]
    letters: Namespace
    names: Namespace
    # The components of each letter as written, with the letter's own indices.
    bodies: tuple[tuple[Node | None, Binding], ...]

    @property
    def written_fields(self) -> list[Node]:
        return [self.keys[key] for key in ("drift", "noise", "density") if key in self.keys]


def declared_indices(node: Node, overrides: Mapping[str, int | str]) -> Indices:
    return read_indices(keywords(node, KEYS, "the system").get("indices"), overrides)


def read_system(node: Node, indices: Indices, letter_order: Sequence[str] = ()) -> Declared:
    """Read the system with these indices. Its letters come in `letter_order`, or as declared."""
    keys = keywords(node, KEYS, "the system")
    concrete, ito = "state" in keys, _is_ito(keys.get("calculus"))
    letters = Namespace(indices, of_letters=True)
    alphabet: list[Letter] = []
    bodies: list[tuple[Node | None, Binding]] = []
    for kind, grade in (("noise", 1), ("drift", 2)):
        for key, body in _letters(keys.get(kind), kind, concrete):
            for name, binding in letters.declare(key, f"{kind} letter"):
                family = name_of(key, "a letter")
                alphabet.append(Letter(name, grade, family, tuple(binding.items())))
                bodies.append((body, binding))
    if not alphabet:
        raise InputError("the system has no letters: give it `drift` or `noise`", node.place)
    if letter_order:
        ranked = sorted(range(len(alphabet)), key=lambda k: letter_order.index(alphabet[k].name))
        alphabet, bodies = [alphabet[k] for k in ranked], [bodies[k] for k in ranked]
        letters.roles = {letter.name: letters.roles[letter.name] for letter in alphabet}
    if ito:
        alphabet += [
            Letter(f"<{noise.name}>", 2, f"<{noise.family}>", noise.indices, variation_of=k)
            for k, noise in enumerate(alphabet)
            if noise.grade == 1
        ]
    _check_keys(keys, concrete)
    vanishing = _vanishing(keys.get("vanishing"), letters)
    system = System(Alphabet(tuple(alphabet)), None, vanishing, indices.ranges, ito, indices.roots)
    declared = Declared(system, keys, letters, _names(keys, indices), tuple(bodies))
    return (
        replace(declared, system=replace(system, fields=read_fields(declared)))
        if concrete
        else declared
    )


def _is_ito(node: Node | None) -> bool:
    if node is None:
        return False
    written = text_of(node, "calculus").value
    plain = unicodedata.normalize("NFD", written).encode("ascii", "ignore").decode().lower()
    if plain not in ("ito", "stratonovich"):
        raise InputError(f"calculus must be stratonovich or ito, not {quoted(written)}", node.place)
    return plain == "ito"


def _letters(node: Node | None, kind: str, concrete: bool) -> list[tuple[Node, Node | None]]:
    if isinstance(node, Table) and node.entries:
        if not concrete:
            cause = f"{kind} gives components, so the system needs `state`, a list of its variables"
            raise InputError(cause, node.place)
        return list(node.entries)
    listed = () if isinstance(node, Table) else items_of(node, kind)
    if listed and concrete:
        cause = f"with `state`, {kind} maps each letter to its components, as in `a: {{x: -x}}`"
        raise InputError(cause, listed[0].place)
    return [(item, None) for item in listed]


def _check_keys(keys: Mapping[str, Node], concrete: bool) -> None:
    if concrete and "vanishing" in keys:
        cause = "`vanishing` is for generic fields; with `state`, the formulas show what vanishes"
        raise InputError(cause, keys["vanishing"].place)
    for key in (
        ()
        if concrete
        else ("complex", "constants", "functions", "constraints", "density", "example")
    ):
        if key in keys:
            raise InputError(f"`{key}` needs `state` and fields given by formulas", keys[key].place)


def _vanishing(node: Node | None, letters: Namespace) -> tuple[Bracket, ...]:
    found: list[Bracket] = []
    for item in items_of(node, "vanishing"):
        brackets = [bracket for bracket, _ in bound_brackets(item, letters)]
        if brackets and isinstance(brackets[0], int):
            raise InputError('list brackets in quotes, as in vanishing: ["[a,b]"]', item.place)
        found += filter(expand, brackets)
        # With a range of 1, [A_i,A_j] is empty too, and rightly so.
        if brackets and not any(map(expand, brackets)) and 1 not in letters.indices.ranges.values():
            cause = "this bracket is zero for any fields: for two members, use two indices"
            raise InputError(cause, item.place)
    return tuple(found)


def _check_no_values(key: str, node: Node | None) -> None:
    items = node.items if isinstance(node, Items) else (node,)
    for item in items:
        if isinstance(item, Table) and item.entries:
            name = item.entries[0][0].value.partition("(")[0]
            cause = f"`{key}` must be a list of names, such as [{name}]"
            raise InputError(f"{cause}: values go under `example`", item.place)


def _names(keys: Mapping[str, Node], indices: Indices) -> Namespace:
    for key in ("state", "constants", "functions"):
        _check_no_values(key, keys.get(key))
    listed = {
        indices.stem(name_of(x, "a name")): x for x in items_of(keys.get("complex"), "complex")
    }
    names = Namespace(indices, has_complex=bool(listed))
    complex_stems = {*listed, *_called_with(listed, keys, indices)}
    for key, role in (("state", VARIABLE), ("constants", CONSTANT), ("functions", FUNCTION)):
        for item in items_of(keys.get(key), key):
            stem = indices.stem(name_of(item, f"a {role}"))
            listed.pop(stem, None)
            (names.declare_complex if stem in complex_stems else names.declare)(item, role)
    for stem, item in listed.items():
        raise InputError(
            f"{quoted(stem)} is complex, but not declared: add it to `state`", item.place
        )
    if "state" in keys and not names.having(VARIABLE):
        raise InputError("`state` is empty: list the variables", keys["state"].place)
    return names


def _called_with(
    stems: Collection[str], keys: Mapping[str, Node], indices: Indices
) -> Iterator[str]:
    """The functions that the fields hand a complex variable. Their values are complex too."""
    bodies = (keys[kind] for kind in ("drift", "noise") if stems and kind in keys)
    for node in nodes(expression(text) for body in bodies for text in texts(body) if text.value):
        if node.op == "call" and any(
            x.op == "name" and indices.stem(x.text) in stems for x in node.args
        ):
            yield indices.stem(node.text)


def read_fields(declared: Declared, definitions: Mapping[str, Definition] = {}) -> Fields:
    """The vector fields, with these formulas for constants and generic functions."""
    names, ring = declared.names, declared.names.new_ring()
    state, constants = names.having(VARIABLE), names.having(CONSTANT)
    for name in (*constants, *state):
        ring.symbol(name)  # in this order, for printing
    formulas = Formulas(ring, names, definitions, context=declared.written_fields)
    letters = zip(declared.letters.roles, declared.bodies, strict=True)
    components = tuple(_components(letter, *body, formulas) for letter, body in letters)
    positive, density = tuple(dict.fromkeys(ring.positive)), declared.keys.get("density")
    fields = Fields(
        ring=ring,
        state=state,
        constants=constants,
        functions=names.having(FUNCTION),
        components=components,
        families={x: members for x, members in names.families.items() if members[0] in names.roles},
        has_complex=names.has_complex,
        holomorphic=formulas.holomorphic,
        positive=positive,
        density=None if density is None else formulas.read(density, {}),
        density_place=density.place if density else None,
    )
    if not items_of(node := declared.keys.get("constraints"), "constraints") or not node:
        return fields
    from wordcheck.reading.sections.constraints import with_constraints

    noises = declared.system.alphabet.noises
    return with_constraints(fields, node, formulas, noises, is_example=bool(definitions))


def _components(
    letter: str, body: Node | None, bound: Binding, formulas: Formulas
) -> dict[str, Function]:
    names, vector = formulas.names, dict[str, Function]()
    if isinstance(body, Text) and not is_empty(body) and ":" not in body.value:
        variable = letter if names.role(letter) == VARIABLE else names.as_declared([VARIABLE])[0]
        cause = "each field has a letter for its name, and under it a formula for each variable"
        raise InputError(f"{cause}, as in `a: {{{variable}: ...}}`", body.place)
    for key, formula in entries_of(body, "the components of a letter"):
        formulas.elementwise = key.value != names.pattern(key.value)
        for name, binding in names.members(key, bound, VARIABLE):
            with located(formula.place):
                parts = formulas.in_parts(name, formulas.read(formula, binding, key.value))
            for part, value in parts.items():
                if part in vector:
                    raise InputError(f"the component {name} is given twice: keep one", key.place)
                share, family = formulas.of_family(part, value, bound), names.key(part)
                vector[family] = vector[family] + share if family in vector else share
    formulas.elementwise = False
    return {x: marked(f, letter) for x, f in vector.items()}

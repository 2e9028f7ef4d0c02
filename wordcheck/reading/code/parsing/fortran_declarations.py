"""The declarations of Fortran, of which several may speak of one variable."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_lowercase

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.fortran_expressions import Expressions
from wordcheck.reading.code.parsing.pasted import Pasted
from wordcheck.reading.code.parsing.syntax import Syntax, field, first_of, parts, text
from wordcheck.reading.code.tree import Declare, Node, Type

Variables = dict[str, Declare]  # by the lower case of each name
Implicit = Mapping[str, Type]  # the type of an undeclared name, by its first letter
USUAL_TYPES: Implicit = {x: Type("integer" if "i" <= x <= "n" else "real") for x in ascii_lowercase}
STATEMENTS = (
    *("variable_declaration", "variable_modification", "parameter_statement"),
    *("save_statement", "data_statement", "common_statement"),
)


def base_type(node: Syntax | None) -> Type:
    word = text(node).lower()
    if node and node.type == "derived_type":
        return Type("class", text(field(node, "name")).lower())
    if word.startswith(("real", "double", "complex")):
        return Type("real")
    if word.startswith("integer"):
        return Type("integer")
    return Type("truth") if word.startswith("logical") else Type()


def implicit_types(nodes: Sequence[Syntax], outer: Implicit) -> Implicit:
    """Apply the IMPLICIT statements of a unit to the rules of the unit around it."""
    types, kind = dict(outer), Type()
    for item in (x for node in nodes if node.type == "implicit_statement" for x in parts(node)):
        if item.type == "none":
            types.clear()
        elif item.type == "implicit_range":
            first, last = text(item).lower()[0], text(item).lower()[-1]
            types |= {x: kind for x in ascii_lowercase if first <= x <= last}
        else:
            kind = base_type(item)
    return types


def with_implicit_type(declared: Declare, implicit: Implicit) -> Declare:
    kind = implicit.get(declared.name[:1].lower())
    if declared.type.kind != "unknown" or kind is None:
        return declared
    return replace(declared, type=replace(declared.type, kind=kind.kind, name=kind.name))


def _saved(declared: Declare) -> Declare:
    return replace(declared, type=replace(declared.type, is_static=True))


class Declarations(Expressions):
    """It gathers what the statements of a unit say about each variable."""

    def __init__(self, pasted: Pasted) -> None:
        super().__init__(pasted)
        self._blocks: dict[str, list[str]] = {}  # the names in each common block

    def with_shape(self, kind: Type, axes: Sequence[Syntax]) -> Type:
        starts, stops = list[Node | None](), list[Node | None]()
        for axis in axes:
            if axis.type == "extent_specifier":
                bounds = self._extent_specifier(axis)
            else:
                bounds = tree.Range(None, None if text(axis) == "*" else self.lower(axis))
            starts.append(bounds.start)
            stops.append(None if text(axis).endswith("*") else bounds.stop)
        return replace(kind, extents=tuple(stops), starts=tuple(starts))

    def _with_attribute(self, declared: Declare, node: Syntax) -> Declare:
        word, kind = "".join(text(node).lower().split()), declared.type
        if word.startswith("dimension("):
            kind = self.with_shape(kind, parts(parts(node)[0]))
        elif word in ("parameter", "intent(in)"):
            kind = replace(kind, is_constant=True)
        elif word in ("value", "pointer"):
            kind = replace(kind, passing="value" if word == "value" else "pointer")
        elif word == "allocatable":
            kind = replace(kind, is_allocatable=True)
        elif word == "save":
            return _saved(declared)
        elif word == "optional":
            return replace(declared, value=tree.Constant(None))
        return replace(declared, type=kind)

    def _enter(self, table: Variables, declarator: Syntax, statement: Syntax | None = None) -> str:
        """Add what a statement says about a variable to what is known, and give its key."""
        value = None
        if declarator.type.endswith("init_declarator"):
            declarator, value = parts(declarator)[0], self.lower(field(declarator, "right"))
        is_sized = declarator.type == "sized_declarator"
        name = text(parts(declarator)[0] if is_sized else declarator)
        declared = table.get(name.lower()) or Declare(name, Type(), place=self.place(declarator))
        if given := statement and field(statement, "type"):
            base = base_type(given)
            declared = replace(
                declared, type=replace(declared.type, kind=base.kind, name=base.name)
            )
        for attribute in parts(statement):
            if attribute.type == "type_qualifier":
                declared = self._with_attribute(declared, attribute)
        if is_sized:
            axes = parts(first_of(declarator, "size"))
            declared = replace(declared, type=self.with_shape(declared.type, axes))
        if value:  # a first value implies SAVE
            declared = replace(
                declared if declared.type.is_constant else _saved(declared), value=value
            )
        table[name.lower()] = declared
        return name.lower()

    def variables(self, nodes: Sequence[Syntax]) -> Variables:
        table: Variables = {}
        for node in nodes:
            if node.type.startswith("variable_"):
                self._typed(table, node)
            elif node.type == "parameter_statement":
                for name, value in map(parts, parts(node)):
                    key = self._enter(table, name)
                    kind = replace(table[key].type, is_constant=True)
                    table[key] = replace(table[key], type=kind, value=self.lower(value))
            elif node.type == "save_statement":
                for name in parts(node):
                    key = self._enter(table, name)
                    table[key] = _saved(table[key])
            elif node.type == "data_statement":
                self._data(table, node)
            elif node.type == "common_statement":
                self._common(table, node)
        if any(x.type == "save_statement" and not parts(x) for x in nodes):
            return {key: _saved(declared) for key, declared in table.items()}
        return table

    def _typed(self, table: Variables, node: Syntax) -> None:
        words = {text(x).lower() for x in parts(node) if x.type == "type_qualifier"}
        is_procedure = "external" in words or text(node).lower().startswith("procedure")
        for declarator in node.children_by_field_name("declarator"):
            key = self._enter(table, declarator, node)
            if is_procedure:
                del table[key]

    def _data(self, table: Variables, node: Syntax) -> None:
        for *names, given in map(parts, parts(node)):
            values = self.each(parts(given))
            is_array = len(names) == 1 and len(values) > 1
            is_plain = "*" not in text(given) and all(x.type == "identifier" for x in names)
            if not is_plain or not (is_array or len(names) == len(values)):
                cause = "this DATA statement cannot be read: give each variable its own values"
                raise InputError(cause, self.place(node))
            for name, value in zip(names, values, strict=False):
                key = self._enter(table, name)
                value = tree.Listing(values, "flat") if is_array else value
                extents = [x for x in table[key].type.extents if x]
                if extents[1:]:
                    value = tree.call("reshape", value, *extents)
                table[key] = replace(_saved(table[key]), value=value)

    def _common(self, table: Variables, node: Syntax) -> None:
        """A common block shares its memory by position, and the interpreter goes by name."""
        for group in parts(node):
            keys = [self._enter(table, x) for x in parts(group) if x.type != "name"]
            if self._blocks.setdefault(text(first_of(group, "name")).lower(), keys) != keys:
                cause = "this common block has other names elsewhere: give it the same in each unit"
                raise InputError(cause, self.place(node))
            for key in keys:
                kind = replace(table[key].type, is_static=False)
                table[key] = replace(table[key], type=kind, role="common")

"""The statements and the procedures of Fortran."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.fortran_declarations import (
    STATEMENTS,
    USUAL_TYPES,
    Declarations,
    Implicit,
    Variables,
    base_type,
    implicit_types,
    with_implicit_type,
)
from wordcheck.reading.code.parsing.pasted import Pasted
from wordcheck.reading.code.parsing.syntax import Syntax, field, first_of, parsed, parts, text
from wordcheck.reading.code.tree import Declare, Node, Type

_DEFINITIONS = ("internal_procedures", "interface")
_BEFORE_THE_ACTIONS = (*STATEMENTS, *_DEFINITIONS, "derived_type_definition")
_FROM_OUTSIDE = ("use_statement", "include_statement", "preproc_include")
# These say nothing about values, or are read with the unit that they belong to.
_SILENT = (
    *("implicit_statement", "private_statement", "public_statement"),
    *("import_statement", "include_statement", "contains_statement", "statement_label"),
    *("format_statement", "open_statement", "close_statement", "file_position_statement"),
    *("deallocate_statement", "nullify_statement", "preproc_include", "namelist_statement"),
    *("module_statement", "program_statement", "subroutine_statement", "function_statement"),
    *("interface_statement", "block_label_start_expression", "block_label"),
)
_KIND = re.compile(r"(?i)(real|int)\d+|c_\w+|[sdqw]p|\w*(kind|unit|prec)\w*")


class _Unit(NamedTuple):
    """A module, a main program, a procedure or a block."""

    variables: Variables
    classes: tuple[Node, ...]
    procedures: tuple[Node, ...]
    actions: tuple[Node, ...]
    implicit: Implicit
    has_outside: bool  # whether its undeclared names may come from a text that is not here


def _is_silent(node: Syntax) -> bool:
    is_end = node.type.startswith("end_") and node.type != "end_do_label_loop_statement"
    return is_end or node.type in _SILENT


def _assigned(unit: _Unit) -> list[str]:
    """List the plain names that a unit assigns to, if they need no declaration."""
    nodes = tree.walk(unit.actions) if unit.implicit else ()
    targets = (x.target for x in nodes if isinstance(x, tree.Assign | tree.For))
    return sorted({x.text for x in targets if isinstance(x, tree.Name)})


def _variables_of(unit: _Unit, dummies: Sequence[str], result: str) -> Variables:
    """Give all variables of a procedure, each with its declared or its implicit type."""
    variables = dict(unit.variables)
    for name in dummies:
        variables.setdefault(name.lower(), Declare(name, Type()))
    for name in _assigned(unit):
        declared = Declare(name, Type(), role="maybe implicit" if unit.has_outside else "implicit")
        # A real one is read alike in either case. An integer must not be taken for a real.
        is_integer = with_implicit_type(declared, unit.implicit).type.kind == "integer"
        if is_integer or not unit.has_outside:
            variables.setdefault(name.lower(), declared)
    never_saved = {name.lower() for name in (*dummies, result)}  # not even by a bare SAVE
    for key, declared in variables.items():
        typed = with_implicit_type(declared, unit.implicit)
        unsaved = replace(typed, type=replace(typed.type, is_static=False))
        variables[key] = unsaved if key in never_saved else typed
    return variables


def _matches(value: Node, label: Node) -> Node:
    """Make the condition of one label of a `select case`."""
    if not isinstance(label, tree.Range):
        return tree.binary(value, "==", label)
    above = tree.binary(value, ">=", label.start or value)
    return tree.binary(above, "and", tree.binary(value, "<=", label.stop or value))


class _Statements(Declarations):
    def __init__(self, pasted: Pasted) -> None:
        super().__init__(pasted)
        self._implicit, self._has_outside = USUAL_TYPES, False

    def body(self, nodes: Sequence[Syntax]) -> tuple[Node, ...]:
        return self.statements(x for x in nodes if not _is_silent(x))

    def _derived_type_definition(self, node: Syntax) -> Node:
        name = text(first_of(first_of(node, "derived_type_statement"), "type_name")).lower()
        bindings = []
        for statement in parts(first_of(node, "derived_type_procedures")):
            if statement.type == "contains_statement" or "pass" in text(statement).lower():
                continue
            for binding in statement.children_by_field_name("declarator"):
                names = [text(x).lower() for x in parts(binding) or [binding]]
                bindings.append((names[0], names[-1]))
        fields = tuple(self.variables(parts(node)).values())
        return tree.Class(name, fields, bindings=tuple(bindings))

    # Units

    def _unit(self, node: Syntax) -> _Unit:
        nodes, outer = parts(node), (self._implicit, self._has_outside)
        self._implicit = implicit_types(nodes, self._implicit)
        self._has_outside |= any(x.type in _FROM_OUTSIDE for x in nodes)
        unit = _Unit(
            self.variables(nodes),
            self.body([x for x in nodes if x.type == "derived_type_definition"]),
            self.body([x for x in nodes if x.type in _DEFINITIONS]),
            self.body([x for x in nodes if x.type not in _BEFORE_THE_ACTIONS]),
            self._implicit,
            self._has_outside,
        )
        self._implicit, self._has_outside = outer
        return unit

    def _scope(self, node: Syntax) -> tree.Block:
        unit = self._unit(node)
        body = (*unit.classes, *unit.variables.values(), *unit.procedures, *unit.actions)
        return tree.Block(body, has_scope=node.type == "block_construct")

    _module = _program = _block_construct = _scope

    def _internal_procedures(self, node: Syntax) -> Node:
        return tree.Block(self.body(parts(node)))

    def _use_statement(self, node: Syntax) -> Node:
        """All modules of the text share their names, so only a kind may be given another."""
        renamed = [x for x in (*parts(node), *parts(parts(node)[-1])) if x.type == "use_alias"]
        if all(_KIND.fullmatch(text(parts(x)[-1])) for x in renamed):
            return tree.NOTHING
        return tree.unsupported("a new name for what a module has", "use its own name")

    def _interface(self, node: Syntax) -> Node:
        if len(text(parts(node)[0]).split()) > 1 + text(node).lower().startswith("abstract"):
            return tree.unsupported("a generic interface", "call its procedure by its own name")
        procedures = [x for x in self.body(parts(node)) if isinstance(x, tree.Function)]
        return tree.Block(tuple(replace(x, body=None) for x in procedures))

    def _subroutine(self, node: Syntax) -> Node:
        """Lower a subroutine or a function, with its declarations at the head of its body."""
        header, unit = parts(node)[0], self._unit(node)
        name, result = text(field(header, "name")), ""
        dummies = [*{text(x).lower(): text(x) for x in parts(field(header, "parameters"))}.values()]
        if node.type == "function":
            result = text(first_of(first_of(header, "function_result"), "identifier")) or name
            declared = Declare(result, base_type(field(header, "type")))
            unit.variables.setdefault(result.lower(), declared)
        variables = _variables_of(unit, dummies, result)
        parameters = tuple(variables.pop(x.lower()) for x in dummies)
        # The bounds of the arguments may use the constants, and those of the others the arguments.
        constants = [x for x in variables.values() if x.type.is_constant]
        bounds = [replace(x, value=None, role="dummy") for x in parameters if x.type.extents]
        others = [x for x in variables.values() if not x.type.is_constant]
        body = (*unit.classes, *constants, *bounds, *others, *unit.procedures, *unit.actions)
        return tree.Function(name, parameters, tree.Block(body), result_name=result)

    _function = _subroutine

    # Statements

    def _assignment_statement(self, node: Syntax) -> Node:
        return tree.Assign(self.lower(field(node, "left")), self.lower(field(node, "right")))

    def _pointer_association_statement(self, node: Syntax) -> Node:
        target, value = self.each(parts(node))
        return tree.Assign(target, value, mode="point")

    def _subroutine_call(self, node: Syntax) -> Node:
        call = self.call_of(parts(node)[0], first_of(node, "argument_list"))
        return replace(call, is_statement=True)

    def _keyword_statement(self, node: Syntax) -> Node:
        match text(node).lower().split():
            case ["return"]:
                return tree.Leave("return")
            case ["exit"]:
                return tree.Leave("break")
            case ["cycle"]:
                return tree.Leave("continue")
            case ["continue"]:
                return tree.NOTHING
        return self.refuse(node)

    def _stop_statement(self, _: Syntax) -> Node:
        return tree.Leave("stop")

    def _write_statement(self, node: Syntax) -> Node:
        return tree.call("print", *self.each(parts(first_of(node, "output_item_list"))))

    _print_statement = _write_statement

    def _allocate_statement(self, node: Syntax) -> Node:
        options = {
            text(field(x, "name")).lower(): self.lower(field(x, "value"))
            for x in parts(node)
            if x.type == "keyword_argument"
        }
        statements: list[Node] = []
        for item in node.children_by_field_name("allocation"):
            is_sized = item.type == "sized_allocation"
            target = self.lower(parts(item)[0] if is_sized else item)
            if is_sized:
                fresh: Node = Declare("", self.with_shape(Type(), parts(first_of(item, "size"))))
            else:
                model = options.get("source") or options.get("mold") or self.refuse(node)
                fresh = tree.call("(allocate)", model)
            statements.append(tree.Assign(target, fresh, mode="point"))
            if "source" in options:
                statements.append(tree.Assign(target, options["source"]))
        if "stat" in options:
            statements.append(tree.Assign(options["stat"], tree.Constant(0)))
        return tree.Block(tuple(statements))

    def _if_statement(self, node: Syntax) -> Node:
        clauses = [x for x in parts(node) if x.type in ("elseif_clause", "else_clause")]

        def inside(clause: Syntax) -> list[Syntax]:
            return [x for x in parts(clause) if x not in clauses and not _is_silent(x)]

        return self.branches([node, *clauses], inside)

    def _select_case_statement(self, node: Syntax) -> Node:
        chosen = self.lower(parts(first_of(node, "selector"))[0])
        cases = [parts(x) for x in parts(node) if x.type == "case_statement"]
        cases.sort(key=lambda case: case[0].type == "default")
        result: Node = tree.NOTHING
        for labels, *inside in reversed(cases):
            then = tree.Block(self.body(inside))
            if labels.type == "default":
                result = then
            else:
                first, *others = (_matches(chosen, x) for x in self.each(parts(labels)))
                condition = tree.Operation(first, tuple(("or", x) for x in others))
                result = tree.If(condition, then, result)
        return result

    def _where_statement(self, node: Syntax) -> Node:
        """The mask is a condition that cannot be decided, so what is assigned is not known."""
        mask, *inside = (x for x in parts(node) if not _is_silent(x))
        return tree.If(tree.call("(mask)", self.lower(mask)), tree.Block(self.body(inside)))

    def _do_loop(self, node: Syntax) -> Node:
        header = first_of(node, "do_statement")
        inside = [x for x in parts(node) if x != header]
        closing = first_of(node, "end_do_label_loop_statement")
        if closing:
            inside = [*(x for x in inside if x != closing), *parts(closing)]
        body: Node = tree.Block(self.body(inside))
        if control := first_of(header, "loop_control_expression"):
            counter, *bounds = self.each(parts(control))
            return tree.For(counter, tree.Range(*bounds), body)
        if condition := first_of(header, "while_statement"):
            return tree.While(self.lower(parts(condition)[0]), body)
        if concurrent := first_of(header, "concurrent_statement"):
            return self._nested(parts(parts(concurrent)[0]), body)
        return tree.While(tree.Constant(True), body)

    def _nested(self, controls: Sequence[Syntax], body: Node) -> Node:
        for control in reversed(controls):
            if control.type not in ("concurrent_control", "triplet_spec"):
                return self.refuse(control)
            counter, *bounds = parts(control)
            declared = Declare(text(counter), Type("integer"))
            body = tree.For(declared, tree.Range(*self.each(bounds)), body)
        return body

    def _forall_statement(self, node: Syntax) -> Node:
        """All right sides of an assignment are evaluated before any of its left sides is set."""
        controls = [x for x in parts(node) if x.type == "triplet_spec"]
        counters = tuple(tree.Name(text(parts(x)[0])) for x in controls)
        values = tree.Subscript(tree.Name("(forall)"), counters)
        result: list[Node] = []
        for statement in self.body([x for x in parts(node) if x not in controls]):
            if not isinstance(statement, tree.Assign):
                return self.refuse(node)
            first = replace(statement, target=values)
            second = replace(statement, value=values)
            declared = Declare("(forall)", Type(extents=(None,) * len(counters)))
            loops = (declared, self._nested(controls, first), self._nested(controls, second))
            result.append(tree.Block(loops, has_scope=True))
        return tree.Block(tuple(result))

    def _associate_statement(self, node: Syntax) -> Node:
        associations = first_of(node, "association_list")
        names = [
            Declare(text(name), Type("auto", passing="reference"), self.lower(value))
            for name, value in map(parts, parts(associations))
        ]
        for k, declared in enumerate(names):  # all are associated at once
            used = {x.lower() for x in tree.names_in([declared])}
            if any(x.name.lower() in used for x in names[:k]):
                return self.refuse(node)
        inside = self.body([x for x in parts(node) if x != associations])
        return tree.Block((*names, *inside), has_scope=True)

    def _preproc_ifdef(self, node: Syntax) -> Node:
        name, *inside = parts(node)
        otherwise = field(node, "alternative")
        test = self.lower(name)
        if text(node.children[0]).endswith("ndef"):
            test = tree.Unary("not", test)
        then = tree.Block(self.body([x for x in inside if x != otherwise]))
        return tree.If(test, then, otherwise and self.lower(otherwise))

    _preproc_else = _internal_procedures


def _in_free_form(code: str) -> str:
    """Rewrite fixed form, in which the first six columns mark comments and continuations."""
    lines: list[str] = []
    last = None
    for line in code.replace("\t", " ").split("\n"):
        if not line.strip() or line[0] in "cC*!" or line.lstrip().startswith("!"):
            lines.append("")
            continue
        is_long = len(line.partition("!")[0]) > 72
        if is_long or line[0] not in " 0123456789":
            return code
        if re.match(r" {5}[^ 0]", line) and last is not None:
            lines[last] = lines[last].partition("!")[0] + " &"
            line = line[6:]
        last = len(lines)
        lines.append(line)
    return code if last is None else "\n".join(lines)


def parse(pasted: Pasted) -> tuple[Node, ...]:
    # Bare statements are parsed as a main program, which needs its end.
    forms = (pasted.text, _in_free_form(pasted.text))
    comment = re.search(r"(?m)^[cC]\w* *= *[\w(.+-]", pasted.text)
    if comment and forms[0] != forms[1]:
        cause = "this line is a comment in fixed form, and an assignment in free form"
        row = pasted.text.count("\n", 0, comment.start())
        raise InputError(f"{cause}: indent it, or begin it with !", pasted.place(row))
    versions = [f"{form}\n{end}" for form in forms for end in ("", "end\n")]
    return _Statements(pasted).body(parts(parsed("fortran", "Fortran", pasted, versions)))

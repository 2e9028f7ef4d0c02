"""The statements, declarations and functions of C and C++."""

import re
from collections.abc import Iterator
from dataclasses import replace

from wordcheck import limits
from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.c_expressions import Expressions
from wordcheck.reading.code.parsing.pasted import Pasted
from wordcheck.reading.code.parsing.preprocessor import preprocessed
from wordcheck.reading.code.parsing.syntax import Syntax, field, first_of, parsed, parts, text
from wordcheck.reading.code.tree import Node, Type

_NAMES = ("identifier", "field_identifier", "type_identifier", "operator_name", "destructor_name")

_WRAPPER = "void _pasted_()"  # the grammar takes some statements only inside a function


class _Statements(Expressions):
    def __init__(self, pasted: Pasted) -> None:
        super().__init__(pasted)
        self._functions_open = 0

    # Declarations

    def _declared_type(self, node: Syntax) -> Type:
        words = {text(x) for x in parts(node) if x.type.endswith(("qualifier", "class_specifier"))}
        return replace(
            self.type_of(field(node, "type")),
            is_constant=not words.isdisjoint({"const", "constexpr"}),
            is_static=not words.isdisjoint({"static", "thread_local"}),
        )

    def _declarator(self, node: Syntax | None, kind: Type) -> tuple[Syntax | None, Type]:
        """Take the stars and brackets off a declarator, and put them into the type."""
        while node:
            form = node.type.removeprefix("abstract_")
            if form == "array_declarator":
                size = field(node, "size")
                kind = replace(
                    kind,
                    extents=(size and self.lower(size), *kind.extents),
                    holds_pointers=kind.holds_pointers or kind.passing == "pointer",
                    passing="default",
                    container="",
                )
            elif form == "pointer_declarator":
                # Only a pointer to rows has an axis of its own, as in `double (*x)[3]`.
                has_rows = kind.extents and not kind.container
                extents = (None, *kind.extents) if has_rows else kind.extents
                kind = replace(kind, passing="pointer", extents=extents)
            elif form == "reference_declarator":
                kind = replace(kind, passing="reference")
            elif form != "parenthesized_declarator":
                break
            is_wrapper = form in ("reference_declarator", "parenthesized_declarator")
            node = next(iter(parts(node)), None) if is_wrapper else field(node, "declarator")
        return node, kind

    def _variable(self, declarator: Syntax, kind: Type, value: Syntax | None) -> Node:
        if declarator.type == "init_declarator":
            declarator, value = parts(declarator)[0], field(declarator, "value")
        name, kind = self._declarator(declarator, kind)
        if name is None:
            return self.refuse(declarator)
        if name.type == "function_declarator":
            return self._prototype_or_variable(name, kind)
        if name.type == "structured_binding_declarator":
            names = tuple(tree.Declare(text(x), kind) for x in parts(name))
            return tree.Assign(tree.Listing(names, "tuple"), self.lower(value))
        if value and value.type == "argument_list":
            return tree.Declare(text(name), kind, arguments=self.each(parts(value)))
        return tree.Declare(text(name).rpartition("::")[2], kind, value and self.lower(value))

    def _prototype_or_variable(self, node: Syntax, kind: Type) -> Node:
        """The grammar takes `vector<double> a(b);` for a function, since `b` could be a type."""
        name, given = text(field(node, "declarator")), field(node, "parameters")
        items = parts(given)
        are_values = items and all(
            x.type == "parameter_declaration"
            and parts(x)[0].type in ("type_identifier", "qualified_identifier")
            and not self.is_type(text(parts(x)[0]))
            and not (field(x, "declarator") or x).type.startswith(("identifier", "reference"))
            for x in items
        )
        if are_values and (self._functions_open or kind.container or kind.kind == "class"):
            row = "\n" * node.start_point[0]
            statement = parts(parsed("cpp", "C++", self._pasted, [f"{row}_ = _{text(given)};"]))[0]
            arguments = field(parts(parts(statement)[0])[1], "arguments")
            return tree.Declare(name, kind, arguments=self.each(parts(arguments)))
        if not name.isidentifier():
            return tree.NOTHING  # a pointer to a function, which is then known by its name
        return tree.Function(name, tuple(self._parameters(given)), None, kind)

    def _declaration(self, node: Syntax) -> Node:
        declared, defined = [], field(node, "type")
        if defined and field(defined, "body"):
            declared.append(self.statement(defined))
        kind = self._declared_type(node)
        declarators = node.children_by_field_name("declarator")
        for declarator in declarators:
            following = declarator.next_named_sibling
            has_default = following and following in node.children_by_field_name("default_value")
            variable = self._variable(declarator, kind, following if has_default else None)
            declared.append(replace(variable, place=self.place(declarator)))
        return declared[0] if len(declared) == 1 else tree.Block(tuple(declared))

    _field_declaration = _declaration

    def _type_definition(self, node: Syntax) -> Node:
        defined, result = field(node, "type"), list[Node]()
        for declarator in node.children_by_field_name("declarator"):
            name, kind = self._declarator(declarator, self._declared_type(node))
            if defined and field(defined, "body") and kind.kind == "class":
                kind = replace(kind, name=kind.name or text(name))
                result.append(self._class(defined, kind.name))
            elif defined and field(defined, "body"):
                result.append(self.lower(defined))
            self._name_type(text(name), kind, node)
        return tree.Block(tuple(result))

    def _alias_declaration(self, node: Syntax) -> Node:
        descriptor = parts(node)[-1]
        base = self.type_of(field(descriptor, "type"))
        _, kind = self._declarator(field(descriptor, "declarator"), base)
        self._name_type(text(field(node, "name")), kind, node)
        return tree.NOTHING

    def _name_type(self, name: str, kind: Type, node: Syntax) -> None:
        earlier = self.types.get(name, kind)
        if (earlier.kind, earlier.passing) != (kind.kind, kind.passing):
            raise InputError(f"the type {name} has two definitions: rename one", self.place(node))
        self.types[name] = kind

    def _enum_specifier(self, node: Syntax) -> Node:
        self.namespaces.add(text(field(node, "name")))
        self.types[text(field(node, "name"))] = Type("integer")
        constants = list[Node]()
        following: Node = tree.Constant(0)
        for item in parts(field(node, "body")):
            name, given = text(field(item, "name")), field(item, "value")
            first = self.lower(given) if given else following
            constants.append(tree.Declare(name, Type("integer", is_constant=True), first))
            following = tree.binary(tree.Name(name), "+", tree.Constant(1))
        return tree.Block(tuple(constants))

    # Functions and classes

    def _parameters(self, node: Syntax | None) -> Iterator[tree.Declare]:
        for item in parts(node):
            name, kind = self._declarator(field(item, "declarator"), self._declared_type(item))
            if name and name.type == "function_declarator":
                name, kind = self._declarator(field(name, "declarator"), Type())
            if kind.extents and not kind.container and kind.passing == "default":
                kind = replace(kind, passing="pointer")  # an array is passed as its address
            default = field(item, "default_value")
            if text(item) != "void":
                yield tree.Declare(text(name), kind, default and self.lower(default))

    def _body(self, node: Syntax | None) -> Node:
        self._functions_open += 1
        body = self.statement(node)
        self._functions_open -= 1
        return body

    def _function_definition(self, node: Syntax) -> Node:
        header, result = self._declarator(field(node, "declarator"), self._declared_type(node))
        if not header or header.type != "function_declarator":
            return self.refuse(node)
        if not field(node, "body"):
            return tree.NOTHING
        *owners, name = (x.partition("<")[0] for x in text(parts(header)[0]).split("::"))
        if name.startswith("operator"):
            name = "".join(text(parts(header)[0]).rpartition("::")[2].split())
        if field(node, "type"):
            self.functions.add(name)
        owners = [x for x in owners if x not in self.namespaces]
        initializers = parts(first_of(node, "field_initializer_list"))
        body = (*self.statements(initializers), self._body(field(node, "body")))
        return tree.Function(
            name.strip(),
            tuple(self._parameters(field(header, "parameters"))),
            tree.Block(body),
            result,
            owner=owners[-1] if owners else "",
            role="plain" if field(node, "type") or name.startswith("~") else "constructor",
        )

    def _field_initializer(self, node: Syntax) -> Node:
        name, given = parts(node)[0], parts(node)[-1]
        if given.type == "argument_list":
            arguments = self.each(parts(given))
            return tree.Declare(text(name), Type(), arguments=arguments, role="field")
        return tree.Declare(text(name), Type(), self.lower(given), role="field")

    def _lambda_expression(self, node: Syntax) -> Node:
        header = field(node, "declarator")
        captures = ["".join(x.split()) for x in text(field(node, "captures"))[1:-1].split(",")]
        is_mutable = "mutable" in text(first_of(header, "type_qualifier"))
        if is_mutable or any("=" in x[1:] or x == "*this" for x in captures):
            return self.refuse(node)
        result = Type("auto")
        if trailing := first_of(header, "trailing_return_type"):
            descriptor = parts(trailing)[0]
            base = self.type_of(field(descriptor, "type"))
            _, result = self._declarator(field(descriptor, "declarator"), base)
        return tree.Function(
            "",
            tuple(self._parameters(header and field(header, "parameters"))),
            self._body(field(node, "body")),
            result,
            copied=tuple(x for x in captures if x and x[0] != "&" and x != "this"),
            shared=tuple(x[1:] for x in captures if x.startswith("&")),
        )

    def _class(self, node: Syntax, name: str) -> Node:
        self.types[name] = Type("class", name)
        fields, methods, others = [], [], list[Node]()
        waiting = list(reversed(self.statements(parts(field(node, "body")))))
        while waiting:
            member = waiting.pop()
            if isinstance(member, tree.Block):
                waiting.extend(reversed(member.statements))
            elif isinstance(member, tree.Declare):
                fields.append(member)
            elif isinstance(member, tree.Function) and member.owner == "(friend)":
                others.append(replace(member, owner=""))
            elif isinstance(member, tree.Function):
                methods.append(replace(member, owner=name))
            else:
                others.append(member)
        inherited = parts(first_of(node, "base_class_clause"))
        bases = tuple(self.type_of(x).name for x in inherited if x.type != "access_specifier")
        return tree.Block((*others, tree.Class(name, tuple(fields), tuple(methods), bases=bases)))

    def _struct_specifier(self, node: Syntax) -> Node:
        return self._class(node, text(field(node, "name"))) if field(node, "body") else tree.NOTHING

    _class_specifier = _struct_specifier

    def _template_declaration(self, node: Syntax) -> Node:
        """A type that is that of the step length is real. Any other is deduced, as `auto` is."""
        outer = dict(self.types)
        names = [
            text(first_of(x, "type_identifier"))
            for x in parts(field(node, "parameters"))
            if "type_parameter" in x.type
        ]
        for name in names:
            is_real = re.search(rf"\b{name}\b[ &]*(dt|h)\b", text(node))
            self.types[name] = Type("real" if is_real else "auto", name)
        result = self.lower(parts(node)[-1])
        self.types = {k: x for k, x in self.types.items() if k not in names} | outer
        return result

    def _namespace_definition(self, node: Syntax) -> Node:
        self.namespaces.update(text(field(node, "name")).split("::"))
        return self.lower(field(node, "body"))

    _linkage_specification = _namespace_definition

    def _declaration_list(self, node: Syntax) -> Node:
        return tree.Block(self.statements(parts(node)))

    def _using_declaration(self, _: Syntax) -> Node:
        return tree.NOTHING

    _access_specifier = _static_assert_declaration = _using_declaration
    _namespace_alias_definition = _using_declaration

    def _friend_declaration(self, node: Syntax) -> Node:
        definition = first_of(node, "function_definition")
        function = self.statement(definition) if definition else None
        return (
            replace(function, owner="(friend)")
            if isinstance(function, tree.Function)
            else tree.NOTHING
        )

    # Statements

    def _compound_statement(self, node: Syntax) -> Node:
        return tree.Block(self.statements(parts(node)), has_scope=True)

    def _expression_statement(self, node: Syntax) -> Node:
        value = self.lower(parts(node)[0]) if parts(node) else tree.NOTHING
        return replace(value, is_statement=True) if isinstance(value, tree.Call) else value

    def _if_statement(self, node: Syntax) -> Node:
        otherwise = parts(field(node, "alternative"))
        return tree.If(
            self.lower(field(node, "condition")),
            self._arm(field(node, "consequence")),
            self._arm(otherwise[0]) if otherwise else None,
        )

    def _arm(self, node: Syntax | None) -> Node:
        """The body of a branch or of a loop is a scope, even without braces."""
        statement = self.statement(node)
        is_declaration = node and node.type == "declaration"
        return tree.Block((statement,), has_scope=True) if is_declaration else statement

    def _switch_statement(self, node: Syntax) -> Node:
        """A switch is a loop of one pass, in which each case runs once an earlier one has."""
        chosen, entered = tree.Name("(switch)"), tree.Name("(entered)")
        cases = parts(field(node, "body"))
        has_inner_default = any(not field(case, "value") for case in cases[:-1])
        if has_inner_default or any(x.type != "case_statement" for x in cases):
            return self.refuse(node)
        body: list[Node] = []
        for case in cases:
            label = field(case, "value")
            matches = tree.binary(chosen, "==", self.lower(label)) if label else tree.Constant(True)
            statements = self.statements(parts(case)[1 if label else 0 :])
            then = tree.Block((tree.Assign(entered, tree.Constant(True)), *statements))
            body.append(tree.If(tree.binary(entered, "or", matches), then))
        if any(isinstance(x, tree.Leave) and x.kind == "continue" for x in tree.walk(body)):
            return self.refuse(node)
        statements = (
            tree.Declare(chosen.text, Type("auto"), self.lower(field(node, "condition"))),
            tree.Declare(entered.text, Type("truth"), tree.Constant(False)),
            tree.While(tree.Constant(False), tree.Block(tuple(body)), runs_once=True),
        )
        return tree.Block(statements, has_scope=True)

    def _for_statement(self, node: Syntax) -> Node:
        start, condition, update = (field(node, x) for x in ("initializer", "condition", "update"))
        loop = tree.While(
            self.lower(condition) if condition else tree.Constant(True),
            self._arm(field(node, "body")),
            update and self.lower(update),
        )
        first = self.lower(start) if start else tree.NOTHING
        return _over_iterator(first, loop) or tree.Block((first, loop), has_scope=True)

    def _for_range_loop(self, node: Syntax) -> Node:
        name, kind = self._declarator(field(node, "declarator"), self._declared_type(node))
        if not name or field(node, "initializer"):
            return self.refuse(node)
        target: Node = tree.Declare(text(name), kind)
        if name.type == "structured_binding_declarator":
            target = tree.Listing(tuple(tree.Declare(text(x), kind) for x in parts(name)), "tuple")
        iterable, body = self.lower(field(node, "right")), self._arm(field(node, "body"))
        return tree.For(target, iterable, body)

    def _while_statement(self, node: Syntax) -> Node:
        condition, body = self.lower(field(node, "condition")), self._arm(field(node, "body"))
        return tree.While(condition, body, runs_once=node.type == "do_statement")

    _do_statement = _while_statement

    def _return_statement(self, node: Syntax) -> Node:
        return tree.Leave("return", self.lower(parts(node)[0]) if parts(node) else None)

    def _break_statement(self, _: Syntax) -> Node:
        return tree.Leave("break")

    def _continue_statement(self, _: Syntax) -> Node:
        return tree.Leave("continue")

    def _throw_statement(self, _: Syntax) -> Node:
        return tree.Leave("stop")

    def _preproc_if(self, node: Syntax) -> Node:
        """What the preprocessor may leave out is a branch like any other."""
        condition, *inside = parts(node)
        otherwise = field(node, "alternative")
        then = tree.Block(self.statements(x for x in inside if x != otherwise))
        test = self.lower(condition)
        if text(node.children[0]).endswith("ndef"):
            if self._guards_a_definition(node, text(condition)):
                return then
            test = tree.Unary("not", test)
        return tree.If(test, then, otherwise and self.lower(otherwise))

    def _guards_a_definition(self, node: Syntax, name: str) -> bool:
        """Tell whether the line after `#ifndef NAME` is `#define NAME`, as in a header."""
        later_lines = self._pasted.text.split("\n")[node.start_point[0] + 1 :]
        words = "".join(later_lines[:1]).replace("#", "# ").split()
        return words[:3] == ["#", "define", name]

    _preproc_ifdef = _preproc_elif = _preproc_if
    _preproc_else = _declaration_list

    def _preproc_defined(self, node: Syntax) -> Node:
        return self.lower(parts(node)[0])


def _over_iterator(start: Node, loop: tree.While) -> tree.For | None:
    """Make `for (auto it = a.begin(); it != a.end(); ++it)` a loop over the items of `a`."""
    match start, loop.condition, loop.update:
        case (
            tree.Declare(name, _, tree.Call(tree.Attribute(owner, "begin"))),
            tree.Operation(tree.Name(tested), (("!=" | "<", tree.Call(tree.Attribute() as end)),)),
            tree.Assign(tree.Name(moved), tree.Constant(1), "+"),
        ) if name == tested == moved and tree.path_of(end) == (*tree.path_of(owner), "end"):
            nodes = list(tree.walk([loop.body]))
            targets = [x.target for x in nodes if isinstance(x, tree.Assign)]
            is_moved = any(isinstance(x, tree.Name) and x.text == name for x in targets)
            if is_moved or any(isinstance(x, tree.Subscript) for x in tree.walk([owner, end])):
                return None
            item = tree.Declare("(item)", Type("auto", passing="reference"))
            address = tree.Unary("address", tree.Name(item.name))
            pointer = tree.Declare(name, Type("auto", passing="pointer"), address)
            return tree.For(item, owner, tree.Block((pointer, loop.body), has_scope=True))
    return None


def _with_semicolons(code: str) -> str:
    """End each line that could be a whole statement, as in a list of statements."""
    ends = (";", "{", "}", ",", "(", "+", "-", "*", "/", "=")
    lines = [line.rstrip() for line in code.split("\n")]
    opens = ("#", "for", "if", "else", "while")
    return "\n".join(
        line if not line or line.endswith(ends) or line.lstrip().startswith(opens) else f"{line};"
        for line in lines
    )


def _check_angles(code: str) -> None:
    """Any < may open a template, and the parser's memory grows with the square of their number."""
    most = max(statement.count("<") for statement in code.split(";"))
    limits.check("nesting", most / 10, "a statement has too many < signs")


def parse(pasted: Pasted) -> tuple[Node, ...]:
    try:
        code = preprocessed(pasted)
        _check_angles(code)
    except InputError as error:
        raise error.at(pasted.place(0)) from None
    root = parsed(
        "cpp", "C or C++", pasted, [code, f"{_WRAPPER}{{{code}}}", _with_semicolons(code)]
    )
    if text(root).startswith(_WRAPPER):
        if parts(root)[1:]:  # a stray } has closed it
            raise pasted.syntax_error("C or C++", parts(root)[0].end_point[0])
        root = parts(parts(root)[0])[-1]
    return _Statements(pasted).statements(parts(root))

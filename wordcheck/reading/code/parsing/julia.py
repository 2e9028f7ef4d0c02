"""Julia, as its manual describes it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.pasted import Pasted, integer, real
from wordcheck.reading.code.parsing.precedence import Operator, alike, levels
from wordcheck.reading.code.parsing.syntax import (
    Lowering,
    Syntax,
    first_of,
    parsed,
    parts,
    text,
)
from wordcheck.reading.code.tree import Declare, Node, Type

_COMPARISONS = alike("== != < <= > >= in") | {"≤": "<=", "≥": ">=", "≠": "!=", "∈": "in"}
_BINARY = levels(
    {"||": "or"},
    {"&&": "and"},
    _COMPARISONS | {"===": "is", "!==": "is not"} | alike(".== .!= .< .<= .> .>= isa"),
    alike(":"),
    alike("+ - .+ .- |"),
    alike("* / .* ./ & \\") | {"%": "rem", ".%": "rem", "÷": "div", "⋅": "dot", "×": "cross"},
    {"//": "/"},
    alike("<< >>"),
    {"": "*"},  # a number before a name, as in 2x
    {"^": "**", ".^": ".**"},
)
_PREFIX = {"-": "-", ".-": "-", "+": "+", "!": "not", "√": "sqrt", "∛": "cbrt"}
_PREFIX_STRENGTH = _BINARY[""].strength + 5  # so -2x^2 is (-2)*(x^2)
# These change only how fast the code runs.
_PLAIN_MACROS = (
    *("inbounds", "simd", "fastmath", "inline", "noinline", "threads", "turbo", "muladd"),
    *("propagate_inbounds", "kwdef", "with_kw", "batch", "avx"),
)
_LOGGING_MACROS = ("show", "info", "debug", "warn", "error", "printf", "sprintf")
_MOST_FUSED = 60
_MOST_DOTTED_DRAWS = 30  # each needs its ancestors, which tree-sitter is slow to find


class _Lowering(Lowering):
    def __init__(self, pasted: Pasted) -> None:
        super().__init__(pasted)
        self._in_views, self._dotted_draws = False, 0
        self._type_names = re.findall(r"\bwhere {?(\w+)", pasted.text)  # as T is in T(0.5)

    # Expressions

    def operands_and_operators(self, node: Syntax) -> list[Syntax | Node | Operator] | None:
        inner = parts(node)
        if node.type == "binary_expression":
            operator = _BINARY.get(text(inner[1]))
            chained = inner[0].type == node.type and text(parts(inner[0])[1]) in _COMPARISONS
            if operator is None:
                return [self.refuse(node)]
            if chained and text(inner[1]) in _COMPARISONS:  # a < b < c
                return [inner[0], _BINARY["&&"], parts(inner[0])[2], operator, inner[2]]
            return [inner[0], operator, inner[2]]
        if node.type == "juxtaposition_expression":
            if inner[0].end_byte != inner[1].start_byte or text(inner[1])[0] in "+-*/.!":
                return [self.refuse(node)]
            return [inner[0], _BINARY[""], inner[1]]
        if node.type == "unary_expression":
            name = _PREFIX.get(text(inner[0]))
            return [Operator(name, _PREFIX_STRENGTH), inner[1]] if name else [self.refuse(node)]
        if (
            node.type == "call_expression"
            and text(inner[0]) in _PREFIX
            and len(parts(inner[1])) == 1
        ):
            operand = self.lower(parts(inner[1])[0])  # -(a)^2 is -(a^2)
            return [Operator(_PREFIX[text(inner[0])], _PREFIX_STRENGTH), operand]
        return None

    def _binary_expression(self, node: Syntax) -> Node:
        return self.operation(node)

    _juxtaposition_expression = _unary_expression = _binary_expression

    def operation(self, node: Syntax) -> Node:
        # In an exponent a number binds its name more tightly than the power: 2^3x is 2^(3x).
        waiting = [node]
        while waiting:
            item = waiting.pop()
            is_power = item.type == "binary_expression" and text(parts(item)[1]) in ("^", ".^")
            exponent = parts(item)[2] if is_power else None
            if exponent and exponent.type == "unary_expression":
                exponent = parts(exponent)[1]
            if text(item).startswith(("√", "∛")) and item.type == "unary_expression":
                exponent = parts(item)[1]
            if exponent and exponent.type == "juxtaposition_expression":
                return tree.unsupported("a product in an exponent or a root", "add parentheses")
            if item.type in ("binary_expression", "unary_expression"):
                waiting += parts(item)
        return super().operation(node)

    def _identifier(self, node: Syntax) -> Node:
        return tree.Constant(None) if text(node) == "nothing" else tree.Name(text(node))

    def _operator(self, node: Syntax) -> Node:
        return tree.Range() if text(node) == ":" else self.refuse(node)

    def _integer_literal(self, node: Syntax) -> Node:
        base = 0 if text(node)[:2] in ("0x", "0b", "0o") else 10
        return tree.Constant(integer(text(node), base, self.place(node)))

    def _float_literal(self, node: Syntax) -> Node:
        digits = text(node)
        return real(digits if "x" in digits else digits.replace("f", "e"), self.place(node))

    def _boolean_literal(self, node: Syntax) -> Node:
        return tree.Constant(text(node) == "true")

    def _string_literal(self, node: Syntax) -> Node:
        inside = (parts(x)[0] for x in parts(node) if x.type == "string_interpolation" and parts(x))
        return tree.call("str", *self.each(inside))

    _prefixed_string_literal = _character_literal = _quote_expression = _string_literal

    def _parenthesized_expression(self, node: Syntax) -> Node:
        if first_of(node, "for_clause"):
            return self._comprehension_expression(node)
        inner = self.each(parts(node))
        return inner[0] if len(inner) == 1 else tree.Block(inner)

    def _field_expression(self, node: Syntax) -> Node:
        return tree.Attribute(self.lower(parts(node)[0]), text(parts(node)[-1]))

    def _index_expression(self, node: Syntax) -> Node:
        owner, items = parts(node)
        if text(owner) in ("Float64", "Float32", "Real", "Any"):
            return tree.Cast(Type("real"), self.lower(items)) if parts(items) else self.lower(items)
        if items.type != "vector_expression":
            return self.refuse(node)
        return tree.Subscript(self.lower(owner), self.each(parts(items)), self._in_views)

    def _range_expression(self, node: Syntax) -> Node:
        first, last = parts(node)
        if first.type != "range_expression":
            return tree.Range(self.lower(first), self.lower(last))
        start, step = self.each(parts(first))
        return tree.Range(start, self.lower(last), step)

    def _call_expression(self, node: Syntax) -> Node:
        function, given, *more = parts(node)
        if more:
            return self.refuse(node)
        if function.type == "operator":
            return self.operation(node)
        if text(function) in self._type_names and len(parts(given)) == 1:
            return tree.Cast(Type("real"), self.lower(parts(given)[0]))
        if text(function) == "view" and parts(given)[1:]:
            owner, *items = self.each(parts(given))
            return tree.Subscript(owner, tuple(items), is_view=True)
        if first_of(given, "for_clause"):
            return tree.Call(self.lower(function), (self._comprehension_expression(given),))
        arguments, keywords, after_semicolon = [], [], False
        for item in given.children:
            after_semicolon = after_semicolon or item.type == ";"
            if item.type == "named_argument":
                keywords.append((text(parts(item)[0]), self.lower(parts(item)[-1])))
            elif item.is_named and not item.type.endswith("comment"):
                if after_semicolon:
                    keywords.append((text(item), self.lower(item)))
                else:
                    arguments.append(self._argument(item))
        return tree.Call(self.lower(function), tuple(arguments), tuple(keywords))

    def _argument(self, node: Syntax) -> Node:
        """Lower an argument. The type in `randn(SVector{3, T})` stands for its length."""
        is_type = node.type == "parametrized_type_expression"
        if is_type and text(parts(node)[0]) in ("SVector", "MVector") and parts(parts(node)[1]):
            return self.lower(parts(parts(node)[1])[0])
        return self.lower(node)

    def _broadcast_call_expression(self, node: Syntax) -> Node:
        may_draw = not parts(parts(node)[1]) or "rand" in text(parts(node)[0])
        self._dotted_draws += may_draw
        if self._dotted_draws > _MOST_DOTTED_DRAWS:
            return tree.unsupported("so many calls such as `randn.()`", "draw whole arrays")
        fused = self.each(_fused_with(node)) if may_draw else ()
        return tree.Broadcast(self._call_expression(node), is_deep=False, fused=fused)

    def _parametrized_type_expression(self, node: Syntax) -> Node:
        return self.lower(parts(node)[0])

    def _typed_expression(self, node: Syntax) -> Node:
        return self.lower(parts(node)[0])

    def _splat_expression(self, node: Syntax) -> Node:
        return tree.Unary("unpack", self.lower(parts(node)[0]))

    def _ternary_expression(self, node: Syntax) -> Node:
        return tree.If(*self.each(parts(node)))

    def _tuple_expression(self, node: Syntax) -> Node:
        items = parts(node)
        if not any(x.type in (";", "named_field") for x in node.children):
            return tree.Listing(self.each(items), "tuple")
        pairs = [parts(x) if x.type == "named_field" else [x] for x in items]
        names = tuple(text(pair[0]) for pair in pairs)
        return tree.Listing(self.each(pair[-1] for pair in pairs), "record", names)

    _open_tuple = _tuple_expression

    def _vector_expression(self, node: Syntax) -> Node:
        if any(map(_has_loose_sign, parts(node))) and "," not in text(node):
            return tree.unsupported("a sign after a space, in brackets", "add commas")
        return tree.Listing(self.each(parts(node)), "array")

    def _matrix_expression(self, node: Syntax) -> Node:
        if any(_has_loose_sign(x) for row in parts(node) for x in parts(row)):
            return tree.unsupported("a sign after a space, in brackets", "write 0-x for -x")
        rows = [self.each(parts(row)) for row in parts(node)]
        if all(len(row) == 1 for row in rows):
            return tree.Listing(tuple(row[0] for row in rows), "flat")
        return tree.call("(matrix)", *(tree.Listing(row, "tuple") for row in rows))

    def _comprehension_expression(self, node: Syntax) -> Node:
        element, *clauses = parts(node)
        bindings = parts(clauses[0])
        if len(bindings) != 1 or any(x.type != "if_clause" for x in clauses[1:]):
            return self.refuse(node)
        value = self.lower(element)
        for clause in clauses[1:]:
            value = tree.If(self.lower(parts(clause)[0]), value, tree.Leave("continue"))
        target, _, iterable = parts(bindings[0])
        return tree.Comprehension(value, self.lower(target), self.lower(iterable), "array")

    def _macrocall_expression(self, node: Syntax) -> Node:
        name = text(first_of(node, "macro_identifier")).removeprefix("@")
        arguments = parts(first_of(node, "macro_argument_list", "argument_list"))
        if name in _LOGGING_MACROS:
            if name != "show":  # in the others, a = b is a label and a value
                arguments = [parts(x)[-1] if x.type == "assignment" else x for x in arguments]
            values = self.each(arguments)
            return tree.Block(values) if name == "show" else tree.call("print", *values)
        if not arguments:
            return self.refuse(node)
        if name in _PLAIN_MACROS:
            return self.lower(arguments[-1])
        if name in (".", "__dot__", ".."):
            return _with_dots(self.lower(arguments[-1]))
        if name in ("view", "views"):
            outer, self._in_views = self._in_views, True
            inner = self.lower(arguments[0])
            self._in_views = outer
            return inner
        if name == "assert":  # the grammar may join its message to its condition
            has_effect = re.search(r"!\(|[^=!<>]=[^=]", text(node))
            return self.refuse(node) if has_effect else tree.NOTHING
        if name == "unpack" and arguments[0].type == "assignment":
            names, _, owner = parts(arguments[0])
            return self._unpacked(parts(names) or [names], self.lower(owner))
        return self.refuse(node)

    def _unpacked(self, names: Sequence[Syntax], owner: Node) -> Node:
        fields = tuple(tree.Attribute(owner, text(name)) for name in names)
        return tree.Assign(tree.Listing(self.each(names), "tuple"), tree.Listing(fields, "tuple"))

    # Statements

    def _assignment(self, node: Syntax) -> Node:
        target, _, value = parts(node)
        if header := _header(target):
            return self._function(header, self.statement(value))
        if any(x.type == ";" for x in target.children):
            return self._unpacked(parts(target), self.lower(value))
        if target.type == "typed_expression" and text(parts(target)[-1]).startswith("Int"):
            return tree.Assign(self.lower(target), tree.call("Int", self.lower(value)))
        return tree.Assign(self.lower(target), self.lower(value))

    def _compound_assignment_expression(self, node: Syntax) -> Node:
        target, sign, value = parts(node)
        spelling = text(sign).removesuffix("=")
        operator = _BINARY[spelling].name if spelling and spelling in _BINARY else ""
        if spelling != "." and not operator:
            return self.refuse(node)
        if not spelling.startswith("."):
            return tree.Assign(self.lower(target), self.lower(value), operator)
        return tree.Assign(self.lower(target), self.lower(value), operator, "in place")

    def _const_statement(self, node: Syntax) -> Node:
        return self.lower(parts(node)[0])

    def _local_statement(self, node: Syntax) -> Node:
        inner = parts(node)[0]
        if inner.type in ("assignment", "let_binding"):
            target, _, value = parts(inner)
            name = tree.last_name(self.lower(target))
            return Declare(name, Type(), self.lower(value)) if name else self.refuse(node)
        names = parts(inner) if inner.type == "open_tuple" else [inner]
        return tree.Block(tuple(Declare(tree.last_name(x), Type()) for x in self.each(names)))

    def _global_statement(self, node: Syntax) -> Node:
        inner = parts(node)[0]
        return self.lower(inner) if "assignment" in inner.type else tree.NOTHING

    def _compound_statement(self, node: Syntax) -> Node:
        return tree.Block(self.statements(parts(node)))

    def _let_statement(self, node: Syntax) -> Node:
        body: list[Node] = []
        for item in parts(node):
            if item.type == "let_binding":
                body.append(Declare(text(parts(item)[0]), Type(), self.lower(parts(item)[-1])))
            elif item.type == "identifier" and item.start_point[0] == node.start_point[0]:
                body.append(Declare(text(item), Type()))
            else:
                body.append(self.statement(item))
        return tree.Block(tuple(body), has_scope=True)

    def _if_statement(self, node: Syntax) -> Node:
        clauses = node.children_by_field_name("alternative")

        def inside(clause: Syntax) -> list[Syntax]:
            return [x for x in parts(clause) if x not in clauses]

        return self.branches([node, *clauses], inside)

    def _for_statement(self, node: Syntax) -> Node:
        bindings = [x for x in parts(node) if x.type == "for_binding"]
        inside = self.statements(x for x in parts(node) if x.type != "for_binding")
        body: Node = tree.Block(inside, has_scope=True)
        # One `break` leaves all the loops of such a header.
        leaves = (x for x in tree.walk(inside) if isinstance(x, tree.Leave))
        if bindings[1:] and any(x.kind == "break" for x in leaves):
            return self.refuse(node)
        for target, _, iterable in map(parts, reversed(bindings)):
            body = tree.For(_declared(self.lower(target)), self.lower(iterable), body)
        return body

    def _while_statement(self, node: Syntax) -> Node:
        condition, *inside = parts(node)
        return tree.While(self.lower(condition), tree.Block(self.statements(inside), True))

    def _return_statement(self, node: Syntax) -> Node:
        return tree.Leave("return", self.lower(parts(node)[0]) if parts(node) else None)

    def _break_statement(self, _: Syntax) -> Node:
        return tree.Leave("break")

    def _continue_statement(self, _: Syntax) -> Node:
        return tree.Leave("continue")

    def _using_statement(self, _: Syntax) -> Node:
        return tree.NOTHING

    _import_statement = _export_statement = _abstract_definition = _using_statement

    def _module_definition(self, node: Syntax) -> Node:
        return tree.Block(self.statements(parts(node)[1:]))

    # Functions and types

    def _parameter(self, node: Syntax) -> Declare:
        if node.type == "named_argument":
            return replace(self._parameter(parts(node)[0]), value=self.lower(parts(node)[-1]))
        if node.type == "splat_expression":
            return Declare(text(parts(node)[0]), Type(), role="rest")
        is_typed = node.type == "typed_expression"
        name = parts(node)[0] if is_typed else node
        if name.type not in ("identifier", "unary_typed_expression"):
            raise InputError("this parameter cannot be read: give it a name", self.place(node))
        kind = _array_type(text(parts(node)[-1])) if is_typed else Type()
        return Declare(text(name) if name.type == "identifier" else "_", kind)

    def _function(self, header: Syntax, body: Node) -> Node:
        name, given = parts(header)[0], parts(parts(header)[1])
        if name.type == "parenthesized_expression":  # the object itself is called
            name, given = header, [parts(name)[0], *given]
        outer = (x for x in _descendants(header.parent) if x.type == "global_statement")
        declared = (self.lower(parts(x)[0]) for x in outer)
        targets = (x.target if isinstance(x, tree.Assign) else x for x in declared)
        return tree.Function(
            text(name).rpartition(".")[2].lstrip(":"),
            tuple(map(self._parameter, given)),
            tree.Leave("return", body),
            global_names=tuple(x.text for x in tree.walk(targets) if isinstance(x, tree.Name)),
        )

    def _function_definition(self, node: Syntax) -> Node:
        signature, *inside = parts(node)
        header = _header(parts(signature)[0])
        if header is None:
            return self.refuse(node)
        statements = list(self.statements(inside))
        if statements and isinstance(last := statements[-1], tree.Call):
            statements[-1] = tree.Leave("return", last, place=last.place)
        return self._function(header, tree.Block(tuple(statements)))

    def _arrow_function_expression(self, node: Syntax) -> Node:
        given, body = parts(node)
        parameters = parts(given) if given.type == "argument_list" else [given]
        result = tree.Leave("return", self.lower(body))
        return tree.Function("", tuple(map(self._parameter, parameters)), result)

    def _struct_definition(self, node: Syntax) -> Node:
        head, *inside = parts(node)
        name = text(head).partition("{")[0].partition("<")[0].strip()
        fields = [
            self._parameter(x) for x in inside if x.type in ("identifier", "typed_expression")
        ]
        # A constructor of its own may set the fields in any way.
        is_plain = len(fields) == len([x for x in inside if x.type != "string_literal"])
        return tree.Class(name, tuple(fields)) if is_plain else tree.NOTHING


def _array_type(written: str) -> Type:
    """Read from the type of a parameter whether it has two axes, and of which kind."""
    written = "".join(written.split())
    name = written.partition("{")[0]
    if name.endswith("Matrix") or re.fullmatch(r"\w*Array\{[^{}]*,2\}", written):
        return Type(name=name, extents=(None, None), container="matrix")
    if inner := re.match(r"\w*(?:Vector|Array)\{(?:<:)?(\w*Vec\w*|Point\w*)", written):
        is_mutable = inner[1] in ("Vector", "MVector", "AbstractVector")
        return Type(name=name, extents=(None, None), container="vectors", holds_pointers=is_mutable)
    return Type(name=name)


def _with_dots(node: Node) -> Node:
    """Apply `@.`, which also makes each assignment one in place."""
    if isinstance(node, tree.Block):
        return replace(node, statements=tuple(map(_with_dots, node.statements)))
    if isinstance(node, tree.For | tree.While | tree.If):
        return tree.unsupported("@. before a loop or a branch", "put it before each statement")
    inner = replace(node, mode="in place") if isinstance(node, tree.Assign) else node
    return tree.Broadcast(inner, place=node.place)


def _fused_with(call: Syntax) -> list[Syntax]:
    """List some of the variables that dots join with a call into one loop."""
    top = call
    for _ in range(_MOST_FUSED):
        if not (top.parent and _has_dot(top.parent)):
            break
        top = top.parent
    found = [top]
    for item in found:
        if _has_dot(item) and len(found) < _MOST_FUSED:
            found += parts(item)
    return [x for x in found if x.type in ("identifier", "field_expression")]


def _has_dot(node: Syntax) -> bool:
    if node.type in ("binary_expression", "compound_assignment_expression"):
        return text(parts(node)[1]).startswith(".")
    return node.type == "parenthesized_expression"


def _has_loose_sign(node: Syntax) -> bool:
    """In brackets, `a -b` is two entries, and the grammar takes it for a difference."""
    while node.type == "binary_expression":
        left, sign, right = parts(node)
        is_apart = left.end_byte < sign.start_byte and sign.end_byte == right.start_byte
        if is_apart and text(sign) in ("+", "-"):
            return True
        node = left
    return False


def _header(node: Syntax) -> Syntax | None:
    """Find the call in the head of a function, inside its `where` and its type."""
    while node.type in ("where_expression", "typed_expression"):
        node = parts(node)[0]
    return node if node.type == "call_expression" else None


def _descendants(node: Syntax | None) -> list[Syntax]:
    """List all nodes of the definition that this part of a head belongs to."""
    while node and node.type not in ("function_definition", "assignment"):
        node = node.parent
    found = [node] if node and b"global" in (node.text or b"") else []
    for item in found:
        found.extend(parts(item))
    return found


def _declared(target: Node) -> Node:
    """The counter of a loop is a new variable, even if its name is in use."""
    if isinstance(target, tree.Listing):
        return replace(target, items=tuple(map(_declared, target.items)))
    return Declare(target.text, Type()) if isinstance(target, tree.Name) else target


def _with_zeros(table: re.Match[str]) -> str:
    """Write each -x in a table of numbers as 0-x, so that the grammar sees where it begins."""
    return re.sub(r"(?<=[\d.] )[-+](?=[\d.])", r"0\g<0>", re.sub(" +", " ", table[0]))


def parse(pasted: Pasted) -> tuple[Node, ...]:
    # The grammar would read 2*(x) as 2 times a call of the function *, and does not know (1/2)x.
    code = re.sub(r"(?<=\d) ?(\.?[-+*/^]|//|÷)(?=\()", r" \1 ", pasted.text)
    code = re.sub(r"([-+*=(] ?\([\d./ ]{1,40}\))(?=[^\W\d])", r"\1*", code)
    code = re.sub(r"(?<![\w\])])\[[-+\d./;\s]*+\]", _with_zeros, code)
    root = parsed("julia", "Julia", pasted, [code + "\n"])
    return _Lowering(pasted).statements(parts(root))

"""The expressions and the types of C and C++."""

import re
from dataclasses import replace

from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.pasted import Pasted, integer, real
from wordcheck.reading.code.parsing.precedence import Operator, alike, levels
from wordcheck.reading.code.parsing.syntax import Lowering, Syntax, field, first_of, parts, text
from wordcheck.reading.code.tree import Node, Type

# C has no ^ for real numbers, so whoever wrote it means a power.
_BINARY = levels(
    {"||": "or", "or": "or"},
    {"&&": "and", "and": "and"},
    alike("|"),
    alike("&"),
    alike("== !="),
    alike("< <= > >="),
    alike("<< >>"),
    alike("+ -"),
    alike("* / %"),
    alike("^"),
)
_PREFIX = {"-": "-", "+": "+", "!": "not", "not": "not", "~": "invert"}
_POINTER = {"*": "pointee", "&": "address"}
_SIGN_STRENGTH, _POINTER_STRENGTH = _BINARY["*"].strength + 5, _BINARY["^"].strength + 5
_INTEGER = re.compile(
    r"u?int(_fast|_least|ptr|max)?\d*(_t)?|long|short|char|unsigned|signed|s?size_t(ype)?|ptrdiff_t"
    r"|Index"
)
_REAL = re.compile(r"double|float(\d\d_t)?|[Rr]eal(_t)?|[Ss]calar(_t)?|complex")
_CONTAINERS = ("vector", "array", "valarray", "deque", "initializer_list")
# Classes that refer to data and do not own it.
_HANDLE = re.compile(r"(?i).*(span|view|ptr|pointer|iterator|tensor|ref)|Map|reference_wrapper")
_CASTS = ("static_cast", "const_cast", "reinterpret_cast")


def _exponent(node: Syntax) -> Syntax | None:
    """Find the 2 of `dt**2`, which cannot be a pointer."""
    sign, right = field(node, "operator"), parts(node)[-1]
    is_doubled = sign and text(sign) == text(right)[0] == "*" and sign.end_byte == right.start_byte
    if not is_doubled or right.type != "pointer_expression":
        return None
    operand = parts(right)[0]
    return operand if text(operand).lstrip("(-")[:1].isdigit() else None


class Expressions(Lowering):
    """It lowers expressions, and knows the types that the text has named so far."""

    def __init__(self, pasted: Pasted) -> None:
        super().__init__(pasted)
        self.types: dict[str, Type] = {}
        self.functions: set[str] = set()
        self.namespaces: set[str] = set()  # whose names are taken to be at the top level
        self._has_doubles = "double" in pasted.text

    def type_of(self, node: Syntax | None) -> Type:
        if node is None:
            return Type()
        match node.type:
            case "type_descriptor":
                inner = self.type_of(field(node, "type"))
                is_pointer = "*" in text(field(node, "declarator"))
                return replace(inner, passing="pointer") if is_pointer else inner
            case "qualified_identifier" | "dependent_type":
                return self.type_of(parts(node)[-1])
            case "decltype":
                raise InputError("decltype cannot be read: name the type", self.place(node))
            case "placeholder_type_specifier":
                return Type("auto")
            case "struct_specifier" | "class_specifier":
                return Type("class", text(field(node, "name")))
            case "enum_specifier":
                return Type("integer")
            case "template_type" | "template_function":
                return self._template(text(field(node, "name")), parts(field(node, "arguments")))
        return self._named_type(text(node))

    def _named_type(self, name: str) -> Type:
        if name in self.types:
            return self.types[name]
        word = name.split()[-1]
        if _REAL.fullmatch(word):
            return Type("real", word)
        if _INTEGER.fullmatch(word):
            return Type("integer", word, is_unsigned=name.startswith(("u", "size")))
        if word == "bool":
            return Type("truth", word)
        return Type("class", name, "pointer" if _HANDLE.fullmatch(name) else "default")

    def _template(self, name: str, arguments: list[Syntax]) -> Type:
        if name not in _CONTAINERS or not arguments:
            return self._named_type(name)
        entry, extent = self.type_of(arguments[0]), None
        if name == "array" and arguments[1:]:
            size = arguments[1]
            extent = self.lower(field(size, "type") if size.type == "type_descriptor" else size)
        return Type(
            entry.kind,
            entry.name,
            extents=(extent, *entry.extents),
            container=name,
            holds_pointers=entry.passing == "pointer",
        )

    def is_type(self, name: str) -> bool:
        is_known = name in self.types or self._named_type(name).kind != "class"
        return is_known and name not in self.functions

    def operands_and_operators(self, node: Syntax) -> list[Syntax | Node | Operator] | None:
        sign = text(field(node, "operator"))
        operands: list[Syntax | Node | Operator] = [*parts(node)]
        if node.type == "binary_expression" and (exponent := _exponent(node)):
            return [operands[0], _BINARY["^"], exponent]
        if node.type == "binary_expression" and sign in _BINARY:
            return [operands[0], _BINARY[sign], operands[1]]
        if node.type in ("unary_expression", "pointer_expression"):
            name = _PREFIX.get(sign) or _POINTER[sign]
            return [
                Operator(name, _SIGN_STRENGTH if sign in _PREFIX else _POINTER_STRENGTH),
                *operands,
            ]
        if node.type == "cast_expression":
            return self._mistaken_cast(node)
        return None

    def _mistaken_cast(self, node: Syntax) -> list[Syntax | Node | Operator] | None:
        """`(a) - b` is a cast only if `a` is a type."""
        name, value = text(field(node, "type")).strip(), field(node, "value")
        if not value or not name.isidentifier() or self.is_type(name):
            return None
        sign = text(value)[0]
        if sign not in "+-*&":
            return None
        if value.type == "number_literal":
            return [tree.Name(name), _BINARY[sign], self._number(text(value)[1:], value)]
        if value.type in ("unary_expression", "pointer_expression"):
            return [tree.Name(name), _BINARY[sign], *parts(value)]
        return [self.refuse(node)]

    _binary_expression = _unary_expression = _pointer_expression = Lowering.operation

    def _cast_expression(self, node: Syntax) -> Node:
        if self.operands_and_operators(node):
            return self.operation(node)
        return tree.Cast(self.type_of(field(node, "type")), self.lower(field(node, "value")))

    def _number(self, digits: str, node: Syntax) -> Node:
        place, digits = self.place(node), digits.lower()
        is_hexadecimal = digits.startswith("0x")
        if "." in digits or ("p" if is_hexadecimal else "e") in digits:
            return real(digits.rstrip("fl"), place)
        digits = digits.rstrip("ulz")
        if is_hexadecimal or digits.startswith("0b"):
            return tree.Constant(integer(digits, 0, place))
        return tree.Constant(integer(digits, 8 if digits.startswith("0") else 10, place))

    def _number_literal(self, node: Syntax) -> Node:
        number = self._number(text(node).lstrip("+-"), node)
        return tree.Unary("-", number) if text(node).startswith("-") else number

    def _identifier(self, node: Syntax) -> Node:
        return tree.Name(text(node))

    _this = _type_identifier = _namespace_identifier = _field_identifier = _identifier

    def _true(self, node: Syntax) -> Node:
        return tree.Constant(node.type == "true")

    _false = _true

    def _null(self, _: Syntax) -> Node:
        return tree.Constant(None)

    def _string_literal(self, _: Syntax) -> Node:
        return tree.call("str")

    _char_literal = _concatenated_string = _string_literal

    def _parenthesized_expression(self, node: Syntax) -> Node:
        inner = self.each(parts(node))
        return inner[0] if len(inner) == 1 else self.refuse(node)

    _condition_clause = _parameter_pack_expansion = _parenthesized_expression

    def _comma_expression(self, node: Syntax) -> Node:
        return tree.Block(self.each(parts(node)))

    def _qualified_identifier(self, node: Syntax) -> Node:
        names, last = [], node
        while last.type == "qualified_identifier":
            names.append(text(field(last, "scope")).partition("<")[0] or tree.GLOBAL)
            last = parts(last)[-1]
        if names[-1] in self.namespaces:
            names = [tree.GLOBAL]
        owner: Node = tree.Name(names[0])
        for name in [*names[1:], text(field(last, "name") or last)]:
            owner = tree.Attribute(owner, name)
        return owner

    def _template_function(self, node: Syntax) -> Node:
        return tree.Name(text(field(node, "name")))

    def _field_expression(self, node: Syntax) -> Node:
        name = text(field(node, "field")).partition("<")[0]
        has_arrow = text(field(node, "operator")) == "->"
        return tree.Attribute(self.lower(field(node, "argument")), name, has_arrow)

    def _subscript_expression(self, node: Syntax) -> Node:
        items = self.each(parts(field(node, "indices")))
        # Before C++23, the comma in a[i, j] discards i.
        if len(items) != 1:
            return self.refuse(node)
        return tree.Subscript(self.lower(field(node, "argument")), items)

    def _call_expression(self, node: Syntax) -> Node:
        function, arguments = parts(node)[0], self.each(parts(field(node, "arguments")))
        template = function if function.type != "qualified_identifier" else parts(function)[-1]
        name = text(field(template, "name")) if template.type == "template_function" else ""
        given = parts(field(template, "arguments")) if name else []
        if name in _CASTS and given and len(arguments) == 1:
            return tree.Cast(self.type_of(given[0]), arguments[0])
        if name == "get" and given:
            return tree.Subscript(tree.call("tuple", *arguments), (self.lower(given[0]),))
        if name in self.functions:
            return self._instance_call(name, given, arguments)
        spelled = name or text(template).strip("()")
        if name in (*_CONTAINERS, "normal_distribution") or (
            spelled.isidentifier() and self.is_type(spelled)
        ):
            kind = self.type_of(template) if name else self._named_type(spelled)
            return tree.Declare("", kind, arguments=arguments)
        return tree.Call(self.lower(function), arguments)

    def _instance_call(self, name: str, given: list[Syntax], arguments: tuple[Node, ...]) -> Node:
        """Lower `f<double>(1)`. Whether the 1 becomes a real depends on the parameter it meets."""
        if any(x.type != "type_descriptor" or self.type_of(x).kind != "real" for x in given):
            return tree.unsupported("this argument of a template", "give the function plain types")
        is_number = (isinstance(x, tree.Constant) for x in arguments)
        pairs = zip(arguments, is_number, strict=True)
        return tree.call(name, *(tree.Cast(Type(), x) if doubt else x for x, doubt in pairs))

    def _compound_literal_expression(self, node: Syntax) -> Node:
        return tree.Declare("", self.type_of(field(node, "type")), self.lower(field(node, "value")))

    def _initializer_list(self, node: Syntax) -> Node:
        items = parts(node)
        if not items or any(x.type != "initializer_pair" for x in items):
            return tree.Listing(self.each(items), "braces")
        names = tuple(text(field(x, "designator")).lstrip(".") for x in items)
        return tree.Listing(tuple(self.lower(field(x, "value")) for x in items), "record", names)

    def _new_expression(self, node: Syntax) -> Node:
        kind, size = self.type_of(field(node, "type")), field(node, "declarator")
        given = field(node, "arguments")
        if not size or parts(given):
            return self.refuse(node)
        extents = []
        while size:
            extents.append(self.lower(field(size, "length")))
            size = first_of(size, "new_declarator")
        kind = replace(
            kind, extents=tuple(extents), holds_pointers="*" in text(node).partition("[")[0]
        )
        return tree.Declare("", kind, tree.Listing((), "braces") if given else None)

    def _delete_expression(self, _: Syntax) -> Node:
        return tree.NOTHING

    def _sizeof_expression(self, node: Syntax) -> Node:
        inner = field(node, "value")
        while inner and inner.type == "parenthesized_expression":
            inner = parts(inner)[0]
        name = text(inner or field(node, "type"))
        if inner is None or (name.isidentifier() and self.is_type(name)):
            is_other = self._has_doubles and name.split()[0] in ("float", "int", "char", "short")
            return tree.call("(size of another type)" if is_other else "sizeof")
        operand = self.lower(inner)
        if any(isinstance(x, tree.Call | tree.Assign) for x in tree.walk([operand])):
            return self.refuse(node)  # it is not evaluated
        return tree.call("sizeof", operand)

    def _conditional_expression(self, node: Syntax) -> Node:
        condition, *arms = self.each(parts(node))
        if len(arms) != 2:
            return self.refuse(node)
        # The type of the result is that of both arms, and only one of them is run.
        if not all(isinstance(x, tree.Constant) for x in arms):
            kind = Type("real" if any(isinstance(x, tree.Real) for x in arms) else "unknown")
            arms = [tree.Cast(kind, x) for x in arms]
        return tree.If(condition, *arms)

    def _assignment_expression(self, node: Syntax) -> Node:
        target, value = self.lower(field(node, "left")), self.lower(field(node, "right"))
        if isinstance(target, tree.Call) and tree.last_name(target.function) == "tie":
            target = tree.Listing(target.arguments, "tuple")
        return tree.Assign(target, value, text(field(node, "operator")).removesuffix("="))

    def _update_expression(self, node: Syntax) -> Node:
        target, sign = self.lower(field(node, "argument")), text(field(node, "operator"))[0]
        is_prefix = not node.children[0].is_named
        return tree.Assign(target, tree.Constant(1), sign, "plain" if is_prefix else "gives old")

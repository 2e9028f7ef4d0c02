"""The expressions of Fortran."""

from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.pasted import IMAGINARY_UNIT, integer, real
from wordcheck.reading.code.parsing.precedence import Operator, alike, levels
from wordcheck.reading.code.parsing.syntax import Lowering, Syntax, field, parts, text
from wordcheck.reading.code.tree import Node

_BINARY = levels(
    {".eqv.": "==", ".neqv.": "!="},
    {".or.": "or"},
    {".and.": "and"},
    alike("== < <= > >=")
    | {"/=": "!=", ".eq.": "==", ".ne.": "!=", ".lt.": "<", ".le.": "<="}
    | {".gt.": ">", ".ge.": ">="},
    alike("+ -"),
    alike("* /"),
    alike("**"),
)
_PREFIX = {
    ".not.": Operator("not", _BINARY[".and."].strength + 5),
    "-": Operator("-", _BINARY["+"].strength + 5),
    "+": Operator("positive", _BINARY["+"].strength + 5),
}
_OPERATIONS = ("math_expression", "relational_expression", "logical_expression", "unary_expression")


class Expressions(Lowering):
    """It lowers expressions. Names keep their case, which the interpreter ignores."""

    def operands_and_operators(self, node: Syntax) -> list[Syntax | Node | Operator] | None:
        if node.type not in _OPERATIONS:
            return None
        sign, operands = text(field(node, "operator")).lower(), parts(node)
        if len(operands) == 1 and sign in _PREFIX:
            return [_PREFIX[sign], operands[0]]
        if len(operands) == 2 and sign in _BINARY:
            return [operands[0], _BINARY[sign], operands[1]]
        return [self.refuse(node)]

    _math_expression = _relational_expression = Lowering.operation
    _logical_expression = _unary_expression = Lowering.operation

    def _identifier(self, node: Syntax) -> Node:
        return tree.Name(text(node))

    def _number_literal(self, node: Syntax) -> Node:
        digits = text(node).partition("_")[0].lower().replace("q", "d")
        if digits.isdecimal():
            return tree.Constant(integer(digits, 10, self.place(node)))
        return real(digits, self.place(node))

    def _complex_literal(self, node: Syntax) -> Node:
        x, y = self.each(parts(node))
        return tree.binary(x, "+", tree.binary(y, "*", IMAGINARY_UNIT))

    def _boolean_literal(self, node: Syntax) -> Node:
        return tree.Constant("true" in text(node).lower())

    def _string_literal(self, _: Syntax) -> Node:
        return tree.call("str")

    _concatenation_expression = _string_literal

    def _null_literal(self, _: Syntax) -> Node:
        return tree.Constant(None)

    def _parenthesized_expression(self, node: Syntax) -> Node:
        # An argument in parentheses is a copy, which the procedure cannot change.
        return tree.Cast(tree.Type("auto"), self.lower(parts(node)[0]))

    def _derived_type_member_expression(self, node: Syntax) -> Node:
        owner, member = parts(node)
        return tree.Attribute(self.lower(owner), text(member))

    def call_of(self, function: Syntax, given: Syntax | None) -> tree.Call:
        arguments, keywords = [], []
        for item in parts(given):
            if item.type == "keyword_argument":
                name = text(field(item, "name")).lower()
                keywords.append((name, self.lower(field(item, "value"))))
            else:
                arguments.append(self.lower(item))
        return tree.Call(self.lower(function), tuple(arguments), tuple(keywords))

    def _call_expression(self, node: Syntax) -> Node:
        return self.call_of(parts(node)[0], parts(node)[-1])

    def _extent_specifier(self, node: Syntax) -> tree.Range:
        bounds: list[Node | None] = [None]
        for child in node.children:
            if child.is_named and child.type != "comment":
                bounds[-1] = self.lower(child)
            else:
                bounds += [None] * text(child).count(":") if not child.is_named else []
        return tree.Range(*bounds[:3])

    def _array_literal(self, node: Syntax) -> Node:
        kind = field(node, "type")
        items = self.each(x for x in parts(node) if x != kind)
        if text(kind).lower().startswith(("real", "double")):
            items = tuple(tree.Cast(tree.Type("real"), x) for x in items)
        elif kind:
            return self.refuse(node)
        return tree.Listing(items, "flat")

    def _implied_do_loop_expression(self, node: Syntax) -> Node:
        *elements, control = parts(node)
        counter, *bounds = self.each(parts(control))
        element = tree.Listing(self.each(elements), "flat") if elements[1:] else None
        return tree.Comprehension(
            element or self.lower(elements[0]), counter, tree.Range(*bounds), "array"
        )

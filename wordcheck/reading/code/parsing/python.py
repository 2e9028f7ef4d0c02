"""Python, through the `ast` of the standard library."""

import ast
import io
import tokenize
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from wordcheck.errors import InputError, quoted
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.pasted import IMAGINARY_UNIT, Pasted, check_depth, real
from wordcheck.reading.code.tree import Node
from wordcheck.reading.yaml.document import printable

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.FloorDiv: "//",
    ast.Mod: "%",
    ast.Pow: "**",
    ast.MatMult: "@",
    ast.BitAnd: "&",
    ast.BitOr: "|",
    ast.LShift: "<<",
    ast.RShift: ">>",
    ast.And: "and",
    ast.Or: "or",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Is: "is",
    ast.IsNot: "is not",
    ast.In: "in",
    ast.NotIn: "not in",
}
# These change how fast a function runs, or only say what it is.
_PLAIN_DECORATORS = (
    *("jit", "njit", "filter_jit", "compile", "script", "function", "no_grad", "inference_mode"),
    *("staticmethod", "classmethod", "property", "override", "final", "profile", "wraps"),
    *("boundscheck", "wraparound", "cdivision", "typechecked", "jaxtyped", "beartype"),
)
# These use up a generator at once, so that it is as good as a list.
_CONSUMERS = ("sum", "fsum", "list", "tuple", "max", "min", "any", "all", "join", "fromiter")
# What is imported from these keeps its module, which says how a generator takes its arguments.
_LIBRARIES = ("numpy", "jax", "torch", "random", "math", "copy", "tensorflow")


class _Lowering:
    """It lowers a node of the class `K` with its method `_K`, and refuses all other classes."""

    def __init__(self, pasted: Pasted, code: str, carets: set[tuple[int, int]]) -> None:
        self._pasted = pasted
        self._lines = [line.encode() for line in code.split("\n")]
        self._carets = carets
        self._depth = 0

    def lower(self, node: ast.expr | ast.stmt) -> Node:
        place = self._pasted.place(node.lineno - 1)
        self._depth += 1
        check_depth(self._depth, place)
        result: Node = getattr(self, f"_{type(node).__name__}", self._refuse)(node)
        self._depth -= 1
        return replace(result, place=place) if isinstance(node, ast.stmt) else result

    def each(self, nodes: Iterable[ast.expr | ast.stmt]) -> tuple[Node, ...]:
        return tuple(map(self.lower, nodes))

    def _optional(self, node: ast.expr | None) -> Node | None:
        return self.lower(node) if node else None

    def _block(self, nodes: Sequence[ast.stmt]) -> tree.Block:
        return tree.Block(self.each(nodes))

    def _written(self, node: ast.expr | ast.stmt) -> str:
        end = node.end_col_offset if node.end_lineno == node.lineno else None
        return self._lines[node.lineno - 1][node.col_offset : end].decode(errors="replace")

    def _refuse(self, node: ast.expr | ast.stmt) -> Node:
        return tree.unsupported(quoted(printable(self._written(node))))

    # Expressions

    def _Constant(self, node: ast.Constant) -> Node:
        if isinstance(node.value, float | complex):
            number = real(self._written(node).rstrip("jJ"), self._pasted.place(node.lineno - 1))
            is_real = isinstance(node.value, float)
            return number if is_real else tree.binary(number, "*", IMAGINARY_UNIT)
        if node.value is ...:
            return tree.Range()
        return tree.Constant(repr(node.value) if isinstance(node.value, bytes) else node.value)

    def _JoinedStr(self, node: ast.JoinedStr) -> Node:
        values = (x.value for x in node.values if isinstance(x, ast.FormattedValue))
        return tree.call("str", *self.each(values))

    def _Name(self, node: ast.Name) -> Node:
        return tree.Name(node.id)

    def _Attribute(self, node: ast.Attribute) -> Node:
        if node.attr == "newaxis":
            return tree.Constant(None)
        return tree.Attribute(self.lower(node.value), node.attr)

    def _Subscript(self, node: ast.Subscript) -> Node:
        items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        return tree.Subscript(self.lower(node.value), self.each(items))

    def _Slice(self, node: ast.Slice) -> Node:
        return tree.Range(*map(self._optional, (node.lower, node.upper, node.step)))

    def _Call(self, node: ast.Call) -> Node:
        keywords = tuple((x.arg or "**", self.lower(x.value)) for x in node.keywords)
        function = self.lower(node.func)
        is_eager = tree.last_name(function) in _CONSUMERS
        has_generator = any(isinstance(x, ast.GeneratorExp) for x in node.args)
        if has_generator and tree.last_name(function) == "sum":
            function = tree.Name("(items)")  # even NumPy hands a generator to Python's sum
        arguments = (
            self._ListComp(x) if is_eager and isinstance(x, ast.GeneratorExp) else self.lower(x)
            for x in node.args
        )
        return tree.Call(function, tuple(arguments), keywords)

    def _Starred(self, node: ast.Starred) -> Node:
        return tree.Unary("unpack", self.lower(node.value))

    def _BinOp(self, node: ast.BinOp) -> Node:
        rest = []
        left: ast.expr = node
        while isinstance(left, ast.BinOp):
            rest.append((self._operator(left.op, left.left), self.lower(left.right)))
            left = left.left
        return tree.Operation(self.lower(left), tuple(reversed(rest)))

    def _operator(self, operator: ast.operator, left: ast.expr) -> str:
        if isinstance(operator, ast.Pow) and self._carets:
            row = left.end_lineno or 0
            column = self._lines[row - 1].find(b"**", left.end_col_offset)
            return "^" if column < 0 or (row, column) in self._carets else "**"
        return _OPERATORS[type(operator)]

    def _BoolOp(self, node: ast.BoolOp) -> Node:
        first, *rest = self.each(node.values)
        return tree.Operation(first, tuple((_OPERATORS[type(node.op)], x) for x in rest))

    def _Compare(self, node: ast.Compare) -> Node:
        operands = self.each([node.left, *node.comparators])
        if any(isinstance(x, tree.Call | tree.Assign) for x in tree.walk(operands[1:-1])):
            return tree.unsupported("a chain of comparisons with a call", "split it with `and`")
        first, *rest = (
            tree.binary(left, _OPERATORS[type(operator)], right)
            for left, operator, right in zip(operands, node.ops, operands[1:], strict=False)
        )
        return tree.Operation(first, tuple(("and", x) for x in rest)) if rest else first

    def _UnaryOp(self, node: ast.UnaryOp) -> Node:
        operand = self.lower(node.operand)
        if isinstance(node.op, ast.Not):
            return tree.Unary("not", operand)
        if isinstance(node.op, ast.USub):
            return tree.Unary("-", operand)
        return tree.call("positive" if isinstance(node.op, ast.UAdd) else "invert", operand)

    def _IfExp(self, node: ast.IfExp) -> Node:
        return tree.If(*self.each([node.test, node.body, node.orelse]))

    def _Tuple(self, node: ast.Tuple) -> Node:
        return tree.Listing(self.each(node.elts), "tuple")

    def _List(self, node: ast.List) -> Node:
        return tree.Listing(self.each(node.elts), "list")

    def _Dict(self, node: ast.Dict) -> Node:
        keys = [x.value for x in node.keys if isinstance(x, ast.Constant)]
        names = tuple(x for x in keys if isinstance(x, str))
        if len(names) != len(node.keys):
            return self._refuse(node)
        return tree.Listing(self.each(node.values), "record", names)

    def _ListComp(self, node: ast.ListComp | ast.GeneratorExp) -> Node:
        loop = node.generators[0]
        if node.generators[1:]:
            return self._refuse(node)
        element = self.lower(node.elt)
        for condition in loop.ifs:
            element = tree.If(self.lower(condition), element, tree.Leave("continue"))
        return tree.Comprehension(element, self.lower(loop.target), self.lower(loop.iter))

    def _GeneratorExp(self, _: ast.GeneratorExp) -> Node:
        return tree.unsupported("a generator that is evaluated late", "make it a list")

    def _Lambda(self, node: ast.Lambda) -> Node:
        body = tree.Leave("return", self.lower(node.body))
        return tree.Function("", tuple(self._parameters(node.args)), body)

    def _NamedExpr(self, node: ast.NamedExpr) -> Node:
        return tree.Assign(self.lower(node.target), self.lower(node.value))

    # Statements

    def _Expr(self, node: ast.Expr) -> Node:
        value = self.lower(node.value)
        return replace(value, is_statement=True) if isinstance(value, tree.Call) else value

    def _Assign(self, node: ast.Assign) -> Node:
        first, *others = self.each(node.targets)
        value = self.lower(node.value)
        if isinstance(first, tree.Name) and (fields := _fields_of_named_tuple(value)):
            return tree.Class(first.text, tuple(tree.Declare(x, tree.Type()) for x in fields))
        if not others:
            return tree.Assign(first, value)
        shared = tree.Name("(value)")  # each target gets the very same object
        copies = (tree.Assign(target, shared) for target in (first, *others))
        return tree.Block((tree.Declare(shared.text, tree.Type(), value), *copies))

    def _AnnAssign(self, node: ast.AnnAssign) -> Node:
        if node.value is None:
            return tree.NOTHING
        return tree.Assign(self.lower(node.target), self.lower(node.value))

    def _AugAssign(self, node: ast.AugAssign) -> Node:
        operator = self._operator(node.op, node.target)
        return tree.Assign(self.lower(node.target), self.lower(node.value), operator)

    def _If(self, node: ast.If) -> Node:
        return tree.If(self.lower(node.test), self._block(node.body), self._block(node.orelse))

    def _For(self, node: ast.For) -> Node:
        if node.orelse:
            return tree.unsupported("a loop with `else`")
        return tree.For(self.lower(node.target), self.lower(node.iter), self._block(node.body))

    def _While(self, node: ast.While) -> Node:
        if node.orelse:
            return tree.unsupported("a loop with `else`")
        return tree.While(self.lower(node.test), self._block(node.body))

    def _With(self, node: ast.With) -> Node:
        entered = []
        for item in node.items:
            value = self.lower(item.context_expr)
            target = self._optional(item.optional_vars)
            entered.append(tree.Assign(target, value) if target else value)
        return tree.Block((*entered, *self.each(node.body)))

    def _Return(self, node: ast.Return) -> Node:
        return tree.Leave("return", self._optional(node.value))

    def _Break(self, _: ast.Break) -> Node:
        return tree.Leave("break")

    def _Continue(self, _: ast.Continue) -> Node:
        return tree.Leave("continue")

    def _Raise(self, _: ast.Raise) -> Node:
        return tree.Leave("stop")

    def _Assert(self, node: ast.Assert) -> Node:
        return tree.If(self.lower(node.test), tree.NOTHING, tree.Leave("stop"))

    def _Delete(self, node: ast.Delete) -> Node:
        only_names = all(isinstance(x, ast.Name) for x in node.targets)
        return tree.NOTHING if only_names else self._refuse(node)

    def _Pass(self, _: ast.stmt) -> Node:
        return tree.NOTHING

    def _Import(self, node: ast.Import | ast.ImportFrom) -> Node:
        """A name from a module that is not known is a name from outside like any other."""
        module = node.module or "" if isinstance(node, ast.ImportFrom) else ""
        bound = []
        for alias in node.names:
            if alias.name == "*" and module in ("numpy", "pylab"):
                alias, module = ast.alias("sum"), "numpy"  # which hides Python's own
            first, *others = f"{module}.{alias.name}".strip(".").split(".")
            if alias.asname or (module and first in _LIBRARIES and alias.name != "*"):
                source: Node = tree.Name("(import)")
                for name in (first, *others):
                    source = tree.Attribute(source, name)
                bound.append(tree.Assign(tree.Name(alias.asname or alias.name), source))
        return tree.Block(tuple(bound))

    def _parameters(self, arguments: ast.arguments) -> Iterator[tree.Declare]:
        positional = [*arguments.posonlyargs, *arguments.args]
        missing = [None] * (len(positional) - len(arguments.defaults))
        defaults = [*missing, *arguments.defaults, *arguments.kw_defaults]
        declared = [
            tree.Declare(x.arg, tree.Type(), self._optional(default))
            for x, default in zip([*positional, *arguments.kwonlyargs], defaults, strict=True)
        ]
        yield from declared[: len(positional)]
        if arguments.vararg:
            yield tree.Declare(arguments.vararg.arg, tree.Type(), role="rest")
        yield from declared[len(positional) :]
        if arguments.kwarg:
            yield tree.Declare(arguments.kwarg.arg, tree.Type(), role="keywords")

    def _FunctionDef(self, node: ast.FunctionDef) -> tree.Function:
        body: Node = self._block(node.body)
        decorators = [*map(_decorator, self.each(node.decorator_list))]
        for name in decorators:
            if name not in _PLAIN_DECORATORS:
                mend = "delete it, if it does not change what the function computes"
                refusal = tree.unsupported(f"the decorator {quoted(name)}", mend)
                body = replace(refusal, place=self._pasted.place(node.decorator_list[0].lineno - 1))
        function = tree.Function(
            node.name,
            tuple(self._parameters(node.args)),
            body,
            global_names=_declared(node, ast.Global),
            outer_names=_declared(node, ast.Nonlocal),
            place=self._pasted.place(node.lineno - 1),
        )
        if "staticmethod" in decorators:
            return replace(function, role="static")
        if "classmethod" in decorators:
            return replace(function, role="class")
        if "property" in decorators:
            return replace(function, role="property")
        is_constructor = node.name in ("__init__", "__post_init__")
        return replace(function, role="constructor") if is_constructor else function

    def _ClassDef(self, node: ast.ClassDef) -> Node:
        fields, methods = [], []
        for item in node.body:
            place = self._pasted.place(item.lineno - 1)
            match item:
                case ast.FunctionDef():
                    methods.append(replace(self._FunctionDef(item), owner=node.name))
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                    first = self._optional(value)
                    fields.append(tree.Declare(name, tree.Type(), first, place=place))
                case ast.Pass() | ast.Expr(ast.Constant()):
                    pass
                case _:
                    raise InputError("a class may hold only fields and methods here", place)
        bases = tuple(map(tree.last_name, self.each(node.bases)))
        return tree.Class(node.name, tuple(fields), tuple(methods), bases=bases)

    _ImportFrom = _Import
    _Global = _Nonlocal = _Pass


def _declared(function: ast.FunctionDef, kind: type[ast.Global | ast.Nonlocal]) -> tuple[str, ...]:
    """List the names that a function itself, and none inside it, declares in this way."""
    names, waiting = list[str](), list[ast.AST](function.body)
    while waiting:
        node = waiting.pop()
        if isinstance(node, kind):
            names += node.names
        elif isinstance(node, ast.stmt) and not isinstance(node, ast.FunctionDef):
            waiting += ast.iter_child_nodes(node)
    return tuple(names)


def _fields_of_named_tuple(node: Node) -> list[str]:
    """List the fields, if this is a call such as `namedtuple("State", ["q", "p"])`."""
    match node:
        case tree.Call(function, (_, fields), ()) if tree.last_name(function) == "namedtuple":
            items = fields.items if isinstance(fields, tree.Listing) else [fields]
            words = [str(x.value) for x in items if isinstance(x, tree.Constant)]
            return " ".join(words).replace(",", " ").split() if len(words) == len(items) else []
    return []


def _decorator(node: Node) -> str:
    if not isinstance(node, tree.Call):
        return tree.last_name(node)
    name = tree.last_name(node.function)
    return _decorator(node.arguments[0]) if name == "partial" and node.arguments else name


def _with_powers(code: str) -> tuple[str, set[tuple[int, int]]]:
    """Write each operator ^ as **, and give the row and the byte at which each now stands.

    Python has no ^ for real numbers, so whoever wrote it means a power, which binds more tightly.
    """
    if "^" not in code:
        return code, set()
    columns: dict[int, list[int]] = {}
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        if token.type == tokenize.OP and token.string.startswith("^"):
            columns.setdefault(token.start[0], []).append(token.start[1])
    lines, carets = code.split("\n"), set()
    for row, found in columns.items():
        line, pieces, start, length = lines[row - 1], [], 0, 0
        for column in found:
            pieces.append(line[start:column])
            length += len(pieces[-1].encode())
            carets.add((row, length))
            start, length = column + 1, length + 2
        lines[row - 1] = "**".join([*pieces, line[start:]])
    return "\n".join(lines), carets


def parse(pasted: Pasted) -> tuple[Node, ...]:
    try:
        code, carets = _with_powers(pasted.text)
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse(code)
    except SyntaxError as error:
        raise pasted.syntax_error("Python", (error.lineno or 1) - 1, error.msg) from None
    except (tokenize.TokenError, ValueError):
        raise pasted.syntax_error("Python", len(pasted.places)) from None
    except (RecursionError, MemoryError):
        raise pasted.syntax_error("Python", 0, "an expression is too long") from None
    return _Lowering(pasted, code, carets).each(module.body)

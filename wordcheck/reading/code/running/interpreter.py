"""How each kind of node is run."""

from collections.abc import Sequence
from functools import partial

from wordcheck.errors import InputError
from wordcheck.reading.code import conventions, tree
from wordcheck.reading.code.running import (
    arrays,
    calls,
    declarations,
    definitions,
    explained,
    functions,
    loops,
    places,
    sequences,
    statements,
    variables,
)
from wordcheck.reading.code.running.arithmetic import binary, negative
from wordcheck.reading.code.running.assignment import converted
from wordcheck.reading.code.running.branches import branch
from wordcheck.reading.code.running.copies import copied
from wordcheck.reading.code.running.library.mathematics import real_valued
from wordcheck.reading.code.running.library.reductions import REDUCTIONS, matrix_product
from wordcheck.reading.code.running.machine import Jump, Machine
from wordcheck.reading.code.running.operands import truth
from wordcheck.reading.code.running.outside import fetch
from wordcheck.reading.code.running.terms import number
from wordcheck.reading.code.running.values import (
    NO_TYPE,
    UNSET,
    Array,
    Location,
    Number,
    Pointer,
    Reference,
    Scope,
    Table,
    Unknown,
    Value,
)

_OF_VECTORS = {"@": matrix_product, "dot": REDUCTIONS["dot"], "cross": REDUCTIONS["cross"]}


class Interpreter(Machine):
    """It runs a tree with symbols in place of the state."""

    def run(self, node: tree.Node, scope: Scope) -> Value:
        outer = self.store.place
        self.store.place = node.place or outer
        try:
            self.budget.spend(1)
            return self._value(node, scope)
        except InputError as error:
            raise error.at(self.place) from None
        finally:
            self.store.place = outer

    def locate(self, node: tree.Node, scope: Scope, to_write: bool = False) -> Location:
        return places.locate(self, node, scope, to_write)

    def owner_of(self, node: tree.Attribute, scope: Scope) -> Value:
        return places.owner_of(self, node, scope)

    def resolved(self, value: Value) -> Value:
        return explained.resolved(self, value)

    def constructed(self, kind: tree.Class, arguments: Sequence[Value]) -> Value:
        return functions.constructed(self, kind, arguments, {})

    def _value(self, node: tree.Node, scope: Scope) -> Value:
        match node:
            case tree.Name() | tree.Attribute() | tree.Subscript() | tree.Call():
                return places.read(self, node, scope)
            case tree.Operation():
                return self._operation(node, scope)
            case tree.Real():
                return Number(number(node.value))
            case tree.Constant():
                return node.value
            case tree.Assign():
                return self._assignment(node, scope)
            case tree.Block():
                return self._block(node, scope)
            case tree.Unary():
                return self._unary(node, scope)
            case tree.Declare():
                return declarations.declare(self, node, scope)
            case tree.If():
                then = partial(self.run, node.then, scope)
                otherwise = partial(self.run, node.otherwise or tree.NOTHING, scope)
                return branch(self, self.run(node.condition, scope), then, otherwise)
            case tree.Range():
                bounds = [self._optional(x, scope) for x in (node.start, node.stop, node.step)]
                return sequences.sliced(self, bounds, loops.named_size(self, node.stop, scope))
            case tree.Listing():
                return sequences.listing(self, node, self._items(node.items, scope))
            case tree.Comprehension():
                return loops.comprehension(self, node, scope)
            case tree.Cast():
                return self._cast(self.run(node.operand, scope), node.type)
            case tree.Broadcast():
                return self._broadcast(node, scope)
            case tree.For():
                loops.run_for(self, node, scope)
            case tree.While():
                loops.run_while(self, node, scope)
            case tree.Leave():
                value = self._returned(node.value, scope) if node.value else None
                raise Jump(node.kind, value, node.value, self.place)
            case tree.Function():
                return definitions.define(self, node, scope)
            case tree.Class():
                definitions.define_class(self, node, scope)
            case tree.Refused():
                raise InputError(node.cause)
        return None

    def _optional(self, node: tree.Node | None, scope: Scope) -> Value:
        return self.run(node, scope) if node else None

    def _block(self, node: tree.Block, scope: Scope) -> Value:
        inner = Scope(scope, self.store.clock) if node.has_scope else scope
        value = None
        for statement in node.statements:
            value = self.run(statement, inner)
        return value

    def _items(self, nodes: Sequence[tree.Node], scope: Scope) -> list[Value]:
        values = []
        for node in nodes:
            if isinstance(node, tree.Unary) and node.operator == "unpack":
                values += sequences.unpacked(self, self.run(node.operand, scope))
            else:
                values.append(self.run(node, scope))
        return values

    def _returned(self, node: tree.Node, scope: Scope) -> Value:
        function = variables.function_of(scope)
        if function and function.result.passing == "reference":
            return Reference(self.locate(node, scope))
        if isinstance(node, tree.Call) and self.depth <= 1 and self._only_packs(node, scope):
            values = self._items(node.arguments or [x for _, x in node.keywords], scope)
            names = [name for name, _ in node.keywords]
            return sequences.record_of(self, names, values) if names else self.store.table(values)
        return self.run(node, scope)

    def _only_packs(self, call: tree.Call, scope: Scope) -> bool:
        """Tell whether this makes an object of a class that is not in the text, as State(q, p)."""
        name = tree.last_name(call.function)
        is_known = self.meanings.is_function(name) or variables.value_of(self, name, scope)
        is_mixed = bool(call.arguments and call.keywords)
        has_fields = len(call.arguments) + len(call.keywords) >= 2 and not is_mixed
        return conventions.is_class_of_results(name) and not is_known and has_fields

    def _assignment(self, node: tree.Assign, scope: Scope) -> Value:
        """Run an assignment. One with `x[i]` and no loop around it draws for each component."""
        if not self.meanings.survey.has_free_counter(node):
            return statements.run_assignment(self, node, scope)
        with self.in_mode(draws_for_each=True):
            return statements.run_assignment(self, node, scope)

    def _operation(self, node: tree.Operation, scope: Scope) -> Value:
        value = self.run(node.first, scope)
        for sign, operand in node.rest:
            if sign in ("and", "or"):
                value = self._logical(sign, value, operand, scope)
            else:
                value = self._binary(sign, value, self.run(operand, scope))
        return value

    def _binary(self, sign: str, a: Value, b: Value) -> Value:
        if sign in _OF_VECTORS:
            return _OF_VECTORS[sign](self, a, b)
        is_matrix = isinstance(a, Array) and a.storage.form == "matrix" and arrays.rank(self, a) > 1
        if sign == "*" and is_matrix and isinstance(b, Array) and not self.mode.in_broadcast:
            return matrix_product(self, a, b)
        result = self._overloaded(sign, a, b)
        return binary(self, sign, a, b) if result is UNSET else result

    def _overloaded(self, sign: str, *operands: Value) -> Value:
        if not self.definitions.has_operators:  # which is usual, and saves the temporaries
            return UNSET
        return functions.overloaded(self, sign, [self.by_value(x) for x in operands])

    def _logical(self, sign: str, left: Value, right: tree.Node, scope: Scope) -> Value:
        """The right side is run only if it matters. In Python, the result is one of the sides."""

        def evaluated() -> Value:
            value = self.run(right, scope)
            return value if self.language.binds else truth(self, value)

        def skipped() -> Value:
            is_side = self.speaks("python") and not isinstance(left, Unknown)
            return left if is_side else sign == "or"

        arms = (evaluated, skipped) if sign == "and" else (skipped, evaluated)
        return branch(self, left, *arms)

    def _unary(self, node: tree.Unary, scope: Scope) -> Value:
        if node.operator == "address":
            return places.address(self, self.locate(node.operand, scope))
        if node.operator == "pointee":
            return places.read(self, node, scope)
        if node.operator == "unpack":
            raise InputError("values can be unpacked only among arguments or items")
        value = self.run(node.operand, scope)
        if node.operator == "not":
            decided = truth(self, value)
            return decided if isinstance(decided, Unknown) else not decided
        result = self._overloaded("-", value)
        return negative(self, value) if result is UNSET else result

    def _cast(self, value: Value, kind: tree.Type) -> Value:
        if kind.passing == "pointer":
            if isinstance(value, Array) and arrays.rank(self, value) > 1 and kind.kind == "real":
                return Pointer(arrays.part(value, 0))  # the address of the first number
            return value
        if kind.kind == "unknown" or (kind.kind == "auto" and kind.name):
            return converted(self, value, NO_TYPE)
        if isinstance(value, Array | Table) and kind.kind == "real":
            return real_valued(self, value)
        return copied(self, converted(self, value, kind))

    def _broadcast(self, node: tree.Broadcast, scope: Scope) -> Value:
        inner = node.operand
        if isinstance(inner, tree.Call) and not node.is_deep:
            is_fused = any(isinstance(self.run(x, scope), Array) for x in node.fused)
            location = calls.locate_call(self, inner, scope, is_dotted=True, is_fused=is_fused)
            return fetch(self, location)
        # Only a target gives a lone `randn()` its size.
        with self.in_mode(in_broadcast=True, draws_for_each=isinstance(inner, tree.Assign)):
            return self.run(inner, scope)

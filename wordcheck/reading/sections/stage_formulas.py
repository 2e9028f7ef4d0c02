"""Formulas that may use the step and the numbers of the method: lines, and wide terms."""

from collections.abc import Mapping

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.numbers.expression import CONSTANTS, FUNCTIONS, Expr, nodes
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.errors import InputError
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import Definition, Formulas
from wordcheck.reading.sections.indices import Binding
from wordcheck.reading.sections.names import Namespace, Setting
from wordcheck.reading.yaml.document import Node
from wordcheck.stages.symbols import is_open


class StageFormulas(Formulas):
    """`built_in` gives the symbols of the names that are known unless the file declares them."""

    def __init__(
        self,
        names: Namespace,
        numbers: Coefficients,
        built_in: Mapping[str, str],
        setting: Setting,
        definitions: Mapping[str, Definition] = {},
    ) -> None:
        super().__init__(names.new_ring(), names, definitions, setting=setting)
        self._numbers, self.built_in = numbers, built_in
        self._symbols: dict[Expr, str] = {}
        self.meanings: dict[str, Expr] = {}  # of the symbols that stand for numbers

    def tree(self, node: Node) -> Expr:
        return expression(node, {*self.names.roles, *self._numbers.names()}, code=True)

    def _other_values(self) -> list[str]:
        return [*self.built_in, *self._numbers.names()]

    def _is_declared(self, name: str, binding: Binding) -> bool:
        resolved = self._resolve(name, binding)
        shifted = "(" in name and self.names.has_family(name)
        return (
            bool(self.names.role(resolved))
            or resolved in self.names.families
            or name in binding
            or shifted
        )

    def _is_number(self, node: Expr, binding: Binding) -> bool:
        if node.op in ("name", "call") and self._is_declared(node.text, binding):
            return False
        if node.op == "name" and self.names.has_complex and node.text == "I":
            return node.text in self._numbers  # a symbol must stand for a real number
        if node.op == "name":
            return node.text in self._numbers or node.text in CONSTANTS
        return node.op != "call" or node.text in FUNCTIONS

    def _value(self, expr: Expr, binding: Binding) -> Function:
        in_example = self._depth > 0
        if in_example or not all(self._is_number(node, binding) for node in nodes([expr])):
            return super()._value(expr, binding)
        number = self._numbers.resolve(expr, {})
        if not is_open(number):
            return self.ring.constant(self._numbers.value(number))
        if self.names.has_complex and not is_real(self._numbers.value(number)):
            raise InputError("with complex variables, write the two parts of this number apart")
        name = self._symbols.setdefault(
            number if expr.op == "name" else expr, f"<number {len(self._symbols)}>"
        )
        self.meanings.setdefault(name, number)
        return self.ring.symbol(name)

    def _name(self, written: str, binding: Binding) -> Function:
        if written in self.built_in and not self._is_declared(written, binding):
            return self.ring.symbol(self.built_in[written])
        return super()._name(written, binding)

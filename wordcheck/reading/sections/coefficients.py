"""The numbers of a sequence: `coefficients`, `unknowns`, and expressions in them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.numbers.decimals import EXTENDED, Decimal, long_fraction
from wordcheck.algebra.numbers.expression import (
    CONSTANTS,
    FUNCTIONS,
    Evaluator,
    Expr,
    exactly,
    nodes,
)
from wordcheck.algebra.numbers.scalars import ONE
from wordcheck.errors import InputError, Place, quoted, suggestion
from wordcheck.reading.grammar.parser import expression, name_of
from wordcheck.reading.yaml.document import Node, Text, entries_of, items_of
from wordcheck.stages.symbols import STEP


def _is_negative_decimal(expr: Expr) -> bool:
    return expr.op == "product" and expr.text == "-" and expr.args[1].op == "decimal"


class Coefficients:
    """Resolves names, so that the trees it returns have no names left but the unknowns."""

    def __init__(
        self,
        defined: Node | None,
        unknowns: Node | None,
        values: Mapping[str, Text],
        has_tolerance: bool = False,
    ) -> None:
        self._has_tolerance = has_tolerance  # which long fractions get too
        self.value = Evaluator({STEP: ONE})
        self.unknowns: dict[str, Place] = {}
        self._written: dict[str, Node] = {}
        self._resolved: dict[str, Expr] = {}
        self._pending: list[str] = []
        self._negated: set[Expr] = set()  # decimals that are written with a minus
        self._labels: dict[Expr, str] = {}  # decimals that are a whole coefficient, but for that
        for key, value in entries_of(defined, "coefficients"):
            self._written[self._new_name(key, "a coefficient")] = value
        for item in items_of(unknowns, "unknowns"):
            self.unknowns[self._new_name(item, "an unknown")] = item.place
        for name, value in values.items():
            if name not in self:
                cause = f"there is no unknown or coefficient {quoted(name)}"
                raise InputError(f"{cause}; {suggestion(name, self.names())}", value.place)
            self.unknowns.pop(name, None)
            self._written[name] = value
        for name in self._written:
            self.value(self._named(name))

    def __contains__(self, name: object) -> bool:
        return name in self._written or name in self.unknowns

    def names(self) -> list[str]:
        return [*self._written, *self.unknowns]

    def _new_name(self, node: Node, what: str) -> str:
        name = name_of(node, what)
        if name in self:
            raise InputError(f"{quoted(name)} is declared twice: keep one", node.place)
        return name

    def decimals(self, used: Sequence[Expr]) -> list[Decimal]:
        """Those among these nodes. One that is a whole coefficient, up to sign, has its name."""

        found: dict[str, Expr] = {}
        for node in sorted(
            (n for n in used if n.op == "decimal"), key=lambda n: n not in self._labels
        ):
            found.setdefault(node.text, node)
        ordered = sorted(found.values(), key=lambda node: (node.place and node.place.line) or 0)
        return [
            Decimal(
                n.text, n.value, self._labels.get(n, f"decimal {k}"), n in self._negated, n.place
            )
            for k, n in enumerate(ordered, 1)
        ]

    def read(self, node: Node, extra: Mapping[str, Expr] = {}) -> Expr:
        """`extra` holds names that are known here unless the file has declared them."""
        return self.resolve(expression(node, self), extra)

    def _named(self, name: str) -> Expr:
        if name not in self._resolved:
            node = self._written[name]
            if name in self._pending:
                cycle = " -> ".join([*self._pending[self._pending.index(name) :], name])
                raise InputError(f"circular coefficients: {cycle}; give one a number", node.place)
            self._pending.append(name)
            limits.check("nesting", len(self._pending), "too long a chain of names", node.place)
            written = expression(node, self)
            value = self._resolved[name] = self.resolve(written, {})
            if written.op == "decimal" or _is_negative_decimal(written):
                self._labels[value.args[1] if value.args else value] = name
            self._pending.pop()
        return self._resolved[name]

    def resolve(self, expr: Expr, extra: Mapping[str, Expr]) -> Expr:
        name = expr.text
        if expr.op == "call" and (name in self or name not in FUNCTIONS):
            from wordcheck.reading.undeclared import number_function_repair

            mend = "put * before the (" if name in self else number_function_repair(name)
            raise InputError(f"{quoted(name)} is not a function; {mend}", expr.place)
        if self._has_tolerance and (found := long_fraction(expr)):
            k, value = found
            decimal = Expr(
                "decimal",
                (),
                f"{int(abs(value) * 10**EXTENDED)}e-{EXTENDED}",
                abs(value),
                expr.place,
            )
            factors = (
                *expr.args[:k],
                decimal,
                exactly(1 if value > 0 else -1),
                *expr.args[k + 2 :],
            )
            return self.resolve(replace(expr, args=factors), extra)
        if expr.op != "name":
            args = [self.resolve(arg, extra) for arg in expr.args]
            if expr.op == "power" and any(node.op == "decimal" for node in nodes(args[1:])):
                # The 0.5 in 2^0.5 says which number is meant; it is no entry of a table.
                exponent = self.value(args[1])
                args[1] = exactly(exponent) if isinstance(exponent, fmpq) else args[1]
            self._negated.update(args[1:] if _is_negative_decimal(expr) else ())
            return replace(expr, args=tuple(args))
        if name in self._written:
            return self._named(name)
        if name in self.unknowns:
            return expr
        if name in extra:
            return extra[name]
        if name in CONSTANTS:
            return replace(expr, op="constant", constant=CONSTANTS[name])
        if name in ("h", "W", "H", "K"):
            mend = "lengths are in units of h, and only `exp` stages may use h, W, H and K"
        elif name == "dt":
            mend = "lengths are in units of the step, so write 1/2 for dt/2"
        elif name in ("i", "j", "im"):
            mend = "the imaginary unit is I"
        else:
            from wordcheck.reading.undeclared import number_repair

            mend = number_repair(name, [*self.names(), *extra])
        raise InputError(f"undeclared name {quoted(name)}; {mend}", expr.place)

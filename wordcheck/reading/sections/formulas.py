"""Expressions in a system's own names, as functions of the state."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import NamedTuple

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.functions import complex_parts, elementary
from wordcheck.algebra.functions.differential import (
    Argument,
    Atom,
    Derivation,
    Function,
    Ring,
    linear,
)
from wordcheck.algebra.indexed.labels import in_order, labels_in, range_of, template
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.expression import COMPLEX_FUNCTIONS, FUNCTIONS, Expr
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT, PI
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.equation.system import Fields
from wordcheck.errors import InputError, NeedsRange, Undecided, quoted
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import DERIVATIVE
from wordcheck.reading.sections.indices import Binding, Indices
from wordcheck.reading.sections.names import Namespace, Setting, real_names
from wordcheck.reading.yaml.document import Node, texts

VARIABLE, CONSTANT, FUNCTION = "state variable", "constant", "function"


class Definition(NamedTuple):
    """A formula for a constant or a generic function, the latter in its parameters."""

    formula: Expr
    binding: Binding
    parameters: tuple[str, ...] = ()


@dataclass
class Formulas:
    ring: Ring
    names: Namespace
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    # Whether bare q means q_i, as it does in the component `q: p/m`.
    elementwise: bool = False
    holomorphic: bool = True  # until a formula takes a complex value apart
    setting: Setting = "system"
    context: Sequence[Node] = ()  # the fields as they are written, for messages
    _arity: dict[str, int] = field(default_factory=dict)
    _local: Mapping[str, Function] = field(default_factory=dict)
    _work: int = 0
    _depth: int = 0

    @classmethod
    def of(cls, fields: Fields, indices: Mapping[str, int]) -> "Formulas":
        """For more expressions about a system that has been read."""
        groups = {VARIABLE: fields.state, CONSTANT: fields.constants, FUNCTION: fields.functions}
        roles = {name: role for role, names in groups.items() for name in names}
        return cls(
            fields.ring,
            Namespace(
                Indices(indices),
                roles=roles,
                families=dict(fields.families),
                has_complex=fields.has_complex,
            ),
            setting="option",
        )

    def read(self, node: Node, binding: Binding, component: str = "") -> Function:
        """Read a formula. `component` is the key whose value it is, if it has one."""
        with self.respelling([(component, node)]):
            return self.value(expression(node, self.names.roles), binding)

    @contextmanager
    def respelling(self, written: Sequence[tuple[str, Node]]) -> Iterator[None]:
        """If reading fails, look in these keys' formulas for a derivative that lacks `diff`."""
        try:
            yield
        except (limits.LimitError, NeedsRange):
            raise
        except InputError:
            from wordcheck.reading.derivatives import derivative_error

            reserved = [*self._other_values(), *self._other_functions()]
            context = [text.value for node in self.context for text in texts(node)]
            for component, node in written:
                for text in texts(node):
                    if error := derivative_error(text, component, self.names, reserved, context):
                        raise error from None
            raise

    def _other_values(self) -> list[str]:
        """List the values that are known here, and are not names of the system."""
        return []

    def _other_functions(self) -> list[str]:
        """List the functions that are known only here, and are not names of the system."""
        return []

    def undeclared(self, written: str, name: str, is_call: bool = False) -> InputError:
        """Make the error for what is `written`, and is `name` when its indices are bound."""
        if error := self.names.index_error(name):
            return error
        from wordcheck.reading.undeclared import function_repair, value_repair

        setting = "example" if self._depth else self.setting
        if is_call:
            mend = function_repair(written, self.names, setting, self._other_functions())
            return InputError(f"undeclared function {quoted(written)}; {mend}")
        mend = value_repair(written, self.names, setting, self._other_values())
        return InputError(f"undeclared name {quoted(written)}; {mend}")

    def in_parts(self, name: str, value: Function) -> dict[str, Function]:
        """The real names that get this value, each with its part of it."""
        if not self.names.has_complex:
            return {name: value}
        is_complex = complex_parts.has_imaginary_part(value)
        if is_complex and self.names.roles.get(self.names.key(name)) == VARIABLE:
            raise InputError(f"{name} is real, and this value is not: list it under `complex`")
        if not (is_complex or self.names.is_complex(name)):
            return {name: value}
        return dict(zip(real_names(name), complex_parts.parts(value), strict=True))

    def of_family(self, member: str, formula: Function, bound: Binding) -> Function:
        """With symbolic indices, what the formula of one member adds to that of its family."""
        if not isinstance(self.ring, IndexedRing):
            return formula
        over = in_order({*labels_in(member)} - {*bound.values()})
        return self.ring.summed(self.ring.only_at(member) * formula, over)

    def value(self, expr: Expr, binding: Binding) -> Function:
        try:
            result = self._value(expr, binding)
            self._work += len(result.terms) or 1
            limits.check("terms", self._work, "the expressions are too large")
        except InputError as error:
            raise error.at(expr.place) from None
        except Undecided as error:
            raise InputError(f"{error}: simplify it", expr.place) from None
        return result

    def _value(self, expr: Expr, binding: Binding) -> Function:
        if expr.op in ("number", "decimal"):
            return self.ring.constant(expr.value)
        if expr.op == "name":
            return self._name(expr.text, binding)
        if expr.op == "call":
            return self._call(expr, binding)
        if self.names.has_complex and expr.op == "power":
            base, exponent = expr.args
            if (base.op, base.text) == ("call", "abs") and not self.names.role("abs"):
                self.holomorphic = False
                return complex_parts.modulus(
                    self.value(base.args[0], binding), self.value(exponent, binding)
                )
            return complex_parts.power(self.value(base, binding), self.value(exponent, binding))
        args = [self.value(arg, binding) for arg in expr.args]
        if expr.op == "sum":
            return linear(self.ring, ((arg, ONE) for arg in args))
        return reduce(elementary.multiply if expr.op == "product" else elementary.power, args)

    def _resolve(self, name: str, binding: Binding) -> str:
        return self.names.indices.bind(
            self.names.pattern(name) if self.elementwise else name, binding
        )

    def _name(self, written: str, binding: Binding) -> Function:
        name = self._resolve(written, binding)
        role = self.names.role(name)
        if self.names.indices.is_outside(written, binding) and self.names.has_family(written):
            return self.ring.constant(ZERO)
        if name in self._local:
            return self._local[name]
        if self.names.is_complex(name):
            x, y = (self._name(part, binding) for part in real_names(name))
            return x + y.scaled(IMAGINARY_UNIT)
        if name == "I" and self.names.has_complex and not role:
            return self.ring.constant(IMAGINARY_UNIT)
        if role == FUNCTION:
            first = self.names.indices.stem(self.names.as_declared([VARIABLE])[0])
            cause = f"the function {quoted(written)} needs arguments, as in {written}({first})"
            raise InputError(cause)
        if role == CONSTANT and name in self.definitions:
            return self._defined(name, [])
        if role:
            return self.ring.symbol(name)
        if isinstance(number := binding.get(name), str):
            raise NeedsRange.since(f"this uses the index {name} as a number")
        if number is not None or name == "pi":
            return self.ring.constant(PI if number is None else fmpq(number))
        if members := self.names.families.get(name):
            if labels_in(members[0]):
                raise NeedsRange.since(f"{quoted(name)} has no index here")
            if len(members) == 1:
                return self._name(members[0], binding)
            raise InputError(
                f"{quoted(name)} stands for {', '.join(members)}: give it an index here"
            )
        if name in ("t", "time") and self.setting != "exp":
            mend = f"for time, add {name} to `state`, and `{name}: 1` to the drift that advances it"
            raise InputError(f"undeclared name {quoted(name)}; {mend}")
        raise self.undeclared(written, name)

    def _by_position(self, places: list[int], call: Expr, binding: Binding) -> Function:
        """D[1]U(x - y): the derivative by the first argument, at that point."""
        name = self._resolve(call.text, binding)
        if self.names.role(name) != FUNCTION:
            raise self.undeclared(call.text, name, is_call=True)
        arguments = self._arguments(name, call.args, binding)
        limits.check("letters", len(places), "this derivative is too high")
        if any(x.over for x in arguments):
            raise NeedsRange.since("this counts the members of a family")
        if not all(1 <= k <= len(arguments) for k in places):
            raise InputError(f"{name} has {len(arguments)} arguments, counted from 1")
        # Differentiate at a general point, so that it works for a defined function too.
        slots = [f"<argument {self._depth} {k}>" for k in range(len(arguments))]
        result = self._generic(name, [Argument(self.ring.symbol(x)) for x in slots])
        for k in places:
            result = Derivation.partial(self.ring, slots[k - 1])(result)
        from wordcheck.algebra.functions.puiseux import Series, Substitution

        point = {slot: Series.term(x.value) for slot, x in zip(slots, arguments, strict=True)}
        return Substitution(self.ring, point)(result)[0]

    def _call(self, call: Expr, binding: Binding) -> Function:
        if match := DERIVATIVE.fullmatch(call.text):
            places = [*map(int, match[1].split(","))]
            return self._by_position(places, replace(call, text=match[2]), binding)
        name = self._resolve(call.text, binding)
        if self.names.indices.is_outside(call.text, binding) and self.names.has_family(call.text):
            return self.ring.constant(ZERO)
        if (role := self.names.role(name)) == FUNCTION and self.names.is_complex(name):
            self.holomorphic, given = False, self._arguments(name, call.args, binding)
            arguments = [Argument(x, over) for z, over in given for x in complex_parts.parts(z)]
            x, y = (self._generic(part, arguments) for part in real_names(name))
            return x + y.scaled(IMAGINARY_UNIT)
        if role == FUNCTION:
            return self._generic(name, self._arguments(name, call.args, binding))
        if role == VARIABLE and [x.text for x in call.args] == ["t"] and not self.names.role("t"):
            raise InputError(f"{quoted(call.text)} is a {role}: write it without (t)")
        if role:
            raise InputError(f"{quoted(call.text)} is a {role}: put * before the (")
        if name == "diff":
            return self._derivative(call.args, binding)
        if name == "sum":
            return self._sum(call.args, binding)
        if name == "delta":
            return self._delta(call.args, binding)
        if (
            self.names.has_complex
            and name in (*FUNCTIONS, *COMPLEX_FUNCTIONS)
            and not call.args[1:]
        ):
            self.holomorphic &= name in FUNCTIONS
            return complex_parts.apply(name, self.value(call.args[0], binding))
        if name in COMPLEX_FUNCTIONS:
            cause = f"{name} takes one value, in a system with `complex` variables"
            cause += "; for a real x, write sqrt(x^2)" * (name == "abs")
            raise InputError(f"undeclared function {quoted(name)}; {cause}")
        if name in FUNCTIONS:
            return elementary.apply(name, self.value(call.args[0], binding))
        raise self.undeclared(call.text, name, is_call=True)

    def _arguments(self, name: str, args: tuple[Expr, ...], binding: Binding) -> list[Argument]:
        arguments: list[Argument] = []
        for arg in args:
            bare = arg.op == "name" and arg.text not in self.names.roles
            if members := bare and self.names.families.get(arg.text):
                arguments += [Argument(self._name(x, binding), labels_in(x)) for x in members]
            else:
                arguments.append(Argument(self.value(arg, binding)))
        if (arity := self._arity.setdefault(template(name), len(arguments))) != len(arguments):
            raise InputError(f"{name} has {len(arguments)} arguments here and {arity} elsewhere")
        return arguments

    def _generic(self, name: str, arguments: list[Argument]) -> Function:
        if self.names.has_complex and any(
            complex_parts.has_imaginary_part(x.value) for x in arguments
        ):
            raise InputError(
                f"{name} is real, and this argument is not: list {name} under `complex`"
            )
        if name in self.definitions:
            return self._defined(name, [x.value for x in arguments])
        return self.ring.power(self.ring.jet(Atom("jet", name), arguments))

    def _defined(self, name: str, arguments: list[Function]) -> Function:
        formula, binding, parameters = self.definitions[name]
        if len(parameters) != len(arguments):
            cause = (
                f"{name} has {len(parameters)} arguments here and {len(arguments)} in the fields"
            )
            raise InputError(cause, formula.place)
        if self._depth > len(self.definitions):
            raise InputError(f"the value of {name} depends on itself", formula.place)
        outer, self._local = self._local, dict(zip(parameters, arguments, strict=True))
        self._depth += 1
        result = self.value(formula, binding)
        self._local, self._depth = outer, self._depth - 1
        return result

    def _derivative(self, args: tuple[Expr, ...], binding: Binding) -> Function:
        if len(args) < 2:
            raise InputError("diff needs a variable, as in diff(V(q), q_i)")
        result, last = self.value(args[0], binding), None
        for arg in args[1:]:
            # diff(f, x, 2) differentiates twice, as in SymPy.
            if arg.op == "number" and last and arg.value.q == 1 and arg.value >= 1:
                limits.check("letters", int(arg.value.p), "this derivative is too high")
                times = int(arg.value.p) - 1
            else:
                variable = self.value(arg, binding) if arg.op == "name" else None
                if variable is not None and self.names.indices.is_outside(arg.text, binding):
                    return variable
                if (name := self._variable(variable)) is None:
                    hint = (
                        ", such as re_z or im_z for a complex z" if self.names.has_complex else ""
                    )
                    raise InputError(f"diff differentiates by a state variable or a constant{hint}")
                last, times = Derivation.partial(self.ring, name), 1
            for _ in range(times):
                result = last(result)
                self._work += len(result.terms)
                limits.check("terms", self._work, "the expressions are too large")
        return result

    def _variable(self, function: Function | None) -> str | None:
        names = function.symbols() if function else ()
        return next(
            (x for x in names if self.names.role(x) and function == self.ring.symbol(x)), None
        )

    def _delta(self, args: tuple[Expr, ...], binding: Binding) -> Function:
        loose = [
            a.text for a in args if a.text in self.names.indices.ranges.keys() - binding.keys()
        ]
        if loose:
            raise InputError(
                f"the index {loose[0]} in delta is not bound: use sum(..., {loose[0]})"
            )
        labels = [
            label for a in args if a.op == "name" and isinstance(label := binding.get(a.text), str)
        ]
        if len(labels) == len(args) == 2 and range_of(labels[0]) == range_of(labels[1]):
            assert isinstance(self.ring, IndexedRing)
            return self.ring.delta(*labels)
        numbers = [self.value(arg, binding).as_constant() for arg in args]
        if len(numbers) != 2 or not all(isinstance(n, fmpq) and n.q == 1 for n in numbers):
            raise InputError("delta takes two indices, as in delta(i, j)")
        return self.ring.constant(fmpq(int(numbers[0] == numbers[1])))

    def _sum(self, args: tuple[Expr, ...], binding: Binding) -> Function:
        ranges = self.names.indices.ranges
        if len(args) < 2 or args[-1].op != "name" or args[-1].text not in ranges:
            raise InputError("sum needs an index declared under `indices`, as in sum(q_j^2, j)")
        index = args[-1].text
        inner = args[0] if len(args) == 2 else Expr("call", args[:-1], "sum")
        values = self.names.indices.values(index, binding.values())
        terms = ((self.value(inner, {**binding, index: k}), ONE) for k in values)
        return self.ring.summed(
            linear(self.ring, terms), tuple(k for k in values if isinstance(k, str))
        )

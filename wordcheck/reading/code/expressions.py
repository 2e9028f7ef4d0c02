"""The expressions of pasted code: formulas with subscripts, prefixes and library calls."""

import re
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

from flint import fmpq

from wordcheck.algebra.numbers.expression import COMPLEX_FUNCTIONS, FUNCTIONS, Expr, exactly, nodes
from wordcheck.errors import InputError, located, quoted
from wordcheck.reading.code.generators import GENERATORS, arguments_of
from wordcheck.reading.code.scope import Alias, CodeScope
from wordcheck.reading.code.statements import split_at_commas
from wordcheck.reading.grammar.parser import Parser
from wordcheck.reading.grammar.tokens import canonical, tokenize
from wordcheck.reading.sections.formulas import FUNCTION, VARIABLE
from wordcheck.reading.sections.lines import DRAWS
from wordcheck.reading.yaml.document import Text
from wordcheck.stages.symbols import exact_value

_SYNONYMS = {
    **{name + "f": name for name in (*FUNCTIONS, "pow")},
    **{"d" + name: name for name in FUNCTIONS},
    **{"arc" + name: "a" + name for name in ("sin", "cos", "tan")},
    **{"power": "pow", "fabs": "abs", "absolute": "abs", "imag": "im", "conjugate": "conj"},
}
_UNCHANGED = ("copy", "clone", "array", "asarray", "float", "float64", "double", "dble", "deepcopy")
_ARRAYS = {"zeros": 0, "empty": 0, "similar": 0, "ones": 1}
_UNIFORM = ("rand", "random", "uniform", "drand48", "random_number", "choice")
_NO_SERIES = re.compile("f?min|f?max|clip|clamp|where|floor|round|mod|sign")


class Reference(NamedTuple):
    """A name as the code has it: `self.x[i]` has the owner `self`, and is `subscripted`."""

    name: str
    owner: str
    subscripted: bool = False
    member: int | None = None  # counted from 1, if the subscript is a number
    whole: bool = False  # whether it has [:]
    variables: tuple[str, ...] = ()  # of loops, among its subscripts


class CodeParser(Parser):
    """It resolves names as it goes. `arguments` are those of an alias whose formula this is."""

    def __init__(
        self, text: Text, scope: CodeScope, arguments: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(text, (), code=True)
        self._scope, self._arguments = scope, arguments
        self._in_call = 0
        self._product_start = 0
        self.is_target = False  # whether this is the left side of an assignment

    def _group(self) -> list[str]:
        """Skip to the bracket that closes the one just taken, and give the text of each item."""
        start, depth = self._tokens[self._at - 1].end, 1
        while depth:
            token = self._next
            if self._at == len(self._tokens) - 1:
                self._unexpected("a closing bracket")
            depth += (
                (token.text in ("(", "[")) - (token.text in (")", "]"))
                if token.kind == "operator"
                else 0
            )
            self._at += 1
        return [x for x in split_at_commas(self._text[start : token.start]) if x]

    def _subscripted(self, found: Reference, items: Sequence[str]) -> Reference:
        scope = self._scope
        variables = {loop.variable.casefold() for loop in scope.loops}
        for item in items:
            if re.fullmatch(r":|\.\.\.|None|(np\.)?newaxis", item) or (
                not scope.counts_from_zero and re.fullmatch(r"1 *: *(?!1\b)\w+", item)
            ):
                found = found._replace(whole=True)
            elif item.casefold() in variables:
                found = found._replace(
                    subscripted=True, variables=(*found.variables, item.casefold())
                )
            elif not variables and re.fullmatch("[ijkn]", item, re.I):
                found = found._replace(subscripted=True)
            elif item.isdecimal() and len(item) < 6 and len(items) == 1 and not found.subscripted:
                found = found._replace(member=int(item) + scope.counts_from_zero)
            else:
                cause = f"the subscript {quoted(item)} is not the variable of a loop around it"
                self._fail(f"{cause}; write such a term as a formula, as in x_(i+1) or sum(x_j, j)")
        return found

    def reference(self) -> Reference:
        """Read a name with its prefixes and its subscripts."""
        return self._same_member(self._dotted())

    def _same_member(self, found: Reference) -> Reference:
        """Nested loops become one index, so all arrays in them must be at the same member."""
        scope, given = self._scope, found.variables
        every = sorted(loop.variable.casefold() for loop in scope.loops)
        needs_all = self.is_target or scope.role(found.name) == VARIABLE
        in_order = len(given) < 2 or scope.subscripts.setdefault(len(given), given) == given
        if given and not (in_order and (sorted(given) == every or not needs_all)):
            cause = f"{found.name} must have the variable of each loop around it, in one order"
            self._fail(
                f"{cause}; write a sum over members as a formula, and substeps in `sequence`"
            )
        return found

    def _dotted(self) -> Reference:
        scope, found = self._scope, Reference("", "")
        while True:
            if (token := self._next).kind != "name":
                self._unexpected("a name")
            self._at += 1
            owner = f"{found.owner}.{found.name}".strip(".")
            found = found._replace(name=scope.spelled(token.text), owner=owner)
            is_variable = scope.role(found.name) not in (None, FUNCTION)
            is_array = is_variable and scope.pattern(found.name) != scope.renamed(found.name)
            in_parentheses = scope.dialect == "fortran" or is_array
            while self._take("[") or (
                in_parentheses and self._is_subscript(found) and self._take("(")
            ):
                found = self._subscripted(found, self._group())
            if not self._take("."):
                return found
            if is_variable and self._next.text in _UNCHANGED:
                self._at += 1
                if self._take("("):
                    self._group()
                return found
            if is_variable:
                self._fail(f"{found.name}.{self._next.text} is no number of the system")

    def _is_subscript(self, found: Reference) -> bool:
        """In Fortran a name with parentheses is an array, unless it is a known function."""
        role = self._scope.role(found.name)
        is_target = (
            role is None and re.fullmatch(r"[\w.]+ *\([\w:, ]*\) *", self._text) and self.is_target
        )
        return bool(is_target) or role not in (None, FUNCTION)

    def _product(self) -> Expr:
        outer, self._product_start = self._product_start, self._next.start
        tree = super()._product()
        self._product_start = outer
        return tree

    def _signed(self) -> Expr:
        """C and Fortran round the quotient of whole numbers, which a formula does not."""
        divides = self._tokens[self._at - 1].text == "/"
        tree = super()._signed()
        quotient = self._text[self._product_start : self._tokens[self._at - 1].end]
        rounds = self._scope.dialect in ("c", "fortran") and self._arguments is None
        if divides and rounds and re.fullmatch(r"[-+*/()0-9 ]+", quotient):
            value = exact_value(Parser(Text(quotient, self._place), ()).whole())
            if isinstance(value, fmpq) and value.q != 1:
                whole = int(int(value.p) / int(value.q)) if abs(value) < 10**9 else "rounded"
                self._fail(
                    f"{quotient} is {whole} in C and Fortran; give a number a point, as in 1.0/2"
                )
        return tree

    def _atom(self) -> Expr:
        if self._next.kind != "name":
            tree = super()._atom()
            if self._take("["):
                self._subscripted(Reference("", ""), self._group())
            return tree
        found = self.reference()
        if not self._take("("):
            return self._value(found)
        tree = self._called(found)
        member = Reference(found.name, "")
        while self._take("["):
            member = self._same_member(self._subscripted(member, self._group()))
        return tree

    def _node(self, name: str, *args: Expr) -> Expr:
        return Expr("call" if args else "name", args, name, place=self._place)

    def _value(self, found: Reference) -> Expr:
        scope, name, indices = self._scope, found.name, self._scope.formulas.names.indices
        if self._arguments is not None:
            stem = indices.stem(name)
            if given := self._arguments.get(stem):
                return self._node(
                    given if name == stem else indices.stem(given) + name[len(stem) :]
                )
            return self._node(scope.in_system(name))
        if cause := scope.spoiled.get(name):
            raise InputError(cause)
        if scope.owners.get(name, found.owner) != found.owner:
            cause = f"{name} has been set under another prefix, and may be another variable here"
            raise InputError(f"{cause}: give the two different names")
        scope.read.add(name)
        if name not in scope.temporaries and scope.renamed(name) == name and name in scope.aliases:
            return self._alias(scope.aliases[name], [])
        if scope.role(name) is None and name in ("M_PI", "π", "PI"):
            return self._node("pi")
        if indices.of(name) and (stored := scope.temporaries.get(stem := indices.stem(name))):
            return self._node(indices.stem(stored) + name[len(stem) :])
        pattern = scope.pattern(name)
        if found.member is not None:
            pattern = indices.bind(pattern, dict.fromkeys(indices.of(pattern), found.member))
        elif pattern != name and len(indices.of(pattern)) > 1:
            self._fail(
                f"{name} has several indices; write its term as a formula, as in sum(G_i_j*x_j, j)"
            )
        elif scope.loops and not found.subscripted and not self._in_call and name in scope.arrays():
            self._fail(f"{name} is a whole array; inside a loop it needs its subscript")
        return self._node(pattern)

    def _parsed(self, text: str) -> Expr:
        parser = CodeParser(Text(text, self._place), self._scope, self._arguments)
        parser._depth, parser._in_call = self._depth, self._in_call
        return parser.whole()

    def _called(self, found: Reference) -> Expr:
        scope, items = self._scope, self._group()
        in_code = self._arguments is None
        name = scope.renamed(found.name) if in_code else found.name
        function = scope.in_system(name)
        role = scope.role_in_system(name)
        alias = scope.aliases.get(name) if in_code and name == found.name else None
        if alias or role == FUNCTION:
            variables = {loop.variable for loop in scope.loops}
            items = items[:-1] if items[1:] and items[-1] in variables else items
            if alias:
                return self._alias(alias, [self._array(item) for item in items])
            stem = scope.stem(name)
            arguments = [
                self._parsed(item)
                if (stem, k) in scope.memberwise
                else self._node(scope.stem(self._array(item)))
                for k, item in enumerate(items)
            ]
            return self._node(function, *arguments) if arguments else self._node(function)
        if name in scope.generators or name.lower() in GENERATORS:
            return self._draw(found._replace(name=name), items)
        return self._library(name, items)

    def _array(self, item: str) -> str:
        """The name of a variable that holds an argument of which a function reads every member."""
        self._in_call += 1
        tree, scope = self._parsed(item), self._scope
        self._in_call -= 1
        if (
            scope.indices_of(tree)
            and scope.loops
            and re.search(rf"[\[(] *{scope.loops[-1].variable}\b", item)
        ):
            self._fail(f"this function takes a whole array, and {quoted(item)} is one member")
        stem = scope.stem
        scope.read_whole |= {
            stem(n.text) for n in nodes([tree]) if n.op == "name" and scope.indices_of(n)
        }
        return scope.stored(tree, self._place)

    def _alias(self, alias: Alias, given: Sequence[str]) -> Expr:
        """Without its own parameters, a formula is a function of the variables that it has."""
        scope, parameters = self._scope, alias.parameters
        stem = scope.stem
        used = {stem(token.text) for token in tokenize(alias.formula.value) if token.kind == "name"}
        state = [x for x in dict.fromkeys(map(stem, scope.state)) if x in used]
        if parameters is None:
            parameters = tuple(state) if given else ()
        if len(parameters) != len(given):
            self._fail(f"under `names` this has {len(parameters)} arguments, and here {len(given)}")
        scope.read_whole |= {*state} - {*parameters}
        with located(alias.formula.place):
            return CodeParser(
                alias.formula, scope, dict(zip(parameters, given, strict=True))
            ).whole()

    def _library(self, written: str, items: Sequence[str]) -> Expr:
        scope, name = self._scope, written if written in DRAWS else written.lower()
        name = _SYNONYMS.get(name, name).removesuffix("_like")
        if name in _UNIFORM:
            cause = f"{written} is no normal generator"
            self._fail(f"{cause}; draw a normal number, and give another law under `increments`")
        if _NO_SERIES.fullmatch(name):
            self._fail(f"{written} is a branch; keep the case that short steps take")
        if name == "vector" and items:  # of C++: a copy, or a size and perhaps a value
            if items[0] in scope.arrays() and not items[1:]:
                return self._parsed(items[0])
            return sum(map(self._parsed, items[1:2]), self._node(scope.filled(0, self._place)))
        if name in _ARRAYS:
            return self._node(scope.filled(_ARRAYS[name], self._place))
        if name in DRAWS and len(items) == 1:
            letters = scope.formulas.declared.letters
            return self._node(name, self._node(letters.pattern(canonical(items[0]))))
        if name in _UNCHANGED or (name == "real" and scope.dialect == "fortran"):
            items = items[:1]
        self._in_call += name in ("sum", "dot", "diff")
        arguments = [*map(self._parsed, items)]
        self._in_call -= name in ("sum", "dot", "diff")
        match name, arguments:
            case _, [x] if name in _UNCHANGED or (name == "real" and scope.dialect == "fortran"):
                return x
            case "pow", [x, n]:
                return x**n
            case (("fma" | "muladd"), [x, y, z]):
                return x * y + z
            case "square", [x]:
                return x * x
            case "log1p", [x]:
                return self._node("log", exactly(1) + x)
            case ("sum", [x]) | ("dot" | "dot_product", [x, _]):
                body = reduce(mul, arguments)
                scope.read_whole |= {scope.stem(n.text) for n in nodes([body])}
                return (
                    self._node("sum", body, *map(self._node, scope.indices_of(body)))
                    if scope.indices_of(body)
                    else body
                )
            case _, [x] if name in (*FUNCTIONS, *COMPLEX_FUNCTIONS, "real"):
                return self._node("re" if name == "real" else name, x)
            case (("diff" | "sum" | "delta"), [_, _, *_]):
                return self._node(name, *arguments)
        if name in (*FUNCTIONS, "pow"):
            self._fail(f"{written} has another number of arguments")
        is_gradient = re.search("(?i:grad|nabla|deriv)|^d[A-Z]", written)
        example = f'names: {{{written}(q): "{"" if is_gradient else "-"}diff(V(q), q_i)"}}'
        raise InputError(
            f"undeclared function {quoted(written)}; say what it is beside the `code`, as "
            f"in {example}"
        )

    def _draw(self, found: Reference, items: Sequence[str]) -> Expr:
        """A new temporary for each call, times its deviation and plus its mean."""
        scope, many = self._scope, bool(self._scope.loops) or self._scope.elementwise
        law = scope.generators.get(found.name)
        if law is None:
            given = arguments_of(found.name.lower(), found.owner, items, scope.is_number)
            if "key" in given.state.lower() and given.state in scope.keys:
                self._fail(f"{given.state} has been used before, and gives the same numbers again")
            scope.keys.add(given.state)
            scaled = (given.mean or "0", given.deviation or "1")
            law = tuple(map(self._parsed, scaled)) if given.mean or given.deviation else ()
            many = given.draws_many or many
        mean, deviation = [*law, *[exactly(0), exactly(1)][len(law) :]]
        draw = scope.new_draw(many or bool(scope.indices_of(mean * deviation)), self._place)
        return mean + deviation * self._node(draw) if law else self._node(draw)

"""The repair for a derivative that is written as on paper: V'(x), dV/dx, ∂_x V or grad V(q)."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from wordcheck.algebra.numbers.expression import FUNCTIONS
from wordcheck.errors import InputError, quoted
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import NAME, canonical
from wordcheck.reading.sections.formulas import CONSTANT, FUNCTION, VARIABLE
from wordcheck.reading.sections.names import Namespace
from wordcheck.reading.yaml.document import Text

_LONGEST = 1000  # characters of a formula that is searched
_SHOWN_WHOLE = 100
_SIGNS = {
    r"\\frac\{((?:d|\\partial)[^{}]*)\}\{([^{}]*)\}": r"\1/\2",
    r"\\partial\b|\\partial(?=_)": "∂",
    r"\\nabla\b|\\nabla(?=_)": "∇",
    r"\^\{?\\prime\}?|[′’´]": "'",
    '″|(?<=\\w)"(?=\\()': "''",
    "‴": "'''",
    r"_\{(\w+)\}": r"_\1",
}
_ARGUMENTS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_POWER = r"(?:\^?[1-9]|[²³⁴])?"
_WORDS = "nabla|gradient|grad|del|derivative|deriv|partial|jacobian"
# What shows that a derivative is meant, though not which.
_HINT = re.compile(
    r"[∂∇]|(?<![\w'])\w+'|\)'|\.diff\(|(?<!\w)d/d\w"
    r"|(?<!\w)(?P<above>d\w+) */ *(?P<below>d\w+)"
    rf"|(?<!\w)(?P<word>(?i:{_WORDS}|hessian|hess|laplacian|divergence|div|curl))\s*\("
)


class _Unclear(Exception):
    """The spelling leaves open which derivative is meant."""


@dataclass
class _Respeller:
    """It rewrites the derivatives of one formula with `diff`."""

    names: Namespace
    reserved: Collection[str]  # the other names that are known here, such as dt and dW
    component: str  # the key whose value the formula is
    context: Sequence[str]  # the formulas of the system, which show the arguments of a function
    guessed: str = ""  # a function whose arguments are written nowhere

    def _stem(self, name: str) -> str:
        return self.names.indices.stem(re.sub(r"(_\d+)+$", "", name))

    def _role(self, name: str) -> str | None:
        members = self.names.families.get(self._stem(name), (name,))
        return self.names.role(name) or self.names.role(members[0])

    def is_known(self, name: str) -> bool:
        return bool(self._role(name)) or name in self.reserved

    def _stems(self, role: str) -> list[str]:
        """List the names of a role, each family by its stem."""
        families = self.names.families.items()
        stems = {member: stem for stem, members in families for member in members}
        return list(dict.fromkeys(stems.get(x, x) for x in self.names.having(role)))

    def _any_index(self) -> str:
        return "|".join([*self.names.indices.ranges, r"\d+"])

    def _any_of(self, role: str) -> str:
        """Make a pattern for the names of this role, with or without their indices."""
        stems = sorted(self._stems(role), key=len, reverse=True)
        return rf"(?:{'|'.join(stems) or '(?!)'})(?:_(?:{self._any_index()}))*"

    def _forms(self) -> list[str]:
        """List the spellings as patterns, with the function `f` and what it is derived `by`."""
        x, declared = self._any_of(VARIABLE), self._any_of(FUNCTION)
        tail = rf"(?P<arguments>{_ARGUMENTS})?"
        call = rf"(?P<f>{NAME.pattern}){tail}"
        at = rf"(?P<at>{_ARGUMENTS})?"
        operand = rf"\s*(?P<open>\()?\s*{call}\s*?(?(open)\)){at}"
        below = rf"(?P<by>(?:\s*[d∂]\s*{x}{_POWER})+)"
        member = rf"(?:\[(?P<index>{self._any_index()})\])?"
        listed = rf"(?P<by>(?:\s*,\s*(?:{x}|[1-9]))*)"
        return [
            rf"[d∂]{_POWER}{operand}\s*/\s*(?P<group>\()?{below}(?(group)\))(?P<point>{_ARGUMENTS})?",
            rf"d{_POWER}(?P<f>{declared})_?{below}{tail}",
            rf"(?P<group>\()?[d∂]{_POWER}\s*/{below}(?(group)\)){operand}",
            rf"(?:[∂∇]\s*_?|(?:[dD]|grad|nabla)_)(?P<by>(?:{x}\s*(?:∂_?)?)+){operand}",
            rf"(?:[∂∇D]|grad|nabla)_(?P<index>{self._any_index()}){operand}",
            rf"(?P<laplacian>Δ|∆|∇²|∇\^2|(?i:laplacian|laplace)){operand}",
            rf"(?:(?i:{_WORDS}|diff)|D|d)\(\s*{call}{listed}\s*\){at}{member}",
            rf"D\[\s*{call}{listed}\s*\]",
            rf"(?:∇|(?:nabla|gradient|grad)_?){operand}{member}",
            rf"{call}\.diff\((?P<by>{x}(?:\s*,\s*(?:{x}|[1-9]))*)\)",
            rf"(?P<f>{NAME.pattern})(?<!_)(?P<primes>'+|_?prime|\^\([1-9]\)(?=\()){tail}",
            rf"(?P<f>{NAME.pattern})(?P<arguments>{_ARGUMENTS})(?P<primes>'+)",
            rf"(?P<primes>d[1-9]|d+|D|∂)(?P<f>{declared}){tail}(?!\s*/\s*[d∂]){member}",
            # Without the underscore a capital is needed, or mu would be the derivative of m.
            rf"(?P<f>{declared})(?:_|(?<=[A-Z]))(?P<by>(?:{x})+){tail}",
        ]

    def respelled(self, text: str) -> tuple[str, list[tuple[str, str]]]:
        """Rewrite a formula, and list each piece that changed with its new spelling."""
        changes = []

        def replaced(match: re.Match[str]) -> str:
            if not self._is_derivative(match):
                return match[0]
            new = self._with_diff(match.groupdict())
            if _has_two_readings(match, new):
                raise _Unclear
            changes.append((match[0], new))
            return new

        text = re.sub(r"(?<![\w./])(\d+) *(?=[∂∇]|[^\W\d]\w*')", r"\1*", text)
        for form in self._forms():
            text = re.sub(rf"(?<![\w'\]]){form}(?![\w'(])", replaced, text)
        return text, changes

    def _unindexed(self, function: str) -> tuple[str, str | None]:
        """Split off an index that is the derivative's and not the function's, as in gradV_i."""
        stem, _, index = function.rpartition("_")
        if self.names.role(stem) == FUNCTION and re.fullmatch(self._any_index(), index):
            return stem, index
        return function, None

    def _is_derivative(self, match: re.Match[str]) -> bool:
        """Tell a derivative from declared names that look like one, and from a correct `diff`."""
        function, found = self._unindexed(match["f"])[0], match.groupdict()
        first = NAME.match(match[0])
        head = first[0] if first else ""
        if head != function and self.is_known(head):
            return False
        if head == "diff" and found.get("by"):
            return not found["arguments"] and self._role(function) == FUNCTION
        if self.is_known(function):
            return self._role(function) == FUNCTION
        # An undeclared function must look like one: grade is no gradient, and Δt no Laplacian.
        is_glued = match.string[: match.start("f")][-1:].isalpha()
        is_called = bool(found["arguments"] or found.get("at"))
        is_capital = len(function) == 1 and function.isupper() and not found.get("laplacian")
        return is_capital or (is_called and not is_glued)

    def _variables(self, by: str) -> list[str]:
        """Read dx dy, dx^2, xy or `x, 2` as the variables, each as often as it counts."""
        x, found = self._any_of(VARIABLE), []
        by = unicodedata.normalize("NFKC", by)
        if "d" in by and self._role("d"):
            raise _Unclear
        for name, times in re.findall(rf"[d∂]??\s*({x})(?:[\s,^]*([1-9]))?", by):
            found += [name] * int(times or 1)
        return found

    def _arguments(self, function: str, by: list[str]) -> str:
        """Take the arguments from another call or, failing that, from the derivatives."""
        formulas = " ; ".join(self.context)
        if call := re.search(rf"(?<!\w){function}\(([\w, ]+)\)", formulas):
            return call[1]
        self.guessed = function
        x = self._any_of(VARIABLE)
        others = re.findall(rf"[d∂]\s*{function}\s*/\s*[d∂]\s*({x})", formulas)
        others += re.findall(rf"(?<!\w){function}_({x})", formulas)
        others += re.findall(rf"∂_?({x})\s*{function}", formulas)
        used = {*map(self._stem, (*by, *others))} | {*by}
        state = self._stems(VARIABLE)
        return ", ".join([name for name in state if name in used] or state[:1])

    def _member(self, variable: str, index: str | None = None) -> str:
        """Give a family the index that is written, or else that of the component."""
        if variable not in self.names.families:
            return variable
        if self.component in self.names.families and not index:
            return variable
        index = index or self.component.partition("_")[2]
        if not (index in self.names.indices.ranges or (index.isdecimal() and int(index))):
            raise _Unclear
        return f"{variable}_{index}"

    def _with_diff(self, found: dict[str, str | None]) -> str:
        function, index = self._unindexed(found["f"] or "")
        index = index or found.get("index")
        by = self._variables(found.get("by") or "")
        written = found.get("arguments") or found.get("at") or found.get("point")
        arguments = written[1:-1].strip() if written else self._arguments(function, by)
        call = f"{function}({arguments})"
        pieces = [piece.strip() for piece in arguments.split(",")]
        are_names = all(self._role(piece) not in (None, CONSTANT) for piece in pieces)
        is_guessed = self.guessed == function and not written
        if is_guessed and not by and len(self._stems(VARIABLE)) > 1:
            raise _Unclear  # nothing says which variable it is a function of
        if (found.get("laplacian") or by) and not are_names:
            raise _Unclear
        if found.get("laplacian"):
            return self._laplacian(call, pieces)
        if by:
            if not {*map(self._stem, by)} <= {*map(self._stem, pieces)}:
                raise _Unclear  # dV/dq at the point y is not diff(V(y), q), which is zero
            return f"diff({call}, {', '.join(map(self._member, by))})"
        order = _order(found.get("primes") or "'")
        if not are_names and "," not in arguments and found.get("primes"):
            if function in FUNCTIONS:
                raise _Unclear
            return f"D[{','.join('1' * order)}]{call}"
        is_hessian = order > 1 and arguments in self.names.families
        if len(pieces) != 1 or not are_names or is_hessian:
            raise _Unclear
        variable = self._member(pieces[0], index)
        return f"diff({call}, {', '.join([variable] * order)})"

    def _laplacian(self, call: str, variables: list[str]) -> str:
        terms = []
        for variable in variables:
            member = self.names.pattern(variable)
            term = f"diff({call}, {member}, {member})"
            for index in self.names.indices.of(member) if member != variable else ():
                term = f"sum({term}, {index})"
            terms.append(term)
        return terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"

    def example(self) -> str:
        """Write a derivative in the names of this system."""
        function = next(iter(self.names.as_declared([FUNCTION])), "V")
        arguments = self._arguments(function, [])
        first = arguments.split(",")[0]
        variable = self.names.patterns.get(first) or self.names.families.get(first, (first,))[0]
        return f"diff({function}({arguments}), {variable})"


def _has_two_readings(match: re.Match[str], respelled: str) -> bool:
    """Tell whether what stands around a derivative leaves open how far it reaches."""
    found, after = match.groupdict(), match.string[match.end() :].lstrip()
    if after.startswith(("^", "**")) and not found.get("primes"):
        return True  # d/dx V(x)^2
    if match[0].endswith("'") and respelled.startswith("D["):
        return True  # V(2*x)'
    is_gradient = not (found.get("by") or found.get("index") or found.get("laplacian"))
    return is_gradient and "sum(" in match.string[: match.start()]  # by which member?


def _order(primes: str) -> int:
    if digit := re.search(r"\d", primes):
        return int(digit[0])
    return 1 if primes.endswith("prime") else len(primes)


def _plainly(text: str) -> str:
    text = text[:_LONGEST]
    for sign, plain in _SIGNS.items():
        text = re.sub(sign, plain, text)
    return re.sub(NAME, lambda name: canonical(name[0]), text)


def _is_formula(text: Text) -> bool:
    """Tell whether text parses as a formula, or as an equation between two."""
    try:
        expression(replace(text, value=re.sub("=+", "-", text.value)))
    except InputError:
        return False
    return True


def derivative_error(
    formula: Text,
    component: str,
    names: Namespace,
    reserved: Collection[str],
    context: Sequence[str],
) -> InputError | None:
    """Make the error for a formula that spells a derivative in another way, if it does."""
    text = _plainly(formula.value)
    respeller = _Respeller(names, reserved, component, [text, *map(_plainly, context)])
    cause = f"cannot read {quoted(formula.value)}: derivatives are written with diff"
    general = f'{cause}, as in "{replace(respeller).example()}"'
    try:
        whole, changes = respeller.respelled(text)
    except _Unclear:
        return InputError(general, formula.place)
    if changes and _is_formula(replace(formula, value=whole)):
        # The quotes keep YAML from cutting at the comma, inside braces.
        old, new = changes[0]
        mend = f'write "{whole}"' if len(text) <= _SHOWN_WHOLE else f"write {new} for {old}"
        if respeller.guessed:
            mend += f", with all the arguments that {respeller.guessed} has"
        return InputError(f"{cause}; {mend}", formula.place)
    hint = _HINT.search(text)
    if changes or (hint and not any(map(respeller.is_known, filter(None, hint.groups())))):
        return InputError(general, formula.place)
    return None

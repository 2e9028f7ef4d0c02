"""The statements of pasted code, as lines.

A loop over an index becomes one line for all members, and a whole array becomes a family. Where
that would change what the code does, it is refused.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from wordcheck.algebra.numbers.expression import Expr, nodes
from wordcheck.errors import InputError, listed, located, quoted
from wordcheck.reading.code.expressions import CodeParser, Reference
from wordcheck.reading.code.scope import Alias, CodeScope
from wordcheck.reading.code.sharing import Sharing
from wordcheck.reading.code.statements import Code, Loop, split_at_commas, statements_of
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.sections.formulas import CONSTANT, VARIABLE
from wordcheck.reading.sections.lines import TEMPORARY, LineFormulas
from wordcheck.reading.yaml.document import Node, Text, entries_of, text_of
from wordcheck.stages.symbols import LENGTH

_ASSIGNMENT = re.compile(r"([^=]+?) *(\*\*|[-+*/^]|) *=(?!=)(.*)")
_SIZE = re.compile(
    r"(?i) *((len|size|length|numel)\([^()]*\)|[\w.]+\.(size(\(\))?|shape(\[\d\])?|ndim)) *"
)
_SPLIT_KEY = re.compile(r" *([\w.]+\.)?split\(.*key.*\) *")


def aliases_of(node: Node | None) -> dict[str, Alias]:
    """The mapping `names`, from the names of the code to the system's."""
    found = {}
    for key, value in entries_of(node, "names"):
        head = expression(key)
        if head.op not in ("name", "call") or any(x.op != "name" for x in head.args):
            raise InputError("a key of `names` is a name, or a call such as force(q)", key.place)
        parameters = tuple(x.text for x in head.args) if head.args else None
        found[head.text] = Alias(text_of(value, "a formula"), parameters)
    return found


class _Translator:
    """It reads the statements in turn, and adds their lines to the scope."""

    def __init__(self, scope: CodeScope) -> None:
        self._scope = scope
        self._parameters: list[str] = []  # of the function, as far as they are the state
        self._written: set[str] = set()  # the arrays that this loop has changed
        self._sharing = Sharing(scope)
        self._local: set[str] = set()  # parameters whose new value the caller does not see yet
        self._returned = False

    def enter(self, loops: tuple[Loop, ...]) -> None:
        """Go on inside these loops, and check those that this leaves."""
        scope = self._scope
        for name, where in [*scope.per_member.items()]:
            if loops[: len(where)] != where:
                cause = f"{name} was set inside a loop"
                scope.spoiled[name] = f"{cause}: set it again here, or make it an array"
                scope.read.discard(name)
                del scope.per_member[name]
        if scope.loops[:1] != loops[:1]:
            for name in sorted(scope.read_whole & self._written) if scope.loops else ():
                cause = f"this loop reads all of {name} while it changes it, member by member"
                raise InputError(
                    f"{cause}: evaluate the function before the loop", scope.loops[0].place
                )
            for seen in (scope.read_whole, scope.read, scope.subscripts, self._written):
                seen.clear()
        scope.loops = loops

    def finish(self) -> None:
        """Check that the caller, and so the next step, gets what the lines say."""
        self.enter(())
        if self._local:
            cause = f"the new value of {listed(sorted(self._local))} stays inside this function"
            raise InputError(f"{cause}: return it")
        self._sharing.check_end(self._is_kept)

    def _is_kept(self, name: str) -> bool:
        scope = self._scope
        return (
            scope.role(name) == VARIABLE
            or scope.stem(scope.pattern(name)) in scope.formulas.carried
        )

    def read(self, code: Code) -> None:
        scope, value = self._scope, code.text.value
        scope.elementwise = code.elementwise or bool(re.search(r"\w[\[(][ijkn][\])]", value))
        if self._returned or (code.kind == "header" and scope.lines):
            raise InputError(
                "this is beyond the end of the step: paste one function, and give others "
                "under `names`"
            )
        if code.kind == "header":
            self._header(value)
        elif code.kind == "generator":
            name, _, law = value.partition("=")
            items = [x for x in split_at_commas(law) if x][:2]
            scope.generators[name.strip()] = tuple(self._tree(x, code) for x in items)
        elif code.kind == "return":
            self._return(code)
        elif match := _ASSIGNMENT.fullmatch(value):
            draws = len(scope.draws)
            self._assign(code, *match.groups())
            if "static" in code.declared_as and scope.draws[draws:]:
                raise InputError("a static number is drawn once for the whole run: delete `static`")
        else:
            cause = f"{quoted(value)} is no assignment"
            raise InputError(f"{cause}: write what a call does with =, as in f = force(x)")

    def _header(self, parameters: str) -> None:
        scope = self._scope
        for item in split_at_commas(parameters):
            words = re.findall(r"\w+", re.split(r"=|(?<!:):(?!:)|\[", item)[0]) or [""]
            name = scope.spelled(words[0 if scope.dialect == "julia" else -1])
            self._parameters += [name] if scope.role(name) == VARIABLE else []
            if name == "h" and not scope.role(name) and "dt" not in re.findall(r"\w+", parameters):
                scope.formulas.built_in = {**scope.formulas.built_in, "h": LENGTH}

    def _return(self, code: Code) -> None:
        """The state may be returned by its names, or as formulas in the order of the parameters."""
        scope, value = self._scope, code.text.value.strip()
        self._returned = True
        if re.fullmatch(r"(\w+ *)?\((.*,.*)\)", value) and len(split_at_commas(value)) == 1:
            value = value[value.index("(") + 1 : -1]
        items = [x for x in split_at_commas(value) if x not in ("", "0", "None", "nothing", "self")]
        names = [scope.spelled(re.sub(r"^[\w.]+\.(?=\w+$)", "", x)) for x in items]
        named = [x for x in names if scope.role(x) == VARIABLE]
        state = self._parameters or scope.state
        in_order = named == [x for x in self._parameters or dict.fromkeys(named) if x in named]
        if in_order and (named == names or named == self._parameters != []):
            self._local -= {*named}
            return
        if len(items) != len(state) or any(
            x in state and x != y for x, y in zip(names, state, strict=True)
        ):
            raise InputError(
                f"it is not clear what this returns: assign to {listed(state)}, and "
                "return them in this order"
            )
        self._assign(code, ", ".join(state), "", ", ".join(items))
        self._local.clear()

    def _tree(self, text: str, code: Code) -> Expr:
        scope = self._scope
        if scope.dialect == "julia":  # 0.5f is 0.5 times f there
            text = re.sub(r"(?<![\w.])(\d[\d.]*)(?=[fFL]\b)", r"\1 ", text)
            text = text if scope.role("im") else re.sub(r"(?<![^\W\d])im\b(?!\()", " I", text)
        elif scope.dialect == "python" or scope.formulas.names.has_complex:
            text = re.sub(r"(?<![\w.])(\d[\d.]*)j\b", r"(\1*I)", text)
        return CodeParser(replace(code.text, value=text.strip()), scope).whole()

    def _target(self, text: str, code: Code) -> Reference:
        parser = CodeParser(replace(code.text, value=text), self._scope)
        parser.is_target = True
        found = parser.reference()
        parser.finish()
        return found

    def _assign(self, code: Code, left: str, operator: str, right: str) -> None:
        scope = self._scope
        if not operator and (_SIZE.fullmatch(right) or _SPLIT_KEY.fullmatch(right)):
            scope.keys -= {*split_at_commas(left)}
            return
        if re.search(r"(?i)\b(int|integer|size_t)\b", code.declared_as):
            raise InputError("whole numbers are rounded in ways that are not followed: use a real")
        targets = [self._target(x, code) for x in split_at_commas(left.strip())]
        values = split_at_commas(right.strip())
        if len(values) != len(targets):
            raise InputError(
                f"this assigns {len(values)} values to {len(targets)} names: give one each"
            )
        trees = [
            self._tree(f"{x} {operator} ({value})" if operator else value, code)
            for x, value in zip(split_at_commas(left), values, strict=True)
        ]
        pairs = []
        for target, tree, value in zip(targets, trees, values, strict=True):
            if (
                tree.op == "name"
                and tree.text == scope.pattern(target.name)
                and target.member is None
            ):
                scope.owners.pop(target.name, None)  # as in x = self.x
                continue
            if "&" in code.declared_as and "const" not in code.declared_as:
                raise InputError("a reference is another name for its value: use that name itself")
            self._follow_arrays(target, operator, value, code)
            pairs.append((self._name_for(target, tree), tree))
        if pairs:
            scope.add([name for name, _ in pairs], [tree for _, tree in pairs], code.text.place)

    def _follow_arrays(self, target: Reference, operator: str, value: str, code: Code) -> None:
        """Note whether an assignment writes into an array, or gives the name to another one."""
        dialect = self._scope.dialect
        source = None if operator else self._sharing.source(value, code)
        in_place = (
            code.in_place
            or (target.subscripted or target.whole or target.member is not None)
            or (bool(operator) and dialect != "julia")
            or (dialect in ("c", "fortran") and not code.declared_as)
        )
        self._sharing.assign(target.name, source, in_place)
        if target.owner:
            self._local.discard(target.name)
        elif target.name in self._parameters and not in_place:
            self._local.add(target.name)

    def _name_for(self, target: Reference, tree: Expr) -> str:
        """The name, with its indices, that the lines have for the left side."""
        scope, name, indices = self._scope, target.name, self._scope.formulas.names.indices
        free, role, pattern = scope.indices_of(tree), scope.role(name), scope.pattern(name)
        scope.spoiled.pop(name, None)
        scope.owners[name] = target.owner
        is_given = role == CONSTANT or scope.renamed(name) in scope.formulas.built_in
        if is_given and not any(node.op == "name" for node in nodes([tree])):
            raise InputError(
                f"{name} is left open by the system, and this gives it a value: delete it"
            )
        if scope.loops and not target.subscripted and not indices.of(name):
            if name in scope.arrays() or (
                name in scope.read and scope.per_member.get(name) != scope.loops
            ):
                cause = f"{name} is handed from one member to the next in this loop"
                raise InputError(f"{cause}: give it a subscript, or write a sum as sum(x*x)")
            scope.per_member[name] = scope.loops
        if target.member is not None:
            return indices.bind(pattern, dict.fromkeys(indices.of(pattern), target.member))
        if target.subscripted and not free:
            free = indices.of(pattern) or indices.of(scope.in_system(scope.state[0]))

        fits = role == TEMPORARY and (
            indices.of(pattern) == free or (not free and (target.whole or target.subscripted))
        )
        if not (self._is_kept(name) or fits or indices.of(name)):
            pattern = scope.temporaries[name] = scope.new_name(name, free)
        elif role == TEMPORARY and not indices.of(name):
            scope.temporaries[name] = pattern
        self._written.add(scope.stem(pattern))
        return pattern


def translated_code(
    texts: Sequence[Text], formulas: LineFormulas, aliases: Mapping[str, Alias]
) -> CodeScope:
    """The lines of some code. Those that set its draws are still zero."""
    statements, dialect = statements_of(texts)
    scope = CodeScope(formulas, aliases, dialect)
    scope.outer_loops = {loop for code in statements for loop in code.loops[:-1]}
    scope.counts_from_zero = dialect in ("c", "python") or any(
        "[0]" in x.text.value for x in statements
    )
    lefts = (x.text.value.partition("=")[0] for x in statements if x.kind == "assignment")
    formulas.later |= {
        name for left in lefts for name in re.findall(r"(\w+) *(?:\[.*|\(.*|[-+*/ ]*)$", left)
    }
    translator = _Translator(scope)
    for code in statements:
        translator.enter(code.loops)
        with located(code.text.place):
            translator.read(code)
    with located(statements[-1].text.place if statements else texts[0].place):
        translator.finish()
    return scope

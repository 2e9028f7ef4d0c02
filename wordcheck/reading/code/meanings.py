"""What the names of one text stand for: the entries of `names`, and the system's own names."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Literal

from wordcheck.algebra.numbers.expression import nodes
from wordcheck.reading.code import tree
from wordcheck.reading.code.explanations import Explanation, lowered
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import DERIVATIVE, canonical
from wordcheck.reading.sections.formulas import CONSTANT, FUNCTION, VARIABLE
from wordcheck.reading.sections.lines import DRAWS, TEMPORARY, LineFormulas
from wordcheck.reading.sections.names import real_names
from wordcheck.reading.yaml.document import Items, Text, is_empty, texts

# A variable is *kept* if it outlasts the stage: it is of the state, or a carried value.
Role = Literal["kept", "constant", "function", "length", "coefficient"]
Member = tuple[str, tuple[str, ...]]  # the stem and the subscripts of a name such as q_j

_ROLES: Mapping[str | None, Role] = {CONSTANT: "constant", FUNCTION: "function"}
_SPELLINGS = {"M_PI": "pi", "π": "pi", "PI": "pi"}
_COORDINATES = ("x", "y", "z")
_ARRAY_LIBRARIES = ("np", "numpy", "jnp", "torch", "shape")
_COUNTERS = ("i", "j", "k", "n")
_ENGINE = re.compile(r"(?i)(\w*_)?(p?rng|gen|generator|engine)\d*_?")
_ENGINE_TYPE = re.compile(r"mt19937\w*|default_random_engine|minstd_rand0?|ranlux\w+|pcg\d+\w*")
_MOST_SUBSCRIPTS = 4


class Meanings:
    """It looks up the names of one text."""

    def __init__(
        self,
        formulas: LineFormulas,
        explanations: Sequence[Explanation],
        statements: Sequence[tree.Node],
        ignores_case: bool,
    ) -> None:
        self.formulas, self._names = formulas, formulas.names
        self.indices, self.has_complex = formulas.names.indices, formulas.names.has_complex
        self._ignores_case, self._entries = ignores_case, explanations
        self._nodes = list(tree.walk(statements))
        self._by_last_name: dict[str, list[Explanation]] = {}
        for entry in explanations:
            self._by_last_name.setdefault(self._folded(entry.path[-1]), []).append(entry)
        self.role = cache(self._role)

    def _folded(self, name: str) -> str:
        return name.lower() if self._ignores_case else name

    # The system

    @cached_property
    def kept(self) -> dict[str, tuple[str, ...]]:
        """The state variables and then the carried values, each by its stem, with its indices."""
        names = self._names
        stems = {x: stem for stem, members in names.families.items() for x in members}
        found = [stems.get(x, x) for role in (VARIABLE, TEMPORARY) for x in names.having(role)]
        return {name: self.indices_of(name) for name in map(self._whole_or_part, found)}

    def _whole_or_part(self, name: str) -> str:
        """Give z for re_z and im_z, unless the text speaks of those."""
        parts = real_names(name[3:])
        if not (self.has_complex and name in parts):
            return name
        written = [*map(tree.last_name, self._nodes), *(x.other_name for x in self._entries)]
        return name if any(self.indices.stem(x) in parts for x in written) else name[3:]

    @cached_property
    def state(self) -> list[str]:
        return [x for x in self.kept if self._declared_role(x) == VARIABLE]

    def _declared_role(self, stem: str) -> str | None:
        names = self._names
        return names.role(stem) or names.role(names.families.get(stem, ("",))[0])

    def _role(self, name: str) -> Role | None:
        """Say what a name is in the method file. A member such as q_1 is nothing by itself."""
        if name in self.kept:
            return "kept"
        if name not in self._names.families and self.member(name):
            return None
        if declared := self._declared_role(name):
            return _ROLES.get(declared)
        if name in self.formulas.built_in:
            return "length"
        is_known = name in self.formulas.known and name not in DRAWS
        return "coefficient" if is_known or name in ("pi", "I") else None

    def indices_of(self, stem: str) -> tuple[str, ...]:
        """One index stands for each range, so that arrays meet component by component."""
        found = self.indices.of(self._names.pattern(stem))
        return tuple(found if found[1:] else (self.indices.roots[i] for i in found))

    def indices_among(self, subscripts: Sequence[str]) -> list[str]:
        return self.indices.of("_".join(["", *subscripts]))

    @cached_property
    def main_index(self) -> str:
        """The index of the first state variable that has one."""
        return next((self.kept[x][0] for x in self.state if self.kept[x]), "")

    @cached_property
    def noise_shapes(self) -> Collection[tuple[str, ...]]:
        return list(self.formulas.noise_families().values())

    @property
    def declared_ranges(self) -> Mapping[str, int]:
        return self.indices.as_written

    def size(self, index: str) -> int:
        return self.indices.ranges[index]

    def is_symbolic(self, index: str) -> bool:
        return self.indices.is_symbolic(index)

    def index_of_size(self, size: int) -> str:
        roots = [self.main_index, *self.indices.roots.values()]
        return next((i for i in roots if i and self.size(i) == size), self.main_index)

    @cached_property
    def by_component(self) -> set[tuple[str, int]]:
        """The arguments of generic functions for which the fields give a number, and no array."""
        declared = self.formulas.declared
        written = (text for body, _ in declared.bodies if body for text in texts(body))
        found = set()
        for call in nodes(expression(text, declared.names.roles) for text in written):
            for k, x in enumerate(call.args if call.op == "call" else ()):
                if x.op != "name" or x.text not in declared.names.families:
                    found.add((declared.names.indices.stem(call.text), k))
        return found

    def splittings(self, name: str) -> Iterator[Member]:
        """Yield each way to read the end of a name as subscripts."""
        pieces = name.rsplit("_", _MOST_SUBSCRIPTS)
        for cut in reversed(range(1, len(pieces))):
            if not (pieces[cut].isdecimal() or self.indices_among([pieces[cut]])):
                return
            yield "_".join(pieces[:cut]), tuple(pieces[cut:])

    def member(self, name: str) -> Member | None:
        """Split a name such as q_j, x_1 or x_(i+1) into a family of the system and subscripts."""
        return next((x for x in self.splittings(name) if x[0] in self._names.families), None)

    def function(self, name: str, is_exact: bool = False) -> Member | None:
        """Split the name of a generic function of the system, or of one of its derivatives."""
        derivative = DERIVATIVE.fullmatch(name)
        plain = derivative[2] if derivative else name
        stem, ending = self.member(plain) or (plain if is_exact else self._spelled(plain, True), ())
        return (name.removesuffix(plain) + stem, ending) if self.role(stem) == "function" else None

    @cached_property
    def _by_lower_case(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {"pi": ["pi"]}
        for name in (*self._names.families, *self._names.roles, *self.kept, *self.formulas.known):
            found.setdefault(name.lower(), []).append(name)
        return found

    def _spelled(self, name: str, is_call: bool) -> str:
        """Spell a name as the file does. In Fortran that may be in another case."""
        if not self.role(name):
            name = _SPELLINGS.get(name, canonical(name))
        if not self._ignores_case:
            return name
        exact = [] if name == "I" else [name]  # a counter I is not the imaginary unit
        names = [x for x in (*exact, *self._by_lower_case.get(name.lower(), ())) if self.role(x)]
        names.sort(key=lambda x: (self.role(x) == "function") != is_call)
        return names[0] if names else name.lower()

    # The entries of `names`

    def explanation(self, path: Sequence[str], arguments: int | None = None) -> Explanation | None:
        """Find the entry for a variable, or for a call with so many arguments."""
        entries = self._by_last_name.get(self._folded(path[-1]), ()) if path else ()
        ending = [*map(self._folded, path)] if entries else []
        fitting = [
            x
            for x in entries
            if ending[-len(x.path) :] == [*map(self._folded, x.path)]
            and (x.parameters is None or arguments is not None)
        ]

        def closeness(entry: Explanation) -> tuple[int, bool, bool]:
            is_call = entry.parameters is not None
            return len(entry.path), is_call and len(entry.parameters or ()) == arguments, is_call

        return max(fitting, key=closeness, default=None)

    def system_name(self, path: Sequence[str], is_call: bool = False) -> str:
        """Give the name in the method file that a variable or a function of the code has."""
        if not path or self._is_used_as_object(path):
            return ""
        if entry := self.explanation(path, 0 if is_call else None):
            stem = self.indices.stem(entry.other_name)
            is_plain = self.indices.of(entry.other_name) in ([], list(self.indices_of(stem)))
            return stem if is_plain and self.role(stem) else ""
        name = self._spelled(path[-1], is_call)
        is_counter = name == "I" and not (self.has_complex or self._declared_role(name))
        return name if self.role(name) and not is_counter else ""

    def packed_names(self, path: Sequence[str]) -> list[str]:
        """List the kept variables that an entry such as `y: [x, v]` packs into one array."""
        entry = self.explanation(path)
        items = entry.value.items if entry and isinstance(entry.value, Items) else ()
        names = [self.indices.stem(x.value) for x in items if isinstance(x, Text)]
        return names if all(self.role(x) == "kept" for x in names) else []

    def is_explained(self, path: Sequence[str]) -> bool:
        """Tell whether `names` gives a formula for the value of a variable."""
        entry = self.explanation(path)
        if entry is None or self.system_name(path) or self.packed_names(path):
            return False
        return not entry.other_name or not self.is_name_of_function(entry)

    def is_name_of_function(self, entry: Explanation) -> bool:
        """Tell whether an entry only renames a function, of the system or of a library."""
        name = entry.other_name
        is_value = self.member(name) or self.role(name) not in (None, "function")
        return bool(name) and (bool(self.function(name, is_exact=True)) or not is_value)

    def is_function(self, name: str) -> bool:
        """Tell whether the method file says what a call of this name does."""
        entries = self._by_last_name.get(self._folded(name))
        if not entries:
            return bool(self.function(name)) and not (self._ignores_case and name in self.kept)
        if any(x.parameters is not None or self.is_name_of_function(x) for x in entries):
            return True
        formula = entries[0].value
        return isinstance(formula, Text) and bool(re.search(r"\w\(", formula.value))

    def is_variable(self, path: Sequence[str]) -> bool:
        """Tell whether the method file says that a name is a value, even before a parenthesis."""
        role = self.role(self.system_name(path, is_call=True))
        return role in ("kept", "constant") or self.explanation(path) is not None

    def replaces(self, function: tree.Function) -> bool:
        """Tell whether the method file's meaning of a function takes the place of its body."""
        if entry := self.explanation([function.name], len(function.parameters)):
            return entry.parameters is not None or self.is_function(function.name)
        leaves = (x for x in tree.walk([function]) if isinstance(x, tree.Leave))
        has_result = function.result_name or any(x.value for x in leaves)
        return bool(has_result) and self.is_function(function.name)

    def values_in(self, text: Text) -> list[str]:
        """List the stems of the values that a formula of `names` has."""
        found = [] if is_empty(text) else list(tree.walk([lowered(text)]))
        others = set[tree.Node]()  # the names of functions and of noises
        for call in (x for x in found if isinstance(x, tree.Call)):
            others |= {
                call.function,
                *(call.arguments if tree.last_name(call.function) in DRAWS else ()),
            }
        names = {x.text for x in found if isinstance(x, tree.Name) and x not in others}
        return sorted({(self.member(x) or [self.indices.stem(x)])[0] for x in names})

    # What the text shows about its own names

    @cached_property
    def _fields(self) -> dict[str, set[str]]:
        """The attributes that the text takes of each name."""
        found: dict[str, set[str]] = {}
        for node in self._nodes:
            if isinstance(node, tree.Attribute) and node.name not in ("size", "shape"):
                found.setdefault(tree.last_name(node.owner), set()).add(node.name)
        return found

    def _is_used_as_object(self, path: Sequence[str]) -> bool:
        """The p of `p.velocity` is a particle, and not the momentum of the system."""
        for field in self._fields.get(path[-1], ()):
            is_kept = field not in _COORDINATES and self.role(self._spelled(field, False)) == "kept"
            if is_kept or self.explanation((*path, field)):
                return True
        return False

    @cached_property
    def _targets(self) -> set[str]:
        targets = [x.target for x in self._nodes if isinstance(x, tree.Assign)]
        targets += [y for x in targets if isinstance(x, tree.Listing) for y in x.items]
        return set(map(tree.last_name, targets))

    def is_target(self, name: str) -> bool:
        """Tell whether the text assigns to this very name."""
        return name in self._targets

    def is_assigned(self, name: str) -> bool:
        """Tell whether the text or a later line assigns to this name, with any indices."""
        return self.indices.stem(name) in {
            *map(self.indices.stem, self._targets),
            *self.formulas.later,
        }

    @cached_property
    def has_array_library(self) -> bool:
        return any(tree.last_name(node) in _ARRAY_LIBRARIES for node in self._nodes)

    @cached_property
    def _is_bare(self) -> bool:
        frames = (tree.For, tree.While, tree.Comprehension, tree.Function)
        return not any(isinstance(node, frames) for node in self._nodes)

    def is_free_counter(self, name: str) -> bool:
        """Tell whether this is the i of `x[i]` in a text that leaves out its loop."""
        return self._is_bare and name.lower() in _COUNTERS

    def has_free_counter(self, assignment: tree.Assign) -> bool:
        if not self._is_bare:
            return False
        items = [
            y for x in tree.walk([assignment]) if isinstance(x, tree.Subscript) for y in x.items
        ]
        items += assignment.target.arguments if isinstance(assignment.target, tree.Call) else ()
        return any(isinstance(x, tree.Name) and self.is_free_counter(x.text) for x in items)

    def coordinates_of(self, kind: tree.Class) -> int:
        """Count the fields of a class, if it is only a vector with x, y and perhaps z."""
        names = tuple(self._folded(x.name) for x in kind.fields)
        is_vector = names in (_COORDINATES, _COORDINATES[:2]) and self.role("y") != "kept"
        return len(names) if is_vector else 0

    def is_engine(self, path: Sequence[str]) -> bool:
        return bool(path and _ENGINE.fullmatch(path[-1]))

    def is_key(self, path: Sequence[str]) -> bool:
        return bool(path) and "key" in path[-1].lower()

    def is_engine_type(self, name: str) -> bool:
        return bool(_ENGINE_TYPE.fullmatch(name))

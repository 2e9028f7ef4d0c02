"""The names of the method file, as pasted code sees them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Literal

from wordcheck.algebra.numbers.expression import nodes
from wordcheck.reading.code.languages import Language
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.grammar.tokens import DERIVATIVE, canonical
from wordcheck.reading.sections.formulas import CONSTANT, FUNCTION, VARIABLE
from wordcheck.reading.sections.lines import DRAWS, TEMPORARY, LineFormulas
from wordcheck.reading.sections.names import real_names
from wordcheck.reading.yaml.document import texts

# A variable is *kept* if it outlasts the stage: it is of the state, or a carried value.
NameRole = Literal["kept", "constant", "function", "length", "coefficient"]
Member = tuple[str, tuple[str, ...]]  # the stem and the subscripts of a name such as q_j

_ROLES: Mapping[str | None, NameRole] = {CONSTANT: "constant", FUNCTION: "function"}
_SPELLINGS = {"M_PI": "pi", "π": "pi", "PI": "pi"}
_MOST_SUBSCRIPTS = 4


class SystemNames:
    """It says which variable, constant or function of the method file a name is."""

    def __init__(
        self, formulas: LineFormulas, language: Language, written: Collection[str]
    ) -> None:
        """`written` has the names that the text and its entries of `names` use."""
        self.formulas, self.language = formulas, language
        self._names, self._written = formulas.names, written
        self.indices, self.has_complex = formulas.names.indices, formulas.names.has_complex
        self.role = cache(self._role)

    @cached_property
    def kept(self) -> dict[str, tuple[str, ...]]:
        """The state variables and then the carried values, each by its stem, with its indices."""
        names = self._names
        stems = {x: stem for stem, members in names.families.items() for x in members}
        found = [stems.get(x, x) for role in (VARIABLE, TEMPORARY) for x in names.having(role)]
        return {name: self.indices_of(name) for name in map(self._whole_or_part, found)}

    def _whole_or_part(self, name: str) -> str:
        """Give the complex variable z for its parts re_z and im_z, unless the text names those."""
        parts = real_names(name[3:])
        if not (self.has_complex and name in parts):
            return name
        is_spoken_of = any(self.indices.stem(x) in parts for x in self._written)
        return name if is_spoken_of else name[3:]

    @cached_property
    def state(self) -> list[str]:
        return [x for x in self.kept if self._declared_role(x) == VARIABLE]

    def _declared_role(self, stem: str) -> str | None:
        names = self._names
        return names.role(stem) or names.role(names.families.get(stem, ("",))[0])

    def _role(self, name: str) -> NameRole | None:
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
        """The places, by function and position, where the fields pass one number, as in U(q_i).

        In all others, as in V(q), a generic function takes a whole array.
        """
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
        stem, ending = self.member(plain) or (plain if is_exact else self.spelled(plain, True), ())
        return (name.removesuffix(plain) + stem, ending) if self.role(stem) == "function" else None

    @cached_property
    def _by_lower_case(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {"pi": ["pi"]}
        for name in (*self._names.families, *self._names.roles, *self.kept, *self.formulas.known):
            found.setdefault(name.lower(), []).append(name)
        return found

    def spelled(self, name: str, is_call: bool) -> str:
        """Spell a name as the file does. In Fortran that may be in another case."""
        if not self.role(name):
            name = _SPELLINGS.get(name, canonical(name))
        if not self.language.ignores_case:
            return name
        exact = [] if name == "I" else [name]  # a counter I is not the imaginary unit
        names = [x for x in (*exact, *self._by_lower_case.get(name.lower(), ())) if self.role(x)]
        names.sort(key=lambda x: (self.role(x) == "function") != is_call)
        return names[0] if names else name.lower()

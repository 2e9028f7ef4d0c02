"""What the names of one text stand for, by the entries of `names` or else by the system."""

import re
from collections.abc import Sequence

from wordcheck.reading.code import tree
from wordcheck.reading.code.conventions import COORDINATES
from wordcheck.reading.code.explanations import Explanation, lowered
from wordcheck.reading.code.languages import Language
from wordcheck.reading.code.survey import Survey
from wordcheck.reading.code.system_names import SystemNames
from wordcheck.reading.sections.lines import DRAWS, LineFormulas
from wordcheck.reading.yaml.document import Items, Table, Text, is_empty, texts


class Meanings(SystemNames):
    """It looks up a variable or a call of the text. A path is (self, q) for `self.q`."""

    def __init__(
        self,
        formulas: LineFormulas,
        explanations: Sequence[Explanation],
        survey: Survey,
        language: Language,
    ) -> None:
        written = {*survey.names, *(x.other_name for x in explanations)}
        super().__init__(formulas, language, written)
        self.survey = survey
        self._by_last_name: dict[str, list[Explanation]] = {}
        for entry in explanations:
            self._by_last_name.setdefault(language.folded(entry.path[-1]), []).append(entry)

    def explanation(self, path: Sequence[str], arguments: int | None = None) -> Explanation | None:
        """Find the entry for a variable, or for a call with so many arguments."""
        entries = self._by_last_name.get(self.language.folded(path[-1]), ()) if path else ()
        ending = [*map(self.language.folded, path)] if entries else []
        fitting = [
            x
            for x in entries
            if ending[-len(x.path) :] == [*map(self.language.folded, x.path)]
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
        name = self.spelled(path[-1], is_call)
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
        entries = self._by_last_name.get(self.language.folded(name))
        if not entries:
            return bool(self.function(name)) and not (
                self.language.ignores_case and name in self.kept
            )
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
        """List the variables and constants of a formula of `names`, without their indices."""
        found = [] if is_empty(text) else list(tree.walk([lowered(text)]))
        others = set[tree.Node]()  # the names of functions and of noises
        for call in (x for x in found if isinstance(x, tree.Call)):
            others.add(call.function)
            if tree.last_name(call.function) in DRAWS:
                others.update(call.arguments)
        names = {x.text for x in found if isinstance(x, tree.Name) and x not in others}
        return sorted({(self.member(x) or [self.indices.stem(x)])[0] for x in names})

    def kept_in(self, entry: Explanation) -> set[str]:
        """Give the kept variables that the formulas of an entry name."""
        return self.names_in(entry) & self.kept.keys()

    def names_in(self, entry: Explanation) -> set[str]:
        value = entry.value
        formulas = [x for _, x in value.entries] if isinstance(value, Table) else [value]
        return {name for node in formulas for x in texts(node) for name in self.values_in(x)}

    def _is_used_as_object(self, path: Sequence[str]) -> bool:
        """Tell whether a name has fields, as the p of `p.velocity` has, which is no momentum."""
        for field in self.survey.fields.get(path[-1], ()):
            is_kept = field not in COORDINATES and self.role(self.spelled(field, False)) == "kept"
            if is_kept or self.explanation((*path, field)):
                return True
        return False

    def is_assigned(self, name: str) -> bool:
        """Tell whether the text or a later line assigns to this name, with any indices."""
        stems = {*map(self.indices.stem, self.survey.targets), *self.formulas.later}
        return self.indices.stem(name) in stems

    def coordinates_of(self, kind: tree.Class) -> int:
        """Count the fields of a class, if it is only a vector with x, y and perhaps z."""
        names = tuple(self.language.folded(x.name) for x in kind.fields)
        is_vector = names in (COORDINATES, COORDINATES[:2]) and self.role("y") != "kept"
        return len(names) if is_vector else 0

"""The forms of a `sequence`, unfolded into moves that have lengths but no clocks yet."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.numbers.expression import Expr, exactly, substituted
from wordcheck.algebra.words.lie import leaves
from wordcheck.errors import InputError, Place, did_you_mean, quoted
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import Definition
from wordcheck.reading.sections.split import find_part, spelled_parts, unknown_part
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import (
    Items,
    Node,
    Table,
    Text,
    entries_of,
    flag,
    is_empty,
    items_of,
    keyword,
    keywords,
    spelled_plainly,
)
from wordcheck.stages.stage import WHOLE, Exponential, Part
from wordcheck.stages.symbols import STEP

FORMS = ("alternate", "compose", "exp", "either", "each", "each-reversed")


@dataclass(frozen=True)
class Run:
    """A part, run for `length` from `start`, or from its clock if that is None."""

    part: Part
    length: Expr
    place: Place
    start: Expr | None = None
    step: Expr = WHOLE


@dataclass(frozen=True)
class Choice:
    options: tuple[list["SequenceItem"], ...]
    place: Place


SequenceItem = Run | Exponential | Choice


def _size(moves: list[SequenceItem]) -> int:
    return sum(sum(map(_size, m.options)) if isinstance(m, Choice) else 1 for m in moves)


def _reversed(moves: list[SequenceItem]) -> list[SequenceItem]:
    def mirror(move: SequenceItem) -> SequenceItem:
        if isinstance(move, Choice):
            return replace(move, options=tuple(map(_reversed, move.options)))
        if isinstance(move, Run) and move.start:
            return replace(move, start=exactly(1) - move.start - move.length)
        return move

    return [mirror(move) for move in reversed(moves)]


@dataclass(frozen=True)
class SequenceReader:
    declared: Declared
    parts: Mapping[str, Part]
    numbers: Coefficients
    definitions: Mapping[str, Definition]
    members: dict[tuple[str, Hashable], Part] = field(default_factory=dict)  # that `each` has run

    def read(self, node: Node) -> list[SequenceItem]:
        items = node.items if isinstance(node, Items) else (node,)
        if is_empty(node) or not items:
            raise InputError("the sequence is empty: name the parts, as in B A O A B", node.place)
        if all(isinstance(item, Text) for item in items):
            return self._shared([item for item in items if isinstance(item, Text)])
        moves: list[SequenceItem] = []
        size = 0
        for item in items:
            stage = self._stage(item)
            moves += stage
            size += _size(stage)
            limits.check("stages", size, "the sequence is too long", item.place)
        return moves

    def _shared(self, texts: list[Text]) -> list[SequenceItem]:
        """The appearances of a part share the step equally."""
        named = [(part, t.place) for t in texts for part in spelled_parts(t, self.parts)]
        if not named:
            raise InputError("the sequence names no part", texts[0].place)
        count = Counter(part.name for part, _ in named)
        return [Run(part, exactly(fmpq(1, count[part.name])), place) for part, place in named]

    def _stage(self, node: Node) -> list[SequenceItem]:
        if isinstance(node, Text):
            spelled_parts(node, self.parts)
        elif isinstance(node, Table) and node.flow and all(is_empty(v) for _, v in node.entries):
            # YAML has taken the braces of an OpenMMTools string for a mapping.
            raise unknown_part("{", Text("{", node.place), self.parts)
        if not isinstance(node, Table) or not node.entries:
            raise InputError("in a list of stages, each has a length, as in `- B: 1/2`", node.place)
        if len(node.entries) > 1:
            key, first = node.entries[1][0], node.entries[0][1]
            if isinstance(first, Text) and first.value in self.parts:
                cause = f"a stage is a part with its length, as in `- {first.value}: 1/2`"
                raise InputError(cause, node.place)
            cause = f"a stage has one key, but {quoted(key.value)} is a second"
            raise InputError(f"{cause}: begin it with `- `, or indent it further", key.place)
        ((key, body),) = node.entries
        form = spelled_plainly(key) if key.value not in self.parts else ""
        if form == "alternate":
            return self._alternate(body)
        if form == "compose":
            return self._compose(body)
        if form == "exp":
            from wordcheck.reading.sections.exponential import read_exponential

            return [read_exponential(body, self.declared, self.numbers, self.definitions)]
        if form in ("each", "each-reversed"):
            return self._each(body)[:: 1 if form == "each" else -1]
        if form == "either":
            options = tuple(map(self.read, items_of(body, "either")))
            if len(options) < 2:
                raise InputError("either needs two sequences or more, as in [A B, B A]", key.place)
            return [Choice(options, key.place)]
        if len(form) > 2 and canonical(key.value) not in self.parts:
            from wordcheck.reading import synonyms

            if guesses := synonyms.meant(form, FORMS, synonyms.KEYS):
                cause = f"unknown part or form {quoted(key.value)}; {did_you_mean(guesses)}"
                raise InputError(cause, key.place)
        return [self._run(find_part(key, self.parts), body)]

    def _run(self, part: Part, body: Node) -> Run:
        if not isinstance(body, Table):
            return Run(part, self.numbers.read(body), body.place)
        ends = keywords(body, ("from", "to"), f"the stage {part.name}")
        if len(ends) < 2:
            raise InputError("a piece needs both `from` and `to`", body.place)
        start = self.numbers.read(ends["from"])
        return Run(part, self.numbers.read(ends["to"]) - start, body.place, start)

    def _each(self, node: Node) -> list[SequenceItem]:
        """One stage for each member of a family of letters, or of a part made of families."""
        if len(entries := entries_of(node, "each")) != 1:
            raise InputError("each takes one family and its length, as in {H_i: 1/2}", node.place)
        ((key, length),), alphabet = entries, self.declared.system.alphabet
        if not (part := self.parts.get(canonical(key.value))):
            names = (name for name, _ in self.declared.letters.members(key, {}))
            part = Part(key.value, tuple((alphabet.names.index(x), WHOLE) for x in names), False)
        if part.solver and part.solver.formulas:
            cause = f"the lines of {part.name} advance all its members at once"
            raise InputError(f"{cause}: name a rule, or leave it exact", key.place)
        groups = defaultdict[Hashable, list[tuple[int, Expr]]](list)
        for k, scale in part.scales:
            if not (letter := alphabet.letters[k]).indices:
                cause = f"{letter.name} has no index, so it has no members"
                raise InputError(f"{cause}: each is for a family such as H_i", key.place)
            groups[tuple(value for _, value in letter.indices)].append((k, scale))
        for member, scales in groups.items():
            name = "+".join(alphabet.names[k] for k, _ in scales)
            noisy = any(k in alphabet.noises for k, _ in scales)
            alone = None if part.solver else self.parts.get(name)
            self.members.setdefault(
                (part.name, member),
                alone if alone and alone.solver else Part(name, tuple(scales), noisy, part.solver),
            )
        return [self._run(self.members[part.name, member], length) for member in groups]

    def _alternate(self, node: Node) -> list[SequenceItem]:
        columns: list[list[Run]] = []
        symmetric = False
        for key, lengths in entries_of(node, "alternate"):
            if keyword(key) == "symmetric" and key.value not in self.parts:
                symmetric = flag(lengths, "symmetric")
                continue
            part = find_part(key, self.parts)
            columns.append([self._run(part, item) for item in items_of(lengths, "the lengths")])
            first, size = len(columns[0]), len(columns[-1])
            if not first - 1 <= size <= min(map(len, columns)):
                cause = f"{part.name} has {size} lengths after a list of {len(columns[-2])}"
                raise InputError(f"{cause}: later lists may only be one shorter", key.place)
        if not columns or not columns[0]:
            raise InputError("alternate needs a list of lengths for each part", node.place)
        moves: list[SequenceItem] = [
            c[k] for k in range(len(columns[0])) for c in columns if k < len(c)
        ]
        return moves + _reversed(moves[:-1]) if symmetric else moves

    def _copies(self, node: Node) -> tuple[Node, list[tuple[Expr, bool, Place]]]:
        """The base of a `compose`, and the weight of each copy with whether it is reversed."""
        keys = keywords(node, ("base", "weights", "adjoint", "symmetric"), "compose")
        written = items_of(keys.get("weights"), "weights")
        if "base" not in keys or not written:
            raise InputError("compose needs a `base` sequence and a list of `weights`", node.place)
        adjoint = flag(keys.get("adjoint"), "adjoint")
        weights = [(self.numbers.read(item), item.place) for item in written]
        if flag(keys.get("symmetric"), "symmetric"):
            weights += weights[::-1] if adjoint else weights[-2::-1]
        return keys["base"], [(w, adjoint and k % 2 == 1, at) for k, (w, at) in enumerate(weights)]

    def _compose(self, node: Node) -> list[SequenceItem]:
        written, copies = self._copies(node)
        base = self.read(written)
        limits.check("stages", _size(base) * len(copies), "the sequence is too long", node.place)
        moves: list[SequenceItem] = []
        offset = exactly(0)
        for weight, turned, place in copies:
            moves += self._scaled(_reversed(base) if turned else base, weight, offset, place)
            offset += weight
        return moves

    def only_composition(self, node: Node) -> tuple[Node, tuple[tuple[Expr, bool], ...]] | None:
        """Its base and its copies, if a sequence that has been read is one `compose`."""
        first, *rest = node.items if isinstance(node, Items) else (node,)
        if rest or not isinstance(first, Table):
            return None
        ((key, body),) = first.entries
        if keyword(key) != "compose" or key.value in self.parts:
            return None
        base, copies = self._copies(body)
        return base, tuple((weight, turned) for weight, turned, _ in copies)

    def _scaled(
        self, moves: list[SequenceItem], weight: Expr, offset: Expr, place: Place
    ) -> list[SequenceItem]:
        """The moves on the substep that begins at `offset` and has length `weight`."""

        def scale(move: SequenceItem) -> SequenceItem:
            if isinstance(move, Choice):
                return replace(move, options=tuple([*map(scale, o)] for o in move.options))
            if isinstance(move, Run):
                start = move.start and offset + move.start * weight
                return Run(move.part, move.length * weight, place, start, move.step * weight)
            if any(self.declared.system.alphabet.noises & {*leaves(b)} for b in move.brackets):
                cause = "W and H belong to the whole step, so a noisy `exp` cannot be composed"
                raise InputError(f"{cause}: write its stages out", move.place)
            step = Expr("name", text=STEP) * weight
            terms = (
                replace(t, coefficient=substituted(t.coefficient, STEP, step)) for t in move.terms
            )
            return replace(move, terms=tuple(terms), step=move.step * weight)

        return [*map(scale, moves)]

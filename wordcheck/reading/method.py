"""A whole method file, with what the command line overrides."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wordcheck.algebra.numbers.decimals import uncertainties
from wordcheck.algebra.numbers.expression import nodes
from wordcheck.engine.design.admissibility import is_admissible
from wordcheck.errors import InputError, NeedsRange, Place, Undecided, located
from wordcheck.limits import LimitError
from wordcheck.model.method import Branch, Method, check_sense
from wordcheck.model.variants import processed, transplanted
from wordcheck.reading import catalogue
from wordcheck.reading.grammar.parser import name_of, rational
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.overrides import Overrides, option, read_tolerance
from wordcheck.reading.ranges import FileRanges, only_raising
from wordcheck.reading.references import system_files
from wordcheck.reading.sections import clocks
from wordcheck.reading.sections.claims import read_orders, read_other_claims, read_small
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import Definition
from wordcheck.reading.sections.indices import Indices
from wordcheck.reading.sections.sequence import SequenceReader
from wordcheck.reading.sections.split import force_groups, read_split, with_openmm_names
from wordcheck.reading.sections.step import (
    check_lengths,
    check_letters,
    check_unknowns,
    read_known_to,
    read_law,
    read_processor,
)
from wordcheck.reading.sections.system import KEYS as SYSTEM_KEYS
from wordcheck.reading.sections.system import Declared, declared_indices, read_system
from wordcheck.reading.yaml.composer import parse
from wordcheck.reading.yaml.document import (
    Items,
    Node,
    Table,
    Text,
    entries_of,
    is_empty,
    items_of,
    keyword,
    keywords,
    printable,
    text_of,
)
from wordcheck.reading.yaml.source import Source
from wordcheck.stages.stage import Part

if TYPE_CHECKING:
    from wordcheck.stages.lines.solver import Lines

FORMAT = 1
KEYS = (
    *("name", "description", "reference", "family", "format", "system", "split"),
    *("coefficients", "unknowns", "solvers", "carried", "increments"),
    *("small", "processor", "sequence", "known-to", "expect"),
)
_NO_METHOD = "name a method file, or give both --system and --sequence"


def as_yaml(source: Source, constrained: bool = False) -> Source:
    """Translate an OpenMM integrator into a method file, and return any other source as it is."""
    if not re.match(r"\s*<[?!\w]", source.text):
        return source
    from wordcheck.reading.openmm.integrator import translated

    return translated(source, constrained)


class NotAMethod(InputError):
    """A file with a system and nothing to verify."""


class MethodFile:
    """A parsed method file with its overrides. `source` is None if the options give all of it."""

    def __init__(self, source: Source | None, overrides: Overrides) -> None:
        if source is None and overrides.system is None:
            raise InputError(_NO_METHOD)
        self.source = source = source and as_yaml(source, overrides.constraints)
        self.overrides = overrides
        self.root = parse(source) if source else Table((), Place("command line"))
        self.keys = _top_level(self.root)
        self.system_source: Source | None = None  # the file that `system` names, if it names one
        with self._blaming_stray_keys():
            self._read_system()

    @contextmanager
    def _blaming_stray_keys(self) -> Iterator[None]:
        try:
            yield
        except (NeedsRange, LimitError):
            raise
        except InputError as error:
            from wordcheck.reading.keys import with_stray_key

            source, elsewhere = self.system_source, self.overrides.sequence or ""
            if source and not catalogue.is_bundled(source):
                elsewhere += f" {source.text}"
            raise with_stray_key(error, self.root, elsewhere) from None

    def _read_system(self) -> None:
        keys, overrides = self.keys, self.overrides
        if overrides.system is None and "system" not in keys:
            raise InputError("there is no `system`: add one, or give --system", self.root.place)
        # A system file gives these too, unless the method has its own.
        self._inherited = {
            key: keys.get(key) for key in ("split", "solvers", "carried", "increments", "small")
        }
        self._bundled = False
        self._missing: InputError | None = None  # a system file that a bundled one stands in for
        self._system_node = self._find_system()
        self._indices: Indices | None = declared_indices(self._system_node, overrides.indices)
        self._too_large: InputError | None = None
        self.declared = self._system(self._indices)

    def _system(self, indices: Indices) -> Declared:
        """If it is too large to write out, a small range stands in, and `verify` can go on."""
        if indices.open:
            # That a range cannot be open is the first thing to say, whatever else is wrong.
            with only_raising(NeedsRange):
                read_system(self._system_node, indices.as_symbols(2))
        try:
            return read_system(self._system_node, indices)
        except LimitError as error:
            if not indices.are_large:
                raise
            self._too_large = error
            return read_system(
                self._system_node, indices.resized(dict.fromkeys(indices.variable, 2))
            )

    @property
    def ranges(self) -> FileRanges | None:
        if not (self._indices and self._indices.ranges):
            return None
        read = partial(read_system, self._system_node)

        def method(indices: Indices) -> Method:
            other = copy(self)
            other.declared, other._indices = read(indices), None
            return other.method()

        return FileRanges(self.declared, self._indices, read, method, self._too_large)

    def with_letter_order(self, names: Sequence[str]) -> "MethodFile":
        other = copy(self)
        other.declared = read_system(self._system_node, self.declared.names.indices, names)
        return other

    def with_overrides(self, **changes: Any) -> "MethodFile":
        return MethodFile(self.source, replace(self.overrides, **changes))

    def _find_system(self) -> Node:
        if self.overrides.system is not None:
            node: Node = option(self.overrides.system, "--system")
            folder = Path()
        else:
            node = self.keys["system"]
            folder = self.source.path.parent if self.source and self.source.path else Path()
        for source, root in system_files(node, folder) if isinstance(node, Text) else ():
            if isinstance(node, Text) and catalogue.stands_in(source, node.value):
                self._missing = catalogue.missing_file(source, node.value, node.place)
            self.system_source, keys = self.system_source or source, _top_level(root)
            self._inherited |= {
                k: keys.get(k) for k, given in self._inherited.items() if is_empty(given)
            }
            node, self._bundled = keys["system"], catalogue.is_bundled(source)
            if self._bundled and is_empty(self.keys.get("split")):
                node = self._in_force_groups(source, node)
        return node

    def check_system_files(self) -> None:
        """Refuse a `system` that is a missing path, even if a bundled system has that name."""
        if self._missing:
            raise self._missing

    def ignored_keys(self) -> list[InputError]:
        """Find the keys of the format that were indented into `example`, and so have no effect."""
        example, names = self.declared.keys.get("example"), self.declared.names
        ignored = []
        for key, _ in example.entries if isinstance(example, Table) else ():
            is_declared = key.value in names.roles or key.value in names.patterns
            if keyword(key) in (*KEYS, *SYSTEM_KEYS) and not is_declared:
                home = "under `system`" if keyword(key) in SYSTEM_KEYS else "at the top level"
                cause = f"`{keyword(key)}` is ignored inside `example`; it belongs {home}"
                ignored.append(InputError(cause, key.place))
        return ignored

    def _in_force_groups(self, bundled: Source, system: Node) -> Node:
        """`V0 V1 R ...`, as OpenMMTools writes it, asks for the force in those groups."""
        given = self.overrides.sequence is not None or "sequence" in self.keys
        groups = force_groups(self.sequence()) if given else []
        if len(groups) < 2 or bundled.name not in ("langevin.yaml", "newton.yaml"):
            return system
        from wordcheck.reading.openmm.systems import split_in_groups, with_groups

        bath = bundled.name == "langevin.yaml"
        text = with_groups(groups, bath, bath) + split_in_groups(groups, bath)
        keys = _top_level(parse(Source(bundled.name, text), numbered=False))
        self._inherited["split"] = keys["split"]
        return keys["system"]

    def _words(self, key: str) -> str:
        return "" if is_empty(self.keys.get(key)) else text_of(self.keys[key], key).value

    def _name(self) -> str:
        changes = [
            option(c, "").value for c in (self.overrides.sequence, self.overrides.system) if c
        ]
        if not self.source:
            return changes[0]
        name = self._words("name") or printable(Path(self.source.name).stem)
        return f"{name} ({', '.join(changes)})" if changes else name

    def sequence(self) -> Node:
        if (given := self.overrides.sequence) is None:
            return self.keys["sequence"]
        text = option(given, "--sequence")
        is_list = text.value.startswith("[")
        return parse(Source("--sequence", text.value), numbered=False) if is_list else text

    def with_sequence(self, sequence: str) -> "MethodFile":
        """Copy the system, parts and solvers under another sequence, which claims nothing."""
        other = copy(self)
        other.overrides = replace(self.overrides, sequence=sequence)
        other.keys = {
            k: x for k, x in self.keys.items() if k not in ("expect", "processor", "unknowns")
        }

        return other

    def part_names(self) -> list[str]:
        if split := entries_of(self._inherited["split"], "split"):
            return [name_of(key, "a part") for key, _ in split]
        letters = self.declared.system.alphabet.letters
        return list(dict.fromkeys(x.family for x in letters if x.variation_of is None))

    def coefficient_names(self) -> list[str]:
        """List the names of the coefficients and of the unknowns."""
        keys = (key for key, _ in entries_of(self.keys.get("coefficients"), "coefficients"))
        return [
            name_of(n, "a name") for n in (*keys, *items_of(self.keys.get("unknowns"), "unknowns"))
        ]

    @property
    def may_add_letters(self) -> bool:
        """Whether its method may have letters that its system has not."""
        if self.overrides.sequence is None and "sequence" not in self.keys:
            return False
        return (
            not is_empty(self._inherited["solvers"])
            or _has_exp(self.sequence())
            or "processor" in self.keys
        )

    def method(self, definitions: Mapping[str, Definition] = {}) -> Method:
        """Build the method. `definitions` replace constants and generic functions in its lines."""
        with self._blaming_stray_keys():
            return self._located_method(definitions)

    def _located_method(self, definitions: Mapping[str, Definition]) -> Method:
        if self.overrides.sequence is None and "sequence" not in self.keys:
            if not self.source:
                raise InputError(_NO_METHOD)
            kind = (
                InputError
                if self.keys.keys() & {"expect", "coefficients", "unknowns"}
                else NotAMethod
            )
            raise kind("there is no `sequence`: add one, or give --sequence", self.root.place)
        try:
            if (ranges := self.ranges) and ranges.are_open:
                with only_raising(NeedsRange):
                    ranges.symbolic_method(2)
            return self._on_other_parts(definitions) or self._method(definitions)
        except Undecided as error:
            raise InputError(f"{error}: simplify it", self.sequence().place) from None
        except InputError as error:
            raise error.at(self.sequence().place) from None

    def _on_other_parts(self, definitions: Mapping[str, Definition]) -> Method | None:
        """Under --system, a generic method of the catalogue takes the parts that it finds there."""
        overrides = self.overrides
        if (
            not (overrides.system and self.source and catalogue.is_bundled(self.source))
            or overrides.sequence
        ):
            return None
        method = self.with_overrides(system=None, indices={}, small=None).method()
        names = self.part_names()
        if {part.name for part in method.parts} == {*names}:
            return None
        host = self.with_sequence(" ".join(names))._method(definitions)
        if not (moved := transplanted(method, host.system, host.parts_in_use)):
            return None
        if not is_admissible(moved):
            raise InputError("this composition would run a part with noise outside the step")
        return replace(moved, name=self._name(), small=host.small, ranges=self.ranges, origin=self)

    def solved_parts(self) -> Mapping[str, Part]:
        """Read the parts and their solvers, even if the step that they make has no order."""
        numbers = Coefficients(self.keys.get("coefficients"), self.keys.get("unknowns"), {})
        parts = read_split(self._inherited["split"], self.declared, numbers)
        has_names = self._bundled and "sequence" in self.keys
        named = with_openmm_names(parts, self.sequence()) if has_names else parts
        return self._with_solvers(named, numbers, {})[0]

    def _with_solvers(
        self,
        parts: Mapping[str, Part],
        numbers: Coefficients,
        definitions: Mapping[str, Definition],
    ) -> tuple[Mapping[str, Part], "Lines | None"]:
        """The parts with their solvers, and the lines that start the carried values."""
        solvers, carried, law = (
            self._inherited[key] for key in ("solvers", "carried", "increments")
        )
        if not solvers and is_empty(carried):
            return parts, None
        from wordcheck.reading.sections.solvers import SolverReader

        reader = SolverReader(self.declared, numbers, read_law(law), definitions, carried)
        parts = reader.with_solvers(solvers, parts)
        return parts, reader.start(parts.values()) if entries_of(carried, "carried") else None

    def _method(self, definitions: Mapping[str, Definition]) -> Method:
        self._words("family")  # only `list` shows it, but a wrong one is an error anywhere
        keys, system = self.keys, self.declared.system
        values = {canonical(k): option(v, "--set") for k, v in self.overrides.values.items()}
        tolerance = read_tolerance(self.overrides.tolerance)
        numbers = Coefficients(
            keys.get("coefficients"), keys.get("unknowns"), values, bool(tolerance)
        )
        parts = read_split(self._inherited["split"], self.declared, numbers)
        named = with_openmm_names(parts, self.sequence()) if self._bundled else parts
        solved, start = self._with_solvers(named, numbers, definitions)
        reader = SequenceReader(self.declared, solved, numbers, definitions)
        branches = clocks.branches(reader.read(self.sequence()))
        processor = read_processor(keys.get("processor"), reader)
        random = system.alphabet.noises or len(branches) > 1
        composition = None if random or processor else clocks.composition(reader, self.sequence())
        members = {part.name: part for part in reader.members.values()}
        check_letters(self.declared, self._inherited["split"], parts | members, branches)
        if members and system.fields:
            system = replace(system, fields=replace(system.fields, ordered=True))
        stages = (*processor, *(stage for branch in branches for stage in branch.stages))
        written = (expr for stage in stages for expr in stage.expressions())
        used = list(nodes(chain(written, start.numbers.values() if start else ())))
        check_unknowns(used, numbers)
        for node in composition.expressions() if composition else used:
            numbers.value(node)  # a division by zero is bad input, so find it now
        decimals = tuple(numbers.decimals(used))
        uncertainty = uncertainties(decimals, tolerance)
        cuts = clocks.Cuts(numbers.value, uncertainty, system.ito)
        placed = tuple(Branch(p, tuple(map(cuts.place, stages))) for p, stages in branches)
        law, small = self._inherited["increments"], self._inherited["small"]
        small = option(self.overrides.small, "--small") if self.overrides.small else small
        method = Method(
            name=self._name(),
            description=self._words("description"),
            reference=self._words("reference"),
            file=printable(self.source.name) if self.source else "",
            system=system,
            parts=tuple(({part.name: part for part in solved.values()} | members).values()),
            branches=placed,
            expect=read_orders(keys.get("expect"), self.overrides.expect),
            unknowns=tuple(numbers.unknowns),
            unknowns_place=next(iter(numbers.unknowns.values()), None),
            decimals=decimals,
            uncertainty=uncertainty,
            gaps=tuple(cuts.gaps),
            composition=composition,
            increments=read_law(law),
            small=read_small(small, self.declared),
            known_to=read_known_to(keys.get("known-to")),
            ranges=self.ranges,
            origin=self,
            recognised=self.source.recognised
            if self.source and not self.overrides.sequence
            else None,
        )
        if start:
            from wordcheck.model.carrying import underlying

            with located(start.program[0][0].place):
                method = underlying(method, start, processor, runs_only=bool(definitions))
        method = processed(method, processor)
        if not definitions and (method.needs_new_letters or law):
            from wordcheck.reading.sections.solver_checks import (
                check_solvers,
                fused_if_off_the_manifold,
            )

            method = fused_if_off_the_manifold(method) if system.constraints else method

            check_solvers(method, law.place if law else None)
        check_lengths(method)
        if not method.has_path and (claim := method.expect.get("strong")):
            cause = f"with {method.without_path} a method has a weak order only"
            raise InputError(f"{cause}: claim `weak` alone", claim.place)
        if small and method.small:
            with located(small.place):
                check_sense("generalized", method)
        moved = self.overrides.system is not None and "system" in keys
        if self.declared.names.indices.symbolic:
            return method
        return replace(
            method, other_claims=tuple(read_other_claims(keys.get("expect"), method, moved))
        )


def _has_exp(node: Node) -> bool:
    if isinstance(node, Table):
        return any(keyword(key) == "exp" or _has_exp(value) for key, value in node.entries)
    return isinstance(node, Items) and any(map(_has_exp, node.items))


def _top_level(root: Node) -> dict[str, Node]:
    if not isinstance(root, Table):
        cause = "a method file is a mapping with the keys `system` and `sequence`"
        raise InputError(f"{cause}: `wordcheck new baoab` prints one", root.place)
    keys = keywords(root, KEYS, "the file")
    if "format" in keys and rational(keys["format"], "format") != FORMAT:
        cause = f"this release reads format {FORMAT}: upgrade wordcheck for another"
        raise InputError(cause, keys["format"].place)
    return keys

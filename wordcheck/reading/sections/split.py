"""The `split` mapping, and strings of part names."""

import re
from collections.abc import Mapping

from wordcheck import limits
from wordcheck.algebra.indexed.labels import labels_in
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.errors import InputError, NeedsRange, did_you_mean, quoted, suggestion
from wordcheck.reading import catalogue
from wordcheck.reading.grammar.parser import name_of
from wordcheck.reading.grammar.tokens import canonical
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import Node, Table, Text, entries_of, items_of
from wordcheck.stages.stage import Part

# OpenMMTools calls the kick V and the drift R.
_OPENMM = {"V": "B", "R": "A"}


def read_split(node: Node | None, declared: Declared, numbers: Coefficients) -> dict[str, Part]:
    """The parts, under each name that a sequence may call them by."""
    alphabet, one = declared.system.alphabet, exactly(1)

    def part(name: str, scales: Mapping[int, Expr]) -> Part:
        return Part(name, tuple(scales.items()), not alphabet.noises.isdisjoint(scales))

    parts: dict[str, Part] = {}
    for key, body in entries_of(node, "split"):
        name = name_of(key, "a part")
        if name in parts:
            raise InputError(f"duplicate part {quoted(name)}: keep one", key.place)
        parts[name] = part(name, _scales(name, body, declared, numbers))
    if parts:
        return parts
    plain = [(k, x) for k, x in enumerate(alphabet.letters) if x.variation_of is None]
    for family in dict.fromkeys(letter.family for _, letter in plain):
        parts[family] = part(family, {k: one for k, letter in plain if letter.family == family})
    for k, letter in plain:
        parts.setdefault(letter.name, part(letter.name, {k: one}))
    for stem, family in declared.letters.patterns.items():
        parts.setdefault(stem, parts[family])
    return parts


def _scales(name: str, body: Node, declared: Declared, numbers: Coefficients) -> dict[int, Expr]:
    alphabet = declared.system.alphabet
    written: list[tuple[Node, Expr]]
    if isinstance(body, Table):
        written = [(letter, numbers.read(scale)) for letter, scale in body.entries]
    else:
        written = [(letter, exactly(1)) for letter in items_of(body, f"the part {name}")]
    scales: dict[int, Expr] = {}
    for node, scale in written:
        for member, _ in declared.letters.members(node, {}):
            letter = alphabet.names.index(member)
            if letter in scales:
                raise InputError(f"the letter {member} is in {name} twice: keep one", node.place)
            if letter in alphabet.noises and not is_real(numbers.value(scale)):
                raise InputError(f"the noise {member} cannot have a complex scale", node.place)
            scales[letter] = scale
    if not scales:
        raise InputError(f"the part {name} has no letters: list them, as in [a, b]", body.place)
    return scales


def force_groups(sequence: Node) -> list[str]:
    """The numbers in V0, V1 and so on."""
    text = sequence.value if isinstance(sequence, Text) else ""
    return sorted({*re.findall(r"[Vv](\d\d?)(?!\d)", text)}, key=int)


def with_openmm_names(parts: Mapping[str, Part], sequence: Node) -> dict[str, Part]:
    """Add the names that OpenMMTools has for the parts. A lone force group has all the force."""
    groups = force_groups(sequence)
    aliases = _OPENMM | {f"V{n}": f"B{n}" if groups[1:] else "B" for n in groups}
    aliases |= {alias.lower(): name for alias, name in (aliases | {"O": "O"}).items()}
    known = {alias: parts[x] for alias, x in aliases.items() if x in parts and alias not in parts}
    return {**parts, **known}


def find_part(text: Text, parts: Mapping[str, Part]) -> Part:
    name = canonical(text.value)
    if name not in parts:
        raise unknown_part(name, text, parts)
    return parts[name]


def unknown_part(name: str, text: Text, parts: Mapping[str, Part]) -> InputError:
    langevin = "O" in parts and "A" in parts and "B" in parts
    known = dict.fromkeys(part.name for part in parts.values())
    if re.search(r"_\d", text.value) and any(map(labels_in, parts)):
        return NeedsRange.since("this names a single member of a family", text.place)
    if "{" in text.value or "}" in text.value:
        mend = "braces mark a Metropolis step, whose accept-reject test is no flow: remove them"
    elif name.startswith("0") and "O" in parts:
        mend = "that is the digit 0; write the letter O"
    elif name.startswith("H") and langevin:
        mend = "in OpenMMTools H is an alchemical step, which changes the system: remove it"
    elif name.upper() == "V" and "B" not in parts and any(re.match(r"V\d", x) for x in parts):
        mend = "with several force groups, each V needs the number of its group"
    elif re.match(r"V\d", name) and langevin:
        mend = "force groups work in a string, with the system langevin or newton and its split"
    elif name[:1] in _OPENMM and langevin:
        mend = "the OpenMMTools names V and R work with a bundled system, such as langevin"
    elif ":" in name:
        mend = "put a space after the colon"
    elif name.startswith("("):
        mend = "for lengths, write a list of stages such as [B: 1/2, A: 1, B: 1/2]"
    elif set(text.value.upper()) <= {*known, " "}:
        mend = did_you_mean([text.value.upper()])
    elif catalogue.is_method(text.value):
        mend = f"for that method of the catalogue, start from `wordcheck new {text.value}`"
        return InputError(f"{quoted(text.value)} is no sequence of parts; {mend}", text.place)
    else:
        mend = suggestion(name, known)
    return InputError(f"unknown part {quoted(name)}; {mend}", text.place)


def spelled_parts(text: Text, parts: Mapping[str, Part]) -> list[Part]:
    """The parts in `B A O A B`, or in `BAOAB` if that can be read in one way only."""
    found: list[Part] = []
    for chunk in filter(None, re.split(r"[\s,]+", canonical(text.value))):
        found += [parts[chunk]] if chunk in parts else _segment(chunk, text, parts)
        limits.check("stages", len(found), "the sequence is too long", text.place)
    return found


def _segment(chunk: str, text: Text, parts: Mapping[str, Part]) -> list[Part]:
    lengths = sorted({len(name) for name in parts})
    # For each position that can be reached: the last name of a reading, and the count of readings.
    reached = {0: ("", 1)}
    for at in range(len(chunk)):
        for name in {chunk[at : at + n] for n in lengths} & parts.keys() if at in reached else ():
            ways = reached.get(at + len(name), ("", 0))[1]
            reached[at + len(name)] = name, min(2, ways + reached[at][1])
    at = max(reached)
    if at < len(chunk):
        # Where parts are single letters, the culprit is the first letter that is none.
        single = chunk[at] in "0(" or (lengths == [1] and not re.search("[_:]", chunk))
        group = re.fullmatch(r"V\d+", chunk)
        raise unknown_part(chunk[at] if single and not group else chunk, text, parts)
    if reached[at][1] > 1:
        cause = f"{quoted(chunk)} is ambiguous: put spaces between the parts"
        raise InputError(cause, text.place)
    found = []
    while at:
        found.append(parts[reached[at][0]])
        at -= len(reached[at][0])
    return found[::-1]

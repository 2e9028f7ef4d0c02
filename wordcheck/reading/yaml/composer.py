"""From YAML to a document.

Scalars stay text: no digit is lost to a float, `no` and `on` stay names, and no tag is obeyed.
"""

import json
import re
from dataclasses import replace

import yaml

from wordcheck import limits
from wordcheck.errors import InputError, Place, quoted
from wordcheck.reading.yaml.document import Items, Node, Table, Text, is_empty, printable
from wordcheck.reading.yaml.source import Source

_QUOTE_IT = "inside {...} or [...] YAML cuts at commas and brackets, so put it in double quotes"


class _Composer:
    def __init__(self, source: Source, numbered: bool) -> None:
        self._source, self._numbered = source, numbered
        # A tab after the indentation is only a space, though PyYAML refuses it.
        self._events = yaml.parse(source.text.replace("\t", " "), yaml.SafeLoader)
        self.is_json = _is_json(source.text)  # then commas and tabs mean what they say
        self._anchors: dict[str, tuple[Node, int, int]] = {}
        self._size = self._repeated = self._deepest = 0

    def place(self, line: int) -> Place:
        if sections := self._source.sections:
            return Place(f"{self._source.name}[{sections[min(line, len(sections) - 1)]!r}]")
        return Place(self._source.name, line + 1 if self._numbered else None)

    def document(self) -> Node:
        found: list[Node] = []
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and not is_empty(node := self._node(event, 0)):
                if found:
                    raise InputError("a second document: keep one method in a file", node.place)
                found.append(node)
        if not found:
            raise InputError("the file is empty: `wordcheck new baoab` prints one", self.place(0))
        return found[0]

    def _node(self, event: yaml.NodeEvent, depth: int) -> Node:
        assert event.start_mark and event.end_mark
        place = self.place(event.start_mark.line)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"the alias *{event.anchor} has no anchor before it", place)
            node, size, height = self._anchors[event.anchor]
            self._size, self._repeated = self._size + size, self._repeated + size
            limits.check("aliases", self._repeated, "aliases repeat too much", place)
            self._descend(depth + height, place)
            return node
        if (tag := getattr(event, "tag", None)) and not re.search(":(str|int|float)$", tag):
            raise InputError(f"the YAML tag {quoted(tag)} has no meaning here: remove it", place)
        before, outer, self._deepest = self._size, self._deepest, depth
        self._descend(depth, place)
        if isinstance(event, yaml.ScalarEvent):
            span, block = (event.start_mark.index, event.end_mark.index), event.style in ("|", ">")
            lines = tuple(event.value.split("\n")) if block or "\n" in event.value else ()
            node = Text(printable(event.value), place, span, lines, int(block))
            self._size += len(event.value) // 20
        else:
            node = self._collection(event, place, depth)
        self._size += 1
        if event.anchor:
            self._anchors[event.anchor] = node, self._size - before, self._deepest - depth
        self._deepest = max(self._deepest, outer)
        return node

    def _descend(self, depth: int, place: Place) -> None:
        self._deepest = max(self._deepest, depth)
        limits.check("nesting", depth, "the YAML is nested too deeply", place)

    def _collection(self, start: yaml.NodeEvent, place: Place, depth: int) -> Node:
        children: list[Node] = []
        flow = bool(getattr(start, "flow_style", False))
        while isinstance(event := next(self._events), yaml.NodeEvent):
            children.append(self._node(event, depth + 1))
        listed = isinstance(start, yaml.SequenceStartEvent)
        if flow and not self.is_json:
            self._check_commas(children, listed)
        if listed:
            return Items(tuple(children), place)
        entries: dict[str, tuple[Text, Node]] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                raise InputError('a bracket as a key needs quotes, as in "[a,b]"', key.place)
            if key.value in entries:
                line = entries[key.value][0].place.line
                first = f" (first on line {line})" if line else ""
                raise InputError(f"duplicate key {quoted(key.value)}{first}: keep one", key.place)
            entries[key.value] = key, replace(value, place=key.place) if is_empty(value) else value
        return Table(_merged(entries), place, flow)

    def _check_commas(self, children: list[Node], listed: bool) -> None:
        """Find the values that a comma has cut in two."""
        text = self._source.text
        # In [a: 0,5] the item before the comma is a pair; its value is what was cut.
        ends = [n.entries[-1][1] if isinstance(n, Table) and n.entries else n for n in children]
        neighbours = zip(ends, children[1:], strict=False)
        gaps = [(x, y) for x, y in neighbours if isinstance(x, Text) and isinstance(y, Text)]
        child_ids = {*map(id, children)}
        spaced = any(text[x.span[1] : y.span[0]].startswith(", ") for x, y in gaps)
        for left, right in gaps:
            between = text[left.span[1] : right.span[0]]
            if between.strip() == "," and left.value.count("(") > left.value.count(")"):
                raise InputError(f"{quoted(left.value)} is cut off; {_QUOTE_IT}", left.place)
            whole = re.search(r"(?<![\w./^])\d+$", left.value)
            digits = re.match(r"\d+(?![\d./])", right.value)
            if between != "," or not whole or not digits:
                continue
            if spaced or _may_be_decimals(whole[0], digits[0], listed and id(left) in child_ids):
                raise InputError(
                    f"{whole[0]},{digits[0]} looks like a decimal comma: write "
                    f"{whole[0]}.{digits[0]}, or put a space after the comma for two numbers",
                    left.place,
                )


def _may_be_decimals(whole: str, digits: str, in_a_list: bool) -> bool:
    """Whether `whole,digits` may be one number, where no comma has a space after it."""
    if digits in ("0", "1"):
        return False
    return not in_a_list or whole == "0" or digits[0] == "0" or len(digits) > len(whole)


def _merged(entries: dict[str, tuple[Text, Node]]) -> tuple[tuple[Text, Node], ...]:
    """`<<: *other` brings the entries of other mappings, but for the keys that this one has."""
    found: dict[str, tuple[Text, Node]] = {}
    for name, (key, value) in entries.items():
        if name != "<<":
            found[name] = key, value
            continue
        for other in value.items if isinstance(value, Items) else (value,):
            if not isinstance(other, Table):
                raise InputError("<< merges mappings, as in `<<: *base`", key.place)
            found |= {k.value: (k, x) for k, x in other.entries if k.value not in found}
    return tuple(found.values())


def _is_json(text: str) -> bool:
    try:
        return text.lstrip().startswith("{") and bool(json.loads(text, parse_int=str))
    except (ValueError, RecursionError):
        return False


def _mend(line: str) -> str:
    if line.lstrip().startswith("```"):
        return "remove the Markdown fences around it"
    if re.search("[“”‘’]", line):
        return "use straight quotes"
    if re.match(r"\s*sequence:.*[{}]", line, re.IGNORECASE) and line.count(":") == 1:
        return "braces mark a Metropolis step, which is no splitting: remove them"
    if re.search(r"[\[{].*\[\s*\w+\s*,", line) or re.search(r":\s*\[.*\]\s*\S", line):
        return _QUOTE_IT
    if re.match(r"[\s-]*[^\s:]+:[^\s]", line):
        return "put a space after the colon"
    if re.match(r"\s*\w+: [^\[{'\"]*: ", line):
        return "put text that has a colon in double quotes"
    return "check the indentation, the brackets and the quotes"


def _under_a_value(lines: list[str]) -> str | None:
    """Give the repair for a last line whose key is indented under one that has a value."""
    filled = [line[:500] for line in lines if line.strip() and not line.lstrip().startswith("#")]
    if len(filled) < 2:
        return None
    above = re.match(r"([ -]*)([\w-]+): +[^\s#|>&]", filled[-2])
    below = re.match(r"( *)([\w-]+):(\s|$)", filled[-1])
    if not above or not below or len(below[1]) <= len(above[1]):
        return None
    return f"`{below[2]}` is indented under `{above[2]}`, which has a value already: indent it less"


def _tab_in_indentation(text: str) -> re.Match[str] | None:
    """Inside a block of text, such as pasted code, tabs may follow the block's own indentation."""
    blocks = re.finditer(
        r"^( *)[^\s#].*: *\|[-+\d]{0,2} *(#.*)?\n(\1 .*\n?|[ \t]*\n)*", text, re.MULTILINE
    )
    spans = [block.span() for block in blocks] if "\t" in text else []
    tabs = re.finditer(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE)
    return next((t for t in tabs if not any(a < t.start() < b for a, b in spans)), None)


def parse(source: Source, numbered: bool = True) -> Node:
    composer, text = _Composer(source, numbered and not source.recognised), source.text
    if not composer.is_json and (tab := _tab_in_indentation(text)):
        place = composer.place(text.count("\n", 0, tab.start()))
        raise InputError("a tab in the indentation: YAML needs spaces there", place)
    try:
        return composer.document()
    except yaml.reader.ReaderError as error:
        place = composer.place(text.count("\n", 0, error.position))
        raise InputError("a control character: is this a text file?", place) from None
    except yaml.MarkedYAMLError as error:
        lines = text.rstrip("\n").split("\n")
        # For something left open, the line where it opens is the one to mend.
        opened = re.search("flow|quoted|simple key", error.context or "")
        mark = (opened and error.context_mark) or error.problem_mark
        line = min(mark.line if mark else 0, len(lines) - 1)
        mend = _under_a_value(lines[: line + 1]) or _mend(lines[line][:500])
        cause = f"not valid YAML ({printable(error.problem or '')}); {mend}"
        raise InputError(cause, composer.place(line)) from None
    except (ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("not valid YAML (a bad escape or directive)", composer.place(0)) from None

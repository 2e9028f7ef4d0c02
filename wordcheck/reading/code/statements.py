"""From pasted text to assignments, each with the loops that it stands in.

The language is guessed from the text. Comments, types and the frames of loops and functions are
taken off here, so that one grammar reads what is left.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from wordcheck import limits
from wordcheck.errors import InputError, Place
from wordcheck.reading.yaml.document import Text, printable

Dialect = Literal["fortran", "python", "julia", "c", "plain"]
_SIGNS: Mapping[Dialect, str] = {
    "fortran": r"(?i:^ *(end *do|do +\w+ *=|subroutine|implicit none|real\b.*::"
    r"|\w+\(\w+\) *=[^=;]+$))"
    r"|& *(!.*)?$|\d_(8|dp|wp)\b|\.\d*[dD][-+]?\d|(^| )!(?!=)|\A[^a-z]*[A-Z]{2}[^a-z]*\Z",
    "python": r"^ *def |\brange\(|\b(np|jnp|numpy|torch|self|math)\.|\.copy\(\)",
    "julia": r"^ *(function|end)\b|\.[-+*/]?=|\w\.\(|@\.|@inbounds| in (1:|eachindex)| \.[-+*/^]",
    "c": r"[;{] *$",
}
_TYPE = (
    r"(?:(?:const|static|constexpr|register|inline|unsigned|long|local|let) +)*"
    r"(?:double|float|auto|int|size_t|real|Real|scalar|\w+_t|[\w:]+<[^=]*>|(?<=local ))"
)
_DECLARED = re.compile(rf"({_TYPE}(?: +const)?)((?: *[&*])* +[&*]*|[&*]+|(?<=local ))(?=\w)")
_FORTRAN_TYPE = re.compile(r"(?i)(real|integer|double precision|logical)\b[^=]*?(\(.*\))?[^=]*::")
_HEADER = re.compile(
    r"(?:def|(?i:function|(?:pure )?subroutine)|(?:[\w:]+ +)*(?:void|double|float))"
    r" +[\w:!]+ *\((.*)\)(?: *const| *->.*)?:?"
)
_IGNORED = re.compile(
    r"(?i)(import|from +\S+ +import|using|use|implicit|global|nonlocal) +[\w.].*|pass|@\w+(\(.*\))?"
)
_SIZE = r"(?:[\w.%]|->|::)+(?:\([\w.%>, -]*\))?(?:\[0\])?"
_WHOLE = rf"(?![01]\b)(?:\d+ *\* *)?{_SIZE}"
_LOOPS = [
    rf"for *\((?:[\w:]+ +)*(?P<i>\w+) *= *(?:0 *; *(?P=i) *(?:<|!=)|1 *; *(?P=i) *<=) *{_WHOLE} *;"
    r" *(?:\+\+ *(?P=i)|(?P=i) *\+\+|(?P=i) *\+= *1) *\)(?P<rest>.*)",
    rf"for +(?P<i>\w+) +in +(?:\w+\.)?p?range\((?:0 *, *)?{_WHOLE}\) *:(?P<rest>.*)",
    rf"for +(?P<i>\w+) *(?: in |=|∈) *(?:1 *: *{_WHOLE}|(?:eachindex|axes)\(.*\))(?P<rest>)",
    rf"(?i)do +(?:concurrent *\()?(?P<i>\w+) *= *1 *[,:] *{_WHOLE}\)?(?P<rest>)",
]
_GENERATOR = re.compile(
    r"(?:[\w ]+ )?(?:std::)?normal_distribution<[^>]*> *(\w+) *(?:\((.*)\))?"
    r"|.*?(\w+) *= *(?:std::)?normal_distribution<[^>]*> *\((.*)\)"
)
_DIRECTIVE = re.compile(r"\s*# *(if|ifn?def|elif|else|define)\b")
_BRANCH = re.compile(
    r"(?i)(if|else|elif|elseif|while|do +while|switch|where|try|goto)\b(?! *[-+*/]?=)"
)


@dataclass(frozen=True, eq=False)
class Loop:
    """A loop over all members of an index."""

    variable: str
    place: Place


class Code(NamedTuple):
    """One statement, without its comments, its type and the marks of its language."""

    kind: Literal["assignment", "header", "return", "generator"]
    text: Text
    loops: tuple[Loop, ...] = ()
    in_place: bool = False  # whether Julia's dot says that it writes into the array
    declared_as: str = ""
    elementwise: bool = False  # whether Julia's @. makes each call for each member


def _at(text: Text, line: int) -> Place:
    file, first = text.place
    return Place(file, first and first + text.skipped + line)


def _without_comments(lines: Sequence[tuple[Place, str]]) -> list[tuple[Place, str]]:
    whole = "\n".join(line for _, line in lines)
    # After a value, // is a division of Python or Julia, and is left to be refused.
    comments = (
        r'(?s:/\*.*?\*/|""".*?"""|\'\'\'.*?\'\'\'|#=.*?=#)|#.*|(?<![\w\]) ]) *//.*'
        r"|(?<=[;{},]) +//.*|(?<=\))(?= *//.*\n *\{) *//.*"
    )
    whole = re.sub(r"(normal_distribution<[^>]*> *\w*)\{(.*?)\}", r"\1(\2)", whole)
    whole = re.sub(comments, lambda m: "\n" * m[0].count("\n"), whole, flags=re.MULTILINE)
    return [(place, line) for (place, _), line in zip(lines, whole.split("\n"), strict=True)]


def _pieces(lines: Sequence[tuple[Place, str]], dialect: Dialect) -> Iterator[tuple[Text, int]]:
    """Each statement with its indentation. A brace is a statement of its own."""
    pending, depth, indent, start = "", 0, 0, lines[0][0]
    for place, line in lines:
        if dialect in ("fortran", "c"):
            line = re.sub("!.*" if dialect == "fortran" else "//.*", "", line)
        if not pending.strip():
            indent = len(line) - len(line.lstrip(" "))
        line = printable(line).removeprefix("&")
        goes_on = line.endswith(("\\", "&", "+", "-", "*", "/", "=", ",")) or dialect == "c"
        for character in line.rstrip("\\&") + "\n":
            start = start if pending.strip() else place
            depth += (character in "([") - (character in ")]")
            limits.check("nesting", depth, "this is nested too deeply", place)
            ends = character in ";{}" or (character == "\n" and not goes_on)
            if depth > 0 or not ends:
                pending += character.replace("\n", " ")
                continue
            texts = (pending.strip(), character if character in "{}" else "")
            yield from ((Text(text, start), indent) for text in texts if text)
            pending, depth = "", 0
    if pending.strip():
        yield Text(pending.strip(), start), indent


def split_at_commas(text: str) -> list[str]:
    """At those that are in no brackets."""
    depths = accumulate((c in "([") - (c in ")]") for c in text)
    cuts = [
        k for k, (c, depth) in enumerate(zip(text, depths, strict=True)) if c == "," and not depth
    ]
    return [text[a + 1 : b].strip() for a, b in pairwise([-1, *cuts, len(text)])]


def _plain(text: str) -> str:
    """Without casts and Julia's dots, and with a dot for each way to name a member."""
    text = re.sub(r"\((?:double|float)\) *(\d+)\b(?!\.)", r"\1.0", text)
    text = re.sub(r"\((?:double|float)\)|static_cast<\w+>|@\. ", "", text)
    text = re.sub(r"(?<!\d)\.(?=[-+*/^=(])", "", text)
    text = re.sub(r"(?<=\d)//(?=\d)", "/", text)
    return re.sub(r"->|::|(?<=[\w)])%(?=[^\W\d])", ".", text)


def _assignments(text: Text, loops: tuple[Loop, ...]) -> Iterator[Code]:
    """Those of one statement, which may declare several names, or none with a value."""
    value, kind = text.value, ""
    if match := _FORTRAN_TYPE.match(value) or _DECLARED.match(value):
        value, kind = value[match.end() :], match[0]
    if "_distribution" in kind:
        raise InputError(
            "this is no normal generator: give another law under `increments`", text.place
        )
    if "<" in kind:
        value = re.sub(r"^(\w+) *\(", r"\1 = vector(", value)
    for item in split_at_commas(value) if kind else [value]:
        if not kind or "=" in item:
            item = re.sub(r"^(\w+) *::? *[\w.\[\]]+ *(?==)", r"\1", item.strip())
            in_place = bool(re.match(r"@\.|[^=]*\.[-+*/^]?=", item))
            yield Code(
                "assignment",
                replace(text, value=_plain(item)),
                loops,
                in_place,
                kind,
                item.startswith("@."),
            )


@dataclass
class _Block:
    loop: Loop | None
    indent: int = -1  # in Python, that of its first line
    is_open: bool = True  # in C, whether it has had its brace
    declared: set[str] = field(default_factory=set)


def _declare(code: Code, blocks: Sequence[_Block]) -> None:
    """Names have no scopes here, so one that hides another is refused."""
    if code.declared_as:
        name = code.text.value.partition("=")[0].strip()
        if any(name in block.declared for block in blocks[:-1]):
            raise InputError(
                f"this {name} hides another: give it a name of its own", code.text.place
            )
        blocks[-1].declared.add(name)


def _statements(pieces: Iterator[tuple[Text, int]], dialect: Dialect) -> Iterator[Code]:
    blocks, outermost = list[_Block](), _Block(None)
    for text, indent in pieces:
        while blocks and blocks[-1].indent >= indent:
            blocks.pop()
        if blocks and not blocks[-1].is_open and text.value != "{":
            raise InputError("the loop before this ends at its semicolon, and is empty", text.place)
        value = re.sub(r"^(@(inbounds|simd|fastmath|views) +)+", "", text.value)
        while loop := next(filter(None, (re.fullmatch(form, value) for form in _LOOPS)), None):
            python = "range(" in value.partition(":")[0]
            blocks.append(
                _Block(Loop(loop["i"], text.place), indent if python else -1, dialect != "c")
            )
            value = loop["rest"].strip()
        loops, text = tuple(b.loop for b in blocks if b.loop), replace(text, value=value)
        if value == "{" and blocks and not blocks[-1].is_open:
            blocks[-1].is_open = True
        elif value == "{":
            blocks.append(_Block(None))
        elif value == "}" or re.fullmatch(r"(?i)end( *(do|subroutine|function)( +\w+)?)?", value):
            del blocks[-1:]
        elif value:
            for code in _statement(text, loops):
                _declare(code, [outermost, *blocks])
                yield code
        while value not in ("", "{") and blocks and not blocks[-1].is_open:
            blocks.pop()


def _statement(text: Text, loops: tuple[Loop, ...]) -> Iterator[Code]:
    value = text.value
    if header := _HEADER.fullmatch(value):
        yield Code("header", replace(text, value=header[1]))
    elif generator := _GENERATOR.fullmatch(value):
        name, law = generator[1] or generator[3], generator[2] or generator[4] or ""
        yield Code("generator", replace(text, value=f"{name} = {law}"))
    elif _BRANCH.match(value) or "?" in value or " if " in value:
        cause = "a branch has no series in the step"
        raise InputError(
            f"{cause}: keep the case that short steps take, and delete the rest", text.place
        )
    elif re.match(r"(?i)(for|do)\b(?! *[-+*/]?=)", value):
        cause = "a loop must run over all members of an index, as `for i in range(n)` does"
        raise InputError(f"{cause}: for substeps, repeat the part in `sequence`", text.place)
    elif returned := re.fullmatch(r"(?i:return)\b *(.*)", value):
        yield Code("return", replace(text, value=_plain(returned[1])), loops)
    elif not _IGNORED.fullmatch(value):
        yield from _assignments(text, loops)


def statements_of(texts: Sequence[Text]) -> tuple[list[Code], Dialect]:
    """The statements of a block of text or of a list, and the language that they seem in."""
    lines = [
        (_at(text, k), line) for text in texts for k, line in enumerate(text.lines or [text.value])
    ]
    directives = [place for place, line in lines if _DIRECTIVE.match(line)]
    lines = _without_comments(lines)
    whole = "\n".join(line for _, line in lines)
    fits = (name for name, signs in _SIGNS.items() if re.search(signs, whole, re.MULTILINE))
    dialect: Dialect = next(fits, "plain")
    if directives and dialect in ("c", "fortran"):
        raise InputError(
            "this is for the preprocessor: paste the code that it leaves", directives[0]
        )
    return [*_statements(_pieces(lines, dialect), dialect)], dialect

"""Verdicts for CI: JUnit XML and GitHub annotations."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count
from xml.etree import ElementTree

from wordcheck.errors import InputError, Unfinished
from wordcheck.reading.yaml.document import printable
from wordcheck.report.verify.entry import VerdictEntry

Outcome = VerdictEntry | InputError


def _add(
    parent: ElementTree.Element, tag: str, text: str = "", **given: object
) -> ElementTree.Element:
    def legal(value: object) -> str:
        return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(value))

    attributes = {key: legal(value) for key, value in given.items() if value is not None}
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = legal(text) or None
    return child


def _unique_names(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Of two cases with one name, GitLab shows only the first."""
    names = [
        printable(x.file or "input") if isinstance(x, InputError) else x.name for x in outcomes
    ]
    counts, used = Counter(names), set()
    for name, outcome in zip(names, outcomes, strict=True):
        unique = f"{name} ({outcome.file})" if counts[name] > 1 and outcome.file != name else name
        numbered = (f"{unique} {k}" for k in count(2))
        unique = next(x for x in chain([unique], numbered) if x not in used)
        used.add(unique)
        yield unique


def junit(outcomes: Sequence[Outcome]) -> str:
    """One test case for each method. An undecided claim is an error, since it is no pass."""
    root = ElementTree.Element("testsuites")
    suite = _add(root, "testsuite", name="wordcheck", tests=len(outcomes))
    for outcome, name in zip(outcomes, _unique_names(outcomes), strict=True):
        if isinstance(outcome, InputError):
            where = {"file": outcome.file, "line": outcome.line}
            case = _add(suite, "testcase", "", classname="wordcheck", name=name, **where)
            _add(case, "error", str(outcome), message=outcome.cause)
            continue
        unmet = outcome.unmet
        line = next((c.line for c in (*(c for c, _ in unmet), *outcome.claims)), None)
        case = _add(
            suite,
            "testcase",
            classname="wordcheck",
            name=name,
            file=outcome.file,
            line=line,
        )
        if unmet or outcome.timed_out or outcome.is_rejected:
            fails = outcome.is_rejected or any(claim.outcome == "missed" for claim, _ in unmet)
            tag = "failure" if fails else "error"
            lines = [f"{c.file}:{c.line or 1}: {sentence}" for c, sentence in unmet]
            _add(case, tag, "\n".join([*lines, *outcome.notes]), message=outcome.summary.text)
        else:
            _add(case, "system-out", outcome.summary.text)
    for tag in ("failure", "error"):
        suite.set(f"{tag}s", str(len(suite.findall(f"*/{tag}"))))
    root.attrib |= suite.attrib
    ElementTree.indent(root)
    return str(ElementTree.tostring(root, "us-ascii", xml_declaration=True), "ascii") + "\n"


def _escaped(text: object, also: str = "") -> str:
    return re.sub(f"[%\r\n{also}]", lambda m: f"%{ord(m[0]):02X}", str(text))


def _annotation(level: str, file: str | None, line: int | None, message: str) -> str:
    properties = {"file": file and printable(file), "line": line, "title": "wordcheck"}
    where = ",".join(f"{key}={_escaped(value, ':,')}" for key, value in properties.items() if value)
    return f"::{level} {where}::{_escaped(message)}\n"


def github(outcome: Outcome) -> Iterator[str]:
    if isinstance(outcome, InputError):
        level = "warning" if isinstance(outcome, Unfinished) else "error"
        yield _annotation(level, outcome.file, outcome.line, outcome.cause)
        return
    for claim, sentence in outcome.unmet:
        message = "\n".join([sentence, *outcome.notes])
        level = "error" if claim.outcome == "missed" else "warning"
        yield _annotation(level, claim.file if claim.line else outcome.file, claim.line, message)
    if not outcome.unmet and (outcome.timed_out or outcome.is_rejected):
        yield _annotation(
            "error" if outcome.is_rejected else "warning",
            outcome.file,
            None,
            "\n".join([outcome.summary.text, *outcome.notes]),
        )
    elif not outcome.unmet:
        yield f"ok {outcome.summary.text}\n".replace("::", ": :")

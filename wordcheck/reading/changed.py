"""The methods that a change to some files touches, for the pre-commit hook."""

import os
import re
import subprocess
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from wordcheck.errors import InputError
from wordcheck.reading import catalogue
from wordcheck.reading.references import under
from wordcheck.reading.yaml.composer import parse
from wordcheck.reading.yaml.document import Node, Table, Text, keyword
from wordcheck.reading.yaml.source import read_file


def _document(path: Path) -> Node | None:
    with suppress(InputError):
        source = read_file(path)
        return parse(source) if "system" in source.text.casefold() else None
    return None


def _top_keys(path: Path) -> set[str]:
    """Those of a method file, even if misspelled. In broken YAML, anything like a key counts."""
    root, names = _document(path), []
    if isinstance(root, Table):
        names = [keyword(key) for key, _ in root.entries]
    elif root is None:
        text = catalogue.head_of(path).decode("ascii", "ignore").casefold()
        names = re.findall(r"""(?m)(?:^|[{,] *)["']?(\w+)["']? *:""", text)
    return {
        key for key in ("system", "sequence", "expect") if get_close_matches(key, names, 1, 0.9)
    }


def _not_ignored(paths: Sequence[Path]) -> list[Path]:
    """Without those that git ignores, if there is a repository."""
    names = b"".join(os.fsencode(path) + b"\0" for path in paths)
    with suppress(OSError):
        found = subprocess.run(
            ["git", "check-ignore", "-z", "--stdin"], input=names, capture_output=True
        )
        ignored = {*found.stdout.split(b"\0")}
        return [path for path in paths if os.fsencode(path) not in ignored]
    return [*paths]


def touched_by(changed: Sequence[Path]) -> list[Path]:
    """The methods among these files, and those below this folder that take a system from one.

    In a folder called methods every file counts, unless it is hidden or is only a system.
    """
    visible = (p for p in changed if not any(x.startswith(".") and x != ".." for x in p.parts))
    found = {path.resolve(): path for path in visible}
    waiting = list(changed)
    users: dict[Path, list[Path]] = defaultdict(list)
    for path in _not_ignored(catalogue.files_in(Path())):
        if isinstance(name := under(_document(path), "system"), Text):
            users[system := (path.parent / name.value).resolve()].append(path)
            # A file that has been renamed or deleted is not among the changed ones.
            if system.suffix.lower() in catalogue.SUFFIXES and not system.exists():
                waiting += [] if system.stem in catalogue.names(catalogue.SYSTEMS) else [system]
    while waiting:
        new = [path for path in users[waiting.pop().resolve()] if path.resolve() not in found]
        found |= {path.resolve(): path for path in new}
        waiting += new

    def is_method(path: Path) -> bool:
        if path.suffix.lower() == ".xml":
            return catalogue.is_integrator(path)
        keys = _top_keys(path)
        is_system = keys == {"system"} and _document(path)
        return len(keys) > 1 or ("methods" in path.parts and not is_system)

    return sorted(filter(is_method, found.values()))

"""The files that `system` leads to."""

from pathlib import Path

from wordcheck.errors import InputError, Place
from wordcheck.limits import LimitError
from wordcheck.reading import catalogue
from wordcheck.reading.yaml.composer import parse
from wordcheck.reading.yaml.document import Node, Table, Text, keyword
from wordcheck.reading.yaml.source import Source


def under(node: Node | None, key: str) -> Node | None:
    entries = node.entries if isinstance(node, Table) else ()
    return next((value for name, value in entries if keyword(name) == key), None)


def system_files(name: Text, folder: Path) -> list[tuple[Source, Node]]:
    """Each with its document, up to the one that has the fields.

    `system` may name any file, a secret one too. So until the chain has proved to end in a system,
    an error gives the line and quotes nothing.
    """
    chain: list[tuple[Source, Node]] = []
    source = catalogue.find_system(name.value, folder, name.place)
    while True:
        assert source.path
        try:
            root = parse(source)
        except LimitError:
            raise
        except InputError as error:
            cause = "this is named as a `system`, but its YAML cannot be read here"
            raise InputError(cause, Place(source.name, error.line)) from None
        chain.append((source, root))
        system = under(root, "system")
        if under(system, "drift") or under(system, "noise"):
            return chain
        place = (system or root).place
        if not isinstance(system, Text):
            raise InputError(
                "a system file needs the key `system`, with `drift` or `noise` in it", place
            )
        try:
            source = catalogue.find_system(system.value, source.path.parent, place)
        except InputError:
            raise InputError("this names no system that can be read", place) from None
        if any(
            earlier.path and source.path and source.path.samefile(earlier.path)
            for earlier, _ in chain
        ):
            raise InputError("this system file refers back to itself", place)

"""Finding files: the user's own first, then the bundled methods and systems."""

import os
import re
from contextlib import suppress
from pathlib import Path

from wordcheck import limits
from wordcheck.errors import InputError, Place, quoted, suggestion
from wordcheck.reading.yaml.source import Source, read_file

SUFFIXES = (".yaml", ".yml")
_PACKAGE = Path(__file__).parent.parent
# The wheel has the catalogue inside the package; a checkout has it beside.
METHODS = _PACKAGE / "methods" if (_PACKAGE / "methods").is_dir() else _PACKAGE.parent / "methods"
SYSTEMS = Path(__file__).parent / "systems"


def names(folder: Path = METHODS) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.yaml"))


def _bare(name: str) -> str:
    return re.sub(r"\.ya?ml$", "", name.casefold())


def _bundled(name: str, folder: Path) -> Source | None:
    if _bare(name) not in names(folder):
        return None
    return read_file(folder / f"{_bare(name)}.yaml", f"{_bare(name)}.yaml")


def is_bundled(source: Source) -> bool:
    """Whether it was found by its name in the package, and not by a path."""
    path = source.path
    return path is not None and path.parent in (METHODS, SYSTEMS) and source.name == path.name


def stands_in(source: Source, name: str) -> bool:
    """Tell whether a bundled file was taken for a name such as baoab.yaml, which is a path."""
    return is_bundled(source) and name.casefold().endswith(SUFFIXES)


def missing_file(source: Source, name: str, place: Place) -> InputError:
    """Make the error for a path that does not exist, where a bundled file must not stand in."""
    mend = f"to use the bundled one under --strict, write {_bare(source.name)}"
    return InputError(f"there is no file {quoted(name)}; {mend}", place)


def bundled_method(name: str) -> Source:
    if source := _bundled(name, METHODS):
        return source
    mend = suggestion(_bare(name), names())
    mend = mend if mend.startswith("did") else "`wordcheck list` shows the catalogue"
    raise InputError(f"no such file, and no such method in the catalogue; {mend}", Place(name))


def find_method(name: str) -> Source:
    if os.path.exists(name) and not os.path.isdir(name):
        return read_file(Path(name), name)
    if os.path.isdir(name) and _bare(name) not in names():
        raise InputError("this is a folder: name one method file", Place(name))
    if os.path.dirname(name):
        raise InputError("no such file", Place(name))
    # The user's own baoab.yaml comes before the catalogue's, whichever way it is named.
    for candidate in (name + suffix for suffix in SUFFIXES):
        if os.path.isfile(candidate):
            return read_file(Path(candidate))
    return bundled_method(name)


def find_system(name: str, folder: Path, place: Place) -> Source:
    """A bare name is a bundled system; anything else is a path from `folder`, if it exists."""
    path = folder / name
    if name.casefold() not in names(SYSTEMS) and os.path.isfile(path):
        return read_file(path, os.path.normpath(path))
    if source := _bundled(name, SYSTEMS):
        return source
    if os.path.dirname(name) or name.endswith(SUFFIXES):
        cause = f"there is no system file {quoted(str(path))}; paths start from the method's folder"
    else:
        cause = f"unknown system {quoted(name)}; {suggestion(name, names(SYSTEMS))}"
    raise InputError(cause, place)


def head_of(path: Path) -> bytes:
    """The start of a file, with its ASCII letters readable in any encoding. Empty if unreadable."""
    with suppress(OSError), path.open("rb") as stream:
        return stream.read(limits.limit("bytes")).replace(b"\0", b"")
    return b""


def is_integrator(path: Path) -> bool:
    """Whether it is XML with an integrator of OpenMM in it."""
    return path.suffix.lower() == ".xml" and b"<Integrator" in head_of(path)


def files_in(folder: Path, suffixes: tuple[str, ...] = SUFFIXES) -> list[Path]:
    """The files below a folder, but for hidden ones."""
    found = []
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        wanted = (f for f in files if f.lower().endswith(suffixes) and not f.startswith("."))
        found += [path for name in wanted if not (path := Path(parent, name)).is_fifo()]
    return sorted(found)

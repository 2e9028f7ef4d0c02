"""Finding files: the user's own first, then the bundled methods and systems."""

import os
import re
from contextlib import suppress
from pathlib import Path

from wordcheck import limits
from wordcheck.errors import InputError, Place, did_you_mean, listed, quoted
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


def is_system(name: str) -> bool:
    return _bare(name) in names(SYSTEMS)


def is_method(name: str) -> bool:
    return _bare(name) in names()


def system_of(method: str) -> str | None:
    """Find the bundled system that a method of the catalogue names, if it names one."""
    named = re.search(r"(?m)^system: ([\w-]+)$", bundled_method(method).text)
    return named[1] if named else None


def _files_like(name: str, folder: Path) -> list[str]:
    """List the YAML files of a folder whose names are near this one."""
    from wordcheck.spelling import misspelled

    files = {}
    with suppress(OSError, ValueError):
        files = {_bare(x): x for x in sorted(os.listdir(folder)) if x.lower().endswith(SUFFIXES)}
    return [files[stem] for stem in misspelled(_bare(name), files) if files[stem] != name]


def _no_such_method(name: str, own: list[str]) -> InputError:
    from wordcheck.reading import synonyms

    guesses = own or synonyms.meant(_bare(name), names(), synonyms.METHODS)
    mend = did_you_mean(guesses) if guesses else "`wordcheck list` shows the catalogue"
    return InputError(f"no such file, and no such method in the catalogue; {mend}", Place(name))


def bundled_method(name: str) -> Source:
    if source := _bundled(name, METHODS):
        return source
    if is_system(name):
        mend = f"`wordcheck list {_bare(name)}` shows methods for it"
        raise InputError(f"this is a system, not a method; {mend}", Place(name))
    raise _no_such_method(name, [])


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
    if source := _bundled(name, METHODS):
        return source
    if is_system(name):
        cause = f"this is a system, not a method; give it as `--system {_bare(name)}`"
        raise InputError(cause, Place(name))
    if re.fullmatch(r"\w{1,2}( +\w{1,2})+", name):
        cause = f'this is a sequence, not a method; give it as `--sequence "{name}"`'
        raise InputError(f"{cause}, with a method or with --system", Place(name))
    raise _no_such_method(name, _files_like(name, Path()))


def find_system(name: str, folder: Path, place: Place) -> Source:
    """A bare name is a bundled system; anything else is a path from `folder`, if it exists."""
    path = folder / name
    if name.casefold() not in names(SYSTEMS) and os.path.isfile(path):
        return read_file(path, os.path.normpath(path))
    if source := _bundled(name, SYSTEMS):
        return source
    raise InputError(_no_such_system(name, folder), place)


def _no_such_system(name: str, folder: Path) -> str:
    from wordcheck.reading import synonyms

    own = _files_like(name, folder)
    if is_method(name) and not own:
        if system := system_of(name):
            mend = f"its system is {quoted(system)}"
        else:
            mend = f"`wordcheck new {_bare(name)}` prints it with its system"
        return f"{quoted(name)} is a method, not a system; {mend}"
    if os.path.dirname(name) or name.endswith(SUFFIXES):
        mend = did_you_mean(own) if own else "paths start from the method's folder"
        return f"there is no system file {quoted(str(folder / name))}; {mend}"
    guesses = synonyms.meant(name, names(SYSTEMS), synonyms.SYSTEMS) or own
    mend = did_you_mean(guesses) if guesses else f"choose from {listed(names(SYSTEMS))}"
    return f"unknown system {quoted(name)}; {mend}"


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

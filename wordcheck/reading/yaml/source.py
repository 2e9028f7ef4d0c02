"""From bytes to text, however the file was saved."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from wordcheck import limits
from wordcheck.errors import InputError, Place
from wordcheck.model.method import Recognised
from wordcheck.reading.yaml.document import printable

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000\x0c]")
# A final Ctrl-Z is how DOS ends a file.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060-\u2064\ufeff]|\x1a\\s*\\Z")
# Outside comments: a run of high bytes, as in Cyrillic or CJK code pages, or a piece of UTF-8.
_NOT_WESTERN = re.compile(
    rb"^[^#\n]*?([\xc0-\xff]{3}|[\x80-\xff]{4}|\x83.\x83|[\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2})",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Source:
    name: str  # as shown in messages
    text: str
    path: Path | None = None
    recognised: Recognised | None = None  # if the text is a translation, without lines of its own
    sections: tuple[str, ...] = ()  # if it was written from a mapping: the key on each line


def tidy(text: str) -> str:
    """One kind of line end and of space, and one spelling of each accented letter."""
    text = re.sub("(?<!\r)\r+\n|[\r\x85\u2028\u2029]", "\n", unicodedata.normalize("NFC", text))
    return _SPACES.sub(" ", _INVISIBLE.sub("", text))


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark: every other byte of ASCII text is zero.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return (encoding,)
    return ("utf-8", "cp1252")


def without_atoms(xml: bytes) -> bytes:
    """Of the values that a variable of OpenMM has for each atom, keep two that differ.

    The lines stay where they are.
    """

    def thinned(run: re.Match[bytes]) -> bytes:
        values = (match[1] for match in re.finditer(rb'="([^"]*)"', run[0]))
        first = next(values, b"0")
        other = next((x for x in values if x != first), first)
        return b'<Value x="%s" y="%s"/>' % (first, other) + b"\n" * run[0].count(b"\n")

    return re.sub(rb"(?:<Value [^<>]*+>\s*+)++", thinned, xml)


def read_stream(stream: BinaryIO, name: str, path: Path | None = None) -> Source:
    name = printable(name)
    data = stream.read(limits.limit("bytes") + 1)
    if len(data) > limits.limit("bytes") and b"<Integrator" in data:
        data += stream.read(limits.limit("xml"))
        limits.check("xml", len(data), "the file is too large", Place(name))
        data = without_atoms(data)
        size = len(data) - data.count(b"\n")
    else:
        size = len(data)
    limits.check("bytes", size, "the file is too large", Place(name))
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            continue
        if encoding != "cp1252" or not (odd := _NOT_WESTERN.search(data)):
            return Source(name, tidy(text), path)
        line = data.count(b"\n", 0, odd.start()) + 1
    raise InputError(
        "the encoding is not UTF-8, UTF-16 or Windows-1252: save it as UTF-8", Place(name, line)
    )


def read_file(path: Path, name: str | None = None) -> Source:
    name = name or str(path)
    try:
        with path.open("rb") as stream:
            return read_stream(stream, name, path)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", Place(name)) from None

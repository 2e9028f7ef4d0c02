"""The catalogue as a list, and a catalogue method as a commented file to start from."""

import os
from dataclasses import astuple, dataclass
from pathlib import Path

from wordcheck.reading import catalogue
from wordcheck.reading.method import KEYS, as_yaml
from wordcheck.reading.yaml.composer import parse
from wordcheck.reading.yaml.document import Table, Text, entries_of, keywords, text_of
from wordcheck.reading.yaml.source import read_file
from wordcheck.writing.code_as_lines import code_as_lines

_COMMENTS = {
    "name": "Check with `wordcheck verify FILE`. Name, description and reference are optional.",
    "system": (
        "The equation: a bundled system ({systems}), the path of a\n"
        "system file, generic fields such as {{drift: [a], noise: [A]}}, or fields with formulas.\n"
        "In formulas, a name ending in _i stands for _1, _2, ..., and components left out are zero."
    ),
    "split": "The parts, each with its letters. Without `split`, each letter is a part.",
    "solvers": (
        "How a part is advanced: a rule, a `tableau`, pasted code, or lines, of which those with\n"
        "`solve` and `where` are implicit. Other parts are exact."
    ),
    "carried": "Temporaries that keep their values from step to step, each with its start.",
    "small": "These letters carry a small factor, for the generalized order.",
    "processor": "Run once before all steps, and undone after them.",
    "coefficients": "Named numbers. Fractions and radicals are exact; long decimals are rounded.",
    "sequence": (
        "The stages, first stage first. In a string, the appearances of a part share the step\n"
        "equally; a list such as [B: 1/2, A: 1, B: 1/2] gives each length.\n"
        "`each` and `each-reversed` give one stage for each member of a family."
    ),
    "expect": "The claims. `verify` exits with status 1 if one is not reached.",
}


@dataclass(frozen=True)
class CatalogueEntry:
    key: str  # what to type
    name: str
    system: str
    strong: str
    weak: str
    description: str
    reference: str
    family: str


def entries(wanted: str = "") -> list[CatalogueEntry]:
    """List the catalogue methods that mention each word of `wanted`, in any case."""
    found = []
    for key in catalogue.names():
        keys = keywords(parse(catalogue.bundled_method(key)), KEYS, "the file")
        claims = {
            k.value: v.value for k, v in entries_of(keys["expect"], "expect") if isinstance(v, Text)
        }
        system = keys["system"]
        has_state = isinstance(system, Table) and any(k.value == "state" for k, _ in system.entries)
        name, *about = (text_of(keys[k], k).value for k in KEYS[:4])
        strong, weak = (claims.get(kind, claims.get("order", "")) for kind in ("strong", "weak"))
        kind = system.value if isinstance(system, Text) else "own" if has_state else "generic"
        found.append(CatalogueEntry(key, name, kind, strong, weak, *about))
    words = wanted.casefold().split()
    return [e for e in found if all(w in " ".join(astuple(e)).casefold() for w in words)]


def template(name: str) -> str:
    """Write the file of a catalogue method, of an OpenMM integrator, or of code as its lines."""
    if os.path.isfile(name):
        source = as_yaml(read_file(Path(name)))
        if source.recognised:
            return source.text
        if "solvers" in source.text.casefold() and (text := code_as_lines(source)):
            return text
    lines = []
    for line in catalogue.bundled_method(name).text.splitlines():
        if comment := _COMMENTS.get(line.partition(":")[0]):
            comment = comment.format(systems=", ".join(catalogue.names(catalogue.SYSTEMS)))
            lines += ["", *(f"# {part}" for part in comment.splitlines())]
        lines.append(line)
    return "\n".join(lines).lstrip() + "\n"

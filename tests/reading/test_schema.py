"""The schema and the reader agree on what a file may look like."""

import copy
import json

import jsonschema
import pytest
import yaml
from conftest import CASES, ROOT, invoke

import wordcheck

VALIDATOR = jsonschema.Draft7Validator(json.loads(invoke("schema").stdout))
BASE = "system: {drift: [a, b]}\nsequence: a b\n"


def is_read(write, text):
    try:
        wordcheck.load(write(text))
    except wordcheck.InputError:
        return False
    return True


def test_every_shipped_file_is_valid():
    VALIDATOR.check_schema(VALIDATOR.schema)
    for pattern in (
        "methods/*",
        "tests/cases/*/*.yaml",
        "wordcheck/reading/systems/*",
        "tests/reading/code/cases/*",
    ):
        for path in (x for x in ROOT.glob(pattern) if not x.stem.startswith("broken")):
            VALIDATOR.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("text", "valid"),
    [
        (BASE + "reference: 1601.07335", True),
        (BASE + "name: ~\nexpect:\nsplit:\ncoefficients:\nunknowns:\nsolvers:\nprocessor:", True),
        ("system: {drift: [a, b], noise: }\nsequence: a b", True),
        ("system: {drift: a, noise: A, calculus: Itô}\nsequence: [a, A]", True),
        ("system: {indices: {i: any, j: i}, noise: [A_i]}\nsequence: A", True),
        (BASE + "expect: {strong: 1.5, weak: 3/2}", True),
        (BASE + "solvers: {a: Backward Euler, b: {order: 2, symmetric: yes}}", True),
        (BASE + "expect: {strong: 0.3}", False),
        (BASE + "expect: {strong: -1}", False),
        (BASE + "expect: {strong: 1, order: 1}", False),
        (BASE + "expect: {wek: 2}", False),
        (BASE + "expect: {effective: 2.5}", False),
        (BASE + "sequnce: a", False),
        (BASE + "format: 2", False),
        (BASE + "family: [a]", False),
        (BASE + "solvers: {a: eulr}", False),
        (BASE + "split: {A: []}", False),
        ("system: {drift: [a]}\nsequence: [exp: {}]", False),
        ("system: {drift: [a]}\nsequence: [alternate: {}]", False),
        ("system: {drift: [a]}\nsequence: [compose: {base: a}]", False),
        ("system: {drift: [a]}\nsequence: [either: [a]]", False),
        ("system: {drift: [a]}\nsequence: []", False),
        ("system: {indices: {i: 0}, drift: [a]}\nsequence: a", False),
        ("system: {}\nsequence: a", False),
    ],
)
def test_both_accept_or_both_refuse(write, text, valid):
    assert (is_read(write, text), VALIDATOR.is_valid(yaml.safe_load(text))) == (valid, valid)


@pytest.mark.parametrize("code", ["drift(dt); kick(dt);", "drift(dt)\nkick(dt)\n"])
def test_both_accept_code_that_only_calls(write, code):
    names = {"drift(t)": {"q": "q + t*p"}, "kick(t)": {"p": "p - t*q"}}
    system = {"state": ["q", "p"], "drift": {"a": {"q": "p", "p": "-q"}}}
    document = {"system": system, "solvers": {"a": {"code": code, "names": names}}, "sequence": "a"}
    assert is_read(write, yaml.safe_dump(document))
    VALIDATOR.validate(document)


def places(value, path=()):
    yield path
    children = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, child in children:
        yield from places(child, (*path, key))


def replaced(document, path, new):
    document = parent = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = new
    return document


SAMPLES = [
    ROOT / "methods" / "gjf.yaml",
    ROOT / "methods" / "ninomiya-victoir-commuting.yaml",
    ROOT / "methods" / "takahashi-imada.yaml",
    ROOT / "methods" / "triple-jump.yaml",
    ROOT / "methods" / "saba2.yaml",
    CASES / "dimension" / "friction-matrix.yaml",
    CASES / "coded" / "verlet-damped.yaml",
]


@pytest.mark.long
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_the_schema_refuses_nothing_that_the_reader_takes(write, path):
    """The reader may refuse more, since it also knows which names are declared."""
    document, refused = yaml.safe_load(path.read_text(encoding="utf-8")), 0
    for place in filter(None, places(document)):
        for new in (None, 1, 0.3, "2", True, [], {}, [1], {"x": 1}):
            changed = replaced(document, place, new)
            if not VALIDATOR.is_valid(changed):
                refused += 1
                assert not is_read(write, yaml.safe_dump(changed, sort_keys=False)), (place, new)
    assert refused > 20

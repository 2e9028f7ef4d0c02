"""`verify --changed` passes no file that `verify` would fail."""

import subprocess

import pytest
from conftest import CASES, invoke

MISSED = "system: generic\nsequence: a b\nexpect: {order: 2}\n"
XML = (CASES / "open" / "wrong-boltzmann.xml").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def in_a_repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    subprocess.run(["git", "init", "-q"], check=True)


def status(*changed):
    return invoke("verify", "--quiet", "--changed", *changed).exit_code


@pytest.mark.parametrize(
    ("name", "data", "wanted"),
    [
        ("wide.xml", XML.encode("utf-16"), 1),
        ("long.xml", XML.replace("<!--", "<!--" + "word " * 500).encode(), 1),
        ("broken.yaml", (CASES / "open" / "broken-for-the-hook.yaml").read_bytes(), 2),
        ("-k.yaml", MISSED.encode(), 1),
        ("flow.yaml", b'{"system": "generic", "sequence": "a b"', 2),
        ("typo.yaml", b"system: generic\nsequnce: a b", 2),
        ("other.yaml", b"jobs: {broken", 0),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_files(write, name, data, wanted):
    write(data, name)
    assert status(name) == wanted


def test_a_system_that_is_renamed_and_a_method_that_is_ignored(write, tmp_path):
    system = write("system: {drift: [a, b]}\n", "fields.yaml")
    write(MISSED.replace("generic", "fields.yaml"), "scratch.yaml")
    assert status("fields.yaml") == 1
    write("scratch.yaml\n", ".gitignore")
    assert status("fields.yaml") == 0
    write("system: fields.yaml\nsequence: a b\n")
    system.rename(tmp_path / "renamed.yaml")
    assert status("renamed.yaml") == status() == 2

"""Runs the examples of the manual, page by page in a scratch folder.

A `yaml` block that begins with `# NAME.yaml` is saved under that name. In a `console` block,
each `$ wordcheck` line must print what follows it, where `...` stands for anything.
"""

import doctest
import re
import shlex

import pytest
from conftest import ROOT, invoke

import wordcheck
from wordcheck import limits
from wordcheck.cli import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {"console", "pycon"} & {kind for kind, _ in blocks(page)}],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("wordcheck.report.formats.screen.unicode_is_safe", lambda: True)
    names = {}
    for kind, text in blocks(page):
        if kind == "yaml" and (name := re.match(r"# (\S+\.yaml)\n", text)):
            (tmp_path / name[1]).write_text(text, encoding="utf-8")
        elif kind == "console":
            for command, shown in re.findall(r"(?m)^\$ wordcheck (.*)\n((?:(?!\$ ).*\n)*)", text):
                result = invoke(*shlex.split(command))
                printed = result.stderr if result.exit_code == 2 else result.stdout
                assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(
            r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            headings = (
                re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if anchor else [""]
            )
            assert anchor in [
                re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings
            ], (page.name, anchor)


def test_every_public_name_is_in_the_manual():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert not [name for name in wordcheck.__all__ if f"`{name}" not in text]


def test_every_option_and_limit_is_in_the_manual():
    text = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    for name, command in main.commands.items():
        assert f"`{name}" in text
        assert not [
            p.opts[0] for p in command.params if p.opts[0][0] == "-" and p.opts[0] not in text
        ]
    text = (ROOT / "docs" / "ci.md").read_text(encoding="utf-8")
    assert all(f"| `{name}` | {size:,} |" in text for name, size in limits.DEFAULTS.items())

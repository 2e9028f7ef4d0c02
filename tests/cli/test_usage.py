"""A wrong command line gets exit status 2, and a repair that works."""

import re
import shlex

import click
import pytest
from conftest import invoke

from wordcheck.cli import main
from wordcheck.reading import catalogue


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch, write):
    write("system: generic\nsequence: a b a", "mine.yaml")
    monkeypatch.chdir(tmp_path)


def refusal(line):
    result = invoke(*shlex.split(line))
    assert result.exit_code == 2
    return result.stderr


def suggested(line):
    return re.search(r"[Tt]ry `wordcheck (.*)`", refusal(line))[1]


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("baoab.yaml", "verify baoab.yaml"),
        ("mine --weak 2", "verify mine --expect-weak 2"),
        ("verify mine json --format csv", "verify mine --format csv"),
        ("mine -q", "verify mine -q"),
        ("mine.yaml --csv", "verify mine.yaml --format csv"),
        ("mine.yaml words", "words mine.yaml"),
        ("--format json verify mine", "verify mine --format json"),
        ("--system newton --sequence BAB", "verify --system newton --sequence BAB"),
        ("newton", "words --system newton"),
        ("help rank", "rank --help"),
        ("verify mine csv", "verify mine --format csv"),
        ("words langevin", "words --system langevin"),
        ("words strang newton", "words strang --system newton"),
        ("verify strang newton", "verify strang --system newton"),
        ("verify newton --sequence BAB", "verify --system newton --sequence BAB"),
        ("verify newton", 'verify --system newton --sequence "A B"'),
        ("modified newton", 'modified --system newton --sequence "A B"'),
        ("stability newton", 'stability --system newton --sequence "A B"'),
        ("invariant langevin", 'invariant --system langevin --sequence "A B O"'),
        ("explain langevin A_ia", 'explain A_ia --system langevin --sequence "A B O"'),
        ("rank newton --stages 2", "rank --system newton --stages 2"),
        ("compare newton strang ruth3", "compare strang ruth3 --system newton"),
        ("verify --system strang", "verify strang"),
        ("verify strang --system velocity-verlet", "verify strang --system newton"),
        ("verify --system newton --sequence B A B", 'verify --system newton --sequence "B A B"'),
        ("explain baoab A_i a b", 'explain baoab "A_i a b"'),
    ],
)
def test_the_suggested_command_works(line, meant):
    assert suggested(line) == meant
    assert invoke(*shlex.split(meant)).exit_code == 0


@pytest.mark.parametrize("name", main.commands)
def test_each_value_of_a_choice_given_as_a_flag(name):
    command = main.commands[name]
    for param in command.params:
        for value in param.type.choices if isinstance(param.type, click.Choice) else ():
            flag = f"--{value.replace('_', '-')}"
            if any(flag in other.opts for other in command.params):
                continue
            meant = re.search(r"Did you mean '(.*?)'", refusal(f"{name} {flag}"))[1]
            assert command.make_context(name, meant.split()).params[param.name] == value


@pytest.mark.parametrize("name", main.commands)
def test_each_command_tells_a_system_from_a_method(name):
    if any("--system" in param.opts for param in main.commands[name].params):
        assert "--system langevin" in suggested(f"{name} langevin")
        assert suggested(f"{name} --system baoab") == f"{name} baoab"


@pytest.mark.parametrize("system", catalogue.names(catalogue.SYSTEMS))
def test_new_has_no_system_option_and_points_to_the_list(system):
    assert f"`wordcheck list {system}`" in refusal(f"new {system}")
    assert len(invoke("list", system, "--format", "csv").stdout.splitlines()) > 1


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("check baoab", "Did you mean 'verify'?"),
        ("verfy baoab", "Did you mean 'verify'?"),
        ("banana", "Choose a command from verify, words"),
        ("verify baoab -csv", "Did you mean '--format csv'?"),
        ("verify baoab --md", "Did you mean '--format markdown'?"),
        ("verify baoab --weak 2", "Did you mean '--expect-weak'?"),
        ("verify baoab --fromat csv", "Did you mean '--format'?"),
        ("verify baoab --harmonic", "It is an option of invariant."),
        ("verify baoab --banana", "`wordcheck verify --help` lists the options"),
        ("simulate baoab --latex", "--format takes table, csv, json"),
        ("words --langevin", "Did you mean '--system langevin'?"),
        ("verify mien.yaml", "did you mean 'mine.yaml'?"),
        ("verify leapfrog", "did you mean 'velocity-verlet' or 'position-verlet'?"),
        ("verify 'B A B'", 'give it as `--sequence "B A B"`'),
    ],
)
def test_other_slips(line, advice):
    assert advice in refusal(line)


def test_a_command_line_that_is_right_gets_no_other(write):
    write("system: generic\nsequence: x", "langevin.yaml")
    assert "try" not in refusal("verify langevin --max-weight=2 -j 1 -q")

import json
import os
import re
import textwrap
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

import wordcheck
from wordcheck.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")
# Let a crash reach pytest, in place of the message that a user would get.
os.environ["WORDCHECK_DEBUG"] = "1"

# These need JAX, and `make test-libraries` runs them.
collect_ignore_glob = ["libraries/*jax*", "libraries/*diffrax*"]

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
LONG_DECIMAL = r"\d+\.\d{9,}"
# The methods of the catalogue that are tables of rounded numbers.
ROUNDED = [
    path
    for path in sorted((ROOT / "methods").glob("*.yaml"))
    if re.search(LONG_DECIMAL, path.read_text(encoding="utf-8"))
]


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run the long form of seeded tests")
    parser.addoption("--long", action="store_true", help="run just what the quick run leaves out")


def pytest_collection_modifyitems(config, items):
    """Of a test that is marked long, the quick run has only the last of several cases."""
    marked = [item for item in items if item.get_closest_marker("long")]
    last = {item.function: item for item in marked if hasattr(item, "callspec")}
    left_out = {*marked} - {*last.values()}
    if not config.getoption("thorough", False):
        items[:] = [item for item in items if (item in left_out) == config.getoption("long", False)]


@pytest.fixture
def thorough(request):
    return request.config.getoption("thorough")


def invoke(*arguments, stdin=None):
    runner = CliRunner(env={"COLUMNS": "80", "NO_COLOR": "1"})
    return runner.invoke(main, [*map(str, arguments)], input=stdin, catch_exceptions=False)


def as_json(*arguments, stdin=None, status=0):
    result = invoke(*arguments, "--format", "json", stdin=stdin)
    assert result.exit_code == status, result.stderr
    return json.loads(result.stdout)


def flat(text):
    """Without the line breaks that wrapping has put in."""
    return " ".join(text.split())


@pytest.fixture
def write(tmp_path):
    """Write a method file in a scratch folder, and give its path."""

    def write(text, name="method.yaml"):
        path = tmp_path / name
        data = text if isinstance(text, bytes) else textwrap.dedent(text).lstrip("\n").encode()
        path.write_bytes(data)
        return path

    return write


def orders(method, **options):
    """The sharp strong and weak orders, as strings."""
    result = wordcheck.verify(method, **options)
    assert result.strong.sharp and result.weak.sharp
    return str(result.strong.order), str(result.weak.order)


def rows(result, kind="strong"):
    return {" ".join(c.word): c for c in result.conditions if c.kind == kind}

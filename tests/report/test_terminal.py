"""What a terminal gets: colour that means something, and tables that fit its width."""

import os
import pty
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner
from conftest import CASES

from wordcheck.cli import main
from wordcheck.report.formats.sheet import Cell, Grid, math
from wordcheck.report.formats.terminal import render

RED = re.compile(r"\x1b\[(?:\d+;)*31m([^\x1b]*)")
STYLE = re.compile(r"\x1b\[[\d;]*m")


def shown(*arguments, columns=80, **environment):
    env = {"COLUMNS": str(columns), "FORCE_COLOR": "1", "NO_COLOR": None, "TERM": "xterm"}
    return CliRunner(env=env | environment).invoke(main, ["verify", *map(str, arguments)])


@pytest.mark.parametrize("method", ["baoab", "strang", CASES / "core" / "obabo-reused-noise.yaml"])
def test_nothing_is_red_in_a_pass(method):
    result = shown(method)
    assert result.exit_code == 0 and "\x1b[32m✓" in result.stdout and "✗" in result.stdout
    assert not RED.search(result.stdout)


def test_red_marks_just_the_conditions_that_a_missed_claim_needs():
    def red_rows(*claim):
        lines = shown("baoab", *claim, columns=140).stdout.splitlines()
        return [re.split(r"\s{2,}", STYLE.sub("", x))[1] for x in lines[:-1] if RED.search(x)]

    assert red_rows("--expect-strong", "3/2") == ["A_i a"]
    # Order 2 allows errors of weight 5/2, if they have no mean. Order 5/2 does not.
    assert red_rows("--expect-strong", "2") == ["A_i a"]
    assert red_rows("--expect-strong", "5/2") == ["A_i a", "A_i a b", "A_i c a"]
    assert "A_i a" not in (weak := red_rows("--expect-weak", "3")) and weak


def test_order_zero_is_red_only_under_strict(write):
    path = write("system: generic\nsequence: [a: 2, b: 1]")
    assert not RED.search(shown(path).stdout)
    assert RED.findall(shown(path, "--strict").stdout)[0] == "✗ limits the order to 0"
    assert RED.search(shown(write("system: generic\nsequence: a b"), "--strict", "-q").stdout)


def test_no_color_and_pipes():
    assert not re.search(r"3[123]m", shown("baoab", NO_COLOR="1").stdout)
    assert "\x1b" not in shown("baoab", FORCE_COLOR=None).stdout
    assert "\x1b" not in shown("baoab", TERM="dumb").stdout
    assert STYLE.sub("", shown("baoab").stdout) == shown("baoab", FORCE_COLOR=None).stdout


@pytest.mark.parametrize("columns", [60, 80, 140])
@pytest.mark.parametrize("method", ["baoab", "ubu", "ninomiya-victoir-heston"])
def test_the_status_stays_beside_its_word(method, columns):
    *lines, verdict = shown(method, columns=columns, FORCE_COLOR=None).stdout.splitlines()
    rows = [re.split(r"[\s│]+", line.strip()) for line in lines]
    headings = [row for row in rows if row[:2] == ["weight", "word"]]
    assert len(headings) >= 2 and all(heading[-1] == "status" for heading in headings)
    assert max(map(len, lines)) <= columns and verdict.endswith("as claimed")


def test_a_formula_breaks_between_its_terms_and_loses_nothing():
    terms = [f"{123456789 + k}*J[A_1 a; 0..1/2]/(m_1 + m_2)" for k in range(5)]
    grid = Grid("", ["word", "formula"], [[Cell("a", "words"), math(" + ".join(terms))]])
    lines = render([grid], colour=False, width=60).splitlines()[2:]
    assert [line[7:].removeprefix("+ ") for line in lines] == terms
    narrow = render([grid], colour=False, width=20)
    assert all(str(123456789 + k) in narrow for k in range(5))
    assert "".join(narrow.split()).endswith("+".join(terms).replace(" ", ""))


def test_a_status_wraps_before_a_formula_is_cut():
    assert " h^2*J[A_i; 0..1/2]/2 " in shown("obabo", FORCE_COLOR=None).stdout
    assert not re.search(r"\.\.1 ", shown("obabo", columns=60, FORCE_COLOR=None).stdout)


@pytest.mark.parametrize("columns", ["²", "abc", "0", ""])
def test_a_width_that_is_no_number_is_ignored(columns):
    assert shown("strang", columns=columns).exit_code == 0


def test_a_number_that_is_wider_than_the_screen_is_not_cropped():
    grid = Grid("", ["name", "value"], [[Cell("w"), math("1." + "23" * 40)]])
    assert "1." + "23" * 40 in render([grid], colour=False, width=40)


def test_an_ascii_locale_spells_ito_without_its_accent():
    command = [sys.executable, "-m", "wordcheck", "verify", "ito-strang"]
    out = subprocess.run(command, env=os.environ | {"LC_ALL": "C"}, capture_output=True).stdout
    assert "Equation (Ito)" in out.decode("ascii") and b"\\x" not in out


def test_progress_is_drawn_in_place_and_then_erased():
    code = """
from wordcheck.cli import progress_line
progress_line._PATIENCE = 0
line = progress_line.ProgressLine()
line("[b]3 of 4 files " + "x" * 200, 0.75)
line.clear()"""
    reader, writer = pty.openpty()
    env = os.environ | {"COLUMNS": "60", "TERM": "xterm"}
    subprocess.run([sys.executable, "-c", code], stderr=writer, env=env, check=True)
    drawn = os.read(reader, 10_000).decode()
    os.close(reader)
    os.close(writer)
    before, line, after = STYLE.sub("", drawn).split("\r\x1b[K")
    assert " 75% [b]3 of 4 files x" in line and len(line) < 60 and not before + after

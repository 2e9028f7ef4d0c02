"""What a pipeline reads: the summary, the count of passes, and the status for a missing file."""

import csv
import io

import pytest
from conftest import CASES, as_json, flat, invoke

from wordcheck.cli import main

LIE = "system: generic\nsequence: a b\n"


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_strict_does_not_take_the_catalogue_for_a_missing_file(here, write):
    result = invoke("verify", "baoab.yaml", "--strict")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "no file 'baoab.yaml'" in result.stderr and "write baoab" in result.stderr
    assert invoke("verify", "baoab", "--strict", "-q").exit_code == 0
    assert invoke("verify", "baoab.yaml", "-q").exit_code == 0
    write(LIE + "expect: {order: 1}", "baoab.yaml")
    assert invoke("verify", "baoab.yaml", "--strict", "-q").exit_code == 0


def test_strict_does_not_take_a_bundled_system_for_a_missing_file(here, write):
    write("system: langevin.yaml", "base.yaml")
    for system, place in (("langevin.yaml", "method.yaml:1"), ("base.yaml", "base.yaml:1")):
        write(f"system: {system}\nsequence: B A O A B\nexpect: {{weak: 2}}")
        assert invoke("verify", "method.yaml", "-q").exit_code == 0
        result = invoke("verify", "method.yaml", "-q", "--strict")
        assert result.exit_code == 2 and f"{place}: there is no file" in result.stderr
    assert invoke("verify", "baoab", "--system", "langevin.yaml", "--strict").exit_code == 2
    assert invoke("verify", "baoab", "--system", "langevin", "--strict").exit_code == 0


@pytest.fixture
def mixed(here, write):
    write(LIE + "expect: {order: 2}", "missed.yaml")
    write(LIE, "unclaimed.yaml")
    write("nonsense", "bad.yaml")
    two_point = CASES / "coded" / "baoab-two-point.yaml"
    files = ["ubu", "missed.yaml", "unclaimed.yaml", "bad.yaml", "yoshida6", two_point]
    return ["verify", *files, "--max-weight", 3]


def test_the_summary_has_one_row_for_each_method(mixed):
    result = invoke(*mixed, "--summary", "--format", "csv")
    header, *rows = csv.reader(io.StringIO(result.stdout))
    assert header == ["file", "method", "strong", "strong_sharp", "weak", "weak_sharp", "outcome"]
    assert rows[:5] == [
        ["ubu.yaml", "UBU", "2", "true", "2", "true", "reached"],
        ["missed.yaml", "missed", "1", "true", "1", "true", "missed"],
        ["unclaimed.yaml", "unclaimed", "1", "true", "1", "true", "unclaimed"],
        ["bad.yaml", "", "", "", "", "", "error"],
        ["yoshida6.yaml", "Yoshida 6A", "3", "false", "3", "false", "undecided"],
    ]
    assert rows[5][2:] == ["", "", "1", "true", "reached"]
    assert result.exit_code == 2 and "the coefficient of a b is h^2" in result.stderr


def test_the_summary_keeps_the_hints_for_a_missed_claim(write):
    path = write("system: generic\nsequence: [a: 0.5001, b: 1, a: 0.4999]\nexpect: {order: 2}")
    assert "Near miss" in invoke("verify", path, "--summary").stderr


def test_a_pass_of_order_zero_has_neither_a_tick_nor_a_cross(write):
    path = write("system: generic\nsequence: [a: 2, b: 1]\nexpect: {order: 0}")
    assert "≈ reached" in invoke("verify", path, "--summary").stdout


def test_the_summary_in_the_other_formats(mixed):
    document = as_json(*mixed, "--summary", "--strict", status=2)
    assert [(r["weak"], r["weak_sharp"], r["outcome"]) for r in document["results"][1:4]] == [
        ("1", True, "missed"),
        ("1", True, "rejected"),
        ("3", False, "undecided"),
    ]
    assert [error["file"] for error in document["errors"]] == ["bad.yaml"]
    assert "UBU 2 2 ✓ reached" in flat(invoke(*mixed, "--summary").stdout)
    markdown = invoke(*mixed, "--summary", "--format", "markdown").stdout
    assert "| missed.yaml | missed | 1 | 1 | ✗ missed |" in markdown and "at least 3" in markdown
    assert "ubu.yaml & UBU & " in invoke(*mixed, "--summary", "--format", "latex").stdout
    assert invoke(*mixed, "--summary", "--format", "junit").stdout.count("<testcase") == 6


@pytest.mark.parametrize("form", ["table", "csv", "junit"])
def test_several_files_end_with_a_count(mixed, form):
    last = invoke(*mixed, "-q", "--format", form).stderr.splitlines()[-1]
    assert last == "wordcheck: 3 passed (1 without a claim), 1 failed, 1 undecided, 1 not analysed"
    assert not invoke("verify", "strang", "--format", form).stderr


def test_help_lists_the_shared_options_last_and_apart():
    for name, command in main.commands.items():
        if any("--system" in param.opts for param in command.params):
            own, shared = invoke(name, "--help").stdout.split("\nOptions of every analysis:\n")
            assert "Options:\n  --" in own and "\n  --timeout" not in own
            assert all(f"  {option} " in shared for option in ("--format", "--system", "--timeout"))


def test_a_key_that_is_lost_in_the_example_gets_a_warning(write):
    system = "system:\n  state: [x]\n  constants: [small]\n  noise: {A: {x: small*x}}\n"
    path = write(f"{system}  example:\n    small: 1\n    calculus: ito\nsequence: A")
    result = invoke("verify", path, "--max-weight", 1)
    warning = f"{path}:7: `calculus` is ignored inside `example`; it belongs under `system`"
    assert (result.exit_code, result.stderr) == (0, f"wordcheck: {warning}\n")

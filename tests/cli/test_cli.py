"""The command as a pipeline and a CI job use it."""

import csv
import dataclasses
import io
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction

import click
import pytest
from conftest import CASES, ROOT, as_json, flat, invoke, orders

import wordcheck
from wordcheck.cli import console, main

CORE = CASES / "core"
PROGRAM = [sys.executable, "-m", "wordcheck"]
MISSED = "system: langevin\nsequence: BAOA\nexpect:\n  weak: 2"
ENDLESS = """
    system: {drift: [a], noise: [A, B], vanishing: ["[a,A]", "[a,B]", "[A,B]"]}
    sequence: A a B A
    expect: {order: 8}
"""


def test_csv_has_the_documented_columns():
    result = invoke("verify", "baoab.yaml", "aboba", "--format", "csv")
    assert (
        result.stdout.splitlines()[0]
        == "method,kind,weight,word,status,numerical,exact,mean_error,mean_square_error,file"
    )
    assert (
        "BAOAB,strong,3/2,A_1 a,violated,h*J[A_1]/2,J[A_1 a],0,1/12,baoab.yaml\n" in result.stdout
    )
    assert "ABOBA,weak,3,c a b,violated,0,h^3/6,-1/6,,aboba.yaml\n" in result.stdout
    assert result.stdout.count("method,") == 1 and "catalogue" in result.stderr


def test_json_has_the_documented_shape():
    document = as_json("verify", "-", stdin=(CORE / "baoab.yaml").read_text())
    (result,) = document["results"]
    assert (document["format"], result["name"]) == (1, "BAOAB")
    assert result["strong"].items() >= {"order": "1", "sharp": True}.items()
    assert result["weak"].items() >= {"order": "2", "sharp": True}.items()
    assert {
        **{"kind": "strong", "weight": "3/2", "word": "A_1 a", "status": "violated"},
        **{"numerical": "h*J[A_1]/2", "exact": "J[A_1 a]"},
        **{"mean_error": "0", "mean_square_error": "1/12"},
    } in result["conditions"]


def test_all_lists_every_word_and_kind_picks_a_table():
    (result,) = as_json("verify", "baoab", "--all", "--kind", "strong", "--max-weight", 2)[
        "results"
    ]
    statuses = [c["status"] for c in result["conditions"]]
    assert (len(statuses), statuses.count("vanishes")) == (2 + 7 + 20 + 61, 90 - (2 + 3 + 4 + 5))
    assert (result["weak"]["order"], result["weak"]["sharp"]) == ("2", False)


def test_exit_statuses_and_their_rank(write):
    missed, bad, shallow = write(MISSED), write("nonsense", "bad.yaml"), ["--max-weight", 2]
    assert invoke("verify", "baoab", "--expect-weak", 1).exit_code == 0
    assert invoke("verify", "ruth3", *shallow).exit_code == 3
    assert invoke("verify", "ruth3", missed, *shallow).exit_code == 1
    everything = invoke("verify", bad, missed, "ruth3", *shallow, "--quiet")
    assert everything.exit_code == 2 and len(everything.stdout.splitlines()) == 2


def test_a_missed_claim_names_its_words(write):
    path = write(MISSED)
    assert "missed at" in invoke("verify", path).stdout.splitlines()[-1]
    message = invoke("verify", path, "--format", "csv").stderr
    assert f"{path}:4: " in message and "weight 2 fails at a b, b a" in message


def test_the_command_line_overrides_the_file():
    (result,) = as_json("verify", CORE / "baoa.yaml", "--sequence", "O B A B O", "--index", "i=1")[
        "results"
    ]
    assert (result["name"], result["weak"]["order"]) == ("BAOA (O B A B O)", "2")
    assert "A_2" not in json.dumps(result)
    assert as_json("verify", "strang", "--system", "cir", "--sequence", "a A", status=1)


def test_a_file_here_comes_before_the_catalogue(write, tmp_path, monkeypatch):
    write("system: langevin\nsequence: ABO", "baoab.yaml")
    monkeypatch.chdir(tmp_path)
    result = invoke("verify", "baoab.yaml", "baoab", "--quiet")
    assert result.stdout.count("weak order 1") == 2 and "catalogue" not in result.stderr


def test_jobs_keep_the_order_and_system_files_are_passed_over():
    arguments = ["verify", CORE, CASES / "systems", "--format", "csv"]
    serial = invoke(*arguments)
    assert serial.exit_code == 0 and serial.stderr.count("skipped") == 3
    parallel = subprocess.run(
        [*PROGRAM, *arguments, "--jobs", "2"], capture_output=True, check=True
    )
    assert parallel.stdout.decode() == serial.stdout


def test_a_timeout_gives_what_was_established(write):
    (result,) = as_json("verify", write(ENDLESS), "--timeout", 1, status=3)["results"]
    assert result["timed_out"] and not result["strong"]["sharp"]
    assert Fraction(result["strong"]["order"]) < 8


def test_a_closed_pipe_ends_quietly():
    command = [*PROGRAM, "verify", ROOT / "methods", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"method,")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_cleanly(write, jobs):
    command = [*PROGRAM, "verify", CORE / "abo.yaml", write(ENDLESS), "--quiet", "--jobs", jobs]

    def heed_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, preexec_fn=heed_interrupts, **pipes) as process:
        assert b"ABO" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"wordcheck: interrupted\n", 130)


def test_an_interrupted_write_leaves_the_old_file(write, monkeypatch):
    path = write("old")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pathlib.Path.replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        console.write_file(path, b"new")
    assert [(p, p.read_text()) for p in path.parent.iterdir()] == [(path, "old")]


def test_an_ascii_locale_gets_ascii_within_80_columns():
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C", "COLUMNS": "80"}
    out = subprocess.run(
        [*PROGRAM, "verify", "baoab"], env=environment, capture_output=True, check=True
    ).stdout
    lines = out.decode("ascii").splitlines()
    assert max(map(len, lines)) <= 80 and b"\x1b" not in out
    assert lines[-1] == "+ BAOAB: strong order 1, weak order 2, as claimed"


def test_a_long_table_sums_up_the_weights_that_hold():
    out = invoke("verify", "yoshida6").stdout
    assert "Leading error, of weight 7" in out and len(out.splitlines()) < 55
    assert "hold to 14 digits" in out.splitlines()[-1]


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], {"flint", "yaml", "sympy", "rich"}),
        (["verify", "baoab"], {"sympy", "numpy", "matplotlib"}),
        (["verify", "baoab", "--quiet"], {"sympy", "rich"}),
        (["verify", "baoab", "--format", "csv"], {"sympy", "rich"}),
        (["verify", "baoab", "--format", "json"], {"sympy", "rich"}),
    ],
)
def test_heavy_modules_are_not_imported(arguments, absent):
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], *arguments],
        capture_output=True,
        text=True,
        check=True,
    ).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "click" in imported and not imported & absent


def test_list_and_new(write):
    listed = list(csv.DictReader(io.StringIO(invoke("list", "--format", "csv").stdout)))
    assert [row["key"] for row in listed] == sorted(p.stem for p in (ROOT / "methods").iterdir())
    assert "ninomiya-victoir-commuting" in invoke("list").stdout
    template = invoke("new", "ubu").stdout
    assert template.count("# ") >= 4 and orders(write(template)) == ("2", "2")


def test_help_version_and_completion():
    assert all("Example" in command.help for command in main.commands.values())
    assert wordcheck.__version__ in invoke("--version").stdout
    assert "_WORDCHECK_COMPLETE" in invoke("completion", "bash").stdout
    completer = click.shell_completion.ShellComplete(main, {}, "wordcheck", "_WORDCHECK_COMPLETE")
    assert [item.value for item in completer.get_completions(["verify"], "yoshida8")] == [
        "yoshida8"
    ]


def test_the_api_is_small_frozen_and_located(write):
    assert all(hasattr(wordcheck, name) for name in wordcheck.__all__)
    result = wordcheck.verify(wordcheck.load(system="langevin", sequence="V R O R V"))
    assert (result.strong.order, result.strong.local) == (1, Fraction(3, 2))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.name = "other"
    with pytest.raises(wordcheck.InputError) as caught:
        wordcheck.load(path := write("system: langevin\nsequence: X"))
    assert (caught.value.file, caught.value.line) == (str(path), 2)


def test_a_crash_is_not_taken_for_a_missed_claim(monkeypatch):
    monkeypatch.delenv("WORDCHECK_DEBUG")
    monkeypatch.setattr("wordcheck.analysis.verify.verification.Grounds", None)
    result = invoke("verify", "baoab")
    assert result.exit_code == 2 and "internal error" in flat(result.stderr)

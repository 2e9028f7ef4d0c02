"""What a CI job relies on: every run ends, and no file can take over the runner or the terminal."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from conftest import ROOT, invoke

PROGRAM = [sys.executable, "-m", "wordcheck"]
ENDLESS = "system: {drift: [a], noise: [A, B, C]}\nsplit: {S: [a, A, B, C]}\nsequence: S\n"
ENDLESS += "expect: {strong: 8}"
GOOD = "name: same\nsystem: {drift: [a, b]}\nsequence: a b a\nexpect: {order: 2}\n"
BAD = GOOD.replace("a b a", "a b")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def stuck_in(function):
    """The program, with a library call that never returns and lets no other thread run."""
    code = f"""
import ctypes, wordcheck.analysis.verify.verification as v, wordcheck.api.explaining as e
{function} = lambda *_: ctypes.PyDLL(None).sleep(600)
from wordcheck.cli import main; main()"""
    return [sys.executable, "-c", code]


@pytest.mark.long
def test_a_single_library_call_cannot_escape_the_timeout():
    arguments = ["verify", "baoab", "--timeout", "1", "--format", "json"]
    run = subprocess.run([*stuck_in("v.notes_on"), *arguments], capture_output=True, timeout=60)
    (result,) = json.loads(run.stdout)["results"]
    assert run.returncode == 3 and result["timed_out"] and result["weak"]["order"] == "2"
    arguments = ["modified", "strang", "--timeout", "0.5"]
    run = subprocess.run(
        [*stuck_in("e.modified_equation"), *arguments], capture_output=True, timeout=60
    )
    assert run.returncode == 3 and b"time ran out" in run.stderr


def test_an_abort_for_lack_of_memory_is_one_failed_file():
    code = "import os, wordcheck.engine.orders.written_out as d\n"
    code += "d.WithoutRandomness.decide = lambda *_: os.abort()\n"
    code += "from wordcheck.cli import main; main()"

    def limited():
        resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command = [sys.executable, "-c", code, "verify", "strang", "baoab", "-q"]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=limited)
    assert run.returncode == 3 and "strang: the work ran out of memory" in run.stderr
    assert "BAOAB: strong order 1" in run.stdout


@pytest.mark.long
def test_a_thousand_steps_in_one_fit_in_a_gigabyte(write):
    path = write("system: langevin\nsequence: " + "B A O A B " * 1000)
    command = [*PROGRAM, "verify", path, "--format", "csv", "--index", "i=3"]
    run = subprocess.run(
        command,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    # The error of one step of length 1/1000, a thousand times: 1000/(12*1000^3).
    assert run.returncode == 0 and b",1/12000000," in run.stdout


def workers_of(process, count):
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    for _ in range(600):
        if len(found := children.read_text().split()) >= count:
            return [*map(int, found)]
        time.sleep(0.05)
    raise AssertionError("no workers")


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().split()[2] != "Z"


@on_linux
def test_a_dead_worker_is_one_failed_file(write):
    files = [write(ENDLESS, "endless.yaml"), write(GOOD, "1.yaml"), write(GOOD, "2.yaml")]
    command = [
        *PROGRAM,
        "verify",
        *files,
        "-j",
        "2",
        "--limit",
        "words=100000000",
        "--format",
        "json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        os.kill(workers_of(process, 2)[0], signal.SIGKILL)
        report = json.loads(process.stdout.read())
    assert process.returncode == 3 and len(report["results"]) == 2
    assert [Path(error["file"]).name for error in report["errors"]] == ["endless.yaml"]


@on_linux
@pytest.mark.parametrize("sign", [signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_their_parent(sign):
    command = [*stuck_in("v._ever_stronger"), "verify", "baoab", "ubu", "-j", "2"]
    with subprocess.Popen(command) as process:
        workers = workers_of(process, 2)
        time.sleep(0.3)
        process.send_signal(sign)
    for _ in range(100):
        time.sleep(0.05 * any(map(is_running, workers)))
    assert not any(map(is_running, workers))


@on_linux
@pytest.mark.parametrize("arguments", [["verify", "abo"], ["list", "--format", "csv"], ["--help"]])
def test_a_full_disk_is_named(arguments):
    with open("/dev/full", "w") as full:
        run = subprocess.run([*PROGRAM, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2
    assert run.stderr == "wordcheck: standard output: cannot be written: No space left on device\n"


def test_a_terminal_of_no_width_still_gets_the_verdict():
    run = subprocess.run(
        [*PROGRAM, "verify", "baoab"], capture_output=True, env=os.environ | {"COLUMNS": "0"}
    )
    assert b"BAOAB: strong order 1, weak order 2" in run.stdout


def test_junit_cases_have_names_of_their_own(write):
    good, bad = write(GOOD, "good.yaml"), write(BAD, "bad.yaml")
    report = invoke("verify", good, bad, bad, "strang", "none", "none", "--format", "junit").stdout
    names = [case.get("name") for case in ElementTree.fromstring(report).iter("testcase")]
    assert len(set(names)) == 6 and "Strang" in names and f"same ({bad})" in names


def test_a_timeout_is_annotated_for_github(write):
    path = write(ENDLESS.replace("expect: {strong: 8}", ""))
    result = invoke("verify", path, "--max-weight", 8, "--timeout", 0.5, "--format", "github")
    assert result.exit_code == 3 and result.stdout.startswith("::warning file=")
    assert "ime ran out" in result.stdout and "\nok" not in result.stdout


@pytest.mark.parametrize("form", ["table", "csv", "json", "latex", "markdown", "junit", "github"])
@pytest.mark.parametrize("quiet", [[], ["-q"]])
def test_no_file_speaks_to_the_runner_or_the_terminal(write, tmp_path, monkeypatch, form, quiet):
    monkeypatch.chdir(tmp_path)
    hostile = "::stop-commands::x ##[error]y ##vso[task.complete]" + " ::add-mask::z" * 12
    write(BAD.replace("same", json.dumps(hostile)), "::error::\x1b[2J##[group].yaml")
    write(json.dumps({hostile: 1}), "::warning::\x1b]0;t\x07.yaml")
    result = invoke("verify", ".", "--format", form, *quiet)
    assert result.exit_code == 2
    for line in (result.stdout + result.stderr).splitlines():
        assert "##[" not in line and "##vso[" not in line and line.isprintable(), line
        assert not line.lstrip().startswith("::") or line.startswith("::error file="), line
    if form == "json":
        assert json.loads(result.stdout)["results"][0]["name"] == hostile


@pytest.mark.parametrize(
    "secret",
    [
        "password: *hunter2",
        "hunter2: x",
        "system: hunter2",
        "system: {hunter2: 1}",
        "a: !hunter2 x",
        "hunter2: 1\nhunter2: 2",
        "a: [hunter2(1, 2)]",
        "format: hunter2",
        "hunter2",
    ],
)
def test_nothing_is_quoted_from_a_file_that_is_no_system(write, secret):
    write(secret, "secret.yaml")
    result = invoke("verify", write("system: secret.yaml\nsequence: a"), "--format", "json")
    assert result.exit_code == 2 and "secret.yaml:" in result.stderr
    assert "hunter2" not in result.stdout + result.stderr


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_hook_through_pre_commit(tmp_path):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    # The installed program stands in for the environment that pre-commit would build.
    local = {"repos": [{"repo": "local", "hooks": [hook | {"language": "system"}]}]}
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "PRE_COMMIT_HOME": str(tmp_path / "cache")}
    project = tmp_path / "project"

    def run(*command):
        return subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)

    def checked(files):
        for name, text in files.items():
            (project / name).parent.mkdir(parents=True, exist_ok=True)
            (project / name).write_text(text)
        run("git", "init", "-q")
        run("git", "add", ".")
        result = run(sys.executable, "-m", "pre_commit", "run", "--verbose")
        run("git", "-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-qm", "x")
        return result

    commuting = 'system: {drift: [a, b], vanishing: ["[a,b]"]}'
    first = checked(
        {
            ".pre-commit-config.yaml": yaml.safe_dump(local),
            "compose.yaml": "services: {web: [}",
            "physics/base.yaml": commuting,
            "methods/.settings.yaml": "colour: blue",
            "methods/system.yaml": "system: ../physics/base.yaml",
            "methods/lie.yaml": "system: system.yaml\nsequence: a b\nexpect: {order: 2}",
            "methods/other.yaml": GOOD,
        }
    )
    assert first.returncode == 0 and "lie: order" in first.stdout, first.stdout
    second = checked({"physics/base.yaml": "system: {drift: [a, b]}"})
    assert second.returncode == 1 and "claimed order 2 is missed" in second.stdout
    assert "same" not in second.stdout
    assert checked({"compose.yaml": "services: {}"}).returncode == 0
    assert "broken.yaml:1" in checked({"methods/broken.yaml": "sequnce: a"}).stdout

"""The answer comes first: the last line names the cause, and a tick means that all is well."""

import re

import pytest
from conftest import CASES, as_json, flat, invoke

import wordcheck

OPEN = CASES / "open"


def last_line(*arguments):
    result = invoke("verify", "-q", *arguments)
    return result.stdout.strip(), result.exit_code


@pytest.mark.parametrize(
    ("name", "cause", "status", "strict"),
    [
        ("nothing-checked", "nothing was checked.*`each`", 0, 1),
        ("unread-temporary", "line 6 has no effect", 0, 0),
        ("culprit", r"missed at the term f\(x\)\*diff\(g\(x\), x\) \+ g\(x\)\^2", 1, 1),
        ("long-fractions", r"miss order 4 only beyond 1\d digits, and --tolerance", 1, 1),
    ],
)
def test_no_tick_and_the_cause(name, cause, status, strict):
    text, found = last_line(OPEN / f"{name}.yaml")
    assert re.search(cause, text) and text[0] not in "✓+" and found == status
    assert last_line(OPEN / f"{name}.yaml", "--strict")[1] == strict


def test_strict_needs_a_claim_and_an_order(write):
    assert last_line("baoab", "--strict")[1] == 0
    for keys in ("sequence: a b", "sequence: [a: 2, b: 1]\nexpect: {order: 0}"):
        path = write(f"system: generic\n{keys}")
        assert (last_line(path)[1], last_line(path, "--strict")[1]) == (0, 1)
    assert last_line(path)[0][0] in "✗x"


def test_reports_fail_what_the_status_fails(write):
    exact = write("system: generic\nsequence: [exp: {a: h, b: h}]\nexpect: {order: 4}")
    for arguments in ([exact, "--strict"], [OPEN / "force-starts-at-zero.xml"]):
        assert 'failures="1"' in invoke("verify", *arguments, "--format", "junit").stdout
        assert invoke("verify", *arguments, "--format", "github").stdout.startswith("::error")


def test_the_tolerance_that_is_named_works():
    path = OPEN / "long-fractions.yaml"
    tolerance = re.search(r"--tolerance (\S+)", last_line(path)[0])[1]
    assert last_line(path, "--tolerance", tolerance)[1] == 0
    assert "sum to 1, not 1" not in flat(invoke("verify", path).stdout)


BORIS = """
system:
  indices: {i: 3, j: i}
  state: [q_i, p_i]
  functions: [E_i]
  drift:
    a: {q_i: "p_i/sqrt(1 + sum(p_j^2, j))"}
    b: {p_i: E_i(q), q_i: 0}
    c: {p_1: "p_2/sqrt(1 + sum(p_j^2, j))", p_2: "-p_1/sqrt(1 + sum(p_j^2, j))"}
solvers: {c: midpoint}
sequence: a b c b a
"""


@pytest.mark.long
def test_the_default_output_fits_on_a_screen(write):
    for method in (write(BORIS), CASES / "written" / "python.yaml", "boris", "gjf"):
        text = invoke("verify", method).stdout
        assert len(text.splitlines()) <= 75 and "status" in text, method
    assert "S.1_i" in invoke("verify", CASES / "written" / "python.yaml").stdout


def test_compare_shows_brackets_and_warns_of_different_orders():
    text = flat(invoke("compare", "forest-ruth", "strang").stdout)
    assert "[a,[a,b]] -1/24" in text and "different orders" in text and "alike" not in text


def test_stability_gives_the_usable_limit_and_the_equation_that_it_solved():
    found, exact = as_json("stability", OPEN / "narrow-gap.yaml"), wordcheck.stability("bcss3")
    assert found["limit"] == pytest.approx(2.976, abs=1e-3)
    assert (found["usable_limit"], found["rho"]) == pytest.approx((4.66, exact.rho), rel=1e-3)
    damped = invoke("stability", OPEN / "stability-heading.yaml", "--friction", 0.8, "--set", "K=4")
    assert "q'' = -q - 0.4 q'" in damped.stdout


def test_at_least_zero_gets_no_tick(write):
    path = write("system: langevin\nsequence: [B: 1/2, A: 1, O: 1]")
    text, status = last_line(path, "--max-weight", "1/2")
    assert "weak order at least 0" in text and text[0] not in "✓+" and status == 0


def test_either_table_of_an_ode_has_its_count():
    for kind in ("strong", "weak"):
        assert "the 6 violated conditions" in flat(
            invoke("verify", "strang", "--kind", kind).stdout
        )

"""Generalized and effective orders, and claims of other kinds."""

import mpmath
import pytest
import yaml
from conftest import CASES, as_json, flat, invoke, orders

import wordcheck

ORDERS = CASES / "orders"


def verified(*arguments, status=0):
    (result,) = as_json("verify", *arguments, "--kind", "weak", status=status)["results"]
    return result


@pytest.mark.parametrize("name", ["aba864", "aba1064", "plf764", "saba2", "sabac2"])
def test_generalized_orders_are_sharp(name):
    claimed = yaml.safe_load((path := ORDERS / f"{name}.yaml").read_text())["expect"]["generalized"]
    assert verified(path)["generalized"] == {"orders": [*map(str, claimed)], "sharp": True}


def test_generalized_order_with_formulas_and_claims_that_fail(write):
    saba = (ORDERS / "saba2.yaml").read_text()
    newton = write(saba.replace("{drift: [a, b]}", "newton\nsplit: {a: [a], b: [b]}"))
    assert verified(newton)["generalized"]["orders"] == ["4", "2"]
    assert verified(newton, "--small", "a", status=1)["generalized"]["orders"] == ["2", "2"]
    for claim in ("[6, 2]", "[4, 4]", "[4]"):
        result = invoke("verify", write(saba.replace("[4, 2]", claim)), "-q")
        assert result.exit_code == 1 and "is missed: it has (4, 2)" in result.stdout


@pytest.mark.parametrize(("name", "order"), [("takahashi-imada", "4"), ("pmlf6", "6")])
def test_the_printed_processor_gives_the_effective_order(write, name, order):
    path = ORDERS / f"{name}.yaml"
    assert (verified(path)["effective"]["order"], verified(path)["effective"]["sharp"]) == (
        order,
        True,
    )
    (stage,) = (
        line for line in invoke("verify", path).stdout.splitlines() if line.startswith("exp:")
    )
    assert orders(write(f"{path.read_text()}processor:\n  - {stage}")) == (order, order)


def test_effective_orders(write):
    takahashi = verified(ORDERS / "takahashi-imada.yaml")["effective"]["processor"]
    assert takahashi == [{"bracket": "[a,b]", "coefficient": "-1/24"}]
    kernel = (ORDERS / "pmlf6.yaml").read_text()
    generic = write(kernel.replace(', vanishing: ["[b,[b,[b,a]]]"]', ""))
    assert verified(generic, status=1)["effective"]["order"] == "4"
    newton = kernel.replace(
        '{drift: [a, b], vanishing: ["[b,[b,[b,a]]]"]}', "newton\nsplit: {a: [a], b: [b]}"
    )
    assert verified(write(newton))["effective"]["order"] == "6"
    assert verified("lie-trotter", "--effective")["effective"]["order"] == "2"
    assert verified("strang", "--effective")["effective"] == {
        "order": "2",
        "sharp": True,
        "processor": [],
    }


def test_a_processor_with_a_solver_is_undone_exactly(write):
    text = "system: newton\nsolvers: {B: euler}\nprocessor: [B: -1/2]\nsequence: B A"
    assert orders(write(text)) == ("2", "2")
    assert as_json("simulate", write(text))["strong"]["slope"] == pytest.approx(2, abs=0.1)


def test_verify_says_when_the_order_undersells_a_method(write):
    assert "With a processor the order would be 2" in " ".join(verified("lie-trotter")["notes"])
    assert "positions has order 2" in " ".join(verified("baoa")["notes"])
    plain = (
        (ORDERS / "aba1064.yaml")
        .read_text()
        .replace("small: [b]", "")
        .replace(", generalized: [10, 6, 4]", "")
    )
    assert "If b is small, the generalized order is (10, 6, 4)" in " ".join(
        verified(write(plain))["notes"]
    )
    assert not verified("strang")["notes"] and not verified("baoab")["notes"]


@pytest.mark.parametrize(
    ("unknowns", "lists", "target", "nodes"),
    [
        ("x", "a: [x, 1 - 2*x], b: [1/2]", "4,2", {"x": "1/2 - sqrt(3)/6"}),
        (
            "x, y",
            "a: [x, 1/2 - x], b: [y, 1 - 2*y]",
            "6,2",
            {"x": "1/2 - sqrt(15)/10", "y": "5/18"},
        ),
    ],
)
def test_solve_finds_the_gauss_nodes(write, tmp_path, unknowns, lists, target, nodes):
    path = write(
        f"system: {{drift: [a, b]}}\nunknowns: [{unknowns}]\n"
        f"sequence: [alternate: {{{lists}, symmetric: true}}]"
    )
    out = tmp_path / "solved.yaml"
    found = as_json(
        "solve", path, "--small", "b", "--generalized", target, "--positive", "--write", out
    )
    assert found["solutions"] == [nodes] and found["complete"]
    assert verified(out)["generalized"]["orders"] == target.split(",")


def test_solve_and_refine_for_an_effective_order(write):
    kernel = (ORDERS / "takahashi-imada.yaml").read_text()
    unknown = write(kernel.replace("(1/24)", "c") + "unknowns: [c]")
    assert as_json("solve", unknown)["solutions"] == [{"c": "1/24"}]
    (entry,) = as_json("refine", write(kernel.replace("1/24)", "0.04167)")), "--digits", 12)[
        "coefficients"
    ]
    assert entry["new"] == "0.0416666666667"
    entries = as_json("refine", ORDERS / "saba2.yaml", "--digits", 40)["coefficients"]
    with mpmath.workdps(50):
        assert abs(mpmath.mpf(entries[1]["new"]) - 1 / mpmath.sqrt(3)) < 1e-39


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("system: newton\nsequence: B A B\nexpect: {invariant: 2}", "no `density`"),
        ("system: newton\nsequence: B A B\nexpect: {generalized: [4, 2]}", "needs small letters"),
        ("system: newton\nsequence: B A B\nsmall: [z]", "undeclared letter 'z'"),
        ("system: langevin\nsequence: BAOAB\nprocessor: [O: 1/2]", "cannot have noise"),
        (
            "system: langevin\nsequence: BAOAB\nexpect: {marginal: {x: 2}}",
            "unknown state variable 'x'",
        ),
        ("system: langevin\nsequence: BAOAB\nexpect: {effective: 2}", "without noise"),
        ("system: cir\nsequence: [exp: {a: h}]\nexpect: {stability: 2}", "needs an oscillator"),
        (
            "system: {drift: [a, b]}\nsmall: b\nexpect: {generalized: [2, 4]}\nsequence: a b",
            "never rises",
        ),
    ],
)
def test_claims_that_make_no_sense(write, text, message):
    result = invoke("verify", write(text))
    assert result.exit_code == 2 and message in flat(result.stderr)
    assert "method.yaml:3:" in result.stderr


def test_a_claim_of_digits(write):
    table = (CASES / "deterministic" / "yoshida6.yaml").read_text()
    outcomes = [
        invoke(
            "verify", write(table.replace("{order: 6}", f"{{order: 6, digits: {n}}}")), "-q"
        ).exit_code
        for n in (13, 20)
    ]
    assert outcomes == [0, 1]


def test_the_processor_that_is_printed_replaces_a_wrong_one(write):
    kernel = "system: generic\nsequence: a b\n"
    stage = wordcheck.verify(write(kernel + "processor: [a: 1/3]"), effective=True).effective.stage
    assert wordcheck.verify(write(kernel + f"processor: [{stage}]")).weak.order == 2


def test_solve_says_which_claims_it_leaves_aside(write, tmp_path):
    family = "system: generic\nunknowns: [x]\nsequence: [a: x, b: 1, a: 1 - x]\n"
    path = write(family + "expect: {order: 2, stability: 3}")
    result = invoke("solve", path, "--write", tmp_path / "out.yaml")
    assert "`stability` are no target" in result.stdout
    assert "the best solution misses the `stability` claim: it has 2\n" in result.stderr

"""Cost, efficiency and `rank`."""

import csv
import io

import mpmath
import pytest
from conftest import as_json, invoke


@pytest.mark.long
def test_forces_are_counted_as_a_code_would_count_them():
    expected = {
        "obabo": 1,
        "baoab": 1,
        "ubu": 1,
        "gjf": 1,
        "quicsort": 2,
        "bbk": 1,
        "shifted-ode": None,
    }
    ranked = {m["name"]: m["forces"] for m in as_json("rank", "--system", "langevin")["methods"]}
    assert {name: ranked[name] for name in expected} == expected
    assert as_json("stability", "displaced-force")["forces"] == 3
    assert as_json("stability", "baoab-respa")["forces"] == 3


def test_efficiencies_are_those_of_the_literature():
    # Omelyan, Mryglod and Folk (2002); Ostmeyer, J. Phys. A 56 (2023), for order 4.
    expected = {
        "strang": 10.73,
        "omelyan2": 29.24,
        "forest-ruth": 0.315,
        "suzuki4": 1.10,
        "blanes-moan-s6": 10.2,
    }
    found = [m["efficiency"] for m in as_json("compare", *expected)["methods"]]
    assert found == pytest.approx([*expected.values()], rel=4e-3)


@pytest.mark.long
def test_rank_puts_baoab_first():
    options = ("rank", "--system", "langevin", "--stages", 5)
    first, second, *_ = as_json(*options)["methods"]
    figures = ("sequence", "strong", "weak", "invariant", "marginal", "high_friction", "forces")
    assert [first[key] for key in figures] == ["B A O A B", "1", "2", "2", "2", "4", 1]
    assert "B A O A" in [shift["sequence"] for shift in first["shifts"]]
    assert {"O B A B O", "A B O B A"} <= {own["sequence"] for own in (second, *second["shifts"])}
    rows = list(csv.DictReader(io.StringIO(invoke(*options, "--format", "csv").stdout)))
    best = [
        r["sequence"]
        for r in rows
        if (r["invariant"], r["marginal"], r["high_friction"]) == ("2", "2", "4")
    ]
    assert len(rows) == 66 and best == ["B A O A B"]


def test_rank_joins_strings_that_are_one_map(write):
    path = write("system: {drift: [a, b, c], vanishing: ['[b,c]']}")
    groups = as_json("rank", path, "--stages", 5)["methods"]
    maps = [{own["sequence"], *own["same"]} for best in groups for own in (best, *best["shifts"])]
    assert {"a b c a", "a c b a", "a b c b a", "a c b c a"} in maps


@pytest.mark.long
def test_rank_of_the_catalogue(tmp_path):
    options = ("rank", "--system", "generic", "--order", 4)
    methods = as_json(*options, "--plot", tmp_path / "cost.png")["methods"]
    assert {m["weak"] for m in methods} == {"4"} and (tmp_path / "cost.png").exists()
    names = [m["name"] for m in methods]
    assert names.index("blanes-moan-s6") < names.index("pefrl") < names.index("forest-ruth")
    forces = [
        m["forces"] + 2 * m["gradients"] for m in as_json(*options, "--by", "forces")["methods"]
    ]
    assert forces == sorted(forces) and forces[0] == 3


@pytest.mark.long
def test_without_an_accuracy_no_order_wins():
    text = invoke("rank", "--system", "generic").stdout
    assert "Ranked first at order 10: sofroniou10; at order 8" in text and "comes first" not in text
    assert max(map(len, text.splitlines()[:-1])) <= 80 and text.count(" method ") == 1


def test_the_steps_that_reach_an_accuracy_are_those_of_a_run_by_hand(write):
    system = "{state: [q, p], drift: {a: {q: p}, b: {p: -q}}, example: {q: 1, p: 0}}"
    options = ("--stages", 3, "--accuracy", 1e-4, "--time", 3)
    first, *_ = as_json("rank", write(f"system: {system}"), *options)["methods"]

    def error(steps):
        q, p, h = 1, 0, 3 / steps
        for _ in range(steps):
            for part in first["sequence"].split():
                t = h / first["sequence"].count(part)
                q, p = (q + t * p, p) if part == "a" else (q, p - t * q)
        return abs(complex(q, -p) - mpmath.expj(3))

    assert error(first["steps"]) <= 1e-4 < error(int(first["steps"] / 1.04))
    assert first["work"] == first["steps"]
    assert "without noise" in invoke("rank", "baoab", "--accuracy", 0.1).stderr


@pytest.mark.parametrize(("field", "commute"), [("sin(x)", False), ("x", True)])
def test_ito_parts_commute_only_if_the_correction_does_too(write, field, commute):
    """With a = A the bracket is zero, but a commutes with A'A only if the field is linear."""
    fields = f"drift: {{a: {{x: {field}}}}}, noise: {{A: {{x: {field}}}}}"
    path = write(f"system: {{calculus: ito, state: [x], {fields}}}\nsequence: a A")
    first, *_ = as_json("rank", path, "--stages", 3)["methods"]
    assert len(first["same"]) == (3 if commute else 0)
    assert commute or first["weak"] == "2"

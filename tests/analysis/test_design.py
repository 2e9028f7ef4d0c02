"""`conditions` and `solve`."""

import re
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from conftest import CASES, ROOT, as_json, flat, invoke, orders

TRIPLE_JUMP = """
    system: {drift: [a, b]}
    unknowns: [w]  # the outer weight
    sequence:
      - compose: {base: a b a, weights: [w, 1 - 2*w, w]}
    expect: {order: 4}
"""
UNEVEN = "system: langevin\nunknowns: [x, y]\nsequence: [B: x, A: y, O: 1, A: 1 - y, B: 1 - x]"
FOSTER = """
    system: {indices: {i: 2, j: 2}, drift: [a], noise: [A_i], vanishing: ["[A_i,A_j]"]}
    unknowns: [x, y]
    sequence: [a: x, exp: {A_i: W/2 + y*H}, a: 1 - 2*x, exp: {A_i: W/2 - y*H}, a: x]
    expect: {strong: 3/2}
"""
YOSHIDA = """
    system: {drift: [a, b]}
    unknowns: [w1, w2, w3]
    sequence:
      - compose: {base: a b a, symmetric: true, weights: [w3, w2, w1, 1 - 2*(w1 + w2 + w3)]}
    expect: {order: 6}
"""


def alternating(system, count):
    names = {part: [f"{part}{k}" for k in range(count)] for part in "ab"}
    return f"system: {system}\nunknowns: {names['a'] + names['b']}\nsequence: [alternate: {names}]"


def solutions(path, *options):
    """The solutions as numbers, after `verify` has accepted each."""
    found = as_json("solve", path, *options)
    claims = [x for kind, order in found["target"].items() for x in (f"--expect-{kind}", order)]
    for solution in found["solutions"]:
        values = [x for item in solution.items() for x in ("--set", "=".join(item))]
        assert invoke("verify", path, "--quiet", *values, *claims).exit_code == 0
    return [{k: sympy.sympify(v) for k, v in solution.items()} for solution in found["solutions"]]


def counts(path, *options):
    return list(
        Counter(e["weight"] for e in as_json("conditions", path, *options)["equations"]).values()
    )


def test_generic_letters_have_one_condition_for_each_lyndon_word(write):
    assert counts(write(alternating("{drift: [a, b]}", 8)), "--order", 8) == [
        2,
        1,
        2,
        3,
        6,
        9,
        18,
        30,
    ]


def test_nystrom_methods_have_fewer(write):
    # The dimensions of the Nyström Lie algebra (McLachlan and Murua).
    bracket = alternating('{drift: [a, b], vanishing: ["[b,[b,[b,a]]]"]}', 5)
    assert counts(write(bracket), "--order", 6) == [2, 1, 2, 2, 4, 5]
    newton = alternating("newton\nsplit: {a: [a], b: [b]}", 5)
    assert counts(write(newton), "--order", 6) == [2, 1, 2, 2, 4, 5]


def test_the_equations_hold_for_ruths_method_and_only_to_order_3(write):
    path = write(alternating("{drift: [a, b]}", 3))
    ruth = dict(
        zip(
            ["a0", "a1", "a2", "b0", "b1", "b2"],
            sympy.sympify(["7/24", "3/4", "-1/24", "2/3", "-2/3", "1"]),
            strict=True,
        )
    )
    equations = as_json("conditions", path, "--order", 4)["equations"]
    failing = {e["weight"] for e in equations if sympy.parse_expr(e["lhs"]).subs(ruth) != 0}
    assert failing == {"4"}


def test_the_triple_jump(write):
    path = write(TRIPLE_JUMP)
    (equation,) = as_json("conditions", path)["equations"]
    assert sympy.expand(sympy.sympify(f"{equation['lhs']} + 2*w^3 + (1 - 2*w)^3")) == 0
    (real,) = solutions(path)
    assert sympy.simplify(real["w"] - 1 / (2 - sympy.cbrt(2))) == 0
    assert sorted(abs(complex(s["w"]).imag) > 0.1 for s in solutions(path, "--complex")) == [
        False,
        True,
        True,
    ]
    assert as_json("solve", path, "--positive", status=1)["status"] == "impossible"


def test_baoab_is_the_only_one_of_weak_order_2_and_3_is_impossible(write):
    path, half = write(UNEVEN), sympy.Rational(1, 2)
    assert {e["lhs"] for e in as_json("conditions", path, "--weak", 2)["equations"]} == {
        "2*x - 1",
        "2*y - 1",
    }
    assert solutions(path, "--weak", 2) == [{"x": half, "y": half}]
    impossible = invoke("solve", path, "--weak", 3, "--complex")
    assert impossible.exit_code == 1 and "no solution exists" in impossible.stdout


def test_foster_dos_reis_strange_is_found(write):
    best = solutions(write(FOSTER))[0]
    assert (best["x"], best["y"]) == (sympy.expand((3 - sympy.sqrt(3)) / 6), sympy.sqrt(3))


def test_yoshidas_three_solutions_are_found_with_a_first(write):
    found = [float(s["w1"]) for s in solutions(write(YOSHIDA))]
    assert found == pytest.approx(
        [-1.17767998417887, -2.13228522200144, 0.00152886228424922], abs=1e-13
    )


def test_unknown_lengths_of_noisy_stages(write):
    path = write("system: langevin\nunknowns: [x, y]\nsequence: [O: x, B: 1/2, A: 1, B: 1/2, O: y]")
    assert [e["lhs"] for e in as_json("conditions", path, "--strong", 1)["equations"]] == [
        "x + y - 1"
    ]
    assert solutions(path, "--weak", 2) == [dict.fromkeys("xy", sympy.Rational(1, 2))]


@pytest.mark.parametrize(
    ("names", "sequence", "equations"),
    [
        ("x", "[A: x, B: 1/2, a: 1, B: 1/2]", {"x - 1"}),
        ("x, y, u, v", "[A: x, a: 1/2, A: y, B: u, a: 1/2, B: v]", {"x + y - 1", "u + v - 1"}),
        ("x", "[either: [[A: x, a: 1], [A: 1/2, a: 1, A: 1/2]], B: 1]", {"x - 1"}),
        ("x", "[B: 1/2, A: x, a: 1, A: 1/2 - x, B: 1/2, A: 1/2]", set()),
    ],
)
def test_each_noise_and_each_outcome_has_its_own_cuts(write, names, sequence, equations):
    # Strong order 1/2 asks only that each noise be read once, and the drift run for one step.
    path = write(
        f"system: {{drift: [a], noise: [A, B]}}\nunknowns: [{names}]\nsequence: {sequence}"
    )
    assert {
        e["lhs"] for e in as_json("conditions", path, "--strong", "1/2")["equations"]
    } == equations
    assert solutions(path, "--strong", "1/2", "--starts", 5)


def test_a_known_noisy_stage_may_run_backwards(write):
    path = write(
        "system: {drift: [a], noise: [A]}\nunknowns: [x]\n"
        "sequence: [A: 1, a: x, A: -1/2, a: 1 - x, A: 1/2]"
    )
    # x = 0 is Strang's method.
    assert {"x": 0} in solutions(path, "--weak", 2)


def test_rounded_numbers_beside_unknowns(write):
    text = (ROOT / "methods" / "blanes-moan-s10.yaml").read_text()
    text = re.sub(r"0\.\d{12,}", lambda m: f"{float(m[0]):.8f}", text)
    path = write(text.replace("sequence:\n", "unknowns: [x]\nsequence:\n  - a: x\n"))
    assert solutions(path, "--order", 6, "--starts", 3) == [{"x": 0}]
    assert as_json("solve", path, "--order", 8, "--starts", 3, status=3)["status"] == "none found"
    assert "7" in {e["weight"] for e in as_json("conditions", path, "--order", 8)["equations"]}


def test_close_and_double_roots(write):
    start = "system: {drift: [a, b]}\nunknowns: [x]\nsequence: "
    close = solutions(
        write(start + "[a: 1/2 + (x - 1)*(x - 1 - 10^-12), b: 1, a: 1/2]"), "--order", 2
    )
    assert sorted(s["x"] - 1 for s in close) == [0, sympy.Rational(1, 10**12)]
    double = write(
        start.replace("[x]", "[x, y]") + "[a: x, b: 1/2, a: 1 - 2*x, b: 1/2, a: x + y^2]"
    )
    assert {s["y"] for s in solutions(double, "--order", 2)} == {0}


def test_radicals_in_the_file(write):
    path = write("system: {drift: [a, b]}\nunknowns: [x]\nsequence: [a: x^2/sqrt(2), b: 1, a: 1/2]")
    assert sorted(float(s["x"]) for s in solutions(path, "--order", 2)) == pytest.approx(
        [-(2**-0.25), 2**-0.25]
    )


def test_a_free_parameter_is_named_and_spent(write):
    path = write(
        "system: {drift: [a, b]}\nunknowns: [x, y]\nsequence: [a: x, b: 1/2, a: y, b: 1/2, a: x]"
    )
    assert as_json("solve", path, "--order", 2)["free"] == ["x"]
    # Omelyan, Mryglod and Folk's optimum.
    assert float(solutions(path, "--order", 2, "--minimize")[0]["x"]) == pytest.approx(
        0.1931833275037836, abs=1e-15
    )


def test_a_family_is_searched_numerically(write):
    path = write(alternating("{drift: [a, b]}", 3))
    assert len(solutions(path, "--order", 3, "--starts", 10)) == 3
    # No method of order 3 has positive steps (Sheng, Suzuki), but a search cannot prove it.
    assert (
        as_json("solve", path, "--order", 3, "--positive", "--starts", 5, status=3)["status"]
        == "none found"
    )


def test_write_saves_a_method_and_overwrites_nothing(write, tmp_path):
    write("system: {drift: [a, b]}", "two.yaml")
    path = write(TRIPLE_JUMP.replace("{drift: [a, b]}", "two.yaml"))
    (tmp_path / "out").mkdir()
    out = tmp_path / "out" / "solved.yaml"
    assert invoke("solve", path, "--write", out).exit_code == 0
    assert orders(out) == ("4", "4")
    out.write_text("mine")
    refused = invoke("solve", path, "--write", out)
    assert (refused.exit_code, out.read_text()) == (2, "mine") and "--force" in refused.stderr
    assert invoke("solve", path, "--write", out, "--force").exit_code == 0
    assert [file.name for file in out.parent.iterdir()] == ["solved.yaml"]


@pytest.mark.parametrize("parts", [2, 20])
def test_a_composition_has_the_same_few_conditions_for_any_number_of_parts(write, parts):
    letters = [f"g{k}" for k in range(parts)]
    text = (CASES / "speed" / "composition8.yaml").read_text()
    text = text.replace("[a, b]", str(letters)).replace(
        "a b a", " ".join(letters + letters[-2::-1])
    )
    assert counts(write(text), "--order", 8) == [1, 1, 2, 4]


def test_the_equations_of_a_composition_are_those_of_its_stages(write):
    halves = "[w1/2, (w1 + w2)/2, (w2 + w3)/2]"
    start = "system: {drift: [a, b]}\nunknowns: [w1, w2, w3]\nsequence: "
    equations = [
        as_json("conditions", write(start + sequence), "--order", 6)["equations"]
        for sequence in (
            "[compose: {base: a b a, weights: [w1, w2, w3], symmetric: true}]",
            f"[alternate: {{a: {halves}, b: [w1, w2, w3], symmetric: true}}]",
        )
    ]
    assert equations[0] == equations[1] and len(equations[0]) == 4


@pytest.mark.long
def test_a_search_finds_many_compositions_of_order_8():
    found = as_json("solve", CASES / "speed" / "composition8.yaml", "--order", 8, "--starts", 60)
    assert len(found["solutions"]) >= 4
    for solution in found["solutions"]:
        *outer, middle = map(Fraction, solution.values())
        for n in (1, 3, 5, 7):
            assert abs(2 * sum(w**n for w in outer) + middle**n - (n == 1)) < 1e-24


def test_rounded_numbers_lose_no_equation():
    path = CASES / "faults" / "rounded-unknowns.yaml"
    assert counts(path, "--order", 6) == [1, 2]
    (found,) = solutions(path, "--order", 6, "--starts", 5)
    assert [float(found[name]) for name in "xyz"] == pytest.approx(
        [0.04297500168505, -3.37468214216e-5, 0.0015062438908523], abs=1e-13
    )


def test_the_error_that_is_minimized_is_that_of_the_system():
    found = as_json(
        "solve", CASES / "faults" / "minimize-logistic.yaml", "--order", 2, "--minimize"
    )
    assert float(found["solutions"][0]["s"]) == pytest.approx(1 / 2 - 3**0.5 / 6, abs=1e-15)
    assert found["details"][0]["weight"] == "5" and found["details"][0]["error"] > 1e-6


def test_solutions_are_ranked_by_the_first_weight_that_fails(write):
    (at_3,), (at_4,) = (
        as_json("solve", write(TRIPLE_JUMP), "--order", n)["details"] for n in (3, 4)
    )
    (compared, _) = as_json("compare", "forest-ruth", "suzuki4")["methods"]
    assert at_3["error"] == at_4["error"] == pytest.approx(compared["strong_error"])
    assert at_3["error"] > 0.01


def test_misuse(write):
    uneven = write(UNEVEN)
    idle = write(UNEVEN.replace("[x, y]", "[x, y, z]"), "idle.yaml")
    for arguments, message in [
        (["verify", uneven], "`wordcheck conditions`"),
        (["conditions", uneven], "no target order"),
        (["solve", idle, "--weak", 2], "idle.yaml:2: the unknown z appears nowhere"),
        (["solve", "strang"], "no `unknowns`"),
        (["refine", "strang"], "no decimal"),
        (["verify", uneven, "--set", "z=1"], "no unknown or coefficient 'z'"),
    ]:
        result = invoke(*arguments)
        assert result.exit_code == 2 and message in flat(result.stderr)

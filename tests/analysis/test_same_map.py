"""The cases of tests/cases/same, each of which says in its first lines what is right."""

import re
from math import sqrt

import pytest
import yaml
from conftest import CASES, as_json, flat, invoke

import wordcheck

SAME = CASES / "same"


def compared(*names):
    return as_json("compare", *(SAME / x if x.endswith(".yaml") else x for x in names))


@pytest.mark.parametrize(
    "pair",
    [
        ("velocity-verlet", "verlet-in-lines.yaml"),
        ("gradient-as-exp.yaml", "gradient-in-lines.yaml"),
        ("one-rotation.yaml", "two-half-rotations.yaml"),
    ],
)
def test_two_spellings_are_called_the_same_map(pair):
    found = compared(*pair)
    first, second = found["methods"]
    assert found["first_difference"] == {"strong": [], "weak": []}
    for key in ("forces", "gradients", "efficiency", "weak_error"):
        assert first[key] == pytest.approx(second[key])
    paths = (SAME / x if x.endswith(".yaml") else x for x in pair)
    assert "hey are the same map" in invoke("compare", *paths).stdout


def test_the_figures_of_the_literature():
    # Omelyan, Mryglod and Folk (2002): 1/sqrt(1/12^2 + 1/24^2), and a gradient counts twice.
    (verlet, _) = compared("verlet-in-lines.yaml", "velocity-verlet")["methods"]
    assert verlet["efficiency"] == pytest.approx(24 / sqrt(5))
    (chin, _) = compared("gradient-in-lines.yaml", "velocity-verlet")["methods"]
    assert (chin["forces"], chin["gradients"]) == (2, 1)


def test_baoab_in_lines_has_the_law_of_baoab():
    found = compared("baoab", "baoab-in-lines.yaml")
    table, lines = found["methods"]
    assert not found["first_difference"]["weak"] and found["first_difference"]["strong"]
    assert (lines["forces"], lines["invariant"], lines["high_friction"]) == (1, "2", "4")
    assert lines["weak_error"] == pytest.approx(table["weak_error"])


@pytest.mark.parametrize("order", ["a f b", "a b f", "f b a", "b a f"])
def test_cost_is_the_same_in_any_order_of_declaration(write, order):
    fields = {"a": "a: {q: p}", "f": "f: {p: -q}", "b": "b: {p: -sin(q)}"}
    drift = ", ".join(fields[x] for x in order.split())
    text = re.sub(r"drift: .*", f"drift: {{{drift}}}}}", (SAME / "cost-of-kicks.yaml").read_text())
    assert as_json("compare", write(text), write(text))["methods"][0]["forces"] == 4


@pytest.mark.long
@pytest.mark.parametrize("power", [0, 2, 5, 12])
def test_a_step_limit_is_found_at_any_scale(write, power):
    """One Euler step of a friction g has the determinant 1 - g h, which is -1 at h = 2/g."""
    text = (SAME / "stiff-friction.yaml").read_text().replace("100*", f"10^({power})*")
    limit = wordcheck.stability(write(text)).limit
    assert limit == pytest.approx(2 / 10**power, rel=1e-9)


def test_the_claim_of_stiff_friction_is_missed():
    result = invoke("verify", SAME / "stiff-friction.yaml", "-q")
    assert result.exit_code == 1 and "it has 0.02" in result.stdout


def test_no_line_is_expanded_at_infinite_friction():
    order = wordcheck.invariant(SAME / "friction-in-the-drift.yaml", friction="infinite").order
    assert order.order == 0


def test_the_error_formula_keeps_its_term_without_epsilon():
    assert "O(h^5 + eps^2*h^3)" in invoke("verify", SAME / "error-without-epsilon.yaml").stdout


def test_a_processor_in_lines_gives_its_order_when_it_is_typed_back(write):
    path = SAME / "effective-runge-kutta.yaml"
    shown = invoke("verify", path).stdout
    assert "Effective order 3, with `processor: P1`. Add the part `P1: [a]`" in flat(shown)
    (solver,) = (line for line in shown.splitlines() if line.startswith("P1: "))
    document = yaml.safe_load(path.read_text())
    document["split"] |= {"P1": ["a"]}
    document["solvers"] |= yaml.safe_load(solver)
    result = wordcheck.verify(document | {"processor": "P1", "expect": {}})
    assert (result.weak.order, result.weak.sharp) == (3, True)


def test_a_composition_takes_any_number_of_parts():
    assert [m["forces"] for m in compared("strang", "triple-jump")["methods"]] == [1, 3]
    assert wordcheck.stability("triple-jump").limit == pytest.approx(1.5734, abs=1e-4)
    for system in ("newton", "charged-particle"):
        assert wordcheck.verify(wordcheck.load("triple-jump", system=system)).weak.order == 4


def test_decimals_in_lines():
    order = wordcheck.verify(SAME / "decimals-in-lines.yaml").weak
    assert (order.order, order.sharp) == (4, True) and order.digits >= 14


def test_many_trivial_lines():
    system = {"state": ["x"], "functions": ["f"], "drift": {"a": {"x": "f(x)"}}}
    lines = [{"y": "x"}, *[{"y": "y + dt^3*f(y)"}] * 3, *[{"y": "1*y"}] * 400]
    method = {"system": system, "solvers": {"a": [*lines, {"x": "x + dt*f(y)"}]}, "sequence": "a"}
    assert wordcheck.verify(method).weak.order == 1


def test_the_figures_of_a_method_do_not_depend_on_its_place_in_a_comparison():
    # Leimkuhler and Matthews (2013): BAOAB has order 4 at high friction, and ABOBA has 2.
    found = compared("aboba", "baoab", "baoab")["methods"]
    assert [method["high_friction"] for method in found] == ["2", "4", "4"]


def test_kicks_on_both_sides_of_a_thermostat_in_one_line(write):
    noise = "sigma*sqrt(m_i*(1 - e^2)/(2*gamma))*xi(A_i)"
    lines = [{"e": "exp(-gamma*dt)"}, {"p_i": f"e*p_i - (1 + e)*dt/2*diff(V(q), q_i) + {noise}"}]
    split = {"A": ["a"], "O": ["b", "c", "A_i"]}
    aboba = {"system": "langevin", "split": split, "solvers": {"O": lines}, "sequence": "A O A"}
    order = wordcheck.invariant(aboba, friction="infinite").order
    assert (order.order, order.sharp) == (2, True)


@pytest.mark.parametrize("system", ["newton", "charged-particle"])
def test_strang_takes_any_number_of_parts(system):
    found = as_json("compare", "strang", "triple-jump", "--system", system)["methods"]
    assert [method["weak"]["order"] for method in found] == ["2", "4"]


def test_maps_that_are_seen_to_differ_are_not_called_the_same():
    shown = invoke("compare", "velocity-verlet", "position-verlet", "--max-weight", 2).stdout
    assert "same map" not in shown and "They agree up to weight 2, and differ" in shown


def test_a_kick_of_the_wrong_length_is_blamed_on_its_line():
    solvers = {"B": [{"p_i": "p_i + dt/2*F_i(q)"}]}
    notes = " ".join(
        wordcheck.verify({"system": "newton", "solvers": solvers, "sequence": "B A B"}).notes
    )
    assert "with B solved exactly the order would be 2" in notes and "sum to" not in notes

"""The orders of the stationary law."""

import math

import numpy as np
import pytest
import sympy
import yaml
from conftest import CASES, as_json, invoke

ORDERS = CASES / "orders"


def langevin(sequence, *options):
    return as_json("invariant", "--system", "langevin", "--sequence", sequence, *options)


def verified(*arguments, status=0):
    (result,) = as_json("verify", *arguments, "--kind", "weak", status=status)["results"]
    return result


# From the stationary law for V = cos q, solved in a Fourier-Hermite basis.
@pytest.mark.long
@pytest.mark.parametrize(
    ("sequence", "expected"),
    [
        ("ABO", "110"),
        ("BAOA", "124"),
        ("OBAB", "222"),
        ("BAOAB", "224"),
        ("ABOBA", "222"),
        ("OBABO", "222"),
        ("AOBOA", "220"),
    ],
)
def test_stationary_accuracy(sequence, expected):
    plain = langevin(sequence)
    asked = (
        langevin(sequence, "--of", "q"),
        langevin(sequence, "--of", "q", "--friction", "infinite"),
    )
    for found in ((plain, plain["marginal"], plain["high_friction"]), (plain, *asked)):
        assert [(own["order"], own["sharp"]) for own in found] == [(n, True) for n in expected]


@pytest.mark.parametrize(("sequence", "factor"), [("ABOBA", "-V2/8"), ("OBABO", "(V1^2 - 2*V2)/8")])
def test_the_leading_correction_at_infinite_friction(sequence, factor):
    found = langevin(sequence, "--of", "q", "--friction", "infinite", "--index", "i=1")[
        "correction"
    ]
    for old, new in (
        ("diff(V(q_1), q_1, q_1)", "V2"),
        ("diff(V(q_1), q_1)", "V1"),
        ("m_1", "1"),
        ("gamma", "(sigma^2/2)"),
    ):
        found = found.replace(old, new)
    assert sympy.simplify(sympy.sympify(f"{found} - {factor}")) == 0


def test_marginals_of_other_variables_and_other_systems(write):
    # The momenta of O B A B are exact for a harmonic potential, so this needs the witness.
    assert langevin("OBAB", "--of", "p")["order"] == "2"
    assert langevin("BAOA", "--of", "q_1")["order"] == "2"
    overdamped = write("""
        system:
          state: [x]
          functions: [V]
          drift: {a: {x: "-diff(V(x), x)"}}
          noise: {A: {x: sqrt(2)}}
          density: exp(-V(x))
        sequence: a A
        expect: {invariant: 1, marginal: {x: 2}}
    """)
    assert [c["outcome"] for c in verified(overdamped, status=1)["claims"]] == ["reached", "missed"]


def test_an_explicit_potential_gets_a_witness_from_small_noise(write):
    system = yaml.safe_load((CASES / "systems" / "langevin.yaml").read_text())
    del system["system"]["functions"]
    system["system"]["drift"]["b"] = {"p_i": "-sin(q_i)"}
    system["system"]["density"] = "exp(-2*gamma/sigma^2*sum(p_i^2/(2*m_i) - cos(q_i), i))"
    found = as_json(
        "invariant", write(yaml.safe_dump(system | {"sequence": "B A O A"}, sort_keys=False))
    )
    assert found["marginal"] == {"order": "2", "sharp": True}
    assert found["high_friction"] == {"order": "4", "sharp": True}


def test_lines_that_draw_the_momenta_afresh_have_the_limit_too():
    assert (
        as_json("invariant", CASES / "coded" / "baoab-as-coded.yaml")["high_friction"]["order"]
        == "4"
    )
    for method in ("gjf", "ubu"):
        result = invoke("invariant", method, "--friction", "infinite")
        assert result.exit_code == 2 and "no limit of infinite friction" in result.stderr


def test_harmonic_takes_several_forces():
    found = as_json("invariant", ORDERS / "two-springs.yaml", "--harmonic")["var_q"]
    values = {"h": 0.4, "kf": 4, "ks": 1, "m": 1, "gamma": 1, "kT": 1}
    assert float(sympy.sympify(found, values)) == pytest.approx(0.2040624812, abs=1e-10)


def test_harmonic_takes_any_linear_system(write):
    path = write("""
        system:
          state: [q, p, z]
          constants: [c, s]
          drift: {A: {q: p}, B: {p: -q}, C: {p: c*z, z: -c*p}, o: {z: -z}}
          noise: {N: {z: s}}
        split: {A: [A], B: [B], C: [C], O: [o, N]}
        sequence: B A C O A B
    """)
    h, c, s = 0.3, 0.8, 1.1
    kick, drift, turn, decay = np.eye(3), np.eye(3), np.eye(3), np.diag([1, 1, math.exp(-h)])
    kick[1, 0], drift[0, 1] = -h / 2, h / 2
    turn[1:, 1:] = [[math.cos(c * h), math.sin(c * h)], [-math.sin(c * h), math.cos(c * h)]]
    noise = np.diag([0, 0, s * s * (1 - math.exp(-2 * h)) / 2])
    step, covariance = kick @ drift @ decay @ turn @ drift @ kick, np.zeros((3, 3))
    for _ in range(5000):
        covariance = step @ covariance @ step.T + kick @ drift @ noise @ (kick @ drift).T
    entries = as_json("invariant", path, "--harmonic")["covariance"]
    assert len(entries) == 6
    for entry in entries:
        i, j = map("qpz".index, entry["variables"].split())
        value = sympy.sympify(entry["value"], {"h": h, "c": c, "s": s})
        assert float(value) == pytest.approx(covariance[i, j], abs=1e-9)


@pytest.mark.parametrize(
    "sequence",
    [
        "[B: 1, A: 1/2, O: 1/2, A: 1/2]",
        "[A: 1/2, O: 1/4, A: 1/2, B: 1]",
        "[B: 2, A: 1, O: 1, A: 1]",
    ],
)
def test_another_friction_or_unit_of_time_does_not_change_the_order_of_the_positions(sequence):
    """Each is BAOA, or a cyclic shift of it, for another friction."""
    found = as_json("invariant", "--system", "langevin", "--sequence", sequence, "--of", "q")
    assert (found["order"], found["sharp"]) == ("2", True)

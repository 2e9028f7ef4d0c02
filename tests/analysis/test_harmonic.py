"""The stationary covariance, against published values and a numerical recursion."""

import json
from itertools import pairwise

import numpy as np
import pytest
import sympy
from conftest import CASES, as_json, flat, invoke

KEYS = ("var_q", "var_p", "cov_qp")
K, m, kT, h, gamma = SYMBOLS = sympy.symbols("K m kT h gamma")
u = 1 - K * h**2 / (4 * m)
POINT = {K: 1.3, m: 0.7, kT: 1.9, h: 0.6, gamma: 0.8}


def covariance(*arguments):
    result = as_json("invariant", *arguments, "--harmonic")
    return [sympy.sympify(result[key], {str(x): x for x in SYMBOLS}) for key in KEYS]


def equal(found, expected):
    return all(sympy.cancel(x - y) == 0 for x, y in zip(found, expected, strict=True))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("baoab", (kT / K, m * kT * u, 0)),
        ("aboba", (kT / K, m * kT / u, 0)),
        ("obabo", (kT / (K * u), m * kT, 0)),
        ("baoa", (kT / K, m * kT, h * kT / 2)),
        # Each of its two parts preserves the Gibbs density.
        ("hamiltonian-ou", (kT / K, m * kT, 0)),
    ],
)
def test_published_values(name, expected):
    assert equal(covariance(name), expected)


def test_table():
    text = flat(invoke("invariant", "baoab", "--harmonic").stdout)
    assert "Var p kT*(4*m - K*h^2)/4 m*kT" in text
    assert "small enough to be stable" in text
    assert "kT = sigma^2/(2*gamma)" in text


# The fields as matrices on (q, p, 1), in the numbers of POINT.
FIELDS = {name: np.zeros((3, 3)) for name in ("a", "b", "c", "A_i")}
FIELDS["a"][0, 1], FIELDS["b"][1, 0], FIELDS["c"][1, 1] = 1 / 0.7, -1.3, -0.8
FIELDS["A_i"][1, 2] = np.sqrt(2 * 0.8 * 0.7 * 1.9)
for x, y in (("a", "b"), ("b", "[a,b]"), ("A_i", "a")):
    FIELDS[f"[{x},{y}]"] = FIELDS[y] @ FIELDS[x] - FIELDS[x] @ FIELDS[y]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


def number(x, **values):
    return float(sympy.sympify(x, {"h": POINT[h], **values}))


def expm(z):
    total = term = np.eye(3)
    for k in range(1, 30):
        term = term @ z / k
        total = total + term
    return total


def respond(split, stages, t):
    """The step's matrix, whose last column is the response to a unit jump of W at the time t."""
    total = np.eye(3)
    for stage in stages:
        if isinstance(stage, dict):
            values = {"W": 1, "H": 0.5 - t}
            total = expm(sum(number(c, **values) * FIELDS[x] for x, c in stage.items())) @ total
            continue
        part, start, end = split[stage[0]], number(stage[1]), number(stage[2])
        drift = POINT[h] * sum(c * FIELDS[x] * (x != "A_i") for x, c in part.items())
        sign = (start < t < end) - (end < t < start)
        jump = np.eye(3) + sign * part.get("A_i", 0) * FIELDS["A_i"]
        total = expm(drift * (end - t)) @ jump @ expm(drift * (t - start)) @ total
    return total


def iterated(split, branches):
    steps = []
    for stages in branches:
        cuts = sorted({0, 1, *(number(x) for s in stages if isinstance(s, tuple) for x in s[1:])})
        noise = np.zeros((2, 2))
        for low, high in pairwise(x for x in cuts if 0 <= x <= 1):
            for node, weight in zip(NODES, WEIGHTS, strict=True):
                step = respond(split, stages, float(low + (high - low) * (node + 1) / 2))
                noise += np.outer(step[:2, 2], step[:2, 2]) * weight * (high - low) / 2 * POINT[h]
        steps.append((step[:2, :2], noise))
    c = np.zeros((2, 2))
    for _ in range(400):
        c = sum(f @ c @ f.T + noise for f, noise in steps) / len(steps)
    return c[0, 0], c[1, 1], c[0, 1]


A, B, OU = {"a": 1}, {"b": 1}, {"c": 1, "A_i": 1}
USUAL = {"A": A, "B": B, "O": OU}
R = "(3 - sqrt(3))/6"
VERLET = [("B", 0, 0.5), ("A", 0, 1), ("B", 0.5, 1)]
METHODS = {
    "UBU": ({"U": A | OU, "B": B}, [("U", 0, 0.5), ("B", 0, 1), ("U", 0.5, 1)]),
    "kick with the noise": ({"A": A, "U": B | OU}, [("A", 0, 0.5), ("U", 0, 1), ("A", 0.5, 1)]),
    "noise alone": (
        {"A": A, "B": B, "C": {"c": 1}, "N": {"A_i": 1}},
        [("N", 0, 1), *VERLET, ("C", 0, 1)],
    ),
    "noisy oscillator": (
        {"H": A | B | {"A_i": 1}, "C": {"c": 1}},
        [("C", 0, 0.5), ("H", 0, 1), ("C", 0.5, 1)],
    ),
    "scaled and overlapping": (
        {"D": {"a": 1, "b": 0.5, "c": 0.25, "A_i": 0.5}, "E": {"b": 0.5, "c": 0.75, "A_i": 0.5}},
        [("D", 0, 1), ("E", 0, 1)],
    ),
    "radicals": (USUAL, [("A", 0, R), ("O", 0, R), ("B", 0, 1), ("A", R, 1), ("O", R, 1)]),
    "decimals": (USUAL, [("O", 0, 0.1932), *VERLET, ("O", 0.1932, 1)]),
    "reused": (USUAL, [("O", 0, 0.5), *VERLET, ("O", 0, 0.5)]),
    "backward": (USUAL, [("O", 0, 1), *VERLET, ("O", 1, 0.5), ("A", 1, 1.25), ("O", 0.25, 1)]),
    "either": (USUAL, [*VERLET, ("O", 0, 1)], [("A", 0, 1), ("O", 0, 1), ("B", 0, 1)]),
    "force gradient": (USUAL, [("A", 0, 1), {"b": "h", "[b,[a,b]]": "h^3/24"}, ("O", 0, 1)]),
    "exp of all": (USUAL, [{"a": "h", "b": "h", "[a,b]": "h^2/5"}, ("O", 0, 1)]),
    "W and H": (
        USUAL,
        [{"a": "h", "c": "h/2", "A_i": "W/2 + H", "[A_i,a]": "h*H"}, ("B", 0, 1), ("O", 0, 0.5)],
    ),
}


@pytest.mark.long
@pytest.mark.parametrize("name", METHODS)
def test_against_the_recursion(name, write):
    split, *branches = METHODS[name]
    options = [
        [{"exp": s} if isinstance(s, dict) else {s[0]: {"from": s[1], "to": s[2]}} for s in stages]
        for stages in branches
    ]
    sequence = options[0] if len(options) == 1 else [{"either": options}]
    path = write(json.dumps({"system": "langevin", "split": split, "sequence": sequence}))
    result = as_json("invariant", path, "--harmonic")
    values = {str(x): value for x, value in POINT.items()}
    found = [complex(sympy.sympify(result[key], values)) for key in KEYS]
    assert found == pytest.approx(iterated(split, branches), rel=1e-8, abs=1e-9)


OWN = """
    system:
      state: [v, x]
      constants: [M, k, beta]
      functions: [f]
      drift:
        move: {x: v/M}
        push: {v: f(x)}
        drag: {v: -k*v/M}
      noise:
        Z: {v: sqrt(2*k)/sqrt(beta)}
    split: {A: [move], B: [push], O: [drag, Z]}
    sequence: B A O A B
"""


def test_recognised_by_structure(write):
    assert equal(covariance(write(OWN)), (kT / K, m * kT * u, 0))
    assert "gamma = k/M, kT = 1/beta" in flat(invoke("invariant", write(OWN), "--harmonic").stdout)
    assert equal(covariance("baoab", "--index", "i=3"), (kT / K, m * kT * u, 0))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sqrt(2*k)/sqrt(beta)", "x", "its noise depends on the state"),
        ("{x: v/M}", "{x: v^3/M}", "the velocity of x"),
        ("-k*v/M", "-k*x*v", "the friction on v"),
        ("f(x)", "k", "no stationary covariance"),
        ("f(x)", "f(x) + sin(v)", "the friction on v"),
        ("B A O A B", "A O A", "no stationary covariance"),
        ("B A O A B", "B A B", "no stationary covariance"),
        ("B A O A B", "[B: -1, A: 1, O: 1]", "no stationary covariance"),
        ("B A O A B", "[B: 1, A: 1, O: {from: 1, to: 0}]", "no stationary covariance"),
        ("B A O A B", "[B: 1 + I, A: 1, O: 1]", "real coefficients"),
        ("B A O A B", "[B: 1, A: 1, O: 1, exp: {Z: W^3/h}]", "linear in W and H"),
    ],
)
def test_refused(old, new, message, write):
    result = invoke("invariant", write(OWN.replace(old, new)), "--harmonic")
    assert result.exit_code == 2
    assert message in flat(result.stderr)


@pytest.mark.parametrize("name", ["strang", "velocity-verlet", CASES / "core" / "gbm-exact.yaml"])
def test_other_systems(name):
    result = invoke("invariant", name, "--harmonic")
    assert result.exit_code == 2
    assert "needs Langevin dynamics" in result.stderr

"""Step limits on the harmonic oscillator."""

import math

import numpy as np
import pytest
from conftest import CASES, as_json, invoke

ORDERS = CASES / "orders"


@pytest.mark.parametrize(
    ("method", "options", "limit", "rho"),
    [
        ("velocity-verlet", [], 2, 1 / 24),
        (ORDERS / "bcss3.yaml", ["--up-to", 3], 4.6618461, 7.4191e-5),
        ("takahashi-imada", ["--up-to", 100], 12**0.5, None),
        ("displaced-force", ["--up-to", 4], 12**0.5, None),
        ("gjf", [], 2, 1 / 24),
        ("baoab", ["--friction", 3], 2, None),
        ("bbk", ["--friction", 1], 2, None),
    ],
)
def test_stability(method, options, limit, rho):
    found = as_json("stability", method, *options)
    assert found["limit"] == pytest.approx(limit, abs=1e-7)
    assert found["rho"] == (rho and pytest.approx(rho, rel=1e-4))


@pytest.mark.parametrize(("rule", "limit"), [("rk4", 8**0.5), ("euler", 0), ("midpoint", None)])
def test_the_stability_of_textbook_rules(write, rule, limit):
    path = write(f"system: newton\nsplit: {{S: [a, b]}}\nsolvers: {{S: {rule}}}\nsequence: S")
    assert as_json("stability", path)["limit"] == (limit and pytest.approx(limit))


def test_the_limit_with_friction_is_where_an_eigenvalue_leaves_the_circle():
    def radius(h):
        drift, decay = np.array([[1, h / 2], [0, 1]]), np.diag([1, math.exp(-h / 2)])
        return max(
            abs(np.linalg.eigvals(drift @ decay @ np.array([[1, 0], [-h, 1]]) @ decay @ drift))
        )

    limit = as_json("stability", "aoboa", "--friction", 1)["limit"]
    assert max(map(radius, np.linspace(0.01, limit - 1e-6, 300))) < 1 < radius(limit + 1e-6)


def test_only_rounding_is_forgiven_a_gap(write, tmp_path):
    assert as_json("stability", ORDERS / "bcss3.yaml", "--tolerance", 0)["limit"] == pytest.approx(
        2.9763246
    )
    # Two Verlet steps pass through -I at h = 2 sqrt(2), which is no limit either.
    assert as_json(
        "stability", "--system", "newton", "--sequence", "[B: 1/4, A: 1/2, B: 1/2, A: 1/2, B: 1/4]"
    )["limit"] == pytest.approx(4)
    shown = invoke("stability", ORDERS / "bcss3.yaml", "--plot", tmp_path / "s.png").stdout.split()[
        -1
    ]
    text = (ORDERS / "bcss3.yaml").read_text()
    statuses = [
        invoke("verify", write(text.replace("4.66}", f"{h}}}")), "-q").exit_code
        for h in (shown, 4.67)
    ]
    assert statuses == [0, 1] and (tmp_path / "s.png").read_bytes().startswith(b"\x89PNG")


def test_stability_says_how_several_forces_share_the_spring():
    assert "K_f = 1, K_s = 1" in " ".join(as_json("stability", "baoab-respa")["notes"])
    fast = as_json("stability", "baoab-respa", "--set", "K_s=0")
    assert fast["limit"] == pytest.approx(4), "two Verlet steps of half the length"

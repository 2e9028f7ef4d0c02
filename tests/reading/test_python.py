"""Steps that are read by running them. Orders come from the literature, or from a table's file."""

import subprocess
import sys
import traceback
from math import exp, sqrt

import numpy as np
import pytest
from conftest import as_json, invoke, orders
from spellings import is_noisy, random_stages, table

import wordcheck


def program(stages, slip=""):
    """The stages as a Python function, with one slip planted in it."""
    last_kick = max(k for k, stage in enumerate(stages) if stage.part == "B")

    def run(q, p, h, steps, probe):
        m, old = probe.mass, probe.force(q)
        kT = probe.kT * (1 + 1e-6 * (slip == "temperature"))
        first = probe.normal(q.shape) if slip == "reused" else None
        for _ in range(steps):
            for k, (part, length, _) in enumerate(stages):
                dt = float(length) * h
                if part == "A":
                    q = q + dt * p / (1 if slip == "mass" else m)
                elif part == "B":
                    dt += 1e-9 * h * (slip == "coefficient" and k == last_kick)
                    p = p + dt * (old if slip == "stale" else probe.force(q))
                else:
                    c, draw = exp(-probe.gamma * dt), first
                    factor = {"factor": 1 / sqrt(2), "root": sqrt(h)}.get(slip, 1)
                    draw = probe.rng.standard_normal(len(q)) if draw is None else draw
                    p = c * p + factor * np.sqrt((1 - c * c) * m * kT) * draw
        return q, p

    return run


def read(seed, slip=""):
    stages = random_stages(seed)
    system = "langevin" if is_noisy(stages) else "newton"
    return stages, wordcheck.from_python(program(stages, slip), system=system)


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 6, 7])
def test_a_random_splitting_is_recognised_and_has_the_orders_of_its_table(write, seed):
    stages, method = read(seed)
    sequence = " ".join(stage.part for stage in stages)
    assert f"The integrator is {sequence}." in str(method)
    assert orders(method) == orders(write(str(method))) == orders(write(table(stages), "t.yaml"))
    assert "read numerically, to 1" in str(wordcheck.verify(method))


SLIPS = {
    "factor": "lost a factor sqrt(2)",
    "temperature": "temperature of 1 + 1e-06 times kT",
    "coefficient": "kicks add up to 1 + 1e-09",
    "mass": "A mass is missing",
    "root": "h where it needs sqrt(h)",
    "reused": "A draw is reused",
    "stale": "The force is never renewed",
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_planted_slip_is_named_in_what_pytest_shows(slip, thorough):
    for seed in range(1, 40, 2) if thorough else [1 + 2 * len(slip)]:
        result = wordcheck.verify(read(seed, slip)[1])
        assert not result.ok and SLIPS[slip] in repr(result), seed


def stepping(step):
    def run(q, p, h, steps, probe):
        for _ in range(steps):
            q, p = step(q, p, h, probe)
        return q, p

    return run


def verlet(q, p, h, probe):
    p = p + h / 2 * probe.force(q)
    q = q + h * p / probe.mass
    return q, p + h / 2 * probe.force(q)


def runge_kutta(q, p, h, probe):
    def f(y):
        return np.array([y[1] / probe.mass, probe.force(y[0])])

    y = np.array([q, p])
    k1 = f(y)
    k2 = f(y + h / 2 * k1)
    k3 = f(y + h / 2 * k2)
    return y + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(y + h * k3))


def forest_ruth(q, p, h, probe, dtype=float):
    w = 1 / (2 - 2 ** (1 / 3))
    for weight in np.array([w, 1 - 2 * w, w], dtype):
        q, p = verlet(q, p, float(weight) * h, probe)
    return q, p


def adams_bashforth(q, p, h, steps, probe):
    """It starts with a step of Euler's, and keeps only the force."""
    old = probe.force(q)
    for _ in range(steps):
        f = probe.force(q)
        new = p + h * (3 * f - old) / 2
        q, p, old = q + h * (p + new) / (2 * probe.mass), new, f
    return q, p


def spread(h, probe):
    return np.sqrt(2 * probe.kT * h / (probe.gamma * probe.mass))


def maruyama(q, p, h, probe):
    drift = h * probe.force(q) / (probe.gamma * probe.mass)
    return q + drift + spread(h, probe) * probe.normal(q.shape), None


def leimkuhler_matthews(q, p, h, steps, probe):
    old = probe.normal(q.shape)
    for _ in range(steps):
        new = probe.normal(q.shape)
        q = q + h * probe.force(q) / (probe.gamma * probe.mass) + spread(h, probe) * (old + new) / 2
        old = new
    return q, None


def gjf(q, p, h, probe):
    m, b = probe.mass, 1 / (1 + probe.gamma * h / 2)
    f, beta = probe.force(q), np.sqrt(2 * probe.gamma * m * probe.kT * h) * probe.normal(q.shape)
    new = q + b * h * (p + h * f / 2 + beta / 2) / m
    return new, p + h / 2 * (f + probe.force(new)) - probe.gamma * m * (new - q) + beta


@pytest.mark.long
@pytest.mark.parametrize(
    ("run", "system", "weak"),
    [
        (stepping(runge_kutta), "newton", 4),
        (stepping(forest_ruth), "newton", 4),
        (adams_bashforth, "newton", 2),
        (stepping(maruyama), "overdamped", 1),
        (leimkuhler_matthews, "overdamped", 1),
        (stepping(gjf), "langevin", 2),
    ],
)
def test_known_methods_and_their_printed_files(write, run, system, weak):
    method = wordcheck.from_python(run, system=system, expect={"weak": weak})
    result = wordcheck.verify(method)
    assert (result.weak.order, result.weak.sharp, result.ok) == (weak, True, True)
    assert f"order {weak}" in invoke("verify", "-q", write(str(method))).stdout


def test_a_wrong_power_of_the_mass_is_not_right_by_chance():
    def drifting(q, p, h, probe):
        p = p + h / 2 * probe.force(q)
        q = q + h / 2 * p / np.sqrt(probe.mass)
        return q, p + h / 2 * probe.force(q)

    def squared(q, p, h, probe):
        f = probe.force(q)
        new = q + h * p / probe.mass + 2 * h * h * f / probe.mass**2
        return new, p + h / 2 * (f + probe.force(new))

    for step, order in ((drifting, 0), (squared, 1)):
        result = wordcheck.verify(wordcheck.from_python(stepping(step), system="newton"))
        assert (result.weak.order, result.ok) == (order, False) and "A mass is" in repr(result)


def test_a_slip_of_overdamped_dynamics_is_named_with_any_mobility():
    def uphill(q, p, h, probe):
        return q - h * probe.force(q) + sqrt(2 * probe.kT * h) * probe.normal(q.shape), None

    result = wordcheck.verify(wordcheck.from_python(stepping(uphill), system="overdamped"))
    assert "The kicks add up to -1 times" in repr(result)


def test_a_force_at_the_new_position_is_counted_once(write):
    method = wordcheck.from_python(stepping(gjf), system="langevin")
    assert as_json("compare", write(str(method)), "baoab")["methods"][0]["forces"] == 1


def test_a_kept_draw_samples_to_order_2():
    method = wordcheck.from_python(leimkuhler_matthews, system="overdamped")
    assert wordcheck.invariant(method).order.order == 2


def test_a_series_that_is_cut_off_limits_what_is_said():

    method = wordcheck.from_python(stepping(gjf), system="langevin")
    assert "known-to" in str(method)
    with pytest.raises(wordcheck.InputError, match="only as a series"):
        wordcheck.invariant(method, harmonic=True)


def fixed_point(q, p, h, probe):
    middle, before = q, np.inf
    while np.abs(middle - before).max() > 1e-10:
        middle, before = q + h / 2 * (p + h / 2 * probe.force(middle)) / probe.mass, middle
    return 2 * middle - q, p + h * probe.force(middle)


def endless(q, p, h, probe):
    while True:
        probe.force(q)


OWN = np.random.default_rng(0)
REFUSED = {
    "generator": lambda q, p, h, probe: verlet(q, p + OWN.normal(size=q.shape), h, probe),
    "single precision": lambda *x: [y.astype(np.float32) for y in verlet(*x)],
    "single precision,": lambda *x: forest_ruth(*x, dtype=np.float32),
    "clipping": lambda q, p, h, probe: verlet(q, np.clip(p, -1e4, 1e4), h, probe),
    "iteration to a tolerance": fixed_point,
    "mixes the coordinates": lambda q, p, h, probe: verlet(q, p - p.mean(), h, probe),
    "20,000 times": endless,
    "must return q and p": lambda q, p, h, probe: (q, None),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_by_its_cause(cause):
    def run(q, p, h, steps, probe):
        for _ in range(steps if cause != "must return q and p" else 1):
            q, p = REFUSED[cause](q, p, h, probe)
        return q, p

    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.from_python(run, system="newton")


def switching(q, p, h, probe):
    c = exp(-probe.gamma * h) if probe.gamma * h > 1e-3 else 1 - probe.gamma * h
    noise = np.sqrt((1 - c * c) * probe.mass * probe.kT) * probe.normal(q.shape)
    return verlet(q, c * p + noise, h, probe)


def now_and_then(q, p, h, steps, probe):
    for n in range(1, steps + 1):
        q, p = verlet(q, p - p.mean() * (n % 50 == 0), h, probe)
    return q, p


@pytest.mark.parametrize(
    ("run", "system", "cause"),
    [
        (stepping(switching), "langevin", "other formulas"),
        (stepping(lambda *x: (verlet if x[2] < 0.01 else forest_ruth)(*x)), "newton", "h is small"),
        (now_and_then, "newton", "every so many steps"),
    ],
)
def test_a_branch_that_single_steps_miss_is_refused(run, system, cause):
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.from_python(run, system=system)


def test_an_exception_keeps_its_traceback():
    def broken(q, p, h, probe):
        return {}["missing"]

    with pytest.raises(KeyError) as caught:
        wordcheck.from_python(stepping(broken), system="newton")
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"


def test_no_optional_library_is_imported_unasked():
    code = "import sys, wordcheck; wordcheck.verify('baoab'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "wordcheck" in modules and not {"numpy", "jax", "ase"} & {*modules}


def test_the_mass_of_the_probe_is_not_given_as_a_sum_of_lengths():
    line = repr(wordcheck.verify(read(1, "mass")[1]))
    assert "A mass is missing" in line and "sum to" not in line

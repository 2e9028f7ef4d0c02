"""Systems with constraints. The orders are those of the cases, or measured by runs of OpenMM."""

from math import log2

import numpy as np
import openmm
import pytest
import sympy
import yaml
from conftest import CASES, as_json, flat, invoke, orders

import wordcheck

PLANE = {
    "state": ["x", "y", "u", "v"],
    "constants": ["m", "k"],
    "functions": ["V"],
    "drift": {
        "a": {"x": "u/m", "y": "v/k"},
        "b": {"u": "-diff(V(x, y), x)", "v": "-diff(V(x, y), y)"},
    },
}
PEFRL = yaml.safe_load((CASES / "constraints" / "table-with-rattle.yaml").read_text())


def on(constraint, sequence="b a b", system=PLANE, **keys):
    return {"system": system | {"constraints": constraint}, "sequence": sequence, **keys}


@pytest.mark.parametrize(
    ("constraint", "order"),
    [
        ("x^2 + y^2 = 1", "2"),
        ("sqrt(x^2 + y^2) - 2", "2"),
        ("(x - 100)^2 + (y - 100)^2 - 1", "2"),
        ("y - sin(x)", "2"),
        ("x + 2*y - 1", "4"),  # on a line, RATTLE is the exact drift
    ],
)
def test_a_table_of_order_4_needs_exact_geodesics(constraint, order):
    table = on([constraint], PEFRL["sequence"], coefficients=PEFRL["coefficients"])
    assert orders(table)[1] == "4"
    assert orders(table | {"solvers": {"a": "rattle"}})[1] == order


def test_an_identity_need_only_hold_on_the_manifold():
    """A radial force is all taken up by the constraint, and so is one that vanishes on it."""
    for force in ({"u": "x", "v": "y"}, {"u": "y*(x^2 + y^2 - 1)"}):
        system = PLANE | {"drift": {"a": PLANE["drift"]["a"], "b": force}}
        assert not wordcheck.verify(on(["x^2 + y^2 - 1"], "a b", system), max_weight=3).weak.sharp
        assert orders(on(["x^2 + 2*y^2 - 1"], "a b", system))[1] == "1"


@pytest.mark.long
def test_several_constraints_and_what_the_verdict_covers():
    system = PEFRL["system"] | {"indices": {"i": 3, "k": 2}, "functions": ["V", "g_k"]}
    text = flat(str(wordcheck.verify(on(["g_k(q)"], system=system, solvers={"a": "rattle"}))))
    assert "Order 2:" in text and "for any number of constraints" in text
    assert "with 2 constraints" in text and "one RATTLE step" in text
    assert "follows the exact geodesics" in flat(str(wordcheck.verify(on(["x^2 + y^2 - 1"]))))


def test_stages_may_leave_the_manifold_if_the_step_returns():
    kick = [{"u": "u - dt*diff(V(x, y), x)", "v": "v - dt*diff(V(x, y), y)"}]
    drift = [
        {"solve": "c", "where": "(x + dt*(u + c*x)/m)^2 + (y + dt*(v + c*y)/k)^2 = 1"},
        {"u": "u + c*x", "v": "v + c*y"},
        {"x": "x + dt*u/m", "y": "y + dt*v/k"},
        {"solve": "d", "where": "x*(u + d*x)/m + y*(v + d*y)/k = 0"},
        {"u": "u + d*x", "v": "v + d*y"},
    ]
    solvers = {"a": drift, "b": kick}
    assert orders(on(["x^2 + y^2 - 1"], "b a", solvers=solvers))[1] == "1"
    with pytest.raises(wordcheck.InputError, match=r"leaves the hidden constraint .* by O\(h\)"):
        wordcheck.load(on(["x^2 + y^2 - 1"], "a b", solvers=solvers))


VELOCITIES = PLANE | {"drift": {"a": {"x": "u", "y": "v"}, "b": {"u": "1/m", "v": "1/k"}}}


@pytest.mark.parametrize(
    ("method", "cause"),
    [
        (on(["x^2 + y^2 - 1", "2*x^2 + 2*y^2 - 2"]), "dependent"),
        (on(["x^2 + y^2 + 1"]), "no point was found"),
        (on(["(y - 2)*(x^2 + y^2 - 1)"]), "is a product"),
        (on(["x*y"]), "is a product"),
        (on(["x + u"]), "function of positions"),
        (on(["m - 1"]), "no position"),
        (on(["x - y"], system=VELOCITIES), "masses must be in the drift"),
        (on(["x - y"], solvers={"b": "rattle"}), "moves the positions"),
        (on([], solvers={"a": "rattle"}), "with `constraints`"),
        (on(["x^2 + y^2 - 1"], solvers={"a": "euler"}), r"leaves the constraint .* by O\(h\^2\)"),
    ],
)
def test_what_makes_no_sense_is_refused(method, cause):
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.verify(method)


def test_the_projected_drift_of_a_pendulum_is_the_centripetal_force():
    system = PLANE | {"drift": PLANE["drift"] | {"a": {"x": "u", "y": "v"}}}
    formulas = wordcheck.words(on(["x^2 + y^2 - 1"], system=system), max_weight=1).formulas
    point = dict(zip(sympy.symbols("x y u v"), (0.6, 0.8, -1.6, 1.2), strict=True))
    found = formulas["a: u"]
    assert float(
        found.subs({s: point[sympy.Symbol(s.name)] for s in found.free_symbols})
    ) == pytest.approx(-4 * 0.6)


@pytest.mark.long
def test_the_other_commands_answer_or_refuse_by_name(write):
    assert len(invoke("words", "rattle", "--max-weight", 2).stdout.splitlines()) < 150
    assert "lambda_a(q, p)" in invoke("explain", "rattle", "a b").stdout
    bound = wordcheck.invariant("geodesic-baoab").order
    assert (bound.order, bound.sharp) == (2, False)
    circle = write(yaml.safe_dump(on(["x^2 + y^2 - 1"], solvers={"a": "rattle"})))
    assert as_json("compare", circle, circle)["methods"][0]["forces"] == 1
    assert wordcheck.simulate("rattle").strong == pytest.approx(2, abs=0.1)
    for arguments in (["stability"], ["rank"], ["invariant", "--harmonic"]):
        refusal = invoke(*arguments, "geodesic-baoab")
        assert (
            refusal.exit_code == 2 and f"{arguments[-1]} is for systems without" in refusal.stderr
        )


KICK, DRIFT, KEEP = ("v", "v + 0.5*dt*f/m"), ("x", "x + dt*v"), ("x1", "x")
CORRECTED = ("v", "v + 0.5*dt*f/m + (x - x1)/dt")
WHOLE_KICK, HALF_DRIFT = ("v", "v + dt*f/m"), ("x", "x + dt/2*v")
SHIFT = ("v", "v + (x - x1)/dt")
HALF_RATTLE = [HALF_DRIFT, KEEP, "P", ("v", "v + 2*(x - x1)/dt"), "V"]


def custom(steps, dt=0.01):
    integrator = openmm.CustomIntegrator(dt)
    integrator.addPerDofVariable("x1", 0)
    for step in steps:
        if step in ("P", "V"):
            (
                integrator.addConstrainPositions
                if step == "P"
                else integrator.addConstrainVelocities
            )()
        else:
            integrator.addComputePerDof(*step)
    return integrator


def positions_after(integrator, steps):
    """Of a chain of three atoms with two fixed bonds, in a field that is not uniform."""
    system, field = openmm.System(), openmm.CustomExternalForce("x^2 + y*z + sin(y)")
    for k, mass in enumerate((1, 2, 3)):
        system.addParticle(mass)
        field.addParticle(k)
    system.addForce(field)
    system.addConstraint(0, 1, 1)
    system.addConstraint(1, 2, 1)
    integrator.setConstraintTolerance(1e-13)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions([(0, 0, 0), (1, 0, 0), (1, 0.6, 0.8)])
    context.setVelocities([(0, 1, 0.5), (0, 0, 0), (0.7, 0.8, -0.6)])
    integrator.step(steps)
    return context.getState(getPositions=True).getPositions(asNumpy=True)._value


@pytest.mark.parametrize(
    ("steps", "order"),
    [
        ([KICK, DRIFT, KEEP, "P", CORRECTED, "V"], 2),
        ([KICK, DRIFT, "P", KICK, "V"], 1),
        ([*HALF_RATTLE, WHOLE_KICK, "V", *HALF_RATTLE], 2),
        ([HALF_DRIFT, WHOLE_KICK, HALF_DRIFT, KEEP, "P", SHIFT, "V"], 2),
    ],
)
def test_openmm_runs_with_the_order_that_is_read(steps, order):
    coarse, middle, fine = (positions_after(custom(steps, 1 / n), n) for n in (100, 200, 400))
    measured = log2(np.linalg.norm(coarse - middle) / np.linalg.norm(middle - fine))
    assert measured == pytest.approx(order, abs=0.1)
    assert orders(wordcheck.from_openmm(custom(steps), constraints=True))[1] == str(order)


def test_the_middle_scheme_is_cut_where_it_is_on_the_manifold(write):
    steps = [WHOLE_KICK, "V", HALF_DRIFT, ("v", "exp(-2*dt)*v"), HALF_DRIFT, KEEP, "P", SHIFT]
    cold = positions_after(openmm.LangevinMiddleIntegrator(0, 2, 0.01), 50)
    assert cold == pytest.approx(positions_after(custom(steps), 50), abs=1e-9)
    xml = openmm.XmlSerializer.serialize(openmm.LangevinMiddleIntegrator(300, 2, 0.01))
    text = flat(invoke("verify", "--constraints", write(xml, "middle.xml")).stdout)
    assert "A O A (constrain x) B (constrain v)" in text and "the run is cut" in text
    assert text.endswith("strong order 1, weak order 1")


def test_a_program_that_forgets_its_constraint_steps_is_refused():
    with pytest.raises(
        wordcheck.InputError, match=r"leaves the constraint g\(q\) = 0 by O\(h\^2\)"
    ):
        wordcheck.from_openmm(custom([KICK, DRIFT, KICK]), constraints=True)

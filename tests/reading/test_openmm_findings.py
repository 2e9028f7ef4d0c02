"""What is found in programs of OpenMM, and what OpenMM itself does with them."""

import re
from math import log2

import numpy as np
import openmm
import pytest
from conftest import CASES, flat, invoke

import wordcheck

OPEN = CASES / "open"


@pytest.mark.parametrize(
    ("name", "status", "text"),
    [
        ("force-starts-at-zero", 1, "order 1;.*The stored force fo is 0 in the first step"),
        ("wrong-boltzmann", 1, "71.7017 K, but temperature in the program gives 300 K"),
        ("reused-draw", 2, "a reused draw"),
        ("kicks-too-long", 0, "put down to rounding.*order 2$"),
        *(
            (x, 0, "order 2$")
            for x in ("greek-global", "group-mask", "infinite-global", "mass-powers")
        ),
    ],
)
def test_the_cases(name, status, text):
    result = invoke("verify", OPEN / f"{name}.xml")
    assert result.exit_code == status and re.search(text, flat(result.output))


def position_after(integrator, steps, atoms=1):
    """Group 0 has a quartic well, and group 1 a constant pull."""
    system, well, pull = openmm.System(), *map(openmm.CustomExternalForce, ("x^4", "-3*x"))
    pull.setForceGroup(1)
    for k in range(atoms):
        system.addParticle(2)
        well.addParticle(k)
        pull.addParticle(k)
    system.addForce(well)
    system.addForce(pull)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions([(1 + k / atoms, 0, 0) for k in range(atoms)])
    integrator.setStepSize(1 / steps)
    integrator.step(steps)
    xml = openmm.XmlSerializer.serialize(integrator)
    return context.getState(getPositions=True).getPositions()[0].x, xml


def opened(name):
    text = (OPEN / f"{name}.xml").read_text(encoding="utf-8")
    return openmm.XmlSerializer.deserialize(text[text.index("<Integrator") :])


@pytest.mark.parametrize("name", ["force-starts-at-zero", "group-mask"])
def test_openmm_converges_with_the_order_that_is_read(name):
    gaps = np.abs(np.diff([position_after(opened(name), n)[0] for n in (200, 400, 800)]))
    order = wordcheck.verify(OPEN / f"{name}.xml").weak.order
    assert log2(gaps[0] / gaps[1]) == pytest.approx(order, abs=0.1)


def test_an_integrator_that_was_saved_after_a_large_run(write):
    path = write(position_after(opened("force-starts-at-zero"), 2, atoms=5000)[1], "saved.xml")
    assert path.stat().st_size > 200_000
    assert invoke("verify", "-q", path).stdout.strip().endswith("order 2")
    assert "limit on xml" in invoke("verify", path, "--limit", "xml=1000").stderr


def verlet(kick="0.5", **names):
    integrator = openmm.CustomIntegrator(0.002)
    for name, value in names.items():
        integrator.addGlobalVariable(name, value)
    half = f"v + ({kick})*dt*f/m"
    for step in (("v", half), ("x", "x + dt*v"), ("v", half)):
        integrator.addComputePerDof(*step)
    return integrator


def test_a_friction_that_does_nothing_and_a_mask_that_leaves_no_force():
    masked = openmm.VerletIntegrator(0.002)
    masked.setIntegrationForceGroups(0)
    for integrator, finding in ((verlet(gamma=1), "no thermostat"), (masked, "leaves no force")):
        result = wordcheck.verify(wordcheck.from_openmm(integrator))
        assert not result.ok and finding in repr(result)


@pytest.mark.parametrize("kick", ["sec(0)/2", "cot(1)*tan(1)/2", "csc(atan2(1, 0))/2", "h.1'"])
def test_any_function_and_any_name(kick):
    integrator = verlet(kick, **{"h.1'": 0.5})
    assert position_after(verlet(), 4)[0] == pytest.approx(
        position_after(verlet(kick, **{"h.1'": 0.5}), 4)[0]
    )
    assert wordcheck.verify(wordcheck.from_openmm(integrator)).weak.order == 2


def test_a_weight_that_is_called_gamma_is_no_friction():
    result = wordcheck.verify(wordcheck.from_openmm(verlet("gamma", gamma=0.5)))
    assert (result.weak.order, result.ok) == (2, True)


def test_ring_polymers_get_our_own_refusal():
    with pytest.raises(wordcheck.InputError, match="out of reach"):
        wordcheck.from_openmm(openmm.RPMDIntegrator(4, 300, 1, 0.001))

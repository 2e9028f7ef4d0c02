"""Integrators of OpenMM, made and serialised by the real package."""

import math
import subprocess
import sys
from fractions import Fraction
from random import Random

import openmm
import pytest
from conftest import as_json, flat, invoke, orders

import wordcheck

DT, FRICTION, KT = 0.002, 5.0, 0.00831446261815324 * 310


def custom(*lines, dt=DT, per_dof=("x1", "w", "sigma"), **constants):
    """Each line is `name = expression`, or a block, or the name of a step without arguments."""
    integrator = openmm.CustomIntegrator(dt)
    for name, value in constants.items():
        integrator.addGlobalVariable(name, value)
    for name in per_dof:
        integrator.addPerDofVariable(name, 0)
    for line in lines:
        head, _, rest = line.partition(" ")
        if head in ("if", "while"):
            getattr(integrator, f"begin{head.title()}Block")(rest)
        elif head == "sum":
            integrator.addComputeSum(*rest.split(" = "))
        elif not rest:
            getattr(integrator, "endBlock" if head == "end" else f"add{head}")()
        elif head in constants or head in ("dt", "lambda"):
            integrator.addComputeGlobal(head, rest[2:])
        else:
            integrator.addComputePerDof(head, rest[2:])
    return integrator


def bath(share=1.0, kT=KT):
    a = math.exp(-FRICTION * DT * share)
    return {"a": a, "b": math.sqrt(1 - a * a), "kT": kT}


KICK, DRIFT = "v = v + 0.5*dt*f/m", "x = x + 0.5*dt*v"
THERMOSTAT = "v = a*v + b*sqrt(kT/m)*gaussian"


@pytest.fixture
def saved(write):
    return lambda integrator: write(openmm.XmlSerializer.serialize(integrator), "integrator.xml")


def recognised(integrator):
    return wordcheck.from_openmm(integrator).recognised


def test_the_integrators_that_openmm_ships():
    groups = [(0, 1), (1, 2), (2, 4)]
    assert orders(wordcheck.from_openmm(openmm.MTSLangevinIntegrator(300, 1, 0.004, groups))) == (
        "1",
        "2",
    )
    assert orders(wordcheck.from_openmm(openmm.MTSIntegrator(0.004, groups))) == ("2", "2")
    assert orders(wordcheck.from_openmm(openmm.VerletIntegrator(DT))) == ("1", "1")
    assert orders(wordcheck.from_openmm(openmm.BrownianIntegrator(300, 1, DT))) == ("1", "1")
    middle = wordcheck.from_openmm(openmm.LangevinMiddleIntegrator(310, FRICTION, DT))
    assert orders(middle) == ("1", "1")
    assert wordcheck.invariant(middle, of="q").order.order == 2
    assert middle.recognised[:3] == ("B A O A", FRICTION, 310)


def one_step(integrator, x, v):
    """Of one particle of mass 3 in a quartic well, whose force is in two groups."""
    system = openmm.System()
    system.addParticle(3)
    for group, energy in enumerate(("900*x^4/4", "400*x^2/2")):
        force = openmm.CustomExternalForce(energy)
        force.addParticle(0)
        force.setForceGroup(group)
        system.addForce(force)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions([[x, 0, 0]])
    context.setVelocities([[v, 0, 0]])
    integrator.step(1)
    state = context.getState(getPositions=True, getVelocities=True)
    return state.getPositions()[0].x, state.getVelocities()[0].x


@pytest.mark.parametrize(
    "make",
    [
        lambda: openmm.VerletIntegrator(0.05),
        lambda: openmm.LangevinIntegrator(0, FRICTION, 0.05),
        lambda: openmm.LangevinMiddleIntegrator(0, FRICTION, 0.05),
        lambda: openmm.MTSIntegrator(0.05, [(0, 1), (1, 3)]),
        lambda: openmm.MTSLangevinIntegrator(0, FRICTION, 0.05, [(0, 1), (1, 2)]),
    ],
)
def test_the_recognised_sequence_takes_the_step_that_openmm_takes(make):
    found = recognised(make())
    parts, x, v = found.sequence.split(), 0.7, 0.4
    for part in parts:
        t, forces = 0.05 / parts.count(part), {"B0": -900 * x**3, "B1": -400 * x}
        x += t * v * (part == "A")
        v += t * (forces | {"B": sum(forces.values())}).get(part, 0) / 3
        v *= math.exp(-found.friction * t) if part == "O" else 1
    assert one_step(make(), 0.7, 0.4) == pytest.approx((x, v), rel=1e-11)


def spellings(part, n, a):
    """Ways to write one stage of length dt/n."""
    b = math.sqrt(1 - a * a)
    return {
        "A": [
            [f"x = x + dt/{n}*v"],
            [f"x = v*{DT / n!r} + x"],
            ["w = x", f"x = x + tau*v; tau = dt/{n}", "ConstrainPositions", f"v = (x - w)*{n}/dt"],
            [f"x1 = x + dt*v/{n}", "x = x1", "ConstrainPositions", "v = v + (x - x1)/dt"],
        ],
        "B": [
            [f"v = v + dt/{n}*f/m"],
            [f"v = (p + tau*f)/m; p = m*v; tau = dt*r; r = 1/{n}"],
            ["w = f/m", f"v = v + w*dt/{n}", "ConstrainVelocities"],
            ["sum ke = m*v*v/2", f"v = v - (-f)*m^-1*dt/{n}", "work = work + energy - ke"],
        ],
        "O": [
            [f"v = {a!r}*v + {b!r}*sqrt(kT/m)*gaussian"],
            [f"v = c*v + sqrt((1 - c^2)*kT/m)*gaussian; c = exp(-gamma*dt/{n})"],
            [f"v = v*{a!r}", f"v = v + {b!r}*sigma*gaussian"],
            ["w = gaussian/sqrt(m)", f"v = v - (1 - {a!r})*v - {b * math.sqrt(KT)!r}*w"],
        ],
    }[part]


def test_a_program_is_read_for_its_meaning_in_any_spelling(thorough):
    for seed in range(400 if thorough else 40):
        random = Random(seed)
        parts = [*"ABO", *random.choices("ABO", k=random.randrange(5))]
        random.shuffle(parts)
        lines = ["UpdateContextState", "if ready = 0", "sigma = sqrt(kT/m)", "ready = 1", "end"]
        for part in parts:
            n = parts.count(part)
            lines += random.choice(spellings(part, n, math.exp(-FRICTION * DT / n)))
        found = recognised(custom(*lines, kT=KT, gamma=FRICTION, ready=0, ke=0, work=0))
        assert found[:3] == (" ".join(parts), pytest.approx(FRICTION), pytest.approx(310)), seed
        assert not found.findings, seed


STORED = ["v = v + dt*w/(2*m)", "x = x + dt*v", "w = f", "v = v + dt*w/(2*m)"]


@pytest.mark.parametrize(
    ("lines", "sequence"),
    [
        (["w = f", "x = x + dt*v + dt^2*f/(2*m)", "v = v + dt*(w + f)/(2*m)"], "B A B"),
        (["w = v + dt*f/(2*m)", "x = x + dt*w", "v = w + dt*f/(2*m)"], "B A B"),
        (["if n = 0", "w = f", "n = 1", "end", *STORED], "B A B"),
        (
            ["v = v + dt*f/m", "w = a*v + b*sqrt(kT/m)*gaussian", "x = x + dt*(v + w)/2", "v = w"],
            "B A O A",
        ),
        (["v = a*(v + dt*f/m) + b*sqrt(kT/m)*gaussian", "x = x + dt*v"], "B O A"),
        (["v = a*v + (1 + a)*dt*f/(2*m) + b*sqrt(kT/m)*gaussian", "x = x + dt*v"], "B O B A"),
        ([f"v = a*v + (1 - a)/{FRICTION}*f/m + b*sqrt(kT/m)*gaussian", "x = x + dt*v"], "O A"),
        (
            [
                "if n = 0",
                "sigma = sqrt(kT/m)",
                "end",
                "n = n + 1",
                KICK,
                DRIFT,
                "v = a*v + b*sigma*gaussian",
                DRIFT,
                KICK,
            ],
            "B A O A B",
        ),
        (
            [KICK, DRIFT, THERMOSTAT, DRIFT, KICK, "if uniform < 0.1", "sum n = m*v*v", "end"],
            "B A O A B",
        ),
    ],
)
def test_stages_that_share_a_line_or_hide_in_temporaries(lines, sequence):
    method = wordcheck.from_openmm(custom(*lines, n=0, **bath()))
    assert method.recognised.sequence == sequence and not method.recognised.findings
    assert wordcheck.verify(method).weak.order >= 1


def test_a_table_of_decimals_keeps_its_order():
    w = 1 / (2 - 2 ** (1 / 3))
    lines = []
    for weight in (w, 1 - 2 * w, w):
        half = f"x = x + {weight / 2:.12f}*dt*v"
        lines += [half, f"v = v + {weight:.12f}*dt*f/m", half]
    assert orders(wordcheck.from_openmm(custom(*lines))) == ("4", "4")


def test_an_euler_step_for_the_friction_is_not_taken_to_be_exact():
    euler = "v = v - gamma*dt*v + sqrt(2*gamma*kT*dt/m)*gaussian"
    cayley = "v = ((1 - z)*v + sqrt(2*gamma*kT*dt/m)*gaussian)/(1 + z); z = gamma*dt/2"
    for line, weak in ((euler, "1"), (cayley, "2")):
        method = wordcheck.from_openmm(
            custom(KICK, DRIFT, line, DRIFT, KICK, gamma=FRICTION, kT=KT)
        )
        assert orders(method) == ("1", weak)
        assert method.recognised[1:3] == (pytest.approx(FRICTION), pytest.approx(310))


@pytest.mark.parametrize(
    ("lines", "constants", "finding"),
    [
        ([KICK, DRIFT, THERMOSTAT, DRIFT, "v = v + dt*f/m"], bath(), "kicks add up to 1.5 of"),
        ([KICK, DRIFT, THERMOSTAT, KICK], bath(), "drifts add up to 0.5 of"),
        (
            [KICK, DRIFT, THERMOSTAT.replace("kT", "2*kT"), DRIFT, KICK],
            bath(),
            "620 K, but kT in the program gives 310 K",
        ),
        ([KICK, DRIFT, "v = a*v", DRIFT, KICK], bath(), "0 K, but kT"),
        (
            [THERMOSTAT, KICK, DRIFT, DRIFT, KICK, THERMOSTAT],
            bath() | {"friction": FRICTION},
            "friction of 10/ps, but friction in the program is 5/ps",
        ),
        (
            [
                "v = a*v + b*gaussian/sqrt(m)",
                KICK,
                DRIFT,
                DRIFT,
                KICK,
                "v = a*v + 2*b*gaussian/sqrt(m)",
            ],
            {"a": 0.99, "b": 0.2},
            "but that of line",
        ),
        (
            ["v = v + dt*f0/m", "x = x + dt*v", "v = v + dt*f1/m/2"],
            {},
            "kicks of group 1 add up to 0.5",
        ),
    ],
)
def test_one_wrong_factor_is_caught(saved, lines, constants, finding):
    result = invoke("verify", saved(custom(*lines, **constants)))
    assert result.exit_code == 1 and finding in flat(result.stdout)
    assert "order 0" in result.stdout


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["w = x", DRIFT, "if uniform > exp(-energy)", "x = w", "end"], "Metropolis test"),
        (["w = x", DRIFT, "n = step(a - uniform)", "x = select(n, x, w)"], "Metropolis test"),
        (["n = 0", "while n < 2", KICK, DRIFT, "n = n + 1", "end"], "a loop"),
        (["dt = dt*a", KICK, DRIFT], "a variable step"),
        (["n = n + 1", "x = x + n*dt*v"], "changes from step to step"),
        (["sum n = m*v*v", "v = v/n"], "a sum over the degrees of freedom"),
        (["lambda = 1", KICK], "context parameter 'lambda'"),
        (["v = a*v + w", "w = b*gaussian/sqrt(m)", DRIFT], "carries a value over"),
        (["w = gaussian/sqrt(m)", "v = a*v + w", DRIFT, DRIFT, "v = a*v + w"], "a reused draw"),
        (["v = v + dt*f", "x = x + dt*v"], "no drift, kick or"),
        (["v = v + dt*cross(v, f)"], "the function 'cross'"),
        (["v = v + tanh(dt)*f/m", "x = x + dt*v"], "not proportional to dt"),
        (
            [KICK, KICK, THERMOSTAT, "x = x + dt*sqrt(a)*v"],
            "not proportional|depend on the friction",
        ),
    ],
)
def test_what_is_out_of_reach_is_refused_by_name(lines, reason):
    with pytest.raises(wordcheck.InputError, match=reason) as caught:
        wordcheck.from_openmm(custom(*lines, n=0, **bath()))
    assert caught.value.line


@pytest.mark.parametrize(
    ("integrator", "reason"),
    [
        (openmm.VariableLangevinIntegrator(300, 1, 0.001), "a variable step"),
        (openmm.NoseHooverIntegrator(300, 1, DT), "Nosé-Hoover"),
        (openmm.System(), "no integrator"),
        ("baoab", "not a str"),
    ],
)
def test_other_objects_are_refused(integrator, reason):
    with pytest.raises(wordcheck.InputError, match=reason):
        wordcheck.from_openmm(integrator)


def test_constants_that_were_set_up_in_an_earlier_run_are_understood():
    lines = ["if stale = 1", "sigma = sqrt(kT/m)", "stale = 0", "end", KICK, DRIFT]
    integrator = custom(*lines, "v = a*v + b*sigma*gaussian", DRIFT, KICK, stale=1, **bath())
    system = openmm.System()
    for mass in (1, 12):
        system.addParticle(mass)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions([[0, 0, 0], [1, 1, 1]])
    integrator.step(2)
    assert recognised(integrator)[:3] == ("B A O A B", pytest.approx(FRICTION), pytest.approx(310))


def test_every_command_takes_the_file_and_new_prints_the_same_method(saved, write):
    path = saved(openmm.MTSLangevinIntegrator(300, 1, 0.004, [(0, 1), (1, 2)]))
    (result,) = as_json("verify", path, "--expect-weak", 2)["results"]
    assert result["recognised"]["sequence"] == "B0 B1 A O A B1 B1 A O A B1 B0"
    assert any("no constraints" in sentence for sentence in result["assumptions"])
    printed = write(invoke("new", path).stdout)
    assert as_json("verify", printed)["results"][0]["conditions"] == result["conditions"]
    for command in ("words", "explain", "modified", "invariant", "stability"):
        assert invoke(command, path).exit_code == 0, command
    assert invoke("simulate", path, "--paths", 20, "--steps", "2,4,8").exit_code == 0
    middle = saved(openmm.LangevinMiddleIntegrator(300, 1, DT))
    assert "The integrator is B A O A" in invoke("compare", middle, "baoab").stdout


def test_a_file_is_read_without_openmm(saved):
    path = saved(openmm.MTSIntegrator(0.004, [(0, 1), (1, 2)]))
    code = "import sys; sys.modules['openmm'] = None; from wordcheck.cli import main; main()"
    run = subprocess.run([sys.executable, "-c", code, "verify", "-q", path], capture_output=True)
    assert run.returncode == 0 and b"order 2" in run.stdout


HEAD = '<Integrator type="CustomIntegrator" stepSize=".002">\n'


def step(kind, variable="", expression=""):
    attributes = f'computationVariable="{variable}" computationExpression="{expression}"'
    element = f'<Computation computationType="{kind}" {attributes}/>'
    return f"{HEAD}<Computations>\n{element}\n</Computations></Integrator>"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (
            '<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]>\n<a>&e;</a>',
            2,
            "DOCTYPE",
        ),
        (HEAD + "<a>&e;</a></Integrator>", 2, "undefined entity"),
        (HEAD + "<a>\n</Integrator>", 3, "mismatched tag"),
        (HEAD + "<a>" * 60, 2, "nested too deeply"),
        ('<Integrator type="VerletIntegrator"/>', 1, "needs the attribute stepSize"),
        ('<Integrator type="VerletIntegrator" stepSize="nan"/>', 1, "not a number"),
        (step(9), 3, "unknown computationType"),
        (step(8), 3, "none has begun"),
        (step(6, expression="a = 1"), 3, "does not end"),
        (step(1, "x", "x + ("), 3, "cannot read"),
        (step(1, "x", "x + v/0"), 3, "not finite"),
        (step(1, "x", "x + 1e400*v"), 3, "huge"),
        (step(1, "x", "__import__(os)"), 3, "context parameter 'os'"),
    ],
)
def test_a_bad_file_gets_a_located_error(write, text, line, cause):
    result = invoke("verify", write(text, "bad.xml"))
    assert result.exit_code == 2 and f"bad.xml:{line}: " in result.stderr and cause in result.stderr


@pytest.mark.parametrize(
    ("sequence", "weak"),
    [
        ("V0 V1 R O R V1 V1 R O R V1 V0", 2),
        ("v r o r v", 2),
        ("v0 v1 r o r v1", 1),
        ("V3 R O R V3", 2),
    ],
)
def test_strings_of_openmmtools(sequence, weak):
    result = wordcheck.verify(wordcheck.load(system="langevin", sequence=sequence))
    assert (result.strong.order, result.weak.order, result.weak.sharp) == (1, Fraction(weak), True)


def test_short_decimals_are_not_taken_for_fractions(thorough):
    random = Random(0)
    for x in [0.365854, *(round(random.uniform(0.1, 0.45), 6) for _ in range(300 * thorough))]:
        outer, inner = f"v = v + {x}*dt*f/m", f"v = v + {1 - 2 * x:.6f}*dt*f/m"
        assert orders(wordcheck.from_openmm(custom(outer, DRIFT, inner, DRIFT, outer))) == (
            "2",
            "2",
        ), x


def test_thirds_with_few_digits_are_thirds():
    lines = ["v = v + 0.16667*dt*f/m", "x = x + 0.000666667*v", "v = v + 0.16667*dt*f/m"] * 3
    assert recognised(custom(*lines)).sequence == "B A B B A B B A B"


@pytest.mark.parametrize("dt", [0.002, 0.00390625, 0.015625, 1 / 300])
def test_the_step_size_changes_no_verdict(dt):
    x, y, z = 0.1786178958448091, -0.2123418310626054, -0.06626458266981849
    half = [("x", x), ("v", (1 - 2 * y) / 2), ("x", z), ("v", y)]
    stages = [*half, ("x", 1 - 2 * (x + z)), *half[::-1]]
    lines = [f"{u} = {u} + ({c!r})*dt*{'v' if u == 'x' else 'f/m'}" for u, c in stages]
    assert orders(wordcheck.from_openmm(custom(*lines, dt=dt))) == ("4", "4")
    assert recognised(custom("v = v + 0.50002*dt*f/m", "x = x + dt*v", KICK, dt=dt)).findings


@pytest.mark.parametrize(
    ("first", "line"),
    [
        (["kT = 0.00831446261815324*T"], "v = a*v + sqrt((1 - a)*kT/m)*gaussian"),
        ([], "v = a*v + sqrt((1 - a)*kBT/m)*gaussian; kBT = 2.494338785"),
        (["kT = 2.494338785"], "v = c*v + sqrt((1 - c)*kT/m)*gaussian; c = exp(-5*dt)"),
    ],
)
def test_a_temperature_that_the_program_computes_is_compared_too(first, line):
    constants = {"a": 0.99, "T": 300} | ({"kT": 0} if first else {})
    (finding,) = recognised(custom(*first, KICK, DRIFT, line, DRIFT, KICK, **constants)).findings
    assert "of 150." in finding and "300 K" in finding


Z = 10 * DT
OBABO = [THERMOSTAT, KICK, DRIFT, DRIFT, KICK, THERMOSTAT]
BAOAB = [KICK, DRIFT, THERMOSTAT, DRIFT, KICK]
TWO_STAGE = ["v = v + l*dt*f/m", DRIFT, "v = v + (1 - 2*l)*dt*f/m", DRIFT, "v = v + l*dt*f/m"]


@pytest.mark.parametrize(
    ("lines", "constants", "weak"),
    [
        (OBABO, {"a": 0.9999, "b": 0.014141429, "kT": 2.4943388}, "2"),
        (BAOAB, {"a": 0.998, "b": 0.063182, "kT": 2.4943}, "2"),
        ([THERMOSTAT, *BAOAB, THERMOSTAT], {"a": 0.99933, "b": 0.036503, "kT": 2.4943}, "2"),
        (
            [x.replace("kT", "0.008314*temperature") for x in BAOAB],
            {**bath(), "kT": KT, "temperature": 310},
            "2",
        ),
        ([x.replace("b*", "sqrt(1 - square(a))*") for x in BAOAB], bath(), "2"),
        (
            BAOAB,
            {
                "a": (1 - Z / 2) / (1 + Z / 2),
                "b": (2 * Z) ** 0.5 / (1 + Z / 2),
                "kT": KT,
                "gamma": 10,
            },
            "2",
        ),
        (BAOAB, {"a": 1 - Z, "b": (2 * Z) ** 0.5, "kT": KT}, "1"),
        (
            [THERMOSTAT, *TWO_STAGE, THERMOSTAT],
            {"l": 0.1931833275037836, **bath(91 / 2 / FRICTION)},
            "2",
        ),
        (BAOAB, bath(100 / FRICTION / DT), "2"),
        (OBABO, bath(1e-6), "2"),
    ],
)
def test_baked_numbers_of_few_digits_or_extreme_friction(lines, constants, weak):
    method = wordcheck.from_openmm(custom(*lines, **constants))
    assert not method.recognised.findings and orders(method) == ("1", weak)


def test_an_integrator_in_a_folder_is_not_passed_over_in_silence(saved, write, tmp_path):
    path = saved(custom(KICK, DRIFT))
    write("system: generic\nsequence: a b")
    assert f"{path} is an OpenMM integrator; skipped" in invoke("verify", tmp_path).stderr
    assert invoke("verify", "--changed", path).exit_code == 1

"""Random splittings of kicks, drifts and thermostat steps, each written in every way there is."""

from fractions import Fraction
from random import Random
from typing import NamedTuple

import yaml
from openmm import CustomIntegrator, XmlSerializer

FORCE = "(-diff(V(q), q_i))"
# The field of [b,[a,b]].
GRADIENT = "2*sum(diff(V(q), q_j)*diff(V(q), q_i, q_j)/m_j, j)"
LETTERS = {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}


class Stage(NamedTuple):
    part: str
    length: Fraction
    gradient: Fraction = Fraction(0)  # of a kick: the coefficient of h^3 [b,[a,b]]


def random_stages(seed):
    """Odd seeds have a thermostat, and every fourth has force gradients."""
    random, parts = Random(seed), "ABO" if seed % 2 else "AB"
    word = random.sample(parts, len(parts))
    word += random.choice([[], word[:1], word[-2::-1], word[-2::-1] + word[1:] * (not seed % 2)])
    lengths = [Fraction(random.randint(1, 4)) for _ in word]
    if word == word[::-1]:
        lengths = [*map(max, lengths, lengths[::-1])]
    totals = {x: sum(c for y, c in zip(word, lengths, strict=True) if x == y) for x in parts}
    gradient = Fraction(1, random.choice([24, 72])) if seed % 4 == 0 else 0
    return [
        Stage(x, c / totals[x], gradient * c / totals[x] if x == "B" else 0)
        for x, c in zip(word, lengths, strict=True)
    ]


def is_noisy(stages):
    return any(stage.part == "O" for stage in stages)


def system_of(stages, reverse=False):
    drift = {"a": {"q_i": "p_i/m_i"}, "b": {"p_i": FORCE}}
    system = {"indices": {"i": 2, "j": "i"}, "state": ["q_i", "p_i"], "constants": ["m_i"]}
    if is_noisy(stages):
        drift["c"] = {"p_i": "-gamma*p_i"}
        system["constants"] += ["gamma", "sigma"]
        system["noise"] = {"A_i": {"p_i": "sigma*sqrt(m_i)"}}
        system["density"] = "exp(-2*gamma/sigma^2*(V(q) + sum(p_i^2/(2*m_i), i)))"
    return system | {"functions": ["V"], "drift": dict([*drift.items()][:: -1 if reverse else 1])}


def method_file(stages, reverse=False, **keys):
    split = {stage.part: LETTERS[stage.part] for stage in sorted(stages, reverse=reverse)}
    document = {"system": system_of(stages, reverse), "split": split, **keys}
    return yaml.safe_dump(document, sort_keys=False)


def exponential(stage):
    gradient = {"[b,[a,b]]": f"{stage.gradient}*h^3"} if stage.gradient else {}
    return {"exp": {LETTERS[stage.part][0]: f"{stage.length}*h", **gradient}}


def sequence(stages):
    return [exponential(s) if s.gradient else {s.part: str(s.length)} for s in stages]


def line(stage, dt="dt"):
    if stage.part == "A":
        return {"q_i": f"q_i + {dt}*p_i/m_i"}
    if stage.part == "B":
        gradient = f" + {stage.gradient}*h^3*{GRADIENT}" if stage.gradient else ""
        return {"p_i": f"p_i + {dt}*{FORCE}{gradient}"}
    spread = f"sigma*sqrt(m_i*(1 - exp(-2*gamma*{dt}))/(2*gamma))"
    return {"p_i": f"exp(-gamma*{dt})*p_i + {spread}*xi(A_i)"}


def table(stages):
    return method_file(stages, sequence=sequence(stages))


def other_letter_order(stages):
    return method_file(stages, reverse=True, sequence=sequence(stages))


def halved_stages(stages):
    halves = (Stage(x, c / 2, g / 2) for x, c, g in stages for _ in range(2))
    return method_file(stages, sequence=sequence(halves))


def rules(stages):
    return method_file(stages, solvers={"A": "midpoint", "B": "rk4"}, sequence=sequence(stages))


def exp_stages(stages):
    items = [{"O": str(s.length)} if s.part == "O" else exponential(s) for s in stages]
    return method_file(stages, sequence=items)


def lines_for_each_part(stages):
    solvers = {x: [line(Stage(x, 1))] for x in "AB"}
    return method_file(stages, solvers=solvers, sequence=sequence(stages))


def one_block(stages):
    """One stage draws once, so each thermostat step after the first needs a stage of its own."""
    if sum(stage.part == "O" for stage in stages) > 1:
        solvers = {x: [line(Stage(x, 1))] for x in "ABO"}
        return method_file(stages, solvers=solvers, sequence=sequence(stages))
    return whole_step(stages, [line(stage, f"({stage.length}*dt)") for stage in stages])


def whole_step(stages, lines):
    split = {"S": [x for part in sorted({s.part for s in stages}) for x in LETTERS[part]]}
    return method_file(stages, split=split, solvers={"S": lines}, sequence="S")


def pasted_code(stages):
    statements = []
    for stage in stages:
        ((name, formula),) = line(stage, f"({stage.length}*dt)").items()
        formula = formula.replace("xi(A_i)", "rng.standard_normal(n)").replace("^", "**")
        statements.append(
            f"{name} = {formula}" if stage.gradient else f"{name} = {formula}".replace("_i", "")
        )
    return whole_step(stages, "\n".join(statements))


def stored_force(stages):
    kick = {"p_i": "p_i + dt*f_i"}
    solvers = {"A": [line(Stage("A", 1)), {"f_i": FORCE}], "B": [kick]}
    if not any(stage.gradient for stage in stages):
        return method_file(
            stages, carried={"f_i": FORCE}, solvers=solvers, sequence=sequence(stages)
        )


def implicit_lines(stages):
    drift = [{"solve": "y_i", "where": "m_i*(y_i - q_i) = dt*p_i"}, {"q_i": "y_i"}]
    return method_file(stages, solvers={"A": drift}, sequence=sequence(stages))


def tableaux(stages):
    rule = {"tableau": {"A": [["1/4", "-1/4"], [1]], "b": ["1/3", "2/3"]}}
    return method_file(stages, solvers={"A": rule, "B": rule}, sequence=sequence(stages))


def openmm(stages):
    if any(stage.gradient for stage in stages):
        return None
    integrator = CustomIntegrator(0.002)
    integrator.addGlobalVariable("kT", 2.5)
    integrator.addGlobalVariable("gamma", 3)
    for part, length, _ in stages:
        dt = f"({length})*dt"
        decay = f"exp(-gamma*{dt})"
        thermostat = f"{decay}*v + sqrt((1 - {decay}^2)*kT/m)*gaussian"
        steps = {"A": ("x", f"x + {dt}*v"), "B": ("v", f"v + {dt}*f/m"), "O": ("v", thermostat)}
        integrator.addComputePerDof(*steps[part])
    return XmlSerializer.serialize(integrator)


SPELLINGS = [
    other_letter_order,
    halved_stages,
    rules,
    exp_stages,
    lines_for_each_part,
    one_block,
    pasted_code,
    stored_force,
    implicit_lines,
    tableaux,
    openmm,
]
# These draw a number for each thermostat step, so that they have its law and not its path.
DRAWING = {one_block, pasted_code}
# These have other letters, or other names for them.
OTHER_SYSTEM = {openmm}

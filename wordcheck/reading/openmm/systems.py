"""The bundled equations of motion, with the force in several groups."""

from collections.abc import Sequence


def with_groups(
    groups: Sequence[str], friction: bool, noise: bool, constrained: bool = False
) -> str:
    """The `system` mapping. The force of group 0 is the letter b0."""
    potentials = [f"V{group}" for group in groups]
    lines = ["system:", f"  indices: {{i: {3 if constrained else 2}}}", "  state: [q_i, p_i]"]
    constants = ["m_i", *(["gamma"] if friction else []), *(["sigma"] if noise else [])]
    lines += [f"  constants: [{', '.join(constants)}]"]
    lines += ["  constraints: [g(q)]"] if constrained else []
    lines += [
        f"  functions: [{', '.join(potentials)}{', g' if constrained else ''}]",
        "  drift:",
        "    a: {q_i: p_i/m_i}",
    ]
    lines += [f'    b{group}: {{p_i: "-diff(V{group}(q), q_i)"}}' for group in groups]
    lines += ["    c: {p_i: -gamma*p_i}"] if friction else []
    if noise:
        energy = " + ".join([*(f"{name}(q)" for name in potentials), "sum(p_i^2/(2*m_i), i)"])
        lines += ["  noise:", "    A_i: {p_i: sigma*sqrt(m_i)}"]
        lines += [f"  density: exp(-2*gamma/sigma^2*({energy}))"]
    wells = [
        "sum(q_i^2/2, i)",
        *(f"-cos(sum(q_i, i))/{2 * k}" for k in range(1, len(groups))),
    ]
    lines += [
        "  example:",
        *(f"    {name}: {well}" for name, well in zip(potentials, wells, strict=True)),
    ]
    lines += [f"    {name}: 1" for name in constants]
    lines += ["    g: q_1^2 + 2*q_2^2 + 3*q_3^2 - 6", "    p_1: 1/2"] if constrained else []
    return "\n".join(lines) + "\n"


def split_in_groups(groups: Sequence[str], thermostat: bool) -> str:
    parts = ["A: [a]", *(f"B{group}: [b{group}]" for group in groups)]
    if thermostat:
        parts.append("O: [c, A_i]")
    return f"split: {{{', '.join(parts)}}}\n"


OVERDAMPED = "system: overdamped\nsolvers: {S: euler}\nsequence: S\n"

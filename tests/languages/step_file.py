"""The method file that a user would write around the code of a plan."""

from step_setting import constants_of

_LANGUAGES = {"python": "python", "cpp": "c", "fortran": "fortran"}


def name_in_file(plan, name):
    """A carried value is declared under the name that the code has for it."""
    return {"f": plan.spellings["f"], "field": "B"}.get(name, name)


def method_file(plan, code):
    solver = {}
    if plan.frame == "fragment" or plan.seed % 5 == 0:
        solver["language"] = _LANGUAGES[plan.language]
    if names := _names(plan):
        solver["names"] = names
    system = _system(plan)
    file = {"system": system, "split": {"S": [*system["drift"], *system.get("noise", ())]}}
    if plan.carries:
        file["carried"] = {_indexed(plan, "f"): _force(plan, "q")}
    return file | {"solvers": {"S": solver | {"code": code}}, "sequence": "S"}


def _indexed(plan, name):
    return name_in_file(plan, name) + "_i" * plan.is_array(name)


def _force(plan, point):
    i = "_i" * (plan.shape != "scalar")
    if plan.force != "helper":
        return f"F{i}({point})"
    own = f"{point}{i}" if plan.is_noisy else f"sin({point}{i})"
    return f"(-{own} - kappa*{f'sum({point}_j, j)' if i else point})"


def _system(plan):
    system = {}
    if plan.shape != "scalar":
        system["indices"] = {"i": "any" if plan.is_open else plan.members, "j": "i"}
    if plan.equation == "isokinetic" and plan.force == "helper":
        system["indices"]["l"] = "i"  # for a sum inside a sum
    system["state"] = [_indexed(plan, name) for name in plan.state]
    if constants := constants_of(plan):
        system["constants"] = [_indexed(plan, name) for name in constants]
    if plan.force != "helper":
        system["functions"] = ["F" if plan.shape == "scalar" else "F_i"]
    system["drift"] = _drifts(plan)
    if plan.is_noisy:
        letter = "A" if plan.shape == "scalar" else "A_i"
        system["noise"] = {letter: {system["state"][-1]: _deviation(plan)}}
    return system


def _drifts(plan):
    force = _force(plan, plan.state[0])
    if len(plan.state) == 1:
        return {"a": {_indexed(plan, plan.state[0]): force}}
    q, p = _indexed(plan, "q"), _indexed(plan, "p")
    over_mass = f"/{_indexed(plan, 'm')}" if plan.mass else ""
    speed, pull = (p, force + over_mass) if plan.has_velocity else (p + over_mass, force)
    others = {
        "langevin": {p: f"-gamma*{p}"},
        "damped": {p: f"-gamma*{p}"},
        "drag": {p: "-gamma*sqrt(sum(p_j^2, j))*p_i"},
        "isokinetic": {p: f"-p_i*sum(p_j*{_force_j(plan)}, j)/sum(p_j^2, j)"},
        "magnetic": {
            "p_1": "p_2*B_3 - p_3*B_2",
            "p_2": "p_3*B_1 - p_1*B_3",
            "p_3": "p_1*B_2 - p_2*B_1",
        },
    }
    drifts = {"a": {q: speed}, "b": {p: pull}}
    return drifts | ({"c": others[plan.equation]} if plan.equation in others else {})


def _force_j(plan):
    return "(-sin(q_j) - kappa*sum(q_l, l))" if plan.force == "helper" else "F_j(q)"


def _deviation(plan):
    if plan.equation == "overdamped":
        return "sqrt(2*kT)"
    mass = ("/" if plan.has_velocity else "*") + _indexed(plan, "m") if plan.mass else ""
    return f"sqrt(2*gamma*kT{mass})"


def _names(plan):
    names = {}
    for name in plan.homes:
        spelled = plan.spellings.get(name, name)
        if name == "count":
            names[spelled] = plan.count
        elif name != "n" and spelled not in (name_in_file(plan, name), "h"):
            names[spelled] = name_in_file(plan, name)
    if plan.is_noisy and plan.generator == "named":
        names["next_deviate"] = "normal"
    return names | _call_of_force(plan)


def _call_of_force(plan):
    name, value = plan.spellings["force"], _force(plan, "x")
    size = "n, " * (plan.size == "parameter")
    return {
        "value": {f"{name}(x)": value},
        "gradient": {f"{name}(x)": f"-{value}"},
        "force and energy": {f"{name}(x)": [value, None]},
        "energy and force": {f"{name}(x)": [None, value]},
        "argument": {f"{name}({size}x, out)": {"out": value}},
        "argument and energy": {f"{name}({size}x, out, u)": {"out": value, "u": None}},
    }.get(plan.force, {})

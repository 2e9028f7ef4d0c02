"""The choices that are made before any statement: the equation, the frame and the names."""

_EQUATIONS = {
    "newton": 44,
    "flow": 22,
    "langevin": 16,
    "overdamped": 4,
    "damped": 4,
    "isokinetic": 3,
    "drag": 3,
    "magnetic": 4,
}
_CONSTANTS = {
    "langevin": ["gamma", "kT"],
    "overdamped": ["kT"],
    "damped": ["gamma"],
    "drag": ["gamma"],
    "magnetic": ["field"],
}
# No two names of one routine may agree, even in Fortran, which ignores case.
_SPELLINGS = {
    "q": "q q q x pos r positions",
    "p": "p p p v vel mom",
    "y": "y y y u z",
    "f": "f f g acc frc",
    "m": "m m mass",
    "field": "B bfield",
    "gamma": "gamma gamma friction",
    "kT": "kT kT temperature",
    "dt": "dt dt dt dt h delta_t eps",
    "n": "n n N ndim",
    "count": "nsub n_inner",
    "s": "s j istage",
    "r": "jj prev",
    "index": "i i i idx ii",
    "axis": "l ax",
    "tau": "tau ds",
    "half": "half hdt dt2 half_dt",
    "sub": "sub dts",
    "decay": "decay c1",
    "noise": "noise c2",
    "weights": "w weights b",
    "kicks": "d kicks",
    "drifts": "c drifts",
    "rows": "a tableau",
    "outer": "w1 theta",
    "inner": "w0",
    "point": "tmp ytmp point",
    "xi": "xi eta zeta",
    "target": "y u q",
    "source": "x w p",
    "alpha": "alpha a",
    "out": "res",
    "object": "sys state st",
    "force": "force forces compute_force rhs accel",
}


def weighted(plan, weights):
    return plan.random.choices([*weights], [*weights.values()])[0]


def choose_setting(plan):
    _choose_system(plan)
    frames = {"arguments": 54, "object": 15, "record": 15, "globals": 11, "fragment": 5}
    plan.frame = weighted(plan, frames)
    plan.shows_declarations = plan.frame != "fragment" and plan.chance(0.5)
    _choose_container(plan)
    _choose_size(plan)
    _choose_calls(plan)
    _choose_spellings(plan)


def _choose_system(plan):
    plan.equation = weighted(plan, _EQUATIONS)
    plan.shape = weighted(plan, {"scalar": 18, "vector": 70, "atoms": 12})
    if plan.equation in ("magnetic", "isokinetic", "drag"):
        plan.shape = "vector"
    may_be_open = plan.shape == "vector" and plan.equation != "magnetic"
    plan.is_open = plan.shape == "atoms" or (may_be_open and plan.chance(0.35))
    if plan.equation in ("newton", "langevin", "damped"):
        plan.mass = plan.pick("", "number", "number" if plan.shape == "scalar" else plan.shape)
        plan.has_velocity = plan.chance(0.5)


def _choose_container(plan):
    if plan.language != "cpp":
        # Fortran would need `spread` to divide by the masses of atoms.
        plan.whole_arrays = plan.language == "python" or plan.mass != "atoms"
        return
    containers = {"raw": 40, "vector": 22}
    if plan.shape == "vector":
        containers |= {"array": 13, "valarray": 15}
    if plan.shape == "vector" and not plan.is_open and plan.mass != "vector":
        containers["Vec3"] = 14
    plan.container = "double" if plan.shape == "scalar" else weighted(plan, containers)
    plan.whole_arrays = plan.container in ("double", "valarray", "Vec3")


def _choose_size(plan):
    if plan.shape == "scalar":
        return
    sizes = {"global": 2}
    if not plan.is_open:
        sizes |= {"literal": 2, "constant": 2 * (plan.frame != "fragment")}
    if plan.container not in ("raw", "array", "Vec3"):
        sizes["query"] = 6
    if plan.frame == "arguments" and plan.container in ("", "raw"):
        sizes["parameter"] = 1 if plan.language == "python" else 6
    plan.size = weighted(plan, sizes)


def _choose_calls(plan):
    forms = {"argument": 3, "argument and energy": 1}
    if plan.language == "python":  # a float cannot be written into
        forms = {} if plan.shape == "scalar" else {"argument": 2}
    if plan.container != "raw":
        forms |= {"direct": 4, "value": 4}
    if plan.container != "raw" and plan.language != "fortran":
        forms |= {"force and energy": 1, "energy and force": 1}
    if plan.whole_arrays:
        forms["gradient"] = 1
    if plan.frame != "fragment" and plan.container != "Vec3":
        forms["helper"] = 2
    plan.force = weighted(plan, forms)
    gives_value = plan.force in ("direct", "value", "gradient")
    plan.inlines_force = gives_value and plan.whole_arrays and plan.chance(0.5)
    if plan.frame != "fragment":
        plan.helping = weighted(plan, {"": 6, "moves": 2, "axpy": 1, "leapfrog": 2})
    generators = {
        "python": ("rng", "rng", "numpy"),
        "cpp": ("distribution", "distribution", "gaussian", "gsl", "named"),
        "fortran": ("gasdev", "gauss", "named"),
    }
    plan.generator = plan.pick(*generators[plan.language])


def _choose_spellings(plan):
    plan.spellings = {name: plan.pick(*pool.split()) for name, pool in _SPELLINGS.items()}
    if plan.force == "direct":
        plan.spellings["force"] = "F"
    if plan.force == "gradient":
        plan.spellings["force"] = plan.pick("grad_U", "gradient")
    if plan.force == "direct" and plan.language == "fortran":
        plan.spellings["f"] = "frc"


def constants_of(plan):
    own = _CONSTANTS.get(plan.equation, [])
    return ["m"] * bool(plan.mass) + own + ["kappa"] * (plan.force == "helper")


def choose_homes(plan):
    """Decide where the caller keeps each value. Their order is that of the parameters."""
    homes = {"arguments": "parameter", "object": "field", "record": "field"}
    home = homes.get(plan.frame, "global")
    if plan.size == "parameter":
        plan.homes["n"] = "parameter"
    plan.homes |= dict.fromkeys(plan.kept, home)
    plan.homes["dt"] = "global" if plan.frame == "fragment" else plan.pick(home, *["parameter"] * 3)
    # A global array cannot take its size from a parameter.
    elsewhere = home if plan.size == "parameter" else "global"
    plan.homes |= dict.fromkeys(constants_of(plan), plan.pick(home, home, elsewhere))

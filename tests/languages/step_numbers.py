"""The numbers that a run starts from, and the force that stands in for the generic one."""

import numpy as np

LENGTHS = (0.31, 0.17)  # they differ, so that a value kept from the first step shows
_VALUES = {
    "q": [0.83, -0.41, 1.27, 0.36, -0.95, 0.58],
    "p": [-0.67, 1.13, 0.49, 0.91, 0.22, -1.04],
    "y": [0.74, -1.19, 0.43, 1.08, -0.29, 0.62],
    "m": [1.3, 0.8, 1.7],
    "field": [0.3, -0.6, 0.8],
    "gamma": [0.7],
    "kT": [0.9],
    "kappa": [0.35],
    "dt": [LENGTHS[0]],
}


def generic_force(x, is_affine):
    """The preludes of C++ and Fortran have the same formula.

    With noise it is affine, so that the state is affine in the draws.
    """
    flat = np.ravel(x)
    bent = flat if is_affine else np.sin(flat)
    own = (1 + 0.1 * np.arange(flat.size)) * flat
    return (0.1 - own + 0.4 * np.roll(bent, -1) + 0.15 * np.roll(bent, -2)).reshape(np.shape(x))


def first_values(plan, name):
    """List the members of one of the caller's values before the first step."""
    if name in ("n", "count"):
        return [plan.extent if name == "n" else plan.count]
    if name == "f":
        return _first_force(plan).tolist()
    sizes = {"vector": plan.members, "atoms": plan.extent, "number": 1}
    return _VALUES[name][: sizes[plan.kind(name)]]


def _first_force(plan):
    q = np.array(first_values(plan, "q"))
    if plan.force != "helper":
        return generic_force(q, plan.is_noisy)
    return -(q if plan.is_noisy else np.sin(q)) - _VALUES["kappa"][0] * q.sum()

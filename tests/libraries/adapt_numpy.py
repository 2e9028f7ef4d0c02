"""BAOAB in plain NumPy."""

import numpy as np


def baoab(q, p, h, steps, probe):
    m, c = probe.mass, np.exp(-probe.gamma * h)
    force = probe.force(q)
    for _ in range(steps):
        p = p + h / 2 * force
        q = q + h / 2 * p / m
        p = c * p + np.sqrt((1 - c**2) * m * probe.kT) * probe.normal(q.shape)
        q = q + h / 2 * p / m
        force = probe.force(q)
        p = p + h / 2 * force
    return q, p

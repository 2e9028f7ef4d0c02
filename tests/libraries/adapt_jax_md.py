"""The integrators of jax-md."""

from unittest.mock import patch

import jax
import jax.numpy as jnp
from jax_md import simulate, space

jax.config.update("jax_enable_x64", True)


def _run(q, p, steps, probe, start, step):
    q, p, mass = (jnp.reshape(x, (-1, 3)) for x in (q, p, probe.mass))
    # Without compilation, each draw reaches the probe.
    draws = patch("jax.random.normal", lambda key, shape, dtype=None: probe.normal(shape))
    with jax.disable_jit(), draws:
        state = start(jax.random.PRNGKey(0), q, kT=probe.kT, mass=mass[:, :1], momenta=p)
        for _ in range(steps):
            state = step(state)
    return state.position, state.momentum


def nve(q, p, h, steps, probe):
    return _run(q, p, steps, probe, *simulate.nve(probe.potential, space.free()[1], h))


def nvt_langevin(q, p, h, steps, probe):
    pair = simulate.nvt_langevin(probe.potential, space.free()[1], h, probe.kT, probe.gamma)
    return _run(q, p, steps, probe, *pair)

"""The integrators of BlackJAX."""

import jax
import jax.numpy as jnp
from blackjax.mcmc.integrators import new_integrator_state

jax.config.update("jax_enable_x64", True)


def adapted(integrator):
    def run(q, p, h, steps, probe):
        def log_density(x):
            return -probe.potential(x)

        step = integrator(log_density, lambda p, position=None: jnp.sum(p**2 / probe.mass) / 2)
        state = new_integrator_state(log_density, jnp.array(q), jnp.array(p))
        for _ in range(steps):
            state = step(state, h)
        return state.position, state.momentum

    return run

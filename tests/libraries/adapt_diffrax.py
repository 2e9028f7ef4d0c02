"""The solvers of Diffrax for Langevin dynamics. They take velocities, and the areas of a path."""

import diffrax
import jax
import jax.numpy as jnp

jax.config.update("jax_enable_x64", True)


class Path(diffrax.AbstractBrownianPath):
    probe: object
    levy_area = diffrax.SpaceTimeTimeLevyArea
    t0, t1 = 0, jnp.inf

    def evaluate(self, t0, t1=None, left=True, use_levy=False):
        W, H, K = map(jnp.array, self.probe.brownian(float(t1 - t0)))
        return self.levy_area(dt=t1 - t0, W=W, H=H, K=K) if use_levy else W


def adapted(solver):
    def run(q, p, h, steps, probe):
        gamma, u = jnp.full(q.shape, probe.gamma), jnp.array(probe.kT / probe.mass)
        drift = diffrax.UnderdampedLangevinDriftTerm(
            gamma, u, lambda x, _: -probe.force(x) / probe.kT
        )
        terms = diffrax.MultiTerm(
            drift, diffrax.UnderdampedLangevinDiffusionTerm(gamma, u, Path(probe))
        )
        y = jnp.array(q), jnp.array(p / probe.mass)
        with jax.disable_jit():  # or every step would be compiled anew
            state = solver.init(terms, 0.0, h, y, None)
            for k in range(steps):
                y, _, _, state, _ = solver.step(terms, k * h, (k + 1) * h, y, None, state, False)
        return y[0], y[1] * probe.mass

    return run

"""The integrators of mici."""

import mici


def adapted(integrator):
    def run(q, p, h, steps, probe):
        system = mici.systems.EuclideanMetricSystem(
            probe.potential, grad_neg_log_dens=lambda x: -probe.force(x), metric=probe.mass
        )
        state, stepper = mici.states.ChainState(pos=q, mom=p, dir=1), integrator(system, h)
        for _ in range(steps):
            state = stepper.step(state)
        return state.pos, state.mom

    return run

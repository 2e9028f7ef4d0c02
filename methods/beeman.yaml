name: Beeman
description: The positions of Verlet, with velocities that use the force of the step before.
family: Equations of motion
reference: >-
  D. Beeman, Some multistep methods for use in molecular dynamics calculations, J. Comput. Phys.
  20 (1976), 130-139.
system: newton
split: {S: [a, b]}
carried: {force_i: F_i(q), old_i: F_i(q)}
solvers:
  S: |
    q += dt*p + dt**2*(4*force - old)/6
    new = F(q)
    p += dt*(2*new + 5*force - old)/6
    old, force = force, new
sequence: S
expect: {order: 2}

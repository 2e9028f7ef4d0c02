name: RATTLE
description: Velocity Verlet on a manifold, with one solve for the positions and one for the momenta.
family: Constraints
reference: >-
  H. C. Andersen, Rattle: a "velocity" version of the Shake algorithm for molecular dynamics
  calculations, J. Comput. Phys. 52 (1983), 24-34.
system: constrained-newton
solvers: {A: rattle}
sequence: B A B
expect: {order: 2}

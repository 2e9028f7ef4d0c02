name: geodesic BAOAB
description: BAOAB on a manifold, with two RATTLE steps in each half drift.
family: Constraints
reference: >-
  B. Leimkuhler and C. Matthews, Efficient molecular dynamics using geodesic integration and
  solvent-solute splitting, Proc. R. Soc. A 472 (2016), 20160138.
system: constrained-langevin
solvers: {A: rattle}
sequence: B A A O A A B
expect: {strong: 1, weak: 2}

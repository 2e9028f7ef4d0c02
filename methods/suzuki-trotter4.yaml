name: Suzuki-Trotter 4
description: Suzuki's formula of order 4 for a sum of any number of terms.
family: Compositions
reference: >-
  M. Suzuki, Fractal decomposition of exponential operators with applications to many-body
  theories and Monte Carlo simulations, Phys. Lett. A 146 (1990), 319-323.
system: {indices: {i: any}, drift: [H_i]}
coefficients:
  p: 1/(4 - 4^(1/3))
sequence:
  - compose:
      base: [each: {H_i: 1/2}, each-reversed: {H_i: 1/2}]
      weights: [p, p, 1 - 4*p, p, p]
expect: {order: 4}

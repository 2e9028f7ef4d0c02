"""Values that the lines keep from stage to stage and from step to step.

Every question is about the underlying one-step method, which the run follows once its start is
forgotten (Hairer, Lubich and Wanner, Geometric Numerical Integration, XV.2). It is found in one of
three ways: `stored` values are formulas in the state, `steady` ones are series in it, and a run
with noise is `cut` where nothing is carried.
"""

"""The step of a Python function, read by running it.

A step is linear in the positions, the momenta, the values of the force and the draws. So each of
those gets one coordinate of a long state, and one run gives all its coefficients.
"""

"""Pasted code, in Python, C, C++, Fortran or Julia. It is parsed, and never executed."""

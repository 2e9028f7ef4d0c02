"""The lines of a code as the solver of a part, and what they are recognised to be."""

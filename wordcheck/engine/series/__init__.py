"""The word series of one step, and of the exact solution."""

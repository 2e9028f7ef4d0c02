"""The interpreter, which follows a tree with symbols in place of the state."""

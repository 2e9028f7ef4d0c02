"""Pasted code: `parsing` makes a tree of the text, and `running` follows it with symbols."""

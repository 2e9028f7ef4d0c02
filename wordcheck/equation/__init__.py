"""The differential equation: its fields, their operators, and its special forms."""

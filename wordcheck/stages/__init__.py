"""The stages of a step. Each answers for itself, so that no question looks at its kind.

`stage.py` has the interface. A kind of solver is one file or folder: `rule`, `any_method` and
`lines`. The other files are what a stage is handed when it is asked something.
"""

"""What programmers mean by certain names, where no declaration says so."""

import re
from collections.abc import Sequence

COORDINATES = ("x", "y", "z")
COUNTERS = ("i", "j", "k", "n")
ARRAY_WORDS = ("np", "numpy", "jnp", "torch", "shape")  # code with lists has none of these
_RESULTS = re.compile(r"(?i)state|point|phase|result|output|carry|tuple|pair|vec|particle|body")
_ENGINE = re.compile(r"(?i)(\w*_)?(p?rng|gen|generator|engine)\d*_?")
_ENGINE_TYPE = re.compile(r"mt19937\w*|default_random_engine|minstd_rand0?|ranlux\w+|pcg\d+\w*")


def is_engine(path: Sequence[str]) -> bool:
    """Tell whether a variable is named as a source of random numbers is."""
    return bool(path and _ENGINE.fullmatch(path[-1]))


def is_engine_type(name: str) -> bool:
    return bool(_ENGINE_TYPE.fullmatch(name))


def is_key(path: Sequence[str]) -> bool:
    """Tell whether a variable is named as a random key of JAX is."""
    return bool(path) and "key" in path[-1].lower()


def is_for_result(name: str) -> bool:
    """Tell whether a variable is named as one that receives a result, as `y_out` is."""
    return any(word in name.lower() for word in ("out", "new", "next"))


def is_class_of_results(name: str) -> bool:
    """Tell whether a name is like that of a class which only holds values, as `HMCState` is."""
    return name[:1].isupper() and bool(_RESULTS.search(name))

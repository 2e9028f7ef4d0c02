"""The arguments of normal generators, which each library orders in its own way."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from wordcheck.errors import InputError, quoted

_SIZED = ("standard_normal", "randn", "randn_like")  # every argument gives the size
_SCALED = ("normal", "gauss", "gaussian", "normalvariate", "gauss_rand", "random_normal", "rnorm")
_STANDARD = ("gasdev", "gsl_ran_ugaussian", "curand_normal", "curand_normal_double", "gaussrand")
GENERATORS = (*_SIZED, *_SCALED, *_STANDARD, "gsl_ran_gaussian")
_KEYWORDS = {
    **dict.fromkeys(("loc", "mu", "mean"), "mean"),
    **dict.fromkeys(("scale", "sigma", "std", "stddev"), "deviation"),
    **dict.fromkeys(("size", "shape"), "size"),
    **dict.fromkeys(("key", "generator"), "state"),
    **dict.fromkeys(("dtype", "device"), ""),
}
_STATE = re.compile(r"(?i)&?(\S*(key|rng|seed|gen|engine|idum|state)\S*|r|rnd)")
_SIZE = re.compile(r"\w+|.*\b(shape|size|len|length)\b.*|\(.*,.*\)")


class Arguments(NamedTuple):
    """The text of each argument of a call, if it is given."""

    mean: str = ""
    deviation: str = ""
    size: str = ""
    state: str = ""  # of the generator, such as a key of JAX

    @property
    def draws_many(self) -> bool:
        return bool(self.size) and not re.fullmatch(r"[1(), ]*", self.size)


def arguments_of(
    name: str, owner: str, items: Sequence[str], is_number: Callable[[str], object]
) -> Arguments:
    """Every argument gets a meaning, or the call is refused. `is_number` knows the names in use."""
    given, plain = {}, []
    for item in items:
        if keyword := re.fullmatch(r"(\w+) *=(.*)", item):
            if keyword[1] not in _KEYWORDS:
                raise InputError(f"the argument {keyword[1]} of {name} is not known: leave it out")
            given[_KEYWORDS[keyword[1]]] = keyword[2].strip()
        elif not re.fullmatch(r"Float\d\d", item):
            plain.append(item)
    given.pop("", None)
    if plain and _STATE.fullmatch(plain[0]) and not is_number(plain[0]):
        given["state"] = plain.pop(0)
    is_size = len(plain) == 1 and _SIZE.fullmatch(plain[0]) and not is_number(plain[0])
    order: Sequence[str] = ("mean", "deviation", "size")
    if name in _SIZED or "key" in given.get("state", "").lower() or (is_size and not owner):
        order, plain = ("size",), [", ".join(plain)]
    elif re.match(r"(tf|tensorflow)\b", owner):
        order = ("size", "mean", "deviation")
    elif name == "gsl_ran_gaussian":
        order = ("deviation",)
    elif name in _STANDARD or (len(plain) == 1 and name != "normal" and "deviation" not in given):
        order = ()  # one argument is the mean in some libraries, and the deviation in others
    if plain[len(order) :]:
        cause = f"it is not clear what {quoted(plain[len(order)])} means to {name}"
        raise InputError(f"{cause}: write the draw as mean + deviation*randn()")
    return Arguments(**dict(zip(order, plain, strict=False)) | given)

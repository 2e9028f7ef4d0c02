"""The causes and the repairs for names and calls that cannot be followed."""

import re

from wordcheck.errors import quoted
from wordcheck.reading.code.meanings import Meanings
from wordcheck.reading.sections.formulas import FUNCTION
from wordcheck.reading.sections.lines import DRAWS


def unset(name: str) -> str:
    mends = (
        "set it on an earlier line, list it under `carried` if it is kept from before, give its "
        "value under `names`, or use `solve` for it"
    )
    return f"{quoted(name)} is read before it is set: {mends}"


def clamp(name: str) -> str:
    return (
        f"{name} is a branch, which has no series in the step. Without it you get the order away "
        "from the boundary, but removing it changes the method near the boundary, where the order "
        "may be lower"
    )


def undeclared_name(meanings: Meanings, name: str) -> str:
    if meanings.is_assigned(name):
        return unset(name)
    if name in ("t", "time"):
        mend = f"for time, add {name} to `state`, and `{name}: 1` to the drift that advances it"
        return f"undeclared name {quoted(name)}; {mend}"
    if name in DRAWS:
        noise = next(iter(meanings.formulas.noise_families()), "A")
        return f"{name} needs its noise, as in {name}({noise}), or its meaning under `names`"
    return meanings.formulas.undeclared(name, name).cause


def unknown_effect(name: str, key: str) -> str:
    """Say how to explain a call whose value is not used. `key` is its key under `names`."""
    cause = f"{name or 'this call'} is not known, and may change what it can reach"
    mends = f'"{key}": {{}} if it changes nothing, or with a formula for each argument that it sets'
    return f"{cause}; say what it does under `names`, as in {mends}"


def undeclared_function(meanings: Meanings, name: str, key: str) -> str:
    """Propose an entry of `names` for a call, in the system's own functions."""
    names, index = meanings.formulas.names, meanings.main_index
    parameters = [x for x in key.partition("(")[2].removesuffix(")").split(", ") if x]
    at = next((x for x in parameters if x in meanings.state), (*parameters, meanings.state[0])[0])
    function = next(iter(names.as_declared([FUNCTION])), "V")
    if names.indices.of(function) or (not index and function not in ("V", "U")):
        formula = f"{function}({at})"
    else:
        sign = "" if re.search("(?i:grad|nabla|deriv)|^d[A-Z]", name) else "-"
        formula = f"{sign}diff({function}({at}), {'_'.join(filter(None, (at, index)))})"
    written = f'"{key}"' if "," in key else key
    mend = f'say what it is beside the `code`, as in names: {{{written}: "{formula}"}}'
    return f"undeclared function {quoted(name)}; {mend}, or null if the state does not depend on it"

"""The repair for a name that is not declared: the name that was meant, or where to declare it."""

import re
from collections.abc import Collection, Sequence

from wordcheck.algebra.numbers.expression import FUNCTIONS
from wordcheck.errors import did_you_mean, listed
from wordcheck.reading import synonyms
from wordcheck.reading.sections.formulas import FUNCTION, VARIABLE
from wordcheck.reading.sections.names import Namespace, Setting
from wordcheck.spelling import misspelled, plain

_DECLARE_VALUE: dict[Setting, str] = {
    "system": "declare it under `constants` (or under `state`, if it is a variable)",
    "example": "write its value, or declare it under `constants` and give it one under `example`",
    "lines": "set it on an earlier line, define it under `coefficients`, or declare it under "
    "`constants` in the system",
    "code": "set it on an earlier line, give its meaning under `names`, or declare it under "
    "`constants` in the system",
    "exp": "define it under `coefficients`, list it under `unknowns`, or declare it under "
    "`constants` in the system",
}
_DECLARE_FUNCTION: dict[Setting, str] = {
    "system": "declare it under `functions`",
    "example": "write it out, or declare it under `functions` and define it under `example`",
    "lines": "declare it under `functions` in the system",
    "code": "give its meaning under `names`, or declare it under `functions` in the system",
}
_NOT_SMOOTH = "orders need smooth fields, so declare a smooth function under `functions`"
_WRITTEN_OUT = {
    "cot": "write 1/tan(x)",
    "sec": "write 1/cos(x)",
    "csc": "write 1/sin(x)",
    "coth": "write 1/tanh(x)",
    "sech": "write 1/cosh(x)",
    "csch": "write 1/sinh(x)",
    "asinh": "write log(x + sqrt(x^2 + 1))",
    "acosh": "write log(x + sqrt(x^2 - 1))",
    "atanh": "write log((1 + x)/(1 - x))/2",
    "log10": "write log(x)/log(10)",
    "log2": "write log(x)/log(2)",
    "log1p": "write log(1 + x)",
    "cbrt": "write x^(1/3)",
    **dict.fromkeys(("pow", "power"), "write x^y"),
    "dot": "write sum(x_i*y_i, i)",
    "norm": "write sqrt(sum(x_i^2, i))",
    **dict.fromkeys(("sign", "sgn", "max", "min", "floor", "ceil", "heaviside"), _NOT_SMOOTH),
}
_DIFFERENTIAL = re.compile(r"dt|d[WB](\d|_\w+)?")
_DRAWS = ("randn", "normal", "gauss", "gaussian", "random", "rand")


def _stem(name: str) -> str:
    return re.sub(r"(_(\w|\d+|\(.*?\)))+$|(?<=\D)\d+$", "", name)


def _meant(name: str, known: Sequence[str]) -> list[str]:
    """List the known names that differ by a slip, or only by what looks like an index."""
    known = [other for other in known if other != name]
    alike = [other for other in known if plain(other) == plain(name)]
    alike = alike or [other for other in known if _stem(other) == _stem(name)]
    if alike:
        return alike[:3]
    stems = misspelled(_stem(name), map(_stem, known))
    return [other for other in known if _stem(other) in stems][:3]


def _factors(name: str, known: Collection[str]) -> list[str]:
    """Split a name into two known ones, as gammax is gamma and x."""
    for cut in range(1, min(len(name), 60)):
        if name[:cut] in known and name[cut:] in known:
            return [name[:cut], name[cut:]]
    return []


def _about_indices(written: str, names: Namespace, known: Sequence[str]) -> str | None:
    """Say what is wrong with the indices of a name, if its stem is declared."""
    indices, stem = names.indices, _stem(written)
    pattern = names.patterns.get(stem, "")
    if pattern in known:
        index = indices.of(pattern)[0]
        suffix = written.removeprefix(stem).lstrip("_")
        if suffix.isdecimal() and f"{stem}_{suffix}" in names.roles:
            return did_you_mean([f"{stem}_{suffix}"])
        if suffix.isdecimal() and len(indices.of(pattern)) == 1:
            return f"{index} runs from 1 to {indices.ranges[index]}, as `indices` says"
        if len(suffix) == 1 and suffix.isalpha() and suffix not in indices.ranges:
            declare = f"Or declare the index under `indices`, as `{suffix}: {index}`"
            return f"{did_you_mean([pattern])} {declare}"
        return did_you_mean([pattern])
    for other in known:
        index = other.removeprefix(f"{written}_")
        if index != other and index in ("i", "j", "k") and index not in indices.ranges:
            return f"for {other} to be a family, add `indices: {{{index}: 2}}` to the system"
    return None


def _with_guess(guesses: Sequence[str], otherwise: str) -> str:
    return f"{did_you_mean(guesses)} Or {otherwise}" if guesses else otherwise


def _choices(known: Sequence[str]) -> str:
    return f"choose from {listed(known)}"


def value_repair(written: str, names: Namespace, setting: Setting, more: Sequence[str]) -> str:
    """Say what to do about a name in a formula. `more` has the names that the system lacks."""
    roles = {*names.roles.values()} - {FUNCTION} - ({VARIABLE} if setting == "exp" else set())
    known = [*names.as_declared(roles), *more]
    if written in names.indices.ranges:
        return f"this index is not bound here: use sum(..., {written})"
    if setting == "system" and _DIFFERENTIAL.fullmatch(written):
        return "leave it out: `drift` holds the factor of dt, and `noise` that of dW"
    if setting == "exp" and written in ("dt", "dW"):
        return did_you_mean(["h" if written == "dt" else "W"])
    if written in FUNCTIONS:
        return f"this function needs parentheses, as in {written}(x)"
    if mend := _about_indices(written, names, known):
        return mend
    declare = _DECLARE_VALUE.get(setting) or _choices(known)
    if written == "e":
        return f"write exp(x) for e^x, or {declare}"
    if written == "I":
        return f"for the imaginary unit, list the complex variables under `complex`; or {declare}"
    factors = _factors(written, {*known, *names.families})
    guesses = ["*".join(factors)] if factors else _meant(written, [*known, "pi"])
    return _with_guess(guesses, declare)


def function_repair(written: str, names: Namespace, setting: Setting, more: Sequence[str]) -> str:
    """Say what to do about the name of a call. `more` has the functions that the system lacks."""
    own, built_in = names.as_declared([FUNCTION]), [*FUNCTIONS, "diff", "sum", "delta", *more]
    if mend := _WRITTEN_OUT.get(written.casefold()):
        return mend
    if setting == "system" and (_DIFFERENTIAL.fullmatch(written) or written in _DRAWS):
        return "leave it out: `noise` holds the factor of dW"
    if setting == "lines" and written in _DRAWS:
        return "among lines, a draw is written as xi(A), with the letter of its noise"
    if mend := _about_indices(written, names, own):
        return mend
    guesses = synonyms.meanings(written, synonyms.FUNCTIONS)
    guesses = guesses or _meant(written, own) or misspelled(written, built_in)
    return _with_guess(guesses, _DECLARE_FUNCTION.get(setting) or _choices([*own, *built_in]))


def number_repair(written: str, known: Sequence[str]) -> str:
    """Say what to do about a name in a length or in a coefficient."""
    guesses = [other for other in known if plain(other) == plain(written)]
    guesses = guesses or misspelled(written, [*known, "pi"])
    return _with_guess(guesses, "define it under `coefficients`, or list it under `unknowns`")


def number_function_repair(written: str) -> str:
    """Say what to do about the name of a call in a length or in a coefficient."""
    mend = _WRITTEN_OUT.get(written.casefold(), _NOT_SMOOTH)
    if mend != _NOT_SMOOTH:
        return mend
    guesses = [name for name in synonyms.meanings(written, synonyms.FUNCTIONS) if name in FUNCTIONS]
    guesses = guesses or misspelled(written, FUNCTIONS)
    return did_you_mean(guesses) if guesses else f"choose from {', '.join(FUNCTIONS)}"


def member_repair(written: str, names: Namespace, role: str | None) -> str:
    """Say what to do about a name that must have this role. None stands for any."""
    known = names.as_declared([role] if role else names.roles.values())
    if mend := _about_indices(written, names, known):
        return mend
    if names.of_letters:
        declare = "declare it under `noise`" if role else "declare it under `drift` or `noise`"
    elif role:
        declare = "add it to `state`"
    else:
        declare = "declare it under `constants`, `functions` or `state`"
    # The key of a component is often written as its rate: dx, dxdt, xdot.
    variable = re.sub(r"^d(?=.)|_?(dot|dt)$", "", written)
    guesses = _meant(written, known) or ([variable] if variable in known else [])
    guesses = guesses or (_meant(variable, known) if role == VARIABLE else [])
    if guesses or not known:
        return _with_guess(guesses, declare)
    return f"{_choices(known)}, or {declare}"

"""`conditions`, `solve` and `refine`: coefficients that give an order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypedDict, Unpack

from wordcheck import limits
from wordcheck.analysis.conditions import Conditions
from wordcheck.analysis.conditions import conditions as find_conditions
from wordcheck.analysis.refine import refinement
from wordcheck.analysis.refine.refinement import Refinement
from wordcheck.analysis.solve import solver
from wordcheck.analysis.solve.solver import Solutions
from wordcheck.api.loading import (
    Given,
    NumberLike,
    about,
    file_of,
    method_of,
    public,
    text_of,
    whole,
)
from wordcheck.engine.design.target import Target
from wordcheck.errors import Undecided, suggestion
from wordcheck.model.method import Method, check_closed_form
from wordcheck.reading.method import MethodFile
from wordcheck.reading.questions import read_target
from wordcheck.reading.yaml.source import Source
from wordcheck.writing.rewrite import copies, rewritten


class Wanted(TypedDict, total=False):
    """The orders to design for. Without any, they are the file's claims."""

    strong: NumberLike | None
    weak: NumberLike | None
    order: NumberLike | None
    effective: NumberLike | None
    generalized: Sequence[int] | str | None


def _target(wanted: Wanted) -> Target:
    for name in wanted.keys() - Wanted.__annotations__.keys():
        raise TypeError(f"unexpected keyword {name!r}; {suggestion(name, Wanted.__annotations__)}")
    flat = {
        k: ",".join(map(str, x)) if isinstance(x, list | tuple) else x for k, x in wanted.items()
    }
    return read_target(**{name: text_of(value, f"--{name}") for name, value in flat.items()})


@public
def conditions(method: Given, **wanted: Unpack[Wanted]) -> Conditions:
    """The equations in the unknowns, for `strong`, `weak`, `order`, `effective` or `generalized`.

    >>> family = {"system": "generic", "unknowns": ["x"]}
    >>> family["sequence"] = [{"a": "x"}, {"b": 1}, {"a": "1 - x"}]
    >>> [*conditions(family, order=2).formulas.values()]
    [2*x - 1]
    """
    target, loaded = _target(wanted), method_of(method)
    return about(find_conditions(loaded, target), loaded)


@public
def solve(
    method: Given,
    *,
    digits: int = 30,
    complex: bool = False,
    positive: bool = False,
    minimize: bool = False,
    starts: int = 400,
    seed: int = 0,
    timeout: float = 60,
    **wanted: Unpack[Wanted],
) -> Solutions:
    """Values of the unknowns that give the orders. The keywords act as the options do.

    >>> family = {"system": "generic", "unknowns": ["x"]}
    >>> family["sequence"] = [{"a": "x"}, {"b": 1}, {"a": "1 - x"}]
    >>> solve(family, order=2)
    Solutions(status='solved', solutions=({'x': '1/2'},), complete=True)
    """

    target, file = _target(wanted), file_of(method)
    digits, starts = whole(digits, "--digits", 8, 500), whole(starts, "--starts", 1)
    wishes = solver.Wishes(digits, complex, positive, minimize, starts, seed, timeout)

    def instantiate(values: Mapping[str, str]) -> Method:
        return file.with_overrides(values={**file.overrides.values, **values}).method()

    try:
        with limits.time_limit(timeout):
            loaded = method_of(method)
            found = solver.solve(loaded, target, wishes, instantiate)
    except limits.OutOfTime:
        raise Undecided("time ran out before the search began; --timeout sets the limit") from None
    return about(found, loaded)


@public
def refine(method: Given, *, digits: int = 30, **wanted: Unpack[Wanted]) -> Refinement:
    """Give rounded coefficients more digits, and find typos.

    >>> refine("yoshida6", digits=20).formulas["w1"]
    -1.1776799841788710069
    """

    target, file, loaded = _target(wanted), file_of(method), method_of(method)
    check_closed_form(loaded)
    written_in = replace(file.overrides, system=None, sequence=None, values={})

    def reread(decimals: Mapping[str, str]) -> Method:
        return MethodFile(Source("refined", rewritten(file, Path(), decimals)), written_in).method()

    reread({})  # if the table cannot be written again, that is the thing to say
    return about(
        refinement.refine(loaded, target, whole(digits, "--digits", 8, 500), reread, copies(file)),
        loaded,
    )

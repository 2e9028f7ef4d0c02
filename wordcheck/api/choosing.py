"""`compare`, `invariant`, `stability` and `rank`: the questions by which a method is chosen."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal, cast

from wordcheck.analysis.compare import comparison
from wordcheck.analysis.compare.comparison import Comparison
from wordcheck.analysis.invariant.density import invariant_order
from wordcheck.analysis.invariant.harmonic import stationary_covariance
from wordcheck.analysis.invariant.invariance import Invariance
from wordcheck.analysis.rank.ranking import COLUMNS, Ranking, by_work, rank_catalogue, rank_strings
from wordcheck.analysis.stability import Stability, step_limit
from wordcheck.api.loading import (
    Given,
    NumberLike,
    about,
    depth_of_option,
    file_of,
    method_of,
    public,
    text_of,
    texts_of,
    whole,
)
from wordcheck.equation.system import difference
from wordcheck.errors import InputError, Place, suggestion
from wordcheck.model.method import Method, check_unconstrained
from wordcheck.reading import catalogue
from wordcheck.reading.example import read_example
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides, option, read_order, read_size
from wordcheck.reading.sections.claims import read_variables
from wordcheck.report.formats import figure


@public
def compare(*methods: Given | Sequence[Given], max_weight: NumberLike | None = None) -> Comparison:
    """Set methods for one system side by side.

    >>> result = compare("forest-ruth", "pefrl")
    >>> round(result.errors[0] / result.errors[1])
    25
    """
    lists = (x if isinstance(x, Sequence) and not isinstance(x, str) else [x] for x in methods)
    if len(loaded := [method_of(x) for given in lists for x in given]) < 2:
        raise InputError("name two methods or more")
    first = loaded[0].system
    for k, other in enumerate(loaded):
        if other.system.alphabet.names != first.alphabet.names and not difference(
            first, other.system
        ):
            loaded[k] = file_of(other).with_letter_order(first.alphabet.names).method()
    return about(comparison.compare(loaded, depth_of_option(max_weight)), *loaded)


@public
def invariant(
    method: Given,
    *,
    max_weight: NumberLike | None = None,
    of: str | None = None,
    friction: Literal["infinite"] | None = None,
    harmonic: bool = False,
) -> Invariance:
    """The order of accuracy for the invariant density, or for the marginal `of` some variables.

    >>> str(invariant("baoab", of="q", friction="infinite").order.order)
    '4'
    >>> invariant("baoab", harmonic=True).formulas["q_1, q_1"]
    kT/K
    """
    if friction not in (None, "infinite"):
        raise InputError("the only limit is 'infinite'", Place("--friction"))
    if harmonic and (of is not None or friction):
        raise InputError(
            "--harmonic gives every entry for any friction: leave out --of and --friction"
        )
    loaded = method_of(method)
    if harmonic:
        return about(
            Invariance(loaded.name, None, covariance=stationary_covariance(loaded)), loaded
        )
    variables = () if of is None else read_variables(option(of, "--of"), loaded.system)
    return about(
        invariant_order(loaded, depth_of_option(max_weight), variables, bool(friction)), loaded
    )


@public
def stability(
    method: Given,
    *,
    up_to: NumberLike | None = None,
    friction: NumberLike | None = None,
    values: Mapping[str, NumberLike] | None = None,
) -> Stability:
    """The step limit on the harmonic oscillator. `values` are for the constants of the system.

    >>> stability("velocity-verlet").limit
    2.0
    """

    file = file_of(method)
    given, names = {**file.overrides.values, **texts_of(values)}, file.coefficient_names()
    loaded = file.with_overrides(values={k: x for k, x in given.items() if k in names}).method()
    sizes = (
        (text_of(up_to, "--up-to"), "--up-to"),
        (text_of(friction, "--friction"), "--friction"),
    )
    longest, damping = (None if text is None else read_size(text, name) for text, name in sizes)
    constants = {k: read_size(x, "--set") for k, x in given.items() if k not in names}
    return about(step_limit(loaded, longest, damping, constants), loaded)


@public
def rank(
    method: Given | None = None,
    *,
    system: str | None = None,
    stages: int | None = None,
    by: str | None = None,
    order: NumberLike | None = None,
    accuracy: float | None = None,
    time: float | None = None,
) -> Ranking:
    """Rank the strings of up to so many `stages`, or else the catalogue, for a system.

    With an `accuracy`, rank by the work that reaches it at this `time` on the system's example.

    >>> rank(system="langevin", stages=5).best[0]
    'B A O A B'
    """

    if by not in (None, *(columns := (*COLUMNS, "effective", "efficiency"))):
        raise InputError(f"there is no such column; {suggestion(str(by), columns)}", Place("--by"))
    file = MethodFile(None, Overrides(system)) if method is None else file_of(method)
    file = file.with_overrides(system=system) if system else file
    text = text_of(order, "--order")
    wanted = None if text is None else read_order(option(text, "--order"), "an order")

    def read(sequence: str) -> Method:
        return file.with_sequence(sequence).method()

    example = read(" ".join(parts := file.part_names()))
    check_unconstrained(example, "rank")
    run = _runs_on(file, example, accuracy, time)
    if stages is None:
        methods = {
            name: MethodFile(catalogue.bundled_method(name), Overrides()).method()
            for name in catalogue.names()
        }
        found = rank_catalogue(example, methods, by, wanted)
    else:
        found = rank_strings(read, parts, whole(stages, "--stages", 1, 50), by, wanted)
    return about(run(found) if run else found, example)


def _runs_on(
    file: MethodFile, method: Method, accuracy: float | None, time: float | None
) -> Callable[[Ranking], Ranking] | None:
    """Check the request for runs before the ranking begins, and return what makes them."""
    if accuracy is None:
        if time is not None:
            raise InputError("this is the length of the runs of --accuracy", Place("--time"))
        return None
    if not 1e-13 <= accuracy < 1:
        raise InputError("give a number from 1e-13 to below 1", Place("--accuracy"))
    if time is not None and not 1e-6 <= time <= 1e3:
        raise InputError("give a number between 1e-6 and 1000", Place("--time"))
    if not method.deterministic:
        raise InputError("this is for methods without noise", Place("--accuracy"))
    figure.require("numpy", "--accuracy")
    example, definitions = read_example(file, {}, None)

    def concrete(method: Method) -> Method:
        return (
            cast(MethodFile, method.origin).method(definitions) if method.has_formulas else method
        )

    return partial(
        by_work, example=example, concrete=concrete, accuracy=accuracy, time=time or 10.0
    )

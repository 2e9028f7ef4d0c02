"""`simulate`."""

from collections.abc import Iterable, Mapping

from wordcheck.analysis.simulate.results import Simulation
from wordcheck.api.loading import (
    Given,
    NumberLike,
    about,
    file_of,
    public,
    text_of,
    texts_of,
    whole,
)
from wordcheck.errors import InputError, Place
from wordcheck.reading.example import read_example, routed
from wordcheck.report.formats import figure


@public
def simulate(
    method: Given,
    *,
    paths: int = 4000,
    seed: int = 0,
    time: float | None = None,
    steps: Iterable[int] = (),
    cells: int = 4,
    observable: object = None,
    values: Mapping[str, NumberLike] | None = None,
) -> Simulation:
    """Measure the strong and weak slopes. `values` change the example of the system.

    >>> round(simulate("velocity-verlet", values={"q_i": 0.5}).weak)
    2
    """
    figure.require("numpy", "simulate")
    from wordcheck.analysis.simulate import experiment

    counts = sorted({whole(n, "--steps", 1, 4096) for n in steps})
    if 0 < len(counts) < 3:
        raise InputError(
            "a slope needs three numbers of steps or more, such as 8,16,32", Place("--steps")
        )
    if time is not None and not 1e-30 <= time <= 1e30:
        raise InputError("give a positive number, between 1e-30 and 1e30", Place("--time"))
    file = file_of(method)
    coefficients, settings = routed(file, {**file.overrides.values, **texts_of(values)})
    with_values = file.with_overrides(values=coefficients)
    loaded = with_values.method()
    example, definitions = read_example(file, settings, text_of(observable, "--observable"))
    sizes = (
        whole(paths, "--paths", 20, 10**6),
        whole(seed, "--seed", 0, 2**128),
        whole(cells, "--cells", 1, 64),
    )
    plan = experiment.plan_for(loaded, time and float(time), counts, *sizes)
    found = experiment.simulate(loaded, with_values.method(definitions), example, plan)
    return about(found, loaded)

"""What a simulation is asked, and what it finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from wordcheck.analysis.result import Result, detail
from wordcheck.engine.orders.order import Order

# Why a point is in the fit, or not.
Status = Literal["fitted", "coarse", "noise", "round-off", "unstable"]
Finding = Literal["agrees", "higher", "lower", "vague", "hidden", "exact", "unfitted"]


@dataclass(frozen=True)
class Plan:
    time: float
    steps: tuple[int, ...]  # the numbers of steps up to that time, increasing
    paths: int
    seed: int
    cells: int  # of the Brownian path, in each step


@dataclass(frozen=True)
class Point:
    h: float
    error: float | None  # None if no path survived
    margin: float | None  # half the width of its 95% interval
    status: Status


@dataclass(frozen=True)
class Slope:
    points: tuple[Point, ...]
    slope: float | None
    interval: tuple[float, float] | None
    proved: Order
    finding: Finding


@dataclass(frozen=True)
class Simulation(Result):
    """The measured slopes. One is None if too few errors stand clear of the noise."""

    name: str
    strong: float | None
    weak: float | None
    plan: Plan = detail()
    deterministic: bool = detail()
    example: Mapping[str, str] = detail()
    observable: str | None = detail()
    strong_fit: Slope | None = detail()  # None if the increments are not normal
    weak_fit: Slope = detail()
    lost: tuple[int, ...] = detail()  # for each number of steps: the paths that blew up
    cut_off: bool = detail(False)  # whether the formulas that were run are the start of a series

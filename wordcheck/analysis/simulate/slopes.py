"""From samples to errors, and from errors to a slope with its interval."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from math import hypot, sqrt
from typing import NamedTuple

import numpy as np

from wordcheck.analysis.simulate.fields import Array
from wordcheck.analysis.simulate.results import Finding, Point, Slope, Status
from wordcheck.engine.orders.order import Order

FEWEST, MOST = 3, 5  # points in a fit: those of the shortest steps that can be trusted
_NORMAL, _STUDENT = 1.96, {1: 12.71, 2: 4.30, 3: 3.18}  # 97.5% quantiles
_VISIBLE = 3  # standard errors by which a point must stand clear of zero
_MISFIT = 0.03  # no point is trusted to lie nearer to the line than this, relatively
_NEAR = 0.25  # orders are multiples of 1/2, so a slope this near one is nearest to it
_BEND = 0.1  # what terms of higher order may add to a slope without showing as scatter
_WIDE = 0.5  # an interval that reaches further than this tells no orders apart


class Measurement(NamedTuple):
    error: float
    deviation: float  # its standard error


def _mean(values: Array) -> tuple[float, float]:
    """The norm of the mean of the columns that are finite, and that of its standard error."""
    kept = values[:, np.isfinite(values).all(axis=0)]
    mean = kept.sum(axis=1, keepdims=True) / kept.shape[1]
    spread = np.linalg.norm(kept - mean) / max(kept.shape[1] - 1, 1)
    return float(np.linalg.norm(mean)), float(spread)


def root_mean(squares: Array) -> Measurement:
    mean, deviation = _mean(squares)
    return Measurement(sqrt(mean), deviation / (2 * sqrt(mean)) if mean else 0.0)


def norm_of_mean(differences: Array) -> Measurement:
    norm, deviation = _mean(differences)
    # Noise adds its variance to the square of a norm. Left in, it would flatten the slope.
    clear = norm > _VISIBLE * deviation
    return Measurement(sqrt(norm * norm - deviation * deviation) if clear else norm, deviation)


def point(h: float, estimate: Measurement, unstable: bool, floor: float) -> Point:
    error, deviation = estimate
    if not np.isfinite(error + deviation):
        return Point(h, None, None, "unstable")
    status: Status = "fitted"
    if unstable:
        status = "unstable"
    elif max(error, deviation) <= floor:
        status = "round-off"
    elif error <= max(_VISIBLE * deviation, floor):
        status = "noise"
    return Point(h, error, _NORMAL * deviation, status)


def _line(points: Sequence[Point]) -> tuple[float, float]:
    """The weighted least-squares slope, and half the width of its interval."""
    hs, errors, margins = np.array([(p.h, p.error, p.margin) for p in points]).T
    relative = margins / (_NORMAL * errors)
    weights = 1 / (relative**2 + _MISFIT**2)
    x, y = (v - np.average(v, weights=weights) for v in np.log([hs, errors]))
    pull = weights * x / (weights @ x**2)
    slope, freedom = float(pull @ y), len(hs) - 2
    sampling = float(np.linalg.norm(pull * relative))
    scatter = sqrt(weights @ (y - slope * x) ** 2 / (freedom * (weights @ x**2)))
    return slope, hypot(_NORMAL * sampling, _STUDENT[freedom] * scatter)


def fit(measured: Sequence[Point], proved: Order) -> Slope:
    points = list(measured)
    usable = [k for k, p in enumerate(points) if p.status == "fitted"]
    for k in usable[:-MOST]:
        points[k] = replace(points[k], status="coarse")
    finding: Finding
    if len(usable := usable[-MOST:]) < FEWEST:
        count = Counter(p.status for p in points)
        finding = "hidden" if count["noise"] > count["unstable"] else "unfitted"
        finding = "exact" if count["round-off"] == len(points) else finding
        return Slope(tuple(points), None, None, proved, finding)
    slope, margin = _line([points[k] for k in usable])
    excess = slope - float(proved.order)
    if margin > _WIDE:
        finding = "vague"
    elif abs(excess) <= max(margin + _BEND, _NEAR) or (excess > 0 and not proved.sharp):
        finding = "agrees"
    else:
        finding = "higher" if excess > 0 else "lower"
    return Slope(tuple(points), slope, (slope - margin, slope + margin), proved, finding)

"""Whether a linear step is a sequence of kicks, drifts and exact thermostat steps.

Without friction, each force and each draw acts at one moment of the drift. That gives the sequence,
which is then held to the coefficients at every friction that was run.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import exp, expm1, sqrt
from typing import NamedTuple

import numpy as np

from wordcheck.reading.python.reading import Entry, Measurement, entries_of
from wordcheck.reading.python.series import Measured

_CLOSE = 2e-12


class MeasuredStage(NamedTuple):
    """A stage. A kick has the name of its force, and a thermostat step that of its draw."""

    part: str
    length: Measured
    name: str = ""


def _coefficients(pieces: Sequence[MeasuredStage], z: float) -> dict[Entry, float]:
    q, p, found = defaultdict(float, q=1.0), defaultdict(float, p=1.0), dict[Entry, float]()
    for part, (length, _), name in pieces:
        if part == "A":
            q |= {x: q[x] + length * c for x, c in p.items()}
        elif part == "B":
            found |= {(f"y{name[1:]}", x): c for x, c in q.items()} if name != "f0" else {}
            p[name] += length
        else:
            p |= {x: c * exp(-z * length) for x, c in p.items()}
            p[name] += sqrt(-expm1(-2 * z * length) / (2 * z))
    return found | {(row, x): c for row, terms in (("q", q), ("p", p)) for x, c in terms.items()}


def _sequence(
    frictionless: Mapping[Entry, Measured], forces: Sequence[str], draws: Sequence[str]
) -> list[MeasuredStage]:
    """With a kick wherever one could be. Their lengths are still to be found."""

    def share(row: str, name: str) -> Measured:
        return frictionless.get((row, name), Measured(0.0))

    def moment_of(draw: str) -> Measured:
        (total, error), (moved, more), (size, most) = (
            share("q", "p"),
            share("q", draw),
            share("p", draw),
        )
        return Measured(total - moved / size, error + (more + most) / abs(size))

    pieces, now, force, waiting = list[MeasuredStage](), Measured(0.0), "", [*draws]

    def drift_to(moment: Measured) -> None:
        nonlocal now, force
        if abs(length := moment.value - now.value) > _CLOSE:
            pieces.append(MeasuredStage("A", Measured(length, moment.error + now.error)))
            now, force = moment, ""

    for name in (*forces, ""):
        row = f"y{name[1:]}"
        for draw in [x for x in waiting if not name or abs(share(row, x).value) > _CLOSE]:
            waiting.remove(draw)
            drift_to(moment_of(draw))
            size, error = share("p", draw)
            pieces.append(MeasuredStage("O", Measured(size * size, 2 * error), draw))
            pieces += [MeasuredStage("B", Measured(0.0), force)] if force else []
        drift_to(share(row if name else "q", "p"))
        if force := name:
            pieces.append(MeasuredStage("B", Measured(0.0), name))
    return pieces


def _with_kicks(
    pieces: Sequence[MeasuredStage], samples: Mapping[float, Mapping[Entry, float]]
) -> list[MeasuredStage]:
    """The thermostat steps after a kick shrink it, which tells apart the kicks of one force."""
    found = [*pieces]
    for force in {piece.name for piece in pieces if piece.part == "B"}:
        places = [k for k, piece in enumerate(pieces) if piece.name == force]
        later = [sum(x.length.value for x in pieces[k:] if x.part == "O") for k in places]
        inverse = np.linalg.pinv(np.exp(-np.outer([*samples], later)))
        lengths = inverse @ [table.get(("p", force), 0.0) for table in samples.values()]
        error = max(x.length.error for x in pieces) * (1 + np.abs(inverse).sum(axis=1).max())
        for k, length in zip(places, lengths, strict=True):
            found[k] = MeasuredStage("B", Measured(float(length), float(error)), force)
    return found


def as_splitting(reading: Measurement, noise_factor: float = 1.0) -> list[MeasuredStage] | None:
    """The stages, if there are such when every draw is divided by this factor."""
    step = reading.step
    if step.carried or reading.function.dynamics == "overdamped" or reading.function.kinds:
        return None
    frictionless = {entry: fit.terms[0] for entry, fit in reading.series.items()}
    draws = [
        *dict.fromkeys(
            name
            for _, name in sorted(frictionless, key=lambda x: (len(x[1]), x[1]))
            if name[0] == "w"
        )
    ]
    if any(abs(frictionless.get(("p", x), Measured(0.0)).value) < _CLOSE for x in draws):
        return None
    if draws and reading.function.dynamics == "newton":
        return None
    scales = {x: np.sign(frictionless["p", x].value) / noise_factor for x in draws}
    frictionless = {
        x: Measured(c * scales.get(x[1], 1), error) for x, (c, error) in frictionless.items()
    }
    samples = {
        z: {x: c * scales.get(x[1], 1) for x, c in entries_of(s).items()}
        for z, s in reading.samples.items()
    }
    forces = ["f0"] * any(name == "f0" for _, name in frictionless)
    forces += [f"f{row[1:]}" for row in step.rows if row.startswith("y")]
    by_moment = sorted(
        draws,
        key=lambda x: -frictionless.get(("q", x), Measured(0.0)).value / frictionless["p", x].value,
    )
    for order in (draws, by_moment):
        pieces = _with_kicks(_sequence(frictionless, forces, order), samples)
        pairs = ((_coefficients(pieces, z), table) for z, table in samples.items())
        if all(
            abs(x.get(k, 0) - y.get(k, 0)) < _CLOSE for x, y in pairs for k in x.keys() | y.keys()
        ):
            return [piece for piece in pieces if abs(piece.length.value) > _CLOSE]
    return None

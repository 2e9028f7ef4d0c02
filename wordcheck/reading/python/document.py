"""What was read of a function, as the text of a method file."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import takewhile
from math import floor

from wordcheck.errors import InputError
from wordcheck.model.method import Recognised
from wordcheck.reading.mapping import source_of
from wordcheck.reading.python.reading import Entry, Measurement, entries_of, read
from wordcheck.reading.python.running import Setting, StepFunction
from wordcheck.reading.python.series import DEGREE, Measured, digits_in
from wordcheck.reading.python.slips import slips_in, suspicions_of
from wordcheck.reading.python.splitting import MeasuredStage, as_splitting
from wordcheck.reading.python.step import kind_of
from wordcheck.reading.yaml.document import printable
from wordcheck.reading.yaml.source import Source

# What a name is multiplied by in a position, as a power of dt and a factor.
_UNITS: Mapping[str, Mapping[str, tuple[Fraction, str]]] = {
    "newton": {"q": (Fraction(0), ""), "p": (Fraction(1), ""), "f": (Fraction(2), "")},
    "langevin": {
        "q": (Fraction(0), ""),
        "p": (Fraction(1), "/m"),
        "f": (Fraction(2), "/m"),
        "w": (Fraction(3, 2), "*sigma/sqrt(m)"),
    },
    "overdamped": {
        "q": (Fraction(0), ""),
        "f": (Fraction(1), "/(gamma*m)"),
        "w": (Fraction(1, 2), "*sigma/(gamma*sqrt(m))"),
    },
}
_IN_MOMENTUM = {"": "*m", "/m": "", "*sigma/sqrt(m)": "*sigma*sqrt(m)"}
_OF_THE_PATH = {"W": "xi(A)", "H": "sqrt(12/dt)*dH(A)", "K": "sqrt(720/dt)*dK(A)"}
_LETTERS = {"newton": "a, b", "langevin": "a, b, c, A_i", "overdamped": "b, A_i"}


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(filter(None, terms)).replace("+ -", "- ") or "0"


def _product(*factors: str) -> str:
    return "*".join(x for x in factors if x != "1").replace("-1*", "-") or "1"


def _power(name: str, n: Fraction | int) -> str:
    exponent = f"({n})" if n < 0 or n != int(n) else str(n)
    return {"0": "1", "1": name}.get(exponent, f"{name}^{exponent}")


class _Code:
    """The step as statements, with a polynomial in z = gamma*dt for each coefficient."""

    def __init__(self, reading: Measurement) -> None:
        self._reading, self._dynamics = reading, reading.function.dynamics
        self.known_to: Fraction | None = None  # the weight to which no term has been cut off
        self.used: list[Measured] = []

    def _unit(self, row: str, name: str) -> tuple[Fraction, str]:
        if kind_of(name) not in _UNITS[self._dynamics]:
            raise InputError("the function draws numbers, and Newton's equations have no noise")
        power, factor = _UNITS[self._dynamics][kind_of(name)]
        if row != "p":
            return power, factor
        return power - 1, _IN_MOMENTUM[factor] if self._dynamics == "langevin" else ""

    def _is_polynomial(self, entry: Entry, terms: Sequence[Measured]) -> bool:
        """Whether these terms, as they are written, give the coefficient at every friction."""
        samples = self._reading.samples.items()
        values = (
            (sum(x.value * z**n for n, x in enumerate(terms)), entries_of(s).get(entry, 0))
            for z, s in samples
        )
        return self._dynamics != "langevin" or (
            self._reading.largest == 1 and all(abs(x - y) < 1e-12 for x, y in values)
        )

    def _term(self, entry: Entry) -> str:
        (row, name), reading = entry, self._reading
        power, factor = self._unit(row, name)
        extra = reading.unit_errors.get("h", {}).get(entry) or 0
        terms = [
            Measured(c / Setting().h ** extra, error / Setting().h ** extra)
            for c, error in reading.series[entry].terms
        ]
        terms = [*takewhile(lambda x: x.text, terms)]
        shown = [(n, x.text) for n, x in enumerate(terms) if x.text != "0"]
        kept = reading.series[entry].terms[: shown[-1][0] + 1 if shown else 0]
        if not self._is_polynomial(entry, kept) or (not terms and self._dynamics != "langevin"):
            # The power of dt in the first lost term. A force takes one more to reach the state.
            lost = power + extra + len(terms) + (1 if row.startswith("y") else 0)
            if lost <= 1:
                raise InputError("the coefficients of the step could not be read to enough digits")
            self.known_to = min(lost - Fraction(1, 2), self.known_to or Fraction(DEGREE))
        self.used += [x for x in terms[:1] if x.text != "0"]
        series = _sum(_product(text or "", _power("z", n)) for n, text in shown)
        scale = f"({series})" if shown[1:] else series
        return _product(scale, _power("dt", power + extra), name) + factor if shown else ""

    def _formula(self, row: str) -> str:
        rows = self._reading.step.rows
        # If the last force is taken at the new position, the next step has it for nothing.
        for point in (x for x in rows if row == "q" and x.startswith("y") and self._is_end(x)):
            return point
        terms = (self._term(entry) for entry in self._reading.series if entry[0] == row)
        return _sum(terms)

    def _is_end(self, point: str) -> bool:
        pairs = ((x.rows[point], x.rows["q"]) for x in self._reading.samples.values())
        return all(abs(y.get(k, 0) - q.get(k, 0)) < 1e-13 for y, q in pairs for k in {*y, *q})

    def _force(self, at: str, index: str = "") -> str:
        return f"F{index}({at})" if self._dynamics == "newton" else f"-diff(V({at}), {at}{index})"

    def statements(self) -> Iterator[str]:
        step, kinds = self._reading.step, self._reading.function.kinds
        read = {name for _, name in self._reading.series} | {x for _, x in step.carried.values()}
        yield from ["z = gamma*dt"] if self._dynamics == "langevin" else []
        declared = [kinds.get(step.first_draws + j) for j in range(step.draws)]
        if any(declared) and declared != [*"WHK"]:
            raise InputError("call probe.brownian once in each step, and take no other draws")
        for j, kind in enumerate(declared, 1):
            yield from (
                [f"w{j} = {_OF_THE_PATH[kind] if kind else 'randn(n)'}"] if f"w{j}" in read else []
            )
        yield from [f"f0 = {self._force('q')}"] if "f0" in read else []
        for row in (row for row in step.rows if row.startswith("y")):
            yield f"{row} = {self._formula(row)}"
            yield f"f{row[1:]} = {self._force(row)}"
        state = ["q"] if self._dynamics == "overdamped" else ["q", "p"]
        values = [
            *map(self._formula, state),
            *(f"copy({x})" if x else "0" for _, x in step.carried.values()),
        ]
        yield f"{', '.join([*state, *step.carried])} = {', '.join(values)}"

    def lines(self) -> list[str]:
        starts = {"q": "q_i", "p": "p_i", "f0": self._force("q", "_i"), "w0": "xi(A_i)", None: "0"}
        carried = {f"{x}_i": starts[first] for x, (first, _) in self._reading.step.carried.items()}
        code = [f"    {statement}" for statement in self.statements()]
        return [
            f"split: {{S: [{_LETTERS[self._dynamics]}]}}",
            *([f"carried: {json.dumps(carried)}"] if carried else []),
            *("solvers:", "  S: |", *code, "sequence: S"),
            *([f"known-to: {self.known_to}"] if self.known_to else []),
        ]


def _fits_a_sequence(pieces: Sequence[MeasuredStage] | None) -> bool:
    """Whether all lengths can be written, and any thermostat steps add up to one step."""
    if not pieces or not all(piece.length.text for piece in pieces):
        return False
    total = sum(piece.length.value for piece in pieces if piece.part == "O")
    return not total or abs(total - 1) < 1e-11


def _remarks(reading: Measurement, digits: int, code: _Code | None) -> Iterator[str]:
    function = reading.function
    yield f"The function was read numerically, to {digits} digits."
    if function.dynamics == "langevin":
        branch = "" if reading.largest == 1 else ", since other formulas take over beyond that"
        yield (
            f"It was read for gamma*h from {min(reading.samples):.0g} to "
            f"{reading.largest:g}{branch}."
        )
    if function.base != Setting():
        yield (
            f"These are its coefficients for m = {function.base.mass:g} and kT = "
            f"{function.base.kT:g} only."
        )
    if function.mobility != (1, 1):
        divisors = [name for name, n in zip(("gamma", "m"), function.mobility, strict=True) if n]
        yield f"Its mobility is taken to be {'/'.join(['1', *divisors])}, and not 1/(gamma m)."
    if code and code.known_to:
        yield f"Its series in gamma*h is known up to weight {floor(2 * code.known_to) / 2:g}."
    if function.kinds:
        yield "Its draws are W, H and K of the path, as declared."
    elif not code and function.dynamics == "langevin":
        yield "Each draw is coupled to the Brownian path as the exact noise of its thermostat step."


def translated_function(
    function: StepFunction, name: str, expect: Mapping[str, object] | None
) -> Source:
    reading = read(function)
    findings, step = slips_in(reading), reading.step
    if None in reading.unit_errors.get("h", {}).values() and not reading.step.stale:
        raise InputError(
            findings[0].removesuffix(".") + ", so the step has no series that could be read"
        )
    kept = reading.series.get(("p", "p"))
    if kept and abs((factor := kept.terms[0].value) - 1) > 1e-6:
        cause = f"even the shortest step multiplies p by {factor:.6g}"
        raise InputError(f"{cause}: take and return momenta, and use probe.gamma for the friction")
    pieces, code = None if "h" in reading.unit_errors else as_splitting(reading), None
    if pieces and _fits_a_sequence(pieces):
        body = [f"sequence: [{', '.join(f'{x.part}: {x.length.text}' for x in pieces)}]"]
        digits, sequence = digits_in([x.length for x in pieces]), " ".join(x.part for x in pieces)
    else:
        body = (code := _Code(reading)).lines()
        digits, sequence = digits_in(code.used), "no splitting into exact parts"
        sequence += (
            f"; it keeps {', '.join(step.carried)} from step to step" if step.carried else ""
        )
    remarks = tuple(_remarks(reading, digits, code))
    found = Recognised(
        sequence, None, None, remarks, tuple(findings), tuple(suspicions_of(reading)), True
    )
    # Any integrator claims to be consistent, so a slip makes `verify` fail.
    claims = expect or ({"weak": 1} if findings else None)
    lines = [
        *(f"# {sentence}" for sentence in (found.sentence, *remarks, *findings)),
        f"name: {json.dumps(printable(name), ensure_ascii=False)}",
        f"system: {function.dynamics}",
        *body,
        *([source_of({"expect": claims}).text.strip()] if claims else []),
    ]
    return Source(printable(name), "\n".join(lines) + "\n", None, found)

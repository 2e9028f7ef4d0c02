"""The stages of a program as the parts and the sequence of a method file."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from flint import arb, fmpq

from wordcheck.errors import Place
from wordcheck.reading.openmm.numbers import decimal, simple_fraction
from wordcheck.reading.openmm.program import AS_LINES, REST, refuse
from wordcheck.reading.openmm.stages import DRIFT, BathStep, ProgramStage
from wordcheck.reading.openmm.systems import with_groups
from wordcheck.reading.openmm.thermostat import SCALES, Bath, Implied, Stated
from wordcheck.stages.splitting import Move

_SHORT = 2e-5  # the relative error of a number with five or six digits


def _length(runs: Sequence[arb], dt: arb, place: Place) -> arb:
    """In units of the step. It is a multiple of dt, or a number that was baked in."""
    scaled = ([x * n**k for x, n in zip(runs, SCALES, strict=True)] for k in (0, 1))
    if not any(all(map(runs[0].overlaps, lengths)) for lengths in scaled):
        refuse("a drift or a kick that is not proportional to dt", place)
    return runs[0] / dt


def _lines(implied: Implied, scales: Mapping[str, str], stage: BathStep) -> list[str]:
    if not implied.formulas:
        return []
    if stage.kicks:
        refuse("a force inside a thermostat step that is not exact", stage.place)
    decay, noise = implied.formulas
    rate = "*".join(x for x in (scales["c"], "gamma*dt") if x != "1")
    factors = (scales.get("A_i", "1"), f"({noise})", "sigma*sqrt(m_i)*dW(A_i)")
    random = " + " + "*".join(x for x in factors if x not in ("1", "(1)"))
    momentum = "decay*p_i" + (random if "A_i" in scales else "")
    return [f"z: {rate}", f"decay: {decay}", f"p_i: {momentum}"]


class Splitting:
    """From the stages at each of the SCALES. Lengths are known to so many `digits`."""

    def __init__(
        self,
        runs: Sequence[Sequence[ProgramStage]],
        dt: arb,
        place: Place,
        stated: Stated,
        digits: int = 15,
    ) -> None:
        if len({tuple(isinstance(s, Move) and s.letter for s in stages) for stages in runs}) > 1:
            refuse("stages that are not proportional to dt", place)
        self._dt, self._place, self.digits = dt, place, digits
        thermostats = [
            *zip(*([s for s in run if isinstance(s, BathStep)] for run in runs), strict=True)
        ]
        self.bath = Bath(thermostats, stated, dt) if thermostats else None
        kicks = (k for s in runs[0] for k in (s.kicks if isinstance(s, BathStep) else (s,)))
        self._groups = sorted({k.letter for k in kicks} - {DRIFT}, key=lambda g: (len(g), g))
        self.stages: list[tuple[str, arb]] = []
        self.parts: dict[str, str] = {}
        self.solvers: dict[str, list[str]] = {}
        self._inside: dict[str, arb] = defaultdict(arb)  # the kicks that thermostat steps have
        implied = iter(self.bath.implied if self.bath else ())
        for versions in zip(*runs, strict=True):
            if isinstance(versions[0], BathStep):
                self._add_thermostat(versions[0], next(implied))
            else:
                self._add(versions[0], _length([s.length for s in versions], dt, place))
        self._rounded = self.starts_badly = False
        if any(self._shortfalls()):
            self._round()
        self.findings = [*(self.bath.findings if self.bath else ()), *self._wrong_totals()]

    def _letter(self, group: str) -> str:
        return f"b{group}" if len(self._groups) > 1 else "b"

    def _add(self, stage: Move[arb], length: arb) -> None:
        letter = "a" if stage.letter == DRIFT else self._letter(stage.letter)
        if stage.tangled:
            self._check_plain(length, Fraction(float(length)).limit_denominator(4))
        self.parts[letter.capitalize()] = f"[{letter}]"
        self.stages.append((letter.capitalize(), length))

    def _add_thermostat(self, stage: BathStep, implied: Implied) -> None:
        assert self.bath
        length, scales = implied.z / (self.bath.friction * self._dt), self.bath.scales(implied)
        for kick in stage.kicks:
            scales[self._letter(kick.letter)] = decimal(kick.length / self._dt / length)
            self._inside[self._letter(kick.letter)] += kick.length / self._dt
        scaled = f"{{{', '.join(map(': '.join, scales.items()))}}}"
        body = f"[{', '.join(scales)}]" if {*scales.values()} == {"1"} else scaled
        lines, known = _lines(implied, scales, stage), [x for x in self.parts if x[0] == "O"]
        alike = (x for x in known if (self.parts[x], self.solvers[x]) == (body, lines))
        part = next(alike, f"O{len(known) + 1}" if known else "O")
        self.parts[part], self.solvers[part] = body, lines
        self.stages.append((part, length))

    def _check_plain(self, length: arb, nearest: Fraction) -> None:
        """A length that is 1/2 but for O(friction dt) tends to 1/2, which a number cannot show."""
        if self.bath and simple_fraction(length) is None:
            reach = min(float(self.bath.friction * self._dt), 0.3)
            if abs(length - float(nearest)) < reach * abs(length):
                refuse(f"stages whose lengths depend on the friction; {AS_LINES}", self._place)

    def _shortfalls(self) -> Iterator[tuple[str, arb]]:
        """The letters whose lengths do not add up to the step, with their totals."""
        for letter in ("a", *map(self._letter, self._groups or [REST])):
            lengths = (x for part, x in self.stages if part == letter.capitalize())
            total = sum(lengths, self._inside[letter])
            if not total.overlaps(arb(1, 10.0 ** (1 - min(self.digits, 13)))):
                yield letter, total

    def _round(self) -> None:
        """0.33333 stands for 1/3, if every length is such a fraction and then all is well."""
        written = self.stages
        meant = [simple_fraction(x * arb(1, _SHORT)) for _, x in written]
        pairs = zip(written, meant, strict=True)
        self.stages = [(part, arb(fmpq(*x.as_integer_ratio()))) for (part, _), x in pairs if x]
        if not all(meant) or any(self._shortfalls()):
            self.stages = written
        else:
            self._rounded = True

    def _wrong_totals(self) -> Iterator[str]:
        for letter, total in self._shortfalls():
            self._check_plain(total, Fraction(1))
            self.parts.setdefault(letter.capitalize(), f"[{letter}]")
            what = "drifts" if letter == "a" else f"kicks{letter[1:] and ' of group ' + letter[1:]}"
            yield f"The {what} add up to {float(total):.9g} of the step."

    @property
    def sequence(self) -> str:
        return self.in_short(self.stages)

    def in_short(self, stages: Sequence[tuple[str, arb]]) -> str:
        """A string, if the appearances of each part share the step equally."""
        lengths = [(part, decimal(length, self.digits)) for part, length in stages]
        count = Counter(part for part, _ in lengths)
        if all(x == str(Fraction(1, count[part])) for part, x in lengths):
            return " ".join(part for part, _ in lengths)
        return f"[{', '.join(map(': '.join, lengths))}]"

    @property
    def assumptions(self) -> Iterator[str]:
        if self._groups and REST not in self._groups:
            yield f"Every force is taken to be in group {' or '.join(self._groups)}."
        if self._rounded:
            yield (
                "Its lengths are simple fractions but for about 1e-5. That is put down to rounding."
            )
        yield from self.bath.assumptions if self.bath else ()

    def system(self, constrained: bool) -> str:
        friction, noisy = bool(self.bath), bool(self.bath and self.bath.noisy)
        if (several := len(self._groups) > 1) or friction != noisy:
            return with_groups(
                self._groups if several else [""], friction, noisy, constrained
            ).rstrip()
        return (
            f"system: {'constrained-' if constrained else ''}{'langevin' if friction else 'newton'}"
        )

    def text(self, constrained: bool = False) -> str:
        lines = [self.system(constrained)]
        lines += ["split:", *(f"  {part}: {body}" for part, body in sorted(self.parts.items()))]
        if any(self.solvers.values()):
            lines.append("solvers:")
        for part, solver in self.solvers.items():
            lines += [f"  {part}:", *(f"    - {line}" for line in solver)] if solver else []
        return "\n".join([*lines, f"sequence: {self._timed()}"]) + "\n"

    def _timed(self) -> str:
        """Several thermostats share one noise, so each must say which piece of it it reads."""
        if len(self.solvers) < 2:
            return self.sequence
        stages, clock = [], arb(0)
        for part, length in self.stages:
            piece = f"{{from: {decimal(clock)}, to: {decimal(clock + length)}}}"
            stages.append(f"{part}: {piece if part[0] == 'O' else decimal(length, self.digits)}")
            clock += length if part[0] == "O" else 0
        return f"[{', '.join(stages)}]"

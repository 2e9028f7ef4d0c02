"""A stage on a linear system: the state goes to a matrix times itself, plus a Gaussian."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from flint import fmpq

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.matrices.exponentials import mean_exponential
from wordcheck.algebra.matrices.ratios import NOUGHT, UNIT, Matrix, Ratio, identity, matrix, zeros
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT, is_real
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar, substitute
from wordcheck.algebra.stochastic.integrals import SPARE
from wordcheck.algebra.words.alphabet import Alphabet
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.equation.linear import Lazy, LinearSystem, moves, symbolic
from wordcheck.errors import InputError
from wordcheck.stages.symbols import GAUSSIANS, STEP, exact_value, increment_name, increment_names

# exp(u RAMP) takes (1, 0, 0) to (1, u, u^2/2). With u counted back from the end of a piece, W, H
# and K are the integrals of these combinations of the three against dW.
_RAMP = matrix([[NOUGHT] * 3, [UNIT, NOUGHT, NOUGHT], [NOUGHT, UNIT, NOUGHT]])
_KERNELS = {"W": (ONE, ZERO, ZERO), "H": (-HALF, ONE, ZERO), "K": (fmpq(1, 12), -HALF, ONE)}
_FIRST = matrix([[UNIT], [NOUGHT], [NOUGHT]])


@dataclass(frozen=True)
class Response:
    """The noise a stage adds: the integral of left exp((end - t) z) right dW(t), t in steps."""

    noise: Hashable
    left: Matrix
    z: Matrix
    right: Matrix
    start: Scalar
    end: Scalar


@dataclass(frozen=True)
class LinearStage:
    """The matrix of a stage, and how it responds to the noise."""

    flow: Matrix
    responses: Sequence[Response] = ()
    shifted: bool = False  # whether it adds a constant too

    def inverse(self) -> "LinearStage":
        """An imaginary noise takes away the covariance that the real one adds."""
        flow = self.flow.solve(identity(len(self.flow.rows)))
        responses = [
            replace(r, noise=("undone", r.noise), left=flow @ r.left * Ratio(IMAGINARY_UNIT))
            for r in self.responses
        ]
        return LinearStage(flow, responses, self.shifted)


class Matrices:
    """Builds the matrices of stages on a linear system. Without `noisy`, every increment is zero.

    A field is a matrix that acts on the variables and then 1, so that it can add a constant.
    """

    def __init__(
        self,
        system: LinearSystem,
        alphabet: Alphabet,
        value: Callable[[Expr], Scalar],
        noisy: bool = True,
    ) -> None:
        self.system, self._alphabet, self._value, self._noisy = system, alphabet, value, noisy
        self._size = len(system.variables)
        self.zero, self.one = zeros(self._size + 1, self._size + 1), identity(self._size + 1)

    def _scalar(self, expr: Expr) -> Scalar:
        if not is_real(x := self._value(expr)):
            raise InputError("this needs real coefficients")
        return x

    def number(self, expr: Expr) -> Ratio:
        return Ratio(self._scalar(expr))

    def _gaussian(self, name: str) -> Ratio:
        return symbolic(name) if self._noisy else NOUGHT

    def field(self, bracket: Bracket) -> Matrix:
        if isinstance(bracket, int):
            return self.system.fields[bracket]
        f, g = map(self.field, bracket)
        return g @ f - f @ g

    def _parts(self, field: Matrix) -> tuple[Matrix, Matrix]:
        """The linear part and the constant one."""
        rows = field.rows[: self._size]
        return matrix(row[:-1] for row in rows), matrix(row[-1:] for row in rows)

    def slope(self, scales: Iterable[tuple[int, Expr]], length: Expr) -> Matrix:
        """Return the matrix of dt times the drifts plus dW times the noises."""
        total, dt = self.zero, self.system.h * self.number(length)
        for k, scale in scales:
            time = self._gaussian(increment_name("W", k)) if k in self._alphabet.noises else dt
            total += self.field(k) * (self.number(scale) * time)
        return total

    def coefficient(self, bracket: Bracket, expr: Expr, noise: int | None) -> Ratio:
        """The coefficient of a bracket in an `exp` stage, with its power of h."""
        # Each Gaussian brings its own root of h, and the rest of the weight is a power of h.
        grade = self._alphabet.grade(leaves(bracket))
        power = self.system.h ** ((grade if noise is None else grade - 1) // 2)
        if noise is None:
            return self.number(expr) * power
        draws = {
            x: self._gaussian(increment_name(kind, noise)).above for kind, x in GAUSSIANS.items()
        }
        return Ratio(substitute(exact_value(expr), draws)) * power

    def symbols(self, numbers: Mapping[str, Expr], step: Expr) -> dict[str, Lazy]:
        """The values of the symbols that a formula of a stage may have."""
        values: dict[str, Lazy] = {name: partial(self.number, x) for name, x in numbers.items()}
        values |= {x: partial(self._gaussian, x) for x in increment_names(self._alphabet.noises)}
        return values | {STEP: lambda: self.system.h * self.number(step)}

    def formula(self, f: Function, values: Mapping[str, Lazy]) -> Ratio:
        assert self.system.formulas
        return self.system.formulas(f, values)

    def of_flow(
        self, scales: Iterable[tuple[int, Expr]], start: Expr, end: Expr, length: Expr
    ) -> LinearStage:
        """The exact flow of these letters, between two readings of their clock."""
        system, noises = self.system, self._alphabet.noises
        fields = {k: self.field(k) * self.number(scale) for k, scale in scales}
        rate, shift = self._parts(sum((f for k, f in fields.items() if k not in noises), self.zero))
        responses = []
        for k in noises.intersection(fields):
            multiplies, kick = self._parts(fields[k])
            if multiplies:
                raise InputError("this needs noise that does not depend on the state")
            if kick and self._noisy:
                ends = map(self._scalar, (start, end))
                responses.append(Response(k, identity(self._size), rate * system.h, kick, *ends))
        flow = system.exp(rate * (system.h * self.number(length)))
        return LinearStage(flow, responses, bool(shift))

    def of_exponent(self, terms: Iterable[tuple[Bracket, Ratio]]) -> LinearStage:
        """The time-1 flow of a sum of brackets, which may read the noise of the whole step."""
        rate, kick = self._parts(sum((self.field(b) * c for b, c in terms), self.zero))
        flow = self.system.exp(self._constant(rate))
        added = mean_exponential(rate, flow) @ kick if kick else kick
        return self._from_gaussians(flow, added, ZERO, ONE)

    def of_map(self, step: Matrix, start: Expr, end: Expr) -> LinearStage:
        """An affine map, whose constant may read the noise between two readings of the clock."""
        return self._from_gaussians(*self._parts(step), self._scalar(start), self._scalar(end))

    def _constant(self, linear_part: Matrix) -> Matrix:
        if any(moves(x) for row in linear_part.rows for x in row):
            raise InputError("this needs additive noise, and degrees of freedom that stay apart")
        return linear_part

    def _from_gaussians(
        self, flow: Matrix, constant: Matrix, start: Scalar, end: Scalar
    ) -> LinearStage:
        names = increment_names(sorted(self._alphabet.noises))
        rows = [x.linear_in([*names]) or [] for (x,) in constant.rows]
        if not all(rows):
            raise InputError("this needs noise that is linear in W and H")
        responses = []
        for n, (kind, k) in enumerate(names.values() if end != start else ()):
            # A spare draw responds as the increment of a noise of its own would.
            kernel = matrix([map(Ratio, _KERNELS.get(kind, _KERNELS["W"]))])
            if left := self._constant(matrix(row[n : n + 1] for row in rows)) @ kernel:
                noise = (k, kind) if kind in SPARE else k
                ramp = _RAMP * (UNIT / Ratio(end - start))
                responses.append(Response(noise, left, ramp, _FIRST, start, end))
        return LinearStage(self._constant(flow), responses, any(row[-1] for row in rows))

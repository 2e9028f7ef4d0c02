"""One step on a linear system: the state goes to a matrix times itself, plus a Gaussian."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from wordcheck.algebra.matrices.exponentials import Exponentials, mean_exponential
from wordcheck.algebra.matrices.ratios import NOUGHT, Matrix, Ratio, identity, matrix
from wordcheck.algebra.numbers.radicals import ascending, sign
from wordcheck.algebra.numbers.scalars import ONE, Scalar
from wordcheck.equation.linear import LinearSystem
from wordcheck.errors import InputError, located
from wordcheck.stages.matrices import LinearStage, Matrices, Response
from wordcheck.stages.stage import Stage


class DividesByZero(InputError):
    """A stage has no matrix for these constants, as lines with 1/gamma have none at gamma = 0."""


def linear_stages(stages: Iterable[Stage], matrices: Matrices) -> Iterator[LinearStage]:
    for stage in stages:
        try:
            with located(stage.place):
                linear_stage = stage.matrix(matrices)
        except ZeroDivisionError:
            cause = "this stage divides by zero for these constants"
            raise DividesByZero(cause, stage.place) from None
        yield linear_stage


def linear_step(stages: Sequence[LinearStage], system: LinearSystem) -> tuple[Matrix, Matrix]:
    """The matrix of the step, and the covariance of its noise."""
    later, responses, exp = identity(len(system.variables)), [], system.exp
    for stage in reversed(stages):
        responses += [replace(r, left=later @ r.left) for r in stage.responses]
        later = later @ stage.flow
    cuts = ascending(dict.fromkeys(t for r in responses for t in (r.start, r.end)))
    pieces = (x for s, t in pairwise(cuts) for x in _isometry(responses, s, t, exp))
    total = sum(pieces, later * NOUGHT) * system.h
    return later, matrix(map(exp.without_squared_roots, row) for row in total.rows)


def _isometry(
    responses: Sequence[Response], low: Scalar, high: Scalar, exp: Exponentials
) -> Iterator[Matrix]:
    """Itô's isometry on one piece of the path: a term for each pair of stages that read it."""
    length, readers = Ratio(high - low), []
    for r in responses:
        # 1 if the stage runs forwards over the piece, -1 if backwards, and 0 if not at all.
        if direction := int(sign(r.end - high) >= 0) - int(sign(r.start - high) >= 0):
            left = r.left @ exp(r.z * Ratio(r.end - high)) * Ratio(ONE * direction)
            readers.append(replace(r, left=left, z=r.z * length))
    for x, y in product(readers, repeat=2):
        if x.noise == y.noise:
            height, width = len(x.z.rows), len(y.z.rows)
            both = x.z.kronecker(identity(width)) + identity(height).kronecker(y.z)
            mean = mean_exponential(both, exp(x.z).kronecker(exp(y.z))) @ x.right.kronecker(y.right)
            inner = matrix([mean[i * width + j, 0] for j in range(width)] for i in range(height))
            yield x.left @ inner @ y.left.transposed() * length

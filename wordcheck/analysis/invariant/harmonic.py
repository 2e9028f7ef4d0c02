"""The exact stationary covariance of a linear system: the fixed point of C -> E[F C F^T + Q]."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations, product
from random import Random

from flint import acb, acb_mat

from wordcheck import progress
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.matrices.exponentials import Exponentials
from wordcheck.algebra.matrices.ratios import NOUGHT, Matrix, Ratio, identity, matrix, zeros
from wordcheck.algebra.numbers.scalars import precision
from wordcheck.engine.linear.step import linear_stages, linear_step
from wordcheck.engine.orders.order import require_numbers
from wordcheck.engine.series.values import for_tables
from wordcheck.equation.linear import LinearSystem, NotLinear, linearised
from wordcheck.errors import InputError
from wordcheck.model.method import Method, check_closed_form, check_unconstrained
from wordcheck.model.variants import simplified
from wordcheck.stages.matrices import Matrices

_Entry = tuple[int, int]
_SAMPLES = 12  # values of the constants at which stability is tried


@dataclass(frozen=True)
class Moment:
    """One entry of the covariance, as a function of the constants and h."""

    variables: tuple[str, str]
    value: Ratio
    exact: Ratio | None  # that of the equation, if it has one


@dataclass(frozen=True)
class Covariance:
    """The stationary covariance of a method on a linear system."""

    exp: Exponentials  # what the unknowns in the entries stand for
    moments: tuple[Moment, ...]  # the variances, and then the covariances
    # For Langevin dynamics: q, p, m, gamma and kT in its own names.
    meanings: Mapping[str, Function]
    harmonic: bool  # whether a harmonic force stands for the system's


def _on_entries(f: Matrix, g: Matrix, entries: Sequence[_Entry]) -> Matrix:
    """C -> F C G^T, for symmetric C."""
    return matrix(
        [f[i, k] * g[j, n] + (f[i, n] * g[j, k] if k != n else NOUGHT) for k, n in entries]
        for i, j in entries
    )


def _is_stable(lyapunov: Matrix, system: LinearSystem, entries: Sequence[_Entry]) -> bool:
    """At a very short step: does noise in every variable give a positive definite covariance?"""
    exp, size, random = system.exp, len(system.variables), Random(0)
    inside = (*exp.decays.values(), *exp.tangents.values(), *exp.roots.values())
    names = sorted({name for x in (*inside, *chain(*lyapunov.rows)) for name in x.unknowns})
    for _ in range(_SAMPLES):
        with precision(2000), suppress(ZeroDivisionError):
            at = exp.value(
                {x: acb(2.0**-40 if x == "h" else random.uniform(0.1, 2)) for x in names}
            )
            numbers = acb_mat([[*map(at, row)] for row in lyapunov.rows])
            c = dict(
                zip(
                    entries,
                    numbers.solve(acb_mat([[int(i == j)] for i, j in entries])).entries(),
                    strict=True,
                )
            )
            minors = (
                acb_mat([[c[min(i, j), max(i, j)] for j in range(n)] for i in range(n)]).det()
                for n in range(1, size + 1)
            )
            if all(minor.real > 0 for minor in minors):
                return True
    return False


def _of_the_equation(
    system: LinearSystem, noises: Collection[int], entries: Sequence[_Entry]
) -> Matrix | None:
    size = len(system.variables)
    drifts = (f for k, f in enumerate(system.fields) if k not in noises)
    rate, one = sum(drifts, zeros(size + 1, size + 1)), identity(size)
    lyapunov = _on_entries(rate, one, entries) + _on_entries(one, rate, entries)
    kicks = [system.fields[k] for k in noises]
    source = (sum((g[i, size] * g[j, size] for g in kicks), NOUGHT) for i, j in entries)
    with suppress(ZeroDivisionError):
        return lyapunov.solve(matrix([-system.exp.without_squared_roots(x)] for x in source))
    return None


def _steps(method: Method, system: LinearSystem) -> list[tuple[Matrix, Matrix]]:
    matrices = Matrices(system, method.system.alphabet, for_tables(method).number)
    branches = [[*linear_stages(branch.stages, matrices)] for branch in method.branches]
    if branches[1:] and any(stage.shifted for stages in branches for stage in stages):
        raise InputError("--harmonic cannot take a constant force together with `either`")
    return [linear_step(stages, system) for stages in branches]


def stationary_covariance(method: Method) -> Covariance:
    """At the end of a step; for Langevin dynamics, with V = K q^2/2 in one degree of freedom."""
    require_numbers(method)
    check_closed_form(method)
    check_unconstrained(method, "--harmonic")
    method = simplified(method)
    try:
        system, *others = linearised(method.system, method.has_formulas)
        if not method.system.alphabet.noises:
            raise NotLinear("this system has no noise")
        if any(
            system.fields[k][i, j]
            for k in method.system.alphabet.noises
            for i, j in product(range(len(system.variables)), repeat=2)
        ):
            raise NotLinear("its noise depends on the state")
    except NotLinear as error:
        raise InputError(
            "--harmonic needs Langevin dynamics, dq = p/m dt and dp = (F(q) - gamma p) dt + s dW, "
            f"or a linear system with additive noise, but {error.cause}"
        ) from None
    progress.note(f"{method.name}: the stationary covariance")
    steps, size, exp = _steps(method, system), len(system.variables), system.exp
    if any(_steps(method, other) != steps for other in others):
        raise InputError("--harmonic needs a method that treats all degrees of freedom alike")
    entries = [*((k, k) for k in range(size)), *combinations(range(size), 2)]
    lyapunov, source = identity(len(entries)), zeros(len(entries), 1)
    for (probability, _), (flow, noise) in zip(method.branches, steps, strict=True):
        lyapunov -= _on_entries(flow, flow, entries) * Ratio(probability)
        source += matrix([noise[at]] for at in entries) * Ratio(probability)
    if not _is_stable(lyapunov, system, entries):
        raise InputError(
            f"{method.name} has no stationary covariance, however short the step: "
            "drift, force and friction must all act, with the signs of the equation"
        )
    exact = _of_the_equation(system, method.system.alphabet.noises, entries)
    found = lyapunov.solve(source)
    moments = []
    for k, (i, j) in enumerate(entries):
        x = exp.without_squared_roots(found[k, 0])
        x = exact[k, 0] if exact and x == exact[k, 0] else x
        names = system.variables[i], system.variables[j]
        moments.append(Moment(names, x, exact[k, 0] if exact else None))
    fields = method.system.fields
    return Covariance(
        exp,
        tuple(moments),
        system.meanings,
        bool(system.meanings or (fields and fields.functions)),
    )

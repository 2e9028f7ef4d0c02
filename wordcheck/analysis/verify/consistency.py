"""Where a solver does not match its part's fields even to first order."""

from collections.abc import Iterator
from itertools import islice, product

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.numbers.linear import above
from wordcheck.algebra.numbers.scalars import HALF, ZERO
from wordcheck.algebra.stochastic.moments import VARIANCES, gaussian_mean
from wordcheck.engine.series.letters import NewLetters
from wordcheck.equation.system import Fields, System
from wordcheck.model.method import Method
from wordcheck.stages.series import ModifiedField
from wordcheck.stages.stage import Part
from wordcheck.stages.symbols import LENGTH, exact_value, is_open, readable

_ROUNDING = 1e-6  # a smaller coefficient is put down to the digits of the table


def mismatches(method: Method) -> Iterator[str]:
    """Describe, for each part, the first component whose noise or mean drift is wrong."""
    letters = NewLetters([method], polynomials=True)
    if fields := letters.workspace.fields:
        for part in (part for part in method.parts_in_use if part.solver):
            yield from islice(_of_part(part, letters.modified[part], fields, method.system), 1)


def _of_part(part: Part, modified: ModifiedField, fields: Fields, system: System) -> Iterator[str]:
    ring, alphabet, zero = fields.ring, system.alphabet, fields.ring.constant(ZERO)
    values = {name: Series.term(ring.constant(exact_value(x))) for name, x in part.numbers.items()}
    nominal = Substitution(ring, values)
    floor = _ROUNDING if any(map(is_open, part.numbers.values())) else 0.0
    draws = modified.parameters.gaussians.items()
    variances = {name: ring.symbol(LENGTH).scaled(VARIANCES[kind]) for name, (kind, _) in draws}
    known = [(k, c, fields.components[k]) for k, c in modified.known if isinstance(k, int)]
    for (grade, what), x in product(((1, "noise"), (2, "drift")), fields.state):
        extra = modified.rest(grade).get(x, zero)
        if grade == 2:
            # An Itô equation leaves out half of each noise's derivative along itself.
            noises = ((c, f) for k, c, f in known if system.ito and k in alphabet.noises)
            halves = (fields.along(f)(f.get(x, zero)) * (c * c).scaled(HALF) for c, f in noises)
            extra = gaussian_mean(sum(halves, extra), variances)
        extra = Function(ring, above(nominal(extra)[0].terms, floor))
        if fields.domain.vanishes(extra) is False:
            shares = (c * f.get(x, zero) for k, c, f in known if alphabet.grades[k] == grade)
            wanted = nominal(sum(shares, zero))[0]
            yield (
                f"Not consistent: the solver of {part.name} gives {x.strip('<>')} the {what} "
                f"{readable(wanted + extra, alphabet)}, where the part's fields give "
                f"{readable(wanted, alphabet)}."
            )

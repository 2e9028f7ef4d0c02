"""The polynomial equations in a method's unknowns for given global orders."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.linear import by_key
from wordcheck.algebra.numbers.scalars import (
    ZERO,
    Scalar,
    collect,
    from_terms,
    is_zero,
    precision,
    unknowns_of,
)
from wordcheck.algebra.solving.polynomials import essential, essential_within_rounding, primitive
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.scope import digits_for
from wordcheck.engine.design.equations import EquationLabel, Equations
from wordcheck.engine.design.target import Target, for_target, target_of
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.orders.order import Kind
from wordcheck.engine.series.values import bits_for
from wordcheck.errors import InputError
from wordcheck.model.method import Method, OtherKind
from wordcheck.model.variants import simplified


@dataclass(frozen=True)
class Equation:
    """One polynomial that must be zero, with the word whose condition it is."""

    kind: Kind | OtherKind
    weight: Fraction
    word: tuple[str, ...]
    lhs: Scalar


@dataclass(frozen=True)
class Conditions(Result):
    """The equations in the unknowns. Its formulas are what must vanish, as `weak: a b`."""

    name: str
    unknowns: tuple[str, ...]
    necessary: bool  # they are always sufficient; if they may ask too much, a note says why
    target: Target = detail()
    deterministic: bool = detail()
    equations: tuple[Equation, ...] = detail()
    notes: tuple[str, ...] = detail()
    digits: int | None = detail()


def _within_rounding(
    method: Method, basis: Basis, target: Target, sides: Mapping[EquationLabel, Scalar]
) -> dict[EquationLabel, Scalar]:
    """The essential equations, without the terms that would cancel if the table were exact."""
    names = method.unknowns
    tables = ({d.text: d.value + u} for d, u in method.uncertainty.items())
    nudged = [Equations(method, basis, table).for_target(target) for table in tables]
    rough, kept = [], []
    with precision(bits_for(method)):
        for label, lhs in sides.items():
            moves = by_key(
                {k: collect(n.get(label, ZERO) - lhs, names) for k, n in enumerate(nudged)}
            )
            terms = collect(lhs, names)
            estimates = {m: Estimate.of(c, moves[m]) for m, c in terms.items()}
            rough.append({m: c for m, c in estimates.items() if c.is_nonzero})
            kept.append((label, from_terms({m: terms[m] for m in rough[-1]}, names)))
        return dict(map(kept.__getitem__, essential_within_rounding(rough)))


def conditions(method: Method, asked: Target) -> Conditions:
    if not method.unknowns:
        cause = "this method has no `unknowns`: declare some, as in `unknowns: [x]`, or use verify"
        raise InputError(cause, method.place)
    target, notes = target_of(method, asked), list[str]()
    aside = {claim.kind for claim in method.other_claims} & {"invariant", "marginal", "stability"}
    notes += [
        f"The claims under `{kind}` are no target: `verify` checks them." for kind in sorted(aside)
    ]
    has_lines = simplified(method).has_formulas
    method = for_target(method, target)
    basis = Basis(method.system)
    builder = Equations(method, basis)
    if target.effective and has_lines:
        builder.doubts.add("a processor that is no sum of elementary differentials may spare some")
    if not method.deterministic and any(map(unknowns_of, builder.expansion.path.cuts)):
        if not builder.expansion.independent:
            cause = "noisy stages of unknown length must follow one another forwards"
            raise InputError(
                f"{cause}, and nothing else may read noise twice", method.unknowns_place
            )
        notes.append("Noisy stages of unknown length are taken to run forwards, inside the step.")
    sides = builder.for_target(target)
    if method.uncertainty:
        sides = _within_rounding(method, basis, target, sides)
        notes.append("The file has rounded numbers, so the equations hold only to their digits.")
    else:
        found = [(label, lhs) for label, lhs in sides.items() if not is_zero(lhs)]
        kept = map(found.__getitem__, essential([lhs for _, lhs in found]))
        sides = {label: primitive(lhs) for label, lhs in kept}
    notes += (f"The equations are sufficient, but {doubt}." for doubt in sorted(builder.doubts))
    equations = []
    for label, lhs in sides.items():
        word = basis.alphabet.spell(label.word)
        equations.append(Equation(label.kind, weight_of(label.grade), word, lhs))
    return Conditions(
        name=method.name,
        unknowns=method.unknowns,
        target=target,
        deterministic=method.deterministic,
        equations=tuple(equations),
        necessary=not method.uncertainty and not builder.doubts,
        notes=tuple(notes),
        digits=digits_for(method),
    )

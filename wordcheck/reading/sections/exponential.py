"""The `exp` stage: a fixed combination of letters and brackets."""

from collections.abc import Collection, Mapping
from copy import deepcopy

from flint import fmpq

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.puiseux import Substitution
from wordcheck.algebra.numbers.expression import CONSTANTS, Evaluator, Expr, nodes
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.algebra.numbers.scalars import Scalar, collect, is_zero, unknown
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.algebra.words.lie import leaves
from wordcheck.errors import InputError, Undecided, located, quoted
from wordcheck.limits import LimitError
from wordcheck.reading.grammar.parser import expression
from wordcheck.reading.sections.brackets import bound_brackets
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import CONSTANT, VARIABLE, Definition
from wordcheck.reading.sections.stage_formulas import StageFormulas
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import Node, Text, entries_of
from wordcheck.stages.series import Parameters
from wordcheck.stages.stage import Exponential, Term, WideTerm
from wordcheck.stages.symbols import GAUSSIANS, STEP, increment_name

_NAMES: Mapping[str, str] = dict([("h", STEP), *GAUSSIANS.items()])


def read_exponential(
    node: Node,
    declared: Declared,
    numbers: Coefficients,
    definitions: Mapping[str, Definition] = {},
) -> Exponential:
    alphabet, terms, wide = declared.system.alphabet, list[Term](), list[WideTerm]()
    # A constant of the system may be called K. It never hid h, W and H here, and does not now.
    names = deepcopy(declared.names)
    for name in "hWH":
        names.roles.pop(name, None)
    built_in = {name: symbol for name, symbol in _NAMES.items() if name not in names.roles}
    for key, value in entries_of(node, "exp"):
        tree = expression(value, numbers)
        used = {n.text for n in nodes([tree]) if n.op == "name" and n.text not in numbers}
        random = not used.isdisjoint(built_in.keys() - {"h"})
        in_state = any(names.indices.stem(n) in names.patterns or n in names.roles for n in used)
        # For i and j the numbers have the better answer: the imaginary unit is I.
        unknown_names = sorted(used - {*built_in, *CONSTANTS, "i", "j", "im"})
        if unknown_names and not in_state:
            formulas = StageFormulas(names, numbers, built_in, "exp")
            raise formulas.undeclared(unknown_names[0], unknown_names[0]).at(value.place)
        extra = {name: Expr("name", text=symbol) for name, symbol in built_in.items()}
        coefficient = None if in_state else numbers.resolve(tree, extra)
        for bracket, binding in bound_brackets(key, declared.letters):
            noises = alphabet.noises.intersection(leaves(bracket))
            grade = alphabet.grade(leaves(bracket))
            if random and len(noises) != 1:
                cause = f"W, H and K belong to one noise, but {quoted(key.value)} has {len(noises)}"
                raise InputError(f"{cause}: use a power of h", value.place)
            if coefficient and _is_homogeneous(coefficient, grade, bool(noises), key):
                terms.append(Term(bracket, coefficient, min(noises) if random else None))
                continue
            draws: dict[str, str] = {
                kind: increment_name(kind, k) for kind in GAUSSIANS for k in noises
            }
            formulas = StageFormulas(names, numbers, {**draws, "h": STEP}, "exp", definitions)
            formula = formulas.value(tree, binding)
            with located(key.place):
                _check_wide(formula, formulas, grade, noises, key)
            wide.append(WideTerm(bracket, formula, formulas.meanings))
    if not terms and not wide:
        raise InputError("exp needs letters with coefficients, as in {a: h}", node.place)
    return Exponential(tuple(terms), node.place, tuple(wide))


def _is_homogeneous(coefficient: Expr, grade: Grade, noisy: bool, key: Text) -> bool:
    """Whether it has just the weight of its bracket, and so needs no new letter."""

    def at(root: int) -> Scalar:
        """Its value when h is root squared; W, H and K grow like the root."""
        noise = {name: unknown(name) * root for name in GAUSSIANS.values()}
        return Evaluator({STEP: fmpq(root * root), **noise})(coefficient)

    try:
        unit = at(1)
        if not all(is_zero(at(root) - unit * root**grade) for root in (2, 3, 7)):
            return False
    except LimitError:
        raise
    except (InputError, Undecided):
        return False
    if any(sum(powers) % 2 != grade % 2 for powers in collect(unit, [*GAUSSIANS.values()])):
        raise _root_of_h(key)
    if noisy and not is_real(unit):
        raise InputError(f"the noise in {quoted(key.value)} has a complex coefficient", key.place)
    return True


def _root_of_h(key: Text) -> InputError:
    cause = f"the coefficient of {quoted(key.value)} has a root of h: use W or H for weight 1/2"
    return InputError(cause, key.place)


def _check_wide(
    formula: Function, formulas: StageFormulas, grade: Grade, noises: Collection[int], key: Text
) -> None:
    names, ring = formulas.names, formulas.ring
    if moving := sorted(x for x in formula.symbols() if names.role(x) == VARIABLE):
        raise InputError(f"a coefficient is constant over its stage, so it cannot read {moving[0]}")
    parameters = Parameters(ring, noises, {})
    substitution = Substitution(
        ring, parameters.series, {STEP, *names.having(CONSTANT)}, parameters.check
    )
    series = substitution(formula)
    if not all(substitution.vanishes(series[k]) for k in range(series.low, grade)):
        power = ["h" if grade < 4 else f"h^{grade // 2}"] if grade > 1 else []
        raise InputError(
            f"the coefficient of {quoted(key.value)} must have weight {weight_of(grade)} or more, "
            f"as {'*'.join(power + ['W'] * (grade % 2))} has (h has weight 1; W, H and K have 1/2)"
        )
    if series.odd is not False:
        raise _root_of_h(key)
    if noises and not all(map(is_real, formula.terms.values())):
        raise InputError(f"the noise in {quoted(key.value)} has a complex coefficient")

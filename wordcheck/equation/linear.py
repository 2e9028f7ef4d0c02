"""A system as matrices: its own if it is linear, or those of a harmonic potential."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import prod

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Atom, Exponent, Function, rational
from wordcheck.algebra.functions.notation import atom_text
from wordcheck.algebra.matrices.exponentials import Exponentials
from wordcheck.algebra.matrices.ratios import NOUGHT, TWO, UNIT, Matrix, Ratio, matrix
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import ONE, ZERO, unknown
from wordcheck.equation.langevin import Freedom, NotLangevin, Shares, freedoms
from wordcheck.equation.system import Fields, System
from wordcheck.errors import InputError, quoted

Parameter = Callable[[str], Ratio]  # the value of a constant, or an unknown of that name
Lazy = Callable[[], Ratio]


def symbolic(name: str) -> Ratio:
    return Ratio(unknown(name))


@dataclass(frozen=True)
class LinearSystem:
    """A system whose fields are matrices, with the step h as a symbol."""

    variables: tuple[str, ...]
    fields: tuple[Matrix, ...]  # of each noise and drift: it acts on the variables and then 1
    exp: Exponentials
    h: Ratio
    formulas: "Harmonic | None" = None  # for reading lines
    meanings: Mapping[str, Function] = field(default_factory=dict)  # of names the system lacks


class Harmonic:
    """Evaluates formulas as rational functions. A generic potential is K x^2/2, a force -K x."""

    def __init__(self, fields: Fields, exp: Exponentials, parameter: Parameter) -> None:
        self.fields, self._exp, self._parameter = fields, exp, parameter
        self.renamed: dict[str, Ratio] = {}

    def stiffness(self, function: str) -> str:
        stems = {self._stem(name) for name in self.fields.functions}
        return (
            "K"
            if len(stems) == 1 and "K" not in self.fields.constants
            else f"K_{self._stem(function)}"
        )

    def _stem(self, name: str) -> str:
        return next((stem for stem, family in self.fields.families.items() if name in family), name)

    def state(self) -> dict[str, Lazy]:
        return {x: partial(symbolic, f"<{x}>") for x in self.fields.state}

    def __call__(self, f: Function, values: Mapping[str, Lazy]) -> Ratio:
        total = NOUGHT
        for monomial, c in f.terms.items():
            factors = [
                partial(self._power, f.ring.atoms[a], n, values)
                for a, n in f.ring.monomials[monomial]
            ]
            total += Ratio(c) * _product(factors)
        return self._exp.without_squared_roots(total)

    def _power(self, atom: Atom, n: Exponent, values: Mapping[str, Lazy]) -> Ratio:
        if atom.kind == "exp":
            return self._exp.exp(self._constant(atom, values) * Ratio(rational(n)))
        x = self._atom(atom, values)
        if n.denominator > 2 or (n.denominator == 2 and moves(x)):
            raise _nonlinear(atom)
        return (x if n.denominator == 1 else self._exp.sqrt(x)) ** n.numerator

    def _constant(self, atom: Atom, values: Mapping[str, Lazy]) -> Ratio:
        if moves(x := self(atom.arguments[0], values)):
            raise _nonlinear(atom)
        return x

    def _atom(self, atom: Atom, values: Mapping[str, Lazy]) -> Ratio:
        if atom.kind == "symbol":
            if atom.name in values:
                return values[atom.name]()
            name = "h_" if atom.name == "h" else atom.name
            return self.renamed[atom.name] if atom.name in self.renamed else self._parameter(name)
        if atom.kind == "base":
            return self(atom.arguments[0], values)
        if atom.kind == "jet":
            return self._jet(atom, [self(x, values) for x in atom.arguments])
        x = self._constant(atom, values)
        if atom.kind in ("sin", "cos", "sinh", "cosh"):
            cosine, sine = self._exp.rotation(-x * x if atom.kind.endswith("h") else x * x)
            return sine * x if atom.kind.startswith("sin") else cosine
        raise InputError(f"{atom.kind} has no place in a closed form here")

    def _jet(self, atom: Atom, at: Sequence[Ratio]) -> Ratio:
        k, order = self._parameter(self.stiffness(atom.name)), len(atom.derivatives)
        if (direction := force_signs(self.fields).get(atom.name)) is None:
            if order == 0:
                return sum((x * x for x in at), NOUGHT) * k / TWO
            same = len(set(atom.derivatives)) == 1
            return (
                k * at[atom.derivatives[0]] if order == 1 else k if order == 2 and same else NOUGHT
            )
        position = own_argument(atom, self.fields)
        return (
            Ratio(ONE * direction)
            * k
            * (at[position] if not order else UNIT if atom.derivatives == (position,) else NOUGHT)
        )


def force_signs(fields: Fields) -> dict[str, int]:
    """Find the functions that enter a field underived, with the sign that makes each restoring."""
    ring, signs = fields.ring, dict[str, int]()
    for f in (f for vector in fields.components for f in vector.values()):
        for monomial, c in f.terms.items():
            atoms = (ring.atoms[a] for a, _ in ring.monomials[monomial])
            signs |= {a.name: -sign(c) for a in atoms if a.kind == "jet" and not a.derivatives}
    return signs


def own_argument(force: Atom, fields: Fields) -> int:
    """Return the position of the argument that a force pulls on, as F_2(q) pulls on q_2."""
    members = next(
        (family for family in fields.families.values() if force.name in family), (force.name,)
    )
    return min(members.index(force.name), len(force.arguments) - 1)


def _product(factors: Sequence[Lazy]) -> Ratio:
    """Zero if a factor is, though another may have no value: a noise that is off, times 1/gamma."""
    values, failure = [], None
    for factor in factors:
        try:
            values.append(factor())
        except ZeroDivisionError as error:
            failure = error
    if failure and all(values):
        raise failure
    return prod(values, start=UNIT)


def moves(x: Ratio) -> bool:
    """Tell whether a value depends on the state or the noise."""
    return any(name.startswith("<") and not name[1:-1].isdigit() for name in x.unknowns)


def _nonlinear(atom: Atom) -> InputError:
    return InputError(f"{quoted(atom_text(atom))} is not linear")


def affine(values: Sequence[Ratio], variables: Sequence[str]) -> Matrix:
    """Write affine values as the rows of a matrix that acts on the variables and then 1."""
    rows = [x.linear_in([f"<{name}>" for name in variables]) for x in values]
    if not all(rows):
        raise InputError("it is not linear in the state")
    return matrix(filter(None, rows))


def _oscillator(freedom: Freedom, exp: Exponentials, parameter: Parameter) -> tuple[Matrix, ...]:
    m, gamma, kT = map(parameter, ("m", "gamma", "kT"))

    def generator(shares: Shares) -> Matrix:
        k = sum((Ratio(c) * parameter(name) for name, c in shares.forces.items()), NOUGHT)
        noise = Ratio(shares.noise) * exp.sqrt(TWO * gamma * m * kT)
        rows = (
            [NOUGHT, Ratio(shares.drift) / m, NOUGHT],
            [-k, -Ratio(shares.friction) * gamma, noise],
        )
        return matrix([*rows, [NOUGHT] * 3])

    return tuple(map(generator, freedom.shares))


def _meanings(freedom: Freedom) -> dict[str, Function]:
    forces = {f"the force of {k}": f for k, f in freedom.forces.items() if k.startswith("K_")}
    symbol = freedom.constants["m"].ring.symbol
    return {"q": symbol(freedom.q), "p": symbol(freedom.p), **freedom.constants, **forces}


def _in_usual_names(
    freedom: Freedom, formulas: Harmonic, exp: Exponentials, parameter: Parameter
) -> bool:
    """Solve for the system's constants in terms of m, gamma and kT, if each is a plain product."""
    found: dict[str, Ratio] = {}
    for name, meaning in freedom.constants.items():
        ring, (monomial, *more) = meaning.ring, meaning.terms
        free = [
            (ring.atoms[a].name, n)
            for a, n in ring.monomials[monomial]
            if ring.atoms[a].name not in found
        ]
        if more or len(free) != 1 or not free[0][0] or free[0][1] not in (1, -1, 2):
            return False
        ((constant, n),), known = free, {k: partial(found.__getitem__, k) for k in found}
        reciprocal = elementary.power(meaning, ring.constant(-ONE))
        power = parameter(name) * formulas(reciprocal, {**known, constant: lambda: UNIT})
        found[constant] = exp.sqrt(power) if n == 2 else power ** int(n)
    formulas.renamed = found
    return True


def _from_formulas(
    fields: Fields, formulas: Harmonic
) -> tuple[tuple[str, ...], tuple[Matrix, ...]]:
    """Of a system of like and separate degrees of freedom, only the first."""
    state, zero = fields.state, fields.ring.constant(ZERO)
    whole = [
        affine([formulas(v.get(x, zero), formulas.state()) for x in state], state)
        for v in fields.components
    ]
    block, size = {0}, len(state)
    for _ in state:
        block |= {j for m in whole for i in block for j in range(size) if m[i, j] or m[j, i]}
    families = [
        family for family in fields.families.values() if set(family) & {state[k] for k in block}
    ]
    kept = sorted(
        block if set(state) <= {x for family in families for x in family} else range(size)
    )
    rows = ([[m[i, j] for j in (*kept, size)] for i in kept] for m in whole)
    return tuple(state[k] for k in kept), tuple(
        matrix([*row, [NOUGHT] * (len(kept) + 1)]) for row in rows
    )


def linearised(
    system: System, for_formulas: bool, parameter: Parameter = symbolic
) -> list[LinearSystem]:
    """Linearise each degree of freedom of Langevin dynamics, or else the system as a whole.

    With `for_formulas`, the result must also give a meaning to formulas in the system's names.
    """
    fields, exp, h = system.fields, Exponentials(), symbolic("h")
    try:
        every, reason = freedoms(system), ""
    except NotLangevin as error:
        every, reason = [], error.cause if system.alphabet.noises or not fields else ""
    formulas = Harmonic(fields, exp, parameter) if fields else None
    oscillators = (
        LinearSystem((f.q, f.p), _oscillator(f, exp, parameter), exp, h, formulas, _meanings(f))
        for f in every
    )
    if every and not for_formulas:
        return [*oscillators]
    usual = False
    try:
        if not (fields and formulas):
            raise InputError("")
        usual = bool(every) and _in_usual_names(every[0], formulas, exp, parameter)
        variables, matrices = _from_formulas(fields, formulas)
    except InputError as error:
        if usual and fields and not fields.functions:
            return [next(oscillators)]  # a formula that has the written-out force is refused later
        reasons = "; and ".join(filter(None, (reason, error.cause)))
        raise NotLinear(reasons or "its fields are not linear") from None
    meanings = {k: x for k, x in _meanings(every[0]).items() if " " not in k} if usual else {}
    return [LinearSystem(variables, matrices, exp, h, formulas, meanings)]


class NotLinear(InputError):
    """The system has no linear form. The cause is a clause that can follow "but"."""

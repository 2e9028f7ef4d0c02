"""What people call the keys, rules, systems and functions that the format has other names for."""

from collections.abc import Collection, Mapping

from wordcheck.errors import did_you_mean, suggestion
from wordcheck.spelling import misspelled, nearest, plain

# Each maps a word of the format to its synonyms. A synonym of several is best for the first.
Synonyms = Mapping[str, str]

KEYS: Synonyms = {
    "system": "sde ode equation equations model problem dynamics process",
    "noise": "diffusion diffusions volatility vol dispersion stochastic brownian wiener random "
    "noises noise-fields noise-terms diffusion-term diffusion-coefficient diffusion-matrix "
    "fluctuation fluctuations dW",
    "drift": "drifts deterministic rhs field fields vector-field vector-fields letters operators "
    "generators drift-term drift-coefficient trend",
    "state": "variables variable vars states state-variables state-vector state-space coordinates "
    "coords phase-space dof dofs degrees-of-freedom unknowns",
    "constants": "parameters parameter params pars consts symbols coefficients",
    "coefficients": "parameters parameter params coeffs coefs numbers weights definitions "
    "constants",
    "functions": "funcs fns generic-functions",
    "indices": "index indexes ranges",
    "calculus": "interpretation convention sense sde-type noise-type integral integral-type "
    "stochastic-calculus type",
    "density": "measure invariant-measure invariant-density distribution stationary equilibrium "
    "stationary-density stationary-distribution invariant-distribution target gibbs boltzmann pdf",
    "example": "values defaults initial init initial-condition initial-conditions initial-values "
    "initial-value initial-state ic x0 y0 start parameter-values",
    "vanishing": "commutators commutator commute commutes commuting brackets relations",
    "constraints": "constrained manifold holonomic",
    "sequence": "scheme method integrator algorithm splitting stages steps substeps composition "
    "ordering string pattern order update updates",
    "split": "splitting parts partition groups decomposition operators flows subsystems pieces",
    "solvers": "integrators subsolvers rules methods discretization discretisation update updates",
    "unknowns": "free free-parameters symbols variables",
    "expect": "expected expects expectation expectations claim claims claimed orders assert check "
    "checks verify require convergence accuracy",
    "order": "expected-order claimed-order convergence-order global-order deterministic both",
    "strong": "strong-order order-strong expect-strong expected-strong expected-strong-order "
    "strong-convergence mean-square pathwise",
    "weak": "weak-order order-weak expect-weak expected-weak expected-weak-order weak-convergence",
    "invariant": "invariant-order invariant-measure stationary ergodic sampling equilibrium "
    "density",
    "marginal": "configurational positions marginal-order",
    "effective": "effective-order processed",
    "generalized": "generalized-order",
    "stability": "stable stability-limit stability-interval",
    "digits": "precision",
    "name": "title label id method scheme integrator",
    "description": "comment comments note notes about summary doc info author authors",
    "reference": "citation cite source paper doi url arxiv",
    "family": "category class tags type",
    "format": "version",
    "processor": "preprocessor postprocessor processing corrector",
    "increments": "random-numbers distribution law",
    "carried": "memory history cached persistent",
    "small": "perturbation epsilon",
    "base": "method scheme sequence kernel of basic",
    "weights": "coefficients coeffs gammas gamma fractions lengths steps substeps w",
    "symmetric": "palindromic palindrome symmetry reversible self-adjoint mirror reflect",
    "adjoint": "reverse reversed",
    "from": "start begin t0",
    "to": "end stop until t1",
    "tableau": "butcher butcher-tableau butcher-table table runge-kutta rk",
    "a": "matrix rows",
    "b": "weights",
    "c": "nodes abscissae abscissas",
    "code": "source program python snippet",
    "names": "aliases mapping rename variables",
    "compose": "composition composed",
    "alternate": "alternating interleave",
    "exp": "exponential commutator bracket",
    "either": "random choice choose one-of",
    "each": "for-each sweep forward",
    "each-reversed": "each-reverse each-backward backward",
}
RULES: Synonyms = {
    "exact": "analytic analytical flow exactly ou",
    "euler": "euler-maruyama em explicit-euler forward-euler rk1",
    "backward-euler": "implicit-euler",
    "midpoint": "implicit-midpoint cayley",
    "trapezoid": "trapezoidal trapezium",
    "heun": "improved-euler stochastic-heun euler-heun rk2",
    "rk4": "runge-kutta runge-kutta-4 classical",
    "rattle": "shake",
}
LAWS: Synonyms = {
    "normal": "gaussian gauss brownian wiener",
    "two-point": "rademacher bernoulli binary binomial 2-point",
    "three-point": "trinomial ternary 3-point",
}
SYSTEMS: Synonyms = {
    "langevin": "underdamped underdamped-langevin kinetic-langevin langevin-dynamics nvt",
    "overdamped": "brownian brownian-dynamics overdamped-langevin smoluchowski",
    "newton": "hamiltonian newtonian separable nve",
    "cir": "cox-ingersoll-ross",
    "charged-particle": "lorentz",
    "fitzhugh-nagumo": "fhn",
}
METHODS: Synonyms = {
    "velocity-verlet": "leapfrog stormer-verlet stoermer-verlet verlet",
    "position-verlet": "leapfrog stormer-verlet stoermer-verlet verlet",
    "lie-trotter": "symplectic-euler",
    "obabo": "bussi-parrinello",
    "baoab-respa": "mts",
}
FUNCTIONS: Synonyms = {
    "log": "ln",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan arctg",
    "tan": "tg",
    "diff": "derivative deriv partial differentiate",
    "delta": "kronecker kronecker-delta",
}


def meanings(name: str, synonyms: Synonyms) -> list[str]:
    """List the words of the format of which this name is a synonym."""
    typed = plain(name)
    return [word for word, others in synonyms.items() if typed in map(plain, others.split())]


def meant(name: str, known: Collection[str], synonyms: Synonyms) -> list[str]:
    """List the known words that a name may stand for, as a synonym or as a misspelling."""
    found = [word for word in meanings(name, synonyms) if word in known]
    found = found or nearest(name, known)
    if found:
        return found
    for other in misspelled(name, " ".join(synonyms.values()).split()):
        found += [word for word in meanings(other, synonyms) if word in known]
    return list(dict.fromkeys(found))


def suggested(name: str, known: Collection[str], synonyms: Synonyms) -> str:
    """End a message about an unknown name with what was meant, or with all the known words."""
    found = meant(name, known, synonyms)
    return did_you_mean(found) if found else suggestion(name, known)

"""The plan of a step function: what it does and where its values live, in no particular language.

Formulas are text in Python's syntax, over the names in `KINDS`. Subscripts count from 0.
"""

import re
from dataclasses import dataclass, field
from random import Random

_NAMES = {
    "vector": "q p y f field f_old f_new q_new p_new p_old point total k1 k2 k3 k4 xi turn prime "
    "target source x out",
    "number": "dt tau half sub share decay noise alpha square overlap speed centre change once "
    "ekin epot gamma kT kappa outer inner",
    "table": "weights kicks drifts rows",
    "stages": "k",
    "integer": "n count s r",
}
KINDS = {name: kind for kind, names in _NAMES.items() for name in names.split()}


@dataclass(eq=False)
class Assign:
    """An assignment. In any statement, `slip` names a bug that the writer is to spell."""

    target: str
    operator: str
    value: str
    slip: str = ""


@dataclass(eq=False)
class Force:
    """A call of the force, which is defined outside the text."""

    target: str
    point: str
    slip: str = ""


@dataclass(eq=False)
class Call:
    """A call of a helper. A parameter that `arguments` lacks gets the value of the same name."""

    routine: "Routine"
    arguments: dict
    slip: str = ""

    def argument(self, name):
        return self.arguments.get(name, name)


@dataclass(eq=False)
class Loop:
    """A loop over the components, in which each vector stands for one of its members."""

    body: list
    slip: str = ""


@dataclass(eq=False)
class Repeat:
    """A loop of a counter from 0 up to a known count."""

    counter: str
    count: str
    body: list
    slip: str = ""


@dataclass(eq=False)
class When:
    """A branch on the counter `s`."""

    comparison: str
    bound: str
    body: list
    slip: str = ""


@dataclass(eq=False)
class Aside:
    """A statement that never reaches the state: `log` prints the energy, and `count` counts."""

    kind: str
    slip: str = ""


@dataclass(eq=False)
class Routine:
    name: str
    body: list
    formals: tuple = ()  # its parameters beside the names of the system
    sees_fields: bool = False
    returns: bool = False
    results: list = field(default_factory=list)  # pairs of the receiver and the formula
    by_value: str = ""  # a parameter that it should have taken by reference


@dataclass
class Plan:
    random: Random
    seed: int
    language: str
    equation: str = ""
    scheme: str = ""
    shape: str = ""  # scalar, vector or atoms
    is_open: bool = False  # whether the file says `any` for the range
    mass: str = ""  # its kind, if there is one: number, vector or atoms
    has_velocity: bool = False  # whether p is a velocity, and not a momentum
    frame: str = ""  # arguments, object, record, globals or fragment
    container: str = ""
    size: str = ""  # where the code gets it: parameter, global, constant, literal or query
    whole_arrays: bool = False  # whether the code has arithmetic on them
    force: str = ""  # the form of its call
    inlines_force: bool = False
    helping: str = ""  # the kind of helpers that it has
    generator: str = ""
    shows_declarations: bool = False  # of the class, the record or the globals
    zeroed: bool = False  # whether scratch memory gets a first value
    carries: bool = False
    unpacks: bool = False  # whether the step has local names for the fields
    homes: dict = field(default_factory=dict)  # parameter, field or global, by the caller's name
    known: dict = field(default_factory=dict)  # numbers and tables that the text defines
    count: int = 0  # of the substeps or the stages
    spellings: dict = field(default_factory=dict)
    helpers: list = field(default_factory=list)
    step: Routine = None
    bug: str = ""

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, *options):
        return self.random.choice(options)

    @property
    def state(self):
        return {"flow": ["y"], "overdamped": ["q"]}.get(self.equation, ["q", "p"])

    @property
    def kept(self):
        """The values that last from step to step."""
        return self.state + ["f"] * self.carries

    @property
    def is_noisy(self):
        return self.equation in ("langevin", "overdamped")

    @property
    def members(self):
        return {"scalar": 1, "vector": 3, "atoms": 6}[self.shape]

    @property
    def extent(self):
        """The value of `n`, which counts the atoms if there are any."""
        return 2 if self.shape == "atoms" else 3

    @property
    def routines(self):
        return [*self.helpers, self.step]

    def kind(self, name):
        return self.mass if name == "m" else KINDS[name]

    def is_array(self, name):
        return self.shape != "scalar" and self.kind(name) in ("vector", "atoms")

    def is_whole(self, text):
        """Tell whether a target is a whole array, as `q` and `k[0]` are and `q[0]` is not."""
        name = stem(text)
        is_vector = self.kind(name) == ("vector" if name == text else "stages")
        return is_vector and self.shape != "scalar"

    def home(self, name, routine):
        """Say where a routine finds a name: parameter, field, global, known or local."""
        if name in routine.formals:
            return "parameter"
        if name in self.known:
            return "known"
        home = self.homes.get(name, "local")
        return "parameter" if home == "field" and not routine.sees_fields else home

    def names_used(self, routine):
        names = [x for statement in walk(routine.body) for x in self.names_of(statement)]
        names += [x for _, value in routine.results for x in names_in(value)]
        return [*dict.fromkeys(names)]

    def names_of(self, statement):
        """List the names in a statement, without those in its body."""
        if isinstance(statement, Call):
            routine = statement.routine
            names = [*self.parameters(routine), *(name for name, _ in routine.results)]
            return names_in(" ".join(map(statement.argument, names)))
        keys = ("target", "value", "point", "counter", "count", "bound")
        return names_in(" ".join(getattr(statement, key, "") for key in keys))

    def parameters(self, routine):
        used = self.homes if routine is self.step else ["n", *self.names_used(routine)]
        outer = [x for x in self.homes if x in used and self.home(x, routine) == "parameter"]
        return [x for x in outer if x not in routine.formals] + [*routine.formals]

    def writes(self, statements):
        """List the names that these statements assign to, once for each assignment."""
        found = []
        for statement in walk(statements):
            if isinstance(statement, Call):
                found += [stem(statement.argument(x)) for x in self.changes(statement.routine)]
            elif isinstance(statement, Assign | Force):
                found.append(stem(statement.target))
        return found

    def changes(self, routine):
        """List the names by which a routine hands something to its caller."""
        written = [x for x in self.writes(routine.body) if self.home(x, routine) != "local"]
        return [*dict.fromkeys([*written, *(name for name, _ in routine.results)])]


def stem(target):
    return target.partition("[")[0]


def names_in(formula):
    return [x for x in re.findall(r"\b[A-Za-z]\w*", formula) if x in KINDS or x == "m"]


def blocks(body):
    """Yield this list of statements and all lists inside it."""
    yield body
    for statement in body:
        if hasattr(statement, "body"):
            yield from blocks(statement.body)


def walk(body):
    """Yield all statements in the order of the text."""
    for statement in body:
        yield statement
        yield from walk(getattr(statement, "body", ()))

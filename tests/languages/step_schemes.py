"""The statements of correct methods, with the helpers that they call."""

from step_plan import Assign, Call, Force, Loop, Repeat, Routine, When
from step_setting import choose_homes

_OMELYAN = "0.1931833275037836"
_TABLES = {
    "Ruth": {
        "drifts": ["7.0/24.0", "3.0/4.0", "-1.0/24.0"],
        "kicks": ["2.0/3.0", "-2.0/3.0", "1.0"],
    },
    "Omelyan": {
        "drifts": [_OMELYAN, f"1.0 - 2.0*{_OMELYAN}", _OMELYAN],
        "kicks": ["0.5", "0.5"],
    },
    "Forest-Ruth": {
        "outer": "1.3512071919596578",
        "drifts": ["0.5*outer", "0.5*(1.0 - outer)", "0.5*(1.0 - outer)", "0.5*outer"],
        "kicks": ["outer", "1.0 - 2.0*outer", "outer"],
    },
}
_TABLEAUX = [
    {"rows": [["0.0", "0.0"], ["2.0/3.0", "0.0"]], "weights": ["0.25", "0.75"]},
    {
        "rows": [["0.0", "0.0", "0.0"], ["0.5", "0.0", "0.0"], ["-1.0", "2.0", "0.0"]],
        "weights": ["1.0/6.0", "2.0/3.0", "1.0/6.0"],
    },
]


class Moves:
    """The pieces that methods are made of. Each is a list of statements."""

    def __init__(self, plan):
        self.plan, self.opening = plan, []
        self._helpers = {}
        self._half = plan.pick("0.5*{}", "0.5*{}", "{}/2", "{}/2.0", "{}*0.5")
        self._names_half = plan.chance(0.35)
        self._stores_draws = plan.chance(0.5)

    def half(self, length="dt"):
        if not (self._names_half and length == "dt"):
            return self._half.format(length)
        self.opening = self.opening or [Assign("half", "=", self._half.format(length))]
        return "half"

    def helper(self, name, body, formals, may_see_fields=True):
        """Give the routine of this name. `body` is a function that makes its statements."""
        plan = self.plan
        if name not in self._helpers:
            has_fields = may_see_fields and plan.frame in ("object", "record")
            routine = Routine(name, body(), formals, has_fields and plan.chance(0.7))
            plan.helpers.append(routine)
            self._helpers[name] = routine
        return self._helpers[name]

    def total(self, name, *factors):
        """Sum a vector, or the product of two."""
        plan, product = self.plan, "*".join(factors)
        if plan.shape == "scalar":
            return [Assign(name, "=", product)]
        has_library = plan.whole_arrays or (plan.container != "raw" and plan.shape == "vector")
        if has_library and plan.chance(0.6):
            function = "dot" if factors[1:] else "sum"
            return [Assign(name, "=", f"{function}({', '.join(factors)})")]
        return [Assign(name, "=", "0.0"), Loop([Assign(name, "+=", product)])]

    def cross(self, target, a, b):
        if self.plan.language == "python" or self.plan.container == "Vec3":
            return [Assign(target, "=", f"cross({a}, {b})")]
        return [
            Assign(f"{target}[{i}]", "=", f"{a}[{j}]*{b}[{k}] - {a}[{k}]*{b}[{j}]")
            for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        ]

    def _force_body(self):
        own = "x" if self.plan.is_noisy else "sin(x)"
        return [*self.total("centre", "x"), Assign("out", "=", f"-{own} - kappa*centre")]

    def force(self, target, point):
        if self.plan.force != "helper":
            return [Force(target, point)]
        name = self.plan.spellings["force"]
        routine = self.helper(name, self._force_body, ("x", "out"), may_see_fields=False)
        return [Call(routine, {"x": point, "out": target})]

    def force_at(self, target, formula):
        if self.plan.inlines_force:
            return self.force(target, formula)
        return [Assign("point", "=", formula), *self.force(target, "point")]

    def add(self, target, length, source):
        if self.plan.helping != "axpy" or not source.replace("[", "").replace("]", "").isalnum():
            return [Assign(target, "+=", f"{length}*{source}")]
        body = [Assign("target", "+=", "alpha*source")]
        routine = self.helper("axpy", lambda: body, ("target", "alpha", "source"), False)
        return [Call(routine, {"target": target, "alpha": length, "source": source})]

    def pull(self, force="f"):
        """The rate of p."""
        return f"{force}/m" if self.plan.mass and self.plan.has_velocity else force

    def speed(self, momentum="p"):
        """The rate of q."""
        return f"{momentum}/m" if self.plan.mass and not self.plan.has_velocity else momentum

    def drift(self, length):
        if self.plan.helping != "moves":
            return self.add("q", length, self.speed())
        routine = self.helper("drift", lambda: self.add("q", "tau", self.speed()), ("tau",))
        return [Call(routine, {"tau": length})]

    def kick(self, length):
        """Kick with the force that is stored."""
        if self.plan.helping != "moves":
            return self.add("p", length, self.pull())
        formals = ("tau",) if self.plan.carries else ("f", "tau")
        routine = self.helper("kick", lambda: self.add("p", "tau", self.pull()), formals)
        return [Call(routine, {"tau": length})]

    def fresh_kick(self, length):
        plan = self.plan
        if plan.inlines_force and not plan.carries and plan.helping != "moves":
            return self.add("p", length, self.pull("force(q)"))
        return self.force("f", "q") + self.kick(length)

    def first_kick(self, length):
        return self.kick(length) if self.plan.carries else self.fresh_kick(length)

    def _verlet(self, length):
        half = self.half(length)
        return self.first_kick(half) + self.drift(length) + self.fresh_kick(half)

    def verlet(self, length):
        if self.plan.helping == "leapfrog":
            routine = self.helper("leapfrog", lambda: self._verlet("tau"), ("tau",))
            return [Call(routine, {"tau": length})]
        if length.isalpha():
            return self._verlet(length)
        return [Assign("sub", "=", length), *self._verlet("sub")]

    def with_draw(self, target, operator, formula):
        if not self._stores_draws:
            return [Assign(target, operator, formula.format("draw()"))]
        return [Assign("xi", "=", "draw()"), Assign(target, operator, formula.format("xi"))]

    def by_mass(self):
        """The factor of a thermal kick."""
        if not self.plan.mass:
            return ""
        return "/sqrt(m)" if self.plan.has_velocity else "*sqrt(m)"

    def bath_numbers(self, length):
        square = self.plan.pick("decay*decay", "decay**2")
        decay = Assign("decay", "=", f"exp(-gamma*{length})")
        return [decay, Assign("noise", "=", f"sqrt(kT*(1.0 - {square}))")]

    def bath(self):
        kick = "noise*{}" + self.by_mass()
        if self.plan.chance(0.5):
            return self.with_draw("p", "=", f"decay*p + {kick}")
        return [Assign("p", "*=", "decay"), *self.with_draw("p", "+=", kick)]

    def substeps(self):
        """The number of substeps, as a literal, a constant or a value from the caller."""
        plan = self.plan
        plan.count = plan.pick(2, 3)
        source = plan.pick("literal", "known", "caller")
        if source == "known":
            plan.known["count"] = str(plan.count)
        if source == "caller":
            plan.homes["count"] = plan.homes["dt"]
        return str(plan.count) if source == "literal" else "count"


def velocity_verlet(moves):
    return moves.verlet("dt")


def position_verlet(moves):
    return moves.drift(moves.half()) + moves.fresh_kick("dt") + moves.drift(moves.half())


def symplectic_euler(moves):
    if moves.plan.chance(0.5):
        return moves.fresh_kick("dt") + moves.drift("dt")
    return moves.drift("dt") + moves.fresh_kick("dt")


def _taylor(moves):
    square = moves.plan.pick("0.5*dt*dt", "0.5*dt**2", "dt**2/2")
    return f"dt*{moves.speed()} + {square}*f" + "/m" * bool(moves.plan.mass)


def verlet_with_old_force(moves):
    return [
        *([] if moves.plan.carries else moves.force("f", "q")),
        Assign("q", "+=", _taylor(moves)),
        Assign("f_old", "=", "f"),
        *moves.force("f", "q"),
        Assign("p", "+=", f"{moves.half()}*{moves.pull('(f_old + f)')}"),
    ]


def verlet_with_new_names(moves):
    return [
        *([] if moves.plan.carries else moves.force("f", "q")),
        Assign("q_new", "=", f"q + {_taylor(moves)}"),
        *moves.force("f_new", "q_new"),
        Assign("p_new", "=", f"p + {moves.half()}*{moves.pull('(f + f_new)')}"),
        *(Assign(name, "=", f"{name}_new") for name in moves.plan.kept),
    ]


def trapezoidal_drift(moves):
    return [
        Assign("p_old", "=", "p"),
        *moves.fresh_kick("dt"),
        Assign("q", "+=", f"{moves.half()}*{moves.speed('(p_old + p)')}"),
    ]


def triple_jump(moves):
    known = moves.plan.known
    known["outer"] = moves.plan.pick("1.0/(2.0 - 2.0**(1.0/3.0))", "1.3512071919596578")
    known["inner"] = "1.0 - 2.0*outer"
    if moves.plan.helping == "leapfrog" and moves.plan.chance(0.4):
        return [x for name in ("outer", "inner", "outer") for x in moves.verlet(f"{name}*dt")]
    known["weights"] = ["outer", "inner", "outer"]
    return [Repeat("s", "3", moves.verlet("weights[s]*dt"))]


def table_of_lengths(moves):
    table = moves.plan.pick(*_TABLES.values())
    moves.plan.known |= table
    drifts, kicks = len(table["drifts"]), len(table["kicks"])
    drift, kick = moves.drift("drifts[s]*dt"), moves.fresh_kick("kicks[s]*dt")
    if drifts == kicks:
        return [Repeat("s", str(drifts), drift + kick)]
    if moves.plan.chance(0.5):
        return [Repeat("s", str(kicks), drift + kick), *moves.drift(f"drifts[{kicks}]*dt")]
    return [Repeat("s", str(drifts), [*drift, When(moves.plan.pick("<", "!="), str(kicks), kick)])]


def substeps(moves):
    count = moves.substeps()
    return [Assign("sub", "=", f"dt/{count}"), Repeat("s", count, moves.verlet("sub"))]


def merged_substeps(moves):
    """The trajectory of Hamiltonian Monte Carlo, whose last kick is half as long."""
    count = moves.substeps()
    last = "count - 1" if count == "count" else str(int(count) - 1)
    opening = [Assign("sub", "=", f"dt/{count}"), *moves.first_kick(moves.half("sub"))]
    if moves.plan.chance(0.5):
        body = [
            *moves.drift("sub"),
            When(moves.plan.pick("<", "!="), last, moves.fresh_kick("sub")),
        ]
        return [*opening, Repeat("s", count, body), *moves.fresh_kick(moves.half("sub"))]
    share = [Assign("share", "=", "1.0"), When("==", last, [Assign("share", "=", "0.5")])]
    body = moves.drift("sub") + share + moves.fresh_kick("share*sub")
    return [*opening, Repeat("s", count, body)]


def damped_verlet(moves):
    decay = Assign("decay", "=", "exp(-0.5*gamma*dt)")
    return [decay, Assign("p", "*=", "decay"), *moves.verlet("dt"), Assign("p", "*=", "decay")]


def isokinetic_euler(moves):
    return [
        *moves.force("f", "q"),
        *moves.total("overlap", "f", "p"),
        *moves.total("square", "p", "p"),
        Assign("p", "+=", "dt*(f - overlap/square*p)"),
        *moves.drift("dt"),
    ]


def euler_with_drag(moves):
    if moves.plan.whole_arrays and moves.plan.chance(0.7):
        speed = [Assign("speed", "=", "norm(p)")]
    else:
        speed = [*moves.total("square", "p", "p"), Assign("speed", "=", "sqrt(square)")]
    drag = Assign("p", "*=", "1.0 - gamma*dt*speed")
    return [*speed, drag, *moves.fresh_kick("dt"), *moves.drift("dt")]


def boris(moves):
    return [
        *moves.force("f", "q"),
        *moves.kick(moves.half()),
        *moves.total("square", "field", "field"),
        *moves.cross("turn", "p", "field"),
        Assign("prime", "=", f"p + {moves.half()}*turn"),
        *moves.cross("turn", "prime", "field"),
        Assign("p", "+=", "dt/(1.0 + 0.25*dt*dt*square)*turn"),
        *moves.kick(moves.half()),
        *moves.drift("dt"),
    ]


def _slopes(plan, count):
    plan.count = count
    return [f"k[{j}]" for j in range(count)] if plan.chance(0.5) else ["k1", "k2", "k3", "k4"]


def explicit_midpoint(moves):
    k1, k2, *_ = _slopes(moves.plan, 2)
    slopes = moves.force(k1, "y") + moves.force_at(k2, f"y + {moves.half()}*{k1}")
    return slopes + moves.add("y", "dt", k2)


def heun(moves):
    k1, k2, *_ = _slopes(moves.plan, 2)
    return [
        *moves.force(k1, "y"),
        Assign("point", "=", "y"),
        *moves.add("point", "dt", k1),
        *moves.force(k2, "point"),
        Assign("y", "+=", f"{moves.half()}*({k1} + {k2})"),
    ]


def rk4(moves):
    k1, k2, k3, k4 = _slopes(moves.plan, 4)
    sixth = moves.plan.pick("dt/6", "dt/6.0", "1.0/6.0*dt")
    middle = moves.plan.pick(f"2*{k2} + 2*{k3}", f"2.0*({k2} + {k3})")
    return [
        *moves.force(k1, "y"),
        *moves.force_at(k2, f"y + {moves.half()}*{k1}"),
        *moves.force_at(k3, f"y + {moves.half()}*{k2}"),
        *moves.force_at(k4, f"y + dt*{k3}"),
        Assign("y", "+=", f"{sixth}*({k1} + {middle} + {k4})"),
    ]


def rk4_with_running_sum(moves):
    moves.plan.known["drifts"] = ["0.5", "0.5", "1.0"]
    moves.plan.known["weights"] = ["1.0/6.0", "1.0/3.0", "1.0/3.0", "1.0/6.0"]
    onward = When("<", "3", [Assign("point", "=", "y + drifts[s]*dt*k1")])
    body = [*moves.force("k1", "point"), *moves.add("total", "weights[s]", "k1"), onward]
    return [
        Assign("total", "=", "0.0"),
        Assign("point", "=", "y"),
        Repeat("s", "4", body),
        *moves.add("y", "dt", "total"),
    ]


def butcher_tableau(moves):
    plan = moves.plan
    plan.known |= plan.pick(*_TABLEAUX)
    plan.count = len(plan.known["weights"])
    earlier = Repeat("r", "s", moves.add("point", "dt*rows[s][r]", "k[r]"))
    stage = [Assign("point", "=", "y"), earlier, *moves.force("k[s]", "point")]
    ending = moves.add("y", "dt*weights[s]", "k[s]")
    return [Repeat("s", str(plan.count), stage), Repeat("s", str(plan.count), ending)]


def baoab(moves):
    half = moves.half()
    first = moves.bath_numbers("dt") + moves.first_kick(half) + moves.drift(half)
    return first + moves.bath() + moves.drift(half) + moves.fresh_kick(half)


def obabo(moves):
    return moves.bath_numbers(moves.half()) + moves.bath() + moves.verlet("dt") + moves.bath()


def euler_maruyama(moves):
    change = f"dt*({moves.pull()} - gamma*p) + noise*{{}}{moves.by_mass()}"
    return [
        Assign("noise", "=", "sqrt(2.0*gamma*kT*dt)"),
        *moves.force("f", "q"),
        *moves.drift("dt"),
        *moves.with_draw("p", "+=", change),
    ]


def overdamped_euler(moves):
    return moves.force("f", "q") + moves.with_draw("q", "+=", "dt*f + sqrt(2*kT*dt)*{}")


_MAY_CARRY = (
    velocity_verlet,
    verlet_with_old_force,
    verlet_with_new_names,
    triple_jump,
    substeps,
    merged_substeps,
)
_SCHEMES = {
    "newton": (
        *_MAY_CARRY,
        *(velocity_verlet, position_verlet, symplectic_euler, trapezoidal_drift),
        *(table_of_lengths, table_of_lengths),
    ),
    "damped": (damped_verlet,),
    "isokinetic": (isokinetic_euler,),
    "drag": (euler_with_drag,),
    "magnetic": (boris,),
    "flow": (explicit_midpoint, heun, rk4, rk4, rk4_with_running_sum, butcher_tableau),
    "langevin": (baoab, baoab, obabo, obabo, euler_maruyama),
    "overdamped": (overdamped_euler,),
}


def choose_scheme(plan):
    """Give the plan its step, and return the moves so that more statements can be made."""
    scheme = plan.pick(*_SCHEMES[plan.equation])
    plan.scheme = scheme.__name__
    plan.carries = scheme in (*_MAY_CARRY, damped_verlet, baoab, obabo) and plan.chance(0.45)
    choose_homes(plan)
    moves = Moves(plan)
    body = scheme(moves)
    name = plan.pick("step", "step", "advance", "integrate", "do_step")
    plan.step = Routine(name, moves.opening + body, sees_fields=plan.frame in ("object", "record"))
    return moves

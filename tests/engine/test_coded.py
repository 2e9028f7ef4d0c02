"""Parts as they are coded: rules, any method of an order, and lines."""

import json
from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy
import yaml
from conftest import CASES, as_json, flat, invoke, orders

import wordcheck

CODED = CASES / "coded"
DAMPED = (CODED / "verlet-damped.yaml").read_text()
AS_CODED = (CODED / "baoab-as-coded.yaml").read_text()


def verdict(write, document):
    result = wordcheck.verify(write(yaml.safe_dump(document, sort_keys=False)), max_weight=4)
    return [(order.order, order.sharp) for order in (result.strong, result.weak)]


# A drift, a kick and a linear flow, each with its exact solution written out.
SYSTEM = {
    "state": ["q", "p"],
    "constants": ["g"],
    "functions": ["F"],
    "drift": {"A": {"q": "p"}, "B": {"p": "F(q)"}, "C": {"p": "-g*p"}},
}
EXACT = {
    "A": [{"q": "q + dt*p"}],
    "B": [{"force": "F(q)"}, {"p": "p + dt*force"}],
    "C": [{"p": "p + expm1(-g*dt)*p"}],
    "N": [{"p": "p + sqrt(dt)*xi(N)"}],
}


@pytest.mark.parametrize("seed", range(24))
def test_exact_flows_written_as_lines_change_no_verdict(write, seed):
    random = Random(seed)
    system = SYSTEM | ({"noise": {"N": {"p": 1}}} if seed % 2 else {})
    parts = [*system["drift"], *system.get("noise", ())]
    string = random.sample(parts, len(parts)) + random.sample(parts, random.randrange(2))
    sequence = " ".join(string + string[-2::-1] * (seed % 3 > 0))
    if seed % 6 == 2:
        sequence = [{"compose": {"base": sequence, "weights": ["w", "1 - 2*w", "w"]}}]
    document = {"system": system, "coefficients": {"w": "1/(2 - 2^(1/3))"}, "sequence": sequence}
    solvers = {part: EXACT[part] for part in random.sample(parts, random.randint(1, len(parts)))}
    assert verdict(write, document | {"solvers": solvers}) == verdict(write, document)


FIELDS = {"a": {"x": "sin(y) + x*y", "y": "x^2"}, "b": {"x": "y^2 - x", "y": "cos(x) + y/3"}}
LINES = [
    "euler",
    "backward-euler",
    "midpoint",
    "trapezoid",
    "heun",
    "rk4",
    [{"x": "x + dt*({x})"}, {"y": "y + dt*({y})"}],
    [
        {"u": "x", "v": "y"},
        {"x": "x + dt/2*({x})", "y": "y + dt/2*({y})"},
        {"x": "u + dt*({x})", "y": "v + dt*({y})"},
    ],
    [{"x": "x + sin(dt)*({x})", "y": "y + 2*atan(dt/2)*({y}) + h^3*x"}],
]


def runner(solver, letter):
    """One stage in mpmath, from the text of the lines or the textbook form of the rule."""
    names = sympy.symbols("x y u v dt h")
    field = sympy.lambdify(
        names[:2], sympy.Matrix([*map(sympy.sympify, FIELDS[letter].values())]), "mpmath"
    )

    def f(z):
        return field(*z)

    def lines(z, dt, h):
        values = dict(zip("xy", z, strict=True)) | {"u": 0, "v": 0, "dt": dt, "h": h}
        for line in compiled:
            values |= {name: formula(*values.values()) for name, formula in line.items()}
        return mpmath.matrix([values["x"], values["y"]])

    def implicit(update):
        def step(z, dt, h):
            new = z
            for _ in range(16):
                new = z + dt * update(z, new)
            return new

        return step

    def rk4(z, dt, h):
        k1 = f(z)
        k2 = f(z + dt / 2 * k1)
        k3 = f(z + dt / 2 * k2)
        return z + dt / 6 * (k1 + 2 * k2 + 2 * k3 + f(z + dt * k3))

    if not isinstance(solver, str):
        compiled = [
            {k: sympy.lambdify(names, sympy.sympify(x), "mpmath") for k, x in line.items()}
            for line in solver
        ]
        return lines
    return {
        "euler": lambda z, dt, h: z + dt * f(z),
        "backward-euler": implicit(lambda z, new: f(new)),
        "midpoint": implicit(lambda z, new: f((z + new) / 2)),
        "trapezoid": implicit(lambda z, new: (f(z) + f(new)) / 2),
        "heun": lambda z, dt, h: z + dt / 2 * (f(z) + f(z + dt * f(z))),
        "rk4": rk4,
    }[solver]


def taylor_step(h, start):
    """The exact solution to order 6, from SymPy's derivatives."""
    x, y = state = sympy.symbols("x y")
    total = sympy.Matrix([sympy.sympify(f"{FIELDS['a'][k]} + {FIELDS['b'][k]}") for k in "xy"])
    if not TAYLOR:
        term = sympy.Matrix(state)
        for _ in range(7):
            TAYLOR.append(sympy.lambdify((x, y), term, "mpmath"))
            term = (term.jacobian(state) * total).expand()
    return sum((h**n / mpmath.factorial(n) * f(*start) for n, f in enumerate(TAYLOR)), 0 * start)


TAYLOR = []


@pytest.mark.long
@pytest.mark.parametrize("seed", range(30))
def test_verdicts_agree_with_runs_at_high_precision(write, seed):
    random = Random(seed)
    pool = LINES if seed % 3 == 0 else LINES[2:6] + LINES[7:8]
    solvers = {letter: random.choice(pool) for letter in "ab"}
    for letter, solver in solvers.items():
        if not isinstance(solver, str):
            solvers[letter] = [
                {k: x.format(**FIELDS[letter]) for k, x in line.items()} for line in solver
            ]
    w = 1 / (2 - sympy.cbrt(2))
    weights = random.choice([[1], [w, 1 - 2 * w, w], [w, 1 - 2 * w, w]])
    base = random.choice([[("a", 1), ("b", 1)], *[[("a", 0.5), ("b", 1), ("a", 0.5)]] * 4])
    composed = {"base": [dict([stage]) for stage in base], "weights": [*map(str, weights)]}
    system = {"state": ["x", "y"], "drift": FIELDS}
    document = {"system": system, "solvers": solvers, "sequence": [{"compose": composed}]}
    stages = {letter: runner(solver, letter) for letter, solver in solvers.items()}
    with mpmath.workdps(90):
        start, errors = mpmath.matrix(["0.3", "0.7"]), []
        for h in (mpmath.mpf(10) ** -9, mpmath.mpf(10) ** -10):
            z = start
            for weight in (mpmath.mpf(str(sympy.N(x, 90))) for x in weights):
                for letter, length in base:
                    z = stages[letter](z, length * weight * h, weight * h)
            errors.append(mpmath.norm(z - taylor_step(h, start)))
        measured = str(round(mpmath.log10(errors[0] / errors[1])) - 1)
    assert orders(write(yaml.safe_dump(document, sort_keys=False)))[0] == measured
    if all(isinstance(solver, str) for solver in solvers.values()):
        # These fields are generic enough that trees must give the same.
        document["system"] = {"drift": ["a", "b"]}
        assert orders(write(yaml.safe_dump(document, sort_keys=False)))[0] == measured


@pytest.mark.parametrize(
    ("system", "rule", "expected"),
    [
        ("{drift: [a], noise: [A]}", "heun", ("1", "1")),
        ("{drift: [a], noise: [A]}", "midpoint", ("1", "1")),
        ("{drift: [a], noise: [A, B]}", "heun", ("1/2", "1")),
        ("{drift: [a], noise: [A, B], vanishing: ['[A,B]']}", "heun", ("1", "1")),
        ("{drift: [a], noise: [A]}", "rk4", ("1", "1")),
        ("{drift: [a], noise: [A], calculus: ito}", "heun", ("0", "0")),
        (
            "{state: [x], functions: [f], drift: {a: {x: f(x)}}, noise: {A: {x: 1}}}",
            "euler",
            ("1", "1"),
        ),
        (
            "{state: [x], functions: [f], drift: {a: {x: f(x)}}, noise: {A: {x: 1}}}",
            "heun",
            ("1", "2"),
        ),
    ],
)
def test_textbook_orders_of_stochastic_runge_kutta_methods(write, system, rule, expected):
    letters = "a, A, B" if "B" in system else "a, A"
    path = write(
        f"system: {system}\nsplit: {{S: [{letters}]}}\nsolvers: {{S: {rule}}}\nsequence: S"
    )
    assert orders(path) == expected


def test_milsteins_method(write):
    path = write("""
        system:
          state: [x]
          functions: [f, g]
          calculus: ito
          drift: {a: {x: f(x)}}
          noise: {A: {x: g(x)}}
        split: {S: [a, A]}
        solvers:
          S:
            - x: x + dt*f(x) + g(x)*dW(A) + g(x)*diff(g(x), x)*(dW(A)^2 - dt)/2
        sequence: S
    """)
    assert orders(path) == ("1", "1")


@pytest.mark.long
def test_a_high_order_composition_of_implicit_substeps_is_sharp(write):
    text = (CASES / "speed" / "suzuki8.yaml").read_text()
    assert orders(write(text + "solvers: {a: midpoint, b: trapezoid}")) == ("8", "8")


@pytest.mark.parametrize(
    ("solver", "order"), [("{order: 2}", "3"), ("{order: 4}", "4"), ("{order: 1}", "1")]
)
def test_any_method_of_an_order(write, solver, order):
    text = (CODED / "triple-jump-symmetric.yaml").read_text()
    path = write(text.replace("{order: 2, symmetric: true}", solver))
    assert orders(path)[0] == order
    newton = write(path.read_text().replace("{drift: [a, b]}", "newton\nsplit: {a: [a], b: [b]}"))
    assert orders(newton)[0] == order


@pytest.mark.parametrize(("law", "order"), [("two-point", 1), ("uniform", 1), ("three-point", 2)])
def test_the_law_of_the_increments(write, law, order):
    path = write(AS_CODED.replace("expect: {strong: 1, weak: 2}", f"increments: {law}"))
    (result,) = as_json("verify", path)["results"]
    assert result["strong"] is None and result["weak"]["order"] == str(order)
    assert as_json("explain", path, "A_1 A_1 A_1 A_1")["mean_numerical"] == str(
        {"two-point": Fraction(1), "uniform": Fraction(9, 5), "three-point": Fraction(3)}[law] / 24
    )


def test_a_term_with_a_mean_at_half_a_weight(write):
    # The extra term has weight 5/2 and is correlated with nothing; times dW it has weight 3.
    assert orders(write(AS_CODED.replace("decay*p_i +", "decay*p_i + dt^(5/2) +"))) == ("1", "3/2")
    assert orders(write(AS_CODED.replace("decay*p_i +", "decay*p_i + dt^(3/2) +"))) == (
        "1/2",
        "1/2",
    )


def test_roots_of_constants_may_be_grouped_in_any_way(write):
    path = write("""
        system:
          state: [q, v]
          constants: [m, gamma, kT]
          functions: [F]
          drift: {A: {q: v}, B: {v: F(q)/m}, c: {v: -gamma*v}}
          noise: {N: {v: sqrt(2*gamma*kT/m)}}
        split: {A: [A], B: [B], O: [c, N]}
        solvers:
          O:
            - {c1: exp(-gamma*dt), spread: sqrt(kT*m)/m}
            - v: c1*v + sqrt(1 - c1^2)*spread*xi(N)
        sequence: B A O A B
    """)
    assert orders(path) == ("1", "2")


@pytest.mark.parametrize(
    ("stage", "order"),
    [
        ("{a: h - h^3/12, b: h}", "2"),
        ("{a: h + h^2, b: h}", "1"),
        ("{a: 2*tan(h/2) - h^3/12, b: h}", "4"),
    ],
)
def test_an_exp_stage_with_terms_of_higher_weight(write, stage, order):
    assert orders(write(f"system: {{drift: [a, b]}}\nsequence: [exp: {stage}]"))[0] == order


def test_an_exp_stage_with_the_systems_constants(write):
    system = "system: {state: [q, p], constants: [w], drift: {a: {q: p}, b: {p: -w^2*q}}}"
    kick, drift = "exp: {b: tan(w*h/2)/w}", "exp: {a: sin(w*h)/w}"
    # These three shears are the exact rotation.
    exact = wordcheck.verify(write(f"{system}\nsequence: [{kick}, {drift}, {kick}]")).strong
    assert exact.order >= 8 and not exact.sharp
    assert orders(write(f"{system}\nsequence: [{kick}, a: 1, {kick}]"))[0] == "2"


def test_the_verdict_says_whose_fault_it_is_and_what_is_assumed(write):
    out = flat(invoke("verify", write(DAMPED)).stdout)
    assert out.endswith("as claimed; with B solved exactly the order would be 2")
    assert "A is taken to be solved exactly." in out and "One Euler step" not in out
    (exact,) = as_json("verify", write(DAMPED.replace("B: euler", "B: exact")))["results"]
    assert exact["exact_parts"] == ["A", "B"] and exact["strong"]["order"] == "2"
    assert "One Euler step does not solve B" in exact["assumptions"][1]
    both = write("system: {drift: [a, b]}\nsolvers: {a: euler, b: euler}\nsequence: a b a")
    assert "with a and b solved exactly the order would be 2" in invoke("verify", both, "-q").stdout


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("/(2*gamma)", "/gamma", "gives p_1 the noise sqrt(2)*sqrt(m_1)*sigma*dW(A_1), where"),
        (
            "exp(-gamma*dt)\n",
            "exp(-gamma*dt)\n    - q_i: q_i + dt\n",
            "gives q_1 the drift dt, where",
        ),
    ],
)
def test_lines_that_miss_their_fields_have_order_0(write, old, new, note):
    (result,) = as_json("verify", write(AS_CODED.replace(old, new)), status=1)["results"]
    assert (result["strong"]["order"], result["weak"]["order"]) == ("0", "0")
    assert note in " ".join(result["notes"])


def test_every_command_shows_the_new_letters():
    path, field = CODED / "verlet-damped.yaml", "k*g*q + g^2*v"
    # Two Euler half steps each lack (h/2)^2/2 times f_BB.
    explained = as_json("explain", path, "B.1")
    assert (explained["numerical"], explained["basis_function"]) == ("-h^2/4", {"v": field})
    assert as_json("explain", path)["letters"] == [
        {"name": "B.1", "weight": "2", "field": {"v": field}}
    ]
    terms = as_json("modified", path, "--max-weight", 2)["terms"]
    assert (terms[-1]["bracket"], terms[-1]["coefficient"]) == ("B.1", "-1/4")
    assert "B.1" in [word["word"] for word in as_json("words", path)["words"]]
    compared = as_json(
        "compare", "baoab", CODED / "baoab-euler-maruyama.yaml", CODED / "baoab-as-coded.yaml"
    )
    assert [m["weak"]["order"] for m in compared["methods"]] == ["2", "1", "2"]
    assert compared["methods"][0]["strong_error"] > 0 and compared["methods"][1]["weak_error"] > 0
    assert as_json("invariant", CODED / "baoab-euler-maruyama.yaml")["order"] == "1"
    assert (
        as_json("compare", "baoab", CODED / "baoab-two-point.yaml")["methods"][1]["strong"] is None
    )


@pytest.mark.parametrize(
    ("rule", "variance"), [("euler", "kT/K/(1 - g*h/2)"), ("midpoint", "kT/K")]
)
def test_the_harmonic_variance_of_a_coded_o_step(write, rule, variance):
    path = write(f"system: langevin\nsolvers: {{O: {rule}}}\nsequence: B A O A B")
    found = as_json("invariant", path, "--harmonic")["var_q"].replace("gamma", "g")
    assert sympy.simplify(sympy.sympify(f"{found} - {variance}")) == 0


def test_unknowns_and_decimals_inside_lines(write, tmp_path):
    text = (CODED / "displaced-force.yaml").read_text()
    unknown = write(text.replace("h^2/24", "c*h^2") + "unknowns: [c]")
    assert [e["lhs"] for e in as_json("conditions", unknown)["equations"]] == ["24*c - 1"]
    assert as_json("solve", unknown)["solutions"] == [{"c": "1/24"}]
    rounded = write(text.replace("h^2/24", "0.0416666667*h^2"))
    assert wordcheck.verify(rounded).strong.digits in range(9, 13)
    (entry,) = as_json("refine", rounded, "--digits", 20, "--write", tmp_path / "new.yaml")[
        "coefficients"
    ]
    assert (
        entry["new"] == "0.041666666666666666667"
        and entry["new"] in (tmp_path / "new.yaml").read_text()
    )
    assert orders(write(text.replace("h^2/24", "0.0416666767*h^2")))[0] == "2"


@pytest.mark.long
@pytest.mark.parametrize(
    ("method", "options", "slope"),
    [
        (CODED / "verlet-damped.yaml", ["--set", "k=1", "--set", "g=1"], 1),
        ("displaced-force", [], 4),
        ("boris", [], 2),
        ("gjf", ["--paths", 200], 1),
        ("quicsort", ["--paths", 100, "--steps", "4,8,16"], 3),
        ("shifted-ode", ["--paths", 100, "--steps", "4,8,16"], 3),
    ],
)
def test_simulate_runs_the_rules_and_the_lines(method, options, slope):
    assert as_json("simulate", method, *options)["strong"]["slope"] == pytest.approx(
        slope, abs=0.25
    )


def test_simulate_draws_from_the_law_of_the_increments():
    found = as_json("simulate", CODED / "baoab-two-point.yaml", "--paths", 40, "--steps", "2,3,4")
    assert found["strong"] is None and found["weak"]["proved"] == "1"


@pytest.mark.parametrize(
    ("solvers", "more", "message"),
    [
        ({"O": "eular"}, {}, "unknown rule 'eular'; did you mean 'euler'?"),
        ({"X": "euler"}, {}, "unknown part 'X'"),
        (
            {"A": [{"q_i": "y_i"}, {"y_i": "q_i"}]},
            {},
            "the temporary 'y_i' is read before it is set",
        ),
        ({"A": [{"y": "dt", "q_i": "q_i + y"}]}, {}, "read before it is set"),
        ({"B": [{"p_i": "p_i + dW(A_i)"}]}, {}, "'A_1' is not a noise of the part B"),
        (
            {"a": [{"x": "x"}]},
            {"system": {"drift": ["a"]}, "sequence": "a"},
            "lines need a system with `state`",
        ),
        ({"A": [{"q_i": "q_i + p_i/dt"}]}, {}, "the stage is singular"),
        (
            {"A": [{"q_i": "2*q_i + dt*p_i"}]},
            {},
            "not the identity as dt goes to 0: q_1 becomes '2*q_1'",
        ),
        ({"O": [{"p_i": "p_i + xi(A_i)"}]}, {}, "not the identity"),
        ({"O": [{"p_i": "p_i + dt*sin(xi(A_i))"}]}, {}, "no polynomial in the noise"),
        ({"A": [{"q_i": "q_i + dt*log(dt)"}]}, {}, "logarithm needs a positive argument"),
        ({"A": [{"q_i": "q_i + dt^(4/3)"}]}, {}, "root of dt other than the square root"),
        ({"A": [{"gamma": "1"}]}, {}, "'gamma' is a constant"),
        ({"A": [{"y": "1"}]}, {}, "these lines change no state variable"),
        ({"O": {"order": 2}}, {}, "O has noise"),
        ({"O": "euler"}, {"increments": "binary"}, "unknown increments"),
        ({}, {"increments": "two-point"}, "this method has none"),
        ({"O": "euler"}, {"increments": "uniform", "expect": {"strong": 1}}, "a weak order only"),
        (
            {"O": "euler"},
            {"increments": "uniform", "sequence": [{"O": 1}, {"O": {"from": 0, "to": "1/2"}}]},
            "overlapping pieces",
        ),
        (
            {"O": [{"p_i": "p_i + sqrt(dt)*xi(A_i)*sqrt(dt)"}]},
            {"sequence": [{"O": 1}, {"O": "-1/2"}]},
            "cannot run backwards",
        ),
    ],
)
def test_bad_solvers_are_located(write, solvers, more, message):
    document = {"system": "langevin", "solvers": solvers, "sequence": "B A O A B"} | more
    result = invoke("verify", write(json.dumps(document, indent=1)))
    assert result.exit_code == 2 and message in flat(result.stderr), result.stderr
    assert "method.yaml:" in result.stderr and result.stderr.split("method.yaml:")[1][0].isdigit()

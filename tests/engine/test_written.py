"""Tableaux, implicit lines, carried values, `each` and complex variables."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
import yaml
from conftest import CASES, as_json, invoke
from nodepy import runge_kutta_method

import wordcheck

GENERIC = {"drift": ["a"]}
PLANE = {
    "indices": {"i": 2},
    "state": ["x_i"],
    "functions": ["f_i"],
    "drift": {"a": {"x_i": "f_i(x)"}},
}
SCALAR = {
    "state": ["x"],
    "functions": ["f"],
    "drift": {"a": {"x": "f(x)"}},
    "example": {"f": "sin(x) - x^2/4"},
}
NODEPY = runge_kutta_method.loadRKM("All")


def one_part(solver, system=SCALAR, **keys):
    return {"system": system, "solvers": {"a": solver}, "sequence": "a", **keys}


def sharp(method):
    order = wordcheck.verify(method).weak
    assert order.sharp
    return order.order


@pytest.mark.long
@pytest.mark.parametrize("name", sorted(NODEPY))
def test_the_tableaux_of_nodepy(name):
    rule = NODEPY[name]
    tableau = {"tableau": {"A": np.array(rule.A, float), "b": np.array(rule.b, float)}}
    assert sharp(one_part(tableau, GENERIC)) == sharp(one_part(tableau, PLANE)) == rule.order(1e-12)


def test_solve_sizes_the_error_of_a_tableau_as_compare_does():
    tableau = {"tableau": {"A": [["g", 0], ["1 - 2*g", "g"]], "b": ["1/2", "1/2"]}}
    method = one_part(tableau, unknowns=["g"])
    for solution in wordcheck.solve(method, order=3).details:
        solved = wordcheck.load(method, values=solution.values)
        size = wordcheck.compare(solved, solved).methods[0].strong_error
        assert solution.error == pytest.approx(size) and size > 0


def test_a_tableau_may_do_better_on_a_special_system():
    """The stability polynomial of this rule is that of order 3, but its quadrature has order 2."""
    tableau = {"tableau": {"A": [[], ["1/3"], [0, "1/2"]], "b": [0, 0, 1]}}
    linear = {"state": ["x"], "constants": ["k"], "drift": {"a": {"x": "k*x"}}}
    assert (sharp(one_part(tableau)), sharp(one_part(tableau, linear))) == (2, 3)


def test_solve_finds_a_tableau():
    tableau = {"tableau": {"A": [[], ["2/3"]], "b": ["1 - w", "w"]}}
    found = wordcheck.solve(one_part(tableau, GENERIC, unknowns=["w"]), order=2)
    assert found.solutions == ({"w": "3/4"},)


def test_stability_uses_the_entries_above_the_diagonal():
    assert wordcheck.stability(CASES / "implicit" / "lobatto.yaml").limit is None
    whole = {"system": "newton", "split": {"S": ["a", "b"]}, "sequence": "S"}
    rk4 = {"A": NODEPY["RK44"].A, "b": NODEPY["RK44"].b}
    assert wordcheck.stability(whole | {"solvers": {"S": {"tableau": rk4}}}).limit == pytest.approx(
        8**0.5
    )


@pytest.mark.parametrize(
    ("tableau", "cause"),
    [
        ({"A": [[1]], "b": ["1/2", "1/2"]}, "needs 2 rows"),
        ({"A": [[], [1, 0, 0]], "b": ["1/2", "1/2"]}, "at most 2 entries"),
        ({"A": [[], [1]], "b": ["1/2", "1/2"], "c": [0, "1/2"]}, "sum of its row"),
        ({"b": [1]}, "needs the rows"),
    ],
)
def test_a_tableau_of_the_wrong_shape(tableau, cause):
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.load(one_part({"tableau": tableau}))


def solved(unknowns, equations, end="y"):
    return [{"solve": unknowns, "where": equations}, {"x": end}]


@pytest.mark.long
@pytest.mark.parametrize(
    "lines",
    [
        solved("y", "y = x + dt*f(z)".replace("z", "(x + y)/2")),
        solved("k", "k = f(x + dt/2*k)", "x + dt*k"),
        solved("y", "(y - x)/dt = f((x + y)/2)"),
        solved(["y", "k"], ["k = f((x + y)/2)", "y = x + dt*k"]),
        solved("y", "y^2 = (x + dt*f((x + y)/2))^2"),
        solved("y", "y*(y - x - dt*f((x + y)/2)) = 0"),
    ],
)
def test_the_implicit_midpoint_rule_in_any_form(lines):
    assert "same map" in str(wordcheck.compare(one_part(lines), one_part("midpoint")))
    assert wordcheck.simulate(one_part(lines), time=1).weak == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (solved("y", "y^2 = -1 + dt*x"), "no solution"),
        (solved("y", "0*y = dt"), "no solution"),
        (solved(["y", "z"], ["y + z = x", "2*y + 2*z = 2*x"]), "many solutions"),
        (solved("k", "k^2 = 1", "x + dt*k*f(x)"), "several solutions"),
        (solved("y", "y = 2*x + dt*f(y)"), "not the identity"),
        (solved(["y", "z"], "y = x"), "1 equations for 2 unknowns"),
    ],
)
def test_equations_without_one_solution_near_the_identity(lines, cause):
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.load(one_part(lines))


def test_a_drift_implicit_step_with_noise():
    """The theta method of theta = 1/2 has the exact variance of an Ornstein-Uhlenbeck process."""
    system = {
        "state": ["x"],
        "constants": ["g", "s"],
        "drift": {"a": {"x": "-g*x"}},
        "noise": {"A": {"x": "s"}},
    }
    for lines in (
        solved("y", "y = x - dt*g*(x + y)/2 + s*dW(A)"),
        solved("k", "k = -g*(x + dt*k/2) + s*dW(A)/dt", "x + dt*k"),
    ):
        method = {
            "system": system,
            "split": {"S": ["a", "A"]},
            "solvers": {"S": lines},
            "sequence": "S",
        }
        result = wordcheck.verify(method)
        assert (result.strong.order, result.weak.order) == (1, 2)
        (variance,) = wordcheck.invariant(method, harmonic=True).formulas.values()
        assert str(sympy.simplify(variance)) == "s**2/(2*g)"


def measured_order(advance, start):
    """Of a run on x' = cos x to time 1, against the Gudermannian function."""
    with mpmath.workdps(40):
        errors = []
        for steps in (400, 800):
            h = mpmath.mpf(1) / steps
            values = start(mpmath.mpf(1) / 2, h, mpmath.cos)
            for _ in range(steps):
                values = advance(*values, h, mpmath.cos)
            errors.append(values[0] - mpmath.atan(mpmath.sinh(1 + mpmath.asinh(mpmath.tan(0.5)))))
        return round(mpmath.log(abs(errors[0] / errors[1]), 2))


def adams(x, a, b, h, f):
    return x + h * (23 * f(x) - 16 * a + 5 * b) / 12, f(x), a


def bdf(x, old, h, f):
    return mpmath.findroot(lambda y: (4 * x - old) / 3 + 2 * h / 3 * f(y) - y, x), x


ADAMS = [{"x": "x + dt*(23*f(x) - 16*u + 5*w)/12", "u": "f(x)", "w": "u"}]
BDF = [{"solve": "y", "where": "y = (4*x - old)/3 + 2*dt/3*f(y)"}, {"x": "y", "old": "x"}]


@pytest.mark.long
@pytest.mark.parametrize(
    ("lines", "carried", "advance", "start"),
    [
        (ADAMS, {"u": 0, "w": 0}, adams, lambda x, h, f: (x, 0, 0)),
        (ADAMS, {"u": "f(x)", "w": "u"}, adams, lambda x, h, f: (x, f(x), f(x))),
        (
            ADAMS,
            {"u": "f(x - h*f(x))", "w": "f(x - 2*h*f(x))"},
            adams,
            lambda x, h, f: (x, f(x - h * f(x)), f(x - 2 * h * f(x))),
        ),
        (BDF, {"old": "x"}, bdf, lambda x, h, f: (x, x)),
        (BDF, {"old": "x - h*f(x)"}, bdf, lambda x, h, f: (x, x - h * f(x))),
    ],
)
def test_multistep_methods_have_the_order_of_a_run(lines, carried, advance, start):
    assert sharp(one_part(lines, carried=carried)) == measured_order(advance, start)


@pytest.mark.parametrize("start", ["x", "x - h*f(x) + h^2/2*f(x)*diff(f(x), x)"])
def test_the_two_step_midpoint_rule_does_not_settle(start):
    method = one_part([{"x": "old + 2*dt*f(x)", "old": "x"}], carried={"old": start})
    with pytest.raises(wordcheck.InputError, match="do not settle"):
        wordcheck.verify(method)


def test_the_start_is_named_when_it_limits_the_order():
    path = CASES / "carried" / "stored-force-from-zero.yaml"
    result = invoke("verify", path, "--expect-weak", 2)
    assert result.exit_code == 1
    assert (
        "only the start of the carried values is at fault, and the long run has order 2"
        in result.stdout
    )


@pytest.mark.long
def test_a_stored_force_is_velocity_verlet_and_counts_once():
    found = as_json("compare", "velocity-verlet", CASES / "carried" / "stored-force.yaml")
    assert not found["first_difference"]["strong"]
    assert [method["forces"] for method in found["methods"]] == [1, 1]
    for name in ("groot-warren", "stormer", "stored-force-with-friction"):
        path = CASES / "carried" / f"{name}.yaml"
        assert as_json("compare", path, path)["methods"][0]["forces"] == 1


def test_solve_finds_the_factor_of_groot_and_warren():
    document = yaml.safe_load((CASES / "carried" / "groot-warren.yaml").read_text())
    del document["coefficients"]
    assert wordcheck.solve(document | {"unknowns": ["lam"]}).solutions == ({"lam": "1"},)


def test_stormer_has_the_step_limit_of_verlet_and_effective_order_2():
    path = CASES / "carried" / "stormer.yaml"
    assert wordcheck.stability(path).limit == pytest.approx(2)
    assert wordcheck.verify(path, effective=True).effective.order == 2


@pytest.mark.long
def test_an_exact_part_and_a_rule_may_stand_between_carried_values():
    """Adams-Bashforth on b, with slopes from before the last flow of a, has only order 1."""
    system = SCALAR | {
        "drift": {"a": {"x": "x^2"}, "b": {"x": "f(x)"}},
        "example": {"f": "-sin(x)", "x": "1/2"},
    }
    lines = [{"x": "x + dt*(3*f(x) - old)/2", "old": "f(x)"}]
    for rule in ("exact", "heun", "midpoint"):
        solvers = {"a": rule, "b": lines}
        method = {
            "system": system,
            "carried": {"old": "f(x)"},
            "solvers": solvers,
            "sequence": "a b a",
        }
        assert sharp(method) == round(wordcheck.simulate(method, time=1).weak) == 1


@pytest.mark.long
def test_leimkuhler_matthews_samples_a_harmonic_well_exactly():
    """x' = x - k h x + s (R + R')/2 has the variance s^2/(2 k h), whatever the step."""
    system = {
        "state": ["x"],
        "constants": ["k", "s"],
        "drift": {"a": {"x": "-k*x"}},
        "noise": {"A": {"x": "s"}},
    }
    code = "new = randn()\nmean = (old + new)/2\nold = new\nx += -dt*k*x + s*sqrt(dt)*mean"
    method = {"system": system, "split": {"S": ["a", "A"]}, "solvers": {"S": code}, "sequence": "S"}
    (variance,) = wordcheck.invariant(
        method | {"carried": {"old": 0}}, harmonic=True
    ).formulas.values()
    assert str(sympy.simplify(variance)) == "s**2/(2*k)"
    order = wordcheck.invariant("leimkuhler-matthews").order
    assert (order.order, order.sharp) == (2, True)


def test_bbk_with_one_draw_in_a_step():
    """Its variance of q on a harmonic well is kT/(K (1 - K h^2/(4 m))) (Pastor et al. 1988)."""
    push = "dt/2*(sigma*sqrt(m/dt)*R - diff(V(q), q))"
    code = (
        f"p += {push} - dt/2*gamma*p\nq += dt*p/m\nR = randn(n)\np = (p + {push})/(1 + gamma*dt/2)"
    )
    method = {"system": "langevin", "split": {"S": ["a", "b", "c", "A_i"]}, "solvers": {"S": code}}
    method |= {"carried": {"R_i": "xi(A_i)"}, "sequence": "S"}
    result = wordcheck.verify(method)
    assert result.strong is None and (result.weak.order, result.weak.sharp) == (1, True)
    variance = wordcheck.invariant(method, harmonic=True).formulas["q_1, q_1"]
    values = {"kT": 3, "K": 2, "m": 5, "h": sympy.Rational(1, 2), "gamma": 7}
    assert variance.subs({x: values[x.name] for x in variance.free_symbols}) == Fraction(20, 13)


TERMS = {
    "indices": {"i": "any"},
    "state": ["x"],
    "functions": ["f_i"],
    "drift": {"H_i": {"x": "f_i(x)"}},
}


@pytest.mark.parametrize("system", [TERMS, {"indices": {"i": "any"}, "drift": ["H_i"]}])
@pytest.mark.parametrize("size", ["any", 3, 12])
def test_each_takes_the_members_in_their_order(system, size):
    up, down = {"each": {"H_i": "1/2"}}, {"each-reversed": {"H_i": "1/2"}}
    for sequence, order in (([up, up], 1), ([up, down], 2)):
        result = wordcheck.verify(
            wordcheck.load({"system": system, "sequence": sequence}, indices={"i": size})
        )
        assert (result.weak.order, result.weak.sharp, result.every_dimension) == (order, True, True)


def test_one_term_is_no_proof_for_all():
    method = {"system": TERMS | {"indices": {"i": 1}}, "sequence": [{"each": {"H_i": 1}}]}
    assert not wordcheck.verify(method).every_dimension


def test_ninomiya_victoir_for_any_number_of_noises():
    sweeps = [[{form: {"A_i": 1}}] for form in ("each", "each-reversed")]
    system = {"indices": {"i": "any"}, "drift": ["a"], "noise": ["A_i"]}
    result = wordcheck.verify(
        {"system": system, "sequence": [{"a": "1/2"}, {"either": sweeps}, {"a": "1/2"}]}
    )
    assert (result.strong.order, result.weak.order, result.every_dimension) == (0.5, 2, True)


def split_step(**changes):
    document = yaml.safe_load((CASES / "written" / "split-step.yaml").read_text())
    document["system"]["example"] = {
        "K_i_j": "1 + i*j/4",
        "V_i": "i",
        "g": 1,
        "psi_i": "(1 + I*i)/3",
    }
    return document | changes


@pytest.mark.long
def test_the_phase_step_is_exact_only_if_it_keeps_the_modulus():
    jump = [{"compose": {"base": "local kinetic local", "weights": ["w", "1 - 2*w", "w"]}}]
    keys = {"sequence": jump, "coefficients": {"w": "1/(2 - 2^(1/3))"}, "expect": {}}
    assert sharp(split_step(**keys)) == 4
    pasted = {"local": "psi *= np.exp(-1j*dt*(V + g*np.abs(psi)**2))"}
    assert "same map" in str(wordcheck.compare(split_step(), split_step(solvers=pasted)))
    euler = {"local": [{"u_i": "1 - I*dt*(V_i + g*psi_i*conj(psi_i))"}, {"psi_i": "u_i*psi_i"}]}
    assert sharp(split_step(solvers=euler, expect={})) == 1
    assert wordcheck.simulate(split_step(), time=1).weak == pytest.approx(2, abs=0.1)


def test_crank_nicolson_for_a_complex_function():
    system = {"state": ["z"], "complex": ["z"], "functions": ["F"], "drift": {"a": {"z": "I*F(z)"}}}
    lines = [{"solve": "y", "where": "y = z + I*dt/2*(F(z) + F(y))"}, {"z": "y"}]
    assert "same map" in str(
        wordcheck.compare(one_part(lines, system), one_part("trapezoid", system))
    )


@pytest.mark.parametrize(
    ("drift", "sequence", "cause"),
    [
        ({"x": "z"}, "a", "x is real"),
        ({"z": "sqrt(z)"}, "a", "sqrt of a complex value"),
        ({"z": "abs(z)^2"}, [{"a": "1/2 + I"}, {"a": "1/2 - I"}], "cannot be complex"),
    ],
)
def test_what_has_no_meaning_for_complex_variables(drift, sequence, cause):
    system = {"state": ["x", "z"], "complex": ["z"], "drift": {"a": drift}}
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.load({"system": system, "sequence": sequence})

"""Pasted code. Each spelling is held to the map of a method whose order is known."""

import re

import pytest
from conftest import CASES, ROOT

import wordcheck

NEWTON = {
    "indices": {"i": 2},
    "state": ["x_i", "v_i"],
    "constants": ["m_i"],
    "functions": ["force_i"],
    "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}},
}
LANGEVIN = NEWTON | {
    "constants": ["m_i", "gamma", "kT"],
    "drift": NEWTON["drift"] | {"c": {"v_i": "-gamma*v_i"}},
    "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}},
}


def step(code, **keys):
    split = {"S": ["a", "b"]}
    return {"system": NEWTON, "split": split, "solvers": {"S": code}, "sequence": "S", **keys}


def thermostat(code, **keys):
    split = {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    return {"system": LANGEVIN, "split": split, "solvers": {"O": code}, "sequence": "BAOAB", **keys}


VERLET = [
    ["v += dt/2*force(x)/m", "x += dt*v", "v += dt/2*force(x)/m"],
    ["v_i += dt/2*force_i(x)/m_i", {"x_i": "x_i + dt*v_i"}, "v_i += dt/2*force_i(x)/m_i"],
    "v += 0.5*dt*force(x)/m; x += dt*v; v += 0.5*dt*force(x)/m",
    '''
@njit
def step(self, x: np.ndarray, v: np.ndarray, h: float = 0.1) -> tuple:
    """One step; if you like."""
    n = len(x)
    a = self.force(x) / self.m[:, None]
    x_new = x + h * v + \\
        0.5 * h**2 * a
    v_new = (v + 0.5 * h *   # the mean of two forces
             (a + self.force(x_new) / self.m))
    return x_new, v_new
''',
    """
x = self.x
old = x.copy()
x += dt * self.v + dt * dt / 2 * force(old) / m
self.v[:] = self.v + dt / 2 * (force(old) + force(x)) / m
self.x = x
""",
    """
f = force(x)
for k in range(len(x)):
    half = 0.5 * dt / m[k]
    v[k] += half * f[k]
    x[k] += dt * v[k]
f = force(x)
for k in range(n): v[k] = v[k] + dt / 2 * f[k] / m[k]
""",
    "x, v = x + dt*v + dt^2/2*force(x)/m, v + dt/2*(force(x) + force(x + dt*v + "
    "dt^2/2*force(x)/m))/m",
    """
void Integrator::step(std::vector<double>& x, double *v, const double dt) {
\tconst float half = 0.5f * dt, whole = dt;  /* two
\t   lines */
\tfor (std::size_t i = 0; i < x.size(); ++i)
\t\tv[i] += half * force(x)[i]
\t\t\t/ this->m[i];
\tfor (int i = 0; i < n; i++) {  // the drift
\t\tfor (int d = 0; d < 3; d++) x[i][d] += (double) whole * v[i][d];
\t}
\tfor (int i = 0; i < 3*n; i += 1) { v[i] += half*force(x, i)/atoms[i].m; }
}
""",
    """
SUBROUTINE STEP(X, V, DT)
  IMPLICIT NONE
  REAL(8), INTENT(INOUT) :: X(N), V(N)
  REAL(KIND=8), PARAMETER :: Half = 0.5D0
  INTEGER :: I
  V(:) = V(:) + HALF*DT*FORCE(X)/SYS%M  ! kick
  DO I = 1, N
    Y(I) = X(I) + DT* &
      & V(I)
  ENDDO
  X = Y
  V = V + DT/2.0_8*FORCE(X)/M
END SUBROUTINE STEP
""",
    """
function step!(x::Vector{Float64}, v, dt)
    #= a kick =#
    v .+= 1//2 .* dt .* force(x) ./ m
    @inbounds for i in eachindex(x)
        x[i] += dt * v[i]
    end
    @. v += 0.5f0dt * force(x) / m
    return nothing
end
""".replace("0.5f0dt", "0.5f0 * dt"),
    "f = force(x) ./ m\n@. v += 0.5f*dt\n@. x = muladd(dt, v, x)\nf = force(x) ./ m\n@. "
    "v += 0.5f*dt",
    """
const double C = 2.0, c = (double)1/4;
std::vector<double> old(x);
for (int i = 0; i < n; i++) {
  x(i) = x(i) + dt*v(i) + C*c*dt*dt*force(old)[i]/m(i);
}
v += C*c*dt*(force(old) + force(x))/m;
""",
    "def step(self):\n  y = self.x + dt/2*self.v + dt^2/2*force(x)/m\n"
    "  return y + dt/2*self.v, v + dt/2*(force(x) + force(y + dt/2*v))/self.m",
    {
        "names": {"r": "x", "acc(r)": "force_i(r)/m_i", "tau": "dt"},
        "code": "v += tau/2*acc(r)\nr += tau*v\nv += tau/2*acc(r)",
    },
]


@pytest.mark.parametrize("code", VERLET, ids=range(len(VERLET)))
def test_velocity_verlet_in_any_language(code):
    table = {"system": NEWTON, "sequence": "b a b"}
    assert "each runs the same flows" in str(wordcheck.compare(table, step(code)))
    assert wordcheck.verify(step(code)).every_dimension


DECAY = "c = exp(-gamma*dt)\n"
WIDTH = "sqrt(kT*(1 - c*c)/m)"
THERMOSTATS = [
    DECAY + f"v = c*v + {WIDTH}*np.random.randn(*v.shape)",
    DECAY + f"v = c*v - {WIDTH}*rng.normal(size=(n, 3))",
    DECAY + f"v = np.random.normal(c*v, {WIDTH})",
    DECAY + f"v = c*v + rng.normal(0.0, scale={WIDTH}, size=n)",
    DECAY
    + f"key, key2 = jax.random.split(key)\nv = c*v + {WIDTH}*jax.random.normal(key2, v.shape)",
    DECAY + f"v = c*v + {WIDTH}*(torch.randn_like(v) + torch.randn_like(v))/math.sqrt(2)",
    DECAY + "v .= c .* v .+ sqrt.(kT .* (1 - c^2) ./ m) .* randn(rng, n)",
    DECAY + f"v = c*v + {WIDTH}*xi(A_i)",
    DECAY + f"v = c*v + {WIDTH}*torch.normal(mean=0.0, std=2.0, size=v.shape)/2",
    DECAY + f"v = tf.random.normal(v.shape, c*v, stddev={WIDTH})",
    DECAY + f"v = c*v + {WIDTH}*gauss(rng, 0.0, 3.0, n)/3",
    DECAY + f"@. v = c*v + {WIDTH}*randn()",
    "std::normal_distribution<double> d{0.0, 2.0};\nauto c = exp(-gamma*dt);\n"
    "for (i = 0; i < n; ++i) v[i] = c*v[i] + sqrt(kT*(1 - c*c)/m[i])*d(gen)/2;",
    """
std::normal_distribution<double> dist(0.0, 2.0);
const auto c = expf(-gamma*dt);
for (int i = 0; i != n; ++i) v[i] = c*v[i] + sqrtf(kT*(1.f - powf(c, 2.f))/m[i])*dist(gen)/2;
""",
]


@pytest.mark.long
@pytest.mark.parametrize("code", THERMOSTATS, ids=range(len(THERMOSTATS)))
def test_each_generator_gives_a_normal_number(code):
    result = wordcheck.verify(thermostat(code))
    assert [(x.order, x.sharp) for x in (result.strong, result.weak)] == [(1, True), (2, True)]


def test_each_call_is_a_new_draw_and_a_name_is_the_same_one():
    half = "c = exp(-gamma*dt/2)\nz = randn(n)\n" + f"v = c*v + {WIDTH}*z\n"
    assert wordcheck.verify(thermostat(half + f"v = c*v + {WIDTH}*randn(n)")).weak.order == 2
    assert wordcheck.verify(thermostat(half + f"v = c*v + {WIDTH}*z")).weak.order == 0


@pytest.mark.long
@pytest.mark.parametrize("law", ["normal", "three-point"])
def test_a_stage_may_have_many_draws(write, law):
    code = "c = exp(-gamma*dt/5)\n" + f"v = c*v + {WIDTH}*randn(n)\n" * 5
    method = thermostat(code, increments=law)
    assert wordcheck.verify(method).weak.order == 2
    if law == "normal":
        exact = thermostat("exact")
        assert wordcheck.verify(method).strong.order == 1
        wanted, found = (wordcheck.invariant(x, harmonic=True).formulas for x in (exact, method))
        assert wanted["x_1, x_1"] == found["x_1, x_1"]


def test_two_draws_are_coupled_to_the_increment_and_the_area():
    """The method of Vanden-Eijnden and Ciccotti (2006) has strong order 2 with that coupling."""
    kick = (
        "v += dt/2*(force(x)/m - gamma*v) + s*sqrt(dt)/2*xi"
        " - dt^2/8*gamma*(force(x)/m - gamma*v) - dt^(3/2)/4*gamma*s*(xi/2 + eta/sqrt(3))\n"
    )
    code = "s = sqrt(2*gamma*kT/m)\neta, xi = randn(n), -randn(n)\n"
    code += kick + "x += dt*v + dt^(3/2)*s*eta/(2*sqrt(3))\n" + kick
    split = {"S": ["a", "b", "c", "A_i"]}
    result = wordcheck.verify(step(code) | {"system": LANGEVIN, "split": split})
    assert (result.strong.order, result.weak.order) == (2, 2)
    assert "coupled to the Brownian path" in " ".join(result.assumptions)


@pytest.mark.long
@pytest.mark.parametrize("size", [8, "any"])
def test_draws_are_coupled_alike_in_every_range(size):
    result = wordcheck.verify(
        wordcheck.load(CASES / "written" / "python.yaml", indices={"i": size})
    )
    assert (result.strong.order, result.weak.order, result.ok) == (1, 2, True)


def test_obabo_with_two_draws_samples_as_obabo(write):
    kick = "p -= dt/2*diff(V(q), q)\n"
    bath = "p = c*p + sigma*sqrt(m*(1 - c^2)/(2*gamma))*randn(n)\n"
    code = f"c = exp(-gamma*dt/2)\n{bath}{kick}q += dt*p/m\n{kick}{bath}"
    method = {"system": "langevin", "split": {"S": ["a", "b", "c", "A_i"]}, "solvers": {"S": code}}
    order = wordcheck.invariant(method | {"sequence": "S"}, friction="infinite").order
    assert (order.order, order.sharp) == (2, True)
    slopes = wordcheck.simulate(method | {"sequence": "S"}, paths=400, steps=(8, 16, 32))
    assert slopes.strong == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("v = 0.9*v + np.random.randn()", "one number for all members"),
        ("v = 0.9*v + np.random.randn(1)", "one number for all members"),
        ("v = v + gaussian(dt)", "not clear what"),
        ("v = v + rng.normal(size=n, spread=2)", "spread of normal is not known"),
        ("std::lognormal_distribution<double> d(0, 1);\nv += d(gen);", "no normal generator"),
        ("for (i = 0; i < n; i++) { static double r = gauss(); v[i] += r; }", "drawn once"),
        ("v = v + np.random.rand(n)", "no normal generator"),
        ("v = v + normal(key, n) + normal(key, n)", "used before"),
        ("v = v + sqrt(dt)*(randn(n) + xi(A_i))", "cannot read the path too"),
    ],
)
def test_draws_that_are_not_what_they_seem_are_refused(code, cause):
    with pytest.raises(wordcheck.InputError, match=cause):
        wordcheck.load(thermostat(code))


def test_tabs_may_indent_code_in_a_file(write):
    text = (CASES / "written" / "c.yaml").read_text().replace("\n        ", "\n    \t")
    assert "\t" in text and wordcheck.verify(write(text)).ok


def test_the_function_of_the_guide_is_pasted_as_it_stands():
    guide = (ROOT / "docs" / "check-your-code.md").read_text(encoding="utf-8")
    function = re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1]
    assert "".join(f"      {line}\n" for line in function.splitlines()) in guide


def test_a_statement_among_lines_keeps_its_temporaries_for_them():
    lines = ["half = dt/2; v += half*force(x)/m", {"x_i": "x_i + 2*half*v_i"}]
    lines.append({"v_i": "v_i + half*force_i(x)/m_i"})
    assert wordcheck.verify(step(lines)).weak.order == 2


def test_a_statement_among_lines_cannot_call_a_generator():
    with pytest.raises(wordcheck.InputError, match=re.escape("a draw is written as xi(A)")):
        wordcheck.load(thermostat([{"v_i": "v_i"}, "v += sqrt(dt)*randn(n)"]))


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ({"a + b": "x"}, "a key of `names` is a name, or a call"),
        ({"f(a, a)": "x"}, "no two are alike"),
        ({"f(a": "x"}, "YAML has cut this key"),
        ({"f": {"x": "v"}}, "only a call can write into variables"),
    ],
)
def test_a_bad_entry_of_names_is_refused_with_its_cause(names, cause):
    with pytest.raises(wordcheck.InputError, match=re.escape(cause)):
        wordcheck.load(step({"code": "x += dt*v", "names": names}))


def test_a_language_without_code_is_refused():
    with pytest.raises(wordcheck.InputError, match="change no state variable"):
        wordcheck.load(step({"code": " ", "language": "python"}))

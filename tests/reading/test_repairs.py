"""An error in a file suggests a repair, and the file is read once that repair is made."""

import re
from copy import deepcopy

import pytest
import yaml
from conftest import invoke

import wordcheck
from wordcheck.errors import InputError, suggestion
from wordcheck.reading import catalogue, method, synonyms
from wordcheck.reading.sections import claims, system
from wordcheck.reading.sections.sequence import FORMS

SCALAR = """\
system:
  state: [x]
  constants: [gamma, sigma]
  functions: [V]
  calculus: ito
  drift:
    a:
      x: -gamma*x
  noise:
    A:
      x: sigma
  density: exp(-gamma*x^2/sigma^2)
  example: {gamma: 1, sigma: 1, V: x^2}
split:
  D: [a]
  N: [A]
coefficients: {w: 1}
solvers:
  D: {tableau: {A: [[]], b: [1]}}
sequence:
  - compose: {base: D, weights: [w], symmetric: true}
  - N: {from: 0, to: 1}
expect: {strong: 1/2, weak: 1}
"""
FAMILY = """\
system:
  indices: {i: 2}
  state: [q_i, p_i]
  constants: [m_i, gamma]
  functions: [V]
  drift:
    a:
      q_i: p_i/m_i
    b:
      p_i: -gamma*p_i
sequence: a b
"""


@pytest.fixture
def cause(write):
    """Give the cause of the error in a file."""

    def cause(text):
        with pytest.raises(InputError) as caught:
            wordcheck.load(write(text))
        assert caught.value.line
        return caught.value.cause

    return cause


def guess(message):
    return re.search(r"did you mean '(.*?)'\?", message)[1]


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.parametrize(
    ("key", "others"),
    [
        ("noise", "diffusion Volatility diffusion_term dispersion sigma g nosie difusion"),
        ("drift", "deterministic rhs vector_fields mu drfit"),
        ("state", "variables vars state_variables coordinates"),
        ("constants", "parameters params constant coefficients"),
        ("calculus", "interpretation convention sde_type"),
        ("density", "invariant_measure stationary"),
        ("example", "values initial_conditions"),
        ("system", "sde model equation"),
        ("split", "splitting parts"),
        ("sequence", "scheme stages splitting method integrator steps seq"),
        ("solvers", "solver integrators"),
        ("expect", "expected claims orders"),
        ("strong", "strong_order mean-square"),
        ("weights", "coefficients gammas"),
        ("symmetric", "palindromic"),
        ("from", "start"),
        ("compose", "composition"),
        ("tableau", "butcher tablau"),
        ("b", "weights"),
    ],
)
def test_a_synonym_is_answered_with_its_key(cause, key, others):
    for other in others.split():
        assert guess(cause(changed(SCALAR, f"{key}:", f"{other}:"))) == key, other


def test_the_files_that_the_mistakes_start_from_are_good(write):
    assert wordcheck.load(write(SCALAR)) and wordcheck.load(write(FAMILY))


def test_the_synonyms_lead_to_words_of_the_format():
    inner = "base weights symmetric adjoint from to tableau a b c code names"
    keys = {*method.KEYS, *system.KEYS, *claims.KEYS, *FORMS, *inner.split()}
    assert synonyms.KEYS.keys() <= keys
    assert all(map(catalogue.is_system, synonyms.SYSTEMS))
    assert all(map(catalogue.is_method, synonyms.METHODS))


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("diffusion", ["functions", "density"]),
        ("sigma", ["gamma", "sin"]),
        ("beta", ["zeta", "eta"]),
        ("y", ["x"]),
        ("stages", ["state", "strong"]),
    ],
)
def test_a_far_fetched_guess_gives_way_to_the_choices(name, known):
    assert suggestion(name, known) == f"choose from {', '.join(known)}"


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("potential: x^2", "under `functions`"),
        ("temperature: 300", "under `constants`"),
        ("timestep: 0.1", "remove it"),
        ("ito: true", "`calculus: ito` under `system`"),
        ("order: 2", "`order` belongs under `expect`"),
        ("interpretation: ito", "`calculus` belongs under `system`"),
        ("parameters: {k: 1}", "`constants` belong under `system`"),
        ("banana: 1", "choose from name, description"),
    ],
)
def test_a_key_that_the_top_level_lacks(cause, line, advice):
    assert advice in cause(SCALAR + line)


def level(document, path):
    for key in path:
        document = document[key]
    return document


HOMES = {"at the top level": (), "under `system`": ("system",), "under `expect`": ("expect",)}
LEVELS = [
    *HOMES.values(),
    ("system", "drift"),
    ("system", "noise", "A"),
    ("split",),
    ("coefficients",),
    ("sequence", 0, "compose"),
]


@pytest.mark.parametrize("home", HOMES.values())
def test_a_key_at_any_wrong_level_is_sent_home(cause, write, home):
    good = yaml.safe_load(SCALAR)
    for key in level(good, home):
        for wrong in LEVELS:
            if wrong == home or (*home, key) == wrong[: len(home) + 1] or key == "system":
                continue
            if (key, wrong[-1:]) in [("coefficients", ("compose",)), ("density", ("expect",))]:
                continue  # there these are the natural words for `weights` and `invariant`
            if home == ("expect",) and wrong[-1:] in [("coefficients",), ("A",)]:
                continue  # a coefficient or a variable may have any name
            document = deepcopy(good)
            level(document, wrong)[key] = level(document, home).pop(key)
            message = cause(yaml.safe_dump(document, sort_keys=False))
            where = re.search(rf"`{key}` belongs? (?:directly )?({'|'.join(HOMES)})", message)
            assert where, (key, wrong, message)
            level(document, HOMES[where[1]])[key] = level(document, wrong).pop(key)
            assert document == good


def test_a_named_system_has_no_room_for_keys(cause):
    assert "write that out" in cause("system: langevin\ncalculus: ito\nsequence: BAOAB")
    assert "indented under `system`" in cause("system: langevin\n  calculus: ito\nsequence: B")


def test_an_entry_that_lost_its_indentation(cause):
    assert "entry of `split`, indent it" in cause(changed(SCALAR, "  N: [A]", "N: [A]"))


def test_a_part_may_have_the_name_of_a_key(cause, write):
    write("system: {drift: [a, b]}\nsplit: {weak: [a], drift: [b]}", "forces.yaml")
    for part in ("weak", "drift"):
        assert "undeclared name 'u'" in cause(f"system: forces.yaml\nsequence: [{part}: u]")


def declared(document, key, name):
    """Declare a name under a key, as a user who follows the message would."""
    document = deepcopy(document)
    if key == "coefficients":
        document[key][name] = 1
    elif key == "unknowns":
        document[key] = [name]
    else:
        document["system"][key].append(name)
    return document


@pytest.mark.parametrize(
    ("old", "new", "name", "keys"),
    [
        ("x: sigma", "x: kappa", "kappa", "constants state"),
        ("x: sigma", "x: F(x)", "F", "functions"),
        ("x: sigma", "x: gradual*x", "gradual", "constants state"),
        ("x: sigma", "x: Δt*x", "Δt", "constants state"),
        ("x: sigma", "x: D(x)", "D", "functions"),
        ("x: sigma", "y: sigma", "y", "state"),
        ("exp(-gamma", "exp(-beta", "beta", "constants state"),
        ("exp(-gamma", "exp(-U(x)", "U", "functions"),
        ("weights: [w]", "weights: [u]", "u", "coefficients unknowns"),
        ("{tableau: {A: [[]], b: [1]}}", "[x: x - k*dt*x]", "k", "coefficients constants"),
        ("{tableau: {A: [[]], b: [1]}}", "[x: x + dt*F(x)]", "F", "functions"),
        ("  - N:", "  - exp: {a: u*h}\n  - N:", "u", "coefficients unknowns constants"),
    ],
)
def test_an_undeclared_name_can_be_declared_wherever_the_error_says(cause, old, new, name, keys):
    text = changed(SCALAR, old, new)
    message = cause(text)
    assert f"'{name}'" in message and "did you mean" not in message
    assert re.findall(r"`(\w+)`", message) == keys.split()
    for key in keys.split():
        assert wordcheck.load(declared(yaml.safe_load(text), key, name))


def test_an_undeclared_name_in_the_example(write):
    text = changed(SCALAR, "-gamma*x\n", "-V(x)\n").replace("V: x^2", "V: k*x^2")
    message = invoke("simulate", write(text)).stderr
    assert "declare it under `constants` and give it one under `example`" in message


def test_an_option_cannot_declare_a_name():
    message = invoke("explain", "baoab", "--observable", "r^2").stderr
    assert "choose from q_1" in message and "declare it" not in message


@pytest.mark.parametrize(
    ("text", "old", "typed", "meant"),
    [
        (SCALAR, "x: sigma", "x: {}", {"sigam": "sigma", "σ": "sigma", "X": "x", "x_t": "x"}),
        (SCALAR, "x: sigma", "x: {}", {"sigmax": "sigma*x"}),
        (SCALAR, "x: sigma", "x: {}(x)", {"ln": "log", "arctan": "atan", "Sin": "sin", "v": "V"}),
        (SCALAR, "x: sigma", "{}: sigma", {"dx": "x", "xdot": "x", "X": "x"}),
        (SCALAR, "{tableau: {A: [[]], b: [1]}}", "{}", {"euler-maruyama": "euler"}),
        (SCALAR, "  - N:", "  - exp: {{a: {}*h}}\n  - N:", {"gama": "gamma"}),
        (FAMILY, "-gamma*p_i", "{}", {"q1": "q_1", "gamma_i": "gamma", "q_k": "q_i"}),
        (FAMILY, "a b", "a b\nincrements: {}", {"gaussian": "normal"}),
        ("system: S\nsequence: A", "S", "{}", {"underdamped": "langevin"}),
        ("system: langevin\nsequence: S", "S", "{}", {"baoab": "BAOAB"}),
    ],
)
def test_the_name_that_was_meant_can_stand_there(cause, write, text, old, typed, meant):
    for wrong, right in meant.items():
        assert guess(cause(changed(text, old, typed.format(wrong)))) == right
        assert wordcheck.load(write(changed(text, old, typed.format(right))))


@pytest.mark.parametrize("key", ["gama", "m_1x", "n_i", "gamma", "U"])
def test_only_state_variables_are_offered_for_a_component(cause, key):
    offer = cause(changed(FAMILY, "p_i: -gamma", f"{key}: -gamma")).partition(";")[2]
    assert "q_i, p_i" in offer and not re.search("gamma|m_i|V", offer)


def test_only_names_of_the_right_role_are_offered(cause):
    assert "did you mean" not in cause(changed(SCALAR, "x: sigma", "x: gama(x)"))
    assert "did you mean" not in cause(changed(SCALAR, "x: sigma", "x: v"))
    lines = changed(SCALAR, "D: {tableau: {A: [[]], b: [1]}}", "N: [x: x + dW(B)]")
    assert cause(lines).endswith("its noises are A")


def test_a_missing_index_is_declared_as_the_error_says(cause, write):
    text = changed(FAMILY, "-gamma*p_i", "diff(V(q), q_i)")
    assert "add `indices: {i: 2}`" in cause(changed(text, "  indices: {i: 2}\n", ""))
    text = changed(FAMILY, "p_i: -gamma*p_i", "p_j: -gamma")
    assert "under `indices`, as `j: i`" in cause(text)
    assert wordcheck.load(write(changed(text, "{i: 2}", "{i: 2, j: i}")))
    assert "runs from 1 to 2" in cause(changed(FAMILY, "-gamma*p_i", "q_3"))


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("x: sigma", "x: sigma*dW", "leave it out"),
        ("x: sigma", "x: x(t)", "without (t)"),
        ("x: sigma", "x: np.sin(x)", "leave out the prefix"),
        ("x: sigma", "x: x[i]", "written as _i"),
        ("x: sigma", "x: cot(x)", "1/tan(x)"),
        ("x: sigma", "dx/dt: sigma", "the name alone, as 'x'"),
        ("A:\n      x: sigma", "x: sigma", "as in `a: {x: ...}`"),
        ("[gamma, sigma]", "{gamma: 1, sigma: 1}", "values go under `example`"),
        ("{tableau: {A: [[]], b: [1]}}", "{A: [[]], b: [1]}", "belong under `tableau`"),
        ("{tableau: {A: [[]], b: [1]}}", "{rule: euler}", "leave out `rule:`"),
        ("N: {from: 0, to: 1}", "{part: N, length: 1}", "as in `- N: 1/2`"),
    ],
)
def test_the_habits_of_paper_and_of_code(cause, old, new, advice):
    assert advice in cause(changed(SCALAR, old, new))


FIRST = r"""
    V'(x) | V′(x) | V' | V(x)' | dV/dx | dV(x)/dx | d/dx V(x) | d/dx(V(x)) | (d/dx)V | dVdx
    ∂V/∂x | ∂_x V(x) | \partial_x V | \frac{dV}{dx} | grad(V) | grad(V(x)) | grad(V)(x) | grad V(x)
    gradV(x) | ∇V(x) | ∇V | nabla(V(x)) | V_x(x) | dV(x) | V_prime(x) | D[V(x), x] | diff(V, x)
    Derivative(V(x), x) | V(x).diff(x) | diff(V(x))"""
SECOND = "V''(x) | V″(x) | d^2V/dx^2 | d²V/dx² | ∂²V/∂x∂x | V_xx | V^(2)(x) | ΔV(x)"
GRADIENT = """
    V'(q) | ∇V(q) | ∇_i V(q) | ∇_q V | dV/dq | ∂V(q)/∂q_i | ∂_i V(q) | ∂_{q_i} V | grad(V(q), q)
    grad(V(q))[i] | gradV_i(q) | dV_i(q)"""


@pytest.mark.parametrize(
    ("text", "spellings", "meant"),
    [
        (SCALAR, FIRST, "diff(V(x), x)"),
        (SCALAR, SECOND, "diff(V(x), x, x)"),
        (SCALAR, "V'(2*x - 1)", "D[1]V(2*x - 1)"),
        (SCALAR, "V'(x)^2/2 + sin(V''(x))", "diff(V(x), x)^2/2 + sin(diff(V(x), x, x))"),
        (FAMILY, GRADIENT, "diff(V(q), q_i)"),
        (FAMILY, "∇²V(q) | laplacian(V(q))", "sum(diff(V(q), q_i, q_i), i)"),
        (FAMILY, "∂V/∂q + ∂V/∂p", "diff(V(q, p), q_i) + diff(V(q, p), p_i)"),
    ],
)
def test_a_derivative_is_respelled_with_diff(cause, write, text, spellings, meant):
    for spelling in re.split(r"\s*[|\n]\s*", spellings.strip()):
        message = cause(changed(text, "-gamma*", f"-{spelling}*"))
        repair = re.search(r'write (".*")', message)
        assert repair and repair[1].startswith(f'"-{meant}*'), (spelling, message)
    assert wordcheck.load(write(re.sub(r"-gamma\*\w+\n", f"{repair[1]}\n", text, count=1)))


def test_a_derivative_takes_the_arguments_that_the_function_has_elsewhere(cause):
    text = changed(FAMILY, "p_i/m_i", "V(q, p)")
    assert cause(changed(text, "-gamma*p_i", "dV/dq")).endswith('"diff(V(q, p), q_i)"')
    assert "all the arguments" in cause(changed(FAMILY, "-gamma*p_i", "dV/dq"))


@pytest.mark.parametrize("line", ["p: p - dt*V'(q)", "p_i: p_i - dt*∇V(q)"])
def test_a_derivative_in_a_line(cause, write, line):
    text = FAMILY + f"solvers:\n  b:\n    - {line}"
    repair = re.search(r'write (".*")', cause(text))[1]
    assert wordcheck.load(write(changed(text, line.partition(": ")[2], repair)))


def test_a_derivative_in_code_and_in_a_carried_value(cause, write):
    code = FAMILY + "solvers:\n  b: p -= dt*V'(q)"
    example = cause(code).partition("diff, as in ")[2]
    assert wordcheck.load(write(changed(code, "V'(q)", example)))
    carried = FAMILY + "solvers:\n  b: [p_i: p_i + dt*f_i]\ncarried:\n  f_i: -∇V(q)"
    assert cause(carried).endswith('write "-diff(V(q), q_i)"')


def test_an_undeclared_name_in_code_may_be_named(cause, write):
    assert "under `names`" in cause(FAMILY + "solvers:\n  b: p -= dt*k*p")
    assert wordcheck.load(write(FAMILY + "solvers:\n  b: {code: p -= dt*k*p, names: {k: gamma}}"))


@pytest.mark.parametrize("spelling", ["V''(q)", "grad(V(q, p))", "(q_i^2)'", "hessian(V(q))"])
def test_a_derivative_that_is_unclear_gets_an_example(cause, write, spelling):
    example = re.search(r'diff, as in (".*")', cause(changed(FAMILY, "-gamma*p_i", spelling)))[1]
    assert wordcheck.load(write(changed(FAMILY, "-gamma*p_i", example)))


def test_declared_names_are_not_taken_for_derivatives(cause):
    text = changed(SCALAR, "functions: [V]", "functions: [V, dV, grad]")
    formula = "dV(x) + grad(V(x)) + diff(V(x), x) + D[1]V(x) + k"
    assert cause(changed(text, "-gamma*x\n", f"{formula}\n")).startswith("undeclared name 'k'")


def test_a_method_where_a_system_is_wanted(cause):
    assert cause("system: obabo\nsequence: A").endswith("not a system; its system is 'langevin'")
    assert "`wordcheck new strang`" in cause("system: generic\nsequence: strang")


@pytest.mark.parametrize(
    "formula",
    [
        "∂_1 V(x, y)",
        "∇V(x, y)",
        "V'",
        "grad V",
        "V_x(y)",
        "dV/dx(y)",
        "ΔV(2*x)",
        "d/dx V(x)^2",
        "V(2*x)'",
        "1/2V'(x)",
    ],
)
def test_no_derivative_is_guessed_where_the_variable_is_open(cause, formula):
    system = f'system: {{state: [x, y], functions: [V], drift: {{a: {{y: "{formula}"}}}}}}'
    message = cause(f"{system}\nsequence: a")
    assert "diff, as in" in message and 'write "' not in message


def test_a_gradient_in_a_sum_is_not_guessed_but_arguments_are_collected(cause):
    assert 'write "' not in cause(changed(FAMILY, "-gamma*p_i", "sum(∇V(q)*p_i, i)"))
    system = "system: {state: [x, y], functions: [V], drift: {a: {x: V_x, y: V_y}}}"
    assert 'write "diff(V(x, y), x)"' in cause(f"{system}\nsequence: a")


def test_a_repair_does_not_change_the_meaning(cause):
    langevin = "system: langevin\nsequence: BAOAB\n"
    assert '{gradV(q): "diff(V(q), q_i)"}' in cause(langevin + "solvers: {B: p -= dt*gradV(q)}")
    assert "explicit one is {tableau:" in cause(langevin + "solvers: {B: explicit-midpoint}")
    assert "`calculus: stratonovich`" in cause(langevin + "ito: false")
    assert "`wordcheck simulate`" in cause(langevin + "steps: 100")

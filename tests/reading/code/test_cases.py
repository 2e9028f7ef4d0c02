"""Whole files with pasted code. The first line of each says what was found by running it."""

import re
from pathlib import Path

import pytest
from conftest import as_json, flat, invoke

import wordcheck

FOLDER = Path(__file__).with_name("cases")
REFUSALS = {
    "by-value": "the new value of v stays inside",
    "class-type": "v becomes 'v - k*v^2'",
    "force-not-returned": "the new value of f stays inside",
    "fortran-save": "keeps its value from the last step",
    "member-changed-in-loop": "from one member to the next",
    "return-in-loop": "left before it has treated all members",
    "static": "the value that it gets in the first call",
}
NEWTON = "system: newton\nsplit: {S: [a, b]}\nsequence: S\n"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.yaml")), ids=lambda path: path.stem)
def test_each_case_gets_the_order_that_it_runs_at(path):
    truth = path.read_text(encoding="utf-8").partition("\n")[0]
    if path.stem in REFUSALS:
        assert "refusal" in truth
        with pytest.raises(wordcheck.InputError, match=re.escape(REFUSALS[path.stem])):
            wordcheck.verify(path)
        return
    result = wordcheck.verify(path)
    if order := re.search(r"rder (\d)", truth):
        assert (result.weak.order, result.weak.sharp) == (int(order[1]), True)
    else:
        assert "exact" in truth and not result.weak.sharp and result.weak.order >= 8
    assert not result.concerns or path.stem == "not-written-back"


def test_the_output_names_the_language_and_what_was_assumed():
    path = FOLDER / "force-by-argument.yaml"
    wanted = [
        "The code of S is read as C or C++.",
        "The sizes n and 3 are taken to cover all components.",
        "Calls of wrap and update_acc are taken to do only what the file says.",
    ]
    assert " ".join(wanted) in flat(invoke("verify", path).stdout)
    (result,) = as_json("verify", path)["results"]
    assert result["every_dimension"] and set(wanted) <= set(result["assumptions"])


def test_a_line_whose_result_is_lost_is_named():
    assert (
        "line 11 has no effect" in invoke("verify", "-q", FOLDER / "not-written-back.yaml").stdout
    )


def test_new_prints_the_lines_and_keeps_the_rest_of_the_file(write):
    printed = invoke("new", FOLDER / "new-force-returned.yaml").stdout
    assert printed.startswith("# Order 2.") and "# The code of S is read as Python." in printed
    assert "  - p_i: p_i + dt/2*f_i\n  - q_i: q_i + dt*p_i\n" in printed
    assert wordcheck.verify(write(printed)).weak.order == 2


def test_new_prints_draws_that_lines_cannot_name_as_calls(write):
    code = "\n".join(["    p = p + sigma*sqrt(m*dt/4)*randn(n) - gamma*dt/4*p"] * 4)
    path = write(f"system: langevin\nsequence: B A O A B\nsolvers:\n  O: |\n{code}\n".encode())
    printed = invoke("new", path).stdout
    assert printed.count("randn(") == 4
    before, after = wordcheck.verify(path), wordcheck.verify(write(printed, "lines.yaml"))
    assert (
        (before.strong.order, before.weak.order) == (after.strong.order, after.weak.order) == (1, 1)
    )


@pytest.mark.parametrize(
    ("code", "clause"),
    [
        ("p += 1/2*dt*F(q); q += dt*p; p += 1/2*dt*F(q)", "not 0 as in C and Fortran"),
        ("y = q; q += dt*p + dt*dt/2*F(y); p += dt/2*(F(y) + F(q))", "= copies an array"),
    ],
)
def test_the_last_line_says_where_a_language_would_read_bare_statements_otherwise(
    write, code, clause
):
    line = flat(invoke("verify", "-q", write(f"{NEWTON}solvers:\n  S: {code}\n")).stdout)
    assert line.startswith("✓ method: order 2; the code is read as formulas") and clause in line
    named = write(f"{NEWTON}solvers:\n  S:\n    language: formulas\n    code: {code}\n")
    assert invoke("verify", "-q", named).stdout == "✓ method: order 2\n"


def test_the_last_line_says_if_only_a_semicolon_makes_a_quotient_zero(write):
    code = "p += 1/2*dt*F(q); q += dt*p; p += 1/2*dt*F(q);"
    line = flat(invoke("verify", "-q", write(f"{NEWTON}solvers:\n  S: {code}\n")).stdout)
    assert "order 0" in line and "read as C or C++, in which 1/2 is 0" in line


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            "for (int i = 1; i <= n; i++) q[i] += dt*p[i];",
            "arrays of the code are taken to start at 1",
        ),
        (
            "for (int i = 0; i < n; i++) q[i] += dt*p[i]; for (int i = 0; i < M; i++) p[i] += dt;",
            "the bounds M and n in the code are taken to be equal",
        ),
        ("old = q[:]; q += dt*p; p += dt*F(old)", "= copies an array"),
    ],
)
def test_the_last_line_names_an_assumption_that_may_hide_a_bug(write, code, words):
    path = write(f"{NEWTON}solvers:\n  S: {code}\n")
    assert words in flat(invoke("verify", "-q", path).stdout)


@pytest.mark.parametrize(
    ("code", "sentence"),
    [
        ("def step(q, p): q = q + dt*p; return p, q", "taken to expect p, q, in this order"),
        (
            "void step(V &q, V &p) { q += dt*p; } int main() { step(q, p); }",
            "Its main program is not followed: the verdict is for step.",
        ),
        ("def step(q, p): q += dt*jnp.copy(p); return q, p", "taken to be those of JAX"),
        (
            "V operator+(V a, V b) { return a; } void step(double dt) { q[0] += dt; q[1] += dt; }",
            "Its operators are not read",
        ),
    ],
)
def test_the_output_says_what_else_was_assumed(write, code, sentence):
    path = write(f"{NEWTON}solvers:\n  S: |\n    {code}\n")
    assert sentence in flat(invoke("verify", path).stdout)


def test_the_last_line_says_if_a_variable_is_taken_to_follow_the_state(write):
    def last_line(code):
        path = write(f"{NEWTON}solvers:\n  S:\n    names: {{f: F_i(q)}}\n    code: {code}\n")
        return flat(invoke("verify", "-q", path).stdout)

    assert "f is taken to be evaluated afresh" in last_line("q += dt*p; p += dt*f")
    assert last_line("p += dt*f; q += dt*p") == "✓ method: order 1"


@pytest.mark.parametrize(
    ("start", "is_the_same"),
    [
        ("self.f = F(q)", True),
        ("self.f = np.zeros_like(q); self.f[:] = F(q)", True),
        ("self.f = None", True),
        ("self.f = np.zeros_like(q)", False),
        ("self.f = -F(q)", False),
        ("self.f = np.zeros_like(q); self.f[:] = F(p)", False),
    ],
)
def test_the_last_line_says_if_the_code_starts_a_carried_value_otherwise(write, start, is_the_same):
    code = f"""
    class Verlet:
        def __init__(self, q, p):
            self.q, self.p = q, p
            {start}
        def step(self, dt):
            self.p += dt/2*self.f
            self.q += dt*self.p
            self.f = F(self.q)
            self.p += dt/2*self.f
    """
    path = write(f"{NEWTON}carried: {{f_i: F_i(q)}}\nsolvers:\n  S: |{code}")
    clause = "; f is started as `carried` says, in place of the code's own start"
    wanted = "✓ method: order 2" + ("" if is_the_same else clause)
    assert flat(invoke("verify", "-q", path).stdout) == wanted


@pytest.mark.parametrize(("start", "is_the_same"), [("0", True), ("F(x)", False)])
def test_the_first_value_of_a_static_variable_is_a_start(start, is_the_same):
    code = "void step(double &x, double &v) { static double f = 0.0; v += dt*f; f = F(x); }"
    system = {"state": ["x", "v"], "functions": ["F"], "drift": {"b": {"v": "F(x)"}}}
    method = {"system": system, "solvers": {"b": code}, "sequence": "b", "carried": {"f": start}}
    assert bool(wordcheck.verify(method).caveats) != is_the_same


@pytest.mark.parametrize(("columns", "is_cut"), [(72, False), (73, True)])
def test_the_last_line_says_if_fixed_form_would_cut_a_line(write, columns, is_cut):
    line = "      q = q + dt*p".ljust(columns - 2) + "/1"
    code = f"      subroutine step(q, p, dt)\n      real q(3), p(3)\n{line}\n      end\n"
    path = write(f"{NEWTON}solvers:\n  S: |\n{code}")
    assert ("beyond column 72" in flat(invoke("verify", "-q", path).stdout)) == is_cut


def test_new_prints_no_line_that_does_nothing(write):
    code = "w = q + dt*p; q = w"
    assert "q_i: q_i\n" not in invoke("new", write(f"{NEWTON}solvers:\n  S: {code}\n")).stdout


def test_a_short_loop_stays_short_in_every_range(write):
    text = (FOLDER / "short-loop.yaml").read_text(encoding="utf-8")
    assert wordcheck.verify(write(text.replace("range(2)", "range(3)"))).every_dimension
    with pytest.raises(wordcheck.InputError, match="the range cannot be open"):
        wordcheck.verify(wordcheck.load(write(text), indices={"i": "any"}))
    with pytest.raises(wordcheck.InputError, match="not all treated alike"):
        wordcheck.load(write(text), indices={"i": 8})


def test_an_unknown_language_is_refused_with_the_nearest(write):
    with pytest.raises(wordcheck.InputError, match="did you mean 'python'"):
        wordcheck.load(write(NEWTON + "solvers: {S: {language: pyton, code: q += dt*p}}"))

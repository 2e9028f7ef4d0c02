"""The output of `verify` says what was checked, and can be understood without the manual."""

import csv
import io
import re
import shlex
from collections import Counter

import pytest
from conftest import CASES, as_json, flat, invoke

import wordcheck

GENERIC = "system: {drift: [a, b]}\n"


def screen(*arguments):
    return invoke("verify", *arguments).stdout


def cells(text):
    return [re.split(r"\s{2,}", line.strip()) for line in text.splitlines()]


def test_baoab_shows_its_equation_its_step_and_its_notation():
    out = screen("baoab.yaml")
    assert "Equation (Stratonovich), with i = 1, 2" in out
    for row in (
        ["A", "a", "1", "q_i: p_i/m_i", "dt"],
        ["B", "b", "1", "p_i: -diff(V(q), q_i)", "dt"],
        ["O", "c", "1", "p_i: -gamma*p_i", "dt"],
        ["O", "A_i", "1/2", "p_i: sigma*sqrt(m_i)", "dW(A_i)"],
    ):
        assert row in cells(out)
    assert "Step: B(h/2) A(h/2) O(h) A(h/2) B(h/2), each solved exactly" in out
    assert "J[w] is the iterated Stratonovich integral" in flat(out) and "I[w]" not in out
    assert "Not pruned, since the mean of an observable depends on D_w" in flat(out)
    assert ["A_i A_i", "h/2", "h/2", "✓ satisfied"] in [row[-4:] for row in cells(out)]
    assert len(out.splitlines()) <= 75 and out.splitlines()[-1].startswith("✓ BAOAB")


@pytest.mark.parametrize(
    ("method", "shown"),
    [
        ("strang", ["Equation (no noise)", "a 1 any dt", "Step: a(h/2) b(h) a(h/2)"]),
        ("ito-strang", ["(Itô)", "I[w] is the iterated Itô", "<A>, of weight 1, is the quadratic"]),
        ("ninomiya-victoir-heston", ["probability 1/2: a(h/2) B(h) A(h) a(h/2)", "either(x, y)"]),
        ("rattle", ["so that g(q) = 0", "solving B exactly and A by RATTLE"]),
        ("chin4c", ["exp(h/4*b + h^3/192*[b,[a,b]])", "[a,b] = D_a D_b - D_b D_a"]),
        ("foster-strang", ["exp((W[A_i]/2 - sqrt(3)*H[A_i])*A_i)", "are the Lévy areas"]),
        ("yoshida6", ["a(0.392257*h) b(0.784514*h) a(0.392257*h) ... ", "(21 stages)"]),
        ("plf764", ["a(0.560088*h), each", "undone after the last: a(-0.334622*h)"]),
        ("leimkuhler-matthews", ["It carries old", "by the code at leimkuhler-matthews.yaml:"]),
        ("euler-maruyama", ["Step: S(h), solving S by the rule euler"]),
        (CASES / "core" / "obabo-reused-noise.yaml", ["B(h/2) O(h/2; 0..1/2)"]),
        (CASES / "coded" / "baoab-two-point.yaml", ["have the two-point law"]),
        (CASES / "open" / "greek-global.xml", ["p_i: F_i(q)", "Step: B(h/2) A(h/2) A(h/2)"]),
    ],
)
def test_every_kind_of_input_shows_what_was_checked(method, shown):
    out = flat(screen(method))
    assert not [text for text in shown if text not in out], out


def test_stages_that_are_fused_to_keep_a_constraint_are_shown_as_written(write):
    path = write("""
        system:
          state: [x, y, u, v]
          drift: {a: {x: u, y: v}, b: {v: -1}}
          constraints: [x^2 + y^2 - 1]
        split: {A: [a], B: [b]}
        solvers:
          A: rattle
          B: [v: v - dt]
        sequence: B A
    """)
    assert "Step: B(h) A(h), solving B by the code at" in screen(path)


def test_a_coefficient_with_several_powers_of_h_is_shown(write):
    base = '[exp: {a: h - w*h^3, "[a,b]": h^3/5}, b: 1]'
    out = screen(write(f"{GENERIC}coefficients: {{w: 1/12}}\nsequence: {base}"))
    assert "Step: exp((h - h^3/12)*a + h^3/5*[a,b]) b(h)" in out and "s..t" not in out
    halves = f"[compose: {{base: {base}, weights: [1/2, 1/2]}}]"
    out = screen(write(f"{GENERIC}coefficients: {{w: 1/12}}\nsequence: {halves}"))
    assert "Step: exp((h/2 - h^3/96)*a + h^3/40*[a,b]) b(h/2)" in out


@pytest.mark.long
def test_the_letter_of_rattle_can_be_explained():
    (command,) = re.findall(r"`wordcheck (explain .*?)`", flat(screen("rattle")))
    assert "Basis function" in invoke(*shlex.split(command)).stdout


def test_brackets_do_not_need_the_table_of_all_words(monkeypatch):
    monkeypatch.setattr("wordcheck.engine.orders.local_error.LocalError.limiting", None)
    assert "limits the order to 6" in screen("yoshida6")


def test_carried_values_keep_their_whole_names(write):
    path = write("""
        system: {indices: {i: 2}, state: [x_i], functions: [F_i], drift: {a: {x_i: F_i(x)}}}
        carried: {f_old_i: F_i(x)}
        solvers: {a: [{x_i: x_i + dt*f_old_i}, {f_old_i: F_i(x)}]}
        sequence: a
    """)
    assert "It carries f_old from" in screen(path)


def test_a_length_does_not_pass_for_a_round_one(write):
    step = "sequence: [a: 0.99999987, exp: {b: 1.0000012*h - h^3/12}]"
    out = flat(screen(write(GENERIC + step)))
    assert "Step: a(0.99999987" in out and "exp((1.0000012" in out
    step = "sequence: [a: -0.12500001, a: 0.0025000001, b: 1]"
    out = flat(screen(write(GENERIC + step)))
    assert "Step: a(-0.12500001" in out and " a(0.0025000001" in out


def test_parts_that_share_or_scale_a_letter_say_so(write):
    path = write(GENERIC + "split: {X: {a: 1/2, b: 1}, Y: {a: 1/2}}\nsequence: X Y")
    assert "X (times 1/2), Y (times 1/2) a 1" in flat(screen(path))


@pytest.mark.parametrize(("size", "shown"), [("any", "i in any range"), ("40", "i = 1, ..., 40")])
def test_the_range_is_that_of_the_file_and_not_of_the_tables(size, shown):
    assert f"Equation (Stratonovich), with {shown}\n" in screen("baoab", "--index", f"i={size}")


def test_long_fields_and_many_letters_are_abbreviated(write):
    long = " + ".join(f"{k}*x^{k}" for k in range(2, 40))
    drifts = "".join(f"    a{k}: {{x: {long if k == 0 else k}}}\n" for k in range(15))
    sequence = " ".join(f"a{k}" for k in range(15))
    out = screen(write(f"system:\n  state: [x]\n  drift:\n{drifts}sequence: {sequence}"))
    assert "x: 2*x^2 + 3*x^3 + " in out and "+ ..." in out and "39*x" not in out
    assert "and 7 more letters" in out and len(out.splitlines()) <= 75


def test_a_field_that_is_shown_can_be_typed_back_in(write):
    method = "system: {{state: [x], drift: {{a: {{x: 1}}, b: {{x: '{}'}}}}}}\nsequence: a b"
    pasted = write(method.format("−2x² + ½·x**3 - 1.5d-1/x"), "pasted.yaml")
    (field,) = [row[2] for row in cells(screen(pasted)) if row[0] == "b" and len(row) == 4]
    typed = write(method.format(field.removeprefix("x: ")), "typed.yaml")
    assert field.isascii()
    assert wordcheck.words(typed).formulas["b: x"] == wordcheck.words(pasted).formulas["b: x"]


@pytest.mark.parametrize(
    "arguments",
    [
        ["baoab"],
        ["gjf"],
        ["ito-strang"],
        ["baoab", "--index", "i=any"],
        ["--system", "langevin", "--sequence", "O B A B O", "--index", "i=3"],
    ],
)
def test_the_commands_that_are_named_work_and_list_what_was_pruned(arguments):
    out = flat(screen(*arguments))
    count, examples = re.search(r"pass: (\d+) words with f_w = 0, such as (.*?)\. `", out).groups()
    commands = [shlex.split(command) for command in re.findall(r"`wordcheck (\w+ .*?)`", out)]
    assert all(invoke(*command).exit_code == 0 for command in commands)
    (listing,) = [command for command in commands if command[0] == "words"]
    pruned = {row["word"] for row in as_json(*listing)["words"] if row["vanishes"]}
    assert len(pruned) == int(count)
    assert {*re.split(", | and ", examples.replace("_i", "_1"))} <= pruned


@pytest.mark.parametrize("method", ["baoab", "ubu", "ninomiya-victoir-heston", "gjf"])
def test_the_counts_are_those_of_the_csv(method):
    out = screen(method)
    records = csv.DictReader(io.StringIO(screen(method, "--format", "csv")))
    counts = Counter((r["kind"], r["weight"], r["status"]) for r in records)
    kind, weight, totals = "", "", 0
    for row in cells(out):
        kind = {"Strong conditions": "strong", "Weak conditions": "weak"}.get(row[0], kind)
        if re.fullmatch(r"\d(/2)?", row[0]) and row[1:]:
            weight = row.pop(0)
        if total := re.fullmatch(r"(?:total: )?(\d+)(?: words?)?", row[0]) if row[1:] else None:
            assert int(total[1]) == counts[kind, weight, row[1][2:]]
            totals += 1
    (result,) = as_json("verify", method)["results"]
    sentence = flat(out).partition("Weak order 2")[2]
    numbers = [*map(int, re.findall(r"(\d+) (?:violated|limit)", sentence))]
    assert totals and numbers[0] == counts["weak", "3", "violated"]
    assert numbers[-1] == len(result["weak"]["words"])


def limiting_rows(out):
    return [row for row in cells(out) if "✗ limits" in row[-1]]


def test_the_row_that_limits_each_order_says_so():
    strong, *weak = limiting_rows(screen("baoab"))
    assert (strong[1], strong[-1]) == ("A_i a", "✗ limits the order to 1")
    assert weak and {row[-1] for row in weak} == {"✗ limits the order to 2"}
    assert limiting_rows(screen("strang")) == [["3", "8", "✗ limits the order to 2"]]
    assert not limiting_rows(screen("baoab", "--max-weight", 1))


def test_a_strong_error_without_a_mean_does_not_limit_as_one_with_a_mean(write):
    """At weight 1, A B costs half an order, but the wrong length of a costs the whole."""
    path = write("system: {drift: [a], noise: [A, B]}\nsequence: [a: 2, A: 1, B: 1]")
    out = screen(path, "--kind", "strong")
    assert [row[0] for row in limiting_rows(out)] == ["a"]
    assert "Of the 3 violated conditions of weight 1, 1 limits it" in flat(out)


def test_a_long_strong_table_gives_way_to_the_weak_words_that_limit():
    weak = screen("ito-strang").partition("Weak conditions")[2]
    assert len(re.findall("limits the order to 2", weak)) == 3 and "total: 6" not in weak


def test_notation_is_defined_before_it_is_used_again():
    out = flat(screen("ito-strang"))
    assert out.index("is the quadratic variation") < out.index("Weak conditions")
    assert "Not pruned" not in screen("strang", "--kind", "weak")


def test_a_bad_start_is_not_blamed_on_a_row():
    out = screen(CASES / "carried" / "stored-force-from-zero.yaml")
    assert [row[-1] for row in limiting_rows(out)] == ["✗ limits the long run to 2"]


def test_a_result_in_python_prints_the_same():
    text = str(wordcheck.verify({"system": "langevin", "sequence": "A B O"}))
    assert "Step: A(h) B(h) O(h)" in text and "`wordcheck words FILE --all" in flat(text)

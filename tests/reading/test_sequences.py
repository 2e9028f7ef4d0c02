"""Each form of a sequence means the stages that it is short for."""

import pytest
from conftest import as_json, flat, invoke, orders, rows

import wordcheck

TWO = "system: {drift: [a, b]}\n"
NOISY = "system: {drift: [a], noise: [A]}\n"


def table(write, text):
    return [
        (c.kind, c.word, c.numerical)
        for c in wordcheck.verify(write(text), max_weight=3).conditions
    ]


@pytest.mark.parametrize(
    ("system", "short", "long"),
    [
        (TWO, "abab", "[a: 1/2, b: 1/2, a: 1/2, b: 1/2]"),
        (TWO, "[a, b, a]", "[a: 0.5, b: 1, a: .5]"),
        (TWO, "[alternate: {a: [1/5, 4/5], b: [1]}]", "[a: 1/5, b: 1, a: 4/5]"),
        (
            TWO,
            "[alternate: {b: [1/6, 2/3], a: [1/2], symmetric: true}]",
            "[b: 1/6, a: 1/2, b: 2/3, a: 1/2, b: 1/6]",
        ),
        (
            TWO,
            "[compose: {base: a b, weights: [1/3, 2/3], adjoint: true}]",
            "[a: 1/3, b: 1, a: 2/3]",
        ),
        (
            TWO,
            "[compose: {base: a b, weights: [1/4, 1/2], symmetric: true}]",
            "[a: 1/4, b: 1/4, a: 1/2, b: 1/2, a: 1/4, b: 1/4]",
        ),
        (TWO, "[compose: {base: a b, weights: [1/2], symmetric: true, adjoint: true}]", "a b a"),
        (
            TWO,
            '[compose: {base: [exp: {a: h, "[a,b]": h^2}], weights: [1/2]}]',
            '[exp: {a: h/2, "[a,b]": h^2/4}]',
        ),
        (TWO, "[exp: {a: h/3}, b: 1, exp: {a: 2*h/3}]", "[a: 1/3, b: 1, a: 2/3]"),
        (
            NOISY,
            "[compose: {base: a A, weights: [1/3, 2/3]}]",
            "[a: 1/3, A: {from: 0, to: 1/3}, a: 2/3, A: {from: 1/3, to: 1}]",
        ),
        (NOISY, "[A: 1, A: -1/2, a: 1, A: 1/2]", "A a A"),
        (NOISY, "[either: [a A, a A]]", "a A"),
        ("system: langevin\n", "V R O R V", "BAOAB"),
    ],
)
def test_short_forms(write, system, short, long):
    assert table(write, f"{system}sequence: {short}") == table(write, f"{system}sequence: {long}")


def test_scaled_and_overlapping_parts(write):
    halves = write(TWO + "split: {P: {a: 1/2, b: 1}, Q: {a: 1/2}}\nsequence: P Q")
    # exp(a/2 + b) exp(a/2): the word ab has 1/4, and ba has 1/4 + 1/2.
    found = rows(wordcheck.verify(halves))
    assert (found["a b"].numerical, found["b a"].numerical) == ("h^2/4", "3*h^2/4")


def test_halving_an_ito_noise_loses_its_quadratic_variation(write):
    text = "system: {drift: [a], noise: [A], calculus: %s}\nsplit: {P: {A: 1/2}, Q: [a]}\n"
    sequence = "sequence: [P: 1, Q: 1, P: {from: 0, to: 1}]"
    assert orders(write(text % "stratonovich" + sequence)) == ("1", "1")
    assert orders(write(text % "ito" + sequence)) == ("0", "0")


def test_a_random_order_of_deterministic_parts_gains_half_an_order(write):
    assert orders(write(TWO + "sequence: [either: [a b, b a]]")) == ("3/2", "2")


def test_levy_area_makes_the_time_integral_exact(write):
    # J_At = h (W/2 + H).
    found = rows(
        wordcheck.verify(write(NOISY + "sequence: [exp: {A: W/2 + H}, a: 1, exp: {A: W/2 - H}]"))
    )
    assert [found[word].status for word in ("A a", "a A")] == ["satisfied", "satisfied"]


def test_complex_steps_are_exact(write):
    path = write(
        TWO
        + "coefficients: {g: 1/2 + I*sqrt(3)/6}\n"
        + "sequence: [compose: {base: a b a, weights: [g, 1 - g]}]"
    )
    assert orders(path) == ("3", "3")


def test_irrational_cuts_of_the_path(write):
    path = write(
        "system: langevin\nsequence: [O: 1/sqrt(2), B: 1/2, A: 1, B: 1/2, O: 1 - sqrt(2)/2]"
    )
    assert orders(path) == ("1", "1")
    assert rows(wordcheck.verify(path))["A_1 c"].numerical == "J[A_1 c]"


def test_ito_tables_have_a_letter_for_the_quadratic_variation(write):
    result = wordcheck.verify(
        write("system: {drift: [a], noise: [A], calculus: ito}\nsequence: A a A")
    )
    assert rows(result)["A A"].numerical == "I[A A]"
    assert rows(result, "weak")["<A> a"].exact == "h^2/2"


def test_lengths_that_do_not_sum_to_one_are_a_result(write):
    result = invoke("verify", write(TWO + "sequence: [a: 1/2, b: 1, a: 0.4]"))
    assert result.exit_code == 0
    assert "coefficients of a sum to 9/10, not 1" in flat(result.stdout)
    assert result.stdout.splitlines()[-1].endswith(
        "method: the coefficients of a sum to 9/10, not 1; order 0"
    )


def test_independent_lists_lyndon_words_only():
    result = as_json("verify", "yoshida6", "--independent", "--kind", "strong")["results"][0]
    assert [sum(c["weight"] == str(n) for c in result["conditions"]) for n in range(1, 8)] == [
        2,
        1,
        2,
        3,
        6,
        9,
        18,
    ]


def test_a_base_with_several_powers_of_h_can_be_composed(write):
    """The base is symmetric and of order 2, so its triple jump has order 4."""
    base = "[b: 1/2, exp: {a: h + h^3/5}, b: 1/2]"
    jump = f"sequence: [compose: {{base: {base}, weights: [w, 1 - 2*w, w]}}]"
    path = write(f"{TWO}coefficients: {{w: 1/(2 - 2^(1/3))}}\n{jump}")
    assert "order 4" in invoke("verify", path, "--quiet").stdout

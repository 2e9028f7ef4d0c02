"""A missed claim gives a cause that can be acted on."""

import pytest
from conftest import CASES, flat, invoke

import wordcheck

GENERIC, LANGEVIN = "system: {drift: [a, b]}\n", "system: langevin\n"
NOISY = "system: {drift: [a], noise: [A]}\n"
FAMILY = "system: {indices: {i: 2}, drift: [H_i]}\n"
TWO_POINT = """system: {state: [x], drift: {a: {x: -x}}, noise: {A: {x: 1}}}
solvers: {A: [x: x + sqrt(dt)*xi(A)]}
increments: two-point
"""


def last_line(path, *arguments):
    return invoke("verify", path, "--quiet", *arguments).stdout.strip()


@pytest.mark.parametrize(
    ("method", "cause"),
    [
        (
            GENERIC + "sequence: [a: 1/3, b: 1, a: 2/3]\nexpect: {order: 2}",
            "missed at a b, b a: the coefficient of a b is h^2/3, and should be h^2/2",
        ),
        (
            LANGEVIN + "sequence: B A O A B\nexpect: {strong: 2}",
            "missed at A_i a: the coefficient of A_1 a is h*J[A_1]/2, and should be J[A_1 a]",
        ),
        (
            NOISY + "sequence: A a\nexpect: {weak: 2}",
            "the mean coefficient of A A a is h^2/2, and should be h^2/4",
        ),
        (
            GENERIC + "sequence: [a: 0.5000000001, b: 1, a: 0.4999999999]\nexpect: {order: 2}",
            "a b is 0.5000000001*h^2, and should be h^2/2 (the error is 1e-10 at h = 1)",
        ),
        (
            "system: {state: [x], drift: {a: {x: x^2}}}\nsolvers: {a: euler}\n"
            "sequence: a\nexpect: {order: 2}",
            "the term x^3 in x: the coefficient of the error letter a.1 is -h^2, and should be 0",
        ),
    ],
)
def test_the_first_failing_condition_has_both_its_values(write, method, cause):
    path = write(method)
    assert cause in last_line(path, "--tolerance", 0)
    values = cause.rpartition(": ")[2]
    for form in ("csv", "github", "junit"):
        assert values in invoke("verify", path, "--tolerance", 0, "--format", form).output


def test_the_words_that_are_not_named_are_counted_member_by_member(write):
    """The two words that are named stand for four, since i is 1 or 2."""
    path = write(LANGEVIN + "sequence: A O B\nexpect: {weak: 2}")
    words = wordcheck.verify(path).weak.words
    assert (
        f"missed at A_i A_i a, a A_i A_i and {len(words) - 4} more ({len(words)} in all)"
        in last_line(path)
    )


def test_the_long_run_is_blamed_too_if_it_misses_the_claim():
    path = CASES / "carried" / "stored-force-from-zero.yaml"
    assert "coefficient" not in last_line(path, "--expect-weak", 2)
    assert "the coefficient of a a b is h^3/4, and should" in last_line(path, "--expect-weak", 3)


@pytest.mark.parametrize(
    ("method", "lead"),
    [
        (LANGEVIN + "sequence: [B: 1/2, A: 1, O: 1, B: 1]", "b (part B) sum to 3/2, not 1; strong"),
        (LANGEVIN + "sequence: [B: 1, A: 1, O: 1/2]", "c (part O) sum to 1/2, not 1; strong"),
        (NOISY + "sequence: [a: 1, A: 1/2]", "A sum to 1/2, not 1; strong order 0"),
        (NOISY + "sequence: [a: 1, A: {from: 1, to: 0}]", "A sum to -1, not 1; strong order 0"),
        (NOISY[:-2] + ", calculus: ito}\nsequence: [a: 1, A: 1/2]", "A sum to 1/2, not 1; strong"),
        (NOISY + 'sequence: [a: 1, A: 1/2, exp: {"[a,A]": h*H}]', "A sum to 1/2, not 1; strong"),
        (TWO_POINT + "sequence: [a: 1, A: 1/2]", "A sum to 1/2, not 1; weak order 0"),
        (FAMILY + "sequence: [H_1: 1, H_2: 1/2]", "H_2 (part H_i) sum to 1/2, not 1; order"),
        (FAMILY + "split: {G: [H_i]}\nsequence: [each: {G: 2}]", "H_i (part G) sum to 2, not 1; o"),
        (FAMILY + "sequence: [H_i: 1/2]", "H_i sum to 1/2, not 1; order 0"),
        (GENERIC + "sequence: [a: 2, b: 3]", "a sum to 2, not 1; the coefficients of b sum to 3"),
        (GENERIC + "sequence: [either: [[a: 1], [a: 2]], b: 1]", "a sum to 3/2 on average, not 1"),
    ],
)
def test_a_wrong_sum_of_lengths_leads_the_line(write, method, lead):
    what = "stage lengths" if lead.startswith("A") else "coefficients"
    assert last_line(write(method)).startswith(f"✗ method: the {what} of {lead}")


def test_lengths_that_sum_to_one_on_average_are_not_called_wrong(write):
    path = write(GENERIC + "sequence: [either: [[a: 1/2], [a: 3/2]], b: 1]")
    assert "not 1" not in invoke("verify", path).stdout


def test_no_sum_is_given_for_a_length_that_is_no_number(write):
    system = "system: {state: [x], constants: [k], drift: {a: {x: x}}}\n"
    for step in ("sequence: [exp: {a: k*h}]", "sequence: a\nsolvers: {a: [x: x + k*dt*x]}"):
        out = invoke("verify", write(system + step)).stdout
        assert "order 0" in out and "sum to" not in out


def test_wrong_sums_that_are_not_named_are_counted(write):
    path = write("system: {drift: [a, b, c, d]}\nsequence: [a: 2, b: 2, c: 2, d: 2]")
    assert last_line(path).endswith("c sum to 2, not 1; 1 more sum is wrong; order 0")


def test_words_from_another_range_are_not_counted_but_have_their_values():
    """For BAOAB with 20 components, the table of weight 3 is too large to be made."""
    assert "a A_i A_i b and others." in flat(invoke("verify", "baoab", "--index", "i=20").stdout)
    line = last_line("baoab", "--index", "i=20", "--expect-weak", 3)
    assert " and others: the mean coefficient of A_1 A_1 " in line


def test_the_hints_survive_a_solver_in_a_processor(write):
    method = "processor: [a: 1/3]\nsequence: a b\nsolvers: {a: euler}\nexpect: {order: 2}"
    assert invoke("verify", write(GENERIC + method)).exit_code == 1


OSCILLATOR = "system: {state: [q, p], constants: [m], drift: {a: {q: p/m}, b: {p: -q}}}\n"


def test_a_sum_counts_what_the_code_of_the_stages_does(write):
    twice = OSCILLATOR + "sequence: [b: 1, a: 1, b: 1]\nsolvers: "
    line = last_line(write(twice + "{b: p -= 0.25*dt*q, a: q += dt*p}"))
    assert "the coefficients of b sum to 1/2, not 1" in line
    assert "sum to" not in last_line(write(twice + "{b: p -= 0.5*dt*q + dt*p}"))
    # Half the length and twice the variance give the right law.
    system = "system: {state: [x], drift: {a: {x: -x}}, noise: {A: {x: 1}}}\n"
    line = last_line(
        write(system + "solvers: {A: x += sqrt(2*dt)*randn()}\nsequence: [a: 1, A: 1/2]")
    )
    assert "weak order 1" in line and "sum to" not in line

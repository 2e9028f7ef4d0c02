"""Long decimals: real tables pass, slips fail, and a true error is never taken for rounding."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Context, Decimal
from random import Random

import mpmath
import pytest
import yaml
from conftest import CASES, LONG_DECIMAL, ROOT, ROUNDED, as_json, flat, invoke, orders, rows

import wordcheck

YOSHIDA = ["0.784513610477560", "0.235573213359357", "-1.17767998417887", "1.31518632068390"]


def case_weights(name):
    document = yaml.load((CASES / "deterministic" / f"{name}.yaml").read_text(), yaml.BaseLoader)
    return document["sequence"][0]["compose"]["weights"]


def suzuki(digits):
    with mpmath.workdps(50):
        p = 1 / (4 - mpmath.cbrt(4))
        return [mpmath.nstr(w, digits) for w in (p, p, 1 - 4 * p)]


@pytest.fixture
def composition(write):
    def composition(weights, more=""):
        stage = f"compose: {{base: a b a, symmetric: true, weights: [{', '.join(weights)}]}}"
        return write(f"system: {{drift: [a, b]}}\nsequence: [{stage}]\n{more}")

    return composition


@pytest.mark.parametrize("digits", [12, 15, 17, 20, 24, 30])
def test_a_long_table_passes_though_its_last_two_digits_are_wrong(composition, digits):
    random = Random(digits)
    weights = [w[:-2] + f"{random.randrange(100):02}" for w in suzuki(digits)]
    result = wordcheck.verify(composition(weights))
    assert (result.strong.order, result.strong.sharp) == (4, True)
    assert digits - 3 <= result.strong.digits <= digits + 1
    assert rows(result)["a a b"].status == "rounded"


@pytest.mark.parametrize("digits", range(7, 12))
def test_a_short_table_is_held_to_a_few_units(composition, digits):
    with mpmath.workdps(50):
        w = Decimal(mpmath.nstr(1 / (2 - mpmath.cbrt(2)), digits, strip_zeros=False))
    for units, order in ((0, "4"), (-2, "4"), (2, "4"), (-10, "2"), (10, "2"), (93, "2")):
        slipped = w + Decimal(units).scaleb(1 - digits)
        assert orders(composition([str(slipped), f"1 - 2*{slipped}"]))[0] == order


@pytest.mark.long
@pytest.mark.parametrize("path", ROUNDED, ids=lambda path: path.stem)
def test_correct_tables_of_few_digits_keep_their_order(write, path):
    claimed = orders(path)
    for digits, rounding in ((7, ROUND_HALF_EVEN), (8, ROUND_DOWN), (10, ROUND_HALF_EVEN)):
        context = Context(digits, rounding)
        text = re.sub(LONG_DECIMAL, lambda m: f"{context.plus(Decimal(m[0])):f}", path.read_text())  # noqa: B023
        assert orders(write(text)) == claimed


def test_padded_zeros_are_a_slip():
    result = invoke("verify", CASES / "faults" / "padded-zeros.yaml")
    assert result.exit_code == 1 and "order 2; claimed order 4 is missed" in result.stdout


@pytest.mark.parametrize("form", ["{!r}", "{:.17g}", "{:.20f}", "{:.30f}"])
def test_doubles_printed_with_more_digits_than_they_hold(composition, form):
    assert orders(composition([form.format(float(w)) for w in YOSHIDA])) == ("6", "6")


def test_dropped_trailing_zeros(composition):
    assert orders(composition([w.rstrip("0") for w in YOSHIDA])) == ("6", "6")


@pytest.mark.parametrize("entry", range(3))
@pytest.mark.parametrize(("digits", "place"), [(15, 8), (30, 22)])
def test_a_slip_fails(composition, entry, digits, place):
    weights = suzuki(digits)
    with mpmath.workdps(50):
        weights[entry] = mpmath.nstr(mpmath.mpf(weights[entry]) + mpmath.mpf(10) ** -place, digits)
    kept_consistent = [*weights[:2], f"1 - 2*({weights[0]} + {weights[1]})"]
    assert orders(composition(weights)) == ("0", "0")
    assert orders(composition(kept_consistent))[0] == ("4" if entry == 2 else "2")


def test_the_leading_error_of_order_10_is_not_rounding_even_at_8_digits(composition):
    weights = [f"{Decimal(w):.8f}" for w in case_weights("sofroniou10")]
    assert orders(composition(weights), kind="weak") == ("10", "10")


def test_the_small_error_of_a_nystrom_method_is_not_rounding_at_8_digits(write):
    weights = ", ".join(f"{Decimal(w):.8f}" for w in case_weights("rkn6-general"))
    sequence = (
        f"sequence: [compose: {{base: b a, adjoint: true, symmetric: true, weights: [{weights}]}}]"
    )
    assert orders(write(f"system: {{drift: [a, b]}}\n{sequence}")) == ("4", "4")
    assert orders(
        write(f'system: {{drift: [a, b], vanishing: ["[b,[b,[b,a]]]"]}}\n{sequence}')
    ) == ("6", "6")


def test_a_near_miss_says_so_and_a_tolerance_accepts_it(composition):
    path = composition(["1.3512", "1 - 2*1.3512"], "expect: {order: 4}")
    result = invoke("verify", path)
    assert result.exit_code == 1 and "Near miss" in result.stdout
    assert invoke("verify", path, "--tolerance", "1e-4").exit_code == 0
    assert "Near miss" not in invoke("verify", composition(["1.2512", "1 - 2*1.2512"])).stdout


def test_tolerance_zero_makes_decimals_exact(composition):
    assert 2 * sum(map(Decimal, YOSHIDA[:3])) + Decimal(YOSHIDA[3]) != 1
    assert orders(wordcheck.load(composition(YOSHIDA), tolerance=0)) == ("0", "0")


@pytest.mark.parametrize("third", ["0.333333333333333", "0.33333334"])
def test_rounded_noisy_lengths_cover_the_step(write, third):
    path = write(f"system: langevin\nsequence: [compose: {{base: BAOAB, weights: {[third] * 3}}}]")
    assert orders(path) == ("1", "2")


def test_short_noisy_lengths_do_not(write):
    path = write("system: langevin\nsequence: [O: 0.333, B: 1, O: 0.333, A: 1, O: 0.333]")
    assert orders(path) == ("0", "0")


def test_hints_name_the_exchange_or_the_reversal(write):
    swapped = invoke("verify", CASES / "deterministic" / "rkn6-swapped.yaml", "--expect-strong", 6)
    assert swapped.exit_code == 1 and "with A and B exchanged" in flat(swapped.stdout)
    hopeless = invoke("verify", "strang", "--expect-weak", 3)
    assert hopeless.exit_code == 1 and "Hint" not in hopeless.stdout
    # Noise must be read before the drift that it feeds: J_At = h (W/2 + H).
    backwards = write("""
        system: {state: [x, y], drift: {a: {y: x}}, noise: {A: {x: 1}}}
        sequence: [exp: {A: W/2 - H}, a: 1, exp: {A: W/2 + H}]
        expect: {strong: 2}
    """)
    assert "with the sequence reversed" in flat(invoke("verify", backwards).stdout)


def test_trailing_zeros_that_are_written_count_as_digits(write, composition):
    slip = (
        "system: {drift: [a, b]}\nsequence: [a: 1/4, b: 0.500000010000000, a: 1/2, b: 1/2, a: 1/4]"
    )
    assert orders(write(slip)) == ("0", "0")
    assert orders(composition(["1.351207", "1 - 2*1.351207"])) == ("4", "4")
    assert orders(composition([weight + "0" * 10 for weight in YOSHIDA])) == ("6", "6")
    assert orders(composition(["0.25000000", "0.50000000"])) == ("2", "2")


def test_few_digits_lose_no_true_term_of_the_modified_field(write):
    text = (ROOT / "methods" / "kahan-li8.yaml").read_text()
    coarse = write(re.sub(r"0\.\d{20,}", lambda m: f"{Decimal(m[0]):.8f}", text))
    brackets = [
        {t["bracket"] for t in as_json("modified", m)["terms"]} for m in (coarse, "kahan-li8")
    ]
    # All 56 Lyndon words of 9 letters, and the two letters.
    assert brackets[0] == brackets[1] and len(brackets[0]) == 58


def test_a_long_table_of_distinct_decimals(composition):
    random = Random(0)
    lengths = [random.uniform(1, 2) for _ in range(70)]
    total = 2 * sum(lengths) - lengths[-1]
    # Any symmetric composition with positive weights that sum to 1 has order 2 exactly.
    assert orders(composition([f"{x / total:.15f}" for x in lengths])) == ("2", "2")

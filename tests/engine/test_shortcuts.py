"""The short ways to a verdict, against the table of all words."""

import re
from fractions import Fraction
from random import Random

import mpmath
import pytest
import yaml
from conftest import CASES, ROOT, as_json, flat, invoke, orders

import wordcheck
from wordcheck import effort
from wordcheck.engine.orders.deciders import DECIDERS
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.written_out import AllWords, StrongConditions

SYSTEMS = [
    {"drift": ["a", "b"]},
    {"drift": ["a", "b", "c"]},
    {"drift": ["a", "b", "c"], "vanishing": ["[a,b]"]},
    {"drift": ["a", "b"], "vanishing": ["[b,[b,[b,a]]]"]},
    {"drift": ["a", "b"], "vanishing": ["[b,[b,a]]"]},
    {"state": ["x"], "drift": {"a": {"x": "x"}, "b": {"x": "-x^2"}}},
    {"state": ["q", "p"], "functions": ["F"], "drift": {"a": {"q": "p"}, "b": {"p": "F(q)"}}},
    {"state": ["x"], "constants": ["k"], "drift": {"a": {"x": "sqrt(x)"}, "b": {"x": "k*log(x)"}}},
]
with mpmath.workdps(40):
    JUMP, SUZUKI = 1 / (2 - mpmath.cbrt(2)), 1 / (4 - mpmath.cbrt(4))


def number(random, value, exact):
    """Exactly, rounded to some digits, or with a slip in one of them."""
    digits = random.choice([0, 0, 8, 14, 25])
    with mpmath.workdps(40):
        slip = mpmath.mpf(10) ** (4 - digits) * (random.random() < 0.2)
        return mpmath.nstr(value + slip, digits, strip_zeros=False) if digits else exact


def weights(random):
    w, p = number(random, JUMP, "1/(2 - 2^(1/3))"), number(random, SUZUKI, "1/(4 - 4^(1/3))")
    x = Fraction(random.randint(-4, 8), 6)
    return random.choice(
        [
            [w, f"1 - 2*{w}", w],
            [p, p, f"1 - 4*{p}", p, p],
            [p, f"1 - 4*{p}", p, p, p],
            [f"{w}/2", f"{w}/2", f"1/2 - {w}", f"1/2 - {w}", f"{w}/2", f"{w}/2"],
            ["1/2 + I*sqrt(3)/6", "1/2 - I*sqrt(3)/6"],
            ["1/2", "1/2"],
            [str(x), str(1 - x)],
            [str(x), str(1 - 2 * x), str(x)],
            [str(x), "1/2"],
        ]
    )


def base(random, letters):
    chain = random.sample(letters, len(letters))
    bracket = random.choice([{"[a,b]": "-h^2/2"}, {"[b,[a,b]]": "h^3/24"}])
    half = [{x: "1/2"} for x in chain]
    return random.choice(
        [
            " ".join(chain),
            " ".join(chain + chain[-2::-1]),
            " ".join(chain + chain[-2::-1]),
            [*({x: 1} for x in chain), {"exp": bracket}],
            [*half, {"exp": bracket}, *half[::-1]],
            half,
        ]
    )


def random_method(seed):
    random = Random(seed)
    system = random.choice(SYSTEMS)
    sequence = base(random, list(system["drift"]))
    for _ in range(random.choice([0, 1, 1, 1, 2])):
        level = {"base": sequence, "weights": weights(random), "adjoint": random.random() < 0.4}
        sequence = [{"compose": level}]
    return yaml.safe_dump({"system": system, "sequence": sequence})


@pytest.mark.long
@pytest.mark.parametrize("witness_first", [False, True])
@pytest.mark.parametrize("seeds", [range(k, k + 25) for k in range(0, 100, 25)], ids=str)
def test_the_verdict_is_that_of_the_table(write, monkeypatch, seeds, witness_first, thorough):
    if witness_first:
        monkeypatch.setattr(effort, "BEFORE_A_WITNESS", effort.Work(0))
    found = set()
    for seed in (seed + 100 * k for seed in seeds for k in range(15 if thorough else 1)):
        method = wordcheck.load(write(random_method(seed)))
        verdicts = []
        for deciders in (DECIDERS, (StrongConditions, AllWords)):
            local_error = LocalError(method, deciders)
            local_error.find_orders(10)
            order = local_error.order("strong")
            verdicts.append((order.order, order.sharp))
        assert verdicts[0] == verdicts[1], random_method(seed)
        found.add(verdicts[0][0])
    assert len(found) >= 3


def test_a_verdict_makes_no_table(monkeypatch):
    monkeypatch.delattr(LocalError, "table")
    result = wordcheck.verify("sofroniou10")
    assert result.ok and result.strong.sharp


@pytest.mark.long
@pytest.mark.parametrize("digits", [8, 26])
def test_a_dense_system_is_refuted_at_one_point(write, digits):
    text = (ROOT / "methods" / "kahan-li8.yaml").read_text()
    path = write(re.sub(rf"(0\.\d{{{digits}}})\d+", r"\1", text))
    dense = str(CASES / "systems" / "trigonometric.yaml")
    assert orders(wordcheck.load(path, system=dense)) == ("8", "8")


@pytest.mark.long
def test_a_failure_that_is_too_large_to_list_names_its_witness(write):
    path = write((CASES / "speed" / "kahan-li8-20-parts.yaml").read_text())
    (result,) = as_json("verify", path, "--expect-strong", 9, status=1)["results"]
    assert result["strong"]["words"] and all(len(w.split()) == 9 for w in result["strong"]["words"])
    assert {row["weight"] for row in result["conditions"]} == {"1", "2", "3"}
    assert "The tables end before weight 4" in " ".join(result["notes"])
    assert "these few prove the failure" in flat(invoke("verify", path).stdout)


def test_nested_radicals_get_their_table_in_decimals(write):
    rows = wordcheck.verify(CASES / "speed" / "suzuki8.yaml", kind="strong").conditions
    with mpmath.workdps(40):
        lengths = [mpmath.mpf(1)]
        for k in (3, 5, 7):
            p = 1 / (4 - mpmath.root(4, k))
            lengths = [w * x for w in (p, p, 1 - 4 * p, p, p) for x in lengths]
        # Each kick b is a node of a quadrature rule, and this word is its error on t^8/8!.
        nodes = [sum(lengths[:k]) + x / 2 for k, x in enumerate(lengths)]
        error = (
            sum(x * t**8 for x, t in zip(lengths, nodes, strict=True)) - mpmath.mpf(1) / 9
        ) / 40320
    (row,) = (row for row in rows if row.word == (*"a" * 8, "b"))
    assert float(row.mean_error) == pytest.approx(float(error), rel=1e-14)
    assert {row.status for row in rows if row.weight < 9} == {"satisfied"}


def test_a_claim_at_the_limit_on_letters(write):
    path = write("system: {drift: [a]}\nsequence: a\nexpect: {strong: 16}")
    assert invoke("verify", path).exit_code == 0
    path = write("system: {noise: [A]}\nsequence: A\nexpect: {strong: 15/2}")
    assert invoke("verify", path, "--quiet").exit_code == 0

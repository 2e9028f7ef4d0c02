"""Two spellings of one map get the same answers from every command."""

import pytest
import sympy
from conftest import as_json
from spellings import DRAWING, OTHER_SYSTEM, SPELLINGS, is_noisy, random_stages, table

import wordcheck

PATHWISE = ("strong", "strong_error")
FIGURES = (
    *(*PATHWISE, "weak", "weak_error", "forces", "gradients", "efficiency", "effective"),
    *("invariant", "marginal", "high_friction"),
)


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        thorough = metafunc.config.getoption("thorough")
        metafunc.parametrize("seed", range(40) if thorough else (0, 1, 2, 4))


def bound(order):
    return order and (order.order, order.sharp)


def answers(path, noisy):
    """What the commands say about the law of one step, and about its paths."""
    merits = as_json("compare", path, path)["methods"][0]
    found = {key: merits[key] for key in FIGURES}
    found |= {key: (merits[key]["order"], merits[key]["sharp"]) for key in ("strong", "weak")}
    found["limit"] = wordcheck.stability(path, **({"friction": 1} if noisy else {})).limit
    if noisy:
        found["covariance"] = as_json("invariant", path, "--harmonic")["covariance"]
        found["any friction"] = bound(wordcheck.invariant(path, of="q").order)
    else:
        letter = wordcheck.load(path).system.alphabet.names
        small = wordcheck.load(path, small=next(x for x in letter if x.startswith("b")))
        result = wordcheck.verify(small, effective=True)
        found["with a processor"] = bound(result.effective)
        found["generalized"] = result.generalized.orders
    return found


def agree(x, y):
    if isinstance(x, float):
        return y == pytest.approx(x, rel=1e-9)
    if isinstance(x, list):
        return all(map(agree, x, y))
    return x == y or (isinstance(x, str) and formula(x).equals(formula(y)))


def formula(text):
    return sympy.sympify(text, {"gamma": sympy.Symbol("gamma")})


@pytest.mark.long
def test_every_command_gives_one_answer(write, seed):
    stages = random_stages(seed)
    noisy, plain = is_noisy(stages), write(table(stages), "table.yaml")
    wanted, error = answers(plain, noisy), wordcheck.explain(plain).formulas
    for spell in (spell for spell in SPELLINGS if spell(stages)):
        path = write(spell(stages), f"{spell.__name__}.yaml")
        found, law_only = answers(path, noisy), noisy and spell in DRAWING
        for key in wanted.keys() - ({*PATHWISE} if law_only else set()):
            assert agree(wanted[key], found[key]), (stages, spell.__name__, key)
        if spell in OTHER_SYSTEM:
            continue
        difference = as_json("compare", plain, path)["first_difference"]
        assert not difference["weak"] and (law_only or not difference["strong"]), spell.__name__
        leading = wordcheck.explain(path).formulas
        for key in (key for key in error if key.startswith("weak") or not law_only):
            assert sympy.expand(error[key] - leading[key]) == 0, (stages, spell.__name__, key)


def test_a_slip_in_one_spelling_is_a_difference(write, seed):
    stages = random_stages(seed)
    slipped = [stages[0]._replace(length=stages[0].length * 9 / 8), *stages[1:]]
    plain = write(table(stages), "table.yaml")
    for spell in (spell for spell in SPELLINGS if spell not in OTHER_SYSTEM):
        if spell(slipped) and stages[0].part != "O":
            assert as_json("compare", plain, write(spell(slipped)))["first_difference"]["weak"]

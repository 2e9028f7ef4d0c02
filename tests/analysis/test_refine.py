"""`refine`: more digits, and the slips that it finds."""

import re
from decimal import Decimal
from random import Random

import pytest
import sympy
from conftest import CASES, LONG_DECIMAL, ROUNDED, as_json, invoke, orders

TYPO = CASES / "deterministic" / "yoshida6-typo.yaml"
TRIPLE_JUMP = """
    system: {drift: [a, b]}
    coefficients: {w: 1.3512}
    sequence:
      - compose: {base: a b a, weights: [w, 1 - 2*w, w]}
    expect: {order: 4}
"""


def test_refine_names_the_typo(tmp_path):
    found = as_json(
        "refine", TYPO, "--order", 6, "--digits", 40, "--write", tmp_path / "mended.yaml"
    )
    assert [(t["name"], t["new"][:15]) for t in found["typos"]] == [("w2", "0.2355732133593")]
    assert found["coefficients"][1]["moved"] == pytest.approx(9e-8, rel=1e-3)
    text = (tmp_path / "mended.yaml").read_text()
    assert text.startswith("# Two digits") and "1 - 2*(w1 + w2 + w3)" in text
    assert as_json("verify", tmp_path / "mended.yaml")["results"][0]["strong"]["digits"] >= 39


def test_refine_reaches_the_closed_form(write):
    path = write(TRIPLE_JUMP)
    (w,) = as_json("refine", path, "--digits", 50)["coefficients"]
    assert abs(sympy.Float(w["new"], 60) - 1 / (2 - sympy.cbrt(2))).n(60) < 1e-49


def test_refine_moves_an_underdetermined_table_very_little():
    found = as_json("refine", "blanes-moan-s6")
    assert not found["typos"] and 0 < max(abs(c["moved"]) for c in found["coefficients"]) < 1e-15


def test_refine_admits_when_nothing_is_near():
    assert not as_json("refine", "yoshida6", "--order", 8, status=1)["converged"]


def test_a_coefficient_that_is_subtracted_keeps_its_sign():
    (w,) = as_json("refine", CASES / "faults" / "refine-sign.yaml", "--digits", 20)["coefficients"]
    assert w["new"] == "1.3512071919596576340"


def test_a_lost_minus_is_named(tmp_path):
    out = tmp_path / "mended.yaml"
    (typo,) = as_json("refine", CASES / "faults" / "dropped-minus.yaml", "--write", out)["typos"]
    assert (typo["name"], typo["new"]) == ("w1", "-1.17767998417887")
    assert "{w1: -1.17767998417887" in out.read_text() and orders(out) == ("6", "6")


def test_a_minus_that_is_lost_in_one_copy_only(write, tmp_path):
    w, z = "1.35120719195966", "0.175603595979829"
    lengths = f"[a: {w}/2, b: {w}, a: -{z}, b: 1 - 2*{w},\n  a: {z}, b: {w}, a: {w}/2]"
    path = write(f"system: {{drift: [a, b]}}\nsequence: {lengths}\nexpect: {{order: 4}}")
    (typo,) = as_json("refine", path, "--write", tmp_path / "mended.yaml")["typos"]
    assert (typo["line"], typo["old"], typo["new"]) == (3, z, f"-{z}")
    assert orders(tmp_path / "mended.yaml") == ("4", "4")


def put_back(text, records):
    """As a person would: each printed value goes where the old one stood, sign and all."""
    new = {Decimal(record["old"]): record["new"] for record in records}
    return re.sub(rf"-?{LONG_DECIMAL}", lambda m: new[Decimal(m[0])], text)


def slips(text):
    """Every table that differs from this one by one sign, or by one digit."""
    for match in re.finditer(rf"-?{LONG_DECIMAL}", text):
        number = match[0]
        flipped = number[1:] if number[0] == "-" else f"-{number}"
        places = [k for k, character in enumerate(number) if character.isdigit()]
        yield [
            text[: match.start()] + slipped + text[match.end() :]
            for slipped in (
                flipped,
                *(
                    number[:k] + d + number[k + 1 :]
                    for k in places
                    for d in "0123456789"
                    if d != number[k]
                ),
            )
        ]


@pytest.mark.long
@pytest.mark.parametrize("path", ROUNDED, ids=lambda path: path.stem)
def test_the_printed_values_give_the_order(write, path, thorough):
    text, random = re.sub(", stability: [^}]*", "", path.read_text()), Random(path.stem)
    tables = list(slips(text))
    # One sign, one leading digit and one later digit; --thorough takes those of every entry.
    trials = [text]
    for sign, *digits in tables if thorough else [random.choice(tables)]:
        trials += [sign, random.choice(digits[:18]), *random.sample(digits[18:], 1 + 4 * thorough)]
    for trial in trials:
        found = as_json("refine", write(trial), "--digits", 24)
        mended = write(put_back(trial, found["coefficients"]), "mended.yaml")
        assert invoke("verify", mended, "--quiet").exit_code == 0, trial

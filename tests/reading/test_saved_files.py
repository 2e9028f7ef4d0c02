"""Files as people save and type them give the same result as clean ones."""

from fractions import Fraction

import pytest
from conftest import CASES, as_json, invoke, orders

import wordcheck

CLEAN = (CASES / "core" / "baoab.yaml").read_text().replace("BAOAB", "Itô café")


def table(path):
    result = invoke("verify", path, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    return result.stdout


SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "decomposed accents": CLEAN.replace("é", "e\u0301").encode(),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "a tab after the colon": CLEAN.replace(": ", ":\t").encode(),
    "other case": CLEAN.replace("system", "System")
    .replace("drift", "DRIFT")
    .replace("weak", "Weak")
    .encode(),
    "document marks": f"---\n{CLEAN}...\n".encode(),
    "greek": CLEAN.replace("gamma", "γ")
    .replace("sigma", "σ")
    .replace("m_i", "µ_i")
    .replace("-", "−")
    .encode(),
    "bare families": CLEAN.replace("q_i: p_i/m_i", "q: p/m").replace("[c, A_i]", "[c, A]").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_ways_of_saving(write, way):
    assert table(write(SAVED[way], "saved.yml")) == table(write(CLEAN, "saved.yml"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("−0.25", "-1/4"),
        ("3 × 5", "15"),
        ("½", "1/2"),
        ("1½", "3/2"),
        ("1.0d-3", "1/1000"),
        ("1e-3", "1/1000"),
        ("2.5E+00", "5/2"),
        ("0.5_dp", "1/2"),
        ("1.5×10⁻³", "3/2000"),
        (".5", "1/2"),
        ("010", "10"),
        ("0.123 456", "123456/1000000"),
        ("1 000", "1000"),
        ("2x", "2/7"),
        ("2(1 + x)", "16/7"),
        ("x²", "1/49"),
        ("-2^2", "-4"),
        ("2**-1", "1/2"),
        ("2^3^2", "512"),
        ("√4/3", "2/3"),
    ],
)
def test_ways_of_writing_a_number(write, text, value):
    path = write(f"system: {{drift: [a]}}\ncoefficients: {{x: 1/7}}\nsequence:\n- a: {text}")
    (row,) = wordcheck.verify(path, max_weight=1, kind="strong").conditions
    assert Fraction(row.mean_error) + 1 == Fraction(value)


def test_no_digit_is_lost(write):
    path = write("system: {drift: [a]}\nsequence: [a: 1.000 000 000 000 000 000 000 000 000 007]")
    (row,) = wordcheck.verify(
        wordcheck.load(path, tolerance=0), max_weight=1, kind="strong"
    ).conditions
    assert Fraction(row.mean_error) == Fraction(7, 10**30)


def test_yamls_booleans_stay_names(write):
    path = write("name: no\nsystem: {drift: [no, on], noise: [N]}\nsequence: no on N on no")
    assert as_json("verify", path)["results"][0]["name"] == "no"
    assert orders(path) == ("1", "2")


def test_a_system_file_is_found_from_the_methods_folder(write):
    write((CASES / "systems" / "langevin.yaml").read_text(), "mine.yaml")
    assert orders(write("system: mine.yaml\nsequence: BAOA")) == ("1", "1")
    assert orders(write("system: mine.yaml\nsplit: {U: [a, c, A_i], B: [b]}\nsequence: UBU")) == (
        "2",
        "2",
    )

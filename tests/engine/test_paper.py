"""Values from Alamo and Sanz-Serna, arXiv:1601.07335."""

import re
from collections import Counter

import pytest
from conftest import CASES, as_json, invoke, rows

import wordcheck

# Table 1: weight, words, ABOBA, BAOAB, and whether they are exact.
TABLE_1 = [
    ("1/2", "A_i", "J[A_i]", "J[A_i]", True),
    ("1", "a, b, c", "h", "h", True),
    ("3/2", "A_i a", "h*J[A_i]/2", "h*J[A_i]/2", False),
    ("3/2", "A_i c", "J[A_i c]", "J[A_i c]", True),
    ("2", "a b, b a, b c, c a, c c", "h^2/2", "h^2/2", True),
    ("5/2", "A_i a b", "0", "h^2*J[A_i]/4", False),
    ("5/2", "A_i c a", "h*J[A_i c]/2", "h*J[A_i c]/2", False),
    ("5/2", "A_i c c", "J[A_i c c]", "J[A_i c c]", True),
]


@pytest.mark.parametrize(("name", "column"), [("aboba", 0), ("baoab", 1)])
def test_the_default_strong_table_is_table_1(name, column):
    expected = {
        word.replace("_i", f"_{i}"): (
            weight,
            coefficients[column].replace("_i", f"_{i}"),
            "satisfied" if exact else "violated",
        )
        for weight, words, *coefficients, exact in TABLE_1
        for word in words.split(", ")
        for i in (1, 2)
    }
    found = rows(wordcheck.verify(name))
    assert {w: (str(c.weight), c.numerical, c.status) for w, c in found.items()} == expected


def test_the_terminal_folds_it_as_the_paper_does():
    out = invoke("verify", "baoab", "--kind", "strong").stdout
    lines = [re.split(r"\s{2,}", line.strip()) for line in out.splitlines()]
    assert ["1", "a, b, c", "h", "h"] in [line[:4] for line in lines]
    assert ["3/2", "A_i a", "h*J[A_i]/2", "J[A_i a]", "1/12"] in [line[:5] for line in lines]
    assert len(re.findall(r"satisfied|violated$|limits the order", out, re.M)) == len(TABLE_1)
    assert "A_1" not in out


def test_word_counts():
    weights = as_json("words", "baoab", "--max-weight", 4)["weights"]
    assert [w["surviving"] for w in weights] == [2, 3, 4, 5, 6, 9, 14, 27]
    assert [w["total"] for w in weights] == [2, 7, 20, 61, 182, 547, 1640, 4921]
    listed = wordcheck.verify("baoab", max_weight=4, kind="strong").conditions
    assert list(Counter(c.weight for c in listed).values()) == [2, 3, 4, 5, 6, 9, 14, 27]


def test_846_words_survive_to_weight_6():
    assert (
        sum(w["surviving"] for w in as_json("words", "baoab", "--max-weight", 6)["weights"]) == 846
    )


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("baoab", {"A_1 a": "1/12", "A_1 c a": "1/120", "A_2 a b": "7/240"}),
        ("aboba", {"A_1 a": "1/12", "A_1 c a": "1/120", "A_2 a b": "1/20", "A_1 c a b": "1/252"}),
    ],
)
def test_mean_square_errors(name, errors):
    found = rows(wordcheck.verify(name, max_weight="7/2", kind="strong"))
    assert {word: found[word].mean_square_error for word in errors} == errors


@pytest.mark.parametrize(
    ("word", "values"),
    [
        ("A_i a", ["1/3", "1/4", "1/4", "sqrt(3)/2"]),
        ("A_1 a b", ["1/20", "1/16", "1/24", "sqrt(5)/3"]),
        ("A_2 c a b", ["1/252", "1/48", "1/120", "sqrt(21)/5"]),
    ],
)
def test_variances_and_correlations_of_baoab(word, values):
    found = as_json("explain", "baoab", word)
    keys = ("variance_exact", "variance_numerical", "covariance", "correlation")
    assert [found[key] for key in keys] == values


def test_the_word_cab():
    assert as_json("explain", "baoab", "cab")["numerical"] == "h^3/4"
    aboba = as_json("explain", "aboba", "c a b")
    assert (aboba["numerical"], aboba["exact"], aboba["contributions"]) == ("0", "h^3/6", [])


def test_weak_conditions_are_not_pruned_by_the_basis_function():
    result = wordcheck.verify(
        CASES / "core" / "weak-pruning-trap.yaml", max_weight=2, all_words=True
    )
    assert rows(result)["A_1 A_1 a"].status == "vanishes"
    assert rows(result, "weak")["A_1 A_1 a"].status == "violated"
    assert ("A_1", "A_1", "a") in result.weak.words

"""Methods whose orders are known: the cases, and the catalogue."""

from fractions import Fraction

import pytest
import yaml
from conftest import CASES, ROOT

import wordcheck

METHODS = sorted((ROOT / "methods").glob("*.yaml"))
FILES = [
    path
    for path in sorted(CASES.glob("*/*.yaml"))
    if path.parent.name != "open"  # their claims are meant to fail
    if path.parent.name not in ("systems", "faults", "same")
    and "\nexpect:" in path.read_text("utf-8")
]
SHARP = [path for path in FILES + METHODS if path.stem != "gbm-exact"]


@pytest.mark.parametrize("path", SHARP, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_order_is_exactly_the_one_recorded(path):
    expect = yaml.safe_load(path.read_text(encoding="utf-8"))["expect"]
    result = wordcheck.verify(path, kind="weak")
    assert (result.strong is None) == expect.keys().isdisjoint({"strong", "order"}) and result.ok
    for kind in ("strong", "weak") if result.strong else ("weak",):
        found = getattr(result, kind)
        assert (found.order, found.sharp) == (Fraction(expect.get(kind, expect.get("order"))), True)
    assert result.ok


def test_an_exact_splitting_gets_a_lower_bound():
    result = wordcheck.verify(CASES / "core" / "gbm-exact.yaml")
    assert result.strong.order >= 4 and result.weak.order >= 4
    assert not result.strong.sharp and not result.weak.sharp and result.ok


def test_the_catalogue_is_large_and_cites_its_sources():
    assert len(METHODS) >= 40
    assert all(wordcheck.load(path).reference for path in METHODS)

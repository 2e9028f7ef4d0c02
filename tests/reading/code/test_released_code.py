"""Pasted code that an earlier release read must still open, with the same verdict."""

from pathlib import Path

import pytest
import yaml

import wordcheck

RELEASED = yaml.safe_load(Path(__file__).with_name("released.yaml").read_text(encoding="utf-8"))


def test_every_released_file_opens(write):
    assert len(RELEASED) > 70
    for case in RELEASED:
        wordcheck.load(write(case["file"].encode()))


@pytest.mark.long
@pytest.mark.parametrize("case", RELEASED, ids=range(len(RELEASED)))
def test_every_released_file_keeps_its_verdict(write, case):
    result = wordcheck.verify(write(case["file"].encode()))
    orders = {k: f"{'' if x.sharp else 'at least '}{x.order}" for k, x in result.orders.items()}
    assert orders | {"every_dimension": result.every_dimension, "ok": result.ok} == case["verdict"]
    assert list(result.concerns) == case.get("concerns", [])

"""A verdict is decided once, whatever is shown, and says what it gave up."""

import copy
import dataclasses
import pickle

import pytest
from conftest import as_json, flat, invoke

import wordcheck
from wordcheck.engine.orders.local_error import LocalError


def test_printing_decides_nothing_again(monkeypatch):
    result = wordcheck.verify("baoab")
    result.notes  # noqa: B018
    monkeypatch.delattr(LocalError, "_decide")
    assert "strong order 1, weak order 2" in str(result) and result.records


@pytest.mark.parametrize("name", ["baoab", "yoshida6", "gjf"])
def test_no_output_option_chooses_the_proof(name):
    plain = wordcheck.verify(name)
    for options in ({"kind": "weak"}, {"all_words": True}, {"independent": True}):
        other = wordcheck.verify(name, **options)
        assert (other.strong, other.weak) == (plain.strong, plain.weak)
        assert other.decided_by == plain.decided_by


def test_the_verdict_records_its_deciders():
    deciders = [*wordcheck.verify("yoshida6").decided_by["strong"].values()]
    assert set(deciders[:6]) == {"the weights of the composition"} != {deciders[6]}


def test_what_is_given_up_is_named_and_a_higher_limit_brings_it_back():
    (starved,) = as_json("verify", "gjf", "--limit", "effort=1")["results"]
    assert not starved["every_dimension"]
    assert "the proof for every dimension" in starved["given_up"]
    assert "Given up as too costly" in flat(invoke("verify", "gjf", "--limit", "effort=1").stdout)
    (usual,) = as_json("verify", "gjf")["results"]
    assert usual["every_dimension"] and not usual["given_up"]


@pytest.mark.parametrize(
    "ask",
    [
        lambda: wordcheck.verify("baoab"),
        lambda: wordcheck.compare("baoab", "aboba"),
        lambda: wordcheck.explain("strang"),
        lambda: wordcheck.stability("strang"),
    ],
)
def test_a_result_is_frozen_and_can_be_copied(ask):
    result = ask()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.name = "another"
    for other in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert other == result and str(other) == str(result)
    assert dataclasses.asdict(result)

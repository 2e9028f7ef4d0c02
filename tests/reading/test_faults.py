"""Files from outside use that were refused, were too slow, or passed without a word."""

import json

import pytest
from conftest import CASES, flat, invoke, orders

import wordcheck
from wordcheck.reading.yaml.source import tidy

FAULTS = CASES / "faults"
GENERIC = "system: {drift: [a, b]}\n"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hex-floats", ("6", "6")),
        ("neighbours", ("2", "2")),
        ("kronecker", ("1", "2")),
        ("long-polynomial", ("2", "2")),
        ("ignores-timeout", ("1", "1")),
    ],
)
def test_the_orders(name, expected):
    assert orders(FAULTS / f"{name}.yaml") == expected


def test_fields_that_commute_get_a_lower_bound():
    weak = wordcheck.verify(FAULTS / "proportional-fields.yaml").weak
    assert weak.order >= 10 and not weak.sharp


def test_a_bracket_with_the_wrong_sign_gets_a_hint(write):
    text = (FAULTS / "bracket-sign.yaml").read_text()
    assert "the sign of [S,[S,T]] changed" in flat(invoke("verify", write(text)).stdout)
    assert orders(write(text.replace("h^3/72", "-h^3/72"))) == ("4", "4")


def test_time_that_stands_still_is_noted(write):
    text = (FAULTS / "frozen-time.yaml").read_text()
    assert any("No field moves t" in note for note in wordcheck.verify(write(text)).notes)
    assert not wordcheck.verify(write(text.replace("{q: v}", "{q: v, t: 1}"))).notes
    assert (
        "add t to `state`, and `t: 1`"
        in invoke("verify", write(text.replace("v, t]", "v]"))).stderr
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("constraints: [x]\n" + GENERIC, "belong under `system`"),
        ("system: {drift: [a], constraints: []}\n", "needs `state`"),
    ],
)
def test_constraints_in_the_wrong_place_are_not_taken_for_constants(write, text, cause):
    message = invoke("verify", write(text + "sequence: a")).stderr
    assert cause in message and "constants" not in message


@pytest.mark.parametrize("value", [0.5, 0.75, -1.25, 1 / 3, 1e-7 / 3, 2.0**70])
def test_a_hexadecimal_float_is_the_double_that_it_spells(write, value):
    text = GENERIC + f"sequence: [a: {value.hex()}, b: 1]"
    (row, _) = (c for c in wordcheck.verify(write(text)).conditions if c.kind == "weak")
    above, _, below = row.mean_error.partition("/")
    assert float(above) / float(below or 1) + 1 == pytest.approx(value, rel=1e-15, abs=1e-15)


def chain(size, field):
    system = {
        "indices": {"i": size},
        "state": ["q_i", "p_i"],
        "drift": {"a": {"q_i": "p_i"}, "b": field},
    }
    return wordcheck.words({"system": system}, max_weight=1).formulas


def test_an_offset_leaves_out_the_members_beyond_the_range():
    written_out = chain(3, {"p_1": "q_2 - 2*q_1", "p_2": "q_3 - 2*q_2 + q_1", "p_3": "q_2 - 2*q_3"})
    assert chain(3, {"p_i": "q_(i+1) - 2*q_i + q_(i - 1)"}) == written_out
    assert chain(3, {"p_(i+1)": "q_i"}) == chain(3, {"p_2": "q_1", "p_3": "q_2"})
    around = chain(3, {"p_i": "q_(i+1) + delta(i, 3)*q_1"})
    assert around == chain(3, {"p_1": "q_2", "p_2": "q_3", "p_3": "q_1"})


def test_an_offset_in_a_bracket_is_the_brackets_written_out():
    system = wordcheck.load(FAULTS / "neighbours.yaml").system
    assert set(system.vanishing) == {(0, 2), (1, 3), (0, 3)}


def test_a_function_whose_name_ends_in_an_underscore_is_still_called():
    system = {"state": ["x"], "functions": ["g_"], "drift": {"a": {"x": "g_(x+2)"}}}
    assert str(wordcheck.words({"system": system}, max_weight=1).formulas["a: x"]) == "g_(x + 2)"


def test_merge_keys(write):
    text = """
        system:
          state: [q, p]
          drift:
            a: &drift {q: p, p: 1}
            b: &kick {p: -q}
            c: {p: 0, <<: [*kick, *drift]}
            d: {<<: [*kick, *drift]}
    """
    found = {
        label: str(f) for label, f in wordcheck.words(write(text), max_weight=1).formulas.items()
    }
    assert [found.get(label) for label in ("c: q", "c: p", "d: q", "d: p")] == [
        "p",
        None,
        "p",
        "-q",
    ]


def test_minified_json_and_lists_without_spaces(write):
    document = {
        "system": "generic",
        "sequence": [{"compose": {"base": "a b a", "weights": [0, 5, 2, -6]}}],
    }
    assert orders(write(json.dumps(document, separators=",:"))) == ("2", "2")
    assert orders(write(json.dumps(document, indent="\t"))) == ("2", "2")
    text = GENERIC + "sequence: [compose: {base: a b a, weights: WEIGHTS}]"
    assert orders(write(text.replace("WEIGHTS", "[2,2,-3]"))) == ("2", "2")
    for weights in ("[0,5,0,5]", "[1,35,-1,7,1,35]"):
        assert "decimal comma" in invoke("verify", write(text.replace("WEIGHTS", weights))).stderr


def test_a_name_that_is_null_is_no_name(write):
    method = wordcheck.load(
        write("name: ~\ndescription: null\n" + GENERIC + "sequence: a b", "lie.yaml")
    )
    assert (method.name, method.description) == ("lie", "")


def test_many_carriage_returns_are_line_ends():
    assert tidy("a\r\r\nb" + "\r" * 199_000) == "a\nb" + "\n" * 199_000

"""Reports say what their figures mean, and keep red for what makes a command fail."""

from dataclasses import replace

import pytest
from conftest import flat, invoke

import wordcheck
from wordcheck.report.formats.sheet import Grid

FAMILY = {
    "system": {"drift": ["a", "b"]},
    "unknowns": ["x"],
    "sequence": [{"a": "x"}, {"b": "1/2"}, {"a": "1 - 2*x"}, {"b": "1/2"}, {"a": "x"}],
}


def tones(result):
    found = set()
    for block in result._report.sheet:
        pieces = (
            [cell for row in block.rows for cell in row] if isinstance(block, Grid) else [block]
        )
        found |= {piece.tone for piece in pieces}
    return found


def test_a_difference_between_methods_is_not_red():
    assert "bad" not in tones(wordcheck.compare("baoab", "aboba"))


def test_instability_is_not_red():
    # A kick of the wrong sign makes the origin a saddle.
    result = wordcheck.stability({"system": "newton", "sequence": [{"A": 1}, {"B": -1}]})
    assert result.limit == 0 and "bad" not in tones(result)


def test_an_equation_that_cannot_hold_is_not_red():
    result = wordcheck.conditions(FAMILY | {"sequence": [{"a": "x"}, {"b": 2}]}, order=1)
    assert "cannot hold" in str(result) and "bad" not in tones(result)


def test_a_low_slope_is_not_red():
    result = wordcheck.simulate("velocity-verlet")
    low = replace(result, strong_fit=replace(result.strong_fit, finding="lower"))
    assert "below the proved order" in flat(str(low)) and "bad" not in tones(low)


def test_solve_says_which_error_a_generalized_target_measures():
    # The solution has order 2, and so an error of weight 3 that is not in the figure.
    text = flat(str(wordcheck.solve(FAMILY | {"small": ["b"]}, generalized=(4, 2))))
    assert "of weight 5" in text and "only the brackets that limit the generalized order" in text


@pytest.mark.parametrize(
    ("arguments", "remark"),
    [
        (["words", "baoab"], "pruned if its basis function is zero"),
        (["explain", "strang"], "numerical minus exact"),
        (["simulate", "baoab", "--paths", 100, "--steps", "2,4,8"], "Each +- gives a 95% interval"),
        (["list", "baoab"], "strong order"),
        # Verlet's limit is 2, so two half steps have the limit 4.
        (
            [
                "stability",
                "--system",
                "newton",
                "--sequence",
                "[B: 1/4, A: 1/2, B: 1/2, A: 1/2, B: 1/4]",
            ],
            "limit divided by its 2 force evaluations 2 ",
        ),
    ],
)
def test_a_figure_is_defined_where_it_is_shown(arguments, remark):
    assert remark in flat(invoke(*arguments).stdout)

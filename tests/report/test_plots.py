"""`--plot` names its file, and what the picture leaves out."""

import pytest
from conftest import invoke

import wordcheck
from wordcheck.report.rank import draw


@pytest.fixture
def messages(tmp_path):
    """Run a command with --plot, and give what it says after it has named the file."""

    def run(*arguments):
        path = tmp_path / "plot.svg"
        result = invoke(*arguments, "--plot", path)
        _, wrote, rest = result.stderr.partition(f"wordcheck: wrote {path}\n")
        assert wrote and path.exists() and str(path) not in result.stdout
        return rest.replace(f"wordcheck: {path} ", "")

    return run


def test_each_ranked_method_is_drawn_or_named():
    ranking = wordcheck.rank(system="langevin")
    plot = draw(ranking)
    drawn = [line.get_label().split()[0] for line in plot.figure.axes[0].lines]
    named = [name for text in plot.left_out for name in text.split(": ")[1].split(", ")]
    assert sorted(drawn + named) == sorted(ranking.best)
    # These two solve an equation with the force exactly.
    assert "cannot be counted: shifted-ode, hamiltonian-ou" in plot.left_out[0]


def test_rank_says_that_shifts_are_not_drawn(messages):
    # Those of a b a are b a b, a b and b a.
    assert "leaves out 3 cyclic shifts" in messages("rank", "--system", "generic", "--stages", 3)


def test_compare_names_the_methods_and_words_without_an_error(messages):
    said = messages("compare", "strang", "forest-ruth", "--max-weight", 3)
    assert "leaves out Forest-Ruth, which has no error up to weight 3" in said
    assert "has an error: a, b, a a, a b, b a, b b, a a a, b b b\n" in said


def test_compare_says_why_its_picture_is_empty(messages):
    assert "every method" in messages("compare", "leimkuhler-matthews", "leimkuhler-matthews")


def test_stability_says_if_there_is_no_rho(messages):
    assert messages("stability", "strang") == ""
    assert "leaves out rho" in messages("stability", "lie-trotter")


def test_simulate_names_the_errors_that_are_zero(messages, write):
    path = write("system: {state: [x], drift: {a: {x: 0*x}}, example: {x: 1}}\nsequence: a")
    said = messages("simulate", path, "--steps", "2,4,8")
    assert "leaves out the error at 2, 4, 8 steps, where it is zero" in said

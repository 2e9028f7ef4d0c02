"""What `rank`, `compare` and `invariant` tell a reader."""

import pytest
from conftest import flat, invoke

import wordcheck

LANGEVIN = ("rank", "--system", "langevin")


def tables(*arguments):
    """Each table of a command as a list of rows by heading. Markdown is never wrapped."""
    found = []
    for block in invoke(*arguments, "--format", "markdown").stdout.split("\n\n"):
        if block.startswith("|"):
            lines = [[x.strip(" `") for x in line.split("|")[1:-1]] for line in block.splitlines()]
            headings, _, *rows = lines
            found.append([dict(zip(headings, row, strict=True)) for row in rows])
    return found


def shifts_of(ranking, shifts):
    """The figures that the report gives for each shift: its own, or else those of its row."""
    rows, found = {row["sequence"]: row for row in ranking}, {}
    for shift in shifts:
        if shift["sequence"]:
            row = rows[shift["sequence"]]
        for name in shift["its shifts"].split(", "):
            found[name] = row | shift
    return found


@pytest.fixture(scope="module")
def five_stages():
    return tables(*LANGEVIN, "--stages", 5)


@pytest.mark.parametrize("sequence", ["B A O A", "O A B A O", "A B A O", "B O B A", "O B O A"])
def test_a_cyclic_shift_has_the_orders_that_verify_and_invariant_find(five_stages, sequence):
    shown = shifts_of(*five_stages)[sequence]
    method = {"system": "langevin", "sequence": sequence}
    verified = wordcheck.verify(method)
    own = {
        "strong order": verified.strong,
        "weak order": verified.weak,
        "density order": wordcheck.invariant(method).order,
        "position order": wordcheck.invariant(method, of="q").order,
        "order at high friction": wordcheck.invariant(method, friction="infinite").order,
    }
    assert {name: shown[name] for name in own} == {k: str(x.order) for k, x in own.items()}


def test_rank_says_what_shifts_share_and_fits_the_screen():
    output = invoke(*LANGEVIN, "--stages", 5).stdout
    *body, last = output.splitlines()
    assert "the same strong order, position order and forces per step as" in flat(output)
    assert max(map(len, body)) <= 80
    # A B A O and B A B O, with their reversals, are the shifts of symmetric methods by half a
    # thermostat step. That step keeps the density, so they have order 2 for it.
    assert last.endswith(
        "at weak order 2: B A O A B; at weak order 1: the shift A B A O (tied with 3 others)"
    )


def test_the_same_map_is_told_from_a_shift(write):
    path = write("system: {drift: [a, b, c], vanishing: ['[b,c]']}")
    ranking, same, shifts = tables("rank", path, "--stages", 4)
    # Since b and c commute, this is Strang's method for a and b + c. Lie-Trotter is a shift of it.
    assert {"sequence": "a b c a", "also written": "a c b a"} in same
    assert ranking[0]["order"] == "2" and shifts_of(ranking, shifts)["a b c"]["order"] == "1"


def test_shifts_are_not_credited_with_measured_work():
    text = flat(invoke("rank", "--system", "newton", "--stages", 3, "--accuracy", 0.01).stdout)
    assert "The shifts were not run" in text


@pytest.mark.long
def test_the_catalogue_keeps_its_columns():
    ((first, *_),) = tables(*LANGEVIN)
    assert {"strong order", "weak order", "density order", "position order"} < {*first}
    ((first, *_),) = tables("rank", "--system", "newton", "--small", "b")
    assert {"generalized order", "gradients per step"} < {*first}


def test_one_number_has_one_precision_and_one_label(five_stages):
    summary, *_ = tables("compare", "baoab", "aboba")
    compared = {row[""]: row["BAOAB"] for row in summary}
    ranked = five_stages[0][0]
    assert ranked.pop("sequence") == "B A O A B"
    assert ranked.items() < compared.items()
    # BAOAB evaluates one force, so its error at equal cost is its weak error.
    assert compared["weak error"] == compared["error at equal cost"]
    # The two words A_i a each have a mean square error of 1/12.
    assert compared["strong error"] == f"{(2 / 12) ** 0.5:.4f}"


# The orders and the variances are those of Leimkuhler and Matthews (2013).
@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (["baoab"], "BAOAB samples the invariant density to order 2."),
        (["baoa", "--of", "q"], "BAOA samples the marginal of q to order 2."),
        (
            ["baoab", "--friction", "infinite"],
            "BAOAB samples the marginal of q at infinite friction to order 4.",
        ),
        (["boaob", "--friction", "infinite"], "BOAOB has order 0 for the marginal of q"),
        (
            ["obabo", "--harmonic"],
            "For a harmonic potential, OBABO has the exact stationary Var p and Cov(q, p), "
            "and an error in Var q.",
        ),
    ],
)
def test_invariant_leads_with_its_answer(arguments, answer):
    assert flat(invoke("invariant", *arguments).stdout).startswith(answer)


def test_invariant_gives_its_orders_before_the_formulas_and_ends_with_the_verdict():
    output = invoke("invariant", "baoa").stdout
    assert flat(output).index("positions, at infinite friction 4") < flat(output).index("defect")
    assert output.splitlines()[-1].endswith(" BAOA: order 1 for the invariant density")

"""Symbolic indices, checked against the same systems with their ranges written out."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import yaml
from conftest import CASES, ROOT, as_json, flat, invoke

import wordcheck
from wordcheck.algebra.functions import notation
from wordcheck.algebra.indexed.labels import named
from wordcheck.analysis.explain.leading import leading_errors
from wordcheck.analysis.invariant.density import invariant_order
from wordcheck.analysis.words import word_list
from wordcheck.engine.orders.deciders import DECIDERS, local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.limits import LimitError
from wordcheck.reading.sections.formulas import Formulas
from wordcheck.reading.yaml.document import Text
from wordcheck.report.explain import in_text
from wordcheck.report.words import listed_function

DIMENSION = CASES / "dimension"
# Many of these commute, some only in small ranges or through a cancellation between sums.
DRIFTS = [
    "x_i", "1", "c_i", "sum(x_j, j)", "sum(x_j, j) - 2*x_i", "sum(x_i - x_j, j)", "x_i*sum(1, j)",
    "x_i*sum(x_j^2, j)", "sum(M_i_j*x_j, j)", "sum((M_i_j - M_j_i)*x_j, j)", "diff(V(x), x_i)",
    "sum(sin(x_j - x_i), j)", "x_i/sqrt(sum(x_j^2, j))", "x_i^2", "exp(sum(x_j, j))", "F_i(x)",
    "sum((1 - delta(i, j))*x_j, j)", "c_i*x_i", "sum(w(x_i - x_j), j)", "(1 - sum(1, j))*x_i/2",
]  # fmt: skip
NOISES = [
    "delta(i, k)", "delta(i, k)*x_i", "M_i_k", "delta(i, k) - x_i*x_k", "x_i", "c_k", "x_k",
    "delta(i, k)*sqrt(c_i)", "delta(i, k)*sum(1, j) - 1", "delta(i, k)*sin(x_i)",
]  # fmt: skip
SOLVERS = {
    "a": ["euler", "heun", "midpoint", {"order": 2}],
    "N": ["euler", "heun", "midpoint"],
}


def random_file(seed):
    random = Random(seed)
    system = {
        "indices": {"i": 2, "j": "i", "k": "i", "l": "i", "n": "i", "r": "i", "s": "i", "t": "i"},
        "state": ["x_i"],
        "constants": ["c_i", "M_i_j"],
        "functions": ["V", "F_i", "w"],
        "drift": {name: {"x_i": random.choice(DRIFTS)} for name in "ab"},
    }
    document = {"system": system, "split": {"a": ["a"], "b": ["b"]}}
    parts = ["a", "b"]
    if seed % 3:
        system["noise"] = {"N_k": {"x_i": random.choice(NOISES)}}
        system["calculus"] = random.choice(["ito", "stratonovich"])
        document["split"] = {"a": ["a"], "N": ["N_k", *["b"] * (joined := random.random() < 0.6)]}
        document["split"] |= {} if joined else {"b": ["b"]}
        parts = [*document["split"]]
    elif seed % 2:
        system["drift"]["b_k"] = {"x_i": random.choice(NOISES)}
        del system["drift"]["b"]
        document["split"]["b"] = ["b_k"]
    random.shuffle(parts)
    document["sequence"] = " ".join(parts + parts[-2::-1] * random.randrange(2))
    if random.random() < 0.35 and (part := random.choice(parts)) in SOLVERS:
        document["solvers"] = {part: random.choice(SOLVERS[part])}
    return yaml.safe_dump(document, sort_keys=False)


def seeds(thorough, quick):
    return range(quick * 12 if thorough else quick)


@pytest.mark.long
def test_the_orders_for_any_range_are_the_least_of_ranges_1_2_and_3(write, thorough):
    seen = set()
    for seed in seeds(thorough, 24):
        path = write(random_file(seed))
        depth = 2 if seed % 3 else 3

        def verified(size, path=path, depth=depth):
            return wordcheck.verify(wordcheck.load(path, indices={"i": size}), max_weight=depth)

        general, ranges = verified("any"), {n: verified(n) for n in (1, 2, 3)}
        for kind in ("strong", "weak"):
            found = {n: getattr(result, kind) for n, result in ranges.items()}
            least = min((order.order, not order.sharp) for order in found.values())
            order = getattr(general, kind)
            assert (order.order, not order.sharp) == least, (seed, kind)
            if order.sharp:
                showing = [n for n in found if (found[n].order, not found[n].sharp) == least]
                assert general.generality.witnesses[kind] == {"i": showing[0]}, (seed, kind)
            seen.add((order.sharp, len({own.order for own in found.values()})))
        for result in ranges.values():
            general_orders = general.strong.order, general.weak.order
            if result.every_dimension:
                assert (result.strong.order, result.weak.order) == general_orders, seed
    assert seen >= {(True, 1), (True, 2), (False, 1)}, "every kind of outcome should occur"


def test_a_range_that_is_not_written_out_gets_the_order_of_its_table(write, thorough):
    compared = 0
    for seed in seeds(thorough, 12):
        method = wordcheck.load(write(random_file(seed)), indices={"i": 5})
        too_large = replace(method.ranges, too_large=LimitError("it is not written out"))
        order = LocalError(method, DECIDERS, ranges=too_large).find_orders(4).order("weak")
        if order.sharp or order.order >= 2:
            table = local_error_of(method).find_orders(4).order("weak")
            assert (order.order, order.sharp) == (table.order, table.sharp), seed
            compared += order.sharp
    assert compared >= 3


def typed_back(method, text, **indices):
    """The function that a file would make of this formula."""
    system = method.system
    formulas = Formulas.of(system.fields, system.indices)
    return formulas.read(Text(text, None), indices)


def same(method, x, y):
    return method.system.fields.domain.vanishes(x - y) is True


def members(pattern, size):
    """Each word that a pattern stands for, with the values of its indices."""
    indices = [*dict.fromkeys(re.findall(r"_([a-z])", pattern))]
    found = [{}]
    for index in indices:
        found = [own | {index: n} for own in found for n in range(1, size + 1)]
    return [
        (re.sub(r"_([a-z])", lambda m, own=own: f"_{own[m[1]]}", pattern), own) for own in found
    ]


@pytest.mark.long
@pytest.mark.parametrize("size", [2, 3])
def test_the_formula_of_a_family_typed_back_is_the_basis_function_of_each_member(
    write, thorough, size
):
    for seed in seeds(thorough, 9):
        method = wordcheck.load(write(random_file(seed)), indices={"i": size})
        listed = word_list(method.system, method.ranges, 4 if seed % 3 else 6, False)
        functions = map(listed_function, listed.functions)
        concrete = {(" ".join(f.word), x): t for f in functions for x, t in f.components.items()}
        from_families = {}
        for function in (listed_function(f, listed.scope) for f in listed.families):
            pattern = " ".join(function.word)
            letters = {*re.findall(r"_([a-z])", pattern)}
            for name, text in function.components.items():
                for spelled, own in members(f"{pattern}: {name}", size):
                    if len({own[i] for i in letters}) == len(letters):
                        from_families[*spelled.split(": ")] = typed_back(method, text, **own)
        for key in concrete.keys() | from_families.keys():
            wanted = typed_back(method, concrete.get(key, "0"))
            assert same(method, from_families.get(key, typed_back(method, "0")), wanted), (
                seed,
                key,
            )


def with_spare_indices(write, name, size):
    text = (ROOT / "wordcheck/reading/systems/langevin.yaml").read_text()
    system = write(text.replace("{i: 2}", f"{{i: {size}, j: i, k: i, l: i}}"), "system.yaml")
    return wordcheck.load(name, system=str(system))


@pytest.mark.parametrize("name", ["baoab", "abo", "gjf", "velocity-verlet-like"])
def test_the_leading_weak_error_typed_back_is_the_one_written_out(write, name):
    if name == "velocity-verlet-like":
        name = write("system: langevin\nsequence: B A O B\nsolvers: {O: heun}")
    method = with_spare_indices(write, name, 3)
    found = leading_errors(method)
    weak = in_text("weak", found.weak, found.scope, None)

    def on_a_function(rows):
        total = typed_back(method, "0")
        for derivative, text in rows.items():
            error = f"({text}) * {derivative}".replace("h^", "7^").replace("phi", "W(q, p)")
            error = error.replace("W(q, p)", "exp(sum(l*q_l + p_l/(l + 4), l))")
            for _, own in members(derivative, 3):
                total += typed_back(method, error, **own)
        return total

    assert len(weak.by_family) < len(weak.total)
    assert same(method, on_a_function(weak.by_family), on_a_function(weak.total))


@pytest.mark.parametrize("sequence", ["B A O A B", "O B A B O", "A B O", "B A B O"])
def test_the_formulas_of_invariant_typed_back_are_those_written_out(write, sequence):
    method = with_spare_indices(write, write(f"system: langevin\nsequence: {sequence}"), 3)
    for options in ({}, {"infinite_friction": True}):
        law = invariant_order(method, **options).law
        formulas = {k: notation.text(f) for k, f in law.functions.items() if f is not None}
        assert law.by_family.keys() == formulas.keys()
        for key, f in law.by_family.items():
            (text,) = named([notation.text(f)], law.scope.index_names)
            assert not re.search(r"_\d", text)
            assert same(method, typed_back(method, text), typed_back(method, formulas[key]))


@pytest.mark.parametrize(
    ("name", "least"), [("accident", 1), ("friction-matrix", 1), ("scalar-only", 2)]
)
def test_the_cases_hold_in_every_dimension_and_name_the_least_that_fails(name, least):
    (result,) = as_json("verify", DIMENSION / f"{name}.yaml")["results"]
    assert result["every_dimension"] and result["least_dimension"]["weak"] == {"i": least}
    shown = flat(invoke("verify", DIMENSION / f"{name}.yaml").stdout)
    assert f"least dimension found to show this is i = {least}." in shown


def test_an_accident_of_one_range_is_not_claimed_for_all():
    (result,) = as_json("verify", DIMENSION / "accident.yaml", "--index", "i=2")["results"]
    assert not result["every_dimension"] and Fraction(result["weak"]["order"]) >= 10
    assert "i = 2, j = 2 only" in flat(
        invoke("verify", DIMENSION / "accident.yaml", "--index", "i=2").stdout
    )


def test_an_accident_of_a_large_range_is_not_taken_for_a_failure(write):
    path = write((DIMENSION / "accident.yaml").read_text().replace("2*x_i", "20*x_i"))
    assert "order at least" in invoke("verify", path, "--index", "i=20", "-q").stdout
    assert "order 1," in invoke("verify", path, "--index", "i=21", "-q").stdout


def test_a_failure_that_needs_four_members_is_found(write):
    factor = "*".join(f"(sum(1, j) - {n})" for n in (1, 2, 3))
    text = (DIMENSION / "accident.yaml").read_text().replace("sum(x_j, j) - 2*x_i", f"{factor}*x_i")
    result = invoke("verify", write(text), "--expect-weak", 2, "-q")
    assert result.exit_code == 1 and "for i = 4" in result.stdout


def test_a_sum_over_the_noises_cancels_a_drift(write):
    """On the sphere, the Itô correction of all the noises together is (1 - n) x/2 or so."""
    text = """
        system:
          indices: {i: any, j: i}
          state: [x_i]
          drift: {a: {x_i: "sum(1, j)*x_i"}}
          noise: {N_j: {x_i: x_i}}
        split: {S: [a, N_j]}
        solvers:
          S: [x_i: "x_i*(1 + sum(dW(N_j), j) + FACTOR*sum(1, j)*dt)"]
        sequence: S
    """
    for factor, order in (("3/2", 1), ("1", 0)):
        result = wordcheck.verify(write(text.replace("FACTOR", factor)))
        assert (result.weak.order, result.weak.sharp, result.every_dimension) == (order, True, True)


@pytest.mark.parametrize(
    ("vanishing", "strong", "least"), [('["[A_i,A_j]"]', "1", 1), ("[]", "1/2", 2)]
)
def test_generic_families_of_any_size(write, vanishing, strong, least):
    path = write(f"""
        system: {{indices: {{i: any, j: i}}, drift: [a], noise: [A_i], vanishing: {vanishing}}}
        split: {{S: [a, A_i]}}
        solvers: {{S: heun}}
        sequence: S
    """)
    (result,) = as_json("verify", path)["results"]
    assert (result["strong"]["order"], result["every_dimension"]) == (strong, True)
    assert result["least_dimension"]["strong"] == {"i": least}


@pytest.mark.parametrize(
    ("field", "rest", "line", "reason"),
    [
        ("x_1", "sequence: a b", 4, "names a single member of x"),
        ("x_7", "sequence: a b", 4, "names a single member of x"),
        ("x_(i+1)", "sequence: a b", 4, "has an offset"),
        ("i*x_i", "sequence: a b", 4, "uses the index i as a number"),
        ("x_i", "sequence: a b_1 b_2", 6, "names a single member"),
        ("x_i", "split: {P: [a, b_1], Q: [b_2]}\nsequence: P Q", 6, "names a single member of b"),
    ],
)
def test_what_treats_one_member_apart_cannot_have_an_open_range(write, field, rest, line, reason):
    lines = ["system:", "  indices: {i: any}", "  state: [x_i]"]
    lines += [f'  drift: {{a: {{x_i: "{field}"}},', "    b_i: {x_i: 1}}", rest]
    result = invoke("verify", write("\n".join(lines)))
    assert result.exit_code == 2
    assert f"method.yaml:{line}: " in result.stderr and reason in result.stderr


def test_a_large_range_is_sharp_and_a_small_one_is_proved_for_all():
    assert (
        "strong order 1, weak order 2," in invoke("verify", "baoab", "--index", "i=50", "-q").stdout
    )
    assert "in every dimension" in flat(invoke("verify", "baoab.yaml").stdout)


ON_BUNDLED = [
    path.stem
    for path in sorted((ROOT / "methods").glob("*.yaml"))
    if re.search(r"^system: (langevin|newton)$", path.read_text("utf-8"), re.M)
]


@pytest.mark.long
@pytest.mark.parametrize("name", ON_BUNDLED)
def test_the_catalogue_keeps_its_claims_in_every_dimension(name):
    result = wordcheck.verify(wordcheck.load(name, indices={"i": "any"}))
    assert result.ok and result.every_dimension and result.weak.sharp


def test_other_claims_for_an_open_range_are_not_judged_by_one_lucky_range(write):
    """The stationary variance is 1 + (n - 2) h^2 + ..., so only n = 2 has order 4."""
    path = write("""
        system:
          indices: {i: any, j: i}
          state: [x_i]
          drift: {a: {x_i: -x_i}}
          noise: {A_i: {x_i: sqrt(2)}}
          density: exp(-sum(x_i^2, i)/2)
        split: {S: [a, A_i]}
        solvers:
          S: [x_i: "(x_i*(1 - dt/2) + sqrt(2)*dW(A_i))/(1 + dt/2) + (sum(1, j) - 2)*dt^3*x_i"]
        sequence: S
        expect: {invariant: 4}
    """)
    assert [invoke("verify", path, *more).exit_code for more in ([], ["--index", "i=2"])] == [1, 0]
    assert "checked for ranges up to 3" in invoke("verify", "baoa", "--index", "i=any", "-q").stdout


def test_a_solver_is_not_blamed_for_what_one_range_hides(write):
    path = write((DIMENSION / "accident.yaml").read_text() + "solvers: {a: euler}\n")
    assert "solved exactly" not in invoke("verify", path, "-q").stdout


def test_a_fixed_range_beside_an_open_one_is_not_every_dimension(write):
    text = """
        system:
          indices: {i: 1, j: i, k: any}
          state: [x_i]
          constants: [N_i_j_k]
          noise: {A_k: {x_i: "sum(N_i_j_k*x_j, j)"}}
        solvers: {A_k: heun}
        sequence: A_k
    """
    scalar, matrices = (wordcheck.verify(write(text.replace("i: 1", x))) for x in ("i: 1", "i: 2"))
    assert "for every k with i = 1" in repr(scalar) and not scalar.every_dimension
    assert (matrices.strong.order, matrices.every_dimension) == (Fraction(1, 2), True)
    assert "A_k A_l" in flat(str(matrices)), "j belongs to the other range"


def test_a_range_too_large_to_write_out_gets_its_verdict():
    path = DIMENSION / "friction-matrix.yaml"
    (result,) = as_json("verify", path, "--index", "i=50")["results"]
    assert [(result[k]["order"], result[k]["sharp"]) for k in ("strong", "weak")] == [
        ("2", True)
    ] * 2
    assert "too many" in invoke("modified", path, "--index", "i=50").stderr


def test_common_noise_commutes_with_kuramoto():
    drift = {"b": {"x_i": "sum(sin(x_j - x_i), j)"}}
    system = {
        "indices": {"i": "any", "j": "i"},
        "state": ["x_i"],
        "drift": drift,
        "noise": {"A": {"x_i": 1}},
    }
    result = wordcheck.verify({"system": system, "sequence": "A b"})
    assert result.every_dimension and (result.weak.order, result.weak.sharp) == (4, False)


def test_explain_keeps_its_indices_for_an_open_range():
    shown = invoke("explain", "baoab", "--index", "i=any").stdout
    assert "diff(phi, p_i, p_j)" in shown and "_1" not in shown


def test_five_open_ranges():
    system = {"indices": dict.fromkeys("ijkln", "any"), "drift": ["a", "b_n"]}
    result = wordcheck.verify({"system": system, "sequence": "a b"})
    assert (result.weak.order, result.weak.sharp, result.every_dimension) == (1, True, True)


def test_explain_asks_for_the_unknowns_of_an_open_range(write):
    path = write("system: newton\nunknowns: [x]\nsequence: [A: x, B: 1, A: 1 - x]")
    result = invoke("explain", path, "--index", "i=any")
    assert result.exit_code == 2 and "this method has unknowns" in result.stderr

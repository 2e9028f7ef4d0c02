"""Laws that hold for every method, on seeded random ones."""

from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest
import yaml
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import wordcheck
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.stochastic.path import BrownianPath
from wordcheck.engine.series.expansion import Expansion
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides
from wordcheck.reading.yaml.source import Source

GENERIC = {"drift": ["a", "b"], "noise": ["A", "B"]}
points = st.integers(0, 6).map(lambda n: Fraction(n, 6))
words = st.lists(st.integers(0, 3), min_size=1, max_size=3).map(tuple)
# Any piece of the path, forwards or backwards, read as often as chance has it.
pieces = st.lists(st.tuples(st.sampled_from("PQR"), points, points), min_size=1, max_size=5)
strings = st.lists(st.sampled_from("PQR"), max_size=3).flatmap(
    lambda s: st.permutations([*s, *"PQR"])
)
sequences = st.one_of(strings, strings.map(lambda s: s + s[-2::-1]))


def method(system, split, sequence):
    text = yaml.safe_dump({"system": system, "split": split, "sequence": sequence}, sort_keys=False)
    return MethodFile(Source("test", text), Overrides()).method()


def staged(stages):
    return [{part: {"from": str(start), "to": str(end)}} for part, start, end in stages]


def shared(parts):
    """The stages that a string of parts means."""
    done = [(p, parts[:k].count(p), parts.count(p)) for k, p in enumerate(parts)]
    return [(p, Fraction(k, n), Fraction(k + 1, n)) for p, k, n in done]


def verdict(method, depth=6):
    result = wordcheck.verify(method, max_weight=Fraction(depth, 2))
    return [(order.order, order.sharp) for order in (result.strong, result.weak)]


@cache
def interleavings(u, v):
    if not u or not v:
        return [u + v]
    return [w + u[-1:] for w in interleavings(u[:-1], v)] + [
        w + v[-1:] for w in interleavings(u, v[:-1])
    ]


SPLIT = {"P": ["a", "A"], "Q": ["b"], "R": ["B"]}


@given(pieces, words, words)
def test_both_series_obey_the_shuffle_relations(stages, u, v):
    expansion = Expansion(method(GENERIC, SPLIT, staged(stages)))
    for series in (expansion.series[0], expansion.exact):
        shuffled = sum((series(w) for w in interleavings(u, v)), ZERO)
        assert not expansion.path.normal_form(series(u) * series(v) - shuffled)
    assert expansion.path.normal_form(expansion.exact(u) * expansion.exact(v))


@given(st.permutations([0, 1, 2, 3]), words, words, st.booleans())
def test_chens_rule(order, u, v, ito):
    system = {**GENERIC, "calculus": "ito" if ito else "stratonovich"}
    path = BrownianPath(method(system, SPLIT, "P Q R").system.alphabet, [fmpq(1, 3), fmpq(3, 4)])
    (r, s, t), w = sorted(order[:3]) if ito else order[:3], u + v
    halves = (path.integral(w[:k], r, s) * path.integral(w[k:], s, t) for k in range(len(w) + 1))
    assert not path.normal_form(sum(halves, ZERO) - path.integral(w, r, t))


@pytest.mark.long
@given(sequences, st.data())
def test_cutting_a_stage_in_two_changes_no_coefficient(parts, data):
    stages = shared(parts)
    k = data.draw(st.integers(0, len(stages) - 1))
    (part, start, end), cut = stages[k], data.draw(points)
    # Under a second name, the halves cannot be joined before they are multiplied.
    split = {**SPLIT, "T": SPLIT[part]}
    halves = [*stages[:k], (part, start, cut), ("T", cut, end), *stages[k + 1 :]]
    results = [
        wordcheck.verify(method(GENERIC, split, staged(s)), max_weight=2) for s in (stages, halves)
    ]
    facts = [
        [
            (c.word, c.status, c.mean_error, c.mean_square_error)
            for c in r.conditions
            if c.status == "violated"
        ]
        for r in results
    ]
    assert facts[0] == facts[1]
    assert (results[0].strong, results[0].weak) == (results[1].strong, results[1].weak)


@given(sequences, st.permutations(["u", "v"]), st.permutations(["no", "on"]))
def test_renaming_letters_changes_no_verdict(parts, drift, noise):
    system = {"drift": ["u", "v"], "noise": ["no", "on"], "vanishing": ["[no,on]"]}
    split = {"P": [drift[0], noise[0]], "Q": [drift[1]], "R": [noise[1]]}
    original = method({**GENERIC, "vanishing": ["[A,B]"]}, SPLIT, " ".join(parts))
    assert verdict(method(system, split, " ".join(parts))) == verdict(original)


NOISES = [("g(x)", "g(x)*diff(g(x), x)"), ("s*x", "s^2*x"), ("s", "0"), ("sqrt(x)", "1/2")]


@settings(max_examples=25)
@given(
    sequences, st.sampled_from(NOISES), st.sampled_from(NOISES), st.sampled_from(["g(x)", "x", "1"])
)
def test_ito_orders_are_those_of_the_stratonovich_form(parts, first, second, drift):
    common = {
        "state": ["x"],
        "constants": ["s"],
        "functions": ["g"],
        "noise": {"A": {"x": first[0]}, "B": {"x": second[0]}},
    }
    ito = {**common, "calculus": "ito", "drift": {"a": {"x": drift}}}
    corrections = {"k": {"x": f"-({first[1]})/2"}, "l": {"x": f"-({second[1]})/2"}}
    stratonovich = {**common, "drift": {"a": {"x": drift}, **corrections}}
    sequence = " ".join(parts)
    assert verdict(method(ito, {"P": ["a"], "Q": ["A"], "R": ["B"]}, sequence)) == verdict(
        method(stratonovich, {"P": ["a"], "Q": ["A", "k"], "R": ["B", "l"]}, sequence)
    )


@given(st.lists(points, max_size=3), st.lists(st.booleans(), min_size=4, max_size=4), words, words)
def test_convolving_means_agrees_with_the_mean_of_the_convolution(cuts, backwards, u, v):
    spans = pairwise(sorted({Fraction(0), Fraction(1), *cuts}))
    stages = [
        ("P", *span[:: -1 if flip else 1]) for span, flip in zip(spans, backwards, strict=False)
    ]
    expansion = Expansion(method(GENERIC, SPLIT, staged([*stages, ("Q", 0, 1), ("R", 0, 1)])))
    assert expansion.independent
    for word in (u + v, (0, 0, *u), (*v, 0, 0)):
        assert expansion.mean(word) == expansion.path.mean(expansion.series[0](word))

"""The Python functions, as a library's tests and a notebook use them."""

import csv
import dataclasses
import io
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import flint
import mpmath
import numpy as np
import pytest
import sympy
from conftest import invoke, orders

import wordcheck
from wordcheck.cli import main

W = 1 / (2 - 2 ** (1 / 3))
FAMILY = {
    "system": "generic",
    "unknowns": ["x"],
    "sequence": [{"a": "x"}, {"b": 1}, {"a": "1 - x"}],
}


def triple_jump(weights, order=4):
    sequence = [{"compose": {"base": "a b a", "weights": weights}}]
    return {"system": {"drift": ["a", "b"]}, "sequence": sequence, "expect": {"order": order}}


def with_50_digits():
    with mpmath.workdps(50):
        return 1 / (2 - mpmath.cbrt(2))


@pytest.mark.parametrize(
    ("w", "exact"),
    [
        (W, False),
        (np.float64(W), False),
        (np.float32(W), False),
        (np.array(W), False),
        (Decimal("1.351207191959657634047687809"), False),
        (with_50_digits(), False),
        (sympy.Float(W), False),
        (1 / (2 - sympy.cbrt(2)), True),
    ],
    ids=lambda x: type(x).__name__,
)
def test_a_table_of_any_kind_of_number(w, exact):
    result = wordcheck.verify(triple_jump([w, 1 - 2 * w, w]))
    assert result.ok and result.weak.sharp and (result.weak.digits is None) == exact


def test_arrays_fractions_and_short_floats():
    assert wordcheck.verify(triple_jump(np.array([W, 1 - 2 * W, W]))).ok
    assert wordcheck.verify(triple_jump(sympy.Matrix([W, 1 - 2 * W, W]))).ok
    for half in (0.5, Fraction(1, 2), sympy.Rational(1, 2), np.float32(0.5)):
        table = {"alternate": {"a": (half, half), "b": np.ones(1, int)}}
        result = wordcheck.verify({"system": "generic", "sequence": [table]})
        assert (result.weak.order, result.weak.digits) == (2, None)
    z = 0.5 + 3**0.5 / 6 * 1j
    assert orders(triple_jump([z, z.conjugate()])) == ("3", "3")


def test_a_failed_assertion_shows_the_verdict():
    result = wordcheck.verify(triple_jump([1.3513, 1 - 2 * 1.3513, 1.3513]))
    assert not result.ok and len(repr(result)) < 200
    assert "order 2; claimed order 4 is missed" in repr(result)


@pytest.mark.parametrize(
    ("change", "where", "cause"),
    [
        ({"sequence": [{"a": float("nan")}]}, "sequence", "not a finite number"),
        ({"sequence": [{"a": object()}]}, "sequence", "'object' is no number"),
        ({"sequence": "a c"}, "sequence", "unknown part 'c'"),
        ({"expct": {}}, "expct", "did you mean 'expect'"),
    ],
)
def test_an_error_in_a_mapping_names_its_key(change, where, cause):
    with pytest.raises(wordcheck.InputError, match=cause) as caught:
        wordcheck.load({"system": "generic", "sequence": "a b"} | change)
    assert caught.value.file == f"mapping[{where!r}]"


def test_a_mapping_that_contains_itself_is_refused():
    document = {"system": "generic"}
    document["sequence"] = [document]
    with pytest.raises(wordcheck.InputError, match="contains itself"):
        wordcheck.load(document)


CALLS = {
    "verify": (["baoab"], {}, []),
    "words": (["baoab"], {"max_weight": 2}, ["--max-weight", 2]),
    "explain": (["baoab"], {}, []),
    "compare": (["baoab", "aboba"], {}, []),
    "modified": (["strang"], {}, []),
    "invariant": (["obabo"], {"of": "q"}, ["--of", "q"]),
    "stability": (["bcss3"], {"up_to": 3}, ["--up-to", 3]),
    "rank": (["baoab"], {"stages": 3}, ["--stages", 3]),
    "conditions": ([FAMILY], {"order": 2}, ["--order", 2]),
    "solve": ([FAMILY], {"order": 2}, ["--order", 2]),
    "refine": (["yoshida6"], {"digits": 20}, ["--digits", 20]),
    "simulate": (["velocity-verlet"], {}, []),
}


def test_every_analysis_is_a_function_with_an_example():
    assert CALLS.keys() == main.commands.keys() - {"list", "new", "schema", "completion"}
    assert all(">>>" in getattr(wordcheck, name).__doc__ for name in CALLS)


@pytest.mark.long
@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_what_the_command_prints(name, write, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    methods, keywords, options = CALLS[name]
    if methods == [FAMILY]:
        methods = [write(str(FAMILY))]
    result = getattr(wordcheck, name)(*methods, **keywords)
    assert str(result) == invoke(name, *methods, *options).stdout.rstrip("\n")
    rows = [
        *csv.DictReader(io.StringIO(invoke(name, *methods, *options, "--format", "csv").stdout))
    ]
    assert [[*row] for row in rows] == [[*record] for record in result.records] != []
    assert all(isinstance(x, sympy.Basic) for x in result.formulas.values())
    ElementTree.fromstring(result._repr_html_())
    assert isinstance(result, wordcheck.Result) and len(repr(result)) < 300
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(result, dataclasses.fields(result)[1].name, None)


def test_formulas_are_the_mathematics():
    h, gamma, m, q_1, q_2 = sympy.symbols("h gamma m_1 q_1 q_2")
    force = sympy.Function("V")(q_1, q_2).diff(q_1)
    functions = wordcheck.words("baoab").formulas
    assert (functions["b a: q_1"], functions["b c: p_1"]) == (-force / m, gamma * force)
    errors = wordcheck.verify("baoab").formulas
    assert errors["strong: A_1 a"] == h * sympy.Symbol("J[A_1]") / 2 - sympy.Symbol("J[A_1 a]")
    jump = wordcheck.solve(triple_jump(["x", "1 - 2*x", "x"]) | {"unknowns": ["x"]}).formulas["x"]
    assert sympy.simplify(jump - 1 / (2 - sympy.cbrt(2))) == 0


def test_a_declared_name_is_no_constant_of_sympy():
    system = {"state": ["S"], "constants": ["I", "E"], "drift": {"a": {"S": "I*E*S"}}}
    product = wordcheck.words({"system": system}, max_weight=1).formulas["a: S"]
    assert product.free_symbols == set(sympy.symbols("I E S"))


def test_names_stay_text_in_html():
    name = "<script>alert(1)</script> & $x$"
    result = wordcheck.compare(
        {"name": name, "system": "generic", "sequence": "a b"}, "strang", max_weight=2
    )
    page = ElementTree.fromstring(result._repr_html_())
    assert page.find(".//script") is None and name in "".join(page.itertext())
    assert page.find(".//math//msup") is not None


def test_threads_leave_the_precision_of_flint_as_it_was(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 77)
    names = ["yoshida6", "pefrl", "blanes-moan-srkn6b", "kahan-li6"] * 3
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)

    def work(name):
        result = wordcheck.verify(name)
        return result.weak.order, result.weak.digits, len(result.weak.words)

    try:
        with ThreadPoolExecutor(6) as pool:
            found = [*pool.map(work, names)]
            solved = pool.submit(wordcheck.solve, FAMILY, order=2).result()
    finally:
        sys.setswitchinterval(interval)
    assert (flint.ctx.prec, flint.ctx.cap) == (77, 10)
    assert found == [*map(work, names)] and solved.status == "solved"


def test_a_verification_survives_pickling():
    result = wordcheck.verify("baoab")
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and str(copy) == str(result)


def test_importing_the_package_imports_nothing_else():
    code = "import sys, wordcheck\n"
    code += "print([m for m in sys.modules if m.startswith(('wordcheck.', 'flint'))])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip() == b"[]"


def test_a_symbol_called_e_is_not_eulers_number():
    for e, order in ((sympy.Symbol("E"), "2"), (sympy.E, "1")):
        sequence = [{"a": e}, {"b": 1}, {"a": 1 - e}]
        table = {"system": "generic", "coefficients": {"E": 0.5}, "sequence": sequence}
        assert orders(table) == (order, order)

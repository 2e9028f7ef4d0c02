"""Small programs whose meaning is easily mistaken are read as their languages run them.

A case in `traps/` has `code` with a step for x and v, which are numbers unless `state` says that
they are `arrays` or `vectors`. `call` is how the step is called, and `before` what comes first.
"""

import math
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import yaml
from run_really import COMPILERS, can_run

import wordcheck
from wordcheck.algebra.numbers.scalars import numeric
from wordcheck.stages.symbols import LENGTH, STEP, exact_value

FOLDER = Path(__file__).with_name("traps")
CASES = {path.stem: yaml.safe_load(path.read_text("utf-8")) for path in FOLDER.glob("*.yaml")}
LENGTHS = (0.3, 0.2)
_HEADERS = "cstdio cmath cstring vector array valarray algorithm numeric tuple complex functional"
_CPP_CALLS = {
    "numbers": "step(x[0], v[0], dt);",
    "arrays": "step(N_, x, v, dt);",
    "vectors": "vector<double> X(x, x + N_), V(v, v + N_); step(X, V, dt);"
    "copy(X.begin(), X.end(), x); copy(V.begin(), V.end(), v);",
}


def _size(case):
    return 6 if "state" in case else 1


def _start(size):
    return [0.5 + 0.1 * i for i in range(size)], [0.7 + 0.2 * i for i in range(size)]


def _value(function, values):
    """Evaluate a formula, in which F is the sine of the same component."""
    ring = function.ring

    def of_atom(atom):
        if atom.kind == "symbol":
            return values[atom.name]
        arguments = [_value(x, values) for x in atom.arguments]
        if atom.kind == "jet":
            return math.sin(arguments[0])
        return arguments[0] if atom.kind == "base" else getattr(math, atom.kind)(*arguments)

    return sum(
        numeric(c) * math.prod(of_atom(ring.atoms[a]) ** float(n) for a, n in ring.monomials[m])
        for m, c in function.terms.items()
    )


def as_read(case):
    size = _size(case)
    x, v = ("x_i", "v_i") if size > 1 else ("x", "v")
    system = {"state": [x, v], "functions": ["F"], "drift": {"a": {x: v}, "b": {v: f"F({x})"}}}
    system |= {"indices": {"i": size}} if size > 1 else {}
    file = {"system": system, "split": {"S": ["a", "b"]}, "sequence": "S"}
    (stage,) = wordcheck.load(file | {"solvers": {"S": case["code"]}}).branches[0].stages
    lines = stage.part.solver
    names = [name.replace("_i", f"_{k + 1}") for name in (x, v) for k in range(size)]
    state = dict(zip(names, np.concatenate(_start(size)), strict=True))
    for length in LENGTHS:
        values = state | {LENGTH: length, STEP: length}
        values |= {name: numeric(exact_value(x)) for name, x in lines.meanings.items()}
        for line in lines.program:
            values |= {a.name: _value(a.formula, values) for a in line}
        state = {name: values[name] for name in state}
    return [*state.values()]


def _run_python(case, _):
    x, v = map(np.array, _start(_size(case)))
    names = {"np": np, "F": np.sin, "x": x, "v": v, "__name__": "pasted"}
    call = case["code"]
    if re.search(r"(?m)^(def|class) ", case["code"]):
        exec(f"{case['code']}\n{case.get('before', '')}", names)
        call = case.get("call", "r = step(x, v, dt); x, v = (x, v) if r is None else r")
    for names["dt"] in LENGTHS:
        exec(call, names)
    return [*names["x"], *names["v"]]


def _printed(language, source, folder):
    path = folder / {"cpp": "traps.cpp", "fortran": "traps.f90"}[language]
    path.write_text(source, encoding="utf-8")
    flags = ["-std=legacy", "-fdefault-real-8", "-fdefault-double-8"]
    command = [*COMPILERS[language], *(flags if language == "fortran" else []), path.name]
    subprocess.run([*command, "-o", "traps"], cwd=folder, check=True)
    output = subprocess.run([folder / "traps"], capture_output=True, text=True, check=True).stdout
    return [[*map(float, line.split()[1:])] for line in output.splitlines() if "@" in line]


def _run_fortran(case, folder):
    size, (x, v) = _size(case), _start(_size(case))
    call = f"call step({size}, x, v, dt)" if size > 1 else "call step(x(1), v(1), dt)"
    modules = re.findall(r"(?im)^module (\w+)", case["code"])
    main = ["real function F(x)", "F = sin(x)", "end", "program main"]
    main += [*(f"use {name}, only: step" for name in modules[-1:]), f"real x({size}), v({size})"]
    main += [f"x = {x}", f"v = {v}", *(f"dt = {dt}; {call}" for dt in LENGTHS)]
    main += ["print '(a, 99f20.14)', '@ ', x, v", "end"]
    return _printed("fortran", case["code"] + "\n".join(main) + "\n", folder)[0]


def _cpp_unit(k, case):
    x, v = (", ".join(map(str, values)) for values in _start(_size(case)))
    call = case.get("call") or _CPP_CALLS[case.get("state", "numbers")]
    macros = re.findall(r"#define (\w+)", case["code"])
    return [
        f"namespace trap{k} {{ const int N_ = {_size(case)}; {case.get('before', '')}",
        re.sub(r"(?<![\w>])::", f"trap{k}::", case["code"]),  # its top level is its namespace
        *(f"#undef {name}" for name in macros),
        f"void run() {{ double x[] = {{{x}}}, v[] = {{{v}}};",
        f"for (double dt : {{{LENGTHS[0]}, {LENGTHS[1]}}}) {{ {call} }}",
        "show(x, v, N_); } }",
    ]


def _run_all_cpp(cases, folder):
    """Put all programs in one unit, since a compiler is slow to start."""
    lines = [*(f"#include <{name}>" for name in _HEADERS.split()), "using namespace std;"]
    lines += [
        "double F(double x) { return sin(x); }",
        'void show(double *x, double *v, int n) { printf("\\n@");',
        'for (int i = 0; i < 2*n; i++) printf(" %.14g", i < n ? x[i] : v[i - n]); puts(""); }',
    ]
    lines += [line for k, case in enumerate(cases) for line in _cpp_unit(k, case)]
    lines += ["int main() {", *(f"trap{k}::run();" for k in range(len(cases))), "}"]
    return _printed("cpp", "\n".join(lines), folder)


@pytest.mark.parametrize("language", sorted(CASES))
def test_each_trap_is_read_as_it_runs(language, tmp_path):
    if not can_run(language):
        pytest.skip(f"there is no compiler for {language}")
    cases = CASES[language]
    if language == "cpp":
        results = _run_all_cpp([*cases.values()], tmp_path)
    else:
        run = _run_python if language == "python" else _run_fortran
        results = [run(case, tmp_path) for case in cases.values()]
    for (name, case), really in zip(cases.items(), results, strict=True):
        np.testing.assert_allclose(as_read(case), really, atol=1e-7, err_msg=name)

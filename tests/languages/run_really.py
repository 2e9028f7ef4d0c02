"""Run generated programs with CPython, g++ or gfortran.

A run has a scripted generator, whose draws are all 0 but for the one with the number `hot`.
"""

import contextlib
import io
import logging
import math
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import numpy as np
import numpy.random  # it loads lazily, and must be there before it is patched
from step_numbers import generic_force

COMPILERS = {
    "cpp": ["g++", "-O0", "-std=gnu++17", "-w"],
    "fortran": ["gfortran", "-O0", "-ffree-line-length-none", "-w"],
}
_HERE = Path(__file__).parent


def can_run(language):
    return language == "python" or bool(shutil.which(COMPILERS[language][0]))


def run_really(language, programs):
    """Give, by seed, the values after two steps: with no noise, and then with each draw at 1."""
    with tempfile.TemporaryDirectory() as folder:
        if language == "python":
            return _all_runs(partial(_interpret, programs))
        return _all_runs(partial(_execute, _compiled(language, programs, Path(folder))))


def _all_runs(run):
    """`run(hot)` gives, by seed, the number of draws and the values. Each run starts afresh."""
    quiet = run(-1)
    rows = {seed: [values] for seed, (_, values) in quiet.items()}
    for hot in range(max(draws for draws, _ in quiet.values())):
        for seed, (draws, values) in run(hot).items():
            if hot < draws:
                rows[seed].append(values)
    return {seed: np.array(values) for seed, values in rows.items()}


class _Generator:
    def __init__(self, hot):
        self._hot, self.drawn = hot, 0

    def standard_normal(self, size=()):
        numbers = self.drawn + np.arange(np.prod(size, dtype=int))
        self.drawn += numbers.size
        draws = (numbers == self._hot).astype(float).reshape(size)
        return draws if draws.ndim else float(draws)

    def normal(self, loc=0.0, scale=1.0, size=()):
        return loc + scale * self.standard_normal(size)

    def randn(self, *size):
        return self.standard_normal(size)

    gauss = normal


def _interpret(programs, hot):
    return {x.plan.seed: _interpret_one(x, hot) for x in programs if hot < 0 or x.plan.is_noisy}


def _interpret_one(program, hot):
    generator = _Generator(hot)

    def generic(x):
        force = generic_force(x, program.plan.is_noisy)
        return force if force.ndim else float(force)

    names = {"np": np, "math": math, "SimpleNamespace": SimpleNamespace, "generic": generic}
    names |= {"rng": generator, "random": generator, "_cache": {}}
    names |= {"log": logging.getLogger(__name__), "history": [], "verbose": False}
    with mock.patch.object(np, "random", generator), contextlib.redirect_stdout(io.StringIO()):
        exec(compile(program.source, f"<seed {program.plan.seed}>", "exec"), names)
    return generator.drawn, np.concatenate([*map(np.ravel, names["seen"])])


def _cpp_main(seeds):
    runs = [f"drawn = 0; program{seed}::run();" for seed in seeds]
    return ["int main(int, char **words) {", "hot = std::atoi(words[1]);", *runs, "}"]


def _fortran_main(seeds):
    opening = ["program main", "use prelude", "character(20) :: word"]
    opening += ["call get_command_argument(1, word)", "read (word, *) hot"]
    return [*opening, *(f"drawn = 0; call run{seed}()" for seed in seeds), "end program"]


def _compiled(language, programs, folder):
    """Put all programs in one unit, since a compiler is slow to start."""
    prelude, name, main = {
        "cpp": ("prelude.hpp", "programs.cpp", _cpp_main),
        "fortran": ("prelude.f90", "programs.f90", _fortran_main),
    }[language]
    parts = [(_HERE / prelude).read_text(encoding="utf-8"), *(x.source for x in programs)]
    parts += main(x.plan.seed for x in programs)
    (folder / name).write_text("\n".join(parts) + "\n", encoding="utf-8")
    _output([*COMPILERS[language], name, "-o", "programs"], folder)
    return folder / "programs"


def _execute(executable, hot):
    found = {}
    for line in _output([executable, str(hot)], executable.parent).splitlines():
        if line.startswith("@"):
            _, seed, draws, *values = line.split()
            found.setdefault(int(seed), (int(draws), []))[1].extend(map(float, values))
    return found


def _output(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed on generated code:\n{done.stderr[:4000]}")
    return done.stdout
